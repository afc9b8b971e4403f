"""The numbers of the Profile panel against the simulator, and the panel itself in the real QGIS Desktop."""

import gc
from functools import cache

import numpy as np
import pytest

from fsar_qgis import Control, open_product, timeseries, tomogram
from fsar_qgis.probes.passes import OpenPass, history_in_passes
from fsar_qgis.probes.place import Place
from fsar_qgis.probes.section import Line
from fsar_qgis.probes.series import history_in_series
from fsar_qgis.probes.volumes import CubeVolume, StackVolume
from fsar_qgis.product.scene import Scene
from fsar_qgis.simulator import Geometry, forest_on_map, write_delivery
from fsar_qgis.steps.arguments import GivenHeights
from tests.support import rasters
from tests.support.deliveries import STACKS, Simulated
from tests.support.descriptors import is_open
from tests.support.places import EGM96, SEASON, behind_the_ridge, field_of, through_the_forest
from tests.support.plots import decibels, ground, in_circle
from tests.tools import desktop

HEIGHTS = np.arange(-20.0, 61)


@pytest.fixture(scope="module")
def flights(tmp_path_factory):
    root = tmp_path_factory.mktemp("season")
    return [Simulated(scenario, write_delivery(scenario, root).product) for scenario in SEASON]


@pytest.fixture(scope="module")
def passes(flights):
    return [OpenPass.open(Scene(open_product(flight.root), "L")) for flight in reversed(flights)]


@pytest.fixture(scope="module")
def series(flights, tmp_path_factory):
    return timeseries(flights[0].root.parents[2], tmp_path_factory.mktemp("series") / "season.tif")


@pytest.fixture(scope="module")
def cube_of(tmp_path_factory):
    @cache
    def write(stack, spacing):
        path = tmp_path_factory.mktemp("cube") / "cube.tif"
        return tomogram(stack.product, path, spacing=spacing, height_min=-30, height_max=70, height_step=2)

    return write


@pytest.fixture
def without_collection():
    """Files must close as soon as the work has ended, and not whenever Python next collects its garbage."""
    gc.collect()
    gc.disable()
    yield
    gc.enable()


def place(lon, lat):
    return Place("EPSG:4326", float(lon), float(lat))


def test_passes_give_the_mean_power_of_the_samples_in_the_circle(flights, passes, without_collection):
    centre = field_of(SEASON[0]).centre
    history = history_in_passes(passes, place(*centre), 7, Control())
    assert not history.notes() and not is_open(flights[1].path("sr2geo_az"))
    for visit, flight in zip(history.visits, flights):
        inside = in_circle(centre, 7, *ground(flight))
        assert visit.time.date() == flight.scenario.date
        assert visit.error_db == pytest.approx(4.34 / np.sqrt(inside.sum()), rel=0.15)
        for name in ("hh", "hv", "vv"):
            gamma0 = np.abs(flight.values("slc", name)) ** 2 * np.tan(flight.values("incidence"))
            assert visit.decibels[name.upper()] == pytest.approx(decibels(gamma0[inside]), abs=0.15)


@pytest.mark.parametrize(
    ("where", "remarks"),
    [
        (behind_the_ridge(16), ["In shadow", "In shadow", "In layover"]),  # where the incidence exceeds 90°
        (behind_the_ridge(-30), ["In layover", "In layover", "In shadow"]),
        (behind_the_ridge(60), ["", "", ""]),
        (tuple(map(float, Geometry(SEASON[0]).to_ground(150, 199)[:2])), ["The circle reaches beyond"]),
        (behind_the_ridge(150), ["Outside"] * 3),
        ((-70, -30), ["Outside"] * 3),
    ],
)
def test_a_pass_that_does_not_see_the_place_says_so_and_has_no_value(passes, where, remarks):
    history = history_in_passes(passes, place(*where), 5, Control())
    for visit, remark in zip(history.visits, remarks):
        assert visit.remark.startswith(remark) and bool(visit.decibels) == (not remark)
        assert any(visit.name in note for note in history.notes()) == bool(remark)


def test_a_damaged_pass_spares_the_others(flights, passes, tmp_path):
    own = flights[0].copy(tmp_path / "T01")
    opened = OpenPass.open(Scene(open_product(own.root), "L"))
    own.remove("sr2geo_rg*")
    first, second = history_in_passes([opened, passes[0]], place(*field_of(SEASON[0]).centre), 7, Control()).visits
    assert "sr2geo_rg" in first.remark and not first.decibels and len(second.decibels) == 3


def test_a_series_gives_the_mean_power_of_its_cells_with_the_error_of_its_passes(passes, series, without_collection):
    centre = field_of(SEASON[0]).centre
    history = history_in_series(series, place(*centre), 9, Control())
    in_slcs = history_in_passes(passes, place(*centre), 9, Control())
    assert not history.notes() and not is_open(series)
    stored = rasters.read(series)
    powers = 10 ** (stored.values[:, in_circle(centre, 9, *stored.lonlat())] / 10)
    found = [visit.decibels[name] for visit in history.visits for name in ("HH", "HV", "VV")]
    assert found == pytest.approx([*map(decibels, powers)], abs=0.01)
    for visit, same in zip(history.visits, in_slcs.visits):
        assert visit.name == same.name and visit.error_db == pytest.approx(same.error_db, rel=0.2)
    shaded = history_in_series(series, place(*behind_the_ridge()), 1, Control())
    assert shaded.radius == 3  # which holds the centre of a cell of 3 m wherever it lies
    assert all("shadow" in visit.remark and not visit.decibels for visit in shaded.visits[:2])


def line_through(stack):
    return Line.through([place(*end) for end in through_the_forest(stack.scenario)])


@pytest.mark.parametrize("source", ["stack", "map", "slant range"])
def test_a_slice_finds_the_ground_and_the_crowns(each_stack, cube_of, source, without_collection):
    stack, line, control = each_stack, line_through(each_stack), Control()
    if source == "stack":
        volume = StackVolume(Scene(open_product(stack.product), stack.scenario.band), "", control)
    else:
        cube = cube_of(stack, 6 if source == "map" else None)
        volume = CubeVolume(cube, None, control)
    section = volume.section(line, HEIGHTS, control)
    assert source == "stack" or not is_open(cube)
    assert np.abs(section.zero - stack.geometry.terrain(line.x, line.y)).max() < 0.05
    for truth in forest_on_map(stack.geometry, line.x, line.y):
        near = np.where(np.abs(section.heights[:, None] - truth) < 12, section.decibels, -99)
        misses = (section.heights[near.argmax(axis=0)] - truth)[np.isfinite(truth)]
        assert len(misses) > 50 and np.percentile(np.abs(misses), 90) < 2.5


def test_capons_power_is_not_called_beta0(stack, cube_of, tmp_path):
    capon = tomogram(stack.product, tmp_path / "a.tif", method="capon", spacing=20, height_step=20)
    for cube, name in ((capon, "capon_db_at_0_m"), (cube_of(stack, None), "beta0_db_at_0_m")):
        assert name in CubeVolume(cube, None, Control()).section(line_through(stack), HEIGHTS, Control()).table()[0]


def test_a_cube_in_slant_range_gives_what_its_stack_gives(stack, cube_of):
    line, control = line_through(stack), Control()
    from_cube = CubeVolume(cube_of(stack, None), None, control).section(line, HEIGHTS, control)
    from_stack = StackVolume(Scene(open_product(stack.product), "L"), "", control).section(
        line, from_cube.heights, control
    )
    assert np.nanpercentile(np.abs(from_cube.decibels - from_stack.decibels)[from_stack.decibels > -15], 99) < 0.3


def test_a_dem_is_traced_by_its_reference_and_its_faults_spare_the_slice(stack, cube_of, tmp_path, without_collection):
    line, control, terrain = line_through(stack), Control(), stack.root / "terrain_model.tif"
    volume = CubeVolume(cube_of(stack, 6), None, control)
    section, (truth, _) = volume.section(line, HEIGHTS, control), forest_on_map(stack.geometry, line.x, line.y)

    def traced(dem, heights):
        return section.with_dem(GivenHeights(dem, heights, None, 0), volume.mapping, control)

    assert np.abs(traced(terrain, "auto").traced - truth).max() < 0.05 and not is_open(terrain)
    above_sea = stack.dem(tmp_path / "srtm.tif", above=-EGM96, step=5)
    right, wrong = traced(above_sea, "egm96"), traced(above_sea, "auto")
    assert np.abs(right.traced).max() < 0.5 and not right.warnings
    assert "geoid" in wrong.warnings[0]
    broken = traced(tmp_path / "gone.tif", "auto")
    assert broken.traced is None and "gone.tif" in broken.warnings[0] and broken.decibels is section.decibels


@pytest.fixture(scope="module")
def outcome(flights, simulate, cube_of, tmp_path_factory):
    stack = simulate(STACKS["rat"])
    given = {"stack": stack.product, "terrain": stack.root / "terrain_model.tif", "cube": cube_of(stack, 6)}
    given["season"] = flights[0].root.parents[2]
    return desktop.run("profiling", tmp_path_factory.mktemp("profiling"), **given)


@pytest.mark.parametrize("name", [*desktop.steps("profiling"), desktop.FINISHED])
def test_in_the_desktop(outcome, name):
    if fault := outcome[name]:
        pytest.fail(fault, pytrace=False)
