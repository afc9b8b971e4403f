"""Linear geometries as arrays, from and to ISO WKB. OGR would hand over each vertex as a Python tuple."""

from __future__ import annotations

import struct
from collections.abc import Sequence
from io import BytesIO
from typing import NamedTuple

import numpy as np

POINT, LINE, POLYGON = 1, 2, 3

_MULTI, _COLLECTION, _WITH_Z = 3, 7, 1000
_PLAIN_POINT, _POINT_Z = struct.pack("<BI", 1, POINT), struct.pack("<BI", 1, POINT + _WITH_Z)


class Part(NamedTuple):
    """A point, a line, or a polygon's rings. Each path is (vertices, 3), with NaN for a missing Z."""

    kind: int
    paths: list[np.ndarray]


def single_point(wkb: bytes) -> tuple[float, ...] | None:
    """Return x, y and z of a little-endian point, and None for all else. This is far quicker than `decode`."""
    if len(wkb) == 21 and wkb.startswith(_PLAIN_POINT):
        return (*struct.unpack_from("<2d", wkb, 5), np.nan)
    if len(wkb) == 29 and wkb.startswith(_POINT_Z):
        return struct.unpack_from("<3d", wkb, 5)
    return None


def point(*coordinates: float) -> bytes:
    """Encode x, y and perhaps z as a point."""
    return (_POINT_Z if len(coordinates) == 3 else _PLAIN_POINT) + struct.pack(f"<{len(coordinates)}d", *coordinates)


def decode(wkb: bytes) -> list[Part]:
    """Return the non-empty parts of little-endian ISO WKB without curves or M, as OGR writes it."""
    return _read_parts(BytesIO(wkb))


def _read_parts(stream: BytesIO) -> list[Part]:
    stream.read(1)  # the byte order
    has_z, kind = divmod(_read_count(stream), _WITH_Z)
    if kind > POLYGON:
        return [part for _ in range(_read_count(stream)) for part in _read_parts(stream)]
    paths = []
    for _ in range(_read_count(stream) if kind == POLYGON else 1):
        vertices = 1 if kind == POINT else _read_count(stream)
        paths.append(_read_path(stream, vertices, 2 + has_z))
    return [Part(kind, paths)] if paths and np.isfinite(paths[0][:, :2]).any() else []


def _read_count(stream: BytesIO) -> int:
    return int.from_bytes(stream.read(4), "little")


def _read_path(stream: BytesIO, vertices: int, width: int) -> np.ndarray:
    path = np.full((vertices, 3), np.nan)
    path[:, :width] = np.frombuffer(stream.read(8 * vertices * width), "<f8").reshape(vertices, width)
    return path


def encode(parts: Sequence[Part], *, with_z: bool = False, multi: bool = True) -> bytes:
    """Encode parts as a multi-geometry, or as a collection if their kinds differ. Without `multi`, one stays single."""
    dimensions, width = (_WITH_Z, 3) if with_z else (0, 2)

    def single(part: Part) -> bytes:
        chunks = [struct.pack("<BI", 1, part.kind + dimensions)]
        if part.kind == POLYGON:
            chunks.append(struct.pack("<I", len(part.paths)))
        for path in part.paths:
            if part.kind != POINT:
                chunks.append(struct.pack("<I", len(path)))
            chunks.append(np.ascontiguousarray(path[:, :width], "<f8").tobytes())
        return b"".join(chunks)

    if len(parts) == 1 and not multi:
        return single(parts[0])
    kinds = {part.kind for part in parts}
    kind = kinds.pop() + _MULTI if len(kinds) == 1 else _COLLECTION
    return struct.pack("<BII", 1, kind + dimensions, len(parts)) + b"".join(map(single, parts))


def is_point(wkb: bytes) -> bool:
    """Tell whether WKB of any byte order and dialect is a single point."""
    return (int.from_bytes(wkb[1:5], "little" if wkb[0] else "big") & 0xFFFF) % _WITH_Z == POINT
