"""The F-SAR branch of the Processing toolbox."""

from __future__ import annotations

import math
import pkgutil
from importlib import import_module

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..fsar_qgis.base.i18n import tr
from . import algorithms
from .algorithm import GROUPS, ICON, FsarAlgorithm


def declared_algorithms() -> list[FsarAlgorithm]:
    """One instance of the algorithm in each file of `algorithms/`, by group and then as the menu has them."""
    found = []
    for file in pkgutil.iter_modules(algorithms.__path__):
        members = vars(import_module(f"{algorithms.__name__}.{file.name}"))
        found += [
            member() for name, member in members.items() if name.lower() == file.name and isinstance(member, type)
        ]
    return sorted(found, key=lambda each: (list(GROUPS).index(each.GROUP), each.MENU_RANK or math.inf, each.name()))


class FsarProvider(QgsProcessingProvider):
    """The F-SAR group of the Processing Toolbox."""

    def id(self) -> str:
        return "fsar"

    def name(self) -> str:
        return "F-SAR"

    def longName(self) -> str:
        return tr("F-SAR airborne radar")

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def loadAlgorithms(self) -> None:
        for algorithm in declared_algorithms():
            self.addAlgorithm(algorithm)

    def supportedOutputRasterLayerExtensions(self) -> list[str]:
        return ["tif", "tiff"]

    def supportedOutputRasterLayerFormatAndExtensions(self) -> list[tuple[str, str]]:
        """QGIS 4 asks for this instead."""
        return [("GTiff", extension) for extension in self.supportedOutputRasterLayerExtensions()]

    def defaultRasterFileExtension(self) -> str:
        return "tif"
