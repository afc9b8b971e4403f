"""The same results, and no noise, with whichever optional libraries are installed."""

import os
import sys

import netCDF4
import numpy as np
import pytest

from fsar_qgis import Control, FsarError
from fsar_qgis.base.crs import LONLAT, Transform
from fsar_qgis.formats.netcdf import read_variables
from fsar_qgis.simulator.tracks import _write_netcdf

NAN = np.nan
# The type, the attributes, the stored numbers before a last cell that is never written, and their meaning.
VARIABLES = {
    "packed": ("i2", {"scale_factor": 0.5, "add_offset": 100.0}, [2, -4], [101, 98, NAN]),
    "single": ("f4", {"missing_value": np.float32(0.1)}, [0.1, 2], [NAN, 2, NAN]),
    "double": ("f8", {"valid_range": [0.0, 9.0]}, [10, 2], [NAN, 2, NAN]),
    "filled": ("i4", {"_FillValue": -9999, "scale_factor": 2.0}, [-9999, 2], [NAN, 4, NAN]),
    "unsigned": ("i2", {"_Unsigned": "true", "_FillValue": -1}, [-2, 2], [65534, 2, NAN]),
    "long": ("i8", {}, [1, 2], [1, 2, NAN]),
}
IN_THREADS = """
import sys, threading
from pathlib import Path
if sys.argv[2] == "GDAL":
    sys.modules["netCDF4"] = None
from fsar_qgis.formats.netcdf import read_variables
read = lambda: print(len(read_variables(Path(sys.argv[1]))))
read()
for _ in range(2):
    thread = threading.Thread(target=read)
    thread.start()
    thread.join()
"""


@pytest.fixture
def path(tmp_path):
    with netCDF4.Dataset(tmp_path / "a.nc", "w") as dataset:
        dataset.createDimension("sample", 3)
        dataset.createVariable("Scalar", "f8")[...] = 4.5
        for name, (kind, attributes, stored, _) in VARIABLES.items():
            variable = dataset.createVariable(name, kind, ["sample"], fill_value=attributes.get("_FillValue"))
            variable.set_auto_maskandscale(False)
            variable.setncatts({key: value for key, value in attributes.items() if key != "_FillValue"})
            variable[:2] = stored
    return tmp_path / "a.nc"


@pytest.mark.parametrize("reader", ["netCDF4", "GDAL"])
def test_netcdf_numbers_are_unpacked(path, monkeypatch, reader):
    if reader == "GDAL":
        monkeypatch.setitem(sys.modules, "netCDF4", None)
    np.testing.assert_equal(read_variables(path), {"scalar": 4.5, **{name: row[3] for name, row in VARIABLES.items()}})


@pytest.mark.parametrize("reader", ["netCDF4", "GDAL"])
def test_netcdf_is_silent_on_any_thread(path, profile, reader):
    process = profile.python("-c", IN_THREADS, path, reader)
    assert (process.stdout.split(), process.stderr) == (["7"] * 3, "")


@pytest.mark.parametrize("reader", ["netCDF4", "GDAL"])
def test_netcdf_under_a_path_that_its_library_cannot_open(tmp_path, monkeypatch, reader):
    """A name that is no UTF-8 stands for one outside the code page of Windows."""
    path, temporary = tmp_path / os.fsdecode("Łódź.nc".encode("cp1250")), tmp_path / "temporary"
    temporary.mkdir()
    monkeypatch.setenv("TMPDIR", str(temporary))
    if reader == "GDAL":
        monkeypatch.setitem(sys.modules, "netCDF4", None)
    _write_netcdf(path, {"track": np.eye(2)}, Control())
    np.testing.assert_equal(read_variables(path)["track"], np.eye(2))
    assert not list(temporary.iterdir())


def test_a_missing_pyproj_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyproj", None)
    with pytest.raises(FsarError, match="Install python3-pyproj"):
        Transform(LONLAT, "EPSG:32632")
