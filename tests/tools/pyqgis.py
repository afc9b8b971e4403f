"""PyQGIS without a window, with this checkout imported as the plugin `fsar`."""

from __future__ import annotations

import importlib.util
import os
import sys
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


def leave() -> None:
    """End the process without Python's teardown, in which QGIS can crash."""
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(0)
