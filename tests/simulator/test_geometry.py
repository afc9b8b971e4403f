"""The simulator's geometry, and the tables that follow from it."""

from dataclasses import replace

import numpy as np
import pyproj
import pytest

from fsar_qgis.simulator import FULL_SIZE, Geometry, reflectors, slant, write_delivery
from fsar_qgis.simulator.grids import utm_grid
from tests.simulator.reading import CENTRED, SMALL, Simulated, numbers, raster, small_rat


@pytest.mark.parametrize("look", ["right", "left"])
def test_geometry_is_that_of_a_flat_earth_nearby(look):
    scenario = replace(SMALL, look=look, squint=0.0, height=0.0)
    geometry, geod = Geometry(scenario), pyproj.Geod(ellps="WGS84")
    assert geometry.to_slant(scenario.lon, scenario.lat, 0) == pytest.approx((99.5, 63.5))
    ahead = geod.fwd(scenario.lon, scenario.lat, scenario.heading, 50)[:2]
    assert geometry.to_slant(*ahead, 0) == pytest.approx((149.5, 63.5), abs=0.05)
    aside = geod.fwd(scenario.lon, scenario.lat, scenario.heading + (90 if look == "right" else -90), 40)[:2]
    farther = np.hypot(3040, 2990) - np.hypot(3000, 3000)
    assert geometry.to_slant(*aside, 10) == pytest.approx((99.5, 63.5 + farther / 0.8), abs=0.05)


def test_samples_have_their_range_and_squint_from_the_track(each):
    scenario, geometry = each.scenario, each.geometry
    az, rg = np.array([0, 57, 199]), np.array([127, 0, 80])
    lon, lat, height = geometry.to_ground(az, rg, above=7.0)
    assert height == pytest.approx(geometry.terrain(lon, lat) + 7, abs=2e-4)
    track = np.array(CENTRED.transform(*geometry.track(False)[1:]))
    sight = np.array(CENTRED.transform(lon, lat, height)) - track[:, 4 * az]
    distance, direction = np.linalg.norm(sight, axis=0), track[:, -1] - track[:, 0]
    assert distance == pytest.approx(geometry.near_range + rg * scenario.range_spacing, abs=1e-5)
    squint = np.degrees(np.arcsin(direction @ sight / distance / np.linalg.norm(direction)))
    assert squint == pytest.approx([scenario.squint] * 3, abs=1e-6)


def test_incidence_is_the_angle_to_the_normal_of_the_terrain(each):
    geometry = each.geometry
    az, rg = np.array([30, 60, 80]), np.array([10, 50, 120])
    lon, lat, _ = geometry.to_ground(az, rg)
    here, east, north = (
        np.array(CENTRED.transform(lon + x, lat + y, geometry.terrain(lon + x, lat + y))).T
        for x, y in ((0, 0), (1e-7, 0), (0, 1e-7))
    )
    normal = np.cross(east - here, north - here)
    sight = np.array(CENTRED.transform(*geometry.track(False)[1:, 4 * az])).T - here
    expected = np.arccos((normal * sight).sum(1) / np.linalg.norm(normal, axis=1) / np.linalg.norm(sight, axis=1))
    assert geometry.incidence(lon, lat) == pytest.approx(expected, abs=5e-4)
    assert each.read("incidence")[az, rg] == pytest.approx(expected, abs=5e-4)


def test_tables_follow_the_geometry_on_the_ground_and_above(each):
    lon, lat = each.lonlat(*np.indices(each.read("sr2geo_az").shape))
    height = each.geometry.reference_height(lon, lat)
    az, rg = each.geometry.to_slant(lon, lat, height)
    inside = (az >= 0) & (az <= each.scenario.rows - 1) & (rg >= 0) & (rg <= each.scenario.cols - 1)
    assert (np.isfinite(each.read("sr2geo_az")) == inside).all()
    assert not inside[[0, -1]].any()
    assert not inside[:, [0, -1]].any()
    assert np.abs(each.read("sr2geo3d_h0") - height)[inside].max() < 2e-4
    for above in (0, 30):
        for axis, exact in zip(("az", "rg"), each.geometry.to_slant(lon, lat, height + above)):
            table, first, second = map(each.read, (f"sr2geo_{axis}", f"sr2geo3d_{axis}_o1", f"sr2geo3d_{axis}_o2"))
            assert np.abs(table + above * first + above**2 * second - exact)[inside].max() < 5e-4
            assert np.abs(first[inside]).min() > 0.01


@pytest.mark.parametrize("name", ["rat", "cog"])
def test_inverse_tables_lead_back_to_each_sample(simulations, name):
    each = simulations[name]
    north, east = each.read("geo2sr_north").astype(float), each.read("geo2sr_east").astype(float)
    known = np.isfinite(north)
    assert known.all() == (name == "rat")  # the forest casts a shadow
    lon, lat = each.lonlat(north[known], east[known])
    height = each.geometry.reference_height(lon, lat)
    assert np.abs(np.array(each.geometry.to_slant(lon, lat, height)) - np.nonzero(known)).max() < 1e-3
    lon0, lat0, height0 = each.geometry.fixpoint
    steps = f"+proj=pipeline +step +proj=cart +step +proj=topocentric +lon_0={lon0} +lat_0={lat0} +h_0={height0}"
    local = pyproj.Transformer.from_pipeline(steps).transform(lon, lat, height)[2]
    assert np.abs(each.read("geo2sr_curvature")[known] - (local - height)).max() < 1e-3
    if name == "cog":
        assert np.abs(each.read("slantdem")[known] - local).max() < 1e-3


def test_the_mesh_of_large_scenes_agrees_with_the_exact_solution(tmp_path, monkeypatch):
    scenario = replace(SMALL, azimuth_spacing=0.37, range_spacing=0.35, polarisations=("hh",), secondary_pass=None)
    exact = Simulated(scenario, tmp_path / "exact")
    monkeypatch.setattr(slant, "_EXACT_UP_TO", 0)
    meshed = Simulated(scenario, tmp_path / "meshed")
    assert 0 < np.abs(meshed.read("geo2sr_east") - exact.read("geo2sr_east")).max() < 2e-3


def test_only_steep_relief_has_layover(each):
    lon, lat = each.geometry.position(0.0, np.arange(-60.0, 60.0))
    rg = each.geometry.to_slant(lon, lat, each.geometry.terrain(lon, lat))[1]
    assert (np.diff(rg) < 0).any() == (each.scenario.relief == "steep")


def test_a_secondary_has_images_of_the_same_ground_in_its_own_geometry(tmp_path):
    scenario = replace(SMALL, secondary_rgi=True, polarisations=("hh",))
    delivery, own = write_delivery(scenario, tmp_path), Geometry(scenario, secondary=True)
    assert {path.name for path in delivery.secondary.iterdir()} == {"RGI", "GTC", "INF"}
    assert list(delivery.product.glob("INF/INF-TRACK/track_loc_*"))
    assert own.near_range - Geometry(scenario).near_range == pytest.approx((12 + 3) / 2**0.5, abs=0.05)
    assert numbers(min(delivery.secondary.glob("RGI/RGI-RDP/pp_*")), "h0") == pytest.approx(620 + 3003, abs=0.001)
    slc = raster(delivery.secondary / "RGI/RGI-SR/slc_24simfsr0102_Lhh_t01.rat")[0]
    for target in reflectors(scenario):
        assert own.terrain(target.lon, target.lat) == pytest.approx(target.height - target.above_terrain, abs=1e-4)
        assert abs(slc[tuple(np.rint(own.to_slant(target.lon, target.lat, target.height)).astype(int))]) > 15


def test_kz_is_the_growth_of_the_flattening_phase_with_height(simulations):
    old = simulations["old"]
    points = old.geometry.locate(*np.indices((200, 128)))
    for name in old.scenario.polarisations:
        kz = small_rat(old.path("kz", name), "<f4")
        assert old.read("pha_dem") == pytest.approx(kz * points[2], rel=0.03, abs=1e-3)
    # Along level ground, a metre of range turns the line of sight as much as cos θ metres of height do.
    slope = np.gradient(old.read("pha_fe").astype(float), old.scenario.range_spacing, axis=1)
    level = np.abs(points[2]) < 5
    expected = kz * np.cos(old.geometry.off_nadir(points))
    assert slope[level] == pytest.approx(expected[level], rel=0.01)


def test_the_incidence_can_come_from_other_heights_than_the_tables(noisy):
    difference = np.degrees(noisy[0].read("incidence") - noisy[1].read("incidence"))
    assert abs(difference.mean()) < 0.05 < 0.3 < np.abs(difference).max() < 1.5
    np.testing.assert_array_equal(*(each.read("sr2geo3d_h0") for each in noisy))


def test_corners_can_lie_on_the_edge_of_the_tables(noisy):
    each = noisy[0]
    pixels = numbers(each.path("pp", "hh", "RGI-RDP/{}_*_L{}_t01.xml"), "pixels").reshape(4, 2)
    assert pixels.tolist() == [[0, 0], [169, 0], [169, 259], [0, 259]]
    known = np.isfinite(each.read("sr2geo_az"))
    assert all(edge.any() for edge in (known[:3], known[-3:], known[:, :3], known[:, -3:]))


def test_the_full_size_is_that_of_a_real_product():
    grid = utm_grid(Geometry(FULL_SIZE), FULL_SIZE.cell)
    assert (grid.rows, grid.cols) == pytest.approx((5300, 4700), rel=0.02)
