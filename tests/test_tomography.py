"""The formulas of tomography, against plain linear algebra and scatterers at known heights."""

import numpy as np
import pytest

from fsar_qgis.sar import tomography

KZ = 2 * np.pi / 140 * np.array([0, 2, -4, 6, -2, 4, 1, -3, 5, -1, 3.0])
HEIGHTS = np.arange(-20.0, 81)


def samples_of(scatterers, looks=400, noise=0.0):
    """(passes, looks) of scatterers that are given as {height: power}."""
    random = np.random.default_rng(1)
    speckle = np.exp(2j * np.pi * random.random((len(scatterers) + len(KZ), looks)))
    steering = np.exp(-1j * np.outer(KZ, list(scatterers))) * np.sqrt(list(scatterers.values()))
    return (np.hstack([steering, np.sqrt(noise) * np.eye(len(KZ))]) @ speckle).astype(np.complex64)


def profile(samples, method):
    packed = tomography.covariance_sums(samples[:, None], np.array([0])) / samples.shape[1]
    return tomography.power_by_height(packed, KZ[:, None].astype(np.float32), HEIGHTS, method)[:, 0]


def test_both_methods_are_their_matrix_formulas():
    samples = samples_of({1.3: 0.2, 27: 0.1, 33: 0.05}, looks=30, noise=0.01)
    covariance = samples.astype(complex) @ samples.conj().T / 30
    loaded = np.linalg.inv(covariance + 0.01 * np.trace(covariance) / 11 * np.eye(11))
    steering = np.exp(-1j * np.outer(KZ, HEIGHTS))
    fourier, capon = ((steering.conj() * (matrix @ steering)).sum(axis=0).real for matrix in (covariance, loaded))
    assert profile(samples, "fourier") == pytest.approx(fourier / 121, rel=1e-3)
    assert profile(samples, "capon") == pytest.approx(1 / capon, rel=2e-3)


@pytest.mark.parametrize("method", ["fourier", "capon"])
@pytest.mark.parametrize("power", [1e-12, 0.1, 1e9])
def test_a_lone_scatterer_has_its_power_at_its_height_and_no_height_has_none(method, power):
    found = profile(samples_of({31: power}), method)
    assert HEIGHTS[found.argmax()] == 31 and found.max() == pytest.approx(power, rel=0.01) and found.min() > 0


def test_peaks_are_refined_and_weak_or_incomplete_ones_are_none():
    def bump(height, power):
        return power * np.exp(-(((HEIGHTS - height) / 5) ** 2))

    layers = bump(-12, 0.25) + bump(2.4, 0.5) + bump(21.7, 1) + bump(40.2, 0.35) + bump(70, 0.28)
    profiles = [layers, bump(9.5, 1), bump(-25, 1), np.where(HEIGHTS > 75, np.nan, layers)]
    found = tomography.peak_heights(np.transpose(profiles), HEIGHTS).T
    assert found[:2] == pytest.approx(np.array([[2.4, 21.7, 40.2], [9.5] * 3]), abs=0.03) and np.isnan(found[2:]).all()


def test_resolution_and_ambiguity_also_where_two_tracks_nearly_coincide():
    for kz in (KZ, np.append(KZ, KZ[1] + 1e-4), np.append(KZ, 0)):
        assert tomography.vertical_resolution(kz) == pytest.approx(14)
        assert tomography.height_of_ambiguity(kz) == pytest.approx(140, abs=0.5)


def test_the_sign_test_follows_a_wrapped_phase_and_a_kz_that_changes_its_sign():
    kz = np.linspace(-0.2, 0.5, 640).reshape(10, 64)
    phase = np.angle(np.exp(1j * np.cumsum(0.6 * kz, axis=1)))
    assert tomography.kz_agreement(kz, phase) == pytest.approx(1) == -tomography.kz_agreement(-kz, phase)
    assert tomography.kz_agreement(0 * kz, phase) == 0 == tomography.kz_agreement(kz, 0 * phase)
    assert tomography.kz_agreement(0 * kz, 0 * phase) == 1
