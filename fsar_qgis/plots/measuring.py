"""Plots in one scene: the heights that they lie on, and the cells of a raster that belong to them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..base.control import Control
from ..base.errors import FormatError, InputError, ProductError
from ..base.i18n import tr
from ..dem.heights import Dem
from ..illumination.lit_area import Convention
from ..illumination.profiles import RowProfiles
from ..mapping.lookup import SceneMapping
from ..mapping.vectors import TransformedGeometry
from ..product.scene import Scene
from ..raster.grid import Grid
from ..raster.lazy import Raster
from ..steps.flattening import FLAT
from ..steps.looks import missing_parameters, speckle_of
from ..steps.rough_surface import warn_of_plots_at_edge
from ..vector.geometry import area_of
from .hidden import Visibility, if_possible, quiet
from .lit_sums import Lighting, sum_lit_plots
from .placement import needs_lookup_tables, place_on_profiles, place_plots
from .shapes import Plots
from .sums import PlotSums, Summation, bounds_of, sum_plots

_DECIBELS = 4.34  # 10 / ln 10: by how many decibels a small relative error moves a power


class Summand(NamedTuple):
    """A raster, and how its cells are added up."""

    values: Raster
    incidence: Raster | None
    summation: Summation
    convention: Convention | None = None  # the lit area that its mean rests on
    is_flat: bool = False  # whether the values have been divided by that already


def lit_profiles(mapping: SceneMapping, dem: Dem | None, target: str, control: Control) -> RowProfiles | None:
    """Return the profiles on which plots in a raster in slant range are measured, or None if outlines are to serve."""
    if dem is None and target != FLAT:
        return None
    try:
        return RowProfiles(mapping, dem, control)
    except ProductError as error:
        if target == FLAT:
            raise
        message = tr("The DEM only places the plots, and backscatter keeps the product's incidence. {reason}")
        control.warning(message.format(reason=error))
        return None


class Measured(NamedTuple):
    """The sums of plots, and where they lie: on the raster's grid, or else on that of the profiles."""

    sums: PlotSums
    placed: Sequence[TransformedGeometry]
    raster: Raster
    on_profiles: bool = False


@dataclass(frozen=True)
class PlotsInScene:
    """Plots on a DEM, or else on the product's heights. With `profiles`, they are measured by their lit area."""

    plots: Plots
    scene: Scene | None
    mapping: SceneMapping | None  # unless measuring does without
    dem: Dem | None = None
    profiles: RowProfiles | None = None
    lacks_dem: bool = False  # the raster is a map on a DEM that was not given, so that other heights would mislead
    visibility: Visibility | None = None  # if the caller has it at hand

    def measure(self, summand: Summand, control: Control) -> Measured:
        """Place the plots, and add up their cells."""
        values, incidence, summation, convention, is_flat = summand
        placing, adding, grid = control.part(0, 0.3), control.part(0.3, 1), values.grid
        if self.profiles is None:
            mapping = self.mapping if needs_lookup_tables(self.plots, grid) else None
            placed = place_plots(self.plots, grid, mapping, self.dem, placing)
            return Measured(sum_plots(placed, values, incidence, summation, adding), placed, values)
        lighting = Lighting(self.profiles, convention, is_flat, on_profiles=not self.plots.is_slant)
        if lighting.on_profiles:
            placed = place_on_profiles(self.plots, self.profiles, placing)
            if convention:
                warn_of_plots_at_edge(self.profiles, [bounds_of(plot) for plot in placed if plot.parts], control)
        else:
            placed = self._placed(grid, placing)
        sums = sum_lit_plots(placed, values, incidence, summation, lighting, adding)
        return Measured(sums, placed, values, lighting.on_profiles)

    def certainty(self, measured: Measured, is_backscatter: bool, control: Control) -> dict[str, np.ndarray]:
        """Return the columns that tell how far each plot's values can be trusted. NaN where that is unknown."""
        control, count = quiet(control), len(measured.placed)
        in_scene, shares, looks = self, np.full((count, 2), np.nan), np.full(count, np.nan)
        if self.scene:
            with if_possible(control):
                mapping = self.mapping or SceneMapping.open(self.scene, control)
                in_scene = replace(self, mapping=mapping)
                shares = in_scene._hidden_shares(mapping, measured, control)
            if is_backscatter:
                with suppress(FormatError, ProductError):  # of damaged parameters or tables, which has been said
                    looks = in_scene._looks(self.scene, measured, control)
        return {"shadow": shares[:, 0], "layover": shares[:, 1], "looks": looks, "error_db": error_db(looks)}

    def _placed(self, grid: Grid, control: Control) -> list[TransformedGeometry]:
        """Return the plots on a grid in slant range, by the product's own heights."""
        mapping = self.mapping if needs_lookup_tables(self.plots, grid) else None
        return place_plots(self.plots, grid, mapping, None, control)

    def _hidden_shares(self, mapping: SceneMapping, measured: Measured, control: Control) -> np.ndarray:
        if self.lacks_dem:
            raise InputError(measured.raster.path, tr("Was made on a DEM. Give that as `dem` too."))
        visibility = self.visibility or (
            Visibility(self.profiles) if self.profiles else Visibility.of(mapping, self.dem, control)
        )
        if measured.on_profiles:
            return visibility.on_profiles(measured.placed)
        if self.plots.is_slant:
            return visibility.in_slc(self._placed(mapping.slc, control))
        if not measured.raster.grid.is_map and visibility.spares(len(measured.placed)):
            return np.array([[0.0 if plot.parts else np.nan] * 2 for plot in measured.placed])
        return visibility.on_profiles(place_on_profiles(self.plots, visibility.profiles, control))

    def _looks(self, scene: Scene, measured: Measured, control: Control) -> np.ndarray:
        """Return the independent looks of a rectangle with as many samples, and as many rows, as each plot has."""
        sums, placed, raster, on_profiles = measured
        if missing := missing_parameters(scene):
            control.info(tr("The parameters lack {names}, so looks and error_db stay empty.").format(names=missing))
            return np.full(len(placed), np.nan)
        if not raster.grid.is_map:
            _, width, _, _, _, height = np.abs(raster.grid.affine)
            samples = sums.even_cells() * width * height
            rows = np.array([_rows_of(plot) for plot in placed]) * (1 if on_profiles else height)
        elif self.mapping:
            in_slc = self._placed(self.mapping.slc, control)
            samples = sums.even_cells() * [_whole_area(a) / (_whole_area(b) or 1) for a, b in zip(in_slc, placed)]
            rows = np.array([_rows_of(plot) for plot in in_slc])
        else:
            return np.full(len(placed), np.nan)
        rows = np.clip(rows * sums.coverage(sums.valid_cells), 1, np.maximum(samples, 1))
        speckle = speckle_of(scene)
        return np.array([speckle.looks_in_window(down, n / down) if n else np.nan for n, down in zip(samples, rows)])


def error_db(looks: np.ndarray | float) -> np.ndarray:
    """Return the standard error that speckle gives the mean power of so many independent looks, in decibels."""
    return np.asarray(_DECIBELS / np.sqrt(looks))


def _rows_of(plot: TransformedGeometry) -> float:
    return sum(float(np.ptp(part.paths[0][:, 0])) for part in plot.parts)


def _whole_area(plot: TransformedGeometry) -> float:
    return area_of(plot.parts) / (plot.area_fraction or 1)


def warn_of_hidden_plots(certainty: Mapping[str, np.ndarray], name: str, control: Control) -> None:
    """Count the plots that the columns of `PlotsInScene.certainty` show in shadow or layover."""
    if count := np.count_nonzero(certainty["shadow"] + certainty["layover"] > 0):
        message = tr(
            "{name}: {count} of {total} plots lie wholly or partly in shadow or layover, so their values may not be "
            "their own. The columns shadow and layover tell how much."
        )
        control.warning(message.format(name=name, count=count, total=len(certainty["shadow"])))
