"""An error from the core reaches the user of `qgis_process` in German, however the plugin was installed."""

import pytest

from tests.support.installation import from_a_clone, from_the_zip
from tests.tools.qgis_process import Profile


@pytest.mark.parametrize("install", [from_the_zip, from_a_clone])
def test_an_error_from_the_core_is_in_german(install, tmp_path):
    profile = Profile(tmp_path / "profile", install=False)
    install(profile.plugins, tmp_path / "source")
    with profile.settings.open("a", encoding="utf-8") as settings:
        settings.write("[locale]\noverrideFlag=true\nuserLocale=de\n")
    empty = tmp_path / "empty"
    empty.mkdir()

    process = profile.run("tracks", PRODUCT=empty, OUTPUT=tmp_path / "tracks.gpkg")

    assert process.returncode != 0
    assert f"{empty}: Enthält kein F-SAR-Produkt" in process.stderr
