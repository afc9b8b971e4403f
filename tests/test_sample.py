"""The sample is a campaign of known crops. It replaces only what it wrote itself, and all of that or nothing."""

import importlib
import json
from xml.etree import ElementTree

import numpy as np
import pytest

from fsar_qgis.base.control import Control
from fsar_qgis.base.errors import CancelledError, InputError, OutputError
from fsar_qgis.simulator import Geometry, Scenario, cast_incidence, plots, reflectors, season, stacked
from tests.support import rasters
from tests.support.deliveries import delivered


def listing(folder):
    return {path.relative_to(folder).as_posix(): path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.fixture
def sample(monkeypatch):
    job = importlib.import_module("fsar_qgis.jobs.sample")
    monkeypatch.setattr(job, "_SCENARIO", Scenario(rows=32, cols=32, polarisations=("hh",)))
    return job.sample


def test_sample_replaces_its_own_files_and_no_others(sample, tmp_path):
    steps = []
    product = sample(tmp_path, control=Control(progress=steps.append))
    assert product == tmp_path / "24SIMFSR/FL01/PS01/T01"
    assert steps == sorted(steps)
    assert steps[-1] == 1
    assert {path.name for path in tmp_path.iterdir()} == {"24SIMFSR", "plots.geojson", "surface_model.tif"}
    (product / "RGI/RGI-SR/slc_mine.rat").write_text("mine")
    before = listing(tmp_path)
    sample(tmp_path, format="cog")
    assert [path.name for path in product.rglob("*.rat")] == ["slc_mine.rat"]
    sample(tmp_path)
    assert listing(tmp_path) == before


@pytest.mark.parametrize("when", [0.0, 0.6, 0.999])
def test_a_cancelled_sample_changes_nothing(sample, tmp_path, when):
    sample(tmp_path)
    before = listing(tmp_path)
    for folder in (tmp_path, tmp_path / "new" / "folder"):
        steps = [0.0]
        control = Control(progress=steps.append, cancelled=lambda steps=steps: steps[-1] >= when)
        with pytest.raises(CancelledError):
            sample(folder, format="cog", control=control)
    assert listing(tmp_path) == before


def test_sample_refuses_what_it_cannot_do(sample, tmp_path):
    (tmp_path / "plots.geojson").write_text("mine")
    for folder in (tmp_path, tmp_path / "plots.geojson", tmp_path / "plots.geojson" / "below"):
        with pytest.raises(OutputError):
            sample(folder)
    with pytest.raises(InputError, match="rat, cog"):
        sample(tmp_path, format="envi")
    with pytest.raises(InputError):
        sample("")
    assert listing(tmp_path) == {"plots.geojson": b"mine"}


@pytest.fixture(scope="module")
def flights(sample_folder):
    """The scenario and the try folder of each."""
    campaign = sample_folder / "24SIMFSR"
    return [(scenario, campaign / f"FL{scenario.flight}/PS01/T01") for scenario in season(Scenario())]


def test_the_flights_have_their_dates_and_headings(flights):
    files = [ElementTree.parse(min(folder.glob("RGI/RGI-RDP/pp_*"))) for _, folder in flights]
    assert [[file.findtext(f".//*[@name='{name}']/value") for name in ("date", "heading")] for file in files] == [
        ["13-Jun-2024 10:30:00", "28.0"],
        ["18-Jul-2024 10:30:00", "28.0"],
        ["22-Aug-2024 10:30:00", "208.0"],
    ]
    root = flights[0][1].parents[3]
    assert rasters.read(root / "surface_model.tif").transform[1] == 1
    names = {plot["properties"]["land_cover"] for plot in json.loads((root / "plots.geojson").read_text())["features"]}
    assert names > {"wheat", "maize", "rapeseed", "meadow", "forest", "village", "water"}


def test_neighbouring_samples_share_their_speckle(flights):
    for _, folder in flights:
        slc = rasters.values(delivered(folder, "slc", "hv"))
        assert np.vdot(slc[1:], slc[:-1]).real / np.vdot(slc, slc).real == pytest.approx(0.75, abs=0.05)


def test_the_ground_stays_where_it_is(flights):
    first = flights[0][0]
    lon, lat = Geometry(first).position(*np.random.default_rng(0).uniform(-400, 400, (2, 5000)))
    for scenario, folder in flights[1:]:
        geometry, slc = Geometry(scenario), rasters.values(delivered(folder, "slc", "hh"))
        assert np.abs(geometry.surface(lon, lat) - Geometry(first).surface(lon, lat)).max() < 1e-3
        assert [plot.ring for plot in plots(scenario)] == [plot.ring for plot in plots(first)]
        for target in reflectors(first):
            assert abs(slc[tuple(np.rint(geometry.to_slant(target.lon, target.lat, target.height)).astype(int))]) > 15
        assert geometry.incidence(lon, lat) == pytest.approx(
            cast_incidence(geometry, geometry.terrain, lon, lat), abs=1e-4
        )


def test_each_plot_scatters_as_is_known_on_each_date(flights):
    for scenario, folder in flights:
        geometry, tangent = Geometry(scenario), np.tan(rasters.values(delivered(folder, "incidence")))
        hh, hv, vv = (rasters.values(delivered(folder, "slc", name)) * np.sqrt(tangent) for name in ("hh", "hv", "vv"))
        az, rg = np.indices(hh.shape)
        for plot in plots(scenario):
            lon, lat = np.transpose(plot.ring)
            ring = np.transpose(geometry.to_slant(lon, lat, geometry.surface(lon, lat)))
            sides = sum(
                np.sign((a1 - a0) * (rg - r0) - (r1 - r0) * (az - a0)) for (a0, r0), (a1, r1) in zip(ring, ring[1:])
            )
            inside = np.abs(sides) == 4
            assert hh[inside].all()
            looks = inside.sum() / (1.4 * 1.67) ** 2
            speckle = (8 if plot.cover == "village" else 4) / np.sqrt(looks)
            found = [np.mean(np.abs(values[inside]) ** 2) for values in (hh, hv, vv)]
            assert found == pytest.approx([plot.gamma0[name] for name in ("hh", "hv", "vv")], rel=speckle)
            assert np.mean((hh * vv.conj())[inside]) == pytest.approx(plot.hhvv, abs=speckle * max(found))


def test_the_crops_change_and_each_cover_has_its_mechanism():
    dates = [{plot.cover: plot for plot in plots(scenario)} for scenario in season(Scenario())]
    strongest = [{name: max(plot.powers, key=plot.powers.get) for name, plot in date.items()} for date in dates]
    for date in strongest:
        assert (date["bare soil"], date["forest"], date["village"]) == ("surface", "volume", "double")
    wheat, maize = (10 * np.log10([date[name].gamma0["hv"] for date in dates]) for name in ("wheat", "maize"))
    assert np.diff(wheat).max() < -1 < 1 < np.diff(maize).min()
    for plot in [plot for date in dates for plot in date.values() if plot.cover != "village"]:
        # Freeman and Durden's decomposition.
        volume = 3 * plot.gamma0["hv"]
        a, b, x = plot.gamma0["hh"] - volume, plot.gamma0["vv"] - volume, plot.hhvv - volume / 3
        minor = 2 * (a * b - x * x) / (a + b + 2 * abs(x))
        surface, double = (a + b - minor, minor) if x >= 0 else (minor, a + b - minor)
        assert plot.powers == pytest.approx({"surface": surface, "double": double, "volume": 8 * volume / 3})


@pytest.mark.parametrize("stack", [False, True])
def test_one_kind_of_sample_does_not_replace_the_other(sample, tmp_path, monkeypatch, stack):
    tiny = stacked(Scenario(rows=32, cols=32, polarisations=("hh",)))
    monkeypatch.setattr(importlib.import_module("fsar_qgis.jobs.sample"), "SAMPLE_STACK", tiny)
    sample(tmp_path, stack=stack)
    before = listing(tmp_path)
    with pytest.raises(OutputError, match="other kind of sample"):
        sample(tmp_path, stack=not stack)
    assert listing(tmp_path) == before
