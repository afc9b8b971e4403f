"""Columns of Python values, and their types in OGR."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from typing import Any

import numpy as np
from osgeo import ogr

from .text import decode_text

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
    """GDAL passes text on that is not UTF-8, as old shapefiles have it."""
    return text if text.isascii() else decode_text(text.encode("utf-8", "surrogateescape"))


def _plain(value: Any) -> Any:
    if isinstance(value, np.datetime64):
        value = value.astype("datetime64[D]" if value.dtype.str[-3:] in ("[Y]", "[M]", "[D]") else "datetime64[us]")
    if isinstance(value, (np.generic, np.ndarray)):
        value = None if value is np.ma.masked else value.tolist()
    if isinstance(value, Decimal):
        value = float(value)
    return None if value != value else value  # NaN, and the missing date of pandas


def as_text(value: Any) -> str:
    if isinstance(value, (list, tuple, dict)):
        return json.dumps(value, ensure_ascii=False, default=str)
    if isinstance(value, (date, time)):
        return value.isoformat()
    return value.hex() if isinstance(value, bytes) else readable(str(value))


def typed(values: Iterable[Any]) -> tuple[type, list[Any]]:
    """The one of `OGR_TYPES` that holds all of a column, and its values as such. What is missing is None."""
    values = list(map(_plain, values))
    known = [value for value in values if value is not None]
    order = (bool, int, float, bytes, datetime, date, time)  # each before its base class
    kinds = {next((kind for kind in order if issubclass(own, kind)), str) for own in set(map(type, known))}
    largest = max((abs(value) for value in known if isinstance(value, int)), default=0) if int in kinds else 0
    kind: type = str
    if len(kinds) == 1 and largest < 2**63:
        kind = kinds.pop()
    elif kinds == {bool, int} and largest < 2**63:
        kind = int
    elif kinds <= {bool, int, float} and largest <= 2**53:
        kind = float
    if kind in (str, int, float):
        values = [None if value is None else as_text(value) if kind is str else kind(value) for value in values]
    return kind, values


def unused_name(name: str, taken: Sequence[str]) -> str:
    while name.lower() in map(str.lower, taken):
        name += "_2"
    return name


def get_value(feature: Any, index: int, definition: Any) -> Any:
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


def set_value(feature: Any, index: int, value: Any) -> None:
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
