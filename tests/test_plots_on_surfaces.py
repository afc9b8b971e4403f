"""Plots on crowns and on mountains, against the simulator's rays."""

from functools import cache

import numpy as np
import pytest

from fsar_qgis import calibrate, plotstatistics, plottable
from fsar_qgis.base.crs import SLANT_RANGE
from tests.support import rasters
from tests.support.forests import EVEN, FORESTS, STANDS, forest_of, grid_of
from tests.support.plots import box_features

SIDE = 20


@pytest.fixture(params=FORESTS)
def forest(request, simulate):
    return forest_of(request.param, simulate)


def measured(plots, raster, **options):
    columns = plotstatistics(plots, raster=raster, **options).attributes
    return {name: np.array(values, float) for name, values in columns.items()}


@cache
def squares(forest, channel):
    """Plots side by side that are mostly lit and well inside the image, and the rays' gamma-0 and sigma-0 of each."""
    lit, geometry = forest.lit, forest.simulated.geometry
    west, north = lit.x.min(), lit.y.max()
    shape = int(np.ptp(lit.y) / SIDE), int(np.ptp(lit.x) / SIDE)
    right = lit.on_map(forest.beta0[channel], grid_of((west, SIDE, 0, north, 0, -SIDE), shape, geometry.crs))
    rows, cols = np.indices(shape)
    x, y = west + (cols + 0.5) * SIDE, north - (rows + 0.5) * SIDE
    lon, lat = rasters.transformed(geometry.crs, 4326, x, y)
    az, rg = geometry.to_slant(lon, lat, geometry.terrain(lon, lat))
    height, width = forest.simulated.shape
    kept = (abs(az / height - 0.5) < 0.38) & (abs(rg / width - 0.55) < 0.3) & (right.area > SIDE**2 / 10)
    boxes = [(x - SIDE / 2, y - SIDE / 2, x + SIDE / 2, y + SIDE / 2) for x, y in zip(x[kept], y[kept])]
    assert len(boxes) > 30
    return box_features(boxes, geometry.crs), {
        name: 10 * np.log10(getattr(right, name)[kept]) for name in ("gamma0", "sigma0")
    }


@pytest.mark.parametrize("target", ["gamma0", "sigma0"])
def test_a_plot_holds_what_its_own_lit_surface_sent_back(forest, target):
    plots, right = squares(forest, STANDS)
    assert np.ptp(right["gamma0"]) > 8
    found = measured(plots, forest.slc(STANDS), dem=forest.dem, target=target)
    errors = np.abs(found["mean_db"] - right[target])  # sigma-0 has the area of the walls at a stand's edge
    assert np.percentile(errors, 90) < 0.3 and errors.max() < {"gamma0": 0.3, "sigma0": 0.8}[target]
    assert found["coverage"].min() > 0.98
    table = plottable(plots, product=forest.product, dem=forest.dem, target=target).attributes
    assert table[f"{STANDS}_db"] == pytest.approx(found["mean_db"], abs=1e-4)
    assert table["pixels"] == found["pixels"].tolist()


@pytest.mark.parametrize(
    "options",
    [
        {"target": "beta0", "looks_az": 3, "looks_rg": 4},
        {"target": "gamma0"},
        {"target": "gamma0", "dem": True},
        {"target": "gamma0_flat", "dem": True, "looks_az": 2, "looks_rg": 2},
    ],
    ids=str,
)
def test_an_even_scatterer_keeps_its_level_whatever_was_done_before(forest, options, log):
    image = calibrate(forest.slc(EVEN), **{**options, "dem": forest.dem if "dem" in options else None})
    found = measured(squares(forest, EVEN)[0], image, dem=forest.dem, target="gamma0", control=log.control)
    assert found["mean_db"] == pytest.approx(-10, abs=0.3)
    assert not log.warned("other heights")


def test_a_corrected_raster_gives_the_means_of_its_slc_and_asks_for_its_dem(forest, log):
    (plots, right), image = squares(forest, STANDS), calibrate(forest.slc(STANDS), target="gamma0", dem=forest.dem)
    assert measured(plots, image, dem=forest.dem, target="gamma0")["mean_db"] == pytest.approx(right["gamma0"], abs=0.3)
    measured(plots, image, target="gamma0", control=log.control)
    assert log.warned("corrected on other heights (crowns.tif)")


def test_plots_in_slant_range_rest_on_lit_areas_too(forest):
    plots = box_features([(left, -200, left + 40, -140) for left in range(30, 200, 40)], SLANT_RANGE)
    found = measured(plots, forest.slc(EVEN), dem=forest.dem, target="gamma0")
    assert found["mean_db"] == pytest.approx(-10, abs=0.3)
    assert (found["pixels"] == 2400).all() and (found["coverage"] == 1).all()
