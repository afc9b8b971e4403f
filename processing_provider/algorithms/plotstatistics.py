"""Backscatter per field plot."""

from __future__ import annotations

from qgis.core import QgsProcessingParameterDefinition

from ... import fsar_qgis
from ...fsar_qgis.base.i18n import tr, translatable
from .. import parameters
from ..algorithm import FsarAlgorithm
from ..run import Run
from ..vectors import read_source, write_sink


class PlotStatistics(FsarAlgorithm):
    TITLE = translatable("Backscatter per plot")
    GROUP = "backscatter"
    TAGS = translatable("zonal statistics, field plots, stands, mean, ENL, table")
    ACCEPTS = {"INPUT": "map polygons", "RASTER": "slant backscatter"}
    MENU_RANK = 7
    HELP = (
        translatable("Adds the mean calibrated backscatter of each field plot to its attributes."),
        translatable(
            "The plots are brought into slant range, so the radar samples are never resampled. The mean is taken of "
            "power and then given in decibels, which avoids the bias of averaging decibels. Plots may overlap."
        ),
        translatable(
            "The new columns are pixels (valid samples), mean_db, enl (equivalent number of looks: the squared mean "
            "over the variance), incidence_deg (mean incidence angle) and coverage (the share of the plot that has "
            "valid samples, from 0 to 1). A plot outside the image has 0 pixels and NULL for its means."
        ),
    )

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        image = tr("An slc, slc_coreg or amp file, or calibrated backscatter that is still in slant range.")
        output = tr("The plots, unchanged and on the map, with five more columns.")
        return [
            parameters.features(tr("Plots"), tr("Polygons on the map, in any coordinate system."), parameters.POLYGONS),
            parameters.raster("RASTER", tr("Radar image in slant range"), image),
            parameters.target(),
            parameters.product_of_input(),
            parameters.vector_output("OUTPUT", tr("Plots with backscatter"), output, parameters.POLYGONS),
        ]

    def perform(self, run: Run) -> None:
        from ...fsar_qgis.jobs.plotstatistics import FIELDS
        from ...fsar_qgis.layers.results import day_flown
        from ...fsar_qgis.product.images import open_image

        source = read_source(run)
        result = fsar_qgis.plotstatistics(source.features, **run.arguments)
        image = open_image(run.arguments["raster"])
        metadata = image.metadata
        measured = (
            run.arguments["target"],
            metadata.channel.upper(),
            metadata.secondary or metadata.pass_id,
            metadata.band,
            day_flown(image),
        )
        title = tr("{layer} with {target}").format(layer=source.name, target=" ".join(filter(None, measured)))
        write_sink(run, "OUTPUT", source.table.extended(result, list(FIELDS.values())), title, "statistics")
