"""Where plots lie on a raster, on the map or in slant range."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from ..base.arrays import Indices
from ..base.control import Control
from ..dem.heights import Dem
from ..illumination.profiles import RowProfiles
from ..mapping.lookup import SceneMapping
from ..mapping.vectors import GeometryTransform, TransformedGeometry, map_to_slant, slant_to_map, transform_features
from ..raster.grid import Grid, Pair
from ..raster.reprojection import Locate, world_to_index
from ..vector import wkb
from ..vector.geometry import densified, map_vertices
from ..vector.table import Features
from ..vector.wkb import Part
from .shapes import Plots

_SEGMENTS = 64  # of an edge as long as its plot, which bends in another coordinate system


def needs_lookup_tables(plots: Plots, grid: Grid) -> bool:
    """Tell whether the way from the plots to a grid leads between map and slant range."""
    if grid.is_map:
        return plots.is_slant
    return not plots.is_slant or plots.has_points  # a circle is drawn on the map


def place_plots(
    plots: Plots, grid: Grid, mapping: SceneMapping | None, dem: Dem | None, control: Control
) -> list[TransformedGeometry]:
    """Return each plot's polygons in the rows and columns of a grid.

    Give `mapping` where `needs_lookup_tables`. Into slant range, plots lie on `dem`, or else the product's heights.
    """
    if mapping and not grid.is_map:
        on_map = _to_map(plots, mapping, control.part(0, 0)) if plots.is_slant else plots
        return to_cells(_to_slant(on_map, mapping, dem, control), grid.to_index)
    if mapping:
        plots = _to_map(plots, mapping, control)
    shapes = [shape._replace(parts=list(map(_with_short_edges, shape.parts))) for shape in plots.shapes]
    return to_cells(shapes, world_to_index(plots.crs, grid))


def onto_profiles(profiles: RowProfiles, source: str, control: Control) -> GeometryTransform:
    """Return the transform from the map to the grid of the profiles, as x = row and y = column. It folds nothing."""
    mapping, geometry = profiles.mapping, profiles.geometry
    heights = profiles.dem.heights_on(mapping.grid, control, per_cell=False)

    def project(rows: Indices, cols: Indices, _z: np.ndarray | None = None) -> Pair:
        az = geometry.azimuth_index(*geometry.frame.to_metres(rows, cols), heights(rows, cols))
        return np.where(np.isnan(mapping.to_slant(rows, cols)[0]), np.nan, az), profiles.locate(rows, cols, az)[1]

    return GeometryTransform(mapping.grid, project, lambda *cells: ~np.isnan(project(*cells)[0]), None, control, source)


def place_on_profiles(plots: Plots, profiles: RowProfiles, control: Control) -> list[TransformedGeometry]:
    """Return the polygons of plots on the map in the rows and columns of the profiles."""
    return _transformed(plots, onto_profiles(profiles, plots.source, control))


def _to_map(plots: Plots, mapping: SceneMapping, control: Control) -> Plots:
    shapes = _transformed(plots, slant_to_map(mapping, plots.source, control))
    return replace(plots, crs=mapping.grid.crs, shapes=shapes).with_circles()


def _to_slant(plots: Plots, mapping: SceneMapping, dem: Dem | None, control: Control) -> list[TransformedGeometry]:
    if not dem:
        return _transformed(plots, map_to_slant(mapping, None, plots.source, control))
    transform = map_to_slant(mapping, dem.at_vertices(mapping.grid, control), plots.source, control)
    # What other heights move beyond the SLC must stay, to count against the coverage.
    shapes = _transformed(plots, replace(transform, bounds=None))
    dem.report()
    return shapes


def _transformed(plots: Plots, transform: GeometryTransform) -> list[TransformedGeometry]:
    features = Features(plots.crs, [wkb.encode(shape.parts) if shape.parts else None for shape in plots.shapes])
    pairs = zip(transform_features(features, transform), plots.shapes)
    return [TransformedGeometry(new.parts, new.area_fraction * old.area_fraction) for new, old in pairs]


def _with_short_edges(part: Part) -> Part:
    size = float(np.ptp(part.paths[0][:, :2], axis=0).max())
    return densified(part, size / _SEGMENTS or 1.0)


def to_cells(shapes: list[TransformedGeometry], locate: Locate) -> list[TransformedGeometry]:
    """Convert coordinates to rows and columns. A plot that the raster's coordinate system cannot hold has no parts."""
    located = iter(map_vertices([part for shape in shapes for part in shape.parts], partial(_located, locate)))
    results = []
    for shape in shapes:
        parts = [next(located) for _ in shape.parts]
        is_finite = all(np.isfinite(part.paths[0][:, :2]).all() for part in parts)
        results.append(shape._replace(parts=parts if is_finite else []))
    return results


def _located(locate: Locate, vertices: np.ndarray) -> np.ndarray:
    rows, cols = locate(vertices[:, 0], vertices[:, 1])
    return np.column_stack([rows, cols, np.full(len(vertices), np.nan)])
