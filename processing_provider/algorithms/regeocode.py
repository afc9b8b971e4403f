"""From slant range onto the map, at the user's heights."""

from __future__ import annotations

from qgis.core import QgsProcessingParameterDefinition

from ...fsar_qgis.base.choices import DEFAULT_MASKING
from ...fsar_qgis.base.i18n import tr, translatable
from .. import parameters
from ..algorithm import FsarAlgorithm


class Regeocode(FsarAlgorithm):
    TITLE = translatable("Regeocode on an elevation model")
    GROUP = "tomap"
    TAGS = translatable("geocoding, orthorectify, terrain correction, DEM, lidar, canopy, 3D lookup table")
    ACCEPTS = {"INPUT": "slant raster", "DEM": "heights"}
    MENU_RANK = 4
    HELP = (
        translatable("Puts a raster from slant range on the map, at the heights of your own elevation model."),
        translatable(
            "A radar sees a treetop nearer than its trunk, by about the tree's height. With a model of the canopy's "
            "surface, crowns move to where they stand. Voids in the model give no-data."
        ),
        translatable(
            "It moves values and does not correct them. For backscatter on forest or mountains, use Backscatter map."
        ),
        translatable(
            "Say whether your heights are measured from sea level or from the ellipsoid: the wrong one shifts the "
            "image by tens of metres. The log compares them with the product's own, and warns if they look mixed up."
        ),
    )

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        azimuth = tr("For each output cell, the row of the SLC that it shows. Whole numbers are sample centres.")
        across = tr("For each output cell, the column of the SLC that it shows. Whole numbers are sample centres.")
        output = tr("A GeoTIFF on the map, with all bands of the input.")
        return [
            parameters.slant_raster(),
            parameters.dem(),
            *parameters.heights(),
            parameters.advanced(parameters.mask(DEFAULT_MASKING)),
            parameters.product_of_input(),
            parameters.advanced(parameters.band()),
            parameters.advanced(parameters.resampling()),
            *parameters.grid(),
            *parameters.input_sampling(),
            parameters.cog(),
            parameters.raster_output("OUTPUT", tr("Regeocoded"), output),
            parameters.raster_output("OUTPUT_AZ", tr("Azimuth lookup table"), azimuth),
            parameters.raster_output("OUTPUT_RG", tr("Range lookup table"), across),
        ]
