"""Python's own tables, arrays and coordinate systems, and our results after a trip through rioxarray."""

from datetime import datetime
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pyproj
import pytest

from fsar_qgis import Features, InputError, calibrate, geocode, open_raster, plotstatistics, plottable, vectortoslant
from tests.support import rasters, vectors
from tests.support.plots import box_features, boxes_at

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::PendingDeprecationWarning")


def test_a_sorted_frame_is_taken_by_position(rat, tmp_path):
    boxes = box_features(boxes_at(rat, (40, 30, 10), (70, 60, 20), (110, 90, 30))).geometries
    frame = pd.DataFrame(
        {
            "size": np.array([10, 20, 30], np.int32),
            "shot": pd.array([2**60 + 1, None, 3], "Int64"),
            "day": pd.to_datetime(["2024-06-13", None, "2024-06-15"]),
            7: pd.array(["a", None, "c"], "string"),
            "shape": [SimpleNamespace(wkb=wkb) for wkb in boxes],  # as Shapely's geometries have it
        }
    ).sort_values("size", ascending=False)
    plots = Features(pyproj.CRS(4326), frame["shape"], frame.drop(columns="shape"), ids=frame["size"] + 1)
    table = plottable(plots, tmp_path / "table.gpkg", product=rat.product).attributes
    assert table["size"] == [30, 20, 10] and table["pixels"] == sorted(set(table["pixels"]), reverse=True)
    assert (table["source_fid"], table["7"]) == ([31, 21, 11], ["c", None, "a"])
    assert table["day"] == [datetime(2024, 6, 15), None, datetime(2024, 6, 13)]
    assert [row["shot"] for row, _ in vectors.read_layer(tmp_path / "table.gpkg")] == [3, None, 2**60 + 1]


def test_arrays_and_tuples_are_columns(rat, tmp_path):
    geometries = np.array([*vectors.points("", *rat.geometry.to_ground([60], [50])[:2]).geometries, np.nan], object)
    columns = {"mass": np.array([1.5, 2]), "count": (np.int64(3), pd.NA), "age": np.ma.masked_equal([4, 0], 0)}
    result = vectortoslant(
        Features(4326, geometries, columns, ids=np.array([5, 6])), tmp_path / "a.gpkg", product=rat.root
    )
    assert result.geometries[1] is None and result.attributes["mass"].sum() == 3.5
    assert (result.attributes["count"], result.attributes["age"], result.ids) == ([3, None], [4, None], [5, 6])
    for bad, cause in (
        (Features(4326, geometries, {"mass": [1]}), "mass has 1 values for 2"),
        (Features(4326, geometries, {"name": "ab"}), "name has 0 values for 2"),
        (Features(4326, ["POINT (1 2)"]), "type str"),
    ):
        with pytest.raises(InputError, match=cause):
            vectortoslant(bad, product=rat.root)


def test_extents_and_coordinate_systems_of_other_packages(rat):
    import rasterio.crs
    import xarray

    ((west, south, east, north),) = boxes_at(rat, (70, 60, 40))
    amp, box = rat.path("amp", "hh"), [west, south, east, north]
    expected = geocode(amp, crs="EPSG:4326", spacing=1e-4, extent=box).transform
    for crs, extent in (
        (pyproj.CRS(4326), pd.Series(box, index=[3, 2, 1, 0])),
        (rasterio.crs.CRS.from_epsg(4326), [*map(xarray.DataArray, box), pyproj.CRS(4326)]),
        (np.int64(4326), np.array(box)),
    ):
        assert geocode(amp, crs=crs, spacing=1e-4, extent=extent).transform == expected


@pytest.mark.parametrize("spacing", [1e-320, 1e-300, 1e-20])
def test_an_absurd_spacing_is_named(rat, spacing):
    with pytest.raises(InputError, match="`spacing`: Is too small"):
        geocode(rat.path("amp", "hh"), spacing=spacing)


def test_a_result_that_rioxarray_has_opened_is_accepted(rat, tmp_path, log):
    import rioxarray

    result = calibrate(rat.path("slc", "hh"), tmp_path / "own.tif", looks_az=2, looks_rg=2)
    expected = geocode(result)[:]
    with rioxarray.open_rasterio(result, masked=True) as opened:
        opened.rio.to_raster(tmp_path / "saved.tif")
        for again in (opened, opened[0, 20:90, 10:60], tmp_path / "saved.tif"):
            assert rasters.worst(geocode(again, control=log.control)[:] - expected, 5000) < 0.01
    assert not log.warnings


@pytest.mark.filterwarnings("ignore:The given matrix is equal to Affine.identity")
@pytest.mark.parametrize(
    ("scale", "arithmetic"),
    [
        ("db", lambda values: 10 ** (values / 10)),
        ("db", lambda values: np.nan_to_num(10 ** (values / 20))),
        ("power", lambda values: 10 * np.log10(values)),
        ("amplitude", lambda values: 20 * np.log10(values)),
    ],
)
def test_tags_that_have_outlived_arithmetic_are_not_believed(rat, tmp_path, log, scale, arithmetic):
    import rioxarray

    result, changed = calibrate(rat.path("slc", "hh"), tmp_path / "own.tif", scale=scale), tmp_path / "changed.tif"
    with rioxarray.open_rasterio(result) as opened:
        opened.copy(data=arithmetic(opened.values)).rio.to_raster(changed)
    assert rasters.read(changed).tags["FSAR_SCALE"] == scale
    plots = box_features(boxes_at(rat, (70, 60, 30)))
    found = plotstatistics(plots, raster=changed, control=log.control).attributes
    assert "mean_db" not in found and sum("Its tags say" in warning for warning in log.warnings) == 1
    if scale == "db":  # and they are not blended as decibels for their unit
        plain = rasters.write(tmp_path / "plain.tif", rasters.read(changed).values)
        assert rasters.worst(geocode(changed)[:] - geocode(plain, product=rat.root)[:], 5000) < 1e-6
    with pytest.raises(InputError, match="set `input_kind`"):
        calibrate(changed)


@pytest.mark.parametrize(
    ("scale", "level", "looks"), [("db", 30, 1), ("db", 12, 4), ("db", 2, 200), ("power", -35, 1), ("power", 30, 1)]
)
def test_bright_targets_and_dark_water_keep_their_tags(tmp_path, log, scale, level, looks):
    power = np.random.default_rng(1).gamma(looks, 10 ** (level / 10) / looks, (20, 20)).astype(np.float32)
    tags = {"FSAR_FORMAT": "1", "FSAR_QUANTITY": "sigma0", "FSAR_SCALE": scale}
    path = rasters.write(tmp_path / "a.tif", 10 * np.log10(power) if scale == "db" else power, tags=tags)
    assert open_raster(path, control=log.control).tags["FSAR_SCALE"] == scale and not log.warnings
