"""How many independent looks an SLC's samples amount to, given that neighbours share their speckle."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

HAMMING = 0.54

_REACH = 16  # resolution cells, beyond which samples are taken as unrelated


class Axis(NamedTuple):
    """Azimuth or range of an SLC, whose spectrum has the weights `alpha + (1 - alpha) cos(2π f / bandwidth)`.

    The resolution is the half-power width of the impulse response, in the unit of the spacing.
    """

    spacing: float
    resolution: float
    alpha: float

    def looks(self, samples: float) -> float:
        """Return the independent looks in a run of samples: `n / Σ (1 - |k| / n) |ρ(k)|²` over the lags `|k| < n`."""
        samples = max(samples, 1)
        lags = np.arange(1, min(samples, _REACH * self.resolution / self.spacing))
        correlation = _correlation(lags * self.spacing / self.resolution * _half_power_width(self.alpha), self.alpha)
        return samples / (1 + 2 * float(np.sum((1 - lags / samples) * correlation**2)))


class Speckle(NamedTuple):
    """Counts independent looks. The mean power of `L` looks scatters by `1 / √L` of itself."""

    azimuth: Axis
    range: Axis

    def looks_in_window(self, rows: float, cols: float) -> float:
        """Return the independent looks in a rectangle of samples."""
        return self.azimuth.looks(rows) * self.range.looks(cols)

    def looks_in_area(self, samples: float) -> float:
        """Return the independent looks in a compact area of so many samples, taken as a square. At least 1."""
        rows = min(max(math.sqrt(samples * self.range.spacing / self.azimuth.spacing), 1), max(samples, 1))
        return self.looks_in_window(rows, samples / rows)


def white_axis(spacing: float) -> Axis:
    """Return an axis whose samples are all independent."""
    return Axis(spacing, spacing * _half_power_width(1.0), 1.0)


def coherence_floor(looks: float) -> float:
    """Return the mean coherence that is estimated for unrelated images: `Γ(L) Γ(3/2) / Γ(L + 1/2)`, or `√(π / 4L)`."""
    return math.exp(math.lgamma(looks) + math.lgamma(1.5) - math.lgamma(looks + 0.5))


def _transform(distance: np.ndarray, *terms: float) -> np.ndarray:
    """Return the Fourier transform of the spectrum `Σ terms[n] cos(2π n f)`, for `|f| < 1/2`, as 1 at distance 0."""
    pairs = (term * (np.sinc(distance - n) + np.sinc(distance + n)) for n, term in enumerate(terms))
    return np.sum(list(pairs), axis=0) / (2 * terms[0])


def _correlation(distance: np.ndarray, alpha: float) -> np.ndarray:
    """Return ρ of complex samples, from the squared weights. Distances are in units of 1 / bandwidth."""
    rest = 1 - alpha
    return _transform(distance, alpha**2 + rest**2 / 2, 2 * alpha * rest, rest**2 / 2)


@lru_cache
def _half_power_width(alpha: float) -> float:
    """Return the resolution in units of 1 / bandwidth: 0.89 without weights, and 1.30 with Hamming's."""
    distance = np.linspace(1, 0, 1001)
    return 2 * float(np.interp(math.sqrt(0.5), _transform(distance, alpha, 1 - alpha), distance))
