"""Small deliveries and QGIS profiles that the tests share. A test that changes a delivery takes a copy."""

import os
from functools import cache
from hashlib import sha256
from pathlib import Path

import pytest

from fsar_qgis import sample
from tests.support import rasters
from tests.support.deliveries import LARGE_SCENARIOS, ONE, SCENARIOS, STACKS, Log, Simulated, listing
from tests.support.sharing import written_once
from tests.support.worker import running_qgis
from tests.tools.qgis_process import Profile

os.environ["PROJ_NETWORK"] = "OFF"  # conda turns it on, and PROJ would then download the grids that tests do without


@pytest.fixture(scope="session")
def shared_folder(request, tmp_path_factory):
    """The same for all workers of a run, and for a pytest that is given it as `FSAR_SHARED_FOLDER`."""
    own = tmp_path_factory.getbasetemp()
    return Path(os.environ.get("FSAR_SHARED_FOLDER", own.parent if hasattr(request.config, "workerinput") else own))


@pytest.fixture(scope="session")
def simulate(shared_folder):
    """A function from a scenario to its delivery, which is written once and must stay as it was."""
    listings = {}

    @cache
    def write(scenario):
        name = f"delivery{sha256(repr(scenario).encode()).hexdigest()[:12]}"
        simulated = written_once(shared_folder / name, lambda folder: Simulated.write(scenario, folder / "delivery"))
        listings[simulated.root] = listing(simulated.root)
        return simulated

    yield write
    for root, before in listings.items():
        assert listing(root) == before


@pytest.fixture(scope="session")
def sample_folder(shared_folder):
    """What `sample` writes by default. It must stay as it was."""
    folder = shared_folder / "sample" / "sample"
    written_once(folder.parent, lambda _: sample(folder))
    before = listing(folder)
    yield folder
    assert listing(folder) == before


@pytest.fixture(params=SCENARIOS)
def each(request, simulate):
    """RAT, COG, and an old-style delivery that looks left in the south."""
    return simulate(SCENARIOS[request.param])


@pytest.fixture(params=LARGE_SCENARIOS)
def each_large(request, simulate):
    """RAT, and COG with overviews that are picked or averaged."""
    simulated = simulate(LARGE_SCENARIOS[request.param])
    for prefix in ("slc", "amp", "ampgeo", "pha") if request.param != "rat" else ():
        assert len(rasters.describe(simulated.path(prefix, "hh"))["bands"][0]["overviews"]) == 2
    return simulated


@pytest.fixture(params=STACKS)
def each_stack(request, simulate):
    """A RAT stack that looks steeply to the right, and a COG stack that looks far to the left."""
    return simulate(STACKS[request.param])


@pytest.fixture
def stack(simulate):
    return simulate(STACKS["rat"])


@pytest.fixture
def rat(simulate):
    return simulate(SCENARIOS["rat"])


@pytest.fixture
def own(rat, tmp_path):
    """A RAT delivery that the test may change."""
    return rat.copy(tmp_path / "own" / "delivery")


@pytest.fixture
def plain(simulate, tmp_path):
    """The same, with one polarisation."""
    return simulate(ONE).copy(tmp_path / "own" / "delivery")


@pytest.fixture
def log():
    return Log()


@pytest.fixture(scope="module")
def profile(tmp_path_factory):
    """One that has the plugin installed."""
    return Profile(tmp_path_factory.mktemp("profile"))


@pytest.fixture(scope="module")
def worker(tmp_path_factory):
    """The profile of the QGIS that runs the tests marked `in_qgis`."""
    profile = Profile(tmp_path_factory.mktemp("profile") / "Ö & 'co'", install=False)
    with running_qgis(profile):
        yield profile
