"""Read, calibrate, geocode and back-project F-SAR products. Needs no QGIS.

Public are the names in `__all__`, and `fsar_qgis.layers.load_product` inside QGIS. All else is private.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .base.control import Control
from .base.errors import CancelledError, FormatError, FsarError, InputError, OutputError, ProductError

if TYPE_CHECKING:
    from .formats.features import Features
    from .jobs.calibrate import calibrate
    from .jobs.composite import composite
    from .jobs.demtoslant import demtoslant
    from .jobs.footprints import footprints
    from .jobs.geocode import geocode, regeocode
    from .jobs.interferogram import interferogram
    from .jobs.plotstatistics import plotstatistics
    from .jobs.rastertoslant import rastertoslant
    from .jobs.sample import sample
    from .jobs.tracks import tracks
    from .jobs.vectortomap import vectortomap
    from .jobs.vectortoslant import vectortoslant
    from .product.discovery import find_products, open_product

__all__ = [
    "CancelledError",
    "Control",
    "Features",
    "FormatError",
    "FsarError",
    "InputError",
    "OutputError",
    "ProductError",
    "calibrate",
    "composite",
    "demtoslant",
    "find_products",
    "footprints",
    "geocode",
    "interferogram",
    "open_product",
    "plotstatistics",
    "rastertoslant",
    "regeocode",
    "sample",
    "tracks",
    "vectortomap",
    "vectortoslant",
]

_NOT_IN_A_JOB_OF_THEIR_NAME = {
    "Features": "formats.features",
    "find_products": "product.discovery",
    "open_product": "product.discovery",
    "regeocode": "jobs.geocode",
}


def __getattr__(name: str) -> Any:
    """Import on first use, so that QGIS starts without loading numpy, lxml and pyproj for us."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_NOT_IN_A_JOB_OF_THEIR_NAME.get(name, f'jobs.{name}')}", __name__), name)


def __dir__() -> list[str]:
    return list(__all__)
