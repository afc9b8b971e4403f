"""Every way to open a product, and switching the plugin off and on."""

import gc
import shutil
import sys
import threading

import qgis.utils
from qgis.core import (
    QgsApplication,
    QgsExpression,
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsMimeDataUtils,
    QgsSettings,
    QgsVectorLayer,
)
from qgis.gui import QgsDataItemGuiContext, QgsGui
from qgis.PyQt.QtCore import QObject, Qt, QTimer, QUrl
from qgis.PyQt.QtGui import QTextDocument, QTextDocumentFragment
from qgis.PyQt.QtWidgets import QApplication, QLabel, QMenu, QToolBar
from qgis.utils import iface

from . import scenes
from .acts import assert_shows_an_image, choose_folder_when_asked, offered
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
    wait_for,
)


def groups():
    return project().layerTreeRoot().findGroups()


def rows(item):
    return [item.child(index) for index in range(item.childCount())]


@step
def start_up_leaves_the_core_alone():
    core = [name for name in sys.modules if name.startswith(("fsar.fsar_qgis.raster", "fsar.fsar_qgis.jobs."))]
    assert not core, core
    assert desktop().menu.menuAction() in iface.rasterMenu().actions()
    assert not any(entry.icon().pixmap(24).isNull() for entry in desktop().menu.actions() if not entry.isSeparator())
    toolbar = iface.mainWindow().findChild(QToolBar, "FsarToolbar")
    (menu,) = [entry.menu() for entry in toolbar.actions() if entry.menu()]
    assert len(toolbar.actions()) <= 7 and action("Fsar_backscatter") in menu.actions()
    assert not any(entry.icon().pixmap(24).isNull() for entry in toolbar.actions())


@step
def the_dialog_loads_what_is_checked():
    action("FsarLoad").trigger()
    dialog = desktop().load_dialog
    assert dialog.isVisible() and not dialog.load_button.isEnabled()
    dialog.folder.setFilePath(str(given.campaign))
    settle()
    passes = rows(dialog.tree.invisibleRootItem())
    assert [item.text(0)[-2:] for item in passes] == ["01", "02", "07"]
    assert scenes.SITE in [label.text() for label in dialog.findChildren(QLabel)]
    assert not dialog.picture.image.isNull()
    parts = {item.text(0): item for item in rows(passes[0].child(0).child(0))}
    assert parts["Lookup tables"].checkState(0) == Qt.CheckState.Unchecked
    parts["Slant range"].setCheckState(0, Qt.CheckState.Unchecked)
    assert passes[0].checkState(0) == Qt.CheckState.PartiallyChecked
    dialog.filter.setText("0107 süd")
    assert [item.isHidden() for item in passes] == [True, True, False]
    assert not dialog.load_button.isEnabled()
    dialog.filter.clear()
    dialog.load_button.click()
    settle()
    assert len(groups()) == 1 and layers("Amplitude HH") and not layers("SLC") and not layers("Azimuth index")
    assert [layer.name().split()[0] for layer in iface.mapCanvas().layers()] == ["Footprint", "Colour"]
    assert project().crs().authid() == "EPSG:32632"
    assert iface.mapCanvas().extent().contains(layers("Colour composite (")[0].extent())
    assert QgsSettings().value("fsar/last_folder") == str(given.campaign)


@step
def the_dialog_explains_a_folder_without_products():
    action("FsarLoad").trigger()
    dialog = desktop().load_dialog
    dialog.folder.setFilePath(str(given.folder / "profile/tmp"))
    settle()
    assert "Holds no F-SAR product" in dialog.status.text() and not dialog.load_button.isEnabled()
    dialog.reject()


@step
def a_dropped_folder_loads_once():
    drop(given.product)
    count = len(layers())
    drop(given.product / "RGI")
    assert len(groups()) == 1 and len(layers()) == count > 10


@step
def a_dropped_rat_file_loads_and_shows():
    drop(next(given.product.glob("RGI/RGI-SR/slc_*hv*.rat")))
    assert [layer.name()[:6] for layer in layers()] == ["Footpr", "HV SLC"]
    assert desktop().slant_view.canvas.layers() == layers("SLC HV") and action("FsarView").isChecked()
    drop(shutil.copy(next(given.product.glob("GTC/GTC-IMG/ampgeo_*hh*.rat")), given.folder / "mine.rat"))
    assert layers("mine")[0].crs().authid() == "EPSG:32632"


@step
def other_drops_are_left_to_qgis():
    drop(given.plots)
    assert len(layers()) == 1 and not groups()
    assert not desktop().layer_menu.menuAction().isVisible()


@step
def a_broken_file_goes_to_the_message_bar():
    copy = shutil.copytree(given.product, given.folder / "<i>broken")
    broken = next(copy.glob("RGI/RGI-SR/slc_*hh*.rat"))
    broken.write_bytes(broken.read_bytes()[:5000])
    drop(copy)
    expect_complaint("truncated")
    assert str(broken) in bar_text()
    assert layers("SLC VV") and not layers("SLC HH")


@step
def a_secondary_pass_opens_in_slant_range():
    drop(given.secondary)
    assert desktop().slant_view.canvas.layers() == layers("Coherence HH")
    assert iface.mapCanvas().layers() == layers("Tracks")
    assert "load its master, 24simfsr0101" in bar_text(), bar_text()
    beside = iface.mapCanvas().extent()
    new_project()
    drop(given.product)
    image = layers("Colour composite (")[0].extent()
    iface.mapCanvas().zoomByFactor(40)
    drop(given.secondary)
    shown = iface.mapCanvas().extent()
    assert beside.contains(image.center()) and shown.contains(image.scaled(0.9)) and shown.area() < 4 * image.area()
    assert_shows_an_image(iface.mapCanvas())


@step
def zoom_full_ignores_slant_range():
    drop(given.product)
    node(layers("SLC HH")[0]).setItemVisibilityChecked(True)
    settle()
    iface.actionZoomFullExtent().trigger()
    assert iface.mapCanvas().extent().width() < 10_000
    assert layers("SLC HH")[0] not in iface.mapCanvas().layers()
    drop(given.south)
    iface.actionZoomFullExtent().trigger()
    assert iface.mapCanvas().extent().height() > 5e6
    assert not bar_text()


@step
def a_project_in_slant_range_shows_it_on_the_main_canvas():
    drop(given.product)
    slc, before = layers("SLC HH")[0], project().crs()
    node(slc).setItemVisibilityChecked(True)
    for crs in (slc.crs(), before):
        project().setCrs(crs)
        settle()
        assert (slc in iface.mapCanvas().layers()) == (crs != before)


@step
def layer_properties_open():
    drop(given.product)
    for layer in (layers("Colour composite (")[0], layers("SLC HH")[0], layers("Incidence")[0]):
        QTimer.singleShot(100, lambda: wait_for(QApplication.activeModalWidget).accept())
        iface.showLayerProperties(layer)
        settle()
        assert layer.isValid()


def our_browser_items():
    """Through the model, because `QgsDataItem.children` hands the items over to Python, which deletes them."""
    model = iface.browserModel()
    favourites = model.findPath("favorites:")
    folder = model.index(0, 0, favourites)
    for index in (favourites, folder):
        if model.canFetchMore(index):
            model.fetchMore(index)
    items = (model.dataItem(model.index(row, 0, folder)) for row in range(model.rowCount(folder)))
    return [item for item in items if "F-SAR" in item.name()]


@step
def the_browser_lists_products():
    model = iface.browserModel()
    model.initialize()
    model.addFavoriteDirectory(str(given.product.parent))
    item = wait_for(our_browser_items)[0]
    providers = QgsGui.dataItemGuiProviderRegistry().providers()
    ours = next(provider for provider in providers if provider.name() == "fsar")
    menu = QMenu()
    ours.populateContextMenu(item, menu, [item], QgsDataItemGuiContext())
    assert len(menu.actions()) == 2
    assert ours.handleDoubleClick(item, QgsDataItemGuiContext())
    settle()
    assert len(groups()) == 1
    project().layerTreeRoot().removeAllChildren()
    drop(QgsMimeDataUtils.encodeUriList(item.mimeUris()))
    assert len(groups()) == 1 and layers("SLC HH")


@step
def a_campaign_is_one_layer_whose_action_loads_a_pass():
    drop(given.campaign)
    drop(given.campaign)
    (layer,) = layers()
    assert isinstance(layer, QgsVectorLayer) and layer.featureCount() == 2
    feature = next(feature for feature in layer.getFeatures() if feature["pass"] == "07")
    context = QgsExpressionContext(QgsExpressionContextUtils.globalProjectLayerScopes(layer))
    context.setFeature(feature)
    tip = QgsExpression.replaceExpressionText(layer.mapTipTemplate(), context)
    assert scenes.SITE in QTextDocumentFragment.fromHtml(tip).toPlainText()
    (load,) = layer.actions().actions()
    assert load.name() == "Load this pass"
    layer.actions().doActionFeature(load.id(), feature)
    settle()
    assert [group.name()[:12] for group in groups()] == ["24simfsr0107"]


@step
def closing_the_project_ends_a_load():
    desktop().loader.load_path(str(given.product))
    project().clear()
    settle()
    assert not layers()


@step
def the_menu_creates_and_loads_a_sample():
    target = given.folder / "sample"
    target.mkdir()

    choose_folder_when_asked(target)
    action("FsarSample").trigger()
    settle()
    assert (target / "plots.geojson").is_file() and layers("SLC VH")
    assert [group.name()[:12] for group in groups()] == ["24simfsr0101", "24simfsr0102"]
    assert iface.activeLayer() is layers("Colour composite (")[0]
    assert layers("Coregistered SLC HV")


@step
def the_menus_load_a_pass_of_a_campaign():
    drop(given.campaign)
    (layer,), menu = layers(), desktop().pass_menu
    offered(layer)
    assert menu.menuAction() in desktop().layer_menu.actions() and menu.menuAction() in desktop().menu.actions()
    menu.aboutToShow.emit()
    assert [entry.text()[:28] for entry in menu.actions()] == [f"24simfsr01{n} t01  2024-06-13" for n in ("01", "07")]
    layer.selectByExpression("pass = '07'")
    menu.aboutToShow.emit()
    (entry,) = menu.actions()
    entry.trigger()
    settle()
    assert [group.name()[:12] for group in groups()] == ["24simfsr0107"]


@step
def help_shows_the_manual():
    action("FsarHelp").trigger()
    text = desktop().manual.pages.toPlainText()
    assert "F-SAR" in text and not text.startswith("#")
    pages = desktop().manual.pages
    pages.setSource(pages.source().resolved(QUrl("desktop.md")))
    pause()
    picture = pages.document().resource(QTextDocument.ResourceType.ImageResource, QUrl("images/load-dialog.png"))
    assert "slant-range view" in pages.toPlainText() and not picture.isNull()
    for link, heading in (("../README.md#i-want-to", "I want to…"), ("docs/formats.md#deliveries", "Deliveries")):
        pages.setSource(pages.source().resolved(QUrl(link)))
        pause()
        assert pages.textCursor().block().text() == heading and 0 <= pages.cursorRect().top() < 20
    desktop().manual.close()


def leftovers():
    pause()
    gc.collect()
    window = iface.mainWindow()
    return [
        *(child.objectName() for child in window.findChildren(QObject) if child.objectName().startswith("Fsar")),
        *(entry.text() for entry in iface.rasterMenu().actions() if "F-SAR" in entry.text()),
        *(p.name() for p in QgsApplication.dataItemProviderRegistry().providers() if p.name() == "F-SAR"),
        *(p.name() for p in QgsGui.dataItemGuiProviderRegistry().providers() if p.name() == "fsar"),
        *(p.id() for p in QgsApplication.processingRegistry().providers() if p.id() == "fsar"),
        *(item.name() for item in our_browser_items()),
    ]


@step
def disabling_and_reloading_leave_nothing_behind():
    marks = len(iface.mapCanvas().scene().items()) - 1  # less that of the view which is open by now
    for _ in range(2):
        drop(given.product)
        for name in ("FsarLoad", "FsarHelp", "Fsar_calibrate"):
            action(name).trigger()
        desktop().slant_view.setUserVisible(True)
        desktop().panel.setUserVisible(True)
        desktop().loader.load_path(str(given.south))
        assert leftovers()
        assert qgis.utils.unloadPlugin("fsar")
        settle()
        assert not leftovers()
        assert len(iface.mapCanvas().scene().items()) == marks
        wait_for(lambda: not [thread for thread in threading.enumerate() if thread.name.startswith("fsar")])
        iface.setActiveLayer(layers()[-1])
        project().clear()
        assert qgis.utils.loadPlugin("fsar") and qgis.utils.startPlugin("fsar")
    qgis.utils.reloadPlugin("fsar")
    assert leftovers().count("FsarToolbar") == 1
    drop(given.product)
    desktop().slant_view.setUserVisible(True)
