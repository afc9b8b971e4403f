"""`check` passes sound deliveries, and names each planted fault by its own comparison."""

import os
import pickle
import re
import shutil
import struct
from dataclasses import replace

import numpy as np
import pytest
from lxml import html

import fsar_qgis
from fsar_qgis import CancelledError, Control, FsarError, OutputError, ProductError, check
from fsar_qgis.checks.comparison import Finding
from fsar_qgis.checks.page import page
from fsar_qgis.checks.running import without_paths
from fsar_qgis.simulator import PHASE, write_mosaic
from tests.support import rasters
from tests.support.deliveries import NOISY, SCENARIOS, SMALL, listing

NAMES = {
    *("files", "content", "leftovers", "grids", "algorithms"),
    *("amp_sampling", "amp_level", "amp_offset", "ampgeo_level", "ampgeo_shift"),
    *("corners", "geo2sr", "incidence", "polynomials", "slantdem", "phase", "coherence", "kz_sign"),
}
ONE = replace(SMALL, polarisations=("hh",))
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


def named(findings, verdict="problem"):
    return {finding.name: finding for finding in findings if finding.verdict == verdict}


def change(delivery, prefix, function, channel=""):
    for path in delivery.paths(prefix, channel):
        values = np.frombuffer(path.read_bytes(), "<f4", offset=1000)
        cols, rows = struct.unpack_from("<2i", path.read_bytes(), 16)
        rasters.rewrite_rat(path, function(values.reshape(rows, cols)))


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


def cut(path, missing=40):
    os.truncate(path, path.stat().st_size - missing)


@pytest.fixture
def real(simulate, tmp_path):
    """With the traits of real data, and every optional file."""
    return simulate(REAL).copy(tmp_path / "own" / "delivery")


@pytest.fixture
def plain(simulate, tmp_path):
    return simulate(ONE).copy(tmp_path / "own" / "delivery")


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


def blank(path, share, value=0):
    """Overwrite the last rows of a RAT file."""
    data = path.read_bytes()
    rows = struct.unpack_from("<i", data, 20)[0]
    size = (len(data) - 1000) // rows * round(share * rows)
    path.write_bytes(data[:-size] + (np.full(size // 4, value, "<f4").tobytes() if value else bytes(size)))


@pytest.mark.parametrize(
    ("share", "value", "prefixes"),
    [
        (1, np.nan, "slc pha_dem geo2sr_east"),
        (1, 0, "incidence slc_coreg"),
        (1, 0, "mask"),
        (1, 0, "slc"),
        (0.3, 0, "incidence coh pha_dem ampgeo sr2geo3d_h0"),
        (0.7, 0, "mask slc_coreg maskgeo incidencegeo"),
    ],
)
def test_blank_rasters_are_named_and_no_other_file_is_blamed(plain, share, value, prefixes):
    paths = [path for prefix in prefixes.split() for path in plain.campaign.rglob(f"{prefix}_24*.rat")]
    for path in paths:
        blank(path, share, value)
    problems = [finding for finding in check(plain.campaign) if finding.verdict == "problem"]
    assert {finding.name for finding in problems} == {"content"} and len(paths) >= len(prefixes.split())
    blamed = {line.partition(":")[0] for finding in problems for line in finding.detail.splitlines()}
    assert blamed == {path.name for path in paths}


def test_a_blank_end_is_found_where_the_swath_ends_above_the_map_s_edge(plain):
    for prefix, share in (("ampgeo", 0.2), ("maskgeo", 0.2), ("incidencegeo", 0.3)):
        for path in plain.product.rglob(f"{prefix}_24*.rat"):
            blank(path, share)
    assert named(check(plain.product))["content"].detail.startswith("incidencegeo_")


def test_a_short_secondary_and_zero_terms_have_content(plain):
    for prefix, share in (("slc_coreg", 0.5), ("coh", 0.5), ("pha", 0.5), ("sr2geo3d_az_o2", 1)):
        for path in plain.campaign.rglob(f"{prefix}_24*.rat"):
            blank(path, share)
    assert "content" not in named(check(plain.campaign))


def test_traces_of_missing_files_are_problems_and_what_is_not_examined_is_named(plain, tmp_path):
    amp, slc, report = plain.path("amp", "hh"), plain.path("slc", "hh"), tmp_path / "report.html"
    copies = [shutil.copy(amp, amp.with_name(f"{amp.stem}{suffix}.rat")) for suffix in ("_copy", " (1)")]
    for path in plain.product.glob("GTC/GTC-IMG/*"):
        path.unlink()
    assert not named(check(plain.product, report))
    header = html.fromstring(report.read_text("utf-8")).body[0].text_content()
    assert all(name in header for name in ("GTC-IMG", *(path.name for path in copies))) and "complete" not in header
    amp.unlink()
    slc.rename(f"{slc}.part")
    detail = named(check(plain.product))["leftovers"].detail
    assert f"{amp.name}.hdr" in detail and f"{slc.name}.part" in detail


def test_a_master_from_elsewhere_and_a_missing_one_are_told(plain):
    told = "24simfsr0101 t01, was taken from outside"
    assert told in str(check(plain.secondary)) and told not in str(check(plain.campaign))
    shutil.rmtree(plain.product)
    detail = named(check(plain.secondary), "ok")["algorithms"].detail
    assert "Its master is missing" in detail and "for lack of" not in detail


def test_no_line_begins_with_what_is_left_of_a_path(tmp_path):
    assert without_paths(f"Fine.\n{tmp_path}: Band L", [tmp_path]) == "Fine.\nBand L"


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


@pytest.mark.parametrize("style", ["rat", "cog"])
def test_a_truncated_file_of_any_kind_is_named(simulate, tmp_path, style):
    own = simulate(SCENARIOS[style]).copy(tmp_path / "own")
    paths = {path.suffix: path for path in sorted(own.product.rglob("*_24*")) if path.suffix != ".hdr"}
    paths["hh"] = own.path("amp", "hh")
    for path in paths.values():
        cut(path)
    findings = check(own.campaign)
    assert named(findings).keys() == {"files"}
    assert [path.name for path in paths.values() if path.name not in named(findings)["files"].detail] == []
    level = named(findings, "ok")["amp_level"].detail
    assert "dB against" in level and f"{paths['hh'].name} is unusable" in level


@pytest.mark.parametrize("content", ["nothing", "zeros", "noise"])
def test_a_ruined_pass_gives_findings_and_the_other_goes_on(simulate, plain, tmp_path, content):
    shutil.copytree(
        simulate(replace(ONE, pass_="07", secondary_pass=None)).campaign, plain.campaign, dirs_exist_ok=True
    )
    random = np.random.default_rng(0)
    for path in plain.product.rglob("*.rat"):
        data = path.read_bytes()
        samples = bytes(len(data) - 1000) if content == "zeros" else random.bytes(len(data) - 1000)
        path.write_bytes(b"" if content == "nothing" else data[:1000] + samples)
    findings = check(plain.campaign, tmp_path / "report.html")
    assert "24simfsr0101 t01" in {finding.product for finding in findings if finding.verdict == "problem"}
    other = [finding for finding in findings if finding.product == "24simfsr0107 t01"]
    assert not named(other) and len(named(other, "ok")) == 14
    assert str(tmp_path) not in (tmp_path / "report.html").read_text("utf-8")


def test_what_is_not_there_is_skipped_with_the_reason(plain, tmp_path):
    secondary = shutil.copytree(plain.secondary, tmp_path / "a" / "b" / "secondary")
    plain.remove("GTC", "RGI-TRACK")
    for folder, name, reason in (
        (plain.product, "corners", "no sr2geo_az file"),
        (secondary, "phase", "master, pass 24simfsr0101, is not nearby"),
        (write_mosaic(ONE, tmp_path / "mosaic"), "ampgeo_shift", "no sr2geo_az file"),
    ):
        findings = check(folder)
        assert not named(findings) and reason in named(findings, "skipped")[name].detail


@pytest.mark.parametrize("missing", ["*.png", "GTC-LUT", "sr2geo3d*", "slc_*", "pp_*", "*-TRACK", "sr2geo3d* reftr*"])
def test_the_algorithms_that_it_lists_are_those_that_run(own, missing):
    own.remove(*missing.split())
    detail = named(check(own.product), "ok")["algorithms"].detail
    listed = re.match(r"Can run: (.*?)\.", detail)[1].split(", ")
    amp, dem = own.path("amp", "hh"), own.root / "surface_model.tif"
    calls = {
        name: ([own.product], {})
        for name in ("backscatter", "composite", "polarimetry", "footprints", "terrain", "tracks")
    }
    calls |= {"calibrate": ([amp], {}), "geocode": ([amp], {}), "regeocode": ([amp], {"dem": dem})}
    calls |= {name: ([dem], {"product": own.product}) for name in ("rastertoslant", "demtoslant")}
    calls["plottable"] = [own.root / "plots.geojson"], {"product": own.product}

    def runs(name):
        try:
            return getattr(fsar_qgis, name)(*calls[name][0], **calls[name][1]) is not None
        except FsarError:
            return False

    assert {name for name in calls if runs(name)} == set(listed) & calls.keys()
    unlisted = {name for name in fsar_qgis.__all__ if name.islower() and not re.search(rf"\b{name}\b", detail)}
    assert unlisted == {"check", "find_products", "open_product", "open_raster", "sample"}


def test_the_report_stands_alone_and_keeps_text_as_text(simulate, tmp_path):
    own = simulate(ONE).copy(tmp_path / "Private Name" / "delivery")
    (own.path("pp", "hh")).write_text("<idl2xml><b></idl2xml>")
    picture = own.product / "RGI" / "RGI-SR" / "amp_24simfsr0101_Lvv_t01.tif"
    picture.write_text("no GeoTIFF, whose path GDAL then quotes")
    (own.product / "RGI" / "RGI-QL" / "x_24simfsr0101_L_t01.kml").write_text("<kml><script></kml>")
    before, report = listing(own.root), tmp_path / "new" / "report.html"
    findings = check(own.campaign, report)
    assert listing(own.root) == before and pickle.loads(pickle.dumps(findings)) == findings
    text = report.read_text("utf-8")
    shown = html.fromstring(text)
    assert "Private" not in text and not re.search(r"[ '`(]/\w", shown.text_content()) and len(text) < 30_000
    assert not shown.xpath("//script | //img | //link | //b | //@src | //@href[not(starts-with(., '#'))]")
    assert shown.body[0].findtext("h1") == "Problems were found"
    rows = shown.xpath("//tr[td]")
    assert len(rows) == len(findings) and all(cell.text_content() for row in rows for cell in row)
    assert picture.name in rows[0][2].text_content() and "Copy the named files again" in rows[0][4].text_content()


def test_markup_in_a_finding_stays_text():
    detail = '<script>alert("x")</script> & <b>'
    shown = html.fromstring(page([[Finding("<i>", "L", "files", "problem", detail)]]))
    assert not shown.xpath("//script | //b | //i") and detail in shown.text_content()


def test_an_output_never_replaces_a_delivered_file(plain, tmp_path):
    before = listing(plain.root)
    (tmp_path / "link.html").symlink_to(plain.path("pp", "hh"))
    for output in (plain.path("pp", "hh"), plain.path("slc", "hh").with_suffix(".rat.hdr"), tmp_path / "link.html"):
        with pytest.raises(OutputError):
            check(plain.product, output)
    assert listing(plain.root) == before
    check(plain.product, plain.product / "report.html")
    assert listing(plain.root).keys() - before.keys() == {plain.product / "report.html"}


def test_cancelling_and_a_folder_without_products_write_nothing(rat, tmp_path):
    progress = []
    with pytest.raises(CancelledError):
        check(
            rat.product,
            tmp_path / "a.html",
            control=Control(progress=progress.append, cancelled=lambda: len(progress) > 5),
        )
    with pytest.raises(ProductError, match="Holds no F-SAR product"):
        check(tmp_path, tmp_path / "a.html")
    assert max(progress) < 0.5 and not list(tmp_path.iterdir())


def test_qgis_process_prints_the_verdicts_and_counts_the_problems(plain, profile, tmp_path):
    process = profile.run("check", PRODUCT=plain.product)
    assert process.returncode == 0 and re.search(r"PROBLEMS:\s+0", process.stdout), process.stderr
    change(plain, "kz", lambda kz: -kz, "hh")
    process = profile.run("check", PRODUCT=plain.campaign, OUTPUT=tmp_path / "report.html")
    assert process.returncode == 0 and re.search(r"PROBLEMS:\s+1", process.stdout), process.stderr
    assert "24simfsr0102 t01 L, kz_sign: problem" in process.stdout and "L, corners: ok" in process.stdout
    assert not re.search(r"[\d.]24simfsr010\d t01 L, ", process.stdout)
    assert "kz_sign" in (tmp_path / "report.html").read_text("utf-8")
