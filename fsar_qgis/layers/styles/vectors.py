"""Symbols, map tips and actions of vector layers, by their role."""

from __future__ import annotations

import html
import math
import re

from qgis.core import (
    Qgis,
    QgsAction,
    QgsCategorizedSymbolRenderer,
    QgsEditorWidgetSetup,
    QgsExpression,
    QgsFeatureRequest,
    QgsFillSymbol,
    QgsGraduatedSymbolRenderer,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsRendererCategory,
    QgsRendererRange,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsUnitTypes,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
    QgsWkbTypes,
)
from qgis.PyQt.QtGui import QColor

from ...base.i18n import tr
from ...product.facts import FACTS
from .facts import FOOTPRINT_LABEL, add_facts, label_from_description

_GOLD = "255,190,0"
_RED = "215,48,39"
_CLASS_COLOURS = ("#440154", "#3b528b", "#21918c", "#5ec962", "#fde725")

# Saved in projects. Only ids go into the code, never text from a file.
_LOAD_ACTION = """from qgis.utils import iface, plugins
if "fsar" in plugins:
    plugins["fsar"].load_pass("[% @layer_id %]", [% $id %])
else:
    iface.messageBar().pushWarning("F-SAR", {message!r})
"""


def style_vector(layer: QgsVectorLayer, role: str) -> None:
    """Give a vector layer the symbols, labels and actions of its role.

    `footprint` is that of a loaded product, and `footprints` are passes that may be loaded.
    """
    if role in ("footprint", "footprints"):
        _footprints(layer, 0 if role == "footprint" else 18)
        if role == "footprints":
            _label_passes(layer)
            _add_load_action(layer)
    elif role == "tracks":
        _tracks(layer)
    elif role == "track_points":
        symbol = QgsMarkerSymbol.createSimple({"color": _RED, "size": "1", "outline_style": "no"})
        layer.setRenderer(QgsSingleSymbolRenderer(symbol))
    elif role == "slant":
        _outlined(layer)
    elif role == "statistics":
        _statistics(layer)
    elif role == "plot_table":
        _plot_table(layer)


def _fill(alpha: int) -> QgsFillSymbol:
    return QgsFillSymbol.createSimple({"color": f"{_GOLD},{alpha}", "outline_color": _GOLD, "outline_width": "0.6"})


def _as_html(field: str) -> str:
    return f"[% replace(replace(to_string(\"{field}\"), '&', '&amp;'), '<', '&lt;') %]"


def _footprints(layer: QgsVectorLayer, alpha: int) -> None:
    layer.setRenderer(QgsSingleSymbolRenderer(_fill(alpha)))
    add_facts(layer)
    names = layer.fields().names()
    rows = (
        f"<tr><td><b>{html.escape(tr(title))}</b>&nbsp;</td><td>{_as_html(name)}</td></tr>"
        for name, (_, title) in FACTS.items()
        if name in names and name != "path"
    )
    layer.setMapTipTemplate(f"<table>{''.join(rows)}</table>")
    layer.setDisplayExpression("""concat("campaign", "flight", "pass", ' ', "band", ' t', "try")""")
    # The KML driver adds a dozen columns of its own.
    table = layer.attributeTableConfig()
    table.update(layer.fields())
    for index, name in enumerate(names):
        if name not in FACTS:
            table.setColumnHidden(index, True)
            layer.setEditorWidgetSetup(index, QgsEditorWidgetSetup("Hidden", {}))
    layer.setAttributeTableConfig(table)


def _label_passes(layer: QgsVectorLayer) -> None:
    labels = QgsPalLayerSettings()
    labels.fieldName, labels.isExpression = FOOTPRINT_LABEL, True
    # The passes of a stack lie on each other, and a search for the best places would take half a minute.
    labels.placement = QgsPalLayerSettings.Placement.OverPoint
    labels.obstacleSettings().setIsObstacle(False)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
    layer.setLabelsEnabled(True)
    label_from_description(layer)


def _add_load_action(layer: QgsVectorLayer) -> None:
    title = tr("Load this pass")
    if title not in (action.name() for action in layer.actions().actions()):
        code = _LOAD_ACTION.format(message=tr("Enable the F-SAR plugin to load this pass."))
        action = QgsAction(QgsAction.ActionType.GenericPython, title, code, "", False, title, {"Feature", "Canvas"})
        layer.actions().addAction(action)
        layer.actions().setDefaultAction("Canvas", action.id())


def _tracks(layer: QgsVectorLayer) -> None:
    real = QgsLineSymbol.createSimple({"color": "30,30,30", "width": "0.4"})
    reference = QgsLineSymbol.createSimple({"color": _RED, "width": "0.4", "line_style": "dash"})
    categories = [
        QgsRendererCategory("real", real, tr("Real track")),
        QgsRendererCategory("reference", reference, tr("Reference track")),
    ]
    layer.setRenderer(QgsCategorizedSymbolRenderer("kind", categories))


def _outlined(layer: QgsVectorLayer, alpha: int = 30) -> None:
    """Bright, and hiding little of the image beneath."""
    symbols = {
        QgsWkbTypes.GeometryType.PointGeometry: QgsMarkerSymbol.createSimple({"color": _GOLD, "size": "2.2"}),
        QgsWkbTypes.GeometryType.LineGeometry: QgsLineSymbol.createSimple({"color": _GOLD, "width": "0.6"}),
        QgsWkbTypes.GeometryType.PolygonGeometry: _fill(alpha),
    }
    if layer.geometryType() in symbols:
        layer.setRenderer(QgsSingleSymbolRenderer(symbols[layer.geometryType()]))


def _added(layer: QgsVectorLayer, name: str) -> str:
    """The column that a job has added as `name`, which it lengthens where the plots have one already."""
    return next((own for own in reversed(layer.fields().names()) if re.fullmatch(f"{name}(_2)*", own)), "")


def _statistics(layer: QgsVectorLayer) -> None:
    """By the first mean, which follows `pixels`."""
    names, pixels = layer.fields().names(), _added(layer, "pixels")
    if pixels in names[:-1]:
        mean = names[names.index(pixels) + 1]
        channel = re.search(r"(?:^|_)([hv]{2})(?:_|$)", mean.lower())
        units = ["dB"] * ("mean_db" in mean) + ([channel[1].upper()] if channel else [])
        _graduated(layer, mean, "".join(f" {unit}" for unit in units))


def _plot_table(layer: QgsVectorLayer) -> None:
    """By the first polarisation that was measured. Of the rows that are shown, the latest lies on top."""
    for channel in ("hh", "vv", "hv", "vh"):
        if _graduated(layer, _added(layer, f"{channel}_db"), f" dB {channel.upper()}"):
            break
    else:  # as of a time series, whose rows for several polarisations lie on each other
        _outlined(layer, alpha=0)
    if not (date := _added(layer, "date")):
        return
    column = QgsExpression.quotedColumnRef(date)
    if renderer := layer.renderer():
        renderer.setOrderBy(QgsFeatureRequest.OrderBy([QgsFeatureRequest.OrderByClause(column, True, True)]))
        renderer.setOrderByEnabled(True)
    time = layer.temporalProperties()
    if layer.fields().field(date).isDateOrTime():
        time.setMode(Qgis.VectorTemporalMode.FeatureDateTimeInstantFromField)
        time.setStartField(date)
        time.setFixedDuration(1)
        time.setDurationUnits(QgsUnitTypes.TemporalUnit.TemporalMinutes)
    else:  # a shapefile holds it as text
        time.setMode(Qgis.VectorTemporalMode.FeatureDateTimeStartAndEndFromExpressions)
        time.setStartExpression(f"to_datetime({column})")
        time.setEndExpression(f"to_datetime({column}) + make_interval(minutes:=1)")
    time.setIsActive(True)


def _graduated(layer: QgsVectorLayer, column: str, unit: str) -> bool:
    """Classes of equal counts, so that one dark lake does not press all fields into the top one."""
    index = layer.fields().lookupField(column)
    means = sorted(value for value in layer.uniqueValues(index) if isinstance(value, float))
    if not (means and layer.isSpatial()):
        return False
    digits = 1 if "dB" in unit else max(2 - math.floor(math.log10(means[-1] - means[0] or abs(means[0]) or 1)), 0)
    margin = 0.5 * 10**-digits
    inner = {means[len(means) * number // len(_CLASS_COLOURS)] for number in range(1, len(_CLASS_COLOURS))}
    bounds = sorted({means[0] - margin, *inner, means[-1] + margin})
    ranges = []
    for colour, lower, upper in zip(_CLASS_COLOURS, bounds, bounds[1:]):
        symbol = QgsSymbol.defaultSymbol(layer.geometryType())
        symbol.setColor(QColor(colour))
        ranges.append(QgsRendererRange(lower, upper, symbol, f"{lower:.{digits}f} … {upper:.{digits}f}{unit}"))
    layer.setRenderer(QgsGraduatedSymbolRenderer(column, ranges))
    return True
