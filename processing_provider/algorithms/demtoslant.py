"""An elevation model into slant range."""

from __future__ import annotations

from qgis.core import QgsProcessingParameterDefinition

from ...fsar_qgis.base.choices import DEFAULT_FRAME, Frame
from ...fsar_qgis.base.i18n import tr, translatable
from .. import parameters
from ..algorithm import FsarAlgorithm


class DemToSlant(FsarAlgorithm):
    TITLE = translatable("Elevation model to slant range")
    GROUP = "toslant"
    TAGS = translatable("back-projection, radar geometry, DEM, lidar, height, slantdem")
    ACCEPTS = {"DEM": "heights"}
    HELP = (
        translatable("Gives the height of your elevation model at each sample of the SLC."),
        translatable(
            "Each cell of the model is placed by its own height, so a canopy lands where the radar sees it. "
            "Use it to compare lidar with heights from interferometry. A tomogram counts from the product's heights "
            "instead: trace the model over its slice in the Profile panel."
        ),
    )

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        frame = tr(
            "The WGS84 ellipsoid, or a flat plane through the product's reference point, its fixpoint. Choose the "
            "plane to compare with the delivered slantdem file."
        )
        return [
            parameters.dem(),
            parameters.product(),
            parameters.band(),
            *parameters.heights(),
            parameters.choice("FRAME", tr("Give the result's heights above"), frame, Frame, DEFAULT_FRAME),
            parameters.cog(),
            parameters.raster_output(
                "OUTPUT", tr("Heights in slant range"), tr("A GeoTIFF of heights in metres that overlays the SLC.")
            ),
        ]
