"""Virtual rasters that show a file in the unit of its legend, with every invalid sample as NaN.

Each band is a derived one. GDAL passes the histogram of any other on to its source, and saves it beside that.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..base.crs import SLANT_RANGE
from ..formats.markup import Markup, element
from ..raster.files import INVALID
from ..raster.grid import Grid
from ..raster.lazy import Raster
from .sources import Source
from .stretch import Spread

# Tables for GDAL, which interpolates between their entries and holds the outer ones.
_ZERO_IF_POSITIVE = "0:nan,1e-30:0"
_ZERO_UNLESS_ZERO = "-1e-30:0,0:nan,1e-30:0"
_FINITE_DECIBELS = "-1001:nan,-1000:-1000,0:0,1000:1000"


class Mask(NamedTuple):
    source: Source
    grid: Grid


class Band(NamedTuple):
    source: Source
    number: int = 1
    title: str = ""
    unit: str = ""
    function: str = ""  # GDAL's `dB`, which is that of an amplitude, `mod` or `phase`
    is_complex: bool = False
    factor: float = 1.0
    masked: bool = False  # by `mask`, or without one, wherever it is zero
    mask: Mask | None = None


def virtual_raster(
    grid: Grid, bands: Sequence[Band], tags: Mapping[str, str], spreads: Sequence[Spread] | None = None
) -> Markup:
    statistics = [[_statistics(spread)] for spread in spreads] if spreads else [[] for _ in bands]
    parts = (_band(grid, number + 1, band, *statistics[number]) for number, band in enumerate(bands))
    return _dataset(grid, *_place(grid), _metadata(tags), *parts)


def virtual_picture(grid: Grid, picture: Raster, tags: Mapping[str, str]) -> Markup:
    colours = ("Gray", "Alpha") if picture.count < 3 else ("Red", "Green", "Blue", "Alpha")
    entries = [element("Entry", **{f"c{n + 1}": part for n, part in enumerate(rgba)}) for rgba in picture.palette]
    top = 255 if picture.dtype.itemsize == 1 else 65535
    bands = [
        _derived(
            number,
            "real",
            element("ColorInterp", "Palette" if entries else colour),
            *([element("ColorTable", *entries)] if entries else []),
            _statistics(Spread(0, top, 0, top, top / 2, top / 4)),
            element("SimpleSource", *_file(str(picture.path), number)),
            kind="Byte" if top == 255 else "UInt16",
        )
        for number, colour in enumerate(colours[: picture.count], 1)
    ]
    return _dataset(grid, *_place(grid), _metadata(tags), *bands)


def _dataset(grid: Grid, *children: Markup) -> Markup:
    return element("VRTDataset", *children, rasterXSize=grid.cols, rasterYSize=grid.rows)


def _place(grid: Grid) -> tuple[Markup, Markup]:
    numbers = ", ".join(repr(float(number)) for number in grid.affine)
    return element("SRS", grid.crs if grid.is_map else SLANT_RANGE), element("GeoTransform", numbers)


def _metadata(tags: Mapping[str, object]) -> Markup:
    return element("Metadata", *(element("MDI", value, key=key) for key, value in tags.items()))


def _statistics(spread: Spread) -> Markup:
    values = {"MINIMUM": spread.minimum, "MAXIMUM": spread.maximum, "MEAN": spread.mean, "STDDEV": spread.deviation}
    return _metadata({f"STATISTICS_{key}": value for key, value in {**values, "APPROXIMATE": "YES"}.items()})


def _derived(number: int, function: str, *children: Markup, kind: str = "Float32") -> Markup:
    children = element("PixelFunctionType", function), *children
    return element("VRTRasterBand", *children, dataType=kind, band=number, subClass="VRTDerivedRasterBand")


def _file(name: str, number: int) -> tuple[Markup, Markup]:
    # Layers are drawn on several threads, so they must not share their datasets.
    return element("SourceFilename", name, relativeToVRT=0, shared=0), element("SourceBand", number)


def _read(name: str, number: int, *children: Markup, **settings: object) -> Markup:
    more = (element(key, value) for key, value in settings.items())
    return element("ComplexSource", *_file(name, number), *children, *more)


def _stored(band: Band, factor: float = 1.0) -> Markup:
    source = band.source
    scaling = {"ScaleOffset": source.offset * factor, "ScaleRatio": source.scale * factor}
    if tuple(scaling.values()) != (0, 1):
        return _read(source.name, band.number, NODATA=source.nodata, **scaling)
    if band.is_complex:
        return element("SimpleSource", *_file(source.name, band.number))
    return _read(source.name, band.number, NODATA=source.nodata)


def _values(grid: Grid, band: Band) -> Markup:
    if not band.function:
        return _stored(band, band.factor)
    transfer = element("SourceTransferType", "CFloat32" if band.is_complex else "Float32")
    inner = _dataset(grid, _derived(1, band.function, element("NoDataValue", "nan"), transfer, _stored(band)))
    settings: dict[str, object] = {} if band.factor == 1 else {"ScaleOffset": 0, "ScaleRatio": band.factor}
    if band.function == "dB":
        settings["LUT"] = _FINITE_DECIBELS
        if band.is_complex:  # GDAL knows no no-data value among complex samples
            settings["NODATA"] = 20 * math.log10(-INVALID)
    # As plain text, the inner raster is escaped, and serves as the name of a file.
    return _read("".join(inner), 1, **settings)


def _zero_where_valid(grid: Grid, band: Band) -> Markup | None:
    if band.mask:
        (top, bottom), (left, right) = band.mask.grid.to_index(
            *grid.to_world([-0.5, grid.rows - 0.5], [-0.5, grid.cols - 0.5])
        )
        cover = {"xOff": left + 0.5, "yOff": top + 0.5, "xSize": right - left, "ySize": bottom - top}
        return _read(
            band.mask.source.name,
            1,
            element("SrcRect", **{key: round(float(value), 4) for key, value in cover.items()}),
            element("DstRect", xOff=0, yOff=0, xSize=grid.cols, ySize=grid.rows),
            NODATA=band.mask.source.nodata,
            LUT=_ZERO_IF_POSITIVE,
        )
    if band.masked and not band.function:
        return _read(band.source.name, band.number, LUT=_ZERO_UNLESS_ZERO)
    return None


def _band(grid: Grid, number: int, band: Band, *statistics: Markup) -> Markup:
    description = element("Description", band.title), element("UnitType", band.unit), element("NoDataValue", "nan")
    parts = (*description, *statistics, _values(grid, band))
    zero = _zero_where_valid(grid, band)
    # A difference, because from GDAL 3.12 on a sum skips what is no-data.
    return _derived(number, "diff", *parts, zero) if zero else _derived(number, "real", *parts)
