"""A scene's lookup tables as one mapping. Map positions are fractional indices of the tables' grid."""

from __future__ import annotations

import threading
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from typing import Callable

import numpy as np

from ..base.arrays import Indices
from ..base.control import Control
from ..base.errors import FormatError, ProductError
from ..base.i18n import tr
from ..formats.names import parse_name
from ..formats.parameters import Parameters
from ..product.images import open_image, refuse_lost_south
from ..product.scene import Scene
from ..raster import memory
from ..raster.cache import cached
from ..raster.files import open_raster
from ..raster.grid import BLOCK, Grid, Looks, Pair, Window
from ..raster.lazy import Raster, as_float, stacked
from ..raster.probing import probes
from ..raster.reprojection import Locate, reprojection
from ..resample.sampling import sample
from ..sar.inversion import STEP_RATIO, Gradients
from .inverse import index_spans, inverted, smallest_slc
from .track_heights import TrackHeights, derive_heights

TRUSTED_METRES = 200.0  # how far from the product's heights its polynomials hold
FORWARD_TABLES = ("sr2geo", "sr2ell", "sr2latlon")
HEIGHT_TERMS = ("sr2geo3d_h0", "sr2geo3d_az_o1", "sr2geo3d_az_o2", "sr2geo3d_rg_o1", "sr2geo3d_rg_o2")

Heights = Callable[[Indices, Indices], np.ndarray]  # of a grid's rows and columns, in metres above the ellipsoid
HeightsOfVertices = Callable[[np.ndarray, Indices, Indices], np.ndarray]  # the same, from Z, rows and columns


def has_height_tables(scene: Scene) -> bool:
    """Whether any `sr2geo3d` file is there. The others must then be too, lest derived and delivered terms mix."""
    return any(map(scene.find, HEIGHT_TERMS))


def _tables(scene: Scene, prefixes: tuple[str, ...]) -> Raster:
    """Tables of one grid, as the bands of one raster."""
    rasters = [as_float(open_image(scene.require(prefix)).on_map()) for prefix in prefixes]
    for raster in rasters:
        if raster.count != 1 or raster.is_complex or not _is_same_grid(raster.grid, rasters[0].grid):
            raise _misfit(raster, rasters[0])
    return stacked(*rasters)


def _check_table(table: Raster, scene: Scene, control: Control) -> None:
    is_south = False
    with suppress(FormatError):  # reported by whoever needs the parameters
        polygon = scene.parameters.get("geo_poly")
        is_south = isinstance(polygon, Parameters) and bool((polygon.numbers("lonlat")[1:2] < 0).any())
    if is_south:
        refuse_lost_south(table, 500_000)
    name = parse_name(table.path.name)
    if name and name.antenna not in ("", "11", scene.antenna):
        control.warning(tr("{path}: Is another antenna's table, so positions may be off.").format(path=table.path))


def _is_stored_by_rows(table: Raster) -> bool:
    return table.block_width != BLOCK


def _cached_table(table: Raster) -> Raster:
    """Return a table with a cache. Of a RAT file, a probe need not cost a whole block, and two rows bypass it."""
    megabytes = memory.table_cache(table.count)
    if not _is_stored_by_rows(table):
        return cached(table, megabytes)
    with_cache = cached(replace(table, block_width=2 * BLOCK), megabytes, BLOCK // 4)
    return replace(with_cache, read=lambda window: (table if window.shape[0] <= 2 else with_cache).read(window))


def _interpolate_table(table: Raster, rows: Indices, cols: Indices) -> np.ndarray:
    return sample(table, rows, cols, by_rows=_is_stored_by_rows(table))


def _is_same_grid(grid: Grid, other: Grid) -> bool:
    corners = np.array([[0.0, grid.rows], [0.0, grid.cols]])
    return grid.shape == other.shape and np.allclose(reprojection(grid, other)(*corners), corners, rtol=0, atol=0.01)


def _misfit(table: Raster, other: Raster) -> FormatError:
    message = tr("Does not lie on the grid of {other}. Copy all lookup tables again from one delivery.")
    return FormatError(table.path, message.format(other=other.path.name))


class HeightTally:
    """Counts the heights that went into the polynomials, and those beyond their trusted range."""

    def __init__(self) -> None:
        self.used = self.untrusted = 0
        self._lock = threading.Lock()

    def add(self, differences: np.ndarray) -> None:
        """Count heights, given as metres above the product's own."""
        sizes = np.abs(differences)
        trusted, untrusted = np.count_nonzero(sizes <= TRUSTED_METRES), np.count_nonzero(sizes > TRUSTED_METRES)
        with self._lock:
            self.used += trusted + untrusted
            self.untrusted += untrusted


class SceneMapping:
    """Both directions between the map and the SLC, on the product's own heights or, after `at_heights`, on others."""

    def __init__(self, scene: Scene, table: Raster, control: Control, *, delivered: SceneMapping | None = None) -> None:
        """`delivered` is the mapping of the product's own heights, if `table` is that of another surface."""
        self.scene, self.grid, self.path = scene, table.grid, table.path
        self._uncached_table, self.table = table, _cached_table(table)
        self.tally = HeightTally()
        self._control, self._delivered = control, delivered
        self._derived: TrackHeights | None = None
        self._deriving = threading.Lock()

    @classmethod
    def open(cls, scene: Scene, control: Control) -> SceneMapping:
        """Open the first pair of `FORWARD_TABLES` that a scene has. Raise if it has none."""
        for prefix in FORWARD_TABLES:
            if scene.find(f"{prefix}_az") or scene.find(f"{prefix}_rg"):
                table = _tables(scene, (f"{prefix}_az", f"{prefix}_rg"))
                _check_table(table, scene, control)
                return cls(scene, table, control)
        raise scene.lacks("sr2geo_az")

    def _track_heights(self) -> TrackHeights:
        """The stand-in for `sr2geo3d`. It is fitted and logged once, whichever threads ask."""
        if self._delivered:
            return self._delivered._track_heights()
        cells = self.sample_valid_cells(400)
        with self._deriving:
            if self._derived is None:
                self._derived = derive_heights(self.scene, self._uncached_table, cells, self._control)
            return self._derived

    @cached_property
    def uncached_terms(self) -> Raster:
        """The `height_terms`, for those who read no place twice."""
        if not has_height_tables(self.scene):
            return self._track_heights().terms
        terms = _tables(self.scene, HEIGHT_TERMS)
        if not _is_same_grid(terms.grid, self.grid):
            self.scene.require("sr2geo_az")
            raise _misfit(terms, self.table)
        return terms

    @cached_property
    def height_terms(self) -> Raster:
        """The heights that the tables were made on, then the linear and the quadratic term of azimuth and range."""
        return _cached_table(self.uncached_terms)

    @property
    def own_heights(self) -> Raster:
        """The heights that the tables were made on."""
        return _tables(self.scene, HEIGHT_TERMS[:1]) if has_height_tables(self.scene) else self._track_heights().heights

    def to_slant(
        self, rows: Indices, cols: Indices, heights: np.ndarray | Callable[[], np.ndarray] | None = None
    ) -> Pair:
        """Return the azimuth and the range of rows and columns of the tables, with NaN outside them.

        `heights` are above the ellipsoid, and by default the product's own. A function for them is not called where
        all places are outside.
        """
        indices = _interpolate_table(self.table, rows, cols)
        if heights is None or np.isnan(indices[0]).all():
            return indices[0], indices[1]
        heights = heights() if callable(heights) else heights
        if np.isnan(heights).all():
            return heights, heights
        indices = indices + self._height_correction(heights, _interpolate_table(self.height_terms, rows, cols))
        return indices[0], indices[1]

    def above_own_heights(self, rows: Indices, cols: Indices, metres: np.ndarray) -> tuple[np.ndarray, ...]:
        """Return azimuth and range as (metres, places) so far above the product's heights, and then those heights."""
        indices, terms = (_interpolate_table(table, rows, cols) for table in (self.table, self.height_terms))
        rise = metres.astype(terms.dtype)[:, None]
        az, rg = indices[:, None] + rise * (terms[1::2, None] + rise * terms[2::2, None])
        return az, rg, terms[0]

    def own_heights_in_blocks(self, looks: Looks) -> Raster:
        """Return the product's height at the centre of each block of the SLC's samples, with a cache."""
        sizes = np.array(looks, np.float32)[:, None, None]

        def in_blocks(indices: np.ndarray) -> np.ndarray:
            return (indices + 0.5) / sizes - 0.5

        table = stacked(self._uncached_table.mapped(in_blocks), self.own_heights)
        gradients = Gradients(*(self.jacobian / sizes[..., 0]).ravel().tolist())
        heights = inverted(table, in_blocks(self._spans), gradients, self.slc.coarsened(looks), with_cells=False)
        height, width = (max(2 * BLOCK // count, 1) for count in looks)
        return cached(replace(heights, block_width=width), memory.NODE_CACHE, height)

    def _height_correction(self, heights: np.ndarray, terms: np.ndarray) -> np.ndarray:
        """Return the change of azimuth and range from the product's heights to these: `o1 · Δh + o2 · Δh²`."""
        difference = (heights - terms[0]).astype(terms.dtype, copy=False)
        self.tally.add(difference)
        return difference * (terms[1::2] + difference * terms[2::2])

    def _height_corrected_table(self, heights: Heights, *, with_heights: bool) -> Raster:
        """Return the lookup table for other heights on its grid, and `with_heights` those as a third band."""
        terms = self.uncached_terms
        return replace(
            self.table, count=2 + with_heights, read=partial(self._read_corrected, heights, terms, with_heights)
        )

    def _read_corrected(self, heights: Heights, terms: Raster, with_heights: bool, window: Window) -> np.ndarray:
        """Read a window of the lookup table, and add the height correction where it is valid."""
        indices = self._uncached_table.read(window)
        values = np.full((2 + with_heights, *window.shape), np.nan, indices.dtype)
        if (known := window.around(~np.isnan(indices[0]))).size:
            cells = (..., *known.slices(window))
            values[2:][cells] = found = heights(*known.lattice())
            np.add(indices[cells], self._height_correction(found, terms.read(known)), out=values[:2][cells])
        return values

    def in_slant_range(self, heights: Heights, *, with_cells: bool) -> Raster:
        """The heights of another surface at each sample, and `with_cells` the row and column that they come from.

        They come from the very cells that place them, so that both agree on a wall.
        """
        table = cached(
            self._height_corrected_table(heights, with_heights=True),
            memory.INVERSION_CACHE,
            BLOCK**2 // self.table.block_width,
        )
        spans = index_spans(table, self._control.part(0, 0))
        return inverted(table, spans, self.gradients, self.slc, with_cells=with_cells)

    def at_heights(self, heights: Heights) -> SceneMapping:
        """Return the mapping for other heights, given on the tables' grid."""
        table = replace(self._height_corrected_table(heights, with_heights=False), block_width=BLOCK)
        corrected = SceneMapping(self.scene, table, self._control, delivered=self)
        corrected.gradients = self.gradients
        if self.scene.grid is None:
            corrected.slc = self.slc
        return corrected

    @cached_property
    def sampled_jacobians(self) -> tuple[np.ndarray, np.ndarray]:
        """Valid cells from all over the table: their rows and columns, and the Jacobian at each."""
        for spread in (3, 9, 27, 81):
            cells, jacobians = [], []
            for window, values in probes(self.table, spread=spread):
                corner = values[:, :-1, :-1]
                differences = np.stack([values[:, 1:, :-1] - corner, values[:, :-1, 1:] - corner], axis=1)
                valid = np.isfinite(differences).all(axis=(0, 1))
                cells.append(np.array(np.nonzero(valid)) + np.array([[window.top], [window.left]]))
                jacobians.append(differences[..., valid])
            if sum(part.shape[1] for part in cells):
                return np.concatenate(cells, axis=1).astype(float), np.concatenate(jacobians, axis=2)
        raise FormatError(self.path, tr("The lookup table has no usable cells. Copy the file again."))

    @cached_property
    def gradients(self) -> Gradients:
        """The median `jacobian`, with a name for each of its elements."""
        gradients = Gradients(*np.median(self.sampled_jacobians[1], axis=2).ravel().tolist())
        if not gradients.determinant:
            raise FormatError(self.path, tr("The lookup table has no usable cells. Copy the file again."))
        return gradients

    @property
    def jacobian(self) -> np.ndarray:
        """The usual Jacobian of azimuth and range by row and column."""
        g = self.gradients
        return np.array([[g.az_row, g.az_col], [g.rg_row, g.rg_col]])

    def sample_valid_cells(self, count: int) -> Pair:
        """Return the rows and columns of at most `count` valid cells from all over the tables."""
        cells = self.sampled_jacobians[0]
        rows, cols = cells[:, :: -(-cells.shape[1] // count)]
        return rows, cols

    @cached_property
    def _spans(self) -> np.ndarray:
        return index_spans(self.table, self._control.part(0, 0))

    @cached_property
    def slc(self) -> Grid:
        """The SLC's grid, or where the product does not tell it, the smallest that the tables fit."""
        return self.scene.grid or smallest_slc(self._spans)

    @cached_property
    def to_map(self) -> Locate:
        """A function from azimuth and range to rows and columns. Getting it may read the whole table once."""
        tables = self._delivered_inverse() or [inverted(self.table, self._spans, self.gradients, self.slc)]
        tables = [cached(table, memory.HEIGHT_CACHE // len(tables)) for table in tables]
        step = 2 * STEP_RATIO * float(np.abs(np.linalg.inv(self.jacobian)).max())

        def interpolate_inverse(az: Indices, rg: Indices) -> Pair:
            rows, cols = (band for table in tables for band in sample(table, az, rg, step=step))
            return rows, cols

        return interpolate_inverse

    def _delivered_inverse(self) -> list[Raster] | None:
        """`geo2sr`, if `sr2geo` confirms it. Which way its northing index counts is not documented."""
        paths = self.scene.find("geo2sr_north"), self.scene.find("geo2sr_east")
        if self._delivered or not (paths[0] and paths[1] and self.scene.find("sr2geo_az")):
            return None
        north, east = (as_float(open_raster(path)) for path in paths if path)
        if north.grid.shape == east.grid.shape == self.slc.shape and north.count == east.count == 1:
            rows, cols = (cells[:60] for cells in self.sample_valid_cells(200))
            found_rows, found_cols = sample(stacked(north, east), *self.to_slant(rows, cols))
            for reading in (lambda index: index, lambda index: self.grid.rows - 1 - index):
                distances = np.hypot(reading(found_rows) - rows, found_cols - cols)
                distances = distances[np.isfinite(distances)]
                if distances.size and np.median(distances) < 0.25:
                    return [north.mapped(reading), east]
        message = tr("geo2sr does not agree with sr2geo, so sr2geo is inverted instead. Copy the tables again.")
        self._control.warning(str(ProductError(north.path, message)))
        return None
