"""What the algorithms on field plots share: their parameters, and plots with the values that a job needs."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from qgis.core import (
    QgsProcessingParameterDefinition as Parameter,
    QgsProcessingParameterField,
    QgsProcessingParameterNumber,
)

from ..fsar_qgis.base.i18n import tr
from . import parameters
from .attributes import from_qt
from .feature_parameter import FeatureParameter
from .vectors import FeatureInput

if TYPE_CHECKING:
    from ..fsar_qgis.formats.features import Features


def plots(help: str) -> Parameter:
    return parameters.explained(FeatureParameter("INPUT", tr("Plots"), [parameters.POLYGONS, parameters.POINTS]), help)


def radius() -> list[Parameter]:
    number = QgsProcessingParameterNumber.Type.Double
    for_all = QgsProcessingParameterNumber("RADIUS", tr("Radius of point plots in metres"), number, None, True, 0)
    for_each = QgsProcessingParameterField("RADIUS_FIELD", tr("Column with the radius"), None, "INPUT", optional=True)
    return [
        parameters.explained(for_all, tr("A point stands for a circle on the ground, in any coordinate system.")),
        parameters.explained(
            for_each, tr("Each point's own radius in metres. Where it is empty, the one above counts.")
        ),
    ]


def heights() -> list[Parameter]:
    help = tr(
        "The heights at which the plots lie, such as a lidar model of the canopy's surface. It places them in slant "
        "range, and the calibration keeps the product's incidence. Without it, the product's own heights count."
    )
    return [parameters.explained(parameters.dem(optional=True), help), *parameters.heights()]


def with_values(source: FeatureInput) -> Features:
    rows = [row.attributes() for row in source.table.rows]
    names = [field.name() for field in source.table.fields]
    return replace(
        source.features, attributes={name: [from_qt(row[n]) for row in rows] for n, name in enumerate(names)}
    )
