"""Results side by side, drawn by QGIS: for the demo and for the manual."""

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


def labelled(layer, expression: str):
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


def rendered(*layers, extent=None, height=HEIGHT) -> QImage:
    """The last layer is at the bottom, and by default gives the extent."""
    extent = extent or layers[-1].extent()
    settings = QgsMapSettings()
    settings.setLayers(list(layers))
    settings.setDestinationCrs(layers[-1].crs())
    settings.setOutputSize(QSize(round(height * extent.width() / extent.height()), height))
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
    plots = labelled(layers["plots_slant.gpkg"], "name")
    panels = [
        ("Backscatter map", "Flattened gamma-0. Red: VV. Green: HV. Blue: HH", rendered(layers["backscatter.tif"])),
        ("Slant range", "Gamma-0 of HV, with back-projected plots", rendered(plots, layers["gamma0_slant.tif"])),
        ("Freeman-Durden", "Red: double bounce. Green: volume. Blue: surface", rendered(layers["freeman_map.tif"])),
    ]
    draw_panels(
        panels, "Simulated L-band data. In slant range the flight runs downwards, which mirrors the scene.", path
    )


def draw_panels(panels: list, caption: str, path: str) -> None:
    """Each panel is a title, a subtitle and an image."""
    height = panels[0][2].height()
    width = sum(image.width() + MARGIN for *_, image in panels) + MARGIN
    picture = QImage(width, HEADER + height + CAPTION + MARGIN, QImage.Format.Format_RGB32)
    picture.fill(PAPER)
    painter, left = QPainter(picture), MARGIN
    for title, subtitle, image in panels:
        _write(painter, left, MARGIN, title, 22, INK)
        _write(painter, left, MARGIN + 34, subtitle, 15, FAINT)
        painter.drawImage(left, HEADER, image)
        left += image.width() + MARGIN
    _write(painter, MARGIN, HEADER + height + 18, caption, 14, FAINT)
    painter.end()
    if not picture.save(path):
        raise SystemExit(f"{path}: Cannot be written.")
