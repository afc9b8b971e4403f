"""What a run contributes to the name of its result's layer."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from qgis.core import QgsProcessingOutputLayerDefinition, QgsProcessingUtils

from ..fsar_qgis.base.files import absolute
from ..fsar_qgis.base.i18n import tr
from ..fsar_qgis.layers.presentation import Presentation

if TYPE_CHECKING:
    from .run import Run


def presentation(run: Run, output: str, destination: str, role: str, title: str) -> Presentation:
    """Gather how the layer of an output is to be named and styled."""
    names = _file_name(destination), _chosen_name(run, output)
    result = Presentation(role, title or run.raster_names.get("INPUT", ""), _details(run), *names)
    # What merely moves an image keeps its name and unit. A scale that the user has chosen is shown as it is.
    if output == "OUTPUT" and "input" in run.arguments and "resampling" in run.arguments:
        _inherit(result, run.arguments["input"])
    return result


def _inherit(result: Presentation, location: str) -> None:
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


def _chosen_name(run: Run, output: str) -> str:
    """The name that a script or a model gave the layer. The shipped models only repeat the parameter's."""
    value = run.parameters.get(output)
    name = value.destinationName if isinstance(value, QgsProcessingOutputLayerDefinition) else ""
    return "" if name.rpartition(":")[2] == output else name


def _file_name(destination: str) -> str:
    """The stem of the file or the name of its layer, unless Processing made it up."""
    location, _, layer = destination.partition("|layername=")
    path = Path(location)
    return (layer or path.stem) if path.is_file() and not path.is_relative_to(QgsProcessingUtils.tempFolder()) else ""


def _details(run: Run) -> list[str]:
    """The settings that change the result, where they are not the defaults. Its tags tell the rest."""
    changed = {
        definition.name(): value
        for definition in run.algorithm.parameterDefinitions()
        if (value := run.arguments.get(definition.name().lower())) not in (None, definition.defaultValue())
    }
    texts = []
    if changed.keys() & {"LOOKS_AZ", "LOOKS_RG"}:
        looks = {name: run.arguments[name] or "auto" for name in ("looks_az", "looks_rg")}
        texts.append(tr("{looks_az} × {looks_rg} looks").format(**looks))
    templates = {
        "DEM": tr("on {value}"),
        "HEIGHTS": "{value}",
        "GEOID": "{value}",
        "HEIGHT_OFFSET": "{value:+g} m",
        "USE_Z": tr("heights from Z"),
        "INCIDENCE": tr("incidence of {value}"),
        "GRID": tr("grid of {value}"),
        "SPACING": tr("cells of {value:g}"),
        "WINDOW": tr("window of {value}"),
        "MASK": tr("mask {value}"),
        "RESAMPLING": "{value}",
    }
    names = {**changed, **run.raster_names}
    return texts + [template.format(value=names[key]) for key, template in templates.items() if key in changed]
