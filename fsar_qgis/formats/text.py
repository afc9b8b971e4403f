"""Text of unknown encoding."""

from __future__ import annotations

import re

_STRAY_BYTES = re.compile("[\udc80-\udcff]")


def decode_text(data: bytes) -> str:
    """Decode UTF-16, or UTF-8 in which any other byte is Latin-1.

    No declaration is consulted, since editors change an encoding and leave that as it was.
    """
    if data[:2] in (b"\xff\xfe", b"\xfe\xff") or b"\0" in data[:2]:
        is_big_endian = data[0] in b"\xfe\0"
        return data.decode("utf-16-be" if is_big_endian else "utf-16-le", "replace").lstrip("\ufeff")
    return _STRAY_BYTES.sub(lambda stray: chr(ord(stray[0]) - 0xDC00), data.decode("utf-8-sig", "surrogateescape"))
