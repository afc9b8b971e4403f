"""Backscatter and polarimetry per plot, from all the SLCs of a scene in one reading."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..base.control import Control
from ..illumination.lit_area import LEAST_LIT, Convention
from ..product.model import POLARISATIONS
from ..product.scene import Scene
from ..raster.lazy import Raster, stacked
from ..sar.averaging import to_decibels
from ..sar.decompositions import copol_phase, entropy_anisotropy_alpha
from ..sar.matrices import single_look, t3_to_c3
from ..steps.channels import matrix_order, open_channels
from ..steps.flattening import convention_of
from .calibration import calibrated_samples, incidence_of
from .measuring import Summand
from .sums import PlotSums, Weights, whole_cells, with_nulls

# Where a plot's sums hold its count of samples, their weight, the coherency matrix, and each channel's power.
_COUNT, _WEIGHT, _T3, _POWERS = 0, 1, slice(2, 11), slice(11, None)


@dataclass(frozen=True)
class Channels:
    """A scene's polarisations as the bands of `samples`. A sample counts where it is valid in all."""

    scene: Scene
    names: Sequence[str]
    samples: Raster
    incidence: Raster | None
    target: str
    convention: Convention | None  # the lit area that backscatter rests on, instead of the incidence

    @classmethod
    def open(cls, scene: Scene, target: str, is_lit: bool, control: Control) -> Channels:
        """Open the SLCs of the antenna that has the most, which is the primary one where several have."""
        channels = open_channels(scene, control)
        names = matrix_order(channels) or list(channels)
        first = channels[names[0]]
        convention = convention_of(target) if is_lit and target != "beta0" else None
        first.power("beta0" if convention else target)  # says what is missing or doubtful for a calibration
        incidence = incidence_of(first)
        samples = first.masked(stacked(*(channels[name].raster for name in names)))
        return cls(scene, names, samples, incidence, target, convention)

    @property
    def _is_copolar(self) -> bool:
        return self.names[:2] == ["hh", "vv"]

    @property
    def summand(self) -> Summand:
        """The samples, and how to add up their powers and their coherency matrix in a plot."""
        return Summand(self.samples, self.incidence, self._summation, self.convention)

    def _summation(
        self, samples: np.ndarray, incidence: np.ndarray | None, weights: Weights | None
    ) -> tuple[np.ndarray, np.ndarray]:
        powers = calibrated_samples(samples, incidence, "beta0" if self.convention else self.target)
        if weights:
            powers, samples = powers * weights.gain * weights.weight, samples * np.sqrt(weights.share, dtype=np.float32)
        valid = np.isfinite(powers).all(axis=0)
        if not valid.all():
            samples, powers = samples.compress(valid, axis=1), powers.compress(valid, axis=1)
        t3 = np.zeros(9)
        if self._is_copolar and samples.size:
            padded = samples if len(samples) > 2 else np.vstack([samples, np.zeros_like(samples[:1])])
            t3 = single_look(padded, "t3").sum(axis=1, dtype=float)
        counts = (weights.share[valid].sum(), weights.weight[valid].sum()) if weights else (valid.sum(),) * 2
        return valid, np.array([*counts, *t3, *powers.sum(axis=1, dtype=float)])

    def rows(self, sums: PlotSums, certainty: Mapping[str, np.ndarray]) -> dict[int, dict[str, float | None]]:
        """Return the columns of each plot that has a valid sample, by its index. What cannot be had is None."""
        counts, weights = sums.values[:, _COUNT], sums.values[:, _WEIGHT]
        seen = np.flatnonzero(counts)
        t3, missing = sums.values[seen, _T3].T, np.full(len(seen), np.nan)
        weights = np.where(weights < LEAST_LIT * counts, np.nan, weights)
        decibels = dict(zip(self.names, to_decibels(sums.values[seen, _POWERS].T / weights[seen])))
        is_full = self._is_copolar and len(self.names) > 2
        entropy, anisotropy, alpha = entropy_anisotropy_alpha(t3) if is_full else [missing] * 3
        columns = {
            "pixels": whole_cells(counts[seen]),
            "coverage": sums.coverage(counts)[seen],
            "incidence_deg": sums.incidence_deg()[seen],
            **{f"{name}_db": decibels.get(name, missing) for name in POLARISATIONS},
            "entropy": entropy,
            "anisotropy": anisotropy,
            "alpha_deg": alpha,
            "copol_deg": np.degrees(copol_phase(t3_to_c3(t3))[0]),
            **{name: values[seen] for name, values in certainty.items()},
        }
        rows = zip(*map(with_nulls, columns.values()))
        return {index: dict(zip(columns, row)) for index, row in zip(seen.tolist(), rows)}
