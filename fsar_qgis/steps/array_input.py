"""Makes an image of a numpy array, or of an xarray that came from `to_xarray` or rioxarray."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from numbers import Integral
from pathlib import Path
from typing import TYPE_CHECKING, cast

import numpy as np

from ..base.errors import InputError
from ..base.i18n import tr
from ..product.images import Image, tagged_image
from ..product.metadata import FORMAT_TAG, Metadata
from ..product.provenance import Provenance
from ..raster.files import blank_invalid
from ..raster.grid import Grid, Window
from ..raster.lazy import Raster
from ..sar.averaging import PHASE

if TYPE_CHECKING:
    import xarray

_ARRAY = Path("`input`")  # what an error calls it


def image_of_array(given: object) -> Image:
    """Make an image of an array. An xarray's coordinates place it, and its attributes describe it."""
    is_labelled, attributes = _has_slant_coordinates(given), getattr(given, "attrs", {})
    labelled = cast("xarray.DataArray", given)  # only if `is_labelled`
    if is_labelled and {"x", "y"} <= set(labelled.dims):
        given = labelled.transpose(..., "y", "x")
    raster, fill = _raster(np.asanyarray(given)), attributes.get("_FillValue")
    if raster.is_integer and isinstance(fill, Integral):
        raster = replace(raster, nodata=int(fill))
    if is_labelled:
        (left, width), (top, height) = (_edge_and_step(np.asarray(labelled.coords[axis])) for axis in "xy")
        raster = replace(raster, grid=Grid(*raster.grid.shape, (left, width, 0.0, top, 0.0, height)))
    return replace(_described(raster, attributes), provenance=Provenance.FOREIGN, is_placed=is_labelled)


def _has_slant_coordinates(given: object) -> bool:
    """Tell whether an xarray's x and y are in slant range: rioxarray then finds no CRS, and a negative y."""
    coordinates = getattr(given, "coords", {})
    if not {"x", "y"} <= set(coordinates):
        return False
    has_no_crs = "spatial_ref" in coordinates and not coordinates["spatial_ref"].attrs.get("crs_wkt")
    return {"azimuth", "range"} <= set(coordinates) or (has_no_crs and bool((coordinates["y"] < 0).all()))


def _raster(values: np.ndarray) -> Raster:
    has_bands_last = values.ndim == 3 and values.shape[2] <= 4 < values.shape[0]
    if values.ndim not in (2, 3) or not values.size or values.dtype.kind not in "biufc" or has_bands_last:
        message = tr("Must be a raster, or an array of numbers of (rows, columns) or (bands, rows, columns).")
        raise InputError(_ARRAY, message)
    is_masked = np.ma.isMaskedArray(values)
    dtype = np.dtype(np.uint8 if values.dtype == bool else values.dtype.type)
    dtype = np.result_type(dtype, np.float32) if is_masked or dtype.kind == "f" else dtype
    bands = values.reshape(-1, *values.shape[-2:])

    def copy_window(window: Window) -> np.ndarray:
        part = bands[(..., *window.slices())].astype(dtype, order="C")
        return blank_invalid(np.ma.filled(part, np.nan) if is_masked else np.asarray(part))

    return Raster(_ARRAY, Grid(bands.shape[1], bands.shape[2]), len(bands), dtype, copy_window)


def _edge_and_step(centres: np.ndarray) -> tuple[float, float]:
    steps = np.diff(centres.ravel())
    if not (steps.size and steps[0] and np.allclose(steps, steps[0])):
        raise InputError(_ARRAY, tr("Its coordinates are not evenly spaced. Select a window of it instead."))
    return float(centres[0] - steps[0] / 2), float(steps[0])


def _described(raster: Raster, attributes: Mapping[str, str]) -> Image:
    """Make the image that an array's attributes tell of. Arithmetic may have changed its convention unnoticed."""
    if FORMAT_TAG not in attributes:
        return Image(raster, Metadata())
    image = tagged_image(raster, Metadata.of_tags(attributes, _ARRAY))
    metadata = image.metadata
    if metadata.scale == "db":
        return replace(image, metadata=replace(metadata, quantity="backscatter"))
    return replace(image, metadata=replace(metadata, quantity="phase" if metadata.domain is PHASE else "", scale=""))
