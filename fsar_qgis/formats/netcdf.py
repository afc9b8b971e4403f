"""NetCDF track files, through netCDF4 where it is installed and through GDAL elsewhere."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal

from ..base.files import cannot_read
from ..base.gdal_calls import gdal_calls, required
from ..base.locks import NETCDF_LOCK


def read_variables(path: Path) -> dict[str, np.ndarray]:
    """Every numeric variable as float64, by lower-case name, with NaN for missing values."""
    with NETCDF_LOCK:
        try:
            import netCDF4
        except ImportError:
            return _through_gdal(path)
        try:
            # From memory, because the library cannot open every path that Python can.
            with netCDF4.Dataset("tracks", memory=path.read_bytes()) as dataset:
                return {
                    name.lower(): np.ma.filled(np.ma.asarray(variable[...], float), np.nan)
                    for name, variable in dataset.variables.items()
                    if np.dtype(variable.dtype).kind in "iuf"
                }
        except (OSError, RuntimeError) as error:
            raise cannot_read(path, error) from error


def _through_gdal(path: Path) -> dict[str, np.ndarray]:
    """The multidimensional API, because the classic one flips rows."""

    def values(array: Any) -> np.ndarray:
        numbers = np.frombuffer(required(array.Read(buffer_datatype=double)), float).copy()
        numbers[numbers == array.GetNoDataValueAsDouble()] = np.nan
        return numbers.reshape([dimension.GetSize() for dimension in array.GetDimensions()])

    with gdal_calls(partial(cannot_read, path)):
        double = gdal.ExtendedDataType.Create(gdal.GDT_Float64)
        group = required(gdal.OpenEx(str(path), gdal.OF_MULTIDIM_RASTER | gdal.OF_VERBOSE_ERROR)).GetRootGroup()
        arrays = {name.lower(): group.OpenMDArray(name) for name in group.GetMDArrayNames()}
        return {name: values(a) for name, a in arrays.items() if a.GetDataType().GetClass() == gdal.GEDTC_NUMERIC}
