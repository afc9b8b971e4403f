"""PyQGIS without a window, with this checkout imported as the plugin `fsar`."""

from __future__ import annotations

import importlib.util
import os
import runpy
import sys
import warnings
from collections.abc import Mapping
from functools import cache

from . import ROOT, package


@cache
def _application():
    from qgis.core import QgsApplication

    application = QgsApplication([], True)
    application.initQgis()
    return application


@cache
def _plugin():
    specification = importlib.util.spec_from_file_location(package.NAME, ROOT / "__init__.py")
    module = sys.modules[package.NAME] = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(module)
    plugin = module.classFactory(None)
    plugin.initProcessing()
    return plugin


def start(environment: Mapping[str, str]):
    """Start QGIS in this process, with the `environment` of a `Profile`. Returns the provider."""
    os.environ.update(environment)
    registry = _application().processingRegistry()
    _plugin()
    return registry.providerById(package.NAME)


_load = cache(runpy.run_path)


def call_unwrapped(file: str, name: str, arguments: Mapping[str, object]) -> None:
    """Call the function beneath the decorator of a test, with an empty project and with warnings as errors."""
    from qgis.core import QgsProject

    QgsProject.instance().clear()
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        try:
            _load(file)[name].__wrapped__(**arguments)
        except BaseException as error:  # those of QGIS and pytest cannot be pickled
            raise AssertionError(repr(error)) from error


def leave() -> None:
    """End the process without Python's teardown, in which QGIS can crash."""
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(0)
