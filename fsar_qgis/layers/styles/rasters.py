"""Renderers by the style of a quantity."""

from __future__ import annotations

import math

from qgis.core import (
    QgsBasicNumericFormat,
    QgsBilinearRasterResampler,
    QgsColorRampLegendNodeSettings,
    QgsColorRampShader,
    QgsContrastEnhancement,
    QgsGradientColorRamp,
    QgsGradientStop,
    QgsMultiBandColorRenderer,
    QgsPalettedRasterRenderer,
    QgsRasterLayer,
    QgsRasterMinMaxOrigin,
    QgsRasterRenderer,
    QgsRasterShader,
    QgsSingleBandGrayRenderer,
    QgsSingleBandPseudoColorRenderer,
)
from qgis.PyQt.QtGui import QColor

from ...base.i18n import tr
from ..presentation import NO_STATISTICS, Appearance, BandStatistics

_RAMPS = {
    "phase": ("#e8d9e6", "#6f9bc4", "#5b3fa0", "#2f1437", "#9a3050", "#c98a6c", "#e8d9e6"),
    "coherence": ("#000004", "#51127c", "#b73779", "#fc8961", "#fcfdbf"),
    "angle": ("#440154", "#3b528b", "#21918c", "#5ec962", "#fde725"),
    "change": ("#a50f15", "#ef8a62", "#e6e4de", "#67a9cf", "#08519c"),
    "height": ("#2f7d4f", "#8fbf62", "#eadf92", "#b98a55", "#8a6552", "#f5f2ee"),
}
_FIXED_LIMITS = {"coherence": (0.0, 1.0), "change": (-10.0, 10.0)}


def style_raster(layer: QgsRasterLayer, appearance: Appearance) -> None:
    """Give a raster layer the renderer, stretch and legend of a style."""
    if appearance.style == "picture":
        return
    if appearance.style == "composite":
        renderer = _composite(layer, appearance)
    elif appearance.style == "haalpha":
        renderer = _entropy_and_alpha(layer)
    elif appearance.style == "powers":
        renderer = _composite(layer, appearance._replace(statistics=_shared_from_zero(appearance)))
    elif appearance.style == "tomogram":
        renderer = _three_heights(layer, appearance)
    elif appearance.style == "peaks":  # the highest, in colours that do not suggest a terrain
        renderer = _ramp(layer, appearance._replace(style="angle"), band=len(appearance.statistics))
    elif appearance.style == "mask":
        renderer = _mask(layer)
    elif appearance.style == "shadow_layover":
        renderer = _shadow_and_layover(layer)
    elif appearance.style in _RAMPS:
        renderer = _ramp(layer, appearance)
    else:
        renderer = QgsSingleBandGrayRenderer(layer.dataProvider(), 1)
        renderer.setContrastEnhancement(_stretch(layer, 1, appearance.statistics[0]))
        renderer.setLegendSettings(_legend(appearance.unit, *_limits(appearance.statistics[0])))
    origin = QgsRasterMinMaxOrigin()  # the user's own limits, which QGIS does not compute anew
    renderer.setMinMaxOrigin(origin)
    layer.setRenderer(renderer)
    if appearance.style in ("backscatter", "change"):
        # Calms the speckle when zoomed out. It blends colours, not values, and would make a composite slow.
        layer.resampleFilter().setZoomedOutResampler(QgsBilinearRasterResampler())


def repair_stretch(layer: QgsRasterLayer, appearance: Appearance) -> None:
    """Replace the wrong stretch that release 1.0.0 gave files with overviews: 0 to 1, or amplitudes for decibels.

    Any other limits are the user's, and stay, as do the colours.
    """

    def is_faulty(low: float, high: float, measured: BandStatistics) -> bool:
        return (low, high) == (0, 1) or (appearance.unit == "dB" and low >= 0 > measured.low)

    renderer = layer.renderer()
    stretches = []
    if isinstance(renderer, QgsSingleBandGrayRenderer):
        stretches = [(renderer.contrastEnhancement(), renderer.setContrastEnhancement)]
    elif isinstance(renderer, QgsMultiBandColorRenderer):
        stretches = [
            (renderer.redContrastEnhancement(), renderer.setRedContrastEnhancement),
            (renderer.greenContrastEnhancement(), renderer.setGreenContrastEnhancement),
            (renderer.blueContrastEnhancement(), renderer.setBlueContrastEnhancement),
        ]
    elif isinstance(renderer, QgsSingleBandPseudoColorRenderer) and appearance.style in ("angle", "height"):
        _rescale_ramp(renderer, appearance)
    for band, (stretch, set_stretch) in zip(renderer.usesBands() if stretches else (), stretches):
        if stretch and 0 < band <= len(appearance.statistics):
            measured = appearance.statistics[band - 1]
            if is_faulty(stretch.minimumValue(), stretch.maximumValue(), measured):
                set_stretch(_stretch(layer, band, measured))


def _rescale_ramp(renderer: QgsSingleBandPseudoColorRenderer, appearance: Appearance) -> None:
    """Stretch a ramp that runs from 0 to 1 over the limits of the data."""
    if (renderer.classificationMin(), renderer.classificationMax()) != (0, 1):
        return
    low, high = _limits(appearance.statistics[0])
    shader = renderer.shader().rasterShaderFunction()
    stops = [(low + item.value * (high - low), item.color) for item in shader.colorRampItemList()]
    shader.setColorRampItemList([QgsColorRampShader.ColorRampItem(at, colour, f"{at:.6g}") for at, colour in stops])
    shader.setLegendSettings(_legend(appearance.unit, low, high))
    renderer.setClassificationMin(low)
    renderer.setClassificationMax(high)


def _decimals(low: float, high: float) -> int:
    return max(0, 2 - math.floor(math.log10(high - low)))


def _limits(measured: BandStatistics) -> tuple[float, float]:
    """Rounded as the legend writes them."""
    decimals = _decimals(measured.low, measured.high)
    return round(measured.low, decimals), round(measured.high, decimals)


def _legend(unit: str, low: float, high: float) -> QgsColorRampLegendNodeSettings:
    numbers = QgsBasicNumericFormat()
    numbers.setNumberDecimalPlaces(_decimals(low, high))
    settings = QgsColorRampLegendNodeSettings()
    settings.setNumericFormat(numbers)
    settings.setSuffix(unit if unit in ("", "°") else f" {unit}")
    return settings


def _stretch(layer: QgsRasterLayer, band: int, measured: BandStatistics) -> QgsContrastEnhancement:
    stretch = QgsContrastEnhancement(layer.dataProvider().dataType(band))
    low, high = _limits(measured)
    stretch.setMinimumValue(low)
    stretch.setMaximumValue(high)
    stretch.setContrastEnhancementAlgorithm(QgsContrastEnhancement.ContrastEnhancementAlgorithm.StretchToMinimumMaximum)
    return stretch


def _shared_from_zero(appearance: Appearance) -> list[BandStatistics]:
    """One stretch for all three colours, so that the strongest power gives the hue. Buildings would leave it dark."""
    high = sum(sorted(appearance.statistics[band - 1].mean for band in appearance.colours)[:2])
    return [measured._replace(low=0.0, high=high * 1.5 if high > 0 else 1.0) for measured in appearance.statistics]


def _entropy_and_alpha(layer: QgsRasterLayer) -> QgsRasterRenderer:
    """In Freeman's colours: alpha runs from blue to red, and entropy adds green."""
    alpha = NO_STATISTICS._replace(high=90.0)
    renderer = _composite(
        layer, Appearance("composite", statistics=[NO_STATISTICS, NO_STATISTICS, alpha], colours=(3, 1, 3))
    )
    falling = _stretch(layer, 3, alpha)
    falling.setMinimumValue(90)
    falling.setMaximumValue(0)
    renderer.setBlueContrastEnhancement(falling)
    return renderer


def _three_heights(layer: QgsRasterLayer, appearance: Appearance) -> QgsRasterRenderer:
    """Draw the middles of the upper, the middle and the lower third of a cube's bright heights, on one stretch.

    Height zero may be the ground or the treetops, so no fixed heights would suit every cube.
    """
    bands = {band: measured for band, measured in enumerate(appearance.statistics, 1) if measured != NO_STATISTICS}
    highs = [measured.high for measured in bands.values()] or [0.0]
    bright = [band for band, measured in bands.items() if measured.high >= (min(highs) + max(highs)) / 2] or [1]
    colours = [round(bright[0] + share * (bright[-1] - bright[0])) for share in (5 / 6, 1 / 2, 1 / 6)]
    shown = [appearance.statistics[band - 1] for band in colours]
    shared = NO_STATISTICS._replace(low=sum(each.low for each in shown) / 3, high=max(each.high for each in shown))
    return _composite(layer, appearance._replace(statistics=[shared] * len(appearance.statistics), colours=colours))


def _composite(layer: QgsRasterLayer, appearance: Appearance) -> QgsRasterRenderer:
    renderer = QgsMultiBandColorRenderer(layer.dataProvider(), *appearance.colours)
    red, green, blue = (_stretch(layer, band, appearance.statistics[band - 1]) for band in appearance.colours)
    renderer.setRedContrastEnhancement(red)
    renderer.setGreenContrastEnhancement(green)
    renderer.setBlueContrastEnhancement(blue)
    return renderer


def _ramp(layer: QgsRasterLayer, appearance: Appearance, band: int = 1) -> QgsRasterRenderer:
    measured = appearance.statistics[band - 1]
    start = 0.0 if measured.minimum >= 0 and measured.maximum > math.pi + 1e-3 else -math.pi
    low, high = {**_FIXED_LIMITS, "phase": (start, start + 2 * math.pi)}.get(appearance.style) or _limits(measured)
    colours = [QColor(name) for name in _RAMPS[appearance.style]]
    stops = [QgsGradientStop(number / (len(colours) - 1), colour) for number, colour in enumerate(colours)]
    shader = QgsColorRampShader(low, high, QgsGradientColorRamp(colours[0], colours[-1], False, stops[1:-1]))
    values = [low + stop.offset * (high - low) for stop in stops]
    shader.setColorRampItemList(
        [QgsColorRampShader.ColorRampItem(value, colour, f"{value:.6g}") for value, colour in zip(values, colours)]
    )
    shader.setLegendSettings(_legend(appearance.unit, low, high))
    return _shaded(layer, shader, band)


def _mask(layer: QgsRasterLayer) -> QgsRasterRenderer:
    shader = QgsColorRampShader(0, 1, None, QgsColorRampShader.Type.Discrete)
    invalid = QgsColorRampShader.ColorRampItem(0, QColor(0, 0, 0, 0), tr("Invalid"))
    valid = QgsColorRampShader.ColorRampItem(math.inf, QColor(60, 170, 90, 130), tr("Valid"))
    shader.setColorRampItemList([invalid, valid])
    return _shaded(layer, shader)


def _shadow_and_layover(layer: QgsRasterLayer) -> QgsRasterRenderer:
    """What is visible stays clear, so that the image below shows."""
    classes = [
        (QColor(0, 0, 0, 0), tr("Visible")),
        (QColor("#2166ac"), tr("Shadow")),
        (QColor("#f4a11d"), tr("Layover")),
        (QColor("#b2188b"), tr("Shadow and layover")),
    ]
    entries = [QgsPalettedRasterRenderer.Class(code, *entry) for code, entry in enumerate(classes)]
    return QgsPalettedRasterRenderer(layer.dataProvider(), 1, entries)


def _shaded(layer: QgsRasterLayer, function: QgsColorRampShader, band: int = 1) -> QgsRasterRenderer:
    renderer = QgsSingleBandPseudoColorRenderer(layer.dataProvider(), band)
    renderer.setClassificationMin(function.minimumValue())
    renderer.setClassificationMax(function.maximumValue())
    shader = QgsRasterShader(function.minimumValue(), function.maximumValue())
    shader.setRasterShaderFunction(function)
    renderer.setShader(shader)
    return renderer
