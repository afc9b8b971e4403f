"""Deliveries as people keep them."""

import shutil
from dataclasses import replace

import numpy as np
import pytest

from fsar_qgis import InputError, ProductError, calibrate, find_products, geocode, open_product, rastertoslant
from fsar_qgis.simulator import write_delivery, write_mosaic
from tests.support import rasters
from tests.support.deliveries import SMALL, listing

TINY = replace(SMALL, rows=48, cols=40, polarisations=("hh",))


def sigma0_on_the_map(slc, folder):
    return rasters.read(geocode(calibrate(slc, folder / "sigma0.tif"), folder / "map.tif"))


def assert_works_like(simulated, slc, folder):
    expected, found = sigma0_on_the_map(simulated.path("slc", "hh"), folder), sigma0_on_the_map(slc, folder)
    assert (found.transform, found.crs) == (expected.transform, expected.crs)
    assert np.array_equal(found.values, expected.values, equal_nan=True)


def test_a_product_is_found_from_any_folder_in_or_above_it(each):
    lut = each.path("sr2geo_az")
    for start in (each.root, each.campaign, each.product.parent, each.product, each.product / "RGI", lut.parent, lut):
        product = open_product(start)
        assert (product.id, product.try_name, product.folder) == ("24simfsr0101", each.scenario.try_name, each.product)
        assert product.path("slc", "HV") == each.path("slc", "hv")
    assert (product.campaign, product.flight, product.pass_, product.bands) == (
        "24simfsr",
        "01",
        "01",
        (each.scenario.band,),
    )
    assert product.polarisations() == ("hh", "hv", "vv")
    assert product.parameters()["Heading"] == each.scenario.heading
    assert [found.id for found in find_products(each.root)] == ["24simfsr0101", "24simfsr0102"]


def test_asking_for_a_file_that_is_missing_or_ambiguous(rat):
    with pytest.raises(ProductError, match="Has no slc vh file"):
        open_product(rat.root).path("slc", "vh")
    with pytest.raises(ProductError, match=r"Several files fit.*Lhh.*Lhv"):
        open_product(rat.root).path("slc")


def test_odd_folder_names_other_case_and_no_sidecars(each, tmp_path):
    odd = each.copy(tmp_path / "Größe [2] (neu) & 'so' {x} %20")
    for path in sorted(odd.root.rglob("*"), reverse=True):
        path.unlink() if path.suffix == ".hdr" else path.rename(path.with_name(path.name.swapcase()))
    assert_works_like(each, next(odd.root.rglob("SLC_24*HH_*")), tmp_path)


def test_a_flat_folder_with_both_passes(each, tmp_path):
    (flat := tmp_path / "flat").mkdir()
    for path in each.campaign.rglob("*.*"):
        shutil.copy(path, flat)
    assert_works_like(each, flat / each.path("slc", "hh").name, tmp_path)
    assert geocode(flat / each.path("coh", "hh").name, tmp_path / "coh.tif").exists()


def test_litter_and_link_loops(rat, own, tmp_path):
    slc = own.path("slc", "hh")
    for name in (f"._{slc.name}", f"{slc.name}.aux.xml", f"{slc.name}.ovr", ".DS_Store", "Thumbs.db"):
        slc.with_name(name).write_bytes(b"\0litter")
    (slc.parent / "loop").symlink_to(own.campaign)
    (own.product / "up").symlink_to(own.root.parent)
    (own.campaign / "twin").symlink_to(own.product)
    (own.campaign / "itself").symlink_to(own.campaign / "itself")
    found = find_products(own.root)
    assert [(product.folder, len(product.files)) for product in found] == [
        (own.root / product.folder.relative_to(rat.root), len(product.files)) for product in find_products(rat.root)
    ]
    assert_works_like(rat, slc, tmp_path)


def test_a_component_linked_in_from_another_disk(rat, own, tmp_path):
    (own.product / "GTC").rename(tmp_path / "elsewhere")
    (own.product / "GTC").symlink_to(tmp_path / "elsewhere")
    assert_works_like(rat, own.path("slc", "hh"), tmp_path)


def test_one_component_alone(each, tmp_path):
    shutil.copytree(each.product / "GTC", tmp_path / "a" / "GTC")
    result = rasters.read(
        geocode(each.ramp(tmp_path / "ramp.tif"), tmp_path / "map.tif", product=tmp_path / "a" / "GTC")
    )
    assert rasters.worst(result.values - each.exact_slant(result), 10_000) < 0.02
    slant = rasters.read(
        rastertoslant(each.coordinates(tmp_path / "xy.tif"), tmp_path / "b.tif", product=tmp_path / "a")
    )
    assert slant.values.shape[1:] == each.shape
    with pytest.raises(InputError, match="130 × 170"):
        geocode(rasters.write(tmp_path / "half.tif", np.ones((130, 170))), tmp_path / "c.tif", product=tmp_path / "a")


def test_components_in_folders_of_other_names_are_one_product(own, tmp_path):
    (own.product / "RGI").rename(own.root / "radar")
    (own.product / "GTC").rename(own.root / "maps")
    sigma0 = calibrate(own.path("slc", "hh"), tmp_path / "a.tif", product=own.root)
    assert geocode(sigma0, tmp_path / "b.tif").exists()


def test_rat_and_geotiff_mixed(simulate, tmp_path):
    mixed = simulate(TINY).copy(tmp_path / "mixed")
    shutil.rmtree(mixed.product / "GTC")
    shutil.copytree(simulate(replace(TINY, format="cog")).product / "GTC", mixed.product / "GTC")
    assert_works_like(simulate(TINY), mixed.path("slc", "hh"), tmp_path)


def test_the_nested_tables_win_and_are_never_mixed_with_the_outer(rat, own, tmp_path):
    outer = own.product / "GTC" / "GTC-LUT"
    shutil.copytree(outer, own.product / "GTC" / "GTC" / "GTC-LUT", ignore=shutil.ignore_patterns("geo2sr*"))
    for path in outer.glob("*.rat"):
        path.write_bytes(b"outdated")
    assert_works_like(rat, own.path("slc", "hh"), tmp_path)
    assert not [file for file in open_product(own.root).files if file.path.parent == outer]


def test_bands_tries_and_passes_are_told_apart(tmp_path):
    for change in ({}, {"band": "X", "heading": 100.0}):
        product = write_delivery(replace(TINY, **change), tmp_path).product
    plain = rasters.write(tmp_path / "plain.tif", np.ones((48, 40), np.float32))
    with pytest.raises(ProductError, match="Set `band` to one of its bands: X, L"):
        geocode(plain, tmp_path / "a.tif", product=tmp_path)
    assert rasters.read(geocode(plain, tmp_path / "a.tif", product=tmp_path, band="x")).tags["FSAR_BAND"] == "X"
    amp = open_product(product).path("amp", "hh", band="L")
    with pytest.raises(InputError, match="Is of band L, but `band` is X"):
        geocode(amp, tmp_path / "a.tif", band="X")

    write_delivery(replace(TINY, try_name="02"), tmp_path)
    other = write_delivery(replace(TINY, pass_="07", rows=50), tmp_path).product
    with pytest.raises(ProductError, match=r"Holds 3 products: 24simfsr0101 t01 .*t02 .*0107"):
        geocode(plain, tmp_path / "a.tif", product=tmp_path, band="L")
    assert rasters.read(geocode(amp, tmp_path / "a.tif", product=tmp_path)).tags["FSAR_PRODUCT"] == str(product)
    with pytest.raises(ProductError, match="geometry of pass 24simfsr0101"):
        geocode(amp, tmp_path / "a.tif", product=other)


def test_tries_whose_names_extend_each_other_are_both_real(tmp_path):
    for name in ("01", "01L", "01X_sla", "cal_test"):
        write_delivery(replace(TINY, format="cog", try_name=name, secondary_pass=None), tmp_path)
    found = find_products(tmp_path)
    assert [product.try_name for product in found] == ["01", "01L", "01X_sla", "cal_test"]
    for product in found:
        assert (
            rasters.read(calibrate(product.path("amp"), tmp_path / "a.tif")).tags["FSAR_TRY_NAME"] == product.try_name
        )


def test_each_pair_of_a_pass_uses_its_own_master(tmp_path):
    for number, heading in (("01", 28.0), ("03", 120.0)):
        write_delivery(replace(TINY, pass_=number, heading=heading), tmp_path)
    secondary = open_product(tmp_path / "24SIMFSR" / "FL01" / "PS02")
    assert len(secondary.parameters()) == 0  # those in INF-RDP are a master's
    for number in ("01", "03"):
        result = rasters.read(geocode(secondary.path("coh", master=f"24simfsr01{number}"), tmp_path / "a.tif"))
        assert result.values.shape == rasters.values(next(tmp_path.rglob(f"sr2geo_az_24simfsr01{number}*.rat"))).shape
    with pytest.raises(ProductError, match="Holds 2 products"):
        rastertoslant(tmp_path / "a.tif", tmp_path / "b.tif", product=secondary)


def test_an_antenna_uses_its_own_mask(own, tmp_path):
    slc = own.path("slc", "hh")
    second = shutil.copy(slc, slc.with_name(slc.name.replace("Lhh", "L22hh")))
    rasters.write_rat(
        slc.with_name("mask_24simfsr0101_L22_t01.rat"), own.values("mask").astype("u1") * (np.arange(170) < 50)
    )
    assert [np.isfinite(rasters.values(calibrate(path, tmp_path / "a.tif"))[130, 60]) for path in (slc, second)] == [
        True,
        False,
    ]


def test_another_try_is_used_with_a_warning(simulate, tmp_path, log):
    other = simulate(replace(TINY, try_name="02"))
    geocode(simulate(TINY).path("amp", "hh"), tmp_path / "a.tif", product=other.root, control=log.control)
    assert log.warned("Is of try 01, but only try 02")


@pytest.mark.parametrize("place", ["24SIMFSR/FL01/PS02/T01/INF_80", "25OTHERX/FL04/PS09/TP01/INF", "copied/INF_04-05"])
def test_interferometric_data_finds_its_master(own, tmp_path, place):
    expected = rasters.values(geocode(own.path("coh", "hh"), tmp_path / "expected.tif"))
    (own.root / place).parent.mkdir(parents=True, exist_ok=True)
    (own.secondary / "INF").rename(own.root / place)
    own.campaign.rename(own.root / "renamed")
    coherence = own.path("coh", "hh")
    for product in (None, coherence.parent, own.root):
        found = rasters.read(geocode(coherence, tmp_path / "found.tif", product=product))
        assert np.array_equal(found.values, expected, equal_nan=True)
        assert (found.tags["FSAR_ACQUISITION"], found.tags["FSAR_SECONDARY"]) == ("24simfsr0101", "24simfsr0102")
    assert rastertoslant(tmp_path / "found.tif", tmp_path / "back.tif", product=coherence.parent).exists()


def test_the_secondarys_own_tables_are_not_used_for_interferometric_data(rat, own, tmp_path):
    write_delivery(replace(SMALL, pass_="02", secondary_pass=None, heading=200.0), own.root)
    found = geocode(own.path("coh", "hh"), tmp_path / "a.tif", product=own.secondary)
    assert rasters.read(found).transform == rasters.read(rat.path("sr2geo_az")).transform


def test_a_missing_master_is_named(own, tmp_path):
    shutil.rmtree(own.product.parent)
    with pytest.raises(ProductError, match=r"coh_.*Needs its master, pass 24simfsr0101"):
        geocode(own.path("coh", "hh"), tmp_path / "a.tif")


def test_a_result_whose_product_has_moved_asks_for_it(own, tmp_path):
    sigma0 = calibrate(own.path("slc", "hh"), tmp_path / "own" / "a.tif")
    (tmp_path / "archive").mkdir()
    moved = own.root.rename(tmp_path / "archive" / "moved")
    with pytest.raises(ProductError, match="no longer at"):
        geocode(sigma0, tmp_path / "b.tif")
    assert geocode(sigma0, tmp_path / "b.tif", product=moved).exists()


def test_results_kept_in_the_product_folder_do_not_confuse_it(own, tmp_path):
    slc = own.path("slc", "hh")
    before = listing(own.root)
    sigma0 = calibrate(slc, slc.with_name(f"{slc.stem}_sigma0.tif"))
    assert listing(own.root).keys() - before.keys() == {sigma0}
    assert rasters.read(geocode(sigma0, tmp_path / "a.tif")).tags["FSAR_SCALE"] == "db"
    assert rastertoslant(tmp_path / "a.tif", tmp_path / "b.tif", product=own.product).exists()
    assert open_product(own.product).try_name == "01"
    assert calibrate(slc, sigma0, scale="power") == sigma0


def test_a_result_named_like_its_input_is_still_a_result(own, tmp_path):
    slc = own.path("slc", "hh")
    sigma0 = calibrate(slc, own.root / "results" / f"{slc.stem}.tif")
    assert rasters.read(geocode(sigma0, tmp_path / "a.tif", product=own.root)).tags["FSAR_QUANTITY"] == "sigma0"
    assert rastertoslant(tmp_path / "a.tif", tmp_path / "b.tif", product=own.root).exists()


def test_a_mosaic_says_what_it_cannot_do(tmp_path):
    mosaic = open_product(write_mosaic(TINY, tmp_path))
    assert mosaic.is_mosaic
    assert calibrate(mosaic.path("ampgeo", "hh"), tmp_path / "a.tif", target="gamma0").exists()
    with pytest.raises(ProductError, match=r"incidencegeo.*mosaic"):
        calibrate(mosaic.path("ampgeo", "hh"), tmp_path / "b.tif")
    with pytest.raises(ProductError, match=r"sr2geo_az.*mosaic"):
        rastertoslant(tmp_path / "a.tif", tmp_path / "b.tif", product=mosaic)


def test_folders_without_a_product(tmp_path):
    assert find_products(tmp_path) == []
    with pytest.raises(ProductError, match="Holds no F-SAR product"):
        open_product(tmp_path)
    with pytest.raises(ProductError, match="No such folder"):
        open_product(tmp_path / "missing")


@pytest.mark.parametrize("name", ["rgi_aletsch", "INF_2021", "gtc-2024"])
@pytest.mark.parametrize("below", ["", "24SIMFSR/FL01/PS01/T01"])
def test_a_folder_that_merely_begins_like_a_component(rat, tmp_path, name, below):
    folder = shutil.copytree(rat.product, tmp_path / name / below)
    for given in (tmp_path, tmp_path / name, folder / "RGI", next(folder.rglob("slc_*.rat"))):
        assert [product.folder for product in find_products(given)] == [folder]
