"""Polarimetric results, against numpy on the delivered samples and against the simulator's scattering."""

import re
from dataclasses import replace

import numpy as np
import pytest

from fsar_qgis import CancelledError, Control, InputError, ProductError, composite, geocode, polarimetry, regeocode
from fsar_qgis.simulator import reflectors
from tests.support import rasters
from tests.support.deliveries import SMALL
from tests.support.rasters import block_means, same, worst

NAMES = ["11", "12_real", "12_imag", "13_real", "13_imag", "22", "23_real", "23_imag", "33"]


def matrices(simulated, looks, basis="t3"):
    """Of (rows, columns, 3, 3)."""
    valid = simulated.values("mask") > 0
    hh, hv, vv = (np.where(valid, simulated.values("slc", name), np.nan) for name in ("hh", "hv", "vv"))
    vector = np.array([hh + vv, hh - vv, 2 * hv]) / 2**0.5 if basis == "t3" else [hh, 2**0.5 * hv, vv]
    means = [[block_means(a.astype(complex) * b.conj(), looks) for b in vector] for a in vector]
    return np.moveaxis(means, (0, 1), (2, 3))


def bands(matrix):
    elements = (matrix[..., int(name[0]) - 1, int(name[1]) - 1] for name in NAMES)
    return np.array([element.imag if "imag" in name else element.real for name, element in zip(NAMES, elements)])


def test_matrices_and_their_decomposition_over_several_blocks(each_large):
    options = {"looks_az": 2, "looks_rg": 7}
    for basis in ("c3", "t3"):
        found, expected = polarimetry(each_large.product, result=basis, **options), matrices(each_large, (2, 7), basis)
        assert found.band_names == tuple(basis[0].upper() + name for name in NAMES)
        assert worst((found[:] - bands(expected)) / np.trace(expected, axis1=2, axis2=3).real, 9 * 40_000) < 1e-5
    valid = np.isfinite(expected[..., 0, 0])
    values, vectors = np.linalg.eigh(expected[valid])
    shares = values / values.sum(axis=1, keepdims=True)
    entropy, anisotropy, alpha = polarimetry(each_large.product, **options)[:]
    assert same(np.isfinite(entropy), valid)
    assert worst(entropy[valid] + np.sum(shares * np.log(np.abs(shares) + 1e-30), axis=1) / np.log(3)) < 0.001
    assert worst(anisotropy[valid] - (values[:, 1] - values[:, 0]) / (values[:, 1] + values[:, 0])) < 0.002
    assert worst(alpha[valid] - np.sum(shares * np.degrees(np.arccos(np.abs(vectors[:, 0]))), axis=1)) < 0.05


def test_copolar_results_need_no_other_channel(own):
    c3 = matrices(own, (5, 4), "c3")
    span = polarimetry(own.product, result="freeman", looks_az=5, looks_rg=4)[:].sum(axis=0)
    assert worst(span / np.trace(c3, axis1=2, axis2=3).real - 1, 2000) < 1e-5
    own.remove("slc_*hv_*")
    phase, coherence = (
        polarimetry(own.product, result=f"copol_{name}", looks_az=5, looks_rg=4)[:] for name in ("phase", "coherence")
    )
    expected = c3[..., 0, 2] * (c3[..., 0, 0].real * c3[..., 2, 2].real) ** -0.5
    assert worst(coherence * np.exp(1j * phase) - expected, 2000) < 1e-3
    with pytest.raises(ProductError, match="needs the SLCs of HH, VV, and HV or VH, but band L has HH, VV"):
        polarimetry(own.product)


def test_reflectors_have_their_alpha_on_the_map(rat, tmp_path):
    stored = rasters.read(geocode(polarimetry(rat.product, looks_az=1, looks_rg=1, window=3), tmp_path / "a.tif"))
    lon, lat = stored.lonlat()
    assert {reflector.kind for reflector in reflectors(rat.scenario)} == {"trihedral", "dihedral"}
    for reflector in (each for each in reflectors(rat.scenario) if not each.above_terrain):
        entropy, _, alpha = stored.values.reshape(3, -1)[:, np.hypot(lon - reflector.lon, lat - reflector.lat).argmin()]
        assert entropy < 0.05
        assert alpha == pytest.approx(0 if reflector.kind == "trihedral" else 90, abs=2)


def hamming_looks(samples, per_resolution_cell):
    """From the eigenvalues of the samples' covariance."""
    frequency = np.linspace(-0.5, 0.5, 2001)
    phases = 2 * np.pi * np.outer(np.arange(samples), frequency) * 1.303 / per_resolution_cell
    responses = np.exp(1j * phases) * (0.54 + 0.46 * np.cos(2 * np.pi * frequency))
    powers = np.linalg.eigvalsh(responses @ responses.conj().T)
    return powers.sum() ** 2 / np.sum(powers**2)


def test_default_looks_are_square_and_enough_and_few_get_a_warning(own, log):
    for path in own.root.rglob("pp_*.xml"):
        text = path.read_text()
        for name, value in {"ps_az": 0.2, "res_az": 0.6, "ps_rg": 0.6, "res_rg": 1.2}.items():
            text = re.sub(rf'("{name}">.*?<value>)[^<]*', rf"\g<1>{value}", text)
        path.write_text(text.replace("[1.0,1.0]", "[0.54,0.54]"))
    _, across, _, _, _, down = np.abs(polarimetry(own.product, control=log.control).transform)
    assert 25 <= down / 3 * across / 2 < 32
    independent = hamming_looks(down, 3) * hamming_looks(across, 2)
    assert down * 0.2 == pytest.approx(across * 0.6 / np.sin(np.median(own.values("incidence"))), rel=0.15)
    assert f"are {independent:.0f} independent looks" in log.infos[-1]
    assert not log.warnings
    polarimetry(own.product, looks_az=12, looks_rg=4, control=log.control)
    assert log.warned(f"With {hamming_looks(12, 3) * hamming_looks(4, 2):.1f} independent looks")
    for path in own.root.rglob("pp_*.xml"):
        path.write_text(path.read_text().replace('"res_', '"other_'))
    _, across, _, _, _, down = np.abs(polarimetry(own.product, control=log.control).transform)
    assert 25 <= down * across < 40
    assert log.warned("every sample is taken as independent")
    own.remove("pp_*.xml")
    with pytest.raises(InputError, match="lack ps_az, ps_rg, res_az, res_rg"):
        polarimetry(own.product)


def test_the_window_slides_over_the_matrices_and_across_blocks(each_large):
    single, slid = (
        polarimetry(each_large.product, result="t3", looks_az=1, looks_rg=1, window=side) for side in (1, 5)
    )
    squares = np.lib.stride_tricks.sliding_window_view(single[:, 498:532, 498:532], (5, 5), axis=(1, 2))
    np.testing.assert_allclose(slid[:, 500:530, 500:530], squares.mean(axis=(3, 4)), atol=1e-6, rtol=1e-4)
    assert same(np.isnan(slid[0, :60]), np.isnan(single[0, :60]))
    with pytest.raises(InputError, match="`window`: Must be an odd"):
        polarimetry(each_large.product, window=4)


def test_each_result_is_geocoded_in_its_own_domain(simulate, tmp_path):
    simulated = simulate(replace(SMALL, secondary_pass=None)).copy(tmp_path / "own")
    hh = simulated.values("slc", "hh").astype(np.complex64)
    jitter = np.random.default_rng(0).uniform(-0.3, 0.3, hh.shape)
    rasters.write_rat(simulated.path("slc", "vv"), (-hh * np.exp(1j * jitter)).astype(np.complex64))
    dem = simulated.dem(tmp_path / "dem.tif")
    phase = regeocode(polarimetry(simulated.product, tmp_path / "a.tif", result="copol_phase"), dem=dem)[:]
    assert np.nanmin(phase) < -3 < 3 < np.nanmin(np.abs(phase)) + 0.2
    powers, t3 = (geocode(polarimetry(simulated.product, result=name), spacing=20) for name in ("freeman", "t3"))
    assert (powers.band_names, t3.shape[0]) == (("double bounce", "volume", "surface"), 9)
    assert worst(powers[:].sum(axis=0) / t3[[0, 5, 8]].sum(axis=0) - 1, 80) < 1e-4


@pytest.mark.parametrize("with_output", [True, False])
def test_the_t3_folder_is_polsarpros(simulate, tmp_path, with_output):
    simulated, folder = simulate(replace(SMALL, rows=600, cols=540, secondary_pass=None)), tmp_path / "T3"
    output, options = (
        tmp_path / "a.tif" if with_output else None,
        {"looks_az": 1, "looks_rg": 1, "output_folder": folder},
    )
    with pytest.raises(CancelledError):
        polarimetry(simulated.product, output, control=Control(cancelled=lambda: True), **options)
    assert not list(tmp_path.rglob("*.*"))
    polarimetry(simulated.product, output, **options)
    for name, expected in zip(NAMES, np.nan_to_num(bands(matrices(simulated, (1, 1))))):
        np.testing.assert_allclose(rasters.read(folder / f"T{name}.bin").values, expected, rtol=1e-3, atol=1e-3)
    separated = "Nrow\n600\n---------\nNcol\n540\n---------\nPolarCase\nmonostatic\n---------\nPolarType\nfull\n"
    assert (folder / "config.txt").read_text() == separated


@pytest.mark.parametrize("prefix", ["slc_coreg", "slc_coreg_offset"])
def test_a_secondary_is_decomposed_from_its_own_samples(own, prefix):
    hh, vv = (own.values("slc_coreg", name) for name in ("hh", "vv"))
    for path in list(own.secondary.rglob("slc_coreg_*")):
        path.rename(path.with_name(path.name.replace("slc_coreg", prefix)))
    for job, options in ((polarimetry, {"result": "t3"}), (composite, {})):
        found = job(own.secondary, looks_az=1, looks_rg=1, **options)[:]
        surface = found[0] if job is polarimetry else found[2] ** 2
        assert worst(surface / (np.abs(hh + vv) ** 2 / 2 + 1e-12) - 1, 30_000) < 1e-3


def test_cubic_gives_no_impossible_entropy(rat, log):
    entropy, _, alpha = geocode(polarimetry(rat.product), resampling="cubic", control=log.control)[:]
    assert 0 <= np.nanmin(entropy) < np.nanmax(entropy) <= 1
    assert 0 <= np.nanmin(alpha) < np.nanmax(alpha) <= 90
    assert log.warned("bilinear is used")
