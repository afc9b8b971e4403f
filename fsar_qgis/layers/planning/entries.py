"""What a plan consists of."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ...product.facts import Facts
from ..origin import Origin
from ..presentation import Appearance


class Heading(NamedTuple):
    """A group inside a product's. `item` names it in every language."""

    item: str
    title: str


@dataclass(frozen=True)
class Entry:
    """The plan for one layer, whose file is written. For a vector layer, the style of its `appearance` is its role."""

    title: str
    path: Path
    appearance: Appearance
    origin: Origin
    headings: tuple[Heading, ...] = ()
    files: tuple[Path, ...] = ()  # the delivered files that it shows
    facts: Facts = field(default_factory=Facts)
    visible: bool = False
    flown: str = ""  # its day, or its minute where a series has several passes on that day

    @property
    def is_raster(self) -> bool:
        """Whether the layer is a raster rather than vectors."""
        return self.path.suffix == ".vrt"


class Plan(NamedTuple):
    """The layers of a product from top to bottom, with all their files written."""

    title: str
    origin: Origin
    entries: Sequence[Entry]

    @property
    def highlights(self) -> list[Entry]:
        """The entries to show first: an image on the map, or else the footprint and an image in slant range."""
        visible = [entry for entry in self.entries if entry.visible]
        images = [entry for entry in visible if entry.is_raster]
        return images or [*visible[:1], *[entry for entry in self.entries if entry.is_raster][:1]]

    @property
    def image_of_master(self) -> Entry | None:
        """An entry in the geometry of another pass, if the product has nothing of its own on the map but its tracks."""
        if any(entry.visible and not entry.origin.item.startswith("tracks") for entry in self.entries):
            return None
        return next((entry for entry in self.entries if entry.origin.master), None)
