"""The simulated tracks, quicklooks, surface model and folders."""

import struct
import sys
from xml.etree import ElementTree

import numpy as np
import pyproj
import pytest

from fsar_qgis.simulator import TREE_HEIGHT, Scenario, reflectors, write_mosaic
from tests.simulator.reading import CENTRED, Simulated, netcdf, raster, small_rat


def test_the_surface_model_has_the_trees(each):
    heights, (west, step, _, north, _, _), crs = raster(each.delivery.surface_model)
    assert f"EPSG:{crs.GetAuthorityCode(None)}" == each.geometry.crs
    row, col = np.indices(heights.shape) + 0.5
    to_lonlat = pyproj.Transformer.from_crs(each.geometry.crs, "EPSG:4326", always_xy=True)
    trees = heights - each.geometry.terrain(*to_lonlat.transform(west + col * step, north - row * step))
    assert set(np.round(trees, 2).ravel()) == {0, TREE_HEIGHT}


def test_old_deliveries_have_their_quirks(simulations):
    old = simulations["old"]
    table = old.path("sr2geo_az")
    assert table.parent == old.delivery.product / "GTC" / "GTC" / "GTC-LUT"
    assert not list(table.parent.glob("geo2sr*"))
    assert raster(table)[0][0, 0] == -9999
    assert struct.unpack_from("<h", table.read_bytes(), 234) == (-37,)
    assert "37, North" in table.with_suffix(".rat.hdr").read_text()
    lines = old.path("sr2latlon_az").with_suffix(".rat.hdr").read_text().splitlines()[1:]
    keys = dict(line.split(" = ") for line in lines)
    values = old.read("sr2latlon_az")
    lat, lon = (
        np.linspace(float(keys[f"{name}_min"]), float(keys[f"{name}_max"]), 2 * size + 1)[1::2]
        for name, size in zip(("lat", "lon"), values.shape)
    )
    az = old.geometry.to_slant(lon, lat[:, None], old.geometry.terrain(lon, lat[:, None]))[0]
    assert np.nanmax(np.abs(values - az)) < 1e-3


def test_tracks_are_the_same_in_every_frame(simulations):
    each = simulations["rat"]
    centred, local, sar = (small_rat(each.path(f"track_{frame}_resa", "hh")) for frame in ("xyz", "loc", "sar"))
    assert np.allclose(centred[1:], CENTRED.transform(*each.geometry.track(True)[1:]), rtol=0, atol=1e-5)
    lon, lat, height = small_rat(each.path("fixpoint"))
    steps = f"+proj=topocentric +ellps=WGS84 +lon_0={lon} +lat_0={lat} +h_0={height}"
    assert np.allclose(local[1:], pyproj.Transformer.from_pipeline(steps).transform(*centred[1:]), rtol=0, atol=1e-4)
    turned = (local[1] + 1j * local[2]) * np.exp(1j * np.radians(each.scenario.heading - 90))
    assert np.allclose(sar[1] + 1j * sar[2], turned)
    assert (small_rat(each.path("baseline_error", "hh")) == each.geometry.baseline_error()).all()


@pytest.mark.parametrize("library", [True, False])
def test_netcdf_tracks_are_written_with_or_without_the_library(tmp_path, monkeypatch, library):
    if not library:
        monkeypatch.setitem(sys.modules, "netCDF4", None)
    each = Simulated(Scenario(format="cog", rows=32, cols=32, polarisations=("vv",)), tmp_path)
    fixpoint = netcdf(next(each.delivery.product.rglob("refgeom_*.nc")), "fixpoint")
    assert np.degrees(fixpoint[:2]) == pytest.approx(each.geometry.fixpoint[:2])
    errors = netcdf(next(each.delivery.secondary.glob("INF/*/tracks_*.nc")), "baseline_error_24simfsr0101")
    assert (errors == each.geometry.baseline_error()).all()


def test_a_secondary_has_the_same_flight_in_two_frames(simulations):
    each = simulations["rat"]
    own, paired = (each.delivery.secondary / name / f"{name}-TRACK" for name in ("RGI", "INF"))
    assert {path.name for path in own.iterdir()} < {path.name for path in paired.iterdir()}
    assert [path.name for path in own.parent.iterdir()] == ["RGI-TRACK"]
    for prefix, real in (("track_loc_resa", True), ("reftr_loc_resa", False)):
        tracks = [small_rat(min(folder.glob(f"{prefix}_*"))) for folder in (own, paired)]
        assert np.linalg.norm(tracks[0] - tracks[1], axis=0) == pytest.approx(12, abs=0.01)
        for folder, track in zip((own, paired), tracks):
            lon, lat, height = small_rat(min(folder.glob("fixpoint_*")))
            steps = f"+proj=topocentric +ellps=WGS84 +lon_0={lon} +lat_0={lat} +h_0={height}"
            centred = pyproj.Transformer.from_pipeline(steps).transform(*track[1:], direction="INVERSE")
            assert np.allclose(centred, CENTRED.transform(*each.geometry.track(real, True)[1:]), rtol=0, atol=2e-3)


def test_slc_coreg_offset_is_a_coregistered_slc(simulations):
    assert (simulations["cog"].read("slc_coreg_offset", "hh") == simulations["cog"].read("slc_coreg", "hh")).all()


def test_quicklooks_lie_where_their_kml_says(simulations):
    each = simulations["rat"]
    kml = each.path("ampgeo", "hh", "{}_*_L{}_t01.kml")
    sides = ("north", "south", "east", "west")
    north, south, east, west = (float(ElementTree.parse(kml).find(f".//{{*}}{side}").text) for side in sides)
    grey, *_, alpha = raster(kml.with_suffix(".png"))[0]
    target = reflectors(each.scenario)[0]
    row, col = np.array([(north - target.lat) / (north - south), (target.lon - west) / (east - west)]) * grey.shape
    assert (grey[int(row), int(col)], alpha[int(row), int(col)], alpha[0, 0]) == (255, 255, 0)


def test_a_mosaic_has_amplitudes_and_no_tables(tmp_path):
    product = write_mosaic(Scenario(rows=32, cols=32), tmp_path)
    assert {path.name for path in (product / "GTC").iterdir()} == {"GTC-IMG", "GTC-QL", "GTC-RDP"}
    assert {path.name.split("_")[0] for path in product.glob("GTC/GTC-IMG/*")} == {"ampgeo", "maskgeo"}
    assert [path.name for path in tmp_path.iterdir()] == ["24SIMFSR"]
