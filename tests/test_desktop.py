"""The plugin in the real QGIS Desktop. The steps are in tests/desktop/, and each script is one run of QGIS."""

from functools import cache

import pytest

from tests.desktop import scenes
from tests.support.deliveries import listing
from tests.tools import desktop

SCRIPTS = "opening", "checking+dates", "working", "showing", "results", "choosing", "sketching", "unloading"
STEPS = [(script, name) for script in SCRIPTS for name in (*desktop.steps(script), desktop.FINISHED)]


@pytest.fixture(scope="module")
def outcome(tmp_path_factory):
    paths = scenes.write(tmp_path_factory.mktemp("deliveries"))
    before = listing(paths["campaign"]), listing(paths["south"])
    yield cache(lambda script: desktop.run(script, tmp_path_factory.mktemp(script), **paths))
    assert (listing(paths["campaign"]), listing(paths["south"])) == before


@pytest.mark.parametrize(("script", "name"), STEPS)
def test_in_the_desktop(outcome, script, name):
    if fault := outcome(script)[name]:
        pytest.fail(fault, pytrace=False)
