"""Shadow, layover, incidence and flattening, against rays cast from the track."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from fsar_qgis import FormatError, InputError, ProductError, backscatter, calibrate, geocode, regeocode, terrain
from fsar_qgis.base.version import VERSION
from fsar_qgis.simulator import Geometry, cast_area, cast_incidence, cast_mask
from tests.support import rasters
from tests.support.deliveries import SMALL
from tests.support.rasters import same, worst

# Over the borders of blocks and of strips of lines, in both directions.
WIDE = replace(SMALL, rows=560, cols=540, cell=0.9, polarisations=("hh",), secondary_pass=None)
SCENES = {
    "right RAT": WIDE,
    "left COG": replace(WIDE, format="cog", look="left", heading=205.0, squint=-3.0, rows=400, lat=-20.0),
}


def surface_of(scenario):
    """The terrain with two plateaus, whose walls are 30 m high and 3 m wide, and a hill with slopes of up to 30°."""
    geometry = Geometry(scenario)

    @cache
    def centre(az, rg):
        return geometry.to_ground(float(az), float(rg))[:2]

    def heights(lon, lat):
        def distance(az, rg):
            lon0, lat0 = centre(az, rg)
            return np.hypot((lon - lon0) * np.cos(np.radians(lat0)), lat - lat0) * 111_200

        plateaus = np.minimum(distance(250, 130), distance(scenario.rows - 60, 480))
        hill = 39.5 * np.exp(-((distance(130, 340) / 40) ** 2) / 2)
        return geometry.terrain(lon, lat) + 30 * np.clip((45 - plateaus) / 3, 0, 1) + hill

    return heights


@cache
def lit_area(scenario):
    return cast_area(Geometry(scenario), surface_of(scenario))


@pytest.fixture(scope="module", params=SCENES)
def relief(request, simulate, tmp_path_factory):
    simulated = simulate(SCENES[request.param])
    heights, (transform, lon, lat) = surface_of(simulated.scenario), simulated.lonlat_grid(0.5)
    path = tmp_path_factory.mktemp("relief") / "dem.tif"
    return simulated, heights, rasters.write(path, heights(lon, lat).astype(np.float32), transform, "EPSG:4326")


def interpolated(dem):
    stored = rasters.read(dem)
    (west, east, _, north, _, south), values = stored.transform, stored.values.astype(float)

    def heights(lon, lat):
        places = (lat - north) / south - 0.5, (lon - west) / east - 0.5
        (row, down), (col, across) = (np.divmod(np.clip(p, 0, size - 1.01), 1) for p, size in zip(places, values.shape))
        row, col = row.astype(int), col.astype(int)
        upper, lower = (values[r, col] * (1 - across) + values[r, col + 1] * across for r in (row, row + 1))
        return upper * (1 - down) + lower * down

    return heights


def near_an_edge(codes):
    padded = np.pad(codes, 1, mode="edge")
    return (np.lib.stride_tricks.sliding_window_view(padded, (3, 3)) != codes[..., None, None]).any(axis=(2, 3))


def test_mask_and_incidence_are_those_of_ray_casting(relief, tmp_path, log):
    simulated, heights, dem = relief
    path = terrain(
        simulated.product, tmp_path / "a.tif", dem=dem, output_incidence=tmp_path / "i.tif", control=log.control
    )
    stored, angles = rasters.read(path), rasters.values(tmp_path / "i.tif")
    (lon, lat), valid = stored.lonlat(), stored.values != 255
    expected = np.full(valid.shape, 255, np.uint8)
    expected[valid] = cast_mask(simulated.geometry, heights, lon[valid], lat[valid])
    assert (stored.values.dtype, stored.nodata, log.warnings) == (np.uint8, 255, [])
    assert valid.sum() > 0.95 * np.isfinite(simulated.values("sr2geo_az")).sum()
    assert min(np.sum(expected == code) for code in (1, 2)) > 2000
    # Along a wall, the cells of the DEM have edges of their own, which pass between those of the mask.
    doubtful = (stored.values != expected) & ~near_an_edge(expected)
    offsets = np.mgrid[-1:1:9j, -1:1:9j].reshape(2, 1, -1) * simulated.scenario.cell
    assert doubtful.sum() < 20
    if doubtful.any():
        around = np.array(stored.centres())[:, doubtful, None] + offsets
        codes = cast_mask(simulated.geometry, interpolated(dem), *rasters.transformed(stored.crs, 4326, *around))
        assert (np.ptp(codes, axis=1) > 0).all()

    is_gentle = np.hypot(*np.gradient(heights(lon, lat), simulated.scenario.cell)) < np.tan(np.radians(35))
    is_gentle &= ~near_an_edge(near_an_edge(is_gentle) | ~is_gentle)
    errors = np.degrees(angles - cast_incidence(simulated.geometry, heights, lon, lat))[is_gentle]
    assert np.ptp(np.degrees(angles[is_gentle & valid])) > 55
    assert worst(errors, 0.9 * valid.sum()) < 0.3

    for mask, hidden in (("none", ()), ("shadow", (1, 3)), ("all", (1, 2, 3))):
        ones = regeocode(np.ones(simulated.shape), dem=dem, product=simulated.product, mask=mask, resampling="nearest")
        az, rg = simulated.geometry.to_slant(lon, lat, heights(lon, lat))
        inside = valid & (az > 1) & (az < simulated.shape[0] - 2) & (rg > 1) & (rg < simulated.shape[1] - 2)
        assert same(np.isnan(ones[:])[inside], np.isin(stored.values, hidden)[inside])


def test_an_even_scatterer_is_flat_in_layover_too_and_nodata_in_shadow(relief, tmp_path):
    simulated, _, dem = relief
    area, valid = lit_area(simulated.scenario), simulated.values("mask") > 0
    slc = rasters.write(tmp_path / "slc.tif", np.sqrt(0.1 * area + 1e-9).astype(np.complex64))
    options = {"target": "gamma0_flat", "dem": dem, "product": simulated.product}
    flat, lit = calibrate(slc, **options)[:], valid & (area > 0.05)
    assert np.sum(area > 2) > 1500
    assert np.mean(np.abs(flat[lit] + 10) < 0.15) > 0.99
    assert np.mean(np.abs(flat[lit & (area > 2)] + 10) < 0.15) > 0.85
    shadow = (area == 0) & ~near_an_edge(area == 0)
    assert shadow.sum() > 3000
    assert np.isnan(flat[shadow]).all()
    looked = calibrate(slc, looks_az=4, looks_rg=3, **options)[:]
    assert np.nanpercentile(np.abs(looked + 10), 99) < 0.15


@pytest.mark.parametrize("target", ["gamma0", "gamma0_flat"])
def test_looks_coarsen_a_map_on_a_dem(relief, tmp_path, target):
    simulated, _, dem = relief
    fine = backscatter(simulated.product, tmp_path / "fine.tif", dem=dem, target=target, spacing=2)
    expected = 10 * np.log10(rasters.block_means(10 ** (rasters.values(fine) / 10), (5, 5)))
    coarse = calibrate(fine, target=target, looks_az=5, looks_rg=5)[:]
    assert same(np.isnan(coarse), np.isnan(expected))
    assert worst(coarse - expected, 500) < 0.001


def test_sigma0_and_gamma0_rest_on_the_lit_area_of_the_dem_from_slc_and_amp(relief):
    simulated, heights, dem = relief
    geometry = simulated.geometry
    az, rg = np.mgrid[70:190:3, 290:400:3]
    lon, lat, height = geometry.to_ground(az, rg)
    for _ in range(60):  # onto the hill
        height = (height + heights(lon, lat)) / 2
        lon, lat, _ = geometry.to_ground(az, rg, height - geometry.terrain(lon, lat))
    angles, beta0 = cast_incidence(geometry, heights, lon, lat), np.abs(simulated.values("slc", "hh")[az, rg]) ** 2
    assert np.ptp(np.degrees(angles)) > 50
    gamma0 = beta0 / lit_area(simulated.scenario)[az, rg]
    assert np.ptp(10 * np.log10(gamma0 / (beta0 * np.tan(angles)))) > 1  # slopes along the track defeat Appendix 1
    for prefix in ("slc", "amp"):
        for target, expected in (("sigma0", gamma0 * np.cos(angles)), ("gamma0", gamma0)):
            found = calibrate(simulated.path(prefix, "hh"), target=target, dem=dem)[:][az, rg]
            assert worst(found - 10 * np.log10(expected), az.size) < 0.15


def test_the_products_own_heights_serve_without_a_dem(simulate):
    simulated = simulate(replace(SMALL, relief="ridge", cell=1.0))
    codes = terrain(simulated.product)
    lon, lat = rasters.transformed(codes.crs, 4326, *rasters.centres(codes.transform, codes.shape))
    expected = cast_mask(simulated.geometry, simulated.geometry.terrain, lon, lat)
    compared = (codes[:] != 255) & ~near_an_edge(expected)
    assert min(np.sum(expected[compared] == code) for code in (1, 2)) > 300
    assert np.mean(codes[:][compared] == expected[compared]) > 0.999
    beta0, flat = (calibrate(simulated.path("slc", "hh"), target=name)[:] for name in ("beta0", "gamma0_flat"))
    area = cast_area(simulated.geometry, simulated.geometry.terrain)
    lit = np.isfinite(beta0) & (area > 0.1)
    assert np.mean(np.abs(beta0 - flat - 10 * np.log10(np.maximum(area, 1e-9)))[lit] < 0.15) > 0.95


def test_a_result_is_not_corrected_twice(rat, tmp_path):
    dem, slc = rat.dem(tmp_path / "lidar.tif"), rat.path("slc", "hh")
    for target in ("gamma0_flat", "gamma0"):
        path = calibrate(slc, tmp_path / "a.tif", target=target, dem=dem, height_offset=1.5)
        tags = rasters.read(path).tags
        assert (tags["FSAR_CORRECTED_WITH"], tags["FSAR_HEIGHTS"]) == ("lidar.tif", "ellipsoid +1.5 m")
        for options in ({"target": "sigma0"}, {"target": "beta0"}, {"target": target, "dem": dem}):
            with pytest.raises(InputError, match=r"a.tif: Is gamma0\w* that was already corrected.*lidar.tif"):
                calibrate(path, **options)
        power = calibrate(path, target=target, scale="power")
        assert worst(10 * np.log10(power[:]) - rasters.values(path), 30_000) < 1e-4
    earlier = calibrate(calibrate(slc, target="sigma0"), target="gamma0", dem=dem, height_offset=1.5)
    assert worst(earlier[:] - rasters.values(path), 30_000) < 1e-3
    with pytest.raises(InputError, match="terrain is corrected in slant range"):
        calibrate(rat.path("ampgeo", "hh"), target="gamma0_flat")


def test_a_dem_that_ends_in_the_swath_or_has_a_hole_gives_nodata_there(rat, tmp_path):
    transform, lon, lat = rat.lonlat_grid(1.0)
    heights, slc = rat.geometry.terrain(lon, lat).astype(np.float32), rat.path("slc", "hh")
    whole = rasters.write(tmp_path / "whole.tif", heights, transform, "EPSG:4326")
    heights[200:230, 170:200] = np.nan
    part = rasters.write(tmp_path / "part.tif", heights[:, :260], transform, "EPSG:4326")
    for target in ("gamma0_flat", "sigma0"):
        found, expected = (calibrate(slc, target=target, dem=dem)[:] for dem in (part, whole))
        assert 0.4 < np.isfinite(found).sum() / np.isfinite(expected).sum() < 0.85
        assert worst(found - expected) < 0.05
    assert np.unique(terrain(rat.product, dem=part)[:]).tolist() == [0, 255]


def test_impossible_polynomials_are_named(own):
    rasters.rewrite_rat(own.path("sr2geo3d_rg_o1"), -own.values("sr2geo3d_rg_o1"))
    with pytest.raises(FormatError, match=r"sr2geo3d_rg_o1.*do not describe a radar"):
        backscatter(own.product)


def test_what_a_product_lacks_is_named(own, log):
    expected = terrain(own.product)[:]
    for parameters in own.root.rglob("pp_*.xml"):
        parameters.write_text(parameters.read_text().replace('"ps_rg"', '"other"'))
    assert same(terrain(own.product, control=log.control)[:], expected)
    assert log.warned("ps_rg are missing or do not fit the lookup tables, whose spacings of 1 m and 0.8 m")
    own.remove("sr2geo3d_rg_o1*")
    for refused in ({"mask": "all"}, {"target": "gamma0_flat"}):
        with pytest.raises(ProductError, match="Has no sr2geo3d_rg_o1"):
            backscatter(own.product, **refused)


def test_without_height_tables_and_track_the_default_map_comes_unmasked(own, log):
    expected = backscatter(own.product, mask="none")[:]
    own.remove("sr2geo3d*", "*-TRACK")
    found = backscatter(own.product, control=log.control)
    assert same(found[:], expected) and found.tags["FSAR_MASK"] == "none"
    (warning,) = log.warnings
    assert "without masking shadow" in warning and "reference track" in warning


def test_a_fine_map_is_each_channel_calibrated_and_regeocoded(each, tmp_path):
    dem, options = each.root / "surface_model.tif", {"spacing": 1.5, "mask": "all"}
    path = backscatter(each.product, tmp_path / "a.tif", dem=dem, target="sigma0", **options)
    stored = rasters.read(path)
    assert [band["description"] for band in rasters.describe(path)["bands"]] == ["HH", "HV", "VV"]
    for found, channel in zip(stored.values, ("hh", "hv", "vv")):
        sigma0 = calibrate(each.path("slc", channel), dem=dem)
        # The map divides blends of power and area, where regeocode blends their ratio.
        assert np.nanpercentile(np.abs(found - regeocode(sigma0, dem=dem, **options)[:]), 95) < 0.05
    names = ("QUANTITY", "SCALE", "MASK", "DEM", "HEIGHTS", "VERSION")
    expected = ["sigma0", "db", "all", "surface_model.tif", "ellipsoid", VERSION]
    assert [stored.tags[f"FSAR_{name}"] for name in names] == expected


def test_backscatter_by_default_is_gamma0_of_the_product_from_slc_or_else_amp(own):
    expected = geocode(calibrate(own.path("slc", "hv"), target="gamma0"))[:]
    assert worst(backscatter(own.product)[1] - expected, 15_000) < 1e-3
    own.remove("slc_*")
    assert worst(backscatter(own.product)[1] - expected, 15_000) < 1e-3


def test_the_flattened_map_of_an_even_scatterer_is_even(relief, tmp_path):
    simulated, _, dem = relief
    own = simulated.copy(tmp_path / "own")
    samples = np.sqrt(0.1 * lit_area(simulated.scenario) + 1e-9).astype(np.complex64)
    write = rasters.write_rat if own.scenario.format == "rat" else rasters.write
    write(own.path("slc", "hh"), samples)
    codes = terrain(own.product, dem=dem)[:]
    flat = backscatter(own.product, dem=dem, target="gamma0_flat")[:]
    assert np.isnan(flat[codes % 2 == 1]).all()
    assert np.nanpercentile(np.abs(flat + 10), 99) < 0.15
    assert np.nanpercentile(np.abs(flat[codes == 2] + 10), 80) < 0.15


def test_coarse_cells_among_crowns_keep_their_lit_part(rat, tmp_path):
    transform, lon, lat = rat.lonlat_grid(0.5)
    rows, cols = np.indices(lon.shape)
    crowns = rat.geometry.terrain(lon, lat) + 9 * np.sin(rows / 4) * np.sin(cols / 4)
    dem = rasters.write(tmp_path / "crowns.tif", crowns.astype(np.float32), transform, "EPSG:4326")
    codes = terrain(rat.product, dem=dem)[:]
    assert np.mean(codes[codes != 255] % 2) > 0.5
    whole = np.isfinite(backscatter(rat.product, spacing=20)[0]).sum()
    for target in ("gamma0", "gamma0_flat"):
        assert (
            0.9 * whole
            < np.isfinite(backscatter(rat.product, dem=dem, target=target, spacing=20)[0]).sum()
            < 1.1 * whole
        )


def test_a_void_along_a_wall_makes_no_sample_too_bright(rat, tmp_path):
    transform, lon, lat = rat.lonlat_grid(0.5)
    heights, slc = rat.geometry.terrain(lon, lat).astype(np.float32), rat.path("slc", "hh")
    heights[:, 400:] += 30
    whole = calibrate(slc, target="gamma0_flat", dem=rasters.write(tmp_path / "a.tif", heights, transform, "EPSG:4326"))
    heights[:, 396:404] = np.nan
    found = calibrate(slc, target="gamma0_flat", dem=rasters.write(tmp_path / "b.tif", heights, transform, "EPSG:4326"))
    assert worst(found[:] - whole[:], 25_000) < 0.1


def test_placing_on_other_heights_than_those_of_the_correction_gets_a_warning(rat, tmp_path, log):
    dem = rat.dem(tmp_path / "dem.tif")
    flat = calibrate(rat.path("slc", "hh"), target="gamma0_flat", dem=dem, height_offset=10)
    regeocode(flat, dem=dem, height_offset=10, control=log.control)
    assert not log.warnings
    geocode(flat, control=log.control), regeocode(flat, dem=dem, control=log.control)
    assert sum("Was corrected on other heights (dem.tif, ellipsoid +10 m)" in text for text in log.warnings) == 2


def test_a_secondary_gives_its_own_backscatter_and_not_its_masters(each, log):
    found = backscatter(each.secondary, control=log.control)
    expected = geocode(calibrate(each.path("slc_coreg", "hv"), target="gamma0"))
    assert worst(found[1] - expected[:], 15_000) < 1e-3
    assert (found.tags["FSAR_ACQUISITION"][-2:], found.tags["FSAR_SECONDARY"][-2:]) == ("01", "02")
    assert any("those coregistered to pass" in line for line in log.infos)
