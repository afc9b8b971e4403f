"""Makes the Temporal Controller step from date to date. Only the user ever switches it on."""

from __future__ import annotations

from contextlib import suppress

from qgis.core import (
    QgsDateTimeRange,
    QgsInterval,
    QgsMapLayer,
    QgsProject,
    QgsTemporalNavigationObject,
    QgsUnitTypes,
)
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import QDateTime, QObject, QTimer
from qgis.PyQt.QtWidgets import QMenu

from ..layers.projects.contents import is_ours, keep_clean
from ..layers.projects.times import frames_of, given_time, layers_with_time, set_time

_HAS_STEPPED = "fsar", "steps_by_date_1"  # in the project: any step but ours is the user's from now on
_USERS_RANGE = "TemporalControllerWidget", "/StartDateTime"  # QGIS stores it once the user has set a range
_UNITS, _MODES = QgsUnitTypes.TemporalUnit, QgsTemporalNavigationObject.NavigationMode


class Clock(QObject):
    """Keeps the controller's frames up to date with the layers, in a project in which some of ours have a time."""

    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__()
        self._canvas, self._controller, self._project = canvas, canvas.temporalController(), QgsProject.instance()
        self._times: dict[str, str] = {}  # that we gave, by the layer's id
        self._was_in_use = False  # when last settled: closing such a project changes the frame too
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._settle)
        self._connections = [
            (self._project.layersAdded, self._watch),
            (self._project.layersRemoved, self._settle_soon),
            (self._project.readProject, self._settle_soon),
            (self._controller.updateTemporalRange, self._keep_to_mode),
            # Set to Full Range puts the frames of QGIS back.
            *((menu.triggered, self._settle_soon) for menu in self._controller.parent().findChildren(QMenu)),
        ]
        for signal, slot in self._connections:
            signal.connect(slot)
        self._watch(list(self._project.mapLayers().values()))

    def close(self) -> None:
        """Stop watching the project. The controller stays as it is."""
        self._timer.stop()
        for signal, slot in self._connections:
            signal.disconnect(slot)
        for layer in self._project.mapLayers().values():
            with suppress(TypeError):  # one that was added without a signal
                layer.repaintRequested.disconnect(self._repainted)

    def _watch(self, layers: list[QgsMapLayer]) -> None:
        for layer in layers:
            layer.repaintRequested.connect(self._repainted)
        self._settle_soon()

    def _repainted(self, *_: object) -> None:
        """Whatever changes a layer's time has it drawn anew: its properties, a pasted style, a replaced file."""
        if is_ours(self.sender()) or self.sender().id() in self._times:
            self._settle_soon()

    def _settle_soon(self, *_: object) -> None:
        self._timer.start(0)

    def _settle(self) -> None:
        was_dirty = self._project.isDirty()
        self._undo_pasted_times()
        layers = layers_with_time(self._project)
        self._was_in_use = any(map(is_ours, layers))
        if self._was_in_use and (frames := frames_of(layers)):
            self._set_frames(frames, are_all_ours=all(map(is_ours, layers)))
        keep_clean(self._project, was_dirty)

    def _undo_pasted_times(self) -> None:
        """Paste Style, which gives one date the stretch of another, would also give it that one's time."""
        layers = self._project.mapLayers()
        for layer_id, flown in self._times.items():
            if layer_id in layers and given_time(layers[layer_id]) is None:
                set_time(layers[layer_id], flown)
                layers[layer_id].triggerRepaint()
        self._times = {key: time for key, layer in layers.items() if (time := given_time(layer)) is not None}

    def _set_frames(self, frames: list[QgsDateTimeRange], *, are_all_ours: bool) -> None:
        """Give the controller its frames, and its range and step too unless the user or other layers have a say."""
        controller, shown = self._controller, self._canvas.temporalRange().begin()
        controller.setAvailableTemporalRanges(frames)
        if are_all_ours and not self._has_users_range():
            controller.setTemporalExtents(QgsDateTimeRange(frames[0].begin(), frames[-1].end()))
            if self._has_default_step():
                controller.setFrameDuration(QgsInterval(1, _UNITS.TemporalIrregularStep))
                self._project.writeEntryBool(*_HAS_STEPPED, True)
        if controller.frameDuration().originalUnit() == _UNITS.TemporalIrregularStep:
            controller.temporalExtentsChanged.emit(controller.temporalExtents())  # the slider counts the frames anew
            number = controller.findBestFrameNumberForFrameStart(shown) if shown.isValid() else 0
            controller.setCurrentFrameNumber(number)
            if controller.navigationMode() == _MODES.Animated:
                controller.updateTemporalRange.emit(frames[number])

    def _keep_to_mode(self, *_: object) -> None:
        """QGIS sends a new frame to the map even while it does not step, which would hide all other dates."""
        mode = self._controller.navigationMode()
        if mode == _MODES.Animated or not (self._was_in_use or any(map(is_ours, layers_with_time(self._project)))):
            return
        if mode == _MODES.NavigationOff:
            self._canvas.setTemporalRange(QgsDateTimeRange(QDateTime(), QDateTime()))
        elif mode == _MODES.FixedRange:
            self._canvas.setTemporalRange(self._controller.temporalExtents())

    def _has_users_range(self) -> bool:
        preset = self._project.timeSettings().temporalRange()
        return bool(self._project.readEntry(*_USERS_RANGE)[0]) or preset.begin().isValid()

    def _has_default_step(self) -> bool:
        settings = self._project.timeSettings()
        is_hourly = (settings.timeStep(), settings.timeStepUnit()) == (1, _UNITS.TemporalHours)
        return is_hourly and not self._project.readBoolEntry(*_HAS_STEPPED)[0]
