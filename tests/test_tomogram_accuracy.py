"""Tomograms of 11 passes that resolve 14 m, against the heights at which the simulator has put its scatterers."""

import math

import numpy as np
import pytest

import fsar_qgis
from fsar_qgis.simulator import forest_in_slant, forest_on_map
from tests.support import rasters

LOOKS = {"looks_az": 40, "looks_rg": 27}  # 200 independent ones
HEIGHTS = np.arange(-20, 81)
GROUND_DB, CROWNS_DB = -11.0, -10.0  # sigma-0


@pytest.fixture
def tomogram(tmp_path, log):
    """A function from a stack to its cube and its peaks."""

    def run(stack, **options):
        cube, peaks = tmp_path / "cube.tif", tmp_path / "peaks.tif"
        fsar_qgis.tomogram(stack.product, cube, output_peaks=peaks, control=log.control, **options)
        return rasters.read(cube), rasters.read(peaks)

    return run


def truth_in_blocks(stack, cube):
    """The mean height of the ground and of the crowns in each cell, and whether it has no crowns at all."""
    (az, rg), parts = cube.slant_indices(), np.linspace(-0.5, 0.5, 5)[:, None, None]
    ground, crowns = forest_in_slant(
        stack.geometry, az + parts[:, None] * cube.transform[5], rg + parts * cube.transform[1]
    )
    return ground.mean(axis=(0, 1)), crowns.mean(axis=(0, 1)), np.isnan(crowns).all(axis=(0, 1))


def usual_error(errors, least):
    """What 95 % of at least so many errors stay within. A missing one counts as huge."""
    assert errors.size >= least
    return np.percentile(np.nan_to_num(np.abs(errors), nan=100), 95)


def is_imaged(stack, stored):
    """Which cells of a map are seen at all heights, a block of looks from the image's edge."""
    lon, lat = stored.lonlat()
    heights = stack.geometry.terrain(lon, lat) + HEIGHTS[[0, -1], None, None]
    (az, rg), (rows, cols) = stack.geometry.to_slant(lon, lat, heights), stack.shape
    return ((az > 60) & (az < rows - 60) & (rg > 30) & (rg < cols - 30)).all(axis=0)


@pytest.mark.parametrize(("looks", "metres"), [(LOOKS, 1.0), ({}, 1.6)], ids=["200 looks", "default"])
def test_the_ground_and_the_crowns_are_found_in_slant_range(each_stack, tomogram, log, looks, metres):
    cube, peaks = tomogram(each_stack, **looks)
    ground, crowns, is_bare = truth_in_blocks(each_stack, cube)
    az = cube.slant_indices()[0]
    inside = (az > 15) & (az < each_stack.shape[0] - 15)  # the mask takes the first and the last rows
    is_wooded, is_bare = inside & np.isfinite(crowns), inside & is_bare
    lowest, _, highest = peaks.values
    assert usual_error((lowest - ground)[inside], 100) < 0.6
    assert usual_error((highest - crowns)[is_wooded], 30) < metres
    assert usual_error((highest - ground)[is_bare], 20) < 0.3
    assert not log.warnings
    assert not looks or any(f"{count} independent looks" in info for info in log.infos for count in range(195, 215))


def test_each_band_is_at_the_height_that_it_is_named_after(stack, tomogram, tmp_path):
    cube, _ = tomogram(stack, height_min=-7.5, height_max=45, height_step=0.25, **LOOKS)
    heights = np.array([float(band["description"][:-2]) for band in rasters.describe(tmp_path / "cube.tif")["bands"]])
    ground, crowns, _ = truth_in_blocks(stack, cube)
    is_high, profiles = heights[:, None] > 14, cube.values[:, np.isfinite(crowns)]
    for truth, is_near in ((ground, ~is_high), (crowns, is_high)):
        found = heights[np.where(is_near, profiles, -np.inf).argmax(axis=0)]
        assert usual_error(found - truth[np.isfinite(crowns)], 30) < 1.2


def assert_found_on_map(stack, cube, peaks, least):
    ground, crowns = forest_on_map(stack.geometry, *cube.lonlat())
    inside = is_imaged(stack, cube)
    is_wooded = inside & np.isfinite(crowns)
    assert np.ptp(stack.geometry.terrain(*cube.lonlat())[inside]) > 15
    assert usual_error((peaks.values[0] - ground)[inside], least) < 1.2
    assert usual_error((peaks.values[2] - crowns)[is_wooded], least) < 2


@pytest.mark.parametrize("looks", [LOOKS, {}], ids=["200 looks", "default"])
def test_the_ground_and_the_crowns_are_found_on_a_map_of_hills(each_stack, tomogram, log, looks):
    assert_found_on_map(each_stack, *tomogram(each_stack, spacing=8, **looks), 200)
    assert not log.warnings


def test_a_map_in_degrees_with_default_cells_is_as_good(stack, tomogram):
    assert_found_on_map(stack, *tomogram(stack, crs="EPSG:4326"), 50)


def test_a_map_without_the_3d_tables_is_as_good(each_stack, tomogram, tmp_path):
    own = each_stack.copy(tmp_path / "own")
    own.remove("sr2geo3d_*")
    assert_found_on_map(own, *tomogram(own, spacing=8), 200)


def test_crowns_stand_above_their_own_ground(each_stack, tomogram):
    """In slant range, they lie 18 or 42 m of ground nearer to the track."""
    cube, _ = tomogram(each_stack, spacing=4, height_min=26, height_max=30, looks_az=12, looks_rg=8, scale="power")
    power, (lon, lat) = cube.values[2], cube.lonlat()
    heading, shifts = math.radians(each_stack.scenario.heading + 90), np.arange(-12, 13, 2) / 111_200
    east, north = math.sin(heading) / np.cos(np.radians(lat)), math.cos(heading)
    stands = (forest_on_map(each_stack.geometry, lon + shift * east, lat + shift * north)[1] for shift in shifts)
    seen = np.isfinite(power)
    likeness = [np.corrcoef(power[seen], np.isfinite(stand[seen]))[0, 1] for stand in stands]
    assert max(likeness) > 0.7 and abs(shifts[np.argmax(likeness)]) * 111_200 < 3


@pytest.mark.parametrize("spacing", [None, 10], ids=["slant", "map"])
def test_fourier_keeps_the_power_of_the_ground_and_of_the_crowns(each_stack, tomogram, spacing):
    cube, _ = tomogram(each_stack, spacing=spacing)
    if spacing:
        lon, lat = cube.lonlat()
        ground, crowns = forest_on_map(each_stack.geometry, lon, lat)
    else:
        ground, crowns, _ = truth_in_blocks(each_stack, cube)
        lon, lat, _ = each_stack.geometry.to_ground(*cube.slant_indices())
    sigma0 = 10 ** (cube.values / 10) * np.sin(each_stack.geometry.incidence(lon, lat))

    def decibels(heights):
        bands = np.rint(np.nan_to_num(heights)).astype(int) - HEIGHTS[0]
        return 10 * np.log10(np.nanmean(np.take_along_axis(sigma0, bands[None], 0)[0][np.isfinite(heights)]))

    assert decibels(ground) == pytest.approx(GROUND_DB, abs=0.3)
    # The beam, whose first null is at 14 m · 10 / 11, weights a layer of 10 m.
    kept = np.mean(np.sinc(np.linspace(-5, 5, 101) / 12.7) ** 2)
    assert decibels(crowns) == pytest.approx(CROWNS_DB + 10 * np.log10(kept), abs=0.4)


def test_capon_finds_them_too_and_is_sharper(stack, tomogram):
    cube, peaks = tomogram(stack, method="capon", **LOOKS)
    ground, crowns, is_bare = truth_in_blocks(stack, cube)
    is_wooded, below, above = np.isfinite(crowns), HEIGHTS < 14, HEIGHTS >= 14
    assert usual_error((peaks.values[1] - ground)[is_bare], 20) < 0.5
    assert usual_error((HEIGHTS[above][cube.values[above].argmax(axis=0)] - crowns)[is_wooded], 30) < 3
    profiles = cube.values[below][:, is_bare]
    assert np.median((profiles > profiles.max(axis=0) - 3).sum(axis=0)) < 4  # Fourier's beam is 11 m wide
