"""Coordinate reference systems, given as WKT or as `EPSG:n`. The only module that touches pyproj."""

from __future__ import annotations

import os
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, Callable, TypeVar

import numpy as np

from .arrays import Coordinates
from .control import WORKER_NAME
from .errors import InputError
from .i18n import tr

Result = TypeVar("Result")

LONLAT = "EPSG:4326"
SLANT_RANGE = (
    'ENGCRS["F-SAR slant range",EDATUM["F-SAR image"],CS[Cartesian,2],'
    'AXIS["range (X)",east,ORDER[1],LENGTHUNIT["metre",1]],'
    'AXIS["negative azimuth (Y)",north,ORDER[2],LENGTHUNIT["metre",1]]]'
)


def is_on_earth(crs: str) -> bool:
    """False for no CRS at all and for engineering ones, such as that of slant range."""
    return bool(crs) and not crs.lstrip().upper().startswith(("ENGCRS", "ENGINEERINGCRS", "LOCAL_CS"))


def _find_data(pyproj: Any) -> None:
    """In a virtual environment, Debian's pyproj looks for PROJ's data in the wrong place. GDAL knows the right one."""
    try:
        pyproj.datadir.get_data_dir()
    except pyproj.exceptions.DataDirError:
        from osgeo import osr

        pyproj.datadir.set_data_dir(os.pathsep.join(osr.GetPROJSearchPaths()))


def _with_pyproj(function: Callable[[Any], Result]) -> Result:
    """Call `function(pyproj)` on a thread that Python started: pyproj 3.7.1 crashes in Qt's pool threads."""

    def call() -> Result:
        import pyproj  # slow to import, and many jobs stay in one CRS

        try:
            _find_data(pyproj)
            return function(pyproj)
        except pyproj.exceptions.ProjError as error:
            message = tr("The coordinate system cannot be used ({reason}). Assign the right one to the layer.")
            raise InputError("", message.format(reason=error)) from error

    thread = threading.current_thread()
    if thread is threading.main_thread() or thread.name.startswith(WORKER_NAME):
        return call()
    with ThreadPoolExecutor(1, WORKER_NAME) as pool:
        return pool.submit(call).result()


def _horizontal(pyproj: Any, crs: str) -> Any:
    parsed = pyproj.CRS(crs)
    return parsed.sub_crs_list[0] if parsed.is_compound else parsed


def as_wkt(crs: str) -> str:
    return _with_pyproj(lambda pyproj: str(pyproj.CRS(crs).to_wkt())) if ":" in crs[:5] else crs


def is_geographic(crs: str) -> bool:
    return _with_pyproj(lambda pyproj: bool(_horizontal(pyproj, crs).is_geographic))


def _apply(transformer: Any, *coordinates: Coordinates) -> list[np.ndarray]:
    arrays = np.broadcast_arrays(*(np.asarray(values, np.float64) for values in coordinates))
    # pyproj takes an array of one element for a scalar, which numpy deprecates, so there are always more.
    padded = [np.append(values.ravel(), (np.nan, np.nan)) for values in arrays]
    results = _with_pyproj(lambda pyproj: transformer.transform(*padded))
    return [np.where(np.isfinite(values), values, np.nan)[:-2].reshape(arrays[0].shape) for values in results]


class Transform:
    """Horizontal coordinates, east first, from one CRS to another. NaN where there are none."""

    def __init__(self, source: str, target: str) -> None:
        def create(pyproj: Any) -> Any:
            ends = _horizontal(pyproj, source), _horizontal(pyproj, target)
            same = ends[0].equals(ends[1], ignore_axis_order=True)
            return None if same else pyproj.Transformer.from_crs(*ends, always_xy=True)

        self._transformer = None if source == target else _with_pyproj(create)
        self.is_identity = self._transformer is None

    def __call__(self, x: Coordinates, y: Coordinates) -> tuple[np.ndarray, np.ndarray]:
        if self.is_identity:
            return np.asarray(x), np.asarray(y)
        x, y = _apply(self._transformer, x, y)
        return x, y


@dataclass(frozen=True)
class VerticalDatum:
    name: str
    crs: str
    metres_per_unit: float = 1.0

    def undulation(self) -> Callable[[Coordinates, Coordinates], np.ndarray] | None:
        """The datum's height above the ellipsoid as a function of lon and lat, or None if PROJ lacks its grid."""

        def create(pyproj: Any) -> Any:
            source = pyproj.crs.CompoundCRS(self.name, [LONLAT, self.crs])
            try:
                # A ballpark transform would pass heights through unchanged.
                return pyproj.Transformer.from_crs(source, "EPSG:4979", always_xy=True, allow_ballpark=False)
            except pyproj.exceptions.ProjError:
                return None

        transformer = _with_pyproj(create)
        return None if transformer is None else lambda lon, lat: _apply(transformer, lon, lat, 0.0)[2]


def vertical_datum(crs: str) -> VerticalDatum | None:
    """The vertical part of a compound CRS."""

    def find(pyproj: Any) -> VerticalDatum | None:
        for part in pyproj.CRS(crs).sub_crs_list:
            if part.is_vertical:
                return VerticalDatum(part.name, part.to_wkt(), part.axis_info[0].unit_conversion_factor)
        return None

    return _with_pyproj(find)
