"""The numbers of the Profile panel against the simulator, and the panel itself in the real QGIS Desktop."""

import pytest

from fsar_qgis.simulator import write_delivery
from tests.support.places import SEASON
from tests.tools import desktop


@pytest.fixture(scope="module")
def campaign(tmp_path_factory):
    root = tmp_path_factory.mktemp("season")
    return [write_delivery(scenario, root) for scenario in SEASON][0].campaign


@pytest.fixture(scope="module")
def outcome(campaign, tmp_path_factory):
    return desktop.run("profiling", tmp_path_factory.mktemp("profiling"), season=campaign)


@pytest.mark.parametrize("name", [*desktop.steps("profiling"), desktop.FINISHED])
def test_in_the_desktop(outcome, name):
    if fault := outcome[name]:
        pytest.fail(fault, pytrace=False)
