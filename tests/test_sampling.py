"""Interpolation, averaging and reprojection, against functions that they must reproduce."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from fsar_qgis import Control
from fsar_qgis.plots.sums import covered_cells
from fsar_qgis.raster.cache import cached
from fsar_qgis.raster.files import open_raster
from fsar_qgis.raster.grid import Grid, Window
from fsar_qgis.raster.lazy import Raster, cropped
from fsar_qgis.raster.reprojection import reprojection
from fsar_qgis.resample.multilook import anchored_means, multilooked
from fsar_qgis.resample.sampling import MOST_WINDOW_BYTES, sample
from fsar_qgis.sar.inversion import _Crossings
from tests.support.rasters import block_means, transformed, write_rat


def computed(function, shape, windows=None):
    def read(window):
        if windows is not None:
            windows.append(window)
        return np.broadcast_to(function(*window.lattice()), (1, *window.shape)).astype(float)

    return Raster(Path("computed"), Grid(*shape), 1, np.dtype(float), read)


def held(array):
    return computed(lambda rows, cols: array[rows.astype(int), cols.astype(int)], array.shape)


@pytest.mark.parametrize("method", ["nearest", "bilinear", "cubic"])
@pytest.mark.parametrize("lattice", [False, True])
def test_a_plane_is_reproduced_and_never_extrapolated(method, lattice):
    rng = np.random.default_rng(6)
    rows, cols = rng.uniform(-3, 1203, 300), rng.uniform(-3, 903, 300)
    rows[:4], cols[:4] = (0, 1199, -0.3, np.nan), (899, 0, 5, 5)
    rows, cols = (rows[:, None], cols[None]) if lattice else (rows, cols)
    found = sample(computed(lambda r, c: 3 * r - 2 * c, (1200, 900)), rows, cols, method)[0]
    if method == "nearest":
        rows, cols = np.floor(rows + 0.5), np.floor(cols + 0.5)
    expected = np.where((rows >= 0) & (rows <= 1199) & (cols >= 0) & (cols <= 899), 3 * rows - 2 * cols, np.nan)
    np.testing.assert_allclose(found, expected, atol=1e-3)


def test_cubic_reproduces_a_parabola_and_keeps_power_positive():
    rows, cols = np.random.default_rng(7).uniform(2, 17, (2, 500))
    assert np.allclose(
        sample(computed(lambda r, c: r * r + r * c, (20, 20)), rows, cols, "cubic"), rows * (rows + cols)
    )
    spike = computed(lambda r, c: 1 + 1e4 * ((r == 9) & (c == 9)), (20, 20))
    assert sample(spike, rows, cols, "cubic").min() < 0 < sample(spike, rows, cols, "cubic", is_power=True).min()


@pytest.mark.parametrize("method", ["bilinear", "cubic"])
def test_a_hole_spoils_only_what_it_has_a_weight_in(method):
    array = np.ones((9, 9))
    array[4, 4] = np.nan
    rows, cols = np.array([[4, 4], [3.5, 4], [3.01, 3.01], [3, 4], [4, 3], [3, 3.5], [2.5, 2.5], [5, 4.5]]).T
    assert np.isnan(sample(held(array), rows, cols, method)[0]).tolist() == [True] * 3 + [False] * 5


def test_invalid_positions_do_not_inflate_the_window(tmp_path):
    table = open_raster(write_rat(tmp_path / "table.rat", np.array([[-9999, 5000.5], [5003.5, -9999]], "f4")))
    windows, positions = [], table.read(table.grid.window)[0]
    found = sample(computed(np.add, (9000, 9000), windows), positions, positions)[0]
    np.testing.assert_equal(found, [[np.nan, 10001], [10007, np.nan]])
    assert windows == [Window(5000, 5000, 5005, 5005)]


def test_a_step_is_not_blended():
    cliff = computed(lambda r, c: c + 100 * (c > 4), (9, 9))
    assert sample(cliff, [1, 1, 1], [3.25, 4.25, 4.75], step=10)[0].tolist() == [3.25, 4, 105]


@pytest.mark.parametrize("lattice", [False, True])
def test_scattered_positions_are_read_in_small_windows(lattice):
    windows = []
    rows, cols = np.random.default_rng(8).uniform(0, 99_999, (2, 12))
    rows, cols = (rows[:, None], cols[None]) if lattice else (rows, cols)
    assert np.allclose(sample(computed(np.add, (100_000, 100_000), windows), rows, cols), rows + cols)
    assert max(window.size for window in windows) * 8 <= MOST_WINDOW_BYTES
    assert sum(window.size for window in windows) < 10**7


@pytest.mark.parametrize("looks", [(2, 2), (1, 7), (5, 3), (600, 1), (530, 700)])
def test_looks_that_straddle_blocks(looks):
    array = np.random.default_rng(9).random((1250, 720))
    array[:300][array[:300] < 0.3] = np.nan
    raster = multilooked(held(array), looks, Control())
    np.testing.assert_allclose(raster.read(raster.grid.window)[0], block_means(array, looks))


def test_the_cache_reads_a_block_once_and_hands_out_copies():
    windows = []
    raster = cached(computed(np.add, (700, 700), windows), 16)
    raster.read(Window(500, 500, 600, 600))[:] = 0
    assert raster.read(Window(510, 505, 520, 520))[0, 5, 10] == 515 + 515
    assert len(windows) == 4


def test_the_cache_keeps_a_narrow_swath_whole():
    """The 16 blocks would take 32 MB, and their valid columns 8."""

    def swath(rows, cols):
        return np.where(np.abs(cols - 0.2 * rows - 800) < 180, rows + cols, np.nan)

    windows, rng = [], np.random.default_rng(11)
    raster = cached(computed(swath, (2048, 2048), windows), 12)
    for _ in range(60):
        (top, bottom), (left, right) = np.sort(rng.choice(2049, (2, 2), replace=False)).tolist()
        window = Window(top, left, bottom, right)
        np.testing.assert_equal(raster.read(window)[0], swath(*window.lattice()))
    assert len(windows) == 16


def test_a_full_cache_drops_the_block_that_was_unused_for_longest():
    windows = []
    raster = cached(computed(np.add, (512, 2048), windows), 6)
    for left in (0, 512, 1024, 0, 1536, 0, 1024, 512):
        raster.read(Window(0, left, 1, left + 1))
    assert [window.left for window in windows] == [0, 512, 1024, 1536, 512]


def test_a_sparse_lattice_can_skip_rows():
    windows, rows, cols = [], np.array([-1, 0, 10.25, 300.5, 777, 1198.5, 1199, 1200])[:, None], np.array([[3.5, 600]])
    found = sample(computed(np.multiply, (1200, 900), windows), rows, cols, by_rows=True)[0]
    np.testing.assert_allclose(found, np.where((rows >= 0) & (rows <= 1199), rows * cols, np.nan))
    assert sum(window.shape[0] for window in windows) == 12


@pytest.mark.parametrize("cell", [0.5, 30, 2000])
def test_reprojection_stays_within_its_bound(cell):
    utm = Grid(512, 512, (600_000, cell, 0, 7_700_000, 0, -cell), "EPSG:32607")
    lonlat = Grid(9000, 9000, (-140, 1e-4, 0, 70, 0, -1e-4), "EPSG:4326")
    rows, cols = np.indices(utm.shape) + 0.5
    lon, lat = transformed(32607, 4326, 600_000 + cols * cell, 7_700_000 - rows * cell)
    found = reprojection(utm, lonlat)(*utm.window.lattice())
    assert np.abs(np.array(found) - [(70 - lat) / 1e-4 - 0.5, (lon + 140) / 1e-4 - 0.5]).max() < 0.002


def test_longitudes_from_0_to_360():
    utm = Grid(2, 2, (499_999, 1, 0, 1, 0, -1), "EPSG:32607")  # on the meridian of 141° west
    rows, cols = reprojection(utm, Grid(180, 360, (0, 1, 0, 90, 0, -1), "EPSG:4326"))(0.5, 0.5)
    assert (rows, cols) == pytest.approx((89.5, 218.5))


@pytest.mark.parametrize("axis", [0, 1])
def test_the_last_edge_that_rises_through_each_number(axis):
    rng = np.random.default_rng(10)
    for _ in range(200):
        shape, count = (rng.integers(1, 4), rng.integers(2, 25)), int(rng.integers(1, 30))
        keys = np.cumsum(rng.integers(-12, 24, shape) / 4, axis=1).astype(np.float32) - 3
        keys[rng.random(shape) < 0.05] = np.nan
        usable, expected = rng.random(shape) < 0.9, np.full((shape[0], count), np.nan)
        for line, edge in zip(*np.nonzero(usable[:, :-1])):
            start, end = keys[line, edge : edge + 2]
            for number in (number for number in range(count) if start <= number < end):
                expected[line, number] = edge + (number - start) / (end - start)
        arrays = keys, usable, np.indices(shape, np.float32)[1], expected
        keys, usable, places, expected = (np.ascontiguousarray(array if axis else array.T) for array in arrays)
        with np.errstate(invalid="ignore", divide="ignore"):
            np.testing.assert_allclose(_Crossings(keys, usable, axis, count).of(places), expected, atol=1e-4)


@pytest.mark.parametrize("origin", [0.0, 600_000.25, -11.125])
def test_anchored_blocks_stay_in_place_when_the_raster_is_cropped(origin):
    rng = np.random.default_rng(12)
    whole = replace(held(rng.random((90, 80))), grid=Grid(90, 80, (origin, 0.5, 0, origin + 7, 0, -0.5)))
    expected = anchored_means(whole, (3, 4), Control())
    for top, left in rng.integers(0, 20, (8, 2)).tolist():
        part = anchored_means(cropped(whole, Window(top, left, 70, 70)), (3, 4), Control())
        row, col = np.array(expected.grid.to_index(*part.grid.to_world(1, 1))).tolist()
        assert (row, col) == pytest.approx((round(row), round(col)))
        same = Window(round(row), round(col), round(row) + 9, round(col) + 9)
        np.testing.assert_allclose(part.read(Window(1, 1, 10, 10)), expected.read(same))


def test_covered_cells_of_a_ring():
    turn = np.linspace(0, 2 * np.pi, 4000)
    circles = [np.column_stack([10.2 + radius * np.sin(turn), 3.3 + radius * np.cos(turn)]) for radius in (12.4, 4.4)]
    distance = np.hypot(*(np.indices((20, 30)) - np.reshape([10.2, 3.3], (2, 1, 1))))
    assert np.array_equal(covered_cells(circles, (20, 30)), (distance > 4.4) & (distance < 12.4))
