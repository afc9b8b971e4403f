"""How an image is shown: in which unit and style, and through which virtual raster."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Callable

import numpy as np

from ...base.i18n import tr
from ...formats.markup import element
from ...product.images import Image
from ...product.masked_image import MaskedImage
from ...product.metadata import SOURCE_TAG, Metadata
from ...raster.grid import Grid
from ...raster.lazy import Raster
from ...raster.probing import probed_values
from ...sar.calibration import is_in_degrees
from ..presentation import Appearance, BandStatistics
from ..store import record_sources, write_if_changed
from .gdal_sources import source_of
from .statistics import FEW_PATCHES, RESULT_PATCHES, measure_bands
from .vrt import Band, Mask, vrt_of_bands

_DIAGONALS = {"t3": (6, 9, 1), "c3": (9, 6, 1)}  # in the colours of the Pauli and the lexicographic composite


def bands_of(masked: MaskedImage, folder: Path) -> list[Band]:
    """Describe the bands of the virtual raster that shows an image, with its masks.

    Show backscatter in dB, angles in degrees, and other complex samples by their magnitude or phase.
    """
    image = masked.image
    metadata, raster, source = image.metadata, image.raster, source_of(image.path, folder)
    if metadata.quantity == "phase" and not image.is_result:  # only our own overviews are known to respect the jumps
        source = source.without_overviews()
    band = Band(source, unit=metadata.unit, is_complex=raster.is_complex)
    if metadata.scale in ("complex", "amplitude", "power"):
        band = band._replace(function="dB", unit="dB", factor=0.5 if metadata.scale == "power" else 1.0)
    elif raster.is_complex:
        band = band._replace(function="phase" if metadata.quantity == "phase" else "mod")
    elif metadata.described.style == "angle":
        band = band._replace(unit="°", factor=1.0 if is_in_degrees(_some_angles(raster)) else 180 / math.pi)
    if image.needs_mask:
        masks = [Mask(source_of(mask.path, folder), mask.grid) for mask in masked.masks]
        band = band._replace(masks=masks, zero_is_invalid=masked.zero_is_invalid)
    titles = [*raster.band_names, *[""] * raster.count][: raster.count] if image.is_result else [""] * raster.count
    return [
        band._replace(number=number, title=title or tr(metadata.described.title))
        for number, title in enumerate(titles, 1)
    ]


def _some_angles(raster: Raster) -> np.ndarray:
    values = probed_values(raster, spread=1)
    return values if (values > 0).any() else probed_values(raster)


def style_of(metadata: Metadata, count: int) -> str:
    """Name the style of a raster's quantity. One that needs three bands is `plain` where there are fewer."""
    style = metadata.described.style
    return "plain" if style in ("composite", "haalpha", "powers") and count < 3 else style


def appearance_of(image: Image) -> Appearance:
    """Choose an image's style and unit, and the bands of its colours. The statistics are left empty."""
    appearance, names = (
        Appearance(style_of(image.metadata, image.raster.count), image.metadata.unit),
        list(image.raster.band_names),
    )
    if image.raster.count == 9 and image.metadata.quantity in _DIAGONALS:
        return appearance._replace(colours=_DIAGONALS[image.metadata.quantity])
    return backscatter_appearance(names, appearance.unit) if appearance.style == "backscatter" else appearance


def backscatter_appearance(names: Sequence[str], unit: str) -> Appearance:
    """Show bands named after polarisations as the product does, red VV, green HV or VH and blue HH, or else in grey."""
    if len(names) < 2 or not set(names) <= {"HH", "HV", "VH", "VV"}:
        return Appearance("backscatter", unit)
    preferences = ("VV", "HH", "VH"), ("HV", "VH", "HH"), ("HH", "VV", "HV")
    colours = [next(names.index(name) + 1 for name in wanted if name in names) for wanted in preferences]
    return Appearance("composite", unit, colours=colours)


def write_image_vrt(
    image: Image, grid: Grid, bands: Sequence[Band], path: Path, warn: Callable[[str], object]
) -> Appearance:
    """Write the virtual raster that stands for one file.

    Its statistics are read through GDAL as QGIS will read it, so a file that cannot be drawn is found here.
    """
    source = bands[0].source
    patches = RESULT_PATCHES if image.is_result else 0 if source.is_quick_zoomed_out else FEW_PATCHES
    statistics = measure_bands(vrt_of_bands(grid, bands, {}), image.path, warn, patches=patches)
    write_vrt(path, grid, bands, {SOURCE_TAG: str(image.path)}, statistics)
    return appearance_of(image)._replace(unit=bands[0].unit, statistics=statistics, has_overviews=source.has_overviews)


def write_vrt(
    path: Path, grid: Grid, bands: Sequence[Band], tags: Mapping[str, str], statistics: Sequence[BandStatistics]
) -> None:
    """Write a virtual raster of these bands into the store, with its tags and statistics."""
    sources = (source.path for band in bands for source in band.sources)
    save_vrt(path, vrt_of_bands(grid, bands, tags, statistics), len(bands), sources)


def save_vrt(path: Path, text: str, band_count: int, sources: Iterable[Path]) -> None:
    """Save the XML of a virtual raster, and note the state of the files that it reads."""
    if band_count > 1:  # without a style file, QGIS spends a second on histograms for a stretch that we replace
        write_if_changed(path.with_suffix(".qml"), element("qgis", version="3.22.0", styleCategories="Symbology"))
    write_if_changed(path, text)
    record_sources(path, sources)
