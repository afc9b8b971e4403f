"""Making, reading and measuring features with OGR alone."""

import json
import sqlite3
from contextlib import closing

import numpy as np
from osgeo import gdal, ogr, osr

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


def write_site(path, *layers):
    """A GeoPackage with the raster `dsm`, and these layers of one point that has the id 7."""
    with quiet_gdal():
        dataset = gdal.GetDriverByName("GPKG").Create(str(path), 4, 4, 1, gdal.GDT_Float32, ["RASTER_TABLE=dsm"])
        reference = osr.SpatialReference()
        reference.ImportFromEPSG(4326)
        dataset.SetSpatialRef(reference)
        dataset.SetGeoTransform((11.2, 0.025, 0, 48.1, 0, -0.025))
        dataset.GetRasterBand(1).Fill(600)
        dataset.FlushCache()
        for name in layers:
            layer = dataset.CreateLayer(name, reference, ogr.wkbPoint)
            layer.CreateField(ogr.FieldDefn("name"))
            row = ogr.Feature(layer.GetLayerDefn())
            row.SetFID(7)
            row.SetField("name", name)
            row.SetGeometry(ogr.CreateGeometryFromWkt("POINT (11.25 48.05)"))
            layer.CreateFeature(row)
    return path


def query(path, statement):
    """The rows of a GeoPackage's own tables."""
    with closing(sqlite3.connect(path)) as database:
        return database.execute(statement).fetchall()


def tables(path):
    return {name for (name,) in query(path, "SELECT table_name FROM gpkg_contents")}
