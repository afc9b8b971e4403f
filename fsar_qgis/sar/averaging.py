"""Averaging, and the domain in which each kind of value may be averaged or interpolated."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Callable

import numpy as np

_DECIBELS_PER_NEPER = 10 / math.log(10)


def _unchanged(values: np.ndarray) -> np.ndarray:
    return values


def from_decibels(values: np.ndarray) -> np.ndarray:
    """Return decibels as power."""
    power = values * (1 / _DECIBELS_PER_NEPER)
    with np.errstate(over="ignore"):
        return np.exp(power, out=power)


def to_decibels(power: np.ndarray) -> np.ndarray:
    """Return power in decibels, with NaN where it is not positive."""
    with np.errstate(divide="ignore", invalid="ignore"):
        decibels = np.log(power)
    if np.fmin.reduce(decibels, axis=None, initial=0) == -np.inf:
        decibels[decibels == -np.inf] = np.nan
    decibels *= _DECIBELS_PER_NEPER
    return decibels


def to_phasors(phase: np.ndarray) -> np.ndarray:
    """Return `exp(i · phase)` of phases in radians."""
    phasors = np.empty(phase.shape, np.result_type(phase.dtype, np.complex64))
    with np.errstate(invalid="ignore"):
        phasors.real, phasors.imag = np.cos(phase), np.sin(phase)
    return phasors


def intensity(values: np.ndarray) -> np.ndarray:
    """The squared magnitude of real or complex values."""
    with np.errstate(over="ignore"):
        if not np.iscomplexobj(values):
            return np.square(values)
        squares = np.square(np.ascontiguousarray(values).view(values.real.dtype))
        return squares[..., ::2] + squares[..., 1::2]


@dataclass(frozen=True)
class Domain:
    """How values of one kind are averaged: `encode` makes them linear, and `decode` brings the mean back."""

    encode: Callable[[np.ndarray], np.ndarray] = _unchanged
    decode: Callable[[np.ndarray], np.ndarray] = _unchanged
    is_power: bool = False


LINEAR = Domain()
PHASE = Domain(to_phasors, np.angle)
SCALES = {
    "db": Domain(from_decibels, to_decibels, is_power=True),
    "power": Domain(is_power=True),
    "amplitude": Domain(intensity, np.sqrt, is_power=True),
}


def block_sums(values: np.ndarray, looks: tuple[int, int], offsets: tuple[int, int] = (0, 0)) -> np.ndarray:
    """Sums over blocks in the last two axes. The first block began `offsets` cells before the array."""
    for size, offset in zip(looks, offsets):
        length = values.shape[-2]
        if size > 1 and offset == length % size == 0:
            sums = values[..., ::size, :] + values[..., 1::size, :]
            for start in range(2, size):
                sums += values[..., start::size, :]
            values = sums
        elif size > 1:
            sums = np.zeros_like(values[..., : -(-(offset + length) // size), :], order="K")
            for start in range(min(size, length)):
                part, first = values[..., start::size, :], (offset + start) // size
                sums[..., first : first + part.shape[-2], :] += part
            values = sums
        values = values.swapaxes(-1, -2)
    return values


def sums_and_counts(
    values: np.ndarray, looks: tuple[int, int], offsets: tuple[int, int] = (0, 0)
) -> tuple[np.ndarray, np.ndarray]:
    """The sum and the number of the finite values in each block."""
    with np.errstate(invalid="ignore", over="ignore"):
        sums = block_sums(values, looks, offsets)
        if np.isfinite(sums).all():
            rows, cols = (
                np.bincount(np.arange(offset, offset + length) // size).astype(np.float32)
                for length, size, offset in zip(values.shape[-2:], looks, offsets)
            )
            return sums, (rows[:, None] * cols)[None]
        valid = np.isfinite(values)
        return block_sums(np.where(valid, values, 0), looks, offsets), block_sums(
            valid.astype(np.float32), looks, offsets
        )
