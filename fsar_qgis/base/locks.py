"""Turns at libraries that are not thread-safe."""

from __future__ import annotations

import ctypes
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from types import ModuleType

_NETCDF_LOCK = threading.Lock()


@contextmanager
def netcdf_calls() -> Iterator[ModuleType | None]:
    """Lock the NetCDF library for this thread, and silence it. Yields netCDF4, or None where only GDAL is installed."""
    with _NETCDF_LOCK:
        library: ModuleType | None = None
        with suppress(ImportError):
            import netCDF4  # missing from the installers for Windows and macOS

            library = netCDF4
        _silence_hdf5()
        yield library


def _silence_hdf5() -> None:
    """HDF5 prints each failed look-up. NetCDF turns that off on its first thread only, and offers no call for it."""
    # A symbol is found through any module that links to it, except on Windows, which knows loaded libraries by name.
    modules = (sys.modules.get(name) for name in ("netCDF4._netCDF4", "osgeo._gdal"))
    files = ["hdf5.dll"] if sys.platform == "win32" else [module.__file__ for module in modules if module]
    for file in files:
        with suppress(OSError, AttributeError):
            ctypes.CDLL(file).H5Eset_auto2(ctypes.c_int64(0), None, None)
