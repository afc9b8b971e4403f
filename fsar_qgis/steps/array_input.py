"""Makes an image of a numpy array, or of an xarray that came from `to_xarray`."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..base.errors import InputError
from ..base.i18n import tr
from ..product.images import Image
from ..product.metadata import FORMAT_TAG, Metadata
from ..product.provenance import Provenance, is_mostly_negative
from ..raster.files import blank_invalid
from ..raster.grid import Grid, Window
from ..raster.lazy import Raster
from ..raster.probing import probed_values
from ..sar.averaging import PHASE

_ARRAY = Path("`input`")  # what an error calls it


def image_of_array(given: Any) -> Image:
    is_labelled = {"azimuth", "range", "x", "y"} <= set(getattr(given, "coords", ()))
    if is_labelled and {"x", "y"} <= set(given.dims):
        given = given.transpose(..., "y", "x")
    raster = _raster(np.asanyarray(given))
    if is_labelled:
        (left, width), (top, height) = (_edge_and_step(np.asarray(given.coords[axis])) for axis in "xy")
        raster = replace(raster, grid=Grid(*raster.grid.shape, (left, width, 0.0, top, 0.0, height)))
    return Image(raster, _described(raster, getattr(given, "attrs", {})), Provenance.FOREIGN, is_placed=is_labelled)


def _raster(values: np.ndarray) -> Raster:
    has_bands_last = values.ndim == 3 and values.shape[2] <= 4 < values.shape[0]
    if values.ndim not in (2, 3) or not values.size or values.dtype.kind not in "biufc" or has_bands_last:
        message = tr("Must be a raster, or an array of numbers of (rows, columns) or (bands, rows, columns).")
        raise InputError(_ARRAY, message)
    is_masked = np.ma.isMaskedArray(values)
    dtype = np.dtype(np.uint8 if values.dtype == bool else values.dtype.type)
    dtype = np.result_type(dtype, np.float32) if is_masked or dtype.kind == "f" else dtype
    bands = values.reshape(-1, *values.shape[-2:])

    def read(window: Window) -> np.ndarray:
        part = bands[(..., *window.slices())].astype(dtype, order="C")
        return blank_invalid(np.ma.filled(part, np.nan) if is_masked else np.asarray(part))

    return Raster(_ARRAY, Grid(bands.shape[1], bands.shape[2]), len(bands), dtype, read)


def _edge_and_step(centres: np.ndarray) -> tuple[float, float]:
    steps = np.diff(centres.ravel())
    if not (steps.size and steps[0] and np.allclose(steps, steps[0])):
        raise InputError(_ARRAY, tr("Its coordinates are not evenly spaced. Select a window of it instead."))
    return float(centres[0] - steps[0] / 2), float(steps[0])


def _described(raster: Raster, attributes: Any) -> Metadata:
    """Attributes outlive arithmetic, so what they say of the values counts only where the values agree."""
    if FORMAT_TAG not in attributes:
        return Metadata()
    metadata = Metadata.of_tags(attributes, _ARRAY)
    if metadata.scale == "db" and is_mostly_negative(raster):
        return replace(metadata, quantity="backscatter")
    is_phase = metadata.domain is PHASE and is_mostly_negative(raster)
    is_phase = is_phase and np.abs(probed_values(raster)).max() <= np.pi + 1e-3
    return replace(metadata, quantity="phase" if is_phase else "", scale="")
