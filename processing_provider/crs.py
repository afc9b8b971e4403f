"""Coordinate systems, and the datum transformations that the user has chosen, for the jobs, which know no QGIS."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING

from qgis.core import QgsCoordinateReferenceSystem, QgsMapLayer, QgsProcessingContext, QgsReadWriteContext
from qgis.PyQt.QtXml import QDomDocument, QDomElement

from ..fsar_qgis.base.control import Control

if TYPE_CHECKING:
    from ..fsar_qgis.base.crs import ChosenOperations


def as_wkt(crs: QgsCoordinateReferenceSystem) -> str:
    """Return a coordinate system as WKT, or an empty text if it is invalid."""
    return crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED) if crs.isValid() else ""


def full_crs(layer: QgsMapLayer) -> QgsCoordinateReferenceSystem:
    """Return a layer's coordinate system, with the vertical one that it can be given since QGIS 3.38."""
    return layer.crs3D() if hasattr(layer, "crs3D") else layer.crs()


def chosen_operations(context: QgsProcessingContext, control: Control) -> ChosenOperations:
    """Return the datum transformations that are set in the project.

    They are read from its XML, since `coordinateOperations` loses each CRS that has no code.
    """
    from ..fsar_qgis.base.crs import ChosenOperations, Operation

    document = QDomDocument()
    root = document.createElement("project")
    context.transformContext().writeXml(root, QgsReadWriteContext())
    pairs = root.elementsByTagName("srcDest")
    found = (
        Operation(_crs(pair, "src"), _crs(pair, "dest"), pair.attribute("coordinateOp"))
        for pair in (pairs.at(index).toElement() for index in range(pairs.count()))
    )
    map_crs = as_wkt(context.project().crs()) if context.project() is not None else ""
    return ChosenOperations(list(filter(all, found)), map_crs, cache(control.info))  # each is logged once


def _crs(pair: QDomElement, end: str) -> str:
    crs = QgsCoordinateReferenceSystem()
    crs.readXml(pair.firstChildElement(end))
    return as_wkt(crs)
