"""Appendix 1 of the product description: the factors between beta-0, sigma-0 and gamma-0."""

from __future__ import annotations

import numpy as np

CONVENTIONS = ("beta0", "sigma0", "gamma0")


def factor(incidence: np.ndarray, source: str, target: str) -> np.ndarray:
    """Return what converts power from one convention to a different one. NaN for angles outside (0°, 90°)."""
    with np.errstate(divide="ignore", invalid="ignore"):
        if "gamma0" not in (source, target):
            ratio = np.sin(incidence)
        elif "beta0" not in (source, target):
            ratio = 1 / np.cos(incidence)
        else:
            ratio = np.sin(incidence) / np.cos(incidence)
        if CONVENTIONS.index(source) > CONVENTIONS.index(target):
            ratio = 1 / ratio
    right_angle = incidence.dtype.type(np.pi / 2)
    if not 0 < incidence.min() <= incidence.max() < right_angle:
        ratio[(incidence <= 0) | (incidence >= right_angle)] = np.nan
    return ratio


def is_in_degrees(incidence: np.ndarray) -> bool:
    """Tell whether incidence angles are in degrees. Zeros fill what lies outside the swath, and do not count."""
    angles = incidence[incidence > 0]
    return bool(angles.size and np.median(angles) > np.pi)
