"""What QGIS draws of a layer, and what it reads from it. For tests that run inside QGIS."""

import numpy as np
from qgis.core import QgsMapRendererParallelJob, QgsMapSettings, QgsRectangle
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QColor, QImage


def layers(group):
    return [node.layer() for node in group.findLayers()]


def layer_of(group, path):
    return next(layer for layer in layers(group) if layer.metadata().history() == [path.name])


def whole_blocks(layer, shrink):
    """The extent, columns and rows of the layer's whole blocks of `shrink` × `shrink` cells."""
    extent, cols, rows = layer.extent(), layer.width() // shrink, layer.height() // shrink
    width, height = cols * shrink * layer.rasterUnitsPerPixelX(), rows * shrink * layer.rasterUnitsPerPixelY()
    left, top = extent.xMinimum(), extent.yMaximum()
    return QgsRectangle(left, top - height, left + width, top), cols, rows


def shown(layer, band=1, shrink=1):
    """The values that QGIS gets at a scale of 1:`shrink`."""
    extent, cols, rows = whole_blocks(layer, shrink)
    block = layer.dataProvider().block(band, extent, cols, rows)
    return np.frombuffer(bytes(block.data()), np.float32).reshape(rows, cols)


def rgba(image):
    image = image.convertToFormat(QImage.Format.Format_RGBA8888)
    pixels = np.frombuffer(image.constBits().asstring(image.sizeInBytes()), np.uint8)
    return pixels.reshape(image.height(), image.width(), 4).astype(int)


def _finished_job(layer, shrink=None):
    extent, cols, rows = whole_blocks(layer, shrink) if shrink else (layer.extent(), 120, 120)
    settings = QgsMapSettings()
    settings.setLayers([layer])
    settings.setOutputSize(QSize(cols, rows))
    settings.setExtent(extent)
    settings.setBackgroundColor(QColor(0, 0, 0, 0))
    job = QgsMapRendererParallelJob(settings)
    job.start()
    job.waitForFinished()
    return job


def drawn(layer, shrink=None):
    """The picture of a map with this layer alone: at 1:`shrink`, or else 120 pixels square."""
    return rgba(_finished_job(layer, shrink).renderedImage())


def labels(layer):
    """The texts on that map."""
    results = _finished_job(layer).takeLabelingResults()
    return [label.labelText for label in results.labelsWithinRect(layer.extent())]


def assert_well_stretched(layer, shrink=None):
    """A good part of the picture is opaque, and neither black nor white nor flat."""
    picture = drawn(layer, shrink)
    inside = picture[picture[..., 3] > 100, :3]
    assert len(inside) > 0.2 * picture[..., 3].size, layer.name()
    assert 60 < inside.mean() < 195 and inside.std() > 25, (layer.name(), inside.mean(), inside.std())
