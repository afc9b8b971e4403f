"""ENVI sidecars. The RAT header says all that they say, and says it right, except the bounds of `sr2latlon`."""

from __future__ import annotations

import re
from pathlib import Path

from ..base.files import cannot_read, sibling
from .text import decode_text

_MOST_BYTES = 1 << 20
_ENTRY = re.compile(r"^([^=\n]+)=[ \t]*(\{[^{}]*\}|.*)", re.MULTILINE)


def find_sidecar(path: Path) -> Path | None:
    """Return the `.hdr` file beside a raster, or None."""
    return sibling(path, f"{path.name}.hdr") or sibling(path, f"{path.stem}.hdr")


def read_sidecar(path: Path) -> dict[str, str]:
    """Read the entries of a raster's `.hdr` file, by lower-case key. Without such a file there are none."""
    sidecar = find_sidecar(path)
    if sidecar is None:
        return {}
    try:
        with sidecar.open("rb") as file:
            return parse_sidecar(file.read(_MOST_BYTES))
    except OSError as error:
        raise cannot_read(sidecar, error) from error


def parse_sidecar(data: bytes) -> dict[str, str]:
    """Return the entries in the bytes of a `.hdr` file, by lower-case key."""
    text = "\n".join(decode_text(data).splitlines())
    return {key.strip().lower(): value.strip().strip("{}").strip() for key, value in _ENTRY.findall(text)}
