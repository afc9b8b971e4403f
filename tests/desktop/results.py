"""The algorithms' dialogs, and the layers that their results become."""

import re
import shutil

import numpy as np
import processing
from qgis.core import Qgis, QgsApplication, QgsProcessingModelAlgorithm, QgsProcessingOutputLayerDefinition
from qgis.gui import QgsProcessingMapLayerComboBox
from qgis.PyQt import sip
from qgis.PyQt.QtWidgets import QDialogButtonBox, QTextEdit
from qgis.utils import iface

from tests.support.canvas import shown as values
from tests.support.descriptors import is_open
from tests.tools import ROOT

from .acts import point_at, run_in_dialog, shown
from .driver import desktop, drop, expect_complaint, given, layers, node, pause, project, settle, step, wait_for


def dialog_of(name, output="TEMPORARY_OUTPUT", **parameters):
    parameters = {key: value.id() if hasattr(value, "id") else value for key, value in parameters.items()}
    parameters["OUTPUT"] = QgsProcessingOutputLayerDefinition(str(output), project())
    return processing.createAlgorithmDialog(f"fsar:{name}", parameters)


def run(name, output="TEMPORARY_OUTPUT", **parameters):
    return run_in_dialog(dialog_of(name, output, **parameters))


def slant(title):
    return layers(title, "· 0101", "slant range")[0]


def level(layer):
    return np.nanmedian(values(layer))


@step
def running_again_into_a_loaded_raster_shows_the_new_result():
    drop(given.product)
    output = given.folder / "mine.tif"
    (layer,) = run("calibrate", output, INPUT=slant("SLC HH"), TARGET="beta0")
    assert abs(level(layer) - level(slant("SLC HH"))) < 0.01
    assert run("calibrate", output, INPUT=slant("SLC HV"), TARGET="beta0") == []
    assert layer.name().startswith("mine – 0101 HV Beta-0") and abs(level(layer) - level(slant("SLC HV"))) < 0.01
    point = point_at(desktop().slant_view.canvas, 80.5, -120.5)
    assert abs(shown(desktop().slant_view, "beta0") - slant("SLC HV").dataProvider().sample(point, 1)[0]) < 0.006

    layer.setName("Chosen")
    on_map = layers("Amplitude VV")[0]
    assert run("calibrate", output, INPUT=on_map, TARGET="gamma0") == []
    assert (layer.name(), layer.extent(), layer.crs()) == ("Chosen", on_map.extent(), on_map.crs())
    processing.run("fsar:calibrate", {"INPUT": layers("Amplitude HV")[0], "TARGET": "gamma0", "OUTPUT": str(output)})
    assert abs(level(layer) - level(layers("Amplitude HV")[0])) < 0.01


@step
def nothing_has_a_result_in_the_view_open_while_it_is_replaced():
    from fsar.processing_provider.releasing import while_released

    drop(given.product)
    output = given.folder / "again.tif"
    (layer,) = run("calibrate", output, INPUT=slant("SLC HH"), TARGET="beta0")
    view = desktop().slant_view
    point = point_at(view.canvas, 80.5, -120.5)
    for keep_busy in (settle, view.canvas.refreshAllLayers, lambda: view.canvas.xyCoordinates.emit(point)):
        point_at(view.canvas, 80.5, -120.5)
        assert view.canvas.layers() == [layer] and is_open(output)
        assert abs(shown(view, "beta0") - layer.dataProvider().sample(point, 1)[0]) < 0.006
        keep_busy()
        assert not while_released(output, lambda: is_open(output))
        pause(0)  # the view begins to open it again, and the run asks once more
        assert not while_released(output, lambda: is_open(output))
        settle()


@step
def running_again_into_a_loaded_table_shows_the_new_result():
    drop(given.product)
    for name in ("table.gpkg", "table.geojson"):
        (layer,) = run("plotstatistics", given.folder / name, INPUT=str(given.plots), RASTER=slant("SLC HH"))
        before = np.array([feature["mean_db"] for feature in layer.getFeatures()])
        assert run("plotstatistics", given.folder / name, INPUT=str(given.plots), RASTER=slant("SLC HV")) == []
        after = np.array([feature["mean_db"] for feature in layer.getFeatures()])
        assert "HV" in layer.name() and (before - after > 3).all(), (name, before, after)
        assert layer.renderer().ranges()[-1].upperValue() < after.max() + 0.1


@step
def results_are_shown_in_the_unit_of_their_input_layer():
    drop(given.product)
    output = given.folder / "amplitude.tif"
    for channel, added in (("HH", 1), ("HV", 0)):
        assert len(run("geocode", output, INPUT=slant(f"Amplitude {channel}"))) == added
        (layer,) = layers("amplitude – ")
        assert (
            f"{channel} Gamma-0 (dB)" in layer.name()
            and abs(level(layer) - level(layers(f"Amplitude {channel}")[0])) < 0.1
        )
    (layer,) = run("geocode", INPUT=slant("Incidence"))
    assert layer.name().startswith("0101 Incidence (°)") and abs(level(layer) - level(layers("Incidence")[0])) < 0.5
    (power,) = run("calibrate", INPUT=slant("Amplitude HH"), SCALE="power")
    (layer,) = run("geocode", INPUT=power)
    assert "(power)" in layer.name() and 0 < level(layer) < 1


@step
def runs_that_differ_get_names_that_differ():
    drop(given.product)
    drop(given.surface_model)
    slc, dem = slant("SLC HH"), layers("surface_model")[0]
    results = [*run("calibrate", INPUT=slc), *run("calibrate", INPUT=slc, LOOKS_AZ=3)]
    results += [layer for source in results for layer in run("geocode", INPUT=source)]
    results += run("regeocode", INPUT=results[0], DEM=dem, HEIGHT_OFFSET=2)
    results += run("calibrate", INPUT=slant("Amplitude HH"))
    assert [
        layer.name().replace("0101 HH Sigma-0 (dB)", "…").replace(", L band, 2024-06-13", "") for layer in results
    ] == [
        "…, slant range",
        "3 × 1 looks – …, slant range",
        "geocoded – …",
        "3 × 1 looks, geocoded – …",
        "on surface_model – …, +2 m, geocoded",
        "(2) …, slant range",
    ]
    assert "2024-06-13" in slc.name()
    output = QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", project())
    output.destinationName = "Wheat in June"
    processing.runAndLoadResults("fsar:calibrate", {"INPUT": slc.id(), "OUTPUT": output})
    assert [layer.name() for layer in layers("Wheat")] == ["Wheat in June"]


@step
def new_results_are_in_view():
    root = project().layerTreeRoot()
    drop(given.product), drop(given.plots)
    (plots,) = layers("plots")
    (first,) = run("backscatter", PRODUCT=str(given.product), SPACING=5, MASK="all")
    assert "cells of 5 m, no shadow or layover" in first.name(), first.name()
    drop(given.campaign / "FL01/PS07")
    iface.setActiveLayer(first)
    (second,) = run("backscatter", PRODUCT=str(given.product), SPACING=6)
    assert layers()[:2] == [plots, second]
    iface.setActiveLayer(second)
    (measured,) = run("plotstatistics", INPUT=plots, RASTER=second, TARGET="gamma0")
    assert layers()[:3] == [measured, plots, second] and measured.name().startswith("plots with Gamma-0 ")
    assert measured.renderer().ranges()[0].label().endswith(" dB HH"), measured.fields().names()

    group = root.addGroup("Mine")  # below all images
    group.addLayer(first)
    root.removeChildNode(next(child for child in root.findLayers() if child.layer() is first))
    iface.setActiveLayer(first)
    (third,) = run("backscatter", PRODUCT=str(given.product), SPACING=7)
    assert layers()[:3] == [measured, plots, third]


@step
def the_legend_of_a_decomposition_words_the_bands_on_show():
    def legend():
        settle()
        return [entry.data(0) for entry in iface.layerTreeView().layerTreeModel().layerLegendNodes(node(layer))]

    drop(given.product)
    (layer,) = run("polarimetry", PRODUCT=str(given.product), RESULT="freeman", SPACING=10)
    assert legend() == ["Double bounce", "Volume", "Surface"], legend()
    renderer = layer.renderer().clone()
    renderer.setRedBand(3)
    layer.setRenderer(renderer)
    assert legend() == ["Surface", "Volume", "Surface"], legend()


@step
def a_run_leaves_the_view_on_its_image():
    drop(given.product)
    output, image = given.folder / "again.tif", slant("Amplitude HV")
    runs = [("vectortoslant", {"INPUT": str(given.plots)}), *[("geocode", {"INPUT": image})] * 2]
    for name, parameters in runs:
        iface.setActiveLayer(image)
        desktop().show_in_slant_range(image)
        run(name, output if name == "geocode" else output.with_suffix(".gpkg"), **parameters)
        assert desktop().slant_view.canvas.layers()[-1] is image, name


@step
def names_differ_in_what_the_layers_panel_shows():
    drop(given.secondary)
    drop(given.product)
    for group in {node(layer).parent() for layer in layers()}:
        beginnings = [child.name()[:18] for child in group.children()]
        assert len(set(beginnings)) == len(beginnings), beginnings


@step
def the_toolbox_fills_in_the_loaded_product():
    drop(given.product)
    for name in ("composite", "footprints", "geocode"):
        dialog = processing.createAlgorithmDialog(
            QgsApplication.processingRegistry().algorithmById(f"fsar:{name}").create()
        )
        folder = dialog.mainWidget().wrappers["PRODUCT"].parameterValue()
        dialog.close()
        assert (folder or "") == ("" if name == "geocode" else str(given.product)), (name, folder)
    drop(given.secondary), drop(given.surface_model)
    iface.setActiveLayer(slant("SLC HH"))
    for name, key, words in (("slctogamma0", "DEM", "surface_model"), ("interferogram", "INPUT", "Coregistered")):
        dialog = processing.createAlgorithmDialog(f"fsar:{name}")
        assert words in project().mapLayer(dialog.createProcessingParameters()[key]).name()
        dialog.close()


@step
def the_plot_table_starts_with_the_whole_campaign_and_a_chart():
    campaign = given.product.parents[2]
    drop(given.plots)
    for folder in (campaign, given.product):
        drop(folder)
        dialog = processing.createAlgorithmDialog("fsar:plottable")
        parameters = dialog.createProcessingParameters()
        dialog.close()
        assert (parameters["PRODUCT"], parameters["BAND"] or None) == (str(campaign), None), parameters
        assert "plots" in parameters["INPUT"] and parameters.get("OUTPUT_CHART"), parameters


@step
def the_shipped_model_offers_layers_and_keeps_the_name_of_its_output():
    drop(given.product)
    text = (ROOT / "processing_provider/models/slctosigma0.model3").read_text("utf-8")
    model, path = QgsProcessingModelAlgorithm(), given.folder / "copy.model3"
    path.write_text(text, "utf-8")
    assert model.fromFile(str(path))
    step = model.childAlgorithm("geocode")
    (output,) = step.modelOutputs().values()
    output.setName("Field map")
    output.setDescription("Field map")
    step.setModelOutputs({"Field map": output})
    model.updateDestinationParameters()
    model.setProvider(QgsApplication.processingRegistry().providerById("model"))
    dialog = processing.createAlgorithmDialog(model)
    chooser = dialog.mainWidget().wrappers["INPUT"].wrappedWidget()
    assert chooser.metaObject().className() == "QgsProcessingMapLayerComboBox", chooser
    chooser = sip.cast(chooser, QgsProcessingMapLayerComboBox)
    chooser.setLayer(slant("SLC HV"))
    (layer,) = run_in_dialog(dialog)
    assert layer.name() == "Field map" and layer.crs().authid() == "EPSG:32632" and -30 < level(layer) < -15
    expect_complaint("OUTPUT.tif", optional=True)  # a model tries each step's result as a vector layer


@step
def the_shipped_models_offer_layers_without_python_wrappers_as_in_qgis_4():
    if Qgis.QGIS_VERSION_INT < 34000:  # which knows no `widget_type`
        return
    drop(given.product)
    for file in (ROOT / "processing_provider/models").glob("*.model3"):
        model, path = QgsProcessingModelAlgorithm(), given.folder / file.name
        path.write_text(re.sub('<Option name="class".*', "", file.read_text("utf-8")), "utf-8")
        assert model.fromFile(str(path))
        model.setProvider(QgsApplication.processingRegistry().providerById("model"))
        dialog = processing.createAlgorithmDialog(model)
        wrappers = dialog.mainWidget().wrappers
        for name in {"INPUT", "DEM", "GEOID", "GRID"} & set(wrappers):
            chooser = wrappers[name].wrappedWidget()
            assert chooser.metaObject().className() == "QgsProcessingMapLayerComboBox", name
            sip.cast(chooser, QgsProcessingMapLayerComboBox).setLayer(slant("SLC HV"))
            assert wrappers[name].parameterValue() == slant("SLC HV").id()
        dialog.close()


@step
def errors_name_labels_and_layers():
    drop(given.product)
    drop(shutil.copy(given.surface_model, given.folder / "OUTPUT.tif"))
    layers("OUTPUT")[0].setName("My heights")
    (phase,) = run("geocode", INPUT=slant("Incidence"))
    for layer, words in ((layers("My heights")[0], "set “Kind of input”"), (phase, "Is not beta-0")):
        dialog = dialog_of("calibrate", INPUT=layer)
        dialog.show()
        dialog.runButton().click()
        log = dialog.findChild(QTextEdit, "txtLog")
        wait_for(lambda log=log, words=words: words in log.toPlainText())
        settle()
        line = next(line for line in log.toPlainText().splitlines() if words in line)
        dialog.close()
        assert line.startswith(f"Layer “{layer.name()}”: ") and ".tif" not in line, line
        expect_complaint(words, optional=True)


@step
def the_help_button_opens_the_algorithms_section():
    dialog = dialog_of("demtoslant")
    dialog.show()
    dialog.buttonBox().button(QDialogButtonBox.StandardButton.Help).click()
    pause(200)
    pages = desktop().manual.pages
    assert desktop().manual.isVisible() and pages.textCursor().block().text() == "demtoslant"
    assert 0 <= pages.cursorRect().top() < 100
    desktop().manual.close()
    dialog.close()
    iface.messageBar().clearWidgets()
