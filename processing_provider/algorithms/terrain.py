"""Shadow, layover and local incidence."""

from __future__ import annotations

from qgis.core import QgsProcessingParameterDefinition

from ...fsar_qgis.base.i18n import tr, translatable
from .. import parameters
from ..algorithm import FsarAlgorithm


class Terrain(FsarAlgorithm):
    TITLE = translatable("Shadow, layover and incidence")
    GROUP = "tomap"
    TAGS = translatable("shadow, layover, mask, local incidence angle, terrain, DEM, slope")
    ACCEPTS = {"PRODUCT": "image of a pass"}
    HELP = (
        translatable("Maps where a pass sees the ground, and under which angle."),
        translatable(
            "The mask is 0 where the surface is visible, 1 in shadow, 2 in layover and 3 in both. Layover is where "
            "echoes of several places mix: the ground in front of a forest, its edge, and the canopy just behind."
        ),
        translatable("An elevation model gives no-data where it ends, and casts no shadow from beyond its edge."),
    )

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        incidence = tr("The angle at which the beam meets the surface, in radians: 0 is head-on.")
        return [
            parameters.product(),
            parameters.band(),
            parameters.dem(optional=True),
            *parameters.heights(),
            *parameters.grid(),
            parameters.cog(),
            parameters.raster_output(
                "OUTPUT", tr("Shadow and layover"), tr("A GeoTIFF of bytes, where 255 is no-data.")
            ),
            parameters.raster_output("OUTPUT_INCIDENCE", tr("Local incidence"), incidence),
        ]
