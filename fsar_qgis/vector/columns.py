"""Columns of Python values, and their types in OGR."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from typing import Any, Callable

import numpy as np
from osgeo import ogr

from ..formats.text import decode_text

OGR_TYPES = {
    bool: ogr.OFTInteger,
    int: ogr.OFTInteger64,
    float: ogr.OFTReal,
    str: ogr.OFTString,
    bytes: ogr.OFTBinary,
    date: ogr.OFTDate,
    datetime: ogr.OFTDateTime,
    time: ogr.OFTTime,
}
_UTC, _ZONE_STEP = 100, timedelta(minutes=15)  # how OGR counts time zones


def readable(text: str) -> str:
    """Decode text that GDAL has passed on although it is not UTF-8, as old shapefiles have it."""
    return text if text.isascii() else decode_text(text.encode("utf-8", "surrogateescape"))


def as_builtin(value: object) -> object:
    """Convert a value of numpy or pandas to Python's own, and a missing one to None."""
    if type(value) in (str, int, bytes):  # for speed
        return value
    if type(value).__name__ == "NAType":  # of pandas, which cannot be compared
        return None
    if hasattr(value, "__array__") and not isinstance(value, np.generic):
        value = np.asanyarray(value)[()]
    if isinstance(value, np.timedelta64):
        value = value.astype("timedelta64[us]")
    if isinstance(value, np.datetime64):
        value = value.astype("datetime64[D]" if value.dtype.str[-3:] in ("[Y]", "[M]", "[D]") else "datetime64[us]")
    if isinstance(value, (np.generic, np.ndarray)):
        value = None if value is np.ma.masked else value.tolist()
    if isinstance(value, Decimal):
        value = float(value)
    return None if value != value else value  # NaN, and the missing date of pandas


def as_text(value: object) -> str:
    """Return a value as text: a date in ISO 8601, a list as JSON, and bytes in hexadecimal."""
    if isinstance(value, (list, tuple, dict)):
        return json.dumps(value, ensure_ascii=False, default=str)
    if isinstance(value, (date, time)):
        return value.isoformat()
    return value.hex() if isinstance(value, bytes) else readable(str(value))


def typed(values: Iterable[object]) -> tuple[type, list[object]]:
    """Return the one of `OGR_TYPES` that holds all of a column, and the values as that type. A missing one is None."""
    column = list(map(as_builtin, values))
    kind = _common_type([value for value in column if value is not None])
    if kind in (str, int, float):
        convert: Callable[..., object] = as_text if kind is str else kind
        column = [None if value is None else convert(value) for value in column]
    return kind, column


def _common_type(values: Sequence[object]) -> type:
    """Return the narrowest type that holds the values exactly, which may be text."""
    order = (bool, int, float, bytes, datetime, date, time)  # each before its base class
    kinds = {next((kind for kind in order if issubclass(own, kind)), str) for own in set(map(type, values))}
    largest = max((abs(value) for value in values if isinstance(value, int)), default=0) if int in kinds else 0
    if len(kinds) == 1 and largest < 2**63:
        return kinds.pop()
    if kinds == {bool, int} and largest < 2**63:
        return int
    if kinds <= {bool, int, float} and largest <= 2**53:
        return float
    return str


def get_value(feature: Any, index: int, definition: Any) -> object:
    """Read a field of an OGR feature as a Python value, or None where it is NULL."""
    if not feature.IsFieldSetAndNotNull(index):
        return None
    kind = definition.GetType()
    if kind == ogr.OFTBinary:
        return bytes(feature.GetFieldAsBinary(index))
    if kind in (ogr.OFTDate, ogr.OFTDateTime, ogr.OFTTime):
        year, month, day, hour, minute, seconds, zone = feature.GetFieldAsDateTime(index)
        try:
            if kind == ogr.OFTDate:
                return date(year, month, day)
            offset = timezone((zone - _UTC) * _ZONE_STEP) if zone > 1 else None
            second, milliseconds = divmod(round(seconds * 1000), 1000)
            clock = time(hour, minute, second, milliseconds * 1000, offset)
            return clock if kind == ogr.OFTTime else datetime.combine(date(year, month, day), clock)
        except ValueError:  # such as the day 0000-00-00 of old shapefiles
            return feature.GetFieldAsString(index)
    value = feature.GetField(index)
    return readable(value) if isinstance(value, str) else value


def set_value(feature: Any, index: int, value: object) -> None:
    """Write a value of one of `OGR_TYPES` into a field of an OGR feature. None leaves it unset."""
    if isinstance(value, bytes):
        feature.SetFieldBinaryFromHexString(index, value.hex())
    elif isinstance(value, (date, time)):
        day = value if isinstance(value, date) else date.min
        clock = value.timetz() if isinstance(value, datetime) else value if isinstance(value, time) else time()
        offset = value.utcoffset() if isinstance(value, (datetime, time)) else None
        zone = 0 if offset is None else _UTC + round(offset / _ZONE_STEP)
        seconds = clock.second + clock.microsecond // 1000 / 1000
        feature.SetField(index, day.year, day.month, day.day, clock.hour, clock.minute, seconds, zone)
    elif isinstance(value, int):
        feature.SetFieldInteger64(index, int(value))
    elif value is not None:
        feature.SetField(index, value)
