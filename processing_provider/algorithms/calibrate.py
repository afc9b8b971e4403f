"""Radiometric calibration."""

from __future__ import annotations

from qgis.core import QgsProcessingParameterDefinition

from ...fsar_qgis.base.choices import AUTO, DEFAULT_TARGET, InputKind
from ...fsar_qgis.base.i18n import tr, translatable
from .. import parameters
from ..algorithm import FsarAlgorithm


class Calibrate(FsarAlgorithm):
    TITLE = translatable("Calibrate backscatter")
    GROUP = "backscatter"
    TAGS = translatable("calibration, sigma0, gamma0, beta0, decibel, multilook, speckle")
    ACCEPTS = {"INPUT": "backscatter"}
    MENU_RANK = 2
    HELP = (
        translatable("Turns an SLC or an amplitude image into calibrated backscatter: beta-0, sigma-0 or gamma-0."),
        translatable(
            "The result stays in the input's geometry, slant range or map. Each sample is corrected for its "
            "incidence angle, then the looks are averaged as power, and decibels are taken last. Samples outside "
            "the product's mask, or with an incidence outside 0° to 90°, do not count."
        ),
        translatable(
            "With an elevation model, sigma-0 and gamma-0 are corrected by the area that the radar lights, instead of "
            "the incidence angle. That evens out slopes and layover, and leaves shadow as no-data."
        ),
    )

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        image = tr("An slc, slc_coreg, amp, ampgeo or mlookgeo file, or an earlier result of this algorithm.")
        kind = tr(
            "Needed only for a renamed or exported file. Choose slc or amp if it holds the values of such a file. A "
            "layer that was exported from QGIS holds decibels: gamma-0 if it was an amplitude, and beta-0 if it was an "
            "SLC."
        )
        incidence = tr("Local incidence angles in radians, to use instead of the product's own.")
        return [
            parameters.raster("INPUT", tr("SLC or amplitude"), image),
            parameters.terrain_target(DEFAULT_TARGET),
            parameters.scale(),
            *parameters.looks(),
            parameters.dem(optional=True),
            *parameters.heights(),
            parameters.extent(),
            parameters.advanced(parameters.choice("INPUT_KIND", tr("Kind of input"), kind, InputKind, AUTO)),
            parameters.advanced(parameters.raster("INCIDENCE", tr("Incidence"), incidence, optional=True)),
            parameters.product_of_input(),
            parameters.cog(),
            parameters.raster_output("OUTPUT", tr("Backscatter"), tr("A GeoTIFF in the geometry of the input.")),
        ]
