"""The plugin's own widgets for the dialogs of Processing: choices in words, loaded passes, and elevation models."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingParameterDefinition as Parameter,
    QgsProject,
    QgsProperty,
    QgsSettings,
)
from qgis.gui import QgsGui, QgsMapLayerComboBox, QgsProcessingParameterWidgetContext
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt, QTimer, QVariant, pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QFileDialog, QHBoxLayout, QToolButton, QWidget

from ...processing_provider.labels import label_of
from ...processing_provider.rasters import RasterParameter
from ..base.choices import word_for
from ..base.i18n import tr
from ..layers.projects.selection import is_radar_layer, loaded_campaigns, loaded_passes, traits_of
from . import LAST_FOLDER


class Input(QWidget):
    """A row of widgets that holds one parameter's value."""

    changed = pyqtSignal()

    def __init__(self, parameter: Parameter) -> None:
        super().__init__(toolTip=parameter.toolTip())
        self._parameter = parameter
        self._is_optional = bool(parameter.flags() & Parameter.Flag.FlagOptional)
        QHBoxLayout(self).setContentsMargins(0, 0, 0, 0)

    def build(self, mode: Any, surroundings: QgsProcessingParameterWidgetContext) -> None:
        """Fill the row. `mode` tells a plain dialog from a batch and from the model designer."""
        raise NotImplementedError

    def value(self) -> Any:
        """Return the value as it is stored and run, or None if it is empty."""
        raise NotImplementedError

    def set_value(self, value: Any, context: QgsProcessingContext) -> None:
        """Show a value."""
        raise NotImplementedError

    def _add_list(self) -> QComboBox:
        """Add a list whose longest entry does not widen the dialog."""
        choices = QComboBox()
        choices.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        choices.setMinimumContentsLength(20)
        choices.currentTextChanged.connect(self.changed)
        self.layout().addWidget(choices)
        return choices


class ChoiceInput(Input):
    """Shows a choice's labels, gives its word, and takes the word in any letter case or its number."""

    def build(self, mode: Any, surroundings: QgsProcessingParameterWidgetContext) -> None:
        self._list = self._add_list()
        if self._is_optional:
            self._list.addItem(tr("Not set"), "")
        for word in self._parameter.options():
            self._list.addItem(word, word)
        show_labels(self._list, self._parameter)

    def value(self) -> str | None:
        return self._list.currentData() or None

    def set_value(self, value: Any, context: QgsProcessingContext) -> None:
        text = _as_text(value, context) or self._parameter.defaultValue() or ""
        word = word_for(text, tuple(self._parameter.options())) or text
        if self._list.findData(word) < 0:  # so that it is refused, rather than taken for another
            self._list.addItem(word, word)
        self._list.setCurrentIndex(self._list.findData(word))


class PassInput(Input):
    """Lists the loaded passes by name, and gives their paths. Any other path can be typed or browsed for."""

    def offered(self) -> dict[str, str]:
        """Return the names of the entries, by their paths."""
        return loaded_passes()

    def build(self, mode: Any, surroundings: QgsProcessingParameterWidgetContext) -> None:
        self._list = self._add_list()
        self._list.setEditable(True)
        self._list.setCompleter(None)
        self._list.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        for path, name in self.offered().items():
            self._list.addItem(name, path)
            self._list.setItemData(self._list.count() - 1, path, Qt.ItemDataRole.ToolTipRole)
        self._list.activated.connect(self._show_start)
        button = QToolButton(text="…", toolTip=tr("Choose a folder"))
        button.clicked.connect(self._browse)
        self.layout().addWidget(button)

    def value(self) -> str | None:
        text = self._list.currentText()
        is_listed = text == self._list.itemText(self._list.currentIndex())
        return (self._list.currentData() if is_listed else text) or None

    def set_value(self, value: Any, context: QgsProcessingContext) -> None:
        self._show(_as_text(value, context))

    def _show(self, path: str) -> None:
        index = self._list.findData(path)
        self._list.setCurrentIndex(index)
        self._list.setEditText(path if index < 0 else self._list.itemText(index))
        if index >= 0:
            self._show_start()

    def _show_start(self, *_: object) -> None:
        self._list.lineEdit().setCursorPosition(0)

    def _browse(self) -> None:
        start = self.value() or str(QgsSettings().value(LAST_FOLDER, ""))
        if folder := QFileDialog.getExistingDirectory(self, self._parameter.description(), start):
            self._show(folder)


class CampaignInput(PassInput):
    """Lists the campaigns of the loaded passes too."""

    def offered(self) -> dict[str, str]:
        return {**loaded_campaigns(), **loaded_passes()}


class DemInput(Input):
    """The stock chooser of raster layers and files, without our radar layers. It never falls back on its first."""

    def build(self, mode: Any, surroundings: QgsProcessingParameterWidgetContext) -> None:
        self._raster = RasterParameter(self._parameter.name(), self._parameter.description())
        self._raster.setFlags(self._parameter.flags())
        self._raster.setHelp(self._parameter.help())
        self._stock = QgsGui.processingGuiRegistry().createParameterWidgetWrapper(self._raster, mode)
        self._stock.setWidgetContext(surroundings)
        self._stock.widgetValueHasChanged.connect(self.changed)
        self.layout().addWidget(self._stock.createWrappedWidget(QgsProcessingContext()))
        self._list = sip.cast(self.findChild(QComboBox), QgsMapLayerComboBox)
        self._list.setAllowEmptyLayer(True)
        self._hide_radar_layers()
        active = surroundings.activeLayer()
        self._list.setLayer(active if not self._is_optional and "heights" in traits_of(active) else None)
        later = QTimer(self, singleShot=True, interval=0)  # a result gets its origin after it is added
        later.timeout.connect(self._hide_radar_layers)
        QgsProject.instance().layersAdded.connect(later.start)

    def value(self) -> Any:
        return self._stock.parameterValue()

    def set_value(self, value: Any, context: QgsProcessingContext) -> None:
        self._stock.setParameterValue(value, context)

    def _hide_radar_layers(self) -> None:
        self._list.setExceptedLayerList(list(filter(is_radar_layer, QgsProject.instance().mapLayers().values())))


def show_labels(choices: QComboBox, parameter: Parameter) -> None:
    """Label the entries that hold a choice's words. Their tooltips give the words, for scripts."""
    for word in parameter.options():
        if (index := choices.findData(word)) >= 0:
            choices.setItemText(index, label_of(parameter.name(), word))
            choices.setItemData(index, f"{parameter.name()}={word}", Qt.ItemDataRole.ToolTipRole)


def _as_text(value: Any, context: QgsProcessingContext) -> str:
    if isinstance(value, QgsProperty):
        value = value.value(context.expressionContext())[0]
    if value is None or (isinstance(value, QVariant) and value.isNull()):
        return ""
    return f"{value:g}" if isinstance(value, float) else str(value)
