"""Where a raster lies in the slant-range plane of its scene."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

import numpy as np

from ..base.control import Control
from ..base.errors import FormatError, InputError
from ..base.i18n import tr
from ..formats.parameters import read_parameters
from ..raster.files import open_raster
from ..raster.grid import Grid, Looks
from ..raster.lazy import Raster
from .folders import is_among_interferometric_images
from .images import Image
from .pairs import pair_files
from .scene import Scene

Shape = tuple[int, int]

_PRESUMMED = ("coh", "pha", "pha_cal", "pha_uw", "insardem")
_SUBSAMPLED_FREELY = ("slantdem", "amp_full", "pol_full", "pauli_full")  # no parameter tells by how much


def in_slant_range(image: Image, scene: Scene, control: Control) -> Raster:
    """The image's raster, with the geotransform that lays it over the SLC."""
    image.refuse_map()
    raster, slc = image.raster, scene.grid
    shape = raster.grid.shape
    if (
        slc
        and raster.grid.transform == slc.transform
        and shape != slc.shape
        and not (image.is_result or image.is_placed)
    ):
        return replace(raster, grid=Grid.slant(shape, _exported_looks(image, scene, slc.shape, control)))
    if raster.grid.transform is not None:
        if slc:
            _check_overlap(raster, slc)
        return replace(raster, grid=replace(raster.grid, crs=""))
    if slc is None and image.name and image.name.prefix == "amp":
        message = tr("{path}: No other file tells the SLC's size, so this one is taken as not sub-sampled.")
        control.warning(message.format(path=image.path))
    looks = (1, 1) if slc is None or shape == slc.shape else _looks(image, scene, slc.shape, control)
    return replace(raster, grid=Grid.slant(shape, looks))


def _exported_looks(image: Image, scene: Scene, slc: Shape, control: Control) -> Looks:
    """QGIS gives the geotransform of the SLC to whatever it exports without one, however that is sampled."""
    if image.name and image.name.master and (looks := _paired_looks(image, scene, slc, control)):
        return looks
    if looks := _amplitude_looks(image.raster.grid.shape, scene, slc):
        return looks
    message = tr("{path}: Has not the SLC's shape, and its geotransform says that it is cropped, not multilooked.")
    control.warning(message.format(path=image.path))
    return 1, 1


def _check_overlap(raster: Raster, slc: Grid) -> None:
    rows, cols = raster.grid.shape
    az, rg = slc.to_index(*raster.grid.to_world([0, 0, rows - 1, rows - 1], [0, cols - 1, 0, cols - 1]))
    if az.max() < -0.5 or rg.max() < -0.5 or az.min() > slc.rows - 0.5 or rg.min() > slc.cols - 0.5:
        message = tr(
            "Its geotransform puts it outside the SLC, so it is not in this product's slant range. "
            "If it is a map, assign its coordinate system."
        )
        raise InputError(raster.path, message)


def _explains(looks: int, full: int, size: int) -> bool:
    return looks >= 1 and size in (full // looks, -(-full // looks))


def whole_looks(shape: Shape, full: Shape) -> Looks | None:
    """The whole numbers of looks that make `shape` out of `full`, if there are any."""
    down, across = (round(whole / size) for whole, size in zip(full, shape))
    return (down, across) if _explains(down, full[0], shape[0]) and _explains(across, full[1], shape[1]) else None


def _looks(image: Image, scene: Scene, slc: Shape, control: Control) -> Looks:
    shape = image.raster.grid.shape
    is_paired = image.name is not None and bool(image.name.master)
    if image.name and image.name.prefix in _SUBSAMPLED_FREELY:
        looks = whole_looks(shape, slc)
    else:
        looks = _paired_looks(image, scene, slc, control) if is_paired else _amplitude_looks(shape, scene, slc)
    if looks is None:
        message = tr(
            "Has {rows} × {cols} samples and no geotransform, but the SLC has {slc_rows} × {slc_cols}. "
            "Choose the product that it belongs to, or give it a slant-range geotransform. "
            "To geocode it, `input_looks_az` and `input_looks_rg` will do."
        )
        raise InputError(image.path, message.format(rows=shape[0], cols=shape[1], slc_rows=slc[0], slc_cols=slc[1]))
    return looks


def _amplitude_looks(shape: Shape, scene: Scene, slc: Shape) -> Looks | None:
    """The sub-sampling of `amp`, if that has this shape."""
    if not any(_shape_of(file.path) == shape for file in scene.files("amp")):
        return None
    looks = []
    for name, full, size in zip(("sub_az_ml", "sub_rg_ml"), slc, shape):
        candidates = int(scene.parameters.number(name) or 1), round(full / size)
        looks.append(next((count for count in candidates if _explains(count, full, size)), 0))
    return (looks[0], looks[1]) if all(looks) else None


def _shape_of(path: Path) -> Shape | None:
    try:
        return open_raster(path).grid.shape
    except FormatError:  # a damaged channel says nothing about the others
        return None


def _presumming(image: Image, scene: Scene, control: Control) -> Looks:
    files = pair_files(image, "ppinsar", control)[:1]
    scene.used_files.update(file.path for file in files)
    factors = read_parameters(files[0].path).numbers("presumming") if files else np.empty(0)
    return (int(factors[1]), int(factors[0])) if factors.size == 2 and factors.min() >= 1 else (1, 1)


def _paired_looks(image: Image, scene: Scene, slc: Shape, control: Control) -> Looks | None:
    """A smaller INF file is sub-sampled if `presumming` explains its shape, and cut short if only rows are missing."""
    rows, cols = image.raster.grid.shape
    down, across = _presumming(image, scene, control)
    if _explains(across, slc[1], cols):
        if _explains(down, slc[0], rows):
            return down, across
        if rows * down < slc[0] and (across > 1 or (image.name and image.name.prefix in _PRESUMMED)):
            return _cut_short(image, (down, across), slc, control)
    return _cut_short(image, (1, 1), slc, control) if cols == slc[1] and rows < slc[0] else None


def _cut_short(image: Image, looks: Looks, slc: Shape, control: Control) -> Looks:
    covered = image.raster.grid.rows * looks[0]
    if covered < 0.75 * slc[0] or not is_among_interferometric_images(image.path):
        message = tr(
            "{path}: Covers only {rows} of the master's {slc_rows} rows, and is taken as cut short at the end. "
            "If it is sub-sampled, restore its ppinsar file; if it is cropped, give it a geotransform."
        )
        control.warning(message.format(path=image.path, rows=covered, slc_rows=slc[0]))
    return looks
