"""The ray casting is the oracle of the terrain tests, so it is checked against formulas and plain marching."""

from dataclasses import replace

import numpy as np
import pyproj
import pytest

from fsar_qgis.simulator import Canopy, Geometry, Scenario, cast_area, cast_incidence, cast_lit_surface, cast_mask
from fsar_qgis.simulator.grids import utm_grid
from tests.support.rasters import transformed, worst

SMALL = Scenario(rows=24, cols=200)
VIEWS = [replace(SMALL, heading=117.0, squint=0.0), replace(SMALL, look="left", heading=305.0, squint=-4.0, lat=-33.0)]
CENTRED = pyproj.Transformer.from_crs("EPSG:4979", "EPSG:4978", always_xy=True)


@pytest.fixture(params=VIEWS, ids=["right", "left and squinted"])
def geometry(request):
    return Geometry(request.param)


def surface(geometry, shape):
    """`shape` gives the height from the metres along and across the flight."""

    def heights(lon, lat):
        along, across, _ = geometry.place(geometry.to_frame(lon, lat, geometry.scenario.height))
        return geometry.scenario.height + shape(along, across)

    return heights


def plateau(along, across):
    return 30.0 * (np.abs(across) < 25)


def town(along, across):
    """Oblique walls, a pitched roof, and a hill that is steep on both sides."""
    x, y = 0.8 * along + 0.6 * (across + 50), 0.8 * (across + 50) - 0.6 * along
    house = (22 - 0.4 * np.abs(y)) * ((np.abs(x) < 18) & (np.abs(y) < 12))
    return house + 35 * np.exp(-(((across - 50) / 18) ** 2) - (along / 60) ** 2)


def marched_area(geometry, heights, az):
    """Count rays at even angles, each of which is walked down from above everything."""
    scenario = geometry.scenario
    track = np.array(CENTRED.transform(*geometry.track(False)[1:]))
    antenna, ahead = track[:, 4 * az], (track[:, -1] - track[:, 0]) / np.linalg.norm(track[:, -1] - track[:, 0])
    aside = np.array(CENTRED.transform(scenario.lon, scenario.lat, scenario.height)) - antenna
    aside -= ahead * (aside @ ahead)
    aside /= np.linalg.norm(aside)
    step, squint = 2e-6, np.radians(scenario.squint)
    turn = np.arange(-0.03, 0.03, step)
    across = np.outer(aside, np.cos(turn)) + np.outer(np.cross(ahead, aside), np.sin(turn))
    rays = np.cos(squint) * across + np.sin(squint) * ahead[:, None]

    def gap(rays, distance):
        lon, lat, height = np.array(
            CENTRED.transform(*(antenna[:, None] + rays * distance).tolist(), direction="INVERSE")
        )
        return height - heights(lon, lat)

    distance, pending = np.full(len(turn), geometry.near_range - 100), np.arange(len(turn))
    while len(pending):
        left = gap(rays[:, pending], distance[pending])
        pending, left = pending[left > 1e-4], left[left > 1e-4]
        lofty = left - 36  # nothing is higher
        distance[pending] += np.maximum(np.minimum(0.7 * left, 1.0), lofty)
    outside = distance - 1.0
    walls = np.flatnonzero(gap(rays, distance) < -1e-4)
    for _ in range(14):
        middle = (outside[walls] + distance[walls]) / 2
        under = gap(rays[:, walls], middle) < 0
        distance[walls[under]], outside[walls[~under]] = middle[under], middle[~under]
    rg = (distance - geometry.near_range) / scenario.range_spacing
    widths = distance * np.cos(squint) * step / scenario.range_spacing
    return np.histogram(rg, np.arange(scenario.cols + 1) - 0.5, weights=widths)[0]


def test_the_area_is_that_of_rays_counted_one_by_one(geometry):
    heights = surface(geometry, town)
    found, expected = cast_area(geometry, heights)[8], marched_area(geometry, heights, 8)
    assert (expected == 0).sum() > 30
    assert expected.max() > 5
    # A ray is worth 0.011, and in layover three stretches can each have one too many.
    assert found == pytest.approx(expected, abs=0.03, rel=0.004)
    assert np.abs(np.cumsum(found - expected)).max() < 0.03


@pytest.mark.parametrize("slope", [0.0, 30.0, -30.0])
def test_a_plane_has_the_area_and_incidence_of_its_slope(geometry, slope):
    rise = np.tan(np.radians(slope))
    heights = surface(geometry, lambda along, across: rise * np.clip(across, -400, 500))
    lon, lat = geometry.position(0.0, np.arange(-390.0, 490.0))
    points = geometry.to_frame(lon, lat, heights(lon, lat))
    # The Earth's curvature tilts the plane away from the track.
    local = np.arctan2(abs(points[1]), geometry.altitude - points[2]) + abs(points[1]) / 6.38e6 - np.radians(slope)
    rg, squint = geometry.indices(points)[1], np.cos(np.radians(geometry.scenario.squint))
    expected = np.interp(np.arange(SMALL.cols), rg, squint / np.tan(local))
    assert np.abs(10 * np.log10(cast_area(geometry, heights) / expected)).max() < 0.01
    incidence = cast_incidence(geometry, heights, lon, lat)
    assert incidence == pytest.approx(np.arccos(squint * np.cos(local)), abs=4e-4)
    assert not cast_mask(geometry, heights, lon[200:600], lat[200:600]).any()


def test_a_plateau_lies_over_the_ground_in_front_and_shades_that_behind(geometry):
    heights, across = surface(geometry, plateau), np.arange(-99.95, 100, 0.1)
    lon, lat = geometry.position(3.0, across)
    height, centre = geometry.altitude, abs(geometry.to_frame(*geometry.position(0.0, 0.0), 620.0)[1])
    wall, back = centre - 25, centre + 25
    edges = [
        np.sqrt(wall**2 + (height - 30) ** 2 - height**2) - centre,
        np.sqrt(wall**2 + height**2 - (height - 30) ** 2) - centre,
        25,
        back * height / (height - 30) - centre,
    ]
    mask = cast_mask(geometry, heights, lon, lat)
    changes = np.flatnonzero(np.diff(mask))
    assert mask[[0, *changes + 1]].tolist() == [0, 2, 0, 1, 0]
    assert across[changes] + 0.05 == pytest.approx(edges, abs=0.3)


def test_a_narrow_wall_has_shadow_in_layover(geometry):
    heights = surface(geometry, lambda along, across: 30.0 * (np.abs(across) < 2))
    mask = cast_mask(geometry, heights, *geometry.position(0.0, np.array([[-40, -10, 0], [3, 20, 40]])))
    assert mask.tolist() == [[0, 2, 2], [1, 1, 0]]
    two = surface(geometry, lambda along, across: 30.0 * (np.abs(np.abs(across) - 10) < 2))
    assert cast_mask(geometry, two, *geometry.position(0.0, 0.0)) == 3


def test_a_mountain_before_the_swath_casts_its_shadow_into_it(geometry):
    heights = surface(geometry, lambda along, across: 600.0 * (np.abs(across + 620) < 20))
    area = cast_area(geometry, heights)
    assert not area[:, :95].any()
    assert area[:, 105:].all()


def test_a_surface_that_ends_has_no_wall_there(geometry):
    level = cast_area(geometry, surface(geometry, lambda along, across: 0 * across))
    heights = surface(geometry, lambda along, across: np.where(np.abs(across) < 40, 0, np.nan))
    area = cast_area(geometry, heights)
    assert area[:, 66:134] == pytest.approx(level[:, 66:134], rel=1e-3)
    assert not area[:, :63].any()
    assert not area[:, 137:].any()
    assert cast_mask(geometry, heights, *geometry.position(0.0, np.array([-50, -39, 39]))).tolist() == [255, 0, 0]


def test_the_incidence_follows_a_slope_along_the_flight(geometry):
    lon, lat = geometry.position(*np.meshgrid(np.linspace(-90, 90, 7), np.linspace(-90, 90, 7)))
    found = cast_incidence(geometry, geometry.terrain, lon, lat)
    assert found == pytest.approx(geometry.incidence(lon, lat), abs=1e-4)


def posted(geometry, heights, spacing):
    """A grid around the scene, and the heights at its posts."""
    grid = utm_grid(geometry, spacing, 100 / spacing)
    return grid, heights(*transformed(grid.crs, 4326, *grid.centres(*np.indices((grid.rows, grid.cols)))))


@pytest.mark.parametrize("look_angle", [28.0, 62.0])
def test_the_scenes_centre_is_seen_at_the_look_angle(geometry, look_angle):
    scenario = replace(geometry.scenario, look_angle=look_angle, squint=0.0)
    turned = Geometry(scenario)
    track = np.array(CENTRED.transform(*turned.track(False)[1:]))
    centre, higher = (np.array(CENTRED.transform(scenario.lon, scenario.lat, scenario.height + up)) for up in (0, 1))
    sight = track[:, 46] - centre
    assert np.degrees(np.arccos(sight @ (higher - centre) / np.linalg.norm(sight))) == pytest.approx(
        look_angle, abs=0.1
    )
    assert turned.to_slant(scenario.lon, scenario.lat, scenario.height) == pytest.approx((11.5, 99.5))
    wide = Geometry(replace(scenario, cols=6000))
    assert wide.near_range > 1.02 * wide.altitude


def test_the_canopy_is_seeded_and_has_fields_gaps_crowns_and_emergents():
    x, y = np.mgrid[:400:0.5, :400:0.5]
    heights, is_stand = Canopy().heights(x, y), Canopy().is_stand(x, y)
    assert np.array_equal(heights, Canopy(0).heights(x, y))
    assert not np.array_equal(heights, Canopy(1).heights(x, y))
    assert 0.4 < is_stand.mean() < 0.6
    assert not heights[~is_stand].any()
    assert 0.05 < np.mean(heights[is_stand] == 0) < 0.35
    assert (heights[heights > 0].min() > 9, 39 < heights.max() <= 40) == (True, True)
    assert np.median(np.hypot(*np.gradient(heights, 0.5))[heights > 0]) > 1


def test_dense_rays_give_a_tilted_plane_its_areas_and_each_cell_its_own_gamma0(geometry):
    heights = surface(geometry, lambda along, across: 0.6 * along + 0.2 * across)
    lit, grid = cast_lit_surface(geometry, *posted(geometry, heights, 2.0)), utm_grid(geometry, 10.0)
    assert lit.beta0(1.0) == pytest.approx(cast_area(geometry, heights), rel=2e-3)
    edge = grid.west + grid.cols // 2 * 10
    cells = lit.on_map(lit.beta0(np.where(lit.x < edge, 0.1, 0.01)), grid)
    x, y = grid.centres(*np.indices(cells.area.shape))
    assert worst((cells.gamma0 / np.where(x < edge, 0.1, 0.01) - 1)[abs(x - edge) > 10], 40) < 1e-6
    cosine = np.cos(cast_incidence(geometry, heights, *transformed(grid.crs, 4326, x, y)))
    assert worst(cells.sigma0 / cells.gamma0 / cosine - 1, 40) < 0.003
    full = cells.area > 0.95 * cells.area.max()
    assert np.median((cells.area / cosine)[full]) == pytest.approx(100 * np.sqrt(1 + 0.6**2 + 0.2**2), rel=0.03)


@pytest.mark.parametrize("look_angle", [28.0, 62.0])
def test_dense_rays_on_crowns_light_what_a_walk_over_the_ground_does(look_angle):
    """Without squint, a row's line is straight on the ground, and lit wherever the look angle passes its maximum."""
    geometry = Geometry(replace(SMALL, squint=0.0, look_angle=look_angle, rows=16))
    grid, ground = posted(geometry, geometry.terrain, 1.0)
    posts = ground + Canopy(cover=0.9).heights(*grid.centres(*np.indices(ground.shape)))
    lit = cast_lit_surface(geometry, grid, posts, range(8, 9))

    def heights(row, col):
        (top, down), (left, right) = np.divmod(row, 1), np.divmod(col, 1)
        a, b, c, d = (posts[top.astype(int) + i, left.astype(int) + j] for i in (0, 1) for j in (0, 1))
        return (a * (1 - right) + b * right) * (1 - down) + (c * (1 - right) + d * right) * down

    step, half = 0.002, geometry.landscape.width / 2 + 80
    lon, lat = geometry.position(0.5, np.arange(-half, half, step))
    row, col = grid.indices(*transformed(4326, grid.crs, lon, lat))
    points = geometry.to_frame(lon, lat, heights(row, col))
    slopes = (
        (heights(row + 1e-4, col) - heights(row, col)) / 1e-4,
        (heights(row, col + 1e-4) - heights(row, col)) / 1e-4,
    )
    rg, gain = geometry.indices(points)[1][1:], np.diff(np.maximum.accumulate(geometry.off_nadir(points)))
    area, surface = (
        np.histogram(rg, np.arange(SMALL.cols + 1) - 0.5, weights=metres / SMALL.range_spacing)[0]
        for metres in (gain * geometry.radius(rg), (gain > 0) * step * np.hypot(1, np.hypot(*slopes))[1:])
    )
    assert (area == 0).sum() > 10
    assert lit.beta0(1.0)[8] == pytest.approx(area, abs=0.05, rel=0.03)  # on a wall, one step is 5 cm of range
    assert lit.area.sum() == pytest.approx(area.sum(), rel=0.01)
    assert lit.surface.sum() == pytest.approx(surface.sum(), rel=0.03)
