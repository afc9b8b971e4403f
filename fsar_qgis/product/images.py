"""Opening any raster as an image: its samples together with what they mean."""

from __future__ import annotations

import math
import os
import re
from abc import ABC, abstractmethod
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Callable, Protocol, Union

import numpy as np

from ..base.control import Control
from ..base.crs import LONLAT, warn_of_guessed_datum
from ..base.errors import FormatError, FsarError, InputError
from ..base.files import PathLike
from ..base.i18n import tr
from ..formats.envi import read_sidecar
from ..formats.names import FileName, parse_name
from ..raster.files import open_raster
from ..raster.grid import Grid
from ..raster.lazy import Raster
from ..raster.probing import probed_values
from .agreement import contradicts_tags, is_wrapped
from .discovery import products_at
from .folders import product_root
from .kinds import kind_of
from .metadata import FORMAT_TAG, SOURCE_TAG, Metadata
from .provenance import Provenance, is_mostly_negative, provenance_of
from .scene import Scene

_BEYOND_UTM = 9_350_000  # metres, at 84° north


class Source(Protocol):
    """What an image can be computed from: another image, or a DEM."""

    @property
    def inputs(self) -> tuple[str, ...]: ...
    @property
    def reports(self) -> tuple[Callable[[], None], ...]: ...


@dataclass(frozen=True)
class Image:
    """A lazy raster with its metadata: what every step takes and returns."""

    raster: Raster
    metadata: Metadata
    provenance: Provenance = Provenance.RESULT
    name: FileName | None = None  # of a delivered file or a derivative
    scene: Scene | None = None  # whose geometry it has, once that is known
    is_placed: bool = False  # the caller has given its geotransform, so there is no doubt about that
    inputs: tuple[str, ...] = ()  # what it is read from, which no output may replace
    if_empty: FsarError | None = None  # what it means if no cell is valid
    reports: tuple[Callable[[], None], ...] = ()  # each warns of what computing it has met so far, once
    doubt: str = ""  # the warning that its tags were not believed, until a job has given it

    @property
    def path(self) -> Path:
        """The file to name in a message about the image."""
        return self.raster.path

    @property
    def is_result(self) -> bool:
        """Whether this plugin made it, so that it is masked already and its metadata is certain."""
        return self.provenance is Provenance.RESULT

    def using(self, *sources: Source | None) -> Image:
        """A copy that also has the `inputs` and `reports` of what it is computed from."""
        used: list[Source] = [self, *filter(None, sources)]
        inputs = tuple(name for source in used for name in source.inputs)
        return replace(self, inputs=inputs, reports=tuple(report for source in used for report in source.reports))

    def with_scene_files(self) -> Image:
        """Count the files that its scene has given out so far among its `inputs`, so that they outlast that scene."""
        used = map(str, self.scene.used_files.copy()) if self.scene else ()
        return replace(self, inputs=tuple(dict.fromkeys([*self.inputs, *used])))

    def report(self) -> None:
        """Warn of what computing the image has met so far, once for each matter."""
        for report in self.reports:
            report()

    @property
    def needs_mask(self) -> bool:
        """Whether it is of a delivered kind whose samples are meaningless outside the product's mask."""
        kind = kind_of(self.name) if self.name else None
        return bool(self.name and kind and kind.masked and (self.metadata.quantity or self.name.master))

    def on_map(self) -> Raster:
        """Return the raster, and raise unless it has a coordinate system and a geotransform."""
        if not self.raster.grid.is_map:
            message = tr(
                "Is not on the map: it lacks a coordinate system or a geotransform. "
                "Assign its coordinate system, or geocode it if it is in slant range."
            )
            raise InputError(self.path, message)
        return self.raster

    def check_datum(self, control: Control, other: str = LONLAT) -> None:
        """Warn if the image is on the map, and PROJ can only guess how it gets to the datum of `other`."""
        grid = self.raster.grid
        if grid.is_map:
            warn_of_guessed_datum(self.path, grid.crs, *grid.to_world(grid.rows / 2, grid.cols / 2), control, other)

    def with_doubt_told(self, control: Control) -> Image:
        """Warn if the image's tags were not believed, and return a copy that does not warn again."""
        if self.doubt:
            control.warning(f"{self.path}: {self.doubt}")
        return replace(self, doubt="")

    def refuse_map(self) -> None:
        """Raise if the image is on the map rather than in slant range."""
        if self.raster.grid.is_map:
            raise InputError(self.path, tr("Is already on the map, but a raster in slant range is needed. Choose one."))

    def require_complex(self) -> None:
        """Raise unless the image is one band of complex samples."""
        if not self.raster.is_complex or self.raster.count != 1:
            raise InputError(self.path, tr("Is not one band of complex samples, as an SLC is. Copy the file again."))


class ImageHolder(ABC):
    """What stands for an image outside the package: a lazy raster."""

    @property
    @abstractmethod
    def _image(self) -> Image: ...


RasterLike = Union[PathLike, ImageHolder]


def open_image(given: RasterLike | Image, tries: Collection[str] | None = None) -> Image:
    """Open a raster, and decide what it is. Tags beat names, and the virtual raster of a layer stands for its file.

    `tries` are the delivered tries of its pass. By default, they are looked for beside it.
    """
    if isinstance(given, (Image, ImageHolder)):
        return given if isinstance(given, Image) else given._image
    if not isinstance(given, (str, os.PathLike)):
        message = tr("Is no raster. Give a path or a lazy raster. Only geocode and regeocode take an array as `input`.")
        raise InputError(type(given).__name__, message)
    raster = shown = open_raster(given)
    if SOURCE_TAG in shown.tags and shown.path.suffix.lower() == ".vrt":
        source = open_raster(shown.tags[SOURCE_TAG])
        raster = source if _shows_all_of(shown.grid, source.grid) else shown  # a clip has kept the tag
    name = parse_name(raster.path.name)
    provenance = provenance_of(raster, name, lambda: _tries_beside(raster.path, name) if tries is None else tries)
    inputs = (str(given), str(raster.path))
    if provenance is Provenance.RESULT:
        return replace(tagged_image(raster, Metadata.of_tags(raster.tags, raster.path)), inputs=inputs)
    if SOURCE_TAG in raster.tags:
        metadata = exported_from(raster)
        if metadata.scale and not raster.is_complex and is_mostly_negative(raster, 3):
            metadata = replace(metadata, scale="db")  # as every layer shows backscatter
        elif metadata.quantity not in ("phase", "coherence", "mask"):  # the others may be shown in another unit
            metadata = replace(metadata, quantity="", scale="")
        return Image(raster, metadata, provenance, inputs=inputs)
    if name is None:
        return Image(raster, Metadata(), provenance, inputs=inputs)
    refuse_lost_south(raster, _BEYOND_UTM)
    if name.prefix.startswith("sr2latlon") and raster.path.suffix.lower() == ".rat":
        raster = replace(raster, grid=_south_up_grid(raster))
    return Image(raster, _named(raster, name, provenance), provenance, name, inputs=inputs)


def exported_from(raster: Raster) -> Metadata:
    """Describe the file behind the layer that a raster was exported or clipped from. Empty for any other raster."""
    if SOURCE_TAG not in raster.tags:
        return Metadata()
    source = Path(raster.tags[SOURCE_TAG])
    with suppress(FormatError):
        if FORMAT_TAG in (tags := open_raster(source).tags):
            return Metadata.of_tags(tags, source)
    name = parse_name(source.name)
    if name is None:
        return Metadata()
    return replace(Metadata.of_name(name), folder="" if name.master else str(product_root(source.parent)))


def looks_like_decibels(image: Image) -> bool:
    """Whether a raster that does not tell what it holds has the values of backscatter in decibels."""
    if image.metadata.quantity or image.raster.is_complex or image.raster.is_integer:
        return False
    values = probed_values(image.raster, spread=2)
    if image.raster.unit.lower() == "db" or not values.size:
        return bool(values.size)
    return -45 < np.median(values) < -3 and 1 < np.mean(np.abs(np.diff(values))) < 10  # speckle, unlike heights


def _tries_beside(path: Path, name: FileName | None) -> set[str]:
    products = products_at(product_root(path.parent), Control(), name.pass_id) if name else []
    return {product.try_name.lower() for product in products}


def tagged_image(raster: Raster, metadata: Metadata) -> Image:
    """Make an image of a raster and its tags. What they say of the values counts only where the values agree."""
    is_stretched = raster.is_integer and (
        metadata.scale or metadata.described.style in ("phase", "coherence", "haalpha")
    )
    plain = replace(metadata, quantity="", scale="")
    if is_stretched:
        return Image(raster, plain)
    if not contradicts_tags(raster, metadata):
        return Image(raster, metadata)
    message = tr(
        "Its tags say {told}, but its values do not, as after arithmetic in another tool. They count as plain numbers. "
        "For backscatter in another scale, set `scale` in the step that made it."
    )
    told = " ".join(filter(None, [metadata.quantity, metadata.scale]))
    return Image(replace(raster, unit=""), plain, doubt=message.format(told=told))


def _named(raster: Raster, name: FileName, provenance: Provenance) -> Metadata:
    metadata = Metadata.of_name(name)
    # Of real numbers that someone has made from backscatter, nothing tells the scale.
    if (
        provenance is Provenance.DERIVATIVE
        and metadata.scale
        and not (raster.is_complex and metadata.scale == "complex")
    ):
        return replace(metadata, quantity="", scale="")
    if metadata.quantity == "phase" and not is_wrapped(raster):
        return replace(metadata, quantity="unwrapped_phase")
    return metadata


def _shows_all_of(shown: Grid, source: Grid) -> bool:
    is_moved = (
        source.is_map and source.crs != LONLAT and not np.allclose(shown.affine, source.affine, rtol=0, atol=1e-3)
    )
    return shown.shape == source.shape and not is_moved


def refuse_lost_south(raster: Raster, least_northing: float) -> None:
    """Raise if a raster says northern UTM zone, but its northings exceed `least_northing`, as southern ones do.

    GDAL believes a southern sidecar's `North`, so whatever was converted with it lies in the other hemisphere.
    """
    zone = re.search(r"UTM zone (\d+)N|UTM Zone (\d+), Northern", raster.grid.crs)
    if zone and raster.grid.affine[3] > least_northing:
        message = tr(
            "Has the northings of a southern UTM zone, but says north, as happens when GDAL converts a RAT file. "
            "Use the .rat, or assign EPSG:{code}."
        )
        raise FormatError(raster.path, message.format(code=32700 + int(zone[1] or zone[2])))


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
