"""Inputs and results of the provider's tests, written and read with plain GDAL."""

from __future__ import annotations

import json
from pathlib import Path

import numpy as np
from osgeo import gdal, gdal_array, ogr, osr

from fsar_qgis.base.gdal_calls import gdal_calls

SLANT = (0, 1, 0, 0, 0, -1)


def with_gdal():
    return gdal_calls(AssertionError, GDAL_PAM_ENABLED="NO")


def delivered(product: Path, prefix: str, channel: str = "") -> Path:
    (path,) = (p for p in product.rglob(f"{prefix}_24*_L{channel}_t*") if p.suffix in (".rat", ".tif"))
    return path


def listing(folder: Path) -> dict[Path, int]:
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*") if path.is_file()}


def _reference(crs: str):
    reference = osr.SpatialReference()
    reference.SetFromUserInput(crs)
    reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return reference


@with_gdal()
def transformed(x, y, source: str, target: str) -> np.ndarray:
    points = np.column_stack([np.ravel(x), np.ravel(y)]).tolist()
    result = osr.CoordinateTransformation(_reference(source), _reference(target)).TransformPoints(points)
    return np.array(result).T[:2].reshape(2, *np.shape(x))


@with_gdal()
def read_raster(path: Path) -> np.ndarray:
    return gdal.Open(str(path)).ReadAsArray()


@with_gdal()
def describe(path: Path) -> dict:
    return gdal.Info(str(path), format="json")


def centres(transform, shape) -> tuple[np.ndarray, np.ndarray]:
    rows, cols = np.indices(shape) + 0.5
    return transform[0] + cols * transform[1], transform[3] + rows * transform[5]


def lonlat_of(path: Path) -> np.ndarray:
    """Of the centre of each cell."""
    info = describe(path)
    x, y = centres(info["geoTransform"], info["size"][::-1])
    return transformed(x, y, info["coordinateSystem"]["wkt"], "EPSG:4326")


@with_gdal()
def write_raster(path: Path, values: np.ndarray, transform=SLANT, crs: str = "") -> Path:
    bands = values.reshape(-1, *values.shape[-2:])
    kind = gdal_array.NumericTypeCodeToGDALTypeCode(values.dtype)
    dataset = gdal.GetDriverByName("GTiff").Create(str(path), *bands.shape[:0:-1], len(bands), kind)
    dataset.SetGeoTransform(transform)
    if crs:
        dataset.SetSpatialRef(_reference(crs))
    for number, band in enumerate(bands, 1):
        dataset.GetRasterBand(number).WriteArray(band)
    return path


def write_geojson(path: Path, kind: str, shapes) -> Path:
    features = [
        {"type": "Feature", "properties": {"number": number}, "geometry": {"type": kind, "coordinates": shape}}
        for number, shape in enumerate(np.asarray(shapes).tolist())
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


def _vertices(geometry) -> list:
    parts = [geometry.GetGeometryRef(index) for index in range(geometry.GetGeometryCount())]
    return [vertex for part in parts for vertex in _vertices(part)] if parts else geometry.GetPoints()


@with_gdal()
def read_features(path: Path, layer: int | str = 0) -> list[dict]:
    """The attributes of each feature, and its `vertices`."""
    dataset = ogr.Open(str(path))
    return [{**row.items(), "vertices": np.array(_vertices(row.GetGeometryRef()))} for row in dataset.GetLayer(layer)]
