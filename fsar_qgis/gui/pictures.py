"""A widget that shows a quicklook."""

from __future__ import annotations

from pathlib import Path

from qgis.PyQt.QtCore import QPoint, QRect, QSize, Qt
from qgis.PyQt.QtGui import QImage, QImageReader, QPainter, QPaintEvent
from qgis.PyQt.QtWidgets import QSizePolicy, QWidget

_LARGEST = QSize(2000, 2000)


def read_picture(path: Path) -> QImage:
    """On any thread. The image is null if the file cannot be read."""
    reader = QImageReader(str(path))
    if not QRect(QPoint(), _LARGEST).contains(QRect(QPoint(), reader.size())):
        reader.setScaledSize(reader.size().scaled(_LARGEST, Qt.AspectRatioMode.KeepAspectRatio))
    return reader.read()


class PictureView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.image, self._note = QImage(), ""
        self.setMinimumSize(120, 120)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def display(self, image: QImage | None = None, otherwise: str = "") -> None:
        self.image, self._note = QImage() if image is None else image, otherwise
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        painter = QPainter(self)
        if self.image.isNull():
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter, self._note)
        else:
            ratio = self.devicePixelRatioF()
            smooth = Qt.TransformationMode.SmoothTransformation
            scaled = self.image.scaled(self.size() * ratio, Qt.AspectRatioMode.KeepAspectRatio, smooth)
            target = QRect(QPoint(), scaled.size() / ratio)
            target.moveCenter(self.rect().center())
            painter.drawImage(target, scaled)
        painter.end()
