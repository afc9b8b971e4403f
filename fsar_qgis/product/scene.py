"""A scene: one band of one product, with one slant-range geometry."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from ..base.control import Control
from ..base.errors import FormatError, ProductError
from ..base.i18n import tr
from ..formats.parameters import Parameters
from ..raster.files import open_raster
from ..raster.grid import Grid
from .kinds import KINDS
from .metadata import Metadata
from .model import Product, ProductFile

_ON_THE_SLC_GRID = ("slc", "incidence", "mask", "geo2sr_east", "geo2sr_north")
_LENT_IF_MISSING = ("incidence", "incidencegeo")


def _is_table(prefix: str) -> bool:
    return prefix in KINDS and KINDS[prefix].section == "lookup"


@dataclass(frozen=True)
class Scene:
    """One band and antenna of a product: the files and parameters that share a slant-range geometry."""

    product: Product
    band: str
    antenna: str = ""
    lender: Scene | None = None  # another pass of the same geometry, whose lookup tables replace this one's
    # The delivered files that values may rest on: each that `find` has named, and each that was read in this geometry.
    used_files: set[Path] = field(default_factory=set, repr=False, compare=False)

    def files(self, prefix: str) -> list[ProductFile]:
        """The scene's files of a kind; this antenna's first, then those that serve the whole band.

        A lender gives what follows from geometry alone. Its mask does not know where this pass has no data.
        """
        files = self.product.select(prefix, self.band)
        if self.lender and (_is_table(prefix) or (prefix in _LENT_IF_MISSING and not files)):
            return self.lender.files(prefix)
        return sorted(files, key=lambda file: (file.name.antenna != self.antenna, file.name.antenna, file.is_displaced))

    def find(self, prefix: str) -> Path | None:
        """The path of the scene's file of a kind, such as `mask`, or None. It is noted in `used_files`."""
        files = self.files(prefix)
        self.used_files.update(file.path for file in files[:1])
        return files[0].path if files else None

    def require(self, prefix: str) -> Path:
        """The path of the scene's file of a kind, or an error that says how to get it."""
        path = self.find(prefix)
        if path is None:
            raise self.lacks(prefix)
        return path

    def lacks(self, prefix: str) -> ProductError:
        """The error for a scene that has no file of a kind."""
        if self.lender and _is_table(prefix):
            return self.lender.lacks(prefix)
        if self.product.is_mosaic:
            message = tr(
                "Has no {name}: it is a mosaic or holds geocoded images alone, without slant range, lookup tables "
                "or, in a mosaic, incidence. Use the whole product of a single pass."
            )
        else:
            message = tr(
                "Has no {name} ({title}). Copy that file from the delivery, or give the whole product's folder."
            )
            if _is_table(prefix):
                message += " " + tr("Another pass of the same geometry will do as `product`.")
        name = f"{prefix}_{self.product.id}_{self.band}*"
        return ProductError(self.product.folder, message.format(name=name, title=tr(KINDS[prefix].title)))

    @property
    def has_tables(self) -> bool:
        """Whether the product has lookup tables of its own in this band."""
        return any(file.kind.section == "lookup" and file.name.band == self.band for file in self.product.files)

    @cached_property
    def _parameters(self) -> tuple[Parameters, list[FormatError]]:
        parameters, problems = self.product.first_parameters(self.band)
        self.used_files.update(self.product.parameter_files(self.band)[: len(problems) + 1])
        return parameters, problems

    @property
    def parameters(self) -> Parameters:
        """The processing parameters (`pp`) of the band. Empty if there is no such file."""
        return self._parameters[0]

    @property
    def unexpected_calibration(self) -> float | None:
        """The parameter `calib_type` if it says that the SLC is not beta-0, and else None."""
        code = self.parameters.number("calib_type")
        return None if code in (0, 1) else code

    def report_broken_parameters(self, control: Control) -> None:
        """Warn of each `pp` file that was unreadable and passed over."""
        for problem in self._parameters[1]:
            control.warning(str(problem))

    def report_sounder(self, control: Control) -> None:
        """Warn if the radar looked straight down, where the plugin's geometry does not hold."""
        with suppress(FormatError):  # reported by whoever needs the parameters
            if self.parameters.number("sounder_mode"):
                message = tr(
                    "{folder}: Band {band} looked straight down (sounder_mode), but the plugin assumes a radar that "
                    "looks sideways. Positions and calibrated values may be wrong."
                )
                control.warning(message.format(folder=self.product.folder, band=self.band))

    @cached_property
    def grid(self) -> Grid | None:
        """The SLC's grid, or None if neither a file nor the parameters tell it. `amp` may be sub-sampled."""
        for prefix in _ON_THE_SLC_GRID:
            for file in self.files(prefix):
                try:
                    return Grid.slant(open_raster(file.path).grid.shape)
                except FormatError:  # reported by whoever needs that file
                    continue
        lines, presumming, cols = (self.parameters.number(name) for name in ("nrx", "pre_az", "nry"))
        if lines and presumming and cols and lines >= presumming >= 1 and cols >= 1:
            return Grid.slant((int(lines // presumming), int(cols)))
        return self.lender.grid if self.lender else None

    def stamped(self, metadata: Metadata) -> Metadata:
        """Record in the metadata of a result that it has this scene's geometry. A lender is not recorded."""
        product = self.product
        return replace(
            metadata, folder=str(product.folder), pass_id=product.id, try_name=product.try_name, band=self.band
        )
