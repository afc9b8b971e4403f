"""A result of a single block still uses the threads, tells its progress, and can be cancelled."""

import threading
from pathlib import Path

import numpy as np
import pytest

from fsar_qgis import CancelledError, Control
from fsar_qgis.raster.grid import Grid, Window
from fsar_qgis.raster.lazy import Raster
from fsar_qgis.raster.loop import in_parallel
from fsar_qgis.raster.writer import Output, write_rasters
from fsar_qgis.resample.cell_map import CellMap
from fsar_qgis.resample.multilook import multilooked
from fsar_qgis.resample.resampler import resampled
from fsar_qgis.sar.averaging import LINEAR
from tests.support import rasters

SIDE, LOOKS = 4096, 32
PATIENCE = 60  # seconds, which only a failing test waits


def stripes(before_reading):
    """Each sample holds the row of the coarse cell that it lies in."""

    def read(window):
        before_reading(window)
        return np.broadcast_to(window.lattice()[0] // LOOKS, (1, *window.shape)).astype(np.float32)

    return Raster(Path("stripes"), Grid.slant((SIDE, SIDE)), 1, np.dtype(np.float32), read)


def coarsened(source, method, control):
    if method == "looks":
        return multilooked(source, (LOOKS, LOOKS), control)

    def locate(rows, cols):
        return tuple(np.broadcast_arrays(*((index + 0.5) * LOOKS - 0.5 for index in (rows, cols))))

    def hidden(rows, cols, found):
        return found[0] < -SIDE

    grid = source.grid.coarsened((LOOKS, LOOKS))
    cell_map = CellMap(locate, np.eye(2) * LOOKS, hidden if method == "masked" else None)
    return resampled(source, grid, cell_map, "mode" if method == "mode" else "average", LINEAR, control)


def write(path, source, method, control):
    write_rasters([Output(path, coarsened(source, method, control), {}, LINEAR)], control)
    return rasters.values(path)


METHODS = pytest.mark.parametrize("method", ["looks", "average", "masked", "mode"])


@METHODS
def test_two_threads_read_at_once(tmp_path, method):
    readers, have_met = set(), threading.Event()

    def wait_for_another(window):
        readers.add(threading.get_ident())
        if len(readers) > 1:
            have_met.set()
        assert have_met.wait(PATIENCE)

    values = write(tmp_path / "a.tif", stripes(wait_for_another), method, Control(threads=2))
    assert np.abs(values - np.arange(SIDE // LOOKS)[:, None]).max() < 0.02


@METHODS
@pytest.mark.parametrize("threads", [1, 2])
def test_progress_is_told_before_the_block_is_done(tmp_path, method, threads):
    steps, was_told = [], threading.Event()

    def note(fraction):
        steps.append(fraction)
        if fraction > 0:
            was_told.set()

    def hold_up_the_end(window):
        assert window[2:] != (SIDE, SIDE) or was_told.wait(PATIENCE)

    write(tmp_path / "a.tif", stripes(hold_up_the_end), method, Control(threads, note))
    assert steps == sorted(steps) and steps[-1] == 1
    assert any(0 < step < 1 for step in steps)


@METHODS
def test_cancelling_stops_within_the_block(tmp_path, method):
    read = []
    control = Control(threads=2, cancelled=lambda: bool(read))
    with pytest.raises(CancelledError):
        write(tmp_path / "a.tif", stripes(read.append), method, control)
    assert not any(window[2:] == (SIDE, SIDE) for window in read)
    assert not list(tmp_path.iterdir())


def test_a_thin_block_counts_for_little():
    steps, blocks = [], list(Window(0, 0, 528, 100).blocks())
    with in_parallel(len, blocks, Control(progress=steps.append)) as done:
        assert [block for block, _ in done] == blocks
    assert sorted(set(steps) - {0}) == [512 / 528, 1]
