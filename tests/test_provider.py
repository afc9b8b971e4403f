"""The provider keeps the public contract, explains itself, and costs nothing at start-up."""

import json

import pytest

from fsar_qgis.formats.names import BANDS
from fsar_qgis.jobs.calibrate import INPUT_KINDS
from fsar_qgis.jobs.demtoslant import FRAMES
from fsar_qgis.mapping.surface import HEIGHT_REFERENCES
from fsar_qgis.raster.resampling import METHODS
from fsar_qgis.sar.averaging import SCALES
from fsar_qgis.sar.calibration import TARGETS
from fsar_qgis.sar.polarimetry import BASES
from tests.tools import reference
from tests.tools.qgis_process import Profile

# A name alone is required, `?` is optional and empty or off, and `=` gives the default.
HEIGHTS = "HEIGHTS=auto GEOID? HEIGHT_OFFSET=0.0"
LOOKS = "LOOKS_AZ=1 LOOKS_RG=1"
GEOCODE = "INPUT PRODUCT? BAND? RESAMPLING=auto GRID? COG=False"
CONTRACT = {
    "calibrate": f"INPUT TARGET=sigma0 SCALE=db {LOOKS} INPUT_KIND=auto INCIDENCE? PRODUCT? COG=False",
    "geocode": GEOCODE,
    "regeocode": f"{GEOCODE} DEM {HEIGHTS} OUTPUT_AZ? OUTPUT_RG?",
    "rastertoslant": f"INPUT PRODUCT BAND? RESAMPLING=auto {LOOKS} DEM? {HEIGHTS} COG=False",
    "vectortoslant": f"INPUT PRODUCT BAND? USE_Z=False DEM? {HEIGHTS} OUTSIDE?",
    "vectortomap": "INPUT PRODUCT BAND?",
    "footprints": "PRODUCT",
    "tracks": "PRODUCT BAND? OUTPUT_POINTS?",
    "demtoslant": f"DEM PRODUCT BAND? {HEIGHTS} FRAME=ellipsoid COG=False",
    "plotstatistics": "INPUT RASTER TARGET=sigma0 PRODUCT?",
    "composite": f"PRODUCT BAND? BASIS=pauli {LOOKS} COG=False",
    "interferogram": "INPUT PRODUCT? LOOKS_AZ=5 LOOKS_RG=5 OUTPUT_PHASE? COG=False",
    "sample": "FORMAT=rat",
    "slctosigma0": f"INPUT {LOOKS} PRODUCT? GRID?",
    "slctogamma0": f"INPUT DEM {HEIGHTS} {LOOKS} PRODUCT? GRID?",
}
CHOICES = {
    "BAND": BANDS,
    "BASIS": BASES,
    "FORMAT": ("rat", "cog"),
    "FRAME": FRAMES,
    "HEIGHTS": HEIGHT_REFERENCES,
    "INPUT_KIND": INPUT_KINDS,
    "RESAMPLING": METHODS,
    "SCALE": SCALES,
    "TARGET": TARGETS,
}
SURVEY = """
import json, sys
import qgis.core
by_qgis = set(sys.modules)
from tests.tools import pyqgis

def parameter(p):
    flags = {name: bool(p.flags() & getattr(type(p).Flag, "Flag" + name)) for name in ("Optional", "Advanced")}
    return {**p.toVariantMap(), **flags, "default": p.defaultValue(), "flags": None}

def algorithm(a):
    texts = [a.displayName(), a.group(), a.shortHelpString(), a.shortDescription(), *a.tags()]
    return {"texts": texts, "parameters": [parameter(p) for p in a.parameterDefinitions()]}

algorithms = {a.name(): algorithm(a) for a in pyqgis.start({}).algorithms()}
print(json.dumps({"algorithms": algorithms, "modules": list(set(sys.modules) - by_qgis)}, default=lambda value: None))
pyqgis.leave()
"""


@pytest.fixture(scope="module")
def profile(tmp_path_factory):
    return Profile(tmp_path_factory.mktemp("profile"), install=False)


def python(profile, *arguments):
    process = profile.python(*arguments)
    assert process.returncode == 0, process.stderr
    return process.stdout


@pytest.fixture(scope="module")
def survey(profile):
    return json.loads(python(profile, "-c", SURVEY))


@pytest.fixture(scope="module")
def parameters(survey):
    return [parameter for algorithm in survey["algorithms"].values() for parameter in algorithm["parameters"]]


def signature(parameter):
    if parameter["default"] is not None:
        return f"{parameter['name']}={parameter['default']}"
    return parameter["name"] + "?" * parameter["Optional"]


def test_ids_parameters_and_defaults_are_those_of_the_contract(survey):
    found = {name: set(map(signature, algorithm["parameters"])) for name, algorithm in survey["algorithms"].items()}
    assert found == {name: {*words.split(), "OUTPUT"} for name, words in CONTRACT.items()}


def test_choices_are_the_strings_that_the_jobs_know(parameters):
    choices = [parameter for parameter in parameters if parameter["parameter_type"] == "enum"]
    assert {parameter["name"] for parameter in choices} == CHOICES.keys()
    for parameter in choices:
        assert parameter["uses_static_strings"]
        assert parameter["options"] == list(CHOICES[parameter["name"]])


def test_optional_outputs_are_off_and_cog_is_advanced(parameters):
    for parameter in parameters:
        assert parameter["Advanced"] or parameter["name"] != "COG"
        if parameter["name"].startswith("OUT"):
            assert parameter["create_by_default"] == (parameter["name"] == "OUTPUT")


def test_everything_has_help(survey, parameters):
    assert all(text for algorithm in survey["algorithms"].values() for text in algorithm["texts"])
    assert all(parameter["description"] and parameter["help"].endswith(".") for parameter in parameters)


def test_registering_loads_no_heavy_library(survey):
    assert not {"numpy", "osgeo", "lxml", "pyproj", "netCDF4"} & set(survey["modules"])


def test_the_reference_is_current(profile, tmp_path):
    python(profile, "-m", "tests.tools.reference", tmp_path / "page.md")
    assert (tmp_path / "page.md").read_text("utf-8") == reference.PAGE.read_text("utf-8"), "Run 'make reference'."
