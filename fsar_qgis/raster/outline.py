"""The outline of a raster's valid cells."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from osgeo import gdal, gdal_array, ogr

from ..base.control import Control
from ..base.files import cannot_read
from ..base.gdal_calls import gdal_calls, required
from .grid import Window
from .lazy import Raster
from .loop import in_parallel


def vector_memory() -> Any:
    """An empty in-memory vector dataset. GDAL 3.11 merged its driver into the raster one."""
    driver = gdal.GetDriverByName("MEM")
    driver = driver if driver.GetMetadataItem("DCAP_VECTOR") else gdal.GetDriverByName("Memory")
    return driver.Create("", 0, 0, 0, gdal.GDT_Unknown)


def polygons_of(geometry: Any) -> list[Any]:
    if ogr.GT_Flatten(geometry.GetGeometryType()) == ogr.wkbPolygon:
        return [] if geometry.IsEmpty() else [geometry.Clone()]
    return [polygon for part in geometry for polygon in polygons_of(part)]


def multipolygon(polygons: list[Any]) -> Any:
    result = ogr.Geometry(ogr.wkbMultiPolygon)
    for polygon in polygons:
        result.AddGeometry(polygon)
    return result


def _traced(valid: Raster, corner: float, window: Window) -> list[Any]:
    cells = valid.read(window)[0].astype(np.uint8)
    if not cells.any():
        return []
    with gdal_calls(partial(cannot_read, valid.path)):
        image = gdal_array.OpenArray(cells)
        image.SetGeoTransform((window.left + corner, 1, 0, window.top + corner, 0, 1))
        memory = vector_memory()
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
