"""Plots in one scene: the heights that they lie on, and the cells of a raster that belong to them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..base.control import Control
from ..base.errors import ProductError
from ..base.i18n import tr
from ..dem.heights import Dem
from ..illumination.lit_area import Convention
from ..illumination.profiles import RowProfiles
from ..mapping.lookup import SceneMapping
from ..mapping.vectors import TransformedGeometry
from ..raster.lazy import Raster
from ..steps.flattening import FLAT
from .lit_sums import Lighting, sum_lit_plots
from .placement import needs_lookup_tables, place_on_profiles, place_plots
from .shapes import Plots
from .sums import PlotSums, Summation, sum_plots


class Summand(NamedTuple):
    """A raster, and how its cells are added up."""

    values: Raster
    incidence: Raster | None
    summation: Summation
    convention: Convention | None = None  # the lit area that its mean rests on
    is_flat: bool = False  # whether the values have been divided by that already


def lit_profiles(mapping: SceneMapping, surface: Dem | None, target: str, control: Control) -> RowProfiles | None:
    """Return the profiles on which plots in a raster in slant range are measured, or None if outlines are to serve."""
    if surface is None and target != FLAT:
        return None
    try:
        return RowProfiles(mapping, surface, control)
    except ProductError as error:
        if target == FLAT:
            raise
        message = tr("The DEM only places the plots, and backscatter keeps the product's incidence. {reason}")
        control.warning(message.format(reason=error))
        return None


@dataclass(frozen=True)
class Survey:
    """Plots on `surface`, or else the product's heights. With `profiles`, they are measured by what those light."""

    plots: Plots
    mapping: SceneMapping | None
    surface: Dem | None
    profiles: RowProfiles | None

    def sums(self, summand: Summand, control: Control) -> tuple[Sequence[TransformedGeometry], PlotSums]:
        """Place the plots, on the raster's grid or that of the profiles, and add up their cells."""
        values, incidence, summation, convention, is_flat = summand
        placing, adding = control.part(0, 0.3), control.part(0.3, 1)
        if self.profiles and not self.plots.is_slant:
            placed = place_on_profiles(self.plots, self.profiles, placing)
        else:
            mapping = self.mapping if needs_lookup_tables(self.plots, values.grid) else None
            placed = place_plots(self.plots, values.grid, mapping, None if self.profiles else self.surface, placing)
        if self.profiles is None:
            return placed, sum_plots(placed, values, incidence, summation, adding)
        lighting = Lighting(self.profiles, convention, is_flat, on_profiles=not self.plots.is_slant)
        return placed, sum_lit_plots(placed, values, incidence, summation, lighting, adding)
