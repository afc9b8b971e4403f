"""The one grid on which several passes are mapped."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import ogr

from ..base.control import Control
from ..base.crs import LONLAT, is_geographic
from ..base.errors import FormatError, InputError, ProductError
from ..base.i18n import tr
from ..mapping.lookup import SceneMapping
from ..product.facts import footprint
from ..product.images import Image
from ..product.scene import Scene
from ..raster.grid import Grid
from ..raster.reprojection import cell_size
from ..vector.geometry import geometry_calls
from .areas import Area, GivenGrid, beside_the_swath
from .looks import parameters_of
from .series import from_sound_passes


def common_grid(
    scenes: Mapping[str, Scene], given: GivenGrid, folder: Path, control: Control
) -> tuple[Grid, list[str]]:
    """Return the grid for scenes, and the ids of those that reach it. By default it covers them, at their coarsest."""
    template = given.template
    if template:
        template.on_map()
    grids = from_sound_passes(scenes, _grid_of_tables, control)
    area = None if given.extent is None else _area_of_extent(given, list(grids.values()))
    if area or template:
        reaching = partial(_grid_if_reaching, area, template)
        grids = from_sound_passes({pass_id: scenes[pass_id] for pass_id in grids}, reaching, control)
    else:
        outlines = {pass_id: _outline(scenes[pass_id], grid, control) for pass_id, grid in grids.items()}
        _refuse_several_sites(outlines, scenes, folder)
    return given._replace(extent=area).resolved(_covering(list(grids.values()), control), template, control), [*grids]


def _grid_of_tables(scene: Scene, control: Control) -> Grid:
    return SceneMapping.open(scene, control).grid


def _area_of_extent(given: GivenGrid, grids: Sequence[Grid]) -> Area:
    """Four bare numbers count in the coordinate system of the first pass that they meet."""
    for grid in grids:
        area = Area.of(given.extent or (), given.crs_or(grid.crs))
        with suppress(InputError):
            area.window_in(grid)
            return area
    raise beside_the_swath()


def _grid_if_reaching(area: Area | None, template: Image | None, scene: Scene, control: Control) -> Grid:
    """Return the grid of a scene's tables, and raise if they have no valid cell in the area or on the template."""
    mapping = SceneMapping.open(scene, control)
    window = area.window_in(mapping.grid) if area else mapping.grid.window
    with suppress(InputError):
        if template:
            shared = template.raster.grid.cropped(Area.covered_by(mapping.grid).window_in(template.raster.grid))
            window = window.overlap(Area.covered_by(shared).window_in(mapping.grid))
        if window.size and any(np.isfinite(mapping.table.read(block)).any() for block in window.blocks()):
            return mapping.grid
    if template:
        message = tr("No cell of this grid has a valid result. Check that it, the input and any DEM overlap the swath.")
        raise InputError(template.path, message)
    raise beside_the_swath()


def _covering(grids: Sequence[Grid], control: Control) -> Grid:
    """Return a grid around all others, in their commonest coordinate system, with the largest of their cells."""
    if len(set(grids)) == 1:
        return grids[0]
    crs = Counter(grid.crs for grid in grids).most_common(1)[0][0]
    west, south, east, north, _ = zip(*(Area.covered_by(grid).seen_in(crs) for grid in grids))
    bounds = min(west), min(south), max(east), max(north)
    coarsest = max(grids, key=lambda grid: float(cell_size(grid, grid.rows / 2, grid.cols / 2).max()))
    is_alike = is_geographic(coarsest.crs) == is_geographic(crs)
    spacing = max(abs(coarsest.affine[1]), abs(coarsest.affine[5])) if is_alike else None
    return GivenGrid(None, crs, spacing, bounds).resolved(coarsest, None, control)


def _outline(scene: Scene, tables: Grid, control: Control) -> Any:
    """Return a scene's footprint in lon/lat, or else the bounds of its tables."""
    with suppress(FormatError, ProductError):  # reported by whoever needs that file
        if polygon := footprint(scene, control):
            return polygon
    west, south, east, north, _ = Area.covered_by(tables).seen_in(LONLAT)
    corners = f"{west} {south}, {west} {north}, {east} {north}, {east} {south}, {west} {south}"
    with geometry_calls(str(scene.product.folder)):
        return ogr.CreateGeometryFromWkt(f"POLYGON (({corners}))")


def _refuse_several_sites(outlines: Mapping[str, Any], scenes: Mapping[str, Scene], folder: Path) -> None:
    """Raise unless overlaps link all passes. The error lists each group of those that they do link."""
    sites: list[list[str]] = []
    with geometry_calls(str(folder)):
        for pass_id, outline in outlines.items():
            met = [site for site in sites if any(outline.Intersects(outlines[other]) for other in site)]
            sites = [*(site for site in sites if site not in met), sorted([pass_id, *chain(*met)])]
        centres = [outlines[site[0]].Centroid().GetPoint_2D() for site in sites]
    if len(sites) > 1:
        listed = (
            f"{parameters_of(scenes[site[0]]).text('site')} ({lat:.3f}°, {lon:.3f}°): {', '.join(site)}".strip()
            for site, (lon, lat) in zip(sites, centres)
        )
        message = tr(
            "Its passes do not all overlap, but lie at {count} sites: {sites}. Set `extent` to your site, or name its "
            "`passes`."
        )
        raise InputError(folder, message.format(count=len(sites), sites="; ".join(sorted(listed))))
