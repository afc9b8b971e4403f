import random
import struct

import numpy as np
import pytest

from fsar_qgis import FormatError, FsarError
from fsar_qgis.formats import rat
from fsar_qgis.formats.envi import read_sidecar
from fsar_qgis.raster.files import open_raster
from fsar_qgis.raster.grid import Window
from tests.support.rasters import RAT_TYPES, rat_header, write_rat


def geocoded(tmp_path, projection=1, zone=7, hemisphere=1, spacing=(2.0, 2.0), axis=6378137.0, shift=(0,) * 7):
    """The real header that the format page quotes: 2760 × 7340 cells of 2 m."""
    header = rat_header((7340, 2760), "u1")
    struct.pack_into("<h4d2h2d", header, 200, projection, *spacing, 569686, 7713600, zone, hemisphere, 0.9996, axis)
    struct.pack_into("<7d", header, 262, *shift)
    path = tmp_path / "map.rat"
    with path.open("wb") as file:
        file.write(header)
        file.truncate(1000 + 7340 * 2760)
    return open_raster(path).grid


def test_a_header_with_every_field_filled(tmp_path):
    header = rat_header((3, 5), "f4")
    struct.pack_into("<i", header, 12, 7)
    struct.pack_into("<i", header, 24, 99)  # a size beyond ndim
    struct.pack_into("<3i", header, 52, 5, 8, 100)
    struct.pack_into("100s", header, 100, b"Gr\xfcnland")
    struct.pack_into("<h4d2h3d7d64s", header, 200, 1, 2, 3, 4, 5, 32, 2, 0.9996, 6e6, 5e6, *range(7), b"a datum")
    header[500:538] = b"2012-11-14T18:20:062012-11-14T18:21:29"
    assert rat.parse_header(bytes(header), tmp_path) == rat.RatHeader(
        tmp_path, (3, 5), np.dtype("<f4"), 1, 2, 3, 4, 5, 32, 2, 6e6, tuple(range(7))
    )


@pytest.mark.parametrize("dtype", RAT_TYPES)
def test_windows_of_every_sample_type(tmp_path, dtype):
    array = np.arange(63).reshape(7, 9).astype(dtype)
    window = open_raster(write_rat(tmp_path / "a.rat", array)).read(Window(2, 3, 5, 8))
    assert window.dtype == dtype
    assert np.array_equal(window, array[None, 2:5, 3:8])


def test_channels_may_come_first_or_last(tmp_path):
    bands = np.arange(3 * 7 * 9, dtype="f4").reshape(3, 7, 9)
    for stored in (bands, np.moveaxis(bands, 0, 2)):
        raster = open_raster(write_rat(tmp_path / "a.rat", stored))
        assert np.array_equal(raster.read(Window(1, 2, 6, 9)), bands[:, 1:6, 2:])


def test_the_real_example_has_its_known_geotransform(tmp_path):
    grid = geocoded(tmp_path)
    assert (grid.transform, grid.crs) == ((569686, 2, 0, 7728278, 0, -2), "EPSG:32607")


@pytest.mark.parametrize(("zone", "hemisphere"), [(-32, 1), (-32, 0), (32, 2), (-32, 2)])
def test_south_is_a_negative_zone_or_hemisphere_two(tmp_path, zone, hemisphere):
    assert geocoded(tmp_path, zone=zone, hemisphere=hemisphere).crs == "EPSG:32732"


def test_other_projections(tmp_path):
    assert geocoded(tmp_path, projection=0, spacing=(0.0, 2.0)).transform is None
    assert geocoded(tmp_path, projection=0).crs == "EPSG:4326"
    assert geocoded(tmp_path, projection=2, zone=4, axis=6377397.155).crs == "EPSG:31468"
    with pytest.raises(FormatError, match="6378388"):
        geocoded(tmp_path, axis=6378388.0)


def test_a_datum_shift_is_refused_unless_neutral(tmp_path):
    assert geocoded(tmp_path, shift=(0, 0, 0, 0, 0, 0, 1)).crs == "EPSG:32607"
    for shift in (*np.diag([598.1, 73.7, 418.2, 1e-6, 1e-6, 1e-6, 1.0000067]), [np.nan] * 7):
        for system in ({}, {"projection": 2, "zone": 4, "axis": 6377397.155}):
            with pytest.raises(FormatError, match="datum shift"):
                geocoded(tmp_path, shift=shift, **system)
    assert geocoded(tmp_path, spacing=(0.0, 0.0), shift=[1] * 7).transform is None


@pytest.mark.parametrize("order", "<>")
def test_version_one_is_refused_by_name(tmp_path, order):
    (tmp_path / "old.rat").write_bytes(struct.pack(f"{order}5i", 2, 10, 10, 4, 100) + bytes(2000))
    with pytest.raises(FormatError, match=r"old\.rat: This is RAT version 1"):
        open_raster(tmp_path / "old.rat")


def test_a_file_cut_after_opening_gives_an_error_and_no_crash(tmp_path):
    path = write_rat(tmp_path / "a.rat", np.ones((200, 200), "f4"))
    raster = open_raster(path)
    path.write_bytes(path.read_bytes()[:2000])
    with pytest.raises(FormatError, match="truncated"):
        raster.read(raster.grid.window)


@pytest.mark.parametrize("sidecar", ["a.rat.hdr", "a.hdr", "A.RAT.HDR"])
def test_sidecars(tmp_path, sidecar):
    (tmp_path / sidecar).write_bytes(b"ENVI\r\nLon_Min = 11.5\r\nmap info = {UTM, 1,\r\n 2}\r\n")
    assert read_sidecar(tmp_path / "a.rat") == {"lon_min": "11.5", "map info": "UTM, 1,\n 2"}


def test_any_bytes_give_a_raster_or_our_error(tmp_path):
    rng = random.Random(3)
    sound = rat_header((6, 5), "f4")
    struct.pack_into("<h4d2h", sound, 200, 1, 2, 2, 5e5, 5e6, 32, 1)
    outcomes = []
    for _ in range(1500):
        data = bytearray(sound + bytes(120))
        for _ in range(rng.randint(1, 4)):
            start = rng.choice([rng.randrange(64), rng.randrange(200, 262)])
            data[start : start + 4] = rng.choice([rng.randbytes(4), b"\xff" * 4, bytes(4), b"\3\0\0\0"])
        (tmp_path / "a.rat").write_bytes(data[: rng.choice([None, None, rng.randrange(1120)])])
        try:
            raster = open_raster(tmp_path / "a.rat")
            outcomes.append(raster.read(raster.grid.window).shape == (raster.count, *raster.grid.shape))
        except FsarError as error:
            outcomes.append(None if str(error).startswith(str(tmp_path / "a.rat")) else False)
    assert set(outcomes) == {True, None}
