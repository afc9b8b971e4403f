"""Power by height from a stack of flattened SLCs, in which a scatterer at height `z` has the phases `−kz · z`.

Nothing here calls BLAS or LAPACK, whose own threads would compete with those of the block loop.
"""

from __future__ import annotations

import math

import numpy as np

from .averaging import intensity, to_phasors

_CAPON_LOADING = 0.01  # of the mean power, added to the diagonal
_LEAST_PEAK = 0.3  # of a profile's greatest power
_AMBIGUOUS = 0.5  # of a scatterer's power: a lobe this strong passes for another scatterer
_RUN = 1 << 19  # the phases that are computed at once, which still fit the processor's cache


def covariance_sums(samples: np.ndarray, starts: np.ndarray) -> np.ndarray:
    """Sum `y yᴴ` over all rows of (passes, rows, columns), and over the runs of columns that begin at `starts`.

    The result is (passes, passes, runs) of real numbers: the real part on and above the diagonal, and the imaginary
    part below it.
    """
    count = len(samples)
    parts, turned = samples.view(np.float32), (samples * np.complex64(-1j)).view(np.float32)
    sums = np.empty((count, count, parts.shape[2]), np.float32)
    for row in range(count):
        np.einsum("ar,nar->nr", parts[row], parts[row:], out=sums[row, row:])
        np.einsum("ar,nar->nr", turned[row], parts[:row], out=sums[row, :row])
    return np.add.reduceat(sums, 2 * starts, axis=2)


def _hermitian(packed: np.ndarray) -> np.ndarray:
    """Return the complex matrices that `covariance_sums` has packed into real ones."""
    above = np.triu(np.ones(packed.shape[:2], bool))[..., None]
    imaginary = np.where(above, 0, packed)
    return np.where(above, packed, packed.swapaxes(0, 1)) + 1j * (imaginary - imaginary.swapaxes(0, 1))


def _inverse(matrices: np.ndarray) -> np.ndarray:
    """Invert (passes, passes, cells) in place by Gauss and Jordan. Positive definite matrices need no pivoting."""
    for step in range(len(matrices)):
        column = matrices[:, step].copy()
        matrices[:, step] = 0
        matrices[step, step] = 1
        row = matrices[step] / column[step]
        matrices -= column[:, None] * row
        matrices[step] = row
    return matrices


def _steered(matrices: np.ndarray, kz: np.ndarray, heights: np.ndarray) -> np.ndarray:
    """Return `aᴴ M a` with `a = exp(−j · kz · z)`, as (heights, cells).

    It is the trace, and for each pair of passes `2 |Mₘₙ| cos((kzₘ − kzₙ) · z + arg Mₘₙ)`.
    """
    first, second = np.triu_indices(len(kz), 1)
    pairs = matrices[first, second].astype(np.complex64)
    phases = heights.astype(np.float32)[:, None, None] * (kz[first] - kz[second])
    phases += np.angle(pairs)
    return np.trace(matrices).real + 2 * np.einsum("hpc,pc->hc", np.cos(phases, out=phases), np.abs(pairs))


def _fourier(covariance: np.ndarray, kz: np.ndarray, heights: np.ndarray) -> np.ndarray:
    """Return `aᴴ C a / N²`. Rounding must not take it to zero, which has no decibels."""
    floor = np.trace(covariance).real * np.float32(1e-7)
    return np.maximum(_steered(covariance, kz, heights), floor) / len(kz) ** 2


def _capon(covariance: np.ndarray, kz: np.ndarray, heights: np.ndarray) -> np.ndarray:
    """Return `1 / aᴴ (C + ε · tr(C) / N · I)⁻¹ a`."""
    mean_power = np.trace(covariance).real / len(kz)
    loaded = covariance / mean_power + _CAPON_LOADING * np.eye(len(kz))[..., None]
    return mean_power / _steered(_inverse(loaded), kz, heights)


def power_by_height(packed: np.ndarray, kz: np.ndarray, heights: np.ndarray, method: str) -> np.ndarray:
    """Return the power as (heights, cells). A lone scatterer has its own power at its height.

    Args:
        packed: The mean covariance of each cell, as `covariance_sums` packs it.
        kz: The vertical wavenumbers as (passes, cells), in radians per metre.
        heights: In metres above the surface that the phases were flattened to.
        method: `fourier` or `capon`.
    """
    estimate = _capon if method == "capon" else _fourier
    power = np.full((len(heights), kz.shape[1]), np.nan, np.float32)
    valid = np.flatnonzero(np.isfinite(kz.sum(axis=0)) & (packed[0, 0] > 0))
    run = max(2 * _RUN // (len(heights) * len(kz) ** 2), 16)
    for start in range(0, len(valid), run):
        cells = valid[start : start + run]
        power[:, cells] = estimate(_hermitian(packed[..., cells]), kz[:, cells], heights)
    return power


def vertical_resolution(kz: np.ndarray) -> float:
    """Return `2π` over the span of the passes' wavenumbers, in metres. They must not all be equal."""
    return 2 * math.pi / float(np.ptp(kz))


def height_of_ambiguity(kz: np.ndarray) -> float:
    """Return how far from a scatterer it appears again, in metres: `2π` over the step of evenly spaced wavenumbers.

    It is the first lobe of half the scatterer's power, since the smallest step says little if two tracks nearly
    coincide. Uneven steps may give no such lobe before `2π` over the smallest, which then counts.
    """
    resolution, steps = vertical_resolution(kz), np.diff(np.unique(kz))
    furthest = min(2 * math.pi / float(steps.min()), 100 * resolution)
    heights = np.arange(0, furthest, resolution / 100)
    response = intensity(to_phasors(np.outer(heights, kz)).mean(axis=1))
    is_lobe = _is_local_maximum(response) & (response[1:-1] >= _AMBIGUOUS)
    return float(heights[1:-1][is_lobe][0]) if is_lobe.any() else furthest


def _is_local_maximum(values: np.ndarray) -> np.ndarray:
    """Tell it along the first axis, of all but the first and the last element."""
    return (values[1:-1] > values[:-2]) & (values[1:-1] >= values[2:])


def peak_heights(power: np.ndarray, heights: np.ndarray) -> np.ndarray:
    """Return the heights of the lowest, the strongest and the highest peak of profiles along the first axis.

    A peak is a local maximum above 0.3 of the greatest power, refined by a parabola. A profile with a gap has none,
    since what is left of it may be side lobes. The heights are evenly spaced, and at least three.
    """
    is_peak = _is_local_maximum(power) & (power[1:-1] > _LEAST_PEAK * power.max(axis=0))
    strongest = np.where(is_peak, power[1:-1], 0).argmax(axis=0)
    found = 1 + np.stack([is_peak.argmax(axis=0), strongest, len(is_peak) - 1 - is_peak[::-1].argmax(axis=0)])
    below, at, above = (np.take_along_axis(power, found + shift, axis=0) for shift in (-1, 0, 1))
    with np.errstate(invalid="ignore", divide="ignore"):
        refined = heights[found] + (heights[1] - heights[0]) * (above - below) / (2 * (2 * at - above - below))
    return np.where(is_peak.any(axis=0), refined, np.nan).astype(np.float32)


def kz_agreement(kz: np.ndarray, flattening: np.ndarray) -> float:
    """Tell whether `kz` has the sign of the flattening phase's slope along the last axis, which is range.

    The result runs from 1, if it has everywhere, to -1. A track that repeats the master's has neither, and gets 1.
    """
    slopes = np.angle(to_phasors(np.diff(flattening)))
    is_known = np.isfinite(slopes) & np.isfinite(kz[..., 1:])
    slope, wavenumber = (np.where(is_known, values, 0).sum(axis=-1) for values in (slopes, kz[..., 1:]))
    if not wavenumber.any():
        return float(not slope.any())
    return float(np.sum(wavenumber * np.sign(slope)) / np.abs(wavenumber).sum())


def flattening_gain(interferograms: np.ndarray, flattening: np.ndarray) -> float:
    """Return how much more coherent patches of (patches, rows, columns) are less a phase than plus or without it."""
    turn = to_phasors(flattening)
    turns = turn.conj(), turn, np.abs(turn)
    less, *others = (np.abs(np.nansum(interferograms * each, axis=(1, 2))).sum() for each in turns)
    return float(less / max(others)) if max(others) else 1.0
