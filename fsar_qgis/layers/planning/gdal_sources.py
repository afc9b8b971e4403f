"""Files as GDAL can read them from a virtual raster."""

from __future__ import annotations

import math
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from osgeo import gdal

from ...base.files import cannot_read
from ...base.gdal_calls import gdal_calls, required
from ...formats import rat
from ...formats.markup import element
from ...raster.files import INVALID
from ..store import stable_name, write_if_changed

_ENVI_TYPES = {"u1": 1, "i2": 2, "i4": 3, "f4": 4, "f8": 5, "c8": 6, "c16": 9, "u2": 12, "u4": 13, "i8": 14, "u8": 15}


class GdalSource(NamedTuple):
    """A file as a source of a virtual raster. `name` is what GDAL opens to read `path`."""

    path: Path
    name: str
    nodata: float = INVALID
    scale: float = 1.0
    offset: float = 0.0
    is_quick_zoomed_out: bool = True  # whether reading all of it at a coarse resolution is quick
    has_overviews: bool = False
    uses_overviews: bool = True
    is_byte: bool = False

    def without_overviews(self) -> GdalSource:
        """The same source, but always read at full resolution."""
        return self._replace(
            uses_overviews=False, is_quick_zoomed_out=self.is_quick_zoomed_out and not self.has_overviews
        )


def source_of(path: Path, folder: Path) -> GdalSource:
    """Tell how GDAL reads a file. What it needs for a RAT file is written into `folder`."""
    if path.suffix.lower() == ".rat":
        return GdalSource(path, _as_envi(rat.read_header(path), folder / stable_name(path.stem, path)))
    with gdal_calls(partial(cannot_read, path)):
        dataset = required(gdal.OpenEx(str(path), gdal.OF_RASTER | gdal.OF_VERBOSE_ERROR))
        band = dataset.GetRasterBand(1)
        nodata = band.GetNoDataValue()
        is_small = band.XSize * band.YSize <= 1 << 21
        overviews = band.GetOverviewCount()
        source = GdalSource(
            path,
            str(path),
            INVALID if nodata is None or math.isnan(nodata) else nodata,
            band.GetScale() or 1.0,
            band.GetOffset() or 0.0,
            is_small or overviews > 0,
            overviews > 0,
            is_byte=band.DataType == gdal.GDT_Byte,
        )
        # An average of complex samples loses power, and one that takes in an undeclared -9999 means nothing.
        if gdal.DataTypeIsComplex(band.DataType) or (overviews and nodata != INVALID and _holds_invalid(band)):
            return source.without_overviews()
        return source


def _holds_invalid(band: Any) -> bool:
    smallest = band.GetOverview(band.GetOverviewCount() - 1)
    return bool((required(smallest.ReadAsArray()) == INVALID).any())


def _as_envi(header: rat.RatHeader, stem: Path) -> str:
    """The file with a sidecar of our own, since the delivered one may be missing or wrong.

    GDAL looks for a sidecar only beside the data, so both appear in one folder of its sparse file system. A
    VRTRawRasterBand would be shorter, but GDAL 3.12 restricts it, and it shares file handles between drawing threads.
    """
    bands, rows, cols = header.image_shape
    entries = {
        "samples": cols,
        "lines": rows,
        "bands": bands,
        "header offset": rat.HEADER_BYTES,
        "data type": _ENVI_TYPES[header.dtype.str[1:]],
        "interleave": "bip" if header.is_pixel_interleaved else "bsq",
        "byte order": 0,
    }
    text = "ENVI\n" + "".join(f"{key} = {value}\n" for key, value in entries.items())
    _link(stem.with_suffix(".hdr"), write_if_changed(stem.with_suffix(".txt"), text), len(text))
    return "/vsisparse/" + _link(stem.with_suffix(".raw"), header.path, header.file_bytes).as_posix()


def _link(path: Path, target: Path, size: int) -> Path:
    region = element(
        "SubfileRegion",
        element("Filename", target, relative=0),
        element("DestinationOffset", 0),
        element("SourceOffset", 0),
        element("RegionLength", size),
    )
    return write_if_changed(path, element("VSISparseFile", element("Length", size), region))
