"""An image together with its product's mask and incidence: valid samples, and calibrated power."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..base.control import Control
from ..base.errors import InputError
from ..base.i18n import tr, translatable
from ..raster.grid import Grid, Window
from ..raster.lazy import Raster, as_float
from ..raster.probing import probed_values
from ..resample.resampler import aligned
from ..sar.averaging import intensity
from ..sar.calibration import CONVENTIONS, factor, is_in_degrees
from .images import Image, RasterLike, open_image
from .pairs import pair_files
from .placement import in_slant_range
from .scene import Scene

_CALIBRATION_TYPES = {
    -1: translatable("uncalibrated"),
    2: translatable("sigma-0"),
    3: translatable("gamma-0"),
    4: translatable("gamma-0 without DEM slope"),
}


@dataclass(frozen=True)
class MaskedImage:
    """An image and the scene that it belongs to. Without a scene, it stands alone and has no mask."""

    image: Image
    scene: Scene | None
    control: Control
    incidence_file: RasterLike | Image | None = None

    @cached_property
    def raster(self) -> Raster:
        """The image on the map or in the slant-range plane."""
        return self._placed(self.image)

    def _placed(self, image: Image) -> Raster:
        if self.scene and image.name:
            self.scene.used_files.add(image.path)
        if self.image.raster.grid.is_map:
            return image.on_map()
        if self.scene:
            return in_slant_range(image, self.scene, self.control)
        own, other = self.image.raster.grid, image.raster.grid
        if other.is_map or (other.transform is None and own.transform is None and other.shape != own.shape):
            message = tr("Does not have the shape and the geometry of {other}. Choose the file that goes with it.")
            raise InputError(image.path, message.format(other=self.image.path.name))
        return replace(image.raster, grid=Grid(*other.shape, other.affine))

    def _prefix(self, slant: str) -> str:
        return f"{slant}geo" if self.raster.grid.is_map else slant

    def _companion(self, location: RasterLike | Image) -> Raster:
        image = open_image(location)
        image.check_datum(self.control, self.image.raster.grid.crs)
        raster = self._placed(image)
        if raster.is_complex or raster.count != 1:
            raise InputError(raster.path, tr("Must have one band of real numbers. Choose the right file."))
        return raster

    @cached_property
    def masks(self) -> list[Raster]:
        """The scene's mask and, for interferometric data, the pair's own. A sample counts where all are positive."""
        paths = [self.scene.find(self._prefix("mask"))] if self.scene else []
        if self.scene and self._is_paired:
            paths += [file.path for file in pair_files(self.image, self._prefix("mask"), self.control)[:1]]
        return [self._companion(path) for path in paths if path]

    @property
    def zero_is_invalid(self) -> bool:
        """Whether samples of exactly zero are invalid: without a mask, and where a secondary pass has no data."""
        return self._is_paired or not self.masks

    @property
    def _is_paired(self) -> bool:
        return self.image.name is not None and bool(self.image.name.master)

    def _invalid(self, mask: Raster) -> Raster:
        if mask.grid == self.raster.grid and mask.nodata is None:
            return mask.mapped(lambda values: ~(values > 0))
        ones = as_float(mask).mapped(lambda values: np.where(values > 0, np.float32(1), np.float32("nan")))
        return aligned(ones, self.raster.grid, self.control).mapped(np.isnan)

    def masked(self, raster: Raster) -> Raster:
        """Blank the invalid samples in floats that lie on the image's grid."""
        masks, zero_is_invalid = [self._invalid(mask) for mask in self.masks], self.zero_is_invalid

        def read(window: Window) -> np.ndarray:
            values = raster.read(window)
            zeros = [values == 0] if zero_is_invalid else []
            for blank in (*zeros, *(mask.read(window) for mask in masks)):
                if blank.any():
                    np.copyto(values, np.nan, where=blank)
            return values

        return replace(raster, read=read)

    @cached_property
    def valid(self) -> Raster:
        """The image with NaN outside its masks, if it is of a delivered kind that is meaningless there."""
        return self.masked(as_float(self.raster)) if self.image.needs_mask else self.raster

    @cached_property
    def incidence(self) -> Raster:
        """The incidence angle in radians, on the image's grid."""
        location: RasterLike | Image
        if self.incidence_file is not None:
            location = self.incidence_file
        elif self.scene and self.image.metadata.surface != "dem":
            location = self.scene.require(self._prefix("incidence"))
        elif self.scene:
            message = tr(
                "Was placed on another DEM, so the product's incidence no longer lies under it. "
                "Calibrate first, or give the matching `incidence`."
            )
            raise InputError(self.image.path, message)
        else:
            raise InputError(self.image.path, tr("Needs the incidence angle. Set `product` or `incidence`."))
        angles = as_float(self._companion(location))
        if is_in_degrees(probed_values(angles, spread=2)):
            message = tr("{path}: The incidence is in degrees, not radians, and is converted.")
            self.control.warning(message.format(path=angles.path))
            angles = angles.mapped(np.radians)
        return aligned(angles, self.raster.grid, self.control)

    def power(self, target: str) -> Raster:
        """Linear power in the convention `target`, sample by sample, NaN where a sample does not count."""
        metadata = self.image.metadata
        is_convertible = self.incidence_file and metadata.quantity in CONVENTIONS
        if metadata.is_terrain_corrected and metadata.quantity != target and not is_convertible:
            raise already_corrected(self.image)
        if metadata.quantity not in (*CONVENTIONS, target) or not metadata.scale:
            message = tr(
                "Is not beta-0, sigma-0 or gamma-0 of its own pass. Choose an slc, an amp or a calibrated result."
            )
            raise InputError(self.image.path, message)
        power = as_float(self.raster).mapped(intensity if metadata.scale == "complex" else metadata.domain.encode)
        self.check_calibration_type()
        if not self.image.is_result:  # those were masked when they were made
            if not self.masks and metadata.scale != "db":
                message = tr("{path}: No mask was found, so only samples of exactly zero count as invalid.")
                self.control.warning(message.format(path=self.image.path))
            power = self.masked(power)
        if metadata.quantity == target:
            return power
        incidence = self.incidence

        def read(window: Window) -> np.ndarray:
            values = power.read(window)
            with np.errstate(over="ignore", invalid="ignore"):
                values *= factor(incidence.read(window), metadata.quantity, target)
            return values

        return replace(power, read=read)

    def check_calibration_type(self) -> None:
        """Warn if the parameters say that the SLC is not beta-0."""
        if self.scene is None:
            return
        self.scene.report_broken_parameters(self.control)
        code = self.scene.unexpected_calibration
        if code is not None:
            message = tr(
                "{path}: The product's calib_type is {code:g} ({meaning}), but the formulas hold for 0 and 1 (beta-0). "
                "The result may be wrong."
            )
            meaning = _CALIBRATION_TYPES.get(int(code), "?")
            self.control.warning(message.format(path=self.image.path, code=code, meaning=tr(meaning)))


def already_corrected(image: Image) -> InputError:
    """The error for backscatter that is corrected for the terrain, and would be corrected a second time."""
    message = tr(
        "Is {quantity} that was already corrected for the terrain ({surface}), and cannot be corrected again. "
        "Start from the slc or amp file, or set `target` to {quantity} and leave `dem` out."
    )
    return InputError(
        image.path, message.format(quantity=image.metadata.quantity, surface=image.metadata.corrected_with)
    )
