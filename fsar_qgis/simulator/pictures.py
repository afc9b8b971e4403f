"""Writing PNG pictures, and the KML that places one on the map."""

from __future__ import annotations

import struct
import zlib
from pathlib import Path

import numpy as np

from ..formats.markup import document, element
from .grids import Grid

_CURVE_COLOURS = ((0, 0, 0), (210, 30, 30), (30, 90, 200))


def write_png(path: Path, pixels: np.ndarray) -> None:
    """Write a PNG from bytes in rows, columns and one to four channels: grey or colour, each with or without alpha."""

    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    rows, cols, channels = pixels.shape
    header = struct.pack(">2I5B", cols, rows, 8, (0, 4, 2, 6)[channels - 1], 0, 0, 0)
    lines = np.pad(pixels.reshape(rows, -1), ((0, 0), (1, 0))).tobytes()  # each starts with its filter, none
    chunks = chunk(b"IHDR", header) + chunk(b"IDAT", zlib.compress(lines, 1)) + chunk(b"IEND", b"")
    path.write_bytes(b"\x89PNG\r\n\x1a\n" + chunks)


def write_overlay(path: Path, pixels: np.ndarray, grid: Grid) -> None:
    """Write a picture on a lon/lat grid, with its KML beside it."""
    write_png(path, pixels)
    box = element("LatLonBox", *(element(side, getattr(grid, side)) for side in ("north", "south", "east", "west")))
    overlay = element("GroundOverlay", element("name", path.stem), element("Icon", element("href", path.name)), box)
    kml = element("kml", overlay, xmlns="http://www.opengis.net/kml/2.2")
    path.with_suffix(".kml").write_bytes(document(kml).encode())


def to_bytes(*channels: np.ndarray) -> np.ndarray:
    """A picture from channels that run from 0 to 1."""
    return (255 * np.clip(np.nan_to_num(np.stack(channels, axis=-1)), 0, 1) + 0.5).astype(np.uint8)


def stretched(values: np.ndarray) -> np.ndarray:
    """A grey picture over the whole range of the values."""
    return to_bytes((values - np.nanmin(values)) / max(np.nanmax(values) - np.nanmin(values), 1e-9))


def backscatter(*powers: np.ndarray) -> np.ndarray:
    """A grey or colour picture of amplitudes, each channel scaled by its own typical brightness."""
    amplitudes = [np.sqrt(power) for power in powers]
    return to_bytes(*((values / (2.6 * values[values > 0].mean())) ** 0.85 for values in amplitudes))


def chart(curves: np.ndarray) -> np.ndarray:
    """Draw up to three curves on common axes."""
    pixels = np.full((240, 480, 3), 255, np.uint8)
    pixels[[9, -10], 9:-9] = pixels[9:-9, [9, -10]] = 160
    x = np.linspace(0, 1, 2000)
    for curve, colour in zip(curves, _CURVE_COLOURS):
        y = (np.interp(x, np.linspace(0, 1, len(curve)), curve) - curves.min()) / max(np.ptp(curves), 1e-9)
        pixels[(220 - 200 * y).astype(int), (10 + 459 * x).astype(int)] = colour
    return pixels
