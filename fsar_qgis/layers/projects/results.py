"""Names and styles the results of the algorithms, on the main thread."""

from __future__ import annotations

import itertools
from contextlib import suppress
from functools import partial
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
from ..log import log_warning, logging_control
from ..origin import Origin, origin_of
from ..planning.display import appearance_of
from ..planning.rasters import file_entry
from ..planning.statistics import RESULT_PATCHES, measure_bands
from ..presentation import Presentation, layer_title
from ..store import RESULTS, profile_store, shown_file, source_file, stored_name
from ..styles.rasters import style_raster
from ..styles.vectors import style_vector
from .contents import show_file
from .slant_range import keep_out_of_legends
from .tree import lift_out_of_product

_GIVEN_NAME = "fsar/given_name_1"  # the layer's name as we gave it, to tell whether the user has changed it


def name_and_style(layer: QgsMapLayer, presentation: Presentation | None = None) -> None:
    """Name and style a result. A raster tells what it is by its tags."""
    presentation = presentation or Presentation()
    title = presentation.title or layer.name()
    if isinstance(layer, QgsVectorLayer):
        style_vector(layer, presentation.role)
        if presentation.role == "slant":  # not every format keeps an engineering CRS
            layer.setCrs(QgsCoordinateReferenceSystem.fromWkt(SLANT_RANGE))
        title = ", ".join([title, *presentation.details])
    elif isinstance(layer, QgsRasterLayer):
        try:
            image = open_image(_file_of(layer))
            unit = _style_raster(layer, image, presentation.in_decibels)
            title = _raster_title(image, title, unit, presentation)
        except FsarError as error:
            log_warning(str(error))
    _name(layer, presentation.chosen_name, " – ".join(filter(None, [presentation.file_name, title])))
    layer.triggerRepaint()
    QTimer.singleShot(0, partial(_place, layer.id()))  # Processing may not have placed it yet


def add_result(path: Path) -> QgsMapLayer:
    """Put a saved result on top of the project, unless it is there."""
    layer = next(iter(_layers_of(str(path))), None)
    if layer is None:
        layer = QgsRasterLayer(str(path), path.stem)
        name_and_style(layer, Presentation(file_name=path.stem))
        QgsProject.instance().addMapLayer(layer, False)
        QgsProject.instance().layerTreeRoot().insertLayer(0, layer)
    return layer


def _place(layer_id: str) -> None:
    lift_out_of_product(layer_id)
    keep_out_of_legends(QgsProject.instance())


def name_and_style_loaded(layer: QgsMapLayer, presentation: Presentation) -> None:
    """Name and style a result that Processing has loaded, or remove it if a virtual raster shows that file already."""
    project = QgsProject.instance()
    twins = (other for other in _layers_of(layer.source()) if other is not layer and stored_name(other.source()))
    if any(twins):
        QTimer.singleShot(0, partial(project.removeMapLayer, layer.id()))
    else:
        name_and_style(layer, presentation)


def reload_layers_of(destination: str, presentation: Presentation) -> None:
    """Make the layers of a file that was just replaced show what it holds now. A name of the user's stays."""
    for layer in _layers_of(destination):
        given = layer.customProperty(_GIVEN_NAME, "")
        is_ours = bool(given or origin_of(layer))
        if given and layer.name() != given:
            presentation.chosen_name = presentation.chosen_name or layer.name()
        if isinstance(layer, QgsVectorLayer):
            layer.reload()  # or else OGR's open connection to the old file would serve again
        show_file(layer, _file_of(layer))
        if is_ours and layer.isValid():
            name_and_style(layer, presentation)


def _file_of(layer: QgsMapLayer) -> Path:
    name, origin = stored_name(layer.source()), origin_of(layer)
    if name and name.folder == RESULTS and origin and origin.file:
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


def _name(layer: QgsMapLayer, chosen: str, title: str) -> None:
    taken = {other.name() for other in QgsProject.instance().mapLayers().values() if other is not layer}
    numbered = (f"{title} ({number})" for number in itertools.count(2))
    given = next(name for name in itertools.chain([title], numbered) if name not in taken)
    layer.setName(chosen or given)
    layer.setCustomProperty(_GIVEN_NAME, given)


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
        style_raster(
            layer,
            appearance._replace(
                statistics=measure_bands(str(image.path), image.path, log_warning, patches=RESULT_PATCHES)
            ),
        )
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
    scales = {"power": tr("power"), "amplitude": tr("amplitude")}
    unit = unit or (scales.get(metadata.scale, "") if metadata.described.style == "backscatter" else "")
    on_map = tr("on a DEM") if metadata.surface == "dem" and not presentation.details else tr("geocoded")
    passes = " × ".join(filter(None, [metadata.pass_id, metadata.secondary]))
    where = on_map if image.raster.grid.is_map else tr("slant range")
    flown = " ".join(filter(None, [passes, metadata.band, day_flown(image)]))
    return ", ".join(filter(None, [layer_title(title, metadata.channel, unit), where, *presentation.details, flown]))


def day_flown(image: Image) -> str:
    """The date on which an image's pass was flown. Empty where it is unknown, and for a pair, which has two."""
    with suppress(FsarError):  # a name can do without
        if not image.metadata.secondary:
            return day_of(facts(scene_of(image, None, None, logging_control())))
    return ""
