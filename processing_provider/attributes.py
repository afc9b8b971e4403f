"""Attribute values and their types, between Python and Qt."""

from __future__ import annotations

from datetime import date, datetime, time, timedelta, timezone
from typing import Any

from qgis.core import Qgis, QgsField
from qgis.PyQt.QtCore import QByteArray, QDate, QDateTime, QMetaType, Qt, QTime, QVariant

# The names in QMetaType, and in the QVariant that QGIS took before 3.38.
_TYPE_NAMES = {
    str: ("QString", "String"),
    int: ("LongLong", "LongLong"),
    float: ("Double", "Double"),
    bool: ("Bool", "Bool"),
    bytes: ("QByteArray", "ByteArray"),
    date: ("QDate", "Date"),
    datetime: ("QDateTime", "DateTime"),
    time: ("QTime", "Time"),
}


def field_of(name: str, kind: type) -> QgsField:
    current, former = _TYPE_NAMES[kind]
    is_current = Qgis.QGIS_VERSION_INT >= 33800
    return QgsField(name, getattr(QMetaType.Type, current) if is_current else getattr(QVariant, former))


def to_qt(value: Any) -> Any:
    if isinstance(value, datetime):
        return QDateTime.fromString(value.isoformat(timespec="milliseconds"), Qt.DateFormat.ISODateWithMs)
    if isinstance(value, date):
        return QDate(value.year, value.month, value.day)
    if isinstance(value, time):
        return QTime(value.hour, value.minute, value.second, value.microsecond // 1000)
    return QByteArray(value) if isinstance(value, bytes) else value


def from_qt(value: Any) -> Any:
    if isinstance(value, (QVariant, QDate, QDateTime, QTime, QByteArray)) and value.isNull():
        return None
    if isinstance(value, QDateTime):
        is_local = value.timeSpec() == Qt.TimeSpec.LocalTime
        zone = None if is_local else timezone(timedelta(seconds=value.offsetFromUtc()))
        return value.toPyDateTime().replace(tzinfo=zone)
    if isinstance(value, QDate):
        return value.toPyDate()
    if isinstance(value, QTime):
        return value.toPyTime()
    return value.data() if isinstance(value, QByteArray) else value
