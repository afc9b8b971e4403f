"""Output grids from a coordinate system, a cell size and an extent."""

import os
from dataclasses import replace

import numpy as np
import pytest

from fsar_qgis import InputError, backscatter, calibrate, composite, geocode, interferogram, regeocode
from tests.support import rasters
from tests.support.deliveries import SMALL
from tests.support.rasters import same, worst


def site(simulated, crs=None, az=120.0, rg=80.0, half=30.0):
    x, y = rasters.transformed(4326, crs or simulated.geometry.crs, *simulated.geometry.to_ground(az, rg)[:2])
    return float(x - half), float(y - half), float(x + half), float(y + half)


@pytest.mark.parametrize(("crs", "spacing"), [(None, 2.5), ("EPSG:3035", 2), (4326, 2e-5), ("EPSG:25833", None)])
def test_two_passes_match_cell_by_cell(rat, simulate, tmp_path, crs, spacing):
    for simulated in (rat, simulate(replace(SMALL, heading=200.0, lon=11.2503))):
        ramp = simulated.ramp(tmp_path / "ramp.tif")
        options = {"crs": crs, "spacing": spacing, "resampling": "bilinear"}
        stored = rasters.read(geocode(ramp, tmp_path / "a.tif", product=simulated.product, **options))
        x, width, _, y, _, height = stored.transform
        assert (width, -height) == (spacing or SMALL.cell,) * 2
        assert [x / width, y / width] == pytest.approx(np.rint([x / width, y / width]), abs=1e-6)
        assert worst(stored.values - simulated.exact_slant(stored), 10_000) < 0.02
        assert np.nanmin(stored.values) < 1
        assert (np.nanmax(stored.values, axis=(1, 2)) > np.array(simulated.shape) - 6).all()


def test_an_extent_on_the_map_is_a_window_of_the_whole(rat):
    extent, whole = site(rat), backscatter(rat.product)
    part = backscatter(rat.product, extent=extent)
    left, top = (
        (part.transform[index] - whole.transform[index]) / whole.transform[step] for index, step in ((0, 1), (3, 5))
    )
    assert part.shape == (3, 41, 41)
    assert extent[0] - SMALL.cell < part.transform[0] <= extent[0]
    assert worst(part[:] - whole[:, round(top) : round(top) + 41, round(left) : round(left) + 41], 3 * 41 * 41) < 1e-3
    snapped = backscatter(rat.product, extent=(*site(rat, 4326, half=3e-4), "EPSG:4326"), spacing=10)
    assert (snapped.transform[0] % 10, snapped.shape[0]) == (0, 3)
    assert np.isfinite(snapped[:]).all()
    clipped = calibrate(rat.path("ampgeo", "hh"), extent=extent)
    assert (clipped.transform, clipped.shape) == (part.transform, (41, 41))


def test_an_extent_in_slant_range_is_the_window_that_covers_it(each):
    extent = site(each)
    lon, lat = rasters.transformed(each.geometry.crs, 4326, *np.meshgrid(extent[::2], extent[1::2]))
    az, rg = each.geometry.to_slant(lon, lat, each.geometry.terrain(lon, lat))
    for job, source in (
        (calibrate, each.path("slc", "hh")),
        (composite, each.product),
        (interferogram, each.path("slc_coreg", "hh")),
    ):
        part, whole = (job(source, looks_az=4, looks_rg=3, extent=area) for area in (extent, None))
        (rows, cols), top, left = part.shape[-2:], -part.transform[3], part.transform[0]
        assert (top % 4, left % 3, part.transform[1], part.transform[5]) == (0, 0, 3, -4)
        margins = az.min() - top, top + 4 * rows - az.max(), rg.min() - left, left + 3 * cols - rg.max()
        assert 0 < min(margins) <= max(margins) < 14
        top, left = int(top // 4), int(left // 3)
        assert same(part[:], whole[..., top : top + rows, left : left + cols])


def test_a_site_needs_nothing_of_the_rest(each_large, tmp_path):
    own = each_large.copy(tmp_path / "own")
    extent = site(own, az=200.0, rg=200.0)
    lazy, expected = (backscatter(simulated.product, extent=extent) for simulated in (own, each_large))
    for path in own.paths("slc", "hh"):
        before = path.stat()
        with path.open("r+b") as file:  # decay, which leaves the size and the time of change as they were
            file.seek(before.st_size * 2 // 3)
            file.write(b"\xff" * (before.st_size - file.tell()))
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert same(lazy[:], expected[:])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"spacing": 0}, "`spacing`: Must be a positive"),
        ({"spacing": 10, "crs": "EPSG:4326"}, "`spacing`: Is in degrees"),
        ({"crs": "EPSG:1"}, "`crs`: Has no known"),
        ({"crs": "PROJCS[nonsense"}, "`crs`: Has no known"),
        ({"extent": (3, 2, 1, 4)}, "`extent`: Must be an area"),
        ({"extent": "1,2,3,4"}, "`extent`: Must be an area"),
        ({"extent": (11.24, 48.04, 11.26, 48.06)}, "`extent`: Lies outside"),
        ({"grid": True, "spacing": 5}, "`grid`: Gives the coordinate system"),
    ],
)
def test_a_grid_that_cannot_be_is_refused(rat, options, message):
    dem = rat.root / "surface_model.tif"
    with pytest.raises(InputError, match=message):
        regeocode(rat.path("amp", "hh"), dem=dem, **{**options, "grid": dem if "grid" in options else None})
