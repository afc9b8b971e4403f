"""The plugin does its main job when installed from the zip, and from a plain clone."""

import numpy as np
import pytest

from fsar_qgis.simulator import Scenario, write_delivery
from tests.support import rasters
from tests.support.deliveries import delivered
from tests.support.installation import from_a_clone, from_the_zip
from tests.support.vectors import read_features
from tests.tools import package
from tests.tools.qgis_process import PROGRAM, Profile


@pytest.mark.parametrize("install", [from_the_zip, from_a_clone])
def test_the_installed_plugin_does_the_main_job(install, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    profile = Profile(tmp_path / "profile", install=False)
    profile.settings.unlink()
    install(profile.plugins, tmp_path / "source")
    assert profile.execute([PROGRAM, "plugins", "enable", package.NAME]).returncode == 0

    delivery = write_delivery(Scenario(rows=200, cols=160, polarisations=["hh"], secondary_pass=None), tmp_path)
    slc, amplitude = (delivered(delivery.product, prefix, "hh") for prefix in ("slc", "ampgeo"))
    terrain = delivered(delivery.product, "sr2geo3d_h0")
    for algorithm, parameters in {
        "slctogamma0": {"INPUT": slc, "DEM": terrain, "OUTPUT": "gamma0.tif"},
        "vectortoslant": {"INPUT": delivery.plots, "PRODUCT": delivery.product, "OUTPUT": "plots.gpkg"},
    }.items():
        process = profile.run(algorithm, **parameters)
        assert process.returncode == 0, process.stderr

    expected = 20 * np.log10(rasters.read(amplitude).values)
    errors = np.abs(rasters.read(tmp_path / "gamma0.tif").values - expected)[np.isfinite(expected)]
    assert np.isfinite(errors).mean() > 0.97  # this DEM ends with the swath, where lit areas are unknown
    assert np.nanmax(errors) < 0.1
    assert len(read_features(tmp_path / "plots.gpkg")) == len(read_features(delivery.plots)) > 0
