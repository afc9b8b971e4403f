"""The demo's picture: its results side by side, drawn by QGIS."""

from __future__ import annotations

from qgis.core import (
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsPalLayerSettings,
    QgsTextFormat,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtCore import QRect, QSize, Qt
from qgis.PyQt.QtGui import QColor, QFont, QImage, QPainter

HEIGHT, MARGIN, HEADER, CAPTION = 720, 24, 100, 34
PAPER, INK, FAINT = QColor("#14171c"), QColor("white"), QColor("#aab2bf")


def _labelled(layer, expression: str):
    style = QgsTextFormat()
    style.setFont(QFont("sans-serif"))
    style.setSize(9)
    style.setColor(INK)
    style.buffer().setEnabled(True)
    style.buffer().setColor(PAPER)
    style.buffer().setSize(0.7)
    settings = QgsPalLayerSettings()
    settings.fieldName, settings.isExpression = expression, True
    settings.setFormat(style)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)
    return layer


def _rendered(*layers) -> QImage:
    """The last layer is at the bottom, and gives the extent."""
    extent = layers[-1].extent()
    settings = QgsMapSettings()
    settings.setLayers(list(layers))
    settings.setDestinationCrs(layers[-1].crs())
    settings.setOutputSize(QSize(round(HEIGHT * extent.width() / extent.height()), HEIGHT))
    settings.setOutputDpi(96)
    settings.setExtent(extent)
    settings.setBackgroundColor(PAPER)
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    return job.renderedImage()


def _write(painter: QPainter, left: int, top: int, text: str, size: int, colour: QColor) -> None:
    font = QFont("sans-serif")
    font.setPixelSize(size)
    painter.setFont(font)
    painter.setPen(colour)
    painter.drawText(QRect(left, top, painter.device().width(), 2 * size), Qt.AlignmentFlag.AlignLeft, text)


def draw_overview(layers: dict, path: str) -> None:
    plots = _labelled(layers["plots_slant.gpkg"], "name")
    statistics = _labelled(layers["plot_statistics.gpkg"], "format_number(mean_db, 1)")
    panels = [
        ("Slant range", "Gamma-0 of HV, with back-projected plots", _rendered(plots, layers["gamma0_slant.tif"])),
        (
            "Regeocoded on the surface model",
            "Gamma-0 of HV, with each plot's mean in dB",
            _rendered(statistics, layers["gamma0_map.tif"]),
        ),
        (
            "Geocoded Pauli composite",
            "Blue: surface. Green: vegetation. Red: double bounce",
            _rendered(layers["pauli_map.tif"]),
        ),
    ]
    width = sum(image.width() + MARGIN for *_, image in panels) + MARGIN
    picture = QImage(width, HEADER + HEIGHT + CAPTION + MARGIN, QImage.Format.Format_RGB32)
    picture.fill(PAPER)
    painter, left = QPainter(picture), MARGIN
    for title, subtitle, image in panels:
        _write(painter, left, MARGIN, title, 22, INK)
        _write(painter, left, MARGIN + 34, subtitle, 15, FAINT)
        painter.drawImage(left, HEADER, image)
        left += image.width() + MARGIN
    caption = "Simulated L-band data. In slant range the flight runs downwards, which mirrors the scene."
    _write(painter, MARGIN, HEADER + HEIGHT + 18, caption, 14, FAINT)
    painter.end()
    if not picture.save(path):
        raise SystemExit(f"{path}: Cannot be written.")
