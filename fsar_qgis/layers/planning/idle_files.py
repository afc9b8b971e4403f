"""Closes the files that GDAL keeps open for virtual rasters between two readings.

One that two threads have read can stay open after its last layer is gone. Windows then cannot replace the file, and
elsewhere GDAL would serve the old contents to every new virtual raster.
"""

from __future__ import annotations

from osgeo import gdal

from ...base.errors import FsarError
from ...base.gdal_calls import gdal_calls, required
from ...formats.markup import Markup, element

_LARGEST_POOL = 1000


def close_idle_files() -> None:
    """Crowd them out of GDAL's pool with empty rasters, since it has no call for that. Layers reopen what they need."""
    size = gdal.GetConfigOption("GDAL_MAX_DATASET_POOL_SIZE", "100")
    count = min(int(size), _LARGEST_POOL) if size.isdecimal() else _LARGEST_POOL
    names = ("".join(_one_cell(element("Description", number))) for number in range(count))
    sources = (element("SimpleSource", element("SourceFilename", name)) for name in names)
    with gdal_calls(lambda reason: FsarError("GDAL", reason)):
        crowd = required(gdal.Open("".join(_one_cell(*sources))))
        crowd.ReadRaster()
        del crowd


def _one_cell(*children: Markup) -> Markup:
    band = element("VRTRasterBand", *children, dataType="Byte", band=1)
    return element("VRTDataset", band, rasterXSize=1, rasterYSize=1)
