"""`amp` against the SLC, and `ampgeo` against `amp`."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.errors import FormatError
from ..base.i18n import tr, translatable
from ..product.images import Image
from ..product.model import ProductFile
from ..product.placement import in_slant_range
from ..raster.grid import BLOCK, Looks, Window
from ..steps.areas import GivenGrid
from ..steps.calibration import calibrated
from ..steps.geocoding import Geocoder
from ..steps.lazy_raster import LazyRaster
from .comparison import Comparison, Figure
from .figures import block_means, level, median, ranked
from .matching import REACH, Match, matched, matched_blurred
from .subject import Subject, lacking, need, windows_of

_MOST = 0.75  # of the windows must keep to a limit
_MOST_DECIBELS = 0.5  # of `ampgeo`, and of an `amp` with its own speckle
_MOST_FILTERED_MISFIT = 0.1  # beyond which `amp` is no filter of the SLC's power. Two sub-bands leave 0.25
_PARTS = 5, 5  # of a map cell


def _gamma0(subject: Subject, file: ProductFile) -> Image:
    return calibrated(subject.open(file)[0], "gamma0", "power", (1, 1), subject.control)


def _source(subject: Subject, prefix: str, file: ProductFile) -> ProductFile:
    """The file of the same channel that `file` was made from."""
    for other in subject.select(prefix):
        if (other.name.master, other.name.channel) == (file.name.master, file.name.channel):
            return other
    raise lacking(prefix)


def _looks(subject: Subject, file: ProductFile) -> Looks:
    image, scene = subject.open(file)
    if scene.grid is None:
        raise lacking("slc")
    _, across, _, _, _, down = in_slant_range(image, scene, subject.control).grid.affine
    return max(round(-down), 1), max(round(across), 1)


def _finer(window: Window, parts: Looks) -> Window:
    return Window(*(edge * count for edge, count in zip(window, parts * 2)))


class _AmpWindow(NamedTuple):
    """The power of `amp`, the SLC's gamma-0 under it, and how their speckle matches."""

    theirs: np.ndarray
    ours: np.ndarray
    match: Match

    @property
    def is_usable(self) -> bool:
        return not np.isnan(self.match.shift).any()


def _amp_windows(subject: Subject, file: ProductFile) -> list[_AmpWindow]:
    slc, looks = _source(subject, "slc", file), _looks(subject, file)
    need(subject.scene, "incidence")
    theirs, ours = (_gamma0(subject, each).raster for each in (file, slc))
    whole = theirs.grid.window.overlap(ours.grid.coarsened(looks).window)
    theirs = replace(theirs, grid=theirs.grid.cropped(whole))
    found = windows_of(theirs, 128 if max(looks) < 4 and min(whole.shape) > BLOCK else 64, subject.control)
    pairs = [(values[0], ours.read(_finer(window, looks))[0]) for window, values in found]
    return [_AmpWindow(*pair, matched(*pair, looks)) for pair in pairs]


def _has_own_speckle(windows: Sequence[_AmpWindow]) -> bool:
    """Whether no mean of the SLC's power gives the speckle of `amp`, as with looks from parts of the spectrum."""
    return median(np.array([each.match.misfit for each in windows if each.is_usable])) > _MOST_FILTERED_MISFIT


def _amp_resolution(subject: Subject, file: ProductFile) -> np.ndarray:
    """Return it in the SLC's rows and columns, as the parameters tell it, and as a cell of `amp` at least."""
    samples = np.array(_looks(subject, file), float)
    with suppress(FormatError):  # reported by `files`
        for axis, name in enumerate(("az", "rg")):
            resolution, spacing = (subject.scene.parameters.number(key) for key in (f"res_{name}_ml", f"ps_{name}"))
            if resolution and spacing:
                samples[axis] *= np.clip(resolution / spacing / samples[axis], 1, 2 * REACH)
    return samples


def _blurred_shift(subject: Subject, file: ProductFile) -> np.ndarray:
    """Return the median shift of an `amp` that has its own speckle, in its cells. It is infinite if none fits."""
    looks, (down, across) = _looks(subject, file), (2 * (_amp_resolution(subject, file) // 2) + 1).astype(int).tolist()
    usable = [each for each in subject.cached(_amp_windows, file) if each.is_usable]
    shifts = np.array([matched_blurred(theirs, ours, looks, (down, across)).shift for theirs, ours, _ in usable])
    found = shifts[np.isfinite(shifts).all(axis=1)]
    return np.median(found, axis=0) if 2 * len(found) > len(shifts) else np.full(2, np.inf)


def _allowing_for_speckle(text: str, limit: float) -> str:
    remark = tr("Its speckle is not the SLC's, as with spectral looks, so the limit is {limit:.2f}.")
    return f"{text} {remark.format(limit=limit)}"


class _Geocoded(NamedTuple):
    matches: list[Match]
    decibels: float
    remark: str


def _geocoded(subject: Subject, file: ProductFile) -> _Geocoded:
    mapped_scene = subject.mapped_scene(subject.open(file)[1])
    amp, theirs = _gamma0(subject, _source(subject, "amp", file)), _gamma0(subject, file)
    fine = replace(theirs, raster=replace(theirs.on_map(), grid=theirs.raster.grid.refined(_PARTS)))
    both = amp.raster.mapped(lambda power: np.concatenate([power, np.sqrt(power)]))
    geocoder = Geocoder(mapped_scene, GivenGrid(LazyRaster(fine, subject.control, False), None, None, None))
    ours = geocoder.geocoded(replace(amp, raster=replace(both, block_width=BLOCK)), "bilinear").raster
    windows = windows_of(theirs.raster, 64, subject.control)
    found = [(values[0], ours.read(_finer(window, _PARTS))) for window, values in windows]
    found.sort(key=lambda pair: -np.isfinite(pair[0]).sum())

    def matches(root: int, some: slice) -> list[Match]:
        return [matched(power ** (1 / root), own[root - 1], _PARTS) for power, own in found[some]]

    def decibels(root: int, matches: list[Match]) -> float:
        return ranked((root * level(match.theirs, match.ours, 8) for match in matches), 0.5)

    # Blending keeps the mean of what is blended: power, or its square root. The speckle mostly tells which it was.
    trials = {root: matches(root, slice(3)) for root in (1, 2)}
    misfits = {root: median(np.array([match.misfit for match in trial])) for root, trial in trials.items()}
    levels = {root: decibels(root, trial) for root, trial in trials.items()}
    is_told = misfits[1] < misfits[2] / 2 or misfits[2] < misfits[1] / 5  # bright targets favour amplitudes
    is_in_doubt = not is_told and min(map(abs, levels.values())) <= _MOST_DECIBELS
    root = min(trials, key=lambda root: abs(levels[root]) if is_in_doubt else misfits[root])
    remark = ""
    if not is_told and abs(levels[1] - levels[2]) > 0.25:
        remark = tr("Whether it blends power or amplitudes is not evident. The other would mean {level:+.1f} dB.")
        remark = remark.format(level=levels[3 - root])
    elif root == 2 and is_told:
        plain = median(np.array([level(power, block_means(own[0], _PARTS), 8) for power, own in found]))
        remark = tr("That allows for its blending of amplitudes. In mean power, the difference is {level:+.1f} dB.")
        remark = remark.format(level=plain)
    every = trials[root] + matches(root, slice(3, None))
    return _Geocoded(every, decibels(root, every), remark)


def _usual_shift(matches: Sequence[Match]) -> np.ndarray:
    sizes = [float(np.hypot(*match.shift)) for match in matches]
    return matches[sizes.index(ranked(sizes, 0.5))].shift


def amp_sampling(subject: Subject, file: ProductFile) -> Figure:
    """Tell how many samples of the SLC a cell of `amp` covers."""
    down, across = _looks(subject, file)
    return Figure(tr("A cell covers {down} × {across} samples of the SLC.").format(down=down, across=across))


def amp_level(subject: Subject, file: ProductFile) -> Figure:
    """Measure by how many decibels `amp` differs from the SLC's gamma-0, in blocks of 16 × 16.

    Looks keep the mean power. A wrong convention shows only away from 45°, so `_MOST` of the windows must agree.
    """
    looks = _looks(subject, file)
    windows = subject.cached(_amp_windows, file)
    decibels = ranked((level(theirs, block_means(ours, looks), 16) for theirs, ours, _ in windows), _MOST)
    text = tr("{level:+.2f} dB against the SLC's gamma-0.").format(level=decibels)
    if _has_own_speckle(windows):
        return Figure.within(_MOST_DECIBELS, decibels, _allowing_for_speckle(text, _MOST_DECIBELS))
    return Figure.within(0.3, decibels, text)


def amp_offset(subject: Subject, file: ProductFile) -> Figure:
    """Measure by how many samples `amp` is shifted against the SLC.

    Picking every second row, instead of averaging, gives 0.5. Spectral looks are matched with the SLC blurred to their
    resolution, and may be off by an eighth of that.
    """
    windows = subject.cached(_amp_windows, file)
    has_own_speckle, limit = _has_own_speckle(windows), 0.3
    shift = _blurred_shift(subject, file) if has_own_speckle else _usual_shift([each.match for each in windows])
    az, rg = shift * _looks(subject, file)
    size = np.hypot(az, rg)
    text = tr("{size:.2f} samples: {az:+.2f} in azimuth and {rg:+.2f} in range.").format(size=size, az=az, rg=rg)
    if has_own_speckle:
        limit = max(limit, _amp_resolution(subject, file).max() / 8)
        text = _allowing_for_speckle(text, limit)
    unlike = tr("The two images do not match at any shift of up to {reach} samples of amp.").format(reach=REACH)
    return Figure.within(limit, size, text) if np.isfinite(size) else Figure(unlike, None, False)


def ampgeo_level(subject: Subject, file: ProductFile) -> Figure:
    """Measure by how many decibels `ampgeo` differs from `amp` as the plugin geocodes it.

    Interpolation changes that by up to 0.2 dB. Blended amplitudes are up to 1 dB darker, which is allowed for.
    """
    _, decibels, remark = subject.cached(_geocoded, file)
    text = tr("{level:+.2f} dB against the geocoded amp.").format(level=decibels)
    return Figure.within(_MOST_DECIBELS, decibels, f"{text} {remark}".strip())


def ampgeo_shift(subject: Subject, file: ProductFile) -> Figure:
    """Measure by how many cells `ampgeo` is shifted against `amp` as the plugin geocodes it.

    That is good to 0.1 cell, and half a cell must show.
    """
    south, east = _usual_shift(subject.cached(_geocoded, file).matches)
    size = np.hypot(south, east)
    text = tr("{size:.2f} cells: {east:+.2f} to the east and {north:+.2f} to the north.")
    if np.isfinite(size):
        return Figure.within(0.25, size, text.format(size=size, east=east, north=-south))
    unlike = tr("The two images do not match at any shift of up to {reach} cells.")
    return Figure(unlike.format(reach=REACH), None, False)


COMPARISONS = (
    Comparison(
        "amp_sampling",
        amp_sampling,
        ("amp",),
        translatable("The sub-sampling of amp"),
        translatable("Whole numbers"),
        translatable("Where amp lies over the SLC, and so where it is geocoded to."),
        translatable("Work from the SLC, and copy amp again."),
    ),
    Comparison(
        "amp_level",
        amp_level,
        ("amp",),
        translatable("The level of amp against the SLC and the incidence"),
        translatable("0.3 dB"),
        translatable("Whether decibels from the SLC and from amp agree. If not, one of them is off by this much."),
        translatable("Look at calib_type in the parameters, and ask DLR how the product was calibrated."),
    ),
    Comparison(
        "amp_offset",
        amp_offset,
        ("amp",),
        translatable("The offset of amp against the SLC"),
        translatable("0.3 samples"),
        translatable(
            "Whether results from amp lie where those from the SLC do. If not, they are displaced by this much."
        ),
        translatable("Work from the SLC where such a distance matters."),
    ),
    Comparison(
        "ampgeo_level",
        ampgeo_level,
        ("ampgeo",),
        translatable("The level of ampgeo against the plugin's geocoding of amp"),
        translatable("0.5 dB"),
        translatable("Whether the delivered map has the decibels of the plugin's maps."),
        translatable("Do not mix the two in one analysis. Make your maps from the SLC."),
    ),
    Comparison(
        "ampgeo_shift",
        ampgeo_shift,
        ("ampgeo",),
        translatable("The shift of ampgeo against the plugin's geocoding of amp"),
        translatable("0.25 cells"),
        translatable(
            "Whether the plugin uses the lookup tables as DLR does. If not, its maps are displaced by this much."
        ),
        translatable("Copy GTC and RGI again from one try. Test positions on a corner reflector or a road."),
    ),
)
