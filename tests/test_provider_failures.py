"""Through the real `qgis_process`, a failure is one line and exit code 1, and it loses nothing."""

import re
import shutil
import struct
from types import SimpleNamespace

import numpy as np
import pytest

from fsar_qgis.simulator import Scenario, write_delivery
from tests.support import rasters
from tests.support.batch import Batch
from tests.support.deliveries import delivered, listing

# With the signal ignored, a write beyond the limit fails as it does on a full disk.
FULL_DISK = "trap '' XFSZ; ulimit -f 150"


def limited(command, limit):
    return ["bash", "-c", f'{limit}\nexec "$@"', "-", *command]


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("original")
    return folder, write_delivery(Scenario(rows=200, cols=160, polarisations=["hh"]), folder)


@pytest.fixture
def case(original, profile, tmp_path):
    folder, delivery = original
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    paths = {name: tmp_path / path.relative_to(folder) for name, path in vars(delivery).items()}
    output = tmp_path / "result.tif"
    output.write_text("an earlier result")

    def fails(algorithm, *words, limit="", **parameters):
        before = listing(tmp_path)
        command = profile.command(algorithm, **{"OUTPUT": output, **parameters})
        process = profile.execute(limited(command, limit))
        assert process.returncode == 1, process.stderr
        assert "Traceback" not in process.stdout + process.stderr
        (line,) = re.findall(r"^ERROR:\s*(.*)", process.stderr, re.MULTILINE)
        assert all(str(word) in line for word in words), line
        assert listing(tmp_path) == before

    return SimpleNamespace(**paths, slc=delivered(paths["product"], "slc", "hh"), fails=fails)


def patch(path, offset, data):
    with path.open("r+b") as file:
        file.seek(offset)
        file.write(data)


def test_a_truncated_file(case):
    case.slc.write_bytes(case.slc.read_bytes()[:50_000])
    case.fails("calibrate", case.slc, "truncated", "Copy the file again", INPUT=case.slc)


def test_impossible_sizes_within_a_gigabyte(case):
    patch(case.slc, 16, struct.pack("<2i", 2_000_000_000, 2_000_000_000))
    # The cap is on data, because the address space that QGIS needs to start depends on the machine.
    limit = "ulimit -d 1000000; export OPENBLAS_NUM_THREADS=1"
    case.fails("calibrate", case.slc, "header is damaged", INPUT=case.slc, limit=limit)


def test_rat_version_1(case):
    patch(case.slc, 0, struct.pack(">4i", 2, 160, 200, 6))
    case.fails("geocode", case.slc, "RAT version 1", INPUT=case.slc)


@pytest.mark.parametrize(("algorithm", "prefix"), [("calibrate", "incidence"), ("geocode", "sr2geo_az")])
def test_a_missing_file_of_the_product(case, algorithm, prefix):
    delivered(case.product, prefix).unlink()
    case.fails(algorithm, case.product, prefix, INPUT=case.slc)


def test_a_missing_master(case):
    shutil.rmtree(case.product)
    secondary = delivered(case.secondary, "slc_coreg", "hh")
    case.fails("interferogram", secondary, "24simfsr0101", "PRODUCT", INPUT=secondary)


def test_a_raster_of_the_wrong_shape(case, tmp_path):
    raster = rasters.write(tmp_path / "other.tif", np.ones((77, 55), np.float32), (0, 1, 0, 0, 0, 1))
    case.fails("geocode", raster, "77 × 55", "200 × 160", INPUT=raster, PRODUCT=case.product)


def test_a_raster_in_the_wrong_geometry(case):
    case.fails("rastertoslant", case.slc, "not on the map", INPUT=case.slc, PRODUCT=case.product)


def test_a_dem_that_does_not_overlap(case, tmp_path):
    dem = rasters.write(tmp_path / "far.tif", np.ones((9, 9), np.float32), (2, 0.1, 0, 3, 0, -0.1), "EPSG:4326")
    case.fails("regeocode", dem, "no valid cell inside", INPUT=case.slc, DEM=dem)


def test_a_raster_output_that_is_the_input(case):
    dem = case.surface_model
    case.fails("demtoslant", dem, "also an input", DEM=dem, PRODUCT=case.product, OUTPUT=dem)


def test_a_vector_output_that_is_the_input(case):
    case.fails("vectortoslant", case.plots, "also an input", INPUT=case.plots, PRODUCT=case.product, OUTPUT=case.plots)


def test_a_vector_output_that_is_a_delivered_file(case):
    quicklook = next(case.product.rglob("*.kml"))
    case.fails("tracks", quicklook, "delivery", PRODUCT=case.product, OUTPUT=quicklook)


def test_a_folder_that_is_no_product(case, tmp_path):
    case.fails("composite", tmp_path / "nowhere", PRODUCT=tmp_path / "nowhere")


def test_an_unwritable_folder(case):
    # Permissions would not stop root, but nobody can make a folder inside a file.
    output = case.plots / "result.tif"
    case.fails("calibrate", output, "Cannot be written", INPUT=case.slc, OUTPUT=output)


def test_a_full_disk(case):
    case.fails("geocode", "result.tif", "free space", INPUT=case.slc, limit=FULL_DISK)


@pytest.mark.parametrize("ending", ["gpkg", "geojson", "shp"])
def test_a_full_disk_under_a_sink(case, profile, tmp_path, ending):
    output = tmp_path / f"points.{ending}"
    command = profile.command("tracks", PRODUCT=case.product, OUTPUT="TEMPORARY_OUTPUT", OUTPUT_POINTS=output)
    process = profile.execute(limited(command, FULL_DISK))
    assert process.returncode == 1
    assert f"ERROR:\t{output}: Cannot be written" in process.stderr


def test_a_failing_step_of_a_model(case, profile, tmp_path):
    batch = Batch(tmp_path)
    power = batch.add("first", "calibrate", INPUT=case.slc, TARGET="sigma")
    batch.add("second", "geocode", INPUT=power, OUTPUT="result.tif")
    process = batch.run(profile)
    assert process.returncode == 1
    assert "TARGET: Must be one of beta0, sigma0, gamma0, gamma0_flat." in process.stderr
    assert "Traceback" not in process.stdout + process.stderr
    assert (tmp_path / "result.tif").read_text() == "an earlier result"
