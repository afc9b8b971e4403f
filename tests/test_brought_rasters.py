"""Rasters as people bring them: DEMs with gaps, zipped files, classes, and exports in decibels."""

import gzip
import re
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from osgeo import gdal

import fsar_qgis
from fsar_qgis import (
    FormatError,
    InputError,
    OutputError,
    calibrate,
    demtoslant,
    geocode,
    open_raster,
    rastertoslant,
    regeocode,
    vectortoslant,
)
from tests.support import rasters, vectors
from tests.support.deliveries import SMALL
from tests.support.rasters import same, worst


def terrain(simulated, step=1.0):
    transform, lon, lat = simulated.lonlat_grid(step)
    return simulated.geometry.terrain(lon, lat).astype(np.float32), transform


def middle(heights, size):
    return tuple(slice(length // 2 - size // 2, length // 2 + size // 2) for length in heights.shape)


def placed(simulated, tmp_path, heights, transform, log, **options):
    """The errors of a ramp regeocoded on these heights, against the terrain's own positions."""
    dem = rasters.write(tmp_path / "dem.tif", heights, transform, "EPSG:4326")
    ramp, output = simulated.ramp(tmp_path / "ramp.tif"), tmp_path / "a.tif"
    stored = rasters.read(regeocode(ramp, output, dem=dem, product=simulated.root, control=log.control, **options))
    return (stored.values - simulated.exact_slant(stored))[1]


@pytest.mark.parametrize(
    ("height", "fill"), [(620, 0), (620, -999), (620, 9999), (620, 255), (620, 999.9), (60, -99.9), (60, 0), (60, -1)]
)
def test_a_patch_of_an_undeclared_fill_value_is_nodata_with_a_warning(simulate, tmp_path, log, height, fill):
    simulated = simulate(replace(SMALL, height=height))
    heights, transform = terrain(simulated)
    whole = np.isfinite(placed(simulated, tmp_path, heights, transform, log)).sum()
    assert not log.warnings
    heights[middle(heights, 80)] = fill
    errors = placed(simulated, tmp_path, heights, transform, log)
    assert worst(errors, 15_000) < 0.02
    lost = 100 * (1 - np.isfinite(errors).sum() / whole)
    (warning,) = log.warnings
    assert float(re.search(rf"dem.tif: The value {fill} fills (\S+) %", warning)[1]) == pytest.approx(lost, abs=1.5)
    assert 10 < lost < 15


def test_a_missing_tile_larger_than_a_block_is_found_by_every_job(rat, tmp_path, log):
    heights, transform = terrain(rat, 0.25)
    heights[:, : heights.shape[1] // 2] = 0
    dem = rasters.write(tmp_path / "dem.tif", heights, transform, "EPSG:4326")
    options = {"product": rat.root, "control": log.control}
    found = np.asarray(demtoslant(dem, **options))
    assert np.nanmin(found) > 590
    assert 0.3 < np.isnan(found).mean() < 0.7
    lazy = calibrate(regeocode(rat.path("amp", "hh"), dem=dem, **options), target="gamma0", control=log.control)
    lazy[:], lazy[:]
    rastertoslant(rat.path("ampgeo", "hh"), tmp_path / "a.tif", dem=dem, **options)
    lon, lat, _ = rat.geometry.to_ground([30.0, 230.0], [20.0, 150.0])
    points = vectors.points("EPSG:4326", lon, lat)
    assert [geometry is None for geometry in vectortoslant(points, dem=dem, **options).geometries] == [True, False]
    assert sum("The value 0 fills" in warning for warning in log.warnings) == 4


@pytest.mark.parametrize(("height", "level"), [(0, 0), (620, 617)])
@pytest.mark.parametrize("dtype", [np.float32, np.int16])
def test_a_sea_or_a_lake_stays(simulate, tmp_path, log, height, level, dtype):
    simulated = simulate(replace(SMALL, height=height))
    heights, transform = terrain(simulated)
    whole = np.isfinite(placed(simulated, tmp_path, heights, transform, log)).sum()
    flooded = np.maximum(heights, level).astype(dtype)
    assert (flooded == level).mean() > 0.2
    assert np.isfinite(placed(simulated, tmp_path, flooded, transform, log)).sum() > 0.95 * whole
    assert not log.warnings


def test_heights_beyond_the_trusted_range_are_counted(rat, tmp_path, log):
    heights, transform = terrain(rat)
    heights[middle(heights, 30)] += 250
    placed(rat, tmp_path, heights, transform, log)
    (warning,) = log.warnings
    count = int(re.search(r"(\d+) of the \d+ heights used differ from the product's by more than 200 m", warning)[1])
    assert count == pytest.approx((30 / SMALL.cell) ** 2, rel=0.2)


@pytest.mark.parametrize(("share", "cell"), [(0.005, None), (0.001, 10)])
def test_scattered_voids_do_not_spread(rat, tmp_path, log, share, cell):
    heights, transform = terrain(rat, 0.5)
    options = {}
    if cell:
        coarse, lon, _ = rat.lonlat_grid(cell)
        options["grid"] = rasters.write(tmp_path / "grid.tif", lon, coarse, "EPSG:4326")
    whole = placed(rat, tmp_path, heights, transform, log, **options)
    heights[np.random.default_rng(1).random(heights.shape) < share] = np.nan
    errors = placed(rat, tmp_path, heights, transform, log, **options)
    assert np.isfinite(errors).sum() > 0.995 * np.isfinite(whole).sum()
    assert worst(errors - whole, 300) < 0.01
    assert any("Single voids" in line for line in log.infos)


def test_zipped_rasters_are_read(rat, tmp_path):
    dem = rat.dem(tmp_path / "dem.tif")
    with zipfile.ZipFile(tmp_path / "dem.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(dem, "survey/dem.tif")
        archive.writestr("readme.txt", "")
    (tmp_path / "dem.tif.gz").write_bytes(gzip.compress(dem.read_bytes()))
    for name in ("dem.zip", "dem.tif.gz"):
        assert same(open_raster(tmp_path / name)[:], rasters.values(dem))
    assert sorted(path.name for path in tmp_path.iterdir()) == ["dem.tif", "dem.tif.gz", "dem.zip"]
    with zipfile.ZipFile(tmp_path / "two.zip", "w") as archive:
        archive.write(dem, "dsm.tif")
        archive.write(dem, "dtm.tif")
    with pytest.raises(FormatError, match=r"two.zip: Holds 2 rasters: dsm.tif, dtm.tif"):
        open_raster(tmp_path / "two.zip")


def test_no_file_that_an_input_is_made_of_is_replaced(rat, tmp_path):
    tile, site = rat.dem(tmp_path / "tile.tif"), tmp_path / "site.gpkg"
    with rasters.quiet_gdal():
        gdal.BuildVRT(str(tmp_path / "inner.vrt"), [str(tile)])
        gdal.BuildVRT(str(tmp_path / "mosaic.vrt"), [str(tmp_path / "inner.vrt")])
        gdal.Translate(str(site), str(tile), creationOptions=["RASTER_TABLE=dsm"])
    before = tile.read_bytes(), site.read_bytes()
    for dem in (tmp_path / "mosaic.vrt", f"{tile}|option:NUM_THREADS=1"):
        with pytest.raises(OutputError, match="also an input"):
            regeocode(rat.path("amp", "hh"), tile, dem=dem)
    points = vectors.points("EPSG:4326", [SMALL.lon], [SMALL.lat])
    with pytest.raises(OutputError, match="also an input"):
        vectortoslant(points, site, product=rat.root, dem=f"GPKG:{site}:dsm")
    assert (tile.read_bytes(), site.read_bytes()) == before


def classes(simulated, path, dtype, step=2.0):
    transform, lon, _ = simulated.lonlat_grid(step)
    rows, cols = np.indices(lon.shape)
    return rasters.write(path, np.array([1, 2, 5], dtype)[(rows // 7 + cols // 5) % 3], transform, "EPSG:4326")


@pytest.mark.parametrize("resampling", ["auto", "nearest", "mode"])
def test_classes_stored_as_floats_stay_classes_in_the_overviews_too(rat, tmp_path, log, resampling):
    source, options = classes(rat, tmp_path / "classes.tif", np.float32), {"product": rat.root, "control": log.control}
    path = rastertoslant(source, tmp_path / "a.tif", resampling=resampling, **options)
    with rasters.quiet_gdal():
        dataset = gdal.Open(str(path))
        for values in (dataset.ReadAsArray(), dataset.GetRasterBand(1).GetOverview(0).ReadAsArray()):
            assert np.unique(values[np.isfinite(values)]).tolist() == [1, 2, 5]
    assert ("taken as classes" in log.infos[-1]) == (resampling == "auto")


def test_a_fine_canopy_model_is_averaged_onto_multilooked_cells(rat, tmp_path, log):
    transform, lon, _ = rat.lonlat_grid(0.5)
    canopy = np.random.default_rng(2).normal(15.5, 6, lon.shape).astype(np.float32)
    source = rasters.write(tmp_path / "canopy.tif", canopy, transform, "EPSG:4326")
    values = rastertoslant(source, product=rat.root, looks_az=5, looks_rg=4, control=log.control)[:]
    # A cell of 5 m by 4.5 m on the ground holds 90 heights.
    assert (np.nanmean(values), np.nanstd(values)) == pytest.approx((15.5, 6 / 90**0.5), abs=0.1)
    assert "Resampling: average, because" in log.infos[-1]


def test_mode_takes_the_commonest_class(rat, tmp_path):
    transform, lon, _ = rat.lonlat_grid(0.5)
    values = np.random.default_rng(3).choice(np.array([1, 7, 9], np.uint8), lon.shape, p=[0.15, 0.7, 0.15])
    values[:, : lon.shape[1] // 2] = np.where(values == 7, 0, values)[:, : lon.shape[1] // 2]
    source = rasters.write(tmp_path / "a.tif", values, transform, "EPSG:4326", nodata=0)
    found = rastertoslant(source, product=rat.root, looks_az=5, looks_rg=4, resampling="mode")[:]
    assert found.dtype == np.uint8
    assert np.isin(found, [0, 7]).mean() > 0.995  # but for cells across the border
    assert 0.4 < np.mean(found == 7) < 0.6


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
def test_colours_names_and_attributes_of_classes_survive(rat, tmp_path, dtype):
    source, names = classes(rat, tmp_path / "classes.tif", dtype), ["", "Wald & <Feld>", "Öd", "", "", "Eis"]
    with rasters.quiet_gdal(), rasters.with_sidecars():
        dataset = gdal.Open(str(source), gdal.GA_Update)
        band, colours, table = dataset.GetRasterBand(1), gdal.ColorTable(), gdal.RasterAttributeTable()
        colours.SetColorEntry(5, (10, 20, 30, 255))
        table.CreateColumn("Value", gdal.GFT_Integer, gdal.GFU_MinMax)
        table.CreateColumn("Count", gdal.GFT_Integer, gdal.GFU_PixelCount)
        table.CreateColumn("Owner", gdal.GFT_String, gdal.GFU_Generic)
        table.SetValueAsInt(0, 0, 5)
        table.SetValueAsString(0, 2, "A & B")
        band.SetColorTable(colours), band.SetCategoryNames(names), band.SetDefaultRAT(table)
        band = dataset = None
    slant = rastertoslant(source, tmp_path / "slant.tif", product=rat.root)
    blended = rastertoslant(source, tmp_path / "blended.tif", product=rat.root, resampling="bilinear")
    for path in (slant, geocode(slant, tmp_path / "map.tif", cog=True)):
        with rasters.quiet_gdal(), rasters.with_sidecars():
            dataset = gdal.Open(str(path))
            band = dataset.GetRasterBand(1)
            table = band.GetDefaultRAT()
            assert band.GetCategoryNames() == names
            assert band.GetColorTable().GetColorEntry(5) == (10, 20, 30, 255)
            assert [table.GetValueAsString(0, column) for column in range(table.GetColumnCount())] == ["5", "A & B"]
    assert not blended.with_name("blended.tif.aux.xml").exists()


def export(simulated, path, tags=None):
    """The layer of the geocoded HV amplitude, as QGIS shows it."""
    stored = rasters.read(simulated.path("ampgeo", "hv"))
    with np.errstate(divide="ignore", invalid="ignore"):
        decibels = np.where(stored.values > 0, 20 * np.log10(stored.values), np.nan)
    return rasters.write(path, decibels, stored.transform, stored.crs, tags=tags), decibels


def test_decibels_are_no_amplitudes_but_a_kind_of_their_own(rat, tmp_path):
    path, decibels = export(rat, tmp_path / "hv.tif")
    for kind in ("amp", "slc"):
        with pytest.raises(InputError, match=r"hv.tif: Holds decibels.*gamma0_db"):
            calibrate(path, target="gamma0", input_kind=kind)
    assert worst(calibrate(path, target="gamma0", input_kind="gamma0_db")[:] - decibels, 15_000) < 1e-4
    cosine = 10 * np.log10(np.cos(rat.values("incidencegeo")))
    assert worst(calibrate(path, input_kind="gamma0_db", product=rat.root)[:] - decibels - cosine, 15_000) < 1e-3
    amplitudes = rasters.write(tmp_path / "amplitudes.tif", 10 ** (decibels / 20))
    with pytest.raises(InputError, match="Holds small positive values alone"):
        calibrate(amplitudes, target="gamma0", input_kind="gamma0_db")


def test_a_clip_of_a_layer_needs_only_its_kind(rat, tmp_path):
    whole, decibels = export(rat, tmp_path / "hv.tif", {"FSAR_SOURCE": str(rat.path("ampgeo", "hv"))})
    with rasters.quiet_gdal():
        gdal.Translate(str(tmp_path / "clip.tif"), str(whole), srcWin=[60, 70, 80, 90])
    sigma0 = calibrate(tmp_path / "clip.tif", input_kind="gamma0_db")
    expected = (decibels + 10 * np.log10(np.cos(rat.values("incidencegeo"))))[70:160, 60:140]
    assert worst(sigma0[:] - expected, 5000) < 1e-3
    assert sigma0.tags["FSAR_CHANNEL"] == "hv"
    assert same(calibrate(tmp_path / "clip.tif")[:], sigma0[:])
    with pytest.raises(InputError, match=r"shows gamma0 in decibels. Set `input_kind` to gamma0_db"):
        calibrate(tmp_path / "clip.tif", input_kind="beta0_db")


def test_exported_decibels_are_blended_as_power_or_get_a_warning(rat, tmp_path, log):
    options = {"product": rat.root, "looks_az": 5, "looks_rg": 4, "control": log.control}
    expected = 20 * np.log10(rastertoslant(rat.path("ampgeo", "hv"), **options)[:])
    clip, _ = export(rat, tmp_path / "clip.tif", {"FSAR_SOURCE": str(rat.path("ampgeo", "hv"))})
    assert worst(rastertoslant(clip, **options)[:] - expected, 1500) < 0.01
    rastertoslant(rat.dem(tmp_path / "polder.tif", above=-630), **options)
    assert not log.warnings
    rastertoslant(export(rat, tmp_path / "hv.tif")[0], **options)
    assert log.warned("hv.tif: Its values look like decibels")


@pytest.mark.parametrize("fill", [-1, -99, -999])
def test_scattered_fill_values_are_not_averaged_in(rat, tmp_path, log, fill):
    heights, transform = terrain(rat, 0.5)
    heights[np.random.default_rng(4).random(heights.shape) < 0.02] = fill
    assert worst(placed(rat, tmp_path, heights, transform, log), 20_000) < 0.05
    assert log.warned(f"The value {fill} fills")


def test_the_blended_rim_of_a_gap_is_no_height(rat, tmp_path, log):
    heights, transform = terrain(rat)
    heights[middle(heights, 82)] *= 0.9
    heights[middle(heights, 80)] = 0
    assert worst(placed(rat, tmp_path, heights, transform, log), 15_000) < 0.02


def test_a_shapefile_does_not_take_the_prj_of_an_input(rat, tmp_path):
    with rasters.quiet_gdal():
        gdal.Translate(str(tmp_path / "site.asc"), str(rat.root / "surface_model.tif"))
    x, y = rasters.transformed(4326, rat.geometry.crs, SMALL.lon, SMALL.lat)
    (tmp_path / "plots.csv").write_text(f"id,x,y\n1,{x},{y}\n")
    (tmp_path / "plots.prj").write_text(text := (tmp_path / "site.prj").read_text())
    for name in ("plots", "site"):
        with pytest.raises(OutputError, match=f"{name}.prj: This output is also an input"):
            vectortoslant(tmp_path / "plots.csv", tmp_path / f"{name}.shp", product=rat.root, dem=tmp_path / "site.asc")
        assert (tmp_path / f"{name}.prj").read_text() == text


@pytest.mark.parametrize(
    ("stored", "declared"),
    [(-3.4028235e38, -3.402823e38), (-3.4028235e38, -3.40282e38), (9.96921e36, 9.969209e36), (-99.99, -99.99001)],
)
@pytest.mark.parametrize("driver", ["GTiff", "ENVI"])
def test_a_rounded_nodata_value_hides_what_gdal_hides(tmp_path, stored, declared, driver):
    values = np.array([[stored, 12.5, -99.98, 0]], np.float32)
    path = rasters.write(tmp_path / "a.img", values, nodata=declared, driver=driver)
    with rasters.quiet_gdal():
        dataset = gdal.Open(str(path))
        hidden = dataset.GetRasterBand(1).GetMaskBand().ReadAsArray() == 0
    assert np.isnan(fsar_qgis.open_raster(path)[:]).tolist() == hidden.tolist() == [[True, False, False, False]]


@pytest.mark.parametrize("scale", [None, 0.5])
def test_signed_bytes_keep_their_sign(tmp_path, scale):
    stored = np.array([[-128, -100, -1, 127]], np.int8)
    options = ["PIXELTYPE=SIGNEDBYTE"] * (not hasattr(gdal, "GDT_Int8"))
    path = rasters.write(
        tmp_path / "a.tif", stored.view(np.uint8) if options else stored, nodata=-128, options=options, scale=scale
    )
    raster = fsar_qgis.open_raster(path)
    np.testing.assert_array_equal(raster[0], [raster.nodata, *(stored[0, 1:] * (scale or 1))])
