"""Imports point one way and form no cycle, and each outside library stays where it belongs."""

from __future__ import annotations

import ast
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

import pytest

import fsar_qgis
from tests.tools import ROOT, source_files

LAYERS = [
    "",
    "fsar_qgis.plugin",
    "fsar_qgis.gui",
    "processing_provider",
    "fsar_qgis.layers",
    "fsar_qgis",
    "fsar_qgis.jobs",
    "fsar_qgis.checks",
    "fsar_qgis.probes",
    "fsar_qgis.plots",
    "fsar_qgis.steps",
    "fsar_qgis.simulator",
    "fsar_qgis.illumination",
    "fsar_qgis.dem",
    "fsar_qgis.mapping",
    "fsar_qgis.product",
    "fsar_qgis.resample",
    "fsar_qgis.raster",
    "fsar_qgis.vector",
    "fsar_qgis.formats",
    "fsar_qgis.sar",
    "fsar_qgis.base",
]
LOWEST_WITH_QGIS = LAYERS.index("fsar_qgis.layers")
QGIS = {"qgis", "processing"}
DEPENDENCIES = {"numpy", "osgeo", "netCDF4", "pyproj"}
OPTIONAL = {"plotly", "xarray", "typing_extensions"}  # imported late, or by type checkers alone


def depth(module: str) -> int | None:
    parts = module.split(".")
    layer = ".".join(parts[:2]) if parts[0] == "fsar_qgis" else parts[0]
    return LAYERS.index(layer) if layer in LAYERS else None


def module_of(file: str) -> str:
    return file.removesuffix(".py").removesuffix("__init__").strip("/").replace("/", ".")


def libraries(tree: ast.AST) -> set[str]:
    names = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and not node.level:
            names.append(node.module)
    return {name.split(".")[0] for name in names}


def relative_imports(file: str, tree: ast.AST) -> Iterator[str]:
    folders = file.split("/")[:-1]
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and node.level > len(folders) + 1:
            yield "(outside the plugin)"
        elif isinstance(node, ast.ImportFrom) and node.level:
            parts = folders[: len(folders) + 1 - node.level] + ([node.module] if node.module else [])
            for alias in node.names:
                submodule = ".".join([*parts, alias.name])
                yield submodule if submodule in LAYERS else ".".join(parts)


def faults(file: str, source: str) -> Iterator[str]:
    tree, own = ast.parse(source), depth(module_of(file))
    if own is None:
        yield f"{file} belongs to no layer"
        return
    for module in sorted(set(relative_imports(file, tree))):
        if depth(module) is None:
            yield f"{file} imports {module}, which belongs to no layer"
        elif depth(module) < own:
            yield f"{file} imports upwards, from {module or 'the root'}"
    for library in sorted(libraries(tree) - sys.stdlib_module_names):
        if library in {"fsar", "fsar_qgis", "processing_provider"}:
            yield f"{file} imports {library} absolutely"
        elif library in QGIS and own > LOWEST_WITH_QGIS:
            yield f"{file} imports {library} but must work without QGIS"
        elif library not in QGIS | DEPENDENCIES | OPTIONAL:
            yield f"{file} imports {library}, which is not a dependency"


def imported_modules(file: str, source: str, modules: set[str]) -> Iterator[str]:
    """Every module of the plugin that a file imports, also inside a function or for type checkers alone."""
    folders = file.split("/")[:-1]
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.ImportFrom) and node.level:
            parts = folders[: len(folders) + 1 - node.level] + ([node.module] if node.module else [])
            for alias in node.names:
                submodule = ".".join([*parts, alias.name])
                yield submodule if submodule in modules else ".".join(parts)


def import_cycle(sources: dict[str, str]) -> list[str]:
    """The modules of one cycle, each importing the next, or none."""
    modules = set(map(module_of, sources))
    graph = {module_of(file): sorted(imported_modules(file, source, modules)) for file, source in sources.items()}
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return error.args[1][::-1]
    return []


@pytest.fixture(scope="module")
def sources():
    return {path.relative_to(ROOT).as_posix(): path.read_text("utf-8") for path in source_files()}


def users_of(library, sources):
    return [file for file, source in sources.items() if library in libraries(ast.parse(source))]


def test_imports_keep_to_the_layers(sources):
    found = [fault for file, source in sources.items() for fault in faults(file, source)]
    assert not found, "\n".join(found)


def test_no_modules_import_each_other(sources):
    cycle = import_cycle(sources)
    assert not cycle, " imports ".join(cycle)


@pytest.mark.parametrize(
    ("last", "cycle"),
    [
        ("from .a import name", "p.a p.b p.c"),
        ("def late():\n    from . import a", "p.a p.b p.c"),
        ("if TYPE_CHECKING:\n    from ..p.b import Name", "p.b p.c"),
        ("from . import name", "p p.a p.b p.c"),
        ("from . import d", ""),
    ],
)
def test_a_cycle_is_found(last, cycle):
    sources = {
        "p/__init__.py": "from .a import name",
        "p/a.py": "from .b import name",
        "p/b.py": "from . import c, d",
        "p/c.py": last,
        "p/d.py": "",
    }
    assert set(import_cycle(sources)) == set(cycle.split())


def test_layers_are_planned_without_qgis(sources):
    assert not [file for file in users_of("qgis", sources) if file.startswith("fsar_qgis/layers/planning/")]


def test_lxml_is_not_used_since_it_crashes_qgis_on_windows(sources):
    assert not users_of("lxml", sources)


def test_pyproj_stays_in_the_module_that_guards_its_threads(sources):
    assert users_of("pyproj", sources) == ["fsar_qgis/base/crs.py"]


@pytest.mark.parametrize(
    ("file", "source", "fault"),
    [
        ("fsar_qgis/sar/a.py", "from ..raster.grid import Grid", "upwards"),
        ("fsar_qgis/sar/__init__.py", "from .. import raster", "upwards"),
        ("fsar_qgis/jobs/a.py", "from .. import calibrate", "upwards"),
        ("fsar_qgis/checks/a.py", "from ..jobs.geocode import geocode", "upwards"),
        ("fsar_qgis/steps/a.py", "from ..checks import page", "upwards"),
        ("fsar_qgis/__init__.py", "def late():\n    from . import layers", "upwards"),
        ("fsar_qgis/layers/a.py", "from ...processing_provider import provider", "upwards"),
        ("processing_provider/a.py", "from ..fsar_qgis.gui import dialog", "upwards"),
        ("fsar_qgis/gui/a.py", "from ...tests import tools", "no layer"),
        ("fsar_qgis/gui/a.py", "from ....other import b", "no layer"),
        ("fsar_qgis/utilities.py", "", "no layer"),
        ("fsar_qgis/jobs/a.py", "from fsar_qgis.base import errors", "absolutely"),
        ("fsar_qgis/jobs/a.py", "from qgis.core import QgsGeometry", "without QGIS"),
        ("fsar_qgis/__init__.py", "import processing", "without QGIS"),
        ("fsar_qgis/jobs/a.py", "from PyQt5 import QtCore", "not a dependency"),
        ("fsar_qgis/sar/a.py", "import scipy.ndimage", "not a dependency"),
    ],
)
def test_a_bad_import_is_found(file, source, fault):
    (found,) = faults(file, source)
    assert fault in found


@pytest.mark.parametrize(
    ("file", "source"),
    [
        ("__init__.py", "from .fsar_qgis.plugin import Plugin"),
        ("processing_provider/a.py", "import qgis.core\nfrom ..fsar_qgis import calibrate, layers"),
        ("fsar_qgis/raster/a.py", "import os, numpy\nfrom . import grid\nfrom ..base.errors import InputError"),
    ],
)
def test_a_good_import_passes(file, source):
    assert not list(faults(file, source))


def test_no_subpackage_hides_a_public_function():
    """Importing a subpackage binds its name in the package."""
    assert not {path.parent.name for path in (ROOT / "fsar_qgis").glob("*/__init__.py")} & set(fsar_qgis.__all__)


def undocumented(source: str) -> list[str]:
    """The public functions and classes at the top of a module that have no docstring."""
    definitions = (node for node in ast.parse(source).body if isinstance(node, (ast.FunctionDef, ast.ClassDef)))
    return [node.name for node in definitions if not node.name.startswith("_") and not ast.get_docstring(node)]


def test_public_functions_and_classes_have_a_docstring(sources):
    """An algorithm is a declaration, whose help texts say what it does."""
    files = [file for file in sources if not file.startswith("processing_provider/algorithms/")]
    found = [f"{file}: {name}" for file in files for name in undocumented(sources[file])]
    assert not found, "\n".join(found)


def test_a_missing_docstring_is_found():
    source = "def bare(): pass\nclass Bare: pass\ndef _private(): pass\ndef told():\n    'Do nothing.'"
    assert undocumented(source) == ["bare", "Bare"]
