"""DEMs and geoids that end inside the swath, or just beside it."""

import numpy as np
import pytest

from fsar_qgis import backscatter, plotstatistics, plottable, regeocode
from tests.support import rasters
from tests.support.forests import EVEN, FORESTS, forest_of
from tests.support.plots import box_features

EDGE = "Ends among trees"


@pytest.fixture(params=FORESTS)
def forest(request, simulate):
    return forest_of(request.param, simulate)


def test_a_canopy_that_is_clipped_to_the_site_gets_a_warning(forest, tmp_path, log):
    def clipped(dem):
        stored = rasters.read(dem)
        (west, step, _, north, _, _), side = stored.transform, round(110 / stored.transform[1])
        top, left = (size // 2 - side // 2 for size in stored.values.shape)
        transform = west + left * step, step, 0, north - top * step, 0, -step
        return rasters.write(tmp_path / dem.name, stored.values[top:, left:][:side, :side], transform, stored.crs)

    for dem in (forest.dem, clipped(forest.bare_dem)):
        backscatter(forest.product, dem=dem, spacing=5, control=log.control)
    assert not log.warnings
    backscatter(forest.product, dem=clipped(forest.dem), spacing=5, control=log.control)
    assert log.warned("crowns.tif: Ends among trees")


def test_a_wide_void_among_crowns_gets_a_warning_and_a_narrow_one_none(forest, tmp_path, log):
    stored = rasters.read(forest.dem)
    distance = np.hypot(*(np.indices(stored.values.shape).T - np.divide(stored.values.shape, 2)).T)
    for radius in (5, 25):
        heights = np.where(distance * stored.transform[1] < radius, np.nan, stored.values)
        dem = rasters.write(tmp_path / f"{radius}.tif", heights, stored.transform, stored.crs)
        backscatter(forest.product, dem=dem, spacing=5, control=log.control)
        assert log.warned(EDGE) == (radius == 25)


@pytest.mark.parametrize("heights", ["ground", "ellipsoid"])
def test_a_level_canopy_without_heights_around_it_gets_a_warning_on_maps_and_in_tables(rat, tmp_path, log, heights):
    surface = rasters.read(rat.root / "surface_model.tif")
    trees = surface.values - rat.geometry.terrain(*surface.lonlat())
    values = (trees if heights == "ground" else surface.values).astype("f4")
    whole, masked = (
        rasters.write(tmp_path / f"{name}.tif", np.where(is_kept, values, np.nan), surface.transform, surface.crs)
        for name, is_kept in (("whole", True), ("masked", trees > 1))
    )
    west, step, _, north, _, _ = surface.transform
    rows, cols = np.nonzero(trees > 1)
    x, y = west + step * cols.min(), north - step * rows[cols.argmin()]
    plots = box_features([(x + 2, y - 10, x + 14, y + 2)], surface.crs)
    for job in (
        lambda **options: backscatter(rat.product, spacing=5, **options),
        lambda **options: plottable(plots, product=rat.product, **options),
        lambda **options: plotstatistics(plots, raster=rat.path("slc", "hv"), **options),
    ):
        for dem in (whole, masked):
            log.warnings.clear()
            job(dem=dem, heights=heights, control=log.control)
            assert log.warned(EDGE) == (dem is masked)


def test_plots_far_from_the_edge_of_a_clipped_canopy_get_no_warning(forest, tmp_path, log):
    stored = rasters.read(forest.dem)
    (west, step, _, north, _, _), (rows, cols) = stored.transform, stored.values.shape
    x, y = west + step * cols / 2, north - step * rows / 2
    heights = np.where(
        np.hypot(*(np.indices((rows, cols)).T - (rows / 2, cols / 2)).T) * step < 70, stored.values, np.nan
    )
    dem = rasters.write(tmp_path / "round.tif", heights, stored.transform, stored.crs)
    plots = box_features([(x - 10, y - 10, x + 10, y + 10)], stored.crs)
    plotstatistics(plots, raster=forest.slc(EVEN), dem=dem, control=log.control)
    assert not log.warned(EDGE)


def above_a_geoid(forest, folder, part=np.s_[:, :]):
    """The crowns above a tilted geoid, which has values in that part of their grid."""
    stored = rasters.read(forest.dem)
    tilted = 46 + 1e-4 * stored.transform[1] * np.indices(stored.values.shape).sum(axis=0)
    geoid = np.full(tilted.shape, np.nan)
    geoid[part] = tilted[part]
    layers = {"dem": stored.values - tilted, "geoid": geoid}
    return {
        key: rasters.write(folder / f"{key}.tif", each, stored.transform, stored.crs) for key, each in layers.items()
    }


@pytest.mark.parametrize("spacing", [None, 5])
def test_a_geoid_need_not_reach_past_the_dem(forest, tmp_path, log, spacing):
    expected = backscatter(forest.product, dem=forest.dem, spacing=spacing)[2]
    found = backscatter(forest.product, spacing=spacing, control=log.control, **above_a_geoid(forest, tmp_path))[2]
    assert np.isfinite(found).sum() == pytest.approx(np.isfinite(expected).sum(), rel=0.002) and not log.warnings
    assert np.nanpercentile(np.abs(found - expected), 95) < 0.05


def test_a_geoid_that_ends_in_the_swath_is_named(forest, tmp_path, log):
    half = np.s_[:, : rasters.read(forest.dem).values.shape[1] // 2]
    regeocode(forest.simulated.path("incidence"), control=log.control, **above_a_geoid(forest, tmp_path, half))
    assert sum(f"{tmp_path / 'geoid.tif'}: Has no value in" in text for text in log.warnings) == 1


def test_tree_heights_in_centimetres_are_named_by_their_values(rat, tmp_path, log):
    surface = rasters.read(rat.root / "surface_model.tif")
    trees = np.rint(surface.values - rat.geometry.terrain(*surface.lonlat()))
    centimetres = trees * np.random.default_rng(0).uniform(102, 103, trees.shape)
    dem = rasters.write(tmp_path / "cm.tif", centimetres, surface.transform, surface.crs)
    regeocode(rat.path("incidence"), dem=dem, heights="ground", control=log.control)
    assert log.warned("values of about 20")
