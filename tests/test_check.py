"""`check` passes sound deliveries, and names each planted fault by its own comparison."""

import re
import struct
from dataclasses import replace

import numpy as np
import pytest

from fsar_qgis import check
from fsar_qgis.simulator import PHASE
from tests.support import rasters
from tests.support.deliveries import NOISY, ONE, SCENARIOS
from tests.support.faults import change, cut, named

NAMES = {
    *("files", "content", "leftovers", "grids", "algorithms"),
    *("amp_sampling", "amp_level", "amp_offset", "ampgeo_level", "ampgeo_shift"),
    *("corners", "geo2sr", "incidence", "polynomials", "slantdem", "phase", "coherence", "kz_sign"),
}
REAL = replace(NOISY, polarisations=("hh",), extras=True)
SPECTRAL = replace(ONE, correlated_speckle=True, amp_spectral_looks=(8, 4), amp_step=(2, 2))
SOUND = {
    **SCENARIOS,
    "noisy": NOISY,
    "noisy with extras": REAL,
    "noisy and old": replace(REAL, old_style=True, look="left", lat=-3.4, heading=45.0, presumming=(2, 3)),
    "many looks": replace(REAL, format="cog", extras=False, amp_step=(4, 2), amp_window=(5, 5), secondary_rgi=True),
    "coarse cells": replace(ONE, azimuth_spacing=0.4, range_spacing=0.4, cell=1.5, ampgeo_presummed=True, squint=10.0),
    "fine cells": replace(REAL, extras=False, cell=0.75, coherence_window=(3, 3)),
    **{relief: replace(REAL, extras=False, relief=relief) for relief in ("steep", "ridge", "forest")},
    "spectral looks": SPECTRAL,
    "tiny": replace(ONE, rows=16, cols=16),
}


def changed(prefix, function, channel=""):
    return lambda delivery: change(delivery, prefix, function, channel)


def move_origin(paths, cells):
    for path in paths:
        data = bytearray(path.read_bytes())
        spacing, _, east, north = struct.unpack_from("<4d", data, 202)
        struct.pack_into("<2d", data, 218, east + cells * spacing, north + cells * spacing)
        path.write_bytes(data)


def origin_as_centre(delivery):
    move_origin(
        (path for path in delivery.product.glob("GTC/*/*.rat") if not re.match("geo2sr|sr2lat", path.name)), -0.5
    )


def set_parameter(delivery, prefix, name, value):
    for path in delivery.paths(prefix, "*"):
        path.write_text(re.sub(rf'(name="{name}">.*?<value>)[^<]*', rf"\g<1>{value}", path.read_text("utf-8")), "utf-8")


@pytest.fixture
def real(simulate, tmp_path):
    """With the traits of real data, and every optional file."""
    return simulate(REAL).copy(tmp_path / "own" / "delivery")


@pytest.mark.parametrize("style", SOUND)
def test_a_sound_delivery_has_no_problem(simulate, log, style):
    findings = check(simulate(SOUND[style]).campaign, control=log.control)
    assert not named(findings) and not log.warnings
    assert style == "tiny" or NAMES - named(findings, "ok").keys() <= {"slantdem", "geo2sr"}
    assert {finding.name for finding in findings} == NAMES and all(finding.detail for finding in findings)
    assert log.progress == sorted(log.progress) and log.progress[-1] == pytest.approx(1)


DECIBEL = 10 ** (1 / 20)
# The comparison, the fault, its figure and how well that is known, and the comparisons that may see it too.
FAULTS = {
    "amp 1 dB up": ("amp_level", changed("amp", lambda a: a * DECIBEL, "hh"), (1, 0.05), "ampgeo_level"),
    "amp 1 dB down": ("amp_level", changed("amp", lambda a: a / DECIBEL, "hh"), (-1, 0.05), "ampgeo_level"),
    "amp a row on": ("amp_offset", changed("amp", lambda a: np.roll(a, 1, 0), "hh"), (2, 0.1), "ampgeo_shift"),
    "amp a column on": ("amp_offset", changed("amp", lambda a: np.roll(a, 1, 1), "hh"), (1, 0.1), "ampgeo_shift"),
    "amp cropped": (
        "amp_sampling",
        lambda d: rasters.write_rat(d.path("amp", "hh"), d.values("amp", "hh")[:, :-9]),
        None,
        "",
    ),
    "ampgeo 1 dB up": ("ampgeo_level", changed("ampgeo", lambda a: a * DECIBEL, "hh"), (1, 0.05), ""),
    "ampgeo 1 dB down": ("ampgeo_level", changed("ampgeo", lambda a: a / DECIBEL, "hh"), (-1, 0.05), ""),
    "ampgeo a cell on": ("ampgeo_shift", changed("ampgeo", lambda a: np.roll(a, 1, 1), "hh"), (1, 0.1), ""),
    "ampgeo far off": ("ampgeo_shift", changed("ampgeo", lambda a: np.roll(a, 12, 1), "hh"), None, "ampgeo_level"),
    "ampgeo's origin": (
        "ampgeo_shift",
        lambda d: move_origin(d.paths("ampgeo", "hh"), 0.3),
        (0.3 * 2**0.5, 0.1),
        "grids",
    ),
    "the grid's origin": ("corners", origin_as_centre, (0.5 * 2**0.5, 0.05), ""),
    "geo2sr a cell on": ("geo2sr", changed("geo2sr_east", lambda a: a + 1), (1, 0.05), ""),
    "incidence 3° up": ("incidence", changed("incidence", lambda a: a + np.radians(3)), (3, 0.3), "amp_level"),
    "incidencegeo 3° down": ("incidence", changed("incidencegeo", lambda a: a - np.radians(3)), (-3, 0.3), ""),
    # At 45°, 100 m of height are 71 m of range, of which 1.2 m are quadratic and 1.9 m are along the track.
    "range per height": ("polynomials", changed("sr2geo3d_rg_o1", lambda a: -a), (141, 3), "incidence"),
    "quadratic term": ("polynomials", changed("sr2geo3d_rg_o2", lambda a: -a), (1.2, 0.1), ""),
    "azimuth per height": ("polynomials", changed("sr2geo3d_az_o1", lambda a: -a), (3.7, 0.2), ""),
    "slantdem 3 m up": ("slantdem", changed("slantdem", lambda a: a + 3), (3, 0.2), ""),
    "pha flipped": ("phase", changed("pha", lambda a: -a, "hh"), (2 * PHASE, 0.1), ""),
    "pha_dem flipped": ("phase", changed("pha_dem", lambda a: -a), None, "coherence kz_sign"),
    "coh too low": ("coherence", changed("coh", lambda a: 0.8 * a, "hh"), (-0.16, 0.03), ""),
    "kz flipped": ("kz_sign", changed("kz", lambda a: -a, "hh"), (100, 1), ""),
    "slc truncated": ("files", lambda d: cut(d.path("slc", "hh")), None, ""),
    "table truncated": ("files", lambda d: cut(d.path("sr2geo_rg")), None, ""),
    "amp in decibels": ("files", changed("amp", lambda a: 20 * np.log10(a + 1e-9), "hh"), None, ""),
    "mask cropped": ("grids", lambda d: rasters.write_rat(d.path("mask"), np.ones((260, 150), "u1")), None, ""),
    "table moved": ("grids", lambda d: move_origin(d.paths("sr2geo3d_h0"), 1), None, ""),
    "table missing": ("algorithms", lambda d: d.remove("sr2geo3d_rg_o1*"), None, ""),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_named_by_its_comparison(real, fault):
    name, plant, figure, others = FAULTS[fault]
    plant(real)
    problems = named(check(real.secondary if name in ("phase", "coherence", "kz_sign") else real.product))
    assert name in problems and problems.keys() <= {name, *others.split()}, problems
    assert figure is None or problems[name].figure == pytest.approx(figure[0], abs=figure[1])
    assert "plugin failed" not in problems[name].detail


@pytest.mark.parametrize(
    ("name", "fault", "figure"),
    [
        ("amp_level", lambda a: a / DECIBEL, (-1, 0.3)),
        ("amp_offset", lambda a: np.roll(a, 1, 0), (2, 0.4)),
        ("amp_offset", lambda a: np.roll(a, -1, 1), (2, 0.4)),
        ("amp_offset", lambda a: np.roll(a, 15, 0), None),
    ],
)
def test_spectral_looks_hide_no_fault(simulate, tmp_path, name, fault, figure):
    delivery = simulate(SPECTRAL).copy(tmp_path / "own" / "delivery")
    change(delivery, "amp", fault, "hh")
    found = named(check(delivery.product))[name].figure
    assert found == (figure and pytest.approx(figure[0], abs=figure[1]))


def test_a_shift_tells_its_direction(plain):
    change(plain, "ampgeo", lambda a: np.roll(a, (-2, 1), (0, 1)), "hh")
    origin_as_centre(plain)
    problems = named(check(plain.product))
    for name, expected in (("ampgeo_shift", [1, 2]), ("corners", [-0.5, -0.5])):
        found = re.search(r"(\S+) to the east and (\S+) to the north", problems[name].detail).groups()
        assert list(map(float, found)) == pytest.approx(expected, abs=0.05)


def test_an_amp_that_is_picked_from_its_blocks_is_half_a_sample_off(plain):
    rasters.write_rat(plain.path("amp", "hh"), plain.values("amp", "hh")[::2].copy())
    detail = named(check(plain.product))["amp_offset"].detail
    assert float(re.search(r"(\S+) in azimuth", detail)[1]) == pytest.approx(0.5, abs=0.05)


def test_an_amp_that_is_wrong_only_towards_the_edges_is_found(plain):
    change(plain, "amp", lambda a: a * DECIBEL ** np.linspace(-1.5, 1.5, a.shape[1]), "hh")
    assert "amp_level" in named(check(plain.product))


@pytest.mark.parametrize(("side", "gain"), [(1, 1), (3, 1), (3, DECIBEL)])
def test_blended_amplitudes_are_allowed_for(plain, side, gain):
    """They are darker in mean power, by about as much as the fault that must still be found."""
    amp, az, rg = plain.values("amp", "hh"), *(np.nan_to_num(plain.values(f"sr2geo_{axis}")) for axis in ("az", "rg"))
    amp = sum(np.roll(amp, np.subtract(lag, side // 2), (0, 1)) for lag in np.ndindex(side, side)) / side**2
    amp = np.pad(amp, (0, 1))
    blend = sum(
        amp[az.astype(int) + down, rg.astype(int) + right] * abs(1 - down - az % 1) * abs(1 - right - rg % 1)
        for down, right in np.ndindex(2, 2)
    )
    change(plain, "ampgeo", lambda old: old * 0 + gain * blend, "hh")
    findings = check(plain.product)
    (level,) = (finding for finding in findings if finding.name == "ampgeo_level")
    assert level.figure == pytest.approx(20 * np.log10(gain), abs=0.1) and "blending of amplitudes" in level.detail
    assert named(findings).keys() == (set() if gain == 1 else {"ampgeo_level"})


def test_other_readings_that_the_plugin_accepts_are_no_problem(plain):
    last = len(plain.values("sr2geo_az")) - 1
    change(plain, "geo2sr_north", lambda north: last - north)
    change(plain, "incidence", np.degrees)
    flattening = plain.values("pha_dem")
    change(plain, "pha", lambda pha: np.angle(np.exp(1j * (pha + flattening))) * (pha != 0), "hh")
    set_parameter(plain, "ppinsar", "phasetype", 1)
    findings = check(plain.campaign)
    sound = named(findings, "ok")
    assert not named(findings) and "from the bottom" in sound["geo2sr"].detail and {"phase", "incidence"} <= set(sound)
    assert "in degrees" in sound["amp_level"].detail


def test_the_phase_tells_what_must_be_subtracted(simulate, tmp_path):
    old = simulate(replace(ONE, old_style=True)).copy(tmp_path / "old")
    assert "− pha_dem − pha_fe." in named(check(old.secondary), "ok")["phase"].detail
    flat_earth = old.values("pha_fe")
    change(old, "pha_dem", lambda phase: phase + flat_earth)
    assert named(check(old.secondary))["phase"].detail.endswith("It agrees with arg(slc · conj(slc_coreg)) − pha_dem.")


def test_without_polynomials_the_corners_find_only_a_gross_error(plain):
    plain.remove("sr2geo3d*")
    assert "cannot settle half a cell" in named(check(plain.product), "ok")["corners"].detail
    for cells in (5, 5000):
        move_origin(plain.product.glob("GTC/*/*geo_*.rat"), cells)
        assert named(check(plain.product)).keys() == {"corners"}
