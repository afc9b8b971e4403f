"""Writing XML as text, with everything escaped."""

from __future__ import annotations

import html
import re

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Markup(str):
    """Finished XML, which `element` does not escape again."""


def escape(value: object) -> str:
    """Escape a value for XML or HTML, unless it is `Markup` already."""
    return value if isinstance(value, Markup) else html.escape(_FORBIDDEN.sub("\ufffd", str(value)))


def element(tag: str, /, *children: object, **attributes: object) -> Markup:
    """Return an XML element whose children are other elements or text."""
    opening = "".join([tag, *(f' {name}="{escape(value)}"' for name, value in attributes.items())])
    return Markup(f"<{opening}>{''.join(map(escape, children))}</{tag}>")


def document(root: Markup) -> str:
    """Return a whole XML document, with its declaration."""
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{root}\n'
