"""Makes public functions of steps: with their arguments explained, and a file or a lazy raster as their result."""

from __future__ import annotations

import inspect
import re
import textwrap
from dataclasses import replace
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any, Callable, Protocol, TypeVar, Union, cast, overload

from ..base.control import Control
from ..base.errors import InputError
from ..base.files import PathLike, anchored
from ..base.i18n import tr
from ..product.images import Image
from .lazy_raster import LazyRaster
from .output import write_images

if TYPE_CHECKING:
    from typing_extensions import ParamSpec

    Arguments = ParamSpec("Arguments")

    class RasterJob(Protocol[Arguments]):
        """Tells a type checker that `output` decides what is returned."""

        @overload
        def __call__(self, first: Any, output: PathLike, /, **options: Any) -> Path: ...
        @overload
        def __call__(self, *first: Any, output: PathLike, **options: Any) -> Path: ...  # type: ignore[overload-overlap]
        @overload
        def __call__(self, first: Any, output: PathLike | None, /, **options: Any) -> RasterResult: ...
        @overload
        def __call__(self, *arguments: Arguments.args, **options: Arguments.kwargs) -> LazyRaster: ...


Function = TypeVar("Function", bound=Callable[..., Any])
RasterResult = Union[Path, LazyRaster]

_SHARED_ARGUMENTS = {
    "output": "The GeoTIFF to write, ending in `.tif`. Without it, nothing is computed yet.",
    "product": "The pass: its folder, one of its files, or a result of `open_product`. Where it is optional, "
    "delivered files and results find it by themselves.",
    "band": "The frequency band: `X`, `C`, `S`, `L` or `P`. Needed only where a product has several.",
    "target": "`beta0` is the radar's brightness, `sigma0` is per area of ground, and `gamma0` per area of the beam. "
    "With a `dem`, both are corrected by the area that is lit. `gamma0_flat`, where it is offered, is so without one.",
    "scale": "`db`, `power` or `amplitude`.",
    "looks_az": "How many rows, along the flight, make one cell.",
    "looks_rg": "How many columns, across the flight, make one cell.",
    "input_looks_az": "The rows of the SLC in each row of the input, where another tool has multilooked it. The looks "
    "and offsets of the input replace its geotransform.",
    "input_looks_rg": "The columns of the SLC in each column of the input.",
    "input_offset_az": "The row of the SLC at which the input begins, where it is a window.",
    "input_offset_rg": "The column of the SLC at which the input begins.",
    "resampling": "`nearest`, `bilinear`, `cubic`, `average`, or `mode` for the commonest class. `auto` chooses by "
    "what the values are and by the size of the cells, and logs its choice.",
    "grid": "A raster whose coordinate system, extent and cells the result takes. By default, the product's map grid.",
    "crs": "The result's coordinate system, such as `EPSG:32632`, instead of a `grid`. By default, the product's.",
    "spacing": "The size of the result's cells, in the units of `crs`. Their edges lie on multiples of it.",
    "extent": "The area to read and compute: (west, south, east, north), in `crs` or else the product's coordinate "
    "system. A fifth item names another. A result in slant range is the window that covers it.",
    "mask": "Which cells become no-data: `none`, those in `shadow`, or `all` in shadow or layover.",
    "dem": "A raster of the heights of the ground or the canopy, in metres, in any coordinate system.",
    "heights": "What the heights are above: `ellipsoid`, `egm96`, `egm2008` or `ground`. `auto` follows the vertical "
    "coordinate system, and takes the ellipsoid where there is none. `ground`, for a canopy height model, adds the "
    "product's own heights, which may already include trees.",
    "geoid": "A raster of the geoid's height above the ellipsoid, in metres, for heights above any other sea level.",
    "height_offset": "Metres to add to every height.",
    "cog": "Whether to write a Cloud-Optimized GeoTIFF.",
    "control": "A `Control`, for threads, progress, log and cancellation.",
}
_RASTER_RESULT = "The absolute path of `output`, or without one a `LazyRaster`."
_RESULT = " (result)"
_FILE_ARGUMENTS = ("path", "input", "product", "dem", "geoid", "grid", "incidence")


def explained(function: Function) -> Function:
    """Complete a docstring's `Args` with the arguments that several functions share, in the signature's order."""
    if not function.__doc__:  # Python was started with -OO
        return function
    summary, _, rest = inspect.cleandoc(function.__doc__).partition("\n\nArgs:\n")
    listed, _, result = rest.partition("\n\nReturns:\n")
    own = {name: " ".join(text.split()) for name, text in re.findall(r"(?m)^    (\w+): (.*(?:\n {8}.*)*)", listed)}
    texts = [f"{name}: {own.get(name) or _SHARED_ARGUMENTS[name]}" for name in inspect.signature(function).parameters]
    lines = (textwrap.fill(text, 116, initial_indent=" " * 4, subsequent_indent=" " * 8) for text in texts)
    function.__doc__ = "\n".join([summary, "", "Args:", *lines, "", "Returns:", result or f"    {_RASTER_RESULT}"])
    return function


def raster_job(function: Callable[Arguments, RasterResult]) -> RasterJob[Arguments]:
    """Mark a public function whose result is a file or a lazy raster."""
    return cast("RasterJob[Arguments]", remembered(explained(function)))


def remembered(function: Function) -> Function:
    """Let the lazy raster that a function returns remember the call, by which it is pickled."""

    @wraps(function)
    def job(*arguments: Any, **options: Any) -> object:
        result = function(*arguments, **options)
        if isinstance(result, LazyRaster):
            given = inspect.signature(function).bind(*arguments, **options).arguments
            kept = (name for name in given if name not in ("control", "output_folder"))
            result._call = job, {name: _portable(name, given[name]) for name in kept}
        return result

    return cast(Function, job)


def _portable(name: str, value: object) -> object:
    """Make a path absolute, because another process has another working folder."""
    return anchored(value) if name in _FILE_ARGUMENTS else value


def finish(
    image: Image, output: PathLike | None, cog: bool, control: Control, **further: tuple[PathLike | None, Image]
) -> RasterResult:
    """Write an image, and those further ones that have a path. Without `output`, hand it over lazily."""
    if output is not None:
        return write_images([(output, image), *further.values()], control, cog=cog)
    for name, (path, _) in further.items():
        if path:
            raise InputError(f"`{name}`", tr("Is written together with `output`. Give that too."))
    named = image.path.with_name(
        f"{image.path.name.removesuffix(_RESULT)}{_RESULT}"
    )  # a later error is not about that file itself
    return LazyRaster(replace(image, raster=replace(image.raster, path=named)), control, cog)
