"""Every pass of a campaign on one map grid."""

from __future__ import annotations

from collections.abc import Mapping

from qgis.core import QgsProcessingParameterDefinition, QgsProcessingParameterString

from ...fsar_qgis.base.choices import DEFAULT_MAP_MASKING, DEFAULT_MAP_TARGET
from ...fsar_qgis.base.i18n import tr, translatable
from ...fsar_qgis.layers.projects.selection import current_campaign
from .. import parameters
from ..algorithm import FsarAlgorithm
from ..parameters import advanced, explained


class TimeSeries(FsarAlgorithm):
    TITLE = translatable("Time series")
    GROUP = "backscatter"
    TAGS = translatable("campaign, dates, change, multitemporal, stack, backscatter, gamma0, sigma0")
    MENU_RANK = 1  # after Backscatter map
    HELP = (
        translatable("Maps the backscatter of every pass of a campaign on one grid, so that dates can be compared."),
        translatable(
            "Each pass is mapped as Backscatter map does it. The bands run by time and then by polarisation, and are "
            "named like 2024-06-13 24simfsr0101 HV. Statistics per plot measures all dates at once."
        ),
        translatable(
            "Where a pass has several tries, the highest is used. A damaged pass is reported, and the others are "
            "mapped. A warning tells if the passes differ so much in heading or incidence that this can be taken for "
            "change."
        ),
    )

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        passes = tr(
            "The passes to map, separated by commas, such as 0101,0301. The last four digits of an id will do where "
            "they are unique. By default, all."
        )
        size = tr(
            "In the unit of the result's coordinate system. Larger cells have less speckle, so that smaller changes "
            "show. By default, the largest cells that a pass has."
        )
        area = tr(
            "The site to map, which is much quicker than whole passes. It is needed where the passes do not overlap. "
            "Those that miss it are left out."
        )
        spacing, crs, extent, grid = parameters.grid()
        output = tr("A GeoTIFF with a band for each pass and polarisation.")
        return [
            parameters.products(),
            parameters.band(tr("The radar's frequency band. Needed only if the passes have several.")),
            advanced(explained(QgsProcessingParameterString("PASSES", tr("Passes"), optional=True), passes)),
            parameters.terrain_target(DEFAULT_MAP_TARGET),
            advanced(parameters.scale()),
            parameters.dem(optional=True),
            *parameters.heights(),
            advanced(parameters.mask(DEFAULT_MAP_MASKING)),
            explained(spacing, size),
            explained(crs, tr("By default, the one that most passes have.")),
            explained(extent, area),
            grid,
            parameters.raster_output("OUTPUT", tr("Time series"), output),
        ]

    def suggest(self, declared: Mapping[str, QgsProcessingParameterDefinition]) -> None:
        """Let the dialog open with the whole campaign of the loaded pass, in its band."""
        super().suggest(declared)
        if campaign := current_campaign():
            declared["PRODUCT"].setGuiDefaultValueOverride(campaign)
