"""The raster that Python users get: an image that computes only what is asked of it."""

from __future__ import annotations

import math
import threading
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Callable, Optional, cast

import numpy as np
from numpy.typing import DTypeLike

from ..base.control import Control
from ..base.crs import as_wkt
from ..base.errors import FormatError, InputError
from ..base.files import PathLike, absolute
from ..base.i18n import tr
from ..base.version import VERSION
from ..product.cubes import heights_of, is_cube
from ..product.images import Image, ImageHolder
from ..product.masked_image import MaskedImage
from ..product.metadata import Metadata
from ..product.provenance import Provenance
from ..product.series import dates_of
from ..raster.grid import SLANT_PLANE
from ..raster.lazy import with_nodata
from .output import write_images
from .series import LazyPasses, by_time_and_polarisation, read_by_date
from .slicing import sliced

if TYPE_CHECKING:
    import xarray


Stamp = Optional[tuple[int, int]]  # a file's size and time of change, or None if it is missing
Call = tuple[Callable[..., object], dict[str, object]]  # a public function and its arguments
State = tuple[Optional[Call], dict[Path, Stamp], set[Path], bool, int, list[str]]


def _stamp(path: Path) -> Stamp:
    with suppress(OSError):
        status = path.stat()
        return status.st_size, status.st_mtime_ns
    return None


def _passes_of(image: Image) -> list[str]:
    """List the passes and tries of a time series, which a growing campaign would change without touching a file."""
    return [f"{date.pass_id} {date.metadata.try_name}" for date in dates_of(image)]


class LazyRaster(ImageHolder):
    """A raster whose values are read or computed when they are asked for.

    Index it like a numpy array, as in `raster[100:700:3, -90:]`, or take all of it with `numpy.asarray`. Give it to
    any function as a raster, or `write` it. It can be pickled, and then reads its files again where it arrives.
    """

    def __init__(self, image: Image | None, control: Control, cog: bool = False) -> None:
        image = image and image.with_scene_files()
        self._built, self._control, self._cog = image, control, cog
        self._sources = set(map(absolute, image.inputs if image else ()))
        # A lookup table may be opened only when values are asked for, so all that could be read is stamped now.
        delivered = image.scene.product.delivered if image and image.scene else ()
        self._stamps = {path: _stamp(path) for path in self._sources.union(delivered)}
        self._passes = _passes_of(image) if image else []
        self._call: Call | None = None  # what makes it again
        self._lock = threading.Lock()

    @property
    def _image(self) -> Image:
        self._refuse_changed_files()
        with self._lock:
            if self._built is None and self._call:
                function, arguments = self._call
                built = cast(LazyRaster, function(**arguments, control=self._control))._image
                if _passes_of(built) != self._passes:
                    message = tr("Its passes have changed since this lazy raster was made. Make it again.")
                    raise FormatError(built.path, message)
                self._built = built
            return cast(Image, self._built)

    def _refuse_changed_files(self) -> None:
        """Raise if a file that the values come from is no longer as it was when this raster was made."""
        scene = self._built.scene if self._built else None
        for path in self._sources.union(scene.used_files.copy() if scene else ()):
            if (stamp := self._stamps.get(path)) and _stamp(path) != stamp:
                raise FormatError(path, tr("Has changed or gone since this lazy raster was made. Make it again."))

    def __getstate__(self) -> State:
        # Tracks are read whole by the call, so they matter only now that it will be made again.
        files = self._built.scene.product.files if self._built and self._built.scene else ()
        sources = self._sources.union(file.path for file in files if file.kind.section == "tracks")
        # The other members of a control belong to this process.
        return self._call, self._stamps, sources, self._cog, self._control.threads, self._passes

    def __setstate__(self, state: State) -> None:
        call, stamps, sources, cog, threads, passes = state
        LazyRaster.__init__(self, None, Control(threads=threads), cog)
        self._call, self._stamps, self._sources, self._passes = call, stamps, sources, passes

    @property
    def shape(self) -> tuple[int, ...]:
        """(rows, columns) for one band, and else (bands, rows, columns)."""
        raster = self._image.raster
        return raster.grid.shape if raster.count == 1 else (raster.count, *raster.grid.shape)

    @property
    def ndim(self) -> int:
        return len(self.shape)

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def dtype(self) -> np.dtype:
        return self._image.raster.dtype

    @property
    def nodata(self) -> float | None:
        """What marks an invalid cell: NaN among floats, and among integers a value or None."""
        return self._image.raster.fill

    @property
    def transform(self) -> tuple[float, ...]:
        """GDAL's six numbers. In slant range, x is the range index + 0.5, and y is -(the azimuth index + 0.5)."""
        return self._image.raster.grid.affine

    @property
    def crs(self) -> str:
        """The coordinate system as WKT. Empty in slant range."""
        grid = self._image.raster.grid
        return as_wkt(grid.crs) if grid.is_map else ""

    @property
    def band_names(self) -> tuple[str, ...]:
        """One name for each band, which may be empty."""
        raster = self._image.raster
        return (*raster.band_names, *[""] * raster.count)[: raster.count]

    @property
    def tags(self) -> Mapping[str, str]:
        """The `FSAR_*` tags, which tell the quantity, its scale and the product."""
        return {} if self._image.provenance is Provenance.FOREIGN else replace(self._metadata, version=VERSION).tags()

    @property
    def _metadata(self) -> Metadata:
        image = self._image
        return image.scene.stamped(image.metadata) if image.scene else image.metadata

    def __getitem__(self, key: object) -> np.ndarray:
        image = self._image
        values = sliced(image.raster, key, partial(read_by_date, image, control=self._control))
        self._refuse_changed_files()  # also those that this reading has opened
        image.report()
        return values

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> np.ndarray:
        image, values = self._image, self[...]
        if image.if_empty and image.raster.is_blank(values):
            raise image.if_empty
        return values if dtype is None else values.astype(dtype, copy=False)

    def __repr__(self) -> str:
        metadata, size = self._image.metadata, " × ".join(map(str, self.shape))
        about = " ".join(
            filter(None, [metadata.pass_id, metadata.band + metadata.channel, metadata.quantity, metadata.scale])
        )
        where = "on the map" if self.crs else "slant range"
        return f"<LazyRaster {size} {self.dtype}, {where}: {about or self._image.path}>"

    def write(self, path: PathLike, cog: bool = False) -> Path:
        """Write the GeoTIFF that the function would have written, had it been given `output`.

        Args:
            path: The file, whose name ends in `.tif`.
            cog: Whether to make it a Cloud-Optimized GeoTIFF, even if the function was not asked to.

        Returns:
            The file's absolute path.
        """
        image = self._image
        if isinstance(passes := image.raster.read, LazyPasses):
            return passes.write(path, image.inputs, self._control, cog=cog)
        if not image.is_result:  # its tags will say that it has been masked
            valid = MaskedImage(image, image.scene, self._control).valid
            image = replace(image, raster=with_nodata(valid), metadata=self._metadata)
        return write_images([(path, image)], self._control, cog=cog or self._cog)

    def to_xarray(self) -> xarray.DataArray:
        """Compute all values as an `xarray.DataArray`, with the coordinates of the cells' centres.

        Returns:
            An array of (`band`,) `y` and `x`, whose CRS rioxarray reads. In slant range it has the SLC's indices as
            `azimuth` and `range` instead of a CRS. A time series has `time` in UTC, `polarisation`, `y` and `x`, with
            `pass_id` beside `time`, and NaN for a polarisation that a pass lacks. A tomogram has `height` in metres.
        """
        try:
            import xarray
        except ImportError:
            raise InputError("", tr("to_xarray needs the Python package xarray. Install it.")) from None
        attributes: dict[str, object] = {
            **self.tags,
            **({"units": unit} if (unit := self._image.metadata.unit) else {}),
        }
        if not self._image.raster.is_complex and self.nodata is not None:
            attributes["_FillValue"] = self.nodata
        coordinates, dimensions = self._coordinates(), ("band", "y", "x")[-self.ndim :]
        if dates_of(self._image):
            values, labels = by_time_and_polarisation(self._image, self._control)
            self._refuse_changed_files()
            coordinates.pop("band", None)
            coordinates, dimensions = {**coordinates, **labels}, ("time", "polarisation", "y", "x")
        elif is_cube(self._image.metadata) and self.ndim == 3:
            values = np.asarray(self)
            del coordinates["band"]
            coordinates, dimensions = {**coordinates, "height": heights_of(self._image)}, ("height", "y", "x")
        else:
            values = np.asarray(self)
        result = xarray.DataArray(values, coordinates, dimensions, attrs=attributes)
        result.encoding["grid_mapping"] = "spatial_ref"
        return result

    def _coordinates(self) -> dict[str, object]:
        grid = self._image.raster.grid
        x, y = grid.to_world(*grid.window.lattice())
        place = {"GeoTransform": " ".join(map(repr, map(float, grid.affine)))}
        coordinates: dict[str, object] = {"spatial_ref": ((), 0, {"crs_wkt": self.crs, **place} if self.crs else place)}
        if grid.affine[2] or grid.affine[4]:  # rotated
            coordinates.update(xc=(("y", "x"), x), yc=(("y", "x"), y))
        else:
            coordinates.update(x=x[0], y=y[:, 0])
            if not grid.is_map:
                az, rg = SLANT_PLANE.to_index(x[0], y[:, 0])
                coordinates.update(azimuth=("y", az), range=("x", rg))
        if self.ndim == 3:
            coordinates["band"] = list(self.band_names) if all(self.band_names) else np.arange(1, self.shape[0] + 1)
        return coordinates
