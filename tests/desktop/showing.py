"""What the map and a layout show, and projects that have lost something."""

import shutil

import numpy as np
import processing
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLegendRenderer,
    QgsMapThemeCollection,
    QgsPrintLayout,
    QgsRasterLayer,
    QgsRenderContext,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtGui import QColor, QImage, QPainter
from qgis.PyQt.QtWidgets import QApplication, QPushButton
from qgis.utils import iface

from tests.support.canvas import rgba

from .acts import assert_shows_an_image, choose_folder_when_asked, point_at
from .driver import (
    action,
    bar_text,
    desktop,
    drop,
    expect_complaint,
    given,
    layers,
    new_project,
    node,
    pause,
    project,
    settle,
    step,
)


@step
def a_cog_product_is_drawn_zoomed_out_and_in():
    drop(given.cog)
    canvas = iface.mapCanvas()
    for metres_per_pixel in (5, 2, 1, 0.25):
        canvas.zoomByFactor(metres_per_pixel / canvas.mapUnitsPerPixel())
        assert_shows_an_image(canvas)
    desktop().show_in_slant_range(layers("SLC HV")[0])
    assert_shows_an_image(desktop().slant_view.canvas)


def assert_zoomed_to(layer, slack):
    settle()
    wanted = QgsCoordinateTransform(layer.crs(), project().crs(), project()).transformBoundingBox(layer.extent())
    found = iface.mapCanvas().extent()
    assert found.scaled(1.02).contains(wanted) and found.area() < slack * wanted.area(), (found, wanted)
    iface.mapCanvas().zoomByFactor(40)


@step
def zooming_to_a_group_or_a_slant_range_layer_shows_the_product():
    drop(given.product)
    drop(given.secondary)
    view, footprint = iface.layerTreeView(), layers("Footprint")[0]
    for crs in ("EPSG:32632", "EPSG:3857", "EPSG:4326"):
        project().setCrs(QgsCoordinateReferenceSystem(crs))
        settle()
        for layer in (layers("SLC HH", "0101")[0], layers("Coherence HH")[0]):
            iface.setActiveLayer(layer)
            iface.actionZoomToLayers().trigger()
            assert_zoomed_to(footprint, 4)
        for group, slack in ((node(layers("SLC HH", "0101")[0]).parent(), 4), (node(footprint).parent(), 4)):
            view.setCurrentIndex(view.node2index(group))
            view.defaultActions().zoomToGroup(iface.mapCanvas())
            assert_zoomed_to(footprint, slack)


@step
def a_pass_without_a_place_on_the_map_is_shown_in_slant_range():
    folder = given.folder / "course"
    folder.mkdir()
    for pattern in ("slc_*hh*.rat", "incidence_*.rat", "mask_*.rat"):
        shutil.copy(next(given.product.rglob(pattern)), folder)
    drop(folder)
    assert_shows_an_image(desktop().slant_view.canvas)


@step
def zooming_to_features_in_slant_range_shows_the_product():
    drop(given.product)
    parameters = {"INPUT": str(given.plots), "PRODUCT": str(given.product), "OUTPUT": "TEMPORARY_OUTPUT"}
    processing.runAndLoadResults("fsar:vectortoslant", parameters)
    settle()
    (plots,) = layers("plots in slant range")
    iface.setActiveLayer(plots)
    plots.selectByIds([1])
    for zoom in (iface.actionZoomToLayers(), iface.actionZoomToSelected(), iface.actionPanToSelected()):
        zoom.trigger()
        assert_zoomed_to(layers("Footprint")[0], 4)
    project().removeMapLayer(plots)  # QGIS would ask before it closes a scratch layer


def legend_height(legend):
    picture = QImage(100, 100, QImage.Format.Format_RGB32)
    painter = QPainter(picture)
    size = QgsLegendRenderer(legend.model(), legend.legendSettings()).minimumSize(
        QgsRenderContext.fromQPainter(painter)
    )
    painter.end()
    return size.height()


@step
def a_layouts_legend_has_no_slant_range_but_the_layers_panel_has():
    drop(given.product)
    layout = QgsPrintLayout(project())
    layout.initializeDefaults()
    legend = QgsLayoutItemLegend(layout)
    layout.addLayoutItem(legend)
    slc = layers("SLC HH")[0]
    slc.emitStyleChanged()
    slc.legendChanged.emit()
    settle()
    assert iface.layerTreeView().layerTreeModel().layerLegendNodes(node(slc))
    before = legend_height(legend)
    slant = node(slc).parent()
    slant.parent().removeChildNode(slant)
    settle()
    assert legend_height(legend) == before > 50 and not layers("slant range")


def open_project(path):
    """Returns the titles of the dialogs that QGIS has opened meanwhile."""
    titles, watch = [], QTimer()

    def dismiss():
        if dialog := QApplication.activeModalWidget():
            titles.append(dialog.windowTitle())
            dialog.reject()

    watch.timeout.connect(dismiss)
    watch.start(50)
    new_project()
    assert iface.addProject(str(path))
    settle()
    watch.stop()
    return titles


@step
def a_layouts_legend_has_our_layers_only_while_a_map_shows_them():
    drop(given.plots)
    drop(given.product)
    layout = QgsPrintLayout(project())
    project().layoutManager().addLayout(layout)
    legend, frame = QgsLayoutItemLegend(layout), QgsLayoutItemMap(layout)
    layout.addLayoutItem(legend), layout.addLayoutItem(frame)
    (plots,), incidence = layers("plots"), layers("Incidence")[0]

    def height_with(layer, is_checked):
        node(layer).setItemVisibilityChecked(is_checked)
        settle()
        return legend_height(legend)

    plain = height_with(plots, True)
    assert 40 < plain < 120 and height_with(plots, False) == plain, plain
    assert iface.layerTreeView().layerTreeModel().layerLegendNodes(node(incidence))
    node(incidence).setItemVisibilityChecked(True)
    larger = legend_height(legend)  # at once, as a script would print it
    assert larger > plain + 10 and height_with(incidence, False) == plain

    height_with(incidence, True)
    frame.setLayers([incidence]), frame.setKeepLayerSet(True)
    assert height_with(incidence, False) == larger
    themes, theme = project().mapThemeCollection(), QgsMapThemeCollection.MapThemeRecord()
    theme.addLayerRecord(QgsMapThemeCollection.MapThemeLayerRecord(incidence))
    frame.setKeepLayerSet(False)
    assert height_with(plots, True) == plain
    themes.insert("angles", theme)
    assert height_with(plots, True) == larger
    node(incidence).setCustomProperty("legend/title-style", "group")
    themes.clear()
    height_with(incidence, True), height_with(incidence, False)
    assert node(incidence).customProperty("legend/title-style") == "group"


def magenta_share(canvas):
    canvas.refresh()
    settle()
    return (rgba(canvas.grab().toImage())[..., :3] == (255, 0, 255)).all(axis=2).mean()


@step
def new_images_go_below_the_plots_and_dropped_files_outside_the_product():
    root, canvas = project().layerTreeRoot(), iface.mapCanvas()
    drop(given.product)
    drop(given.plots)
    (plots,) = layers("plots")
    assert root.children()[0] is node(plots) and iface.activeLayer() is plots
    plots.renderer().symbol().setColor(QColor(255, 0, 255))
    plots.triggerRepaint()
    extent, share = canvas.extent(), magenta_share(canvas)
    slc = layers("SLC HV")[0]
    for active in (plots, slc):
        iface.setActiveLayer(active)
        processing.runAndLoadResults("fsar:geocode", {"INPUT": slc, "OUTPUT": "TEMPORARY_OUTPUT"})
        settle()
        assert root.children()[1].layer().dataProvider().name() == "gdal" and magenta_share(canvas) == share > 0.01
    drop(given.campaign / "FL01/PS07")
    drop(given.surface_model)
    canvas.setExtent(extent)
    assert abs(magenta_share(canvas) / share - 1) < 0.1 and node(layers("surface_model")[0]).parent() is root

    group = node(layers("Footprint")[0]).parent()  # where the user puts a layer, it stays
    group.insertChildNode(0, node(plots).clone())
    root.removeChildNode(root.children()[0])
    assert project().write(str(given.folder / "inside.qgz")) and not open_project(given.folder / "inside.qgz")
    assert node(layers("plots")[0]).parent() is not root


@step
def polygons_that_would_hide_a_new_image_stay_below_it():
    country = given.folder / "country.geojson"
    country.write_text('{"type": "Polygon", "coordinates": [[[6, 45], [15, 45], [15, 55], [6, 55], [6, 45]]]}')
    drop(country)
    drop(given.plots)
    drop(given.product)
    assert [child.name()[:5] for child in project().layerTreeRoot().children()] == ["plots", "24sim", "count"]
    assert_shows_an_image(iface.mapCanvas())


@step
def a_moved_project_opens_without_a_question():
    study = given.folder / "study"
    drop(shutil.copytree(given.cog, study / "data"))
    names = [(layer.id(), layer.name()) for layer in layers()]
    assert project().write(str(study / "a.qgz"))
    new_project()
    shutil.rmtree(given.folder / "profile/profiles/default/fsar")
    assert open_project(study.rename(given.folder / "renamed") / "a.qgz") == []
    assert [(layer.id(), layer.name()) for layer in layers() if layer.isValid()] == names and not bar_text()
    assert not project().isDirty()
    assert_shows_an_image(iface.mapCanvas())


@step
def one_message_offers_to_locate_a_lost_product():
    study = given.folder / "lost"
    campaign = shutil.copytree(given.campaign, study / "data")
    drop(campaign / "FL01/PS02")
    drop(campaign / "FL01/PS01")
    processing.runAndLoadResults(
        "fsar:calibrate", {"INPUT": layers("SLC HH", "0101")[0], "OUTPUT": str(study / "a.tif")}
    )
    settle()
    assert project().write(str(study / "a.qgz"))
    (given.folder / "disk").mkdir()
    campaign.rename(given.folder / "disk" / "archive")
    assert open_project(study / "a.qgz") == []
    assert not any(layer.isValid() for layer in layers()[1:]) and str(campaign) in bar_text()
    assert len(iface.messageBar().items()) == 1
    choose_folder_when_asked(given.folder / "disk")
    iface.messageBar().findChild(QPushButton, "FsarLocate").click()
    settle()
    expect_complaint("no longer at")
    expect_complaint("unavailable", optional=True)
    assert all(layer.isValid() for layer in layers()) and not bar_text(), bar_text()
    assert_shows_an_image(iface.mapCanvas())
    point_at(desktop().slant_view.canvas, 80.5, -120.5)
    assert (
        desktop().slant_view.canvas.layers() == layers("Sigma-0") and desktop().slant_view.link.map_marker.isVisible()
    )
    assert processing.run("fsar:geocode", {"INPUT": layers("Sigma-0")[0], "OUTPUT": "TEMPORARY_OUTPUT"})
    assert np.isfinite(
        layers("Coherence HH")[0].dataProvider().sample(layers("Coherence HH")[0].extent().center(), 1)[0]
    )


@step
def other_peoples_projects_are_left_alone():
    copies = [shutil.copy(path, given.folder) for path in (given.plots, given.surface_model)]
    project().addMapLayers([QgsVectorLayer(copies[0], "plots"), QgsRasterLayer(copies[1], "heights")])
    project().addMapLayer(QgsVectorLayer("None", "table", "memory")).setCustomProperty("skipMemoryLayersCheck", 1)
    project().layerTreeRoot().addGroup("empty")
    saved = given.folder / "other.qgs"
    assert project().write(str(saved))
    for name in ("FsarView", "FsarPanel"):
        action(name).setChecked(False)
        action(name).trigger()
    (given.folder / given.plots.name).unlink()
    assert len(open_project(saved)) == 1  # QGIS asks about the missing layer
    for layer in layers():
        iface.setActiveLayer(layer)
        node(layer).setItemVisibilityChecked(False)
        iface.actionZoomToLayers().trigger()
        assert not desktop().layer_menu.menuAction().isVisible()
    iface.actionZoomFullExtent().trigger()
    action("Fsar_geocode").trigger()
    desktop().algorithms.close()
    pause()
    assert project().write()
    assert "fsar" not in saved.read_text("utf-8").replace(str(given.folder), "").replace("FsarSlantCanvas", "").lower()
    expect_complaint("plots.geojson", optional=True)
