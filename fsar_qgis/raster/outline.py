"""The outline of a raster's valid cells."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from osgeo import gdal, gdal_array, ogr

from ..base.control import Control
from ..base.files import cannot_read
from ..base.gdal_calls import gdal_calls, required
from ..vector.geometry import memory_dataset, multipolygon, polygons_of
from .grid import Window
from .lazy import Raster
from .loop import in_parallel


def _traced(valid: Raster, corner: float, window: Window) -> list[Any]:
    cells = valid.read(window)[0].astype(np.uint8)
    if not cells.any():
        return []
    with gdal_calls(partial(cannot_read, valid.path)):
        image = gdal_array.OpenArray(cells)
        image.SetGeoTransform((window.left + corner, 1, 0, window.top + corner, 0, 1))
        memory = memory_dataset()
        layer = memory.CreateLayer("valid", geom_type=ogr.wkbPolygon)
        band = image.GetRasterBand(1)
        gdal.Polygonize(band, band, layer, -1)
        return [feature.GetGeometryRef().Clone() for feature in layer]


def valid_area(valid: Raster, control: Control, *, corner: float = -0.5, simplified: bool = False) -> Any:
    """The true cells as an OGR multipolygon in (column, row), where the first cell begins at `corner`."""
    with in_parallel(partial(_traced, valid, corner), list(valid.grid.window.blocks()), control) as results:
        pieces = multipolygon([polygon for _, polygons in results for polygon in polygons])
    if pieces.IsEmpty():
        return pieces
    with gdal_calls(partial(cannot_read, valid.path), strict=False):
        area = required(pieces.UnionCascaded() or pieces.Buffer(0))
        return multipolygon(polygons_of(required(area.SimplifyPreserveTopology(1.0)) if simplified else area))
