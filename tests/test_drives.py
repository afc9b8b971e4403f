"""Where a project looks for its data, with the paths of Windows."""

from pathlib import PurePosixPath, PureWindowsPath

import pytest

from fsar_qgis.product.relocation import moved_with, path_parts, rooted


@pytest.mark.parametrize(
    ("recorded", "saved_in", "now_in", "expected"),
    [
        (r"D:\data\PS01", r"C:\study", r"C:\study", None),
        (r"D:\data\PS01", "C:/study", r"E:\copy", None),
        (r"\\server\radar\PS01", r"C:\study", r"C:\study", None),
        (r"\\server\radar\PS01", r"\\server\people\study", r"\\server\people\study", None),
        (r"C:\study\data\PS01", "C:/study", r"E:\copy", r"E:\copy\data\PS01"),
        (r"c:\Study\data\PS01", r"C:\study\maps", r"E:\copy\maps", r"E:\copy\data\PS01"),
        (r"\\server\radar\data\PS01", "//server/radar/maps", r"Z:\maps", r"Z:\data\PS01"),
        ("/home/data/PS01", "/home/a/b/maps", r"E:\maps", r"E:\data\PS01"),
    ],
)
def test_data_moves_with_a_project_only_from_the_same_drive(recorded, saved_in, now_in, expected):
    assert moved_with(recorded, saved_in, PureWindowsPath(now_in)) == (expected and PureWindowsPath(expected))


def test_a_project_from_windows_on_another_system():
    here = PurePosixPath("/mnt/study")
    assert moved_with(r"C:\study\data", r"C:\study", here) == here / "data"
    assert moved_with(r"D:\data", r"C:\study", here) is None


def test_a_drive_relative_path_that_was_saved_gets_its_root_back():
    assert rooted(r"D:data\PS01") == rooted(r"D:\data\PS01") == r"D:\data\PS01"
    assert path_parts(r"D:data\PS01") == ["D:", "data", "PS01"]
