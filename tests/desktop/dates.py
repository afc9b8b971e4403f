"""A campaign over time: the Temporal Controller, and the group of a time series."""

import sys

import numpy as np
import processing
from qgis.core import QgsDateTimeRange, QgsProcessingOutputLayerDefinition, QgsRasterLayer, QgsUnitTypes, QgsVectorLayer
from qgis.PyQt.QtCore import QDateTime, Qt
from qgis.PyQt.QtWidgets import QAbstractButton, QAction, QComboBox, QLabel, QSlider
from qgis.utils import iface

from tests.support.canvas import rgba

from .acts import accept_next_dialog, entries_for, offered, run_in_dialog
from .driver import action, desktop, drop, expect_complaint, given, layers, new_project, node, project, settle, step

DAYS = ["2024-06-13", "2024-07-18", "2024-08-22"]


def controller():
    return iface.mapCanvas().temporalController()


def widget(kind, *name):
    """The one of the page on show, where later versions have several."""
    panel = controller().parent()
    return next(each for each in panel.findChildren(kind, *name) if each.isVisibleTo(panel))


def click(name):
    widget(QAbstractButton, name).click()
    settle()


def picture():
    settle()
    iface.mapCanvas().waitWhileRendering()
    return rgba(iface.mapCanvas().grab().toImage())[..., :3]


def picture_of(*shown):
    """Of the map with these layers alone. The controller must be off."""
    checked = {layer: node(layer).itemVisibilityChecked() for layer in layers()}
    for layer in checked:
        node(layer).setItemVisibilityChecked(layer in shown)
    found = picture()
    for layer, was_checked in checked.items():
        node(layer).setItemVisibilityChecked(was_checked)
    assert found.std() > 10
    return found


def assert_steps_through(pictures):
    assert widget(QSlider).maximum() == len(DAYS) - 1
    click("mRewindButton")
    for day, expected in zip(DAYS, pictures):
        assert widget(QLabel, "mCurrentRangeLabel").text().count(day) == 2
        assert np.array_equal(picture(), expected), day
        click("mNextButton")


def run(algorithm, output="TEMPORARY_OUTPUT", **parameters):
    output = QgsProcessingOutputLayerDefinition(str(output), project())
    processing.runAndLoadResults(f"fsar:{algorithm}", {"PRODUCT": str(given.season), "OUTPUT": output, **parameters})
    settle()


def save_and_reopen():
    assert project().write(str(given.folder / "dates.qgz"))
    new_project()
    assert iface.addProject(str(given.folder / "dates.qgz"))
    settle()
    assert not project().isDirty()


@step
def the_controller_steps_through_passes_that_share_a_stretch():
    action("FsarLoad").trigger()
    dialog = desktop().load_dialog
    dialog.folder.setFilePath(str(given.season))
    settle()
    for item in map(dialog.tree.topLevelItem, range(3)):
        item.setCheckState(0, Qt.CheckState.Unchecked)
        item.child(0).child(0).child(0).setCheckState(0, Qt.CheckState.Checked)
    dialog.load_button.click()
    settle()
    stretches = [layer.renderer().greenContrastEnhancement() for layer in layers("Colour composite")]
    assert len(stretches) == 3 and len({(each.minimumValue(), each.maximumValue()) for each in stretches}) == 1
    pictures = [picture_of(*layers(day, "Colour"), *layers(day, "Footprint")) for day in DAYS]
    assert not iface.mapCanvas().mapSettings().isTemporal()

    iface.setActiveLayer(layers(DAYS[0], "Colour")[0])
    iface.actionCopyLayerStyle().trigger()
    iface.setActiveLayer(layers(DAYS[1], "Colour")[0])
    iface.actionPasteLayerStyle().trigger()
    untouched = picture()
    save_and_reopen()
    assert np.array_equal(picture(), untouched) and not iface.mapCanvas().mapSettings().isTemporal()
    click("mNavigationAnimated")
    assert_steps_through(pictures)


@step
def it_steps_through_a_table_and_keeps_the_users_settings():
    assert not iface.mapCanvas().mapSettings().isTemporal()
    run("plottable", given.folder / "table.gpkg", INPUT=str(given.season.parent / "plots.geojson"))
    expect_complaint("at different angles")
    (table,) = layers()
    iface.zoomToActiveLayer()
    pictures = []
    for day in DAYS:
        table.setSubsetString(f"pass_id = '24simfsr0{DAYS.index(day) + 1}01'")
        pictures.append(picture_of(table))
    table.setSubsetString("")
    click("mNavigationAnimated")
    assert_steps_through(pictures)

    widget(QComboBox, "mTimeStepsComboBox").setCurrentText("hours")
    save_and_reopen()
    run("backscatter", PRODUCT=str(given.season / "FL02"), SPACING=8)
    assert controller().frameDuration().originalUnit() == QgsUnitTypes.TemporalUnit.TemporalHours
    assert layers("Gamma-0")[0].temporalProperties().fixedTemporalRange().begin().toString("yyyy-MM-dd") == DAYS[1]

    node(*layers("Gamma-0")).setItemVisibilityChecked(False)
    widget(QComboBox, "mTimeStepsComboBox").setCurrentText("source timestamps")
    next(each for each in controller().parent().findChildren(QAction) if "Full Range" in each.text()).trigger()
    settle()
    assert_steps_through(pictures)


@step
def it_leaves_the_step_to_a_layer_of_the_user():
    own = QgsVectorLayer("Point?crs=EPSG:4326", "Weather", "memory")
    own.temporalProperties().setFixedTemporalRange(QgsDateTimeRange(*(QDateTime(2024, m, 1, 0, 0) for m in (5, 9))))
    own.temporalProperties().setIsActive(True)
    project().addMapLayer(own)
    run("backscatter", PRODUCT=str(given.season / "FL02"), SPACING=8)
    assert controller().totalFrameCount() > 2900


@step
def a_series_is_a_group_that_compares_its_dates():
    path = given.folder / "crops.tif"
    parameters = {"PRODUCT": str(given.season), "SPACING": 4, "OUTPUT": str(path)}
    run_in_dialog(processing.createAlgorithmDialog("fsar:timeseries", parameters))
    (group,) = project().layerTreeRoot().children()
    assert [layer.name()[:10] for layer in layers()] == DAYS[::-1] and iface.activeLayer() is layers()[0]
    iface.zoomToActiveLayer()
    pictures = [picture_of(*layers(day)) for day in DAYS]
    click("mNavigationAnimated")
    assert_steps_through(pictures)

    accept_next_dialog()
    entries_for(group, "Fsar_composite_of_dates")
    accept_next_dialog()
    offered(layers()[-1])["change_of_dates"].trigger()
    change, composite, *_ = layers()
    model = iface.layerTreeView().layerTreeModel()
    legends = [[entry.data(0) for entry in model.layerLegendNodes(node(layer))] for layer in (change, composite)]
    assert f"{DAYS[2]} − {DAYS[0]}" in legends[0][0] and all(day in text for day, text in zip(DAYS, legends[1]))
    assert iface.activeLayer() is change and len(group.children()) == 5
    assert iface.layerTreeView().isExpanded(iface.layerTreeView().currentIndex())
    click("mRewindButton")
    compared = picture()

    save_and_reopen()
    assert np.array_equal(picture(), compared) and not np.array_equal(compared, pictures[0])
    for layer in layers()[:2]:
        node(layer).setItemVisibilityChecked(False)
    settle()
    assert_steps_through(pictures)

    plots = str(given.season.parent / "plots.geojson")
    iface.setActiveLayer(*layers(DAYS[1], "0201"))
    (measured,) = run_in_dialog(processing.createAlgorithmDialog("fsar:plotstatistics", {"INPUT": plots}))
    assert DAYS[1] in measured.name() and "mean_db_hv" in measured.fields().names()
    assert measured.temporalProperties().fixedTemporalRange() == controller().dateTimeRangeForFrameNumber(1)
    assert node(measured).parent() is project().layerTreeRoot()
    project().removeMapLayer(measured)

    run("timeseries", path, SPACING=8, PASSES="0101,0301")
    assert [layer.name()[:10] for layer in layers()] == ["HV Change ", *DAYS[::-2]]
    assert controller().totalFrameCount() == 2 and {layer.rasterUnitsPerPixelX() for layer in layers()} == {8}
    expect_complaint("No longer holds")
    expect_complaint("look side")


@step
def a_dropped_series_becomes_a_group_when_asked():
    drop(given.folder / "crops.tif")
    offered(*layers())
    next(entry for entry in desktop().layer_menu.actions() if entry.text().startswith("Apply")).trigger()
    settle()
    assert [len(group.children()) for group in project().layerTreeRoot().children()] == [2]


@step
def a_series_that_grows_shows_each_date_under_its_name():
    path = given.folder / "growing.tif"
    run("timeseries", path, SPACING=8, PASSES="0301")
    picture()
    run("timeseries", path, SPACING=6)
    expect_complaint("look side")
    assert [layer.name()[:10] for layer in layers()] == DAYS[::-1]
    whole = QgsRasterLayer(str(path))
    for date, layer in enumerate(layers()[::-1]):
        found, stored = (
            each.dataProvider().sample(whole.extent().center(), band)[0]
            for each, band in ((layer, 2), (whole, 3 * date + 2))
        )
        assert found == stored < 0

    for layer in layers():
        node(layer).setItemVisibilityChecked(False)
    run("timeseries", path, SPACING=8)
    expect_complaint("look side")
    assert picture()[5:-5, 5:-5].std() == 0


@step
def the_file_that_processing_loads_again_leaves_no_picture_behind():
    path = given.folder / "again.tif"
    run("timeseries", path, SPACING=8, PASSES="0101,0201")
    iface.zoomToActiveLayer()
    expected, whole = picture(), QgsRasterLayer(str(path))
    project().layerTreeRoot().insertLayer(0, project().addMapLayer(whole, False))
    assert not np.array_equal(picture(), expected)
    results = sys.modules["fsar.fsar_qgis.layers.projects.results"]
    results.name_and_style_loaded(whole, results.Presentation())
    assert np.array_equal(picture(), expected) and len(layers()) == 2


@step
def the_menu_of_a_series_measures_all_its_dates():
    drop(given.season.parent / "plots.geojson")
    (plots,) = layers()
    run("timeseries", SPACING=8, PASSES="0101,0201")
    group = node(layers(DAYS[0])[0]).parent()
    entries_for(group, "Fsar_statistics_of_dates")
    (table,) = run_in_dialog(desktop().algorithms.dialogs[-1])
    assert table.featureCount() == plots.featureCount() * 2 * 3 and "Gamma-0" in table.name()
