"""A second image of known coherence and phase, and the rasters derived from the pair."""

from __future__ import annotations

import numpy as np

from .filters import block_mean, window_sum
from .geometry import Geometry
from .layout import Layout
from .rasters import RasterWriter
from .scenario import Scenario

PHASE = 0.5  # radians, of master × conj(secondary) less `pha_dem` and any `pha_fe`


def write_pair(
    pair: Layout,
    geometry: Geometry,
    rasters: RasterWriter,
    points: np.ndarray,
    height: np.ndarray,
    valid: np.ndarray,
    tangent: np.ndarray,
    clutter: dict[str, np.ndarray],
    later: dict[str, np.ndarray],
    echoes: dict[str, np.ndarray],
) -> None:
    """Write one strip of a pair's images.

    `later` is what the secondary sees of the master's `clutter`; `echoes` stay coherent.
    """
    scenario = pair.scenario
    geometric = write_phases(pair, geometry, rasters, points)
    turn = np.exp(-1j * (geometric + PHASE)).astype(np.complex64)
    for name in pair.polarisations:
        master = clutter[name] + echoes[name]
        secondary = later[name] + echoes[name]
        rasters.append(pair.file("INF-SR", "slc_coreg", name), secondary * turn)
        coherence, phase = _estimate(master, secondary, valid, scenario)
        rasters.append(pair.file("INF-SR", "coh", name), coherence)
        rasters.append(pair.file("INF-SR", "pha", name), phase)
        if pair.single_pass:
            rasters.append(pair.file("RGI-SR", "slc", name, paired=False), secondary * turn)
            rasters.append(pair.file("RGI-SR", "amp", name, paired=False), np.abs(secondary) * np.sqrt(tangent))
        if scenario.extras and name == pair.polarisations[0]:
            rasters.append(pair.file("INF-SR", "pha_cal", name), phase)
            rasters.append(pair.file("INF-SR", "pha_uw", name), geometric + PHASE)
            rasters.append(pair.file("INF-SR", "insardem", name), height)
            rasters.append(pair.file("INF-SR", "slc_coreg_offset", name), secondary * turn)
    if scenario.extras:
        rasters.append(pair.file("INF-SR", "mask"), valid)


def write_phases(pair: Layout, geometry: Geometry, rasters: RasterWriter, points: np.ndarray) -> np.ndarray:
    """Write one strip of a pair's flattening phase and `kz`, for the DEM's points in it. Return that phase."""
    geometric = _phase(pair, geometry, points)
    if pair.scenario.old_style:
        flat_earth = _phase(pair, geometry, _at_height(geometry, points, 0.0))
        rasters.append(pair.file("INF-SR", "pha_fe"), flat_earth)
        rasters.append(pair.file("INF-SR", "pha_dem"), geometric - flat_earth)
    else:
        rasters.append(pair.file("INF-SR", "pha_dem"), geometric)
    wavenumber = _phase(pair, geometry, _at_height(geometry, points, points[2] + 1)) - geometric
    for name in pair.polarisations:
        rasters.append(pair.file("INF-SR", "kz", name), wavenumber, format="bare")
    return geometric


def _phase(pair: Layout, geometry: Geometry, points: np.ndarray) -> np.ndarray:
    sight = geometry.line_of_sight(points)
    other = sight + np.reshape(pair.baseline, (3, 1, 1))
    return 4 * np.pi / pair.scenario.wavelength * (np.sqrt((other**2).sum(axis=0)) - np.sqrt((sight**2).sum(axis=0)))


def _at_height(geometry: Geometry, points: np.ndarray, z: np.ndarray | float) -> np.ndarray:
    """The points of the same samples at another local height."""
    y = np.sqrt(points[1] ** 2 + (geometry.altitude - points[2]) ** 2 - (geometry.altitude - z) ** 2)
    return np.stack(np.broadcast_arrays(points[0], geometry.side * y, z))


def _estimate(
    master: np.ndarray, secondary: np.ndarray, valid: np.ndarray, scenario: Scenario
) -> tuple[np.ndarray, np.ndarray]:
    across, down = scenario.presumming

    def summed(values: np.ndarray) -> np.ndarray:
        return block_mean(window_sum(values, scenario.coherence_window, scenario.coherence_gaussian), down, across)

    product = summed(master * secondary.conj())
    power = np.sqrt(summed(np.abs(master) ** 2) * summed(np.abs(secondary) ** 2))
    whole = block_mean(valid, down, across) == 1
    coherence = np.minimum(np.abs(product) / np.maximum(power, 1e-20), 1)
    return coherence * whole, np.angle(product * np.complex64(np.exp(1j * PHASE))) * whole
