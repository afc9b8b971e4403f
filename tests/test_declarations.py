"""Functions explain themselves, choices take their numbers, and an algorithm is declared once."""

import inspect

import numpy as np
import pytest

import fsar_qgis
from fsar_qgis import InputError, calibrate
from tests.support import rasters
from tests.support.batch import Batch
from tests.support.rasters import same
from tests.tools.qgis_process import Profile


@pytest.mark.parametrize("name", [name for name in fsar_qgis.__all__ if name.islower()])
def test_help_explains_each_argument_and_the_result(name):
    function = getattr(fsar_qgis, name)
    text = inspect.getdoc(function)
    assert [argument for argument in inspect.signature(function).parameters if f"\n    {argument}: " not in text] == []
    assert text.partition("\nReturns:\n")[2].strip() and text.splitlines()[0].endswith(".")


def test_a_choice_takes_its_number(rat, profile, tmp_path):
    expected = calibrate(rat.path("slc", "hh"), target="gamma0", scale="power")
    assert same(calibrate(rat.path("slc", "hh"), target=2, scale="1")[...], expected[...])
    process = profile.run("calibrate", INPUT=rat.path("slc", "hh"), TARGET=2, SCALE=1, OUTPUT=tmp_path / "a.tif")
    assert process.returncode == 0 and same(rasters.values(tmp_path / "a.tif"), expected[...]), process.stderr
    batch = Batch(tmp_path)
    batch.add("geocode", "geocode", INPUT=rat.path("slc", "hh"), BAND=3, RESAMPLING=1, OUTPUT="b.tif")
    assert batch.run(profile).returncode == 0 and np.iscomplexobj(rasters.values(tmp_path / "b.tif"))
    with pytest.raises(InputError, match="`scale`: Must be one of db, power, amplitude"):
        calibrate(rat.path("slc", "hh"), scale=3)


JOB = """
from .calibrate import calibrate

def brightness(input, output=None, *, control=None):
    return calibrate(input, output, target="beta0", control=control)
"""
DECLARATION = """
from .. import parameters
from ..algorithm import FsarAlgorithm

class Brightness(FsarAlgorithm):
    TITLE, GROUP, TAGS, HELP = "Brightness", "backscatter", "", ("Gives beta-0.",)

    def declare(self):
        return [parameters.slc(), parameters.raster_output("OUTPUT", "Beta-0", "A GeoTIFF.")]
"""


def test_a_new_algorithm_is_a_job_and_a_declaration(rat, tmp_path):
    profile = Profile(tmp_path / "profile")
    (profile.plugins / "fsar/fsar_qgis/jobs/brightness.py").write_text(JOB)
    (profile.plugins / "fsar/processing_provider/algorithms/brightness.py").write_text(DECLARATION)
    process = profile.run("brightness", INPUT=rat.path("slc", "hh"), OUTPUT=tmp_path / "a.tif")
    assert process.returncode == 0 and rasters.read(tmp_path / "a.tif").tags["FSAR_QUANTITY"] == "beta0", process.stderr
