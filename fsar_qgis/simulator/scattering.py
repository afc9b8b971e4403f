"""Complex samples from land cover: polarimetric speckle, and the responses of corner reflectors."""

from __future__ import annotations

import numpy as np

from .geometry import Geometry
from .landscape import COVERS
from .targets import reflector_indices, reflectors

_REFLECTOR_AMPLITUDE = 25.0
_REFLECTOR_WIDTH = 0.8  # of a Gaussian, in samples: wide enough for its centroid to be exact
_RECIPROCITY = 0.98

_AMPLITUDES = (10 ** (np.array([(cover.hh, cover.hv, cover.vv) for cover in COVERS]).T / 20)).astype(np.float32)
_CORRELATIONS = np.array([cover.correlation for cover in COVERS], np.float32)


def speckle(random: np.random.Generator, cover: np.ndarray, gain: np.ndarray) -> dict[str, np.ndarray]:
    """All four channels, whose mean power is the cover's times `gain`."""
    noise = random.standard_normal((4, *cover.shape, 2), np.float32).view(np.complex64)[..., 0]
    hh, hv, vv = _AMPLITUDES[:, cover] * np.sqrt(gain / 2).astype(np.float32)
    correlation = _CORRELATIONS[cover]
    return {
        "hh": hh * noise[0],
        "hv": hv * noise[1],
        "vh": hv * (_RECIPROCITY * noise[1] + (1 - _RECIPROCITY**2) ** 0.5 * noise[2]),
        "vv": vv * (correlation * noise[0] + np.sqrt(1 - correlation**2) * noise[3]),
    }


def reflections(geometry: Geometry, rows: np.ndarray) -> dict[str, np.ndarray]:
    """What the reflectors add to each channel of a strip."""
    cols = np.arange(geometry.scenario.cols)
    hh, vv, nothing = np.zeros((3, len(rows), len(cols)), np.float32)
    for reflector, (az, rg) in zip(reflectors(geometry.scenario), reflector_indices(geometry)):
        if rows[0] - 6 < az < rows[-1] + 6:
            response = _REFLECTOR_AMPLITUDE * np.outer(_response(rows - az), _response(cols - rg))
            hh += response
            vv += response if reflector.kind == "trihedral" else -response
    return {"hh": hh, "hv": nothing, "vh": nothing, "vv": vv}


def _response(distance: np.ndarray) -> np.ndarray:
    return np.exp(-((np.minimum(np.abs(distance), 6) / _REFLECTOR_WIDTH) ** 2) / 2)
