"""The columns of a footprint in KML, where GDAL lacks its driver LIBKML and reads only a name and a description."""

from __future__ import annotations

import re

from qgis.core import QgsMapLayer, QgsVectorLayer, QgsVectorLayerSimpleLabeling

from ...product.facts import FACTS
from ..store import source_file

FOOTPRINT_LABEL = """concat("flight", "pass", ' ', "band")"""

_START = "<table><tr><td>campaign</td>"  # of the descriptions that `formats/kml.py` writes
_VALUE = """nullif(replace(regexp_substr("Description", '<tr><td>{name}</td><td>([^<]*)</td>'),
    array('&lt;', '&gt;', '&quot;', '&#x27;', '&amp;'), array('<', '>', '"', char(39), '&')), '')"""


def lacks_facts(layer: QgsMapLayer) -> bool:
    """Whether this is a KML layer without the columns of a footprint."""
    is_kml = isinstance(layer, QgsVectorLayer) and source_file(layer.source()).suffix.lower() == ".kml"
    return is_kml and layer.isValid() and "campaign" not in layer.fields().names()


def add_facts(layer: QgsMapLayer) -> None:
    """Give a footprint the columns that it lacks, as virtual fields over its description. A project saves them."""
    if not lacks_facts(layer) or "Description" not in layer.fields().names():
        return
    first = next(layer.getFeatures(), None)
    if first is None or not str(first["Description"]).startswith(_START):
        return
    # From a memory layer, since QGIS 3 and 4 have no other name for a field's type in common.
    columns = (f"field={name}:{'double' if kind is float else 'string(0)'}" for name, (kind, _) in FACTS.items())
    for field in QgsVectorLayer(f"None?{'&'.join(columns)}", "", "memory").fields().toList():
        layer.addExpressionField(_VALUE.format(name=field.name()), field)
    label_from_description(layer)


def label_from_description(layer: QgsVectorLayer) -> None:
    """Where the columns in `FOOTPRINT_LABEL` are virtual, let the label read the description itself.

    For a virtual field, a drawing thread reads the project's variables. QGIS crashes if a layer is added just then.
    """
    if not isinstance(layer.labeling(), QgsVectorLayerSimpleLabeling):
        return
    labels = layer.labeling().settings()
    if labels.fieldName == FOOTPRINT_LABEL and "flight" not in layer.dataProvider().fields().names():
        labels.fieldName = re.sub(r'"(\w+)"', lambda column: _VALUE.format(name=column[1]), FOOTPRINT_LABEL)
        layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
