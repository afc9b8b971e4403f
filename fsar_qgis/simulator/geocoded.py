"""The rasters on map grids: lookup tables, geocoded images and height models."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

import numpy as np

from ..base.crs import LONLAT, Transform
from .geometry import Geometry
from .grids import Grid, is_valid, lonlat_grid, on_mesh, strips, utm_grid
from .landscape import TREE_HEIGHT
from .layout import Layout
from .rasters import RasterWriter
from .scenario import Scenario

_MESH_SPACING = 16.0  # metres, over which the ellipsoid bends by five micrometres
_HEIGHT_STEP = 30.0


@dataclass(frozen=True)
class Cells:
    """A strip of a map grid. `points` lie on the reference `height`, and `up` is the ellipsoid's normal."""

    rows: np.ndarray
    points: np.ndarray
    up: np.ndarray
    height: np.ndarray
    surface: np.ndarray
    az: np.ndarray
    rg: np.ndarray
    inside: np.ndarray


def cells_of(geometry: Geometry, grid: Grid, upwards: bool = False) -> Iterator[Cells]:
    """Yield the cells of a map grid strip by strip, with their heights and where the SLC shows them."""
    scenario, landscape = geometry.scenario, geometry.landscape
    to_lonlat = Transform(grid.crs, LONLAT)
    step = int(_MESH_SPACING / (grid.step_north * (111_200 if grid.crs == LONLAT else 1)))

    def plumb_lines(row: np.ndarray, col: np.ndarray) -> np.ndarray:
        lon, lat = to_lonlat(*grid.centres(grid.rows - 1 - row if upwards else row, col))
        foot = geometry.to_frame(lon, lat, scenario.height)
        up = (geometry.to_frame(lon, lat, scenario.height + 1000) - foot) / 1000
        return np.stack([*foot, *up, *geometry.place(foot)[:2]])

    for rows in strips(grid.rows, grid.cols):
        foot, up, place = np.split(on_mesh(plumb_lines, rows, grid.cols, step), [3, 6])
        terrain = landscape.relief(*place)
        surface = terrain + TREE_HEIGHT * landscape.wooded(*place)
        height = surface if scenario.relief == "forest" else terrain
        points = foot + up * height
        az, rg = geometry.indices(points)
        inside = (az >= 0) & (az <= scenario.rows - 1) & (rg >= 0) & (rg <= scenario.cols - 1)
        inside &= points[1] * geometry.side > 0
        yield Cells(rows, points, up, height + scenario.height, surface + scenario.height, az, rg, inside)


def write_geocoded(
    layout: Layout, geometry: Geometry, grid: Grid, rasters: RasterWriter, progress: Callable[[float], object]
) -> None:
    """Write the lookup tables and the geocoded images."""
    for cells in cells_of(geometry, grid):
        progress(cells.rows[0] / grid.rows)
        for prefix, values in _tables(geometry, cells).items():
            rasters.append(
                layout.file("GTC-LUT", prefix), np.where(cells.inside, values, layout.scenario.invalid), grid
            )
        _write_images(layout, geometry, grid, rasters, cells)


def _tables(geometry: Geometry, cells: Cells) -> dict[str, np.ndarray]:
    tables = {"sr2geo_az": cells.az, "sr2geo_rg": cells.rg, "sr2geo3d_h0": cells.height}
    higher, lower = (geometry.indices(cells.points + cells.up * step) for step in (_HEIGHT_STEP, -_HEIGHT_STEP))
    for axis, here, above, below in zip(("az", "rg"), (cells.az, cells.rg), higher, lower):
        tables[f"sr2geo3d_{axis}_o1"] = (above - below) / (2 * _HEIGHT_STEP)
        tables[f"sr2geo3d_{axis}_o2"] = (above + below - 2 * here) / (2 * _HEIGHT_STEP**2)
    return tables


def _write_images(layout: Layout, geometry: Geometry, grid: Grid, rasters: RasterWriter, cells: Cells) -> None:
    scenario = layout.scenario
    # All four neighbours must be valid, and the margin is widest at the farther two.
    beyond = np.minimum(np.floor(cells.rg) + 1, scenario.cols - 1)
    valid = cells.inside & is_valid(scenario, np.floor(cells.az), beyond)
    valid &= is_valid(scenario, np.floor(cells.az) + 1, beyond)
    az, rg, points = cells.az[valid], cells.rg[valid], cells.points[:, valid]

    def write(stem: Path, values: np.ndarray) -> None:
        image = np.full(valid.shape, scenario.invalid, np.float32)
        image[valid] = values
        rasters.append(stem, image, grid)

    rasters.append(layout.file("GTC-IMG", "maskgeo"), valid, grid)
    write(layout.file("GTC-IMG", "incidencegeo"), geometry.incidence_at(points, delivered=True))
    az_amp, rg_amp = ((index + 0.5) / step - 0.5 for index, step in zip((az, rg), scenario.amp_step))
    for name in scenario.polarisations:
        amplitude = rasters.read(layout.file("RGI-SR", "amp", name))
        write(layout.file("GTC-IMG", "ampgeo", name), np.sqrt(_mean_power(amplitude, az_amp, rg_amp, _reach(scenario))))
        if scenario.extras:
            looks = [_power(amplitude, az_amp + down, rg_amp + right) for down in (-1, 1) for right in (-1, 1)]
            write(layout.file("GTC-IMG", "mlookgeo", name), np.sqrt(np.mean(looks, axis=0)))
    if scenario.extras:
        pair, name = layout.pairs()[-1], scenario.polarisations[0]
        write(layout.file("GTC-IMG", "offnadirgeo"), geometry.off_nadir(points))
        write(layout.file("GTC-IMG", "nadirgeo"), geometry.off_nadir(points))
        write(pair.file("GTC-DEM", "demgeo", name), cells.surface[valid])
        write(pair.file("GTC-DEM", "hemgeo", name), 0.4 + 0.06 * (cells.surface - cells.height)[valid] + rg / 2000)
        rasters.append(pair.file("GTC-IMG", "maskgeo", paired=False), valid, grid)


def _reach(scenario: Scenario) -> list[int]:
    """How many samples of `amp` to either side are presummed for a map cell."""
    spacings = np.multiply((scenario.azimuth_spacing, scenario.range_spacing), scenario.amp_step)
    return [max(1, round(scenario.cell / spacing / 2)) * scenario.ampgeo_presummed for spacing in spacings.tolist()]


def _mean_power(amplitude: np.ndarray, az: np.ndarray, rg: np.ndarray, reach: list[int]) -> np.ndarray:
    offsets = list(itertools.product(*(range(-size, size + 1) for size in reach)))
    return np.divide(sum(_power(amplitude, az + down, rg + right) for down, right in offsets), len(offsets))


def _power(amplitude: np.ndarray, az: np.ndarray, rg: np.ndarray) -> np.ndarray:
    """Bilinear in power, which keeps the mean backscatter."""
    rows, cols = amplitude.shape
    row, col = np.clip(az.astype(np.intp), 0, rows - 2), np.clip(rg.astype(np.intp), 0, cols - 2)
    down, right = np.clip(az - row, 0, 1).astype(np.float32), np.clip(rg - col, 0, 1).astype(np.float32)
    first = row * cols + col
    a, b, c, d = (amplitude.ravel().take(first + offset) ** 2 for offset in (0, 1, cols, cols + 1))
    return (a * (1 - right) + b * right) * (1 - down) + (c * (1 - right) + d * right) * down


def write_surface_model(
    geometry: Geometry, path: Path, rasters: RasterWriter, progress: Callable[[float], object]
) -> None:
    """Write the heights of the terrain with its trees as a GeoTIFF that reaches beyond the image."""
    grid = utm_grid(geometry, geometry.scenario.cell, 3 + 40 / geometry.scenario.cell)
    for cells in cells_of(geometry, grid):
        progress(cells.rows[0] / grid.rows)
        rasters.append(path.with_suffix(""), cells.surface, grid, "cog")


def write_other_grids(
    layout: Layout, geometry: Geometry, rasters: RasterWriter, progress: Callable[[float], object]
) -> None:
    """Write the lookup tables that do not lie on the product's own grid."""
    scenario = layout.scenario
    if scenario.extras:
        grid = utm_grid(geometry, 2.5 * scenario.cell, 10)
        for cells in cells_of(geometry, grid):
            progress(1)
            rasters.append(layout.file("GTC-LUT", "utmdem"), cells.height, grid)
    for prefix, format, wanted in (("sr2latlon", "rat", scenario.old_style), ("sr2ell", "cog", scenario.extras)):
        if not wanted and not scenario.extras:
            continue
        grid = lonlat_grid(geometry, scenario.cell)
        for cells in cells_of(geometry, grid, upwards=prefix == "sr2latlon"):
            progress(1)
            for axis, values in (("az", cells.az), ("rg", cells.rg)):
                table = np.where(cells.inside, values, scenario.invalid)
                rasters.append(layout.file("GTC-LUT", f"{prefix}_{axis}"), table, grid, format)
