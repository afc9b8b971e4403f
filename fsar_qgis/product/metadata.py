"""What a raster's values mean and which product they come from: told by its name, or by the tags that we wrote."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import astuple, dataclass
from pathlib import Path

from ..base.errors import FormatError
from ..base.i18n import tr
from ..formats.names import FileName
from ..sar.averaging import LINEAR, PHASE, SCALES, Domain
from .kinds import QUANTITIES, Quantity, kind_of

FORMAT_TAG, TAG_FORMAT = "FSAR_FORMAT", 1
SOURCE_TAG = "FSAR_SOURCE"  # on a virtual raster: the file that it displays
GIVEN_INCIDENCE = "incidence"  # what a result was corrected with, where the user gave the angles
# The tags of the fields of `Metadata`, in their order.
_TAGS = [
    f"FSAR_{name}"
    for names in (
        ("PRODUCT", "ACQUISITION", "TRY_NAME", "SECONDARY", "BAND", "CHANNEL", "QUANTITY", "SCALE", "SURFACE"),
        ("CORRECTED_WITH", "DEM", "HEIGHTS", "MASK", "VERSION", "SERIES", "PASSES", "HEIGHT_ZERO"),
    )
    for name in names
]


@dataclass(frozen=True)
class Metadata:
    """What a raster holds. Each field is stored as a tag, and is empty where unknown."""

    folder: str = ""  # the folder of the product whose geometry the raster has
    pass_id: str = ""  # that product's id; for interferometric data, the master's
    try_name: str = ""
    secondary: str = ""
    band: str = ""
    channel: str = ""
    quantity: str = ""
    scale: str = ""  # of backscatter: complex, amplitude, power or db
    surface: str = ""  # `dem` where it was placed by other heights than the product's
    corrected_with: str = ""  # the heights or angles that its brightness rests on, unless the product's incidence
    dem: str = ""  # the file that it was placed by
    heights: str = ""  # what the heights of `dem` or `corrected_with` were taken to be above
    mask: str = ""  # which of shadow and layover were left out
    version: str = ""  # of the plugin
    series: str = ""  # the passes of a time series, which `series.py` reads
    passes: str = ""  # of a tomogram: their ids, separated by commas
    height_zero: str = ""  # what a tomogram's heights count from: `flattening_dem`, `flat_earth` or `product`

    @classmethod
    def of_name(cls, name: FileName) -> Metadata:
        """Tell what a delivered file holds from its name."""
        kind = kind_of(name)
        return cls(
            pass_id=name.master or name.pass_id,
            try_name=name.try_name,
            secondary=name.pass_id if name.master else "",
            band=name.band,
            channel=name.channel,
            quantity=kind.quantity if kind else "",
            scale=kind.scale if kind else "",
        )

    @classmethod
    def of_tags(cls, tags: Mapping[str, object], path: Path) -> Metadata:
        """Read the `FSAR_*` tags of a result, and raise if a later release has written them."""
        if str(tags[FORMAT_TAG]).removesuffix(".0") != str(TAG_FORMAT):  # rioxarray makes numbers of tags
            raise FormatError(path, tr("Was written by a later version of the F-SAR plugin. Update the plugin."))
        return cls(*(str(tags.get(tag, "")) for tag in _TAGS))

    def tags(self) -> dict[str, str]:
        """The `FSAR_*` tags that store the known fields."""
        stored = {tag: value for tag, value in zip(_TAGS, astuple(self)) if value}
        return {FORMAT_TAG: str(TAG_FORMAT), **stored}

    @property
    def described(self) -> Quantity:
        """The title, unit and style of the quantity."""
        return QUANTITIES.get(self.quantity, QUANTITIES[""])

    @property
    def is_terrain_corrected(self) -> bool:
        """Whether the brightness was corrected with heights, and so must not be converted with an incidence again."""
        return self.corrected_with not in ("", GIVEN_INCIDENCE)

    @property
    def unit(self) -> str:
        """The unit of the values, such as `dB` or `rad`. It may be empty."""
        return "dB" if self.scale == "db" else self.described.unit

    @property
    def domain(self) -> Domain:
        """How the values are converted for averaging and back: backscatter to power, and a phase to phasors."""
        return PHASE if self.described.style == "phase" else SCALES.get(self.scale, LINEAR)

    @property
    def antenna(self) -> str:
        """The antenna whose geometry the raster has: of a single-pass pair, the master's. Empty for the primary."""
        antenna = self.channel.rstrip("hv")[:2]
        return "" if antenna == "11" else antenna
