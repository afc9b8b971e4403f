"""The quicklooks that the desktop shows."""

import json

import numpy as np
import pytest
from osgeo import gdal, gdal_array

from tests.support import rasters

READ_PICTURE = """
import json, re, sys
from pathlib import Path
from osgeo import gdal_array
from fsar_qgis.gui.pictures import read_picture
peak = lambda: int(re.search(r"VmHWM:\\s*(\\d+)", Path("/proc/self/status").read_text())[1]) / 1024
before, image = peak(), read_picture(Path(sys.argv[1]))
colours = [image.pixelColor(9, y).getRgb() for y in (9, 1990)]
print(json.dumps([image.width(), image.height(), colours, peak() - before]))
"""


@pytest.mark.parametrize(
    ("ending", "lower", "palette", "colour"),
    [
        ("png", np.uint8([200, 100, 50]), False, [200, 100, 50, 255]),
        ("png", np.uint16([257 * 200]), False, [200, 200, 200, 255]),
        ("png", np.uint8([1]), True, [200, 100, 50, 255]),
        ("jpg", np.uint8([200]), False, [200, 200, 200, 255]),
    ],
    ids=["colours", "16 bits", "palette", "jpeg"],
)
def test_a_large_picture_is_never_decoded_whole(profile, tmp_path, ending, lower, palette, colour):
    path = tmp_path / f"large.{ending}"
    with rasters.quiet_gdal():
        halves = gdal_array.OpenArray(np.stack([0 * lower, lower], 1)[..., None])
        if palette:
            table = gdal.ColorTable()
            table.CreateColorRamp(0, (0, 0, 0, 255), 1, tuple(colour))
            halves.GetRasterBand(1).SetColorTable(table)
        gdal.Translate(str(path), halves, width=2000, height=16000)
    process = profile.python("-c", READ_PICTURE, path)
    *picture, megabytes = json.loads(process.stdout or pytest.fail(process.stderr))
    assert picture == [250, 2000, [[0, 0, 0, 255], colour]]
    assert megabytes < 45 and list(tmp_path.iterdir()) == [path]
