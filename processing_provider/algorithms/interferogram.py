"""Coherence and phase of a pair."""

from __future__ import annotations

from qgis.core import QgsProcessingParameterDefinition

from ...fsar_qgis.base.choices import DEFAULT_COHERENCE_LOOKS
from ...fsar_qgis.base.i18n import tr, translatable
from .. import parameters
from ..algorithm import FsarAlgorithm


class Interferogram(FsarAlgorithm):
    TITLE = translatable("Coherence and interferometric phase")
    GROUP = "backscatter"
    TAGS = translatable("interferometry, InSAR, interferogram, coherence, phase")
    ACCEPTS = {"INPUT": "coregistered slc"}
    HELP = (
        translatable(
            "Compares the images of two passes, in slant range: a coregistered SLC, and that of the master pass that "
            "it was aligned with."
        ),
        translatable(
            "Coherence is near 1 where the two passes saw the same, and falls over tall vegetation, water and "
            "change. The phase is that of master × conj(secondary), less the delivered topographic and flat-earth "
            "phase; the log names what was subtracted. Few looks overestimate low coherence."
        ),
        translatable(
            "Neighbouring samples share their speckle, so 5 × 5 of them are often only 6 independent looks. With so "
            "few, even pure noise seems coherent. The log says how much, and above 0.2 a warning suggests more looks."
        ),
    )

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        image = tr("An slc_coreg file from the INF folder, under its delivered name. Its master is found by itself.")
        phase = tr("A GeoTIFF of the flattened phase in radians, from -π to π.")
        return [
            parameters.raster("INPUT", tr("Coregistered SLC"), image),
            parameters.product_of_input(),
            *parameters.looks(DEFAULT_COHERENCE_LOOKS),
            parameters.extent(),
            parameters.cog(),
            parameters.raster_output("OUTPUT", tr("Coherence"), tr("A GeoTIFF of the coherence, from 0 to 1.")),
            parameters.raster_output("OUTPUT_PHASE", tr("Phase"), phase),
        ]
