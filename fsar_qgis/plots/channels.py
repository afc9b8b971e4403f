"""Backscatter and polarimetry per plot, from all the SLCs of a scene in one reading."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..base.control import Control
from ..mapping.vectors import TransformedGeometry
from ..product.model import POLARISATIONS
from ..product.scene import Scene
from ..raster.lazy import Raster, stacked
from ..sar.averaging import to_decibels
from ..sar.decompositions import copol_phase, entropy_anisotropy_alpha
from ..sar.matrices import single_look, t3_to_c3
from ..steps.channels import matrix_order, open_channels
from .calibration import calibrated_samples, incidence_of
from .sums import sum_plots, with_nulls

# Where a plot's sums hold its count of samples, the nine bands of the coherency matrix, and each channel's power.
_COUNT, _T3, _POWERS = 0, slice(1, 10), slice(10, None)


@dataclass(frozen=True)
class Channels:
    """A scene's polarisations as the bands of `samples`. A sample counts where it is valid in all."""

    scene: Scene
    names: Sequence[str]
    samples: Raster
    incidence: Raster | None
    target: str

    @classmethod
    def open(cls, scene: Scene, target: str, control: Control) -> Channels:
        """Open the SLCs of the antenna that has the most, which is the primary one where several have."""
        channels = open_channels(scene, control)
        names = matrix_order(channels) or list(channels)
        first = channels[names[0]]
        first.power(target)  # says what is missing or doubtful for a calibration
        incidence = incidence_of(first)
        samples = first.masked(stacked(*(channels[name].raster for name in names)))
        return cls(scene, names, samples, incidence, target)

    @property
    def _is_copolar(self) -> bool:
        return self.names[:2] == ["hh", "vv"]

    def _summation(self, samples: np.ndarray, incidence: np.ndarray | None) -> tuple[np.ndarray, np.ndarray]:
        powers = calibrated_samples(samples, incidence, self.target)
        valid = np.isfinite(powers).all(axis=0)
        if not valid.all():
            samples, powers = samples.compress(valid, axis=1), powers.compress(valid, axis=1)
        t3 = np.zeros(9)
        if self._is_copolar and samples.size:
            padded = samples if len(samples) > 2 else np.vstack([samples, np.zeros_like(samples[:1])])
            t3 = single_look(padded, "t3").sum(axis=1, dtype=float)
        return valid, np.array([valid.sum(), *t3, *powers.sum(axis=1, dtype=float)])

    def measure(self, plots: Sequence[TransformedGeometry], control: Control) -> dict[int, dict[str, float | None]]:
        """Return the columns of each plot that has a valid sample, by its index. What cannot be had is None."""
        sums = sum_plots(plots, self.samples, self.incidence, self._summation, control)
        counts = sums.values[:, _COUNT]
        seen = np.flatnonzero(counts)
        t3, missing = sums.values[seen, _T3].T, np.full(len(seen), np.nan)
        decibels = dict(zip(self.names, to_decibels(sums.values[seen, _POWERS].T / counts[seen])))
        is_full = self._is_copolar and len(self.names) > 2
        entropy, anisotropy, alpha = entropy_anisotropy_alpha(t3) if is_full else [missing] * 3
        columns = {
            "pixels": counts[seen].astype(int),
            "coverage": sums.coverage(counts)[seen],
            "incidence_deg": sums.incidence_deg()[seen],
            **{f"{name}_db": decibels.get(name, missing) for name in POLARISATIONS},
            "entropy": entropy,
            "anisotropy": anisotropy,
            "alpha_deg": alpha,
            "copol_deg": np.degrees(copol_phase(t3_to_c3(t3))[0]),
        }
        rows = zip(*map(with_nulls, columns.values()))
        return {index: dict(zip(columns, row)) for index, row in zip(seen.tolist(), rows)}
