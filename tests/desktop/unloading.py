"""Upgrading and disabling the plugin while QGIS runs. QGIS starts with the code of the last release."""

import shutil
import sys
import threading
import zipfile
from pathlib import Path

import processing
import qgis.utils
from qgis.utils import iface

from tests.tools import package

from .acts import open_view, point_at
from .driver import action, desktop, drop, expect_complaint, given, layers, project, settle, step, wait_for


def modules():
    return {name: module for name, module in list(sys.modules.items()) if name.split(".")[0] == "fsar"}


def threads():
    return [thread.name for thread in threading.enumerate() if thread.name.startswith("fsar")]


def slc():
    return str(next(given.product.rglob("slc_*hh*.rat")))


def run_vector_algorithms():
    common = {"INPUT": str(given.plots), "OUTPUT": "TEMPORARY_OUTPUT"}
    in_slant = processing.run("fsar:vectortoslant", {**common, "PRODUCT": str(given.product)})["OUTPUT"]
    measured = processing.run("fsar:plotstatistics", {**common, "RASTER": slc()})["OUTPUT"]
    assert in_slant.featureCount() == measured.featureCount() > 0
    assert any(-30 < feature["mean_db"] < 0 for feature in measured.getFeatures() if feature["pixels"])


def use_everything():
    view = open_view(given.product)
    point_at(view.canvas, 80, -100)
    desktop().panel.setUserVisible(True)
    run_vector_algorithms()
    settle()


def enable():
    assert qgis.utils.loadPlugin("fsar") and qgis.utils.startPlugin("fsar")


@step
def installing_the_zip_over_the_last_release_runs_new_code_alone():
    use_everything()
    old, folder = modules(), Path(sys.modules["fsar"].__file__).parent
    assert not (folder / "fsar_qgis/base/background.py").exists()
    # The steps of Install from ZIP, whose own function would also ask the plugin repositories.
    shutil.rmtree(folder)
    with zipfile.ZipFile(package.build(given.folder)) as archive:
        archive.extractall(folder.parent)
    assert qgis.utils.unloadPlugin("fsar")
    assert "fsar.fsar_qgis.jobs.vectortoslant" in modules()  # which that release leaves behind
    enable()
    assert not [name for name, module in modules().items() if old.get(name) is module]
    count = len(layers())
    use_everything()
    assert len(layers()) == count and all(layer.isValid() for layer in layers())


@step
def disabling_leaves_no_module_and_no_thread():
    for _ in range(2):
        use_everything()
        desktop().loader.load_path(str(given.south))
        assert threads() and qgis.utils.unloadPlugin("fsar")
        assert not threads()
        settle()
        assert not modules()
        enable()
    run_vector_algorithms()


@step
def nothing_calls_a_disabled_plugin():
    use_everything()
    action("FsarHelp").trigger()
    saved, calls = str(given.folder / "study.qgz"), set()
    assert qgis.utils.unloadPlugin("fsar")
    settle()

    def note(frame, event, _):
        if "/plugins/fsar/" in frame.f_code.co_filename:
            calls.add(f"{frame.f_code.co_filename}: {frame.f_code.co_name}")

    sys.setprofile(note)
    try:
        iface.setActiveLayer(layers("Amplitude")[0])
        iface.zoomToActiveLayer()
        iface.actionZoomFullExtent().trigger()
        point_at(iface.mapCanvas(), *iface.mapCanvas().center())
        assert project().write(saved) and project().read(saved)
        project().removeMapLayer(layers("SLC")[0])
        drop(given.plots)
        project().clear()
        settle()
    finally:
        sys.setprofile(None)
    assert not calls and not modules(), calls
    enable()


@step
def disabling_cancels_a_running_algorithm():
    output = given.folder / "map.tif"
    dialog = processing.createAlgorithmDialog(
        "fsar:backscatter", {"PRODUCT": str(given.cog), "SPACING": 0.2, "OUTPUT": str(output)}
    )
    dialog.show()
    dialog.runButton().click()
    wait_for(lambda: list(given.folder.glob(".map.tif*")))
    assert qgis.utils.unloadPlugin("fsar")
    assert not threads() and not list(given.folder.glob("*map.tif*"))
    settle()
    expect_complaint("Cancelled", optional=True)
    dialog.close()
    assert not modules()
    enable()
    run_vector_algorithms()
