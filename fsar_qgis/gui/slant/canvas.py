"""A map canvas that can show its picture mirrored, and with one axis shortened."""

from __future__ import annotations

import math
from typing import Any

from qgis.core import QgsMapSettings, QgsRectangle
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import QPointF, Qt
from qgis.PyQt.QtGui import QKeyEvent, QMouseEvent, QPainter, QResizeEvent, QTransform, QWheelEvent
from qgis.PyQt.QtWidgets import QFrame, QWidget

_OPPOSITE_KEYS = {Qt.Key.Key_Left: Qt.Key.Key_Right, Qt.Key.Key_Right: Qt.Key.Key_Left}


class SlantCanvas(QgsMapCanvas):
    """A map canvas that can exchange left and right, and show samples that are not square.

    QGIS can do neither. So Qt transforms the finished picture, and every event is transformed back. To shorten an axis,
    the canvas is made longer than its `CanvasFrame`, and its picture is shrunk into the part that is in view.
    """

    is_flipped = False
    oversize = 1.0, 1.0  # how many pixels are drawn for one on the screen, across and down

    def __init__(self, frame: QWidget) -> None:
        super().__init__(frame)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop)

    def set_shape(self, is_flipped: bool, aspect: float) -> None:
        """Mirror the picture or not, and show a sample `aspect` times as wide as high. Either hides the labels."""
        oversize = max(1 / aspect, 1.0), max(aspect, 1.0)
        if (is_flipped, oversize) == (self.is_flipped, self.oversize):
            return
        self.is_flipped, self.oversize = is_flipped, oversize
        is_plain, extent = not is_flipped and aspect == 1, self.mapSettings().extent()
        self.setTransform(QTransform.fromScale((-1 if is_flipped else 1) / oversize[0], 1 / oversize[1]))
        self.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, aspect != 1)
        self.setMagnificationFactor(math.sqrt(max(oversize)))  # or else shrinking would lose thin lines
        flags, labels = self.mapSettings().flags(), QgsMapSettings.Flag.DrawLabeling
        self.setMapSettingsFlags(flags | labels if is_plain else flags & ~labels)
        self.setCachingEnabled(is_plain)  # without labels, QGIS 3.22 caches an image that it never clears
        self.fill_frame()
        self.setExtent(extent)
        self.refresh()

    def setExtent(self, extent: QgsRectangle, magnified: bool = True) -> None:
        """Show the whole extent. The magnification is only there for the lines."""
        super().setExtent(extent, magnified)

    def fill_frame(self) -> None:
        """Take the size at which the shrunk picture fills the frame."""
        frame, (across, down) = self.parentWidget(), self.oversize
        self.resize(round(frame.width() * across), round(frame.height() * down))

    def _untransformed(self, event: Any) -> Any:
        if self.transform().isIdentity():
            return event
        seen = event.position() if isinstance(event, QWheelEvent) else event.pos()
        x, y = ((pixel + 0.5) * factor - 0.5 for pixel, factor in zip((seen.x(), seen.y()), self.oversize))
        position = QPointF(self.viewport().width() - 1 - x if self.is_flipped else x, y)
        if isinstance(event, QMouseEvent):
            return QMouseEvent(event.type(), position, event.button(), event.buttons(), event.modifiers())
        motion = event.pixelDelta(), event.angleDelta(), event.buttons(), event.modifiers(), event.phase()
        return QWheelEvent(position, event.globalPosition(), *motion, event.inverted())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(self._untransformed(event))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(self._untransformed(event))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(self._untransformed(event))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        super().mouseDoubleClickEvent(self._untransformed(event))

    def wheelEvent(self, event: QWheelEvent) -> None:
        super().wheelEvent(self._untransformed(event))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.is_flipped and event.key() in _OPPOSITE_KEYS:
            event = QKeyEvent(event.type(), _OPPOSITE_KEYS[event.key()], event.modifiers())
        super().keyPressEvent(event)


class CanvasFrame(QWidget):
    """Holds a `SlantCanvas`, and cuts off what it has in oversize."""

    def __init__(self) -> None:
        super().__init__()
        self.canvas = SlantCanvas(self)
        self.setMinimumHeight(70)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.canvas.fill_frame()
