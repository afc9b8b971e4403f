"""Polarimetric colour composites."""

from __future__ import annotations

from qgis.core import QgsProcessingParameterDefinition

from ...fsar_qgis.base.choices import DEFAULT_BASIS, Basis
from ...fsar_qgis.base.i18n import tr, translatable
from .. import parameters
from ..algorithm import FsarAlgorithm


class Composite(FsarAlgorithm):
    TITLE = translatable("Polarimetric colour composite")
    GROUP = "backscatter"
    TAGS = translatable("polarimetry, Pauli, lexicographic, RGB, colour")
    ACCEPTS = {"PRODUCT": "image of a pass"}
    HELP = (
        translatable("Combines the polarisations of a pass into a colour image in slant range."),
        translatable(
            "In the Pauli composite, bare soil and water are blue, vegetation is green, and double bounces off "
            "trunks and walls are red. It needs the SLCs of HH, VV, and HV or VH. Geocode the result to see it on "
            "the map."
        ),
    )

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        basis = tr(
            "Red, green and blue are HH - VV, HV and HH + VV in the Pauli composite, and VV, HV and HH in the "
            "lexicographic one."
        )
        return [
            parameters.product(),
            parameters.band(),
            parameters.choice("BASIS", tr("Colours"), basis, Basis, DEFAULT_BASIS),
            *parameters.looks(),
            parameters.extent(),
            parameters.cog(),
            parameters.raster_output(
                "OUTPUT", tr("Colour composite"), tr("A GeoTIFF with three bands of beta-0 amplitude.")
            ),
        ]
