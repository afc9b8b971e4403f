"""`make demo` leaves what it promises."""

import json
import re

import numpy as np
import pytest

from fsar_qgis.simulator import Scenario, plots
from tests.support import rasters
from tests.support.vectors import read_features
from tests.tools.qgis_process import Profile

REOPEN = """
import json, sys
from qgis.core import QgsApplication, QgsProject
application = QgsApplication([], True)
application.initQgis()
project = QgsProject.instance()
project.read(sys.argv[1])
print(json.dumps({layer.source(): layer.isValid() for layer in project.mapLayers().values()}))
from tests.tools.pyqgis import leave
leave()
"""


@pytest.fixture(scope="module")
def profile(tmp_path_factory):
    return Profile(tmp_path_factory.mktemp("profile"), install=False)


@pytest.fixture(scope="module")
def demo(profile, tmp_path_factory):
    folder = tmp_path_factory.mktemp("the demo")
    process = profile.python("-m", "tests.tools.demo", folder)
    assert process.returncode == 0, process.stderr
    return folder, process.stdout


def test_it_ends_with_the_simulated_backscatter_of_each_plot_and_the_chart(demo):
    expected = plots(Scenario())
    for plot, line in zip(expected, demo[1].splitlines()[-len(expected) - 3 : -3]):
        name, decibels, _, _ = re.fullmatch(r"(\w+) +[a-z ]+(\S+) +(\S+) +(\S+)", line).groups()
        assert name == plot.name
        assert float(decibels) == pytest.approx(10 * np.log10(plot.gamma0["hv"]), abs=0.6)
    assert demo[1].endswith("chart.html\n")
    assert expected[0].name in (demo[0] / "chart.html").read_text("utf-8")


def test_the_project_opens_elsewhere_without_the_plugin(demo, profile):
    process = profile.python("-c", REOPEN, demo[0] / "demo.qgz")
    layers = json.loads(process.stdout)
    assert len(layers) > 20
    assert [source for source, valid in layers.items() if not valid] == []
    assert not list(demo[0].glob("sample/24SIMFSR/**/*.aux.xml"))


def test_there_is_a_footprint_and_a_picture(demo):
    assert len(read_features(demo[0] / "footprint.kml")) == 1
    brightness = rasters.read(demo[0] / "overview.png").values[:3].mean(axis=0)
    assert all((panel > 60).mean() > 0.15 for panel in np.array_split(brightness, 3, axis=1))
