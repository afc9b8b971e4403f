"""Parsing XML with Python's own expat, which fetches nothing and here expands no entity in a text.

Not with lxml: on Windows it shares libxml2 with SpatiaLite, which tears that down whenever a GeoPackage closes.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from xml.parsers import expat

from ..base.errors import FormatError
from ..base.files import cannot_read
from ..base.i18n import tr
from .text import decode_text

MOST_BYTES = 32 << 20  # delivered files have under 1 MB
MOST_DEPTH = 256
LONGEST_ENTITY = 64

_DECLARATION = re.compile(r"\A\s*<\?xml[^>]*>")


@dataclass
class Element:
    """An XML element. `tag` has no namespace, and `text` is all that stands directly in it."""

    tag: str
    attributes: dict[str, str]
    text: str = ""
    children: list[Element] = field(default_factory=list)

    def find_all(self, path: str) -> list[Element]:
        """List the elements at a path of tags below this one, such as `value/object`."""
        found = [self]
        for tag in path.split("/"):
            found = [child for parent in found for child in parent.children if child.tag == tag]
        return found

    def find(self, path: str) -> Element | None:
        """Return the first element at a path, or None."""
        return next(iter(self.find_all(path)), None)

    def text_at(self, path: str) -> str:
        """Return the text of the first element at a path, without the space around it. Empty if there is none."""
        found = self.find(path)
        return found.text.strip() if found else ""

    def walk(self) -> Iterator[Element]:
        """Yield this element and all below it, in the file's order."""
        yield self
        for child in self.children:
            yield from child.walk()


class _TreeBuilder:
    """Makes elements of what expat reports."""

    def __init__(self, path: Path) -> None:
        self.document = Element("", {})
        self._path = path
        self._open: list[tuple[Element, list[str]]] = [(self.document, [])]  # each with the pieces of its text

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if len(self._open) > MOST_DEPTH:
            message = tr("Nests XML more than {limit} levels deep. Copy the file again.")
            raise FormatError(self._path, message.format(limit=MOST_DEPTH))
        element = Element(tag.rpartition(":")[2], attributes)
        self._open[-1][0].children.append(element)
        self._open.append((element, []))

    def add_text(self, text: str) -> None:
        self._open[-1][1].append(text)

    def end(self, tag: str) -> None:
        element, pieces = self._open.pop()
        element.text = "".join(pieces)

    def check_entity(self, name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        """expat always expands entities in attributes, where long or nested ones could fill the memory."""
        if value and ("&" in value or len(value) > LONGEST_ENTITY):
            raise FormatError(self._path, tr("Declares XML entities that are long or nested. Copy the file again."))


def parse_xml(data: bytes, path: Path) -> Element:
    """Parse XML of any encoding, and return its root element. `path` is the file to name in an error."""
    if len(data) > MOST_BYTES:
        message = tr("Is larger than {limit} MB, far beyond any F-SAR XML file. Copy the file again.")
        raise FormatError(path, message.format(limit=MOST_BYTES >> 20))
    builder, parser = _TreeBuilder(path), expat.ParserCreate()
    parser.buffer_text = parser.specified_attributes = True
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler, parser.EntityDeclHandler = builder.add_text, builder.check_entity
    parser.DefaultHandler = lambda _: None  # gets the references to entities, which are then not expanded
    try:
        parser.Parse(_DECLARATION.sub("", decode_text(data)), True)
    except expat.ExpatError as error:
        message = tr("Is not well-formed XML ({reason}). Copy the file again.")
        raise FormatError(path, message.format(reason=error)) from error
    return builder.document.children[0]


def read_xml(path: Path) -> Element:
    """Read an XML file, and return its root element."""
    try:
        with path.open("rb") as file:
            return parse_xml(file.read(MOST_BYTES + 1), path)
    except OSError as error:
        raise cannot_read(path, error) from error
