"""A map canvas that can show its picture with left and right exchanged."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsMapSettings
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import QPointF, Qt
from qgis.PyQt.QtGui import QKeyEvent, QMouseEvent, QTransform, QWheelEvent

_OPPOSITE_KEYS = {Qt.Key.Key_Left: Qt.Key.Key_Right, Qt.Key.Key_Right: Qt.Key.Key_Left}


class FlippingCanvas(QgsMapCanvas):
    """A map canvas that can exchange left and right.

    QGIS cannot mirror a map. So Qt mirrors the finished picture, and every event is mirrored back.
    """

    is_flipped = False

    def set_flipped(self, is_flipped: bool) -> None:
        """Mirror the picture, or stop doing so. A mirrored one has no labels."""
        if is_flipped != self.is_flipped:
            self.is_flipped = is_flipped
            self.setTransform(QTransform.fromScale(-1 if is_flipped else 1, 1))
            flags, labels = self.mapSettings().flags(), QgsMapSettings.Flag.DrawLabeling
            self.setMapSettingsFlags(flags & ~labels if is_flipped else flags | labels)  # they would read backwards
            self.setCachingEnabled(not is_flipped)  # without labels, QGIS 3.22 caches an image that it never clears
            self.refresh()

    def _unflipped(self, event: Any) -> Any:
        if not self.is_flipped:
            return event
        seen = event.position() if isinstance(event, QWheelEvent) else event.pos()
        position = QPointF(self.viewport().width() - 1 - seen.x(), seen.y())
        if isinstance(event, QMouseEvent):
            return QMouseEvent(event.type(), position, event.button(), event.buttons(), event.modifiers())
        motion = event.pixelDelta(), event.angleDelta(), event.buttons(), event.modifiers(), event.phase()
        return QWheelEvent(position, event.globalPosition(), *motion, event.inverted())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(self._unflipped(event))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(self._unflipped(event))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(self._unflipped(event))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        super().mouseDoubleClickEvent(self._unflipped(event))

    def wheelEvent(self, event: QWheelEvent) -> None:
        super().wheelEvent(self._unflipped(event))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.is_flipped and event.key() in _OPPOSITE_KEYS:
            event = QKeyEvent(event.type(), _OPPOSITE_KEYS[event.key()], event.modifiers())
        super().keyPressEvent(event)
