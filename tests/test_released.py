"""What was written against a release, or stored with it, keeps working. tests/released/ holds what each one made."""

import json
import shutil
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

import fsar_qgis
from tests.support import rasters
from tests.support.deliveries import SMALL
from tests.support.worker import in_qgis
from tests.tools import ROOT

RELEASED = ROOT / "tests/released"
# The deliveries that the stored results were made from, in /data/study and in /data/study/season.
SCENARIOS = {
    "4702b4c": replace(SMALL, rows=48, cols=40, polarisations=("hh",)),
    "9648030": replace(SMALL, rows=128, cols=96),
}
GAMMA0_POWER = {"target": "gamma0", "scale": "power"}
second_release = pytest.mark.parametrize("release", ["9648030"])


@pytest.fixture(params=sorted(folder.name for folder in RELEASED.iterdir()))
def release(request):
    return request.param


def broken_promises(released, today):
    for key, old in released.items():
        kind, new = key.split()[0], today.get(key)
        if new is None:
            yield f"{key} is gone"
        elif kind == "function":
            yield from (f"{key}: {fault}" for fault in changed_arguments(old, new))
        elif kind == "outputs":
            yield from (f"{key}: {name} is gone" for name in old if name not in new)
        else:
            yield from (f"{key}: {fault}" for fault in changed_parameters(old, new))


def changed_arguments(old, new):
    by_name = {name: (place, kind, default) for place, (name, kind, default) in enumerate(new)}
    for place, (name, kind, default) in enumerate(old):
        new_place, new_kind, new_default = by_name.pop(name, (None, None, "gone"))
        has_moved = kind != "keyword_only" and (new_place, new_kind) != (place, kind)
        if has_moved or new_default == "gone" or default not in ("required", new_default):
            yield f"{name} has changed"
    yield from (f"{name} is new and required" for name, (*_, default) in by_name.items() if default == "required")


def changed_parameters(old, new):
    for name, (kind, default, is_optional, words) in old.items():
        now = new.get(name)
        if now is None or now[:2] != [kind, default] or now[2] < is_optional or now[3][: len(words)] != words:
            yield f"{name} has changed"
    for name in new.keys() - old.keys():
        kind, default, is_optional, _ = new[name]
        if default is None and not is_optional and kind not in ("boolean", "number"):
            yield f"{name} is new and required"


@in_qgis
def test_functions_arguments_defaults_ids_and_parameters_are_kept(release):
    from qgis.core import QgsApplication

    from tests.support import contract

    today = json.loads(contract.as_text(contract.survey(QgsApplication.processingRegistry().providerById("fsar"))))
    faults = list(broken_promises(json.loads((RELEASED / release / "contract.json").read_text()), today))
    assert not faults, faults


def test_no_subpackage_hides_a_public_function():
    for _ in range(2):  # the first round imports them
        assert [name for name in fsar_qgis.__all__ if not callable(getattr(fsar_qgis, name))] == []


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('["looks_az", "keyword_only", 5]', '["looks_az", "keyword_only", 3]'),
        ('"dem", "positional_or_keyword"', '"dem", "keyword_only"'),
        ('["beta0", "sigma0", "gamma0"]', '["sigma0", "beta0", "gamma0"]'),
        ('"USE_Z"', '"FROM_Z"'),
        ("fsar:tracks", "fsar:track"),
    ],
)
def test_a_broken_promise_is_found(release, old, new):
    text = (RELEASED / release / "contract.json").read_text()
    assert list(broken_promises(json.loads(text), json.loads(text.replace(old, new))))


@pytest.fixture
def study(release, simulate, tmp_path):
    """A release's results and project, beside their product."""
    own = simulate(SCENARIOS[release]).copy(tmp_path / "study")
    for pattern in ("*.tif", "*.qgz"):
        for path in (RELEASED / release).glob(pattern):
            shutil.copy(path, own.root)
    return own


def test_stored_results_are_read(study, tmp_path):
    stored, incidence = (
        rasters.values(study.root / "sigma0.tif"),
        rasters.block_means(study.values("incidence"), (2, 2)),
    )
    gamma0 = rasters.read(fsar_qgis.calibrate(study.root / "sigma0.tif", tmp_path / "a.tif", target="gamma0"))
    assert rasters.worst(gamma0.values - stored + 10 * np.log10(np.cos(incidence)), 300) < 0.001
    assert gamma0.tags["FSAR_PRODUCT"] == str(study.product)
    assert set(np.unique(fsar_qgis.geocode(study.root / "sigma0.tif", resampling="nearest"))[:-1]) <= set(stored.flat)
    with pytest.raises(fsar_qgis.InputError, match="placed on another DEM"):
        fsar_qgis.calibrate(study.root / "on_dem.tif", target="gamma0")


@second_release
def test_a_stored_result_that_was_corrected_with_a_dem_is_not_corrected_again(study, tmp_path):
    stored = rasters.read(study.root / "corrected.tif")
    power = rasters.read(fsar_qgis.calibrate(study.root / "corrected.tif", tmp_path / "a.tif", **GAMMA0_POWER))
    assert rasters.worst(10 * np.log10(power.values) - stored.values, 300) < 0.001
    assert power.tags["FSAR_CORRECTED_WITH"] == stored.tags["FSAR_CORRECTED_WITH"] == "surface_model.tif"
    with pytest.raises(fsar_qgis.InputError, match=r"already corrected for the terrain \(surface_model.tif\)"):
        fsar_qgis.calibrate(study.root / "corrected.tif", target="sigma0")


@second_release
def test_a_stored_map_of_several_polarisations_is_read(study):
    stored, power = (
        rasters.values(study.root / "backscatter.tif"),
        fsar_qgis.calibrate(study.root / "backscatter.tif", **GAMMA0_POWER),
    )
    assert (power.band_names, power.tags["FSAR_MASK"]) == (("HH", "HV", "VV"), "shadow")
    assert rasters.worst(10 * np.log10(power[...]) - stored, 900) < 0.001


@second_release
@in_qgis
def test_a_stored_project_opens_whole_in_another_place_and_profile(study):
    """The project of the first release, which needs the full sample, is opened in test_projects.py."""
    from qgis.core import QgsProject

    from fsar_qgis.layers.origin import origin_of
    from tests.support.canvas import drawn, shown

    with zipfile.ZipFile(study.root / "study.qgz") as archive:
        nodes = list(ElementTree.fromstring(archive.read("study.qgs")).iter("layer-tree-layer"))
    assert sum("fsar/layers-2/" in node.get("source") for node in nodes) == 37
    assert QgsProject.instance().read(str(study.root / "study.qgz"))
    layers = QgsProject.instance().layerTreeRoot().layerOrder()
    assert [(layer.id(), layer.name()) for layer in layers] == [(node.get("id"), node.get("name")) for node in nodes]
    for layer in layers:
        assert layer.isValid() and drawn(layer)[..., 3].any(), layer.name()
        assert origin_of(layer).folder.startswith(str(study.root)), layer.name()

    def named(start):
        return next(layer for layer in layers if layer.name().startswith(start))

    sources = {"My forest": study.values("ampgeo", "hv"), "SLC HH (dB)": rasters.values(study.root / "slc_map.tif")}
    for start, amplitudes in sources.items():
        assert (
            rasters.worst(shown(named(start)) - 20 * np.log10(np.where(amplitudes, abs(amplitudes), np.nan)), 300)
            < 0.001
        )
    stretch = named("Amplitude VV").renderer().contrastEnhancement()
    assert (stretch.minimumValue(), stretch.maximumValue(), named("My forest").opacity()) == (-30, -5, 0.5)
    assert named("Gamma-0 (dB), geocoded").renderer().usesBands() == [3, 2, 1]
    (action,) = named("Footprints of").actions().actions()
    assert 'plugins["fsar"].load_pass(' in action.command()


@pytest.mark.parametrize(("name", "step"), [("slctosigma0", "geocode"), ("slctogamma0", "regeocode")])
def test_stored_models_give_what_their_steps_do(release, study, profile, tmp_path, name, step):
    more = {"dem": study.root / "surface_model.tif"} if step == "regeocode" else {}
    parameters = {"INPUT": study.path("slc", "hh"), "LOOKS_AZ": 2, f"{step}:OUTPUT": tmp_path / "model.tif"}
    process = profile.run(
        RELEASED / release / f"{name}.model3", **parameters, **{key.upper(): path for key, path in more.items()}
    )
    assert process.returncode == 0, process.stderr
    if step == "regeocode":  # the function has been corrected to rest on lit areas, and a stored model keeps its steps
        slant = fsar_qgis.calibrate(study.path("slc", "hh"), target="gamma0", looks_az=2)
        composed = fsar_qgis.regeocode(slant, tmp_path / "out" / "a.tif", **more)
    else:
        composed = fsar_qgis.slctosigma0(study.path("slc", "hh"), tmp_path / "out" / "a.tif", looks_az=2)
    assert composed.read_bytes() == (tmp_path / "model.tif").read_bytes()
    assert list(composed.parent.iterdir()) == [composed]
    assert np.isfinite(getattr(fsar_qgis, name)(study.path("slc", "hh"), looks_az=2, **more)[:]).sum() > 200
