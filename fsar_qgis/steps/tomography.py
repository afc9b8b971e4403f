"""The steps from a stack to its power by height: in slant range, at places on the map, and on a map's grid."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Callable

import numpy as np

from ..base.choices import DEFAULT_TOMOGRAPHIC
from ..base.control import Control
from ..base.errors import ProductError
from ..base.i18n import tr
from ..mapping.lookup import SceneMapping
from ..raster import memory
from ..raster.cache import cached
from ..raster.grid import BLOCK, SLANT_PLANE, Grid, Looks, Pair, Window
from ..raster.lazy import Raster, with_thread_limit
from ..raster.loop import within_limit
from ..raster.reprojection import reprojection, world_to_index
from ..resample.multilook import multilooked
from ..resample.sampling import sample
from ..sar.tomography import covariance_sums, power_by_height
from .stack import Stack

_TILE = 128  # cells along each side of what is averaged at once
_MEGABYTES_PER_PASS, _MEGABYTES_FOR_LOOKUPS = 3, 50  # that a thread holds
_SURFACE_LOOKS = 8, 8  # the flattening surface is interpolated between blocks of at most so many samples
_MOST_VALUES = 1 << 18  # of the places and heights that are looked up at once
_STEPS_PER_RESOLUTION = 12  # interpolating between these heights costs a peak less than 0.03 dB


def covariances(stack: Stack, looks: Looks, control: Control) -> Raster:
    """Return the mean of `covariance_sums`, and then of each pass's `kz`, in each block of looks.

    A sample counts where all passes have it, and half of a block must count.
    """
    master = stack.master.raster
    control = within_limit(control, memory.threads_within_budget(stack.count * _MEGABYTES_PER_PASS))
    count, read = stack.count * (stack.count + 1), partial(_read_single_looks, stack)
    single = Raster(master.path, master.grid, count, np.dtype(np.float32), read, block_width=master.block_width)
    return multilooked(single, looks, control, least_valid=0.5, block_sums=partial(_block_sums, stack, looks))


def _read_single_looks(stack: Stack, window: Window) -> np.ndarray:
    sums, counts = _sums_at_once(stack, (1, 1), window)
    return np.where(counts > 0, sums, np.float32("nan"))


def _block_sums(stack: Stack, looks: Looks, window: Window, offsets: Looks) -> Pair:
    """Return the sums of the bands of `covariances` in each block of a window, and how many samples they have.

    A GeoTIFF's tile is read whole, and the wider block of a RAT file in parts of half a tile's size.
    """
    if window.shape[1] <= BLOCK:
        return _sums_at_once(stack, looks, window)
    height = max(BLOCK**2 // 2 // window.shape[1] // looks[0], 1) * looks[0]
    sums, counts = zip(*(_sums_at_once(stack, looks, part) for part in window.blocks(height, window.right)))
    return np.concatenate(sums, axis=1), np.concatenate(counts, axis=1)


def _sums_at_once(stack: Stack, looks: Looks, window: Window) -> Pair:
    samples = np.empty((stack.count, *window.shape), np.complex64)
    samples[0] = stack.master.raster.read(window)[0]
    is_valid = np.isfinite(samples[0])
    for plane, secondary in zip(samples[1:], stack.secondaries):
        plane[:] = secondary.flattened(window)
        is_valid &= np.isfinite(plane)
    invalid = np.nonzero(~is_valid)
    samples[(..., *invalid)] = 0
    tops, lefts = (
        np.maximum(np.arange(-(start % count), size, count), 0)
        for start, size, count in zip(window, window.shape, looks)
    )
    strips = [slice(top, bottom) for top, bottom in zip(tops, [*tops[1:], None])]

    def summed(values: np.ndarray) -> np.ndarray:
        values[invalid] = 0
        return np.add.reduceat([values[strip].sum(axis=0, dtype=np.float32) for strip in strips], lefts, axis=1)

    matrices = np.stack([covariance_sums(samples[:, strip], lefts) for strip in strips], axis=2)
    counts = summed(is_valid)
    kz = [np.zeros_like(counts), *(summed(secondary.kz.read(window)[0]) for secondary in stack.secondaries)]
    return np.concatenate([matrices.reshape(-1, *counts.shape), kz]), counts[None]


def _power(cells: np.ndarray, heights: np.ndarray, method: str) -> np.ndarray:
    """Return (heights, cells) from the bands of `covariances` as (bands, cells)."""
    count = math.isqrt(len(cells))
    return power_by_height(cells[:-count].reshape(count, count, -1), cells[-count:], heights, method)


def _cube(source: Raster, grid: Grid, count: int, read_tile: Callable[[Window], np.ndarray]) -> Raster:
    """Return a raster that is computed tile by tile, so that a large window takes little more than its own memory."""

    def read(window: Window) -> np.ndarray:
        values = np.empty((count, *window.shape), np.float32)
        for tile in window.blocks(_TILE, _TILE):
            values[(..., *tile.slices(window))] = read_tile(tile).reshape(count, *tile.shape)
        return values

    return Raster(source.path, grid, count, np.dtype(np.float32), read)


def slant_cube(stack: Stack, looks: Looks, heights: np.ndarray, method: str, control: Control) -> Raster:
    """Return the power of each block of looks, at heights above the surface that the phases were flattened to."""
    means = covariances(stack, looks, control)

    def read_tile(tile: Window) -> np.ndarray:
        return _power(means.read(tile).reshape(means.count, -1), heights, method)

    return _cube(means, means.grid, len(heights), read_tile)


class VerticalProfiles:
    """A stack's power above places on the map. Each height is looked up where the radar shows it."""

    def __init__(self, stack: Stack, mapping: SceneMapping, looks: Looks, control: Control) -> None:
        """Raise if the stack cannot be placed. This reads the lookup tables once, but no SLC."""
        if stack.master.metadata.height_zero == "flat_earth":
            message = tr(
                "Its stack has no pha_dem, and the height of the flat earth is unknown, so it cannot be placed on the "
                "map. Copy pha_dem from the delivery, or leave `grid`, `crs` and `spacing` empty."
            )
            raise ProductError(stack.scene.product.folder, message)
        self.stack, self.mapping, self._looks, self._control = stack, mapping, looks, control
        self._means = covariances(stack, looks, control)
        self._surface = mapping.own_heights_in_blocks(tuple(np.minimum(looks, _SURFACE_LOOKS).tolist()))
        self._to_cells, self._to_surface = (
            reprojection(SLANT_PLANE, each.grid) for each in (self._means, self._surface)
        )

    def at(
        self, x: np.ndarray, y: np.ndarray, crs: str, heights: np.ndarray, method: str = DEFAULT_TOMOGRAPHIC
    ) -> np.ndarray:
        """Return linear power as (heights, points), reading only the samples that show these points.

        Heights are in metres above the product's height at each point. What the radar has not imaged is NaN.
        """
        rows, cols = world_to_index(crs, self.mapping.grid)(np.asarray(x, float), np.asarray(y, float))
        return self._above(self._means, rows, cols, np.asarray(heights, float), method)

    def on_grid(self, grid: Grid, heights: np.ndarray, method: str) -> Raster:
        """Return the power above the centre of each cell of a map."""
        means = cached(replace(self._means, block_width=_TILE), memory.IMAGE_CACHE, _TILE // 2)
        to_table = reprojection(grid, self.mapping.grid)

        def read_tile(tile: Window) -> np.ndarray:
            rows, cols = (index.ravel() for index in np.broadcast_arrays(*to_table(*tile.lattice())))
            return self._above(means, rows, cols, heights, method)

        cube = _cube(means, grid, len(heights), read_tile)
        return with_thread_limit(cube, memory.threads_within_budget(_MEGABYTES_FOR_LOOKUPS))

    def _above(self, means: Raster, rows: np.ndarray, cols: np.ndarray, heights: np.ndarray, method: str) -> np.ndarray:
        """Return (heights, places) at rows and columns of the tables."""
        power = np.full((len(heights), len(rows)), np.nan, np.float32)
        step = self.stack.resolution[0] / _STEPS_PER_RESOLUTION
        if method == "capon" and np.ptp(heights):  # its peaks are far narrower than the resolution
            step = min(step, np.ptp(heights) / (len(heights) - 1))
        known = np.flatnonzero(np.isfinite(rows + cols))
        for places in self._groups(np.array([rows, cols]), known, _MOST_VALUES // len(heights)):
            self._control.check()
            az, rg, ground = self.mapping.above_own_heights(rows[places], cols[places], heights)
            above_surface = ground + heights[:, None] - sample(self._surface, *self._to_surface(az, rg))[0]
            if (seen := np.isfinite(above_surface)).any():
                found = np.full(seen.shape, np.nan, np.float32)
                found[seen] = _interpolated(
                    means, *self._to_cells(az[seen], rg[seen]), above_surface[seen], step, method
                )
                power[:, places] = found
        return power

    def _groups(self, indices: np.ndarray, places: np.ndarray, most: int) -> Iterator[np.ndarray]:
        """Halve places of the tables until each group has at most so many, and fills much of the window around it."""
        if not places.size:
            return
        extent = np.ptp(indices[:, places], axis=1)
        cells = np.prod((np.abs(self.mapping.jacobian) * extent).sum(axis=1) / self._looks + 1)
        if len(places) == 1 or (len(places) <= most and cells <= min(_TILE**2, 8 * len(places) + 256)):
            yield places
        else:
            for half in np.array_split(places[np.argsort(indices[extent.argmax(), places], kind="stable")], 2):
                yield from self._groups(indices, half, most)


def _interpolated(
    means: Raster, rows: np.ndarray, cols: np.ndarray, heights: np.ndarray, step: float, method: str
) -> np.ndarray:
    """Interpolate the power linearly between the cells of `covariances`, and between the multiples of a height step."""
    positions = heights / step, rows, cols
    wholes = [np.floor(position) for position in positions]
    up, down, across = ((position - whole).astype(np.float32) for position, whole in zip(positions, wholes))
    (lowest, highest), (top, bottom), (left, right) = ((int(whole.min()), int(whole.max()) + 2) for whole in wholes)
    window = Window(top, left, bottom, right)
    corners = ((wholes[1] - top) * window.shape[1] + wholes[2] - left).astype(np.intp)
    is_needed = np.zeros(window.size, bool)
    for offset in (0, 1, window.shape[1], window.shape[1] + 1):
        is_needed[offset:][corners] = True
    cells = means.read_padded(window).reshape(means.count, -1)[:, is_needed]
    power = _power(cells, np.arange(lowest, highest) * step, method)

    # Neighbours in a row of the window stay neighbours among the needed cells.
    numbers, levels = np.cumsum(is_needed) - 1, (wholes[0] - lowest).astype(np.intp) * power.shape[1]
    flat, in_rows = power.ravel(), []
    for index in (levels + numbers[corners], levels + numbers[corners + window.shape[1]]):
        below, above = (_blend(flat[at:].take(index), flat[at + 1 :].take(index), across) for at in (0, power.shape[1]))
        in_rows.append(_blend(below, above, up))
    return _blend(in_rows[0], in_rows[1], down)


def _blend(first: np.ndarray, second: np.ndarray, share: np.ndarray) -> np.ndarray:
    return first + share * (second - first)
