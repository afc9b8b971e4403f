"""The odd forms of real archives, made by renaming and rewriting simulated files."""

import re
import shutil
from dataclasses import replace

import numpy as np
import pytest

import fsar_qgis
from fsar_qgis import InputError, OutputError, ProductError, calibrate, geocode, interferogram
from fsar_qgis.layers import load_product
from fsar_qgis.layers.origin import Origin, origin_of
from fsar_qgis.layers.planning import requests
from fsar_qgis.simulator import COHERENCE, PHASE
from tests.support import rasters
from tests.support.canvas import layer_of, layers, shown
from tests.support.deliveries import SMALL, Log
from tests.support.worker import in_qgis

MASTER, SECONDARY, OTHER = "24simfsr0101", "24simfsr0102", "24simfsr0107"
PAIR = f"{MASTER}_{SECONDARY}"


def renamed(path, old, new):
    return path.with_name(path.name.replace(old, new))


def rename_all(folder, old, new):
    for path in list(folder.rglob(f"*{old}*.*")):
        path.rename(renamed(path, old, new))


def set_parameter(paths, name, value):
    for path in paths:
        text, count = re.subn(rf'(?s)("{name}".*?<value>)[^<]*', rf"\g<1>{value}", path.read_text("utf-8"))
        assert count
        path.write_text(text, "utf-8")


def assert_is_flattened(secondary, tmp_path, **options):
    coherence = interferogram(secondary, tmp_path / "coh.tif", output_phase=tmp_path / "pha.tif", **options)
    assert np.nanmedian(rasters.values(coherence)) == pytest.approx(COHERENCE, abs=0.03)
    assert np.nanmedian(rasters.values(tmp_path / "pha.tif")) == pytest.approx(PHASE, abs=0.03)


def sigma0(slc, incidence):
    return np.abs(slc) ** 2 * np.sin(incidence)


@in_qgis
def test_slc_coreg_offset_is_a_coregistered_slc(own, tmp_path):
    plain = own.path("slc_coreg", "hh")
    slc, path = rasters.values(plain), plain.rename(renamed(plain, "slc_coreg", "slc_coreg_offset"))
    assert_is_flattened(path, tmp_path)
    power = np.asarray(calibrate(path, scale="power"))
    np.testing.assert_allclose(power[130, 40:90], sigma0(slc, own.values("incidence"))[130, 40:90], rtol=1e-4)
    layer = layer_of(load_product(own.secondary), path)
    assert layer.name().startswith("HH Coregistered SLC, offset (β⁰ dB)")
    assert shown(layer)[130, 80] == pytest.approx(20 * np.log10(abs(slc[130, 80])), abs=1e-3)


@in_qgis
def test_slc_coreg_offset_of_real_numbers_is_no_backscatter(own):
    path = renamed(own.path("slc_coreg", "hh"), "slc_coreg", "slc_coreg_offset")
    rasters.write_rat(path, np.full(own.shape, 0.25, "f4"))
    for job in (calibrate, fsar_qgis.slctosigma0, interferogram):
        with pytest.raises(InputError):
            job(path)
    assert "FSAR_QUANTITY" not in geocode(path).tags
    layer = layer_of(load_product(own.secondary), path)
    assert layer.name().startswith("HH slc_coreg_offset ·") and shown(layer)[130, 80] == 0.25


@pytest.fixture
def course(rat, tmp_path):
    """One flat folder with no mask, parameters, tables or sidecars."""
    folder = tmp_path / "course" / "data"
    folder.mkdir(parents=True)
    for path in (*rat.product.rglob("slc_*.rat"), *rat.secondary.rglob("slc_coreg_24*.rat"), rat.path("incidence")):
        shutil.copy(path, folder)
    shutil.copy(next(rat.secondary.rglob("pha_dem_*.rat")), folder / f"pha_flat_{PAIR}_Lhh_t01.rat")
    for name in (f"kz_2d_demc_{PAIR}", f"local_slope_{MASTER}_L", f"local_slope_az_{MASTER}"):
        rasters.write_rat(folder / f"{name}_t01.rat", np.full(rat.shape, 0.125, "f4"))
    return folder


def test_the_course_data_is_flattened_and_calibrated(course, rat, tmp_path, log):
    for channel in ("hh", "vv"):
        assert_is_flattened(course / f"slc_coreg_{PAIR}_L{channel}_t01.rat", tmp_path, control=log.control)
    assert f"Subtracted: pha_flat_{PAIR}_Lhh_t01.rat." in log.infos and log.warned("topographic phase stays")
    for name in (f"slc_{MASTER}_Lhv_t01.rat", f"slc_coreg_{PAIR}_Lhv_t01.rat"):
        expected = sigma0(rasters.values(next(rat.root.rglob(name))), rat.values("incidence"))
        assert calibrate(course / name, scale="power", product=course)[130, 80] == pytest.approx(
            expected[130, 80], 1e-4
        )
    assert fsar_qgis.composite(course).shape == (3, *rat.shape)
    with pytest.raises(ProductError, match="Has no sr2geo_az"):
        geocode(course / f"slc_{MASTER}_Lhv_t01.rat")


def test_the_flat_earth_is_subtracted_once(course, tmp_path):
    flat = course / f"pha_flat_{PAIR}_Lhh_t01.rat"
    shutil.copy(flat, renamed(flat, "pha_flat", "pha_fe"))
    assert_is_flattened(course / f"slc_coreg_{PAIR}_Lhh_t01.rat", tmp_path)


@in_qgis
def test_every_file_of_the_course_data_loads(course):
    log = Log()
    groups = [load_product(product, control=log.control) for product in fsar_qgis.find_products(course)]
    found = {name: layer for group in groups for layer in layers(group) for name in layer.metadata().history()}
    assert set(found) == {path.name for path in course.iterdir()} and not log.warnings
    assert {origin_of(layer).scene for layer in found.values()} == {Origin("", MASTER, "01", "L").scene}
    assert {origin_of(layer).geometry for layer in found.values()} == {"slant"}
    kz = found[f"kz_2d_demc_{PAIR}_t01.rat"]
    assert kz.name().startswith("Vertical wavenumber (rad/m)") and shown(kz)[130, 80] == 0.125


@in_qgis
def test_dropping_the_course_folder_loads_both_passes(course, tmp_path):
    plans = requests.of_path(course, tmp_path / "store", Log().control)
    assert {path for plan in plans for entry in plan.entries for path in entry.files} == set(course.iterdir())


def test_a_file_without_a_band_takes_its_pairs(course, rat, tmp_path):
    kz = fsar_qgis.find_products(course)[1].path("kz_2d_demc")
    assert fsar_qgis.open_raster(kz).tags["FSAR_BAND"] == "L"
    alone = tmp_path / "far" / "away" / "alone"
    alone.mkdir(parents=True)
    for path in (kz, shutil.copy(kz, alone)):
        result = geocode(path, product=rat.product)
        assert np.nanmedian(result) == 0.125 and result.tags["FSAR_QUANTITY"] == "wavenumber"
    assert not fsar_qgis.find_products(alone)


@in_qgis
def test_a_band_is_not_guessed_among_several(own):
    slc, log = own.path("slc_coreg", "hh"), Log()
    kz = rasters.write_rat(slc.with_name(f"kz_2d_demc_{PAIR}_t01.rat"), np.ones(own.shape, "f4"))
    shutil.copy(slc, renamed(slc, "Lhh", "Phh"))
    load_product(own.secondary, control=log.control)
    assert log.warned(f"{kz}: Its name has no band")
    with pytest.raises(InputError, match="Set `band`"):
        geocode(kz)
    assert geocode(kz, band="L").tags["FSAR_BAND"] == "L"


@pytest.fixture
def borrower(own):
    """The SLC of a pass that has RGI alone, and twice the master's amplitude."""
    folder = shutil.copytree(own.product / "RGI", own.campaign / "FL01" / "PS07" / "T01" / "RGI")
    rename_all(folder, MASTER, OTHER)
    return rasters.write_rat(folder / "RGI-SR" / f"slc_{OTHER}_Lhh_t01.rat", 2 * own.values("slc", "hh"))


def test_another_pass_lends_its_tables_and_the_result_stays_its_own(own, borrower, tmp_path, log):
    with pytest.raises(ProductError, match=r"Has no sr2geo_az.*Another pass"):
        geocode(borrower)
    ramp = own.ramp(borrower.with_name(f"ramp_{OTHER}_L_t01.tif"))
    placed = rasters.read(geocode(ramp, tmp_path / "a.tif", product=own.product, control=log.control))
    assert rasters.worst(placed.values - own.exact_slant(placed)) < 0.05
    (warning,) = log.warnings
    assert f"Is of pass {OTHER}, but gets the lookup tables of pass {MASTER}" in warning
    assert "incidence" not in warning and "corners" not in warning
    assert (placed.tags["FSAR_ACQUISITION"], placed.tags["FSAR_PRODUCT"]) == (OTHER, str(borrower.parents[2]))

    slant = calibrate(borrower, tmp_path / "b.tif", product=own.product, looks_az=2, looks_rg=2)
    gamma0 = calibrate(geocode(slant, tmp_path / "c.tif", product=own.product), target="gamma0", product=own.product)
    masters = calibrate(geocode(calibrate(own.path("slc", "hh"), looks_az=2, looks_rg=2)), target="gamma0")
    assert rasters.worst(np.asarray(gamma0) - np.asarray(masters) - 20 * np.log10(2)) < 1e-3
    assert gamma0.tags["FSAR_ACQUISITION"] == OTHER
    assert geocode(calibrate(borrower, product=own.product)).crs  # a chain of steps remembers the lender


def test_incidence_is_lent_only_where_missing_and_a_mask_never(own, borrower, log):
    slc = 2 * own.values("slc", "hh")
    slc[130, 70] = 0
    rasters.write_rat(borrower, slc)
    incidence = rasters.write_rat(borrower.with_name(f"incidence_{OTHER}_L_t01.rat"), np.full(own.shape, 0.3, "f4"))
    assert calibrate(borrower, scale="power", product=own.product)[130, 80] == pytest.approx(sigma0(slc[130, 80], 0.3))
    incidence.unlink()
    own.remove(f"mask_{OTHER}*")
    power = calibrate(borrower, scale="power", product=own.product, control=log.control)
    assert power[130, 80] == pytest.approx(sigma0(slc, own.values("incidence"))[130, 80], 1e-4)
    assert np.isnan(power[130, 70]) and log.warned("no incidence of its own") and log.warned("No mask")


def test_lending_needs_one_shape_and_tells_of_another_place(own, borrower, simulate, log):
    elsewhere = simulate(replace(SMALL, lat=SMALL.lat + 0.01, polarisations=("hh",), secondary_pass=None))
    geocode(borrower, product=elsewhere.product, control=log.control)
    assert int(re.search(r"up to (\d+) m apart", log.warnings[0])[1]) == pytest.approx(1112, abs=30)
    for path in borrower.parent.glob("slc_*.rat"):
        rasters.write_rat(path, np.ones((259, 170), "c8"))
    with pytest.raises(ProductError, match="259 × 170 and 260 × 170"):
        geocode(borrower, product=own.product)


def test_a_lenders_files_are_not_overwritten(own, borrower):
    dem = own.product / "RGI" / "RGI-SR" / f"slantdem_full_{MASTER}_L_t01.tif"
    rasters.write(dem, np.ones(own.shape, "f4"))
    with pytest.raises(OutputError):
        geocode(borrower, dem, product=own.product)


def test_a_lender_never_stands_in_for_a_masters_slc(own):
    rename_all(own.product, MASTER, OTHER)
    assert geocode(own.path("coh", "hh"), product=own.product).tags["FSAR_ACQUISITION"] == MASTER
    with pytest.raises(ProductError, match=f"SLC of its master, pass {MASTER}"):
        interferogram(own.path("slc_coreg", "hh"), product=own.product)


@in_qgis
def test_tries_are_compared_within_a_campaign_only(own, tmp_path):
    log, folder = Log(), own.root / "25REPEAT"
    shutil.copytree(own.secondary / "INF" / "INF-SR", folder)
    rename_all(folder, "_t01", "_t01L")  # which would be a lengthened name within the master's campaign
    rename_all(folder, SECONDARY, "25repeat0204")
    slc = next(folder.glob("slc_coreg_24*Lhh*.rat"))
    assert calibrate(slc, control=log.control).tags["FSAR_TRY_NAME"] == "01"
    assert geocode(next(folder.glob("coh_*.rat")), control=log.control).tags["FSAR_QUANTITY"] == "coherence"
    fsar_qgis.composite(folder, control=log.control)
    pair = origin_of(layer_of(load_product(folder, control=log.control), slc))
    master = origin_of(layer_of(load_product(own.product), own.path("slc", "hh")))
    assert not log.warnings and pair.scene == master.scene and len({pair.scene, master.scene}) == 1
    assert master.scene != master._replace(try_name="02").scene and pair.scene != master._replace(band="P").scene

    rename_all(shutil.copytree(own.product, own.product.with_name("T01L")), "_t01", "_t01L")
    with pytest.raises(ProductError, match="Holds 2 products"):
        calibrate(slc)
    rename_all(own.secondary, "_t01", "_t02")
    calibrate(next(own.secondary.rglob("slc_coreg_24*Lhh*.rat")), product=own.product, control=log.control)
    assert log.warned("Is of try 02")


@in_qgis
def test_phasetype_decides_the_title_of_pha(own, tmp_path):
    titles = {1: "Unflattened phase", 2: "Phase less the flat earth", 3: "Flattened phase", 9: "Interferometric phase"}
    for code, title in titles.items():
        copy = own.copy(tmp_path / str(code) / "delivery")
        set_parameter(copy.root.rglob("ppinsar_*.xml"), "phasetype", code)
        group = load_product(copy.secondary, sections=["interferometry"])
        assert layer_of(group, copy.path("pha", "hh")).name().startswith(f"HH {title}")


@in_qgis
def test_a_sounder_gets_one_warning_wherever_it_is_used(own):
    set_parameter(own.product.rglob("pp_*.xml"), "sounder_mode", 1)
    slc = own.path("slc", "hh")
    for job, given in (
        (load_product, own.product),
        (calibrate, slc),
        (geocode, slc),
        (fsar_qgis.composite, own.product),
    ):
        log = Log()
        job(given, control=log.control)
        assert len(log.warnings) == 1 and log.warned("sounder_mode")
