"""The quality of `average`, against the mean of bilinear samples at the exact places of many parts of each cell."""

from dataclasses import replace

import numpy as np
import pytest

from fsar_qgis import geocode, regeocode
from tests.support import rasters
from tests.support.deliveries import SMALL

FINE = replace(
    SMALL,
    rows=900,
    cols=700,
    azimuth_spacing=0.3,
    range_spacing=0.3,
    cell=0.8,
    secondary_pass=None,
    polarisations=("hh",),
)


@pytest.fixture(params=[28.0, 0.0, 135.0])
def fine(request, simulate):
    return simulate(replace(FINE, heading=request.param))


def exact_places(simulated, result, step, first=(0, 0), shape=None):
    """The azimuth and range of points at most `step` metres apart in the result's cells from `first` on."""
    x, spacing, _, y, _, _ = result.transform
    x, y, count = x + first[1] * spacing, y - first[0] * spacing, int(np.ceil(spacing / step))
    transform = (x, spacing / count, 0, y, 0, -spacing / count)
    places = rasters.centres(transform, np.array(shape or result.shape) * count)
    lon, lat = rasters.transformed(simulated.geometry.crs, 4326, *places)
    return *simulated.geometry.to_slant(lon, lat, simulated.geometry.terrain(lon, lat)), count


def exact_means(values, az, rg, count):
    """Of cells that hold `count` × `count` of the points, and the share of those that are valid."""
    inside = (az >= 0) & (az < FINE.rows - 1) & (rg >= 0) & (rg < FINE.cols - 1)
    (row, down), (col, across) = (np.divmod(np.where(inside, index, 0), 1) for index in (az, rg))
    row, col = row.astype(int), col.astype(int)
    upper, lower = (values[r, col] * (1 - across) + values[r, col + 1] * across for r in (row, row + 1))
    parts = np.where(inside, upper * (1 - down) + lower * down, np.nan)
    shares = rasters.block_means(np.isfinite(parts).astype(float), (count, count))
    return np.where(shares >= 0.5, rasters.block_means(parts, (count, count)), np.nan), shares


@pytest.mark.parametrize("spacing", [0.8, 2.5, 10])
def test_speckle_keeps_its_mean_its_spread_and_its_area(fine, spacing):
    speckle = np.random.default_rng(0).exponential(1, fine.shape).astype(np.float32)
    speckle[300:500, 200:450] = np.nan
    result = geocode(speckle, product=fine.product, spacing=spacing)
    found, (expected, shares) = result[:], exact_means(speckle, *exact_places(fine, result, 0.25))
    both = np.isfinite(found + expected)
    assert abs(10 * np.log10(found[both].mean() / expected[both].mean())) < 0.02
    assert found[both].std() / expected[both].std() == pytest.approx(1, abs=0.1)
    assert np.isfinite(found[shares > 0.9]).mean() > 0.995
    assert np.isnan(found[shares < 0.15]).all()
    assert np.isfinite(found).sum() == pytest.approx(np.isfinite(expected).sum(), rel=0.015)


@pytest.mark.parametrize("spacing", [0.8, 2.5, 10])
def test_a_point_target_keeps_its_power_and_its_place(fine, spacing):
    targets = np.zeros(fine.shape, np.float32)
    az, rg = np.mgrid[130:800:127, 120:600:113].reshape(2, -1)
    for row, col in zip(az, rg):  # 1.4 samples wide, which is sharper than F-SAR's 1.7
        targets[row - 2 : row + 3, col - 2 : col + 3] = np.exp(-np.square(np.mgrid[-2:3, -2:3]).sum(axis=0) / 0.72)
    result = geocode(targets, product=fine.product, spacing=spacing, resampling="average")
    found = result[:]
    x, y = rasters.transformed(4326, fine.geometry.crs, *fine.geometry.to_ground(az, rg)[:2])
    for row, col in zip((result.transform[3] - y) // spacing, (x - result.transform[0]) // spacing):
        top, left = int(row) - 1, int(col) - 1
        ours, (exact, _) = (
            found[top : top + 3, left : left + 3],
            exact_means(targets, *exact_places(fine, result, 0.1, (top, left), (3, 3))),
        )
        assert abs(10 * np.log10(ours.sum() / exact.sum())) < 0.5
        shift = np.sum(np.indices((3, 3)) * (ours / ours.sum() - exact / exact.sum()), axis=(1, 2))
        assert np.hypot(*shift) < 0.25


@pytest.mark.parametrize("spacing", [0.8, 2.5, 10])
def test_cells_on_the_edge_of_the_swath_and_of_a_void_show_their_own_samples(simulate, tmp_path, spacing):
    simulated = simulate(replace(FINE, corners_on_edge=True))
    dem = rasters.read(simulated.dem(tmp_path / "dem.tif", crs="EPSG:4326"))
    heights, (row, col) = dem.values.copy(), np.array(dem.values.shape[-2:]) // 2
    heights[..., row - 30 : row + 30, col - 30 : col + 30] = np.nan
    rasters.write(tmp_path / "void.tif", heights, dem.transform, "EPSG:4326")
    ramps = np.indices(simulated.shape, np.float32) + np.float32(0.5)
    whole = geocode(ramps, product=simulated.product, spacing=spacing)
    with_void = regeocode(ramps, product=simulated.product, spacing=spacing, dem=tmp_path / "void.tif")[:]
    places = exact_places(simulated, whole, 0.25, shape=whole.shape[1:])
    for found, holed, ramp in zip(whole[:], with_void, ramps):
        expected, shares = exact_means(ramp, *places)
        assert np.isfinite(found[shares > 0.9]).mean() > 0.995 and np.isnan(found[shares < 0.35]).all()
        assert rasters.worst(found - expected, 400) < 1.5  # samples
        assert rasters.worst((holed - expected)[np.isfinite(holed)], 400) < spacing / 0.3 / 2
        assert 55**2 < np.sum(np.isnan(holed) & (shares == 1)) * spacing**2 < 85**2
