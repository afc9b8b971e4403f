"""What is known about the scene: corner reflectors and field plots."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from .covers import FOREST, MEADOW, WATER, covers
from .geometry import Geometry
from .grids import is_valid
from .landscape import TREE_HEIGHT, Landscape
from .scenario import Scenario

_Patch = tuple[np.ndarray, np.ndarray]  # along and across, of points that cover a rectangle

_MOST_FIELD_PLOTS = 20
_SMALLEST_VILLAGE = 60.0  # metres of radius, for a plot with houses enough
# Shares of the scene's length and width, the kind, and metres above the terrain.
_REFLECTORS = (
    (-0.37, 0.0, "trihedral", 0.0),
    (-0.31, 0.16, "dihedral", 0.0),
    (-0.25, 0.02, "trihedral", 0.0),
    (-0.19, 0.19, "trihedral", 25.0),
)


@dataclass(frozen=True)
class Reflector:
    """A corner reflector, at its ellipsoidal `height`."""

    lon: float
    lat: float
    height: float
    kind: str
    above_terrain: float


@dataclass(frozen=True)
class Plot:
    """A closed ring of (lon, lat), with what to expect in it on the scenario's date. Only the village mixes covers.

    All powers are gamma-0: `gamma0` by polarisation, `hhvv` the mean of HH × conj(VV), and `powers` the parts
    `surface`, `double` and `volume`.
    """

    name: str
    cover: str
    ring: tuple[tuple[float, float], ...]
    gamma0: dict[str, float]
    coherence: float
    hhvv: float
    powers: dict[str, float]


def reflectors(scenario: Scenario) -> list[Reflector]:
    """Return the reflectors that stand in a scenario's landscape."""
    geometry = Geometry(scenario)
    found = []
    for along, across, kind, above in _REFLECTORS:
        lon, lat = geometry.position(along * geometry.landscape.length, across * geometry.landscape.width)
        found.append(Reflector(float(lon), float(lat), float(geometry.terrain(lon, lat)) + above, kind, above))
    return found


def plots(scenario: Scenario) -> list[Plot]:
    """Plots in some of the fields, and one each in the forest, on the river and in the village where there is room."""
    geometry = Geometry(scenario.site or scenario)
    landscape = geometry.landscape
    patches = _first_uniform(geometry, _field_patches(landscape))
    patches = patches[:: max(1, -(-len(patches) // _MOST_FIELD_PLOTS))]
    patches += _first_uniform(geometry, [_river_patches(landscape)])
    found = [(patch, "", *landscape.ground_cover(*patch)) for patch in patches]
    if min(landscape.forest_radii) > 1.4 * TREE_HEIGHT:
        found.append((_forest_patch(landscape), "", np.array([FOREST]), np.ones(1)))
    if min(landscape.village_radii) > _SMALLEST_VILLAGE and not landscape.ridge_height:
        patch = _village_patch(landscape)
        found.append((patch, "village", *landscape.ground_cover(*patch)))
    return [_plot(scenario, geometry, number, *each) for number, each in enumerate(found, 1)]


def _plot(
    scenario: Scenario, geometry: Geometry, number: int, patch: _Patch, name: str, index: np.ndarray, gain: np.ndarray
) -> Plot:
    lon, lat = geometry.position(*(values[[0, 0, -1, -1, 0], [0, -1, -1, 0, 0]] for values in patch))
    known = covers(scenario)
    table = np.array([(*cover.covariance, cover.coherence * cover.span, *cover.powers.values()) for cover in known])
    hh, hv, vv, hhvv, coherent, *parts = (gain.ravel() @ table[index.ravel()] / index.size).tolist()
    return Plot(
        f"P{number:02}",
        name or known[index.flat[0]].name,
        tuple(zip(lon.tolist(), lat.tolist())),
        {channel: {"hh": hh, "vv": vv}.get(channel, hv) for channel in scenario.polarisations},
        coherent / sum(parts),
        hhvv,
        dict(zip(known[0].powers, parts)),
    )


def _square() -> list[np.ndarray]:
    return list(np.meshgrid(np.linspace(-1, 1, 9), np.linspace(-1, 1, 9)))


def _first_uniform(geometry: Geometry, choices: Iterable[Iterable[_Patch]]) -> list[_Patch]:
    firsts = (next((patch for patch in patches if _is_uniform(geometry, *patch)), None) for patches in choices)
    return [patch for patch in firsts if patch]


def _field_patches(landscape: Landscape) -> Iterator[list[_Patch]]:
    """For each field: most of it, or else one end."""
    x, y = _square()
    strips, parcels = (int(size / landscape.field_size) + 1 for size in (landscape.length / 2, landscape.width))
    for strip in range(-strips, strips):
        for parcel in range(-parcels, parcels):
            along, across = landscape.field_position(np.array(strip + 0.5), np.array(parcel + 0.5))
            if abs(along) < landscape.length / 2 and abs(across) < landscape.width / 2:
                spans = (0.52, 0.36), (0.32, 0.2), (0.7, 0.2)
                yield [landscape.field_position(strip + at + half * x, parcel + 0.53 + 0.3 * y) for at, half in spans]


def _river_patches(landscape: Landscape) -> Iterator[_Patch]:
    x, y = _square()
    for middle in np.linspace(-0.4, 0.4, 41) * landscape.length:
        yield middle + 0.025 * landscape.length * x, landscape.river(middle) + min(0.012 * landscape.width, 20) * y


def _forest_patch(landscape: Landscape) -> _Patch:
    # Clear of the edge whether the tables are computed on the terrain or on the treetops.
    x, y = _square()
    (along, across), (length, width) = landscape.forest_centre, landscape.forest_radii
    return along + 0.35 * length * x, across + 0.4 * (width - 1.2 * TREE_HEIGHT) * y


def _village_patch(landscape: Landscape) -> _Patch:
    x, y = np.meshgrid(*[np.linspace(-0.6, 0.6, 200)] * 2)
    (along, across), (length, width) = landscape.village_centre, landscape.village_radii
    return along + length * x, across + width * y


def _is_uniform(geometry: Geometry, along: np.ndarray, across: np.ndarray) -> bool:
    """In the image, of one cover, and neither overlaid nor shaded by trees or slopes."""
    landscape = geometry.landscape
    cover, gain = landscape.ground_cover(along, across)
    if np.ptp(cover) or np.ptp(gain) or (cover[0, 0] > MEADOW and cover[0, 0] != WATER):
        return False
    if any(landscape.wooded(along, across + shift * TREE_HEIGHT).any() for shift in (-1.5, 0, 1.5)):
        return False
    lon, lat = geometry.position(along, across)
    points = geometry.to_frame(lon, lat, geometry.terrain(lon, lat))
    az, rg = geometry.indices(points)
    if not is_valid(geometry.scenario, az, rg).all() or geometry.incidence_at(points).min() < 0.2:
        return False
    if np.abs(geometry.locate(az, rg) - points).max() > 0.01:
        return False
    if landscape.ridge_height:
        ray = points[..., None] + geometry.line_of_sight(points)[..., None] * np.linspace(0.001, 0.04, 20)
        if geometry.clearance(ray).min() < 0:
            return False
    return not any(
        np.hypot(az - target_az, rg - target_rg).min() < max(8, np.ptp(az) / 8)
        for target_az, target_rg in reflector_indices(geometry)
    )


def reflector_indices(geometry: Geometry) -> np.ndarray:
    """Azimuth and range of each reflector."""
    along, across, _, above = (np.array(column) for column in zip(*_REFLECTORS))
    lon, lat = geometry.position(along * geometry.landscape.length, across * geometry.landscape.width)
    return np.stack(geometry.to_slant(lon, lat, geometry.terrain(lon, lat) + above), axis=1)
