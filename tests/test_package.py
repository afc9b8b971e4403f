"""The zip keeps the rules of plugins.qgis.org, and `make install` touches only what is its own."""

import configparser
import os
import re
import subprocess
import sys
import zipfile

import pytest

from tests.tools import ROOT, package, source_files


def make(*arguments, **environment):
    # An outer make would hand its own variables down.
    inherited = {key: value for key, value in os.environ.items() if key not in {"MAKEFLAGS", "REPOSITORY", "EMAIL"}}
    command = ["make", "-s", f"PYTHON={sys.executable}", *arguments]
    return subprocess.run(command, cwd=ROOT, env={**inherited, **environment}, capture_output=True, text=True)


def metadata_of(path):
    parser = configparser.ConfigParser()
    with zipfile.ZipFile(path) as archive:
        parser.read_string(archive.read("fsar/metadata.txt").decode())
    return parser["general"]


def files_in(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return package.build(tmp_path_factory.mktemp("dist"))


@pytest.fixture(scope="module")
def unpacked(built):
    with zipfile.ZipFile(built) as archive:
        archive.extractall(built.parent / "unpacked")
    return built.parent / "unpacked/fsar"


def test_the_zip_is_one_small_folder_without_tests_or_byte_code(built, unpacked):
    assert [path.name for path in unpacked.parent.iterdir()] == ["fsar"]
    assert not [name for name in files_in(unpacked) if re.search(r"^tests/|(^|/)\.|__pycache__|\.pyc$", name)]
    assert {path.relative_to(ROOT).as_posix() for path in source_files()} <= files_in(unpacked).keys()
    assert built.stat().st_size < 25e6


def test_the_zip_holds_what_qgis_and_its_repository_require(built, unpacked):
    required = ["__init__.py", "LICENSE", "README.md", metadata_of(built)["icon"]]
    assert not [name for name in required if not (unpacked / name).is_file()]


@pytest.mark.parametrize(
    "pattern", ["i18n/*.qm", "fsar_qgis/icons/*", "processing_provider/models/*", "docs/**/*.md", "docs/**/*.png"]
)
def test_the_zip_holds_the_data_files(unpacked, pattern):
    assert {path.name for path in unpacked.glob(pattern)} == {path.name for path in ROOT.glob(pattern)}


def test_the_zip_is_reproducible(built, tmp_path):
    assert package.build(tmp_path).read_bytes() == built.read_bytes()
    with zipfile.ZipFile(built) as archive:
        assert {entry.date_time for entry in archive.infolist()} == {(1980, 1, 1, 0, 0, 0)}


def test_bandit_finds_nothing(unpacked):
    command = [sys.executable, "-m", "bandit", "--quiet", "--ignore-nosec", "--recursive", unpacked]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr


def test_the_metadata_spans_qgis_3_22_to_4(built):
    metadata = metadata_of(built)
    assert (metadata["qgisMinimumVersion"], metadata["qgisMaximumVersion"]) == ("3.22", "4.99")
    assert metadata["hasProcessingProvider"] == "yes"
    assert "supportsQt6" not in metadata
    assert all(metadata[key] for key in ("name", "description", "author"))
    assert "not a DLR product" in metadata["about"]


def test_there_is_one_version(built):
    version = re.search(r'^version = "(.+)"$', (ROOT / "pyproject.toml").read_text("utf-8"), re.MULTILINE)[1]
    assert metadata_of(built)["version"] == version
    assert built.name == f"fsar-{version}.zip"


def test_the_addresses_come_from_variables(tmp_path):
    result = make("package", f"DIST={tmp_path}", "REPOSITORY=https://example.org/a%20b.git", "EMAIL=me@example.org")
    assert (result.returncode, result.stderr) == (0, "")
    metadata = metadata_of(result.stdout.strip())
    assert metadata["repository"] == "https://example.org/a%20b.git"
    assert metadata["homepage"] == "https://example.org/a%20b"
    assert metadata["tracker"] == "https://example.org/a%20b/issues"
    assert metadata["email"] == "me@example.org"


def test_without_addresses_it_warns_and_builds(tmp_path):
    result = make("package", f"DIST={tmp_path}", EMAIL="private@example.org")
    assert "REPOSITORY is not set" in result.stderr
    assert "EMAIL is not set" in result.stderr
    assert {metadata_of(result.stdout.strip())[key] for key in ("repository", "homepage", "tracker", "email")} == {""}


@pytest.mark.parametrize("address", [{"repository": "example.org"}, {"email": "me"}])
def test_a_bad_address_is_refused(tmp_path, address):
    with pytest.raises(SystemExit, match="address"):
        package.build(tmp_path, **address)


@pytest.mark.parametrize(
    ("variable", "below"), [("QGIS_CUSTOM_CONFIG_PATH", "."), ("XDG_DATA_HOME", "QGIS/QGIS3")], ids=["custom", "usual"]
)
def test_install_finds_the_profile(tmp_path, variable, below):
    result = make("install", "PROFILE=field work", **{"QGIS_CUSTOM_CONFIG_PATH": "", variable: str(tmp_path)})
    assert result.returncode == 0, result.stderr
    assert (tmp_path / below / "profiles/field work/python/plugins/fsar/metadata.txt").is_file()


@pytest.mark.parametrize("started", [["QGIS4"], ["QGIS3", "QGIS4"]])
def test_install_serves_each_qgis_that_has_been_started(tmp_path, started):
    for name in started:
        (tmp_path / "QGIS" / name).mkdir(parents=True)
    assert make("install", QGIS_CUSTOM_CONFIG_PATH="", XDG_DATA_HOME=str(tmp_path)).returncode == 0
    assert sorted(path.parts[-7] for path in tmp_path.rglob("fsar/metadata.txt")) == started


def test_installing_again_drops_old_files_and_keeps_foreign_ones(tmp_path, monkeypatch):
    folder = tmp_path / "fsar"
    monkeypatch.setattr(package, "contents", lambda: {"a.py": b"1", "old/b.py": b"1"})
    package.install(folder)
    (folder / "notes.txt").write_text("mine")
    monkeypatch.setattr(package, "contents", lambda: {"a.py": b"2"})
    package.install(folder)
    assert {path.name for path in folder.iterdir()} == {"a.py", "notes.txt", package.RECEIPT}
    assert (folder / "a.py").read_text() == "2"


@pytest.mark.parametrize("case", ["clone", "link", "unzipped", "edited"])
def test_install_leaves_alone_what_it_did_not_put_there(tmp_path, case):
    folder = tmp_path / "fsar"
    package.install(folder)
    if case == "clone":
        (folder / ".git").mkdir()
    elif case == "link":
        folder.symlink_to(folder.rename(tmp_path / "elsewhere"))
    elif case == "unzipped":
        (folder / package.RECEIPT).unlink()
    else:
        (folder / "fsar_qgis/__init__.py").write_text("mine")
    before = files_in(tmp_path)
    with pytest.raises(SystemExit, match=r"(?i)move it away"):
        package.install(folder)
    assert files_in(tmp_path) == before
