"""Where the power by height comes from: a stack's SLCs, or a cube that `tomogram` has made of them."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..base.control import Control
from ..base.errors import FormatError, InputError, ProductError
from ..base.i18n import tr
from ..mapping.lookup import SceneMapping
from ..product.cubes import CUBES, heights_of, is_cube
from ..product.images import Image, RasterLike, open_image
from ..product.matching import ProductLike, scene_of
from ..product.scene import Scene
from ..raster.grid import SLANT_PLANE
from ..raster.lazy import Raster, as_float
from ..raster.reprojection import reprojection, world_to_index
from ..resample.sampling import sample
from ..steps.looks import stack_looks
from ..steps.stack import open_stack
from ..steps.tomography import VerticalProfiles
from .section import Line, Section

_MOST_VALUES = 1 << 21  # of a cube in slant range that are interpolated at once


class _Relay:
    """Gives what outlives one call a `control` that is cancelled whenever the `current` call's is."""

    def __init__(self, current: Control) -> None:
        self.current = current
        self.warnings: list[str] = []

    @property
    def control(self) -> Control:
        return replace(self.current, info=str, warning=self.warnings.append, cancelled=self._is_cancelled)

    def _is_cancelled(self) -> bool:
        return self.current.cancelled()


class StackVolume:
    """A stack that stays open, and is focused by Fourier's method with the default looks."""

    def __init__(self, scene: Scene, polarisation: str, control: Control) -> None:
        self._relay = _Relay(control)
        control = self._relay.control
        self._stack = stack = open_stack(scene, control, polarisation)
        self.mapping: SceneMapping | None = SceneMapping.open(scene, control)
        looks = stack_looks(scene, stack.count, None, None, control)
        self._profiles = VerticalProfiles(stack, self.mapping, looks, control)
        self.title = tr("{count} passes of {master} (Fourier, {az} × {rg} looks, resolution {metres:.0f} m)").format(
            count=stack.count, master=scene.product.id, az=looks[0], rg=looks[1], metres=stack.resolution[1]
        )
        self.channel = stack.master.metadata.channel

    def section(self, line: Line, heights: np.ndarray, control: Control) -> Section:
        """Compute the power at these heights, from the samples that show the line."""
        self._relay.current, too_high = control, list[str]()
        self._stack.warn_of_ambiguity(heights, replace(control, warning=too_high.append))
        power = self._profiles.at(line.x, line.y, line.crs, heights)
        return Section.of(line, heights, power, self.mapping, [*self._relay.warnings, *too_high])


class CubeVolume:
    """A cube with what its product tells of it. Its own file is open only while it is read, so a job can replace it."""

    def __init__(self, location: RasterLike, product: ProductLike | None, control: Control) -> None:
        self._location, self._relay = location, _Relay(control)
        cube, control = _open_cube(location), self._relay.control
        self._described = _description(cube)
        self.title, self.channel, self._grid = cube.path.name, cube.metadata.channel, cube.raster.grid
        self.mapping: SceneMapping | None = None
        self._surface: Raster | None = None  # which takes a reading of all the lookup tables
        try:
            scene = scene_of(cube, product, None, control)
            self.mapping = SceneMapping.open(scene, control)
        except (FormatError, ProductError) as error:
            if not self._grid.is_map:
                raise
            control.warning(str(error))
        else:
            with suppress(FormatError, InputError, ProductError):  # a cube does without its secondaries
                passes = cube.metadata.passes.split(",")[1:]
                open_stack(scene, control, self.channel[-2:], passes).warn_of_ambiguity(heights_of(cube), control)
        if cube.metadata.quantity == CUBES["capon"]:
            control.warning(tr("Capon's power depends on the looks and on phase errors. Measure power with Fourier."))

    def is_outdated(self) -> bool:
        """Tell whether the file has become another cube since."""
        return _description(_open_cube(self._location)) != self._described

    def section(self, line: Line, _heights: np.ndarray, control: Control) -> Section:
        """Interpolate the cube's power along a line. It has its own heights."""
        self._relay.current, cube = control, _open_cube(self._location)
        order = np.argsort(heights_of(cube))
        heights = heights_of(cube)[order]
        raster = as_float(cube.raster).mapped(cube.metadata.domain.encode).mapped(lambda values: values[order])
        if self.mapping and not self._grid.is_map:
            power = self._from_slant_range(raster, heights, self.mapping, line, control)
        else:
            power = sample(raster, *world_to_index(line.crs, self._grid)(line.x, line.y))
        section = Section.of(line, heights, power, self.mapping, self._relay.warnings)
        return replace(section, is_capon=cube.metadata.quantity == CUBES["capon"])

    def _from_slant_range(
        self, cube: Raster, heights: np.ndarray, mapping: SceneMapping, line: Line, control: Control
    ) -> np.ndarray:
        """Look up each height where the radar shows it. The cube counts from the product's height in that cell."""
        az, rg, zero = mapping.above_own_heights(*line.cells_in(mapping), heights)
        if self._surface is None:
            _, across, _, _, _, down = np.abs(self._grid.affine)
            self._surface = mapping.own_heights_in_blocks((max(round(down), 1), max(round(across), 1)))
        surface = sample(self._surface, *reprojection(SLANT_PLANE, self._surface.grid)(az, rg))[0]
        levels = np.interp(zero + heights[:, None] - surface, heights, np.arange(len(heights)), np.nan, np.nan)
        rows, cols = reprojection(SLANT_PLANE, self._grid)(az, rg)
        power, step = np.empty(levels.shape), max(_MOST_VALUES // len(heights) ** 2, 1)
        for start in range(0, len(line.x), step):
            control.check()
            part = np.s_[:, start : start + step]
            power[part] = _between_bands(sample(cube, rows[part], cols[part]), levels[part])
        return power


def _open_cube(location: RasterLike) -> Image:
    cube = open_image(location)
    if not is_cube(cube.metadata) or len(heights_of(cube)) < 2:
        raise InputError(cube.path, cube.doubt or tr("Is no tomogram with several heights. Make it again."))
    if cube.metadata.height_zero == "flat_earth":
        raise InputError(cube.path, tr("Was made without pha_dem, so its heights have no place on the map."))
    return cube


def _description(cube: Image) -> tuple[object, ...]:
    return cube.metadata, cube.raster.grid, tuple(cube.raster.band_names)


def _between_bands(values: np.ndarray, levels: np.ndarray) -> np.ndarray:
    """Interpolate (bands, *shape) linearly at fractional bands of that shape, which may be NaN."""
    below = np.minimum(np.nan_to_num(levels).astype(int), len(values) - 2)
    lower, upper = (np.take_along_axis(values, index[None], 0)[0] for index in (below, below + 1))
    return np.asarray(lower + (levels - below) * (upper - lower))
