"""What a QGIS layer has besides its `Features`, and attribute values between Python and Qt."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta, timezone
from typing import Any

from qgis.core import Qgis, QgsCoordinateReferenceSystem, QgsField, QgsGeometry, QgsWkbTypes
from qgis.PyQt.QtCore import QByteArray, QDate, QDateTime, QMetaType, Qt, QTime, QVariant

from ..fsar_qgis.product.scene_key import SCENE_COLUMN
from ..fsar_qgis.vector.table import Features, unused_name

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


@dataclass(frozen=True)
class Schema:
    """The definition of a layer: a field for each column in turn, the type of geometry, and the coordinate system."""

    fields: Sequence[QgsField]
    wkb_type: Any
    crs: QgsCoordinateReferenceSystem
    promotes_to_multi: bool = False  # whether single geometries are written as multipart ones

    @classmethod
    def of(cls, features: Features, types: Mapping[str, type]) -> Schema:
        """Define a layer for features that come from none. `types` has the Python type of each of their columns."""
        geometries = map(as_geometry, features.geometries)
        wkb_type = _common_type({geometry.wkbType() for geometry in geometries if not geometry.isNull()})
        fields = [_field(name, types[name]) for name in features.attributes]
        return cls(fields, wkb_type, QgsCoordinateReferenceSystem(features.crs), QgsWkbTypes.isMultiType(wkb_type))

    @property
    def names(self) -> list[str]:
        """The names of the fields."""
        return [field.name() for field in self.fields]

    def transformed(self, result: Features) -> Schema:
        """Return the schema of features that have gone between map and slant range, and gained or lost their pass."""
        own = {field.name(): field for field in self.fields if field.name().lower() != SCENE_COLUMN}
        fields = [own[name] if name in own else _field(name, str) for name in result.attributes]
        return Schema(fields, _transformed_type(self.wkb_type), QgsCoordinateReferenceSystem(result.crs))

    def with_fields(self, types: Mapping[str, type]) -> Schema:
        """Return the schema with more fields after its own, of these names and Python types."""
        return replace(self, fields=[*self.fields, *(_field(name, kind) for name, kind in types.items())])

    def without_key(self) -> Schema:
        """Return the schema for rows that repeat their features, so that a field `fid` is no longer a key."""
        key = next((name for name in self.names if name.lower() == "fid"), None)
        return self.renamed(key, "source_fid") if key else self

    def names_of(self, *kinds: str) -> list[str]:
        """List the fields of some types, which are named as in QMetaType, such as `QByteArray`."""
        codes = [getattr(QMetaType.Type, kind) for kind in kinds]
        codes = [int(getattr(code, "value", code)) for code in codes]
        return [field.name() for field in self.fields if int(getattr(field.type(), "value", field.type())) in codes]

    def with_text(self, names: Collection[str]) -> Schema:
        """Return the schema with text fields in place of those of these names."""
        return replace(
            self, fields=[_field(own, str) if own in names else field for own, field in zip(self.names, self.fields)]
        )

    def renamed(self, old: str, new: str) -> Schema:
        """Return the schema with another name for one field. A name that is in use gets `_2`."""
        fields = list(map(QgsField, self.fields))
        fields[self.names.index(old)].setName(unused_name(new, self.names))
        return replace(self, fields=fields)


def as_geometry(wkb: bytes | None) -> QgsGeometry:
    """Convert WKB to a geometry of QGIS, and None to a null one."""
    geometry = QgsGeometry()
    geometry.fromWkb(wkb or b"")
    return geometry


def as_wkb(geometry: QgsGeometry) -> bytes | None:
    """Convert a geometry of QGIS to WKB, and a null one to None."""
    return geometry.asWkb().data() or None


def _common_type(kinds: set[Any]) -> Any:
    """The type of a layer that holds geometries of these types. It has Z if any has."""
    flat = set(map(QgsWkbTypes.flatType, kinds))
    flat = set(map(QgsWkbTypes.multiType, flat)) if len(flat) > 1 else flat
    if len(flat) != 1:
        return QgsWkbTypes.Type.Unknown
    if len(kinds) == 1:
        return next(iter(kinds))
    return QgsWkbTypes.addZ(flat.pop()) if any(map(QgsWkbTypes.hasZ, kinds)) else flat.pop()


def _transformed_type(wkb_type: Any) -> Any:
    """A point stays a point; the rest becomes flat, straight and multipart."""
    if QgsWkbTypes.flatType(wkb_type) == QgsWkbTypes.Type.Point:
        return QgsWkbTypes.Type.Point
    multipart = {
        QgsWkbTypes.GeometryType.PointGeometry: QgsWkbTypes.Type.MultiPoint,
        QgsWkbTypes.GeometryType.LineGeometry: QgsWkbTypes.Type.MultiLineString,
        QgsWkbTypes.GeometryType.PolygonGeometry: QgsWkbTypes.Type.MultiPolygon,
    }
    return multipart.get(QgsWkbTypes.geometryType(wkb_type), QgsWkbTypes.Type.Unknown)


def _field(name: str, kind: type) -> QgsField:
    current, former = _TYPE_NAMES[kind]
    is_current = Qgis.QGIS_VERSION_INT >= 33800
    return QgsField(name, getattr(QMetaType.Type, current) if is_current else getattr(QVariant, former))


def to_qt(value: Any) -> Any:
    """Convert a Python date, time or bytes to Qt's type. Any other value stays as it is."""
    if isinstance(value, datetime):
        return QDateTime.fromString(value.isoformat(timespec="milliseconds"), Qt.DateFormat.ISODateWithMs)
    if isinstance(value, date):
        return QDate(value.year, value.month, value.day)
    if isinstance(value, time):
        return QTime(value.hour, value.minute, value.second, value.microsecond // 1000)
    return QByteArray(value) if isinstance(value, bytes) else value


def from_qt(value: Any) -> Any:
    """Convert a date, a time or bytes of Qt to Python's type, and NULL to None."""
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


def with_python_values(features: Features) -> Features:
    """Return the features with the Qt values in their columns converted to Python's."""
    return replace(
        features, attributes={name: list(map(from_qt, values)) for name, values in features.attributes.items()}
    )
