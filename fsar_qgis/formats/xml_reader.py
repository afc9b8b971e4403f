"""Parsing XML, with entities and the network off. The only module that touches lxml."""

from __future__ import annotations

import re
from pathlib import Path
from typing import TYPE_CHECKING

from ..base.errors import FormatError, FsarError
from ..base.files import cannot_read
from ..base.i18n import tr
from .text import decode_text

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

MOST_BYTES = 32 << 20

_DECLARATION = re.compile(r"\A\s*<\?xml[^>]*>")


def parse_xml(data: bytes, path: Path) -> Element:
    """Parse XML of any encoding, and return its root element. `path` is the file to name in an error."""
    try:
        from lxml import etree
    except ImportError as error:
        message = tr(
            "Cannot be read without the Python package lxml. "
            "Install python3-lxml with the OSGeo4W setup or your system's package manager, and restart QGIS."
        )
        raise FsarError(path, message) from error  # no FormatError, which callers skip as one bad file among many

    if len(data) > MOST_BYTES:
        message = tr("Is larger than {limit} MB, far beyond any F-SAR XML file. Copy the file again.")
        raise FormatError(path, message.format(limit=MOST_BYTES >> 20))
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, load_dtd=False, remove_comments=True, remove_pis=True
    )
    try:
        parser.feed(_DECLARATION.sub("", decode_text(data)).encode())
        return parser.close()
    except etree.LxmlError as error:
        message = tr("Is not well-formed XML ({reason}). Copy the file again.")
        raise FormatError(path, message.format(reason=error)) from error


def read_xml(path: Path) -> Element:
    """Read an XML file, and return its root element."""
    try:
        with path.open("rb") as file:
            return parse_xml(file.read(MOST_BYTES + 1), path)
    except OSError as error:
        raise cannot_read(path, error) from error
