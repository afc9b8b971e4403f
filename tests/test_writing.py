"""What raster outputs are like, and that failure loses nothing."""

import os
import resource
import signal
import subprocess
import sys
import threading
import time
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal

import fsar_qgis
from fsar_qgis import CancelledError, Control, FormatError, OutputError, calibrate, geocode, regeocode
from fsar_qgis.base.version import VERSION
from fsar_qgis.raster.grid import Grid
from fsar_qgis.raster.lazy import Raster
from fsar_qgis.raster.writer import Output, check_room_for_tags, write_rasters
from fsar_qgis.resample.cell_map import CellMap
from fsar_qgis.resample.resampler import resampled
from fsar_qgis.sar.averaging import LINEAR
from tests.support import rasters
from tests.support.deliveries import SMALL, listing

LARGE = replace(
    SMALL, rows=1100, cols=600, azimuth_spacing=0.4, range_spacing=0.3, polarisations=("hh",), secondary_pass=None
)


@pytest.fixture
def large(simulate):
    return simulate(LARGE)


@pytest.fixture
def earlier(tmp_path):
    """An output name that is taken. After the test it must be as it was, and alone in its folder."""
    (tmp_path / "out").mkdir()
    (path := tmp_path / "out" / "a.tif").write_bytes(b"earlier")
    yield path
    assert path.read_bytes() == b"earlier"
    assert list(path.parent.iterdir()) == [path]


def python(code, *arguments, **options):
    script = f"import sys, fsar_qgis\ntry:\n    {code}\nexcept fsar_qgis.FsarError as error:\n    sys.exit(str(error))"
    root = Path(fsar_qgis.__file__).parents[1]
    return subprocess.run(
        [sys.executable, "-c", script, *arguments], cwd=root, capture_output=True, text=True, **options
    )


@pytest.mark.parametrize("cog", [False, True])
def test_an_output_is_tiled_compressed_and_tagged(large, tmp_path, cog, log):
    result = calibrate(large.path("slc", "hh"), tmp_path / "new" / "a.tif", cog=cog, control=log.control)
    assert list(result.parent.iterdir()) == [result]
    assert log.progress == sorted(log.progress)
    assert log.progress[-1] == 1
    with rasters.quiet_gdal():
        dataset = gdal.Open(str(result))
        band, structure = dataset.GetRasterBand(1), dataset.GetMetadata("IMAGE_STRUCTURE")
        assert (band.GetBlockSize(), band.GetUnitType(), structure["COMPRESSION"]) == ([512, 512], "dB", "ZSTD")
        assert (structure.get("LAYOUT") == "COG") == cog
        assert np.isnan(band.GetNoDataValue())
        levels = [band.GetOverview(level).ReadAsArray() for level in range(band.GetOverviewCount())]
    power = 10 ** (rasters.values(result).astype(float) / 10)
    assert [level.shape for level in levels] == [(275, 150), (138, 75)]
    for level, factor in zip(levels, (4, 8)):
        expected = 10 * np.log10(rasters.block_means(power, (factor, factor)))
        np.testing.assert_allclose(level[: len(expected)], expected, atol=0.001)


def test_the_tags_of_format_one(rat, tmp_path):
    """Users' files carry these tags. Changing one needs a new FSAR_FORMAT and a migration."""
    tags = {
        "FSAR_FORMAT": "1",
        "FSAR_VERSION": VERSION,
        "FSAR_PRODUCT": str(rat.product),
        "FSAR_ACQUISITION": "24simfsr0101",
        "FSAR_TRY_NAME": "01",
        "FSAR_SECONDARY": "24simfsr0102",
        "FSAR_BAND": "L",
        "FSAR_CHANNEL": "hv",
        "FSAR_QUANTITY": "sigma0",
        "FSAR_SCALE": "db",
    }
    sigma0 = calibrate(rat.path("slc_coreg", "hv"), tmp_path / "a.tif")
    assert rasters.read(sigma0).tags == tags
    moved = regeocode(sigma0, tmp_path / "b.tif", dem=rat.root / "surface_model.tif")
    surface = {"FSAR_SURFACE": "dem", "FSAR_DEM": "surface_model.tif", "FSAR_HEIGHTS": "ellipsoid"}
    assert rasters.read(moved).tags == {**tags, **surface, "AREA_OR_POINT": "Area"}
    with rasters.quiet_gdal():
        gdal.Translate(str(tmp_path / "later.tif"), str(sigma0), metadataOptions=["FSAR_FORMAT=2"])
    with pytest.raises(FormatError, match="later version"):
        geocode(tmp_path / "later.tif", tmp_path / "c.tif")


@pytest.mark.parametrize("cog", [False, True])
def test_complex_output_has_overviews(large, tmp_path, cog):
    result = geocode(large.path("slc", "hh"), tmp_path / "a.tif", cog=cog)
    with rasters.quiet_gdal():
        dataset = gdal.Open(str(result))
        overview = dataset.GetRasterBand(1).GetOverview(0).ReadAsArray()
    assert np.array_equal(overview, rasters.values(result)[::4, ::4], equal_nan=True)


def test_the_thread_count_changes_nothing(large, tmp_path):
    results = [calibrate(large.path("slc", "hh"), tmp_path / f"{n}.tif", control=Control(threads=n)) for n in (1, 5)]
    assert np.array_equal(*map(rasters.values, results), equal_nan=True)


@pytest.mark.parametrize(("bands", "most"), [(1, 6), (4, 3), (9, 2)])
def test_many_bands_are_resampled_on_fewer_threads(tmp_path, bands, most):
    working, counts = set(), []

    def locate(rows, cols):
        working.add(threading.get_ident())
        time.sleep(0.02)  # in which the others may begin
        counts.append(len(working))
        working.remove(threading.get_ident())
        return rows / 50, cols / 50

    def ones(window):
        return np.ones((bands, *window.shape), np.float32)

    source, control = Raster(tmp_path, Grid.slant((64, 64)), bands, np.dtype(np.float32), ones), Control(threads=8)
    result = resampled(source, Grid.slant((2048, 1536)), CellMap(locate, np.eye(2) / 50), "nearest", LINEAR, control)
    write_rasters([Output(tmp_path / "a.tif", result, {}, LINEAR)], control)
    assert len(counts) == 12
    assert 1 < max(counts) <= most


def test_concurrent_runs_to_one_name_leave_one_whole_file(large, tmp_path):
    runs = [
        threading.Thread(target=calibrate, args=(large.path("slc", "hh"), tmp_path / "out" / "a.tif")) for _ in range(3)
    ]
    for run in runs:
        run.start()
    for run in runs:
        run.join()
    [result] = (tmp_path / "out").iterdir()
    assert result.read_bytes() == calibrate(large.path("slc", "hh"), tmp_path / "b.tif").read_bytes()


def test_statistics_of_a_replaced_file_go_with_it(rat, tmp_path):
    for name in ("a.tif", "a.tif.aux.xml", "a.tif.ovr"):
        (tmp_path / name).write_text("stale")
    assert [calibrate(rat.path("slc", "hh"), tmp_path / "a.tif")] == list(tmp_path.iterdir())


@pytest.mark.parametrize("cog", [False, True])
@pytest.mark.parametrize("after", [0.1, 1.0])
def test_a_cancel_leaves_the_earlier_file(large, earlier, after, cog):
    done = [0.0]
    control = Control(progress=done.append, cancelled=lambda: done[-1] >= after)
    with pytest.raises(CancelledError):
        calibrate(large.path("slc", "hh"), earlier, cog=cog, control=control)
    assert done[-2] < after  # not one block more


def test_a_kill_leaves_the_earlier_file(large, earlier):
    control = "fsar_qgis.Control(progress=lambda done: done > 0.5 and __import__('signal').raise_signal(9))"
    result = python(f"fsar_qgis.calibrate(*sys.argv[1:], control={control})", large.path("slc", "hh"), earlier)
    assert result.returncode == -signal.SIGKILL
    [scratch] = earlier.parent.glob(".a.tif.*.part")
    scratch.unlink()


@pytest.mark.parametrize(("cog", "threads"), [(False, 1), (True, 2), (False, 8)])
@pytest.mark.parametrize("room", [100, 1500, 1_200_000, 2_200_000])
def test_a_full_disk(large, earlier, room, cog, threads):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    result = python(
        f"fsar_qgis.calibrate(*sys.argv[1:], cog={cog}, control=fsar_qgis.Control({threads}))",
        large.path("slc", "hh"),
        earlier,
        preexec_fn=limit,
    )
    [line] = [line for line in result.stderr.splitlines() if "File too large" not in line or str(earlier) in line]
    assert (result.returncode, line.startswith(f"{earlier}: Cannot be written")) == (1, True)


def test_an_impossible_header_is_refused_in_little_memory(own, earlier):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))

    (slc := own.path("slc", "hh")).write_bytes(rasters.rat_header((2**31 - 1, 2**31 - 1), "c8"))
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    result = python("fsar_qgis.calibrate(*sys.argv[1:])", slc, earlier, preexec_fn=limit, env=environment)
    assert result.stderr.startswith(f"{slc}: The file is truncated or its header is damaged")


@pytest.mark.parametrize("prefix", ["slc", "incidence", "mask"])
def test_a_truncated_file_is_named(each, tmp_path, earlier, prefix):
    own = each.copy(tmp_path / "own")
    path = own.path(prefix, "hh" if prefix == "slc" else "")
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 3 // 4])
    with pytest.raises(FormatError, match=path.name):
        calibrate(own.path("slc", "hh"), earlier)


def test_a_truncated_envi_file_is_not_read_as_zeros(rat, tmp_path, earlier):
    path = rasters.write(tmp_path / "mine.img", np.ones(rat.shape, "f4"), driver="ENVI")
    path.write_bytes(path.read_bytes()[:-8])
    with pytest.raises(FormatError, match=r"mine\.img: The file is truncated"):
        geocode(path, earlier, product=rat.root)


def test_a_broken_channel_does_not_stop_the_others(own, tmp_path):
    own.path("slc", "hh").write_bytes(b"RAT2")
    assert geocode(calibrate(own.path("slc", "vv"), tmp_path / "a.tif"), tmp_path / "b.tif").exists()


def test_an_output_that_is_an_input(simulate, tmp_path):
    own = simulate(replace(SMALL, format="cog", rows=48, cols=40)).copy(tmp_path / "own")
    dem, slc = own.root / "surface_model.tif", own.path("slc", "hh")
    (tmp_path / "link.tif").symlink_to(slc)
    before = listing(own.root)
    for output in (slc, tmp_path / "link.tif", dem, own.path("sr2geo_az"), own.path("amp", "vv"), tmp_path / "az.tif"):
        with pytest.raises(OutputError, match="also an input"):
            regeocode(slc, output, dem=dem, output_az=tmp_path / "az.tif")
    assert listing(own.root) == before


def test_outputs_that_cannot_be_written(rat, tmp_path, earlier):
    (tmp_path / "folder.tif").mkdir()
    for output, cause in (
        (earlier / "a.tif", "Cannot be written"),
        (tmp_path / "folder.tif", "a folder"),
        (tmp_path / "a.png", r"\.tif"),
    ):
        with pytest.raises(OutputError, match=cause):
            calibrate(rat.path("slc", "hh"), output)
    with pytest.raises(OutputError, match="Cannot be written"):
        regeocode(rat.path("amp", "hh"), earlier, dem=rat.root / "surface_model.tif", output_rg=earlier / "rg.tif")


def test_the_limit_on_output_size(rat, tmp_path, earlier):
    (grid := tmp_path / "huge.vrt").write_text(
        '<VRTDataset rasterXSize="200000" rasterYSize="200000"><SRS>EPSG:4326</SRS>'
        '<GeoTransform>11,1e-5,0,49,0,-1e-5</GeoTransform><VRTRasterBand dataType="Byte" band="1"/></VRTDataset>'
    )
    with pytest.raises(OutputError, match="200000 × 200000 cells, and the limit is 10000000000"):
        geocode(rat.path("amp", "hh"), earlier, grid=grid)


def test_gdals_process_wide_state_is_left_alone(rat, tmp_path):
    before = gdal.GetUseExceptions(), gdal.GetCacheMax(), gdal.GetConfigOption("GTIFF_REPORT_COMPD_CS")
    regeocode(rat.path("amp", "hh"), tmp_path / "a.tif", dem=rat.root / "surface_model.tif", cog=True)
    assert (gdal.GetUseExceptions(), gdal.GetCacheMax(), gdal.GetConfigOption("GTIFF_REPORT_COMPD_CS")) == before


@pytest.mark.parametrize(("count", "quotes"), [(101, 0), (240, 0), (8, 100), (120, 1800)])
def test_tags_that_an_old_gdal_would_drop_are_refused(tmp_path, count, quotes):
    names = [f"2024-06-13 24simfsr{number:04} HV" for number in range(count)]
    zeros = Raster(tmp_path, Grid(1, 1), count, np.dtype("f4"), lambda _: np.zeros((count, 1, 1), "f4"))
    output = Output(tmp_path / "a.tif", replace(zeros, band_names=names), {"FSAR_SERIES": '"a' * quotes}, LINEAR, "dB")
    write_rasters([output], Control())
    stored = output.path.read_bytes().partition(b"<GDALMetadata>")[2].partition(b"</GDALMetadata>")[0]
    assert names[-1].encode() in stored
    with pytest.raises(OutputError, match="GDAL before") if len(stored) > 32_000 else nullcontext():
        check_room_for_tags(output, 3_04_01_00)
