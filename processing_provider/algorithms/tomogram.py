"""Power by height from a stack."""

from __future__ import annotations

from qgis.core import QgsProcessingParameterDefinition, QgsProcessingParameterNumber, QgsProcessingParameterString

from ...fsar_qgis.base.choices import (
    DEFAULT_HEIGHT_MAX,
    DEFAULT_HEIGHT_MIN,
    DEFAULT_HEIGHT_STEP,
    DEFAULT_TOMOGRAPHIC,
    Polarisation,
    Tomographic,
)
from ...fsar_qgis.base.i18n import tr, translatable
from .. import parameters
from ..algorithm import FsarAlgorithm
from ..parameters import advanced, explained


def _metres(name: str, title: str, help: str, default: float) -> QgsProcessingParameterDefinition:
    parameter = QgsProcessingParameterNumber(name, title, QgsProcessingParameterNumber.Type.Double, default)
    parameter.setMetadata({"widget_wrapper": {"decimals": 2}})
    return explained(parameter, help)


class Tomogram(FsarAlgorithm):
    TITLE = translatable("Tomogram")
    GROUP = "backscatter"
    TAGS = translatable("tomography, TomoSAR, stack, vertical profile, forest structure, Fourier, Capon, kz")
    ACCEPTS = {"PRODUCT": "image of a pass"}
    MENU_RANK = 7  # after Polarimetric decomposition
    HELP = (
        translatable(
            "Looks into a forest or into ice: tells from a stack of at least three passes how much power comes from "
            "each height. The result has a band for each height."
        ),
        translatable(
            "Give the master pass. The passes that were coregistered to it are found by themselves, also in other "
            "flights. The log names them, and tells the vertical resolution and the height of ambiguity. A band holds "
            "the beta-0 from within about one vertical resolution of its height."
        ),
        translatable(
            "The result is in slant range, where height 0 is the surface that the phases were flattened to: the "
            "processor's DEM, or the flat earth if no pha_dem is delivered. For a map, set a cell size: each height "
            "is then put in its own place, and counts from the product's height at the cell. Neither need be the "
            "ground."
        ),
        translatable(
            "Fourier gives calibrated power. Capon is sharper, but its decibels are unreliable and not to be measured. "
            "Peaks are where the radar scatters most, and not the heights of the ground and the trees."
        ),
    )

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        master = parameters.product()
        master.setDescription(tr("Master pass"))
        polarisation = tr("HH shows more of the ground, and HV more of the canopy. By default, HH if it is there.")
        passes = tr(
            "The secondaries to use, separated by commas, such as 0102,0103. The last four digits of an id will do "
            "where they are unique. By default, all."
        )
        method = tr("Capon's power falls by many decibels with few looks or small phase errors. Use it only to look.")
        looks_az, looks_rg = parameters.looks(None)
        window = tr(
            "How many rows, along the flight, are averaged. By default, the window is about square on the ground, has "
            "four independent looks for each pass, and is no smaller than a cell of the map."
        )
        limits = tr("The two limits should lie less than the height of ambiguity apart.")
        step = tr("From one band to the next. A smaller step does not improve the vertical resolution.")
        spacing, crs, extent, grid = parameters.grid()
        size = tr("Set it for a map, in the unit of the result's coordinate system. 10 to 20 m suit most stacks.")
        peaks = tr(
            "A GeoTIFF with the heights of the lowest, the strongest and the highest peak, in metres. On the map, it "
            "is empty where the swath ends below the highest height, or above the lowest. Narrower limits fill it."
        )
        return [
            master,
            parameters.band(),
            parameters.choice("POLARISATION", tr("Polarisation"), polarisation, Polarisation, None),
            advanced(explained(QgsProcessingParameterString("PASSES", tr("Only these passes"), optional=True), passes)),
            parameters.choice("METHOD", tr("Method"), method, Tomographic, DEFAULT_TOMOGRAPHIC),
            advanced(explained(looks_az, window)),
            advanced(looks_rg),
            _metres("HEIGHT_MIN", tr("Lowest height in metres"), limits, DEFAULT_HEIGHT_MIN),
            _metres("HEIGHT_MAX", tr("Highest height in metres"), limits, DEFAULT_HEIGHT_MAX),
            advanced(_metres("HEIGHT_STEP", tr("Height step in metres"), step, DEFAULT_HEIGHT_STEP)),
            advanced(parameters.scale()),
            explained(spacing, size),
            crs,
            extent,
            grid,
            parameters.cog(),
            parameters.raster_output("OUTPUT", tr("Tomogram"), tr("A GeoTIFF with a band for each height.")),
            parameters.raster_output("OUTPUT_PEAKS", tr("Heights of peaks"), peaks),
        ]
