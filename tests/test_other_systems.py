"""What QGIS brings along elsewhere: a project's transformations, a profile's grids, files held open, and QGIS 4."""

import ast
import json
import shutil
import subprocess
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np
import pyproj
import pytest
from osgeo import gdal, gdal_array
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)

import fsar_qgis
from fsar_qgis import InputError, OutputError
from fsar_qgis.base.crs import LONLAT, ChosenOperations, Operation, Transform, vertical_datum
from fsar_qgis.formats.features import write_features
from fsar_qgis.raster.loop import in_parallel
from tests.support import rasters, vectors
from tests.support.deliveries import listing
from tests.support.worker import in_qgis
from tests.tools import source_files

GAUSS_KRUEGER = "EPSG:31468"
CUSTOM = "+proj=tmerc +lon_0=12 +x_0=4500000 +ellps=bessel +units=m +type=crs"
# From Gauss-Krüger zone 4 to radians, by a shift that is tens of metres from any of PROJ's own.
SHIFT = (
    "+proj=pipeline +step +inv +proj=tmerc +lon_0=12 +x_0=4500000 +ellps=bessel +step +proj=push +v_3 "
    "+step +proj=cart +ellps=bessel +step +proj=helmert +x=600 +y=60 +z=420 +step +inv +proj=cart +ellps=WGS84 "
    "+step +proj=pop +v_3"
)
TO_LONLAT = f"{SHIFT} +step +proj=unitconvert +xy_in=rad +xy_out=deg"
TO_UTM = f"{SHIFT} +step +proj=utm +zone=32 +ellps=WGS84"
FROM_UTM = (
    "+proj=pipeline +step +inv +proj=utm +zone=32 +ellps=WGS84 +step +proj=cart +ellps=WGS84 "
    "+step +proj=helmert +x=-600 +y=-60 +z=-420 +step +inv +proj=cart +ellps=bessel "
    "+step +proj=tmerc +lon_0=12 +x_0=4500000 +ellps=bessel"
)


def shifted(lon, lat):
    return pyproj.Transformer.from_pipeline(TO_LONLAT).transform(lon, lat, direction="INVERSE")


def run(name, **parameters):
    """In the background, as a dialog does. Returns whether it succeeded, and the log."""
    algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"fsar:{name}")
    context, feedback, ended = QgsProcessingContext(), QgsProcessingFeedback(), []
    context.setProject(QgsProject.instance())
    task = QgsProcessingAlgRunnerTask(
        algorithm, {key: str(each) for key, each in parameters.items()}, context, feedback
    )
    task.executed.connect(lambda ok, _: ended.append(ok))
    QgsApplication.taskManager().addTask(task)
    while not ended:
        QgsApplication.processEvents()
        time.sleep(0.01)
    QgsApplication.processEvents()
    return ended[0], feedback.textLog()


def qgis_crs(text):
    return QgsCoordinateReferenceSystem(f"PROJ:{text}" if text.startswith("+") else text)


def choose(source, target, pipeline):
    """As QGIS stores the answer when a layer is added to a map in `target`."""
    chosen = QgsCoordinateTransformContext()
    assert chosen.addCoordinateOperation(qgis_crs(source), qgis_crs(target), pipeline)
    QgsProject.instance().setTransformContext(chosen)
    QgsProject.instance().setCrs(qgis_crs(target))


def plot(rat, folder, crs):
    """At azimuth 100 and range 80, by the chosen shift."""
    x, y = shifted(*rat.geometry.to_ground(100, 80)[:2])
    write_features(vectors.points(crs, [x], [y]), folder / "plot.gpkg")
    return {"INPUT": folder / "plot.gpkg", "PRODUCT": rat.product, "OUTPUT": folder / "slant.gpkg"}


def misplacement(parameters):
    (feature,) = vectors.read_features(parameters["OUTPUT"])
    return rasters.worst(feature["vertices"][0][:2] - (80.5, -100.5))


@pytest.mark.parametrize(
    ("crs", "choice"),
    [
        (GAUSS_KRUEGER, (GAUSS_KRUEGER, "EPSG:32632", TO_UTM)),
        (GAUSS_KRUEGER, ("EPSG:32632", GAUSS_KRUEGER, FROM_UTM)),
        (GAUSS_KRUEGER, (GAUSS_KRUEGER, LONLAT, TO_LONLAT)),
        (GAUSS_KRUEGER, (GAUSS_KRUEGER, "EPSG:25832", TO_UTM)),
        (CUSTOM, (CUSTOM, "EPSG:32632", TO_UTM)),
    ],
    ids=["same", "reversed", "same datums", "map in ETRS89", "no code"],
)
@in_qgis
def test_plots_follow_the_transformation_of_the_project(rat, tmp_path, crs, choice):
    parameters = plot(rat, tmp_path, crs)
    choose(*choice)
    ok, log = run("vectortoslant", **parameters)
    assert ok and misplacement(parameters) < 0.05, log
    assert log.count("The project's transformation") == 1


@in_qgis
def test_a_transformation_ends_with_its_run_and_never_falls_back(rat, tmp_path):
    parameters = plot(rat, tmp_path, GAUSS_KRUEGER)
    choose(GAUSS_KRUEGER, "EPSG:32632", TO_UTM.replace("helmert +x=600 +y=60 +z=420", "hgridshift +grids=absent.gsb"))
    ok, log = run("vectortoslant", **parameters)
    assert not ok and "Install its grid, or choose another" in log and "Traceback" not in log
    QgsProject.instance().setTransformContext(QgsCoordinateTransformContext())
    assert run("vectortoslant", **parameters)[0] and misplacement(parameters) > 5


@in_qgis
def test_rasters_follow_the_transformation_of_the_project(rat, tmp_path):
    choose(GAUSS_KRUEGER, "EPSG:25832", TO_UTM)
    x, y = shifted(*rat.geometry.to_ground(130, 85)[:2])
    place = (x - 300, 3, 0, y + 300, 0, -3)
    source = rasters.write(tmp_path / "gk.tif", rasters.centres(place, (200, 200)), place, GAUSS_KRUEGER)
    assert run("rastertoslant", INPUT=source, PRODUCT=rat.product, RESAMPLING=2, OUTPUT=tmp_path / "slant.tif")[0]
    slant = rasters.read(tmp_path / "slant.tif")
    assert rasters.worst(slant.values - shifted(*rat.geometry.to_ground(*slant.slant_indices())[:2]), 20_000) < 0.2

    ramp = rat.ramp(tmp_path / "ramp.tif")
    assert run("geocode", INPUT=ramp, PRODUCT=rat.product, GRID=source, RESAMPLING=2, OUTPUT=tmp_path / "map.tif")[0]
    geocoded = rasters.read(tmp_path / "map.tif")
    lon, lat = pyproj.Transformer.from_pipeline(TO_LONLAT).transform(*geocoded.centres())
    exact = rat.geometry.to_slant(lon, lat, rat.geometry.reference_height(lon, lat))
    assert rasters.worst(geocoded.values - exact, 1000) < 0.2


@pytest.mark.parametrize("map_crs", [GAUSS_KRUEGER, "EPSG:32632", ""])
@pytest.mark.parametrize("source", ["EPSG:32632", "EPSG:25832", "EPSG:31254"])
def test_a_transformation_leaves_other_datums_alone(log, map_crs, source):
    x, y = rasters.transformed(LONLAT, source, 11.4, 47.3)
    with ChosenOperations([Operation(GAUSS_KRUEGER, "EPSG:32632", TO_UTM)], map_crs, log.infos.append).applied():
        np.testing.assert_allclose(Transform(source, LONLAT)(x, y), (11.4, 47.3), rtol=0, atol=1e-7)
    assert not log.infos


def test_a_transformation_holds_for_its_datum_even_where_a_file_has_a_shift_of_its_own(log):
    zone_3 = pyproj.CRS("EPSG:31467")
    shift = pyproj.crs.coordinate_operation.ToWGS84Transformation(zone_3.geodetic_crs, 582, 105, 414)
    bound = pyproj.crs.BoundCRS(zone_3, LONLAT, shift).to_wkt()
    with ChosenOperations([Operation(GAUSS_KRUEGER, "EPSG:32632", TO_UTM)], "", log.infos.append).applied():
        transform = Transform(bound, LONLAT)
    x, y = rasters.transformed(GAUSS_KRUEGER, zone_3, *shifted(11.0, 48.0))
    np.testing.assert_allclose(transform(x, y), (11, 48), rtol=0, atol=1e-7)


def test_a_transformation_reaches_the_threads_of_the_block_loop(log):
    chosen = ChosenOperations([Operation(GAUSS_KRUEGER, LONLAT, TO_LONLAT)], "", log.infos.append)
    with chosen.applied(), in_parallel(lambda crs: Transform(crs, LONLAT), [GAUSS_KRUEGER], log.control) as made:
        ((_, transform),) = made
    np.testing.assert_allclose(transform(*shifted(11.0, 48.0)), (11, 48), rtol=0, atol=1e-7)


def test_a_grid_in_the_profile_is_found(rat, profile, tmp_path):
    """The geoid of Great Britain, which no test machine has, stands at 30 m all over the Earth."""
    name = str(vertical_datum("EPSG:4326+5701").missing_grid_error("")).split("grid, ")[1].split(". ")[0]
    folder = profile.folder / "profiles/default/proj"
    folder.mkdir(exist_ok=True)
    rasters.write(folder / name, np.full((90, 180), 30, np.float32), (-180, 2, 0, 90, 0, -2), LONLAT)
    dem = rat.dem(tmp_path / "dem.tif", above=-30, step=4, crs="EPSG:4326+5701")
    process = profile.run("demtoslant", DEM=dem, PRODUCT=rat.product, OUTPUT=tmp_path / "heights.tif")
    assert process.returncode == 0, process.stderr
    assert abs(float(process.stdout.split("own heights: ")[1].split()[0])) < 1


@pytest.mark.parametrize(
    ("code", "words"),
    [
        (3855, r"EGM2008.*us_nga_egm08_25\.tif\. Fetch"),
        (5701, r"ODN.*OSGM15_GB\.tif\. Fetch"),
        (7837, "(?i)DHHN2016.*grid, .*GCG2016"),
        (5736, "Yellow Sea.*knows no geoid"),
    ],
)
def test_the_error_names_the_grid_of_its_datum(code, words):
    with pytest.raises(InputError, match=words) as raised:
        raise vertical_datum(f"EPSG:4326+{code}").missing_grid_error("dem.tif")
    assert raised.match(r"^dem\.tif: .*`geoid`") and ("egm" in str(raised.value)) == (code == 3855)


def set_immutable(path, on):
    """True if it worked, which takes a privilege and a file system that has the flag."""
    command = [shutil.which("chattr") or "false", "+i" if on else "-i", path]
    return subprocess.run(command, capture_output=True, check=False).returncode == 0


@contextmanager
def locked(path):
    """Stands for a file that is open on Windows: immutable where that can be had, and else write-protected."""
    if not set_immutable(path, True):
        path.chmod(0o444)
    try:
        yield
    finally:
        unlock(path)


def unlock(path):
    set_immutable(path, False)
    path.chmod(0o644)


def test_a_locked_raster_is_noticed_before_computing(rat, tmp_path, log):
    output = tmp_path / "result.tif"
    output.write_text("an earlier result")
    before = listing(tmp_path)
    with locked(output), pytest.raises(OutputError, match=r"result\.tif: .*open elsewhere"):
        fsar_qgis.calibrate(rat.path("slc", "hh"), output, control=log.control)
    assert not any(log.progress) and listing(tmp_path) == before


def test_a_write_protected_output_stays_whoever_runs_the_job(rat, tmp_path):
    output = tmp_path / "result.tif"
    output.touch(0o444)
    with pytest.raises(OutputError, match="write-protected"):
        fsar_qgis.calibrate(rat.path("slc", "hh"), output)


@pytest.mark.parametrize(
    ("output", "held"), [("a.gpkg", "a.gpkg"), ("a.gpkg|layername=b", "a.gpkg"), ("a.shp", "a.dbf"), ("a.csv", "a.csv")]
)
@in_qgis
def test_locked_features_are_noticed_before_computing(rat, tmp_path, output, held):
    fsar_qgis.tracks(rat.product, tmp_path / output)
    before = listing(tmp_path)
    with locked(tmp_path / held):
        ok, log = run("tracks", PRODUCT=tmp_path / "never read", OUTPUT=tmp_path / output)
    assert not ok and "open elsewhere" in log and listing(tmp_path) == before


def test_a_job_with_one_locked_output_writes_neither(rat, tmp_path):
    lines, points = tmp_path / "lines.gpkg", tmp_path / "points.gpkg"
    lines.touch()
    with locked(lines), pytest.raises(OutputError, match="open elsewhere"):
        fsar_qgis.tracks(rat.product, lines, output_points=points)
    assert not points.exists()


def is_open(path):
    for handle in Path("/proc/self/fd").iterdir():
        with suppress(OSError):
            if handle.readlink() == path:
                return True
    return False


def look(layer):
    renderer = layer.renderer()
    return layer.source(), layer.crs(), renderer.opacity() if hasattr(renderer, "opacity") else renderer.dump()


@pytest.mark.parametrize("name", ["power.tif", "complex.tif", "tracks.gpkg", "tracks.shp"])
@in_qgis
def test_a_layer_lets_go_of_the_file_that_is_replaced(rat, tmp_path, name):
    """As on Windows, the file is locked for as long as this QGIS has it open."""
    from fsar.fsar_qgis.layers.results import present

    path, slc = tmp_path / name, rat.path("slc", "hh")
    algorithm, parameters = {
        "power": ("calibrate", {"INPUT": slc}),
        "complex": ("geocode", {"INPUT": slc}),
        "tracks": ("tracks", {"PRODUCT": rat.product}),
    }[path.stem]
    assert run(algorithm, **parameters, OUTPUT=path)[0]
    layer = QgsProject.instance().addMapLayer((QgsRasterLayer if ".tif" in name else QgsVectorLayer)(str(path), "mine"))
    if ".tif" in name:
        present(layer)
        assert layer.dataProvider().block(1, layer.extent(), 9, 9).isValid()
        layer.renderer().setOpacity(0.3)
    else:
        layer.setSubsetString("kind = 'real'")
        assert list(layer.getFeatures())
    assert is_open(path)
    before, first = look(layer), path.stat().st_ino

    with locked(path):  # by another program too
        ok, log = run(algorithm, **parameters, OUTPUT=path)
    assert not ok and "open elsewhere" in log
    assert layer.isValid() and look(layer) == before

    def follow():
        if not is_open(path):
            unlock(path)
        elif path.stat().st_ino == first:
            set_immutable(path, True) or path.chmod(0o444)

    layer.repaintRequested.connect(follow)
    with locked(path):
        ok, log = run(algorithm, **parameters, OUTPUT=path)
        layer.repaintRequested.disconnect(follow)
    assert ok and layer.isValid() and path.stat().st_ino != first, log


@in_qgis
def test_a_layer_that_is_being_edited_keeps_its_file(rat, tmp_path):
    path = tmp_path / "tracks.gpkg"
    fsar_qgis.tracks(rat.product, path)
    layer = QgsProject.instance().addMapLayer(QgsVectorLayer(str(path)))
    assert layer.startEditing() and layer.deleteFeature(1)
    changes = []
    layer.dataSourceChanged.connect(lambda: changes.append(layer.source()))
    with locked(path):
        assert not run("tracks", PRODUCT=rat.product, OUTPUT=path)[0]
    assert layer.isModified() and not changes and layer.rollBack()


def test_tempfile_is_not_used():
    """On Windows it hangs in a folder that denies writing, and makes files that only their owner can read."""
    for path in source_files():
        imports = [node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if "Import" in type(node).__name__]
        assert not any("tempfile" in ast.unparse(node) for node in imports), path


@in_qgis
def test_qgis_4_is_offered_geotiff_alone():
    provider = QgsApplication.processingRegistry().providerById("fsar")
    assert provider.supportedOutputRasterLayerFormatAndExtensions() == [("GTiff", "tif"), ("GTiff", "tiff")]


@in_qgis
def test_threads_follow_the_limit_of_the_run(rat):
    from fsar.processing_provider.run import Run
    from fsar.processing_provider.wording import Wording

    algorithm = QgsApplication.processingRegistry().createAlgorithmById("fsar:footprints")
    context = QgsProcessingContext()
    if hasattr(context, "setMaximumThreads"):
        context.setMaximumThreads(1)
    else:
        context.maximumThreads = lambda: 1
    parameters = {"PRODUCT": str(rat.product)}
    assert Run(algorithm, parameters, context, QgsProcessingFeedback(), Wording(algorithm)).control.threads == 1


READ_PICTURE = """
import json, re, sys
from pathlib import Path
from osgeo import gdal_array
from fsar_qgis.gui.pictures import read_picture
peak = lambda: int(re.search(r"VmHWM:\\s*(\\d+)", Path("/proc/self/status").read_text())[1]) / 1024
before, image = peak(), read_picture(Path(sys.argv[1]))
colours = [image.pixelColor(9, y).getRgb() for y in (9, 1990)]
print(json.dumps([image.width(), image.height(), colours, peak() - before]))
"""


@pytest.mark.parametrize(
    ("ending", "lower", "palette", "colour"),
    [
        ("png", np.uint8([200, 100, 50]), False, [200, 100, 50, 255]),
        ("png", np.uint16([257 * 200]), False, [200, 200, 200, 255]),
        ("png", np.uint8([1]), True, [200, 100, 50, 255]),
        ("jpg", np.uint8([200]), False, [200, 200, 200, 255]),
    ],
    ids=["colours", "16 bits", "palette", "jpeg"],
)
def test_a_large_picture_is_never_decoded_whole(profile, tmp_path, ending, lower, palette, colour):
    path = tmp_path / f"large.{ending}"
    with rasters.quiet_gdal():
        halves = gdal_array.OpenArray(np.stack([0 * lower, lower], 1)[..., None])
        if palette:
            table = gdal.ColorTable()
            table.CreateColorRamp(0, (0, 0, 0, 255), 1, tuple(colour))
            halves.GetRasterBand(1).SetColorTable(table)
        gdal.Translate(str(path), halves, width=2000, height=16000)
    process = profile.python("-c", READ_PICTURE, path)
    *picture, megabytes = json.loads(process.stdout or pytest.fail(process.stderr))
    assert picture == [250, 2000, [[0, 0, 0, 255], colour]]
    assert megabytes < 45 and list(tmp_path.iterdir()) == [path]
