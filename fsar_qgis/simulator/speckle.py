"""Speckle of unit power: white, or oversampled and weighted as a real SLC's is."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, product

import numpy as np

from .scenario import Scenario

HAMMING = 0.54
BANDWIDTH = 0.78  # cycles per sample, which makes 1.67 samples per resolution cell
REACH = 4  # samples. The response has fallen to -43 dB after 2.6

_CHANNELS = 4


def resolution_and_alpha(scenario: Scenario) -> tuple[float, float]:
    """Return the half-power width of the impulse response in samples, and the weighting of the spectrum."""
    return (1.303 / BANDWIDTH, HAMMING) if scenario.correlated_speckle else (0.8859, 1.0)


def noises(scenario: Scenario, rows: np.ndarray) -> Iterator[np.ndarray]:
    """Yield unrelated complex fields of (channel, row, column) for a strip. Each part has a variance of 1."""
    random = np.random.default_rng([scenario.seed, rows[0]])
    for image in count():
        if scenario.correlated_speckle:
            yield _correlated(scenario, rows, image)
        else:
            yield _white(random, _CHANNELS, len(rows), scenario.cols)


def spectral_power(scenario: Scenario, speckle: np.ndarray) -> np.ndarray:
    """Return the mean power of the sub-band looks of `amp`, for complex speckle of an even brightness."""
    rows, cols = speckle.shape
    spectrum = np.fft.fft2(speckle, (rows + 32, cols + 32))
    filters = [_sub_bands(scenario, *axis) for axis in zip(spectrum.shape, scenario.amp_spectral_looks)]
    looks = [np.abs(np.fft.ifft2(spectrum * np.outer(*pair))) ** 2 for pair in product(*filters)]
    return np.mean(looks, axis=0)[:rows, :cols]


def _sub_bands(scenario: Scenario, size: int, looks: int) -> list[np.ndarray]:
    """Return filters that overlap by half, exchange the SLC's weights for Hamming's of their own, and keep power."""
    if looks == 1:
        return [np.ones(size)]
    frequency = np.fft.fftfreq(size, 1.0) / (BANDWIDTH if scenario.correlated_speckle else 1)
    whole, width = _weights(frequency, resolution_and_alpha(scenario)[1]), 2 / (looks + 1)
    parts = (_weights((frequency + 0.5) / width - (look + 1) / 2, HAMMING) for look in range(looks))
    return [part / np.maximum(whole, 0.01) * np.linalg.norm(whole) / np.linalg.norm(part) for part in parts]


def _weights(frequency: np.ndarray, alpha: float) -> np.ndarray:
    return (alpha + (1 - alpha) * np.cos(2 * np.pi * frequency)) * (np.abs(frequency) <= 0.5)


def _white(random: np.random.Generator, *shape: int) -> np.ndarray:
    return random.standard_normal((*shape, 2), np.float32).view(np.complex64)[..., 0]


def _correlated(scenario: Scenario, rows: np.ndarray, image: int) -> np.ndarray:
    """Each row of scatterers has a seed of its own, so neighbouring strips see the same ones."""
    seeds = ([scenario.seed, image, row] for row in range(rows[0], rows[-1] + 1 + 2 * REACH))
    lines = [_white(np.random.default_rng(seed), _CHANNELS, scenario.cols + 2 * REACH) for seed in seeds]
    return np.stack([focused(channel) for channel in np.stack(lines, axis=1)])


def focused(image: np.ndarray) -> np.ndarray:
    """Convolve an image with the impulse response, which keeps the power and drops margins of `REACH` samples."""
    return _focused_down(_focused_down(image).T).T


def _focused_down(values: np.ndarray) -> np.ndarray:
    distance = BANDWIDTH * np.arange(-REACH, REACH + 1)
    response = HAMMING * np.sinc(distance) + (1 - HAMMING) / 2 * (np.sinc(distance - 1) + np.sinc(distance + 1))
    result = np.zeros_like(values[2 * REACH :])
    for start, weight in enumerate((response / np.linalg.norm(response)).tolist()):
        result += weight * values[start : start + len(result)]
    return result
