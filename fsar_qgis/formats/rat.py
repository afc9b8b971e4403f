"""RAT version 2: a little-endian header of 1000 bytes, then the samples."""

from __future__ import annotations

import errno
import itertools
import math
import os
import struct
from dataclasses import dataclass
from io import FileIO
from pathlib import Path

import numpy as np

from ..base.errors import FormatError
from ..base.files import cannot_read
from ..base.i18n import tr

HEADER_BYTES = 1000
MOST_ARRAY_BYTES = 512 << 20  # a real track has a few MB

_SHORT_GAP = 12 << 10
_TYPES = {
    1: "u1", 2: "<i2", 3: "<i4", 4: "<f4", 5: "<f8", 6: "<c8", 9: "<c16", 12: "<u2", 13: "<u4", 14: "<i8", 15: "<u8",
}  # fmt: skip
_WGS84_AXIS, _BESSEL_AXIS = 6378137.0, 6377397.155


@dataclass(frozen=True)
class RatHeader:
    """The header of a RAT file. The stated number of channels is unreliable, so `shape` tells it."""

    path: Path
    shape: tuple[int, ...]  # slowest axis first, as numpy has it
    dtype: np.dtype
    projection: int
    spacing_east: float
    spacing_north: float
    min_east: float
    min_north: float
    zone: int
    hemisphere: int
    major_axis: float
    datum_shift: tuple[float, ...]

    @property
    def file_bytes(self) -> int:
        """The size that the file must have."""
        return HEADER_BYTES + math.prod(self.shape) * self.dtype.itemsize

    @property
    def is_geocoded(self) -> bool:
        """Whether the header has a map grid."""
        return self.spacing_east != 0 and self.spacing_north != 0

    @property
    def is_pixel_interleaved(self) -> bool:
        """Whether the file has three dimensions, of which the channels, which are the short axis, come last."""
        return len(self.shape) == 3 and self.shape[2] < self.shape[0]

    @property
    def image_shape(self) -> tuple[int, int, int]:
        """Channels, rows and columns."""
        if len(self.shape) > 3:
            message = tr("Has {count} dimensions, and an image has at most three. Choose an image file.")
            raise FormatError(self.path, message.format(count=len(self.shape)))
        first, second, third = (1, 1, *self.shape)[-3:]
        return (third, first, second) if self.is_pixel_interleaved else (first, second, third)

    def geotransform(self) -> tuple[float, ...]:
        """Return the map grid as GDAL's six numbers."""
        numbers = self.spacing_east, self.spacing_north, self.min_east, self.min_north
        if not all(map(math.isfinite, numbers)) or min(numbers[:2]) <= 0:
            raise _damaged(self.path, tr("its map grid is impossible"))
        top = self.min_north + (self.image_shape[1] - 1) * self.spacing_north
        return self.min_east, self.spacing_east, 0.0, top, 0.0, -self.spacing_north

    def crs(self) -> str:
        """Return the map grid's coordinate system as `EPSG:n`. The sidecar is no help: southern ones say `North`."""
        if any(self.datum_shift[:6]) or self.datum_shift[6] not in (0, 1):  # the last is a scale, unset as 0 or 1
            message = tr(
                "Its header has a datum shift ({shift}), whose units and direction are not documented. "
                "Convert the file to a GeoTIFF with the right coordinate system."
            )
            raise FormatError(self.path, message.format(shift=", ".join(f"{term:.9g}" for term in self.datum_shift)))
        zone = abs(self.zone)
        if self.major_axis == 0 or abs(self.major_axis - _WGS84_AXIS) < 1:
            if self.projection == 0:
                return "EPSG:4326"
            if self.projection == 1 and 1 <= zone <= 60:
                return f"EPSG:{(32700 if self.zone < 0 or self.hemisphere == 2 else 32600) + zone}"
        if (
            self.projection == 2
            and 2 <= zone <= 5
            and (self.major_axis == 0 or abs(self.major_axis - _BESSEL_AXIS) < 1)
        ):
            return f"EPSG:{31464 + zone}"
        message = tr(
            "Its projection ({projection}, zone {zone}, major axis {axis} m) is none that F-SAR is known to use. "
            "Convert the file to a GeoTIFF with the right coordinate system."
        )
        raise FormatError(self.path, message.format(projection=self.projection, zone=self.zone, axis=self.major_axis))


def _damaged(path: Path, cause: str) -> FormatError:
    return FormatError(path, tr("The RAT header is damaged: {cause}. Copy the file again.").format(cause=cause))


def _check_magic(data: bytes, path: Path) -> None:
    if data[:4] == b"RAT2":
        return
    if len(data) >= 4 and any(1 <= struct.unpack_from(order, data)[0] <= 4 for order in ("<i", ">i")):
        raise FormatError(path, tr("This is RAT version 1, which F-SAR does not deliver. Convert it to version 2."))
    raise FormatError(path, tr("This is not a RAT file: it does not begin with RAT2. Copy the file again."))


def parse_header(data: bytes, path: Path) -> RatHeader:
    """Parse the first bytes of a RAT file. `path` is the file to name in an error."""
    _check_magic(data, path)
    if len(data) < HEADER_BYTES:
        raise _damaged(path, tr("the file is truncated"))
    dimensions, *sizes, type_code = struct.unpack_from("<i4x9i", data, 8)
    if not 1 <= dimensions <= 8 or min(sizes[:dimensions]) < 1:
        raise _damaged(path, tr("its sizes are impossible"))
    if type_code not in _TYPES:
        raise _damaged(path, tr("sample type {code} is unknown").format(code=type_code))
    shape, dtype = tuple(reversed(sizes[:dimensions])), np.dtype(_TYPES[type_code])
    map_grid = struct.unpack_from("<h4d2h8xd", data, 200)  # from `projection` to `major_axis`
    map_grid += (struct.unpack_from("<7d", data, 262),)  # `datum_shift`
    return RatHeader(path, shape, dtype, *map_grid)


def _check_size(header: RatHeader, size: int) -> None:
    if size < header.file_bytes:
        message = tr(
            "The file is truncated or its header is damaged: {shape} samples need {needed} bytes, and it has {size}. "
            "Copy the file again."
        )
        shape = " × ".join(map(str, header.shape))
        raise FormatError(header.path, message.format(shape=shape, needed=header.file_bytes, size=size))


def read_header(path: Path) -> RatHeader:
    """Read a RAT file's header, and raise if the file is too short for it."""
    try:
        with path.open("rb") as file:
            header = parse_header(file.read(HEADER_BYTES), path)
            _check_size(header, os.fstat(file.fileno()).st_size)
    except OSError as error:
        raise cannot_read(path, error) from error
    return header


def _seek_and_read(file: FileIO, target: memoryview, position: int) -> int:
    file.seek(position)
    return file.readinto(target)


def _fill(header: RatHeader, rows: np.ndarray, first: int, pitch: int) -> None:
    """Read each row of an array from the samples `first`, `first + pitch` and so on.

    A memory map would be no faster, and would kill QGIS if the file shrank or its disk went away.
    """
    size = header.dtype.itemsize
    target, length = rows.reshape(-1).view(np.uint8).data, rows[0].nbytes
    places = zip(range(0, len(target), length), itertools.count(HEADER_BYTES + first * size, pitch * size))
    try:
        with header.path.open("rb", buffering=0) as file:
            descriptor = file.fileno()
            if hasattr(os, "preadv"):
                counts = [os.preadv(descriptor, [target[start : start + length]], at) for start, at in places]
            else:
                counts = [_seek_and_read(file, target[start : start + length], at) for start, at in places]
            if sum(counts) != len(target):
                _check_size(header, os.fstat(descriptor).st_size)
                raise OSError(errno.EIO, os.strerror(errno.EIO))
    except OSError as error:
        raise cannot_read(header.path, error) from error


def read_window(header: RatHeader, rows: slice, cols: slice) -> np.ndarray:
    """Read part of a RAT image, as (channels, rows, columns)."""
    channels, height, width = header.image_shape
    planes, depth = (1, channels) if header.is_pixel_interleaved else (channels, 1)
    # Skipping a short gap between rows costs more than reading it.
    is_whole = (width - cols.stop + cols.start) * depth * header.dtype.itemsize <= _SHORT_GAP
    stored = slice(0, width) if is_whole else cols
    values = np.empty((planes, rows.stop - rows.start, stored.stop - stored.start, depth), header.dtype)
    for number, plane in enumerate(values):
        first = ((number * height + rows.start) * width + stored.start) * depth
        _fill(header, plane[None] if is_whole else plane, first, width * depth)
    values = values[:, :, cols] if is_whole else values
    return np.ascontiguousarray(np.moveaxis(values[0], 2, 0) if depth > 1 else values[..., 0])


def read_array(path: Path) -> np.ndarray:
    """Read the whole of a small RAT file, such as a track."""
    header = read_header(path)
    if header.file_bytes > MOST_ARRAY_BYTES:
        raise _damaged(path, tr("its sizes are impossible"))
    values = np.empty(header.shape, header.dtype)
    _fill(header, values[None], 0, 0)
    return values
