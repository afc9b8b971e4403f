"""Backscatter and polarimetry per plot, from all the SLCs of a scene in one reading."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.control import Control
from ..base.errors import ProductError
from ..mapping.vectors import TransformedGeometry
from ..product.model import POLARISATIONS
from ..product.scene import Scene
from ..raster.lazy import Raster, stacked
from ..sar.averaging import intensity, to_decibels
from ..sar.calibration import factor
from ..sar.decompositions import copol_phase, entropy_anisotropy_alpha
from ..sar.matrices import single_look, t3_to_c3
from .channels import matrix_order, open_channels
from .plot_sums import coverage, moments, plot_sums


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
        """Those of the antenna that has the most, which is the primary one where several have."""
        channels = open_channels(scene, control)
        names = matrix_order(channels) or list(channels)
        first = channels[names[0]]
        first.power(target)  # says what is missing or doubtful for a calibration
        try:
            incidence = first.incidence
        except ProductError:  # beta-0 does without
            incidence = None
        samples = first.masked(stacked(*(channels[name].raster for name in names)))
        return cls(scene, names, samples, incidence, target)

    @property
    def _is_copolar(self) -> bool:
        return self.names[:2] == ["hh", "vv"]

    def _summed(self, samples: np.ndarray, angles: np.ndarray | None = None) -> np.ndarray:
        """The count, the number and the sum of known angles, the nine bands of T3, and each channel's power."""
        powers = intensity(samples)
        if angles is not None and angles.size and self.target != "beta0":
            with np.errstate(over="ignore", invalid="ignore"):
                powers *= factor(angles, "beta0", self.target)
        valid = np.isfinite(powers).all(axis=0)
        if not valid.all():
            samples, powers = samples.compress(valid, axis=1), powers.compress(valid, axis=1)
        t3 = np.zeros(9)
        if self._is_copolar and samples.size:
            padded = samples if len(samples) > 2 else np.vstack([samples, np.zeros_like(samples[:1])])
            t3 = single_look(padded, "t3").sum(axis=1, dtype=float)
        known = (0, 0) if angles is None else moments(angles[:, valid])[0, :2]
        return np.array([valid.sum(), *known, *t3, *powers.sum(axis=1, dtype=float)])

    def measured(self, plots: Sequence[TransformedGeometry], control: Control) -> dict[int, dict[str, Any]]:
        """The columns of each plot that has a valid sample, by its number. What cannot be had is None."""
        sums, shares = plot_sums(plots, list(filter(None, [self.samples, self.incidence])), self._summed, control)
        seen = np.flatnonzero(sums[:, 0])
        counts, known, angles = sums[seen, :3].T
        t3, missing = sums[seen, 3:12].T, np.full(len(seen), np.nan)
        decibels = dict(zip(self.names, to_decibels(sums[seen, 12:].T / counts)))
        is_full = self._is_copolar and len(self.names) > 2
        columns = {
            "pixels": counts.astype(int),
            "coverage": coverage(counts, shares[seen]),
            "incidence_deg": np.degrees(angles / np.where(known, known, np.nan)),
            **{f"{name}_db": decibels.get(name, missing) for name in POLARISATIONS},
            **dict(
                zip(("entropy", "anisotropy", "alpha_deg"), entropy_anisotropy_alpha(t3) if is_full else [missing] * 3)
            ),
            "copol_deg": np.degrees(copol_phase(t3_to_c3(t3))[0]),
        }
        rows = zip(*(column.tolist() for column in columns.values()))
        return {
            number: {name: None if math.isnan(value) else value for name, value in zip(columns, row)}
            for number, row in zip(seen.tolist(), rows)
        }
