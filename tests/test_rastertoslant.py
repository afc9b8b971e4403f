"""Positions are checked by back-projecting rasters that hold their own easting and northing."""

from dataclasses import replace

import numpy as np
import pytest
from osgeo import gdal

from fsar_qgis import InputError, calibrate, rastertoslant
from tests.support import rasters
from tests.support.deliveries import SCENARIOS, SMALL
from tests.support.rasters import worst

OLD = replace(SMALL, old_style=True, polarisations=("hh",), secondary_pass=None, cell=1.0)


def back_projected(simulated, folder, **options):
    return rasters.read(
        rastertoslant(simulated.coordinates(folder / "xy.tif"), folder / "a.tif", product=simulated.root, **options)
    )


def distances(simulated, stored, above=0.0):
    return np.hypot(*(stored.values - simulated.exact_ground(stored, above)))


def residuals(simulated, stored):
    """How far from its sample each found point is imaged, in pixels. Any solution of a layover has none."""
    valid = np.isfinite(stored.values[0])
    lon, lat = rasters.transformed(simulated.geometry.crs, 4326, *stored.values[:, valid])
    found = simulated.geometry.to_slant(lon, lat, simulated.geometry.reference_height(lon, lat))
    return np.hypot(*(np.array(found) - np.nonzero(valid)))


@pytest.mark.parametrize("looks", [(1, 1), (4, 3)])
def test_a_lonlat_raster_lands_within_five_centimetres(each, tmp_path, looks, log):
    stored = back_projected(each, tmp_path, looks_az=looks[0], looks_rg=looks[1], control=log.control)
    assert stored.transform == (0, looks[1], 0, 0, 0, -looks[0])
    assert worst(distances(each, stored), 0.95 * stored.values[0].size) < 0.05
    assert not log.warnings


def test_on_a_dem(each, tmp_path):
    stored = back_projected(each, tmp_path, dem=each.dem(tmp_path / "dem.tif", 25))
    assert worst(distances(each, stored, 25), 0.75 * stored.values[0].size) < 0.05


@pytest.mark.parametrize(("heading", "look"), [(0, "right"), (45, "left"), (95, "right"), (180, "left"), (272, "left")])
def test_the_inverse_holds_for_every_heading(simulate, tmp_path, heading, look):
    small = simulate(replace(OLD, rows=90, cols=70, heading=heading, look=look))
    assert worst(distances(small, back_projected(small, tmp_path)), 5500) < 0.05


def test_blocks_join_without_seams(simulate, tmp_path):
    large = simulate(replace(OLD, rows=700, cols=600, azimuth_spacing=0.4, range_spacing=0.3))
    errors = distances(large, back_projected(large, tmp_path))
    assert np.isfinite(errors[6:-6, 6:-6]).all()
    assert worst(errors) < 0.05


def test_in_layover_the_highest_point_is_taken(simulate, tmp_path):
    steep = simulate(replace(OLD, relief="steep", rows=400, cols=300))
    stored = back_projected(steep, tmp_path)
    ranges = steep.exact_slant(rasters.read(steep.path("sr2geo_rg")))[1]
    assert np.nanmin(np.diff(ranges, axis=1)) < 0 < np.nanmedian(np.diff(ranges, axis=1))  # there is layover
    assert np.isfinite(stored.values).mean() > 0.9
    assert worst(residuals(steep, stored)) < 0.1
    assert np.nanpercentile(distances(steep, stored), 99) < 0.05


def test_a_forest_edge_neither_smears_nor_fills_the_shadow(simulate, tmp_path):
    scenario = replace(OLD, relief="forest", rows=400, cols=300)
    forest = simulate(scenario)
    stored = back_projected(forest, tmp_path)
    assert np.percentile(residuals(forest, stored), 99.9) < 0.05
    shadow = np.isnan(simulate(replace(scenario, old_style=False)).values("geo2sr_east"))[5:-5, 5:-5]
    missing = np.isnan(stored.values[0])[5:-5, 5:-5]
    assert shadow.sum() > 500
    assert missing[shadow].mean() > 0.99
    assert missing[~shadow].mean() < 0.02


def test_holes_in_the_table_stay_holes(simulate, tmp_path):
    old = simulate(OLD).copy(tmp_path / "old")
    az, rg = (rasters.read(old.path(f"sr2geo_{axis}")).values for axis in ("az", "rg"))
    hidden = np.rint([az[142:158, 142:158], rg[142:158, 142:158]]).astype(int)
    az[140:160, 140:160] = -9999
    az[np.random.default_rng(1).random(az.shape) < 0.002] = -9999
    rasters.rewrite_rat(old.path("sr2geo_az"), az)
    errors = distances(old, back_projected(old, tmp_path))
    assert hidden.min() > 0
    assert np.isnan(errors[tuple(hidden)]).all()
    assert worst(errors, 0.9 * errors.size) < 0.05


@pytest.mark.parametrize("kept", ["sr2latlon", "sr2ell"])
def test_lonlat_tables_are_inverted_too(simulate, tmp_path, kept):
    only = simulate(replace(SMALL, extras=True, heading=300.0)).copy(tmp_path / "only")
    only.remove("sr2geo_*", *{"sr2latlon_*", "sr2ell_*"} - {f"{kept}_*"})
    assert worst(distances(only, back_projected(only, tmp_path)), 40_000) < 0.05


@pytest.mark.parametrize("damage", ["counted from the bottom", "shifted"])
def test_geo2sr_is_checked_against_sr2geo(own, tmp_path, log, damage):
    north, last_row = own.values("geo2sr_north"), len(own.values("sr2geo_az")) - 1
    rasters.rewrite_rat(own.path("geo2sr_north"), north + 1 if damage == "shifted" else last_row - north)
    assert worst(distances(own, back_projected(own, tmp_path, control=log.control)), 40_000) < 0.05
    assert log.warned("does not agree") == (damage == "shifted")


@pytest.mark.parametrize(
    ("dtype", "nodata", "wider", "fill"),
    [("u1", None, "u2", 65535), ("u1", 7, "u1", 7), ("i2", None, "i4", -(2**31)), ("i4", None, "f8", np.nan)],
)
def test_classes_are_never_blended_or_lost(rat, tmp_path, dtype, nodata, wider, fill):
    transform, lon, _ = rat.lonlat_grid(5.0)
    classes = np.array([np.iinfo(dtype).min, 40, np.iinfo(dtype).max], dtype)
    cover = np.random.default_rng(2).choice(classes, lon[:40].shape)
    source = rasters.write(tmp_path / "cover.tif", cover, transform, "EPSG:4326", nodata)
    stored = rasters.read(rastertoslant(source, tmp_path / "a.tif", product=rat.root, looks_az=3))
    assert stored.values.dtype == wider
    np.testing.assert_equal(stored.nodata, fill)
    np.testing.assert_equal(np.unique(stored.values), np.unique([*classes.tolist(), fill]))


def test_palette_scale_and_mask_are_honoured(rat, tmp_path):
    transform, lon, _ = rat.lonlat_grid(5.0)
    source = rasters.write(tmp_path / "cover.tif", np.full(lon.shape, 2, "u1"), transform, "EPSG:4326")
    with rasters.quiet_gdal():
        dataset, table = gdal.Open(str(source), gdal.GA_Update), gdal.ColorTable()
        table.SetColorEntry(2, (10, 200, 30, 255))
        dataset.GetRasterBand(1).SetColorTable(table)
        dataset.CreateMaskBand(gdal.GMF_PER_DATASET)
        dataset.GetRasterBand(1).GetMaskBand().WriteArray(np.where(lon > rat.scenario.lon, 255, 0))
        dataset = None
    result = rastertoslant(source, tmp_path / "a.tif", product=rat.root)
    assert (rasters.values(result) == 2).mean() == pytest.approx(0.5, abs=0.05)
    with rasters.quiet_gdal():
        dataset = gdal.Open(str(result))
        assert dataset.GetRasterBand(1).GetColorTable().GetColorEntry(2) == (10, 200, 30, 255)
    packed = rasters.write(
        tmp_path / "b.tif", np.full(lon.shape, 30, "i2"), transform, "EPSG:4326", scale=0.1, offset=5
    )
    assert worst(rasters.values(rastertoslant(packed, tmp_path / "c.tif", product=rat.root)) - 8, 40_000) < 1e-5


def test_backscatter_of_another_pass_is_not_calibrated_with_this_incidence(rat, simulate, tmp_path):
    other = simulate(SCENARIOS["cog"])
    assert calibrate(
        rastertoslant(rat.path("ampgeo", "hh"), tmp_path / "a.tif", product=rat.root), tmp_path / "b.tif"
    ).exists()
    with pytest.raises(InputError, match="of its own pass"):
        calibrate(rastertoslant(other.path("ampgeo", "hh"), tmp_path / "a.tif", product=rat.root), tmp_path / "b.tif")


def test_inputs_that_are_not_on_the_products_map(rat, tmp_path):
    with pytest.raises(InputError, match="Is not on the map"):
        rastertoslant(rat.path("amp", "hh"), tmp_path / "a.tif", product=rat.root)
    far = rasters.write(tmp_path / "far.tif", np.ones((9, 9)), (0, 1, 0, 9, 0, -1), "EPSG:4326")
    with pytest.raises(InputError, match=r"far\.tif: Has no valid cell inside"):
        rastertoslant(far, tmp_path / "a.tif", product=rat.root)
    with pytest.raises(InputError, match="Set `dem`"):
        rastertoslant(rat.path("ampgeo", "hh"), tmp_path / "a.tif", product=rat.root, height_offset=20)
    assert not (tmp_path / "a.tif").exists()
