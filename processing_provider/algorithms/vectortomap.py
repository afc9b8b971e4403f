"""Features drawn in slant range, onto the map."""

from __future__ import annotations

from qgis.core import QgsProcessingParameterDefinition

from ... import fsar_qgis
from ...fsar_qgis.base.i18n import tr, translatable
from ...fsar_qgis.vector.table import selected
from .. import parameters
from ..algorithm import FsarAlgorithm
from ..run import Run
from ..vectors import read_source, write_sink


class VectorToMap(FsarAlgorithm):
    TITLE = translatable("Vector to map")
    GROUP = "tomap"
    TAGS = translatable("geocoding, digitise, points, polygons, region of interest")
    ACCEPTS = {"INPUT": "slant features"}
    HELP = (
        translatable("Puts points, lines or polygons that were drawn on a slant-range image on the map."),
        translatable(
            "The features keep their attributes and are placed at the product's own heights. Those that lie wholly "
            "outside the image are left out, and counted in the log."
        ),
        translatable(
            "A warning counts the features in shadow or layover, where image and map do not match one to one."
        ),
    )

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        features = tr("Features drawn over the SLC or another slant-range layer of this product.")
        output = tr("The features in the coordinate system of the product's geocoded images.")
        return [
            parameters.features(tr("Features in slant range"), features),
            parameters.product(),
            parameters.band(),
            parameters.vector_output("OUTPUT", tr("On the map"), output),
        ]

    def perform(self, run: Run) -> None:
        source = read_source(run)
        result = fsar_qgis.vectortomap(source.features, **run.arguments)
        placed = selected(result, [geometry is not None for geometry in result.geometries])
        title = tr("{layer} on the map").format(layer=source.name)
        write_sink(run, "OUTPUT", placed, source.schema.transformed(result), title)
