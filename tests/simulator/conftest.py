"""The simulator is the oracle of the other tests, so it is checked against formulas, pyproj and GDAL alone."""

import pytest

from fsar_qgis.simulator import Scenario
from tests.simulator.reading import SCENARIOS, Simulated
from tests.support.deliveries import NOISY


@pytest.fixture(scope="session")
def simulations(tmp_path_factory):
    return {name: Simulated(scenario, tmp_path_factory.mktemp(name)) for name, scenario in SCENARIOS.items()}


@pytest.fixture(params=SCENARIOS)
def each(request, simulations):
    return simulations[request.param]


@pytest.fixture(scope="session")
def noisy(tmp_path_factory):
    """A delivery with the traits of real data, and its twin without, on the same grids."""
    plain = Scenario(rows=NOISY.rows, cols=NOISY.cols, cell=NOISY.cell, corners_on_edge=True)
    return [Simulated(scenario, tmp_path_factory.mktemp("traits")) for scenario in (NOISY, plain)]
