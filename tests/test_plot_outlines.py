"""Outlines that cross themselves, and what a repair leaves beside a plot."""

import numpy as np
import pytest

from fsar_qgis import InputError, plotstatistics
from fsar_qgis.vector.writing import write_features
from tests.support import rasters, vectors

UTM = "EPSG:32632"
WEST, SOUTH = 600_000, 5_300_000


def path(*offsets):
    return vectors.path_text(WEST + np.array(offsets[::2]), SOUTH + np.array(offsets[1::2]))


SQUARE = f"POLYGON ({path(0, 0, 40, 0, 40, 40, 0, 40, 0, 0)})"
BOW_TIE = path(0, 0, 40, 0, 0, 40, 40, 40, 0, 0)
ANGLE = 0, 0, 40, 0, 40, 20, 20, 20, 20, 40, 0, 40
REPAIRED = f"GEOMETRYCOLLECTION ({SQUARE}, LINESTRING {path(40, 40, 60, 60)}, POINT {path(70, 70)})"


@pytest.fixture
def raster(tmp_path):
    return rasters.write(tmp_path / "a.tif", np.ones((100, 100), "f4"), (WEST - 10, 1, 0, SOUTH + 90, 0, -1), UTM)


@pytest.mark.parametrize(
    ("rings", "pixels", "is_crossed"),
    [
        (BOW_TIE, 1600, True),
        (f"{BOW_TIE}, {path(2, 15, 7, 15, 7, 25, 2, 25, 2, 15)}", 1550, True),
        (path(*ANGLE, *ANGLE, 0, 0), 1200, True),
        (path(0, 0, 40, 0, 40, 40, 0, 40, 0, 2, 38, 2, 38, 38, 2, 38, 2, 0, 0, 0), 1596, True),
        (path(0, 0, 40, 0, 40, 40, 0, 40, 0, 0, 10, 10, 10, 30, 30, 30, 30, 10, 10, 10, 0, 0), 1200, False),
    ],
    ids=["corners out of order", "with a hole", "digitised twice", "walked twice", "keyhole"],
)
def test_a_crossed_outline_is_measured_whole_and_named(raster, rings, pixels, is_crossed, log):
    plots = vectors.features(UTM, SQUARE, f"POLYGON ({rings})", crop=["rye", "rye"], Name=["north", "south"])
    result = plotstatistics(plots, raster=raster, control=log.control)
    assert result.attributes["pixels"] == [1600, pixels] and result.geometries == plots.geometries
    assert ["cross themselves: 2 (south)." in text for text in log.warnings] == [True] * is_crossed


def test_a_line_does_not_stop_the_other_plots(raster, log):
    line = f"LINESTRING {path(0, 0, 9, 9)}"
    plots = vectors.features(UTM, REPAIRED, line, name=["repaired", "collapsed"])
    assert plotstatistics(plots, raster=raster, control=log.control).attributes["pixels"] == [1600, 0]
    assert log.warned("first: 2 (collapsed).") and not log.warned("(repaired)") and "1 (repaired)" in log.infos[0]
    with pytest.raises(InputError, match=r"Holds lines.* 1 \(hedge\)"):
        plotstatistics(vectors.features(UTM, line, name=["hedge"]), raster=raster)


def test_processing_measures_them_too(raster, profile, tmp_path):
    plots = vectors.features(UTM, REPAIRED, f"POLYGON ({BOW_TIE})", name=["repaired", "crossed"])
    write_features(plots, tmp_path / "plots.gpkg")
    process = profile.run("plotstatistics", INPUT=tmp_path / "plots.gpkg", RASTER=raster, OUTPUT=tmp_path / "a.gpkg")
    assert process.returncode == 0 and "2 (crossed)" in process.stdout + process.stderr, process.stderr
    assert [row["pixels"] for row in vectors.read_features(tmp_path / "a.gpkg")] == [1600, 1600]
