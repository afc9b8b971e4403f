"""The menu that loads a pass from a layer of footprints."""

from __future__ import annotations

from functools import partial

from qgis.core import QgsMapLayer, QgsVectorLayer
from qgis.gui import QgisInterface
from qgis.PyQt.QtWidgets import QMenu

from ...base.i18n import tr
from ...layers.projects.contents import layers_below
from .. import icon
from .loader import Loader

_COLUMNS = ("campaign", "flight", "pass", "try", "date", "path")


def lists_passes(layer: QgsMapLayer | None) -> bool:
    """Whether a layer holds footprints and has the action that loads a pass."""
    if not (isinstance(layer, QgsVectorLayer) and set(_COLUMNS) <= set(layer.fields().names())):
        return False
    return any(".load_pass(" in action.command() for action in layer.actions().actions())


class PassMenu(QMenu):
    """The menu Load This Pass, which lists the selected footprints, or all of them where none is selected."""

    def __init__(self, iface: QgisInterface, loader: Loader) -> None:
        super().__init__(tr("Load This Pass"), iface.mainWindow())
        self.setObjectName("FsarPassMenu")
        self.setIcon(icon("fsar"))
        self.setStyleSheet("QMenu { menu-scrollable: 1; }")  # a campaign has hundreds
        self._iface, self._loader = iface, loader
        self.aboutToShow.connect(self._fill)

    def _fill(self) -> None:
        self.clear()
        layer = next(filter(lists_passes, [self._iface.activeLayer(), *layers_below()]), None)
        if layer is None:
            self.addAction(tr("Drop a campaign's folder on the map first")).setEnabled(False)
            return
        passes = {}
        for feature in layer.getSelectedFeatures() if layer.selectedFeatureCount() else layer.getFeatures():
            campaign, flight, pass_, try_name, date, folder = (str(feature[name] or "") for name in _COLUMNS)
            passes[f"{campaign}{flight}{pass_} t{try_name}  {date[:16]}".strip(), folder] = feature.id()
        for (title, _), feature_id in passes.items():
            action = self.addAction(title.replace("&", "&&"))
            action.triggered.connect(partial(self._load, layer.id(), feature_id))

    def _load(self, layer_id: str, feature_id: int, *_: object) -> None:
        self._loader.load_pass(layer_id, feature_id)
