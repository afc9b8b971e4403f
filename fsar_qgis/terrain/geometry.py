"""How the radar views any point, at any height: a smooth model of the lookup tables that also holds beyond them.

Its frame is in metres from the middle of the swath: `along` the track, `across` it outwards, and the height. From a
straight track, the square of the range is a quadratic in these, and azimuth is nearly linear.
"""

from __future__ import annotations

from itertools import combinations_with_replacement

import numpy as np

from ..base.arrays import Coordinates, Indices
from ..base.control import Control
from ..base.crs import LONLAT, Transform
from ..base.errors import FormatError, ProductError
from ..base.i18n import tr
from ..mapping.lookup import SceneMapping
from ..product.scene import Scene
from ..raster.grid import Grid, Pair
from ..raster.lazy import probes
from ..sar.frames import centred_to_local, geodetic_to_centred

_UNIT = 1000.0  # metres, which keeps the fit well conditioned
_SAMPLES = 250
_LIFT = 20.0  # metres above and below the tables' heights, at which their polynomials are fitted too
_MOST_MISFIT, _USELESS_MISFIT = 0.25, 200.0  # samples
_MOST_SPACING_ERROR = 0.03


def spacings(scene: Scene) -> tuple[float, float]:
    """The SLC's spacing in azimuth and in slant range, in metres."""
    found = {name: scene.parameters.number(name) or 0.0 for name in ("ps_az", "ps_rg")}
    if missing := [name for name, value in found.items() if not 0 < value < np.inf]:
        message = tr("Its parameters lack the spacing {names}. Copy the pp_*.xml files of RGI-RDP from the delivery.")
        raise ProductError(scene.product.folder, message.format(names=", ".join(missing)))
    return found["ps_az"], found["ps_rg"]


def _terms(*coordinates: Coordinates) -> list[np.ndarray]:
    """1, then each coordinate, and then their products in pairs."""
    scaled = np.broadcast_arrays(1.0, *(np.asarray(value, float) / _UNIT for value in coordinates))
    return [first * second for first, second in combinations_with_replacement(scaled, 2)]


def _evaluated(coefficients: np.ndarray, terms: list[np.ndarray]) -> np.ndarray:
    """Not by BLAS, whose threads would go on spinning on the cores that ours need."""
    return np.einsum("t,t...->...", coefficients, terms)


def _fit(terms: list[np.ndarray], values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The coefficients and the residuals."""
    design = np.column_stack(terms)
    coefficients = np.linalg.lstsq(design, values, rcond=1e-11)[0]
    return coefficients, values - _evaluated(coefficients, terms)


def _samples(mapping: SceneMapping) -> np.ndarray:
    """Row, column, azimuth, range and the height terms of cells that span the swath."""
    for spread in (3, 5, 9, 27):
        parts = [
            np.concatenate([np.broadcast_arrays(*window.lattice()), values, mapping.uncached_terms.read(window)])
            for window, values in probes(mapping.table, spread=spread)
            if not np.isnan(values).all()
        ]
        samples = np.concatenate([part[:, ::8, ::8].reshape(9, -1) for part in parts] or [np.empty((9, 0))], axis=1)
        samples = samples[:, np.isfinite(samples).all(axis=0)]
        if samples.shape[1] > 60 and (np.ptp(samples[2:4], axis=1) > 0.4 * np.array(mapping.slc.shape)).all():
            break
    if samples.shape[1] <= 20:
        raise FormatError(mapping.uncached_terms.path, tr("The lookup table has no usable cells. Copy the file again."))
    return samples[:, np.unique(np.linspace(0, samples.shape[1] - 1, _SAMPLES).astype(int))]


def metres_per_cell(grid: Grid, row: float, col: float) -> np.ndarray:
    """The 2 × 2 of east and north by row and column."""
    rows, cols = row + np.array([0, 1, 0]), col + np.array([0, 0, 1])
    lon, lat = Transform(grid.crs, LONLAT)(*grid.to_world(rows, cols))
    return centred_to_local(geodetic_to_centred(lon, lat, 0 * lon), np.array([lon[0], lat[0], 0.0]))[:2, 1:]


class Viewing:
    def __init__(self, mapping: SceneMapping, control: Control) -> None:
        rows, cols, az, rg, own, az_1, az_2, rg_1, rg_2 = _samples(mapping)
        self.az_spacing, self.rg_spacing = spacings(mapping.scene)
        if not np.median(rg_1) < 0:  # what is higher is nearer
            message = tr("The height polynomials do not describe a radar above the ground. Copy the tables again.")
            raise FormatError(mapping.scene.require("sr2geo3d_rg_o1"), message)
        self._centre, self.height = (rows.mean(), cols.mean()), float(own.mean())
        self._axes = metres_per_cell(mapping.grid, *self._centre)
        self.table_spacing = float(np.sqrt(abs(np.linalg.det(self._axes))))
        lift = np.array([[-_LIFT], [0], [_LIFT]])
        az, rg, heights = (
            values.ravel()
            for values in (az + lift * (az_1 + lift * az_2), rg + lift * (rg_1 + lift * rg_2), own + lift)
        )
        cells = np.tile(rows, 3), np.tile(cols, 3)

        terms = self._terms(*self.place(*cells), heights)
        az_slope, rg_slope = (_fit(terms, index)[0][1:4] / _UNIT for index in (az, rg))
        outwards = rg_slope[:2] / np.hypot(*rg_slope[:2])
        ahead = np.array([-outwards[1], outwards[0]])
        ahead *= np.sign(ahead @ az_slope[:2])
        self._axes = np.array([ahead, outwards]) @ self._axes
        self.squint = float(np.arctan(-(az_slope @ rg_slope) / np.linalg.norm(rg_slope) / (ahead @ az_slope[:2])))
        measured = 1 / float(ahead @ az_slope[:2]), 1 / float(np.linalg.norm(rg_slope) * np.cos(self.squint))
        self._check_spacings(measured, mapping.scene, control)

        terms = self._terms(*self.place(*cells), heights)
        metres = rg * self.rg_spacing
        with np.errstate(divide="ignore"):  # the quadratic term tells the range, since it is sin²θ / 2R
            ranges = (1 - np.square(rg_1 * self.rg_spacing)) / (2 * np.abs(rg_2) * self.rg_spacing)
        self._near = float(np.clip(np.median(np.tile(ranges, 3) - metres), 300, 30_000))
        bend, misfit = _fit(terms, metres)[1], _fit(terms, np.square(self._near + metres))[1]
        self._near -= float(bend @ misfit / (2 * (bend @ bend + 0.05**2 * bend.size)))  # a wide swath tells it better
        self._squared, misfit = _fit(terms, np.square(self._near + metres))
        self._skew = -float(np.sin(self.squint)) / self.az_spacing
        self._azimuth, az_misfit = _fit(terms, az - self._skew * (self._near + metres))
        worst = np.percentile(np.abs([az_misfit, misfit / (2 * self._near * self.rg_spacing)]), 95, axis=1).max()
        if not worst <= _USELESS_MISFIT:
            message = tr("The height polynomials do not describe a radar above the ground. Copy the tables again.")
            raise FormatError(mapping.path, message)
        if worst > _MOST_MISFIT:
            message = tr(
                "{path}: The lookup tables stray by {misfit:.1f} samples from the geometry of a straight track. "
                "Shadow, layover and incidence may be misplaced by as much."
            )
            control.warning(message.format(path=mapping.path, misfit=worst))

    def _check_spacings(self, measured: tuple[float, float], scene: Scene, control: Control) -> None:
        if not np.allclose(measured, (self.az_spacing, self.rg_spacing), rtol=_MOST_SPACING_ERROR, atol=0):
            self.az_spacing, self.rg_spacing = measured
            message = tr(
                "{folder}: ps_az and ps_rg do not fit the lookup tables, whose spacings of {az:.3g} m and {rg:.3g} m "
                "are used instead."
            )
            control.warning(message.format(folder=scene.product.folder, az=measured[0], rg=measured[1]))

    def _terms(self, along: Coordinates, across: Coordinates, height: Coordinates) -> list[np.ndarray]:
        return _terms(along, across, np.asarray(height) - self.height)

    def place(self, rows: Indices, cols: Indices) -> Pair:
        """Along and across, of the tables' rows and columns."""
        along, across = (
            row * (rows - self._centre[0]) + col * (cols - self._centre[1]) for row, col in self._axes.tolist()
        )
        return along, across

    def cells(self, along: Coordinates, across: Coordinates) -> Pair:
        rows, cols = (
            centre + a * along + b * across for centre, (a, b) in zip(self._centre, np.linalg.inv(self._axes))
        )
        return rows, cols

    def squared_range(self, along: Coordinates, across: Coordinates, height: Coordinates) -> np.ndarray:
        return _evaluated(self._squared, self._terms(along, across, height))

    @property
    def height_curvature(self) -> float:
        """The coefficient of the squared height in `squared_range`, which is about 1."""
        return float(self._squared[-1]) / _UNIT**2

    def range_index(self, squared: np.ndarray) -> np.ndarray:
        return (np.sqrt(squared) - self._near) / self.rg_spacing

    def azimuth(self, along: Coordinates, across: Coordinates, height: Coordinates) -> np.ndarray:
        terms = self._terms(along, across, height)
        return _evaluated(self._azimuth, terms) + self._skew * np.sqrt(_evaluated(self._squared, terms))

    def along(self, az: Indices, across: Coordinates, height: Coordinates) -> np.ndarray:
        """Where an azimuth line runs."""
        along = np.zeros(np.broadcast(az, across, height).shape)
        for _ in range(3):
            along += (az - self.azimuth(along, across, height)) * self.az_spacing
        return along

    def antenna(self, az: float) -> tuple[float, float]:
        """Across and height of the track, as the middle of the swath sees it."""
        squared, higher = self.squared_range(self.along(az, 0.0, self.height), 0.0, self.height + np.array([0, 1]))
        scale = np.cos(self.squint) ** 2
        down = (squared - higher + self.height_curvature) / 2 * scale
        return -float(np.sqrt(max(squared * scale - down**2, 1))), self.height + float(down)

    def level_ground(self, az: float, rg: Indices) -> Pair:
        """How far out from the track and down from the antenna a sample lies at the usual height."""
        down = np.asarray(self.antenna(az)[1] - self.height)
        distance = (self._near + np.asarray(rg) * self.rg_spacing) * np.cos(self.squint)
        return np.sqrt(np.maximum(distance**2 - down**2, 1)), down
