"""The rasters on the SLC grid."""

from __future__ import annotations

from typing import Callable

import numpy as np

from ..base.crs import LONLAT, Transform
from .geometry import Geometry
from .grids import Grid, is_valid, on_mesh, strips
from .interferometry import write_pair
from .landscape import FOREST, SHADOW, TREE_HEIGHT
from .layout import Layout
from .rasters import RasterWriter
from .scattering import reflections, speckle

_EXACT_UP_TO = 2_000_000  # samples
_MESH_SPACING = 1.6  # metres, over which the hills bend by less than a millimetre
_LAYOVER_GAIN = 1.8


def write_slant(
    layout: Layout, geometry: Geometry, grid: Grid, rasters: RasterWriter, progress: Callable[[float], object]
) -> None:
    scenario = layout.scenario
    to_map = Transform(LONLAT, grid.crs)
    for rows in strips(scenario.rows, scenario.cols, scenario.presumming[1]):
        progress(rows[0] / scenario.rows)
        fields, solved, cover, gain = _look(geometry, grid, to_map, rows)
        points, (incidence, height, north, east) = fields[:3], fields[3:]
        valid = is_valid(scenario, rows[:, None], np.arange(scenario.cols))
        tangent = np.maximum(np.tan(incidence.astype(np.float32)), 0)
        # Beta-0 has no bound on a slope that faces the radar squarely.
        gain = valid * gain / np.maximum(tangent, 0.05)

        random = np.random.default_rng([scenario.seed, rows[0]])
        clutter = speckle(random, cover, gain)
        echoes = {name: echo * valid for name, echo in reflections(geometry, rows).items()}
        for name in scenario.polarisations:
            slc = clutter[name] + echoes[name]
            rasters.append(layout.file("RGI-SR", "slc", name), slc)
            rasters.append(layout.file("RGI-SR", "amp", name), np.abs(slc) * np.sqrt(tangent))
        rasters.append(layout.file("RGI-SR", "incidence"), incidence)
        rasters.append(layout.file("RGI-SR", "mask"), valid)
        if scenario.format == "cog":
            rasters.append(layout.file("RGI-SR", "slantdem"), points[2])
        if not scenario.old_style:
            rasters.append(layout.file("GTC-LUT", "geo2sr_north"), np.where(solved, north, np.nan))
            rasters.append(layout.file("GTC-LUT", "geo2sr_east"), np.where(solved, east, np.nan))
            rasters.append(layout.file("GTC-LUT", "geo2sr_curvature"), points[2] - height)
        if scenario.extras:
            rasters.append(layout.file("RGI-AUX", "offnadir"), off_nadir(geometry, points))
            rasters.append(layout.file("RGI-AUX", "slantdem"), points[2], format="rat")
            rasters.append(layout.file("RGI-AUX", "slantdem_full"), points[2], format="rat")
        for pair in layout.pairs():
            change = speckle(random, cover, gain)
            write_pair(pair, geometry, rasters, points, height, valid, tangent, clutter, change, echoes)


def off_nadir(geometry: Geometry, points: np.ndarray) -> np.ndarray:
    return np.arctan2(np.abs(points[1]), geometry.altitude - points[2])


def _look(geometry: Geometry, grid: Grid, to_map: Transform, rows: np.ndarray) -> tuple[np.ndarray, ...]:
    """For each sample of a strip: the fields of `describe`, whether they hold, its cover, and a factor on that."""
    scenario, landscape = geometry.scenario, geometry.landscape
    exact = scenario.relief == "steep" or scenario.rows * scenario.cols <= _EXACT_UP_TO
    step = 1 if exact else int(_MESH_SPACING / max(scenario.azimuth_spacing, scenario.range_spacing))

    def describe(points: np.ndarray) -> np.ndarray:
        lon, lat, height = geometry.to_geodetic(points)
        return np.stack([*points, geometry.incidence_at(points), height, *grid.indices(*to_map(lon, lat))])

    def place(points: np.ndarray) -> list[np.ndarray]:
        return [values.astype(np.float32) for values in geometry.place(points)[:2]]

    fields = on_mesh(lambda az, rg: describe(geometry.locate(az, rg)), rows, scenario.cols, step)
    along, across = place(fields[:3])
    cover, gain = landscape.ground_cover(along, across)
    solved = np.ones(cover.shape, bool)
    if np.abs(along - landscape.forest_centre[0]).min() > 1.2 * landscape.forest_radii[0]:
        return fields, solved, cover, gain

    treetops = on_mesh(lambda az, rg: geometry.locate(az, rg, TREE_HEIGHT), rows, scenario.cols, step)
    top_along, top_across = place(treetops)
    canopy, hidden = landscape.wooded(top_along, top_across), landscape.wooded(along, across)
    cover[hidden], gain[hidden] = SHADOW, 1
    cover[canopy] = FOREST
    gain[canopy] = landscape.crowns(top_along[canopy], top_across[canopy]) * np.where(hidden[canopy], 1, _LAYOVER_GAIN)
    if scenario.relief == "forest":
        fields[:, canopy] = describe(treetops[:, canopy])
        solved = canopy | ~hidden
    return fields, solved, cover, gain
