"""Reading and writing rasters with GDAL and numpy alone."""

import struct
from dataclasses import dataclass

import numpy as np
import pyproj
from osgeo import gdal, gdal_array, osr

from fsar_qgis.base.gdal_calls import gdal_calls

RAT_TYPES = {"u1": 1, "i2": 2, "i4": 3, "f4": 4, "f8": 5, "c8": 6, "c16": 9, "u2": 12, "u4": 13, "i8": 14, "u8": 15}


def quiet_gdal():
    return gdal_calls(AssertionError, GDAL_PAM_ENABLED="NO")


def with_sidecars():
    """Inside `quiet_gdal`, which neither reads nor writes `.aux.xml`."""
    return gdal_calls(AssertionError, GDAL_PAM_ENABLED="YES")


def centres(transform, shape):
    """The x and y of every cell."""
    rows, cols = np.indices(shape) + 0.5
    x, x_col, x_row, y, y_col, y_row = transform
    return x + cols * x_col + rows * x_row, y + cols * y_col + rows * y_row


@dataclass
class Stored:
    values: np.ndarray
    transform: tuple
    crs: str
    nodata: object
    tags: dict

    def centres(self):
        return centres(self.transform, self.values.shape[-2:])

    def lonlat(self):
        return transformed(self.crs, 4326, *self.centres())

    def slant_indices(self):
        x, y = self.centres()
        return -y - 0.5, x - 0.5


def read(path):
    with quiet_gdal():
        dataset = gdal.Open(str(path))
        nodata = dataset.GetRasterBand(1).GetNoDataValue()
        return Stored(
            dataset.ReadAsArray(), dataset.GetGeoTransform(), dataset.GetProjection(), nodata, dataset.GetMetadata()
        )


def describe(path):
    with quiet_gdal():
        return gdal.Info(str(path), format="json")


def values(path):
    """With NaN for -9999."""
    stored = read(path).values
    return np.where(stored == -9999, np.nan, stored)


def write(
    path, array, transform=None, crs=None, nodata=None, options=(), scale=None, offset=None, driver="GTiff", tags=None
):
    array = np.asarray(array)
    bands = array.reshape(-1, *array.shape[-2:])
    with quiet_gdal():
        kind = gdal_array.NumericTypeCodeToGDALTypeCode(array.dtype.type)
        dataset = gdal.GetDriverByName(driver).Create(str(path), *bands.shape[:0:-1], len(bands), kind, list(options))
        if tags:
            dataset.SetMetadata(tags)
        if transform is not None:
            dataset.SetGeoTransform([float(number) for number in transform])
        if crs:
            reference = osr.SpatialReference()
            reference.SetFromUserInput(crs)
            dataset.SetProjection(reference.ExportToWkt())
        for number, plane in enumerate(bands, 1):
            band = dataset.GetRasterBand(number)
            for setter, value in ((band.SetNoDataValue, nodata), (band.SetScale, scale), (band.SetOffset, offset)):
                if value is not None:
                    setter(value)
            band.WriteArray(plane)
        band = dataset = None
    return path


def rat_header(shape, dtype):
    header = bytearray(1000)
    sizes = [*reversed(shape), *[0] * (8 - len(shape))]
    struct.pack_into("<4sf2i8ii", header, 0, b"RAT2", 2.0, len(shape), 1, *sizes, RAT_TYPES[np.dtype(dtype).str[1:]])
    return header


def write_rat(path, array):
    """Without a sidecar. Any that the replaced file had is removed."""
    path.with_name(f"{path.name}.hdr").unlink(missing_ok=True)
    path.write_bytes(rat_header(array.shape, array.dtype) + array.tobytes())
    return path


def rewrite_rat(path, array):
    """New samples under the same header."""
    path.write_bytes(path.read_bytes()[:1000] + array.astype("<f4").tobytes())


def transformed(source, target, *coordinates):
    return pyproj.Transformer.from_crs(source, target, always_xy=True).transform(*coordinates)


def block_means(array, looks):
    """Of the values that are not NaN, in whole blocks."""
    rows, cols = array.shape[0] // looks[0], array.shape[1] // looks[1]
    blocks = array[: rows * looks[0], : cols * looks[1]].reshape(rows, looks[0], cols, looks[1])
    counts = np.isfinite(blocks).sum(axis=(1, 3))
    return np.where(counts > 0, np.nansum(blocks, axis=(1, 3)) / np.maximum(counts, 1), np.nan)


def worst(errors, least=1):
    """The largest error, of which at least `least` must be numbers."""
    errors = np.abs(np.asarray(errors))
    assert np.isfinite(errors).sum() >= least, f"only {np.isfinite(errors).sum()} of {errors.size} are valid"
    return np.nanmax(errors)


def same(first, second):
    return np.shape(first) == np.shape(second) and np.array_equal(first, second, equal_nan=True)
