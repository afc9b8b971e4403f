"""Words the bands of decompositions in the user's language, in legends only. The files keep their English names."""

from __future__ import annotations

from qgis.core import QgsLayerTreeModel, QgsMapLayerLegendUtils, QgsMultiBandColorRenderer, QgsRasterLayer

from ...base.i18n import tr, translatable
from .contents import GIVEN_NAME

_LABELS = {
    "double bounce": translatable("Double bounce"),
    "volume": translatable("Volume"),
    "surface": translatable("Surface"),
    "entropy": translatable("Entropy"),
    "anisotropy": translatable("Anisotropy"),
    "alpha": translatable("Alpha"),
}


def label_bands(model: QgsLayerTreeModel) -> None:
    """Label the three colours of each result by the bands that they show now. A label of the user's stays."""
    labels = {name: tr(label) for name, label in _LABELS.items()}
    ours = {"", *_LABELS.values(), *labels.values()}
    for node in model.rootGroup().findLayers():
        layer = node.layer()
        if not (isinstance(layer, QgsRasterLayer) and layer.isValid() and layer.customProperty(GIVEN_NAME)):
            continue
        for index, name in enumerate([*_names_of_colours(layer), "", "", ""][:3]):
            shown, wanted = QgsMapLayerLegendUtils.legendNodeUserLabel(node, index) or "", labels.get(name, "")
            if shown != wanted and shown in ours:
                QgsMapLayerLegendUtils.setLegendNodeUserLabel(node, index, wanted)
                model.refreshLayerLegend(node)


def _names_of_colours(layer: QgsRasterLayer) -> list[str]:
    renderer = layer.renderer()
    if not isinstance(renderer, QgsMultiBandColorRenderer):
        return []
    bands = renderer.redBand(), renderer.greenBand(), renderer.blueBand()
    return [layer.bandName(band).partition(": ")[2] for band in bands if band > 0]
