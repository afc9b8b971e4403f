"""A cell depends only on what lies under it: not on the extent, the DEM's rim, blocks, threads or an idle mask.

The input has speckle, so that any change in a cell's samples or their weights shows.
"""

import zlib
from dataclasses import dataclass
from functools import cache

import numpy as np
import pytest

from fsar_qgis import Control, backscatter, calibrate, geocode, regeocode
from tests.support import rasters
from tests.support.forests import FORESTS, SPECKLED, Forest, forest_of

TOLERANCE = 0.05  # dB
STEEP, SHALLOW = FORESTS
GRIDS = {
    "fine": (STEEP, {"spacing": 0.7}),
    "medium": (SHALLOW, {"spacing": 2}),
    "odd": (STEEP, {"spacing": 7.3}),
    "coarse": (SHALLOW, {"spacing": 20}),
    "other CRS": (STEEP, {"spacing": 5, "crs": "EPSG:3035"}),
}
JOBS = ["backscatter on a DEM", "backscatter", "regeocode", "geocode"]
BLOCK = 512
REACH = 110.0  # metres from which a tree can shade a cell or share its samples, directly or through another


@dataclass(frozen=True)
class Map:
    """Decibels by band, row and column."""

    values: np.ndarray
    transform: tuple
    crs: str

    @classmethod
    def of(cls, raster):
        values = raster[:]
        return cls(values.reshape(-1, *values.shape[-2:]), raster.transform, raster.crs)

    def within(self, other):
        """The values in the cells of another map, which lie among its own."""
        row, col = ((other.transform[at] - self.transform[at]) / self.transform[step] for at, step in ((3, 5), (0, 1)))
        assert (row, col) == pytest.approx((round(row), round(col)), abs=1e-5)
        return self.values[:, round(row) :, round(col) :][:, : other.values.shape[1], : other.values.shape[2]]


@dataclass(frozen=True)
class Case:
    forest: Forest
    job: str
    grid: str

    @property
    def has_dem(self):
        return self.job in ("backscatter on a DEM", "regeocode")

    def run(self, input=None, **options):
        options = {**({} if "grid" in options else GRIDS[self.grid][1]), **options}
        if self.has_dem:
            options.setdefault("dem", self.forest.dem)
        if self.job.startswith("backscatter"):
            return backscatter(self.forest.product, **options)
        job = regeocode if self.has_dem else geocode
        return job(self.beta0() if input is None else input, **options)

    def beta0(self, **options):
        return calibrate(self.forest.slc(SPECKLED), target="beta0", **options)

    def centre(self, crs):
        scenario = self.forest.simulated.scenario
        return np.array(rasters.transformed(4326, crs, scenario.lon, scenario.lat))

    def site(self, random, least=25.0, most=90.0):
        """A random extent, whose sides are between `least` and `most` metres from the scene's centre."""
        centre = self.centre(whole(self).crs)
        return (*centre - random.uniform(least, most, 2), *centre + random.uniform(least, most, 2))


@cache
def whole(case):
    return Map.of(case.run(control=Control(threads=1)))


@pytest.fixture
def case(job, grid, simulate):
    return Case(forest_of(GRIDS[grid][0], simulate), job, grid)


@pytest.fixture
def random(request):
    """Seeded by the test's name."""
    return np.random.default_rng(zlib.crc32(request.node.name.encode()))


def assert_alike(found, expected):
    assert found.shape == expected.shape
    assert np.isfinite(expected).any()
    difference = np.abs(np.nan_to_num(found - expected)).max()
    lost = np.sum(np.isnan(found) != np.isnan(expected))
    assert (difference < TOLERANCE, lost) == (True, 0), f"up to {difference:.2f} dB; {lost} valid in only one"


def cases(*jobs):
    return pytest.mark.parametrize(("job", "grid"), [(job, grid) for job in jobs for grid in GRIDS])


@cases(*JOBS)
def test_a_smaller_extent_changes_no_cell(case, random):
    part = Map.of(case.run(extent=case.site(random)))
    assert part.values.size < whole(case).values.size / 2
    assert_alike(part.values, whole(case).within(part))


@cases("backscatter on a DEM", "regeocode")
def test_clipping_the_dem_far_from_the_site_changes_no_cell(case, random, tmp_path):
    dem, site = rasters.read(case.forest.dem), case.site(random, 15, 30)
    west, step, _, north, _, _ = dem.transform
    x, y = case.centre(dem.crs)
    kept = (30 + GRIDS[case.grid][1]["spacing"] + REACH) / step
    (rows, cols), row, col = dem.values.shape, (north - y) / step, (x - west) / step
    room = np.array([row, rows - row, col, cols - col]) - kept
    top, bottom, left, right = 2 * random.integers(room // 4, room // 2) + 1
    transform = west + left * step, step, 0, north - top * step, 0, -step
    clipped = rasters.write(tmp_path / "clipped.tif", dem.values[top:-bottom, left:-right], transform, dem.crs)
    expected = Map.of(case.run(extent=site))
    assert_alike(Map.of(case.run(dem=clipped)).within(expected), whole(case).within(expected))
    assert_alike(Map.of(case.run(dem=clipped, extent=site)).values, expected.values)


@cases(*JOBS)
def test_a_window_of_a_lazy_raster_is_that_of_the_whole(case, random):
    expected, raster = whole(case).values, case.run()
    for _ in range(2):
        rows, cols = (
            slice(*(size * random.uniform((0.2, 0.6), (0.45, 0.8))).astype(int)) for size in raster.shape[-2:]
        )
        found = raster[..., rows, cols]
        assert_alike(found.reshape(-1, *found.shape[-2:]), expected[:, rows, cols])


@cases(*JOBS)
def test_the_borders_of_blocks_change_no_cell(case, random, tmp_path):
    expected = whole(case)
    (west, step, _, north, _, _), shape = expected.transform, np.array(expected.values.shape[1:])
    above, left = BLOCK - (shape * random.uniform(0.35, 0.65, 2)).astype(int)  # four blocks meet in the scene
    transform = west - left * step, step, 0, north + above * step, 0, -step
    grid = rasters.write(
        tmp_path / "grid.tif", np.zeros(np.add(shape, (above, left)), np.uint8), transform, expected.crs
    )
    assert_alike(Map.of(case.run(grid=grid)).within(expected), expected.values)


@cases(*JOBS)
def test_the_number_of_threads_changes_no_cell(case):
    assert_alike(Map.of(case.run(control=Control(threads=3))).values, whole(case).values)


@cases("backscatter on a DEM", "backscatter", "regeocode")
def test_a_mask_that_hides_nothing_changes_no_cell(case, random):
    """The bare terrain is too gentle for shadow or layover."""
    options = {"dem": case.forest.bare_dem} if case.has_dem else {}
    masked, unmasked = (Map.of(case.run(mask=mask, **options)) for mask in (random.choice(["shadow", "all"]), "none"))
    assert_alike(masked.values, unmasked.values)


@cases("regeocode", "geocode")
def test_an_input_cropped_to_the_site_changes_no_cell(case, random):
    site, crs = case.site(random, 15, 35), whole(case).crs
    margin = GRIDS[case.grid][1]["spacing"] + 3  # for the cells that the site only touches, and for interpolation
    around = (*np.add(site, margin * np.array([-1, -1, 1, 1])), crs)
    cropped = case.beta0(extent=around, **({"dem": case.forest.dem} if case.has_dem else {}))
    assert cropped.size < 0.7 * case.beta0().size
    assert_alike(Map.of(case.run(cropped, extent=site)).values, Map.of(case.run(extent=site)).values)
