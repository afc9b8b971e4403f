"""Coherence and phase of a pair of SLCs."""

from __future__ import annotations

import numpy as np

from .averaging import intensity, to_phasors


def pair_moments(master: np.ndarray, secondary: np.ndarray, flattening: np.ndarray | None) -> np.ndarray:
    """Return the flattened interferogram's real and imaginary part, and both powers. Each is valid if all are."""
    product = master * np.conj(secondary)
    if flattening is not None:
        product *= to_phasors(-flattening)
    moments = np.stack([product.real, product.imag, intensity(master), intensity(secondary)])
    moments[:, ~np.isfinite(product) | (product == 0)] = np.nan
    return moments


def coherence_and_phase(moments: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the coherence, and the phase in radians, from averaged `pair_moments`."""
    real, imaginary, master, secondary = moments
    with np.errstate(invalid="ignore", divide="ignore"):
        coherence = np.minimum(np.hypot(real, imaginary) / (np.sqrt(master) * np.sqrt(secondary)), 1)
    return coherence, np.arctan2(imaginary, real)
