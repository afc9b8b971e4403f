"""What a raster's values mean and which product they come from: told by its name, or by the tags that we wrote."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields
from pathlib import Path

from ..base.errors import FormatError
from ..base.i18n import tr
from ..formats.names import FileName
from ..sar.averaging import LINEAR, PHASE, SCALES, Domain
from .kinds import QUANTITIES, Quantity, kind_of

TAG_FORMAT = 1
SOURCE_TAG = "FSAR_SOURCE"  # on a virtual raster: the file that it displays


@dataclass(frozen=True)
class Content:
    """Each field is stored as the tag `FSAR_<FIELD>`, and is empty where unknown."""

    product: str = ""  # the folder of the product whose geometry the raster has
    acquisition: str = ""  # that product's id; for interferometric data, the master's
    try_name: str = ""
    secondary: str = ""
    band: str = ""
    channel: str = ""
    quantity: str = ""
    scale: str = ""  # of backscatter: complex, amplitude, power or db
    surface: str = ""  # `dem` where it was placed by other heights than the product's

    @classmethod
    def of_name(cls, name: FileName) -> Content:
        kind = kind_of(name)
        return cls(
            acquisition=name.master or name.acquisition,
            try_name=name.try_name,
            secondary=name.acquisition if name.master else "",
            band=name.band,
            channel=name.channel,
            quantity=kind.quantity if kind else "",
            scale=kind.scale if kind else "",
        )

    @classmethod
    def of_tags(cls, tags: Mapping[str, str], path: Path) -> Content | None:
        if "FSAR_FORMAT" not in tags:
            return None
        if tags["FSAR_FORMAT"] != str(TAG_FORMAT):
            raise FormatError(path, tr("Was written by a later version of the F-SAR plugin. Update the plugin."))
        return cls(**{field.name: tags.get(f"FSAR_{field.name.upper()}", "") for field in fields(cls)})

    def tags(self) -> dict[str, str]:
        stored = {f"FSAR_{name.upper()}": value for name, value in asdict(self).items() if value}
        return {"FSAR_FORMAT": str(TAG_FORMAT), **stored}

    @property
    def described(self) -> Quantity:
        return QUANTITIES.get(self.quantity, QUANTITIES[""])

    @property
    def unit(self) -> str:
        return "dB" if self.scale == "db" else self.described.unit

    @property
    def domain(self) -> Domain:
        return PHASE if self.quantity == "phase" else SCALES.get(self.scale, LINEAR)

    @property
    def antenna(self) -> str:
        """The antenna whose geometry the raster has: of a single-pass pair, the master's. Empty for the primary."""
        antenna = self.channel.rstrip("hv")[:2]
        return "" if antenna == "11" else antenna
