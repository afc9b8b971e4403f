"""Fits the radar's geometry to a scene's lookup tables and their height polynomials."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.control import Control
from ..base.errors import FormatError, ProductError
from ..base.i18n import tr
from ..mapping.lookup import SceneMapping
from ..raster.probing import probes
from ..raster.reprojection import metres_per_cell
from .geometry import GroundFrame, RadarGeometry, evaluate, gradient_at_origin

_CELLS = 250
_LIFT = 20.0  # metres above and below the tables' heights, at which their polynomials are fitted too
_NOTABLE_MISFIT, _USELESS_MISFIT = 0.25, 10.0  # samples
_MOST_SPACING_ERROR = 0.03


class _TiePoints(NamedTuple):
    """Cells of the lookup tables at some height, and where the SLC shows them."""

    rows: np.ndarray
    cols: np.ndarray
    heights: np.ndarray
    az: np.ndarray
    rg: np.ndarray
    rg_o1: np.ndarray  # the linear and the quadratic change of the range index with height
    rg_o2: np.ndarray

    def terms(self, frame: GroundFrame) -> np.ndarray:
        return frame.quadratic_terms(*frame.to_metres(self.rows, self.cols), self.heights)


class _Fit(NamedTuple):
    coefficients: np.ndarray
    residuals: np.ndarray


class _Orientation(NamedTuple):
    frame: GroundFrame
    squint: float
    spacings: tuple[
        float, float
    ]  # of azimuth and range, as the tables show them. On a wide swath, that of range is rough


def fit_geometry(mapping: SceneMapping, control: Control) -> RadarGeometry:
    """Return the geometry of a straight track that fits the tables best.

    Raises:
        ProductError: The scene has no heights, or its track is far from straight.
    """
    points = _tie_points(mapping)
    frame, squint, (measured_az, rough_rg) = _fit_orientation(points, mapping)
    measured = measured_az, _fit_range_spacing(points, frame, squint, rough_rg)
    stated = tuple(mapping.scene.parameters.number(name) or 0.0 for name in ("ps_az", "ps_rg"))
    are_stated_right = np.allclose(stated, measured, rtol=_MOST_SPACING_ERROR, atol=0)
    az_spacing, rg_spacing = stated if are_stated_right else measured

    terms, near_range = points.terms(frame), _fit_near_range(points, frame, rg_spacing)
    ranges = near_range + points.rg * rg_spacing
    squared_range = _least_squares(terms, np.square(ranges))
    azimuth = _least_squares(terms, points.az + np.sin(squint) * ranges / az_spacing)
    _check_misfit(azimuth.residuals, squared_range.residuals / (2 * ranges * rg_spacing), mapping, control)
    if not are_stated_right:
        message = tr(
            "{folder}: ps_az and ps_rg are missing or do not fit the lookup tables, whose spacings of {az:.3g} m and "
            "{rg:.3g} m are used instead."
        )
        control.warning(message.format(folder=mapping.scene.product.folder, az=az_spacing, rg=rg_spacing))
    return RadarGeometry(
        frame, az_spacing, rg_spacing, squint, near_range, squared_range.coefficients, azimuth.coefficients
    )


def _least_squares(terms: np.ndarray, values: np.ndarray) -> _Fit:
    coefficients = np.linalg.lstsq(terms.T, values, rcond=1e-11)[0]
    return _Fit(coefficients, values - evaluate(coefficients, terms))


def _tie_points(mapping: SceneMapping) -> _TiePoints:
    """Return cells that span the swath, each at three heights: `index = table + o1 · lift + o2 · lift²`."""
    rows, cols, az, rg, heights, az_o1, az_o2, rg_o1, rg_o2 = _cells_across_swath(mapping)
    if not np.median(rg_o1) < 0:  # what is higher is nearer
        message = tr("The height polynomials do not describe a radar above the ground. Copy the tables again.")
        raise FormatError(mapping.scene.find("sr2geo3d_rg_o1") or mapping.path, message)
    lift = np.array([[-_LIFT], [0], [_LIFT]])
    lifted = heights + lift, az + lift * (az_o1 + lift * az_o2), rg + lift * (rg_o1 + lift * rg_o2)
    return _TiePoints(*(values.ravel() for values in np.broadcast_arrays(rows, cols, *lifted, rg_o1, rg_o2)))


def _cells_across_swath(mapping: SceneMapping) -> np.ndarray:
    """Return row, column, azimuth, range and the five height terms of valid cells from all over the tables."""
    for spread in (3, 5, 9, 27):
        parts = [
            np.concatenate([np.broadcast_arrays(*window.lattice()), values, mapping.uncached_terms.read(window)])
            for window, values in probes(mapping.table, spread=spread)
            if not np.isnan(values).all()
        ]
        cells = np.concatenate([part.reshape(9, -1) for part in parts] or [np.empty((9, 0))], axis=1)
        cells = cells[:, np.isfinite(cells).all(axis=0)]
        if cells.shape[1] > _CELLS and (np.ptp(cells[2:4], axis=1) > 0.4 * np.array(mapping.slc.shape)).all():
            break
    if cells.shape[1] <= 20:
        raise FormatError(mapping.uncached_terms.path, tr("The lookup table has no usable cells. Copy the file again."))
    return cells[:, np.unique(np.linspace(0, cells.shape[1] - 1, _CELLS).astype(int))]


def _fit_orientation(points: _TiePoints, mapping: SceneMapping) -> _Orientation:
    """Find the track's direction, the squint ψ and the spacings from the gradients of azimuth and range.

    The range index grows at right angles to the track, by `|∇rg| = 1 / (ps_rg · cos ψ)`. Along the track the azimuth
    grows by `1 / ps_az`, and in the direction of `∇rg` it falls by `tan ψ / ps_az`.
    """
    centre = float(points.rows.mean()), float(points.cols.mean())
    east_north = GroundFrame(centre, metres_per_cell(mapping.grid, *centre), float(points.heights.mean()))
    terms = points.terms(east_north)
    az_gradient, rg_gradient = (
        gradient_at_origin(_least_squares(terms, index).coefficients) for index in (points.az, points.rg)
    )
    outwards = rg_gradient[:2] / np.hypot(*rg_gradient[:2])
    ahead = np.array([-outwards[1], outwards[0]])
    ahead *= np.sign(ahead @ az_gradient[:2])
    az_spacing, steepness = 1 / float(ahead @ az_gradient[:2]), float(np.linalg.norm(rg_gradient))
    squint = float(np.arctan(-(az_gradient @ rg_gradient) / steepness * az_spacing))
    frame = replace(east_north, axes=np.array([ahead, outwards]) @ east_north.axes)
    return _Orientation(frame, squint, (az_spacing, 1 / (steepness * float(np.cos(squint)))))


def _fit_range_spacing(points: _TiePoints, frame: GroundFrame, squint: float, rough: float) -> float:
    """Correct a rough spacing, so that the range `R` which follows from it has `|∇R| = 1 / cos ψ`.

    The gradient comes from `R²`, which unlike the range index is a quadratic over the whole swath.
    """
    ranges = _fit_near_range(points, frame, rough) + points.rg * rough
    squared = _least_squares(points.terms(frame), np.square(ranges)).coefficients
    steepness = float(np.linalg.norm(gradient_at_origin(squared)) / (2 * np.sqrt(abs(squared[0]))))
    return rough / (steepness * float(np.cos(squint)))


def _fit_near_range(points: _TiePoints, frame: GroundFrame, rg_spacing: float) -> float:
    """Find the range `R₀` of the first column, for which `(R₀ + rg · ps_rg)²` is a quadratic in the coordinates.

    The height polynomials give a first value, as `o1 · ps_rg = −cos θ` and `o2 · ps_rg = sin²θ / 2R`. An error `e`
    leaves the residual `2e` times that of the range itself, which a wide swath makes large enough to measure.
    """
    terms, beyond_first = points.terms(frame), points.rg * rg_spacing
    with np.errstate(divide="ignore"):
        ranges = (1 - np.square(points.rg_o1 * rg_spacing)) / (2 * np.abs(points.rg_o2) * rg_spacing)
    first_value = float(np.clip(np.median(ranges - beyond_first), 300, 30_000))
    bend = _least_squares(terms, beyond_first).residuals
    misfit = _least_squares(terms, np.square(first_value + beyond_first)).residuals
    noise = 0.05**2 * bend.size  # a bend of under 5 cm tells nothing
    error = float(bend @ misfit / (2 * (bend @ bend + noise)))
    left = np.abs(misfit - 2 * error * bend) / (2 * (first_value - error + beyond_first) * rg_spacing)
    is_explained = error < first_value and np.percentile(left, 95) <= _NOTABLE_MISFIT  # and not by a bent track
    return first_value - error if is_explained else first_value


def _check_misfit(az_misfit: np.ndarray, rg_misfit: np.ndarray, mapping: SceneMapping, control: Control) -> None:
    misfit = float(np.percentile(np.abs([az_misfit, rg_misfit]), 95, axis=1).max())
    if not misfit <= _USELESS_MISFIT:
        message = tr(
            "The lookup tables stray by {misfit:.0f} samples from a straight track, so shadow and lit areas cannot be "
            "found. If the track was curved, use geocode or regeocode without `mask`. If not, copy the tables again."
        )
        raise ProductError(mapping.path, message.format(misfit=misfit))
    if misfit > _NOTABLE_MISFIT:
        message = tr(
            "{path}: The lookup tables stray by {misfit:.1f} samples from the geometry of a straight track. "
            "Shadow, layover and lit areas may be misplaced by as much."
        )
        control.warning(message.format(path=mapping.path, misfit=misfit))
