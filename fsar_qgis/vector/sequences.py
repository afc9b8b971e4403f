"""Features as Python users give them, with the columns, geometries and CRSs of other packages."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from typing import cast

import numpy as np

from ..base.crs import crs_text
from ..base.errors import InputError
from ..base.i18n import tr
from .columns import as_builtin, as_text
from .table import Features, unused_name


def by_position(values: object) -> list[object] | None:
    """List a sequence's items as Python's own values, whatever its index. Return None for what is no sequence."""
    if isinstance(values, (str, bytes, Set)) or not isinstance(values, Iterable) or getattr(values, "ndim", 1) == 0:
        return None
    return list(map(as_builtin, values.values() if isinstance(values, Mapping) else values))


def plain_features(features: Features) -> Features:
    """Return the features with a CRS as text, WKB as bytes, and columns that are indexed by position."""
    subject = features.source or "`input`"
    geometries = by_position(features.geometries)
    if geometries is None or not hasattr(features.attributes, "items"):
        raise InputError(subject, tr("Features need a list of geometries, and a mapping from names to columns."))
    columns: dict[str, Sequence[object]] = {}
    for given, values in features.attributes.items():
        name = as_text(given)
        columns[unused_name(name, columns) if name in columns else name] = _column(
            name, values, len(geometries), subject
        )
    ids = by_position(features.ids)
    ids = list(_column("ids", ids, len(geometries), subject)) if ids else []
    wkbs = [_as_wkb(geometry, subject) for geometry in geometries]
    return Features(crs_text(features.crs), wkbs, columns, features.source, cast("list[int]", ids) or ())


def _column(name: str, given: object, total: int, subject: str) -> Sequence[object]:
    """Return a column as a list. A plain array stays one, since callers compute with it when they get it back."""
    is_plain = type(given) is np.ndarray and given.ndim == 1 and given.dtype != object
    values = cast("Sequence[object]", given) if is_plain else by_position(given)
    if values is None or len(values) != total:
        message = tr("The column {name} has {count} values for {total} features. Give one for each.")
        raise InputError(subject, message.format(name=name, count=0 if values is None else len(values), total=total))
    return values


def _as_wkb(geometry: object, subject: str) -> bytes | None:
    """Return the WKB of a geometry, which may be one of Shapely, as in a GeoSeries."""
    wkb = getattr(geometry, "wkb", geometry)
    if wkb is not None and not isinstance(wkb, (bytes, bytearray, memoryview)):
        message = tr("A geometry is of the type {kind}. Give WKB, a Shapely geometry or None.")
        raise InputError(subject, message.format(kind=type(geometry).__name__))
    return None if wkb is None else bytes(wkb)
