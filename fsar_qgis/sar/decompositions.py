"""Polarimetric decompositions. Those of matrices take (9, ...), and return (bands, ...) of the same type."""

from __future__ import annotations

import math

import numpy as np

from .averaging import intensity
from .matrices import CHUNK, as_hermitian, span

_ROUNDING = 1e-6  # of the span: minor eigenvalues below it are the rounding of 32-bit floats
_CLOSE = 1e-4  # of the span: eigenvalues so near each other are beyond the closed form
BASES = {"pauli": ("HH - VV", "HV", "HH + VV"), "lexicographic": ("VV", "HV", "HH")}  # red, green, blue


def entropy_anisotropy_alpha(t3: np.ndarray) -> np.ndarray:
    """Cloude and Pottier's H, A and mean alpha in degrees. NaN without power. A single mechanism has A = 0."""
    cells = t3.reshape(9, -1)
    result = np.empty((3, cells.shape[1]), t3.dtype)
    with np.errstate(all="ignore"):
        for start in range(0, cells.shape[1], CHUNK // 4):
            part = np.s_[:, start : start + CHUNK // 4]
            result[part] = _decomposed(cells[part].astype(float))
    return result.reshape(3, *t3.shape[1:])


def _decomposed(t3: np.ndarray) -> np.ndarray:
    power = span(t3)
    valid = (power > 0) & np.isfinite(t3.sum(axis=0))
    values, firsts = _closed_form(t3 / power)
    gap = np.minimum(values[0] - values[1], values[1] - values[2])
    is_single = values[1] + np.maximum(values[2], 0) < _ROUNDING
    close = valid & ~is_single & ~(gap >= _CLOSE)
    if close.any():
        exact, vectors = np.linalg.eigh(as_hermitian(t3[:, close]))
        values[:, close], firsts[:, close] = exact.T[::-1] / power[close], np.abs(vectors[:, 0].T[::-1]) ** 2
    shares = np.maximum(values, 0)
    shares /= shares.sum(axis=0)
    entropy = (shares * np.log(np.maximum(shares, 1e-300))).sum(axis=0) / -math.log(3)
    anisotropy = np.where(is_single, 0, (shares[1] - shares[2]) / (shares[1] + shares[2]))
    alpha = (shares * np.arccos(np.sqrt(np.fmin(np.fmax(firsts, 0), 1)))).sum(axis=0)
    return np.where(valid, [entropy + 0.0, anisotropy, np.degrees(alpha)], np.nan)


def _closed_form(t3: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Of matrices of span 1: the falling eigenvalues, and the squared magnitude of each eigenvector's first element.

    The eigenvalues are the cubic's trigonometric roots. The elements follow from them and from the lower 2 × 2 minor.
    """
    t11, re12, im12, re13, im13, t22, re23, im23, t33 = t3
    a, b, c = t11 - 1 / 3, t22 - 1 / 3, t33 - 1 / 3
    square12, square13, square23 = re12 * re12 + im12 * im12, re13 * re13 + im13 * im13, re23 * re23 + im23 * im23
    triple = (re12 * re23 - im12 * im23) * re13 + (re12 * im23 + im12 * re23) * im13
    determinant = a * (b * c - square23) - b * square13 - c * square12 + 2 * triple
    spread = np.sqrt((a * a + b * b + c * c) / 6 + (square12 + square13 + square23) / 3)
    cosine = np.cos(np.arccos(np.clip(determinant / (2 * spread * spread * spread), -1, 1)) / 3)
    middle, half_gap = spread * cosine, spread * np.sqrt(3 - 3 * cosine * cosine)
    roots = np.stack([2 * middle, half_gap - middle, -half_gap - middle])
    firsts = ((roots - b) * (roots - c) - square23) / (3 * (roots * roots - spread * spread))
    return roots + 1 / 3, firsts


def freeman_durden(c3: np.ndarray) -> np.ndarray:
    """The powers of double bounce, volume and surface, which sum to the span."""
    c11, real, imaginary, c22, c33 = c3[[0, 3, 4, 5, 8]].astype(float)
    with np.errstate(all="ignore"):
        a, b, real = c11 - 1.5 * c22, c33 - 1.5 * c22, real - 0.5 * c22
        minor = 2 * np.maximum(a * b - real * real - imaginary * imaginary, 0) / (a + b + 2 * np.abs(real))
        major, is_volume = a + b - minor, (a <= 0) | (b <= 0)
        double = np.where(is_volume, 0, np.where(real >= 0, minor, major))
        surface = np.where(is_volume, 0, np.where(real >= 0, major, minor))
        powers = [double, np.where(is_volume, c11 + c22 + c33, 4 * c22), surface]
        return np.where(np.isfinite(a + b + real + imaginary), powers, np.nan).astype(c3.dtype)


def copol_phase(c3: np.ndarray) -> np.ndarray:
    """The argument of HH · conj(VV) in radians, as one band. NaN where that product is zero."""
    return np.where((c3[3:4] == 0) & (c3[4:5] == 0), np.nan, np.arctan2(c3[4:5], c3[3:4]))


def copol_coherence(c3: np.ndarray) -> np.ndarray:
    """The magnitude of the correlation of HH and VV, as one band. NaN where either has no power."""
    with np.errstate(invalid="ignore", divide="ignore"):
        powers = np.sqrt(c3[:1]) * np.sqrt(c3[8:])
        return np.where(powers > 0, np.minimum(np.hypot(c3[3:4], c3[4:5]) / powers, 1), np.nan)


def composite_powers(channels: np.ndarray, basis: str) -> np.ndarray:
    """Return the red, green and blue power of a composite, from the samples of HH, VV and then HV, VH or both.

    The three Pauli powers sum to the span.
    """
    hh, vv = channels[:2]
    cross = intensity(channels[2:]).mean(axis=0)
    if basis == "pauli":
        return np.stack([intensity(hh - vv) / 2, 2 * cross, intensity(hh + vv) / 2])
    return np.stack([intensity(vv), cross, intensity(hh)])
