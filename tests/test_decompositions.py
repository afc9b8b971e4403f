"""Polarimetric matrices and their decompositions, against complex linear algebra and textbook scatterers."""

import numpy as np
import pytest

from fsar_qgis.sar.decompositions import copol_coherence, copol_phase, entropy_anisotropy_alpha, freeman_durden
from fsar_qgis.sar.matrices import matrix_sums, single_look, t3_to_c3

COUNT = 20_000
UPPER = [(0, 0), (0, 1), (0, 2), (1, 1), (1, 2), (2, 2)]


def gaussian(rng, *shape):
    return rng.standard_normal(shape) + 1j * rng.standard_normal(shape)


def bands_of(matrices):
    elements = [(matrices[..., i, j], i == j) for i, j in UPPER]
    return np.array([part for e, is_real in elements for part in ([e.real] if is_real else [e.real, e.imag])])


def matrices_of(bands):
    a, b, c, d, e, f, g, h, i = bands.astype(float)
    rows = [[a, b + 1j * c, d + 1j * e], [b - 1j * c, f, g + 1j * h], [d - 1j * e, g - 1j * h, i]]
    return np.moveaxis(np.array(rows), (0, 1), (-2, -1))


def outer(vectors):
    vectors = np.moveaxis(np.array(vectors), 0, -1)
    return vectors[..., :, None] * vectors[..., None, :].conj()


def by_eigh(t3):
    values, vectors = np.linalg.eigh(matrices_of(t3))
    p = np.maximum(values, 0) / np.maximum(values, 0).sum(axis=1, keepdims=True)
    minor = p[:, 0] + p[:, 1]
    return (
        -(p * np.log(np.where(p > 0, p, 1))).sum(axis=1) / np.log(3),
        np.where(minor < 1e-6, 0, (p[:, 1] - p[:, 0]) / np.maximum(minor, 1e-6)),
        np.degrees((p * np.arccos(np.minimum(np.abs(vectors[:, 0]), 1))).sum(axis=1)),
    )


def small(rng):
    return 10 ** rng.uniform(-9, 0, COUNT)


SPECTRA = {
    "any": lambda rng: rng.random((3, COUNT)),
    "rank one": lambda rng: (1, 0, 0),
    "rank two": lambda rng: (1, small(rng), 0),
    "dominant": lambda rng: (1, small(rng), small(rng)),
    "minor pair": lambda rng: (1, *[small(rng)] * 2),
    "major pair": lambda rng: (1, 1, rng.random(COUNT)),
    "nearly a minor pair": lambda rng: (1, (minor := small(rng)), minor * (1 - small(rng))),
    "nearly a major pair": lambda rng: (1, 1 - small(rng), small(rng)),
    "triple": lambda rng: (1, 1, 1),
    "nearly a triple": lambda rng: (1, 1 - small(rng), 1 - small(rng)),
}


@pytest.mark.parametrize("axes", ["any", "nearly Pauli's", "Pauli's"])
@pytest.mark.parametrize("spectrum", SPECTRA)
def test_entropy_anisotropy_and_alpha_are_those_of_eigh(spectrum, axes):
    rng = np.random.default_rng(14)
    values = np.column_stack([np.broadcast_to(value, COUNT) for value in SPECTRA[spectrum](rng)])
    values = rng.permuted(values, axis=1) * 10 ** rng.uniform(-30, 37, (COUNT, 1))
    tilt = {"any": 1e3, "nearly Pauli's": small(rng)[:, None, None], "Pauli's": 0}[axes]
    vectors = np.linalg.qr(np.eye(3) + tilt * gaussian(rng, COUNT, 3, 3))[0]
    t3 = bands_of(vectors * values[:, None] @ vectors.conj().swapaxes(1, 2)).astype(np.float32)
    found = entropy_anisotropy_alpha(t3)
    assert found.dtype == np.float32
    errors = np.abs(found - by_eigh(t3))
    # Of a multiple of the identity, any basis is one of eigenvectors. Its alpha is from acos(1 / √3) to 60°.
    is_identity = np.ptp(np.linalg.eigvalsh(matrices_of(t3)), axis=1) < 1e-12 * values[:, 0]
    errors[2, is_identity] = np.abs(found[2] - found[2].clip(54.7, 60))[is_identity]
    assert (errors.max(axis=1) < (0.001, 0.002, 0.05)).all()


@pytest.mark.parametrize(
    ("hh_vv_hv", "alpha", "freeman", "phase"),
    [((1, 1, 0), 0, (0, 0, 2), 0), ((1, -1, 0), 90, (2, 0, 0), np.pi), ((1j, 1, 0), 45, (0, 0, 2), np.pi / 2)],
    ids=["trihedral", "dihedral", "quarter wave"],
)
def test_textbook_scatterers(hh_vv_hv, alpha, freeman, phase):
    channels = np.array(hh_vv_hv, np.complex64)[:, None, None]
    c3 = single_look(channels, "c3")
    assert entropy_anisotropy_alpha(single_look(channels, "t3")).ravel() == pytest.approx((0, 0, alpha), abs=1e-3)
    assert freeman_durden(c3).ravel() == pytest.approx(freeman)
    assert np.exp(1j * copol_phase(c3)) == pytest.approx(np.full((1, 1, 1), np.exp(1j * phase)), abs=1e-6)
    assert copol_coherence(c3).tolist() == [[[1]]]


@pytest.mark.parametrize("count", [3, 4])
def test_matrices_are_the_outer_products_of_their_vectors(count):
    channels = gaussian(np.random.default_rng(1), count, 150, 260).astype(np.complex64)[:, :, ::2]
    hh, vv, cross = *channels[:2], channels[2:].mean(axis=0)
    t3, c3 = bands_of(outer([hh + vv, hh - vv, 2 * cross]) / 2), bands_of(outer([hh, 2**0.5 * cross, vv]))
    for found, expected in [
        (single_look(channels, "t3"), t3),
        (single_look(channels, "c3"), c3),
        (t3_to_c3(t3), c3),
    ]:
        assert found.dtype == np.float32
        np.testing.assert_allclose(found, expected, atol=1e-5)


@pytest.mark.parametrize("matrix", ["t3", "c3"])
def test_one_invalid_channel_blanks_the_whole_matrix(matrix):
    channels = np.ones((4, 6), np.complex64)
    channels[range(4), range(4)], channels[0, 4] = np.nan, np.inf
    assert np.isnan(single_look(channels, matrix)).tolist() == [[True] * 5 + [False]] * 9


@pytest.mark.parametrize(
    ("looks", "offsets"), [((1, 1), (0, 0)), ((19, 6), (7, 5)), ((4, 2), (0, 1)), ((400, 1), (9, 0))]
)
def test_sums_are_those_of_the_valid_samples_in_each_cell(looks, offsets):
    channels = gaussian(np.random.default_rng(4), 3, 300, 131).astype(np.complex64)
    channels[1, 200:240, :30], channels[2, 5, 7] = np.nan, np.inf
    valid = np.isfinite(channels).all(axis=0)
    hh, vv, hv = channels[:, valid]
    cells = tuple((index + offset) // size for index, offset, size in zip(np.nonzero(valid), offsets, looks))
    expected = np.zeros((cells[0].max() + 1, cells[1].max() + 1, 10))
    np.add.at(expected, cells, np.vstack([bands_of(outer([hh + vv, hh - vv, 2 * hv]) / 2), np.ones(hh.size)]).T)
    found = np.concatenate(matrix_sums(channels, "t3", looks, offsets))
    np.testing.assert_allclose(found, np.moveaxis(expected, 2, 0), rtol=1e-5, atol=1e-3)


def test_what_has_no_power_or_no_number_has_no_result():
    bands = np.zeros((9, 3), np.float32)
    bands[:, 1], bands[:, 2] = np.nan, np.inf
    assert np.isnan(entropy_anisotropy_alpha(bands)).all()
    assert np.isnan([copol_phase(bands[:, :2]), copol_coherence(bands[:, :2])]).all()
    np.testing.assert_array_equal(freeman_durden(bands), [[0, np.nan, np.nan]] * 3)


def test_freeman_finds_the_powers_of_its_own_model():
    rng = np.random.default_rng(2)
    minor, volume = rng.uniform(0.01, 1, (2, COUNT))
    major, ratio = 1 + rng.random(COUNT), rng.uniform(1.1, 2, COUNT) + 1j * rng.uniform(-1, 1, COUNT)
    dipoles = volume[:, None, None] * np.array([[3, 0, 1], [0, 2, 0], [1, 0, 3]]) / 8
    for sign in (1, -1):  # the surface dominates, and then the double bounce
        c3 = major[:, None, None] * outer([sign * ratio, 0 * ratio, ratio**0])
        c3 += minor[:, None, None] * outer([-sign, 0, 1]) + dipoles
        expected = [2 * minor, volume, major * (1 + np.abs(ratio) ** 2)][::sign]
        np.testing.assert_allclose(freeman_durden(bands_of(c3)), expected, rtol=1e-9)


def test_freeman_sums_to_the_span_and_copol_is_the_correlation():
    rng = np.random.default_rng(3)
    channels = gaussian(rng, 4, COUNT, 3) * 10 ** rng.uniform(-1, 1, (4, COUNT, 1))
    channels *= 10 ** rng.uniform(-15, 15, (COUNT, 1))
    c3 = single_look(channels.astype(np.complex64), "c3").mean(axis=2)
    powers = freeman_durden(c3)
    assert powers.min() >= 0
    np.testing.assert_allclose(powers.sum(axis=0), c3[[0, 5, 8]].sum(axis=0), rtol=1e-6)
    hh, vv = channels[:2] / np.linalg.norm(channels[:2], axis=2, keepdims=True)
    found = copol_coherence(c3) * np.exp(1j * copol_phase(c3))
    np.testing.assert_allclose(found[0], (hh * vv.conj()).sum(axis=1), atol=1e-5)
