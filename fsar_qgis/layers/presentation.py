"""How layers are named and what they are styled by, as plain data for planning, styles and Processing."""

from __future__ import annotations

import itertools
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from ..base.i18n import tr
from ..formats.names import is_same_campaign, split_pass_id

if TYPE_CHECKING:
    from ..product.metadata import Metadata

SYMBOLS = {"beta0": "β⁰", "sigma0": "σ⁰", "gamma0": "γ⁰"}
_IN_VIEW = 20  # letters of a name that the Layers panel shows at its default width


class BandStatistics(NamedTuple):
    """The statistics of one band. `low` and `high` are the limits of a good contrast stretch."""

    low: float
    high: float
    minimum: float
    maximum: float
    mean: float
    deviation: float


NO_STATISTICS = BandStatistics(0.0, 1.0, 0.0, 1.0, 0.5, 0.5)


class Appearance(NamedTuple):
    """What a layer is styled by: the name of a style, and for a raster the unit and statistics of its values."""

    style: str
    unit: str = ""
    statistics: Sequence[BandStatistics] = ()
    has_overviews: bool = False
    colours: Sequence[int] = (1, 2, 3)  # of a composite, the bands of red, green and blue


@dataclass
class Presentation:
    """How to name and style the layer of a result."""

    role: str = ""  # of features: `footprints`, `tracks`, `track_points`, `slant`, `statistics` or `plot_table`
    title: str = ""  # of features, and of a raster whose tags do not tell what it holds
    details: Sequence[str] = ()  # what sets this run apart from others on the same input
    file_name: str = ""  # the stem that the user gave the file
    chosen_name: str = ""  # the whole name, where the user or a model has given the layer one
    kind_title: str = ""  # that of the delivered input, which says more than its quantity
    in_decibels: bool = False  # show amplitudes in dB, as the layer that they came from does
    flown: str = ""  # of features, the day of the image that they were measured in


def channel_title(channel: str) -> str:
    """Write a channel for people, such as `HH antenna 22` for `22hh`."""
    antenna = channel.rstrip("hv")
    polarisation = channel[len(antenna) :].upper()
    return " ".join(filter(None, [polarisation, antenna and tr("antenna {number}").format(number=antenna)]))


def layer_title(title: str, channel: str, *units: str) -> str:
    """Join a channel, a title and the unit, as in `HH Amplitude (γ⁰ dB)`. A narrow panel cuts off the end."""
    unit, antenna = " ".join(filter(None, units)), channel.rstrip("hv")
    words = channel[len(antenna) :].upper(), antenna and tr("ant. {number}").format(number=antenna)
    return " ".join(filter(None, [*words, title, unit and f"({unit})"]))


def unit_in_title(metadata: Metadata) -> str:
    """The unit of a raster's values, or for backscatter that has none, its scale."""
    scales = {"power": tr("power"), "amplitude": tr("amplitude")}
    is_backscatter = metadata.described.style in ("backscatter", "tomogram")
    return metadata.unit or (scales.get(metadata.scale, "") if is_backscatter else "")


def passes_title(pass_id: str, secondary: str = "") -> str:
    """Write a pass by its flight and number, such as `0101`, and a pair as `0101×0102`."""
    if secondary and not is_same_campaign(pass_id, secondary):
        return f"{pass_id}×{secondary}"
    return "×".join("".join(split_pass_id(each)[1:]) or each for each in (pass_id, secondary) if each)


def distinct_name(title: str, details: Sequence[str], taken: Collection[str]) -> str:
    """Join a title and its details. Where a name that is `taken` begins alike, what differs from it comes first."""
    plain = ", ".join([title, *details])
    alike = [name.split(", ") for name in taken if name[:_IN_VIEW] == plain[:_IN_VIEW]]
    new = [detail for detail in details if not all(detail in parts for parts in alike)]
    leads = [*([detail] for detail in new), new] if new else []
    led = (", ".join([f"{', '.join(lead)} – {title}", *(d for d in details if d not in lead)]) for lead in leads)
    numbered = (f"({number}) {plain}" for number in itertools.count(2))
    beginnings = {name[:_IN_VIEW] for name in taken}
    return next(name for name in itertools.chain([plain], led, numbered) if name[:_IN_VIEW] not in beginnings)
