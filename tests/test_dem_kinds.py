"""DEMs as foresters have them: canopy heights, feet and terraces, and the sound ones that must raise no alarm."""

from dataclasses import replace

import numpy as np
import pyproj
import pytest
from osgeo import gdal

import fsar_qgis
from fsar_qgis import InputError, regeocode, vectortoslant
from fsar_qgis.dem.continuation import continued
from fsar_qgis.mapping.lookup import SceneMapping
from fsar_qgis.product.matching import find_scene
from fsar_qgis.raster.grid import Grid, Window
from fsar_qgis.raster.lazy import Raster
from fsar_qgis.steps.arguments import GivenHeights
from tests.support import rasters, vectors
from tests.support.deliveries import SMALL, Log
from tests.support.rasters import worst

BARE = replace(SMALL, polarisations=("hh",), secondary_pass=None)
SITES = {
    "upland": SMALL,  # the geoid lies at +46 m
    "lowland": replace(SMALL, height=60),
    "ellipsoid": replace(SMALL, height=0),
    "guiana": replace(BARE, lon=-52.7, lat=4.1, height=55.0),  # the geoid lies at -34 m
    "delta": replace(BARE, lon=-52.7, lat=4.1, height=-22.0),
    "low hill": replace(BARE, lon=-52.7, lat=4.1, height=14.0),
}


class Site:
    """A delivery, and heights in cells of about a metre that reach `margin` metres beyond its swath."""

    def __init__(self, simulated, folder, margin=60.0):
        self.simulated, self.folder = simulated, folder
        self.transform, self.lon, self.lat = simulated.lonlat_grid(1.0, margin)
        self.terrain = simulated.geometry.terrain(self.lon, self.lat)
        self.rows, self.cols = np.indices(self.terrain.shape)
        self.random = np.random.default_rng(7)
        shift = pyproj.Transformer.from_pipeline("+proj=vgridshift +grids=egm96_15.gtx +multiplier=1")
        self.geoid = shift.transform(simulated.scenario.lon, simulated.scenario.lat, 0)[2]

    def noise(self, metres):
        return self.random.normal(0, metres, self.terrain.shape)

    def tiles(self, side, low, high):
        """One random number for each square."""
        return self.random.uniform(low, high, self.terrain.shape)[self.rows // side, self.cols // side]

    def trees(self, height=34.0, clearings=0.0):
        """Round crowns of 9 m and uneven height, with a share of clearings at exactly 0."""
        crowns = self.tiles(9, height - 5, height + 11) - ((self.rows % 9 - 4) ** 2 + (self.cols % 9 - 4) ** 2) / 4
        return np.where(self.tiles(36, 0, 1) < clearings, 0, np.maximum(crowns + self.noise(0.5), 0))

    def town(self, ground):
        is_house = (self.rows % 30 < 18) & (self.cols % 30 < 22)
        return np.where(is_house, ground[self.rows // 30 * 30, self.cols // 30 * 30] + self.tiles(30, 6, 25), ground)

    def write(self, heights, name="dem.tif", **options):
        return rasters.write(self.folder / name, np.float32(heights), self.transform, "EPSG:4326", **options)

    def warped(self, heights, *steps):
        """Resample to each (cell size, method, coordinate system) in turn."""
        path = self.write(heights)
        for number, (cell, method, crs) in enumerate(steps):
            source, path = path, self.folder / f"warped{number}.tif"
            with rasters.quiet_gdal():
                options = {"xRes": cell, "yRes": cell, "resampleAlg": method, "dstNodata": -9999}
                gdal.Warp(str(path), str(source), dstSRS=crs or self.simulated.geometry.crs, **options)
        return path

    def opened(self, dem, heights="auto", offset=0.0):
        """The DEM as jobs get it, and the log after it has been used all over the swath."""
        log = Log()
        mapping = SceneMapping.open(find_scene(self.simulated.root, None, log.control), log.control)
        path = self.write(dem) if isinstance(dem, np.ndarray) else dem
        surface = GivenHeights(path, heights, None, offset).open_dem(mapping, log.control)
        cells = mapping.grid.window.lattice()
        mapping.to_slant(*cells, surface.heights_on(mapping.grid, log.control)(*cells))
        surface.report()
        return surface, log

    def warnings(self, *arguments):
        return self.opened(*arguments)[1].warnings


@pytest.fixture
def site(simulate, tmp_path):
    return lambda name, **options: Site(simulate(SITES[name]), tmp_path, **options)


def whole(surface):
    return surface.raster.read(surface.raster.grid.window)[0]


def test_heights_above_the_ground_place_cells_where_the_geometry_does(each, tmp_path, log):
    site = Site(each, tmp_path)
    trees = np.float32(site.trees(clearings=0.4))
    dem = site.write(trees)
    options = {"product": each.root, "grid": dem, "control": log.control}
    result = regeocode(each.ramp(tmp_path / "ramp.tif"), tmp_path / "a.tif", dem=dem, heights="ground", **options)
    errors = rasters.values(result) - each.geometry.to_slant(site.lon, site.lat, site.terrain + trees)
    assert worst(errors[:, trees > 0], 10_000) < 0.03 and worst(errors[:, trees == 0], 10_000) < 0.03
    assert rasters.describe(result)["metadata"][""]["FSAR_HEIGHTS"] == "ground"
    assert not any("dem.tif" in warning and "layover" not in warning for warning in log.warnings)


def test_ground_takes_a_declared_unit_and_an_offset_and_reaches_beyond_the_swath(site):
    upland = site("upland")
    trees = upland.trees(clearings=0.3)
    path = rasters.write(upland.folder / "feet.tif", np.float32(trees / 0.3048), upland.transform, "EPSG:4326+8228")
    surface, log = upland.opened(path, "ground", 2.0)
    heights = surface.reference.to_ellipsoid(surface.raster.grid)(whole(surface), upland.rows, upland.cols)
    errors = np.abs(heights - (upland.terrain + trees + 2))
    az, rg = upland.simulated.geometry.to_slant(upland.lon, upland.lat, upland.terrain)
    outside = np.maximum(np.abs(az - 130) - 130, np.abs(rg - 85) - 85)  # in samples of about a metre
    assert errors[outside < -3].max() < 0.02 and errors[outside < 3].max() < 0.5 and errors[outside < 20].max() < 3
    assert np.isfinite(errors[outside < 90]).all()
    assert surface.reference.name == "ground +2 m" and not log.warnings


def test_z_values_can_be_above_the_ground(rat, tmp_path, log):
    lon, lat, ground = rat.geometry.to_ground([40.0, 130.0, 220.0], [60.0, 100.0, 150.0])
    z = np.array([0.0, 18.0, 41.0])
    options = {"product": rat.root, "use_z": True, "control": log.control}
    placed = vectortoslant(vectors.points("EPSG:4326", lon, lat, z), heights="ground", **options)
    az, rg = rat.geometry.to_slant(lon, lat, ground + z)
    found = np.array([vectors.vertices(shape)[0][:2] for shape in placed.geometries])
    assert worst(found - np.column_stack([rg + 0.5, -az - 0.5])) < 0.02 and not log.warnings
    vectortoslant(vectors.points("EPSG:4326", lon, lat, z), **options)
    vectortoslant(vectors.points("EPSG:4326", lon, lat, ground + z), heights="ground", **options)
    first, second = (warning for warning in log.warnings if "outside" not in warning)
    assert "set `heights` to ground" in first and "`heights` is ground, but" in second
    with pytest.raises(InputError, match="`geoid` contradicts `heights`=ground"):
        geoid = rat.dem(tmp_path / "geoid.tif", step=20)
        vectortoslant(vectors.points("EPSG:4326", lon, lat, z), heights="ground", geoid=geoid, **options)


def test_continued_heights_keep_the_slope_meet_the_edge_and_ignore_the_window(tmp_path):
    rows, cols = np.indices((700, 600))
    plane = 900 + 0.3 * rows - 0.2 * cols
    is_known = (np.abs(rows - cols) < 150) & (np.hypot(rows - 300, cols - 300) > 40)

    def continuation(heights):
        values = np.float32(np.where(is_known, heights, np.nan))[None]
        grid = Grid(700, 600, (500_000, 1, 0, 5_000_000, 0, -1), "EPSG:32632")
        raster = continued(Raster(tmp_path, grid, 1, values.dtype, lambda part: values[(..., *part.slices())].copy()))
        margin = (raster.grid.rows - 700) // 2
        return raster, Window(margin, margin, margin + 700, margin + 600)

    raster, window = continuation(plane)
    found = raster.read(window)[0]
    assert np.abs(found - plane)[np.abs(rows - cols) < 150 + 150 * 2**0.5].max() < 0.1
    assert np.isnan(found[690, 0]) and np.isfinite(raster.read(window.widened(150))[0, 0, 200])

    hills = plane + 8 * np.sin(rows / 30) * np.cos(cols / 40)
    raster, window = continuation(hills)
    found = raster.read(window)[0]
    assert np.array_equal(found[is_known], np.float32(hills)[is_known])
    slopes = np.abs(np.diff(found - plane, axis=0))  # the hills' own reach 0.27
    assert slopes[np.abs(np.abs(rows - cols) - 150)[1:] < 5].max() < 0.45 and np.nanmax(slopes) < 1
    part = Window(window.top + 290, window.left + 430, window.top + 399, window.left + 555)
    assert np.array_equal(continuation(hills)[0].read(part)[0], found[part.slices(window)])


def assert_one(warnings, words):
    assert len(warnings) == 1 and words in warnings[0], warnings


@pytest.mark.parametrize("name", ["ellipsoid", "guiana", "low hill"])
def test_sound_dems_raise_no_alarm(site, name):
    at = site(name)
    lidar = at.terrain + at.noise(0.08)
    dems = {
        "terrain": lidar,
        "closed forest": lidar + at.trees(),
        "forest with clearings": lidar + at.trees(clearings=0.3),
        "low forest": lidar + at.trees(15),
        "forest in whole metres": np.rint(lidar + at.trees(clearings=0.3)),
        "terrain in centimetres": np.round(at.terrain, 2),
        "lake": np.maximum(lidar, np.percentile(lidar, 70)),
        "constant": np.full(lidar.shape, at.simulated.scenario.height),
        "town": at.town(lidar),
        "level town": at.town(np.full(lidar.shape, at.simulated.scenario.height + 2)),
    }
    alarms = {kind: at.warnings(heights) for kind, heights in dems.items()}
    alarms["30 m"] = at.warnings(at.warped(np.rint(lidar), (30, "near", None)))
    alarms["bilinear"] = at.warnings(at.warped(lidar, (30, "average", None), (1, "bilinear", None)))
    alarms["above sea level"] = at.warnings(lidar + at.trees(clearings=0.3) - at.geoid, "egm96")
    alarms["closed, above sea level"] = at.warnings(lidar + at.trees(44) - at.geoid, "egm96")
    alarms["zeros and an offset"] = at.warnings(0 * lidar, "auto", at.simulated.scenario.height)
    for height, clearings in ((34, 0), (34, 0.9), (12, 0.3)):
        alarms[f"trees {height} {clearings}"] = at.warnings(at.trees(height, clearings), "ground")
    alarms["coarse trees"] = at.warnings(at.warped(at.trees(), (30, "average", None)), "ground")
    assert not {kind: warnings for kind, warnings in alarms.items() if warnings}


@pytest.mark.parametrize("name", SITES)
def test_a_canopy_height_model_is_recognised_at_any_altitude(site, name):
    at = site(name)
    for heights in (np.rint(at.trees(22, 0.8)), at.trees(22, 0.2) + np.abs(at.noise(0.1))):
        assert_one(at.warnings(heights), "set `heights` to ground")


@pytest.mark.parametrize("name", ["upland", "guiana"])
def test_a_canopy_height_model_without_clearings_is_recognised_where_it_lies_under_the_ground(site, name):
    at = site(name)
    assert_one(at.warnings(at.trees()), "Looks like heights above the ground")
    assert_one(at.warnings(at.warped(at.tiles(30, 10, 45), (30, "near", None))), "Looks like heights above the ground")


@pytest.mark.parametrize("name", SITES)
def test_absolute_heights_are_not_taken_for_heights_above_the_ground(site, name):
    at = site(name)
    for trees in (0, at.trees(clearings=0.4)):
        assert_one(at.warnings(at.terrain + at.noise(0.08) + trees, "ground"), "`heights` is ground, but")


@pytest.mark.parametrize("name", ["upland", "guiana", "low hill"])
def test_undeclared_feet_are_named(site, name):
    at = site(name)
    assert_one(at.warnings(at.terrain / 0.3048), "look like feet")
    assert_one(at.warnings((at.terrain + at.trees(clearings=0.3)) / 0.3048), "look like feet")
    assert_one(at.warnings((at.terrain - at.geoid) / 0.3048, "egm96"), "look like feet")
    assert_one(at.warnings(at.trees(clearings=0.3) / 0.3048, "ground"), "look like feet")


@pytest.mark.parametrize("name", ["lowland", "delta"])
def test_a_wrong_geoid_is_found_under_a_canopy_too(site, name):
    at = site(name)
    for trees in (0, at.trees(clearings=0.2), at.trees(22)):
        surface = at.terrain + at.noise(0.08) + trees
        assert_one(at.warnings(surface - at.geoid), "forgotten geoid")
        assert_one(at.warnings(surface, "egm96"), "ellipsoidal already")


@pytest.mark.parametrize(("coarse", "fine", "crs"), [(30, 0.5, None), (30, 2, "EPSG:3035"), (10, 1, "EPSG:32634")])
def test_terraces_are_named(site, coarse, fine, crs):
    at = site("upland")
    steps = (coarse, "near", None), (fine, "near", crs)
    assert_one(at.warnings(at.warped(at.terrain + at.noise(0.5), *steps)), "average this one back")
    assert_one(at.warnings(at.warped(np.rint(at.terrain + at.noise(2)), *steps)), "terraces")
    assert_one(at.warnings(at.warped(at.trees(clearings=0.2), *steps), "ground"), "terraces")


def test_whole_metres_on_a_fine_grid_are_noted_and_the_band_is_logged(site):
    at = site("upland")
    dem, log = at.opened(np.rint([at.terrain, at.trees()]))
    assert dem.is_rounded and not log.warnings
    assert any("has 2 bands. The heights are read from band 1" in line for line in log.infos)
    dem, log = at.opened(at.terrain)
    assert not dem.is_rounded and not any("bands" in line for line in log.infos)


def test_whole_metres_on_a_fine_grid_get_a_warning_where_lit_areas_rest_on_them(rat, tmp_path, log):
    transform, lon, lat = rat.lonlat_grid(1.0)
    dem = rasters.write(tmp_path / "a.tif", np.rint(rat.geometry.terrain(lon, lat)), transform, "EPSG:4326")
    fsar_qgis.regeocode(rat.path("incidence"), dem=dem, control=log.control)
    assert not log.warnings
    fsar_qgis.backscatter(rat.product, dem=dem, control=log.control)
    assert_one(log.warnings, "whole numbers on a fine grid")


def test_fill_values_are_found_among_tree_heights(site):
    at = site("upland")
    trees = at.trees(clearings=0.5)
    trees[200:230, 200:230] = 255
    surface, log = at.opened(trees, "ground")
    assert_one(log.warnings, "The value 255 fills")
    assert np.array_equal(np.isnan(whole(surface)[150:280, 150:280]), trees[150:280, 150:280] == 255)


@pytest.mark.parametrize("heights", ["auto", "ground"])
def test_mended_heights_do_not_depend_on_the_clip_or_the_window(site, heights):
    """The gaps lie at the border of the whole DEM's blocks, and well inside those of the clip."""
    at = site("lowland", margin=330.0)
    values = at.trees(clearings=0.3) + (at.terrain if heights == "auto" else 0)
    fill = 0 if heights == "auto" else -99
    values[469:513, 419:461] = (values[469:513, 419:461] + fill) / 2
    values[470:512, 420:460] = fill
    values[440:460, 490:514] = 1234  # two columns of it lie in the next block
    values[300:340, 300:340] = 777  # beside the swath
    values[at.random.random(values.shape) < 0.01] = np.nan
    surface = at.opened(values, heights)[0]
    mended = whole(surface)
    assert np.isnan(mended[471:511, 421:459]).all() and np.isnan(mended[441:459, 491:514]).all()
    assert np.isnan(mended[305:335, 305:335]).all() and np.isfinite(mended[520:600, 400:600]).mean() > 0.999
    assert np.array_equal(surface.raster.read(Window(500, 430, 513, 515))[0], mended[500:513, 430:515], equal_nan=True)

    west, east, _, north, _, south = at.transform
    for top, left in ((137, 201), (290, 290)):
        at.transform = (west + left * east, east, 0, north + top * south, 0, south)
        clipped = whole(at.opened(values[top:700, left:720], heights)[0])
        np.testing.assert_allclose(clipped[8:-8, 8:-8], mended[top + 8 : 692, left + 8 : 712], rtol=0, atol=0.002)


def test_the_sea_stays_where_the_products_shore_lies_further_out(site):
    """On the highest tenth of the swath, the product has land more than 10 m above the DEM's sea."""
    at = site("ellipsoid", margin=330.0)
    az, rg = at.simulated.geometry.to_slant(at.lon, at.lat, at.terrain)
    in_swath = (np.abs(az - 130) < 130) & (np.abs(rg - 85) < 85)
    shore, coast = np.percentile(at.terrain[in_swath], [90, 96])
    sea_level = shore - 10
    is_sea = (at.terrain < coast) & (np.abs(az - 130) < 135) & (np.abs(rg - 85) < 90)
    surface, log = at.opened(np.where(is_sea, 0, at.terrain - sea_level), "auto", sea_level)
    assert np.isfinite(whole(surface)[in_swath]).all() and not log.warnings


def test_a_terrain_model_under_trees_in_the_products_heights_raises_no_alarm(simulate, tmp_path):
    """The geoid lies at +20 m there, which is the height of the trees."""
    at = Site(simulate(replace(BARE, relief="forest", lon=25.0, lat=58.0, height=45.0)), tmp_path)
    assert at.geoid == pytest.approx(20, abs=2)
    is_forest = at.simulated.geometry.surface(at.lon, at.lat) > at.terrain + 15
    is_near = np.any([np.roll(is_forest, shift, axis) for shift in (-12, 0, 12) for axis in (0, 1)], axis=0)
    lidar = np.where(is_near, at.terrain + at.noise(0.08), np.nan)  # of the forest and a strip around it
    assert not at.warnings(lidar)
    assert_one(at.warnings(lidar - at.geoid), "forgotten geoid")
