"""The provider keeps the public contract, explains itself, and costs nothing at start-up."""

import inspect
import json
from typing import get_args

import pytest

import fsar_qgis
from fsar_qgis.base import choices
from tests.tools import reference
from tests.tools.qgis_process import Profile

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


def test_each_algorithm_has_a_function_with_its_parameters_choices_and_defaults(survey):
    for name, algorithm in survey["algorithms"].items():
        function = getattr(fsar_qgis, name)
        arguments, types = inspect.signature(function).parameters, inspect.unwrap(function).__annotations__
        assert {parameter["name"].lower() for parameter in algorithm["parameters"]} == arguments.keys() - {"control"}
        for parameter in algorithm["parameters"]:
            key = parameter["name"].lower()
            default = arguments[key].default
            if key != "output":
                assert parameter["default"] == (None if default is inspect.Parameter.empty else default), (name, key)
                assert (default is inspect.Parameter.empty) == (
                    parameter["default"] is None and not parameter["Optional"]
                )
            if parameter["parameter_type"] == "enum":
                words = getattr(choices, types[key].removesuffix(" | None"))
                assert parameter["uses_static_strings"] and parameter["options"] == list(get_args(words))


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
