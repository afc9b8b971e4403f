"""How layers are named and what they are styled by, as plain data for planning, styles and Processing."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..base.i18n import tr

SYMBOLS = {"beta0": "β⁰", "sigma0": "σ⁰", "gamma0": "γ⁰"}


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


def channel_title(channel: str) -> str:
    """Write a channel for people, such as `HH antenna 22` for `22hh`."""
    antenna = channel.rstrip("hv")
    polarisation = channel[len(antenna) :].upper()
    return " ".join(filter(None, [polarisation, antenna and tr("antenna {number}").format(number=antenna)]))


def layer_title(title: str, channel: str, *units: str) -> str:
    """Join a title, a channel and the unit, as in `Amplitude HH (γ⁰ dB)`."""
    unit = " ".join(filter(None, units))
    return " ".join(filter(None, [title, channel_title(channel), unit and f"({unit})"]))
