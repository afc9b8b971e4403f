"""Names and styles the results of the algorithms, on the main thread."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from itertools import filterfalse
from pathlib import Path

from qgis.core import QgsCoordinateReferenceSystem, QgsMapLayer, QgsProject, QgsRasterLayer, QgsVectorLayer
from qgis.PyQt.QtCore import QTimer

from ...base.crs import SLANT_RANGE
from ...base.errors import FsarError
from ...base.files import absolute
from ...base.i18n import tr
from ...product.facts import day_of, facts
from ...product.images import Image, open_image
from ...product.matching import scene_of
from ...product.series import dates_of
from ..log import log_warning, logging_control
from ..origin import Origin, origin_of
from ..planning.display import appearance_of
from ..planning.rasters import file_entry
from ..planning.statistics import RESULT_PATCHES, measure_bands
from ..presentation import Presentation, distinct_name, layer_title, passes_title, unit_in_title
from ..store import RESULTS, SERIES, profile_store, shown_file, source_file, stored_name
from ..styles.rasters import style_raster
from ..styles.vectors import style_vector
from .contents import GIVEN_NAME, finish_drawing, is_ours, make_unavailable, remove_layer, show_file
from .legends import keep_out_of_legends
from .series import group_of, is_view, open_series, renew_views, replace_by_group
from .slant_range import scenes_of_features
from .stacking import hand_on_selection, place
from .times import set_time


def name_and_style(layer: QgsMapLayer, presentation: Presentation | None = None) -> None:
    """Name and style a result. A raster tells what it is by its tags, and a time series soon becomes a group."""
    presentation = presentation or Presentation()
    title, details = presentation.title or layer.name(), []
    if isinstance(layer, QgsVectorLayer):
        set_time(layer, presentation.flown)
        style_vector(layer, presentation.role)
        if presentation.role == "slant":  # not every format keeps an engineering CRS
            layer.setCrs(QgsCoordinateReferenceSystem.fromWkt(SLANT_RANGE))
        details = list(presentation.details)
        if len(scenes := scenes_of_features(layer)) == 1:
            number, band = f"{passes_title(scenes[0].pass_id)} ", tr("{band} band").format(band=scenes[0].band)
            title = number + title.removeprefix(number)  # the name of the input may hold both
            details += [] if band in title else [band]
    elif isinstance(layer, QgsRasterLayer):
        try:
            image = open_image(_file_of(layer))
            if dates_of(image):
                QTimer.singleShot(0, partial(_unfold_series, layer.id(), presentation))  # its caller may still use it
                return
            unit = _style_raster(layer, image, presentation.in_decibels)
            set_time(layer, day_flown(image))
            title, details = _raster_title(image, title, unit, presentation), _raster_details(image, presentation)
        except FsarError as error:
            log_warning(str(error))
    _name(layer, presentation.chosen_name, " – ".join(filter(None, [presentation.file_name, title])), details)
    layer.triggerRepaint()


def add_result(path: Path) -> QgsMapLayer:
    """Put a saved result on top of the project's images, unless it is there."""
    layer = next(iter(_layers_of(str(path))), None)
    if layer is None:
        layer = QgsRasterLayer(str(path), path.stem)
        name_and_style(layer, Presentation(file_name=path.stem))
        QgsProject.instance().addMapLayer(layer, False)
        QgsProject.instance().layerTreeRoot().insertLayer(0, layer)
        _place(layer.id())
    return layer


def _unfold_series(layer_id: str, presentation: Presentation) -> None:
    place(layer_id, is_result=True)
    node = QgsProject.instance().layerTreeRoot().findLayer(layer_id)
    try:
        if node is not None and node.layer() is not None:
            replace_by_group(node, open_series(_file_of(node.layer())), presentation)
    except FsarError as error:
        log_warning(str(error))


def _place(layer_id: str) -> None:
    place(layer_id, is_result=True)
    keep_out_of_legends(QgsProject.instance())


def name_and_style_loaded(layer: QgsMapLayer, presentation: Presentation) -> None:
    """Name and style a result that Processing has loaded, or remove it if a virtual raster shows that file already."""
    twins = (other for other in _layers_of(layer.source()) if other is not layer and stored_name(other.source()))
    if (twin := next(twins, None)) is not None:
        QTimer.singleShot(0, partial(_remove_twin, layer.id(), twin.id()))
    else:
        name_and_style(layer, presentation)
        QTimer.singleShot(0, partial(_place, layer.id()))  # Processing may not have placed it yet


def _remove_twin(layer_id: str, kept_id: str) -> None:
    leaving, kept = map(QgsProject.instance().layerTreeRoot().findLayer, (layer_id, kept_id))
    if leaving is not None and kept is not None:
        hand_on_selection(leaving, kept)
    remove_layer(layer_id)


def reload_layers_of(destination: str, presentation: Presentation) -> None:
    """Make the layers of a file that was just replaced show what it holds now. A name of the user's stays."""
    layers = _layers_of(destination)
    views, others = list(filter(is_view, layers)), list(filterfalse(is_view, layers))
    group = group_of(absolute(destination))
    # As long as one virtual raster has the old file open, GDAL gives that to every new one.
    if virtual := [layer for layer in layers if stored_name(layer.source())]:
        finish_drawing()
        for layer in virtual:
            make_unavailable(layer)
    if views:
        try:
            renew_views(views, group, open_series(absolute(destination)), presentation)
        except FsarError as error:
            log_warning(str(error))
    for layer in others:
        given = layer.customProperty(GIVEN_NAME, "")
        if given and layer.name() != given:
            presentation.chosen_name = presentation.chosen_name or layer.name()
        if isinstance(layer, QgsVectorLayer):
            layer.reload()  # or else OGR's open connection to the old file would serve again
        show_file(layer, _file_of(layer))
        if is_ours(layer) and layer.isValid():
            name_and_style(layer, presentation)


def _file_of(layer: QgsMapLayer) -> Path:
    name, origin = stored_name(layer.source()), origin_of(layer)
    if name and name.folder in (RESULTS, SERIES) and origin and origin.file:
        return Path(shown_file(name) or origin.file)
    return absolute(source_file(layer.source()))


def _layers_of(destination: str) -> list[QgsMapLayer]:
    location, _, options = destination.partition("|")
    layers = QgsProject.instance().mapLayers().values()
    return [
        layer
        for layer in layers
        if layer.providerType() in ("gdal", "ogr") and _file_of(layer) == absolute(location)
        if not options or options in layer.source().split("|") or "layername=" not in layer.source()
    ]


def _name(layer: QgsMapLayer, chosen: str, title: str, details: list[str]) -> None:
    others = (other for other in QgsProject.instance().mapLayers().values() if other is not layer)
    given = distinct_name(title, details, [other.name() for other in others])
    layer.setName(chosen or given)
    layer.setCustomProperty(GIVEN_NAME, given)


def _style_raster(layer: QgsRasterLayer, image: Image, in_decibels: bool) -> str:
    """Show the file itself, or a virtual raster where its values need converting. Returns the unit shown."""
    metadata, raster = image.metadata, image.raster
    appearance = appearance_of(image)
    is_converted = raster.is_complex or appearance.style == "angle"
    is_converted = is_converted or (in_decibels and metadata.scale in ("amplitude", "power"))
    if is_converted:
        entry = file_entry(image.path, profile_store() / RESULTS, logging_control())
        appearance = entry.appearance
        show_file(layer, entry.path)
        style_raster(layer, appearance)
    elif metadata.quantity and not raster.palette:
        patches = 0 if appearance.style == "tomogram" else RESULT_PATCHES  # those of a hundred bands take seconds
        statistics = measure_bands(str(image.path), image.path, log_warning, patches=patches)
        style_raster(layer, appearance._replace(statistics=statistics))
    if not raster.grid.is_map:
        layer.setCrs(QgsCoordinateReferenceSystem.fromWkt(SLANT_RANGE))
    origin = Origin(metadata.folder, metadata.pass_id, metadata.try_name, metadata.band)
    geometry = "map" if raster.grid.is_map else "slant"
    origin._replace(geometry=geometry, file=str(image.path) if is_converted else "").store(layer)
    return appearance.unit


def _raster_title(image: Image, fallback: str, unit: str, presentation: Presentation) -> str:
    metadata = image.metadata
    title = presentation.kind_title or (tr(metadata.described.title) if metadata.quantity else fallback)
    if metadata.scale == "complex":
        title = tr("SLC")
    unit = unit or unit_in_title(metadata)
    passes = passes_title(metadata.pass_id, metadata.secondary)
    return " ".join(filter(None, [passes, layer_title(title, metadata.channel, unit)]))


def _raster_details(image: Image, presentation: Presentation) -> list[str]:
    metadata = image.metadata
    on_map = tr("on a DEM") if metadata.surface == "dem" and not presentation.details else tr("geocoded")
    where = on_map if image.raster.grid.is_map else tr("slant range")
    band = metadata.band and tr("{band} band").format(band=metadata.band)
    return list(filter(None, [*presentation.details, where, band, day_flown(image)]))


def day_flown(image: Image) -> str:
    """The date on which an image's pass was flown. Empty where it is unknown, and for a pair, which has two."""
    with suppress(FsarError):  # a name can do without
        if not image.metadata.secondary:
            return day_of(facts(scene_of(image, None, None, logging_control())))
    return ""
