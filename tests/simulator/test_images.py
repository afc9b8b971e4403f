"""The simulated images: their brightness, targets, looks and coherence."""

import json
from dataclasses import replace

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view

from fsar_qgis.simulator import (
    COHERENCE,
    NOISE,
    PHASE,
    cast_area,
    cast_mask,
    expected_clutter,
    grids,
    plots,
    reflectors,
)
from fsar_qgis.simulator.covers import covers
from tests.simulator.reading import CENTRED, SMALL, Simulated, numbers
from tests.support.deliveries import NOISY


def test_amplitude_mask_and_polygon_agree(each):
    slc, mask = each.read("slc", "hh"), each.read("mask") > 0
    assert ((slc != 0) == mask).all()
    assert np.allclose(each.read("amp", "hh"), np.abs(slc) * np.sqrt(np.tan(each.read("incidence"))), rtol=1e-4)
    parameters = each.path("pp", "hh", "RGI-RDP/{}_*_L{}_t01.xml")
    rg, az = numbers(parameters, "pixels").reshape(4, 2).T.astype(int)
    assert mask[az, rg].all()
    assert not mask[az + np.array([-1, -1, 1, 1]), rg].any()
    corners = numbers(parameters, "lonlat").reshape(4, 3).T
    assert np.allclose(each.geometry.to_slant(*corners), (az, rg), atol=1e-5)
    assert (np.isfinite(each.read("ampgeo", "hh")) == (each.read("maskgeo") > 0)).all()


def test_plots_have_their_backscatter(simulations):
    each = simulations["rat"]
    found = plots(each.scenario)
    assert {"forest", "water"} < {plot.cover for plot in found}
    az, rg = np.indices((each.scenario.rows, each.scenario.cols))
    lon, lat, _ = each.geometry.to_ground(az, rg)
    powers = {name: each.read("amp", name) ** 2 for name in each.scenario.polarisations}
    for plot in found:
        edges = zip(plot.ring, plot.ring[1:])
        sides = sum(np.sign((x1 - x0) * (lat - y0) - (y1 - y0) * (lon - x0)) for (x0, y0), (x1, y1) in edges)
        inside = np.abs(sides) == 4
        for name, power in powers.items():
            assert power[inside].mean() == pytest.approx(plot.gamma0[name], rel=4 / np.sqrt(inside.sum()))
    features = json.loads(each.delivery.plots.read_text())["features"]
    assert [feature["properties"]["land_cover"] for feature in features] == [plot.cover for plot in found]


def test_reflectors_stand_where_the_geometry_puts_them(each):
    hh, vv = each.read("slc", "hh"), each.read("slc", "vv")
    assert any(reflector.above_terrain > 20 for reflector in reflectors(each.scenario))
    for reflector in reflectors(each.scenario):
        expected = each.geometry.to_slant(reflector.lon, reflector.lat, reflector.height)
        az, rg = np.mgrid[-3:4, -3:4] + np.round(expected).astype(int)[:, None, None]
        power = np.abs(hh[az, rg]) ** 2
        assert (np.average(az, weights=power), np.average(rg, weights=power)) == pytest.approx(expected, abs=0.03)
        assert (np.vdot(hh[az, rg], vv[az, rg]).real > 0) == (reflector.kind == "trihedral")


def test_the_pair_has_its_coherence_and_phase(each):
    flattening = each.read("pha_dem") + (each.read("pha_fe") if each.scenario.old_style else 0)
    assert np.ptp(flattening) > 2 * np.pi
    master, secondary = each.read("slc", "hv"), each.read("slc_coreg", "hv")
    expected = expected_clutter(each.scenario)
    quiet = (np.abs(master) > 0) & (np.abs(master) ** 2 < 20 * expected.hv)
    products = master * secondary.conj() * np.exp(-1j * flattening) / expected.hv
    for least, most in ((0, 0.1), (0.3, 0.6), (0.75, 0.85), (0.9, 1)):
        alike = quiet & (expected.coherence >= least) & (expected.coherence <= most)
        truth = expected.coherence[alike].mean() * np.exp(1j * PHASE)
        assert products[alike].mean() == pytest.approx(truth, abs=3 / np.sqrt(alike.sum()))
    coherence = each.read("coh", "hv")
    assert coherence.shape == tuple(np.array(master.shape) // each.scenario.presumming[::-1])
    assert np.median(each.read("pha", "hv")[coherence > 0]) == pytest.approx(PHASE, abs=0.02)


def test_coherence_depends_on_the_cover(simulations):
    each = simulations["rat"]
    coherence, truth = each.read("coh", "hh"), {}
    for plot in plots(each.scenario):
        lon, lat = np.mean(plot.ring[:4], axis=0)
        az, rg = np.rint(each.geometry.to_slant(lon, lat, each.geometry.surface(lon, lat))).astype(int)
        assert coherence[az - 4 : az + 5, rg].mean() == pytest.approx(plot.coherence, abs=0.3 - 0.25 * plot.coherence)
        truth[plot.cover] = plot.coherence
    assert truth["water"] < 0.05 < truth["forest"] < 0.4 < 0.9 < truth["bare soil"]
    assert np.median(coherence[coherence > 0]) == pytest.approx(COHERENCE, abs=0.02)


@pytest.mark.parametrize("relief", ["gentle", "ridge"])
def test_the_slc_has_layover_and_shadow(tmp_path, relief):
    each = Simulated(replace(SMALL, cols=256, relief=relief, look="left", secondary_pass=None), tmp_path)
    geometry, valid = each.geometry, each.read("mask") > 0
    area, expected = cast_area(geometry, geometry.surface), expected_clutter(each.scenario)
    power = np.abs(each.read("slc", "hv")) ** 2
    assert (area == 0).sum() > 1000
    assert power[valid & (area == 0)].mean() == pytest.approx(NOISE, rel=0.1)
    assert (power / expected.hv)[valid & (area > 2)].mean() == pytest.approx(1, abs=0.15)
    # Any mixture lies between the darkest and the brightest cover, and a plot has one cover.
    gamma0, known = expected.hv[area > 0.1] / area[area > 0.1], [cover.covariance[1] for cover in covers(each.scenario)]
    assert 0.9 * min(known) < gamma0.min() < gamma0.max() < 1.7 * max(known)
    for plot in [plot for plot in plots(each.scenario) if plot.cover != "forest"]:
        lon, lat = np.mean(plot.ring[:4], axis=0)
        at = tuple(np.rint(geometry.to_slant(lon, lat, geometry.surface(lon, lat))).astype(int))
        assert 10 * np.log10(expected.hv[at] / area[at] / plot.gamma0["hv"]) == pytest.approx(0, abs=0.02)
    bare = cast_mask(geometry, geometry.terrain, *geometry.position(0.0, np.arange(-100.0, 100.0)))
    assert set(bare) - {3} == ({0, 1, 2} if relief == "ridge" else {0})


def test_spacing_and_resolution_fit_the_samples(each):
    parameters = each.path("pp", "hv", "RGI-RDP/{}_*_L{}_t01.xml")
    antenna = np.array(CENTRED.transform(*each.geometry.track(False)[1:, [400, 404]])).T
    ranges = np.linalg.norm(np.array(CENTRED.transform(*each.geometry.to_ground(100, [7, 8]))).T - antenna[0], axis=1)
    slc = np.exp(1j * np.angle(each.read("slc", "hv")[20:-20]))
    for axis, (name, metres) in enumerate(
        {"az": np.linalg.norm(antenna[1] - antenna[0]), "rg": np.ptp(ranges)}.items()
    ):
        assert [numbers(parameters, f"{kind}_{name}") for kind in ("ps", "res")] == pytest.approx(
            [metres, 0.8859 * metres], abs=1e-4
        )  # the half-power width of an unweighted sinc
        assert abs(np.mean(slc * np.roll(slc, 1, axis).conj())) < 0.02


@pytest.mark.parametrize(("step", "window"), [((3, 2), (1, 1)), ((1, 1), (5, 3))])
def test_amplitudes_can_have_looks(tmp_path, monkeypatch, step, window):
    monkeypatch.setattr(grids, "_STRIP_SAMPLES", 0)
    each = Simulated(replace(SMALL, amp_step=step, amp_window=window, secondary_pass=None), tmp_path)
    power = np.abs(each.read("slc", "hh")) ** 2 * np.tan(each.read("incidence"))
    padded = np.pad(np.where(power > 0, power, np.nan), [(size // 2,) * 2 for size in window], constant_values=np.nan)
    expected = sliding_window_view(padded, np.maximum(step, window))[:: step[0], :: step[1]].mean(axis=(2, 3))
    whole = np.isfinite(expected)
    assert each.read("amp", "hh")[whole] ** 2 == pytest.approx(expected[whole], rel=1e-4)
    parameters = each.path("pp", "hh", "RGI-RDP/{}_*_L{}_t01.xml")
    assert (numbers(parameters, "sub_az_ml"), numbers(parameters, "sub_rg_ml")) == step


def test_a_presummed_ampgeo_is_smoother_but_neither_darker_nor_shifted(noisy):
    smooth, plain = (each.read("ampgeo", "hv") ** 2 for each in noisy)
    assert np.nanmean(smooth) == pytest.approx(np.nanmean(plain), rel=0.01)
    assert np.nanmedian(np.abs(np.diff(np.log(smooth)))) < 0.4 * np.nanmedian(np.abs(np.diff(np.log(plain))))
    power, target = noisy[0].read("ampgeo", "hh") ** 2, reflectors(NOISY)[0]
    lon, lat = noisy[0].lonlat(*np.indices(power.shape))
    east, north = (lon - target.lon) * 74_500, (lat - target.lat) * 111_200
    near = np.hypot(east, north) < 7
    assert np.average([east[near], north[near]], axis=1, weights=power[near]) == pytest.approx([0, 0], abs=0.6)


def test_coherence_can_have_another_window(noisy):
    each, window = noisy[0], (slice(95, 106), slice(58, 63))
    master, secondary = each.read("slc", "hh")[window], each.read("slc_coreg", "hh")[window]
    weights = np.outer(*(np.exp(-((np.arange(size) - size // 2) ** 2) / 2 / (size / 4) ** 2) for size in (11, 5)))
    product = (weights * master * secondary.conj() * np.exp(-1j * each.read("pha_dem")[window])).sum()
    norm = np.sqrt((weights * np.abs(master) ** 2).sum() * (weights * np.abs(secondary) ** 2).sum())
    assert each.read("coh", "hh")[100, 60] == pytest.approx(abs(product) / norm, abs=1e-4)
