"""What the steps of several scripts do."""

from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform
from qgis.PyQt.QtCore import QEvent, QPointF, Qt, QTimer
from qgis.PyQt.QtGui import QContextMenuEvent, QMouseEvent
from qgis.PyQt.QtWidgets import QApplication, QDialogButtonBox, QFileDialog, QLineEdit, QTextEdit
from qgis.utils import iface

from tests.support.canvas import rgba

from .driver import action, desktop, drop, layers, project, settle, wait_for

LONLAT = QgsCoordinateReferenceSystem("EPSG:4326")


def open_view(product):
    drop(product)
    iface.setActiveLayer(layers("SLC HH")[0])
    if not action("FsarView").isChecked():
        action("FsarView").trigger()
    settle()
    assert desktop().slant_view.canvas.extent().contains(layers("SLC HH")[0].extent())
    return desktop().slant_view


def point_at(canvas, x, y):
    """Move the mouse to the pixel nearest to a point, and return where exactly that is."""
    pixel = canvas.getCoordinateTransform().transform(x, y).toQPointF().toPoint()
    return point_at_pixel(canvas, pixel)


def point_at_pixel(canvas, pixel):
    buttons = Qt.MouseButton.NoButton, Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
    QApplication.sendEvent(canvas.viewport(), QMouseEvent(QEvent.Type.MouseMove, QPointF(pixel), *buttons))
    settle()
    return canvas.getCoordinateTransform().toMapCoordinates(pixel)


def on_canvas(lon, lat):
    return QgsCoordinateTransform(LONLAT, project().crs(), project()).transform(float(lon), float(lat))


def click(lon, lat, button=Qt.MouseButton.LeftButton):
    """On the map. No other event is handled meanwhile."""
    canvas = iface.mapCanvas()
    pixel = canvas.getCoordinateTransform().transform(on_canvas(lon, lat)).toQPointF()
    for kind, held in (
        (QEvent.Type.MouseButtonPress, button),
        (QEvent.Type.MouseButtonRelease, Qt.MouseButton.NoButton),
    ):
        QApplication.sendEvent(
            canvas.viewport(), QMouseEvent(kind, pixel, button, held, Qt.KeyboardModifier.NoModifier)
        )


def exact_slant(geometry, point):
    place = QgsCoordinateTransform(project().crs(), LONLAT, project()).transform(point)
    lon, lat = place.x(), place.y()
    return tuple(map(float, geometry.to_slant(lon, lat, geometry.reference_height(lon, lat))))


def on_map(geometry, az, rg):
    lon, lat, _ = map(float, geometry.to_ground(az, rg))
    return QgsCoordinateTransform(LONLAT, project().crs(), project()).transform(lon, lat)


def shown(view, name):
    return float(view.readout.values[name].text().split()[0].rstrip("°"))


def offered(layer):
    iface.setActiveLayer(layer)
    context = iface.layerTreeView().menuProvider().createContextMenu()
    assert desktop().layer_menu.menuAction() in context.actions() and desktop().layer_menu.menuAction().isVisible()
    context.deleteLater()
    menu = desktop().layer_menu
    menu.aboutToShow.emit()
    return {entry.objectName()[5:]: entry for entry in menu.actions() if entry.objectName()}


def entries_for(node, chosen=""):
    """The names in a node's context menu. One of them may be clicked."""
    view, names = iface.layerTreeView(), []
    index = view.node2index(node)
    view.setCurrentIndex(index)
    view.scrollTo(index)

    def answer():
        menu = QApplication.activePopupWidget()
        entries = {entry.objectName() or entry.text(): entry for entry in menu.actions()}
        names.extend(entries)
        menu.close()
        if chosen in entries and chosen:
            entries[chosen].trigger()

    QTimer.singleShot(200, answer)
    place = view.visualRect(index).center()
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, place, view.viewport().mapToGlobal(place))
    QApplication.sendEvent(view.viewport(), event)
    settle()
    return names


def run_in_dialog(dialog):
    before = set(layers())
    dialog.show()
    dialog.runButton().click()
    wait_for(dialog.wasExecuted)
    settle()
    assert dialog.results(), dialog.findChild(QTextEdit, "txtLog").toPlainText()
    dialog.close()
    return [layer for layer in layers() if layer not in before]


def accept_next_dialog():
    if dialog := QApplication.activeModalWidget():
        dialog.accept()
    else:
        QTimer.singleShot(50, accept_next_dialog)


def choose_folder_when_asked(folder):
    def answer():
        dialog = wait_for(
            lambda: isinstance(QApplication.activeModalWidget(), QFileDialog) and QApplication.activeModalWidget()
        )
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(folder))
        dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Open).click()

    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    QTimer.singleShot(100, answer)


def assert_shows_an_image(canvas, refresh=True):
    if refresh:
        canvas.refresh()
    settle()
    picture = rgba(canvas.grab().toImage())[..., :3]
    middle = picture[len(picture) // 2 - 60 :][:120, picture.shape[1] // 2 - 60 :][:, :120]
    assert 50 < middle.mean() < 200 and middle.std() > 20, (middle.mean(), middle.std())
