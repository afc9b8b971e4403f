"""A time series holds each pass's own backscatter, says what it left out, and is taken for nothing else."""

import gc
import os
import pickle
import re
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from osgeo import gdal

import fsar_qgis
from fsar_qgis import Control, backscatter, open_raster, plotstatistics, timeseries
from fsar_qgis.base.errors import CancelledError, FormatError, InputError, OutputError, ProductError
from fsar_qgis.product.images import open_image
from fsar_qgis.product.series import dates_of
from fsar_qgis.vector.writing import write_features
from tests.support import rasters, vectors
from tests.support.deliveries import SMALL, Log, listing
from tests.support.descriptors import is_open
from tests.support.plots import box_features, boxes_at
from tests.support.worker import in_qgis

# Flown later than SMALL although its id sorts first; coarser, from the other side, and with VH but no HV.
JULY = replace(
    SMALL,
    format="cog",
    site=SMALL,
    flight="00",
    secondary_pass=None,
    visit=1,
    seed=2,
    heading=SMALL.heading + 180,
    rows=140,
    azimuth_spacing=2.0,
    cell=3.0,
    polarisations=("hh", "vh"),
)
TINY = replace(SMALL, rows=64, cols=48, lon=11.9999, polarisations=("hh",), secondary_pass=None)
IN_NEXT_ZONE = replace(TINY, lon=12.0001, flight="02", look_angle=33.0, site=TINY)
NAMES = [
    *(f"2024-06-13 24simfsr{own} {name}" for own in ("0101", "0102") for name in ("HH", "HV", "VV")),
    *(f"2024-07-18 24simfsr0001 {name}" for name in ("HH", "VH")),
]


def link(simulated, root, *renamed):
    """Adds links to a delivery's files to a folder, with each pair of `renamed` replaced in their paths."""
    for path in filter(os.path.isfile, simulated.campaign.rglob("*")):
        name = str(path.relative_to(simulated.campaign))
        for old, new in zip(renamed[::2], renamed[1::2]):
            name = name.replace(old, new)
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).symlink_to(path)
    return root


def rewrite(root, pattern, change):
    """Replaces links by changed copies."""
    paths = list(root.rglob(pattern))
    assert paths
    for path in paths:
        content = path.read_bytes()
        path.unlink()
        path.write_bytes(change(content))


def spoil_samples(root):
    """Keeps the header of July's VH, so that only reading it fails."""
    rewrite(root, "slc_*0001_Lvh_*.tif", lambda content: content[: len(content) // 2])


def folders(root):
    return root / "FL01/PS01", root / "FL01/PS02", root / "FL00"


def band_names(path):
    return [band["description"] for band in rasters.describe(path)["bands"]]


def passes_in(series):
    return [date.pass_id[-4:] for date in dates_of(open_image(series))]


def site_of(scenario, crs, reach=15):
    x, y = rasters.transformed(4326, crs, scenario.lon, scenario.lat)
    return x - reach, y - reach, x + reach, y + reach


@pytest.fixture
def campaign(simulate, tmp_path):
    return link(simulate(JULY), link(simulate(SMALL), tmp_path / "24SIMFSR"))


@pytest.fixture(scope="module")
def written(simulate, tmp_path_factory):
    """A campaign, its series with default settings, and the log."""
    root, log = link(simulate(JULY), link(simulate(SMALL), tmp_path_factory.mktemp("series") / "24SIMFSR")), Log()
    return root, timeseries(root, root.parent / "series.tif", control=log.control), log


def assert_equals_backscatter(root, series, **options):
    expected = np.concatenate([backscatter(each, grid=series, **options)[:] for each in folders(root)])
    found = rasters.values(series)
    assert np.array_equal(np.isnan(found), np.isnan(expected)) and np.isfinite(found).mean(axis=(1, 2)).min() > 0.1
    assert np.nanmax(np.abs(found - expected)) < 0.01


def test_each_date_is_its_own_backscatter_on_a_grid_that_covers_all(written):
    root, series, log = written
    assert band_names(series) == NAMES
    assert_equals_backscatter(root, series)
    stored = rasters.read(series)
    assert stored.transform[1::4] == (3, -3) and "FSAR_ACQUISITION" not in stored.tags
    for folder, band in zip(folders(root), (0, 3, 6)):
        own = backscatter(folder, spacing=3)[0]
        assert np.isfinite(stored.values[band]).sum() == np.isfinite(own).sum()
    (warning,) = log.warnings
    assert "24simfsr0101 and 24simfsr0001 look at the ground from directions 180° apart" in warning
    assert log.progress == sorted(log.progress) and log.progress[-1] == pytest.approx(1)
    assert sorted(path.name for path in series.parent.iterdir()) == ["24SIMFSR", "series.tif"]


def test_a_rough_dem_serves_every_pass_and_is_warned_of_once(campaign, rat, tmp_path, log):
    transform, lon, lat = rat.lonlat_grid(2.0, 80.0)
    crowns = 20.0 * (np.sin(lon * 9000) * np.sin(lat * 14000) > 0.6)
    heights = (rat.geometry.terrain(lon, lat) + crowns - 47).astype(np.float32)  # as if above sea level
    heights += np.random.default_rng(1).normal(0, 4, lon.shape)  # so that each pass finds another difference
    dem = rasters.write(tmp_path / "crowns.tif", heights, transform, "EPSG:4326")
    series = timeseries(campaign, tmp_path / "series.tif", dem=dem, control=log.control)
    assert_equals_backscatter(campaign, series, dem=dem)
    alone = Log()
    backscatter(folders(campaign)[0], dem=dem, control=alone.control)
    assert len(alone.warnings) == 1 and [text for text in log.warnings if str(dem) in text] == alone.warnings
    assert any("forgotten geoid" in text for text in set(log.infos) - set(alone.warnings))


def test_a_series_of_several_blocks_and_many_bands_is_whole(simulate, tmp_path):
    for number in range(1, 7):
        link(simulate(SMALL), tmp_path / "many", "FL01", f"FL0{number}", "fsr01", f"fsr0{number}")
    west, south, _, north = site_of(SMALL, 32632, 18)
    options = {"spacing": 0.25, "extent": (west - 50, south, west + 90, north), "mask": "none"}
    series = timeseries(tmp_path / "many", tmp_path / "a.tif", passes=[f"0{n}01" for n in range(1, 7)], **options)
    expected = backscatter(tmp_path / "many/FL01/PS01", **options)[:]
    assert (
        expected.shape[1] > 128
        and expected.shape[2] > 512
        and rasters.same(rasters.values(series), np.tile(expected, (6, 1, 1)))
    )


def test_the_dates_tell_their_time_and_their_looks(written, tmp_path):
    dates = dates_of(open_image(written[1]))
    assert [f"{date.time:%m-%d %H:%M %Z}" for date in dates] == [
        "06-13 10:30 UTC",
        "06-13 10:45 UTC",
        "07-18 10:30 UTC",
    ]
    assert [date.bands for date in dates[1:]] == [{"HH": 4, "HV": 5, "VV": 6}, {"HH": 7, "VH": 8}]
    for date, scenario in zip(dates, (SMALL, SMALL, JULY)):  # whose samples are independent, and lie at about 45°
        samples = 1e4 * np.sin(np.pi / 4) / (scenario.azimuth_spacing * scenario.range_spacing)
        assert date.looks_in(1e4) == pytest.approx(samples, rel=0.2)
    with rasters.quiet_gdal():
        gdal.Translate(str(tmp_path / "two.tif"), str(written[1]), bandList=[8, 2])
    assert [date.bands for date in dates_of(open_image(tmp_path / "two.tif"))] == [{"HV": 2}, {"VH": 1}]


def test_the_lazy_raster_is_the_written_one_also_on_dask(written, tmp_path):
    import dask.array

    root, series, _ = written
    lazy, expected = timeseries(root), rasters.values(series)
    assert list(lazy.band_names) == NAMES and rasters.same(lazy[[7, 1], 40:50, ::3], expected[[7, 1], 40:50, ::3])
    sent = pickle.loads(pickle.dumps(lazy))
    assert rasters.same(dask.array.from_array(sent, chunks=(4, 100, -1)).compute(), expected)
    assert rasters.same(rasters.values(lazy.write(tmp_path / "a.tif")), expected)
    assert rasters.read(tmp_path / "a.tif").tags == rasters.read(series).tags == {**lazy.tags, "AREA_OR_POINT": "Area"}
    for array in (lazy.to_xarray(), open_raster(series).to_xarray()):
        assert array.dims == ("time", "polarisation", "y", "x") and list(array.polarisation) == ["HH", "HV", "VH", "VV"]
        assert list(array.pass_id) == ["24simfsr0101", "24simfsr0102", "24simfsr0001"]
        july = array.sel(time="2024-07-18T10:30")
        assert rasters.same(july.sel(polarisation="VH").values, expected[7]) and july[[1, 3]].isnull().all()
        assert rasters.same(array.values[1, 3], expected[5])


def test_a_lazy_raster_keeps_its_dem_and_notices_a_changed_file_and_a_new_pass(campaign, simulate, rat, monkeypatch):
    monkeypatch.chdir(rat.root)
    lazy = timeseries(campaign, spacing=10, dem="surface_model.tif")
    monkeypatch.chdir(campaign)
    assert np.isfinite(lazy[0]).any()
    sent = pickle.dumps(lazy)
    link(simulate(JULY), campaign, "FL00", "FL07", "fsr00", "fsr07")
    with pytest.raises(FormatError, match="Its passes have changed"):
        pickle.loads(sent)[0]
    rewrite(campaign, "slc_*0001_Lvh_*.tif", bytes)
    with pytest.raises(FormatError, match=r"Lvh_t01.tif: Has changed"):
        lazy[0]


def test_only_one_pass_is_open_at_a_time(campaign, simulate, tmp_path):
    link(simulate(JULY), campaign, "FL00", "FL07", "fsr00", "fsr07")
    rewrite(campaign, "sr2geo_az_*.tif", bytes)
    tables, seen = sorted(campaign.rglob("sr2geo_az_*.tif")), set()
    control = Control(progress=lambda _: seen.add(tuple(map(is_open, tables))))
    gc.disable()
    try:
        timeseries(campaign, tmp_path / "a.tif", passes="0001,0701", spacing=10, control=control)
    finally:
        gc.enable()
    assert seen == {(False, False), (True, False), (False, True)}


def test_damaged_passes_are_reported_and_left_out(campaign, written, tmp_path, log):
    spoil_samples(campaign)
    rewrite(campaign, "slc_coreg_*Lvv*.rat", lambda content: content[:-100])
    series = timeseries(campaign, tmp_path / "a.tif", control=log.control)
    assert band_names(series) == NAMES[:3] and rasters.same(rasters.values(series), rasters.values(written[1])[:3])
    assert len(log.warnings) == 2
    assert re.match(r"Left out of the series: 24simfsr0102\. .*slc_coreg.*Lvv", log.warnings[0])
    assert re.match(r"Left out of the series: 24simfsr0001\. .*Lvh_t01.tif: Cannot be read", log.warnings[1])

    lazy = timeseries(campaign, control=log.control)
    with pytest.raises(FormatError, match=r"Lvh_t01.tif: Cannot be read"):
        lazy[-1]
    for _ in range(2):
        log.warnings.clear()
        assert list(lazy.to_xarray().pass_id) == ["24simfsr0101"] and log.warned("24simfsr0001")
    with pytest.raises(FormatError, match=r"Lvh_t01.tif: Cannot be read"):
        timeseries(campaign, tmp_path / "b.tif", passes="0001")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["24SIMFSR", "a.tif"]


def test_a_pass_without_valid_samples_leaves_no_blank_band(campaign, tmp_path, log):
    rewrite(campaign, "slc_coreg_*.rat", lambda content: content[:1000] + bytes(len(content) - 1000))
    assert passes_in(timeseries(campaign, tmp_path / "a.tif", spacing=10, control=log.control)) == ["0101", "0001"]
    assert log.warned("Left out of the series: 24simfsr0102.")
    with pytest.raises(InputError, match="slc_coreg"):
        np.asarray(timeseries(campaign, spacing=10))
    rewrite(campaign, "slc_24*0101_Lhv*.rat", lambda content: content[:1000] + b"\xff" * (len(content) - 1000))
    timeseries(campaign, tmp_path / "a.tif", passes="0101", spacing=10, control=log.control)
    assert log.warned("Pass 24simfsr0101 has no valid cell in HV.")


def test_passes_at_two_sites_need_an_extent_and_may_lie_in_two_zones(campaign, simulate, log):
    link(simulate(TINY), campaign, "FL01", "FL05", "fsr01", "fsr05")
    link(simulate(IN_NEXT_ZONE), campaign)
    sites = r"\(48.05\d°, 11.25\d°\): 24simfsr0001, 24simfsr0101, 24simfsr0102; Simulated valley .*0201, 24simfsr0501"
    with pytest.raises(InputError, match=f"2 sites: Simulated valley {sites}. Set `extent`"):
        timeseries(campaign)
    series = timeseries(campaign, extent=site_of(TINY, 32633), control=log.control)
    assert passes_in(series) == ["0201", "0501"] and np.isfinite(series[:]).mean() > 0.9
    assert series.transform[1] == TINY.cell and len(log.warnings) == 2
    assert log.warned("Left out of the series: 24simfsr0101, 24simfsr0102, 24simfsr0001. `extent`")
    assert log.warned("differ in incidence: by 12° between 24simfsr0201 and 24simfsr0501")
    assert passes_in(timeseries(campaign, grid=series)) == ["0201", "0501"]
    whole = timeseries(campaign, passes=["0501", "0201"])
    assert rasters.same(whole[1], backscatter(campaign / "FL05", grid=whole)[:]) and np.isfinite(whole[1]).sum() > 1000


def test_an_extent_beside_the_swath_but_within_its_bounds_is_refused(written):
    west, _, _, north, _, _ = backscatter(folders(written[0])[0]).transform
    with pytest.raises(InputError, match="`extent`: Lies outside"):
        timeseries(written[0], extent=(west, north - 9, west + 9, north))


def test_bands_tries_and_missing_times_are_told(simulate, tmp_path, log):
    tiny, root = simulate(TINY), tmp_path / "24SIMFSR"
    for name in ("9", "10", "11"):
        link(tiny, root, "T01", f"T{name}", "_t01", f"_t{name}")
    for path in list(root.rglob("sr2*_t11.*")) + list(root.rglob("geo2sr*_t11.*")):
        path.unlink()
    link(tiny, root, "FL01", "FL00", "fsr01", "fsr00")
    rewrite(root, "pp_*0001*.xml", lambda content: content.replace(b"13-Jun-2024", b"unknown"))
    link(tiny, root, "FL01", "FL03", "fsr01", "fsr03", "_L", "_P")
    with pytest.raises(ProductError, match="Set `band` to one of its bands: L, P"):
        timeseries(root)
    series = timeseries(root, band="L", control=log.control)
    assert series.band_names == ("2024-06-13 24simfsr0101 HH", "24simfsr0001 HH")
    assert (
        any("Try 10 is used" in text for text in log.infos)
        and dates_of(open_image(series))[0].metadata.try_name == "10"
    )
    assert log.warnings == ["No parameter file tells when these passes were flown, so they come last: 24simfsr0001."]
    assert list(np.isnat(series.to_xarray().time)) == [False, True]
    assert timeseries(root, passes="0301").to_xarray().shape[:2] == (1, 1)
    with pytest.raises(InputError, match="`passes`: 0909 is not"):
        timeseries(root, passes="0101, 0909")


def test_a_secondary_does_not_take_the_time_of_its_master(campaign):
    rewrite(campaign, "ppinsar_*.xml", lambda content: content.replace(b"SIMFSR0102", b"SIMFSR0101"))
    assert timeseries(campaign, passes="0102").band_names[0] == "24simfsr0102 HH"


def test_cancelling_leaves_nothing_and_no_input_is_replaced(campaign, tmp_path):
    progress, before = [0], listing(tmp_path)
    control = Control(progress=progress.append, cancelled=lambda: progress[-1] > 0.4)
    with pytest.raises(CancelledError):
        timeseries(campaign, tmp_path / "a.tif", spacing=10, control=control)
    delivered = next(campaign.rglob("ampgeo_*0001_Lhh*.tif"))
    with pytest.raises(OutputError, match="also an input"):
        timeseries(campaign, delivered, passes="0101")
    with pytest.raises(OutputError, match="also an input"):
        timeseries(campaign, passes="0001").write(delivered)
    assert listing(tmp_path) == before


def test_a_series_is_not_taken_for_one_pass(written, rat, tmp_path):
    root, series, _ = written
    with pytest.raises(ProductError, match="use timeseries"):
        backscatter(root)
    master = folders(root)[0]
    for job in (fsar_qgis.calibrate, fsar_qgis.slctogamma0, partial(fsar_qgis.regeocode, input_looks_az=1)):
        with pytest.raises(InputError, match="Is a time series"):
            job(series, product=master, dem=rat.root / "surface_model.tif")
    with pytest.raises(InputError, match="Is already on the map"):
        fsar_qgis.geocode(series, product=master)
    stored = rasters.read(series)
    unnamed = rasters.write(tmp_path / "unnamed.tif", stored.values, stored.transform, stored.crs, tags=stored.tags)
    with pytest.raises(InputError, match="lost the names"):
        plotstatistics(rat.root / "plots.geojson", raster=unnamed, product=master)
    slant = fsar_qgis.rastertoslant(series, product=master)
    assert "FSAR_SERIES" not in slant.tags and slant.tags["FSAR_QUANTITY"] == "backscatter"


def test_plots_get_a_row_for_each_date_and_polarisation(written, rat):
    root, series, _ = written
    plots = box_features(boxes_at(rat, (110, 70, 30), (150, 90, 20)), name=["a", "b"])
    table = plotstatistics(plots, raster=series).attributes
    assert table["name"] == ["a"] * 8 + ["b"] * 8
    labels = zip(table["date"], table["pass_id"], table["polarisation"])
    assert [f"{date:%Y-%m-%d} {own} {name}" for date, own, name in labels] == NAMES * 2
    july = plotstatistics(plots, raster=backscatter(folders(root)[2], grid=series)).attributes
    assert list(table)[4:] == ["pixels", "mean_db", "enl", *list(july)[-6:]]
    for own, alone in (("mean_db", "mean_db_vh"), ("incidence_deg",) * 2, ("looks",) * 2):
        assert table[own][7::8] == pytest.approx(july[alone]) and None not in table[own]
    lazy = plotstatistics(plots, raster=timeseries(root, passes="0001", grid=series)).attributes
    assert lazy["mean_db"][1::2] == pytest.approx(july["mean_db_vh"])


@in_qgis
def test_processing_makes_a_series_and_measures_it(campaign, rat, tmp_path):
    from tests.support.running import Outcome

    made = Outcome("timeseries", PRODUCT=campaign, PASSES="0101,0001", SPACING=5, OUTPUT=tmp_path / "a.tif")
    assert band_names(made.results["OUTPUT"]) == NAMES[:3] + NAMES[6:] and "choose PASSES" in made.log
    write_features(
        replace(box_features(boxes_at(rat, (110, 70, 30), (150, 90, 20)), date=["x", "y"]), ids=[5, 9]),
        tmp_path / "plots.gpkg",
    )
    Outcome("plotstatistics", INPUT=tmp_path / "plots.gpkg", RASTER=tmp_path / "a.tif", OUTPUT=tmp_path / "b.gpkg")
    rows = vectors.read_features(tmp_path / "b.gpkg")
    assert [(row["source_fid"], row["date"]) for row in rows] == [(5, "x")] * 5 + [(9, "y")] * 5
    assert (rows[4]["pass_id"], rows[4]["polarisation"]) == ("24simfsr0001", "VH") and -40 < rows[4]["mean_db"] < 0
    assert rows[4]["date_2"].startswith("2024/07/18 10:30")
