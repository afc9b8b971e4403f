"""Registers everything with QGIS, and unregisters it in reverse."""

from __future__ import annotations

from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Callable

from qgis.core import QgsApplication, QgsProcessingProvider, QgsProjUtils, QgsSettings
from qgis.PyQt.QtCore import QCoreApplication, QLocale, QTranslator

from .base.background import stop_all
from .base.i18n import install_translator
from .base.proj_folders import QGIS_PROJ_FOLDERS

if TYPE_CHECKING:
    from qgis.gui import QgisInterface

    from .gui.desktop import Desktop

ROOT = Path(__file__).resolve().parents[1]


class FsarPlugin:
    """The object that QGIS starts and unloads.

    Each step of setting up leaves its opposite on a stack, which `unload` unwinds. `forget_modules` comes last.
    """

    def __init__(self, iface: QgisInterface | None, forget_modules: Callable[[], None]) -> None:
        self.iface = iface
        self._undo = ExitStack()
        self._undo.callback(forget_modules)
        self._provider: QgsProcessingProvider | None = None
        self.desktop: Desktop | None = None
        self._translator = QTranslator()
        if self._translator.load(f"fsar_{_locale(has_desktop=iface is not None)}", str(ROOT / "i18n")):
            QCoreApplication.installTranslator(self._translator)
            self._undo.callback(QCoreApplication.removeTranslator, self._translator)
            install_translator(lambda text: QCoreApplication.translate("fsar", text))
            self._undo.callback(install_translator)

    def initProcessing(self) -> None:
        """Register the algorithms, and watch projects. Without a desktop, QGIS calls only this."""
        from ..processing_provider.provider import FsarProvider
        from .layers.projects.watcher import ProjectWatcher

        if self._provider is None:
            QGIS_PROJ_FOLDERS[:] = QgsProjUtils.searchPaths()
            self._provider = FsarProvider()
            registry = QgsApplication.processingRegistry()
            registry.addProvider(self._provider)
            self._undo.callback(registry.removeProvider, self._provider.id())
            self._projects = ProjectWatcher(self._undo)

    def initGui(self) -> None:
        """Add the menus, the toolbar and the hooks of the desktop."""
        from .gui.desktop import Desktop

        self.initProcessing()
        self.desktop = Desktop(self.iface, self._projects, self._undo)

    def load_pass(self, layer_id: str, feature_id: int) -> None:
        """Load the pass of a feature in a layer of footprints. The layer actions in saved projects hold this name."""
        if self.desktop:
            self.desktop.loader.load_pass(layer_id, feature_id)

    def unload(self) -> None:
        """Cancel what is running, and leave nothing of the plugin in QGIS or in Python."""
        stop_all()
        self._undo.close()
        self._provider = self.desktop = None


def _locale(*, has_desktop: bool) -> str:
    """The language chosen in the options of QGIS, or else the system's. The desktop notes whichever it has taken."""
    settings = QgsSettings()
    if has_desktop or settings.value("locale/overrideFlag", False, type=bool):
        return str(settings.value("locale/userLocale", ""))
    return QLocale.system().name()
