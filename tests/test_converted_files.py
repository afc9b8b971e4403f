"""Files that have been through other tools, or through ours, and only look like delivered ones."""

import re
from dataclasses import replace

import numpy as np
import pytest
from osgeo import gdal

from fsar_qgis import (
    FormatError,
    InputError,
    OutputError,
    calibrate,
    composite,
    footprints,
    geocode,
    plotstatistics,
    rastertoslant,
    regeocode,
    vectortoslant,
)
from tests.support import rasters, vectors
from tests.support.deliveries import SCENARIOS, SMALL
from tests.support.rasters import worst


def translate(source, target, **options):
    with rasters.quiet_gdal():
        gdal.Translate(str(target), str(source), **options)
    return target


def test_results_under_delivered_names_do_not_replace_the_delivered_files(rat, own, tmp_path):
    slc, tables = own.path("slc", "hh"), [own.product / f"{own.path(f'sr2geo_{x}').stem}.tif" for x in ("az", "rg")]
    for _ in range(2):
        for folder in (own.product, slc.parent):
            calibrate(slc, folder / f"{slc.stem}.tif", looks_az=4, looks_rg=4)
        regeocode(
            slc, tmp_path / "a.tif", dem=rat.dem(tmp_path / "dem.tif", 20), output_az=tables[0], output_rg=tables[1]
        )
    stored = rasters.read(geocode(own.ramp(tmp_path / "ramp.tif"), tmp_path / "a.tif", product=own.root))
    assert worst(stored.values - own.exact_slant(stored), 10_000) < 0.02
    assert rasters.values(composite(own.root, tmp_path / "b.tif")).shape == (3, *own.shape)


@pytest.mark.parametrize("change", [lambda amplitude: amplitude**2, lambda amplitude: 20 * np.log10(amplitude + 1e-9)])
def test_a_scripts_result_under_a_longer_name_is_not_taken_for_amplitude(own, tmp_path, change):
    mine = rasters.write(
        own.path("amp", "hh").with_name("amp_24simfsr0101_Lhh_t01_x.tif"), change(own.values("amp", "hh"))
    )
    for source in (mine, geocode(mine, tmp_path / "map.tif")):
        with pytest.raises(InputError, match="Neither its name nor its tags"):
            calibrate(source, tmp_path / "a.tif")


@pytest.mark.parametrize(("name", "rows"), [("amp_24simfsr0101_Lhh_t01.tif", 260), ("clip.vrt", 100)])
def test_an_export_of_a_loaded_layer_does_not_stand_for_its_source(rat, tmp_path, name, rows):
    shown = rasters.write(tmp_path / "shown.tif", np.full(rat.shape, 7, "f4"), (0, 1, 0, 0, 0, -1))
    tag = f"FSAR_SOURCE={rat.path('amp', 'hh')}"
    export = translate(shown, tmp_path / name, srcWin=(0, 0, 170, rows), metadataOptions=[tag])
    with pytest.raises(InputError, match="Neither its name nor its tags"):
        calibrate(export, tmp_path / "a.tif")
    assert np.nanmin(rasters.values(geocode(export, tmp_path / "a.tif", product=rat.root))) == 7


def test_a_result_stretched_to_bytes_is_no_longer_decibels(rat, tmp_path, log):
    sigma0 = calibrate(rat.path("slc", "hh"), tmp_path / "a.tif")
    picture = translate(sigma0, tmp_path / "b.tif", outputType=gdal.GDT_Byte, scaleParams=[[-30, 0]], noData=0)
    found = plotstatistics(rat.root / "plots.geojson", raster=picture, control=log.control).attributes
    assert "mean_db" not in found and log.warned("Nothing tells what it holds")


@pytest.mark.parametrize("resampling", ["bilinear", "cubic", "average"])
def test_a_blended_slc_has_lost_power_and_cannot_be_calibrated(rat, tmp_path, log, resampling):
    blended = geocode(rat.path("slc", "hh"), tmp_path / "a.tif", resampling=resampling, control=log.control)
    assert log.warned("loses power")
    with pytest.raises(InputError, match="Is not beta-0"):
        calibrate(blended, tmp_path / "b.tif")


@pytest.mark.parametrize("lat", [-3.4, -33.0])
def test_a_southern_delivery_converted_by_gdal_is_refused(simulate, tmp_path, lat):
    south = simulate(replace(SCENARIOS["old"], rows=48, cols=40, lat=lat)).copy(tmp_path / "south")
    for path in south.product.rglob("sr2geo_*.rat"):
        translate(path, path.with_suffix(".tif"))
        path.unlink()
    with pytest.raises(FormatError, match="assign EPSG:32737"):
        geocode(south.path("amp", "hh"), tmp_path / "a.tif")


@pytest.mark.parametrize("looks", [(2, 1), (3, 2)])
def test_a_subsampled_amplitude_and_its_export_by_qgis(own, tmp_path, looks):
    rows, cols = (-(-size // count) for size, count in zip(own.shape, looks))
    az = ((np.indices((rows, cols))[0] + 0.5) * looks[0] - 0.5).astype("f4")
    amplitude = rasters.write_rat(own.path("amp", "hh"), np.sqrt(az))
    export = rasters.write(tmp_path / "export.tif", az, (0, 1, 0, 0, 0, -1))
    for source, power in ((amplitude, 2), (export, 1)):
        stored = rasters.read(geocode(source, tmp_path / "a.tif", product=own.root))
        assert worst(stored.values**power - own.exact_slant(stored)[0], 10_000) < 0.02
    own.remove("slc_*", "incidence_*", "mask_*", "geo2sr*")
    assert geocode(amplitude, tmp_path / "b.tif").exists()  # nrx / pre_az and nry tell the SLC's size
    own.remove("pp_*")
    with pytest.raises(InputError, match="the lookup tables reach 260 × 170"):
        geocode(amplitude, tmp_path / "c.tif")


def test_crops_that_cannot_be_told_from_other_things_get_a_warning(rat, tmp_path, log):
    corner = rasters.write(tmp_path / "corner.tif", np.ones((130, 85), "f4"), (0, 1, 0, 0, 0, -1))
    geocode(corner, tmp_path / "a.tif", product=rat.root, control=log.control)
    assert log.warned("cropped, not multilooked")
    crop = translate(rat.path("coh", "hh"), tmp_path / f"{rat.path('coh', 'hh').stem}.tif", srcWin=(0, 30, 170, 230))
    geocode(crop, tmp_path / "a.tif", product=rat.root, control=log.control)
    assert log.warned("taken as cut short at the end")


@pytest.mark.parametrize("dtype", ["f4", "i2", "u2"])
def test_an_alpha_band_is_a_mask(rat, tmp_path, dtype):
    transform, lon, _ = rat.lonlat_grid()
    east = lon > rat.scenario.lon
    clipped = rasters.write(
        tmp_path / "clipped.tif", np.array([east * 9, east * 255], dtype), transform, "EPSG:4326", options=["ALPHA=YES"]
    )
    stored = rasters.read(rastertoslant(clipped, tmp_path / "a.tif", product=rat.root))
    assert stored.values.shape == rat.shape
    np.testing.assert_equal(np.unique(stored.values), np.unique([9, stored.nodata]))


def test_a_dem_whose_band_is_in_feet(rat, tmp_path):
    stored = rasters.read(rat.dem(tmp_path / "metres.tif", 10))
    feet = rasters.write(tmp_path / "feet.tif", stored.values / 0.3048, stored.transform, stored.crs)
    with rasters.quiet_gdal():
        dataset = gdal.Open(str(feet), gdal.GA_Update)
        dataset.GetRasterBand(1).SetUnitType("ft")
        dataset = None
    result = rasters.read(regeocode(rat.ramp(tmp_path / "ramp.tif"), tmp_path / "a.tif", dem=feet, product=rat.root))
    assert worst(result.values - rat.exact_slant(result, 10), 10_000) < 0.02


@pytest.mark.parametrize("with_mask", [True, False])
def test_where_the_secondary_has_no_data_nothing_counts(own, tmp_path, with_mask):
    samples, covered = own.values("slc_coreg", "hv"), np.indices(own.shape)[1] < 70
    coreg = own.path("slc_coreg", "hv")
    rasters.write_rat(coreg, samples if with_mask else samples * covered)
    if with_mask:
        rasters.write_rat(coreg.with_name("mask_24simfsr0101_24simfsr0102_L_t01.rat"), covered.astype("u1"))
    power = np.where(covered & (own.values("mask") > 0), np.abs(samples) ** 2, np.nan)
    result = calibrate(coreg, tmp_path / "a.tif", target="beta0", scale="power", looks_az=4, looks_rg=4)
    np.testing.assert_allclose(rasters.values(result), rasters.block_means(power, (4, 4)), rtol=1e-4)


def test_one_broken_parameter_file_is_reported_and_another_serves(own, tmp_path, log):
    (broken := min(own.product.glob("RGI/RGI-RDP/pp_*"))).write_bytes(b"")
    calibrate(own.path("slc", "vv"), tmp_path / "a.tif", control=log.control)
    assert len(footprints(own.root, control=log.control)) == 1
    assert [broken.name in warning for warning in log.warnings] == [True, True]


def test_vector_files_as_people_have_them(rat, tmp_path):
    plots = re.sub(rb'"land_cover": "\w+', b'"geom": "Fl\xe4che', (rat.root / "plots.geojson").read_bytes())
    (tmp_path / "plots.geojson").write_bytes(plots)
    for name in ("a.gpkg", "a.csv"):
        vectortoslant(tmp_path / "plots.geojson", tmp_path / name, product=rat.root)
        row, shape = vectors.read_layer(tmp_path / name)[0]
        assert row["source_geom"].startswith("Fläche")
        assert shape.Area() > 0
    with pytest.raises(OutputError, match="only longitude and latitude"):
        vectortoslant(tmp_path / "plots.geojson", tmp_path / "a.kml", product=rat.root)


def test_a_name_that_begins_with_a_tilde(rat, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert calibrate(rat.path("amp", "hh"), "~draft.tif") == tmp_path / "~draft.tif"


def test_mlookgeo_is_calibrated_like_ampgeo(simulate, tmp_path):
    extras = simulate(replace(SMALL, extras=True, heading=300.0))
    expected = 10 * np.log10(
        np.where(extras.values("maskgeo") > 0, extras.values("mlookgeo", "hh"), np.nan) ** 2
        * np.cos(extras.values("incidencegeo"))
    )
    assert (
        worst(rasters.values(calibrate(extras.path("mlookgeo", "hh"), tmp_path / "a.tif")) - expected, 10_000) < 0.001
    )
