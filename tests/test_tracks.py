"""Tracks and footprints."""

import re
import shutil
import sys
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pyproj
import pytest

from fsar_qgis import FormatError, ProductError, footprints, tracks
from fsar_qgis.product.discovery import open_product
from fsar_qgis.product.scene import Scene
from fsar_qgis.product.tracks import read_fixpoint
from fsar_qgis.simulator import write_delivery, write_mosaic
from tests.support import rasters, vectors
from tests.support.deliveries import SCENARIOS, SMALL

TINY = replace(SMALL, rows=48, cols=40, polarisations=("hh",))


def assert_as_flown(simulated, lines):
    assert lines.attributes["kind"] == ["reference", "real"]
    for line, real in zip(lines.geometries, (False, True)):
        ends = vectors.vertices(line)[[0, -1]].T, simulated.geometry.track(real)[1:, [0, -1]]
        found, flown = (np.array(rasters.transformed(4979, 4978, *points)) for points in ends)
        assert np.linalg.norm(found - flown, axis=0).max() < 0.05


def columns(path):
    rows = [row for row, _ in vectors.read_layer(path)]
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}


def test_tracks_are_as_flown(each):
    assert_as_flown(each, tracks(each.product))


@pytest.mark.parametrize("removed", [("*_xyz_*",), ("*_xyz_*", "*_loc*"), ("*_resa_*",)])
def test_any_frame_will_do(own, removed):
    own.remove(*removed)
    assert_as_flown(own, tracks(own.product))


def test_tracks_stored_the_other_way_round(own):
    for path in own.product.rglob("*_xyz_resa_*.rat"):
        rasters.write_rat(path, np.frombuffer(path.read_bytes(), "<f8", offset=1000).reshape(4, -1).T)
    assert_as_flown(own, tracks(own.product))


def test_without_netcdf4(simulate, monkeypatch, tmp_path):
    cog = simulate(SCENARIOS["cog"])
    tracks(cog.secondary, output_points=tmp_path / "with.gpkg")
    monkeypatch.setitem(sys.modules, "netCDF4", None)
    assert_as_flown(cog, tracks(cog.product))
    tracks(cog.secondary, output_points=tmp_path / "without.gpkg")
    np.testing.assert_equal(columns(tmp_path / "without.gpkg"), columns(tmp_path / "with.gpkg"))


def test_points_carry_time_attitude_deviation_and_baseline_error(each, tmp_path):
    tracks(each.secondary, output_points=tmp_path / "a.gpkg")
    found, flight = columns(tmp_path / "a.gpkg"), each.geometry
    assert np.allclose(found["gps_time"], flight.attitude(secondary=True)[0], rtol=0, atol=1e-6)
    assert np.allclose(
        [found[f"{name}_deg"] for name in ("pitch", "roll", "heading")], np.degrees(flight.attitude(True)[1:])
    )
    deviation = np.linalg.norm(flight.track_in_frame(True, True) - flight.track_in_frame(False, True), axis=0)
    assert np.allclose(found["deviation"], deviation, atol=1e-3)
    assert np.allclose([found[f"error_{axis}"] for axis in "xyz"], flight.baseline_error().sum(axis=0).T, atol=1e-6)
    assert set(found["master"]) == {"24simfsr0101"}


@pytest.mark.parametrize("iterations", [1, 2, 3])
@pytest.mark.parametrize("order", [(0, 1, 2), (2, 0, 1)])
def test_the_baseline_error_in_either_layout(own, tmp_path, order, iterations):
    errors = np.random.default_rng(1).normal(size=(iterations, own.shape[0] * 4, 3))
    rasters.write_rat(min(own.secondary.rglob("baseline_error*.rat")), errors.transpose(order))
    tracks(own.secondary, output_points=tmp_path / "a.gpkg")
    assert np.allclose([columns(tmp_path / "a.gpkg")[f"error_{axis}"] for axis in "xyz"], errors.sum(axis=0).T)


def stored_track(path):
    return np.frombuffer(path.read_bytes(), "<f8", offset=1000).reshape(4, -1)


def with_own_rgi(own):
    """Give the secondary RGI tracks as flown, and return its INF-TRACK."""
    inf = own.secondary / "INF" / "INF-TRACK"
    shutil.copytree(
        inf, own.secondary / "RGI" / "RGI-TRACK", ignore=shutil.ignore_patterns("base*"), dirs_exist_ok=True
    )
    return inf


def test_tracks_and_fixpoint_come_from_rgi_alone(own):
    inf = with_own_rgi(own)
    flown = tracks(own.secondary).geometries
    rasters.write_rat(next(inf.glob("fixpoint*.rat")), own.geometry.fixpoint + np.array([0.001, 0, 5]))
    for path in inf.glob("*_xyz_*.rat"):
        rasters.write_rat(path, stored_track(path) + 5)
    for path in (own.secondary / "RGI").rglob("*_xyz_*"):
        path.unlink()
    for found, expected in zip(tracks(own.secondary).geometries, flown):
        assert np.allclose(vectors.vertices(found), vectors.vertices(expected), rtol=0, atol=1e-6)
    assert np.allclose(read_fixpoint(Scene(open_product(own.secondary), "L")), own.geometry.fixpoint)


def test_each_masters_baseline_error_is_kept_at_its_own_times(own, tmp_path):
    inf, errors = with_own_rgi(own), own.geometry.baseline_error()
    other = own.secondary / "INF_2" / "INF-TRACK"
    other.mkdir(parents=True)
    track, error = min(inf.glob("track_xyz_resa*.rat")), min(inf.glob("baseline_error*.rat"))
    rasters.write_rat(other / track.name, stored_track(track)[:, 100:].copy())
    rasters.write_rat(other / error.name.replace("0101", "0109"), 2 * errors[:, 100:])
    tracks(own.secondary, output_points=tmp_path / "a.gpkg")
    found = columns(tmp_path / "a.gpkg")
    assert (set(found["master"]), set(found["master_2"])) == ({"24simfsr0101"}, {"24simfsr0109"})
    assert np.allclose(found["error_y"], errors.sum(axis=0)[:, 1])
    assert np.allclose(found["error_y_2"][100:].astype(float), 2 * errors.sum(axis=0)[100:, 1])
    assert set(found["error_y_2"][:100]) == {None}


def test_one_broken_track_is_reported_and_the_rest_is_read(own, log):
    broken = min(own.secondary.rglob("track_xyz_resa*"))
    rasters.write_rat(broken, np.ones((5, 7)))
    assert set(tracks(own.root, control=log.control).attributes["pass"]) == {"01"}
    assert log.warned(broken.name)
    with pytest.raises(FormatError, match="5 × 7"):
        tracks(own.secondary)
    with pytest.raises(ProductError, match="Holds no tracks"):
        tracks(own.root, band="X")


def area(polygon):
    return abs(pyproj.Geod(ellps="WGS84").polygon_area_perimeter(*vectors.vertices(polygon)[:, :2].T)[0])


def set_parameter(simulated, name, value):
    for path in simulated.product.rglob("pp_*.xml"):
        path.write_bytes(re.sub(rb'(?s)("%s".*?<value>)[^<]*' % name, rb"\g<1>" + value, path.read_bytes()))


@pytest.mark.kml
@pytest.mark.parametrize("extension", ["kml", "gpkg", "geojson", "shp"])
def test_the_descriptions_own_footprint(own, tmp_path, extension):
    corners = b"10.593800,47.873338,795.46507,10.592819,47.846476,793.71590,"
    set_parameter(own, b"lonlat", b"[%s10.636977,47.846148,738.46193,10.639179,47.874019,727.46173]" % corners)
    set_parameter(own, b"site", b"]]&gt;&lt;b&gt; &amp; S\xc3\xbcd")
    footprints(own.root, tmp_path / f"a.{extension}")
    [(row, polygon)] = vectors.read_layer(tmp_path / f"a.{extension}")
    if "Description" in row:  # all that GDAL reads without LIBKML
        row = {name.text: value.text for name, value in ElementTree.fromstring(row["Description"])}
    assert area(polygon) / 1e6 == pytest.approx(10.19, abs=0.005)
    assert sorted(set(vectors.vertices(polygon)[:, 2])) == pytest.approx([727.462, 738.462, 793.716, 795.465], abs=1e-3)
    assert (row["pass"], row["band"], row["look_side"], float(row["heading"])) == ("01", "L", "right", 28)
    assert row["site"] == "]]><b> & Süd" or extension == "shp"


def test_kml_is_named_styled_and_on_the_ground(rat, tmp_path):
    footprints(rat.root, tmp_path / "a.kml")
    text = (tmp_path / "a.kml").read_text()
    assert all(part in text for part in ("<name>24simfsr0101 L t01</name>", "<LineStyle>", ">clampToGround<"))


def test_a_campaign_with_a_broken_pass(tmp_path, log):
    for change in ({}, {"band": "X"}, {"pass_": "05"}, {"pass_": "07"}):
        last = write_delivery(replace(TINY, **change), tmp_path).product
    for path in last.rglob("pp_*.xml"):
        path.write_bytes(path.read_bytes()[:500])
    found = footprints(tmp_path, control=log.control).attributes
    assert list(zip(found["pass"], found["band"])) == [("01", "X"), ("01", "L"), ("05", "L")]
    assert log.warned("pp_24simfsr0107")
    with pytest.raises(ProductError, match="Holds no footprint"):
        footprints(tmp_path / "24SIMFSR" / "FL01" / "PS02")


def test_a_mosaics_footprint_is_its_valid_area(tmp_path):
    mosaic = write_mosaic(SMALL, tmp_path)
    mask = next(mosaic.rglob("maskgeo*.rat"))
    valid = rasters.read(mask).values
    valid[: len(valid) // 2] = 0
    mask.write_bytes(mask.read_bytes()[:1000] + valid.tobytes())
    [polygon] = footprints(mosaic).geometries
    assert area(polygon) == pytest.approx((valid > 0).sum() * SMALL.cell**2, rel=0.02)
