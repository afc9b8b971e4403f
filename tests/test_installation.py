"""The plugin does its main job when installed from the zip, and from a plain clone."""

import shutil
import subprocess
import zipfile

import numpy as np
import pytest

from fsar_qgis.simulator import Scenario, write_delivery
from tests.tools import ROOT, package
from tests.tools import gis_files as files
from tests.tools.qgis_process import PROGRAM, Profile


def from_the_zip(plugins, scratch):
    with zipfile.ZipFile(package.build(scratch)) as archive:
        archive.extractall(plugins)


def from_a_clone(plugins, scratch):
    """Of the working tree, which may have uncommitted files or no repository at all."""
    ignored = [line.strip("/") for line in (ROOT / ".gitignore").read_text("utf-8").split()]
    shutil.copytree(ROOT, scratch, ignore=shutil.ignore_patterns(".git", *ignored), symlinks=True)
    settings = ["-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    steps = ["init"], ["add", "."], ["commit", "-m", "Test"], ["clone", scratch.as_uri(), plugins / package.NAME]
    for step in steps:
        subprocess.run(["git", *settings, *step], cwd=scratch, check=True, capture_output=True)


@pytest.mark.parametrize("install", [from_the_zip, from_a_clone])
def test_the_installed_plugin_does_the_main_job(install, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    profile = Profile(tmp_path / "profile", install=False)
    profile.settings.unlink()
    install(profile.plugins, tmp_path / "source")
    assert profile.execute([PROGRAM, "plugins", "enable", package.NAME]).returncode == 0

    delivery = write_delivery(Scenario(rows=200, cols=160, polarisations=["hh"], secondary_pass=None), tmp_path)
    slc, amplitude = (files.delivered(delivery.product, prefix, "hh") for prefix in ("slc", "ampgeo"))
    terrain = files.delivered(delivery.product, "sr2geo3d_h0")
    for algorithm, parameters in {
        "slctogamma0": {"INPUT": slc, "DEM": terrain, "OUTPUT": "gamma0.tif"},
        "vectortoslant": {"INPUT": delivery.plots, "PRODUCT": delivery.product, "OUTPUT": "plots.gpkg"},
    }.items():
        process = profile.run(algorithm, **parameters)
        assert process.returncode == 0, process.stderr

    expected = 20 * np.log10(files.read_raster(amplitude))
    errors = np.abs(files.read_raster(tmp_path / "gamma0.tif") - expected)[np.isfinite(expected)]
    assert errors.max() < 0.05
    assert len(files.read_features(tmp_path / "plots.gpkg")) == len(files.read_features(delivery.plots)) > 0
