"""The statistics of a raster per field plot, from its unresampled cells."""

from __future__ import annotations

import math
import re
from dataclasses import replace
from typing import Any, Callable, NamedTuple, Optional, get_args

import numpy as np

from ..base.choices import AUTO, DEFAULT_TARGET, HeightReference, Target, choice
from ..base.control import Control
from ..base.errors import InputError, ProductError
from ..base.files import PathLike
from ..base.i18n import tr
from ..formats.columns import unused_name
from ..formats.features import Features, as_features, write_features
from ..mapping.lookup import SceneMapping
from ..product.backscatter import MaskedImage, as_backscatter
from ..product.images import Image, RasterLike, looks_like_decibels, open_image
from ..product.matching import ProductLike, open_in_scene
from ..product.provenance import Provenance
from ..product.scene import Scene
from ..raster.lazy import Raster, as_float
from ..sar.averaging import PHASE, intensity
from ..steps.arguments import GivenHeights, is_given, protect_features
from ..steps.job import explained
from ..steps.plot_sums import coverage, moments, plot_sums
from ..steps.plots import Plots

_Pair = tuple[Optional[float], Optional[float]]


class _Measure(NamedTuple):
    """Two columns per band, which `finished` makes of a count and two more sums."""

    names: tuple[str, str]
    summed: Callable[[np.ndarray], np.ndarray]
    finished: Callable[[float, float, float], _Pair]


@explained
def plotstatistics(
    input: Features | PathLike,
    output: PathLike | None = None,
    *,
    raster: RasterLike,
    target: Target = DEFAULT_TARGET,
    product: ProductLike | None = None,
    radius: float | None = None,
    radius_field: str | None = None,
    dem: RasterLike | None = None,
    heights: HeightReference = AUTO,
    geoid: RasterLike | None = None,
    height_offset: float = 0.0,
    control: Control | None = None,
) -> Features:
    """Measure the mean of a raster in each plot, from its unresampled cells: backscatter as power, phase as an angle.

    Args:
        input: The path of a vector file, `path|layername=name`, or `Features`. They are polygons or points, on the
            map or in slant range.
        output: A vector file to write, such as `plots.gpkg`, `plots.csv` or `site.gpkg|layername=plots`.
        raster: Any raster in slant range or on the map, such as an `slc`, a coherence or heights.
        target: The convention that backscatter is converted to: `beta0`, `sigma0` or `gamma0`.
        radius: Metres on the ground around each plot that is a point.
        radius_field: The column that holds each point's own radius. Where it is empty, `radius` counts.
        dem: A raster of the heights at which the plots lie, in metres. It places them in slant range, and leaves the
            calibration as it is.

    Returns:
        `Features`: the plots with `pixels` and `coverage`, from 0 to 1. Between them, backscatter has `mean_db`, `enl`
        and `incidence_deg`, and all else `mean` and `stdev`. With several bands, names end in the band's.
    """
    control = control or Control()
    target, given = choice("target", target, Target), GivenHeights(dem, heights, geoid, height_offset)
    features = as_features(input, control)
    plots = Plots.of(features, radius, radius_field, control)
    image = open_image(raster)
    is_map = image.raster.grid.is_map
    if is_given(dem) and (is_map or plots.is_slant):
        message = tr("Only places plots from the map on a raster in slant range, and has no use here. Leave it out.")
        raise InputError("`dem`", message)
    if is_map and plots.is_slant and image.metadata.surface == "dem":
        message = tr("Was placed on another DEM, so plots in slant range would miss it. Use the raster in slant range.")
        raise InputError(image.path, message)
    image, scene = _with_scene(image, product, plots.is_slant or not is_map, control)
    if plots.is_slant and scene:
        message = tr(
            "The plots are taken to be in the slant range of pass {own}. Those of another pass would lie wrong."
        )
        control.warning(message.format(own=scene.product.id))
    if image.raster.is_complex and image.metadata.quantity not in ("coherence", "phase"):
        image = as_backscatter(image)
    masked = MaskedImage(image, scene, control)
    measure, values = _measured(masked, target, control)
    incidence = _incidence(masked) if measure is _BACKSCATTER else []

    needs_tables = plots.is_slant if is_map else plots.needs_tables
    mapping = SceneMapping.open(scene, control) if scene and needs_tables else None
    surface = given.surface(mapping, control) if mapping and is_given(dem) else None
    if surface is None:
        given.refuse_unused()
    rasters = [*image.inputs, *(surface.inputs if surface else ())]
    protect_features([output], features, rasters, [scene.product] if scene else [])
    if mapping and not is_map:
        placed = plots.on_slant_grid(values.grid, mapping, surface, control.part(0, 0.3))
    else:
        placed = (plots.on_the_map(mapping, control.part(0, 0.3)) if mapping else plots).on_same_side(values.grid)

    def summed(cells: np.ndarray, *angles: np.ndarray) -> np.ndarray:
        valid = np.isfinite(cells).any(axis=0)
        return np.vstack([measure.summed(cells), moments(angles[0][:, valid] if angles else np.empty((1, 0)))])

    sums, shares = plot_sums(placed, [values, *incidence], summed, control.part(0.3, 1))
    image.using(surface).report()
    if outside := int(np.sum(~sums[:, :-1, 0].any(axis=1))):
        control.warning(tr("{count} of {total} plots hold no valid sample.").format(count=outside, total=len(sums)))
    columns = dict(features.attributes)
    for name, column in _columns(measure, _suffixes(values), sums, shares).items():
        columns[unused_name(name, list(columns))] = column
    result = replace(features, attributes=columns)
    if output:
        write_features(result, output, control)
    return result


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


def _measured(masked: MaskedImage, target: str, control: Control) -> tuple[_Measure, Raster]:
    """How the image is averaged, and the values to average."""
    image, metadata = masked.image, masked.image.metadata
    if metadata.quantity in get_args(Target) and metadata.scale:
        if metadata.quantity != target and image.raster.grid.is_map and not _incidence(masked):
            message = tr("Holds {own}, and has no incidence to convert that with. Set `target` to {own}.")
            raise InputError(image.path, message.format(own=metadata.quantity))
        return _BACKSCATTER, masked.power(target)
    values = as_float(masked.valid)
    if metadata.scale and (metadata.scale != "power" or metadata.described.style == "backscatter"):
        message = tr("{path}: Is averaged as power, but not converted, so `target` has no effect.")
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


def _incidence(masked: MaskedImage) -> list[Raster]:
    """The product's, if it has one that lies under the image."""
    metadata = masked.image.metadata
    if masked.scene is None or metadata.surface == "dem" or metadata.quantity == "backscatter":
        return []
    try:
        return [masked.incidence]
    except ProductError:  # the calibration does without
        return []


def _suffixes(raster: Raster) -> list[str]:
    """The bands' names where they tell all apart, and else their numbers."""
    if raster.count == 1:
        return [""]
    names = (name.lower().replace(" + ", " plus ").replace(" - ", " minus ") for name in raster.band_names)
    words = ["_".join(re.findall(r"[^\W_]+", name)) for name in names]
    is_named = all(words) and len(set(words)) == raster.count
    return [f"_{word}" for word in (words if is_named else range(1, raster.count + 1))]


def _columns(measure: _Measure, suffixes: list[str], sums: np.ndarray, shares: np.ndarray) -> dict[str, list[Any]]:
    """`sums` are of (plots, bands and then the incidence, 3)."""
    pixels = sums[:, :-1, 0].min(axis=1)
    columns: dict[str, list[Any]] = {"pixels": pixels.astype(int).tolist()}
    for band, suffix in enumerate(suffixes):
        pairs = [measure.finished(*own) if own[0] else (None, None) for own in sums[:, band].tolist()]
        columns.update({name + suffix: [pair[index] for pair in pairs] for index, name in enumerate(measure.names)})
    if measure is _BACKSCATTER:
        angles = sums[:, -1].tolist()
        columns["incidence_deg"] = [math.degrees(total / count) if count else None for count, total, _ in angles]
    return {**columns, "coverage": coverage(pixels, shares).tolist()}


def _plain(count: float, total: float, squares: float) -> tuple[float, float | None]:
    mean = total / count
    return mean, math.sqrt(max(squares - total * mean, 0) / (count - 1)) if count > 1 else None


def _backscatter(count: float, total: float, squares: float) -> _Pair:
    mean, deviation = _plain(count, total, squares)
    looks = (mean / deviation) ** 2 if deviation and deviation > 1e-6 * mean else None
    return 10 * math.log10(mean) if mean > 0 else None, looks


def _phasor_sums(phase: np.ndarray) -> np.ndarray:
    phase = np.where(np.isfinite(phase), phase, np.nan).astype(float)
    return np.column_stack([moments(np.cos(phase))[:, :2], np.nansum(np.sin(phase), axis=1)])


def _circular(count: float, cosines: float, sines: float) -> _Pair:
    length = min(math.hypot(cosines, sines) / count, 1)
    if length < 1e-9:  # the phasors cancel
        return None, None
    return math.atan2(sines, cosines), math.sqrt(2 * math.log(1 / length)) if count > 1 else None


_BACKSCATTER = _Measure(("mean_db", "enl"), moments, _backscatter)
_PLAIN = _Measure(("mean", "stdev"), moments, _plain)
_CIRCULAR = _Measure(("mean", "stdev"), _phasor_sums, _circular)
