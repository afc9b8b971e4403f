"""Making, reading and measuring features with OGR alone."""

import json

import numpy as np
from osgeo import ogr

from fsar_qgis import Features

from .rasters import quiet_gdal


def features(crs, *texts, **attributes):
    with quiet_gdal():
        geometries = [text and bytes(ogr.CreateGeometryFromWkt(text).ExportToIsoWkb(ogr.wkbNDR)) for text in texts]
    return Features(crs, geometries, attributes)


def geometry(wkb):
    with quiet_gdal():
        return ogr.CreateGeometryFromWkb(wkb)


def path_text(*coordinates):
    return "(" + ", ".join(" ".join(f"{value:.12f}" for value in point) for point in zip(*coordinates)) + ")"


def points(crs, *coordinates):
    return features(crs, *(f"POINT {path_text(*([value] for value in point))}" for point in zip(*coordinates)))


def vertices(shape):
    shape = geometry(shape) if isinstance(shape, bytes) else shape
    return (
        np.concatenate([vertices(part) for part in shape]) if shape.GetGeometryCount() else np.array(shape.GetPoints())
    )


def slant_box(simulated, az, rg):
    """The lon/lat ring on the ground whose corners are imaged at these azimuths and ranges."""
    lon, lat, _ = simulated.geometry.to_ground(np.take(az, [0, 0, 1, 1, 0]), np.take(rg, [0, 1, 1, 0, 0]))
    return path_text(lon, lat)


def read_layer(path, layer=0):
    """Each feature's attributes and geometry."""
    with quiet_gdal():
        dataset = ogr.Open(str(path))
        return [(row.items(), row.geometry() and row.geometry().Clone()) for row in dataset.GetLayer(layer)]


def read_features(path, layer=0):
    """Each feature's attributes, with its `vertices` among them."""
    return [{**row, "vertices": vertices(shape)} for row, shape in read_layer(path, layer)]


def write_geojson(path, kind, shapes):
    rows = [
        {"type": "Feature", "properties": {"number": number}, "geometry": {"type": kind, "coordinates": shape}}
        for number, shape in enumerate(np.asarray(shapes).tolist())
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": rows}))
    return path
