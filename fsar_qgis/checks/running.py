"""Runs every comparison on a band, and turns whatever happens into findings."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..base.control import Control
from ..base.errors import CancelledError, FsarError, InputError, ProductError
from ..base.i18n import tr
from ..product.model import Product, ProductFile
from ..product.scene import Scene
from . import amplitudes, content, files, heights, leftovers, pairs, tables
from .comparison import OK, PROBLEM, SKIPPED, Comparison, Finding, Skipped
from .subject import Subject, lacking

_IN_ORDER = (  # what finds a file damaged comes before what needs it
    *files.COMPARISONS[:1],
    *content.COMPARISONS,
    *leftovers.COMPARISONS,
    *files.COMPARISONS[1:],
    *(each for part in (amplitudes, tables, heights, pairs) for each in part.COMPARISONS),
)
COMPARISONS = {each.name: each for each in _IN_ORDER}

_MOST_NAMED = 8  # files in one finding
_PLACING = ("grids", "amp_sampling")  # the comparisons that report a file of the wrong shape


class _Outcome(NamedTuple):
    verdict: str
    text: str
    file: str = ""
    figure: float | None = None

    def __str__(self) -> str:
        return f"{self.file}: {self.text}" if self.file else self.text


def without_paths(text: str, folders: Iterable[Path]) -> str:
    """Cut the folders, and any above them, off the paths in a text."""
    names = {str(each) for folder in folders for each in (folder, *folder.parents) if each.name}
    known = "|".join(map(re.escape, sorted(names, key=len, reverse=True))) or "$^"
    text = re.sub(rf"(?<!\w)(?:{known})(?:([/\\])|(?!\w))", lambda found: "" if found[1] else "…", text)
    return re.sub(r"(?m)(?:^|(?<=: ))…: ", "", text)


def _failure(subject: Subject, comparison: Comparison, error: FsarError) -> _Outcome:
    """A file is reported once. What needs it after that is skipped, and so is what needs a missing one."""
    path = Path(error.subject)
    name = "" if path == subject.scene.product.folder else path.name
    if path in subject.damaged:
        return _Outcome(SKIPPED, tr("{name} is unusable.").format(name=name))
    if misplaced := next((other for other in sorted(subject.misplaced) if other in str(error)), ""):
        return _Outcome(SKIPPED, tr("{name} is unusable.").format(name=misplaced))
    if isinstance(error, ProductError):
        return _Outcome(SKIPPED, error.message, name)
    subject.damaged.add(path)
    if isinstance(error, InputError) and comparison.name in _PLACING:  # whose remedies are for the user's own rasters
        return _Outcome(PROBLEM, error.message.partition(". ")[0].rstrip(".") + ".", name)
    return _Outcome(PROBLEM, error.message, name)


def _outcome(subject: Subject, comparison: Comparison, *file: ProductFile) -> _Outcome:
    subject.control.check()
    name = file[0].path.name if file else ""
    try:
        if file and file[0].path in subject.damaged and comparison.name != "files":
            raise Skipped(tr("{name} is unusable.").format(name=name))
        content.skip_without_content(subject, comparison, *file)
        with np.errstate(all="ignore"):
            figure = comparison.measure(subject, *file)
        if comparison.name == "grids" and not figure.holds:
            subject.misplaced.add(name)
        return _Outcome(OK if figure.holds else PROBLEM, figure.text, name, figure.value)
    except CancelledError:
        raise
    except Skipped as reason:
        return _Outcome(SKIPPED, str(reason))
    except FsarError as error:
        if comparison.name == "files":  # it may have been met as a master's already
            subject.damaged.discard(Path(error.subject))
        return _failure(subject, comparison, error)
    except Exception as error:  # data that nobody foresaw is what this is for, and must not end the other comparisons
        message = tr("The plugin failed on it ({error}).").format(error=f"{type(error).__name__}: {error}")
        return _Outcome(PROBLEM, message, name)


def _outcomes(subject: Subject, comparison: Comparison) -> list[_Outcome]:
    if not comparison.prefixes:
        return [_outcome(subject, comparison)]
    if comparison.prefixes == files.EVERY_FILE:  # those of unknown kinds may be the user's own
        chosen = [file for file in subject.files if file.kind.section != "other"]
    else:
        chosen = subject.select(*comparison.prefixes)
    outcomes = [_outcome(subject, comparison, file) for file in chosen]
    return outcomes or [_Outcome(SKIPPED, str(lacking(comparison.prefixes[0])))]


def _summary(outcomes: list[_Outcome]) -> _Outcome:
    """The problems, or else the worst figure, and what was left out."""
    outcomes = sorted(outcomes, key=lambda outcome: -abs(outcome.figure or 0))
    problems, sound, left_out = ([each for each in outcomes if each.verdict == kind] for kind in (PROBLEM, OK, SKIPPED))
    reasons = list(dict.fromkeys(map(str, left_out)))[:_MOST_NAMED]
    if not problems and not sound:
        return _Outcome(SKIPPED, "\n".join(reasons))
    if problems:
        lines = [*map(str, problems[:_MOST_NAMED]), *["…"][: len(problems) > _MOST_NAMED]]
    else:
        lines = [sound[0].text + (" " + tr("Files compared: {count}.").format(count=len(sound))) * (len(sound) > 1)]
    lines += [tr("Left out: {reason}").format(reason=reason) for reason in reasons]
    return (problems or sound)[0]._replace(text="\n".join(lines))


def findings_of(scene: Scene, products: Sequence[Product], damaged: set[Path], control: Control) -> Iterator[Finding]:
    """Run every comparison on a scene, and yield a finding for each.

    What the plugin's own steps warn of is added to the first that meets it.
    """
    warnings: dict[str, None] = {}
    quiet = replace(control, progress=lambda _: None, info=lambda _: None, warning=warnings.setdefault)
    subject = Subject(scene, products, damaged, quiet)
    scene.report_sounder(quiet)
    told = 0
    for done, comparison in enumerate(COMPARISONS.values(), 1):
        summary = _summary(_outcomes(subject, comparison))
        lines, told = [summary.text, *list(warnings)[told : told + _MOST_NAMED]], len(warnings)
        detail = without_paths("\n".join(lines), subject.folders)
        yield Finding(scene.product.label, scene.band, comparison.name, summary.verdict, detail, summary.figure)
        control.progress(done / len(COMPARISONS))
