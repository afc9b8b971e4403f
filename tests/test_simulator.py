"""The simulator is the oracle of the other tests, so it is checked against formulas, pyproj and GDAL alone."""

import json
import struct
import sys
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pyproj
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from osgeo import gdal

from fsar_qgis.base.gdal_calls import gdal_calls
from fsar_qgis.simulator import (
    COHERENCE,
    FULL_SIZE,
    NOISE,
    PHASE,
    TREE_HEIGHT,
    Geometry,
    Scenario,
    cast_area,
    cast_mask,
    expected_clutter,
    grids,
    plots,
    reflectors,
    slant,
    write_delivery,
    write_mosaic,
)
from fsar_qgis.simulator.covers import covers
from fsar_qgis.simulator.grids import utm_grid
from tests.support.deliveries import NOISY

SMALL = Scenario(rows=200, cols=128, polarisations=("hh", "hv", "vv"))
SCENARIOS = {
    "rat": replace(SMALL, rows=400, cols=256, cell=2.0),
    "cog": replace(SMALL, format="cog", relief="forest", extras=True, heading=255.0, presumming=(2, 3)),
    "old": replace(SMALL, old_style=True, lon=36.9, lat=-3.4, look="left", relief="steep", squint=-2.0),
}
CENTRED = pyproj.Transformer.from_crs("EPSG:4979", "EPSG:4978", always_xy=True)


class Simulated:
    def __init__(self, scenario, folder):
        self.scenario, self.geometry = scenario, Geometry(scenario)
        self.delivery = write_delivery(scenario, folder)

    def path(self, prefix, channel="", pattern="{}_24*_L{}_t01.[rt][ai][tf]"):
        return min(self.delivery.campaign.rglob(pattern.format(prefix, channel)))

    def read(self, prefix, channel=""):
        values = raster(self.path(prefix, channel))[0]
        return np.where(values == -9999, np.nan, values)

    def lonlat(self, row, col):
        west, step_east, _, north, _, step_north = raster(self.path("sr2geo_az"))[1]
        to_lonlat = pyproj.Transformer.from_crs(self.geometry.crs, "EPSG:4326", always_xy=True)
        return to_lonlat.transform(west + (col + 0.5) * step_east, north + (row + 0.5) * step_north)


def raster(path):
    with gdal_calls(AssertionError):
        dataset = gdal.Open(str(path))
        return dataset.ReadAsArray(), dataset.GetGeoTransform(), dataset.GetSpatialRef()


def small_rat(path, dtype="<f8"):
    data = path.read_bytes()
    ndim, _, *sizes = struct.unpack_from("<10i", data, 8)
    return np.frombuffer(data, dtype, offset=1000).reshape(sizes[:ndim][::-1])


def netcdf(path, name):
    with gdal_calls(AssertionError):
        return gdal.OpenEx(str(path), gdal.OF_MULTIDIM_RASTER).GetRootGroup().OpenMDArray(name).ReadAsArray()


def numbers(path, name):
    text = ElementTree.parse(path).find(f".//parameter[@name='{name}']/value").text
    return np.array(json.loads(text))


@pytest.fixture(scope="module")
def simulations(tmp_path_factory):
    return {name: Simulated(scenario, tmp_path_factory.mktemp(name)) for name, scenario in SCENARIOS.items()}


@pytest.fixture(params=SCENARIOS)
def each(request, simulations):
    return simulations[request.param]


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


def test_amplitude_mask_and_polygon_agree(each):
    slc, mask = each.read("slc", "hh"), each.read("mask") > 0
    assert ((slc != 0) == mask).all()
    assert np.allclose(each.read("amp", "hh"), np.abs(slc) * np.sqrt(np.tan(each.read("incidence"))), rtol=1e-4)
    parameters = each.path("pp", "hh", "RGI-RDP/{}_*_L{}_t01.xml")
    rg, az = numbers(parameters, "pixels").reshape(4, 2).T.astype(int)
    assert mask[az, rg].all()
    assert not mask[az + np.array([-1, -1, 1, 1]), rg].any()
    corners = numbers(parameters, "lonlat").reshape(4, 3).T
    assert np.allclose(each.geometry.to_slant(*corners), (az, rg), atol=1e-5)
    assert (np.isfinite(each.read("ampgeo", "hh")) == (each.read("maskgeo") > 0)).all()


def test_plots_have_their_backscatter(simulations):
    each = simulations["rat"]
    found = plots(each.scenario)
    assert {"forest", "water"} < {plot.cover for plot in found}
    az, rg = np.indices((each.scenario.rows, each.scenario.cols))
    lon, lat, _ = each.geometry.to_ground(az, rg)
    powers = {name: each.read("amp", name) ** 2 for name in each.scenario.polarisations}
    for plot in found:
        edges = zip(plot.ring, plot.ring[1:])
        sides = sum(np.sign((x1 - x0) * (lat - y0) - (y1 - y0) * (lon - x0)) for (x0, y0), (x1, y1) in edges)
        inside = np.abs(sides) == 4
        for name, power in powers.items():
            assert power[inside].mean() == pytest.approx(plot.gamma0[name], rel=4 / np.sqrt(inside.sum()))
    features = json.loads(each.delivery.plots.read_text())["features"]
    assert [feature["properties"]["land_cover"] for feature in features] == [plot.cover for plot in found]


def test_reflectors_stand_where_the_geometry_puts_them(each):
    hh, vv = each.read("slc", "hh"), each.read("slc", "vv")
    assert any(reflector.above_terrain > 20 for reflector in reflectors(each.scenario))
    for reflector in reflectors(each.scenario):
        expected = each.geometry.to_slant(reflector.lon, reflector.lat, reflector.height)
        az, rg = np.mgrid[-3:4, -3:4] + np.round(expected).astype(int)[:, None, None]
        power = np.abs(hh[az, rg]) ** 2
        assert (np.average(az, weights=power), np.average(rg, weights=power)) == pytest.approx(expected, abs=0.03)
        assert (np.vdot(hh[az, rg], vv[az, rg]).real > 0) == (reflector.kind == "trihedral")


def test_the_pair_has_its_coherence_and_phase(each):
    flattening = each.read("pha_dem") + (each.read("pha_fe") if each.scenario.old_style else 0)
    assert np.ptp(flattening) > 2 * np.pi
    master, secondary = each.read("slc", "hv"), each.read("slc_coreg", "hv")
    expected = expected_clutter(each.scenario)
    quiet = (np.abs(master) > 0) & (np.abs(master) ** 2 < 20 * expected.hv)
    products = master * secondary.conj() * np.exp(-1j * flattening) / expected.hv
    for least, most in ((0, 0.1), (0.3, 0.6), (0.75, 0.85), (0.9, 1)):
        alike = quiet & (expected.coherence >= least) & (expected.coherence <= most)
        truth = expected.coherence[alike].mean() * np.exp(1j * PHASE)
        assert products[alike].mean() == pytest.approx(truth, abs=3 / np.sqrt(alike.sum()))
    coherence = each.read("coh", "hv")
    assert coherence.shape == tuple(np.array(master.shape) // each.scenario.presumming[::-1])
    assert np.median(each.read("pha", "hv")[coherence > 0]) == pytest.approx(PHASE, abs=0.02)


def test_coherence_depends_on_the_cover(simulations):
    each = simulations["rat"]
    coherence, truth = each.read("coh", "hh"), {}
    for plot in plots(each.scenario):
        lon, lat = np.mean(plot.ring[:4], axis=0)
        az, rg = np.rint(each.geometry.to_slant(lon, lat, each.geometry.surface(lon, lat))).astype(int)
        assert coherence[az - 4 : az + 5, rg].mean() == pytest.approx(plot.coherence, abs=0.3 - 0.25 * plot.coherence)
        truth[plot.cover] = plot.coherence
    assert truth["water"] < 0.05 < truth["forest"] < 0.4 < 0.9 < truth["bare soil"]
    assert np.median(coherence[coherence > 0]) == pytest.approx(COHERENCE, abs=0.02)


@pytest.mark.parametrize("relief", ["gentle", "ridge"])
def test_the_slc_has_layover_and_shadow(tmp_path, relief):
    each = Simulated(replace(SMALL, cols=256, relief=relief, look="left", secondary_pass=None), tmp_path)
    geometry, valid = each.geometry, each.read("mask") > 0
    area, expected = cast_area(geometry, geometry.surface), expected_clutter(each.scenario)
    power = np.abs(each.read("slc", "hv")) ** 2
    assert (area == 0).sum() > 1000
    assert power[valid & (area == 0)].mean() == pytest.approx(NOISE, rel=0.1)
    assert (power / expected.hv)[valid & (area > 2)].mean() == pytest.approx(1, abs=0.15)
    # Any mixture lies between the darkest and the brightest cover, and a plot has one cover.
    gamma0, known = expected.hv[area > 0.1] / area[area > 0.1], [cover.covariance[1] for cover in covers(each.scenario)]
    assert 0.9 * min(known) < gamma0.min() < gamma0.max() < 1.7 * max(known)
    for plot in [plot for plot in plots(each.scenario) if plot.cover != "forest"]:
        lon, lat = np.mean(plot.ring[:4], axis=0)
        at = tuple(np.rint(geometry.to_slant(lon, lat, geometry.surface(lon, lat))).astype(int))
        assert 10 * np.log10(expected.hv[at] / area[at] / plot.gamma0["hv"]) == pytest.approx(0, abs=0.02)
    bare = cast_mask(geometry, geometry.terrain, *geometry.position(0.0, np.arange(-100.0, 100.0)))
    assert set(bare) - {3} == ({0, 1, 2} if relief == "ridge" else {0})


def test_the_surface_model_has_the_trees(each):
    heights, (west, step, _, north, _, _), crs = raster(each.delivery.surface_model)
    assert f"EPSG:{crs.GetAuthorityCode(None)}" == each.geometry.crs
    row, col = np.indices(heights.shape) + 0.5
    to_lonlat = pyproj.Transformer.from_crs(each.geometry.crs, "EPSG:4326", always_xy=True)
    trees = heights - each.geometry.terrain(*to_lonlat.transform(west + col * step, north - row * step))
    assert set(np.round(trees, 2).ravel()) == {0, TREE_HEIGHT}


def test_old_deliveries_have_their_quirks(simulations):
    old = simulations["old"]
    table = old.path("sr2geo_az")
    assert table.parent == old.delivery.product / "GTC" / "GTC" / "GTC-LUT"
    assert not list(table.parent.glob("geo2sr*"))
    assert raster(table)[0][0, 0] == -9999
    assert struct.unpack_from("<h", table.read_bytes(), 234) == (-37,)
    assert "37, North" in table.with_suffix(".rat.hdr").read_text()
    lines = old.path("sr2latlon_az").with_suffix(".rat.hdr").read_text().splitlines()[1:]
    keys = dict(line.split(" = ") for line in lines)
    values = old.read("sr2latlon_az")
    lat, lon = (
        np.linspace(float(keys[f"{name}_min"]), float(keys[f"{name}_max"]), 2 * size + 1)[1::2]
        for name, size in zip(("lat", "lon"), values.shape)
    )
    az = old.geometry.to_slant(lon, lat[:, None], old.geometry.terrain(lon, lat[:, None]))[0]
    assert np.nanmax(np.abs(values - az)) < 1e-3


def test_tracks_are_the_same_in_every_frame(simulations):
    each = simulations["rat"]
    centred, local, sar = (small_rat(each.path(f"track_{frame}_resa", "hh")) for frame in ("xyz", "loc", "sar"))
    assert np.allclose(centred[1:], CENTRED.transform(*each.geometry.track(True)[1:]), rtol=0, atol=1e-5)
    lon, lat, height = small_rat(each.path("fixpoint"))
    steps = f"+proj=topocentric +ellps=WGS84 +lon_0={lon} +lat_0={lat} +h_0={height}"
    assert np.allclose(local[1:], pyproj.Transformer.from_pipeline(steps).transform(*centred[1:]), rtol=0, atol=1e-4)
    turned = (local[1] + 1j * local[2]) * np.exp(1j * np.radians(each.scenario.heading - 90))
    assert np.allclose(sar[1] + 1j * sar[2], turned)
    assert (small_rat(each.path("baseline_error", "hh")) == each.geometry.baseline_error()).all()


@pytest.mark.parametrize("library", [True, False])
def test_netcdf_tracks_are_written_with_or_without_the_library(tmp_path, monkeypatch, library):
    if not library:
        monkeypatch.setitem(sys.modules, "netCDF4", None)
    each = Simulated(Scenario(format="cog", rows=32, cols=32, polarisations=("vv",)), tmp_path)
    fixpoint = netcdf(next(each.delivery.product.rglob("refgeom_*.nc")), "fixpoint")
    assert np.degrees(fixpoint[:2]) == pytest.approx(each.geometry.fixpoint[:2])
    errors = netcdf(next(each.delivery.secondary.glob("INF/*/tracks_*.nc")), "baseline_error_24simfsr0101")
    assert (errors == each.geometry.baseline_error()).all()


def test_a_secondary_has_the_same_flight_in_two_frames(simulations):
    each = simulations["rat"]
    own, paired = (each.delivery.secondary / name / f"{name}-TRACK" for name in ("RGI", "INF"))
    assert {path.name for path in own.iterdir()} < {path.name for path in paired.iterdir()}
    assert [path.name for path in own.parent.iterdir()] == ["RGI-TRACK"]
    for prefix, real in (("track_loc_resa", True), ("reftr_loc_resa", False)):
        tracks = [small_rat(min(folder.glob(f"{prefix}_*"))) for folder in (own, paired)]
        assert np.linalg.norm(tracks[0] - tracks[1], axis=0) == pytest.approx(12, abs=0.01)
        for folder, track in zip((own, paired), tracks):
            lon, lat, height = small_rat(min(folder.glob("fixpoint_*")))
            steps = f"+proj=topocentric +ellps=WGS84 +lon_0={lon} +lat_0={lat} +h_0={height}"
            centred = pyproj.Transformer.from_pipeline(steps).transform(*track[1:], direction="INVERSE")
            assert np.allclose(centred, CENTRED.transform(*each.geometry.track(real, True)[1:]), rtol=0, atol=2e-3)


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


def test_slc_coreg_offset_is_a_coregistered_slc(simulations):
    assert (simulations["cog"].read("slc_coreg_offset", "hh") == simulations["cog"].read("slc_coreg", "hh")).all()


def test_quicklooks_lie_where_their_kml_says(simulations):
    each = simulations["rat"]
    kml = each.path("ampgeo", "hh", "{}_*_L{}_t01.kml")
    sides = ("north", "south", "east", "west")
    north, south, east, west = (float(ElementTree.parse(kml).find(f".//{{*}}{side}").text) for side in sides)
    grey, *_, alpha = raster(kml.with_suffix(".png"))[0]
    target = reflectors(each.scenario)[0]
    row, col = np.array([(north - target.lat) / (north - south), (target.lon - west) / (east - west)]) * grey.shape
    assert (grey[int(row), int(col)], alpha[int(row), int(col)], alpha[0, 0]) == (255, 255, 0)


def test_spacing_and_resolution_fit_the_samples(each):
    parameters = each.path("pp", "hv", "RGI-RDP/{}_*_L{}_t01.xml")
    antenna = np.array(CENTRED.transform(*each.geometry.track(False)[1:, [400, 404]])).T
    ranges = np.linalg.norm(np.array(CENTRED.transform(*each.geometry.to_ground(100, [7, 8]))).T - antenna[0], axis=1)
    slc = np.exp(1j * np.angle(each.read("slc", "hv")[20:-20]))
    for axis, (name, metres) in enumerate(
        {"az": np.linalg.norm(antenna[1] - antenna[0]), "rg": np.ptp(ranges)}.items()
    ):
        assert [numbers(parameters, f"{kind}_{name}") for kind in ("ps", "res")] == pytest.approx(
            [metres, 0.8859 * metres], abs=1e-4
        )  # the half-power width of an unweighted sinc
        assert abs(np.mean(slc * np.roll(slc, 1, axis).conj())) < 0.02


@pytest.mark.parametrize(("step", "window"), [((3, 2), (1, 1)), ((1, 1), (5, 3))])
def test_amplitudes_can_have_looks(tmp_path, monkeypatch, step, window):
    monkeypatch.setattr(grids, "_STRIP_SAMPLES", 0)
    each = Simulated(replace(SMALL, amp_step=step, amp_window=window, secondary_pass=None), tmp_path)
    power = np.abs(each.read("slc", "hh")) ** 2 * np.tan(each.read("incidence"))
    padded = np.pad(np.where(power > 0, power, np.nan), [(size // 2,) * 2 for size in window], constant_values=np.nan)
    expected = sliding_window_view(padded, np.maximum(step, window))[:: step[0], :: step[1]].mean(axis=(2, 3))
    whole = np.isfinite(expected)
    assert each.read("amp", "hh")[whole] ** 2 == pytest.approx(expected[whole], rel=1e-4)
    parameters = each.path("pp", "hh", "RGI-RDP/{}_*_L{}_t01.xml")
    assert (numbers(parameters, "sub_az_ml"), numbers(parameters, "sub_rg_ml")) == step


@pytest.fixture(scope="module")
def noisy(tmp_path_factory):
    """A delivery with the traits of real data, and its twin without, on the same grids."""
    plain = Scenario(rows=NOISY.rows, cols=NOISY.cols, cell=NOISY.cell, corners_on_edge=True)
    return [Simulated(scenario, tmp_path_factory.mktemp("traits")) for scenario in (NOISY, plain)]


def test_a_presummed_ampgeo_is_smoother_but_neither_darker_nor_shifted(noisy):
    smooth, plain = (each.read("ampgeo", "hv") ** 2 for each in noisy)
    assert np.nanmean(smooth) == pytest.approx(np.nanmean(plain), rel=0.01)
    assert np.nanmedian(np.abs(np.diff(np.log(smooth)))) < 0.4 * np.nanmedian(np.abs(np.diff(np.log(plain))))
    power, target = noisy[0].read("ampgeo", "hh") ** 2, reflectors(NOISY)[0]
    lon, lat = noisy[0].lonlat(*np.indices(power.shape))
    east, north = (lon - target.lon) * 74_500, (lat - target.lat) * 111_200
    near = np.hypot(east, north) < 7
    assert np.average([east[near], north[near]], axis=1, weights=power[near]) == pytest.approx([0, 0], abs=0.6)


def test_coherence_can_have_another_window(noisy):
    each, window = noisy[0], (slice(95, 106), slice(58, 63))
    master, secondary = each.read("slc", "hh")[window], each.read("slc_coreg", "hh")[window]
    weights = np.outer(*(np.exp(-((np.arange(size) - size // 2) ** 2) / 2 / (size / 4) ** 2) for size in (11, 5)))
    product = (weights * master * secondary.conj() * np.exp(-1j * each.read("pha_dem")[window])).sum()
    norm = np.sqrt((weights * np.abs(master) ** 2).sum() * (weights * np.abs(secondary) ** 2).sum())
    assert each.read("coh", "hh")[100, 60] == pytest.approx(abs(product) / norm, abs=1e-4)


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


def test_a_mosaic_has_amplitudes_and_no_tables(tmp_path):
    product = write_mosaic(Scenario(rows=32, cols=32), tmp_path)
    assert {path.name for path in (product / "GTC").iterdir()} == {"GTC-IMG", "GTC-QL", "GTC-RDP"}
    assert {path.name.split("_")[0] for path in product.glob("GTC/GTC-IMG/*")} == {"ampgeo", "maskgeo"}
    assert [path.name for path in tmp_path.iterdir()] == ["24SIMFSR"]


def test_the_full_size_is_that_of_a_real_product():
    grid = utm_grid(Geometry(FULL_SIZE), FULL_SIZE.cell)
    assert (grid.rows, grid.cols) == pytest.approx((5300, 4700), rel=0.02)
