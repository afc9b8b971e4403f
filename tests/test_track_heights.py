"""Products without `sr2geo3d`, whose height terms are derived from the reference track."""

import re
import shutil
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

import fsar_qgis
from fsar_qgis import FormatError, ProductError, check, open_product, regeocode
from fsar_qgis.jobs.terrain import terrain
from fsar_qgis.mapping.lookup import SceneMapping
from fsar_qgis.product.scene import Scene
from fsar_qgis.raster.grid import Window
from fsar_qgis.sar import frames
from tests.support import rasters, vectors
from tests.support.deliveries import LARGE_SCENARIOS, SCENARIOS, SMALL, Log
from tests.support.rasters import worst

# From 28° to 56° off the nadir, where the bias cannot hide a wrong scale of the ranges.
WIDE = replace(
    SMALL, rows=48, cols=250, azimuth_spacing=6.0, range_spacing=8.0, cell=12.0, squint=6.0, polarisations=("hh",)
)
DERIVED = "derived from the reference track"


@pytest.fixture
def bare(own):
    own.remove("sr2geo3d*")
    return own


@pytest.fixture
def bare_copy(simulate, tmp_path):
    def copy(scenario):
        simulated = simulate(scenario).copy(tmp_path / "bare")
        simulated.remove("sr2geo3d*")
        return simulated

    return copy


@pytest.fixture
def misplacement(tmp_path, log):
    """In pixels, of a ramp that is regeocoded 25 m above the terrain."""

    def measure(simulated, ramp=None, product=None, geometry=None, least=15_000):
        ramp = ramp or simulated.ramp(tmp_path / "ramp.tif")
        dem = simulated.dem(tmp_path / "dem.tif", 25)
        product = product or simulated.product
        stored = rasters.read(regeocode(ramp, tmp_path / "a.tif", dem=dem, product=product, control=log.control))
        lon, lat = stored.lonlat()
        exact = (geometry or simulated.geometry).to_slant(lon, lat, simulated.geometry.terrain(lon, lat) + 25)
        return worst(stored.values - np.array(exact), least)

    return measure


def mapping_of(simulated, log):
    return SceneMapping.open(Scene(open_product(simulated.product), simulated.scenario.band), log.control)


def error_25_m_up(simulated, log):
    """The worst of azimuth and of range in metres, over all cells of the tables."""
    mapping, scenario, geometry = mapping_of(simulated, log), simulated.scenario, simulated.geometry
    rows, cols = np.broadcast_arrays(*mapping.grid.window.lattice())
    lon, lat = rasters.transformed(geometry.crs, 4326, *mapping.grid.to_world(rows, cols))
    heights = geometry.terrain(lon, lat) + 25
    az, rg = np.subtract(mapping.to_slant(rows, cols, heights), geometry.to_slant(lon, lat, heights))
    return worst(np.array([az * scenario.azimuth_spacing, rg * scenario.range_spacing]), 5000)


def track_of(simulated):
    return next(simulated.product.rglob("reftr_xyz_resa*.rat"))


def move_track(simulated, left=0.0, up=0.0):
    """`left` and `up` are metres, or functions of the position along the track from -1 to 1."""
    geometry = simulated.geometry
    track = geometry.track_in_frame(real=False)
    for row, change in ((2, left), (3, up)):
        track[row] += change(np.linspace(-1, 1, track.shape[1])) if callable(change) else change
    track[1:] = frames.geodetic_to_centred(*geometry.to_geodetic(track[1:]))
    path = track_of(simulated)
    path.write_bytes(path.read_bytes()[:1000] + track.astype("<f8").tobytes())


def edit_parameters(simulated, pattern, replacement):
    for path in simulated.product.rglob("pp_*.xml"):
        text, count = re.subn(pattern, replacement, path.read_text(), flags=re.DOTALL)
        assert count
        path.write_text(text)


def drop_parameters(simulated, *names):
    for name in names:
        edit_parameters(simulated, f'name="{name}"', f'name="no_{name}"')


@pytest.mark.parametrize(
    "scenario",
    [*SCENARIOS.values(), replace(SCENARIOS["cog"], look="left", squint=-5.0, secondary_pass=None)],
    ids=[*SCENARIOS, "cog to the left"],
)
def test_regeocoding_25_m_up_holds_to_a_twentieth_of_a_pixel(bare_copy, misplacement, log, scenario):
    assert misplacement(bare_copy(scenario)) < 0.05
    assert not log.warnings
    assert sum(DERIVED in line for line in log.infos) == 1


@pytest.mark.parametrize("ranges", ["along the beam", "of closest approach"])
def test_a_wide_swath_holds_for_either_kind_of_range(bare_copy, log, ranges):
    wide = bare_copy(WIDE)
    if ranges == "of closest approach":
        scale = np.cos(np.radians(WIDE.squint))
        drop_parameters(wide, "r")
        for name in ("rd", "ps_rg"):
            pattern = rf'(name="{name}".*?<value>)([^<]*)'
            edit_parameters(wide, pattern, lambda found: f"{found[1]}{float(found[2]) * scale:.12g}")
    assert error_25_m_up(wide, log) < 0.005
    assert not log.warnings


def test_rounded_corners_and_a_delay_in_range_raise_no_alarm(bare, log):
    pattern = r'(name="lonlat".*?<value>)([^<]*)'
    edit_parameters(bare, pattern, lambda f: f[1] + re.sub(r"[-\d.e+]+", lambda n: f"{float(n[0]):.8g}", f[2]))
    drop_parameters(bare, "r")
    edit_parameters(bare, r'(name="rd".*?<value>)([^<]*)', lambda found: f"{found[1]}{float(found[2]) + 6e-9:.12g}")
    assert error_25_m_up(bare, log) < 0.04  # of a delay of 0.9 m
    assert not log.warnings


def test_the_terms_are_the_delivered_ones_in_any_window(simulate, bare_copy, log):
    mapping = mapping_of(bare_copy(LARGE_SCENARIOS["cog"]), log)
    whole, delivered = mapping.uncached_terms.read(mapping.grid.window), simulate(LARGE_SCENARIOS["cog"])
    limits = {"h0": 1e-3, "az_o1": 1e-5, "az_o2": 1e-8, "rg_o1": 1e-4, "rg_o2": 1e-7}
    for values, (name, limit) in zip(whole, limits.items()):
        np.testing.assert_allclose(values, delivered.values(f"sr2geo3d_{name}"), rtol=0, atol=limit)
    for window in (Window(500, 505, 530, 700), Window(601, 602, 602, 603), Window(0, 0, 3, 3), Window(70, 9, 900, 520)):
        assert rasters.same(mapping.height_terms.read(window), whole[(..., *window.slices())])
        assert rasters.same(mapping.own_heights.read(window), whole[(slice(1), *window.slices())])


def test_the_track_is_fitted_when_first_needed_and_only_once(bare, log):
    mapping = mapping_of(bare, log)
    mapping.to_slant(*mapping.sample_valid_cells(10))
    assert not log.infos
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda name: getattr(mapping, name), ["own_heights", "height_terms"] * 4))
    raised = mapping.at_heights(lambda rows, cols: 700 + 0 * rows * cols)
    assert rasters.same(*(each.own_heights.read(mapping.grid.window) for each in (mapping, raised)))
    assert len(log.infos) == 1 and track_of(bare).name in log.infos[0]


@pytest.mark.parametrize("job", ["backscatter", "calibrate", "demtoslant", "rastertoslant"])
def test_a_job_gives_what_it_gives_with_the_tables(rat, bare, tmp_path, job):
    dem, results, logs = rat.dem(tmp_path / "dem.tif", 25), [], (Log(), Log())
    for simulated, log in zip((rat, bare), logs):
        source, options = {
            "backscatter": (simulated.product, {}),
            "calibrate": (simulated.path("slc", "hh"), {"dem": dem}),
            "demtoslant": (dem, {"product": simulated.product}),
            "rastertoslant": (dem, {"product": simulated.product, "dem": dem}),
        }[job]
        output = tmp_path / f"{len(results)}.tif"
        getattr(fsar_qgis, job)(source, output, control=log.control, **options)
        results.append(rasters.read(output).values)
    assert worst(np.subtract(*results, dtype=float), 10_000) < 0.02
    assert np.mean(np.isnan(results[0]) != np.isnan(results[1])) < 1e-3
    assert logs[0].warnings == logs[1].warnings
    assert [sum(DERIVED in line for line in log.infos) for log in logs] == [0, 1]


def test_terrain_finds_the_incidence(bare, tmp_path):
    terrain(bare.product, tmp_path / "codes.tif", output_incidence=tmp_path / "a.tif")
    stored = rasters.read(tmp_path / "a.tif")
    exact = bare.geometry.incidence(*stored.lonlat())
    assert worst(np.degrees(stored.values - exact), 10_000) < 0.5


def test_a_point_on_a_dem_finds_its_sample(bare, tmp_path):
    lon, lat, _ = bare.geometry.to_ground([100.0], [80.0], 25)
    points, dem = vectors.points("EPSG:4326", lon, lat), bare.dem(tmp_path / "dem.tif", 25)
    (shape,) = fsar_qgis.vectortoslant(points, product=bare.product, dem=dem).geometries
    assert vectors.geometry(shape).GetPoint_2D() == pytest.approx((80.5, -100.5), abs=0.05)


@pytest.mark.parametrize("gone", [("reftr_xyz*",), ("reftr_xyz*", "reftr_loc*"), ("reftr_*_resa*", "track_*")])
def test_a_track_in_any_frame_will_do(bare, log, gone):
    bare.remove(*gone)
    assert error_25_m_up(bare, log) < 0.005


@pytest.mark.parametrize("kept", ["sr2latlon", "sr2ell"])
def test_tables_in_longitude_and_latitude_will_do(bare_copy, misplacement, log, kept):
    only = bare_copy(replace(SMALL, extras=True))
    only.remove("sr2geo_*", *{"sr2latlon_*", "sr2ell_*"} - {f"{kept}_*"})
    assert misplacement(only) < 0.05
    fsar_qgis.backscatter(only.product, control=log.control)
    assert not log.warnings


def test_lent_tables_come_with_the_lenders_track(bare, misplacement, log):
    folder = shutil.copytree(bare.product / "RGI", bare.campaign / "FL01" / "PS07" / "T01" / "RGI")
    other = replace(bare, scenario=replace(bare.scenario, pass_="07"))
    move_track(other, up=80)
    drop_parameters(other, "geo_poly")
    for path in list(folder.rglob("*0101*")):
        path.rename(path.with_name(path.name.replace("0101", "0107")))
    assert misplacement(bare, bare.ramp(folder / "RGI-SR" / "ramp_24simfsr0107_L_t01.tif")) < 0.05
    assert log.warned("gets the lookup tables of pass") and len(log.warnings) == 1


@pytest.mark.parametrize("gone", ["INF-TRACK", "RGI-TRACK"])
def test_a_secondary_with_its_own_tables_has_its_own_track(bare_copy, misplacement, log, gone):
    pair = bare_copy(replace(SMALL, secondary_rgi=True))
    pair.remove(gone)
    geometry = type(pair.geometry)(pair.scenario, secondary=True)
    assert misplacement(pair, product=pair.secondary, geometry=geometry) < 0.05
    assert not log.warnings


def test_an_antenna_with_its_own_tables_has_its_own_track_and_parameters(bare, log):
    for path in [track_of(bare), bare.path("pp", "hh")]:
        shutil.copy(path, path.with_name(path.name.replace("_L", "_L22")))
    for path in list(bare.product.rglob("sr2geo_*")):
        path.rename(path.with_name(path.name.replace("_L", "_L22")))
    move_track(bare, up=80)
    for path in bare.product.rglob("pp_*_L[hv]*.xml"):
        path.write_text(path.read_text().replace('name="geo_poly"', 'name="other"'))
    assert error_25_m_up(bare, log) < 0.005


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"up": 8}, "misfits the corners"),
        ({"left": 12, "up": 3}, "misfits the corners"),
        ({"left": lambda along: 1.5 * along}, "misfits the corners"),
        ({"left": lambda along: 1.5 * along**2}, "is curved: it strays 1.0 m"),
    ],
)
def test_a_track_that_is_slightly_off_gets_a_warning(bare, log, change, cause):
    move_track(bare, **change)
    assert error_25_m_up(bare, log) < 2
    (warning,) = log.warnings
    assert warning.startswith(f"{track_of(bare)}: ") and cause in warning


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"up": 100}, "misfits the corners"),
        ({"left": 9000}, "misfits the corners"),
        ({"left": lambda along: 20 * along}, "misfits the corners"),
        ({"left": lambda along: 30 * along**2}, "is curved: it strays 20.0 m"),
    ],
)
def test_a_track_that_is_far_off_is_refused(bare, misplacement, change, cause):
    move_track(bare, **change)
    with pytest.raises(ProductError, match=rf"{track_of(bare).name}: .*{cause}"):
        misplacement(bare)


def test_no_shift_of_the_track_misplaces_a_wide_swath_silently(bare_copy):
    wide = bare_copy(WIDE)
    for metres in (0.5, 2, 5):
        for angle in np.radians(np.arange(0, 360, 45)):  # two of them are nearly along the line of sight
            move_track(wide, left=metres * np.cos(angle), up=metres * np.sin(angle))
            log = Log()
            error = error_25_m_up(wide, log)
            assert log.warned("misfits the corners") or (error < 0.35 and metres < 5)


def test_tables_that_bend_away_from_a_straight_track_are_refused(bare, misplacement):
    az = bare.values("sr2geo_az")
    rasters.rewrite_rat(bare.path("sr2geo_az"), az + (az - 130) ** 2 / 500)
    with pytest.raises(ProductError, match=rf"{track_of(bare).name}: .*does not fit the lookup tables"):
        misplacement(bare)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda bare: bare.remove("*-TRACK"), r"neither the height tables sr2geo3d_\* nor the reference track"),
        (lambda bare: bare.remove("reftr*"), "nor the reference track"),  # the real track is no stand-in
        (lambda bare: bare.remove("reftr_xyz*", "fixpoint*"), "need the fixpoint"),
        (lambda bare: drop_parameters(bare, "geo_poly"), "lack geo_poly to derive"),
        (lambda bare: drop_parameters(bare, "r", "rd"), "lack r, ps_rg to derive"),
        (lambda bare: bare.remove("pp_*"), "lack geo_poly, r, ps_rg to derive"),
    ],
)
def test_what_is_missing_is_named(bare, misplacement, damage, message):
    damage(bare)
    with pytest.raises(ProductError, match=message):
        misplacement(bare)


def test_a_damaged_track_is_named(bare, misplacement):
    track_of(bare).write_bytes(track_of(bare).read_bytes()[:2000])
    with pytest.raises(FormatError, match=track_of(bare).name):
        misplacement(bare)


@pytest.mark.parametrize("gone", ["sr2geo3d_h0", "sr2geo3d_az_o1"])
def test_a_part_of_the_tables_is_not_filled_up(own, misplacement, gone):
    own.remove(f"{gone}*")
    with pytest.raises(ProductError, match=f"Has no {gone}"):
        misplacement(own)


def findings_of(simulated):
    findings = {finding.name: finding for finding in check(simulated.product)}
    assert [name for name, finding in findings.items() if finding.verdict == "problem"] == []
    return findings, re.match(r"Can run: (.*?)\.", findings["algorithms"].detail)[1].split(", ")


def test_check_does_not_confirm_the_terms_by_what_they_came_from(bare):
    findings, able = findings_of(bare)
    assert "regeocode" in able and DERIVED in findings["algorithms"].detail
    assert findings["polynomials"].verdict == "skipped" and "cannot settle" in findings["corners"].detail
    assert findings["incidence"].verdict == "ok"


@pytest.mark.parametrize(
    ("damage", "reason"),
    [(lambda bare: move_track(bare, up=100), "misfits the corners"), (lambda bare: bare.remove("reftr*"), "neither")],
)
def test_check_tells_why_no_heights_can_be_derived(bare, damage, reason):
    damage(bare)
    findings, able = findings_of(bare)
    assert "geocode" in able and "regeocode" not in able
    assert reason in findings["algorithms"].detail and str(bare.root) not in findings["algorithms"].detail
