"""A map raster into slant range."""

from __future__ import annotations

from qgis.core import QgsProcessingParameterDefinition

from ...fsar_qgis.base.i18n import tr, translatable
from .. import parameters
from ..algorithm import FsarAlgorithm


class RasterToSlant(FsarAlgorithm):
    TITLE = translatable("Raster to slant range")
    GROUP = "toslant"
    TAGS = translatable("back-projection, radar geometry, land cover, biomass, reference data")
    ACCEPTS = {"INPUT": "map raster"}
    MENU_RANK = 5
    HELP = (
        translatable("Brings a map raster, such as land cover or biomass, into the radar's own geometry."),
        translatable(
            "The result overlays the SLC sample by sample, so the two can be compared without resampling the radar "
            "data. The raster is resampled once, and by default whole-numbered classes are never blended. Use the "
            "same looks as for the radar image that you compare it with."
        ),
        translatable(
            "Values are placed at the product's heights. For a raster of a forest, give its canopy as elevation model, "
            "or it lands about a tree's height too far from the track."
        ),
    )

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        output = tr("A GeoTIFF that overlays the SLC, with all bands of the input.")
        return [
            parameters.raster("INPUT", tr("Raster on the map"), tr("It may have any coordinate system and cell size.")),
            parameters.product(),
            parameters.band(),
            parameters.resampling(),
            *parameters.looks(),
            parameters.dem(optional=True),
            *parameters.heights(),
            parameters.cog(),
            parameters.raster_output("OUTPUT", tr("In slant range"), output),
        ]
