"""Matches the speckle of a delivered window with that of the plugin's own, of which `parts` make one delivered cell."""

from __future__ import annotations

from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..raster.grid import Looks
from .figures import block_means, smoothed

REACH = 4  # cells, within which a shift is looked for

_INNER = np.s_[REACH:-REACH, REACH:-REACH]
_LEAST_CELLS = 500
_MOST_CELLS = 3200  # that a filter is fitted to
_EXACT, _MOST_MISFIT = 0.001, 0.85


class Match(NamedTuple):
    """How a delivered image fits the one that the plugin makes."""

    misfit: float  # the share of the fine detail that ours does not explain
    shift: np.ndarray  # the cells by which the delivered content lies further down and right
    theirs: np.ndarray
    ours: np.ndarray  # made in the same way, at its own level


def matched(theirs: np.ndarray, ours: np.ndarray, parts: Looks) -> Match:
    """Find the shift between a delivered image and ours, which has `parts` cells for each of its own.

    The shift is NaN where too little is valid, and infinite where the two are unlike.
    Nothing tells whether the delivered cells were picked or smoothed, so both are tried.
    """
    means = block_means(ours, parts)
    unmatched = Match(1.0, np.full(2, np.nan), theirs, means)
    if min(theirs.shape) <= 2 * REACH:
        return unmatched
    around = sliding_window_view(means, (2 * REACH + 1,) * 2)
    usable = np.isfinite(theirs[_INNER]) & (around.sum(axis=(2, 3)) > 0)
    if usable.sum() < _LEAST_CELLS:
        return unmatched
    best = _picked(theirs, ours, parts)
    if best.misfit > _EXACT:
        filtered = _filtered(theirs[_INNER], ours, parts, around, usable)
        best = filtered if filtered.misfit < 0.7 * best.misfit else best  # so many weights always gain a little
    return best if best.misfit <= _MOST_MISFIT else unmatched._replace(shift=np.full(2, np.inf))


def matched_blurred(theirs: np.ndarray, ours: np.ndarray, parts: Looks, box: Looks) -> Match:
    """Return the match of an image whose speckle is only akin to ours, once ours is blurred over an odd `box`.

    A fitted filter would follow the noise there.
    """
    best = _picked(theirs, smoothed(ours, box), parts)
    return best if best.misfit <= _MOST_MISFIT else best._replace(shift=np.full(2, np.inf))


def _grain(values: np.ndarray) -> np.ndarray:
    """Over the last two axes, the fine detail without the level."""
    logarithms = np.log(np.where(values > 0, values, np.nan))
    return logarithms - smoothed(logarithms, (7, 7))


def _likeness(grain: np.ndarray, other: np.ndarray) -> float:
    valid = np.isfinite(grain + other)
    first, second = grain[valid], other[valid]
    return float(first @ second / max(np.sqrt((first @ first) * (second @ second)), 1e-9))


def _at(ours: np.ndarray, parts: Looks, down: int, across: int) -> np.ndarray:
    """For each inner cell, the sample that lies so far from its first."""
    rows, cols = (size // step - 2 * REACH for size, step in zip(ours.shape, parts))
    return ours[REACH * parts[0] + down :: parts[0], REACH * parts[1] + across :: parts[1]][:rows, :cols]


def _picked(theirs: np.ndarray, ours: np.ndarray, parts: Looks) -> Match:
    """Each delivered cell as one of our samples: the peak of their correlation."""
    by_phase = ours.reshape(len(theirs), parts[0], -1, parts[1]).transpose(1, 3, 0, 2)
    own, grain = _grain(by_phase).transpose(2, 0, 3, 1).reshape(ours.shape), _grain(theirs)[_INNER]
    spread = np.zeros(ours.shape)
    spread[:: parts[0], :: parts[1]][_INNER] = np.nan_to_num(grain)
    correlation = np.fft.irfft2(np.fft.rfft2(np.nan_to_num(own)) * np.fft.rfft2(spread).conj(), ours.shape)
    down, across = (np.arange(1 - REACH * step, (REACH + 1) * step - 1) for step in parts)
    row, col = divmod(int(correlation[np.ix_(down, across)].argmax()), len(across))
    peak = np.array([down[row], across[col]])

    near = np.array(
        [[_likeness(grain, _at(own, parts, peak[0] + i, peak[1] + j)) for j in (-1, 0, 1)] for i in (-1, 0, 1)]
    )
    shift = ((np.array(parts) - 1) / 2 - peak - _summit(near)) / parts
    return Match(1 - max(near[1, 1], 0) ** 2, shift, theirs[_INNER], _at(ours, parts, *peak))


def _summit(near: np.ndarray) -> np.ndarray:
    """Of the quadratic surface through 3 × 3 values, from their middle."""
    slope = np.array([near[2, 1] - near[0, 1], near[1, 2] - near[1, 0]]) / 2
    twist = (near[0, 0] + near[2, 2] - near[0, 2] - near[2, 0]) / 4
    bend = np.array([[np.diff(near[:, 1], 2)[0], twist], [twist, np.diff(near[1], 2)[0]]])
    return np.clip(np.linalg.lstsq(bend, -slope, rcond=None)[0], -1, 1)


def _filtered(theirs: np.ndarray, ours: np.ndarray, parts: Looks, around: np.ndarray, usable: np.ndarray) -> Match:
    """Each delivered cell as a weighted mean of our cells around it and our samples near it: the weights' centre."""
    cells = np.array(list(product(range(-REACH, REACH + 1), repeat=2)))
    samples = np.array(list(product(*(range(-(step // 2), step + step // 2, -(-step // 5)) for step in parts))))
    rows, cols = (index[:: -(-int(usable.sum()) // _MOST_CELLS)] for index in np.nonzero(usable))
    coarse = around[rows, cols].reshape(len(rows), -1)
    terms = np.column_stack([coarse, *(_at(ours, parts, *lag)[rows, cols] for lag in samples), theirs[rows, cols]])
    terms = terms[np.isfinite(terms).all(axis=1)].astype(float)
    terms /= np.linalg.norm(terms[:, :-1], axis=1, keepdims=True)  # so that a bright target weighs no more than a field
    distances = np.append(np.abs(cells).max(axis=1), np.zeros(len(samples)))
    weights = _fitted(terms, [distances <= reach for reach in range(REACH + 1)])
    weights /= weights.sum()
    made = np.einsum("ijkl,kl->ij", around, weights[: len(cells)].reshape(around.shape[2:]))
    made += sum(weight * _at(ours, parts, *lag) for weight, lag in zip(weights[len(cells) :], samples))
    shift = -weights @ np.concatenate([cells, (samples + 0.5) / parts - 0.5])
    return Match(1 - _likeness(_grain(theirs), _grain(made)) ** 2, shift, theirs, made)


def _fitted(terms: np.ndarray, choices: list[np.ndarray]) -> np.ndarray:
    """The weights that give the last column from a choice of the others. Needless ones would only add noise."""
    moments, count, fits = terms.T @ terms, len(terms), []
    for chosen in map(np.flatnonzero, choices):
        weights = np.zeros(len(moments) - 1)
        normal = moments[np.ix_(chosen, chosen)] + 1e-5 * np.eye(len(chosen))
        weights[chosen] = np.linalg.solve(normal, moments[chosen, -1])
        rest = max(moments[-1, -1] - weights @ moments[:-1, -1], 1e-12)
        fits.append((count * np.log(rest) + len(chosen) * np.log(count), weights))  # the Bayesian information criterion
    return min(fits, key=lambda fit: fit[0])[1]
