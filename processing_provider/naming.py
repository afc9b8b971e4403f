"""What the parameters of an algorithm contribute to the name of its result's layer."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingAlgorithm,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsUnitTypes,
)

from ..fsar_qgis.base.files import absolute
from ..fsar_qgis.base.i18n import tr, translatable
from ..fsar_qgis.layers.presentation import Presentation
from .labels import label_of

_SHORT_LABELS = {  # by parameter and word: those of the dialogs need their field's title beside them
    "HEIGHTS": {
        "ellipsoid": translatable("above the ellipsoid"),
        "egm96": translatable("above EGM96"),
        "egm2008": translatable("above EGM2008"),
        "ground": translatable("above the ground"),
    },
    "MASK": {
        "none": translatable("shadow kept"),
        "shadow": translatable("no shadow"),
        "all": translatable("no shadow or layover"),
    },
}


def quantity_title(quantity: str) -> str:
    """Return what the name of a layer calls a quantity, such as `Sigma-0` for `sigma0`."""
    from ..fsar_qgis.product.metadata import Metadata

    return tr(Metadata(quantity=quantity).described.title)


def describe_input(result: Presentation, location: str) -> None:
    """Give the presentation of a resampled raster the title, the unit and the looks of the input at `location`."""
    from ..fsar_qgis.base.control import Control
    from ..fsar_qgis.product.images import open_image
    from ..fsar_qgis.product.kinds import kind_of
    from ..fsar_qgis.product.pairs import refined_kind

    image = open_image(location)
    result.in_decibels = image.name is not None or image.path != absolute(location)
    if image.name and (kind := kind_of(image.name)) and not kind.scale:
        result.kind_title = tr(refined_kind(image, kind, Control()).title)
    _, across, _, _, _, down = image.raster.grid.affine
    if not image.raster.grid.is_map and (across, down) != (1, -1):
        looks = tr("{looks_az} × {looks_rg} looks").format(looks_az=f"{-down:g}", looks_rg=f"{across:g}")
        result.details = [looks, *result.details]


def chosen_name(output: str, value: object) -> str:
    """Return the name that a script or a model gave an output's layer. The shipped models repeat the parameter's."""
    name = value.destinationName if isinstance(value, QgsProcessingOutputLayerDefinition) else ""
    return "" if name.rpartition(":")[2] == output else name


def file_name(destination: str) -> str:
    """Return the stem of an output's file or the name of its layer, unless Processing made it up."""
    location, _, layer = destination.partition("|layername=")
    path = Path(location)
    return (layer or path.stem) if path.is_file() and not path.is_relative_to(QgsProcessingUtils.tempFolder()) else ""


def changed_settings(
    algorithm: QgsProcessingAlgorithm,
    arguments: Mapping[str, object],
    raster_names: Mapping[str, str],
    destination: str,
) -> list[str]:
    """Word the settings that change the result, where they are not the defaults. Its tags tell the rest."""
    changed = {
        definition.name(): value
        for definition in algorithm.parameterDefinitions()
        if (value := arguments.get(definition.name().lower())) not in (None, definition.defaultValue())
    }
    texts = []
    if changed.keys() & {"LOOKS_AZ", "LOOKS_RG"}:
        looks = {name: arguments[name] or "auto" for name in ("looks_az", "looks_rg")}
        texts.append(tr("{looks_az} × {looks_rg} looks").format(**looks))
    templates = {
        "DEM": tr("on {value}"),
        "HEIGHTS": "{value}",
        "GEOID": "{value}",
        "HEIGHT_OFFSET": "{value:+g} m",
        "USE_Z": tr("heights from Z"),
        "INCIDENCE": tr("incidence of {value}"),
        "GRID": tr("grid of {value}"),
        "SPACING": tr("cells of {value}"),
        "WINDOW": tr("window of {value}"),
        "MASK": "{value}",
        "RESAMPLING": "{value}",
    }
    names = {**changed, **raster_names}
    for key in changed.keys() & {"HEIGHTS", "MASK", "RESAMPLING"}:
        word = str(changed[key])
        short = _SHORT_LABELS.get(key, {}).get(word)
        names[key] = tr(short) if short else label_of(key, word)
    if "SPACING" in changed:
        names["SPACING"] = f"{changed['SPACING']:g} {_map_unit(destination)}".strip()
    return texts + [template.format(value=names[key]) for key, template in templates.items() if key in changed]


def _map_unit(raster: str) -> str:
    from ..fsar_qgis.product.images import open_image

    grid = open_image(raster).raster.grid
    crs = QgsCoordinateReferenceSystem.fromWkt(grid.crs)
    return str(QgsUnitTypes.toAbbreviatedString(crs.mapUnits())) if grid.is_map else ""
