"""Rays from the reference track, and where they meet a surface.

The rays of one azimuth line leave one point of the track, on the cone of the squint. A point on one is given by the
ray's `angle` around the track from straight down, and by its `radius`, the distance from the track.
"""

from __future__ import annotations

import itertools
from dataclasses import dataclass
from typing import Callable

import numpy as np

from .geometry import Geometry

Clearance = Callable[[np.ndarray], np.ndarray]  # how far points of the SAR frame are above a surface; NaN without one

_PRECISION = 1e-4  # metres, of a hit
_SURVEY_STEP = 10.0
_MARGIN = 40.0  # metres, for what the survey has stepped over
_LEAP = 16  # cells, a power of two: how far a ray that is above everything ahead goes at once
_SPLIT = 4
_FAN = np.arange(_SPLIT + 1)
_GRAZING = 200.0  # Neighbours that land farther apart than this many times their distance have a shadow between them.


@dataclass(frozen=True)
class Pieces:
    """Lit pieces of the surface, each within one `sample`, which is an index into the flattened strip.

    `area` is taken across the beam, and is in units of a sample's slant area. `angle` and `radius` are the middle's.
    """

    sample: np.ndarray
    area: np.ndarray
    angle: np.ndarray
    radius: np.ndarray
    depth: np.ndarray  # how much of its sample's range it spans


class Caster:
    """Casts rays on a surface, for the lines and the ranges between the least and the greatest of `az` and `rg`.

    Whatever is at least `detail` metres wide is found. Bounds of the surface on a grid of that spacing tell where to
    look, and every hit is then found on the surface itself.
    """

    def __init__(self, geometry: Geometry, clearance: Clearance, az: np.ndarray, rg: np.ndarray, detail: float) -> None:
        self._geometry, self._clearance, self._detail = geometry, clearance, detail
        self._near, self._far = geometry.radius(rg.min() - 0.5), geometry.radius(rg.max() + 0.5)
        spacing = geometry.scenario.azimuth_spacing
        first, last, level, relief = self._survey(az.min(), az.max())
        self._across = np.arange(first, last + detail, detail)
        # With squint, a line runs elsewhere over the ground at another height.
        reach = int((relief + _MARGIN) * abs(geometry.lead) / detail + 1.5)
        self._first, self._step = az.min(), detail / spacing
        count = int((az.max() - az.min()) / self._step) + 2
        depth = self._depth(self._first + self._step * np.arange(-reach, count + reach), self._across, level)
        around = [
            part[shift : shift + count] for part in (depth[:, :-1], depth[:, 1:]) for shift in range(2 * reach + 1)
        ]
        self._top, self._bottom = np.fmin.reduce(around), np.fmax.reduce(around)
        self._roof = self._ahead = np.nan_to_num(self._top, nan=self._far * 2) - detail / 2
        for shift in 2 ** np.arange(_LEAP.bit_length() - 1):
            self._ahead = np.minimum(self._ahead, np.pad(self._ahead, ((0, 0), (0, shift)), "edge")[:, shift:])

    def _depth(self, az: np.ndarray, across: np.ndarray, level: float) -> np.ndarray:
        """How far the surface is below the track, under the points where the lines are at the depth `level`."""
        points = self._geometry.on_ray(az[:, None], np.arctan2(across, level), np.hypot(across, level))
        return level + self._clearance(points)

    def _survey(self, first: float, last: float) -> tuple[float, float, float, float]:
        """From where to where across the track the surface is imaged or can cast a shadow; its depth, give or take."""
        altitude, spacing = self._geometry.altitude, self._geometry.scenario.azimuth_spacing
        az = np.linspace(first, last, int((last - first) * spacing / _SURVEY_STEP) + 2)
        across: np.ndarray = np.arange(0, self._far, _SURVEY_STEP)
        depth = self._depth(az, across, altitude)
        angle, radius = np.arctan2(across, depth), np.hypot(across, depth)
        imaged = (radius > self._near - _MARGIN) & (radius < self._far + _MARGIN)
        if not imaged.any():
            return 0.0, 2 * self._detail, altitude, 0.0
        start, end = np.flatnonzero((angle >= angle[imaged].min()).any(axis=0))[0], np.nonzero(imaged)[1].max()
        least, most = np.nanmin(depth[:, start : end + 1]), np.nanmax(depth[:, start : end + 1])
        return max(across[start] - _MARGIN, 0), across[end] + _MARGIN, (least + most) / 2, (most - least) / 2

    def _first_reaching(self, values: np.ndarray, az: np.ndarray, limit: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The grid's row for each line, and its first cell whose value reaches the limit, or else one past the end."""
        row = np.rint((az - self._first) / self._step).astype(np.intp)
        apart = 1e6  # more than any angle or radius, so that all rows sort as one
        rising = np.maximum.accumulate(np.nan_to_num(values, nan=-apart / 3), axis=1)
        found = np.searchsorted((rising + apart * np.arange(len(values))[:, None]).ravel(), limit + apart * row)
        return row, found - row * values.shape[1]

    def hit(self, az: np.ndarray, angle: np.ndarray) -> np.ndarray:
        """The radius at which each ray first meets the surface: at most just past the far range, NaN through a void."""
        roof = self._roof
        row, cell = self._first_reaching(np.arctan2(self._across[1:], roof), az, angle)
        limit = self._far + 4 * self._detail
        found = np.full(len(az), limit)
        ray = np.flatnonzero(cell < roof.shape[1])
        az, angle, row, cell = az[ray], angle[ray], row[ray], cell[ray]
        radius = np.maximum(self._across[cell] / np.sin(angle), roof[row, cell] / np.cos(angle))
        before, gap_before, outside, inside = np.full((4, len(ray)), np.nan)
        void = np.zeros(len(ray), bool)
        for turn in itertools.count():
            if not len(ray):
                break
            gap = self._clearance(self._geometry.on_ray(az, angle, radius))
            under = gap < 0
            outside, inside = np.where(under, outside, radius), np.where(under, radius, inside)
            void = np.where(under, void, np.isnan(gap))
            # March on to where the gap would close at its present rate. At a wall that fails, and halving takes over.
            # The first step is short on purpose, so as not to pass through the corner of a roof.
            with np.errstate(divide="ignore", invalid="ignore"):
                rate = np.where(np.isnan(before), 2 * np.cos(angle), (gap_before - gap) / (radius - before))
                step = np.where(rate > 0, gap / rate, np.where(under, -np.inf, np.inf))
            guess = radius + np.clip(np.nan_to_num(step, nan=np.inf), -self._detail, self._detail)
            sound = (guess > outside) & (guess < inside) & (np.abs(gap) < np.abs(gap_before) / 2)
            guess = np.where(sound | np.isnan(outside + inside), guess, (outside + inside) / 2)
            landed = np.abs(gap) < _PRECISION
            done = landed | (inside - outside < _PRECISION) | (outside > limit) | (inside < self._detail)
            found[ray[done]] = np.where(void & (radius < limit), np.nan, np.minimum(radius, limit))[done]
            state = ray, az, angle, row, guess, radius, gap, outside, inside, void
            ray, az, angle, row, radius, before, gap_before, outside, inside, void = (part[~done] for part in state)
            if turn > 2:  # most have landed
                free = self._free_until(row, angle, before)
                leap = (free > radius) & np.isnan(inside)
                radius[leap], before[leap] = free[leap], np.nan
        return found

    def _free_until(self, row: np.ndarray, angle: np.ndarray, radius: np.ndarray) -> np.ndarray:
        """How far rays are sure to meet nothing, from the radius on."""
        cell = ((radius * np.sin(angle) - self._across[0]) / self._detail).astype(np.intp)
        depth = self._ahead[row, np.clip(cell, 0, self._ahead.shape[1] - 1)]
        return np.minimum(depth / np.cos(angle), radius + (_LEAP - 1) * self._detail / np.sin(angle))

    def shares_range(self, az: np.ndarray, angle: np.ndarray, radius: np.ndarray) -> np.ndarray:
        """Whether the circle around the track through a point of the surface meets it again.

        If not, it runs under the surface up to the point, and above it from there on.
        """
        cells = self._top.shape[1]
        first = self._first_reaching(np.hypot(self._across[1:], self._bottom), az, radius)[1]
        past = cells - self._first_reaching(-np.hypot(self._across[:-1], self._top)[:, ::-1], az, -radius)[1]
        shared = np.zeros(len(az), bool)
        step = self._detail / 4 / radius
        for side, end in ((-1, first), (1, past)):
            steps = np.floor(side * (np.arcsin(np.minimum(self._across[end] / radius, 1)) - angle) / step)
            point = np.flatnonzero((steps > 0) & ~shared)
            while len(point):
                probe = self._geometry.on_ray(az[point], angle[point] + side * (steps * step)[point], radius[point])
                shared[point] = side * self._clearance(probe) < -10 * _PRECISION
                steps[point] -= 1
                point = point[(steps[point] > 0) & ~shared[point]]
        return shared

    def pieces(self, rows: np.ndarray, splits: int, apart: float | None = None) -> Pieces:
        """Cast a fan at even angles for each row, and up to `splits` times finer ones where its rays land unevenly.

        The rays of the first fan are at most `apart` metres apart, by default the caster's detail.
        """
        angles = np.arctan2(self._across[:-1], self._bottom), np.arctan2(self._across[1:], self._top)
        seen = np.hypot(self._across[1:], self._bottom) > self._near - self._detail
        seen &= np.hypot(self._across[:-1], self._top) < self._far + self._detail
        step = (apart or self._detail) / self._far
        least, most = (angles[0][seen].min(), angles[1][seen].max()) if seen.any() else (1.0, 1.0)
        line, angle = np.meshgrid(np.arange(len(rows)), np.arange(least - step, most + 2 * step, step), indexing="ij")
        radius = self.hit(rows[line].ravel(), angle.ravel()).reshape(angle.shape)
        tubes = []
        for left in range(splits, -1, -1):
            start, end = radius[:, :-1], radius[:, 1:]
            imaged = (np.fmax(start, end) > self._near) & (np.fmin(start, end) < self._far)
            bent = np.pad(~(np.abs(np.diff(radius, 2)) < 0.006 * self._detail**2), ((0, 0), (1, 1)))
            split = (bent[:, :-1] | bent[:, 1:]) & imaged & (left > 0)
            lit = imaged & ~split & (np.abs(end - start) < _GRAZING * step * start)
            tubes.append((line[:, 1:][lit], angle[:, :-1][lit], np.full(lit.sum(), step), start[lit], end[lit]))
            if not split.any():
                break
            step /= _SPLIT
            line, angle = np.broadcast_arrays(line[:, 1:][split, None], angle[:, :-1][split, None] + step * _FAN)
            between = self.hit(rows[line[:, 1:-1]].ravel(), angle[:, 1:-1].ravel())
            radius = np.column_stack([start[split], between.reshape(-1, _SPLIT - 1), end[split]])
        return self._cut(*(np.concatenate(parts) for parts in zip(*tubes)))

    def _cut(
        self, line: np.ndarray, angle: np.ndarray, width: np.ndarray, start: np.ndarray, end: np.ndarray
    ) -> Pieces:
        """Share out what lies between two neighbouring rays among the samples between their hits."""
        geometry, scenario = self._geometry, self._geometry.scenario
        origin, size = geometry.radius(-0.5), geometry.radius(1.0) - geometry.radius(0.0)
        end = np.where(np.abs(end - start) < 1e-7, start + 1e-7, end)
        low, high = (np.minimum(start, end) - origin) / size, (np.maximum(start, end) - origin) / size
        first = np.maximum(np.floor(low), 0).astype(np.intp)
        counts = np.maximum(np.minimum(np.floor(high), scenario.cols - 1).astype(np.intp) - first + 1, 0)
        tube = np.repeat(np.arange(len(line)), counts)
        col = np.arange(len(tube)) + (first + counts - np.cumsum(counts))[tube]
        near, far = np.maximum(low[tube], col), np.minimum(high[tube], col + 1)
        radius, turn = origin + (near + far) * (size / 2), (width / (end - start))[tube]
        area = radius * np.abs(turn) * (far - near) * (size / scenario.range_spacing)
        angle = angle[tube] + turn * (radius - start[tube])
        return Pieces(line[tube] * scenario.cols + col, area, angle, radius, far - near)
