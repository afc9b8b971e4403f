"""Features between the map and slant range."""

import numpy as np
import pytest

from fsar_qgis import Features, InputError, vectortomap, vectortoslant
from tests.support import rasters, vectors
from tests.support.vectors import features, geometry, path_text, slant_box, vertices

LONLAT = "EPSG:4326"


def scattered(simulated, count, above=0.0, seed=1):
    rng = np.random.default_rng(seed)
    az, rg = rng.uniform(5, simulated.shape[0] - 6, count), rng.uniform(5, simulated.shape[1] - 40, count)
    return np.column_stack([rg + 0.5, -az - 0.5]), simulated.geometry.to_ground(az, rg, above)


def positions(result):
    return np.concatenate([vertices(point) for point in result.geometries])


def test_points_on_the_ground_and_above_it(each, tmp_path):
    expected, (lon, lat, _) = scattered(each, 200)
    assert np.abs(positions(vectortoslant(vectors.points(LONLAT, lon, lat), product=each.root)) - expected).max() < 0.02
    expected, (lon, lat, height) = scattered(each, 200, 30)
    with_z = vectortoslant(vectors.points(LONLAT, lon, lat, height), product=each.root, use_z=True)
    on_dem = vectortoslant(vectors.points(LONLAT, lon, lat), product=each.root, dem=each.dem(tmp_path / "dem.tif", 30))
    assert np.abs(positions(with_z) - expected).max() < 0.02
    assert np.abs(positions(on_dem) - expected).max() < 0.02


@pytest.mark.parametrize("crs", ["EPSG:3857", "EPSG:3035", "EPSG:31468", "EPSG:4258"])
def test_any_crs(rat, crs):
    expected, (lon, lat, _) = scattered(rat, 20)
    x, y = rasters.transformed(4326, crs, lon, lat)
    assert np.abs(positions(vectortoslant(vectors.points(crs, x, y), product=rat.root)) - expected).max() < 0.02
    line = vectortoslant(features(crs, f"LINESTRING {path_text(x[:2], y[:2])}"), product=rat.root).geometries[0]
    assert np.abs(vertices(line)[[0, -1]] - expected[:2]).max() < 0.02


@pytest.mark.parametrize("seed", range(3))
def test_the_round_trip_returns_to_the_same_place(each, seed):
    _, (lon, lat, _) = scattered(each, 300, seed=seed)
    back = vectortomap(vectortoslant(vectors.points(LONLAT, lon, lat), product=each.root), product=each.root)
    assert back.crs == each.geometry.crs or each.geometry.crs[5:] in back.crs
    assert np.hypot(*(positions(back).T - rasters.transformed(4326, each.geometry.crs, lon, lat))).max() < 0.05


@pytest.mark.parametrize("use_z", [False, True])
def test_long_edges_follow_the_relief(each, use_z):
    ends = np.array(each.geometry.to_ground([10, 250], [30, 140], [0, 15]))
    line = vectortoslant(features(LONLAT, f"LINESTRING {path_text(*ends)}"), product=each.root, use_z=use_z)
    lon, lat, height = np.linspace(*ends.T, 300).T
    az, rg = each.geometry.to_slant(lon, lat, height if use_z else each.geometry.terrain(lon, lat))
    found = geometry(line.geometries[0])
    assert max(found.Distance(geometry(p)) for p in vectors.points("", rg + 0.5, -az - 0.5).geometries) < 0.05


def test_an_edge_drawn_in_slant_range_follows_the_relief_on_the_map(each):
    found = geometry(
        vectortomap(features("", "LINESTRING (20.5 -10.5, 150.5 -240.5)"), product=each.root).geometries[0]
    )
    lon, lat, _ = each.geometry.to_ground(np.linspace(10, 240, 200), np.linspace(20, 150, 200))
    exact = vectors.points("", *rasters.transformed(4326, each.geometry.crs, lon, lat))
    assert max(found.Distance(geometry(point)) for point in exact.geometries) < 0.05


def test_holes_parts_and_attributes_survive(each, tmp_path):
    outer, hole, other = (
        slant_box(each, *box) for box in (((20, 120), (20, 120)), ((50, 70), (50, 70)), ((150, 190), (30, 70)))
    )
    given = features(LONLAT, f"MULTIPOLYGON (({outer}, {hole}), ({other}))", name=["a & <b>"], count=[3], fid=[9])
    vectortoslant(given, tmp_path / "a.gpkg", product=each.root)
    [(attributes, shape)] = vectors.read_layer(tmp_path / "a.gpkg")
    own = f"24simfsr0101 t{each.scenario.try_name} {each.scenario.band}"
    assert attributes == {"name": "a & <b>", "count": 3, "source_fid": 9, "fsar_pass": own}
    assert shape.IsValid()
    assert sorted(part.GetGeometryCount() for part in shape) == [1, 2]
    assert shape.Area() == pytest.approx(100 * 100 - 20 * 20 + 40 * 40, rel=0.06)
    assert shape.GetSpatialReference().IsLocal()


def test_features_are_cut_at_the_swaths_edge(each):
    half, world = slant_box(each, (100, 150), (120, 260)), "(-170 -80, 170 -80, 170 80, -170 80, -170 -80)"
    across = path_text(*each.geometry.to_ground([130, 130], [-200, 400])[:2])
    result = vectortoslant(
        features(LONLAT, f"POLYGON ({half})", f"POLYGON ({world})", f"LINESTRING {across}"), product=each.root
    )
    cut, whole, line = map(geometry, result.geometries)
    assert cut.IsValid()
    assert whole.IsValid()
    assert cut.Area() == pytest.approx(50 * 48, rel=0.1)
    assert 0.95 < whole.Area() / (260 * 170) <= 1
    assert line.GetEnvelope()[:2] == pytest.approx((0, 170), abs=3)
    assert max(shape.GetEnvelope()[1] for shape in (cut, whole, line)) <= 170
    back = vectortomap(features("", "POLYGON ((120 -100, 900 -100, 900 -150, 120 -150, 120 -100))"), product=each.root)
    assert geometry(vectortoslant(back, product=each.root).geometries[0]).Area() == pytest.approx(50 * 48, rel=0.06)


def test_geometries_as_people_have_them(rat, tmp_path, log):
    x, y = rasters.transformed(4326, rat.geometry.crs, 11.25, 48.05)

    def path(*offsets):
        return path_text(x + np.array(offsets[::2]), y + np.array(offsets[1::2]))

    def strip(west, east):
        return path(west, -20, east, -20, east, 20, west, 20, west, -20)

    given = {
        "circle": f"CURVEPOLYGON (CIRCULARSTRING {path(-20, 0, 20, 0, -20, 0)})",
        "square": f"POLYGON ({strip(-20, 20)})",
        "bow tie": f"POLYGON ({path(-20, -20, 20, 20, 20, -20, -20, 20, -20, -20)})",
        "overlapping": f"MULTIPOLYGON (({strip(-20, 9)}), ({strip(0, 20)}))",
        "collection": f"GEOMETRYCOLLECTION (POINT {path(0, 0)}, LINESTRING {path(0, 0, 9, 9)})",
        "measured": f"POINT M ({x} {y} 5)",
        "partly": f"MULTIPOINT ({path(0, 0)}, {path(9000, 0)})",
        "empty": "POLYGON EMPTY",
        "empty point": "POINT EMPTY",
        "none": None,
        "collapsed": f"POLYGON ({path(0, 0, 9, 9, 0, 0, 0, 0)})",
        "outside": f"LINESTRING {path(9000, 0, 9000, 9)}",
    }
    source = features(rat.geometry.crs, *given.values(), name=list(given))
    result = vectortoslant(source, product=rat.root, outside=tmp_path / "outside.gpkg", control=log.control)
    found = {name: geometry(shape) for name, shape in zip(given, result.geometries) if shape}
    assert [row["name"] for row, _ in vectors.read_layer(tmp_path / "outside.gpkg")] == list(given)[7:]
    assert "cross themselves: 3 (bow tie). " in log.warnings[0]
    assert log.warnings[1:] == ["5 of 12 features are empty or lie wholly outside the swath."]
    assert all(shape.IsValid() for shape in found.values())
    shares = [found[name].Area() / found["square"].Area() for name in ("circle", "bow tie", "overlapping")]
    assert shares == pytest.approx([np.pi / 4, 0.5, 1], abs=0.02)
    assert [part.GetGeometryName() for part in found["collection"]] == ["POINT", "LINESTRING"]
    assert (found["measured"].GetGeometryName(), found["partly"].GetGeometryCount()) == ("POINT", 1)


def test_no_features_at_all(rat, tmp_path):
    assert len(vectortoslant(Features(LONLAT, []), tmp_path / "a.gpkg", product=rat.root, use_z=True)) == 0
    assert len(vectortomap(tmp_path / "a.gpkg", product=rat.root)) == 0


def test_polygons_stay_valid_across_a_forest_edge(rat):
    rng = np.random.default_rng(3)
    corners = rng.uniform((0, 0), (220, 130), (40, 2))
    boxes = features(LONLAT, *(f"POLYGON ({slant_box(rat, (az, az + 50), (rg, rg + 50))})" for az, rg in corners))
    result = vectortoslant(boxes, product=rat.root, dem=rat.root / "surface_model.tif")
    assert all(geometry(shape).IsValid() and geometry(shape).Area() > 500 for shape in result.geometries)


def test_features_in_the_wrong_space_are_refused(rat, log):
    centre = vectors.points(LONLAT, [11.25], [48.05])
    slant = vectortoslant(centre, product=rat.root)
    for given in (slant, Features("", centre.geometries, source="plots.shp")):
        with pytest.raises(InputError, match="no coordinate system on the Earth"):
            vectortoslant(given, product=rat.root)
    with pytest.raises(InputError, match="features without Z"):
        vectortoslant(centre, product=rat.root, use_z=True)
    with pytest.raises(InputError, match="already on the map"):
        vectortomap(centre, product=rat.root)
    mislabelled = vectortomap(Features(LONLAT, slant.geometries), product=rat.root, control=log.control)
    assert mislabelled.geometries == vectortomap(slant, product=rat.root).geometries
    assert log.warned("taken as slant range")


def test_southern_lonlat_does_not_pass_for_slant_range(each):
    with pytest.raises(InputError, match="already on the map"):
        vectortomap(vectors.points(LONLAT, [each.scenario.lon], [each.scenario.lat]), product=each.root)
