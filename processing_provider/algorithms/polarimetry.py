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
        translatable("Averages the polarimetric matrix of a pass, and tells from it how the ground scatters."),
        translatable(
            "freeman loads with double bounce in red, volume in green and surface in blue. haalpha has the same "
            "colours: alpha runs from blue at 0° to red at 90°, and entropy from 0 to 1 adds green."
        ),
        translatable(
            "The result is in slant range. For a map, set a cell size or a grid: each cell is then decomposed from "
            "the mean matrix of all its samples, and the looks can stay empty. Geocoding onto coarse cells afterwards "
            "is wrong, because a mean of entropies is not the entropy of the mean. A coordinate system or an "
            "elevation model alone gives a map with the product's cell size, and the looks of slant range."
        ),
    )

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        result = tr(
            "haalpha is entropy, anisotropy and alpha. freeman is the power of double bounce, volume and surface. t3 "
            "and c3 are the matrices, as nine bands. copol_phase and copol_coherence compare HH with VV, and need no "
            "other channel."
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
            parameters.explained(window, tr("The odd side, in the result's cells, of a sliding mean.")),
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
