"""Opening raster files: RAT with our own reader, and everything else through GDAL."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, gdal_array

from ..base.errors import FormatError
from ..base.files import PathLike, cannot_read
from ..base.gdal_calls import gdal_calls, required
from ..base.i18n import tr
from ..formats import rat
from ..formats.envi import read_sidecar
from .grid import BLOCK, Grid, Window
from .lazy import BandReader, Raster, with_nodata
from .legend import read_legend, read_palette
from .locations import Location

INVALID = -9999
MOST_BANDS = 1024
NODATA_TAG = "FSAR_NODATA"  # on the copy of a layer: for each band, the ranges of values that QGIS hides

_NODATA_TOLERANCE = 4 * 2.0**-23  # relative, as in GDAL's own mask
_NEAR_LARGEST = 1e38  # a float32 beyond this is the largest one, printed with any number of digits
_STRIP_BYTES = 32 << 20
_CONFIGURATION: dict[str, Any] = {
    "GTIFF_REPORT_COMPD_CS": "YES",
    "GDAL_ONE_BIG_READ": "YES",
    "CPL_VSIL_GZIP_WRITE_PROPERTIES": "NO",
}


def open_raster(given: PathLike) -> Raster:
    """Open a file, or any other name that GDAL knows, such as a NetCDF variable. Nothing is written beside it."""
    location = Location.parse(given)
    path = location.path
    if path.suffix.lower() == ".hdr" and path.stem.lower().endswith(".rat"):
        path = path.with_suffix("")
    raster = _open_rat(path) if path.suffix.lower() == ".rat" else _open_with_gdal(location)
    if NODATA_TAG in raster.tags:
        raster = _without(raster, json.loads(raster.tags[NODATA_TAG]))
    if raster.count > MOST_BANDS:
        message = tr("Has {count} bands, and the limit is {limit}. Extract the bands that you need.")
        raise FormatError(path, message.format(count=raster.count, limit=MOST_BANDS))
    return raster


def blank_invalid(values: np.ndarray) -> np.ndarray:
    """Turn -9999 into NaN, in place. F-SAR marks invalid floats so, and declares it nowhere."""
    if values.dtype.kind in "fc" and np.fmin.reduce(values.view(values.real.dtype), axis=None) <= INVALID:
        values[values == INVALID] = np.nan
    return values


def _without(raster: Raster, hidden: list[list[tuple[float, float]]]) -> Raster:
    raster = with_nodata(raster)

    def blank(values: np.ndarray) -> np.ndarray:
        for plane, ranges in zip(values, hidden):
            for bounds in ranges:
                with np.errstate(over="ignore"):
                    low, high = np.array(bounds, float if raster.is_integer else plane.real.dtype)
                plane[~((plane.real < low) | (plane.real > high))] = raster.fill  # a bound of NaN is none
        return values

    return raster.mapped(blank)


def _open_rat(path: Path) -> Raster:
    header = rat.read_header(path)
    count, rows, cols = header.image_shape
    grid = Grid(rows, cols, header.geotransform(), header.crs()) if header.is_geocoded else Grid(rows, cols)
    # Each row of a window costs a call to the system, so wide ones are cheaper.
    return Raster(
        path,
        grid,
        count,
        header.dtype,
        partial(_read_rat, header),
        block_width=BLOCK * max(16 // header.dtype.itemsize, 4),
    )


def _read_rat(header: rat.RatHeader, window: Window) -> np.ndarray:
    """Read a window of a RAT file, with NaN for invalid floats."""
    return blank_invalid(rat.read_window(header, *window.slices()))


@dataclass
class _Handle:
    dataset: Any
    held: set[int] = field(default_factory=set)  # the rows of blocks that GDAL's cache may hold


def _is_one_tile(dataset: Any, window: Window, dtype: np.dtype) -> bool:
    """Whether the window is a whole tile of the only band, which GDAL can decompress right into our array."""
    band = dataset.GetRasterBand(1)
    is_tile = (
        window.shape == (BLOCK, BLOCK) == tuple(band.GetBlockSize()) and window.top % BLOCK == window.left % BLOCK == 0
    )
    return (
        is_tile and dataset.RasterCount == 1 and gdal_array.NumericTypeCodeToGDALTypeCode(dtype.type) == band.DataType
    )


class _GdalFile:
    """Lends each reading thread a dataset of its own, and keeps GDAL's cache from growing with the file."""

    def __init__(self, location: Location) -> None:
        self._path, self._name, self._options = location
        self._idle: list[_Handle] = []

    @contextmanager
    def handle(self) -> Iterator[_Handle]:
        with gdal_calls(partial(cannot_read, self._path), **_CONFIGURATION):
            try:
                handle = self._idle.pop()
            except IndexError:
                flags = gdal.OF_RASTER | gdal.OF_VERBOSE_ERROR
                handle = _Handle(required(gdal.OpenEx(self._name, flags, open_options=self._options)))
            yield handle
        self._idle.append(handle)

    def read(
        self, window: Window, dtype: np.dtype, with_mask: bool, bands: Sequence[int] = ()
    ) -> tuple[np.ndarray, np.ndarray | None]:
        """Read a window of `bands`, or else of all, and if asked the dataset's mask."""
        area = window.left, window.top, window.shape[1], window.shape[0]
        with self.handle() as handle:
            dataset = handle.dataset
            values = np.empty((len(bands) or dataset.RasterCount, *window.shape), dtype)
            band = dataset.GetRasterBand(1)
            if not with_mask and _is_one_tile(dataset, window, dtype):  # spares a copy through GDAL's cache
                required(
                    band.ReadBlock(
                        window.left // BLOCK, window.top // BLOCK, buf_obj=values.view(np.uint8).data.cast("B")
                    )
                )
                return values, None
            if bands and list(bands) != list(range(dataset.RasterCount)):
                for number, plane in zip(bands, values):
                    required(dataset.GetRasterBand(number + 1).ReadAsArray(*area, buf_obj=plane))
            else:
                required(dataset.ReadAsArray(*area, buf_obj=values if len(values) > 1 else values[0]))
            mask = required(band.GetMaskBand().ReadAsArray(*area)) if with_mask else None
            width, height = band.GetBlockSize()
            handle.held.update(range(window.top // height, (window.bottom - 1) // height + 1))
            # A strip serves the windows to the left and right too, so some are worth keeping.
            held_bytes = len(handle.held) * height * width * dataset.RasterCount * dtype.itemsize
            if width < dataset.RasterXSize or held_bytes > _STRIP_BYTES:
                dataset.FlushCache()
                handle.held.clear()
        return values, mask


def _grid_of(dataset: Any, path: Path) -> Grid:
    transform = dataset.GetGeoTransform(can_return_null=True)
    reference = dataset.GetSpatialRef()
    crs = reference.ExportToWkt(["FORMAT=WKT2_2018"]) if reference else ""
    if transform is None or tuple(transform) == (0, 1, 0, 0, 0, 1):
        return Grid(dataset.RasterYSize, dataset.RasterXSize)
    if not all(map(math.isfinite, transform)) or transform[1] * transform[5] == transform[2] * transform[4]:
        raise FormatError(path, tr("Its geotransform is impossible. Georeference the raster again."))
    return Grid(dataset.RasterYSize, dataset.RasterXSize, tuple(transform), crs)


def _check_complete(dataset: Any, path: Path, dtype: np.dtype) -> None:
    """GDAL reads the missing end of a raw file as zeros."""
    if dataset.GetDriver().ShortName == "ENVI" and path.is_file() and path.suffix.lower() not in (".zip", ".gz"):
        offset = read_sidecar(path).get("header offset", "")
        samples = dataset.RasterCount * dataset.RasterYSize * dataset.RasterXSize
        if path.stat().st_size < (int(offset) if offset.isdecimal() else 0) + samples * dtype.itemsize:
            raise FormatError(path, tr("The file is truncated: it is shorter than its header says. Copy it again."))


def _is_value_of(dtype: np.dtype, value: float | None) -> bool:
    if value is None or not math.isfinite(value):
        return False
    return value == int(value) and np.iinfo(dtype).min <= value <= np.iinfo(dtype).max


def _open_with_gdal(location: Location) -> Raster:
    path, file = location.path, _GdalFile(location)
    with file.handle() as handle:
        dataset = handle.dataset
        bands = [dataset.GetRasterBand(number + 1) for number in range(dataset.RasterCount)]
        if not bands:
            raise FormatError(path, tr("Holds no raster bands of its own. Choose one of its sub-datasets."))
        # GDAL takes an alpha band for a mask only among bytes and words, but gdalwarp adds one to anything.
        has_alpha = len(bands) > 1 and bands[-1].GetColorInterpretation() == gdal.GCI_AlphaBand
        has_alpha = has_alpha and bands[-1].DataType != gdal.GDT_Byte
        bands = bands[:-1] if has_alpha else bands
        stored = np.result_type(*(gdal_array.GDALTypeCodeToNumericTypeCode(band.DataType) for band in bands))
        _check_complete(dataset, path, stored)
        missing = [band.GetNoDataValue() for band in bands]
        is_signed = stored == np.uint8 and bands[0].GetMetadataItem("PIXELTYPE", "IMAGE_STRUCTURE") == "SIGNEDBYTE"
        if is_signed:  # GDAL has no type for signed bytes before 3.7
            stored, missing = np.dtype(np.int16), [value - 256 if value and value > 127 else value for value in missing]
        scaling = [(band.GetScale() or 1.0, band.GetOffset() or 0.0) for band in bands]
        with_mask = bool(bands[0].GetMaskFlags() & gdal.GMF_PER_DATASET)
        is_scaled = any(pair != (1, 0) for pair in scaling)
        stays_integer = stored.kind in "iu" and not is_scaled and len(set(map(str, missing))) == 1
        dtype = stored if stays_integer else np.result_type(stored, np.float32)
        raster = Raster(
            path,
            _grid_of(dataset, path),
            len(bands),
            dtype,
            lambda window: file.read(window, dtype, False)[0],
            int(missing[0]) if stays_integer and _is_value_of(dtype, missing[0]) else None,
            dataset.GetMetadata(),
            [band.GetDescription() for band in bands],
            read_palette(bands[0]) if stays_integer else (),
            bands[0].GetUnitType(),
            legend=read_legend(bands[0], path),
        )
    if stays_integer and not (with_mask or has_alpha or is_signed):
        return raster
    raster = with_nodata(raster)

    def read_decoded(wanted: Sequence[int], window: Window) -> np.ndarray:
        values, mask = file.read(window, raster.dtype, with_mask, [*wanted, raster.count] if has_alpha else wanted)
        if has_alpha:
            values, mask = values[:-1], values[-1]
        if is_signed:
            values[values > 127] -= 256
        if not stays_integer:
            _decode(values, [missing[n] for n in wanted], [scaling[n] for n in wanted], stored.kind == "f")
        if mask is not None:
            values[:, mask == 0] = raster.fill
        return values

    return replace(raster, read=BandReader(read_decoded, range(raster.count)))


def _is_nodata(plane: np.ndarray, nodata: float, may_be_rounded: bool) -> np.ndarray:
    """Tell which cells hold the no-data value. Files store it as text, for floats often with too few digits."""
    if not may_be_rounded:
        return np.asarray(plane == plane.dtype.type(nodata))
    if abs(nodata) > _NEAR_LARGEST:
        return plane > _NEAR_LARGEST if nodata > 0 else plane < -_NEAR_LARGEST
    margin = abs(nodata) * _NODATA_TOLERANCE
    return (plane >= nodata - margin) & (plane <= nodata + margin)


def _decode(
    values: np.ndarray, missing: list[float | None], scaling: list[tuple[float, float]], are_floats: bool
) -> None:
    """Turn stored numbers into their values, and no-data into NaN, in place."""
    for plane, nodata, (scale, offset) in zip(values, missing, scaling):
        if nodata is not None and not math.isnan(nodata):
            with np.errstate(over="ignore"):
                plane[_is_nodata(plane, nodata, are_floats)] = np.nan
        if (scale, offset) == (1, 0):
            blank_invalid(plane)
        else:
            plane *= scale
            plane += offset
