"""What a run knows about its result that the file itself does not tell."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass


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
