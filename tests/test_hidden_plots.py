"""Plots and other features in shadow and layover, against the simulator's rays."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from fsar_qgis import ProductError, backscatter, plotstatistics, plottable, vectortomap, vectortoslant
from fsar_qgis.base.crs import SLANT_RANGE
from fsar_qgis.simulator import NOISE, cast_area, cast_mask
from tests.support import rasters, vectors
from tests.support.deliveries import SMALL
from tests.support.forests import replace_samples
from tests.support.plots import box_features, boxes_at

WIDE = replace(SMALL, rows=48, cols=330, azimuth_spacing=2.0, range_spacing=8.0, cell=5.0, heading=0.0, squint=0.5)
WIDE = replace(WIDE, polarisations=("hh",), secondary_pass=None, look_angle=52.0)
RIDGE = replace(SMALL, relief="ridge")


def shares_by_rays(geometry, heights, boxes):
    """(plots, 2), in shadow and in layover, from 12 × 12 points in each."""
    west, south, east, north = np.transpose(boxes)[:, :, None, None]
    steps = (np.arange(12) + 0.5) / 12
    codes = cast_mask(geometry, heights, west + (east - west) * steps, south + (north - south) * steps[:, None])
    return np.column_stack([(codes & bit > 0).mean(axis=(1, 2)) for bit in (1, 2)])


def shares_of(columns):
    return np.array([columns["shadow"], columns["layover"]], float).T


@cache
def mountain_of(simulate):
    """A delivery of an even -10 dB on a range 1,200 m high, its DEM, plots across it, and their shares."""
    simulated = simulate(WIDE)
    own, geometry = simulated.copy(simulated.root.with_name("mountain")), simulated.geometry
    (near, crest, far), (_, middle, _), _ = geometry.to_ground([24] * 3, [15, 190, 315])

    def heights(lon, lat):
        return WIDE.height + 1200 * np.exp(-np.square((lon - crest) / 0.005) / 2) + 0 * lat

    transform, lon, lat = own.lonlat_grid(10, 200)
    dem = rasters.write(own.root / "mountain.tif", heights(lon, lat).astype(np.float32), transform, "EPSG:4326")
    beta0 = 0.1 * cast_area(geometry, heights) + NOISE
    replace_samples(own.path("slc", "hh"), (np.sqrt(beta0) * own.values("mask")).astype("<c8"))
    boxes = [(west, middle - 1e-4, west + 0.001, middle + 1e-4) for west in np.arange(near, far - 0.001, 0.0015)]
    return own, dem, box_features(boxes), shares_by_rays(geometry, heights, boxes)


@cache
def ridge_of(simulate):
    """A delivery with a ridge in its own heights, plots across it, and their shares."""
    simulated = simulate(RIDGE)
    geometry, (lon, lat, _) = simulated.geometry, simulated.geometry.to_ground([130, 130], [15, 160])
    corners = np.linspace(*np.transpose([lon, lat]), 16)
    boxes = np.hstack([corners, corners + 7e-5])
    return simulated, boxes, shares_by_rays(geometry, geometry.terrain, boxes)


@pytest.mark.parametrize("target", ["gamma0", "gamma0_flat"])
def test_plots_on_a_mountain_keep_their_level_and_tell_what_is_hidden(simulate, target, log):
    own, dem, plots, right = mountain_of(simulate)
    assert (right == 1).sum(axis=0).min() >= 3 and (right == 0).all(axis=1).sum() >= 2
    found = plotstatistics(plots, raster=own.path("slc", "hh"), dem=dem, target=target, control=log.control).attributes
    assert shares_of(found) == pytest.approx(right, abs=0.1)
    means = np.array(found["mean_db"], float)
    errors = np.sort(np.abs(means[right[:, 0] < 0.5] + 10))
    assert errors[-3] < 0.1 and errors[-1] < 0.4  # two plots hold a few samples at the very edges of the fold
    assert np.isnan(means[right[:, 0] == 1]).all()
    assert log.warned(f"{right.any(axis=1).sum()} of {len(plots)} plots lie wholly or partly in shadow or layover")
    table = plottable(plots, product=own.product, dem=dem, target=target).attributes
    assert shares_of(table) == pytest.approx(shares_of(found))
    assert np.array(table["hh_db"], float) == pytest.approx(means, abs=1e-4, nan_ok=True)


def test_a_map_on_a_mountain_takes_its_dem_for_the_shares(simulate, log):
    own, dem, plots, right = mountain_of(simulate)
    found = plotstatistics(plots, raster=backscatter(own.product, dem=dem, spacing=10), dem=dem, target="gamma0")
    assert shares_of(found.attributes) == pytest.approx(right, abs=0.1)
    vectortoslant(plots, product=own.product, dem=dem, control=log.control)
    assert log.warned(f"{right.any(axis=1).sum()} of {len(plots)} features lie wholly or partly in shadow or layover")


@pytest.mark.parametrize("copies", [1, 7])
@pytest.mark.parametrize("prefix", ["slc", "ampgeo", "coh"])
def test_without_a_dem_the_products_heights_tell(simulate, prefix, copies, log):
    simulated, boxes, right = ridge_of(simulate)
    assert right.max(axis=0).min() == 1 and not right.any(axis=1).all()
    plots = box_features([*np.tile(boxes, (copies, 1)), (12, 49, 12.001, 49.001)])
    found = shares_of(plotstatistics(plots, raster=simulated.path(prefix, "hh"), control=log.control).attributes)
    assert found[:16] == pytest.approx(right, abs=0.2) and np.isnan(found[-1]).all()
    assert log.warned("in shadow or layover")


def test_gamma0_flat_needs_no_dem(simulate, tmp_path):
    simulated, boxes, right = ridge_of(simulate)
    own, geometry = simulated.copy(tmp_path / "delivery"), simulated.geometry
    beta0 = 0.1 * cast_area(geometry, geometry.terrain) + NOISE
    replace_samples(own.path("slc", "hh"), np.sqrt(beta0).astype("<c8"))
    found = plottable(box_features(boxes[right[:, 0] == 0]), product=own.product, target="gamma0_flat").attributes
    assert max(found["layover"]) == 1 and found["hh_db"] == pytest.approx([-10] * len(found["hh_db"]), abs=0.3)


def test_both_directions_count_the_hidden_points(simulate, log):
    simulated, boxes, right = ridge_of(simulate)
    clear = boxes[np.isin(right, (0, 1)).all(axis=1)]
    lon, lat = ((clear[:, :2] + clear[:, 2:]) / 2).T
    hidden = np.count_nonzero(cast_mask(simulated.geometry, simulated.geometry.terrain, lon, lat))
    slant = vectortoslant(vectors.points("EPSG:4326", lon, lat), product=simulated.product, control=log.control)
    vectortomap(slant, product=simulated.product, control=log.control)
    assert 2 < hidden < len(lon)
    assert sum(text.startswith(f"{hidden} of {len(lon)} features lie wholly or partly") for text in log.warnings) == 2


def test_a_plot_in_slant_range_has_the_shares_of_its_samples(simulate):
    simulated = simulate(RIDGE)
    is_dark = cast_area(simulated.geometry, simulated.geometry.terrain)[120:140, 20:160] == 0
    found = plotstatistics(box_features([(20, -140, 160, -120)], SLANT_RANGE), raster=simulated.path("slc", "hh"))
    assert is_dark.mean() > 0.1 and found.attributes["shadow"] == pytest.approx([is_dark.mean()], abs=0.02)
    assert found.attributes["layover"][0] > 0.03


@pytest.mark.parametrize("copies", [1, 100])
def test_gentle_ground_hides_nothing(rat, copies, log):
    plots = box_features(boxes_at(rat, (130, 80, 20)) * copies)
    assert not shares_of(plottable(plots, product=rat.product, control=log.control).attributes).any()
    vectortomap(
        vectortoslant(plots, product=rat.product, control=log.control), product=rat.product, control=log.control
    )
    assert not log.warnings


@pytest.mark.parametrize("fault", ["no heights", "damaged heights", "curved track"])
def test_what_cannot_be_told_is_null_and_no_error(own, fault, log):
    if fault == "no heights":
        own.remove("sr2geo3d*", "reftr*")
    elif fault == "damaged heights":
        own.path("sr2geo3d_h0").write_bytes(own.path("sr2geo3d_h0").read_bytes()[:5000])
    else:
        flown = own.values("sr2geo_az") / own.shape[0]
        rasters.rewrite_rat(own.path("sr2geo_rg"), own.values("sr2geo_rg") + 30 * np.cos(4 * np.pi * flown))
    plots, options = box_features(boxes_at(own, (130, 80, 20))), {"product": own.product, "control": log.control}
    for result in (plottable(plots, **options), plotstatistics(plots, raster=own.path("ampgeo", "hh"), **options)):
        assert np.isnan(shares_of(result.attributes)).all() and result.attributes["looks"][0] > 50
    vectortoslant(plots, **options)
    assert not log.warnings and any("cannot be told" in text for text in log.infos)
    if fault == "curved track":
        assert plottable(plots, dem=own.dem(own.root / "dem.tif"), **options).attributes["hh_db"][0] < 0
        assert log.warned("keeps the product's incidence")
        with pytest.raises(ProductError, match="straight track"):
            plottable(plots, target="gamma0_flat", **options)
