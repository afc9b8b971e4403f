"""Plot statistics of any raster, for point plots, plots in slant range, and other heights."""

import numpy as np
import pytest

import fsar_qgis
from fsar_qgis import InputError, calibrate, composite, geocode, plotstatistics, regeocode
from fsar_qgis.base.crs import SLANT_RANGE
from fsar_qgis.simulator import cast_incidence
from tests.support import rasters, vectors
from tests.support.plots import box_features, boxes_at, decibels, ground, in_box, in_circle

PLACES = (130, 80, 40), (60, 50, 30)
UTM = "EPSG:32632"
CERTAINTY = "shadow", "layover", "looks", "error_db"


def measured(plots, raster, **options):
    return plotstatistics(plots, raster=raster, **options).attributes


def sigma0(simulated, channel="hh"):
    return np.abs(simulated.values("slc", channel)) ** 2 * np.sin(simulated.values("incidence"))


def test_coherence_has_a_plain_mean_without_what_is_masked(own):
    boxes, mask = boxes_at(own, *PLACES), rasters.read(own.path("mask")).values
    for path in own.paths("mask"):
        path.write_bytes(path.read_bytes()[:1000] + np.where(np.arange(170) < 90, mask, 0).astype(mask.dtype).tobytes())
    found = measured(box_features(boxes), own.path("coh", "hh"))
    whole = [in_box(box, *ground(own)) for box in boxes]
    values = [own.values("coh", "hh")[inside & (np.arange(170) < 90)] for inside in whole]
    assert list(found) == ["pixels", "mean", "stdev", "coverage", *CERTAINTY]
    assert found["mean"] == pytest.approx([part.mean() for part in values], abs=0.001)
    assert found["stdev"] == pytest.approx([part.std(ddof=1) for part in values], abs=0.001)
    assert found["coverage"] == pytest.approx(
        [part.size / inside.sum() for part, inside in zip(values, whole)], abs=0.01
    )
    assert found["coverage"][0] < 0.9


def test_phase_is_averaged_around_the_circle(own):
    phase = np.angle(np.exp(1j * np.random.default_rng(0).normal(3.0, 0.5, own.shape)))
    rasters.rewrite_rat(own.path("pha", "hh"), phase)
    found = measured(box_features(boxes_at(own, PLACES[0])), own.path("pha", "hh"))
    assert (*found["mean"], *found["stdev"]) == pytest.approx((3.0, 0.5), abs=0.05)


@pytest.mark.parametrize("scale", ["db", "amplitude", "power"])
def test_geocoded_backscatter_is_averaged_as_power(rat, tmp_path, scale):
    result = geocode(calibrate(rat.path("slc", "hv"), scale=scale), tmp_path / "a.tif", resampling="nearest")
    stored, boxes = rasters.read(result), boxes_at(rat, *PLACES)
    power = {"db": 10 ** (stored.values / 10), "amplitude": stored.values**2, "power": stored.values}[scale]
    members = [in_box(box, *stored.lonlat()) for box in boxes]
    found = measured(box_features(boxes), result)
    assert found["pixels"] == [inside.sum() for inside in members]
    assert found["mean_db"] == pytest.approx([decibels(power[inside]) for inside in members], abs=1e-4)
    angles = rat.values("incidence")
    expected = [np.degrees(angles[in_box(box, *ground(rat))].mean()) for box in boxes]
    assert found["incidence_deg"] == pytest.approx(expected, abs=0.1)


def test_a_delivered_map_image_is_converted_with_its_incidence(each):
    stored, boxes = rasters.read(each.path("ampgeo", "hv")), boxes_at(each, *PLACES)
    power = stored.values**2 * np.cos(each.values("incidencegeo"))
    lonlat = rasters.transformed(each.geometry.crs, 4326, *stored.centres())
    expected = [decibels(power[in_box(box, *lonlat)]) for box in boxes]
    assert measured(box_features(boxes), each.path("ampgeo", "hv"))["mean_db"] == pytest.approx(expected, abs=1e-3)


def test_backscatter_on_another_surface_keeps_its_convention(rat, tmp_path):
    plots = box_features(boxes_at(rat, *PLACES))
    raised = regeocode(calibrate(rat.path("slc", "hv"), target="gamma0"), dem=rat.dem(tmp_path / "dem.tif", 5))
    assert measured(plots, raised, target="gamma0")["incidence_deg"] == [None, None]
    with pytest.raises(InputError, match="Set `target` to gamma0"):
        measured(plots, raised)
    with pytest.raises(InputError, match="would miss it"):
        measured(box_features([(10, -50, 30, -20)], SLANT_RANGE), raised, target="gamma0")


def test_each_band_has_its_columns(rat):
    (box,) = boxes = boxes_at(rat, PLACES[0])
    found, inside = measured(box_features(boxes), composite(rat.root)), in_box(box, *ground(rat))
    hh, vv = (rat.values("slc", name)[inside] for name in ("hh", "vv"))
    means = [name for name in found if name.startswith("mean")]
    assert means == ["mean_db_hh_minus_vv", "mean_db_hv", "mean_db_hh_plus_vv"]
    assert found["mean_db_hh_plus_vv"] == pytest.approx([decibels(np.abs(hh + vv) ** 2 / 2)], abs=0.02)


@pytest.mark.parametrize("transform", [(600_000, 2, 0, 5_300_000, 0, -2), (600_000, 1.6, 1.2, 5_299_900, 1.2, -1.6)])
def test_a_foreign_raster_on_the_map_needs_no_product(tmp_path, transform, log):
    values = np.random.default_rng(1).integers(1, 900, (2, 100, 100)).astype(np.int16)
    values[1, ::2] = -1
    path = rasters.write(tmp_path / "lidar.tif", values, transform, UTM, nodata=-1)
    box, beyond = (600_100.3, 5_299_850.3, 600_160.3, 5_299_900.3), (599_000, 5_299_000, 601_000, 5_301_000)
    found = measured(box_features([box, beyond, (0, 0, 9, 9)], UTM), path, control=log.control)
    first, second = values[:, in_box(box, *rasters.centres(transform, (100, 100)))]
    second = second[second > 0]
    assert [column[0] for column in found.values()] == pytest.approx(
        [second.size, first.mean(), first.std(ddof=1), second.mean(), second.std(ddof=1), second.size / first.size]
        + [None] * len(CERTAINTY)
    )
    assert list(found) == ["pixels", "mean_1", "stdev_1", "mean_2", "stdev_2", "coverage", *CERTAINTY]
    assert found["coverage"][1:] == pytest.approx([5000 * 4 / 2000**2, 0]) and found["mean_1"][2] is None
    assert log.warnings == ["1 of 3 plots hold no valid sample."] and "averaged as they are" in log.infos[0]


def test_a_raster_of_the_whole_earth_takes_plots_in_utm(tmp_path):
    path = rasters.write(
        tmp_path / "a.tif", np.indices((180, 360))[1].astype("f4"), (-180, 1, 0, 90, 0, -1), "EPSG:4326"
    )
    found = measured(box_features([(510_000, 5_350_000, 560_000, 5_400_000)], UTM), path)
    assert (found["pixels"], found["mean"]) == ([1], [189])


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:3857", "EPSG:31468", "EPSG:2263"])
def test_a_radius_is_metres_on_the_ground(rat, crs):
    lon, lat = ground(rat)
    centres = lon[[130, 60], 80], lat[[130, 60], 80]
    points = vectors.points(crs, *rasters.transformed(4326, crs, *centres))
    points = fsar_qgis.Features(crs, points.geometries, {"Reach": ["12.5", None]})
    found = measured(points, rat.path("slc", "hh"), radius=25, radius_field="reach")
    members = [in_circle(centre, radius, lon, lat) for centre, radius in zip(zip(*centres), (12.5, 25))]
    assert found["pixels"] == pytest.approx([inside.sum() for inside in members], abs=3)
    assert found["mean_db"] == pytest.approx([decibels(sigma0(rat)[inside]) for inside in members], abs=0.03)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "Plot 1 is a point without a radius"),
        ({"radius": 0}, "above 0"),
        ({"radius": float("nan")}, "above 0"),
        ({"radius_field": "size"}, "no column size. .* one of r"),
        ({"radius_field": "r"}, "Plot 1 has the radius 12,5"),
        ({"radius": 5, "heights": "egm96"}, "Set `dem`"),
    ],
)
def test_bad_radii_and_heights(rat, options, message):
    with pytest.raises(InputError, match=message):
        measured(vectors.features("EPSG:4326", "POINT (11.25 48.05)", r=["12,5"]), rat.path("slc", "hh"), **options)


def test_what_does_not_fit_the_plots_is_never_ignored(rat, tmp_path, log):
    plots, dem = box_features(boxes_at(rat, *PLACES)), rat.root / "surface_model.tif"
    measured(plots, rat.path("slc", "hh"), radius=5, control=log.control)
    assert log.warned("radius is not used")
    with pytest.raises(InputError, match="Holds lines"):
        measured(vectors.features("EPSG:4326", "LINESTRING (11 48, 12 48)"), rat.path("slc", "hh"), radius=5)
    with pytest.raises(InputError, match="no use here"):
        measured(plots, rat.path("ampgeo", "hh"), dem=dem)
    for crs in ("", 'LOCAL_CS["Site",UNIT["metre",1]]'):
        with pytest.raises(InputError, match="no coordinate system"):
            measured(box_features([(10, -50, 30, -20)], crs), rat.path("slc", "hh"))
    with pytest.raises(fsar_qgis.OutputError, match="also an input"):
        plotstatistics(plots, rat.dem(tmp_path / "dem.gpkg"), raster=rat.path("slc", "hh"), dem=tmp_path / "dem.gpkg")


def test_plots_in_slant_range_need_no_tables(own):
    own.remove("sr2*", "geo2sr*")
    plots = box_features([(20, -100, 60, -70), (150, -100, 190, -70)], SLANT_RANGE)
    found = measured(plots, own.path("slc", "hh"))
    assert (found["pixels"], found["coverage"]) == ([1200, 600], pytest.approx([1, 0.5]))
    assert found["mean_db"][0] == pytest.approx(decibels(sigma0(own)[70:100, 20:60]), abs=1e-4)
    assert measured(plots, calibrate(own.path("slc", "hh"), looks_az=10, looks_rg=5))["pixels"] == [24, 12]


def test_plots_in_slant_range_as_points_and_on_the_map(rat, tmp_path):
    lon, lat = ground(rat)
    found = measured(vectors.points(SLANT_RANGE, [80.5], [-130.5]), rat.path("slc", "hh"), radius=20)
    assert found["pixels"] == pytest.approx([in_circle((lon[130, 80], lat[130, 80]), 20, lon, lat).sum()], abs=4)
    found = measured(
        box_features([(20, -100, 60, -70)], SLANT_RANGE), geocode(rat.ramp(tmp_path / "a.tif"), product=rat.root)
    )
    assert (*found["mean_1"], *found["mean_2"], *found["coverage"]) == pytest.approx((84.5, 39.5, 1), abs=0.3)


@pytest.mark.parametrize("ending", ["gpkg", "shp"])
def test_a_dem_places_the_plots_as_three_steps_would(rat, tmp_path, ending):
    boxes, slc = boxes_at(rat, *PLACES), rat.path("slc", "hh")
    plots, heights = box_features(boxes), {"dem": rat.dem(tmp_path / "dem.tif", 12), "height_offset": 8}
    found = measured(plots, slc, **heights)
    members = [in_box(box, *ground(rat, 20)) for box in boxes]
    area = 1 / np.sin(cast_incidence(rat.geometry, lambda *place: rat.geometry.terrain(*place) + 20, *ground(rat, 20)))
    expected = [decibels(np.abs(rat.values("slc", "hh")[inside]) ** 2) - decibels(area[inside]) for inside in members]
    assert found["mean_db"] == pytest.approx(expected, abs=0.03)
    drawn = fsar_qgis.vectortoslant(plots, tmp_path / f"slant.{ending}", product=rat.root, **heights)
    beta0 = measured(plots, slc, target="beta0", **heights)["mean_db"]
    for other in (tmp_path / f"slant.{ending}", fsar_qgis.vectortomap(drawn, product=rat.root)):
        assert measured(other, slc, target="beta0")["mean_db"] == pytest.approx(beta0, abs=0.02)


def test_what_a_dem_carries_beyond_the_image_is_not_covered(rat, tmp_path):
    plots = vectors.features("EPSG:4326", f"POLYGON ({vectors.slant_box(rat, (100, 150), (5, 45))})")
    found = measured(plots, rat.path("slc", "hh"), dem=rat.dem(tmp_path / "dem.tif", 25))
    whole = measured(plots, rat.path("slc", "hh"))["pixels"][0]
    assert found["coverage"][0] == pytest.approx(found["pixels"][0] / whole, abs=0.03) and found["coverage"][0] < 0.7


@pytest.mark.parametrize(
    ("quantity", "scale", "columns"),
    [
        ("freeman", "power", {"mean_2": 0.55}),
        ("t3", "", {"mean_2": 0.55}),
        ("backscatter", "power", {"mean_db_2": -2.596}),
    ],
)
def test_only_backscatter_is_given_in_decibels(tmp_path, quantity, scale, columns):
    tags = {"FSAR_FORMAT": "1", "FSAR_QUANTITY": quantity, "FSAR_SCALE": scale}
    path = rasters.write(tmp_path / "a.tif", np.tile([1, 0.1], (3, 4, 2)), (0, 1, 0, 4, 0, -1), UTM, tags=tags)
    found = measured(box_features([(0, 0, 4, 4)], UTM), path)
    assert {name: found[name][0] for name in columns} == pytest.approx(columns, abs=0.001)


def test_a_clipped_amplitude_gets_a_warning(rat, tmp_path, log):
    stored = rasters.read(rat.path("ampgeo", "hh"))
    clip = rasters.write(tmp_path / f"{rat.path('ampgeo', 'hh').stem}_clip.tif", stored.values, stored.transform, UTM)
    assert "mean" in measured(box_features(boxes_at(rat, *PLACES)), clip, control=log.control)
    assert log.warned("That is wrong for backscatter")
