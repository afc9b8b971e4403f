"""Coordinate reference systems, given as WKT or as `EPSG:n`. The only module that touches pyproj."""

from __future__ import annotations

import os
import threading
import warnings
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import lru_cache, partial, reduce
from numbers import Integral
from types import ModuleType
from typing import TYPE_CHECKING, Callable, NamedTuple, TypeVar

import numpy as np

from .arrays import Coordinates
from .control import WORKER_NAME, Control
from .errors import FsarError, InputError
from .files import PathLike
from .i18n import tr
from .proj_folders import QGIS_PROJ_FOLDERS

if TYPE_CHECKING:
    from pyproj import CRS, Transformer
    from pyproj._crs import Grid
    from pyproj.transformer import TransformerGroup

Result = TypeVar("Result")
Step = Callable[..., Sequence[np.ndarray]]  # a call of pyproj, from coordinates to coordinates

LONLAT = "EPSG:4326"
SLANT_RANGE = (
    'ENGCRS["F-SAR slant range",EDATUM["F-SAR image"],CS[Cartesian,2],'
    'AXIS["range (X)",east,ORDER[1],LENGTHUNIT["metre",1]],'
    'AXIS["negative azimuth (Y)",north,ORDER[2],LENGTHUNIT["metre",1]]]'
)

_SEARCH_LOCK = threading.Lock()
_WGS84_AXES = 6378137.0, 6356752.3  # metres


def crs_text(given: object) -> str:
    """Return a coordinate system as text, from a text, an EPSG number, or a CRS of pyproj or rasterio."""
    if hasattr(given, "to_wkt"):
        return str(given.to_wkt())
    return f"EPSG:{given}" if isinstance(given, Integral) else "" if given is None else str(given)


def is_on_earth(crs: str) -> bool:
    """Whether a CRS places things on the Earth. An empty or engineering one, such as slant range, does not."""
    return bool(crs) and not crs.lstrip().upper().startswith(("ENGCRS", "ENGINEERINGCRS", "LOCAL_CS"))


def _find_data(pyproj: ModuleType) -> None:
    """Let pyproj search the folders of GDAL and QGIS after its own. They hold the grids of the QGIS profile."""
    from osgeo import osr

    with _SEARCH_LOCK:
        try:
            own = pyproj.datadir.get_data_dir().split(os.pathsep)
        except pyproj.exceptions.DataDirError:  # in a virtual environment, Debian's pyproj looks in the wrong place
            own = []
        others = dict.fromkeys([*(osr.GetPROJSearchPaths() or ()), *QGIS_PROJ_FOLDERS])
        if further := [folder for folder in others if folder and folder not in own]:
            pyproj.datadir.set_data_dir(os.pathsep.join([*own, *further]))


def _with_pyproj(function: Callable[[ModuleType], Result]) -> Result:
    """Call `function(pyproj)` on a thread that Python started: pyproj 3.7.1 crashes in Qt's pool threads."""

    def call() -> Result:
        try:
            import pyproj  # slow to import, and many jobs stay in one CRS
        except ImportError as error:
            message = tr(
                "Coordinate systems need the Python package pyproj, which cannot be loaded ({reason}). "
                "Install python3-pyproj with the OSGeo4W setup or your system's package manager, and restart QGIS."
            )
            raise FsarError("", message.format(reason=error)) from error  # callers skip an InputError as one bad file
        try:
            _find_data(pyproj)
            return function(pyproj)
        except pyproj.exceptions.ProjError as error:
            message = tr("The coordinate system cannot be used ({reason}). Assign the right one to the layer.")
            raise InputError("", message.format(reason=error)) from error

    thread = threading.current_thread()
    if thread is threading.main_thread() or thread.name.startswith(WORKER_NAME):
        return call()
    with ThreadPoolExecutor(1, WORKER_NAME) as pool:
        return pool.submit(call).result()


def _horizontal(pyproj: ModuleType, crs: str) -> CRS:
    parsed = pyproj.CRS(crs)
    return parsed.sub_crs_list[0] if parsed.is_compound else parsed


def as_wkt(crs: str) -> str:
    """Write a CRS such as `EPSG:32632` as WKT. WKT and an empty text stay as they are."""
    return _with_pyproj(lambda pyproj: str(pyproj.CRS(crs).to_wkt())) if crs and "[" not in crs else crs


@lru_cache
def is_geographic(crs: str) -> bool:
    """Whether a CRS has longitude and latitude as its horizontal coordinates."""
    return _with_pyproj(lambda pyproj: bool(_horizontal(pyproj, crs).is_geographic))


def _operations(pyproj: ModuleType, source: CRS, target: CRS | str) -> TransformerGroup:
    """All that PROJ knows between two CRSs, best first, with or without their grids."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Best transformation is not available")
        return pyproj.transformer.TransformerGroup(source, target)


class Operation(NamedTuple):
    """A PROJ pipeline between two CRSs, east first at both ends."""

    source: str
    target: str
    pipeline: str


@dataclass(frozen=True)
class ChosenOperations:
    """The datum transformations of a QGIS project whose map is in `map_crs`. `report` hears of each use."""

    operations: Sequence[Operation]
    map_crs: str
    report: Callable[[str], object]

    @contextmanager
    def applied(self) -> Iterator[None]:
        """Make each `Transform` that is created in this block follow these operations, wherever it is used later."""
        token = _CHOSEN.set(self if self.operations else None)
        try:
            yield
        finally:
            _CHOSEN.reset(token)

    def steps(self, pyproj: ModuleType, source: CRS, target: CRS) -> list[Step]:
        """The way between two horizontal CRSs, or none if no choice bears on it."""
        links = [self._link(pyproj, source, target)]
        if links == [None] and is_on_earth(self.map_crs) and not _share_datum(source, target):
            # A choice from DHDN to a map in ETRS89 also decides where a plot lies on a product in WGS 84.
            shown = _horizontal(pyproj, self.map_crs)
            legs = (source, shown), (shown, target)
            links = [self._link(pyproj, *leg) for leg in legs]
            if not all(link or _coincide(pyproj, *leg) for link, leg in zip(links, legs)):
                return []
        steps: list[Step] = []
        for start, end, pipeline, direction in filter(None, links):
            steps += _default_steps(pyproj, _unbound(source), _unbound(start))
            steps.append(partial(self._transformer(pyproj, start, end, pipeline).transform, direction=direction))
            source = end
        return [*steps, *_default_steps(pyproj, _unbound(source), _unbound(target))] if steps else []

    def _link(self, pyproj: ModuleType, source: CRS, target: CRS) -> tuple[CRS, CRS, str, str] | None:
        """The choice for these CRSs, or else one for others on their two datums: its ends, pipeline and direction."""
        links = []
        for operation in self.operations:
            ends = _horizontal(pyproj, operation.source), _horizontal(pyproj, operation.target)
            for (start, end), direction in ((ends, "FORWARD"), (ends[::-1], "INVERSE")):
                exact = _same(start, source) + _same(end, target)
                is_akin = _share_datum(start, source) and _share_datum(end, target) and not _share_datum(start, end)
                if exact == 2 or is_akin:
                    links.append((exact, (start, end, operation.pipeline, direction)))
        return max(links, key=lambda link: link[0])[1] if links else None

    def _transformer(self, pyproj: ModuleType, start: CRS, end: CRS, pipeline: str) -> Transformer:
        names = dict(zip(("first", "second"), sorted([start.name, end.name])))
        try:
            transformer = pyproj.Transformer.from_pipeline(pipeline)
        except pyproj.exceptions.ProjError as error:
            message = tr(
                "The project's transformation between {first} and {second} cannot be used ({reason}). "
                "Install its grid, or choose another under Project > Properties > Transformations."
            )
            raise FsarError("", message.format(**names, reason=error)) from error
        self.report(tr("The project's transformation between {first} and {second} is used.").format(**names))
        return transformer


_CHOSEN: ContextVar[ChosenOperations | None] = ContextVar("chosen operations", default=None)


def _same(first: CRS, second: CRS) -> bool:
    return bool(first.equals(second, ignore_axis_order=True))


def _unbound(crs: CRS) -> CRS:
    """Without the shift to WGS 84 that a file may attach to its CRS."""
    return (crs.source_crs or crs) if crs.is_bound else crs


def _share_datum(first: CRS, second: CRS) -> bool:
    start, end = first.geodetic_crs, second.geodetic_crs
    return start is not None and end is not None and _same(start, end)


def _coincide(pyproj: ModuleType, first: CRS, second: CRS) -> bool:
    """Whether PROJ knows that there is no shift between two datums, as between ETRS89 and WGS 84."""
    start, end = first.geodetic_crs, second.geodetic_crs
    best = [] if start is None or end is None else _operations(pyproj, start, end).transformers[:1]
    return any(each.accuracy >= 0 and each.definition.startswith("proj=noop") for each in best)


def _default_steps(pyproj: ModuleType, source: CRS, target: CRS) -> list[Step]:
    return [] if _same(source, target) else [pyproj.Transformer.from_crs(source, target, always_xy=True).transform]


@lru_cache
def _pipeline_within_datum(pyproj: ModuleType, source: str, target: str) -> str | None:
    """The exact pipeline between two CRSs of one datum. Empty if they are the same, and None if there is none.

    It is remembered, since PROJ is slow to find it, and since no grid that is installed later can change it.
    """
    ends = _horizontal(pyproj, source), _horizontal(pyproj, target)
    if _same(*ends):
        return ""
    transformer = pyproj.Transformer.from_crs(*ends, always_xy=True) if _share_datum(*ends) else None
    return transformer.definition if transformer and transformer.accuracy == 0 else None


def _apply(steps: Sequence[Step], *coordinates: Coordinates) -> list[np.ndarray]:
    arrays = np.broadcast_arrays(*(np.asarray(values, np.float64) for values in coordinates))
    # pyproj takes an array of one element for a scalar, which numpy deprecates, so there are always more.
    padded = [np.append(values.ravel(), (np.nan, np.nan)) for values in arrays]
    results = _with_pyproj(lambda _: reduce(lambda values, step: list(step(*values)), steps, padded))
    return [np.where(np.isfinite(values), values, np.nan)[:-2].reshape(arrays[0].shape) for values in results]


class Transform:
    """Converts horizontal coordinates, east first, from one CRS to another. It gives NaN where that fails."""

    def __init__(self, source: str, target: str) -> None:
        chosen = _CHOSEN.get()

        def create(pyproj: ModuleType) -> list[Step]:
            if not chosen and (pipeline := _pipeline_within_datum(pyproj, source, target)) is not None:
                return [pyproj.Transformer.from_pipeline(pipeline).transform] if pipeline else []
            ends = _horizontal(pyproj, source), _horizontal(pyproj, target)
            return (chosen.steps(pyproj, *ends) if chosen and not _same(*ends) else []) or _default_steps(pyproj, *ends)

        self._steps = [] if source == target else _with_pyproj(create)
        self.is_identity = not self._steps

    def __call__(self, x: Coordinates, y: Coordinates) -> tuple[np.ndarray, np.ndarray]:
        if self.is_identity:
            return np.asarray(x), np.asarray(y)
        x, y = _apply(self._steps, x, y)
        return x, y


def warn_of_guessed_datum(
    subject: PathLike, crs: str, x: Coordinates, y: Coordinates, control: Control, other: str = LONLAT
) -> None:
    """Warn if PROJ can only guess how the points in `crs` get to the datum of `other`.

    Its guess, the ballpark transformation, keeps their latitude. That is right for an ellipsoid like that of WGS 84,
    and for the spheres of global products. For any other it is hundreds of metres off.
    """

    def unshifted(pyproj: ModuleType) -> tuple[str, np.ndarray] | None:
        own = _unbound(_horizontal(pyproj, crs))
        base = own.geodetic_crs
        if base is None or own.ellipsoid is None:
            return None
        if is_on_earth(other) and _share_datum(own, _horizontal(pyproj, other)):
            return None
        axes = own.ellipsoid.semi_major_metre, own.ellipsoid.semi_minor_metre
        if axes[0] == axes[1] or np.allclose(axes, _WGS84_AXES, rtol=0, atol=3):
            return None
        latitude = _apply(_default_steps(pyproj, own, base), x, y)[1]
        return own.ellipsoid.name, np.degrees(latitude * base.axis_info[0].unit_conversion_factor)

    found = _with_pyproj(unshifted) if is_on_earth(crs) and crs not in (other, LONLAT) else None
    if found and (np.abs(Transform(crs, LONLAT)(x, y)[1] - found[1]) < 1e-10).any():
        message = tr(
            "{path}: PROJ knows no shift from its datum (ellipsoid {name}) to WGS 84 at this place, and applies none. "
            "Positions may be hundreds of metres off. Assign the full coordinate system, such as its EPSG code, or "
            "install the datum's grid."
        )
        control.warning(message.format(path=subject, name=found[0]))


@dataclass(frozen=True)
class VerticalDatum:
    """What heights are measured from, such as a geoid, and in which unit."""

    name: str
    crs: str
    metres_per_unit: float = 1.0

    def undulation(self) -> Callable[[Coordinates, Coordinates], np.ndarray] | None:
        """The datum's height above the ellipsoid as a function of lon and lat, or None if PROJ lacks its grid."""

        def create(pyproj: ModuleType) -> Transformer | None:
            try:
                # A ballpark transform would pass heights through unchanged.
                return pyproj.Transformer.from_crs(*self._ends(pyproj), always_xy=True, allow_ballpark=False)
            except pyproj.exceptions.ProjError:
                return None

        transformer = _with_pyproj(create)
        return None if transformer is None else lambda lon, lat: _apply([transformer.transform], lon, lat, 0.0)[2]

    def missing_grid_error(self, subject: PathLike) -> InputError:
        """The error that names the geoid grid which PROJ lacks for this datum, and tells how to get it."""

        def find(pyproj: ModuleType) -> list[list[Grid]]:
            operations = _operations(pyproj, *self._ends(pyproj)).unavailable_operations
            return [[grid for grid in operation.grids if not grid.available] for operation in operations]

        lacking = [grids for grids in _with_pyproj(find) if grids]
        offered = [grids for grids in lacking if all(grid.url for grid in grids)]
        if offered:
            message = tr(
                "Its heights refer to {datum}, and PROJ lacks that geoid's grid, {grids}. Fetch it with projsync, or "
                "from cdn.proj.org into the folder proj of your QGIS profile, or give a raster of it as `geoid`."
            )
        elif lacking:
            message = tr(
                "Its heights refer to {datum}, and PROJ lacks that geoid's grid, {grids}, and knows no download for "
                "projsync. Get the geoid from the survey office, and give it as `geoid`."
            )
        else:
            message = tr("Its heights refer to {datum}, for which PROJ knows no geoid. Give a raster of it as `geoid`.")
        names = ", ".join(grid.short_name for grids in (offered or lacking)[:1] for grid in grids)
        return InputError(subject, message.format(datum=self.name, grids=names))

    def _ends(self, pyproj: ModuleType) -> tuple[CRS, str]:
        return pyproj.crs.CompoundCRS(self.name, [LONLAT, self.crs]), "EPSG:4979"


def vertical_datum(crs: str) -> VerticalDatum | None:
    """The vertical part of a compound CRS."""

    def find(pyproj: ModuleType) -> VerticalDatum | None:
        for part in pyproj.CRS(crs).sub_crs_list:
            if part.is_vertical:
                return VerticalDatum(part.name, part.to_wkt(), part.axis_info[0].unit_conversion_factor)
        return None

    return _with_pyproj(find)
