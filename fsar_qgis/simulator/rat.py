"""Writing RAT version 2 headers and their ENVI sidecars."""

from __future__ import annotations

import struct
from pathlib import Path

import numpy as np

from ..base.crs import LONLAT
from ..sar.frames import FLATTENING, MAJOR_AXIS
from .grids import Grid

HEADER_SIZE = 1000
_TYPES = {"uint8": 1, "float32": 4, "float64": 5, "complex64": 6}


def _zone(grid: Grid) -> tuple[int, bool]:
    """The UTM zone, and whether it is a southern one."""
    code = int(grid.crs.partition(":")[2])
    return code % 100, code > 32700


def _min_north(grid: Grid) -> float:
    """F-SAR gives the upper edge of the last row."""
    return grid.north - (grid.rows - 1) * grid.step_north


def header(shape: tuple[int, ...], dtype: np.dtype, info: str, grid: Grid | None, old_style: bool) -> bytes:
    """Return the header of a RAT file."""
    data = bytearray(HEADER_SIZE)
    sizes = [*reversed(shape), *[0] * (8 - len(shape))]
    struct.pack_into("<4sf2i8i4i", data, 0, b"RAT2", 2.0, len(shape), 1, *sizes, _TYPES[dtype.name], 1, 1, 0)
    struct.pack_into("100s", data, 100, info.encode())
    if grid:
        projection, zone, hemisphere = 0, 0, 0
        if grid.crs != LONLAT:
            projection, (zone, south) = 1, _zone(grid)
            zone, hemisphere = (-zone, 1) if south and old_style else (zone, 1 + south)
        placement = grid.step_east, grid.step_north, grid.west, _min_north(grid)
        ellipsoid = 0.9996, MAJOR_AXIS, MAJOR_AXIS * (1 - FLATTENING)
        struct.pack_into("<h4d2h3d", data, 200, projection, *placement, zone, hemisphere, *ellipsoid)
    return bytes(data)


def sidecar(shape: tuple[int, ...], dtype: np.dtype, grid: Grid | None, old_style: bool) -> str:
    """Return the text of the ENVI header that lies beside a RAT file."""
    keys: dict[str, object] = {
        "samples": shape[1],
        "lines": shape[0],
        "bands": 1,
        "header offset": HEADER_SIZE,
        "file type": "ENVI Standard",
        "data type": _TYPES[dtype.name],
        "interleave": "bsq",
        "byte order": 0,
    }
    if grid:
        placement = f"1, {grid.rows}, {grid.west:.10f}, {_min_north(grid):.10f}, {grid.step_east}, {grid.step_north}"
        if grid.crs == LONLAT:
            keys["map info"] = f"{{Geographic Lat/Lon, {placement}, WGS-84,units=Degrees}}"
            keys.update(lon_min=grid.west, lon_max=grid.east, lat_min=grid.south, lat_max=grid.north)
        else:
            zone, south = _zone(grid)
            hemisphere = "South" if south and not old_style else "North"
            keys["map info"] = f"{{UTM, {placement}, {zone}, {hemisphere},WGS-84,units=Meters}}"
            keys["projection_zone"] = -zone if south else zone
    return "ENVI\n" + "".join(f"{key} = {value}\n" for key, value in keys.items())


def little_endian(values: np.ndarray) -> bytes:
    """Return an array's bytes in the order of a RAT file."""
    return values.astype(values.dtype.newbyteorder("<"), copy=False).tobytes()


def write_array(path: Path, values: np.ndarray) -> None:
    """Write a small array, such as a track, as a RAT file without a sidecar."""
    path.write_bytes(header(values.shape, values.dtype, path.stem, None, False) + little_endian(values))
