"""A time series in the project: one group with a layer for each date, and the comparisons that the user adds."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsLayerTreeGroup, QgsLayerTreeLayer, QgsLayerTreeNode, QgsMapLayer, QgsProject

from ...base.i18n import tr
from ...product.images import open_image
from ..log import log_warning, logging_control
from ..origin import Origin, origin_of
from ..planning.entries import Entry
from ..planning.series import DATE, SeriesLayers, View
from ..presentation import Presentation
from ..store import SERIES, profile_store, source_file, stored_name
from ..styles.rasters import style_raster
from .contents import GIVEN_NAME, groups_below, layers_below, remove_layer, series_file, show_file
from .stacking import hand_on_selection
from .times import set_time
from .tree import create_layer, layer_of

_GROUP = Origin(item=SERIES)


def open_series(path: Path) -> SeriesLayers:
    """Open a time series for planning its layers."""
    return SeriesLayers(open_image(path), profile_store(), logging_control())


def is_view(layer: QgsMapLayer) -> bool:
    """Whether a layer is a date, a composite or a change of a series, rather than its file as it is."""
    name = stored_name(layer.source())
    return name is not None and name.folder == SERIES


def replace_by_group(node: QgsLayerTreeLayer, series: SeriesLayers, presentation: Presentation) -> None:
    """Put the group of a series in the place of the layer of its file."""
    group = group_of(series.image.path) or _new_group(node)
    latest = _add_dates(series, group, presentation)
    hand_on_selection(node, QgsProject.instance().layerTreeRoot().findLayer(latest))
    remove_layer(node.layerId())


def renew_views(
    layers: list[QgsMapLayer], group: QgsLayerTreeGroup | None, series: SeriesLayers, presentation: Presentation
) -> None:
    """Make the layers of a series that was just replaced show what it holds now. Those of lost passes are removed."""
    for layer in layers:
        if entry := series.entry(View.of_file(source_file(layer.source()).name)):
            show_file(layer, entry.path)
            style_raster(layer, entry.appearance)
            set_time(layer, entry.flown)
            entry.origin.store(layer)
            _name(layer, _title(entry, presentation))
        else:
            message = tr("{path}: No longer holds what the layer {name} showed, so that was removed.")
            log_warning(message.format(path=series.image.path, name=layer.name()))
            remove_layer(layer.id())
    if group is not None and series.dates:
        _add_dates(series, group, presentation)
    elif group is not None and not group.children():
        group.parent().removeChildNode(group)


def add_comparison(series: SeriesLayers, view: View) -> QgsMapLayer | None:
    """Show a composite or a change on top of its series' group. One that is there already moves up."""
    entry, root = series.entry(view), QgsProject.instance().layerTreeRoot()
    if entry is None:
        return None
    parent, earlier = group_of(series.image.path) or root, layer_of(entry)
    layer = earlier or _new_layer(entry, entry.title)
    old_node = root.findLayer(layer)
    node = parent.insertLayer(0, layer)
    if old_node is not None:
        old_node.parent().removeChildNode(old_node)
    node.setItemVisibilityCheckedParentRecursive(True)
    return layer


def group_of(series: Path) -> QgsLayerTreeGroup | None:
    """Find the group that shows the file of a series."""
    groups = (group for group in groups_below(QgsProject.instance().layerTreeRoot()) if origin_of(group) == _GROUP)
    return next((group for group in groups if series in map(_viewed_file, layers_below(group))), None)


def _viewed_file(layer: QgsMapLayer) -> Path | None:
    return series_file(layer) if is_view(layer) else None


def _new_group(node: QgsLayerTreeNode) -> QgsLayerTreeGroup:
    group = node.parent().insertGroup(node.parent().children().index(node), "")
    _GROUP.store(group)
    return group


def _add_dates(series: SeriesLayers, group: QgsLayerTreeGroup, presentation: Presentation) -> QgsMapLayer:
    """Add the dates that the project lacks, each above the one before it. Return the layer of the last."""
    days = " … ".join(dict.fromkeys(series.label(date) for date in (series.dates[0], series.dates[-1])))
    title = ", ".join([series.title, *presentation.details, days])
    _name(group, f"{presentation.file_name or tr('Time series')} – {title}", presentation.chosen_name)
    position = len(group.children())
    for entry in filter(None, (series.entry(View(DATE, "", (date.pass_id,))) for date in series.dates)):
        if (layer := layer_of(entry)) is None:
            layer = _new_layer(entry, _title(entry, presentation))
            node = QgsLayerTreeLayer(layer)
            node.setExpanded(False)
            group.insertChildNode(position, node)
        elif (node := group.findLayer(layer)) in group.children():
            position = group.children().index(node)
    return layer


def _new_layer(entry: Entry, title: str) -> QgsMapLayer:
    layer = create_layer(entry)
    _name(layer, title)
    QgsProject.instance().addMapLayer(layer, False)
    return layer


def _title(entry: Entry, presentation: Presentation) -> str:
    """The lists of layers in dialogs show no groups, so the title has to tell two series apart."""
    return ", ".join(filter(None, [entry.title, *presentation.details, presentation.file_name]))


def _name(owner: QgsMapLayer | QgsLayerTreeGroup, title: str, chosen: str = "") -> None:
    """A name of the user's stays."""
    if owner.customProperty(GIVEN_NAME, "") in ("", owner.name()):
        owner.setName(chosen or title)
    owner.setCustomProperty(GIVEN_NAME, title)
