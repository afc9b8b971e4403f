"""Puts the widgets of `inputs` into the dialogs of Processing, by either of the two ways that QGIS has had."""

from __future__ import annotations

from contextlib import ExitStack
from typing import Any

import qgis.utils
from qgis.core import QgsProcessingContext, QgsProcessingParameterDefinition as Parameter
from qgis.gui import (
    QgsAbstractProcessingParameterWidgetWrapper,
    QgsGui,
    QgsProcessingGui,
    QgsProcessingParameterWidgetFactoryInterface,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject
from qgis.PyQt.QtWidgets import QComboBox, QHBoxLayout, QWidget

from ...processing_provider.widgets import Widget
from .inputs import CampaignInput, ChoiceInput, DemInput, Input, PassInput, show_labels

_INPUTS: dict[Widget, type[Input]] = {
    "fsar_choice": ChoiceInput,
    "fsar_pass": PassInput,
    "fsar_campaign": CampaignInput,
    "fsar_dem": DemInput,
}


class _Keeper(QObject):
    """Keeps its parent's Python object for as long as the C++ one lives.

    What QGIS gets from Python and hands back to it arrives as a second Python object. The first is then marked as
    deleted and would be freed, although C++ still calls it, which crashes QGIS. `parent()` gives the valid one.
    """

    def __init__(self, parent: QObject, *others: object) -> None:
        super().__init__(parent)
        self._kept = parent, *others
        sip.transferto(self, qgis.utils.iface)

    def announce(self) -> None:
        """Have the wrapper that is the parent tell of a new value."""
        self.parent().widgetValueHasChanged.emit(self.parent())


class _Wrapper(QgsAbstractProcessingParameterWidgetWrapper):
    """Calls no method of QGIS on `self`: see `_Keeper`."""

    def __init__(self, parameter: Parameter, mode: Any, widget: Widget) -> None:
        super().__init__(parameter, mode)
        self._input, self._keeper = _INPUTS[widget](parameter), _Keeper(self)

    def createWidget(self) -> QWidget:
        wrapper = self._keeper.parent()
        self._input.build(wrapper.type(), wrapper.widgetContext())
        self._input.changed.connect(self._keeper.announce)
        frame = QWidget()  # is handed back, so that the input itself stays valid
        QHBoxLayout(frame).setContentsMargins(0, 0, 0, 0)
        frame.layout().addWidget(self._input)
        _Keeper(frame, self._input)
        return frame

    def setWidgetValue(self, value: Any, context: QgsProcessingContext) -> None:
        self._input.set_value(value, context)

    def widgetValue(self) -> Any:
        return self._input.value()


class _Factory(QgsProcessingParameterWidgetFactoryInterface):
    def __init__(self, widget: Widget) -> None:
        super().__init__()
        self._widget = widget

    def parameterType(self) -> str:
        return self._widget

    def createWidgetWrapper(self, parameter: Parameter, mode: Any) -> _Wrapper:
        return _Wrapper(parameter, mode, self._widget)


def register_inputs(undo: ExitStack) -> None:
    """Offer the widgets to the dialogs of QGIS 3.44 and later, and leave the opposite on `undo`."""
    registry = QgsGui.processingGuiRegistry()
    for factory in map(_Factory, _INPUTS):
        registry.addParameterWidgetFactory(factory)
        undo.callback(registry.removeParameterWidgetFactory, factory)


class WrapperByPath:
    """Before QGIS 3.44, Processing calls this class. Its model designer takes only stock widgets, which get labels."""

    def __new__(cls, parameter: Parameter, dialog: Any, *_: object, widget_type: Widget) -> Any:
        kind, modes = type(dialog).__name__, QgsProcessingGui.WidgetType
        if kind != "ModelerParametersDialog":
            wrapper = _Wrapper(parameter, modes.Batch if "Batch" in kind else modes.Standard, widget_type)
            wrapper.setParent(dialog)  # its keeper would else keep it for ever
            return wrapper
        registry = QgsGui.processingGuiRegistry()
        stock = registry.createModelerParameterWidget(dialog.model, dialog.childId, parameter, dialog.context)
        stock.setDialog(dialog)
        if widget_type == "fsar_choice":
            for choices in stock.findChildren(QComboBox):
                show_labels(choices, parameter)
        return stock
