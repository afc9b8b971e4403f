"""Asks the dialogs of Processing for a widget of `gui/inputs.py`, while a parameter keeps its stock type."""

from __future__ import annotations

from typing import Literal

import qgis.utils
from qgis.core import Qgis, QgsProcessingParameterDefinition as Parameter

from .. import fsar_qgis

Widget = Literal["fsar_choice", "fsar_pass", "fsar_campaign", "fsar_dem"]


def shown_as(widget: Widget, parameter: Parameter) -> Parameter:
    """Name a parameter's widget. QGIS 3.22 can only load it by a class's path, and QGIS 4 only from a factory."""
    if qgis.utils.iface is not None:
        request: dict[str, str] = {"widget_type": widget}
        if Qgis.QGIS_VERSION_INT < 34400:
            request["class"] = f"{fsar_qgis.__name__}.gui.input_wrappers.WrapperByPath"
        parameter.setMetadata({**parameter.metadata(), "widget_wrapper": request})
    return parameter
