"""The step from slant range onto the map, on the product's heights or on the user's."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property, lru_cache, partial

import numpy as np

from ..base.arrays import Indices
from ..base.choices import DEFAULT_MASKING, Masking, Resampling, choice
from ..base.errors import InputError
from ..base.i18n import tr
from ..dem.plausibility import no_overlap
from ..illumination.visibility import LAYOVER, SHADOW, shadow_and_layover
from ..product.cubes import refuse_moving_heights
from ..product.images import Image
from ..product.masked_image import MaskedImage
from ..product.metadata import Metadata
from ..product.placement import in_slant_range
from ..raster.grid import SLANT_PLANE, Grid, Pair, Window
from ..raster.lazy import Raster
from ..raster.reprojection import Locate, jacobian, reprojection
from ..resample.cell_map import CellMap
from ..resample.resampler import resampled
from ..resample.sampling import sample
from ..sar.averaging import LINEAR
from .areas import GivenGrid, beside_the_dem, beside_the_swath
from .mapped_scene import MappedScene
from .resampling import resampled_image

_HIDDEN = {"none": 0, "shadow": SHADOW, "all": SHADOW | LAYOVER}


class Geocoder:
    """Puts images of one scene onto one map grid, at the heights of `mapped_scene`, without what `mask` leaves out."""

    def __init__(self, mapped_scene: MappedScene, grid: GivenGrid | Grid, mask: Masking = DEFAULT_MASKING) -> None:
        self.mapped_scene, self.mask = mapped_scene, choice("mask", mask, Masking)
        self._scene, self._mapping, self._control = mapped_scene.scene, mapped_scene.mapping, mapped_scene.control
        if isinstance(grid, Grid):
            self._template, self._has_extent, self.grid = None, mapped_scene.dem is not None, grid
        else:
            self._template, self._has_extent = grid.template, grid.extent is not None
            self.grid = grid.resolved(self._mapping.grid, self._template, self._control)
        self._to_table = reprojection(self.grid, self._mapping.grid)
        self._heights_at = mapped_scene.dem.heights_on(self.grid, self._control) if mapped_scene.dem else None
        self._codes = shadow_and_layover(mapped_scene.profiles, only_imaged=True) if _HIDDEN[self.mask] else None

    def geocoded(self, image: Image, resampling: Resampling) -> Image:
        """Return an image in slant range on the map."""
        refuse_moving_heights(image)
        scene = self._scene
        placed = replace(image, raster=in_slant_range(image, scene, self._control), is_placed=True)
        self._check_extent(placed.raster, image.raster.grid)
        self._check_surfaces(image)
        source = MaskedImage(placed, scene, self._control).valid
        to_source = reprojection(SLANT_PLANE, source.grid)
        usual = jacobian(to_source, 0.0, 0.0) @ self.slc_jacobian
        hidden = partial(self._is_hidden, self._codes, source.grid) if self._codes else None
        cell_map = CellMap(partial(self._locate_in_image, to_source), usual, hidden)
        valid = Image(source, image.metadata, scene=scene).using(image)
        on_map = resampled_image(valid, self.grid, cell_map, resampling, self._control)
        return self.as_result(on_map.raster, replace(image, metadata=on_map.metadata))

    def _locate_in_image(self, to_source: Locate, rows: Indices, cols: Indices) -> Pair:
        """Return where an image shows places of the map, given the way from the SLC's indices to its own."""
        return to_source(*self._to_slant(rows, cols))

    def from_profiles(self, raster: Raster, quantity: str, resampling: Resampling) -> Image:
        """Map a raster that has the grid of the profiles. `resampling` is for cells coarser than the tables'."""
        profiles, table_jacobian = self.mapped_scene.profiles, self._table_jacobian()
        if np.hypot(*table_jacobian).max() < 2:
            resampling = "nearest" if raster.is_integer else "bilinear"
        usual = profiles.geometry.frame.axes @ table_jacobian / [[profiles.geometry.az_spacing], [profiles.step]]
        cell_map = CellMap(self._locate_on_profiles, usual)
        values = resampled(raster, self.grid, cell_map, resampling, LINEAR, self._control)
        return self.as_result(values, Image(raster, Metadata(quantity=quantity)))

    def _locate_on_profiles(self, rows: Indices, cols: Indices) -> Pair:
        """Return where places of the map lie in the grid of the profiles."""
        return self.mapped_scene.profiles.locate(*self._to_table(rows, cols), self._to_slant(rows, cols)[0])

    def as_result(self, on_map: Raster, image: Image) -> Image:
        """Return the map made from an image, with its metadata, its inputs, and why it may be empty."""
        metadata = replace(image.metadata, mask=self.mask) if self._codes else image.metadata
        metadata = self.mapped_scene.tag_placement(metadata)
        result = Image(on_map, metadata, scene=self._scene, if_empty=self._nothing_in_common(image))
        return result.using(image, self._template, self.mapped_scene.dem)

    @cached_property
    def slc_jacobian(self) -> np.ndarray:
        """The usual 2 × 2 of the SLC's row and column by those of the grid."""
        return self._mapping.jacobian @ self._table_jacobian()

    def _to_slant(self, rows: Indices, cols: Indices) -> Pair:
        heights = partial(self._heights_at, rows, cols) if self._heights_at else None
        return self._mapping.to_slant(*self._to_table(rows, cols), heights)

    def _is_hidden(self, codes: Raster, source: Grid, rows: Indices, cols: Indices, in_source: Pair) -> np.ndarray:
        """Tell which places of the map the mask leaves out, given where an image shows them."""
        az = reprojection(source, SLANT_PLANE)(*in_source)[0]
        place = self.mapped_scene.profiles.locate(*self._to_table(rows, cols), az)
        return (sample(codes, *place, "nearest")[0] & _HIDDEN[self.mask]) > 0

    def _check_surfaces(self, image: Image) -> None:
        """Warn where brightness and place would rest on different heights."""
        corrected, own = image.metadata, self.mapped_scene.tag_correction(Metadata())
        is_same = (corrected.corrected_with, corrected.heights) == (own.corrected_with, own.heights)
        if corrected.is_terrain_corrected and not is_same:
            message = tr(
                "{path}: Was corrected on other heights ({surface}) than it is placed by now. "
                "Regeocode it with the same `dem`, `heights`, `geoid` and `height_offset`."
            )
            corrected_on = ", ".join(filter(None, [corrected.corrected_with, corrected.heights]))
            self._control.warning(message.format(path=image.path, surface=corrected_on))

    def _table_jacobian(self) -> np.ndarray:
        """Return the usual Jacobian of the tables' indices by those of the grid, whatever its extent."""
        cells = reprojection(self._mapping.grid, self.grid)(*self._mapping.sample_valid_cells(9))
        return jacobian(self._to_table, *cells)

    @cached_property
    def tables(self) -> list[Image]:
        """The azimuth and the range that each cell shows."""

        @lru_cache(maxsize=2 * max(self._control.threads, 1))
        def both(window: Window) -> np.ndarray:
            return np.array(self._to_slant(*window.lattice()), np.float32)

        def table(index: int, quantity: str) -> Image:
            raster = Raster(
                self._mapping.path, self.grid, 1, np.dtype(np.float32), lambda window: both(window)[[index]]
            )
            return Image(raster, self.mapped_scene.tag_placement(Metadata(quantity=quantity)))

        return [table(0, "azimuth"), table(1, "range")]

    def _nothing_in_common(self, image: Image) -> InputError:
        """Return the error for a result without a valid cell."""
        if self._has_extent:
            rows, cols = self.grid.mesh(9)
            if self.mapped_scene.dem is None or np.isnan(self._mapping.to_slant(*self._to_table(rows, cols))[0]).all():
                return beside_the_swath()
            if np.isnan(self._to_slant(rows, cols)[0]).all():
                return beside_the_dem(self.mapped_scene.dem)
        if self._codes:
            message = tr("Nothing is left of it. Check that the DEM overlaps the swath, and try `mask`=none.")
            return InputError(image.path, message)
        if self._template is None:
            return no_overlap(image.path)
        message = tr("No cell of this grid has a valid result. Check that it, the input and any DEM overlap the swath.")
        return InputError(self._template.path, message)

    def _check_extent(self, source: Raster, as_stored: Grid) -> None:
        """Refuse a raster smaller than the lookup tables reach, where they are all that tells the SLC's size."""
        if self._scene.grid is None and as_stored.transform is None:
            reach = np.array(self._mapping.slc.shape)
            if (np.array(source.grid.shape) < reach).any():
                message = tr(
                    "Has {rows} × {cols} samples and no geotransform, but the lookup tables reach {slc_rows} × "
                    "{slc_cols}. Give it a slant-range geotransform, or restore the product's RGI folder."
                )
                sizes = dict(zip(("rows", "cols", "slc_rows", "slc_cols"), (*source.grid.shape, *reach)))
                raise InputError(source.path, message.format(**sizes))
