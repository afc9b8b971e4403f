"""Names the slant-range geometry of a pass, and reads it from the column in which features record it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

SCENE_COLUMN = "fsar_pass"  # short enough for a shapefile


class SceneKey(NamedTuple):
    """Identifies a slant-range geometry: it is equal for layers that overlay each other. An empty try equals any."""

    pass_id: str
    try_name: str
    band: str

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SceneKey) or (self.pass_id, self.band) != (other.pass_id, other.band):
            return False
        return self.try_name.lower() == other.try_name.lower() or "" in (self.try_name, other.try_name)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash((self.pass_id, self.band))

    def __str__(self) -> str:
        """As `SCENE_COLUMN` holds it, such as `24simfsr0101 t01 L`."""
        return f"{self.pass_id} t{self.try_name} {self.band}"


def recorded_scenes(values: Iterable[object]) -> list[SceneKey]:
    """List the geometries that the values of `SCENE_COLUMN` name, each once. Other values, such as NULL, name none."""
    records = (value.split() for value in sorted({value for value in values if isinstance(value, str)}))
    return [SceneKey(words[0], words[1][1:], words[2]) for words in records if len(words) == 3 and words[1][0] == "t"]
