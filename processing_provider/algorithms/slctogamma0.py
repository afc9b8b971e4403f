"""From an SLC to a map of gamma-0 on the user's heights."""

from __future__ import annotations

from qgis.core import QgsProcessingParameterDefinition

from ...fsar_qgis.base.i18n import tr, translatable
from .. import parameters
from ..algorithm import FsarAlgorithm


class SlcToGamma0(FsarAlgorithm):
    TITLE = translatable("SLC to gamma-0 map on an elevation model")
    GROUP = "workflows"
    TAGS = translatable("model, calibration, geocoding, gamma0, decibel, DEM, lidar, canopy")
    ACCEPTS = {"INPUT": "slc", "DEM": "heights"}
    HELP = (
        translatable("Calibrates an SLC to gamma-0 in decibels and puts it on the map, both on your own heights."),
        translatable(
            "It gives the same values as Backscatter map, for one polarisation. Shadow is no-data. To add steps of "
            "your own, open slctogamma0.model3 from the plugin's folder processing_provider/models in the model "
            "designer."
        ),
    )

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        return [
            parameters.slc(),
            parameters.dem(),
            *parameters.heights(),
            *parameters.looks(),
            parameters.product_of_input(),
            *parameters.grid(),
            parameters.cog(),
            parameters.raster_output("OUTPUT", tr("Gamma-0"), tr("A GeoTIFF on the map, in decibels.")),
        ]
