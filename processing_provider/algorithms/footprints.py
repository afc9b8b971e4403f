"""Where products lie."""

from __future__ import annotations

from qgis.core import QgsProcessingParameterDefinition

from ... import fsar_qgis
from ...fsar_qgis.base.i18n import tr, translatable
from .. import parameters
from ..algorithm import FsarAlgorithm
from ..destinations import check_destinations, sink_path
from ..run import Run
from ..schema import Schema
from ..vectors import write_sink


class Footprints(FsarAlgorithm):
    TITLE = translatable("Footprints")
    GROUP = "products"
    TAGS = translatable("coverage, outline, swath, KML, Google Earth, campaign, index")
    ACCEPTS = {"PRODUCT": "outline of a pass"}
    HELP = (
        translatable("Outlines the area that each pass covers, to find the passes over your site."),
        translatable(
            "There is one polygon per product and band, with campaign, flight, pass, processing version (try), band, "
            "polarisations, site, date, heading, look side and folder. A pass with interferometric data alone has "
            "none."
        ),
    )

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        output = tr(
            "Polygons in longitude and latitude. A name that ends in .kml gives a styled file for Google Earth."
        )
        return [
            parameters.products(),
            parameters.vector_output("OUTPUT", tr("Footprints"), output, parameters.POLYGONS),
        ]

    def perform(self, run: Run) -> None:
        from ...fsar_qgis.jobs.footprints import FIELDS

        check_destinations(run)
        target = sink_path(run, "OUTPUT")
        if target and target.path.suffix.lower() == ".kml":
            fsar_qgis.footprints(output=target.path, **run.arguments)
            destination = self.parameterAsOutputLayer(run.parameters, "OUTPUT", run.context)
            run.deliver("OUTPUT", destination, "footprints", tr("Footprints"))
        else:
            features = fsar_qgis.footprints(**run.arguments)
            write_sink(run, "OUTPUT", features, Schema.of(features, FIELDS), tr("Footprints"), "footprints")
