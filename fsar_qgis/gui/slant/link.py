"""What the slant-range view asks of a product. It needs no Qt, and runs in the background."""

from __future__ import annotations

import math
import threading
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...base.control import Control
from ...base.crs import SLANT_RANGE
from ...base.errors import FormatError, InputError, ProductError
from ...base.i18n import tr
from ...layers.presentation import SYMBOLS, channel_title
from ...mapping.lookup import SceneMapping
from ...mapping.vectors import map_to_slant, slant_to_map, transform_geometries
from ...product.images import Image, open_image
from ...product.masked_image import MaskedImage
from ...product.matching import open_in_scene
from ...product.scene import Scene
from ...raster.grid import SLANT_PLANE, Pair
from ...raster.lazy import Raster, as_float
from ...raster.reprojection import Locate, metres_per_cell, world_to_index
from ...resample.sampling import sample
from ...vector.geometry import Box
from ...vector.table import Features

Point = tuple[float, float]

_MESH = 21


class MapLink:
    """Converts between a scene's slant-range plane and the coordinates of its lookup tables, which are in `crs`."""

    def __init__(self, scene: Scene, control: Control) -> None:
        self._closed = threading.Event()
        self._mapping = SceneMapping.open(scene, replace(control, cancelled=self._closed.is_set))
        self._grid, self.crs = self._mapping.grid, self._mapping.grid.crs
        self._to_index = world_to_index(self.crs, self._grid)
        self._inverse: Locate | None = None
        self._determinant, self.pass_id = self._mapping.gradients.determinant, scene.product.id
        self.sample_aspect = _sample_aspect(self._mapping)

    def prepare_inverse(self) -> None:
        """Prepare the way from slant range to the map, which may take seconds. Until then `to_map` gives None."""
        self._inverse = self._mapping.to_map

    def close(self) -> None:
        """Cancel whatever is being computed for this link."""
        self._closed.set()

    def to_slant(self, point: Point) -> Point | None:
        """Convert a point on the map to the slant-range plane. None where the tables have no value."""
        az, rg = self._mapping.to_slant(*self._to_index(*_as_arrays(point)))
        x, y = SLANT_PLANE.to_world(az, rg)
        return _known(float(x[0]), float(y[0]))

    def to_map(self, point: Point) -> Point | None:
        """Convert a point of the slant-range plane to the map. None where it has no place there."""
        if self._inverse is None:
            return None
        x, y = self._grid.to_world(*self._inverse(*SLANT_PLANE.to_index(*_as_arrays(point))))
        return _known(float(x[0]), float(y[0]))

    @property
    def is_mirrored(self) -> bool:
        """Whether no turn would make the image look like the map, as is so where the radar looks right."""
        return bool(self._determinant * self._grid.affine[1] * self._grid.affine[5] > 0)

    def drawn_on_map(self, geometry: bytes, control: Control) -> bytes | None:
        """Carry WKB from slant range to the tables' CRS. None if it has no place there."""
        return transform_geometries(Features(SLANT_RANGE, [geometry]), slant_to_map(self._mapping, "", control))[0]

    def drawn_in_slant(self, features: Features, control: Control) -> list[bytes | None]:
        """Convert features on the map to WKB in slant range. None for each that has no place there."""
        return transform_geometries(features, map_to_slant(self._mapping, None, features.source, control))

    def box_in_slant(self, box: Box) -> Box | None:
        """The bounding box in slant range of the imaged part of a box on the map. None if no part is imaged."""
        rows, cols = self._to_index(np.array(box[::2]), np.array(box[1::2]))
        rows, cols = np.clip(rows, 0, self._grid.rows - 1), np.clip(cols, 0, self._grid.cols - 1)
        rows, cols = np.linspace(rows[0], rows[1], _MESH), np.linspace(cols[0], cols[1], _MESH)
        az, rg = self._mapping.to_slant(*(indices.ravel() for indices in np.meshgrid(rows, cols)))
        valid = np.isfinite(az) & np.isfinite(rg)
        if rows[0] == rows[-1] or cols[0] == cols[-1] or not valid.any():
            return None
        x, y = SLANT_PLANE.to_world(az[valid], rg[valid])
        return float(x.min()), float(y.min()), float(x.max()), float(y.max())


def _sample_aspect(mapping: SceneMapping) -> float:
    """How many times longer a sample is on the ground in range than in azimuth, over the whole image."""
    grid, (rows, cols) = mapping.grid, mapping.sample_valid_cells(_MESH**2)
    az, rg = mapping.to_slant(rows, cols)
    known = np.isfinite(az + rg)
    metres = metres_per_cell(grid, grid.rows / 2, grid.cols / 2) @ np.array([rows, cols])
    per_sample = np.linalg.lstsq(np.column_stack([az, rg, np.ones_like(az)])[known], metres.T[known], rcond=None)[0]
    along, across = np.hypot(*per_sample[:2].T)
    return float(across / along) if along and across else 1.0


def _as_arrays(point: Point) -> Pair:
    return np.array(point[:1]), np.array(point[1:])


def _known(x: float, y: float) -> Point | None:
    return (x, y) if math.isfinite(x + y) else None


class Reading(NamedTuple):
    """The values at one point, with NaN where there is none."""

    incidence: float  # degrees
    decibels: dict[str, float]  # by convention
    value: float  # of an image that is no backscatter


class ValueReader:
    """Reads the values at points of the slant-range plane. Backscatter is the image's own, or else the scene's."""

    def __init__(self, source: str, product: str, control: Control) -> None:
        image, self.scene = open_in_scene(source, product or None, None, control)
        self.problems: list[str] = []
        control = replace(control, cancelled=lambda: False, warning=self.problems.append)
        self._value = self._incidence = None
        self._powers: dict[str, Raster] = {}
        self.value_title, self.value_unit, self.channel = "", image.metadata.unit, ""

        is_backscatter = image.metadata.quantity in SYMBOLS
        is_plain = image.raster.count == 1 and not image.raster.is_complex and image.metadata.quantity != "angle"
        if is_plain and not is_backscatter:
            self._value = as_float(MaskedImage(image, self.scene, control).valid)
            self.value_title = tr(image.metadata.described.title)
        with suppress(FormatError, InputError, ProductError):  # what the product lacks stays blank
            measured = image if is_backscatter else self._first_backscatter()
            self.channel = channel_title(measured.metadata.channel) if measured else ""
            masked = MaskedImage(measured or image, self.scene, control)
            if measured:
                self._powers[measured.metadata.quantity] = masked.power(measured.metadata.quantity)
            self._incidence = masked.incidence
            if measured:
                self._powers = {target: masked.power(target) for target in SYMBOLS}

    def _first_backscatter(self) -> Image | None:
        path = self.scene.find("slc") or self.scene.find("amp")
        return open_image(path) if path else None

    def read(self, point: Point) -> Reading:
        """Read the incidence, the backscatter and the image's value at the sample nearest to a point."""
        powers = {target: _at(raster, point) for target, raster in self._powers.items()}
        decibels = {target: 10 * math.log10(power) for target, power in powers.items() if power > 0}
        return Reading(math.degrees(_at(self._incidence, point)), decibels, _at(self._value, point))


def _at(raster: Raster | None, point: Point) -> float:
    if raster is None:
        return math.nan
    return float(sample(raster, *raster.grid.to_index(*_as_arrays(point)), "nearest")[0, 0])
