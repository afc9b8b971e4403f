"""The datum transformations that the user has chosen, for the jobs, which know no QGIS."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING

from qgis.core import QgsCoordinateReferenceSystem, QgsProcessingContext, QgsReadWriteContext
from qgis.PyQt.QtXml import QDomDocument, QDomElement

from ..fsar_qgis.base.control import Control
from .rasters import as_wkt

if TYPE_CHECKING:
    from ..fsar_qgis.base.crs import ChosenOperations


def chosen_operations(context: QgsProcessingContext, control: Control) -> ChosenOperations:
    """Read from the XML of a project, since `coordinateOperations` loses each CRS that has no code."""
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
