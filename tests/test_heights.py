"""Geoids, units, voids and cell sizes of DEMs, and DEMs in slant range."""

import re
from dataclasses import replace

import numpy as np
import pyproj
import pytest

from fsar_qgis import InputError, ProductError, demtoslant, rastertoslant, regeocode, vectortoslant
from tests.support import rasters, vectors
from tests.support.deliveries import SCENARIOS, SMALL
from tests.support.rasters import worst


def egm96(lon, lat):
    shift = pyproj.Transformer.from_pipeline("+proj=vgridshift +grids=egm96_15.gtx +multiplier=1")
    return shift.transform(lon, lat, np.zeros_like(lon))[2]


@pytest.fixture
def misplacement(rat, tmp_path, log):
    """Of a ramp regeocoded on a DEM that stands for the surface 10 m above the terrain."""

    def measure(dem, least=20_000, **options):
        ramp = rat.ramp(tmp_path / "ramp.tif")
        stored = rasters.read(
            regeocode(ramp, tmp_path / "a.tif", dem=dem, product=rat.root, control=log.control, **options)
        )
        return worst(stored.values - rat.exact_slant(stored, 10), least)

    return measure


@pytest.fixture
def dem(rat, tmp_path):
    """Writes the surface 10 m above the terrain, after a change to its heights."""

    def write(change=lambda heights, lon, lat: heights, crs="EPSG:4326", step=1.0, **options):
        transform, lon, lat = rat.lonlat_grid(step)
        return rasters.write(
            tmp_path / "dem.tif", change(rat.geometry.terrain(lon, lat) + 10, lon, lat), transform, crs, **options
        )

    return write


def above_sea_level(heights, lon, lat):
    return heights - egm96(lon, lat)


def test_egm96_heights_give_the_same_as_their_ellipsoidal_twin(dem, misplacement, log):
    assert egm96(np.array([11.25, 0]), np.array([48.05, 0])) == pytest.approx([45.7, 17.2], abs=1)
    assert misplacement(dem(above_sea_level), heights="egm96") < 0.02
    assert misplacement(dem(above_sea_level, "EPSG:4326+5773")) < 0.02
    assert misplacement(dem(crs="EPSG:4326+5773"), heights="ellipsoid") < 0.02
    assert not log.warnings
    medians = [float(match[1]) for line in log.infos if (match := re.search(r"Median.*: (\S+) m", line))]
    assert medians == pytest.approx([10] * 3, abs=0.02)


def test_a_geoid_raster_an_offset_and_feet(rat, dem, misplacement, tmp_path):
    transform, lon, _ = rat.lonlat_grid(100, 500)
    geoid = rasters.write(tmp_path / "geoid.tif", 47 + 300 * (lon - 11.25), transform, "EPSG:4326")

    def national(heights, lon, lat):
        return heights - 47 - 300 * (lon - 11.25)

    assert misplacement(dem(national, "EPSG:4326+7837"), geoid=geoid) < 0.02
    assert misplacement(dem(lambda *cell: national(*cell) / 0.3048, "EPSG:4326+8228"), geoid=geoid) < 0.02
    assert misplacement(dem(lambda heights, *_: heights - 4), height_offset=4) < 0.02
    far = rasters.write(tmp_path / "far.tif", np.ones((9, 9)), (0, 1, 0, 9, 0, -1), "EPSG:4326")
    with pytest.raises(InputError, match=r"far\.tif: The geoid does not cover"):
        misplacement(dem(), geoid=far)
    with pytest.raises(InputError, match="contradicts"):
        misplacement(dem(), geoid=geoid, heights="ellipsoid")


@pytest.mark.parametrize(
    ("crs", "heights"), [("EPSG:4326", "egm2008"), ("EPSG:4326+3855", "auto"), ("EPSG:4326+7837", "auto")]
)
def test_a_missing_geoid_grid_is_an_error_that_says_how_to_get_it(dem, misplacement, crs, heights):
    with pytest.raises(InputError, match=r"dem\.tif: .*PROJ lacks that geoid's grid.*projsync.*`geoid`"):
        misplacement(dem(crs=crs), heights=heights)


@pytest.mark.parametrize(
    ("change", "heights", "warning"),
    [
        (above_sea_level, "auto", "forgotten geoid"),
        (lambda heights, *_: heights - 10, "egm96", "ellipsoidal already"),
        (lambda heights, *_: heights + 195, "auto", "cannot be trusted"),
    ],
)
def test_suspicious_heights_get_a_warning(rat, dem, tmp_path, log, change, heights, warning):
    centre = vectors.points("EPSG:4326", [11.25], [48.05])
    vectortoslant(centre, product=rat.root, dem=dem(change), heights=heights, control=log.control)
    assert log.warned(warning)


@pytest.mark.parametrize(("void", "nodata"), [(-32768, -32768), (0, 0), (-32768, None), (-9999, None), (np.nan, None)])
def test_voids_and_partial_cover_give_no_data(rat, dem, misplacement, tmp_path, void, nodata):
    source = dem(lambda heights, lon, lat: np.where(lon > 11.25, void, heights)[:250], nodata=nodata)
    assert misplacement(source, 5000) < 0.02
    stored = rasters.read(tmp_path / "a.tif")
    assert np.isnan(stored.values[0][stored.lonlat()[0] > 11.25]).all()


def test_scale_and_offset(dem, misplacement):
    assert (
        misplacement(dem(lambda heights, *_: np.rint((heights - 600) * 200).astype("i2"), scale=0.005, offset=600))
        < 0.02
    )


def test_a_much_finer_dem_is_averaged(dem, misplacement):
    def rough(heights, *_):
        return heights + 3 * (-1) ** np.indices(heights.shape).sum(axis=0)

    assert misplacement(dem(rough, step=0.24)) < 0.15


def test_a_much_coarser_dem_is_interpolated(rat, dem, tmp_path):
    def plane(lon, lat):
        return 630 + 4000 * (lon - 11.25) + 3000 * (lat - 48.05)

    source = dem(lambda heights, lon, lat: plane(lon, lat), step=45.0)
    stored = rasters.read(regeocode(rat.ramp(tmp_path / "ramp.tif"), tmp_path / "a.tif", dem=source, product=rat.root))
    lon, lat = stored.lonlat()
    assert worst(stored.values - rat.geometry.to_slant(lon, lat, plane(lon, lat)), 20_000) < 0.02


def test_a_radar_image_is_no_dem(rat, tmp_path):
    for prefix, channel in (("ampgeo", "hh"), ("incidencegeo", "")):
        with pytest.raises(InputError, match=rf"{prefix}.*not heights"):
            regeocode(rat.path("amp", "hh"), tmp_path / "a.tif", dem=rat.path(prefix, channel), height_offset=620)


def test_a_dem_that_does_not_overlap(rat, tmp_path):
    far = rasters.write(tmp_path / "far.tif", np.ones((9, 9)), (0, 1, 0, 9, 0, -1), "EPSG:4326")
    common = {"product": rat.root, "dem": far}
    for job in (
        lambda: regeocode(rat.path("amp", "hh"), tmp_path / "a.tif", **common),
        lambda: rastertoslant(rat.path("ampgeo", "hh"), tmp_path / "a.tif", **common),
        lambda: demtoslant(output=tmp_path / "a.tif", **common),
        lambda: vectortoslant(rat.root / "plots.geojson", **common),
    ):
        with pytest.raises(InputError, match=r"far\.tif: Has no valid cell inside the product's swath"):
            job()


def height_errors(simulated, folder, frame, **options):
    result = demtoslant(
        simulated.dem(folder / "dem.tif", 12), folder / "a.tif", product=simulated.root, frame=frame, **options
    )
    stored = rasters.read(result)
    point = simulated.geometry.to_ground(*stored.slant_indices(), 12)
    return worst(stored.values - (simulated.geometry.local_height(*point) if frame == "local" else point[2]), 35_000)


@pytest.mark.parametrize("frame", ["ellipsoid", "local"])
def test_a_dem_in_slant_range(each, tmp_path, frame, log):
    assert height_errors(each, tmp_path, frame, control=log.control) < 0.05
    assert not log.warnings


def test_local_heights_match_slantdem(simulate, tmp_path):
    cog = simulate(SCENARIOS["cog"])
    result = demtoslant(cog.dem(tmp_path / "dem.tif"), tmp_path / "a.tif", product=cog.root, frame="local")
    assert worst(rasters.values(result) - cog.values("slantdem"), 40_000) < 0.05


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (lambda table: table, "table is added"),
        (lambda table: -table, "table is subtracted"),
        (lambda table: table * 0 + 3, "Neither added nor subtracted"),
    ],
)
def test_the_curvature_tables_sign_comes_from_geometry(own, tmp_path, log, change, said):
    rasters.rewrite_rat(own.path("geo2sr_curvature"), change(own.values("geo2sr_curvature")))
    assert height_errors(own, tmp_path, "local", control=log.control) < 0.05
    assert any(said in line for line in log.infos + log.warnings)
    assert bool(log.warnings) == said.startswith("Neither")


def test_local_heights_need_the_fixpoint(own, tmp_path):
    own.remove("fixpoint*")
    with pytest.raises(ProductError, match="Has no fixpoint"):
        height_errors(own, tmp_path, "local")


def test_a_surface_model_puts_treetops_in_front(simulate, tmp_path):
    wide = simulate(replace(SMALL, rows=400, cols=300, cell=1.0, polarisations=("hh",), secondary_pass=None))
    stored = rasters.read(demtoslant(wide.root / "surface_model.tif", tmp_path / "a.tif", product=wide.root))
    lon, lat, top = wide.geometry.to_ground(*stored.slant_indices(), 20)
    on_canopy = wide.geometry.surface(lon, lat) > top - 1
    assert on_canopy.sum() > 3000
    assert np.mean(np.abs(stored.values - top)[on_canopy] < 0.05) > 0.9
