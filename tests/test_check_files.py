"""`check` names the files that are blank, cut or missing, and tells what can run without them."""

import re
import shutil
import struct
from dataclasses import replace

import numpy as np
import pytest
from lxml import html

import fsar_qgis
from fsar_qgis import FsarError, check
from fsar_qgis.simulator import write_mosaic
from tests.support.deliveries import ONE, SCENARIOS
from tests.support.faults import cut, named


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
        for name in ("backscatter", "composite", "polarimetry", "footprints", "terrain", "timeseries", "tracks")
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
    assert unlisted == {"check", "find_products", "open_product", "open_raster", "sample", "tomogram"}
