"""Features in memory."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Features:
    """Geometries as WKB (None where there is none) in a CRS (WKT or `EPSG:n`, east first), and columns of values."""

    crs: str
    geometries: Sequence[bytes | None]
    attributes: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    source: str = ""  # the file or layer to name in an error
    ids: Sequence[int] = ()  # the keys of the features, if their file stores any

    def __len__(self) -> int:
        return len(self.geometries)


def selected(features: Features, keep: Sequence[bool]) -> Features:
    def kept(values: Sequence[Any]) -> list[Any]:
        return [value for value, wanted in zip(values, keep) if wanted]

    columns = {name: kept(values) for name, values in features.attributes.items()}
    return Features(features.crs, kept(features.geometries), columns, features.source, kept(features.ids))
