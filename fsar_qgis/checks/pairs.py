"""`pha` and `coh` against the plugin's interferogram, and `kz` against the phases that flatten it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

import numpy as np

from ..base.i18n import tr, translatable
from ..formats.parameters import Parameters, read_parameters
from ..product.images import Image
from ..product.kinds import FLAT_EARTH
from ..product.masked_image import MaskedImage
from ..product.model import ProductFile
from ..product.pairs import flattening_files, pair_files
from ..product.placement import in_slant_range
from ..raster.lazy import Raster, as_float
from ..resample.resampler import aligned
from ..sar.averaging import to_phasors
from ..sar.interferometry import coherence_and_phase
from ..steps.interferometry import moments_of, phase_on
from .comparison import Comparison, Figure, Skipped
from .figures import block_means, median, ranked
from .subject import Subject, lacking, windows_of

_SIDE = 128
_MOST_RADIANS = 0.3  # since filters differ


def _parameters(subject: Subject, image: Image) -> Parameters:
    files = pair_files(image, "ppinsar", subject.control)
    return read_parameters(files[0].path) if files else Parameters()


def _flattening(subject: Subject, image: Image) -> list[ProductFile]:
    files = flattening_files(image, [], subject.control)
    if not files or files[0].name.prefix != "pha_dem":
        raise lacking("pha_dem")
    return files


def _moments(subject: Subject, image: Image, flattening: Sequence[ProductFile]) -> Raster:
    """Of the pair that an image was made from."""
    for prefix in ("slc_coreg_offset", "slc_coreg"):
        for file in pair_files(image, prefix, subject.control):
            if file.name.channel == image.metadata.channel and file.path.parent == image.path.parent:
                secondary, scene = subject.open(file)
                if secondary.raster.is_complex:
                    return moments_of(secondary, file.name, scene, flattening, subject.control)
    raise lacking("slc_coreg")


def _delivered(subject: Subject, image: Image) -> Raster:
    return MaskedImage(image, image.scene, subject.control).valid


def _subtracted(subject: Subject, image: Image) -> list[ProductFile]:
    """What `phasetype` says has been taken from `pha`."""
    kind = _parameters(subject, image).number("phasetype")
    if kind not in (1, 2):
        return _flattening(subject, image)
    files = [file for file in flattening_files(image, [], subject.control) if file.name.prefix in FLAT_EARTH]
    if kind == 2 and not files:
        raise lacking("pha_fe")
    return files if kind == 2 else []


def _formula(files: Sequence[ProductFile], sign: int, factors: Sequence[int]) -> str:
    terms = "".join(
        f" {'−' if factor > 0 else '+'} {file.name.prefix}" for file, factor in zip(files, factors) if factor
    )
    return f"arg(slc · conj(slc_coreg)){terms}" if sign > 0 else f"−(arg(slc · conj(slc_coreg)){terms})"


def phase(subject: Subject, file: ProductFile) -> Figure:
    """Compare `pha` with the phase of the pair's SLCs. If the plugin's formula does not give it, others are tried."""
    (image, scene), control = subject.open(file), subject.control
    files = _subtracted(subject, image)
    moments, theirs = _moments(subject, image, files), _delivered(subject, image)
    theirs = aligned(theirs if theirs.is_complex else theirs.mapped(to_phasors), moments.grid, control)
    found = [(window, values[0], moments.read(window)) for window, values in windows_of(theirs, _SIDE, control)]
    ours = [np.exp(1j * np.arctan2(values[1], values[0])) for _, _, values in found]

    def misfit(phasors: Sequence[np.ndarray]) -> float:
        blocks = (block_means(own * values.conj(), (32, 32)) for own, (_, values, _) in zip(phasors, found))
        return ranked((median(np.abs(np.angle(means))) for means in blocks), 0.5)

    radians = misfit(ours)
    text = tr("{phase:.2f} rad against {formula}.").format(phase=radians, formula=_formula(files, 1, [1] * len(files)))
    if radians > _MOST_RADIANS:
        known = flattening_files(image, [], control)
        rasters = [phase_on(moments.grid, each, scene, control) for each in known]
        phases = [[raster.read(window)[0] for raster in rasters] for window, _, _ in found]

        def otherwise(sign: int, *factors: int) -> float:
            more = [factor - (each in files) for factor, each in zip(factors, known)]
            turned = (own * np.exp(-1j * sum(map(np.multiply, more, parts))) for own, parts in zip(ours, phases))
            return misfit([own if sign > 0 else own.conj() for own in turned])

        fits = {way: otherwise(*way) for way in product((1, -1), *[(1, 0, -1)] * len(known))}
        best = min(fits, key=fits.__getitem__)
        if fits[best] <= _MOST_RADIANS:
            text += " " + tr("It agrees with {formula}.").format(formula=_formula(known, best[0], best[1:]))
    return Figure.within(_MOST_RADIANS, radians, text)


def coherence(subject: Subject, file: ProductFile) -> Figure:
    """Compare `coh` with the coherence of the pair's SLCs.

    The delivered window is not known, so anything between the estimates of a small and a large one agrees.
    """
    image, control = subject.open(file)[0], subject.control
    moments, theirs = _moments(subject, image, _flattening(subject, image)), _delivered(subject, image)
    theirs = aligned(theirs.mapped(np.abs) if theirs.is_complex else theirs, moments.grid, control)
    is_filtered = bool(_parameters(subject, image).number("rgfilter"))  # which raises the coherence
    differences = []
    for window, values in windows_of(theirs, _SIDE, control):
        both = np.concatenate([values, moments.read(window)])
        both[:, np.isnan(both).any(axis=0)] = np.nan
        ours = [median(coherence_and_phase(block_means(both[1:], (side, side)))[0]) for side in (3, 7, 15)]
        delivered = median(both[0])
        differences.append(delivered - np.clip(delivered, np.min(ours), 1 if is_filtered else np.max(ours)))
    difference = ranked(differences, 0.5)
    text = tr("coh differs by {difference:+.2f} from the nearest of the plugin's estimates (3 × 3 to 15 × 15 samples).")
    return Figure.within(0.07, difference, text.format(difference=difference))


def kz_sign(subject: Subject, file: ProductFile) -> Figure:
    """Compare the sign of `kz` with that of the flattening phase's slope in range.

    Going up and going outwards both widen the look angle, so `kz` has the sign of the phase's slope in range.
    """
    (image, scene), control = subject.open(file), subject.control
    kz = as_float(in_slant_range(image, scene, control))
    phases = [phase_on(kz.grid, each, scene, control) for each in _flattening(subject, image)]
    agreeing = opposed = 0
    for window, values in windows_of(kz, _SIDE, control):
        steps = np.diff(sum(raster.read(window)[0] for raster in phases), axis=1)
        signs = np.sin(steps) * values[0, :, 1:]
        agreeing, opposed = agreeing + np.sum(signs > 0), opposed + np.sum(signs < 0)
    share = opposed / (agreeing + opposed) if agreeing + opposed else 0.5
    if 0.25 < share < 0.75:
        raise Skipped(tr("pha_dem has no steady slope in range, so it seems to lack the flat earth."))
    text = tr("The signs differ in {share:.0f} % of the samples.").format(share=100 * share)
    return Figure.within(25, 100 * share, text)  # layover turns the slope


COMPARISONS = (
    Comparison(
        "phase",
        phase,
        ("pha",),
        translatable("pha against the plugin's interferogram"),
        translatable("0.3 rad"),
        translatable("Whether the plugin flattens an interferogram as DLR does, with the same sign."),
        translatable("Use the delivered pha instead of the plugin's phase."),
    ),
    Comparison(
        "coherence",
        coherence,
        ("coh",),
        translatable("coh against the plugin's interferogram"),
        translatable("0.07"),
        translatable("Whether the plugin's coherence is the delivered one. Fringes that stay in would lower it."),
        translatable("Use the delivered coh, and copy the INF folder and the master again from one try."),
    ),
    Comparison(
        "kz_sign",
        kz_sign,
        ("kz", "kz_2d_demc"),
        translatable("The sign of kz against the slope of pha_dem in range"),
        translatable("25 %"),
        translatable("Whether the plugin's phase divided by kz is a height upwards. If not, trees become pits."),
        translatable("Reverse the sign of kz where you turn the plugin's phase into heights."),
    ),
)
