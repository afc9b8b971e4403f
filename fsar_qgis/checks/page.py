"""The report: one HTML page that needs no other file, and shows neither image data nor where it lies."""

from __future__ import annotations

from collections.abc import Sequence

from ..base.i18n import tr
from ..base.version import VERSION
from ..formats.markup import Markup, element
from .comparison import OK, PROBLEM, SKIPPED, VERDICTS, Finding
from .running import COMPARISONS

_MOST_OPEN = 4  # bands, of more than which only those with problems are unfolded
_STYLE = Markup("""
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2126; background: #fff; max-width: 80em; margin: 2em auto;
  padding: 0 1em; }
header { border-left: 6px solid; padding: .7em 1.2em; margin-bottom: 1.5em; }
header p, header li { color: #1c2126; }
h1 { font-size: 1.6em; margin: .2em 0; }
summary { font-size: 1.15em; padding: .6em 0; cursor: pointer; }
table { border-collapse: collapse; width: 100%; table-layout: fixed; margin-bottom: 1.5em; }
th, td { text-align: left; vertical-align: top; padding: .5em .6em; border-top: 1px solid #d5d9dd;
  overflow-wrap: anywhere; }
th:nth-child(1) { width: 7em; }
th:nth-child(2) { width: 19%; }
th:nth-child(4) { width: 9%; }
td p { margin: 0 0 .3em; }
tr > td:first-child { font-weight: 600; }
code, footer, summary span, .skipped { color: #5a626a; }
code { display: block; font-size: .85em; }
header.ok { background: #edf7ee; }
header.skipped { background: #f2f3f5; }
header.problem, tr.problem { background: #fdefed; }
header.ok, .ok > td:first-child { color: #1d6b2b; }
header.problem, .problem > td:first-child { color: #b0261a; }
""")


def counts(findings: Sequence[Finding]) -> str:
    """Return a sentence that counts the findings of each verdict."""
    numbers = {verdict: sum(finding.verdict == verdict for finding in findings) for verdict in VERDICTS}
    return tr("Problems: {problem}. Passed: {ok}. Skipped: {skipped}.").format(**numbers)


def _row(finding: Finding) -> Markup:
    comparison = COMPARISONS[finding.name]
    advice = [element("p", tr(comparison.meaning))]
    if finding.verdict == PROBLEM:
        advice.append(element("p", element("strong", tr(comparison.remedy))))
    cells = (
        [tr(VERDICTS[finding.verdict])],
        [tr(comparison.title), element("code", finding.name)],
        [element("p", line) for line in finding.detail.splitlines()],
        [tr(comparison.limit)],
        advice,
    )
    return element("tr", *(element("td", *cell) for cell in cells), "\n", **{"class": finding.verdict})


def _band(number: int, findings: Sequence[Finding], is_open: bool) -> Markup:
    titles = tr("Verdict"), tr("Comparison"), tr("Figure"), tr("Limit"), tr("What it decides, and what to do")
    ordered = sorted(findings, key=lambda finding: list(VERDICTS).index(finding.verdict))
    title = element("strong", f"{findings[0].product} {findings[0].band}")
    return element(
        "details",
        element("summary", title, " ", element("span", counts(findings))),
        element("table", element("tr", *(element("th", title) for title in titles)), *map(_row, ordered)),
        id=f"band{number}",
        **({"open": ""} if is_open or ordered[0].verdict == PROBLEM else {}),
    )


def _verdict(bands: Sequence[Sequence[Finding]]) -> Markup:
    findings = [finding for band in bands for finding in band]
    problems = [
        element(
            "li",
            element("a", f"{each.product} {each.band}", href=f"#band{number}"),
            ": ",
            tr(COMPARISONS[each.name].title),
        )
        for number, band in enumerate(bands)
        for each in band
        if each.verdict == PROBLEM
    ]
    if problems:
        verdict, title = PROBLEM, tr("Problems were found")
        text = tr(
            "Either the copy is damaged, or the plugin reads this delivery wrongly. If a fresh copy gives the same, "
            "please attach this page to an issue in the tracker of the site where you got the plugin."
        )
    elif any(finding.verdict == OK and finding.figure is not None for finding in findings):
        verdict, title = OK, tr("No problem was found")
        text = tr("What was examined is undamaged, and the plugin's reading holds wherever it could be compared.")
    else:
        verdict, title = SKIPPED, tr("No problem was found, but little could be compared")
        text = tr("What was examined is undamaged, but has nothing to compare. Check a whole pass, with RGI and GTC.")
    notes = (
        element("p", f"{each.product} {each.band}: {line}")
        for each in findings
        if (each.name, each.verdict) == ("leftovers", OK)
        for line in each.detail.splitlines()[1:]
    )
    parts = (
        element("h1", title),
        element("p", counts(findings), " ", text),
        *[element("ul", *problems)][: len(problems)],
        *notes,
    )
    return element("header", *parts, **{"class": verdict})


def page(bands: Sequence[Sequence[Finding]]) -> str:
    """Return the HTML report on the findings of each band."""
    note = tr("F-SAR for QGIS {version}. Figures come from windows spread over each scene, not from every sample.")
    head = (
        Markup('<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'),
        element("title", tr("Check of an F-SAR delivery")),
        element("style", _STYLE),
    )
    sections = (_band(number, findings, len(bands) <= _MOST_OPEN) for number, findings in enumerate(bands))
    body = element("body", _verdict(bands), *sections, element("footer", note.format(version=VERSION)))
    return f"<!DOCTYPE html>\n{element('html', element('head', *head), body)}\n"
