"""A sample of given heights beside the product's own, from which mistakes and fill values are told."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..base.crs import LONLAT, Transform
from ..mapping.lookup import TRUSTED_METRES, SceneMapping
from ..raster.grid import Grid, Pair
from ..raster.lazy import Raster
from ..raster.probing import probes
from ..raster.reprojection import cell_size, reprojection
from ..resample.sampling import sample
from .heights import Dem
from .reference import EGM96, Reference

_EARTH = (-500.0, 9000.0)  # the heights that there are
_USUAL_MARKERS = (0, -1, -9, -99, -99.9, -99.99, -100, 255, 999, 999.9)
_CROWN = 3.0  # metres: over this distance a canopy bends, and the ground hardly does
_BEND = 1.0  # metres: the second difference over that distance which is still smooth
# The steps in row and column to a cell itself, to four of its neighbours, and to their opposites.
_STAR = np.array([[0, 0, 1, 1, 1, 0, -1, -1, -1], [0, 1, 0, 1, -1, -1, 0, -1, 1]])


@dataclass(frozen=True)
class Comparison:
    """Given heights at some places in the swath. All arrays have one element for each place."""

    reference: Reference
    values: np.ndarray  # as stored, but in metres
    own: np.ndarray  # the product's heights
    differences: np.ndarray  # how far the given heights lie above those, with their offset and geoid
    is_smooth: np.ndarray  # true on open ground, roofs and water, and false in crowns
    is_sound: np.ndarray  # false for what may be a fill value
    undulation: float | None  # of EGM96 at the site, if PROJ has its grid

    @property
    def is_varied(self) -> bool:
        """Whether the given heights have more than one value."""
        return bool((self.values != self.values[:1]).any())


def is_usual_marker(values: np.ndarray, reference: Reference) -> np.ndarray:
    """Tell which stored values commonly mark a void, or are no height on Earth."""
    metres = values * reference.metres_per_unit
    return np.isin(values, np.array(_USUAL_MARKERS, values.dtype)) | (metres < _EARTH[0]) | (metres > _EARTH[1])


def is_suspect(values: np.ndarray, reference: Reference, own_range: tuple[float, float]) -> np.ndarray:
    """Tell which stored values could be fill: those of 0 or less, and those far outside the product's heights.

    Above the ground, 0 is the ground.
    """
    metres = values * reference.metres_per_unit + reference.offset
    if reference.is_ground:
        return (values < 0) | (metres > TRUSTED_METRES / 2)
    return (values <= 0) | (metres < own_range[0] - TRUSTED_METRES / 2) | (metres > own_range[1] + TRUSTED_METRES / 2)


def compare_dem(dem: Dem, cells: Pair, mapping: SceneMapping) -> Comparison:
    """Compare a DEM with the product at these cells of its tables, and in patches all over the swath."""
    own_heights, patches = mapping.own_heights, [cells]
    for window, own in probes(own_heights, spread=6):
        rows, cols = np.nonzero(np.isfinite(own[0, ::4, ::4]))
        if rows.size:
            patches.append((window.top + 4.0 * rows, window.left + 4.0 * cols))
    cells = np.hstack([rows for rows, _ in patches]), np.hstack([cols for _, cols in patches])
    in_dem = np.rint(reprojection(mapping.grid, dem.raster.grid)(*cells))
    in_table = np.stack([reprojection(dem.raster.grid, mapping.grid)(*in_dem), cells], axis=1)
    sides = cell_size(dem.raster.grid, *in_dem[:, 0].tolist())
    ends = np.cumsum([rows.size for rows, _ in patches])[:-1]  # patch by patch, so that nothing between them is read
    values, bends = np.hstack([_values_and_bends(dem.raster, sides, *part) for part in np.split(in_dem, ends, axis=-1)])
    at_centres, at_cells = np.hstack([sample(own_heights, *part)[0] for part in np.split(in_table, ends, axis=-1)])
    own = np.where(np.isnan(at_centres), at_cells, at_centres)  # a coarse cell's centre may lie outside the swath
    is_rough = bends * dem.reference.metres_per_unit > _BEND * max(sides.max() / _CROWN, 1)
    return _compared(dem.reference, values, own, mapping.grid, cells, ~is_rough)


def compare_z(z: np.ndarray, cells: Pair, reference: Reference, mapping: SceneMapping) -> Comparison:
    """Compare the Z values of vertices with the product, at their rows and columns in its tables."""
    own = np.where(np.isnan(mapping.to_slant(*cells)[0]), np.nan, sample(mapping.height_terms, *cells)[0])
    return _compared(reference, z, own, mapping.grid, cells, np.ones(z.shape, bool))


def _values_and_bends(dem: Raster, sides: np.ndarray, rows: np.ndarray, cols: np.ndarray) -> np.ndarray:
    """Return the values of these cells, and their greatest second difference over a crown's radius."""
    steps = np.maximum(np.rint(_CROWN / sides), 1)
    star = sample(dem, rows + steps[0] * _STAR[0, :, None], cols + steps[1] * _STAR[1, :, None], "nearest")[0]
    return np.array([star[0], np.fmax.reduce(np.abs(star[1:5] + star[5:] - 2 * star[0]))])


def _compared(
    reference: Reference, values: np.ndarray, own: np.ndarray, grid: Grid, cells: Pair, is_smooth: np.ndarray
) -> Comparison:
    """Make the comparison of the places where both heights are known."""
    heights = reference.to_ellipsoid(grid)(values.astype(float), *cells)
    valid = np.isfinite(heights + own)
    differences = (heights if reference.is_ground else heights - own)[valid]
    values, own, undulation = values[valid], own[valid], None
    if valid.any() and (geoid := EGM96.undulation()):
        undulation = float(geoid(*Transform(grid.crs, LONLAT)(*grid.to_world(cells[0][valid][0], cells[1][valid][0]))))
    metres = values * reference.metres_per_unit
    return Comparison(
        reference, metres, own, differences, is_smooth[valid], _is_sound(values, own, reference), undulation
    )


def _is_sound(values: np.ndarray, own: np.ndarray, reference: Reference) -> np.ndarray:
    """Rule out the suspect values that are usual markers or make up a tenth of all, unless none would be left."""
    distinct, counts = np.unique(values, return_counts=True)
    is_marker = is_usual_marker(values, reference) | np.isin(values, distinct[10 * counts > max(values.size, 20)])
    is_fill = is_marker & is_suspect(values, reference, (own.min(initial=np.inf), own.max(initial=-np.inf)))
    return is_fill if is_fill.all() else ~is_fill
