"""Reaches a project's folder, groups and layers. A layer may be missing, as while the project is being read."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

import qgis.utils
from qgis.core import QgsDataProvider, QgsLayerTree, QgsLayerTreeGroup, QgsMapLayer, QgsProject, QgsRasterLayer
from qgis.gui import QgsMapCanvas

from ...base.files import absolute
from ..origin import origin_of
from ..store import SERIES, shown_file, source_file, stored_name, unavailable_folder

GIVEN_NAME = "fsar/given_name_1"  # a result's name as we gave it, to tell whether the user has changed it


def groups_below(parent: QgsLayerTreeGroup) -> Iterator[QgsLayerTreeGroup]:
    """All groups inside a group, at any depth, from top to bottom."""
    for child in parent.children():
        if QgsLayerTree.isGroup(child):
            yield child
            yield from groups_below(child)


def layers_below(parent: QgsLayerTreeGroup | None = None, *, checked: bool = False) -> list[QgsMapLayer]:
    """The layers of a group, or of the current project, from top to bottom."""
    nodes = (QgsProject.instance().layerTreeRoot() if parent is None else parent).findLayers()
    return [node.layer() for node in nodes if node.layer() is not None and (node.isVisible() or not checked)]


def is_ours(layer: QgsMapLayer) -> bool:
    """Whether the plugin has loaded a layer, or named it as a result."""
    return bool(origin_of(layer) or layer.customProperty(GIVEN_NAME))


def series_file(layer: QgsMapLayer | None) -> Path | None:
    """The time series that a layer shows: a date of it, a composite, a change, or the file as it is. Else None."""
    if not (isinstance(layer, QgsRasterLayer) and layer.isValid() and layer.providerType() == "gdal"):
        return None
    if (name := stored_name(layer.source())) and name.folder == SERIES:
        return Path(file) if (file := shown_file(name)) else None
    # QGIS has the file open, so that other people's rasters cost nothing.
    return absolute(source_file(layer.source())) if "FSAR_SERIES=" in layer.dataProvider().htmlMetadata() else None


def project_folder(project: QgsProject) -> Path | None:
    """The folder of a project's file. None for a project that is unsaved, or kept in a database server."""
    folder = project.absolutePath() or project.homePath()
    return Path(folder) if folder else None


def keep_clean(project: QgsProject, was_dirty: bool) -> None:
    """Take back the mark of unsaved changes. What follows from the project is nothing that QGIS should ask to save."""
    if project.isDirty() and not was_dirty:
        project.setDirty(False)


def show_file(layer: QgsMapLayer, path: Path) -> None:
    """Give a layer another file, or the same one anew. QGIS keeps its style, but would reset the rest."""
    crs, metadata = layer.crs(), layer.metadata()
    is_raster = isinstance(layer, QgsRasterLayer) and layer.dataProvider() is not None
    bands = range(1, max(layer.bandCount(), 4) + 1) if is_raster else ()  # an unavailable layer counts none
    transparent = [layer.dataProvider().userNoDataValues(band) for band in bands]
    options = "".join(layer.source().partition("|")[1:])
    layer.setDataSource(f"{path}{options}", layer.name(), layer.providerType(), QgsDataProvider.ProviderOptions())
    layer.setMetadata(metadata)
    if not (layer.isValid() and layer.crs().isValid()):
        layer.setCrs(crs)
    for band, values in enumerate(transparent, 1):
        if values and layer.dataProvider() is not None:
            layer.dataProvider().setUserNoDataValue(band, values)
    layer.triggerRepaint()


def make_unavailable(layer: QgsMapLayer) -> None:
    """Let a layer of the store show nothing and close its files. Its source still tells which file it stands for."""
    if layer.isValid():
        show_file(layer, unavailable_folder().joinpath(*source_file(layer.source()).parts[-4:]))


def remove_layer(layer_id: str) -> None:
    """Remove a layer from the project, and its picture from the map, which QGIS does not always do by itself."""
    if (layer := QgsProject.instance().mapLayer(layer_id)) is not None:
        layer.triggerRepaint()
        QgsProject.instance().removeMapLayer(layer_id)


def finish_drawing() -> None:
    """Wait until no canvas is drawing, since each does so from handles of its own, the slant-range view too."""
    for canvas in qgis.utils.iface.mainWindow().findChildren(QgsMapCanvas) if qgis.utils.iface else ():
        canvas.waitWhileRendering()
        canvas.stopRendering()  # of what lies around its edges
