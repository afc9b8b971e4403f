"""Polarimetry on the map, against the simulator's matrices summed into each cell by exact geometry."""

import re

import numpy as np
import pytest

from fsar_qgis import InputError, geocode, plotstatistics, polarimetry, regeocode
from fsar_qgis.simulator import expected_clutter, reflectors
from tests.support import rasters
from tests.support.deliveries import CORRELATED, LARGE
from tests.support.rasters import same, worst


def entropy_and_alpha(hh, hv, vv, hhvv):
    t3 = np.zeros((len(hh), 3, 3))
    t3[:, 0, 0], t3[:, 1, 1], t3[:, 2, 2] = (hh + vv) / 2 + hhvv, (hh + vv) / 2 - hhvv, 2 * hv
    t3[:, 0, 1] = t3[:, 1, 0] = (hh - vv) / 2
    values, vectors = np.linalg.eigh(t3)
    shares = values / values.sum(axis=1, keepdims=True)
    angles = np.degrees(np.arccos(np.abs(vectors[:, 0])))
    return -np.sum(shares * np.log(shares), axis=1) / np.log(3), np.sum(shares * angles, axis=1)


def test_mixed_cells_are_decomposed_from_their_mean_matrix(simulate, tmp_path, log):
    simulated = simulate(LARGE)
    stored = rasters.read(polarimetry(simulated.product, tmp_path / "a.tif", spacing=50, control=log.control))
    assert not log.warnings and stored.transform[1] == 50
    rows, cols = stored.values.shape[1:]

    def cell_of(lon, lat):
        east, north = rasters.transformed(4326, simulated.geometry.crs, lon, lat)
        return ((stored.transform[3] - north) // 50 * cols + (east - stored.transform[0]) // 50).astype(int)

    some = np.s_[::2, ::2]
    cells = cell_of(*simulated.geometry.to_ground(*(index[some] for index in np.indices(simulated.shape)))[:2]).ravel()
    clutter, valid = expected_clutter(LARGE), simulated.values("mask") > 0
    fields = (np.ones(simulated.shape), clutter.hh, clutter.hv, clutter.vv, clutter.hhvv)
    counts, *sums = (np.bincount(cells, (field * valid)[some].ravel(), rows * cols) for field in fields)
    whole = counts > 0.8 * np.median(counts[counts > 0])
    for each in reflectors(LARGE):  # which the expected matrices lack
        az, rg = simulated.geometry.to_slant(each.lon, each.lat, each.height)
        whole[cell_of(*simulated.geometry.to_ground(az + np.array([-3, -3, 3, 3]), rg + np.array([-3, 3] * 2))[:2])] = 0
    entropy, alpha = entropy_and_alpha(*(each[whole] for each in sums))
    found = stored.values.reshape(3, -1)[:, whole]
    assert worst(found[0] - entropy, 200) < 0.05
    assert worst(found[2] - alpha, 200) < 4
    assert np.median(np.abs(found[2] - alpha)) < 0.6

    blended = geocode(polarimetry(simulated.product), grid=tmp_path / "a.tif", control=log.control)[:]
    assert worst(blended.reshape(3, -1)[2, whole] - alpha) > 10
    assert log.warned("to polarimetry")


@pytest.mark.parametrize("result", ["haalpha", "freeman", "copol_phase", "copol_coherence", "t3", "c3"])
def test_only_decompositions_on_coarser_cells_get_a_warning(rat, tmp_path, log, result):
    slant = polarimetry(rat.product, tmp_path / "a.tif", result=result)
    geocode(slant, spacing=5, control=log.control)
    assert not log.warnings
    regeocode(slant, dem=rat.dem(tmp_path / "dem.tif", step=4), spacing=20, control=log.control)
    assert log.warned("to polarimetry") == (result not in ("t3", "c3"))


def test_the_log_counts_a_cell_s_looks_and_too_few_get_a_warning(simulate, log):
    product = simulate(CORRELATED).product
    polarimetry(product, spacing=40, control=log.control)
    polarimetry(product, spacing=8, window=5, control=log.control)
    counts = list(map(int, re.findall(r"about (\d+) independent", "\n".join(log.infos))))
    assert counts == pytest.approx([40 * 40 * np.sin(np.pi / 4) / 0.8 / (1.4 * 1.67) ** 2] * 2, rel=0.15)
    polarimetry(product, crs="EPSG:25832", control=log.control)
    polarimetry(product, spacing=3, looks_az=9, control=log.control)
    assert not log.warnings
    polarimetry(product, spacing=3, control=log.control)
    assert log.warned("Choose larger cells")


def test_heights_place_the_map_and_are_never_ignored(rat, tmp_path):
    dem, looks = rat.dem(tmp_path / "dem.tif", above=15), {"result": "t3", "looks_az": 2, "looks_rg": 2}
    found = polarimetry(rat.product, dem=dem, **looks)
    expected = regeocode(polarimetry(rat.product, **looks), dem=dem)
    assert found.transform == expected.transform and same(found[:], expected[:])
    for options in ({}, {"spacing": 10}):
        with pytest.raises(InputError, match="describe heights, but none are given"):
            polarimetry(rat.product, height_offset=5, **options)


@pytest.mark.parametrize("crs", ["EPSG:32632", "EPSG:3035"])
def test_the_extent_and_the_t3_folder_keep_to_the_grid(rat, tmp_path, crs):
    whole = polarimetry(rat.product, result="t3", crs=crs, spacing=10)
    west, north = whole.transform[0] + 80, whole.transform[3] - 100
    options = {"crs": crs, "spacing": 10, "extent": (west, north - 70, west + 90, north)}
    polarimetry(rat.product, tmp_path / "a.tif", output_folder=tmp_path / "T3", **options)
    t11, result = rasters.read(tmp_path / "T3" / "T11.bin"), rasters.read(tmp_path / "a.tif")
    np.testing.assert_allclose(t11.values, np.nan_to_num(whole[0, 10:17, 8:17]), rtol=1e-4)
    assert t11.values.any()
    np.testing.assert_allclose(t11.lonlat(), result.lonlat(), atol=1e-7, rtol=0)


def test_plots_take_the_map(rat):
    table = plotstatistics(rat.root / "plots.geojson", raster=polarimetry(rat.product, spacing=10)).attributes
    alpha = dict(zip(table["land_cover"], table["mean_alpha"]))
    assert alpha["ploughed"] < 25 < 40 < alpha["forest"]
