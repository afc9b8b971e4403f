"""From slant range onto the map."""

from __future__ import annotations

from qgis.core import QgsProcessingParameterDefinition

from ...fsar_qgis.base.i18n import tr, translatable
from .. import parameters
from ..algorithm import FsarAlgorithm


class Geocode(FsarAlgorithm):
    TITLE = translatable("Geocode")
    GROUP = "tomap"
    TAGS = translatable("geocoding, orthorectify, terrain correction, lookup table, project")
    ACCEPTS = {"INPUT": "slant raster"}
    MENU_RANK = 3
    HELP = (
        translatable("Puts a raster from slant range, the radar's own geometry, on the map."),
        translatable(
            "The result lies exactly on the delivered geocoded images, at the product's own heights. Whatever stands "
            "above those, such as a forest, appears shifted towards the flight track. To correct that with your own "
            "heights, use Regeocode, or Backscatter map for backscatter."
        ),
    )

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        return [
            parameters.slant_raster(),
            parameters.product_of_input(),
            parameters.advanced(parameters.band()),
            parameters.resampling(),
            *parameters.grid(),
            *parameters.input_sampling(),
            parameters.cog(),
            parameters.raster_output(
                "OUTPUT", tr("Geocoded"), tr("A GeoTIFF on the map, with all bands of the input.")
            ),
        ]
