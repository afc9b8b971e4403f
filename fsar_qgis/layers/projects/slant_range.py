"""Keeps layers in slant range apart from the map and its full extent, and tells which pass their features belong to."""

from __future__ import annotations

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsMapLayer,
    QgsMapSettings,
    QgsProject,
    QgsRectangle,
    QgsReferencedRectangle,
    QgsVectorLayer,
)

from ...product.scene_key import SCENE_COLUMN, SceneKey, recorded_scenes
from ..origin import origin_of

SLANT_NAME = "F-SAR slant range"
_OWN_EXTENT = "fsar", "full_extent_1"


def qgis_crs(crs: str) -> QgsCoordinateReferenceSystem:
    """Make a QGIS coordinate system from WKT or `EPSG:n`."""
    return QgsCoordinateReferenceSystem(crs if ":" in crs[:5] else f"WKT:{crs}")


def is_slant_crs(crs: QgsCoordinateReferenceSystem) -> bool:
    """Whether a CRS is the plugin's engineering CRS of slant range."""
    return crs.isValid() and not crs.authid().startswith("EPSG") and SLANT_NAME in crs.toWkt()


def is_map_crs(crs: QgsCoordinateReferenceSystem) -> bool:
    """Whether a CRS is valid, and not that of slant range."""
    return crs.isValid() and not is_slant_crs(crs)


def is_slant(layer: QgsMapLayer | None) -> bool:
    """Whether a layer lies in slant range, by its origin or else by its CRS."""
    if layer is None:
        return False
    origin = origin_of(layer)
    return origin.geometry != "map" if origin and origin.geometry else is_slant_crs(layer.crs())


def scenes_of_features(layer: QgsMapLayer | None) -> list[SceneKey]:
    """List the geometries that features in slant range record. Empty for any other layer."""
    if not (isinstance(layer, QgsVectorLayer) and is_slant(layer)):
        return []
    return recorded_scenes(layer.uniqueValues(layer.fields().lookupField(SCENE_COLUMN)))


def keep_full_extent(project: QgsProject) -> bool:
    """Preset the project's full extent to that of its map layers, while it has layers in slant range.

    Zoom Full would otherwise take in slant-range coordinates. An extent that the user has set stays. Returns whether
    anything changed.
    """
    view = project.viewSettings()
    before = view.presetFullExtent()
    if not before.isNull() and _text(before) != project.readEntry(*_OWN_EXTENT)[0]:
        return False
    layers = [layer for layer in project.mapLayers(True).values() if layer.isSpatial()]
    on_map = [layer for layer in layers if not is_slant(layer)]
    extent = QgsReferencedRectangle()
    if on_map and len(on_map) < len(layers) and is_map_crs(project.crs()):
        settings = QgsMapSettings()
        settings.setDestinationCrs(project.crs())
        settings.setTransformContext(project.transformContext())
        settings.setLayers([layer for layer in on_map if not _is_basemap(layer)] or on_map)
        extent = QgsReferencedRectangle(settings.fullExtent(), project.crs())
    if _text(extent) == _text(before):
        return False
    view.setPresetFullExtent(extent)
    if extent.isNull():
        project.removeEntry(*_OWN_EXTENT)
    else:
        project.writeEntry(*_OWN_EXTENT, _text(extent))
    return True


def _is_basemap(layer: QgsMapLayer) -> bool:
    return layer.providerType() in ("wms", "vectortile", "xyzvectortiles", "arcgismapserver")


def _text(extent: QgsRectangle) -> str:
    return "" if extent.isNull() else extent.toString(6)
