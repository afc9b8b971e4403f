"""The screenshots of the manual."""

from qgis.core import (
    QgsFillSymbol,
    QgsProcessingOutputLayerDefinition,
    QgsRasterLayer,
    QgsRectangle,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QEvent, QPointF, Qt
from qgis.PyQt.QtGui import QImage, QMouseEvent
from qgis.PyQt.QtWidgets import QApplication, QDockWidget, QToolBar
from qgis.utils import iface

from fsar_qgis.simulator import SAMPLE_STACK, Geometry, Scenario
from tests.support import rasters
from tests.support.places import through_the_forest
from tests.tools.overview import draw_panels, labelled, rendered

from .acts import accept_next_dialog, click, offered
from .driver import action, desktop, drop, expect_complaint, given, layers, node, pause, project, settle, step

_TOOLBARS = ("mFileToolBar", "mMapNavToolBar", "FsarToolbar")


def save(widget, name):
    settle()
    iface.messageBar().clearWidgets()
    pause(500)
    settle()
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
    assert image.save(str(given.images / f"{name}.png"))


def tidy_window():
    window = iface.mainWindow()
    for toolbar in window.findChildren(QToolBar):
        if toolbar.parent() is window:
            toolbar.setVisible(toolbar.objectName() in _TOOLBARS)
    for dock in window.findChildren(QDockWidget):
        dock.setVisible(dock.objectName() == "Layers")
    window.removeToolBarBreak(window.findChild(QToolBar, "FsarToolbar"))
    window.resizeDocks([window.findChild(QDockWidget, "Layers")], [350], Qt.Orientation.Horizontal)
    return window


@step
def overview():
    import processing

    window = tidy_window()
    drop(given.product)
    plots = project().addMapLayer(QgsVectorLayer(str(given.plots), "plots"), False)
    output = QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", project())
    processing.runAndLoadResults(
        "fsar:vectortoslant", {"INPUT": plots, "PRODUCT": str(given.product), "OUTPUT": output}
    )
    settle()
    images = [layer for layer in layers() if layer.providerType() == "gdal"]
    slant = next(layer for layer in images if not layer.crs().authid())
    desktop().show_in_slant_range(slant)
    node(images[0]).setExpanded(True)
    iface.setActiveLayer(images[0])
    view, canvas = desktop().slant_view, iface.mapCanvas()
    window.resizeDocks([view], [370], Qt.Orientation.Horizontal)
    pause(300)
    canvas.setExtent(images[0].extent())
    canvas.refresh()
    view.zoom_full()
    settle()
    position = QPointF(canvas.width() * 0.52, canvas.height() * 0.4)
    buttons = Qt.MouseButton.NoButton, Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
    QApplication.sendEvent(canvas.viewport(), QMouseEvent(QEvent.Type.MouseMove, position, *buttons))
    settle()
    marker = view.link.map_marker  # stands in for the mouse pointer, which a screenshot lacks
    marker.setCenter(canvas.getCoordinateTransform().toMapCoordinates(position.toPoint()))
    marker.show()
    save(window, "overview")


def result(algorithm, **parameters):
    import processing

    output = QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", project())
    path = processing.runAndLoadResults(
        f"fsar:{algorithm}", {"PRODUCT": str(given.product), "OUTPUT": output, **parameters}
    )["OUTPUT"]
    settle()
    return next(layer for layer in layers() if layer.source() == path)


@step
def flattening():
    dem = str(given.surface_model)
    before = result("backscatter", SPACING=2)
    after = result("backscatter", SPACING=2, DEM=dem, TARGET="gamma0_flat")
    after.setRenderer(before.renderer().clone())
    mask, geometry = result("terrain", DEM=dem), Geometry(Scenario())
    x, y = rasters.transformed(4326, geometry.crs, *geometry.position(*geometry.landscape.forest_centre))
    view = {"extent": QgsRectangle(x - 190, y - 190, x + 190, y + 190), "height": 400}
    panels = [
        ("Before", "Gamma-0 on the product's heights", rendered(before, **view)),
        ("Shadow and layover", "Orange: layover. Blue: shadow", rendered(mask, after, **view)),
        ("After", "Flattened gamma-0 on the surface model", rendered(after, **view)),
    ]
    draw_panels(
        panels,
        "A simulated forest, 20 m high. The radar looks from the upper left.",
        str(given.images / "flattening.png"),
    )


@step
def harvest():
    import processing

    window = tidy_window()
    plots = labelled(
        project().addMapLayer(QgsVectorLayer(str(given.plots), "harvested plots")), "name || ' ' || land_cover"
    )
    plots.setSubsetString("land_cover IN ('wheat', 'rapeseed')")
    plots.setRenderer(QgsSingleSymbolRenderer(QgsFillSymbol.createSimple({"style": "no", "outline_width": "0.6"})))
    output = QgsProcessingOutputLayerDefinition(str(given.folder / "season.tif"), project())
    parameters = {"PRODUCT": str(given.season), "DEM": str(given.surface_model), "MASK": "all", "SPACING": 6}
    processing.runAndLoadResults("fsar:timeseries", {**parameters, "OUTPUT": output})
    settle()
    expect_complaint("0301")  # which was flown the other way
    dates = layers("2024-")
    project().setCrs(dates[0].crs())
    for name in ("composite_of_dates", "change_of_dates"):
        accept_next_dialog()
        offered(dates[0])[name].trigger()
    for layer in layers()[2:]:
        node(layer).setItemVisibilityChecked(False)
    iface.mapCanvas().setExtent(dates[0].extent())
    iface.mapCanvas().refresh()
    save(window, "harvest")


@step
def load_dialog():
    action("FsarLoad").trigger()
    dialog = desktop().load_dialog
    dialog.folder.setFilePath(str(given.campaign))
    settle()
    dialog.folder.lineEdit().blockSignals(True)
    dialog.folder.lineEdit().setText(f"/data/{given.campaign.name}")
    save(dialog, "load-dialog")
    dialog.reject()


@step
def parameters():
    drop(given.product)
    panel = desktop().panel
    panel.setUserVisible(True)
    panel.setFloating(True)
    panel.resize(720, 400)
    settle()
    panel.search.setText("azimuth")
    save(panel.widget(), "parameters")


@step
def slice_through_the_forest():
    window = tidy_window()
    drop(given.stack)
    terrain = QgsRasterLayer(str(given.stack.parents[3] / "terrain_model.tif"), "terrain_model")
    project().layerTreeRoot().addLayer(project().addMapLayer(terrain, False)).setItemVisibilityChecked(False)
    action("FsarProfile").trigger()
    panel, canvas = desktop().profile_panel, iface.mapCanvas()
    window.resizeDocks([panel], [360], Qt.Orientation.Vertical)
    panel.slice_action.trigger()
    settle()
    panel.by_height.dem.setCurrentIndex(1)
    panel.by_height.highest.setValue(50)
    canvas.setExtent(terrain.extent())
    canvas.zoomByFactor(0.6)
    start, end = through_the_forest(SAMPLE_STACK)
    click(*start)
    click(*end)
    click(*end, Qt.MouseButton.RightButton)
    save(window, "slice")
    panel.close()
