"""The menu, the toolbar, the docks and the hooks into QGIS."""

from __future__ import annotations

from contextlib import ExitStack
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Callable

from qgis.core import QgsApplication, QgsMapLayer, QgsMapLayerType, QgsProject, QgsRasterLayer, QgsSettings
from qgis.gui import QgisInterface, QgsGui
from qgis.PyQt.QtCore import QModelIndex, Qt
from qgis.PyQt.QtWidgets import QAction, QFileDialog, QMenu, QToolButton

from ..base.i18n import tr
from ..layers.projects.contents import series_file
from ..layers.projects.selection import current_product, note_active_layer
from ..layers.projects.slant_range import is_slant
from ..layers.projects.watcher import ProjectWatcher
from . import LAST_FOLDER, icon
from .algorithms import Algorithms, GroupMenu, algorithms_for, is_unstyled_result, main_algorithms
from .clock import Clock
from .input_wrappers import register_inputs
from .loading import browser
from .loading.arrivals import Arrivals
from .loading.loader import Loader
from .loading.pass_menu import PassMenu, lists_passes
from .manual import HelpLinks, Manual
from .map_guard import MapGuard
from .messages import inform
from .missing_products import MissingProducts
from .zooming import ZoomCorrection

if TYPE_CHECKING:
    from .loading.dialog import LoadDialog
    from .parameter_panel import ParameterPanel
    from .profile.panel import ProfilePanel
    from .slant.view import SlantView


class Desktop:
    """All that the plugin adds to the window of QGIS.

    Leaves the opposite of all that it does on `undo`. Windows are made when they are first needed.
    """

    def __init__(self, iface: QgisInterface, projects: ProjectWatcher, undo: ExitStack) -> None:
        self._iface, self._undo = iface, undo
        self.loader, self.algorithms = Loader(iface), Algorithms(iface)
        undo.callback(self.loader.cancel)
        register_inputs(undo)
        undo.callback(self.algorithms.close)
        self._connect(QgsProject.instance().cleared, self.loader.cancel)
        self._add_menu_and_toolbar()
        self._add_layer_menu()
        self._group_menu = GroupMenu(iface, self.algorithms)
        undo.callback(self._group_menu.close)
        self._add_browser_and_drops()
        self._guard = MapGuard(iface, self.show_in_slant_range)
        undo.callback(self._guard.close)
        self._arrivals = Arrivals()
        undo.callback(self._arrivals.close)
        self._clock = Clock(iface.mapCanvas())
        undo.callback(self._clock.close)
        self._zooming = ZoomCorrection(iface)
        self._connect(iface.mapCanvas().extentsChanged, self._zooming.check)
        self._missing = MissingProducts(iface, projects)
        undo.callback(self._missing.close)
        self._help = HelpLinks(self._show_manual)
        undo.callback(self._help.close)
        projects.restore()  # the plugin may have been off when the project was opened

    def _connect(self, signal: Any, slot: Callable[..., None]) -> None:
        signal.connect(slot)
        self._undo.callback(signal.disconnect, slot)

    def _add_menu_and_toolbar(self) -> None:
        menu = self.menu = QMenu("F-SAR", self._iface.mainWindow())
        menu.setObjectName("FsarMenu")
        menu.setIcon(icon("fsar"))
        self._undo.callback(menu.deleteLater)

        def add(name: str, picture: str, title: str, slot: Callable[[bool], None]) -> QAction:
            action = menu.addAction(icon(picture), title)
            action.setObjectName(name)
            action.triggered.connect(slot)
            return action

        load = add("FsarLoad", "fsar", tr("Load Product…"), lambda _: self.load_dialog.open_at())
        load.setToolTip(tr("Load F-SAR Product"))
        self.pass_menu = PassMenu(self._iface, self.loader)
        self._undo.callback(self.pass_menu.deleteLater)
        menu.addMenu(self.pass_menu)
        sample = add("FsarSample", "sample", tr("Create Sample Product…"), lambda _: self._create_sample())
        menu.addSeparator()
        self._view = add("FsarView", "slant", tr("Slant-Range View"), lambda on: self.slant_view.setUserVisible(on))
        self._panel = add("FsarPanel", "parameters", tr("Parameters"), lambda on: self.panel.setUserVisible(on))
        self._profile = add("FsarProfile", "profile", tr("Profile"), lambda on: self.profile_panel.switch(on))
        docks = [self._view, self._panel, self._profile]
        for action in docks:
            action.setCheckable(True)
        menu.addSeparator()
        algorithms = [self.algorithms.add_action(menu, name) for name in main_algorithms()]
        menu.addSeparator()
        help_action = add("FsarHelp", "help", tr("Help"), lambda _: self._show_manual())

        self._iface.rasterMenu().addMenu(menu)
        self._undo.callback(self._iface.rasterMenu().removeAction, menu.menuAction())
        self._add_toolbar([load, sample, *docks], algorithms, help_action)

    def _add_toolbar(self, tools: list[QAction], algorithms: list[QAction], help_action: QAction) -> None:
        toolbar = self._iface.addToolBar(tr("F-SAR Toolbar"))
        toolbar.setObjectName("FsarToolbar")
        menu = QMenu(tr("Algorithms"), toolbar)
        menu.setIcon(icon("algorithms"))
        menu.addActions(algorithms)
        toolbar.addActions([*tools, menu.menuAction(), help_action])
        toolbar.widgetForAction(menu.menuAction()).setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self._undo.callback(toolbar.deleteLater)
        self._undo.callback(self._iface.mainWindow().removeToolBar, toolbar)

    def _add_layer_menu(self) -> None:
        self.layer_menu = QMenu("F-SAR", self._iface.mainWindow())
        self.layer_menu.setObjectName("FsarLayerMenu")
        self.layer_menu.setIcon(icon("fsar"))
        self.layer_menu.aboutToShow.connect(self._fill_layer_menu)
        self._undo.callback(self.layer_menu.deleteLater)
        for kind in (QgsMapLayerType.RasterLayer, QgsMapLayerType.VectorLayer):
            self._iface.addCustomActionForLayerType(self.layer_menu.menuAction(), "", kind, True)
            self._undo.callback(self._iface.removeCustomActionForLayerType, self.layer_menu.menuAction())
        self._connect(self._iface.currentLayerChanged, self._selected)
        self._selected(self._iface.activeLayer())

    def _selected(self, layer: QgsMapLayer | None) -> None:
        """Projects without F-SAR data keep their context menus as they were."""
        note_active_layer(layer)
        is_wanted = layer is not None and (
            is_slant(layer) or current_product() is not None or lists_passes(layer) or _has_our_tags(layer)
        )
        self.layer_menu.menuAction().setVisible(is_wanted)

    def _fill_layer_menu(self) -> None:
        from ..layers.projects.stretches import has_other_passes
        from .comparing import add_comparisons

        menu, layer = self.layer_menu, self._iface.activeLayer()
        menu.clear()
        if layer is not None and is_slant(layer):
            show = menu.addAction(icon("slant"), tr("Show in Slant-Range View"))
            show.triggered.connect(lambda: self.show_in_slant_range(self._iface.activeLayer()))
        if lists_passes(layer):
            menu.addMenu(self.pass_menu)
        if is_unstyled_result(layer):
            menu.addAction(icon("fsar"), tr("Apply F-SAR Name and Style")).triggered.connect(self._present)
        if series := series_file(layer):
            add_comparisons(menu, self._iface, series, self.algorithms.open)
        if has_other_passes(layer):
            menu.addAction(icon("fsar"), tr("Use This Stretch for All Passes")).triggered.connect(self._share_stretch)
        menu.addAction(icon("parameters"), tr("Parameters")).triggered.connect(lambda: self.panel.setUserVisible(True))
        menu.addSeparator()
        for name in algorithms_for(layer):
            self.algorithms.add_action(menu, name)

    def _present(self) -> None:
        from ..layers.projects.results import name_and_style

        name_and_style(self._iface.activeLayer())
        self._guard.settle()

    def _share_stretch(self) -> None:
        from ..layers.projects.stretches import share_stretch

        count = share_stretch(self._iface.activeLayer())
        text = tr("Layers of other passes that show the same, and now have this stretch: {count}")
        inform(self._iface.messageBar(), text.format(count=count))
        QgsProject.instance().setDirty(True)

    def _add_browser_and_drops(self) -> None:
        self._items = browser.ItemProvider()
        QgsApplication.dataItemProviderRegistry().addProvider(self._items)
        self._undo.callback(lambda: browser.remove_items(self._iface.browserModel(), QModelIndex()))
        self._undo.callback(QgsApplication.dataItemProviderRegistry().removeProvider, self._items)
        self._item_actions = browser.ItemActions(self.loader.load_path, lambda path: self.load_dialog.open_at(path))
        QgsGui.dataItemGuiProviderRegistry().addProvider(self._item_actions)
        self._undo.callback(QgsGui.dataItemGuiProviderRegistry().removeProvider, self._item_actions)
        self._drops = browser.DropHandler(self.loader.load_path)
        self._iface.registerCustomDropHandler(self._drops)
        self._undo.callback(self._iface.unregisterCustomDropHandler, self._drops)

    @cached_property
    def load_dialog(self) -> LoadDialog:
        """The dialog that loads products."""
        from .loading.dialog import LoadDialog

        dialog = LoadDialog(self.loader, self._iface.mainWindow())
        self._undo.callback(dialog.dispose)
        return dialog

    @cached_property
    def slant_view(self) -> SlantView:
        """The dock that shows slant range."""
        from .slant.view import SlantView

        return self._docked(SlantView(self._iface), self._view)

    @cached_property
    def panel(self) -> ParameterPanel:
        """The dock that shows parameters and quicklooks."""
        from .parameter_panel import ParameterPanel

        return self._docked(ParameterPanel(self._iface), self._panel)

    @cached_property
    def profile_panel(self) -> ProfilePanel:
        """The dock that draws a place over time or by height."""
        from .profile.panel import ProfilePanel

        panel = ProfilePanel(self._iface)
        self._docked(panel, self._profile, Qt.DockWidgetArea.BottomDockWidgetArea)
        self._iface.mainWindow().resizeDocks([panel], [panel.sizeHint().height()], Qt.Orientation.Vertical)
        return panel

    @cached_property
    def manual(self) -> Manual:
        """The window that shows the manual."""
        manual = Manual(self._iface.mainWindow())
        self._undo.callback(manual.deleteLater)
        self._undo.callback(manual.close)
        return manual

    def _docked(
        self, dock: Any, action: QAction, area: Qt.DockWidgetArea = Qt.DockWidgetArea.RightDockWidgetArea
    ) -> Any:
        self._iface.addDockWidget(area, dock)
        self._undo.callback(dock.deleteLater)
        self._undo.callback(self._iface.removeDockWidget, dock)
        self._undo.callback(dock.dispose)
        self._connect(dock.visibilityChanged, action.setChecked)
        action.setChecked(dock.isVisible())
        return dock

    def show_in_slant_range(self, layer: QgsMapLayer) -> None:
        self.slant_view.setUserVisible(True)
        self.slant_view.show_layer(layer)

    def _show_manual(self, algorithm: str = "") -> None:
        self.manual.show()
        if algorithm:
            self.manual.show_algorithm(algorithm)
        self.manual.raise_()

    def _create_sample(self) -> None:
        title = tr("Folder for the Sample Product (about 200 MB)")
        if folder := QFileDialog.getExistingDirectory(self._iface.mainWindow(), title, str(Path.home())):
            QgsSettings().setValue(LAST_FOLDER, folder)
            self.loader.load_new_sample(Path(folder))


def _has_our_tags(layer: QgsMapLayer) -> bool:
    """Ask QGIS, which has the file open, so that other people's rasters cost nothing."""
    is_file = isinstance(layer, QgsRasterLayer) and layer.isValid() and layer.providerType() == "gdal"
    return is_file and "FSAR_FORMAT" in layer.dataProvider().htmlMetadata()
