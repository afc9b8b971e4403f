"""What the algorithms' dialogs offer and start with, and what they store."""

import gc
import weakref

import processing
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
from processing.modeler.ModelerParametersDialog import ModelerParametersDialog
from qgis.core import (
    QgsApplication,
    QgsProcessingContext,
    QgsProcessingModelAlgorithm,
    QgsProcessingOutputLayerDefinition,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QItemSelectionModel
from qgis.PyQt.QtWidgets import QComboBox
from qgis.utils import iface

from tests.tools import ROOT

from .acts import open_view, run_in_dialog
from .driver import drop, given, layers, node, pause, project, step


def dialog_of(name, **parameters):
    return processing.createAlgorithmDialog(f"fsar:{name}", parameters)


def list_in(wrapper):
    return wrapper.wrappedWidget().findChild(QComboBox)


def list_of(dialog, name):
    return list_in(dialog.mainWidget().wrappers[name])


def entries(choices):
    return [choices.itemText(index) for index in range(choices.count())]


def value_of(dialog, name):
    return dialog.mainWidget().wrappers[name].parameterValue()


def starts_with(algorithm, name):
    dialog = dialog_of(algorithm)
    layer = project().mapLayer(value_of(dialog, name) or "")
    dialog.close()
    return layer


def slant(*words):
    return next(layer for layer in layers(*words, "0101") if not layer.crs().authid())


@step
def choices_show_labels_and_store_words():
    drop(given.product)
    dialog = dialog_of("backscatter", TARGET="SIGMA0", SCALE=1, MASK="2", BAND=None, HEIGHTS="moon")
    values = [value_of(dialog, name) for name in ("TARGET", "SCALE", "MASK", "BAND", "HEIGHTS")]
    assert [value or None for value in values] == ["sigma0", "power", "all", None, "moon"], values
    assert entries(list_of(dialog, "MASK")) == ["Nothing", "Radar shadow", "Radar shadow and layover"]
    list_of(dialog, "HEIGHTS").setCurrentIndex(0)
    list_of(dialog, "TARGET").setCurrentText("Gamma-0 (for forest)")
    history = dialog.algorithm().asPythonCommand(dialog.createProcessingParameters(), QgsProcessingContext())
    assert "'TARGET':'gamma0'" in history and "'MASK':'all'" in history, history
    (result,) = run_in_dialog(dialog)
    assert "FSAR_QUANTITY=gamma0" in result.dataProvider().htmlMetadata()


@step
def batch_rows_and_model_steps_keep_their_words():
    drop(given.product)
    batch = BatchAlgorithmDialog(QgsApplication.processingRegistry().createAlgorithmById("fsar:backscatter"))
    wrappers = {wrapper.parameterDefinition().name(): wrapper for wrapper in batch.mainWidget().wrappers[0] if wrapper}
    wrappers["MASK"].setParameterValue("ALL", QgsProcessingContext())
    assert (list_in(wrappers["MASK"]).currentText(), wrappers["MASK"].parameterValue()) == (
        "Radar shadow and layover",
        "all",
    )
    assert wrappers["PRODUCT"].parameterValue() == str(given.product)
    batch.close()

    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(ROOT / "tests/released/9648030/slctogamma0.model3"))
    editor = ModelerParametersDialog(model.childAlgorithm("calibrate").algorithm().create(), model, "calibrate")
    assert "Gamma-0 (for forest)" in [choices.currentText() for choices in editor.findChildren(QComboBox)]
    stored = editor.createAlgorithm().parameterSources()
    assert [stored[name][0].staticValue() for name in ("TARGET", "SCALE")] == ["gamma0", "db"]
    editor.close()


@step
def a_loaded_pass_is_picked_from_a_list():
    drop(given.south), drop(given.product)
    dialog = dialog_of("backscatter")
    passes = list_of(dialog, "PRODUCT")
    assert sorted(entries(passes)) == sorted(group.name() for group in project().layerTreeRoot().findGroups())
    assert passes.currentText() in entries(passes)
    picked = set()
    for index in range(2):
        passes.setCurrentIndex(index)
        picked.add(value_of(dialog, "PRODUCT"))
    assert picked == {str(given.south), str(given.product)}
    passes.setEditText(str(given.cog))
    assert value_of(dialog, "PRODUCT") == str(given.cog)
    dialog.close()


@step
def radar_layers_are_no_elevation_models():
    drop(given.product)
    geocode = {"INPUT": slant("Incidence").id(), "OUTPUT": "TEMPORARY_OUTPUT"}
    dialog = dialog_of("regeocode")
    models = list_of(dialog, "DEM")
    assert not value_of(dialog, "DEM") and not any(entries(models)), entries(models)
    assert not any(entries(list_of(dialog, "GEOID")))
    processing.runAndLoadResults("fsar:geocode", geocode)
    drop(given.surface_model)
    pause()
    assert [name.split()[0] for name in entries(models) if name] == ["surface_model"], entries(models)
    dialog.close()

    drop(next(given.product.rglob("sr2geo3d_h0*.rat")))
    (heights,) = layers("Geocoding heights")
    iface.setActiveLayer(heights)
    assert starts_with("regeocode", "DEM").name() == "surface_model" and starts_with("backscatter", "DEM") is None
    project().removeMapLayer(layers("surface_model")[0])
    iface.setActiveLayer(heights)
    dialog = dialog_of("regeocode")
    assert not value_of(dialog, "DEM") and len(list(filter(None, entries(list_of(dialog, "DEM"))))) == 1
    dialog.close()


@step
def a_dialog_starts_with_what_is_selected():
    drop(given.product), drop(given.secondary), drop(given.plots)
    amplitude = next(layer for layer in layers("HV Amplitude") if layer.crs().authid())
    for raster in (amplitude, layers("HH Coherence")[0], layers("Colour composite")[0], slant("VV SLC")):
        iface.setActiveLayer(raster)
        assert starts_with("plotstatistics", "RASTER") is raster, raster.name()
    iface.setActiveLayer(layers("Colour composite")[0])
    output = QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", project())
    assert run_in_dialog(dialog_of("plotstatistics", OUTPUT=output))

    iface.setActiveLayer(amplitude)
    assert starts_with("slctosigma0", "INPUT") is slant("HV SLC")

    points = project().addMapLayer(QgsVectorLayer("Point?crs=EPSG:4326", "trees", "memory"))
    iface.setActiveLayer(points)
    assert starts_with("plotstatistics", "RASTER") is slant("HV SLC")  # as the amplitude that was active last
    view = iface.layerTreeView()
    view.selectionModel().select(view.node2index(node(amplitude)), QItemSelectionModel.SelectionFlag.Select)
    assert starts_with("plotstatistics", "INPUT") is starts_with("plottable", "INPUT") is points
    assert starts_with("plotstatistics", "RASTER") is amplitude


@step
def a_dialog_starts_with_the_image_chosen_in_the_view():
    drop(given.plots)
    view, image = open_view(given.product), slant("HV Amplitude")
    drop(given.campaign / "FL01/PS07")
    view.images.setCurrentIndex(view.images.findData(image.id()))
    view.images.activated.emit(view.images.currentIndex())
    for _ in range(2):
        assert starts_with("plotstatistics", "RASTER") is starts_with("calibrate", "INPUT") is image
        dialog = dialog_of("backscatter")
        assert value_of(dialog, "PRODUCT") == str(given.product)
        dialog.close()
        iface.setActiveLayer(layers("plots")[0])
    iface.setActiveLayer(layers("VV SLC", "0107")[0])
    assert starts_with("calibrate", "INPUT") is layers("VV SLC", "0107")[0]


@step
def dialogs_do_not_start_with_what_they_refuse():
    drop(given.product), drop(given.plots)
    output = QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", project())
    for dem, convention in ((None, "Sigma-0"), (str(given.surface_model), "Gamma-0")):
        (result,) = run_in_dialog(dialog_of("backscatter", SPACING=5, DEM=dem))
        iface.setActiveLayer(result)
        assert starts_with("calibrate", "INPUT") is (slant("HH SLC") if dem else result)
        assert run_in_dialog(dialog_of("calibrate"))
        iface.setActiveLayer(result)
        (measured,) = run_in_dialog(dialog_of("plotstatistics", OUTPUT=output))
        assert f"plots with {convention}" in measured.name() and measured.name().count("with") == 1, measured.name()


@step
def closed_dialogs_leave_no_widgets_behind():
    drop(given.product), drop(given.surface_model)
    dialog = dialog_of("regeocode")
    changes = []
    dialog.mainWidget().wrappers["HEIGHTS"].widgetValueHasChanged.connect(lambda _: changes.append("HEIGHTS"))
    dialog.show()
    gc.collect()
    list_of(dialog, "HEIGHTS").setCurrentIndex(2)
    assert changes == ["HEIGHTS"] and value_of(dialog, "HEIGHTS") == "egm96"
    handle = weakref.ref(list_of(dialog, "HEIGHTS").parent())
    dialog.close()
    dialog.deleteLater()
    del dialog
    for _ in range(3):
        pause()
        gc.collect()
    assert handle() is None
    drop(given.plots)


@step
def the_main_dialogs_are_short():
    for name in ("backscatter", "regeocode"):
        parameters = QgsApplication.processingRegistry().algorithmById(f"fsar:{name}").parameterDefinitions()
        plain = [each.name() for each in parameters if not each.flags() & type(each).Flag.FlagAdvanced]
        assert len(plain) <= 8 and "SPACING" in plain, plain


@step
def every_choice_has_a_label():
    from fsar.processing_provider.labels import LABELS

    for algorithm in QgsApplication.processingRegistry().providerById("fsar").algorithms():
        for parameter in algorithm.parameterDefinitions():
            assert parameter.type() != "enum" or set(parameter.options()) <= set(LABELS[parameter.name()])


@step
def messages_name_a_choice_by_its_label():
    from fsar.processing_provider.wording import Wording

    wording = Wording(QgsApplication.processingRegistry().algorithmById("fsar:regeocode"))
    assert (
        wording("Set `heights` to ground.") == "Set “Heights are measured from” to “The ground (canopy height model)”."
    )
    assert wording("Try `mask`=none.") == "Try “Leave out” = “Nothing”. See Advanced Parameters."
