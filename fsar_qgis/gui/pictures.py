"""A widget that shows a quicklook."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from qgis.PyQt.QtCore import QPoint, QRect, QSize, Qt
from qgis.PyQt.QtGui import QImage, QImageReader, QPainter, QPaintEvent
from qgis.PyQt.QtWidgets import QSizePolicy, QWidget

from ..base.errors import FsarError
from ..base.files import cannot_read

_LARGEST = QSize(2000, 2000)
_MOST_PIXELS = 30_000_000  # Qt 6 refuses a picture that would be large if decoded whole, at up to 8 bytes a pixel


def read_picture(path: Path) -> QImage:
    """Read a picture, reduced to at most 2000 pixels a side, on any thread. It is null if the file is unreadable."""
    reader = QImageReader(str(path))
    if reader.size().width() * reader.size().height() > _MOST_PIXELS:
        try:
            return _reduced(path, reader.size().scaled(_LARGEST, Qt.AspectRatioMode.KeepAspectRatio))
        except FsarError:
            return QImage()
    if not QRect(QPoint(), _LARGEST).contains(QRect(QPoint(), reader.size())):
        reader.setScaledSize(reader.size().scaled(_LARGEST, Qt.AspectRatioMode.KeepAspectRatio))
    return reader.read()


def _reduced(path: Path, size: QSize) -> QImage:
    """Through GDAL, line by line."""
    import numpy as np
    from osgeo import gdal

    from ..base.gdal_calls import gdal_calls, required

    width, height = max(size.width(), 1), max(size.height(), 1)
    with gdal_calls(partial(cannot_read, path), GDAL_PAM_ENABLED="NO"):
        dataset = required(gdal.Open(str(path)))
        bands = [dataset.GetRasterBand(number + 1) for number in range(dataset.RasterCount)]
        table = bands[0].GetColorTable()
        palette = table and np.array([table.GetColorEntry(index) for index in range(table.GetCount())], np.uint8)
        bits = bands[0].GetMetadataItem("NBITS", "IMAGE_STRUCTURE") or gdal.GetDataTypeSize(bands[0].DataType)
        edges = np.arange(width + 1) * dataset.RasterXSize // width
        divisors = np.diff(edges) * (1 if table else (2 ** int(bits) - 1) / 255)
        planes = np.empty((4 if table else len(bands), height, width), np.uint8)
        for row in range(height):
            top, bottom = (edge * dataset.RasterYSize // height for edge in (row, row + 1))
            lines = required(dataset.ReadAsArray(0, top, dataset.RasterXSize, bottom - top))
            lines = palette.T.take(lines, axis=1, mode="clip") if table else lines
            means = lines.reshape(len(planes), bottom - top, -1).mean(axis=1, dtype=np.float32)
            planes[:, row] = np.rint(np.add.reduceat(means, edges[:-1], axis=1) / divisors)
            for band in bands:  # flushing the dataset would have a JPEG decoded from its start again
                band.FlushCache()
    colours = planes[:3] if len(planes) > 2 else planes[[0, 0, 0]]
    alpha = planes[-1] if len(planes) in (2, 4) else np.full_like(planes[0], 255)
    return QImage(np.dstack([*colours, alpha]).tobytes(), width, height, QImage.Format.Format_RGBA8888).copy()


class PictureView(QWidget):
    """Shows a picture as large as it fits, or a note in its place."""

    def __init__(self) -> None:
        super().__init__()
        self.image, self._note = QImage(), ""
        self.setMinimumSize(120, 120)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def display(self, image: QImage | None = None, otherwise: str = "") -> None:
        """Show an image, or the text `otherwise` where there is none."""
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
