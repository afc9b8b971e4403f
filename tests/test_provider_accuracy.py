"""Every algorithm through the real `qgis_process`, against Appendix 1 and the simulator's exact geometry."""

import re
from types import SimpleNamespace

import numpy as np
import pytest

from fsar_qgis.simulator import (
    COHERENCE,
    PHASE,
    Geometry,
    Scenario,
    expected_clutter,
    plots,
    reflectors,
    write_delivery,
)
from tests.support import rasters
from tests.support.batch import Batch, Result
from tests.support.deliveries import delivered, listing
from tests.support.vectors import read_features, write_geojson

SHAPE = 360, 240
LOOKS = 4, 3
FACTORS = {
    ("slc", "beta0"): np.ones_like,
    ("slc", "sigma0"): np.sin,
    ("slc", "gamma0"): np.tan,
    ("amp", "beta0"): lambda angle: 1 / np.tan(angle),
    ("amp", "sigma0"): np.cos,
    ("amp", "gamma0"): np.ones_like,
}
CONVERSIONS = [
    (prefix, target, looks)
    for prefix in ("slc", "amp", "ampgeo")
    for target in ("beta0", "sigma0", "gamma0")
    for looks in ((1, 1), LOOKS)
]
GEOCODINGS = [
    (algorithm, source, grid)
    for algorithm in ("geocode", "regeocode")
    for source in ("indices", "multilooked")
    for grid in ("own", "dem")
]
LONLAT_GRID = (11.245, 1e-5, 0, 48.054, 0, -1e-5), (800, 1000)


def block_means(values, looks):
    rows, cols = (size // count for size, count in zip(values.shape[-2:], looks))
    blocks = values[..., : rows * looks[0], : cols * looks[1]]
    return blocks.reshape(*values.shape[:-2], rows, looks[0], cols, looks[1]).mean(axis=(-3, -1))


def add_calibrations(batch, product):
    for prefix, target, (down, across) in CONVERSIONS:
        name, image = f"{prefix}_{target}_{down}", delivered(product, prefix, "hh")
        batch.add(name, "calibrate", INPUT=image, TARGET=target, LOOKS_AZ=down, LOOKS_RG=across, OUTPUT=f"{name}.tif")


def add_geocodings(batch, product, geometry):
    """The inputs hold their own azimuth and range, so each output cell tells where it was taken from."""
    folder, (transform, shape) = batch.folder, LONLAT_GRID
    indices = np.indices(SHAPE).astype(np.float32)
    rasters.write(folder / "indices.tif", indices, (0, 1, 0, 0, 0, -1))
    rasters.write(folder / "multilooked.tif", block_means(indices, LOOKS), (0, LOOKS[1], 0, 0, 0, -LOOKS[0]))
    heights = geometry.terrain(*rasters.centres(transform, shape)) + 25
    dem = rasters.write(folder / "dem.tif", heights.astype(np.float32), transform, "EPSG:4326")
    for algorithm, source, grid in GEOCODINGS:
        name = f"{algorithm}_{source}_{grid}"
        more = {**({"DEM": dem} if algorithm == "regeocode" else {}), **({"GRID": dem} if grid == "dem" else {})}
        batch.add(name, algorithm, INPUT=folder / f"{source}.tif", PRODUCT=product, OUTPUT=f"{name}.tif", **more)

    power = batch.add("power", "calibrate", INPUT=delivered(product, "slc", "hh"), SCALE="power")
    batch.add("flat", "geocode", INPUT=power, COG=True, OUTPUT="flat.tif")
    batch.add("raised", "regeocode", INPUT=power, DEM=dem, OUTPUT="raised.tif", OUTPUT_AZ="az.tif", OUTPUT_RG="rg.tif")
    batch.add("heights", "demtoslant", DEM=dem, PRODUCT=product, OUTPUT="heights.tif")
    batch.add("local", "demtoslant", DEM=dem, PRODUCT=product, FRAME="local", OUTPUT="local.tif")


def add_back_projections(batch, product, geometry, points):
    folder, (transform, shape) = batch.folder, LONLAT_GRID
    lonlat = rasters.write(folder / "lonlat.tif", np.stack(rasters.centres(transform, shape)), transform, "EPSG:4326")
    stripes = np.array([10, 20, 200], np.uint8)[np.indices(shape).sum(axis=0) // 7 % 3]
    classes = rasters.write(folder / "classes.tif", stripes, transform, "EPSG:4326")
    batch.add("lonlat", "rastertoslant", INPUT=lonlat, PRODUCT=product, OUTPUT="lonlat_slant.tif")
    batch.add("classes", "rastertoslant", INPUT=classes, PRODUCT=product, LOOKS_AZ=3, OUTPUT="classes_slant.tif")

    raised = write_geojson(folder / "points.geojson", "Point", [*points + np.array([0, 0, 30]), (12, 49, 600)])
    common = {"INPUT": raised, "PRODUCT": product}
    batch.add("ground", "vectortoslant", **common, OUTPUT="ground.gpkg", OUTSIDE="outside.gpkg")
    batch.add("up", "vectortoslant", **common, USE_Z=True, OUTPUT="up.gpkg")
    there = batch.add("there", "vectortoslant", **common)
    batch.add("back", "vectortomap", INPUT=there, PRODUCT=product, OUTPUT="back.gpkg")
    ends = np.array(geometry.to_ground([30, 330], [10, 230]))[:2].T
    edge = write_geojson(folder / "edge.geojson", "LineString", [ends])
    batch.add("edge", "vectortoslant", INPUT=edge, PRODUCT=product, OUTPUT="edge.gpkg")


def add_analyses(batch, delivery):
    product, slc = delivery.product, delivered(delivery.product, "slc", "hv")
    batch.add("plots", "plotstatistics", INPUT=delivery.plots, RASTER=slc, TARGET="gamma0", OUTPUT="plots.gpkg")
    batch.add("pauli", "composite", PRODUCT=product, OUTPUT="pauli.tif")
    secondary = delivered(delivery.secondary, "slc_coreg", "hh")
    looks = {"LOOKS_AZ": 12, "LOOKS_RG": 12}
    batch.add("pair", "interferogram", INPUT=secondary, **looks, OUTPUT="coherence.tif", OUTPUT_PHASE="phase.tif")
    batch.add("phase", "geocode", INPUT=Result("pair", "OUTPUT_PHASE"), OUTPUT="phase_map.tif")
    batch.add("footprints", "footprints", PRODUCT=delivery.campaign, OUTPUT="footprints.gpkg")
    batch.add("tracks", "tracks", PRODUCT=product, OUTPUT="tracks.gpkg", OUTPUT_POINTS="track_points.gpkg")


@pytest.fixture(scope="module", params=["rat", "cog"])
def done(request, profile, tmp_path_factory):
    scenario = Scenario(format=request.param, rows=SHAPE[0], cols=SHAPE[1])
    delivery, geometry = write_delivery(scenario, tmp_path_factory.mktemp("Flug über (Wald)")), Geometry(scenario)
    random = np.random.default_rng(1)
    points = np.transpose(geometry.to_ground(random.uniform(20, 340, 50), random.uniform(40, 230, 50)))
    batch, before = Batch(tmp_path_factory.mktemp("results")), listing(delivery.campaign)
    add_calibrations(batch, delivery.product)
    add_geocodings(batch, delivery.product, geometry)
    add_back_projections(batch, delivery.product, geometry, points)
    add_analyses(batch, delivery)
    process = batch.run(profile)
    assert process.returncode == 0, process.stderr
    facts = {"scenario": scenario, "geometry": geometry, "points": points, "before": before, "process": process}
    return SimpleNamespace(folder=batch.folder, product=delivery.product, campaign=delivery.campaign, **facts)


def slant_indices(vertices):
    return np.stack([-vertices[:, 1] - 0.5, vertices[:, 0] - 0.5])


def all_vertices(path):
    return np.concatenate([row["vertices"] for row in read_features(path)])


def metres_between(first, second, geometry):
    ends = (rasters.transformed(4326, geometry.crs, *lonlat[:2]) for lonlat in (first, second))
    return np.hypot(*np.subtract(*ends))


@pytest.mark.parametrize(("prefix", "target", "looks"), CONVERSIONS)
def test_calibration_follows_appendix_1(done, prefix, target, looks):
    geo = "geo" if prefix == "ampgeo" else ""
    image = rasters.read(delivered(done.product, prefix, "hh")).values
    angle, mask = (rasters.read(delivered(done.product, name + geo)).values for name in ("incidence", "mask"))
    power = np.where(mask > 0, FACTORS[prefix[:3], target](angle.astype(float)) * np.abs(image) ** 2, np.nan)
    expected = 10 * np.log10(block_means(power, looks))
    result = rasters.read(done.folder / f"{prefix}_{target}_{looks[0]}.tif").values
    result = result[: expected.shape[0], : expected.shape[1]]
    assert np.isfinite(expected).mean() > 0.3
    assert np.abs(result - expected)[np.isfinite(expected)].max() < 0.001
    assert np.isnan(result[block_means(mask, looks) == 0]).all()


@pytest.mark.parametrize(("algorithm", "source", "grid"), GEOCODINGS)
def test_geocoding_takes_each_cell_from_its_exact_place(done, algorithm, source, grid):
    path = done.folder / f"{algorithm}_{source}_{grid}.tif"
    template = done.folder / "dem.tif" if grid == "dem" else delivered(done.product, "sr2geo_az")
    assert rasters.describe(path)["geoTransform"] == pytest.approx(
        rasters.describe(template)["geoTransform"], rel=1e-12
    )
    lon, lat = rasters.read(path).lonlat()
    terrain = done.geometry.terrain(lon, lat)
    exact = np.stack(done.geometry.to_slant(lon, lat, terrain + 25 * (algorithm == "regeocode")))
    inside = np.ones(lon.shape, bool)
    for az, rg in (exact, done.geometry.to_slant(lon, lat, terrain)):
        inside &= (az > 4) & (az < SHAPE[0] - 5) & (rg > 4) & (rg < SHAPE[1] - 5)
    assert inside.sum() > 50_000
    assert np.abs(rasters.read(path).values - exact)[:, inside].max() < 0.02


def test_the_new_lookup_tables_are_exact(done):
    lon, lat = rasters.read(done.folder / "az.tif").lonlat()
    exact = np.stack(done.geometry.to_slant(lon, lat, done.geometry.terrain(lon, lat) + 25))
    errors = np.abs(np.stack([rasters.read(done.folder / name).values for name in ("az.tif", "rg.tif")]) - exact)
    assert np.isfinite(errors).mean() > 0.3
    assert np.nanmax(errors) < 0.02


def test_an_elevated_reflector_moves_to_its_true_place(done):
    (reflector,) = (found for found in reflectors(done.scenario) if found.above_terrain == 25)
    lon, lat = rasters.read(done.folder / "raised.tif").lonlat()
    distance = metres_between((lon, lat), np.broadcast_arrays(reflector.lon, reflector.lat, lon), done.geometry)
    brightest = {
        name: np.nan_to_num(rasters.read(done.folder / f"{name}.tif").values)[distance < 1].max()
        for name in ("flat", "raised")
    }
    assert brightest["raised"] == np.nanmax(rasters.read(done.folder / "raised.tif").values[distance < 8])
    assert brightest["raised"] > 100 * brightest["flat"]


def test_a_cloud_optimized_output_is_one(done):
    assert rasters.describe(done.folder / "flat.tif")["metadata"]["IMAGE_STRUCTURE"]["LAYOUT"] == "COG"


@pytest.mark.parametrize(("name", "above"), [("ground", 0), ("up", 30)])
def test_points_land_on_the_exact_sample(done, name, above):
    lon, lat, height = done.points.T
    exact = np.stack(done.geometry.to_slant(lon, lat, height + above))
    assert np.abs(slant_indices(all_vertices(done.folder / f"{name}.gpkg")) - exact).max() < 0.02


def test_a_point_outside_is_counted_and_kept_unchanged(done):
    (row,) = read_features(done.folder / "outside.gpkg")
    assert (row["number"], row["vertices"].tolist()) == (50, [[12, 49, 600]])
    assert "1 of 51 features" in done.process.stdout + done.process.stderr


def test_points_come_back_to_the_map(done):
    exact = rasters.transformed(4326, done.geometry.crs, *done.points.T[:2])
    assert np.hypot(*all_vertices(done.folder / "back.gpkg").T - exact).max() < 0.05


def test_a_long_edge_follows_the_relief(done):
    lon, lat = np.linspace(*all_vertices(done.folder / "edge.geojson"), 500).T
    az, rg = done.geometry.to_slant(lon, lat, done.geometry.terrain(lon, lat))
    assert np.abs(np.interp(az, az[[0, -1]], rg[[0, -1]]) - rg).max() > 1, "a straight line would pass"
    assert np.abs(np.interp(az, *slant_indices(all_vertices(done.folder / "edge.gpkg"))) - rg).max() < 0.5


def test_a_lonlat_raster_reaches_slant_range(done):
    result = rasters.read(done.folder / "lonlat_slant.tif").values
    assert metres_between(result, done.geometry.to_ground(*np.indices(SHAPE)), done.geometry).max() < 0.05


def test_classes_are_never_blended(done):
    path = done.folder / "classes_slant.tif"
    assert rasters.describe(path)["geoTransform"] == [0, 1, 0, 0, 0, -3]
    assert np.unique(rasters.read(path).values).tolist() == [10, 20, 200]


def test_a_dem_reaches_slant_range_in_both_frames(done):
    inner = np.s_[5:-5, 5:-35]
    lon, lat, height = done.geometry.to_ground(*np.indices(SHAPE), 25)
    assert np.abs(rasters.read(done.folder / "heights.tif").values - height)[inner].max() < 0.05
    local = done.geometry.local_height(lon, lat, height)
    assert np.abs(rasters.read(done.folder / "local.tif").values - local)[inner].max() < 0.05


def test_plot_means_are_those_of_the_samples_inside(done):
    power = np.abs(rasters.read(delivered(done.product, "slc", "hv")).values) ** 2
    power *= np.tan(rasters.read(delivered(done.product, "incidence")).values)
    lon, lat, _ = done.geometry.to_ground(*np.indices(SHAPE))
    rows = read_features(done.folder / "plots.gpkg")
    assert [row["name"] for row in rows] == [plot.name for plot in plots(done.scenario)]
    for row in rows:
        ring = row["vertices"]
        sides = np.stack([(b[0] - a[0]) * (lat - a[1]) > (b[1] - a[1]) * (lon - a[0]) for a, b in zip(ring, ring[1:])])
        inside = sides.all(axis=0) | ~sides.any(axis=0)
        assert row["pixels"] == pytest.approx(inside.sum(), abs=2)
        assert row["mean_db"] == pytest.approx(10 * np.log10(power[inside].mean()), abs=0.02)


def test_a_trihedral_is_blue_and_a_dihedral_red(done):
    image = rasters.read(done.folder / "pauli.tif").values
    for reflector in reflectors(done.scenario):
        az, rg = np.rint(done.geometry.to_slant(reflector.lon, reflector.lat, reflector.height)).astype(int)
        assert image[:, az, rg].argmax() == {"trihedral": 2, "dihedral": 0}[reflector.kind]


def test_the_pair_has_the_simulated_coherence_and_phase(done):
    usual = rasters.block_means(np.abs(expected_clutter(done.scenario).coherence - COHERENCE) < 0.001, (12, 12)) == 1
    assert np.nanmedian(rasters.read(done.folder / "coherence.tif").values[usual]) == pytest.approx(COHERENCE, abs=0.02)
    for name in ("phase.tif", "phase_map.tif"):
        assert np.nanmedian(rasters.read(done.folder / name).values) == pytest.approx(PHASE, abs=0.02)


def test_only_the_master_has_a_footprint(done):
    (row,) = read_features(done.folder / "footprints.gpkg")
    assert (row["pass"], row["band"], row["heading"], row["path"]) == ("01", "L", 28, str(done.product))
    _, rg = done.geometry.to_slant(*row["vertices"].T)
    assert rg == pytest.approx([0, SHAPE[1] - 1, SHAPE[1] - 1, 0, 0], abs=0.02)


def test_tracks_end_where_the_aircraft_did(done):
    rows = read_features(done.folder / "tracks.gpkg")
    assert {row["kind"] for row in rows} == {"real", "reference"}
    for row in rows:
        exact, ends = done.geometry.track(row["kind"] == "real")[1:, [0, -1]], row["vertices"][[0, -1]].T
        assert metres_between(ends, exact, done.geometry).max() < 0.05
        assert ends[2] == pytest.approx(exact[2], abs=0.05)
    first = read_features(done.folder / "track_points.gpkg")[0]
    assert first["gps_time"] == pytest.approx(done.geometry.track()[0, 0], abs=1e-6)
    assert first["error_x"] is None


def test_the_product_is_untouched_and_nothing_is_deprecated(done):
    assert listing(done.campaign) == done.before
    assert not re.search(r"plugins/fsar/.*Warning", done.process.stderr)


def test_the_footprint_of_the_product_description_has_its_area(profile, tmp_path):
    delivery = write_delivery(Scenario(rows=32, cols=32, polarisations=["hh"], secondary_pass=None), tmp_path)
    corners = (
        "10.593800,47.873338,795.46507, 10.592819,47.846476,793.71590, "
        "10.636977,47.846148,738.46193, 10.639179,47.874019,727.46173"
    )
    for path in delivery.product.rglob("pp_*.xml"):
        path.write_text(re.sub(r'(name="lonlat">.*?<value>)[^<]*', rf"\1[{corners}]", path.read_text("utf-8")), "utf-8")
    output = tmp_path / "footprint.kml"
    assert profile.run("footprints", PRODUCT=delivery.product, OUTPUT=output).returncode == 0
    x, y = rasters.transformed(4326, 3035, *all_vertices(output).T[:2])
    assert abs(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2e6 == pytest.approx(10.19, abs=0.005)
    assert "<LineStyle>" in output.read_text("utf-8")
