"""The `error_db` of plots, against the real scatter of many equal plots in correlated speckle."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from fsar_qgis import backscatter, calibrate, plotstatistics, plottable
from fsar_qgis.base.crs import SLANT_RANGE
from fsar_qgis.simulator.speckle import noises
from tests.support import rasters
from tests.support.deliveries import CORRELATED
from tests.support.forests import replace_samples
from tests.support.plots import box_features, boxes_at

SCENARIO = replace(CORRELATED, cell=1.0, polarisations=("hh",), secondary_pass=None)


@cache
def even_of(simulate):
    """A delivery whose SLC is the simulator's speckle alone, at a gamma-0 of -10 dB."""
    simulated = simulate(SCENARIO)
    own = simulated.copy(simulated.root.with_name("even"))
    speckle = next(noises(SCENARIO, np.arange(SCENARIO.rows)))[0] / np.sqrt(2)
    replace_samples(own.path("slc", "hh"), (speckle * np.sqrt(0.1 / np.tan(own.values("incidence")))).astype("<c8"))
    return own


def assert_honest(columns, mean="mean_db"):
    means, errors = (np.array(columns[name], float) for name in (mean, "error_db"))
    assert len(means) > 130 and errors == pytest.approx(4.34 / np.sqrt(columns["looks"]))
    assert np.sqrt(np.mean(errors**2)) == pytest.approx(means.std(), rel=0.2)


def on_map(own, side):
    """Squares of so many metres, each at its own place among the samples."""
    az, rg = np.meshgrid(np.arange(25, 235, 10.3), np.arange(22, 150, 9.3))
    x, y = rasters.transformed(4326, own.geometry.crs, *own.geometry.to_ground(az.ravel(), rg.ravel())[:2])
    return box_features(np.column_stack([x, y, x + side, y + side]), own.geometry.crs)


@pytest.mark.parametrize(("rows", "cols", "looks"), [(3, 3, 1), (8, 8, 1), (1, 24, 1), (4, 4, 2), (8, 8, 4)])
def test_in_slant_range(simulate, rows, cols, looks):
    image = calibrate(even_of(simulate).path("slc", "hh"), target="gamma0", looks_az=looks, looks_rg=looks)
    boxes = [(rg, -az - rows, rg + cols, -az) for az in range(16, 236, 8) for rg in range(16, 136, max(cols, 8))]
    assert_honest(plotstatistics(box_features(boxes, SLANT_RANGE), raster=image, target="gamma0").attributes)


@pytest.mark.parametrize(("side", "spacing"), [(3.3, None), (8, None), (8, 4)])
def test_on_the_map(simulate, side, spacing):
    own = even_of(simulate)
    image = backscatter(own.product, spacing=spacing)
    assert_honest(plotstatistics(on_map(own, side), raster=image, target="gamma0").attributes)


@pytest.mark.parametrize("target", ["gamma0", "gamma0_flat"])
def test_in_the_table(simulate, target):
    own = even_of(simulate)
    assert_honest(plottable(on_map(own, 3.3), product=own.product, target=target).attributes, "hh_db")


def test_no_error_without_backscatter_or_resolution(own):
    plots = box_features(boxes_at(own, (130, 80, 20)))
    assert plotstatistics(plots, raster=own.path("coh", "hh")).attributes["error_db"] == [None]
    for path in own.root.rglob("pp_*.xml"):
        path.write_text(path.read_text().replace('"res_rg"', '"other"'))
    found = plotstatistics(plots, raster=own.path("slc", "hh")).attributes
    assert (found["looks"], found["error_db"], found["shadow"]) == ([None], [None], [0])
