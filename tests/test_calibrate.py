"""Appendix 1, computed here in float64 from the delivered files."""

import re

import numpy as np
import pytest

from fsar_qgis import InputError, ProductError, calibrate, regeocode
from tests.support import rasters

FACTORS = {
    "slc": {"beta0": np.ones_like, "sigma0": np.sin, "gamma0": np.tan},
    "amp": {"beta0": lambda angle: 1 / np.tan(angle), "sigma0": np.cos, "gamma0": np.ones_like},
}


def decibels(simulated, prefix, target, looks=(1, 1), channel="hh"):
    geo = "geo" if prefix.endswith("geo") else ""
    power = np.abs(simulated.values(prefix, channel).astype(complex)) ** 2
    power *= FACTORS[prefix[:3]][target](simulated.values(f"incidence{geo}").astype(float))
    return 10 * np.log10(rasters.block_means(np.where(simulated.values(f"mask{geo}") > 0, power, np.nan), looks))


def assert_close(path, expected):
    assert np.isfinite(expected).sum() > 20
    np.testing.assert_allclose(rasters.values(path), expected, atol=0.001, rtol=0)


@pytest.mark.parametrize("looks", [(1, 1), (4, 3)])
@pytest.mark.parametrize("target", ["beta0", "sigma0", "gamma0"])
@pytest.mark.parametrize("prefix", ["slc", "amp", "ampgeo", "slc_coreg"])
def test_appendix_one(each, tmp_path, prefix, target, looks, log):
    options = {"target": target, "looks_az": looks[0], "looks_rg": looks[1], "control": log.control}
    result = calibrate(each.path(prefix, "hh"), tmp_path / "a.tif", **options)
    assert_close(result, decibels(each, prefix, target, looks))
    assert not log.warnings
    stored = rasters.read(result)
    assert (stored.tags["FSAR_QUANTITY"], stored.tags["FSAR_CHANNEL"]) == (target, "hh")
    if prefix == "ampgeo":
        x, width, _, y, _, height = rasters.read(each.path(prefix, "hh")).transform
        assert stored.transform == pytest.approx((x, width * looks[1], 0, y, 0, height * looks[0]), abs=1e-6, rel=0)
        assert f'"{each.geometry.crs[5:]}"' in stored.crs
    else:
        assert (stored.transform, stored.crs) == ((0, looks[1], 0, 0, 0, -looks[0]), "")


def test_the_factor_comes_before_the_average(own, tmp_path):
    rasters.rewrite_rat(own.path("incidence"), np.random.default_rng(1).uniform(0.1, 1.5, own.shape))
    result = calibrate(own.path("slc", "hh"), tmp_path / "a.tif", target="gamma0", looks_az=5, looks_rg=5)
    assert_close(result, decibels(own, "slc", "gamma0", (5, 5)))


@pytest.mark.parametrize("scale", ["db", "power", "amplitude"])
def test_our_own_results_can_be_converted_again(rat, tmp_path, scale):
    first = calibrate(rat.path("slc", "hh"), tmp_path / "a.tif", scale=scale)
    expected = decibels(rat, "slc", "sigma0")
    stored = {"db": expected, "power": 10 ** (expected / 10), "amplitude": 10 ** (expected / 20)}[scale]
    np.testing.assert_allclose(rasters.values(first), stored, rtol=1e-4, atol=1e-4 * (scale == "db"))
    second = calibrate(first, tmp_path / "b.tif", target="gamma0", looks_az=2, looks_rg=2)
    assert_close(second, decibels(rat, "slc", "gamma0", (2, 2)))


def test_a_multilooked_result_gets_the_mean_incidence(rat, tmp_path):
    beta0 = calibrate(rat.path("slc", "hh"), tmp_path / "a.tif", target="beta0", looks_az=4, looks_rg=3)
    factor = np.sin(rasters.block_means(rat.values("incidence").astype(float), (4, 3)))
    assert_close(calibrate(beta0, tmp_path / "b.tif"), decibels(rat, "slc", "beta0", (4, 3)) + 10 * np.log10(factor))


def test_impossible_angles_count_only_where_no_factor_needs_them(own, tmp_path):
    incidence = own.values("incidence")
    incidence[100, 50:56] = 0, -0.1, np.pi / 2, 2.0, np.nan, -9999
    rasters.rewrite_rat(own.path("incidence"), incidence)
    for target, counts in (("beta0", True), ("sigma0", False), ("gamma0", False)):
        result = rasters.values(calibrate(own.path("slc", "hh"), tmp_path / "a.tif", target=target))
        assert np.isfinite(result[100, 49:57]).tolist() == [True, *[counts] * 6, True]


def test_masked_samples_do_not_count_even_if_they_hold_values(own, tmp_path):
    mask = own.values("mask").astype("u1")
    mask[101:140:2] = 0
    rasters.write_rat(own.path("mask"), mask)
    result = calibrate(own.path("slc", "hh"), tmp_path / "a.tif", looks_az=4)
    own.path("mask").with_suffix(".rat.hdr").write_text(
        own.path("slc", "hh").with_suffix(".rat.hdr").read_text().replace("type = 6", "type = 1")
    )
    assert_close(result, decibels(own, "slc", "sigma0", (4, 1)))


def test_without_a_mask_zeros_do_not_count(rat, own, tmp_path, log):
    own.remove("mask_*")
    result = calibrate(own.path("slc", "hh"), tmp_path / "a.tif", looks_az=7, looks_rg=7, control=log.control)
    assert_close(result, decibels(rat, "slc", "sigma0", (7, 7)))
    assert log.warned("No mask")


def test_an_incidence_in_degrees_is_converted(rat, own, tmp_path, log):
    rasters.rewrite_rat(own.path("incidence"), np.degrees(own.values("incidence")))
    assert_close(
        calibrate(own.path("slc", "hh"), tmp_path / "a.tif", control=log.control), decibels(rat, "slc", "sigma0")
    )
    assert log.warned("in degrees")


@pytest.mark.parametrize(
    ("code", "name"), [(-1, "uncalibrated"), (2, "sigma-0"), (3, "gamma-0"), (4, "gamma-0"), (1, "")]
)
def test_another_calib_type_is_named(own, tmp_path, log, code, name):
    for path in own.product.rglob("pp_*.xml"):
        path.write_bytes(re.sub(rb'(?s)("calib_type".*?<value>)[^<]*', rb"\g<1>%d" % code, path.read_bytes()))
    calibrate(own.path("slc", "hh"), tmp_path / "a.tif", control=log.control)
    assert log.warned(f"calib_type is {code} ({name}") if name else not log.warnings


def test_a_subsampled_amplitude(rat, own, tmp_path):
    small = rat.values("amp", "hh")[::2, ::1].astype("f4")
    result = calibrate(rasters.write_rat(own.path("amp", "hh"), small), tmp_path / "a.tif")
    valid = rasters.block_means(rat.values("mask").astype(float), (2, 1)) == 1
    power = small.astype(float) ** 2 * np.cos(rasters.block_means(rat.values("incidence").astype(float), (2, 1)))
    assert_close(result, 10 * np.log10(np.where(valid, power, np.nan)))
    assert rasters.read(result).transform == (0, 1, 0, 0, 0, -2)


def test_renamed_files(rat, tmp_path):
    slc = rasters.write(tmp_path / "mine.tif", rat.values("slc", "hh"))
    amp = rasters.write(tmp_path / "yours.tif", rat.values("amp", "hh"))
    assert_close(calibrate(slc, tmp_path / "a.tif", incidence=rat.path("incidence")), decibels(rat, "slc", "sigma0"))
    assert_close(calibrate(amp, tmp_path / "a.tif", input_kind="amp", product=rat.root), decibels(rat, "amp", "sigma0"))
    with pytest.raises(InputError, match="set `input_kind`"):
        calibrate(amp, tmp_path / "b.tif", product=rat.root)
    with pytest.raises(InputError, match="Set `product` or `incidence`"):
        calibrate(slc, tmp_path / "b.tif")
    with pytest.raises(InputError, match="shape and the geometry"):
        calibrate(slc, tmp_path / "b.tif", incidence=rat.path("incidencegeo"))


def test_what_cannot_be_calibrated(rat, own, tmp_path):
    with pytest.raises(InputError, match="Is not beta-0"):
        calibrate(rat.path("coh", "hh"), tmp_path / "a.tif")
    with pytest.raises(InputError, match="contradict `input_kind`=slc"):
        calibrate(rat.path("amp", "hh"), tmp_path / "a.tif", input_kind="slc")
    with pytest.raises(InputError, match="`looks_rg`: Must be a whole number from 1 to 170"):
        calibrate(rat.path("amp", "hh"), tmp_path / "a.tif", looks_rg=171)
    moved = regeocode(rat.path("amp", "hh"), tmp_path / "moved.tif", dem=rat.dem(tmp_path / "dem.tif", 25))
    with pytest.raises(InputError, match="placed on another DEM"):
        calibrate(moved, tmp_path / "a.tif")
    own.remove("incidence_*")
    with pytest.raises(ProductError, match=r"Has no incidence_24simfsr0101_L\*"):
        calibrate(own.path("slc", "hh"), tmp_path / "a.tif")
