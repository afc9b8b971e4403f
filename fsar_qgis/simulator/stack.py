"""The images of a stack, from point scatterers that each have the phase of their exact distance to each track.

Nothing decorrelates with time, and the coregistration is right at every height.
"""

from __future__ import annotations

import math
from pathlib import Path
from typing import Callable

import numpy as np

from . import forest
from .geocoded import cells_of
from .geometry import Geometry
from .grids import Grid, is_valid, strips, utm_grid
from .interferometry import write_phases
from .layout import Layout
from .rasters import RasterWriter
from .scattering import NOISE
from .slant import write_viewing_geometry
from .speckle import REACH, focused

# Sigma-0 of the ground and of the crowns, in dB.
_BACKSCATTER = {"hh": (-11.0, -10.0), "hv": (-19.0, -14.0), "vh": (-19.0, -14.0), "vv": (-12.0, -10.0)}
_SCATTERERS_PER_SAMPLE = 2  # in each layer
_MARGIN = 12.0  # metres around the ground and the crowns that the image shows


def write_stack(
    layout: Layout, geometry: Geometry, grid: Grid, rasters: RasterWriter, progress: Callable[[float], object]
) -> None:
    """Write the rasters in slant range of a master and of all its secondaries. Each image is made whole in memory."""
    scenario, pairs = layout.scenario, layout.pairs()
    for rows in strips(scenario.rows, scenario.cols):
        points = write_viewing_geometry(layout, geometry, grid, rasters, rows)[0]
        for pair in pairs:
            write_phases(pair, geometry, rasters, points)
    scatterers = Scatterers(geometry)
    for name, image in scatterers.images((0.0, 0.0, 0.0)).items():
        rasters.append(layout.file("RGI-SR", "slc", name), image)
    for done, pair in enumerate(pairs):
        progress(done / len(pairs))
        for name, image in scatterers.images(pair.baseline).items():
            rasters.append(pair.file("INF-SR", "slc_coreg", name), image)


class Scatterers:
    """Points at random on the ground and in the crowns, each in the sample in which the master sees it."""

    def __init__(self, geometry: Geometry) -> None:
        self._scenario = scenario = geometry.scenario
        self._random = np.random.default_rng(scenario.seed)
        self._shape = scenario.rows + 2 * REACH, scenario.cols + 2 * REACH
        ground_per_sample = 1 / math.sin(math.radians(scenario.look_angle))  # over the sample's own area
        area = ground_per_sample * scenario.azimuth_spacing * scenario.range_spacing / _SCATTERERS_PER_SAMPLE
        layers = [self._scattered(geometry, area, in_crowns) for in_crowns in (False, True)]
        points, layer = np.hstack(layers), np.repeat([0, 1], [each.shape[1] for each in layers])

        row, col = (np.rint(index).astype(np.intp) + REACH for index in geometry.indices(points))
        seen = (row >= 0) & (row < self._shape[0]) & (col >= 0) & (col < self._shape[1])
        self._sample = (row * self._shape[1] + col)[seen]
        self._to_master = geometry.line_of_sight(points[:, seen])
        self._echoes = {}
        for name in scenario.polarisations:
            beta0 = 10 ** (np.array(_BACKSCATTER[name]) / 10) * ground_per_sample
            amplitude = np.sqrt(beta0 / _SCATTERERS_PER_SAMPLE, dtype=np.float32)[layer[seen]]
            self._echoes[name] = amplitude * _turned(self._random.random(len(amplitude)))

    def images(self, baseline: tuple[float, float, float]) -> dict[str, np.ndarray]:
        """Return the SLC of each polarisation on the master's grid, from a track at this offset from the master's."""
        scenario, size = self._scenario, math.prod(self._shape)
        distance = np.sqrt(sum((part + offset) ** 2 for part, offset in zip(self._to_master, baseline)))
        delay = _turned(-2 * distance / scenario.wavelength)
        valid = is_valid(scenario, np.arange(scenario.rows)[:, None], np.arange(scenario.cols))
        images = {}
        for name, echoes in self._echoes.items():
            received = echoes * delay
            image = math.sqrt(NOISE / 2) * self._random.standard_normal(2 * size, np.float32).view(np.complex64)
            image.real += np.bincount(self._sample, received.real, size)
            image.imag += np.bincount(self._sample, received.imag, size)
            image = image.reshape(self._shape)
            images[name] = valid * (
                focused(image) if scenario.correlated_speckle else image[REACH:-REACH, REACH:-REACH]
            )
        return images

    def _scattered(self, geometry: Geometry, area: float, in_crowns: bool) -> np.ndarray:
        """Return points of the SAR frame in one layer, one for each `area` square metres."""
        az, rg = np.meshgrid(np.linspace(0, self._scenario.rows, 32), (0, self._scenario.cols))
        edges = geometry.locate(az, rg, np.reshape((-5.0, 40.0), (2, 1, 1)))[:2].reshape(2, -1)
        low, high = edges.min(axis=1) - _MARGIN, edges.max(axis=1) + _MARGIN
        x, y = self._random.uniform(low, high, (int(np.prod(high - low) / area), 2)).T
        along, across, above_ellipsoid = geometry.place((x, y, 0.0))
        dem = geometry.landscape.relief(along, across) - above_ellipsoid
        if not in_crowns:
            return np.stack([x, y, dem + forest.ground(along, across)])
        height = forest.crown_centre(along, across) + forest.CROWN_DEPTH * self._random.uniform(-0.5, 0.5, len(x))
        return np.stack([x, y, dem + height])[:, forest.is_stand(along, across)]


def _turned(turns: np.ndarray) -> np.ndarray:
    """Return complex numbers of magnitude 1, whose phases are given in whole turns."""
    phase = (2 * np.pi * (turns - np.rint(turns))).astype(np.float32)
    return np.stack([np.cos(phase), np.sin(phase)], axis=1).view(np.complex64)[:, 0]


def write_height_models(geometry: Geometry, terrain: Path, surface: Path, rasters: RasterWriter) -> None:
    """Write the ellipsoidal heights of the true ground, and of the ground with its treetops, as GeoTIFFs."""
    grid = utm_grid(geometry, geometry.scenario.cell, 3 + 60 / geometry.scenario.cell)
    for cells in cells_of(geometry, grid):
        place = geometry.place(cells.points)[:2]
        ground, treetops = forest.ground(*place), forest.crown_centre(*place) + forest.CROWN_DEPTH / 2
        for path, height in ((terrain, ground), (surface, np.where(forest.is_stand(*place), treetops, ground))):
            rasters.append(path.with_suffix(""), cells.height + height, grid, "cog")
