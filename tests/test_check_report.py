"""The report of `check`, as a page and in `qgis_process`."""

import pickle
import re

import pytest
from lxml import html

from fsar_qgis import CancelledError, Control, OutputError, ProductError, check
from fsar_qgis.checks.comparison import Finding
from fsar_qgis.checks.page import page
from fsar_qgis.checks.running import without_paths
from tests.support.deliveries import ONE, listing
from tests.support.faults import change


def test_no_line_begins_with_what_is_left_of_a_path(tmp_path):
    assert without_paths(f"Fine.\n{tmp_path}: Band L", [tmp_path]) == "Fine.\nBand L"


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
