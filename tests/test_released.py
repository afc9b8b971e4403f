"""What was written against release 4702b4c, or stored with it, keeps working. tests/released/ holds what it made."""

import json
import shutil
from dataclasses import replace

import numpy as np
import pytest

import fsar_qgis
from tests.support import rasters
from tests.support.deliveries import SMALL
from tests.support.worker import in_qgis
from tests.tools import ROOT

RELEASED = ROOT / "tests/released"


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
def test_functions_arguments_defaults_ids_and_parameters_are_kept():
    from qgis.core import QgsApplication

    from tests.support import contract

    today = json.loads(contract.as_text(contract.survey(QgsApplication.processingRegistry().providerById("fsar"))))
    faults = list(broken_promises(json.loads((RELEASED / "contract.json").read_text()), today))
    assert not faults, faults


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
def test_a_broken_promise_is_found(old, new):
    text = (RELEASED / "contract.json").read_text()
    assert list(broken_promises(json.loads(text), json.loads(text.replace(old, new))))


@pytest.fixture
def study(simulate, tmp_path):
    """The product of the stored results, which were made in /data/study."""
    own = simulate(replace(SMALL, rows=48, cols=40, polarisations=("hh",))).copy(tmp_path / "study")
    for name in ("sigma0.tif", "on_dem.tif"):
        shutil.copy(RELEASED / name, own.root)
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


@pytest.mark.parametrize(("name", "step"), [("slctosigma0", "geocode"), ("slctogamma0", "regeocode")])
def test_stored_models_give_what_the_functions_of_their_name_do(study, profile, tmp_path, name, step):
    more = {"dem": study.root / "surface_model.tif"} if step == "regeocode" else {}
    parameters = {"INPUT": study.path("slc", "hh"), "LOOKS_AZ": 2, f"{step}:OUTPUT": tmp_path / "model.tif"}
    process = profile.run(
        RELEASED / f"{name}.model3", **parameters, **{key.upper(): path for key, path in more.items()}
    )
    assert process.returncode == 0, process.stderr
    composed = getattr(fsar_qgis, name)(study.path("slc", "hh"), tmp_path / "out" / "a.tif", looks_az=2, **more)
    assert composed.read_bytes() == (tmp_path / "model.tif").read_bytes() and list(composed.parent.iterdir()) == [
        composed
    ]
