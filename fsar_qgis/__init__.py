"""Read, calibrate, geocode and back-project F-SAR products. Needs no QGIS.

Public are the names in `__all__`, and `fsar_qgis.layers.load_product` inside QGIS. All else is private.
"""

from __future__ import annotations

import pkgutil
from importlib import import_module
from typing import TYPE_CHECKING

from . import jobs
from .base.control import Control as Control
from .base.errors import (
    CancelledError as CancelledError,
    FormatError as FormatError,
    FsarError as FsarError,
    InputError as InputError,
    OutputError as OutputError,
    ProductError as ProductError,
)

if TYPE_CHECKING:
    from .jobs.backscatter import backscatter as backscatter
    from .jobs.calibrate import calibrate as calibrate
    from .jobs.check import check as check
    from .jobs.composite import composite as composite
    from .jobs.demtoslant import demtoslant as demtoslant
    from .jobs.footprints import footprints as footprints
    from .jobs.geocode import geocode as geocode
    from .jobs.interferogram import interferogram as interferogram
    from .jobs.open_raster import open_raster as open_raster
    from .jobs.plotstatistics import plotstatistics as plotstatistics
    from .jobs.plottable import plottable as plottable
    from .jobs.polarimetry import polarimetry as polarimetry
    from .jobs.rastertoslant import rastertoslant as rastertoslant
    from .jobs.regeocode import regeocode as regeocode
    from .jobs.sample import sample as sample
    from .jobs.slctogamma0 import slctogamma0 as slctogamma0
    from .jobs.slctosigma0 import slctosigma0 as slctosigma0
    from .jobs.terrain import terrain as terrain
    from .jobs.timeseries import timeseries as timeseries
    from .jobs.tomogram import tomogram as tomogram
    from .jobs.tracks import tracks as tracks
    from .jobs.vectortomap import vectortomap as vectortomap
    from .jobs.vectortoslant import vectortoslant as vectortoslant
    from .product.discovery import find_products as find_products, open_product as open_product
    from .steps.lazy_raster import LazyRaster as LazyRaster
    from .vector.table import Features as Features

_MODULES = {
    "Features": "vector.table",
    "LazyRaster": "steps.lazy_raster",
    "find_products": "product.discovery",
    "open_product": "product.discovery",
    **{job.name: f"jobs.{job.name}" for job in pkgutil.iter_modules(jobs.__path__)},
}
if not TYPE_CHECKING:  # a type checker would not follow this, and then hide the names above
    __all__ = sorted(
        [
            *_MODULES,
            "CancelledError",
            "Control",
            "FormatError",
            "FsarError",
            "InputError",
            "OutputError",
            "ProductError",
        ]
    )


def __getattr__(name: str) -> object:
    """Import on first use, so that QGIS starts without loading numpy and pyproj for us."""
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_MODULES[name]}", __name__), name)


def __dir__() -> list[str]:
    return list(globals()["__all__"])
