"""Outputs that cannot be replaced, as on Windows while a program has them open."""

import ast
import shutil
import subprocess
from contextlib import contextmanager

import pytest
from qgis.core import (
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)

import fsar_qgis
from fsar_qgis import OutputError
from tests.support.deliveries import listing
from tests.support.descriptors import is_open
from tests.support.running import run
from tests.support.worker import in_qgis
from tests.tools import source_files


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


def look(layer):
    renderer = layer.renderer()
    return layer.source(), layer.crs(), renderer.opacity() if hasattr(renderer, "opacity") else renderer.dump()


@pytest.mark.parametrize("name", ["power.tif", "complex.tif", "tracks.gpkg", "tracks.shp"])
@in_qgis
def test_a_layer_lets_go_of_the_file_that_is_replaced(rat, tmp_path, name):
    """As on Windows, the file is locked for as long as this QGIS has it open."""
    from fsar.fsar_qgis.layers.projects.results import name_and_style

    path, slc = tmp_path / name, rat.path("slc", "hh")
    algorithm, parameters = {
        "power": ("calibrate", {"INPUT": slc}),
        "complex": ("geocode", {"INPUT": slc}),
        "tracks": ("tracks", {"PRODUCT": rat.product}),
    }[path.stem]
    assert run(algorithm, **parameters, OUTPUT=path)[0]
    layer = QgsProject.instance().addMapLayer((QgsRasterLayer if ".tif" in name else QgsVectorLayer)(str(path), "mine"))
    if ".tif" in name:
        name_and_style(layer)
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
