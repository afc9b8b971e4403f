"""Plots in slant range record their pass, and the jobs warn only of another."""

from dataclasses import replace

import pytest
from osgeo import ogr

from fsar_qgis import plotstatistics, vectortomap, vectortoslant
from tests.support.rasters import quiet_gdal

OWN = "24simfsr0101 t01 L"


@pytest.mark.parametrize("ending", ["gpkg", "shp", "fgb"])
def test_a_file_keeps_the_record_and_its_own_pass_gets_no_warning(rat, tmp_path, log, ending):
    source, path = rat.root / "plots.geojson", tmp_path / f"slant.{ending}"
    vectortoslant(source, path, product=rat.product)
    with quiet_gdal():
        given, written = ogr.Open(str(source)), ogr.Open(str(path))
        names = [field.name for field in given.GetLayer().schema]
        assert [field.name for field in written.GetLayer().schema] == [*names, "fsar_pass"]
        assert {feature["fsar_pass"] for feature in written.GetLayer()} == {OWN}
    plotstatistics(path, raster=rat.path("slc", "hh"), control=log.control)
    plotstatistics(path, raster=rat.path("slc_coreg", "hh"), control=log.control)
    assert list(vectortomap(path, product=rat.product, control=log.control).attributes) == names
    assert not log.warned("slant range")


@pytest.mark.parametrize("other", ["24simfsr0301 t01 L", "24simfsr0101 t02 L", "24simfsr0101 t01 X"])
@pytest.mark.parametrize("job", [plotstatistics, vectortomap])
def test_plots_of_another_pass_try_or_band_are_reported(rat, log, job, other):
    plots = vectortoslant(rat.root / "plots.geojson", product=rat.product)
    plots = replace(plots, attributes={"FSAR_PASS": [None, other, *[OWN] * (len(plots) - 2)]})
    arguments = {"raster": rat.path("slc", "hh")} if job is plotstatistics else {}
    job(plots, product=rat.product, control=log.control, **arguments)
    assert log.warned(f"slant range of {other}, and so lies wrong in that of {OWN}")


def test_plots_without_a_record_are_measured_alike_and_the_pass_is_named(rat, log):
    plots, slc = vectortoslant(rat.root / "plots.geojson", product=rat.product), rat.path("slc", "hh")
    found = plotstatistics(replace(plots, attributes={}), raster=slc, control=log.control)
    assert found.attributes["mean_db"] == plotstatistics(plots, raster=slc).attributes["mean_db"]
    assert log.warned("taken to be in the slant range of pass 24simfsr0101")
