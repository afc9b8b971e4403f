"""Vector inputs and outputs. The jobs see geometries alone; attributes go past them, with their types."""

from __future__ import annotations

import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureRequest,
    QgsFeatureSink,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingUtils,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QMetaType, QVariant

from ..fsar_qgis.base.errors import InputError
from ..fsar_qgis.base.files import cannot_write
from ..fsar_qgis.base.i18n import tr
from .destinations import Place, check_destinations, check_written, place_of_layer
from .rasters import as_wkt, full_crs
from .run import Run

if TYPE_CHECKING:
    from ..fsar_qgis.formats.features import Features


def _field(name: str, kind: type) -> QgsField:
    if Qgis.QGIS_VERSION_INT >= 33800:
        types = {str: QMetaType.Type.QString, int: QMetaType.Type.LongLong, float: QMetaType.Type.Double}
    else:
        types = {str: QVariant.String, int: QVariant.LongLong, float: QVariant.Double}
    return QgsField(name, types[kind])


def _geometry(wkb: bytes) -> QgsGeometry:
    geometry = QgsGeometry()
    geometry.fromWkb(wkb)
    return geometry


@dataclass(frozen=True)
class Table:
    """Features in memory, with all that a sink must know of them."""

    fields: Sequence[QgsField]
    wkb_type: Any
    crs: QgsCoordinateReferenceSystem
    rows: Sequence[QgsFeature]

    @classmethod
    def of(cls, features: Features, types: Mapping[str, type]) -> Table:
        """A job's own features."""
        geometries = [_geometry(wkb or b"") for wkb in features.geometries]
        is_multipart = any(geometry.isMultipart() for geometry in geometries)
        rows = []
        for geometry, *values in zip(geometries, *(features.attributes[name] for name in types)):
            if is_multipart:
                geometry.convertToMultiType()
            rows.append(QgsFeature())
            rows[-1].setGeometry(geometry)
            rows[-1].setAttributes(values)
        wkb_type = geometries[0].wkbType() if geometries else QgsWkbTypes.Type.Unknown
        fields = [_field(name, kind) for name, kind in types.items()]
        return cls(fields, wkb_type, QgsCoordinateReferenceSystem(features.crs), rows)

    def moved(self, result: Features) -> Table:
        """The rows that have a geometry in `result`, with that geometry."""
        rows = []
        for row, wkb in zip(self.rows, result.geometries):
            if wkb is not None:
                rows.append(QgsFeature(row))
                rows[-1].setGeometry(_geometry(wkb))
        return Table(self.fields, _carried_type(self.wkb_type), QgsCoordinateReferenceSystem(result.crs), rows)

    def left_behind(self, result: Features) -> Table:
        rows = [row for row, wkb in zip(self.rows, result.geometries) if wkb is None]
        return Table(self.fields, self.wkb_type, self.crs, rows)

    def extended(self, result: Features, types: Sequence[type]) -> Table:
        """With the last columns of `result`, which have these types."""
        names = list(result.attributes)[-len(types) :]
        rows = [QgsFeature(row) for row in self.rows]
        for row, *values in zip(rows, *(result.attributes[name] for name in names)):
            row.setAttributes([*row.attributes(), *values])
        return Table([*self.fields, *map(_field, names, types)], self.wkb_type, self.crs, rows)


def _carried_type(wkb_type: Any) -> Any:
    """A point stays a point; the rest becomes flat, straight and multipart."""
    if QgsWkbTypes.flatType(wkb_type) == QgsWkbTypes.Type.Point:
        return QgsWkbTypes.Type.Point
    multipart = {
        QgsWkbTypes.GeometryType.PointGeometry: QgsWkbTypes.Type.MultiPoint,
        QgsWkbTypes.GeometryType.LineGeometry: QgsWkbTypes.Type.MultiLineString,
        QgsWkbTypes.GeometryType.PolygonGeometry: QgsWkbTypes.Type.MultiPolygon,
    }
    return multipart.get(QgsWkbTypes.geometryType(wkb_type), QgsWkbTypes.Type.Unknown)


@dataclass(frozen=True)
class Source:
    """`features` is for the job. It has the names of the columns, but not their values."""

    name: str
    table: Table
    features: Features


def read_source(run: Run) -> Source:
    """All of INPUT, invalid geometries too, since the jobs repair them. No output may take its place."""
    from ..fsar_qgis.formats.features import Features

    given = run.given("INPUT")
    source = run.algorithm.parameterAsSource(run.parameters, "INPUT", run.context)
    if source is None:
        raise InputError(str(given or "INPUT"), tr("Cannot be opened as a vector layer. Check the path."))
    layer = given
    if not isinstance(layer, QgsVectorLayer):
        layer = QgsProcessingUtils.mapLayerFromString(
            str(given), run.context, True, QgsProcessingUtils.LayerHint.Vector
        )
    place = place_of_layer(layer) if layer is not None else None
    check_destinations(run, [place] if place else [])

    rows: list[QgsFeature] = []
    geometries = []
    for row in source.getFeatures(QgsFeatureRequest(), QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks):
        if not len(rows) % 1000:
            run.control.check()
        rows.append(row)
        geometries.append(row.geometry().asWkb().data() or None)
    crs = as_wkt(source.sourceCrs() if layer is None else full_crs(layer))
    subject = str(place.path) if place else source.sourceName()
    features = Features(crs, geometries, dict.fromkeys(source.fields().names(), ()), subject)
    name = source.sourceName() if place is None or source.sourceName() != layer.source() else place.path.stem
    if place and layer.project() is not None:
        run.wording.name_file(subject, name)
    return Source(name, Table(list(source.fields()), source.wkbType(), source.sourceCrs(), rows), features)


def _sink_fields(table: Table) -> QgsFields:
    """A GeoPackage makes `fid` its key, so a column of that name that cannot be one gets another name."""
    fields = QgsFields()
    for index, original in enumerate(table.fields):
        field = QgsField(original)
        if field.name().lower() == "fid":
            keys = {key for row in table.rows if type(key := row[index]) is int and key >= 0}
            if len(keys) < len(table.rows):
                name = "source_fid"
                while any(other.name().lower() == name for other in table.fields):
                    name += "_2"
                field.setName(name)
        fields.append(field)
    return fields


def write_sink(run: Run, name: str, table: Table, title: str, role: str = "") -> None:
    """Fill the sink of this name, if it is wanted. Once loaded, its layer gets `title` and the style of `role`."""
    from ..fsar_qgis.base.gdal_calls import gdal_calls

    if run.given(name) is None and name != "OUTPUT":
        return
    run.control.check()
    place = Place.of_destination(run, name)
    subject = place.path if place else name
    try:
        if place:
            place.path.parent.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=place.path.parent).close()  # says why not more plainly than OGR
        sink, destination = run.algorithm.parameterAsSink(
            run.parameters, name, run.context, _sink_fields(table), table.wkb_type, table.crs
        )
    except (OSError, QgsProcessingException) as error:
        raise cannot_write(subject, error) from error
    # Cancelling is no longer honoured here, since it would leave half a layer.
    with gdal_calls(partial(cannot_write, subject)):
        is_written = sink.addFeatures(table.rows, QgsFeatureSink.Flag.FastInsert) and sink.flushBuffer()
        reason = sink.lastError()
        del sink  # closes the file
    if not is_written:
        raise cannot_write(subject, reason)
    if place:
        check_written(destination, len(table.rows))
    run.deliver(name, destination, role, title)
