"""Brightness on crowned stands among fields, with default parameters, against rays cast every 0.125 m."""

import re

import numpy as np
import pytest

import fsar_qgis
from fsar_qgis import InputError, backscatter, calibrate, regeocode, slctogamma0, terrain
from tests.support import rasters
from tests.support.forests import CHANNELS, EVEN, FORESTS, SPECKLED, STANDS, forest_of
from tests.support.rasters import same, worst


@pytest.fixture(params=FORESTS)
def forest(request, simulate):
    return forest_of(request.param, simulate)


def mean_power(decibels):
    return 10 * np.log10(np.nanmean(10 ** (decibels.astype(float) / 10)))


def level_area(forest, spacing):
    """What a cell of level ground shows to the beam."""
    return spacing**2 * np.cos(np.radians(forest.simulated.scenario.look_angle))


@pytest.mark.parametrize("spacing", [5, 10, 25])
@pytest.mark.parametrize("target", ["gamma0", "sigma0"])
def test_a_cell_holds_what_its_own_lit_surface_sent_back(forest, target, spacing):
    options = {} if target == "gamma0" else {"target": target}
    result = backscatter(forest.product, dem=forest.dem, spacing=spacing, **options)
    found, right = result[CHANNELS.index(STANDS)], forest.right_values(result, STANDS)
    inside = forest.is_inside(result)
    assert np.ptp(np.nanpercentile(10 * np.log10(right.gamma0[inside]), [5, 95])) > 7
    errors = np.abs(found - 10 * np.log10(getattr(right, target)))[inside & np.isfinite(found)]
    error = np.percentile(np.nan_to_num(errors, nan=99), 95)  # a value where nothing is lit is wrong too
    missing = np.isnan(found[inside & (right.area > level_area(forest, spacing) / 2)]).mean()
    assert errors.size * spacing**2 > 25_000
    assert (error < (0.3 if target == "gamma0" else 0.8), missing < 0.02) == (True, True), (
        f"95 % within {error:.2f} dB; {missing:.1%} missing"
    )


@pytest.mark.parametrize("spacing", [1, 5, 25])
def test_an_even_scatterer_keeps_its_level_on_the_map(forest, spacing):
    found = backscatter(forest.product, dem=forest.dem, spacing=spacing)[CHANNELS.index(EVEN)]
    assert np.isfinite(found).sum() * spacing**2 > 18_000
    assert mean_power(found) == pytest.approx(-10, abs=0.3)


@pytest.mark.parametrize("target", ["gamma0", "gamma0_flat"])
def test_an_even_scatterer_keeps_its_level_in_slant_range(forest, target):
    found = calibrate(forest.slc(EVEN), target=target, dem=forest.dem)[:]
    is_lit = (forest.simulated.values("mask") > 0) & (forest.lit.beta0(1.0) > 0.2)
    assert mean_power(found) == pytest.approx(-10, abs=0.3)
    assert np.isfinite(found[is_lit]).mean() > 0.98


def test_gamma0_on_a_dem_is_the_flattened_one(forest):
    plain, flat = (calibrate(forest.slc(STANDS), target=each, dem=forest.dem)[:] for each in ("gamma0", "gamma0_flat"))
    assert worst(plain - flat, 40_000) < 0.001
    assert same(np.isnan(plain), np.isnan(flat))


@pytest.mark.parametrize("target", ["gamma0", "gamma0_flat"])
def test_no_light_leaks_into_the_shadow_of_crowns(forest, target):
    found = calibrate(forest.slc(EVEN), target=target, dem=forest.dem)[:]
    in_shadow = (forest.simulated.values("mask") > 0) & (forest.lit.beta0(1.0) == 0)
    assert in_shadow.mean() > 0.05
    dark = np.mean(found[np.isfinite(found)] < -20)
    assert dark < 0.015, f"{dark:.1%} are below -20 dB"


@pytest.mark.parametrize("spacing", [None, 10])
def test_slctogamma0_is_a_band_of_backscatter(forest, spacing):
    one = slctogamma0(forest.slc(SPECKLED), dem=forest.dem, spacing=spacing)
    every = backscatter(forest.product, dem=forest.dem, spacing=spacing)
    found, expected = one[:], every[CHANNELS.index(SPECKLED)]
    assert one.transform == every.transform
    assert worst(found - expected, 250) < 0.01
    assert same(np.isnan(found), np.isnan(expected))


def share_in(warnings, words):
    (text,) = (warning for warning in warnings if words in warning)
    assert "Backscatter map" in text
    return int(re.search(r"(\d+) % of the", text)[1]) / 100


def test_regeocode_tells_how_much_of_unflattened_backscatter_is_hidden(forest, log):
    regeocode(calibrate(forest.slc(STANDS), target="gamma0"), dem=forest.dem, control=log.control)
    codes = terrain(forest.product, dem=forest.dem)[:]
    assert share_in(log.warnings, "shadow or layover") == pytest.approx(np.mean(codes[codes != 255] > 0), abs=0.06)


def test_regeocode_tells_how_much_of_coarse_cells_is_far_from_their_height(forest, log):
    regeocode(np.ones(forest.simulated.shape), product=forest.product, dem=forest.dem, spacing=10, control=log.control)
    assert len(log.warnings) == 1
    assert 0.03 < share_in(log.warnings, "placed at its mean height") < 0.5  # half of the ground is open


def test_regeocode_is_silent_where_it_is_right(forest, log):
    flat = calibrate(forest.slc(STANDS), target="gamma0", dem=forest.dem)
    regeocode(flat, dem=forest.dem, control=log.control)
    regeocode(calibrate(forest.slc(STANDS)), dem=forest.bare_dem, spacing=25, control=log.control)
    assert not log.warnings


@pytest.mark.parametrize("job", ["backscatter", "regeocode", "calibrate"])
def test_an_extent_in_the_swath_but_beside_the_dem_names_the_dem(forest, tmp_path, job):
    stored = rasters.read(forest.dem)
    west, step, _, north, _, _ = stored.transform
    rows, cols = stored.values.shape
    half = rasters.write(tmp_path / "half.tif", stored.values[:, : cols // 2], stored.transform, stored.crs)
    x, y = west + step * cols / 2 + 25, north - step * rows / 2
    first = forest.product if job == "backscatter" else calibrate(forest.slc(EVEN), target="beta0")
    for extent, words in (((x, y, x + 20, y + 20), r"half.tif: Has no heights"), ((0, 0, 9, 9), "outside the product")):
        with pytest.raises(InputError, match=words):
            getattr(fsar_qgis, job)(first, tmp_path / "a.tif", dem=half, extent=extent)


def test_plots_on_a_map_tell_no_shadow_without_the_dem_that_it_was_made_on(forest, log):
    on_map = backscatter(forest.product, dem=forest.dem, spacing=5)
    plots = forest.simulated.root / "plots.geojson"
    columns = fsar_qgis.plotstatistics(plots, raster=on_map, target="gamma0", control=log.control).attributes
    assert set(columns["shadow"]) == set(columns["layover"]) == {None}
    assert any("Was made on a DEM" in line for line in log.infos)
