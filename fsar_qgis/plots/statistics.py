"""The statistics of one raster per plot: backscatter as power, phase as an angle, and all else as it is."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from functools import partial
from typing import Callable, NamedTuple, Optional, get_args

import numpy as np

from ..base.choices import Target
from ..base.control import Control
from ..base.errors import ProductError
from ..base.i18n import tr
from ..illumination.lit_area import LEAST_LIT
from ..product.images import Image, looks_like_decibels
from ..product.input_kinds import as_backscatter
from ..product.masked_image import MaskedImage
from ..product.matching import ProductLike, open_in_scene
from ..product.provenance import Provenance
from ..product.scene import Scene
from ..raster.lazy import Raster, as_float
from ..sar.averaging import PHASE, intensity
from ..steps.calibration import check_correctable
from ..steps.flattening import FLAT, convention_of
from .calibration import calibrated_raster, incidence_of
from .measuring import Summand
from .shapes import Plots
from .sums import PlotSums, Weights, moments, whole_cells, with_nulls

_Pair = tuple[Optional[float], Optional[float]]


class _Statistic(NamedTuple):
    """A mean and a measure of spread, which are two columns per band."""

    names: tuple[str, str]
    sums: Callable[[np.ndarray, np.ndarray | None], np.ndarray]  # from (bands, cells) and weights, as `moments`
    from_sums: Callable[[float, float, float], _Pair]

    def pair(self, count: float, weight: float, first: float, second: float) -> _Pair:
        """Return the columns of one band in one plot, or nothing where it has no cell or hardly any light."""
        if not count or weight < LEAST_LIT * count:
            return None, None
        return self.from_sums(count, first * (count / weight), second * (count / weight))


class RasterStatistics(NamedTuple):
    """An image's values as they are to be averaged, and the statistic that suits them."""

    summand: Summand
    statistic: _Statistic

    @classmethod
    def of(cls, masked: MaskedImage, target: str, is_lit: bool, control: Control) -> RasterStatistics:
        """Choose the statistic by what the image holds. Backscatter is converted to `target` where that can be done.

        With `is_lit`, gamma-0 and sigma-0 rest on lit areas.
        """
        image, convention = masked.image, None
        quantity, is_flat = image.metadata.quantity, bool(image.metadata.corrected_with)
        if target == FLAT and quantity == "gamma0" and image.metadata.is_terrain_corrected:
            target = quantity  # which is the same
        if is_convertible(image) and not is_flat and (target == FLAT or (is_lit and target != "beta0")):
            check_correctable(image)
            convention, target = convention_of(target), "beta0"
        elif is_lit and is_flat and quantity in ("sigma0", "gamma0", FLAT):
            convention = convention_of(quantity)
        statistic, values = _statistic_and_values(masked, target, control)
        incidence = incidence_of(masked) if statistic is _BACKSCATTER else None
        return cls(Summand(values, incidence, partial(_summation, statistic), convention, is_flat), statistic)

    @property
    def is_backscatter(self) -> bool:
        """Whether the raster is averaged as the power of backscatter."""
        return self.statistic is _BACKSCATTER

    def columns(self, sums: PlotSums, control: Control) -> dict[str, Sequence[float | None]]:
        """Return the plots' new columns by name, and warn of plots without a valid sample."""
        counts = sums.values[:, :, 0]
        if empty := int(np.sum(~counts.any(axis=1))):
            control.warning(tr("{count} of {total} plots hold no valid sample.").format(count=empty, total=len(counts)))
        pixels = counts.min(axis=1)
        columns: dict[str, Sequence[float | None]] = {"pixels": whole_cells(pixels).tolist()}
        for band, suffix in enumerate(_band_suffixes(self.summand.values)):
            pairs = [self.statistic.pair(*own) for own in sums.values[:, band].tolist()]
            for index, name in enumerate(self.statistic.names):
                columns[name + suffix] = [pair[index] for pair in pairs]
        if self.is_backscatter:
            columns["incidence_deg"] = with_nulls(sums.incidence_deg())
        columns["coverage"] = sums.coverage(pixels).tolist()
        return columns


def _summation(
    statistic: _Statistic, cells: np.ndarray, _incidence: np.ndarray | None, weights: Weights | None
) -> tuple[np.ndarray, np.ndarray]:
    """Return the valid cells, and (bands, 4): their count, their weight, and the statistic's two sums."""
    cells = cells * weights.gain if weights else cells
    valid = np.isfinite(cells)
    counts = (valid * weights.share if weights else valid).sum(axis=1)
    return valid.any(axis=0), np.column_stack([counts, statistic.sums(cells, weights.weight if weights else None)])


def is_convertible(image: Image) -> bool:
    """Tell whether an image holds beta-0, sigma-0 or gamma-0, to which `target` applies."""
    return image.metadata.quantity in get_args(Target) and bool(image.metadata.scale)


def masked_image(
    image: Image, plots: Plots, product: ProductLike | None, has_dem: bool, control: Control
) -> MaskedImage:
    """Return the image with its product's masks, where it has a product and a use for it."""
    image, scene = _with_scene(image, product, has_dem or plots.is_slant or not image.raster.grid.is_map, control)
    if image.raster.is_complex and image.metadata.quantity not in ("coherence", "phase"):
        image = as_backscatter(image)
    return MaskedImage(image, scene, control)


def _with_scene(
    image: Image, product: ProductLike | None, is_needed: bool, control: Control
) -> tuple[Image, Scene | None]:
    """On the map, only backscatter and what has a mask can make use of a product."""
    if not (is_needed or image.needs_mask or image.metadata.quantity in get_args(Target)):
        return image, None
    try:
        return open_in_scene(image, product, None, control)
    except ProductError as error:
        if is_needed or product:
            raise
        control.warning(str(error))
        return image, None


def _statistic_and_values(masked: MaskedImage, target: str, control: Control) -> tuple[_Statistic, Raster]:
    """Decide how the image is averaged, and return that with the values to average."""
    image, metadata = masked.image, masked.image.metadata
    if is_convertible(image):
        return _BACKSCATTER, calibrated_raster(masked, target)
    values = as_float(masked.valid)
    if metadata.scale and (metadata.scale != "power" or metadata.described.style in ("backscatter", "tomogram")):
        message = tr("{path}: Is averaged as power, but not converted, so `target` has no effect.")
        if metadata.quantity != target:
            control.info(message.format(path=image.path))
        return _BACKSCATTER, values.mapped(intensity if values.is_complex else metadata.domain.encode)
    if metadata.domain is PHASE:
        return _CIRCULAR, values.mapped(np.angle) if values.is_complex else values
    if not metadata.quantity:
        message = tr(
            "{path}: Nothing tells what it holds, so its values are averaged as they are. That is wrong for "
            "backscatter in dB or as amplitude: calibrate that first, with `input_kind`."
        )
        is_suspect = (
            image.provenance is Provenance.DERIVATIVE or "FSAR_SCALE" in values.tags or looks_like_decibels(image)
        )
        (control.warning if is_suspect else control.info)(message.format(path=image.path))
    return _PLAIN, values.mapped(np.abs) if values.is_complex else values


def _band_suffixes(raster: Raster) -> list[str]:
    """Return what each band's columns end in: its name where the names tell all apart, and else its number."""
    if raster.count == 1:
        return [""]
    names = (name.lower().replace(" + ", " plus ").replace(" - ", " minus ") for name in raster.band_names)
    words = ["_".join(re.findall(r"[^\W_]+", re.sub(r"^-(?=\d)", "minus ", name))) for name in names]
    is_named = all(words) and len(set(words)) == raster.count
    return [f"_{word}" for word in (words if is_named else range(1, raster.count + 1))]


def _mean_and_deviation(count: float, total: float, squares: float) -> tuple[float, float | None]:
    mean = total / count
    return mean, math.sqrt(max(squares - total * mean, 0) / (count - 1)) if count > 1 else None


def _decibels_and_looks(count: float, total: float, squares: float) -> _Pair:
    """Return the mean power in dB, and the equivalent number of looks: the squared mean over the variance."""
    mean, deviation = _mean_and_deviation(count, total, squares)
    looks = (mean / deviation) ** 2 if deviation and deviation > 1e-6 * mean else None
    return 10 * math.log10(mean) if mean > 0 else None, looks


def _phasor_sums(phase: np.ndarray, weights: np.ndarray | None) -> np.ndarray:
    phase = np.where(np.isfinite(phase), phase, np.nan).astype(float)
    return np.column_stack([moments(np.cos(phase), weights)[:, :2], moments(np.sin(phase), weights)[:, 1]])


def _circular_mean_and_deviation(count: float, cosines: float, sines: float) -> _Pair:
    length = min(math.hypot(cosines, sines) / count, 1)
    if length < 1e-9:  # the phasors cancel
        return None, None
    return math.atan2(sines, cosines), math.sqrt(2 * math.log(1 / length)) if count > 1 else None


_BACKSCATTER = _Statistic(("mean_db", "enl"), moments, _decibels_and_looks)
_PLAIN = _Statistic(("mean", "stdev"), moments, _mean_and_deviation)
_CIRCULAR = _Statistic(("mean", "stdev"), _phasor_sums, _circular_mean_and_deviation)
