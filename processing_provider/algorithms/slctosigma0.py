"""From an SLC to a map of sigma-0."""

from __future__ import annotations

from qgis.core import QgsProcessingParameterDefinition

from ...fsar_qgis.base.i18n import tr, translatable
from .. import parameters
from ..algorithm import FsarAlgorithm


class SlcToSigma0(FsarAlgorithm):
    TITLE = translatable("SLC to sigma-0 map")
    GROUP = "workflows"
    TAGS = translatable("model, calibration, geocoding, sigma0, decibel")
    ACCEPTS = {"INPUT": "slc"}
    HELP = (
        translatable("Calibrates an SLC to sigma-0 in decibels and puts it on the map, in one step."),
        translatable(
            "It runs Calibrate backscatter and then Geocode. To adapt it, open slctosigma0.model3 from the plugin's "
            "folder processing_provider/models in the model designer."
        ),
    )

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        return [
            parameters.slc(),
            *parameters.looks(),
            parameters.product_of_input(),
            *parameters.grid(),
            parameters.cog(),
            parameters.raster_output("OUTPUT", tr("Sigma-0"), tr("A GeoTIFF on the map, in decibels.")),
        ]
