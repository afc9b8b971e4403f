"""NetCDF track files, through netCDF4 where it is installed and through GDAL elsewhere."""

from __future__ import annotations

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np
from osgeo import gdal

from ..base.files import cannot_read, scratch_name
from ..base.gdal_calls import gdal_calls, required
from ..base.locks import netcdf_calls

_PACKING = (
    "_FillValue", "missing_value", "valid_range", "valid_min", "valid_max", "scale_factor", "add_offset", "_Unsigned",
)  # fmt: skip
# What the format leaves in cells that were never written. Its conventions give bytes none.
_DEFAULT_FILL = {
    "int16": -32767,
    "uint16": 65535,
    "int32": -2147483647,
    "uint32": 4294967295,
    "int64": -9223372036854775806,
    "uint64": 18446744073709551614,
    "float32": 9.969209968386869e36,
    "float64": 9.969209968386869e36,
}


def read_variables(path: Path) -> dict[str, np.ndarray]:
    """Read every numeric variable as float64, by lower-case name, unpacked and with NaN for missing values."""
    with netcdf_calls() as library:
        try:
            if library:
                return _through_library(library, path)
            with ascii_stand_in(path) as stand_in:
                if stand_in != path:
                    shutil.copyfile(path, stand_in)
                return _through_gdal(stand_in, path)
        except (OSError, RuntimeError, ValueError) as error:
            raise cannot_read(path, error) from error


@contextmanager
def ascii_stand_in(path: Path) -> Iterator[Path]:
    """Yield `path` if it is plain ASCII, or else the name of a temporary file that is removed afterwards.

    On Windows, the NetCDF library opens no path with letters outside the system's code page, such as `Łódź`.
    """
    folders = [folder for name in ("TMPDIR", "TEMP", "TMP") if (folder := os.environ.get(name))]
    if str(path).isascii() or not folders:
        yield path
        return
    stand_in = scratch_name(Path(next(filter(str.isascii, folders), folders[0]), "fsar")).with_suffix(".nc")
    try:
        yield stand_in
    finally:
        with suppress(OSError):
            stand_in.unlink()


def _unpacked(stored: np.ndarray, kind: str, attributes: dict[str, object]) -> np.ndarray:
    """The meaning of stored numbers of the numpy type `kind`. Both readers leave it to this, so that they agree."""
    wrap = 256.0 ** np.dtype(kind).itemsize if str(attributes.get("_Unsigned")).lower() == "true" else 0.0

    def numbers(name: str, *default: float) -> np.ndarray:
        found = np.asarray(attributes.get(name, default)).ravel()
        return np.asarray(default if found.dtype.kind in "SU" else found, float)

    def as_stored(values: np.ndarray) -> np.ndarray:
        with np.errstate(over="ignore"):
            values = values.astype(kind).astype(float) if kind == "float32" else values
        return np.where(values < 0, values + wrap, values)

    values = as_stored(np.asarray(stored, float))
    fill = numbers("_FillValue", _DEFAULT_FILL.get(kind, np.nan))
    limits = numbers("valid_range", *numbers("valid_min", -np.inf), *numbers("valid_max", np.inf))
    low, high = as_stored(limits)
    is_missing = np.isin(values, as_stored(np.append(fill, numbers("missing_value"))))
    unpacked = values * numbers("scale_factor", 1)[0] + numbers("add_offset", 0)[0]
    return np.where(is_missing | (values < low) | (values > high), np.nan, unpacked)


def _through_library(library: ModuleType, path: Path) -> dict[str, np.ndarray]:
    # From memory, because the library cannot open every path that Python can.
    with library.Dataset("tracks", memory=path.read_bytes()) as dataset:
        dataset.set_auto_maskandscale(False)
        return {
            name.lower(): _unpacked(variable[...], np.dtype(variable.dtype).name, vars(variable))
            for name, variable in dataset.variables.items()
            if np.dtype(variable.dtype).kind in "iuf"
        }


def _through_gdal(file: Path, path: Path) -> dict[str, np.ndarray]:
    """Read `file`, which stands for `path`, with the multidimensional API, because the classic one flips rows."""

    def values(array: Any) -> np.ndarray:
        shape = [dimension.GetSize() for dimension in array.GetDimensions()]
        stored = np.frombuffer(required(array.Read(buffer_datatype=double)) if all(shape) else b"", float)
        listed = array.GetAttributes(["SHOW_ALL=YES"])
        attributes = {each.GetName(): each.Read() for each in listed if each.GetName() in _PACKING}
        kind = gdal.GetDataTypeName(array.GetDataType().GetNumericDataType()).lower().replace("byte", "uint8")
        return _unpacked(stored.reshape(shape), kind, attributes)

    with gdal_calls(partial(cannot_read, path)):
        double = gdal.ExtendedDataType.Create(gdal.GDT_Float64)
        group = required(gdal.OpenEx(str(file), gdal.OF_MULTIDIM_RASTER | gdal.OF_VERBOSE_ERROR)).GetRootGroup()
        arrays = {name.lower(): group.OpenMDArray(name) for name in group.GetMDArrayNames(["SHOW_ALL=YES"]) or ()}
        return {name: values(a) for name, a in arrays.items() if a.GetDataType().GetClass() == gdal.GEDTC_NUMERIC}
