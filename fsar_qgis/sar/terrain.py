"""Shadow, layover and lit area along ground lines of constant azimuth.

Arrays are (lines, points), outwards from the track. `out` is a point's distance from the track and `down` its depth
below the antenna, in metres, and NaN where its height is unknown.
"""

from __future__ import annotations

import numpy as np

SHADOW, LAYOVER = 1, 2


def shadow_and_layover(out: np.ndarray, down: np.ndarray, ranges: np.ndarray) -> np.ndarray:
    """The sum of the two codes. Layover is every point that shares its range with another."""
    tangents = out / down
    is_hidden = tangents < np.fmax.accumulate(tangents, axis=1)
    is_folded = ranges < np.fmax.accumulate(ranges, axis=1)
    is_folded |= ranges > np.fmin.accumulate(ranges[:, ::-1], axis=1)[:, ::-1]
    return is_hidden * np.uint8(SHADOW) + is_folded * np.uint8(LAYOVER)


def lit_widths(out: np.ndarray, down: np.ndarray, has_shadow: bool = True) -> np.ndarray:
    """How many metres across the beam each step from one point to the next gains over all that lies before it."""
    widths = np.diff(np.fmax.accumulate(out / down, axis=1) if has_shadow else out / down)
    widths *= down[:, 1:] * down[:, :-1]
    out, down = out[:, 1:], down[:, 1:]
    widths /= np.sqrt(out * out + down * down)
    return widths


def local_incidence(
    out: np.ndarray, down: np.ndarray, ahead: np.ndarray, rise: np.ndarray, squint: float
) -> np.ndarray:
    """The angle between the surface's normal and the line of sight, from its slopes across and along the lines."""
    distance = np.sqrt(out * out + down * down)
    sine, cosine, skew = out / distance, down / distance, ahead * np.float32(np.tan(squint))
    normal = np.sqrt(ahead * ahead + np.square(rise - skew * sine) + np.square(1 - skew * cosine))
    return np.arccos(np.clip((cosine + rise * sine) / normal * np.float32(np.cos(squint)), -1, 1))


def beside_voids(down: np.ndarray, ranges: np.ndarray, step: float, spacing: float, count: int) -> np.ndarray:
    """The bins that a void may reach, since the wall between two heights can stand anywhere in it."""
    known = ~np.isnan(ranges)
    lines, before = np.nonzero(known[:, :-1] & ~known[:, 1:])
    later = np.flatnonzero(np.append(~known[:, :-1] & known[:, 1:], np.zeros((len(known), 1), bool), axis=1)) + 1
    after = (
        np.append(later, known.size)[np.searchsorted(later, lines * known.shape[1] + before)] - lines * known.shape[1]
    )
    lines, before, after = (indices[after < known.shape[1]] for indices in (lines, before, after))
    ends = ranges[lines, before], ranges[lines, after]
    doubt = np.minimum((after - before) * step, np.abs(down[lines, before] - down[lines, after])) / spacing
    changes = np.zeros((len(known), count + 1), np.int32)
    for sign, bound in ((1, np.minimum(*ends) - doubt + 0.5), (-1, np.maximum(*ends) + doubt + 1.5)):
        np.add.at(changes, (lines, np.clip(bound, 0, count).astype(int)), sign)
    return np.cumsum(changes[:, :-1], axis=1) > 0


class RangeBins:
    """Spreads an amount of each step evenly over the range that the step covers. Binning points would ripple."""

    def __init__(self, ranges: np.ndarray, count: int) -> None:
        """`ranges` count from the centre of the first of `count` bins."""
        lines, points = ranges.shape
        positions = ranges + (0.5 + np.arange(points) * 1e-9)  # so that no step has a length of zero
        self.count, self.steps = count, np.diff(positions)
        self._unknown = np.isnan(self.steps) if np.isnan(ranges).any() else None
        self.is_whole = self._unknown is None and positions[:, 0].max() <= 0 and positions[:, -1].min() >= count
        np.clip(positions if self._unknown is None else np.nan_to_num(positions), 0, count, out=positions)
        whole = positions.astype(np.intp)
        self._shares, self._shape = positions - whole, (lines, count + 2)
        self._bins = (whole + np.arange(lines)[:, None] * (count + 2)).ravel()

    def spread(self, amounts: np.ndarray) -> np.ndarray:
        """(lines, bins). Each point changes the density from its position on, so a running sum gives the bins."""
        densities = np.zeros((len(amounts), amounts.shape[1] + 2))
        np.divide(amounts, self.steps, out=densities[:, 1:-1])
        if self._unknown is not None:
            densities[:, 1:-1][self._unknown] = 0
        changes, size = np.diff(densities), self._shape[0] * self._shape[1]
        later = changes * self._shares
        changes -= later
        sums = np.bincount(self._bins, changes.ravel(), size)
        sums[1:] += np.bincount(self._bins, later.ravel(), size)[:-1]
        return np.cumsum(sums.reshape(self._shape)[:, :-2], axis=1)

    def incomplete(self) -> np.ndarray:
        """The bins that lack a part of the surface. Signed, a whole surface covers each bin once."""
        return np.abs(self.spread(self.steps) - 1) > 0.01
