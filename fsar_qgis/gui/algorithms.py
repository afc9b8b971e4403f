"""Opening the algorithms' dialogs with the active layer filled in, and offering those that fit a layer."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsMapLayer, QgsRasterLayer, QgsVectorLayer, QgsWkbTypes
from qgis.gui import QgisInterface
from qgis.PyQt import sip
from qgis.PyQt.QtWidgets import QAction, QMenu

from ..base.errors import FsarError
from ..base.i18n import tr
from ..layers.nodes import layers_below
from ..layers.origin import Origin, origin_of
from ..layers.planes import is_map_crs, is_slant
from ..layers.selection import product_at_hand
from . import icon
from .messages import report

MAIN = ("calibrate", "geocode", "regeocode", "rastertoslant", "vectortoslant", "plotstatistics")


def fitting(layer: QgsMapLayer | None) -> dict[str, str]:
    """The algorithms for a layer, each with the parameter that takes it, or none if only its product counts."""
    if layer is None or not layer.isValid():
        return {}
    origin = origin_of(layer) or Origin()
    found = {}
    if isinstance(layer, QgsVectorLayer) and layer.isSpatial():
        if is_slant(layer):
            found["vectortomap"] = "INPUT"
        elif not origin.item.startswith("tracks"):
            found["vectortoslant"] = "INPUT"
            if layer.geometryType() == QgsWkbTypes.GeometryType.PolygonGeometry:
                found["plotstatistics"] = "INPUT"
    elif isinstance(layer, QgsRasterLayer) and layer.providerType() == "gdal" and origin.geometry != "unplaced":
        with suppress(FsarError):
            found = _for_raster(layer)
    if origin.product and origin.item:
        if origin.geometry == "slant" and not origin.master:
            found["composite"] = ""
        elif isinstance(layer, QgsVectorLayer):
            found.update(footprints="", tracks="")
    return found


def is_bare_result(layer: QgsMapLayer | None) -> bool:
    """Whether it is a result of ours that was added to the project like any other raster."""
    from ..product.images import open_image

    with suppress(FsarError):
        if isinstance(layer, QgsRasterLayer) and layer.providerType() == "gdal" and not origin_of(layer):
            return bool(open_image(layer.source()).content.product)
    return False


def _for_raster(layer: QgsRasterLayer) -> dict[str, str]:
    from ..product.images import open_image

    image = open_image(layer.source())
    content, is_backscatter = image.content, image.content.quantity in ("beta0", "sigma0", "gamma0")
    found = {"calibrate": "INPUT"} if is_backscatter else {}
    if is_map_crs(layer.crs()):
        found["rastertoslant"] = "INPUT"
        if content.quantity in ("", "height") and image.raster.count == 1:
            found.update(demtoslant="DEM", regeocode="DEM")
        return found
    found.update(geocode="INPUT", regeocode="INPUT")
    if is_backscatter:
        found["plotstatistics"] = "RASTER"
    if content.secondary and content.scale == "complex":
        found["interferogram"] = "INPUT"
    return found


class Algorithms:
    def __init__(self, iface: QgisInterface) -> None:
        self._iface = iface
        self.dialogs: list[Any] = []

    def add_action(self, menu: QMenu, name: str) -> QAction:
        algorithm = QgsApplication.processingRegistry().algorithmById(f"fsar:{name}")
        action = menu.addAction(icon(name if name in MAIN else "fsar"), f"{algorithm.displayName()}…")
        action.setObjectName(f"Fsar_{name}")
        action.triggered.connect(lambda: self.open(name))
        return action

    def open(self, name: str) -> None:
        from qgis.utils import plugins

        if "processing" not in plugins:
            report(self._iface.messageBar(), [tr("Enable the Processing plugin in the plugin manager, and try again.")])
            return
        import processing

        origin = product_at_hand()
        parameters = self._layers_for(name, origin.product if origin else "")
        dialog = processing.createAlgorithmDialog(f"fsar:{name}", parameters)
        self.dialogs = [*(other for other in self.dialogs if not sip.isdeleted(other)), dialog]
        dialog.show()

    def _layers_for(self, name: str, product: str) -> dict[str, str]:
        """The active layer where it fits, and the likeliest for the other inputs. A dialog would take any."""
        active = self._iface.activeLayer()

        def rank(layer: QgsMapLayer) -> tuple[bool, ...]:
            origin = origin_of(layer) or Origin()
            is_slc = Path(origin.item).name.lower().startswith("slc_")
            is_preferred = is_slc if name in ("calibrate", "plotstatistics") else not origin.item
            return layer is not active, origin.product not in ("", product), not is_preferred, bool(origin.item)

        algorithm = QgsApplication.processingRegistry().algorithmById(f"fsar:{name}")
        wanted = {key for key in ("INPUT", "RASTER", "DEM") if algorithm.parameterDefinition(key)}
        wanted -= {"DEM"} if name in ("rastertoslant", "vectortoslant") else set()
        found: dict[str, str] = {}
        for layer in sorted(layers_below(), key=rank):
            if found.keys() < wanted and (parameter := fitting(layer).get(name)):
                found.setdefault(parameter, layer.id())
        return found

    def close(self) -> None:
        """An open dialog would outlive the provider of its algorithm."""
        for dialog in self.dialogs:
            if not sip.isdeleted(dialog):
                dialog.close()
        self.dialogs = []
