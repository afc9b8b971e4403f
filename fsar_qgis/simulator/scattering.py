"""Complex samples from land cover: what each sample holds, its speckle, and the responses of corner reflectors."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .covers import FOREST, covers
from .geometry import Geometry
from .grids import strips
from .rays import Caster
from .scenario import Scenario
from .targets import reflector_indices, reflectors

NOISE = 1e-4  # beta-0 in shadow

_REFLECTOR_AMPLITUDE = 25.0
_REFLECTOR_WIDTH = 0.8  # of a Gaussian, in samples: wide enough for its centroid to be exact
_RECIPROCITY = 0.98
_DETAIL = 1.6  # metres between rays
_SPLITS = 3
_ALOFT = 0.05  # metres above the terrain, from which a piece is part of a tree


@dataclass(frozen=True)
class Clutter:
    """What speckle scatters around: beta-0 in each channel, the mean of HH × conj(VV), and the pair's coherence."""

    hh: np.ndarray
    hv: np.ndarray
    vv: np.ndarray
    hhvv: np.ndarray
    coherence: np.ndarray


def expected_clutter(scenario: Scenario) -> Clutter:
    """Return the clutter without speckle or reflectors on the SLC's grid, also outside its valid part."""
    geometry = Geometry(scenario)
    parts = [vars(clutter_of(geometry, rows)).values() for rows in strips(scenario.rows, scenario.cols)]
    return Clutter(*(np.concatenate(field) for field in zip(*parts)))


def clutter_of(geometry: Geometry, rows: np.ndarray) -> Clutter:
    """Return the clutter of a strip, in which each sample sums gamma-0 times area over its lit pieces."""
    landscape, cols = geometry.landscape, geometry.scenario.cols
    pieces = Caster(geometry, geometry.clearance, rows, np.arange(cols), _DETAIL).pieces(rows, _SPLITS)
    points = geometry.on_ray(rows[pieces.sample // cols], pieces.angle, pieces.radius)
    along, across, height = (values.astype(np.float32) for values in geometry.place(points))
    cover, gain = landscape.ground_cover(along, across)
    trees = height > landscape.relief(along, across) + _ALOFT
    cover[trees], gain[trees] = FOREST, landscape.crowns(along[trees], across[trees])

    table = np.array([(*each.covariance, each.coherence * each.span) for each in covers(geometry.scenario)]).T
    weight = gain * pieces.area
    hh, hv, vv, hhvv, coherent = (
        np.bincount(pieces.sample, values.take(cover) * weight, len(rows) * cols).astype(np.float32).reshape(-1, cols)
        for values in table
    )
    shadow = hh < 1e-12
    hh[shadow] = hv[shadow] = vv[shadow] = NOISE
    return Clutter(hh, hv, vv, hhvv, coherent / (hh + 2 * hv + vv))


def speckle(noise: np.ndarray, clutter: Clutter, valid: np.ndarray) -> dict[str, np.ndarray]:
    """Return all four channels, from one of `noises`."""
    hh, hv, vv = (np.sqrt(power / 2) * valid for power in (clutter.hh, clutter.hv, clutter.vv))
    correlation = clutter.hhvv / np.sqrt(clutter.hh * clutter.vv)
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
