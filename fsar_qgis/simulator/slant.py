"""The rasters on the SLC grid."""

from __future__ import annotations

from typing import Callable

import numpy as np

from ..base.crs import LONLAT, Transform
from .geometry import Geometry
from .grids import Grid, is_valid, on_mesh, strips
from .interferometry import write_pair
from .landscape import TREE_HEIGHT
from .layout import Layout
from .rasters import RasterWriter
from .scattering import clutter_of, reflections, speckle
from .speckle import noises

_EXACT_UP_TO = 2_000_000  # samples
_MESH_SPACING = 1.6  # metres, over which the hills bend by less than a millimetre


def write_slant(
    layout: Layout, geometry: Geometry, grid: Grid, rasters: RasterWriter, progress: Callable[[float], object]
) -> None:
    """Write the rasters in slant range, strip by strip."""
    scenario = layout.scenario
    for rows in strips(scenario.rows, scenario.cols, scenario.presumming[1]):
        progress(rows[0] / scenario.rows)
        points, incidence, height, valid = write_viewing_geometry(layout, geometry, grid, rasters, rows)
        tangent = np.maximum(np.tan(incidence.astype(np.float32)), 0)

        noise = noises(scenario, rows)
        expected = clutter_of(geometry, rows)
        clutter = speckle(next(noise), expected, valid)
        echoes = {name: echo * valid for name, echo in reflections(geometry, rows).items()}
        for name in scenario.polarisations:
            rasters.append(layout.file("RGI-SR", "slc", name), clutter[name] + echoes[name])
        for pair in layout.pairs():
            change, kept = speckle(next(noise), expected, valid), expected.coherence
            later = {name: kept * clutter[name] + np.sqrt(1 - kept**2) * change[name] for name in pair.polarisations}
            write_pair(pair, geometry, rasters, points, height, valid, tangent, clutter, later, echoes)


def write_viewing_geometry(
    layout: Layout, geometry: Geometry, grid: Grid, rasters: RasterWriter, rows: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Write one strip of incidence, mask, heights and `geo2sr`. Return its points, incidence, height and validity."""
    scenario = layout.scenario
    fields, solved = _look(geometry, grid, Transform(LONLAT, grid.crs), rows)
    points, (incidence, height, north, east) = fields[:3], fields[3:]
    slantdem = points[2] + geometry.dem_error(points)
    valid = is_valid(scenario, rows[:, None], np.arange(scenario.cols))
    rasters.append(layout.file("RGI-SR", "incidence"), incidence)
    rasters.append(layout.file("RGI-SR", "mask"), valid)
    if scenario.format == "cog":
        rasters.append(layout.file("RGI-SR", "slantdem"), slantdem)
    if not scenario.old_style:
        rasters.append(layout.file("GTC-LUT", "geo2sr_north"), np.where(solved, north, np.nan))
        rasters.append(layout.file("GTC-LUT", "geo2sr_east"), np.where(solved, east, np.nan))
        rasters.append(layout.file("GTC-LUT", "geo2sr_curvature"), points[2] - height)
    if scenario.extras:
        rasters.append(layout.file("RGI-AUX", "offnadir"), geometry.off_nadir(points))
        rasters.append(layout.file("RGI-AUX", "slantdem"), slantdem, format="rat")
        rasters.append(layout.file("RGI-AUX", "slantdem_full"), slantdem, format="rat")
    return points, incidence, height, valid


def _look(geometry: Geometry, grid: Grid, to_map: Transform, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each sample of a strip: the fields of `describe` on the tables' heights, and whether they hold."""
    scenario, landscape = geometry.scenario, geometry.landscape
    exact = landscape.ridge_height or scenario.rows * scenario.cols <= _EXACT_UP_TO
    step = 1 if exact else int(_MESH_SPACING / max(scenario.azimuth_spacing, scenario.range_spacing))

    def describe(points: np.ndarray) -> np.ndarray:
        lon, lat, height = geometry.to_geodetic(points)
        return np.stack(
            [*points, geometry.incidence_at(points, delivered=True), height, *grid.indices(*to_map(lon, lat))]
        )

    def wooded(points: np.ndarray) -> np.ndarray:
        return landscape.wooded(*geometry.place(points)[:2])

    fields = on_mesh(lambda az, rg: describe(geometry.locate(az, rg)), rows, scenario.cols, step)
    if scenario.relief != "forest":
        return fields, np.ones(fields.shape[1:], bool)
    treetops = on_mesh(lambda az, rg: geometry.locate(az, rg, TREE_HEIGHT), rows, scenario.cols, step)
    canopy, hidden = wooded(treetops), wooded(fields[:3])
    fields[:, canopy] = describe(treetops[:, canopy])
    return fields, canopy | ~hidden
