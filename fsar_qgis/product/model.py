"""A product: the files of one pass and processing try."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ..base.errors import FormatError, ProductError
from ..base.i18n import tr
from ..formats.names import BANDS, FileName, split_pass_id
from ..formats.parameters import Parameters, read_parameters
from .folders import holds_masters_parameters, is_in_rgi, part_of
from .kinds import PICTURE_EXTENSIONS, Kind, table_prefix

POLARISATIONS = ("hh", "hv", "vh", "vv")


class ProductFile(NamedTuple):
    """A file of a product, with its parsed name and its kind."""

    path: Path
    name: FileName
    kind: Kind

    @property
    def is_data(self) -> bool:
        """Whether it holds data, unlike the quicklooks that share its prefix."""
        return self.name.extension not in (*PICTURE_EXTENSIONS, "kml")

    @property
    def is_displaced(self) -> bool:
        """Whether it lies outside the delivery's folders, such as `RGI-SR`, as the copy of a file does."""
        return not part_of(self.path)


def _band_order(bands: Iterable[str]) -> tuple[str, ...]:
    return tuple(sorted(set(bands), key=BANDS.index))


@dataclass(frozen=True)
class Product:
    """The files of one pass and processing try.

    Public are `id`, `try_name`, `folder`, `campaign`, `flight`, `pass_`, `bands`, `masters` and `is_mosaic`, and the
    methods `polarisations`, `path` and `parameters`.
    """

    id: str
    try_name: str
    folder: Path
    files: tuple[ProductFile, ...] = field(repr=False, compare=False)
    without_band: tuple[Path, ...] = field(default=(), repr=False, compare=False)  # left out, as several might fit

    @property
    def campaign(self) -> str:
        """The campaign's part of the id, such as `23gabonx`."""
        return split_pass_id(self.id)[0]

    @property
    def flight(self) -> str:
        """The flight's number, as in the id."""
        return split_pass_id(self.id)[1]

    @property
    def pass_(self) -> str:
        """The pass's number within its flight, as in the id."""
        return split_pass_id(self.id)[2]

    @property
    def label(self) -> str:
        """The id and the try, such as `23gabonx0706 tP01`."""
        return f"{self.id} t{self.try_name}"

    @property
    def bands(self) -> tuple[str, ...]:
        """The letters of the frequency bands that it has files of."""
        return _band_order(file.name.band for file in self.files)

    @property
    def own_bands(self) -> tuple[str, ...]:
        """The bands with images or tables in this pass's own geometry. INF data lies in its master's."""
        return _band_order(file.name.band for file in self.files if file.kind.geometry and not file.name.master)

    @property
    def delivered(self) -> list[Path]:
        """The files that no output may replace. Those of unknown kinds may be the user's own."""
        return [file.path for file in self.files if file.kind.section != "other"]

    @property
    def masters(self) -> tuple[str, ...]:
        """The ids of the master passes that its interferometric files are paired with."""
        return tuple(sorted({file.name.master for file in self.files} - {""}))

    @property
    def is_mosaic(self) -> bool:
        """Whether it has geocoded images and nothing of slant range. `GTC-IMG` copied alone looks the same."""
        sections = {file.kind.section for file in self.files}
        return "geocoded" in sections and not sections & {"slant", "lookup", "interferometry", "tracks"}

    def polarisations(self, band: str | None = None) -> tuple[str, ...]:
        """List a band's polarisations, such as `("hh", "hv", "vv")`. `band` is needed only where there are several."""
        band = self._band(band)
        found = {file.name.polarisation for file in self.files if file.name.band == band}
        return tuple(polarisation for polarisation in POLARISATIONS if polarisation in found)

    def select(self, prefix: str, band: str, master: str | None = "") -> list[ProductFile]:
        """The data files of a kind: the pass's own, those paired with `master`, or with None, both."""
        return [
            file
            for file in self.files
            if file.name.band == band
            and table_prefix(file.name) == prefix
            and master in (None, file.name.master)
            and file.is_data
        ]

    def path(self, prefix: str, polarisation: str = "", *, band: str | None = None, master: str | None = None) -> Path:
        """Find the file of a kind, such as `path("slc", "hh")`. The primary antenna's comes before any other's.

        Args:
            prefix: What the file's name begins with, such as `slc`, `incidence` or `coh`.
            polarisation: `hh`, `hv`, `vh` or `vv`, where the kind has a file for each.
            band: `X`, `C`, `S`, `L` or `P`. Needed only where the product has several.
            master: The id of the master pass, where interferometric data has several.
        """
        band = self._band(band)
        files = self.select(prefix.lower(), band, master and master.lower())
        files = [file for file in files if polarisation.lower() in ("", file.name.polarisation)]
        files = [file for file in files if not file.name.master] or files
        files = [file for file in files if not file.name.antenna] or files
        if len({file.path.stem.lower() for file in files}) == 1:
            return files[0].path
        if not files:
            message = tr("Has no {kind} file in band {band}. Check the prefix and the polarisation.")
            raise ProductError(self.folder, message.format(kind=f"{prefix} {polarisation}".strip(), band=band))
        message = tr("Several files fit: {names}. Name the polarisation or the master.")
        raise ProductError(self.folder, message.format(names=", ".join(file.path.name for file in files)))

    def parameters(self, band: str | None = None) -> Parameters:
        """The processing parameters (`pp`) of a band, by name in any letter case. Empty if there is no such file."""
        return self.first_parameters(self._band(band))[0]

    def parameter_files(self, band: str) -> list[Path]:
        """The `pp` files of a band, one for each channel. The primary antenna's come first."""
        files = [file for file in self.select("pp", band) if not holds_masters_parameters(file.path)]
        return [file.path for file in sorted(files, key=lambda file: (file.name.antenna, not is_in_rgi(file.path)))]

    def first_parameters(self, band: str) -> tuple[Parameters, list[FormatError]]:
        """Read the first sound one of `parameter_files`. Also returns what is wrong with the files before it."""
        problems: list[FormatError] = []
        for path in self.parameter_files(band):
            try:
                return read_parameters(path), problems
            except FormatError as error:
                problems.append(error)
        if problems:
            raise problems[0]
        return Parameters(), problems

    def _band(self, band: str | None) -> str:
        bands = self.bands
        chosen = band.upper() if band else bands[0] if len(bands) == 1 else None
        if chosen not in bands:
            raise ProductError(self.folder, tr("Choose one of its bands: {bands}.").format(bands=", ".join(bands)))
        return str(chosen)
