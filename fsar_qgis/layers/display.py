"""How an image is shown: in which unit, under which name and in which style."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..base.i18n import tr
from ..formats.markup import element
from ..product.content import SOURCE_TAG, Content
from ..product.images import Image
from ..raster.grid import Grid
from ..raster.lazy import Raster, probed_values
from ..sar.calibration import is_in_degrees
from .sources import source_of
from .store import keep, stable_name
from .stretch import Spread, spreads_of
from .virtual import Band, Mask, virtual_raster

SYMBOLS = {"beta0": "β⁰", "sigma0": "σ⁰", "gamma0": "γ⁰"}


class Look(NamedTuple):
    style: str
    unit: str = ""
    spreads: Sequence[Spread] = ()


def bands_of(image: Image, folder: Path, mask: Mask | None = None) -> list[Band]:
    """Backscatter is shown in dB, angles in degrees, and other complex samples by their magnitude or phase."""
    content, raster = image.content, image.raster
    band = Band(source_of(image.path, folder), unit=content.unit, is_complex=raster.is_complex)
    if content.scale in ("complex", "amplitude", "power"):
        band = band._replace(function="dB", unit="dB", factor=0.5 if content.scale == "power" else 1.0)
    elif raster.is_complex:
        band = band._replace(function="phase" if content.quantity == "phase" else "mod")
    elif content.quantity == "angle":
        band = band._replace(unit="°", factor=1.0 if is_in_degrees(_some_angles(raster)) else 180 / math.pi)
    if image.needs_mask:
        band = band._replace(masked=True, mask=mask)
    title = tr(content.described.title)
    return [band._replace(number=number + 1, title=title) for number in range(raster.count)]


def _some_angles(raster: Raster) -> np.ndarray:
    values = probed_values(raster, spread=1)
    return values if (values > 0).any() else probed_values(raster)


def style_of(content: Content, count: int) -> str:
    style = content.described.style
    return "plain" if style == "composite" and count < 3 else style


def show_image(image: Image, grid: Grid, bands: Sequence[Band], folder: Path) -> tuple[Path, Look]:
    """Write the virtual raster that stands for one file."""
    path = folder / f"{stable_name(image.path.stem, image.path)}.vrt"
    spreads = write_virtual(path, grid, bands, {SOURCE_TAG: str(image.path)}, image.path)
    return path, Look(style_of(image.content, len(bands)), bands[0].unit, spreads)


def write_virtual(
    path: Path,
    grid: Grid,
    bands: Sequence[Band],
    tags: Mapping[str, str],
    subject: Path,
    spreads: Sequence[Spread] = (),
) -> Sequence[Spread]:
    """The spreads are read through GDAL as QGIS will read them, so a file that cannot be drawn is found here."""
    skim = all(band.source.skims for band in bands)
    spreads = spreads or spreads_of(virtual_raster(grid, bands, {}), subject, skim=skim)
    keep_virtual(path, virtual_raster(grid, bands, tags, spreads), len(bands))
    return spreads


def keep_virtual(path: Path, text: str, band_count: int) -> Path:
    if band_count > 1:  # without a style file, QGIS spends a second on histograms for a stretch that we replace
        keep(path.with_suffix(".qml"), element("qgis", version="3.22.0", styleCategories="Symbology"))
    return keep(path, text)


def channel_title(channel: str) -> str:
    """`22hh` as `HH antenna 22`."""
    antenna = channel.rstrip("hv")
    polarisation = channel[len(antenna) :].upper()
    return " ".join(filter(None, [polarisation, antenna and tr("antenna {number}").format(number=antenna)]))


def layer_title(title: str, channel: str, *units: str) -> str:
    unit = " ".join(filter(None, units))
    return " ".join(filter(None, [title, channel_title(channel), unit and f"({unit})"]))
