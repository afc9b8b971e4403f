"""Positions are checked by geocoding ramps that hold their own azimuth and range."""

from dataclasses import replace

import numpy as np
import pytest

from fsar_qgis import FormatError, InputError, ProductError, calibrate, geocode, regeocode
from fsar_qgis.simulator import reflectors
from tests.support import rasters
from tests.support.deliveries import SCENARIOS, SMALL
from tests.support.rasters import worst


def misplacement(simulated, path, above=0.0, least=5000):
    stored = rasters.read(path)
    return worst(stored.values - simulated.exact_slant(stored, above), least)


@pytest.mark.parametrize("looks", [(1, 1), (2, 2), (5, 3)])
@pytest.mark.parametrize("resampling", ["auto", "cubic"])
def test_geocoding_lands_on_the_exact_geometry(each, tmp_path, looks, resampling):
    ramp = each.ramp(tmp_path / "ramp.tif", looks)
    result = geocode(ramp, tmp_path / "a.tif", product=each.root, resampling=resampling)
    assert misplacement(each, result) < 0.02
    assert rasters.read(result).transform == pytest.approx(
        rasters.read(each.path("sr2geo_az")).transform, abs=1e-6, rel=0
    )


@pytest.mark.parametrize("heading", [0.0, 90.0, 180.0, 270.0])
@pytest.mark.parametrize("look", ["left", "right"])
def test_no_heading_or_look_side_is_mirrored(simulate, tmp_path, heading, look):
    small = simulate(
        replace(SMALL, rows=90, cols=70, heading=heading, look=look, old_style=True, polarisations=("hh",))
    )
    assert (
        misplacement(
            small, geocode(small.ramp(tmp_path / "ramp.tif"), tmp_path / "a.tif", product=small.root), least=3000
        )
        < 0.02
    )


@pytest.mark.parametrize("looks", [(1, 1), (4, 3)])
@pytest.mark.parametrize("own_grid", [False, True])
def test_regeocoding_on_a_lonlat_dem(each, tmp_path, looks, own_grid):
    dem = each.dem(tmp_path / "dem.tif", 25)
    tables = {"output_az": tmp_path / "az.tif", "output_rg": tmp_path / "rg.tif"}
    ramp = each.ramp(tmp_path / "ramp.tif", looks)
    result = regeocode(ramp, tmp_path / "a.tif", dem=dem, grid=dem if own_grid else None, product=each.root, **tables)
    assert misplacement(each, result, 25) < 0.02
    stored = rasters.read(result)
    assert (stored.transform == rasters.read(dem).transform) == own_grid
    assert worst([rasters.values(path) for path in tables.values()] - each.exact_slant(stored, 25), 5000) < 0.02


def test_an_elevated_reflector_moves_to_its_true_place(each, tmp_path):
    mast = max(reflectors(each.scenario), key=lambda reflector: reflector.above_terrain)
    place = rasters.transformed(4326, each.geometry.crs, mast.lon, mast.lat)

    def brightness(path):
        stored = rasters.read(path)
        x, y = stored.centres()
        return np.nanmax(stored.values[np.hypot(x - place[0], y - place[1]) < 1.5])

    sigma0 = calibrate(each.path("slc", "hh"), tmp_path / "sigma0.tif")
    raised = regeocode(sigma0, tmp_path / "a.tif", dem=each.dem(tmp_path / "dem.tif", mast.above_terrain))
    assert brightness(raised) > 15 + brightness(geocode(sigma0, tmp_path / "b.tif"))


def test_a_cropped_raster_keeps_its_place(rat, tmp_path):
    cropped = np.indices(rat.shape, np.float32)[:, 40:200, 30:120]
    crop = rasters.write(tmp_path / "crop.tif", cropped, (30, 1, 0, -40, 0, -1))
    assert misplacement(rat, geocode(crop, tmp_path / "a.tif", product=rat.root)) < 0.02


def test_a_rotated_grid_in_another_crs(rat, tmp_path):
    x, y = rasters.transformed(4326, 3035, rat.scenario.lon, rat.scenario.lat)
    grid = rasters.write(
        tmp_path / "grid.tif", np.zeros((90, 90), "u1"), (x - 90, 1.6, 0.5, y + 50, 0.5, -1.6), "EPSG:3035"
    )
    assert (
        misplacement(rat, geocode(rat.ramp(tmp_path / "ramp.tif"), tmp_path / "a.tif", product=rat.root, grid=grid))
        < 0.02
    )


def coarse_grid(simulated, path, cell):
    x, _, _, y, _, _ = rasters.read(simulated.path("sr2geo_az")).transform
    return rasters.write(path, np.zeros((400 // cell,) * 2, "u1"), (x, cell, 0, y, 0, -cell), simulated.geometry.crs)


def test_backscatter_is_averaged_as_power_on_coarse_cells(rat, tmp_path, log):
    grid = coarse_grid(rat, tmp_path / "grid.tif", 20)
    results = {}
    for scale in ("power", "db", "amplitude"):
        sigma0 = calibrate(rat.path("slc", "hv"), tmp_path / "sigma0.tif", scale=scale)
        results[scale] = rasters.read(geocode(sigma0, tmp_path / "a.tif", grid=grid, control=log.control))
    assert [line.partition(",")[0] for line in log.infos] == ["Resampling: average"] * 3
    power = results["power"].values
    assert worst(results["db"].values - 10 * np.log10(power), 50) < 0.001
    assert worst(20 * np.log10(results["amplitude"].values) - 10 * np.log10(power), 50) < 0.001

    samples = np.abs(rat.values("slc", "hv")) ** 2 * np.sin(rat.values("incidence"))
    x, y = rasters.transformed(4326, rat.geometry.crs, *rat.geometry.to_ground(*np.indices(rat.shape))[:2])
    west, _, _, north, _, _ = results["power"].transform
    cells = ((north - y) // 20 * 20 + (x - west) // 20).astype(int)[samples > 0]
    counts, totals = (np.bincount(cells, weights, 400).reshape(20, 20) for weights in (None, samples[samples > 0]))
    whole = counts > 300
    assert whole.sum() > 50
    assert np.median(np.abs(10 * np.log10(power[whole] * counts[whole] / totals[whole]))) < 0.05


@pytest.mark.parametrize("degrees", [0.001, 1.0])
def test_a_vast_grid_is_averaged_only_where_the_swath_is(rat, tmp_path, degrees):
    transform = 11.25 - 40.5 * degrees, degrees, 0, 48.05 + 40.5 * degrees, 0, -degrees
    grid = rasters.write(tmp_path / "grid.tif", np.zeros((81, 81), "u1"), transform, "EPSG:4326")
    if degrees < 1:
        assert np.isfinite(rasters.values(geocode(rat.path("amp", "hh"), tmp_path / "a.tif", grid=grid))[40, 40])
    else:
        with pytest.raises(InputError, match="No cell of this grid"):
            geocode(rat.path("amp", "hh"), tmp_path / "a.tif", grid=grid)


def test_averaging_shifts_nothing(rat, tmp_path):
    ramp, grid = rat.ramp(tmp_path / "ramp.tif"), coarse_grid(rat, tmp_path / "grid.tif", 3)
    stored = rasters.read(geocode(ramp, tmp_path / "a.tif", product=rat.root, grid=grid, resampling="average"))
    exact = rat.exact_slant(stored)
    interior = (exact[0] > 6) & (exact[0] < 253) & (exact[1] > 6) & (exact[1] < 163)
    assert worst((stored.values - exact)[:, interior], 5000) < 0.02


def test_wrapped_phase_is_not_blurred_at_the_jump(own, tmp_path):
    az, rg = np.indices(own.shape)
    rasters.rewrite_rat(own.path("pha", "hh"), np.angle(np.exp(1j * (0.3 * az + 0.2 * rg))))
    stored = rasters.read(geocode(own.path("pha", "hh"), tmp_path / "a.tif"))
    az, rg = own.exact_slant(stored)
    assert worst(np.angle(np.exp(1j * (stored.values - 0.3 * az - 0.2 * rg))), 10_000) < 0.01


def test_unwrapped_phase_stays_unwrapped(own, tmp_path):
    rasters.rewrite_rat(own.path("pha_dem"), 0.4 * np.indices(own.shape)[1])
    stored = rasters.read(geocode(own.path("pha_dem"), tmp_path / "a.tif"))
    assert worst(stored.values - 0.4 * own.exact_slant(stored)[1], 10_000) < 0.01


def test_complex_samples_are_picked_not_blended(each, tmp_path):
    stored = rasters.read(geocode(each.path("slc", "hh"), tmp_path / "a.tif"))
    valid = np.isfinite(stored.values)
    az, rg = (np.floor(each.values(f"sr2geo_{axis}")[valid] + 0.5).astype(int) for axis in ("az", "rg"))
    assert valid.sum() > 10_000
    assert np.array_equal(stored.values[valid], each.values("slc", "hh")[az, rg])
    assert (each.values("mask")[az, rg] > 0).all()


def test_invalid_cells_do_not_bleed(simulate, tmp_path):
    old = simulate(SCENARIOS["old"]).copy(tmp_path / "old")
    table = rasters.read(old.path("sr2geo_rg")).values
    table[90:100, 90:100] = -9999
    rasters.rewrite_rat(old.path("sr2geo_rg"), table)
    ramp = np.indices(old.shape, np.float32)
    ramp[:, 50:60, 50:60] = -9999
    source = rasters.write(tmp_path / "ramp.tif", ramp)
    for grid in (None, old.dem(tmp_path / "grid.tif")):
        for resampling in ("bilinear", "cubic"):
            result = geocode(source, tmp_path / "a.tif", product=old.root, grid=grid, resampling=resampling)
            assert misplacement(old, result) < 0.02
    assert np.isnan(rasters.values(geocode(source, tmp_path / "a.tif", product=old.root))[:, 90:100, 90:100]).all()


@pytest.mark.parametrize("kept", ["sr2latlon", "sr2ell"])
def test_lonlat_tables_stand_in_for_sr2geo(simulate, tmp_path, kept):
    only = simulate(replace(SMALL, extras=True, heading=300.0)).copy(tmp_path / "only")
    only.remove("sr2geo_*", *{"sr2latlon_*", "sr2ell_*"} - {f"{kept}_*"})
    result = geocode(only.ramp(tmp_path / "ramp.tif"), tmp_path / "a.tif", product=only.root)
    assert misplacement(only, result) < 0.02
    assert rasters.read(result).transform[5] < 0
    with pytest.raises(ProductError, match="Has no sr2geo_az"):
        regeocode(only.path("amp", "hh"), tmp_path / "b.tif", dem=only.dem(tmp_path / "dem.tif"))


def test_presummed_and_shortened_interferometric_files(simulate, tmp_path, log):
    presummed = simulate(replace(SMALL, presumming=(2, 3))).copy(tmp_path / "presummed")
    rows = presummed.values("coh", "hh").shape[0]
    assert presummed.values("coh", "hh").shape == (rows, 85)
    az = (np.indices((rows, 85))[0] + 0.5) * 3 - 0.5
    for prefix, channel, ramp in (("coh", "hh", az), ("coh", "hv", az[:-4]), ("kz", "vv", np.indices((250, 170))[0])):
        path = rasters.write_rat(presummed.path(prefix, channel), ramp.astype("f4"))
        stored = rasters.read(geocode(path, tmp_path / "a.tif", control=log.control))
        assert worst(stored.values - presummed.exact_slant(stored)[0], 10_000) < 0.02
    assert not log.warnings
    with pytest.raises(InputError, match=r"Has 260 × 60 samples .* the SLC has 260 × 170"):
        geocode(rasters.write_rat(presummed.path("kz", "vv"), np.ones((260, 60), "f4")), tmp_path / "a.tif")


def test_rasters_of_the_wrong_shape_or_geometry(rat, own, tmp_path):
    with pytest.raises(InputError, match=r"Has 259 × 170 samples .* the SLC has 260 × 170"):
        geocode(rasters.write(tmp_path / "short.tif", np.ones((259, 170))), tmp_path / "a.tif", product=rat.root)
    with pytest.raises(InputError, match="already on the map"):
        geocode(rat.path("ampgeo", "hh"), tmp_path / "a.tif")
    lost = rasters.write(tmp_path / "lost.tif", np.ones(rat.shape), (667_000, 1, 0, 5_324_000, 0, -1))
    with pytest.raises(InputError, match="outside the SLC"):
        geocode(lost, tmp_path / "a.tif", product=rat.root)
    with pytest.raises(InputError, match="Set `product`"):
        geocode(lost, tmp_path / "a.tif")
    far = rasters.write(tmp_path / "far.tif", np.ones((9, 9)), (0, 1, 0, 9, 0, -1), "EPSG:4326")
    with pytest.raises(InputError, match=r"far\.tif: No cell of this grid"):
        geocode(rat.path("amp", "hh"), tmp_path / "a.tif", grid=far)
    own.path("sr2geo_rg").write_bytes(own.root.joinpath("surface_model.tif").read_bytes())
    with pytest.raises(FormatError, match="sr2geo_rg"):
        geocode(own.path("amp", "hh"), tmp_path / "a.tif")
    assert not (tmp_path / "a.tif").exists()
