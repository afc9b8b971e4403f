"""What the simulator has written, read with GDAL and the standard library."""

import json
import struct
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pyproj
from osgeo import gdal

from fsar_qgis.base.gdal_calls import gdal_calls
from fsar_qgis.simulator import Geometry, Scenario, write_delivery

SMALL = Scenario(rows=200, cols=128, polarisations=("hh", "hv", "vv"))
SCENARIOS = {
    "rat": replace(SMALL, rows=400, cols=256, cell=2.0),
    "cog": replace(SMALL, format="cog", relief="forest", extras=True, heading=255.0, presumming=(2, 3)),
    "old": replace(SMALL, old_style=True, lon=36.9, lat=-3.4, look="left", relief="steep", squint=-2.0),
}
CENTRED = pyproj.Transformer.from_crs("EPSG:4979", "EPSG:4978", always_xy=True)


class Simulated:
    def __init__(self, scenario, folder):
        self.scenario, self.geometry = scenario, Geometry(scenario)
        self.delivery = write_delivery(scenario, folder)

    def path(self, prefix, channel="", pattern="{}_24*_L{}_t01.[rt][ai][tf]"):
        return min(self.delivery.campaign.rglob(pattern.format(prefix, channel)))

    def read(self, prefix, channel=""):
        values = raster(self.path(prefix, channel))[0]
        return np.where(values == -9999, np.nan, values)

    def lonlat(self, row, col):
        west, step_east, _, north, _, step_north = raster(self.path("sr2geo_az"))[1]
        to_lonlat = pyproj.Transformer.from_crs(self.geometry.crs, "EPSG:4326", always_xy=True)
        return to_lonlat.transform(west + (col + 0.5) * step_east, north + (row + 0.5) * step_north)


def raster(path):
    with gdal_calls(AssertionError):
        dataset = gdal.Open(str(path))
        return dataset.ReadAsArray(), dataset.GetGeoTransform(), dataset.GetSpatialRef()


def small_rat(path, dtype="<f8"):
    data = path.read_bytes()
    ndim, _, *sizes = struct.unpack_from("<10i", data, 8)
    return np.frombuffer(data, dtype, offset=1000).reshape(sizes[:ndim][::-1])


def netcdf(path, name):
    with gdal_calls(AssertionError):
        return gdal.OpenEx(str(path), gdal.OF_MULTIDIM_RASTER).GetRootGroup().OpenMDArray(name).ReadAsArray()


def numbers(path, name):
    text = ElementTree.parse(path).find(f".//parameter[@name='{name}']/value").text
    return np.array(json.loads(text))
