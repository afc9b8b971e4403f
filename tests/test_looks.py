"""The count of independent looks, against the scatter of speckle that is sampled as the radar samples it."""

from dataclasses import replace

import numpy as np
import pytest

from fsar_qgis import Control
from fsar_qgis.product.matching import find_scene
from fsar_qgis.sar.speckle import Axis
from fsar_qgis.simulator import expected_clutter
from fsar_qgis.simulator.speckle import noises
from fsar_qgis.steps.looks import speckle_of
from tests.support.deliveries import CORRELATED, SMALL
from tests.support.rasters import block_means


def counter(simulated):
    return speckle_of(find_scene(simulated.product, None, Control()))


def measured_looks(means):
    return np.mean(means) ** 2 / np.var(means)


def test_a_look_takes_the_resolution_cells_that_its_weights_imply():
    # The mean of the weights' fourth power over the squared mean of their square, over the half-power width.
    assert 10_000 * 0.3 / 0.5 / Axis(0.3, 0.5, 0.54).looks(10_000) == pytest.approx(1.817 / 1.303, rel=0.002)
    assert 10_000 * 0.3 / 0.5 / Axis(0.3, 0.5, 1.0).looks(10_000) == pytest.approx(1 / 0.886, rel=0.01)


@pytest.mark.parametrize("scenario", [SMALL, CORRELATED], ids=["white", "correlated"])
def test_the_parameters_tell_the_scatter_of_windows_and_discs(simulate, scenario):
    speckle = counter(simulate(scenario))
    power = np.abs(next(noises(replace(scenario, cols=480), np.arange(480)))).reshape(-1, 480) ** 2
    for window in ((1, 1), (1, 4), (2, 2), (5, 5), (12, 3), (12, 12)):
        assert speckle.looks_in_window(*window) == pytest.approx(measured_looks(block_means(power, window)), rel=0.05)
    for radius in (1.6, 3, 5.5):
        disc = np.hypot(*(np.indices((12, 12)) - 5.5)) < radius
        means = block_means(power * np.tile(disc, (160, 40)), (12, 12))
        assert speckle.looks_in_area(disc.sum()) == pytest.approx(measured_looks(means), rel=0.07)
    assert speckle.looks_in_area(0) == speckle.looks_in_area(1) == 1


def test_strips_of_speckle_join_without_a_seam():
    whole, first, second = (noises(CORRELATED, np.arange(*rows)) for rows in ((0, 40), (0, 25), (25, 40)))
    for _image in ("master", "secondary"):
        np.testing.assert_array_equal(next(whole), np.concatenate([next(first), next(second)], axis=1))


@pytest.mark.parametrize("prefix", ["slc", "slc_coreg"])
def test_delivered_samples_keep_their_power_and_have_hamming_weights(simulate, prefix):
    simulated = simulate(CORRELATED)
    unit = simulated.values(prefix, "hv") / np.sqrt(expected_clutter(CORRELATED).hv)
    power = np.where(simulated.values("mask") > 0, np.abs(unit) ** 2, np.nan)
    assert np.nanmean(power) == pytest.approx(1, abs=0.03)
    frequency = np.linspace(-0.5, 0.5, 1001)
    spectrum = (0.54 + 0.46 * np.cos(2 * np.pi * frequency)) ** 2
    expected = np.average(np.cos(2 * np.pi * frequency * 1.303 / 1.67), weights=spectrum) ** 2
    for values in (power, power.T):
        assert np.nanmean(values[1:] * values[:-1]) / np.nanmean(power) ** 2 - 1 == pytest.approx(expected, abs=0.05)
