"""Polarimetric matrices and their decompositions."""

from __future__ import annotations

from qgis.core import (
    QgsProcessingParameterDefinition,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterNumber,
)

from ...fsar_qgis.base.choices import DEFAULT_POLARIMETRIC, DEFAULT_WINDOW, Polarimetric
from ...fsar_qgis.base.i18n import tr, translatable
from .. import parameters
from ..algorithm import FsarAlgorithm
from ..run import Run


class Polarimetry(FsarAlgorithm):
    TITLE = translatable("Polarimetric decomposition")
    GROUP = "backscatter"
    TAGS = translatable("polarimetry, entropy, anisotropy, alpha, Cloude, Freeman, T3, C3, PolSARpro, co-polar phase")
    ACCEPTS = {"PRODUCT": "image of a pass"}
    MENU_RANK = 7
    HELP = (
        translatable(
            "Tells from the polarisations of a pass how the ground scatters: as a bare surface, as a volume such as a "
            "canopy, or by double bounce off trunks and walls."
        ),
        translatable(
            "Freeman-Durden loads with double bounce in red, volume in green and surface in blue. Entropy and alpha "
            "have the same colours: alpha runs from blue at 0° to red at 90°, and entropy from 0 to 1 adds green."
        ),
        translatable(
            "The result is in slant range. For a map, set a cell size or a grid, and leave the looks empty: each cell "
            "then averages all its samples. Do not geocode onto coarse cells afterwards, because a mean of entropies "
            "is not the entropy of the mean. With only a coordinate system or an elevation model, the map has the "
            "product's cell size."
        ),
    )

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        result = tr(
            "Entropy tells how mixed the scattering is, and alpha its kind. Freeman-Durden gives the power of each "
            "kind. The matrices have nine bands. Phase and coherence between HH and VV need no other polarisation."
        )
        matrix = tr("The matrix on the result's grid, for PolSARpro, SNAP or polsartools. Call the folder T3.")
        whole = QgsProcessingParameterNumber.Type.Integer
        window = QgsProcessingParameterNumber("WINDOW", tr("Sliding window"), whole, DEFAULT_WINDOW, minValue=1)
        folder = QgsProcessingParameterFolderDestination("OUTPUT_FOLDER", tr("T3 folder"), None, True, False)
        return [
            parameters.product(),
            parameters.band(),
            parameters.choice("RESULT", tr("Result"), result, Polarimetric, DEFAULT_POLARIMETRIC),
            *parameters.looks(None),
            parameters.explained(
                window,
                tr(
                    "Smooths the result over a square that is this many cells wide: 3, 5 or another odd number. "
                    "1 does not smooth."
                ),
            ),
            *parameters.grid(),
            parameters.dem(optional=True),
            *parameters.heights(),
            parameters.cog(),
            parameters.raster_output("OUTPUT", tr("Decomposition"), tr("A GeoTIFF with named bands.")),
            parameters.explained(folder, matrix),
        ]

    def perform(self, run: Run) -> None:
        super().perform(run)
        if run.arguments["output_folder"]:
            run.results["OUTPUT_FOLDER"] = run.arguments["output_folder"]
