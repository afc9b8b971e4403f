"""The linked view, the parameter panel, the context menu and the algorithms."""

import math

import numpy as np
import processing
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsPointXY,
    QgsProcessingOutputLayerDefinition,
    QgsRectangle,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QEvent, Qt
from qgis.PyQt.QtGui import QKeyEvent
from qgis.PyQt.QtWidgets import QApplication
from qgis.utils import iface

from fsar_qgis.simulator import Geometry

from . import scenes
from .acts import exact_slant, offered, on_map, open_view, point_at, run_in_dialog, shown
from .driver import action, bar_text, desktop, drop, given, layers, new_project, node, project, settle, step


@step
def the_cursor_is_marked_within_a_tenth_of_a_pixel():
    for product, scenario in ((given.product, scenes.NORTH), (given.south, scenes.SOUTH)):
        new_project()
        view, geometry = open_view(product), Geometry(scenario)
        for crs in (geometry.crs, "EPSG:4326", "EPSG:3857"):
            project().setCrs(QgsCoordinateReferenceSystem(crs))
            settle()
            for az, rg in ((60.2, 40.7), (201.6, 130.1)):
                target = on_map(geometry, az, rg)
                exact = exact_slant(geometry, point_at(iface.mapCanvas(), target.x(), target.y()))
                mark = view.link.slant_marker
                assert mark.isVisible() and not view.link.map_marker.isVisible()
                assert math.dist((-mark.center().y() - 0.5, mark.center().x() - 0.5), exact) < 0.1
                assert math.dist((shown(view, "azimuth"), shown(view, "range")), exact) < 0.1

                point = point_at(view.canvas, rg + 0.5, -az - 0.5)
                assert view.link.map_marker.isVisible()
                found = exact_slant(geometry, view.link.map_marker.center())
                assert math.dist(found, (-point.y() - 0.5, point.x() - 0.5)) < 0.1
        assert not bar_text()


@step
def the_read_out_follows_appendix_1():
    view, geometry = open_view(given.product), Geometry(scenes.NORTH)
    point = point_at(view.canvas, 80.5, -120.5)
    az, rg = math.floor(-point.y()), math.floor(point.x())
    slc = np.fromfile(next(given.product.glob("RGI/RGI-SR/slc_*hh*.rat")), "<c8", offset=1000).reshape(260, 170)
    lon, lat, _ = geometry.to_ground(az, rg)
    angle, power = float(geometry.incidence(lon, lat)), abs(slc[az, rg]) ** 2
    for name, factor in (("beta0", 1), ("sigma0", math.sin(angle)), ("gamma0", math.tan(angle))):
        assert abs(shown(view, name) - 10 * math.log10(power * factor)) < 0.011
    assert abs(shown(view, "incidence") - math.degrees(angle)) < 0.02
    lon, lat, _ = geometry.to_ground(-point.y() - 0.5, point.x() - 0.5)
    assert math.dist((shown(view, "lon"), shown(view, "lat")), (lon, lat)) < 2e-6
    point_at(view.canvas, -2, -120)
    assert view.readout.values["sigma0"].text() == "–" and not view.link.map_marker.isVisible()


@step
def interferometric_layers_use_their_masters_tables():
    drop(given.secondary)
    view = desktop().slant_view
    point_at(view.canvas, 80.5, -120.5)
    assert view.link.map_marker.isVisible() and 0.5 < shown(view, "value") <= 1


@step
def the_view_can_follow_the_map():
    view = open_view(given.product)
    view.follow_action.trigger()
    centre = on_map(Geometry(scenes.NORTH), 190, 50)
    iface.mapCanvas().setExtent(QgsRectangle(centre, centre).buffered(15))
    settle()
    view.follow_action.trigger()
    assert view.canvas.extent().center().distance(QgsPointXY(50.5, -190.5)) < 3
    assert view.canvas.extent().width() < 100


@step
def the_view_survives_removal_and_closing():
    view = open_view(given.product)
    point_at(view.canvas, 80, -120)
    project().removeMapLayer(layers("SLC HH")[0])
    point_at(view.canvas, 80, -120)
    point_at(view.canvas, 70, -100)
    assert view.link.map_marker.isVisible() and len(view.canvas.layers()) == 1
    saved = str(given.folder / "saved.qgz")
    assert project().write(saved)
    view.canvas.refreshAllLayers()
    new_project()
    point_at(view.canvas, 80, -120)
    point_at(iface.mapCanvas(), 0, 0)
    assert not view.canvas.layers() and not view.link.map_marker.isVisible() and view.note.isVisible()
    assert iface.addProject(saved)
    settle()
    point_at(view.canvas, 80, -120)
    assert view.link.map_marker.isVisible(), view.note.text()
    assert not bar_text(), bar_text()


@step
def the_panel_searches_and_copies_parameters():
    drop(given.product)
    action("FsarPanel").trigger()
    settle()
    panel = desktop().panel
    titles = " ".join(panel.tree.topLevelItem(row).text(0) for row in range(panel.tree.topLevelItemCount()))
    assert "/pp_" in titles and "/pgeo_" in titles and not panel.picture.image.isNull()
    panel.search.setText("site")
    found = panel.tree.findItems("", Qt.MatchFlag.MatchContains | Qt.MatchFlag.MatchRecursive)
    site = next(item for item in found if item.parent() and not item.isHidden())
    assert site.text(0) == "site" and site.text(2)
    panel.tree.setCurrentItem(site)
    QApplication.sendEvent(
        panel.tree, QKeyEvent(QEvent.Type.KeyPress, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    )
    assert QApplication.clipboard().text() == scenes.SITE
    drop(given.secondary)
    assert "ppinsar" in " ".join(panel.tree.topLevelItem(row).text(0) for row in range(panel.tree.topLevelItemCount()))
    new_project()
    assert not panel.tree.topLevelItemCount()
    action("FsarPanel").trigger()
    assert not panel.isVisible()


@step
def the_context_menu_offers_what_fits():
    drop(given.product)
    drop(given.secondary)
    drop(given.plots)
    drop(given.surface_model)
    of_the_pass = {"backscatter", "terrain", "polarimetry", "composite", "tomogram"}
    assert set(offered(layers("SLC HH", "0101")[0])) - {"check"} == of_the_pass | {
        "calibrate",
        "geocode",
        "regeocode",
        "plotstatistics",
        "slctosigma0",
        "slctogamma0",
    }
    assert set(offered(layers("Amplitude HH")[0])) - {"check"} == of_the_pass | {
        "calibrate",
        "rastertoslant",
        "plotstatistics",
    }
    assert set(offered(layers("Coherence HH")[0])) == {"geocode", "regeocode", "plotstatistics"}
    assert "interferogram" in offered(layers("Coregistered SLC HH")[0])
    assert set(offered(layers("surface_model")[0])) == {
        "rastertoslant",
        "demtoslant",
        "regeocode",
        "slctogamma0",
        "plotstatistics",
    }
    offered(layers("plots")[0])["vectortoslant"].trigger()
    dialog = desktop().algorithms.dialogs[-1]
    parameters = dialog.createProcessingParameters()
    dialog.close()
    assert parameters["PRODUCT"] == str(given.secondary) and "plots" in str(parameters["INPUT"])


@step
def a_saved_result_can_be_styled_and_linked_again():
    path = given.folder / "saved.tif"
    processing.run("fsar:calibrate", {"INPUT": str(next(given.product.rglob("slc_*hh*.rat"))), "OUTPUT": str(path)})
    drop(given.plots)
    drop(path)
    offered(layers("saved")[0])
    next(entry for entry in desktop().layer_menu.actions() if "Style" in entry.text()).trigger()
    settle()
    point_at(desktop().slant_view.canvas, 80.5, -120.5)
    assert desktop().slant_view.link.map_marker.isVisible() and iface.mapCanvas().layers() == layers("plots")


@step
def the_menu_opens_an_algorithm_on_the_active_layer():
    view = open_view(given.product)
    iface.setActiveLayer(layers("SLC VV")[0])
    action("Fsar_calibrate").trigger()
    (result,) = run_in_dialog(desktop().algorithms.dialogs[-1])
    assert result.name().startswith("0101 VV Sigma-0 (dB), slant range")
    assert layers()[0] is result
    assert view.canvas.layers() == [result] and result not in iface.mapCanvas().layers() and node(result).isVisible()
    point = point_at(view.canvas, 80.5, -120.5)
    assert abs(shown(view, "sigma0") - result.dataProvider().sample(point, 1)[0]) < 0.006
    assert not bar_text()


@step
def the_menu_fills_in_layers_that_fit_when_the_active_one_does_not():
    drop(given.product)
    drop(given.plots)
    drop(given.surface_model)
    iface.setActiveLayer(layers("Colour composite")[0])
    expected = {
        "calibrate": {"INPUT": "HH SLC"},
        "regeocode": {"INPUT": "slant range", "DEM": "surface_model"},
        "plotstatistics": {"INPUT": "plots", "RASTER": "Colour composite"},
    }
    for name, inputs in expected.items():
        action(f"Fsar_{name}").trigger()
        dialog = desktop().algorithms.dialogs[-1]
        parameters = dialog.createProcessingParameters()
        dialog.close()
        for key, words in inputs.items():
            assert words in project().mapLayer(parameters[key]).name(), (name, key)
    names = [layer.name() for layer in layers()]
    assert len(set(names)) == len(names) and layers(", quicklook")


@step
def each_algorithm_runs_twice_in_the_background():
    open_view(given.product)
    drop(given.secondary)
    plots = project().addMapLayer(QgsVectorLayer(str(given.plots), "plots"))
    slc, coregistered = layers("SLC HH", "0101")[0].id(), layers("Coregistered SLC HH")[0].id()
    product, dem = {"PRODUCT": str(given.product)}, str(given.surface_model)
    runs = {
        "calibrate": {"INPUT": slc},
        "geocode": {"INPUT": slc},
        "regeocode": {"INPUT": slc, "DEM": dem},
        "rastertoslant": {"INPUT": dem, **product},
        "vectortoslant": {"INPUT": plots.id(), **product},
        "vectortomap": product,
        "footprints": product,
        "tracks": product,
        "demtoslant": {"DEM": dem, **product},
        "plotstatistics": {"INPUT": plots.id(), "RASTER": slc},
        "composite": product,
        "interferogram": {"INPUT": coregistered},
        "sample": {},
    }
    tasks = []
    QgsApplication.taskManager().taskAdded.connect(tasks.append)
    for name, parameters in runs.items():
        for _ in range(2):
            tasks.clear()
            output = QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", project())
            output = str(given.folder / "sample") if name == "sample" else output
            results = run_in_dialog(processing.createAlgorithmDialog(f"fsar:{name}", {**parameters, "OUTPUT": output}))
            assert tasks and (results or name == "sample") and all(layer.isValid() for layer in results), name
        if name == "vectortoslant":
            assert results[0] in desktop().slant_view.canvas.layers()
            runs["vectortomap"] = {"INPUT": results[0].id(), **product}
    assert project().crs().authid() == "EPSG:32632"
