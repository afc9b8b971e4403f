"""The table of features that readers, jobs, writers and Processing hand to each other."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any


@dataclass(frozen=True)
class Features:
    """Geometries as WKB (None where there is none) in a CRS (WKT or `EPSG:n`, east first), and columns of values."""

    crs: str
    geometries: Sequence[bytes | None]
    attributes: Mapping[str, Sequence[Any]] = field(default_factory=dict)  # whatever the user's or QGIS's columns hold
    source: str = ""  # the file or layer to name in an error
    ids: Sequence[int] = ()  # the keys of the features, if their file stores any

    def __len__(self) -> int:
        return len(self.geometries)


def selected(features: Features, keep: Sequence[bool]) -> Features:
    """Return the features for which `keep` is true."""

    def kept(values: Sequence[Any]) -> list[Any]:
        return [value for value, wanted in zip(values, keep) if wanted]

    columns = {name: kept(values) for name, values in features.attributes.items()}
    return Features(features.crs, kept(features.geometries), columns, features.source, kept(features.ids))


def taken(features: Features, indices: Sequence[int]) -> Features:
    """Return the features at these indices, which may repeat. So their ids are no longer keys, and are dropped."""
    columns = {name: [values[index] for index in indices] for name, values in features.attributes.items()}
    return Features(features.crs, [features.geometries[index] for index in indices], columns, features.source)


def repeated(features: Features, indices: Sequence[int]) -> Features:
    """Return the features at these indices as `taken` does, but with their ids as the first column, `source_fid`."""
    ids = {unused_name("source_fid", features.attributes): features.ids} if features.ids else {}
    return taken(replace(features, attributes={**ids, **features.attributes}), indices)


def with_columns(features: Features, added: Mapping[str, Sequence[object]]) -> Features:
    """Return the features with more columns after their own. One whose name is in use gets `_2`."""
    columns = dict(features.attributes)
    for name, values in added.items():
        columns[unused_name(name, columns)] = values
    return replace(features, attributes=columns)


def column_named(features: Features, name: str) -> str:
    """Return the column that has this name, or else has it in another letter case. Empty if there is none."""
    alike = (own for own in features.attributes if own.lower() == name.lower())
    return name if name in features.attributes else next(alike, "")


def unused_name(name: str, names: Iterable[str]) -> str:
    """Append `_2` to a column's name until it differs from all `names`, in any letter case."""
    in_use = set(map(str.lower, names))
    while name.lower() in in_use:
        name += "_2"
    return name


def are_keys(values: Sequence[object]) -> bool:
    """Tell whether values can be feature ids: whole numbers from 0, all different."""
    return len({key for key in values if type(key) is int and key >= 0}) == len(values)
