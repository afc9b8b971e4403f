"""Scenes far from 45°, channels that differ, and lookup tables that do not fit a straight track or the parameters."""

import re
from dataclasses import replace

import numpy as np
import pytest

from fsar_qgis import ProductError, backscatter, calibrate, check, polarimetry, regeocode, slctogamma0, terrain
from fsar_qgis.simulator import Scenario, cast_area
from tests.support import rasters
from tests.support.forests import FORESTS, replace_samples
from tests.support.rasters import same, worst

# Samples of range by which the tables bend, from -1 at the start of the pass to 1 at its end.
CURVES = {
    "weaving": lambda flown: -30 * np.cos(2 * np.pi * flown),
    "S-shaped": lambda flown: 80 * (flown**3 - 0.6 * flown),
}


@pytest.fixture(params=FORESTS)
def far_from_45(request, simulate):
    return simulate(FORESTS[request.param][0])


def says(messages, word, simulated):
    """The word does not count in the delivery's path, which holds the test's name."""
    return any(word in message.replace(str(simulated.root), "") for message in messages)


def bend(simulated, axis, curve):
    path, flown = simulated.path(f"sr2geo_{axis}"), 2 * simulated.values("sr2geo_az") / simulated.shape[0] - 1
    rasters.rewrite_rat(path, rasters.values(path) + curve(flown))


def test_a_scene_far_from_45_degrees_is_sound(far_from_45, log):
    verdicts = [finding.verdict for finding in check(far_from_45.product)]
    assert set(verdicts) <= {"ok", "skipped"}
    assert verdicts.count("ok") >= 10
    assert set(np.unique(terrain(far_from_45.product, control=log.control)[:])) == {0, 255}
    assert not log.warnings


def test_default_looks_are_square_on_the_ground_far_from_45_degrees(far_from_45):
    scenario = far_from_45.scenario
    _, across, _, _, _, down = np.abs(polarimetry(far_from_45.product).transform)
    on_ground = across * scenario.range_spacing / np.sin(np.radians(scenario.look_angle))
    assert down * scenario.azimuth_spacing == pytest.approx(on_ground, rel=0.15)


@pytest.mark.parametrize("spacing", [None, 10])
@pytest.mark.parametrize("has_dem", [False, True], ids=["own heights", "DEM"])
def test_each_band_of_backscatter_is_the_channel_that_it_names(simulate, tmp_path, has_dem, spacing):
    own = simulate(Scenario(rows=64, cols=48)).copy(tmp_path / "delivery")
    levels = {"HH": -5.0, "HV": -21.0, "VH": -16.0, "VV": -9.0}
    area = own.values("mask") / np.tan(own.values("incidence"))
    for name, level in levels.items():
        replace_samples(own.path("slc", name.lower()), np.sqrt(10 ** (level / 10) * area).astype("<c8"))
    result = backscatter(own.product, dem=own.dem(tmp_path / "dem.tif") if has_dem else None, spacing=spacing)
    assert result.band_names == tuple(levels)
    assert np.nanmedian(result[:], axis=(1, 2)) == pytest.approx(list(levels.values()), abs=0.1)


@pytest.mark.parametrize("axis", ["az", "rg"])
def test_tables_that_stray_a_little_get_a_warning(rat, own, log, axis):
    terrain(rat.product, control=log.control)[:]
    assert not log.warnings
    bend(own, axis, lambda flown: 2 * np.cos(2 * np.pi * flown))
    terrain(own.product, control=log.control)[:]
    assert says(log.warnings, "stray", own)


def test_tables_that_stray_a_little_cast_no_shadow_on_gentle_ground(own):
    bend(own, "rg", lambda flown: 2 * np.cos(2 * np.pi * flown))
    default, unmasked = (np.isfinite(backscatter(own.product, **mask)[0]).sum() for mask in ({}, {"mask": "none"}))
    assert default > 0.99 * unmasked > 15_000


@pytest.mark.parametrize("name", ["ps_az", "ps_rg"])
def test_a_spacing_that_does_not_fit_the_tables_gives_way_to_theirs(rat, own, tmp_path, log, name):
    for path in own.root.rglob("pp_*.xml"):
        text, count = re.subn(rf'("{name}">.*?<value>)[^<]*', r"\g<1>1.3", path.read_text())
        assert count
        path.write_text(text)
    options = {"target": "gamma0_flat", "dem": rat.dem(tmp_path / "dem.tif")}
    found = calibrate(own.path("slc", "hh"), control=log.control, **options)[:]
    assert log.warned("do not fit the lookup tables")
    assert worst(found - calibrate(rat.path("slc", "hh"), **options)[:], 35_000) < 0.05


@pytest.mark.parametrize("curve", CURVES)
def test_on_a_curved_track_the_default_map_is_whole_and_unmasked(own, log, curve):
    bend(own, "rg", CURVES[curve])
    found, unmasked = backscatter(own.product, control=log.control)[:], backscatter(own.product, mask="none")[:]
    assert np.isfinite(found[0]).sum() == np.isfinite(unmasked[0]).sum() > 15_000
    assert same(found, unmasked)
    assert says(log.warnings, "track", own)


@pytest.mark.parametrize("curve", CURVES)
@pytest.mark.parametrize(("job", "has_dem"), [(backscatter, True), (terrain, True), (terrain, False)])
def test_on_a_curved_track_what_needs_the_line_of_sight_is_refused(own, tmp_path, curve, job, has_dem):
    bend(own, "rg", CURVES[curve])
    with pytest.raises(ProductError) as raised:
        job(own.product, tmp_path / "a.tif", dem=own.dem(tmp_path / "dem.tif") if has_dem else None)
    assert says([str(raised.value)], "track", own)
    assert not (tmp_path / "a.tif").exists()


def test_on_a_curved_track_slctogamma0_keeps_the_products_incidence_and_says_so(own, tmp_path, log):
    bend(own, "rg", CURVES["weaving"])
    slc, dem = own.path("slc", "hh"), own.dem(tmp_path / "dem.tif")
    found = slctogamma0(slc, dem=dem, control=log.control)[:]
    assert worst(found - regeocode(calibrate(slc, target="gamma0"), dem=dem)[:], 10_000) < 1e-3
    assert says(log.warnings, "corrected by the product's incidence", own)


def test_a_wide_swath_keeps_its_spacings(simulate, log):
    """From 27° to 55°, as real ones are, the range index is far from a quadratic."""
    wide = Scenario(rows=60, cols=420, azimuth_spacing=8, range_spacing=8, cell=10, polarisations=("hh",))
    simulated = simulate(replace(wide, secondary_pass=None))
    flat, beta0 = (
        calibrate(simulated.path("slc", "hh"), target=name, control=log.control)[:] for name in ("gamma0_flat", "beta0")
    )
    errors = beta0 - flat - 10 * np.log10(cast_area(simulated.geometry, simulated.geometry.terrain))
    assert not log.warnings
    assert abs(np.nanmedian(errors)) < 0.02
