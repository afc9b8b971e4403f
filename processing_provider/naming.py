"""What a run contributes to the name of its result's layer."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from qgis.core import QgsProcessingOutputLayerDefinition, QgsProcessingUtils

from ..fsar_qgis.base.i18n import tr

if TYPE_CHECKING:
    from .run import Run


def chosen_name(run: Run, output: str) -> str:
    """The name that a script or a model gave the layer. The shipped models only repeat the parameter's."""
    value = run.parameters.get(output)
    name = value.destinationName if isinstance(value, QgsProcessingOutputLayerDefinition) else ""
    return "" if name.rpartition(":")[2] == output else name


def file_name(destination: str) -> str:
    """The stem of the file or the name of its layer, unless Processing made it up."""
    location, _, layer = destination.partition("|layername=")
    path = Path(location)
    return (layer or path.stem) if path.is_file() and not path.is_relative_to(QgsProcessingUtils.tempFolder()) else ""


def details(run: Run) -> list[str]:
    """The settings that change the result, where they are not the defaults. Its tags tell the rest."""
    changed = {
        definition.name(): value
        for definition in run.algorithm.parameterDefinitions()
        if (value := run.arguments.get(definition.name().lower())) not in (None, definition.defaultValue())
    }
    texts = []
    if changed.keys() & {"LOOKS_AZ", "LOOKS_RG"}:
        texts.append(tr("{looks_az} × {looks_rg} looks").format(**run.arguments))
    templates = {
        "DEM": tr("heights of {value}"),
        "HEIGHTS": "{value}",
        "GEOID": "{value}",
        "HEIGHT_OFFSET": "{value:+g} m",
        "USE_Z": tr("heights from Z"),
        "INCIDENCE": tr("incidence of {value}"),
        "GRID": tr("grid of {value}"),
        "RESAMPLING": "{value}",
    }
    names = {**changed, **run.raster_names}
    return texts + [template.format(value=names[key]) for key, template in templates.items() if key in changed]
