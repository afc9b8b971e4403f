"""Tests that run inside PyQGIS. It gets a process of its own, since it cannot be started twice in one."""

import multiprocessing
import runpy
import traceback
import warnings
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from functools import cache, wraps

import pytest

from tests.tools import pyqgis

_pools = []
_load = cache(runpy.run_path)


@contextmanager
def running_qgis(profile):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), pyqgis.start, [profile.environment]) as pool:
        _pools.append(pool)
        yield


def in_qgis(test):
    """The test's fixtures are pickled, and sent to its module's `worker`."""

    @pytest.mark.usefixtures("worker")
    @wraps(test)
    def submit(**fixtures):
        _pools[-1].submit(_call_unwrapped, test.__code__.co_filename, test.__name__, fixtures).result(300)

    return submit


def _call_unwrapped(file, name, arguments):
    """Call the function beneath the decorator of a test, with an empty project and with warnings as errors."""
    from qgis.core import QgsProject

    QgsProject.instance().clear()
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for harmless in ("numpy.ndarray size changed", "Setting the shape on a NumPy array"):  # see pyproject.toml
            warnings.filterwarnings("ignore", harmless)
        try:
            _load(file)[name].__wrapped__(**arguments)
        except BaseException:  # those of QGIS and pytest cannot be pickled
            raise AssertionError(traceback.format_exc()) from None
