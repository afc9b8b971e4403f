"""The powers of colour composites, as red, green and blue in the description's order."""

from __future__ import annotations

import numpy as np

from .averaging import intensity

BASES = {"pauli": ("HH - VV", "HV", "HH + VV"), "lexicographic": ("VV", "HV", "HH")}


def composite_powers(channels: np.ndarray, basis: str) -> np.ndarray:
    """From HH, VV and then HV, VH or both. The three Pauli powers sum to the span."""
    hh, vv = channels[:2]
    cross = intensity(channels[2:]).mean(axis=0)
    if basis == "pauli":
        return np.stack([intensity(hh - vv) / 2, 2 * cross, intensity(hh + vv) / 2])
    return np.stack([intensity(vv), cross, intensity(hh)])
