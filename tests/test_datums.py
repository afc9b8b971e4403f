"""What QGIS brings along: a project's datum transformations, and a profile's grids."""

import numpy as np
import pyproj
import pytest
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsProject,
)

import fsar_qgis
from fsar_qgis import InputError
from fsar_qgis.base.crs import LONLAT, ChosenOperations, Operation, Transform, vertical_datum, warn_of_guessed_datum
from fsar_qgis.raster.loop import in_parallel
from fsar_qgis.vector.writing import write_features
from tests.support import rasters, vectors
from tests.support.running import run
from tests.support.worker import in_qgis

GAUSS_KRUEGER = "EPSG:31468"
CUSTOM = "+proj=tmerc +lon_0=12 +x_0=4500000 +ellps=bessel +units=m +type=crs"
# From Gauss-Krüger zone 4 to radians, by a shift that is tens of metres from any of PROJ's own.
SHIFT = (
    "+proj=pipeline +step +inv +proj=tmerc +lon_0=12 +x_0=4500000 +ellps=bessel +step +proj=push +v_3 "
    "+step +proj=cart +ellps=bessel +step +proj=helmert +x=600 +y=60 +z=420 +step +inv +proj=cart +ellps=WGS84 "
    "+step +proj=pop +v_3"
)
TO_LONLAT = f"{SHIFT} +step +proj=unitconvert +xy_in=rad +xy_out=deg"
TO_UTM = f"{SHIFT} +step +proj=utm +zone=32 +ellps=WGS84"
FROM_UTM = (
    "+proj=pipeline +step +inv +proj=utm +zone=32 +ellps=WGS84 +step +proj=cart +ellps=WGS84 "
    "+step +proj=helmert +x=-600 +y=-60 +z=-420 +step +inv +proj=cart +ellps=bessel "
    "+step +proj=tmerc +lon_0=12 +x_0=4500000 +ellps=bessel"
)


def shifted(lon, lat):
    return pyproj.Transformer.from_pipeline(TO_LONLAT).transform(lon, lat, direction="INVERSE")


def qgis_crs(text):
    return QgsCoordinateReferenceSystem(f"PROJ:{text}" if text.startswith("+") else text)


def choose(source, target, pipeline):
    """As QGIS stores the answer when a layer is added to a map in `target`."""
    chosen = QgsCoordinateTransformContext()
    assert chosen.addCoordinateOperation(qgis_crs(source), qgis_crs(target), pipeline)
    QgsProject.instance().setTransformContext(chosen)
    QgsProject.instance().setCrs(qgis_crs(target))


def plot(rat, folder, crs):
    """At azimuth 100 and range 80, by the chosen shift."""
    x, y = shifted(*rat.geometry.to_ground(100, 80)[:2])
    write_features(vectors.points(crs, [x], [y]), folder / "plot.gpkg")
    return {"INPUT": folder / "plot.gpkg", "PRODUCT": rat.product, "OUTPUT": folder / "slant.gpkg"}


def misplacement(parameters):
    (feature,) = vectors.read_features(parameters["OUTPUT"])
    return rasters.worst(feature["vertices"][0][:2] - (80.5, -100.5))


@pytest.mark.parametrize(
    ("crs", "choice"),
    [
        (GAUSS_KRUEGER, (GAUSS_KRUEGER, "EPSG:32632", TO_UTM)),
        (GAUSS_KRUEGER, ("EPSG:32632", GAUSS_KRUEGER, FROM_UTM)),
        (GAUSS_KRUEGER, (GAUSS_KRUEGER, LONLAT, TO_LONLAT)),
        (GAUSS_KRUEGER, (GAUSS_KRUEGER, "EPSG:25832", TO_UTM)),
        (CUSTOM, (CUSTOM, "EPSG:32632", TO_UTM)),
    ],
    ids=["same", "reversed", "same datums", "map in ETRS89", "no code"],
)
@in_qgis
def test_plots_follow_the_transformation_of_the_project(rat, tmp_path, crs, choice):
    parameters = plot(rat, tmp_path, crs)
    choose(*choice)
    ok, log = run("vectortoslant", **parameters)
    assert ok and misplacement(parameters) < 0.05, log
    assert log.count("The project's transformation") == 1


@in_qgis
def test_a_transformation_ends_with_its_run_and_never_falls_back(rat, tmp_path):
    parameters = plot(rat, tmp_path, GAUSS_KRUEGER)
    choose(GAUSS_KRUEGER, "EPSG:32632", TO_UTM.replace("helmert +x=600 +y=60 +z=420", "hgridshift +grids=absent.gsb"))
    ok, log = run("vectortoslant", **parameters)
    assert not ok and "Install its grid, or choose another" in log and "Traceback" not in log
    QgsProject.instance().setTransformContext(QgsCoordinateTransformContext())
    assert run("vectortoslant", **parameters)[0] and misplacement(parameters) > 5


@in_qgis
def test_rasters_follow_the_transformation_of_the_project(rat, tmp_path):
    choose(GAUSS_KRUEGER, "EPSG:25832", TO_UTM)
    x, y = shifted(*rat.geometry.to_ground(130, 85)[:2])
    place = (x - 300, 3, 0, y + 300, 0, -3)
    source = rasters.write(tmp_path / "gk.tif", rasters.centres(place, (200, 200)), place, GAUSS_KRUEGER)
    assert run("rastertoslant", INPUT=source, PRODUCT=rat.product, RESAMPLING=2, OUTPUT=tmp_path / "slant.tif")[0]
    slant = rasters.read(tmp_path / "slant.tif")
    assert rasters.worst(slant.values - shifted(*rat.geometry.to_ground(*slant.slant_indices())[:2]), 20_000) < 0.2

    ramp = rat.ramp(tmp_path / "ramp.tif")
    assert run("geocode", INPUT=ramp, PRODUCT=rat.product, GRID=source, RESAMPLING=2, OUTPUT=tmp_path / "map.tif")[0]
    geocoded = rasters.read(tmp_path / "map.tif")
    lon, lat = pyproj.Transformer.from_pipeline(TO_LONLAT).transform(*geocoded.centres())
    exact = rat.geometry.to_slant(lon, lat, rat.geometry.reference_height(lon, lat))
    assert rasters.worst(geocoded.values - exact, 1000) < 0.2


@pytest.mark.parametrize("map_crs", [GAUSS_KRUEGER, "EPSG:32632", ""])
@pytest.mark.parametrize("source", ["EPSG:32632", "EPSG:25832", "EPSG:31254"])
def test_a_transformation_leaves_other_datums_alone(log, map_crs, source):
    x, y = rasters.transformed(LONLAT, source, 11.4, 47.3)
    with ChosenOperations([Operation(GAUSS_KRUEGER, "EPSG:32632", TO_UTM)], map_crs, log.infos.append).applied():
        np.testing.assert_allclose(Transform(source, LONLAT)(x, y), (11.4, 47.3), rtol=0, atol=1e-7)
    assert not log.infos


def test_a_transformation_holds_for_its_datum_even_where_a_file_has_a_shift_of_its_own(log):
    zone_3 = pyproj.CRS("EPSG:31467")
    shift = pyproj.crs.coordinate_operation.ToWGS84Transformation(zone_3.geodetic_crs, 582, 105, 414)
    bound = pyproj.crs.BoundCRS(zone_3, LONLAT, shift).to_wkt()
    with ChosenOperations([Operation(GAUSS_KRUEGER, "EPSG:32632", TO_UTM)], "", log.infos.append).applied():
        transform = Transform(bound, LONLAT)
    x, y = rasters.transformed(GAUSS_KRUEGER, zone_3, *shifted(11.0, 48.0))
    np.testing.assert_allclose(transform(x, y), (11, 48), rtol=0, atol=1e-7)


@pytest.mark.parametrize(
    ("source", "target", "x", "y"),
    [
        (LONLAT, "EPSG:3413", -40, 72),
        ("EPSG:4807", "EPSG:27572", 1, 50),  # grads from Paris
        ("EPSG:2263", "EPSG:4269", 1e6, 2e5),  # feet
        (GAUSS_KRUEGER, "EPSG:4314", 44e5, 53e5),  # north first at both ends
        (GAUSS_KRUEGER, LONLAT, 44e5, 53e5),
    ],
)
def test_a_remembered_transform_is_that_of_pyproj(source, target, x, y):
    for _ in range(2):
        assert Transform(source, target)(x, y) == rasters.transformed(source, target, x, y)


def test_a_transformation_reaches_the_threads_of_the_block_loop(log):
    chosen = ChosenOperations([Operation(GAUSS_KRUEGER, LONLAT, TO_LONLAT)], "", log.infos.append)
    with chosen.applied(), in_parallel(lambda crs: Transform(crs, LONLAT), [GAUSS_KRUEGER], log.control) as made:
        ((_, transform),) = made
    np.testing.assert_allclose(transform(*shifted(11.0, 48.0)), (11, 48), rtol=0, atol=1e-7)


def test_a_grid_in_the_profile_is_found(rat, profile, tmp_path):
    """The geoid of Great Britain, which no test machine has, stands at 30 m all over the Earth."""
    name = str(vertical_datum("EPSG:4326+5701").missing_grid_error("")).split("grid, ")[1].split(". ")[0]
    folder = profile.folder / "profiles/default/proj"
    folder.mkdir(exist_ok=True)
    rasters.write(folder / name, np.full((90, 180), 30, np.float32), (-180, 2, 0, 90, 0, -2), LONLAT)
    dem = rat.dem(tmp_path / "dem.tif", above=-30, step=4, crs="EPSG:4326+5701")
    process = profile.run("demtoslant", DEM=dem, PRODUCT=rat.product, OUTPUT=tmp_path / "heights.tif")
    assert process.returncode == 0, process.stderr
    assert abs(float(process.stdout.split("own heights: ")[1].split()[0])) < 1


@pytest.mark.parametrize(
    ("code", "words"),
    [
        (3855, r"EGM2008.*us_nga_egm08_25\.tif\. Fetch"),
        (5701, r"ODN.*OSGM15_GB\.tif\. Fetch"),
        (7837, "(?i)DHHN2016.*grid, .*GCG2016"),
        (5736, "Yellow Sea.*knows no geoid"),
    ],
)
def test_the_error_names_the_grid_of_its_datum(code, words):
    with pytest.raises(InputError, match=words) as raised:
        raise vertical_datum(f"EPSG:4326+{code}").missing_grid_error("dem.tif")
    assert raised.match(r"^dem\.tif: .*`geoid`") and ("egm" in str(raised.value)) == (code == 3855)


GUESSED = "PROJ knows no shift"


@pytest.mark.parametrize(
    ("crs", "lon", "lat", "is_guessed"),
    [
        (CUSTOM, 11.2, 48, True),
        ("EPSG:4022", 11.2, 48, True),  # the International ellipsoid alone
        ("+proj=longlat +ellps=clrk80ign +pm=paris +type=crs", 2, 48, True),
        ("EPSG:4230", 12, 0, True),  # ED50 outside the area of every shift
        (GAUSS_KRUEGER, 11.2, 48, False),
        (f"{CUSTOM} +towgs84=598,74,418", 11.2, 48, False),
        ("EPSG:27572", 2, 48, False),  # whose latitudes are in grads
        ("EPSG:25832+5783", 11.2, 48, False),
        ("EPSG:26910", -122, 45, False),
        ("EPSG:4490", 110, 30, False),
        ("+proj=utm +zone=32 +ellps=GRS80 +type=crs", 11.2, 48, False),
        ("+proj=utm +zone=32 +ellps=WGS84 +type=crs", 11.2, 48, False),
        ("+proj=sinu +R=6371007.181 +type=crs", 11.2, 48, False),
    ],
)
def test_only_a_guessed_datum_gets_a_warning(log, crs, lon, lat, is_guessed):
    warn_of_guessed_datum("plots", crs, *Transform(LONLAT, crs)(lon, lat), log.control)
    assert log.warned(GUESSED) == is_guessed


def test_a_chosen_transformation_is_no_guess(log):
    with ChosenOperations([Operation(CUSTOM, "EPSG:32632", TO_UTM)], "EPSG:32632", log.infos.append).applied():
        warn_of_guessed_datum("plots", CUSTOM, *shifted(11.2, 48), log.control)
    assert not log.warnings


def test_every_input_on_a_guessed_datum_is_named(rat, tmp_path, log):
    x, y = rasters.transformed(LONLAT, CUSTOM, *rat.geometry.to_ground(100, 80)[:2])
    heights = np.full((60, 60), rat.geometry.to_ground(100, 80)[2], np.float32)
    bessel = rasters.write(tmp_path / "bessel.tif", heights, (x - 300, 10, 0, y + 300, 0, -10), CUSTOM)
    points, amp, product = vectors.points(CUSTOM, [x], [y]), rat.path("amp", "hh"), {"product": rat.root}
    on_wgs84 = vectors.points(LONLAT, *rat.geometry.to_ground([100], [80])[:2])
    for subject, job, first, options in (
        ("`input`", fsar_qgis.vectortoslant, points, product),
        ("`input`", fsar_qgis.plottable, points, {"radius": 10, **product}),
        ("`input`", fsar_qgis.plotstatistics, points, {"radius": 10, "raster": amp}),
        (bessel, fsar_qgis.plotstatistics, on_wgs84, {"radius": 10, "raster": bessel}),
        (None, fsar_qgis.plotstatistics, points, {"radius": 10, "raster": bessel}),  # which needs no shift
        (bessel, fsar_qgis.rastertoslant, bessel, product),
        (bessel, fsar_qgis.demtoslant, bessel, product),
        (bessel, fsar_qgis.geocode, amp, {"grid": bessel}),
        ("`crs`", fsar_qgis.geocode, amp, {"crs": CUSTOM}),
        ("`extent`", fsar_qgis.geocode, amp, {"extent": (x, y, x + 20, y + 20, CUSTOM)}),
        ("`extent`", fsar_qgis.calibrate, amp, {"extent": (x, y, x + 20, y + 20, CUSTOM)}),
    ):
        log.warnings.clear()
        job(first, **options, control=log.control)
        named = [warning.split(": ")[0] for warning in log.warnings if GUESSED in warning]
        assert named == ([str(subject)] if subject else []), job
