"""A file that GDAL has kept open for some virtual raster neither blocks its replacement nor shows in its place."""

import numpy as np
import pytest
from osgeo import gdal
from qgis.core import QgsProject, QgsRasterLayer
from qgis.PyQt.QtCore import QCoreApplication

import fsar_qgis
from fsar_qgis.layers.projects.results import name_and_style
from tests.support import rasters
from tests.support.canvas import shown
from tests.support.descriptors import is_open
from tests.support.worker import in_qgis


def kept_open(path, virtual):
    """A virtual raster that has read a file. Drawing leaves such a handle behind in a few runs of a hundred."""
    with rasters.quiet_gdal():
        dataset = gdal.Open(virtual)
        dataset.ReadRaster()
    assert is_open(path)
    return dataset


def loaded(path):
    name_and_style(QgsProject.instance().addMapLayer(QgsRasterLayer(str(path), "")))
    QCoreApplication.processEvents()
    return QgsProject.instance().layerTreeRoot().layerOrder()[-1]


@pytest.mark.parametrize("job", ["timeseries", "geocode"])
@in_qgis
def test_a_result_that_was_replaced_shows_its_new_values(rat, tmp_path, job):
    path, source = tmp_path / "a.tif", rat.product if job == "timeseries" else rat.path("slc", "hh")
    getattr(fsar_qgis, job)(source, path, spacing=6)
    virtual = loaded(path).source()
    QgsProject.instance().clear()
    keeper = kept_open(path, virtual)
    getattr(fsar_qgis, job)(source, path, spacing=4)
    stored = rasters.values(path)
    expected = stored[0] if job == "timeseries" else 20 * np.log10(np.where(stored, abs(stored), np.nan))
    assert rasters.worst(shown(loaded(path)) - expected, 1000) < 0.001
    del keeper


@in_qgis
def test_it_is_closed_at_the_moment_of_replacing(tmp_path):
    from fsar.processing_provider.releasing import while_released

    path = rasters.write(tmp_path / "a.tif", np.ones((2, 2), "f4"))
    source = f"<SimpleSource><SourceFilename>{path}</SourceFilename></SimpleSource>"
    band = f'<VRTRasterBand dataType="Float32" band="1">{source}</VRTRasterBand>'
    keeper = kept_open(path, f'<VRTDataset rasterXSize="1" rasterYSize="1">{band}</VRTDataset>')
    assert while_released(path, lambda: is_open(path)) is False
    del keeper
