"""Linear geometries as arrays, from and to ISO WKB."""

from __future__ import annotations

import struct
from collections.abc import Sequence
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
    """The quick way for the commonest geometry: x, y and z of a little-endian point, else None."""
    if len(wkb) == 21 and wkb.startswith(_PLAIN_POINT):
        return (*struct.unpack_from("<2d", wkb, 5), np.nan)
    if len(wkb) == 29 and wkb.startswith(_POINT_Z):
        return struct.unpack_from("<3d", wkb, 5)
    return None


def point(*coordinates: float) -> bytes:
    return (_POINT_Z if len(coordinates) == 3 else _PLAIN_POINT) + struct.pack(f"<{len(coordinates)}d", *coordinates)


def decode(wkb: bytes) -> list[Part]:
    """The non-empty parts of little-endian ISO WKB without curves or M, as OGR writes it."""
    parts: list[Part] = []
    _decode(bytes(wkb), 0, parts)
    return parts


def _decode(wkb: bytes, offset: int, parts: list[Part]) -> int:
    def count() -> int:
        nonlocal offset
        offset += 4
        return struct.unpack_from("<I", wkb, offset - 4)[0]

    def path(vertices: int) -> np.ndarray:
        nonlocal offset
        result = np.full((vertices, 3), np.nan)
        result[:, :width] = np.frombuffer(wkb, "<f8", vertices * width, offset).reshape(vertices, width)
        offset += 8 * vertices * width
        return result

    offset += 1
    has_z, kind = divmod(count(), _WITH_Z)
    width = 2 + has_z
    if kind > POLYGON:
        for _ in range(count()):
            offset = _decode(wkb, offset, parts)
        return offset
    paths = [path(1)] if kind == POINT else [path(count()) for _ in range(count() if kind == POLYGON else 1)]
    if paths and np.isfinite(paths[0][:, :2]).any():
        parts.append(Part(kind, paths))
    return offset


def encode(parts: Sequence[Part], *, with_z: bool = False, multi: bool = True) -> bytes:
    """A multi-geometry, or a collection where the parts are of several kinds. Without `multi`, one part stays one."""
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
    """For WKB of any byte order and dialect."""
    return (int.from_bytes(wkb[1:5], "little" if wkb[0] else "big") & 0xFFFF) % _WITH_Z == POINT
