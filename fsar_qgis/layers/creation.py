"""From an entry of a plan to a layer."""

from __future__ import annotations

from collections.abc import Mapping

from qgis.core import QgsMapLayer, QgsRasterLayer, QgsVectorLayer

from ..base.files import cannot_read
from ..base.i18n import tr
from ..product.facts import FACTS
from .entries import Entry
from .log import without_markup
from .raster_styles import style_raster
from .vector_styles import style_vector


def create_layer(entry: Entry) -> QgsMapLayer:
    kind, provider = (QgsRasterLayer, "gdal") if entry.is_raster else (QgsVectorLayer, "ogr")
    options = kind.LayerOptions()
    options.loadDefaultStyle = entry.path.with_suffix(".qml").is_file()
    options.skipCrsValidation = True
    layer = kind(str(entry.path), entry.title, provider, options)
    if not layer.isValid():
        raise cannot_read(entry.files[0] if entry.files else entry.path, tr("QGIS cannot open it"))
    if entry.is_raster:
        style_raster(layer, entry.look)
    else:
        style_vector(layer, entry.look.style)
        layer.setReadOnly(True)
    entry.origin.store(layer)
    _describe(layer, entry)
    return layer


def fact_rows(facts: Mapping[str, object]) -> list[tuple[str, str]]:
    """The titles and texts of the facts that are known."""
    texts = {name: value for name, value in facts.items() if value is not None}
    if "heading" in texts:
        texts["heading"] = f"{texts['heading']:.1f}°"
    if "look_side" in texts:
        texts["look_side"] = tr("left") if texts["look_side"] == "left" else tr("right")
    return [(tr(FACTS[name][1]), str(text)) for name, text in texts.items()]


def _describe(layer: QgsMapLayer, entry: Entry) -> None:
    """QGIS puts metadata into tool tips and pages as it is, so angle brackets from a file are exchanged."""
    rows = [without_markup(f"{title}: {text}") for title, text in fact_rows(entry.facts)]
    metadata = layer.metadata()
    metadata.setTitle(entry.title)
    metadata.setType("dataset")
    metadata.setIdentifier(entry.origin.item)
    metadata.setParentIdentifier(entry.origin.pass_id)
    metadata.setAbstract("\n".join(rows))
    metadata.addKeywords("platform", ["F-SAR"])
    metadata.setHistory([file.name for file in entry.files])
    layer.setMetadata(metadata)
