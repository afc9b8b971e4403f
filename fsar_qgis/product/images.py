"""Opening any raster as an image: its samples together with what they mean."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ..base.crs import LONLAT
from ..base.errors import FormatError, InputError
from ..base.files import PathLike
from ..base.i18n import tr
from ..formats.envi import read_sidecar
from ..formats.names import FileName, parse_name
from ..raster.files import open_raster
from ..raster.grid import Grid
from ..raster.lazy import Raster, probed_values
from .content import SOURCE_TAG, Content
from .kinds import kind_of

_BEYOND_UTM = 9_350_000  # metres, at 84° north


@dataclass(frozen=True)
class Image:
    raster: Raster
    content: Content
    name: FileName | None = None  # only of a delivered file

    @property
    def path(self) -> Path:
        return self.raster.path

    @property
    def needs_mask(self) -> bool:
        kind = kind_of(self.name) if self.name else None
        return kind is not None and kind.masked

    def on_map(self) -> Raster:
        if not self.raster.grid.is_map:
            message = tr(
                "Is not on the map: it lacks a coordinate system or a geotransform. "
                "Assign its coordinate system, or geocode it if it is in slant range."
            )
            raise InputError(self.path, message)
        return self.raster

    def refuse_map(self) -> None:
        if self.raster.grid.is_map:
            raise InputError(self.path, tr("Is already on the map, but a raster in slant range is needed. Choose one."))

    def require_complex(self) -> None:
        if not self.raster.is_complex or self.raster.count != 1:
            raise InputError(self.path, tr("Is not one band of complex samples, as an SLC is. Copy the file again."))


def open_image(location: PathLike) -> Image:
    """A virtual raster of the loader stands for its source, so that an SLC stays complex. Tags beat names."""
    raster = open_raster(location)
    if SOURCE_TAG in raster.tags:
        source = open_raster(raster.tags[SOURCE_TAG]) if raster.path.suffix.lower() == ".vrt" else None
        if source is None or not _shows_all_of(raster.grid, source.grid):
            return Image(raster, Content())  # an export or a clip of the layer, which has kept the tag
        raster = source
    if content := Content.of_tags(raster.tags, raster.path):
        is_stretched = raster.is_integer and (content.scale or content.quantity in ("phase", "coherence"))
        return Image(raster, replace(content, quantity="", scale="") if is_stretched else content)
    name = parse_name(raster.path.name)
    if name is None:
        return Image(raster, Content())
    content = Content.of_name(name)
    refuse_lost_south(raster, _BEYOND_UTM)
    if name.prefix.startswith("sr2latlon") and raster.path.suffix.lower() == ".rat":
        raster = replace(raster, grid=_south_up_grid(raster))
    if content.scale and not _fits_scale(raster, content.scale):
        # Somebody's own result under a delivered name: it has the pass's geometry, and that is all we know.
        return Image(raster, replace(content, quantity="", scale=""), name if name.master else None)
    if content.quantity == "phase" and not _is_wrapped(raster):
        content = replace(content, quantity="unwrapped_phase")
    return Image(raster, content, name)


def _shows_all_of(shown: Grid, source: Grid) -> bool:
    is_moved = (
        source.is_map and source.crs != LONLAT and not np.allclose(shown.affine, source.affine, rtol=0, atol=1e-3)
    )
    return shown.shape == source.shape and not is_moved


def refuse_lost_south(raster: Raster, least_northing: float) -> None:
    """GDAL believes a southern sidecar's `North`, so whatever was converted with it lies in the other hemisphere."""
    zone = re.search(r"UTM zone (\d+)N|UTM Zone (\d+), Northern", raster.grid.crs)
    if zone and raster.grid.affine[3] > least_northing:
        message = tr(
            "Has the northings of a southern UTM zone, but says north, as happens when GDAL converts a RAT file. "
            "Use the .rat, or assign EPSG:{code}."
        )
        raise FormatError(raster.path, message.format(code=32700 + int(zone[1] or zone[2])))


def _fits_scale(raster: Raster, scale: str) -> bool:
    if raster.is_complex or scale == "complex":
        return raster.is_complex and scale == "complex"
    values = probed_values(raster, spread=1)
    return not (values.size and np.mean(values < 0) > 0.2)  # decibels


def _is_wrapped(raster: Raster) -> bool:
    """`pha_dem` and its kin come wrapped or not. A small unwrapped phase loses nothing by counting as wrapped."""
    if raster.is_complex:
        return True
    values = probed_values(raster, spread=3)
    if not values.size or np.abs(values).max() <= math.pi + 1e-3:
        return True
    return values.min() >= 0 and 6.2 < values.max() <= 2 * math.pi + 1e-3


def _south_up_grid(raster: Raster) -> Grid:
    """The rows of `sr2latlon` run from south to north, between outer bounds that its sidecar gives."""
    rows, cols = raster.grid.shape
    sidecar = read_sidecar(raster.path)
    try:
        west, east, south, north = (float(sidecar[key]) for key in ("lon_min", "lon_max", "lat_min", "lat_max"))
    except (KeyError, ValueError):
        west = east = south = north = math.nan
    if not (-360 <= west < east <= 360 and -90 <= south < north <= 90):
        message = tr("Its bounds (lon_min, lon_max, lat_min, lat_max) are only in its .hdr file. Restore that file.")
        raise FormatError(raster.path, message)
    return Grid(rows, cols, (west, (east - west) / cols, 0.0, south, 0.0, (north - south) / rows), LONLAT)
