"""The count of independent looks, against the scatter of speckle that is sampled as the radar samples it."""

import re
from dataclasses import replace

import numpy as np
import pytest

from fsar_qgis import Control, geocode, interferogram, regeocode
from fsar_qgis.product.matching import find_scene
from fsar_qgis.sar.speckle import Axis
from fsar_qgis.simulator import expected_clutter
from fsar_qgis.simulator.speckle import noises
from fsar_qgis.steps.looks import speckle_of
from tests.support import rasters
from tests.support.deliveries import CORRELATED, SMALL, Log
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


def test_the_logged_floor_is_the_coherence_of_unrelated_images(simulate, tmp_path):
    own = simulate(CORRELATED).copy(tmp_path / "own")
    own.remove("pha_dem*")
    secondary = own.path("slc_coreg", "hv")
    for path, noise in zip((own.path("slc", "hv"), secondary), next(noises(CORRELATED, np.arange(own.shape[0])))):
        rasters.write_rat(path, noise)

    def measured(**looks):
        log = Log()
        coherence = np.nanmean(interferogram(secondary, control=log.control, **looks)[:])
        assert float(re.search(r"coherence of (\d\.\d\d)", log.infos[-1])[1]) == pytest.approx(coherence, abs=0.025)
        return coherence, re.findall(r"`looks_az`=(\d+) and `looks_rg`=(\d+)", " ".join(log.warnings))

    coherence, [(down, across)] = measured()
    assert coherence > 0.3
    coherence, advice = measured(looks_az=int(down), looks_rg=int(across))
    assert 0.17 < coherence < 0.21 and not advice
    assert measured(looks_az=1, looks_rg=1)[1] == [(down, across)]


def test_an_interferogram_needs_no_parameters(own, log):
    for path in own.root.rglob("pp_*.xml"):
        path.write_text("broken")
    interferogram(own.path("slc_coreg", "hh"), control=log.control)
    assert "every sample is taken as independent" in log.infos[-2]
    assert "25.0 independent" in log.infos[-1] and not log.warnings


def test_picking_one_sample_of_many_gets_a_warning(rat, tmp_path, log):
    geocode(rat.path("slc", "hh"), control=log.control)
    geocode(rat.path("amp", "hh"), spacing=10, control=log.control)
    assert not log.warnings
    geocode(rat.path("slc", "hh"), spacing=10, control=log.control)
    regeocode(rat.path("slc_coreg", "hh"), dem=rat.dem(tmp_path / "dem.tif"), spacing=10, control=log.control)
    counts = re.findall(r"one of the (\d+) samples.*use backscatter", "\n".join(log.warnings))
    assert list(map(int, counts)) == pytest.approx([100 * np.sin(np.pi / 4) / 0.8] * 2, rel=0.15)
