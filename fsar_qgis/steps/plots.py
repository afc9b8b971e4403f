"""Field plots as polygons, and where they lie on a raster."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..base.control import Control
from ..base.crs import LONLAT, Transform, is_on_earth
from ..base.errors import InputError
from ..base.i18n import tr
from ..dem.heights import Dem
from ..formats import wkb
from ..formats.features import Features
from ..formats.wkb import LINE, POINT, POLYGON, Part
from ..mapping.circles import circles
from ..mapping.lookup import SceneMapping
from ..mapping.shapes import geometry_calls, linear_parts, repaired
from ..mapping.vectors import (
    GeometryTransform,
    TransformedGeometry,
    map_to_slant,
    moved,
    require_crs,
    slant_to_map,
    transform_features,
)
from ..raster.grid import Grid
from ..raster.reprojection import Locate, world_to_index
from ..sar.frames import geodetic_to_centred
from ..sar.polygons import densified

_LARGEST_RADIUS = 5000  # metres
_PIECES = 64  # of an edge as long as its plot, which bends in another coordinate system


def is_slant_crs(crs: str) -> bool:
    """A shapefile changes the name's punctuation."""
    return not is_on_earth(crs) and "slantrange" in "".join(filter(str.isalpha, crs.lower()))


@dataclass(frozen=True)
class Plots:
    """Plots on the map or in slant range. Each `on_…` gives their polygons in a raster's rows and columns."""

    crs: str
    shapes: list[TransformedGeometry]
    radii: list[float]  # NaN for a plot without points
    source: str

    @classmethod
    def of(cls, features: Features, radius: float | None, radius_field: str | None, control: Control) -> Plots:
        if not is_slant_crs(features.crs):
            require_crs(features)
        shapes = []
        with geometry_calls(features.source):
            for geometry in features.geometries:
                control.check()
                shapes.append(TransformedGeometry(linear_parts(geometry) if geometry else [], 1.0))
        kinds = [{part.kind for part in shape.parts} for shape in shapes]
        if any(LINE in own for own in kinds):
            raise InputError(
                features.source, tr("Holds lines, but plots must be polygons or points. Buffer them first.")
            )
        radii = _radii(features, [POINT in own for own in kinds], radius, radius_field, control)
        plots = cls(features.crs, shapes, radii, features.source)
        return plots if plots.is_slant else plots._with_circles()

    @property
    def is_slant(self) -> bool:
        return not is_on_earth(self.crs)

    def _points(self) -> list[tuple[np.ndarray, float]]:
        pairs = zip(self.shapes, self.radii)
        return [(part.paths[0][0, :2], radius) for shape, radius in pairs for part in shape.parts if part.kind == POINT]

    def _with_circles(self) -> Plots:
        if not (points := self._points()):
            return self
        rings = iter(circles(self.crs, *map(np.array, zip(*points))))

        def widened(parts: list[Part]) -> list[Part]:
            return repaired([Part(POLYGON, [next(rings)]) if part.kind == POINT else part for part in parts])

        with geometry_calls(self.source):
            return replace(self, shapes=[shape._replace(parts=widened(shape.parts)) for shape in self.shapes])

    def _carried(self, transform: GeometryTransform) -> list[TransformedGeometry]:
        features = Features(self.crs, [wkb.encode(shape.parts) if shape.parts else None for shape in self.shapes])
        carried = transform_features(features, transform)
        return [new._replace(share=new.share * old.share) for new, old in zip(carried, self.shapes)]

    def on_the_map(self, mapping: SceneMapping, control: Control) -> Plots:
        """Carry plots from slant range to the product's own heights."""
        shapes = self._carried(slant_to_map(mapping, self.source, control))
        return replace(self, crs=mapping.grid.crs, shapes=shapes)._with_circles()

    @property
    def needs_tables(self) -> bool:
        """Whether the way to a raster in slant range leads over the map."""
        return not self.is_slant or bool(self._points())

    def on_same_side(self, grid: Grid) -> list[TransformedGeometry]:
        """For polygons and a raster that are both on the map, or both in slant range."""

        def dense(part: Part) -> Part:
            spacing = float(np.ptp(part.paths[0][:, :2], axis=0).max()) / _PIECES or 1.0
            return Part(part.kind, [densified(path, spacing) for path in part.paths])

        shapes = [shape._replace(parts=list(map(dense, shape.parts))) for shape in self.shapes]
        return _indexed(shapes, world_to_index(self.crs, grid))

    def on_slant_grid(
        self, grid: Grid, mapping: SceneMapping, surface: Dem | None, control: Control
    ) -> list[TransformedGeometry]:
        """Through the lookup tables, at the heights of `surface` or else the product's."""
        plots = self.on_the_map(mapping, control.part(0, 0)) if self.is_slant else self
        heights = surface.at_vertices(mapping.grid, control) if surface else None
        transform = map_to_slant(mapping, heights, self.source, control)
        # What other heights carry beyond the SLC must stay, to count against the coverage.
        shapes = plots._carried(replace(transform, bounds=None) if surface else transform)
        if surface:
            surface.report()
        return _indexed(shapes, grid.to_index)

    @cached_property
    def _spheres(self) -> tuple[np.ndarray, np.ndarray]:
        outlines = [part.paths[0][:, :2] for shape in self.shapes for part in shape.parts]
        bounds = np.array([(outline.min(axis=0), outline.max(axis=0)) for outline in outlines]).reshape(-1, 2, 2)
        return _spheres(*Transform(self.crs, LONLAT)(bounds[:, [0, 0, 1, 1], 0], bounds[:, [0, 1, 0, 1], 1]))

    def are_beyond(self, lon: np.ndarray, lat: np.ndarray, margin: float) -> bool:
        """Whether all surely lie further than `margin` metres from the polygon with these corners."""
        (centres, radii), (centre, radius) = self._spheres, _spheres(lon[None], lat[None])
        return bool((np.linalg.norm(centres - centre, axis=0) > radii + radius + margin).all())


def _spheres(lon: np.ndarray, lat: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The centre and the radius of one around each row of points."""
    points = geodetic_to_centred(lon, lat, 0.0)
    centres = points.mean(axis=2)
    return centres, np.linalg.norm(points - centres[..., None], axis=0).max(axis=1)


def _indexed(shapes: list[TransformedGeometry], locate: Locate) -> list[TransformedGeometry]:
    """A plot that the raster's coordinate system cannot hold lies outside."""

    def located(vertices: np.ndarray) -> np.ndarray:
        return np.column_stack([*locate(vertices[:, 0], vertices[:, 1]), np.full(len(vertices), np.nan)])

    parts = iter(moved([part for shape in shapes for part in shape.parts], located))
    shapes = [shape._replace(parts=[next(parts) for _ in shape.parts]) for shape in shapes]
    return [
        shape if all(np.isfinite(part.paths[0][:, :2]).all() for part in shape.parts) else shape._replace(parts=[])
        for shape in shapes
    ]


def _metres(value: object) -> float:
    """NaN for what cannot be a radius."""
    try:
        metres = float(str(value))
    except ValueError:
        return math.nan
    return metres if 0 < metres <= _LARGEST_RADIUS else math.nan


def _radii(
    features: Features, has_points: list[bool], radius: float | None, field: str | None, control: Control
) -> list[float]:
    """Each plot's own from `field`, and where that is empty, `radius`."""
    if radius is not None and math.isnan(_metres(radius)):
        message = tr("Must be a number of metres above 0, and at most {limit}.")
        raise InputError("`radius`", message.format(limit=_LARGEST_RADIUS))
    names = [name for name in features.attributes if field and name.lower() == field.lower()]
    if field and not names:
        message = tr("Has no column {name}. Set `radius_field` to one of {columns}.")
        raise InputError(features.source, message.format(name=field, columns=", ".join(features.attributes) or "–"))
    if (radius is not None or field) and not any(has_points):
        message = tr("{path}: Holds no points, so the radius is not used. Polygons are taken as they are.")
        control.warning(message.format(path=features.source or "`input`"))
    given = features.attributes[field if field in names else names[0]] if field else [None] * len(features)
    radii = []
    for number, (value, is_needed) in enumerate(zip(given, has_points), 1):
        value = radius if value is None or value != value or value == "" else value
        radii.append(_metres(value) if is_needed else math.nan)
        if is_needed and value is None:
            message = tr("Plot {number} is a point without a radius. Set `radius`, or give it one in `radius_field`.")
            raise InputError(features.source, message.format(number=number))
        if is_needed and math.isnan(radii[-1]):
            message = tr(
                "Plot {number} has the radius {value}. Give metres above 0 and at most {limit}, with a point before "
                "any decimals."
            )
            raise InputError(features.source, message.format(number=number, value=value, limit=_LARGEST_RADIUS))
    return radii
