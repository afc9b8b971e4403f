"""From a product to a map of backscatter, in one step."""

from __future__ import annotations

from qgis.core import QgsProcessingParameterDefinition

from ...fsar_qgis.base.choices import DEFAULT_MAP_MASKING, DEFAULT_MAP_TARGET
from ...fsar_qgis.base.i18n import tr, translatable
from .. import parameters
from ..algorithm import FsarAlgorithm


class Backscatter(FsarAlgorithm):
    TITLE = translatable("Backscatter map")
    GROUP = "backscatter"
    TAGS = translatable("analysis-ready, RTC, terrain flattening, calibration, geocoding, gamma0, sigma0")
    ACCEPTS = {"PRODUCT": "image of a pass"}
    MENU_RANK = 1
    HELP = (
        translatable("Makes a calibrated map of all polarisations of a pass, in one step."),
        translatable(
            "The bands are named, in the order HH, HV, VH, VV, and load as a colour composite with VV in red, HV in "
            "green and HH in blue."
        ),
        translatable(
            "On forest and mountains, give an elevation model. It puts crowns and slopes in their place, and corrects "
            "their brightness. Cells in radar shadow are no-data."
        ),
    )

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        return [
            parameters.product(),
            parameters.band(),
            parameters.terrain_target(DEFAULT_MAP_TARGET),
            parameters.advanced(parameters.scale()),
            parameters.dem(optional=True),
            *parameters.heights(),
            parameters.advanced(parameters.mask(DEFAULT_MAP_MASKING)),
            *parameters.grid(),
            parameters.cog(),
            parameters.raster_output("OUTPUT", tr("Backscatter"), tr("A GeoTIFF with a band for each polarisation.")),
        ]
