"""A file that is merely named like a delivered one never creates, splits or moves a product."""

import shutil
from dataclasses import replace

import numpy as np
import pytest

from fsar_qgis import (
    Control,
    InputError,
    ProductError,
    calibrate,
    composite,
    find_products,
    geocode,
    open_product,
    slctosigma0,
)
from fsar_qgis.simulator import write_delivery
from tests.support import rasters
from tests.support.deliveries import SMALL
from tests.support.worker import in_qgis

TINY = replace(SMALL, rows=48, cols=40, polarisations=("hh",), secondary_pass=None)


def products(folder):
    return [(product.label, product.folder, product.delivered) for product in find_products(folder)]


def export(simulated, prefix, target):
    stored = rasters.read(simulated.path(prefix, "hh"))
    target.parent.mkdir(parents=True, exist_ok=True)
    return rasters.write(target, stored.values, *((stored.transform, stored.crs) if stored.crs else ()))


NAMESAKES = [
    "ampgeo_24simfsr0101_{band}hh_t{try_name}_clip.tif",
    "ampgeo_24simfsr0101_{band}hh_t{try_name}-2.tif",
    "ampgeo_24simfsr0101_{band}hh_t{try_name}copy.tif",
    "cohgeo_24simfsr0101_24simfsr0102_{band}hh_t{try_name}.tif",
    "biomass_24simfsr0101_{band}_t{try_name}.tif",
    "slcpol_24simfsr0101_{band}_t{try_name}_c0_s1_coreg.rat",
    "amp_24simfsr0101_{band}hh_t{try_name}_filtered.rat",
]


def test_no_namesake_anywhere_changes_the_products(each, tmp_path):
    own = each.copy(tmp_path / "own")
    before = products(own.root)
    for folder in (own.root, own.root / "exports", own.product, own.path("ampgeo", "hh").parent):
        names = [name.format(**vars(own.scenario)) for name in NAMESAKES]
        names += (
            [f"{each.path(prefix, 'hh').stem}.tif" for prefix in ("ampgeo", "coh")] if folder.name == "exports" else []
        )
        for name in names:
            export(each, "ampgeo", folder / name)
            assert products(own.root) == before, folder / name
    assert [product.id for product in find_products(own.product)] == ["24simfsr0101"]


def test_the_batch_recipes_output_is_a_result(own):
    slc = own.path("slc", "hh")
    slctosigma0(slc, own.root / "sigma0" / f"{slc.stem}_sigma0.tif")
    assert open_product(own.root).folder == own.product and find_products(own.root / "sigma0") == []


@in_qgis
def test_a_dropped_result_is_called_what_it_is(own):
    from fsar_qgis.layers.planning import requests
    from fsar_qgis.layers.projects.results import add_result
    from fsar_qgis.layers.store import profile_store

    slc = own.path("slc", "hh")
    result = slctosigma0(slc, own.root / "sigma0" / f"{slc.stem}_sigma0.tif")
    (prepared,) = requests.of_path(result, profile_store(), Control())
    assert " – 0101 HH Sigma-0 (dB), geocoded" in add_result(prepared).name()


@pytest.mark.parametrize("suffix", ["_clip", ""])
def test_a_clip_beside_a_moved_campaign_does_not_hide_it(own, tmp_path, suffix):
    sigma0 = calibrate(own.path("slc", "hh"), own.root / "results" / "a.tif")
    export(own, "ampgeo", sigma0.with_name(f"{own.path('ampgeo', 'hh').stem}{suffix}.tif"))
    own.campaign.rename(own.root / "renamed")
    assert geocode(sigma0).tags["FSAR_PRODUCT"] == str(own.root / "renamed/FL01/PS01/T01")


@in_qgis
def test_the_readout_does_not_calibrate_what_calibrate_refuses(own):
    from fsar_qgis.gui.slant.link import ValueReader

    amplitude, squared = own.path("amp", "hh"), own.values("amp", "hh") ** 2
    power = rasters.write(amplitude.with_name(f"{amplitude.stem}_power.tif"), squared)
    with pytest.raises(InputError, match="Neither its name nor its tags"):
        calibrate(power)
    probe = ValueReader(str(power), "", Control())
    reading = probe.read((80.5, -120.5))
    assert reading.value == pytest.approx(squared[120, 80]) and not probe.problems
    assert reading.decibels["gamma0"] == pytest.approx(10 * np.log10(reading.value), abs=1e-3)


def test_a_flat_folder_with_two_passes_is_entered_by_a_file(tmp_path):
    (flat := tmp_path / "flat").mkdir()
    for number in ("01", "05"):
        product = write_delivery(replace(TINY, pass_=number, polarisations=SMALL.polarisations), tmp_path).product
        for path in product.rglob("*.*"):
            shutil.copy(path, flat)
    with pytest.raises(ProductError, match=r"in one folder: 24simfsr0101 t01, 24simfsr0105 t01\. Give a file") as error:
        composite(flat)
    assert composite(error.value.message.rpartition("such as ")[2][:-1]).tags["FSAR_ACQUISITION"] == "24simfsr0101"
    assert composite(next(flat.glob("slc_*0105*.rat"))).tags["FSAR_ACQUISITION"] == "24simfsr0105"


@pytest.mark.parametrize("format", ["rat", "cog"])
def test_real_tries_that_begin_like_another_stay_products(tmp_path, format, log):
    tries = ["01", "01L", "01X_sla", "cal_test"]
    (flat := tmp_path / "flat").mkdir()
    for name in tries:
        for path in write_delivery(replace(TINY, format=format, try_name=name), tmp_path / "in").product.rglob("*.*"):
            shutil.copy(path, flat)
    for folder in (tmp_path / "in", flat):
        assert [product.try_name for product in find_products(folder)] == tries
    (tmp_path / "far/away").mkdir(parents=True)
    lone = shutil.copy(min(flat.glob("amp_24*_sla.*")), tmp_path / "far/away")
    assert calibrate(lone, product=flat, control=log.control).tags["FSAR_TRY_NAME"] == "01X_sla" and not log.warnings


def test_a_backup_of_a_parameter_file_is_no_product(own):
    before, parameters = len(find_products(own.root)), own.path("pp", "hh")
    shutil.copy(parameters, parameters.with_name(f"{parameters.stem}_old.xml"))
    assert len(find_products(own.root)) == before
