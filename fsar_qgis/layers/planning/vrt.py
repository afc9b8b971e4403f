"""Virtual rasters that show a file in the unit of its legend, with every invalid sample as NaN.

Each band that QGIS sees is a derived one. GDAL passes the histogram of any other on to its source, and saves it beside
that. No derived band reads a file that offers it overviews: zoomed out, GDAL before 3.12.3 then drops its function.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from ...base.crs import SLANT_RANGE
from ...formats.markup import Markup, element
from ...raster.files import INVALID
from ...raster.grid import Grid
from ...raster.lazy import Raster
from ..presentation import BandStatistics
from .gdal_sources import GdalSource

# Tables for GDAL, which interpolates between their entries and holds the outer ones.
_ZERO_IF_POSITIVE = "0:nan,1e-30:0"
_ZERO_UNLESS_ZERO = "-1e-30:0,0:nan,1e-30:0"
_FINITE_DECIBELS = "-1001:nan,-1000:-1000,0:0,1000:1000"
_NAN_IS_NODATA = element("NoDataValue", "nan")
_MOST_MASK_SAMPLES = 64  # per cell of a sub-sampled image; each is one more read of the mask


class Mask(NamedTuple):
    """A mask file and the grid that it lies on. An image is valid where the mask is positive."""

    source: GdalSource
    grid: Grid


class Band(NamedTuple):
    """One band of a virtual raster: the file that it reads, how the values are converted, and what masks them."""

    source: GdalSource
    number: int = 1
    title: str = ""
    unit: str = ""
    function: str = ""  # GDAL's `dB`, which is that of an amplitude, `mod` or `phase`
    is_complex: bool = False
    factor: float = 1.0
    masks: Sequence[Mask] = ()
    zero_is_invalid: bool = False
    subtracted: Band | None = None  # another band of the same file

    @property
    def sources(self) -> list[GdalSource]:
        """The files that the band reads: its values, then its masks."""
        return [self.source, *(mask.source for mask in self.masks)]


def vrt_of_bands(
    grid: Grid, bands: Sequence[Band], tags: Mapping[str, str], statistics: Sequence[BandStatistics] | None = None
) -> Markup:
    """The XML of a virtual raster that shows these bands on a grid."""
    elements = [[_statistics(measured)] for measured in statistics] if statistics else [[] for _ in bands]
    parts = (_band(grid, number + 1, band, *elements[number]) for number, band in enumerate(bands))
    return _dataset(grid, *_place(grid), _metadata(tags), *parts)


def vrt_of_picture(grid: Grid, picture: Raster, source: GdalSource, tags: Mapping[str, str]) -> Markup:
    """The XML of a virtual raster that puts a picture on a grid, with its colours unchanged."""
    colours = ("Gray", "Alpha") if picture.count < 3 else ("Red", "Green", "Blue", "Alpha")
    entries = [element("Entry", **{f"c{n + 1}": part for n, part in enumerate(rgba)}) for rgba in picture.palette]
    top, kind = (255, "Byte") if source.is_byte else (65535, "UInt16")
    bands = [
        _derived(
            number,
            "real",
            element("ColorInterp", "Palette" if entries else colour),
            *([element("ColorTable", *entries)] if entries else []),
            _statistics(BandStatistics(0, top, 0, top, top / 2, top / 4)),
            _simple(_step(grid, _simple(source, number), kind=kind)),
            kind=kind,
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


def _statistics(measured: BandStatistics) -> Markup:
    values = {
        "MINIMUM": measured.minimum,
        "MAXIMUM": measured.maximum,
        "MEAN": measured.mean,
        "STDDEV": measured.deviation,
    }
    return _metadata({f"STATISTICS_{key}": value for key, value in {**values, "APPROXIMATE": "YES"}.items()})


def _derived(number: int, function: str, *children: Markup, kind: str = "Float32") -> Markup:
    children = element("PixelFunctionType", function), *children
    return element("VRTRasterBand", *children, dataType=kind, band=number, subClass="VRTDerivedRasterBand")


def _step(grid: Grid, *children: Markup, function: str = "", kind: str = "Float32") -> GdalSource:
    """One step of the arithmetic, as a virtual raster whose text serves as the name of a file.

    Its second band has no source, which keeps GDAL from giving it overviews.
    """
    plain = element("VRTRasterBand", *children, dataType=kind, band=1)
    first = _derived(1, function, *children, kind=kind) if function else plain
    return GdalSource(Path(), "".join(_dataset(grid, first, element("VRTRasterBand", dataType=kind, band=2))))


def _file(source: GdalSource, number: int) -> Iterator[Markup]:
    # Layers are drawn on several threads, so they must not share their datasets.
    yield element("SourceFilename", source.name, relativeToVRT=0, shared=0)
    if not source.uses_overviews:
        yield element("OpenOptions", element("OOI", "NONE", key="OVERVIEW_LEVEL"))
    yield element("SourceBand", number)


def _simple(source: GdalSource, number: int = 1) -> Markup:
    return element("SimpleSource", *_file(source, number))


def _read(source: GdalSource, number: int = 1, *children: Markup, **settings: object) -> Markup:
    more = (element(key, value) for key, value in settings.items())
    return element("ComplexSource", *_file(source, number), *children, *more)


def _scaling(ratio: float, offset: float = 0.0) -> dict[str, object]:
    return {} if (ratio, offset) == (1, 0) else {"ScaleOffset": offset, "ScaleRatio": ratio}


def _stored(grid: Grid, band: Band) -> GdalSource:
    """The file's samples as a job reads them. GDAL knows no no-data value among complex ones."""
    source, scaling = band.source, _scaling(band.source.scale, band.source.offset)
    if band.is_complex:
        samples = _read(source, band.number, **scaling) if scaling else _simple(source, band.number)
        return _step(grid, samples, kind="CFloat32")
    values = _step(grid, _NAN_IS_NODATA, _read(source, band.number, NODATA=source.nodata, **scaling))
    if scaling or source.nodata == INVALID:
        return values
    return _step(grid, _NAN_IS_NODATA, _read(values, NODATA=INVALID))


def _values(grid: Grid, band: Band) -> Markup:
    values, settings = _stored(grid, band), _scaling(band.factor)
    if band.function:
        transfer = element("SourceTransferType", "CFloat32" if band.is_complex else "Float32")
        values = _step(grid, _NAN_IS_NODATA, transfer, _simple(values), function=band.function)
    if band.function == "dB":
        settings["LUT"] = _FINITE_DECIBELS
    if band.is_complex and band.function != "phase":
        settings["NODATA"] = 20 * math.log10(-INVALID) if band.function == "dB" else -INVALID
    return _read(values, 1, **settings)


def _window(left: float, top: float, width: float, height: float) -> dict[str, float]:
    numbers = {"xOff": left, "yOff": top, "xSize": width, "ySize": height}
    return {key: round(float(value), 4) for key, value in numbers.items()}


def _part(grid: Grid, source: GdalSource, window: Mapping[str, float], **settings: object) -> GdalSource:
    """A window of a source, stretched over the grid. What the source does not reach is NaN."""
    places = element("SrcRect", **window), element("DstRect", **_window(0, 0, grid.cols, grid.rows))
    return _step(grid, _NAN_IS_NODATA, _read(source, 1, *places, **settings))


def _sum(grid: Grid, terms: Sequence[GdalSource]) -> GdalSource:
    """NaN where any term is. It declares no no-data value, because from GDAL 3.12 on a sum would skip that."""
    return terms[0] if len(terms) == 1 else _step(grid, *map(_simple, terms), function="sum")


def _zero_inside(grid: Grid, mask: Mask) -> GdalSource:
    """Zero where the mask is positive, and else NaN. A cell that covers several of its samples needs them all."""
    (top, bottom), (left, right) = mask.grid.to_index(*grid.to_world([-0.5, grid.rows - 0.5], [-0.5, grid.cols - 0.5]))
    cover = _window(left + 0.5, top + 0.5, right - left, bottom - top)
    settings = {"NODATA": mask.source.nodata, "LUT": _ZERO_IF_POSITIVE}
    down, across = cover["ySize"] / grid.rows, cover["xSize"] / grid.cols
    if not (
        down.is_integer() and across.is_integer() and min(down, across) > 0 and 1 < down * across <= _MOST_MASK_SAMPLES
    ):
        return _part(grid, mask.source, cover, **settings)
    # GDAL picks the middle sample of each cell, so each of the others is shifted there in turn.
    shifts = itertools.product(*(range(-(int(size) // 2), int(size) - int(size) // 2) for size in (across, down)))
    windows = (_window(x, y, mask.grid.cols, mask.grid.rows) for x, y in shifts)
    shifted = [_part(mask.grid, mask.source.without_overviews(), window, **settings) for window in windows]
    return _part(grid, _sum(mask.grid, shifted), cover)


def _band(grid: Grid, number: int, band: Band, *statistics: Markup) -> Markup:
    description = element("Description", band.title), element("UnitType", band.unit), _NAN_IS_NODATA
    parts = (*description, *statistics, _values(grid, band))
    zeros = [_zero_inside(grid, mask) for mask in band.masks]
    if band.zero_is_invalid and band.function != "dB":  # zero has no decibels anyway
        size = band._replace(function="mod") if band.is_complex else band
        zeros.append(_step(grid, _read(_step(grid, _NAN_IS_NODATA, _values(grid, size)), LUT=_ZERO_UNLESS_ZERO)))
    terms = [*zeros, _step(grid, _values(grid, band.subtracted))] if band.subtracted else zeros
    # A difference, because from GDAL 3.12 on a sum skips what is no-data.
    return _derived(number, "diff", *parts, _simple(_sum(grid, terms))) if terms else _derived(number, "real", *parts)
