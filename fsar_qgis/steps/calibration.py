"""The steps that calibrate an image: by an incidence, or by the area that the radar lights on a surface."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.choices import Scale, TerrainTarget, choice
from ..base.control import Control
from ..base.errors import InputError
from ..base.i18n import tr
from ..product.backscatter import MaskedImage, already_corrected
from ..product.images import Image
from ..product.metadata import GIVEN_INCIDENCE
from ..raster.grid import SLANT_PLANE, Grid, Looks, Window
from ..raster.lazy import Raster, multilooked
from ..resample.resampler import aligned
from ..sar.calibration import factor
from ..terrain.model import Terrain
from .arguments import checked_looks
from .ground import Ground

FLAT = "gamma0_flat"

_LEAST_AREA = 0.05  # of that on level ground


def calibrated(
    image: Image,
    target: TerrainTarget,
    scale: Scale,
    looks: Looks,
    control: Control,
    incidence: Image | None = None,
    ground: Ground | None = None,
) -> Image:
    """Convert backscatter sample by sample, average its looks as power, and apply the scale last.

    With `ground`, the conversion rests on its heights instead of the product's incidence.
    """
    target, scale, scene = choice("target", target, TerrainTarget), choice("scale", scale, Scale), image.scene
    masked = MaskedImage(image, scene, control, incidence)
    looks = checked_looks(*looks, masked.raster.grid)
    metadata = replace(scene.stamped(image.metadata) if scene else image.metadata, quantity=target, scale=scale)
    if ground and target != "beta0":
        _check_correctable(image)
        power, metadata = _corrected(masked.power("beta0"), target, looks, ground), ground.corrected(metadata)
    else:
        power = multilooked(masked.power(target), looks, control)
        if incidence and target != image.metadata.quantity:
            metadata = replace(metadata, corrected_with="" if target == "beta0" else GIVEN_INCIDENCE)
    message = tr("Has no sample that is valid and has a usable incidence. Check the mask and the incidence file.")
    if ground:
        message = tr("Has no sample that is valid and lit. Check that the DEM overlaps the swath, and its heights.")
    raster, if_empty = power.mapped(metadata.domain.decode), InputError(image.path, message)
    result = Image(raster, metadata, scene=scene, if_empty=if_empty, linear=power)
    return result.using(image, incidence, ground.surface if ground else None)


def _check_correctable(image: Image) -> None:
    if image.metadata.corrected_with:
        raise already_corrected(image)
    if image.raster.grid.is_map:
        message = tr("Is on the map, but terrain is corrected in slant range. Choose an slc or an amp file.")
        raise InputError(image.path, message)


def _corrected(beta0: Raster, target: str, looks: Looks, ground: Ground) -> Raster:
    control = ground.control
    if target == FLAT:
        return _flattened(beta0, ground.terrain, looks, control)
    incidence = aligned(ground.terrain.slant_incidence, beta0.grid, control)

    def read(window: Window) -> np.ndarray:
        values = beta0.read(window)
        if not np.isnan(values).all():
            values *= factor(incidence.read(window), "beta0", target)
        return values

    return multilooked(replace(beta0, read=read), looks, control)


def _flattened(beta0: Raster, terrain: Terrain, looks: Looks, control: Control) -> Raster:
    """Beta-0 over the lit area, where both are summed over the looks first."""
    if looks != (1, 1):
        return multilooked(with_area(beta0, terrain, control), looks, control).mapped(over_area)
    area, least = aligned(terrain.area, beta0.grid, control), _LEAST_AREA * _level_area(beta0.grid, terrain)

    def read(window: Window) -> np.ndarray:
        power, areas = beta0.read(window), area.read(window)
        np.copyto(areas, np.nan, where=areas < least[window.left : window.right])
        power /= areas
        return power

    return replace(beta0, read=read)


def _level_area(grid: Grid, terrain: Terrain) -> np.ndarray:
    """Of each column."""
    return terrain.level_area(SLANT_PLANE.to_index(*grid.to_world(np.zeros(grid.cols), np.arange(grid.cols)))[1])


def with_area(beta0: Raster, terrain: Terrain, control: Control) -> Raster:
    """The bands of beta-0 and then the lit area, of the same samples. All are over the area of level ground."""
    area, weights = aligned(terrain.area, beta0.grid, control), 1 / _level_area(beta0.grid, terrain)

    def read(window: Window) -> np.ndarray:
        values = np.empty((beta0.count + 1, *window.shape), beta0.dtype)
        np.multiply(beta0.read(window), weights[window.left : window.right], out=values[:-1])
        np.multiply(area.read(window), weights[window.left : window.right], out=values[-1:])
        if (unknown := np.isnan(values[0] + values[-1])).any():
            np.copyto(values, np.nan, where=unknown)
        return values

    return replace(beta0, count=beta0.count + 1, read=read)


def over_area(values: np.ndarray) -> np.ndarray:
    """Flattened gamma-0, from a mean of what `with_area` gives."""
    power, area = values[:-1], values[-1]
    area[area < _LEAST_AREA] = np.nan
    power /= area
    return power
