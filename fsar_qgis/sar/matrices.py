"""The coherency matrix T3 and the covariance matrix C3, each as nine real bands: arrays of (9, ...)."""

from __future__ import annotations

import math
from typing import Callable

import numpy as np

from .averaging import block_sums

ELEMENTS = ("11", "12_real", "12_imag", "13_real", "13_imag", "22", "23_real", "23_imag", "33")
CHUNK = 16384  # cells at a time, so that what is made on the way stays in the processor's cache

_PAIRS = ((0, 0, 0), (1, 0, 1), (3, 0, 2), (5, 1, 1), (6, 1, 2), (8, 2, 2))  # an element's first band, row and column
_ROOT_HALF = math.sqrt(0.5)


def _scattering_vector(channels: np.ndarray, matrix: str) -> np.ndarray:
    vector = np.empty((3, *channels.shape[1:]), channels.dtype)
    hh, vv, parts = channels[0], channels[1], vector.view(vector.real.dtype)
    if matrix == "t3":
        np.add(hh, vv, out=vector[0])
        np.subtract(hh, vv, out=vector[1])
        np.add(channels[2], channels[-1], out=vector[2])
        parts *= _ROOT_HALF
    else:
        vector[0], vector[2] = hh, vv
        np.add(channels[2], channels[-1], out=vector[1])
        parts[1] *= _ROOT_HALF
    return vector


def _store_products(vector: np.ndarray, bands: np.ndarray, reduced: Callable[[np.ndarray], np.ndarray]) -> None:
    conjugate = vector.conj()
    for band, row, col in _PAIRS:
        product = reduced(vector[row] * conjugate[col])
        bands[band] = product.real
        if row != col:
            bands[band + 1] = product.imag


def single_look(channels: np.ndarray, matrix: str) -> np.ndarray:
    """`t3` or `c3` of each sample, from HH, VV and then HV, VH or both. All nine are NaN where a channel is invalid."""
    samples = channels.reshape(len(channels), -1)
    bands = np.empty((9, samples.shape[1]), samples.real.dtype)
    with np.errstate(over="ignore", invalid="ignore"):
        for start in range(0, samples.shape[1], CHUNK):
            part = bands[:, start : start + CHUNK]
            _store_products(_scattering_vector(samples[:, start : start + CHUNK], matrix), part, np.asarray)
            valid = np.isfinite(span(part))
            if not valid.all():
                np.copyto(part, np.nan, where=~valid)
    return bands.reshape(9, *channels.shape[1:])


def matrix_sums(
    channels: np.ndarray, matrix: str, looks: tuple[int, int], offsets: tuple[int, int] = (0, 0)
) -> tuple[np.ndarray, np.ndarray]:
    """What `sums_and_counts` gives for `single_look`, but faster, since no sample's matrix is stored."""
    (_, rows, cols), down, offset = channels.shape, looks[0], offsets[0]
    sums = np.empty((10, -(-(offset + rows) // down), cols), channels.real.dtype)  # the last band counts
    whole, step = (offset + rows) // down, max(CHUNK // (down * cols), 1)
    edges = sorted({0, *range(bool(offset), whole, step), whole, sums.shape[1]})  # a partial row of cells goes alone
    with np.errstate(over="ignore", invalid="ignore"):
        for first, last in zip(edges, edges[1:]):
            part = sums[:, first:last]
            vector = _scattering_vector(channels[:, max(first * down - offset, 0) : last * down - offset], matrix)
            vector = vector.reshape(3, last - first, -1, cols)
            part[9] = vector.shape[2]
            if not np.isfinite(vector.view(sums.dtype)).all():
                valid = np.isfinite(vector[0] + vector[1] + vector[2])
                np.copyto(vector, 0, where=~valid)
                part[9] = valid.sum(axis=1)
            _store_products(vector, part, lambda product: product.sum(axis=1))
        sums = block_sums(sums, (1, looks[1]), (0, offsets[1]))
    return sums[:9], sums[9:]


def span(bands: np.ndarray) -> np.ndarray:
    """Return the total power of the nine bands of T3 or C3: their trace."""
    return bands[0] + bands[5] + bands[8]


def as_hermitian(bands: np.ndarray) -> np.ndarray:
    """Turn the nine real bands of T3 or C3 into complex matrices of (..., 3, 3)."""
    matrices = np.empty((*bands.shape[1:], 3, 3), complex)
    for band, row, col in _PAIRS:
        element = bands[band] if row == col else bands[band] + 1j * bands[band + 1]
        matrices[..., row, col], matrices[..., col, row] = element, np.conj(element)
    return matrices


def t3_to_c3(t3: np.ndarray) -> np.ndarray:
    """Convert the nine bands of a coherency matrix to those of the covariance matrix."""
    t11, re12, im12, re13, im13, t22, re23, im23, t33 = t3
    mean = t11 / 2 + t22 / 2
    c12 = (re13 + re23) * _ROOT_HALF, (im13 + im23) * _ROOT_HALF
    c23 = (re13 - re23) * _ROOT_HALF, (im23 - im13) * _ROOT_HALF
    return np.stack([mean + re12, *c12, (t11 - t22) / 2, -im12, t33, *c23, mean - re12])
