"""The quick half of loading, on the main thread: from a plan to styled layers in the layer tree."""

from __future__ import annotations

from collections import deque
from contextlib import suppress
from pathlib import Path

import qgis.utils
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsLayerTree,
    QgsLayerTreeGroup,
    QgsLayerTreeLayer,
    QgsLayerTreeNode,
    QgsMapLayer,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)

from ...base.control import Control
from ...base.errors import FormatError
from ...base.files import cannot_read
from ...base.i18n import tr
from ...product.facts import fact_rows
from ..log import without_markup
from ..origin import Origin, origin_of
from ..planning.entries import Entry, Heading, Plan
from ..planning.recovery import Search
from ..store import source_file
from ..styles.rasters import style_raster
from ..styles.vectors import style_vector
from .contents import groups_below, project_folder, show_file
from .legends import keep_out_of_legends
from .restoring import restore
from .slant_range import is_map_crs, keep_full_extent
from .stacking import position_below_plots
from .times import set_time


class Insertion:
    """Adds the layers that the project lacks, one per `step`, the visible image first.

    No node is kept from one step to the next, because the user may remove any in between.
    """

    def __init__(self, plan: Plan, control: Control) -> None:
        self.plan, self._warn = plan, control.warning
        self._project = QgsProject.instance()
        # Layers that have lost this very product get it back, instead of a twin each.
        restore(self._project, Search(project_folder(self._project), chosen=Path(plan.origin.folder)), control)
        self._pending = deque(sorted(plan.entries, key=lambda entry: (not entry.visible, not entry.is_raster)))
        items = (item for e in plan.entries for item in (*(heading.item for heading in e.headings), e.origin.item))
        self._ranks = {item: rank for rank, item in enumerate(dict.fromkeys(items))}
        self._is_new = self.group() is None
        if self._is_new:
            root = self._project.layerTreeRoot()
            position = position_below_plots(root.children(), _first_image(plan) if root.children() else None)
            plan.origin.store(root.insertGroup(position, plan.title))

    def group(self) -> QgsLayerTreeGroup | None:
        groups = groups_below(self._project.layerTreeRoot())
        return next((group for group in groups if origin_of(group) == self.plan.origin), None)

    def step(self) -> bool:
        """Add or update the next layer. Returns False once there is nothing more to do."""
        group = self.group()
        if group is None or not self._pending:
            keep_full_extent(self._project)
            keep_out_of_legends(self._project)
            return False
        entry = self._pending.popleft()
        try:
            if not _update_earlier(entry):
                self._add(entry, group)
        except FormatError as error:
            self._warn(str(error))
        return True

    def finish(self) -> QgsLayerTreeGroup:
        """Add all remaining layers, and return the product's group."""
        while self.step():
            pass
        return self.group()

    def _add(self, entry: Entry, parent: QgsLayerTreeGroup) -> None:
        layer, visible = create_layer(entry), entry.visible and self._is_new
        for heading in entry.headings:
            parent = self._subgroup(parent, heading, expanded=visible or heading is entry.headings[0])
        _insert(layer, parent, self._position(parent, entry.origin.item), visible)

    def _subgroup(self, parent: QgsLayerTreeGroup, heading: Heading, *, expanded: bool) -> QgsLayerTreeGroup:
        group = next((child for child in groups_below(parent) if _item(child) == heading.item), None)
        if group is None:
            group = parent.insertGroup(self._position(parent, heading.item), heading.title)
            group.setExpanded(expanded)
            Origin(item=heading.item).store(group)
        return group

    def _position(self, parent: QgsLayerTreeGroup, item: str) -> int:
        ranks = [self._ranks.get(_item(child), -1) for child in parent.children()]
        return next((index for index, rank in enumerate(ranks) if rank > self._ranks[item]), len(ranks))


def _first_image(plan: Plan) -> QgsMapLayer | None:
    with suppress(FormatError):  # reported when the layer is added
        return next((create_layer(entry) for entry in plan.entries if entry.visible and entry.is_raster), None)
    return None


def _update_earlier(entry: Entry) -> QgsMapLayer | None:
    """Bring the layer of this entry up to date, if the project has it."""
    layer = layer_of(entry)
    if layer is None:
        return None
    if source_file(layer.source()) != entry.path or origin_of(layer) != entry.origin or not layer.isValid():
        show_file(layer, entry.path)
        entry.origin.store(layer)
    return layer


def add_single_layer(entry: Entry) -> QgsMapLayer:
    """Put a layer of no product's group on top, but an image below the plots, or update its earlier self."""
    layer = _update_earlier(entry)
    if layer is None:
        layer, root = create_layer(entry), QgsProject.instance().layerTreeRoot()
        _insert(layer, root, position_below_plots(root.children(), layer) if entry.is_raster else 0, True)
    return layer


def layer_of(entry: Entry) -> QgsMapLayer | None:
    """Find an entry's layer by its file, since Paste Style copies origins. A vector file's name ends in a digest."""

    def identity(path: Path) -> tuple[Path, str]:
        return path.parent, path.name if entry.is_raster else path.name.partition("-")[0]

    layers = QgsProject.instance().mapLayers().values()
    return next((layer for layer in layers if identity(source_file(layer.source())) == identity(entry.path)), None)


def _insert(layer: QgsMapLayer, parent: QgsLayerTreeGroup, position: int, visible: bool) -> None:
    project = QgsProject.instance()
    is_first = is_map_crs(layer.crs()) and not any(is_map_crs(other.crs()) for other in project.mapLayers().values())
    project.addMapLayer(layer, False)
    node = QgsLayerTreeLayer(layer)
    node.setItemVisibilityChecked(visible)
    node.setExpanded(False)
    parent.insertChildNode(position, node)
    if is_first:
        if qgis.utils.iface:  # it takes the CRS of the topmost layer, which will soon be the lon/lat footprint
            qgis.utils.iface.layerTreeCanvasBridge().setCanvasLayers()
        if not is_map_crs(project.crs()):
            project.setCrs(layer.crs(), True)
        if project.crs() == layer.crs() and layer.crs().isGeographic() and 0 < layer.extent().width() < 6:
            centre = layer.extent().center()  # in lon/lat, the images that follow would look sheared
            code = (32601 if centre.y() >= 0 else 32701) + int((centre.x() + 180) // 6) % 60
            project.setCrs(QgsCoordinateReferenceSystem(f"EPSG:{code}"), True)


def _item(node: QgsLayerTreeNode) -> str:
    origin = origin_of(node.layer() if QgsLayerTree.isLayer(node) else node)
    return origin.item if origin else ""


def create_layer(entry: Entry) -> QgsMapLayer:
    """Make the styled layer of an entry, without adding it to a project."""
    kind, provider = (QgsRasterLayer, "gdal") if entry.is_raster else (QgsVectorLayer, "ogr")
    options = kind.LayerOptions()
    options.loadDefaultStyle = entry.path.with_suffix(".qml").is_file()
    options.skipCrsValidation = True
    layer = kind(str(entry.path), entry.title, provider, options)
    if not layer.isValid():
        raise cannot_read(entry.files[0] if entry.files else entry.path, tr("QGIS cannot open it"))
    if entry.is_raster:
        style_raster(layer, entry.appearance)
    else:
        style_vector(layer, entry.appearance.style)
        layer.setReadOnly(True)
    entry.origin.store(layer)
    set_time(layer, entry.flown)
    _describe(layer, entry)
    return layer


def _describe(layer: QgsMapLayer, entry: Entry) -> None:
    """QGIS puts metadata into tool tips and pages as it is, so angle brackets from a file are exchanged."""
    rows = [without_markup(f"{title}: {text}") for title, text in fact_rows(entry.facts)]
    metadata = layer.metadata()
    metadata.setTitle(entry.title)
    metadata.setType("dataset")
    metadata.setIdentifier(entry.origin.item)
    metadata.setParentIdentifier(entry.origin.pass_id)
    metadata.setAbstract("\n".join(rows))
    metadata.addKeywords("platform", ["F-SAR"])
    metadata.setHistory([file.name for file in entry.files])
    layer.setMetadata(metadata)
