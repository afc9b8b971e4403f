"""Vector inputs and outputs. The jobs see geometries alone; attributes go past them, with their types."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureRequest,
    QgsFeatureSink,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ..fsar_qgis.base.errors import InputError
from ..fsar_qgis.base.files import cannot_write
from ..fsar_qgis.base.i18n import tr
from ..fsar_qgis.formats.vector_files import VectorPath
from .attributes import field_of, from_qt, to_qt
from .destinations import Place, check_destinations, check_written, is_staged, place_of_layer, places_behind
from .rasters import as_wkt, full_crs
from .run import Run

if TYPE_CHECKING:
    from ..fsar_qgis.formats.features import Features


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
        kinds = {geometry.wkbType() for geometry in geometries if not geometry.isNull()}
        wkb_type = _common_type(kinds)
        rows = []
        for geometry, *values in zip(geometries, *(features.attributes[name] for name in types)):
            if QgsWkbTypes.isMultiType(wkb_type):
                geometry.convertToMultiType()
            rows.append(QgsFeature())
            rows[-1].setGeometry(geometry)
            rows[-1].setAttributes(list(map(to_qt, values)))
        fields = [field_of(name, kind) for name, kind in types.items()]
        return cls(fields, wkb_type, QgsCoordinateReferenceSystem(features.crs), rows)

    def as_features(self) -> Features:
        from ..fsar_qgis.formats.features import Features

        rows, names = [row.attributes() for row in self.rows], _sink_fields(self).names()
        columns = {name: [from_qt(row[index]) for row in rows] for index, name in enumerate(names)}
        ids = next((columns.pop(name) for name in names if name.lower() == "fid"), [])
        return Features(
            as_wkt(self.crs), [row.geometry().asWkb().data() or None for row in self.rows], columns, ids=ids
        )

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
        return Table([*self.fields, *map(field_of, names, types)], self.wkb_type, self.crs, rows)


def _common_type(kinds: set[Any]) -> Any:
    """The type of a layer that holds geometries of these types. It has Z if any has."""
    flat = set(map(QgsWkbTypes.flatType, kinds))
    flat = set(map(QgsWkbTypes.multiType, flat)) if len(flat) > 1 else flat
    if len(flat) != 1:
        return QgsWkbTypes.Type.Unknown
    if len(kinds) == 1:
        return next(iter(kinds))
    return QgsWkbTypes.addZ(flat.pop()) if any(map(QgsWkbTypes.hasZ, kinds)) else flat.pop()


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
class FeatureInput:
    """`features` is for the job. It has the names of the columns, but may lack their values."""

    name: str
    table: Table
    features: Features


def read_source(run: Run) -> FeatureInput:
    """All of INPUT, invalid geometries too, since the jobs repair them. No output may take its place."""
    from ..fsar_qgis.formats.feature_reader import layer_names, only_first_layer
    from ..fsar_qgis.formats.features import Features

    if file := _field_file(run):
        return _read_file(run, file)
    given = run.given("INPUT")
    source = run.algorithm.parameterAsSource(run.parameters, "INPUT", run.context)
    if source is None:
        raise InputError(str(given or "INPUT"), tr("Cannot be opened as a vector layer. Check the path."))
    layer = _layer(given, run.context, may_open=True)
    place = place_of_layer(layer) if layer is not None else None
    check_destinations(run, places_behind(layer) if layer is not None else [])
    is_bare_path = place and layer is not given and layer.project() is None and "|" not in str(given)
    if place and is_bare_path and len(names := layer_names(place.path)) > 1:
        run.control.warning(only_first_layer(place.path, names))

    rows: list[QgsFeature] = []
    geometries = []
    for row in source.getFeatures(QgsFeatureRequest(), QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks):
        if not len(rows) % 1000:
            run.control.check()
        rows.append(row)
        geometries.append(row.geometry().asWkb().data() or None)
    crs = as_wkt(source.sourceCrs() if layer is None else full_crs(layer))
    subject = str(place) if place else source.sourceName()
    features = Features(crs, geometries, dict.fromkeys(source.fields().names(), ()), subject)
    name = source.sourceName() if place is None or source.sourceName() != layer.source() else place.path.stem
    if place and layer.project() is not None:
        run.wording.name_file(subject, name)
    return FeatureInput(name, Table(list(source.fields()), source.wkbType(), source.sourceCrs(), rows), features)


def _layer(given: Any, context: QgsProcessingContext, *, may_open: bool) -> Any:
    """The vector layer that a parameter's value stands for, or None."""
    if isinstance(given, QgsVectorLayer):
        return given
    return QgsProcessingUtils.mapLayerFromString(str(given), context, may_open, QgsProcessingUtils.LayerHint.Vector)


def _field_file(run: Run) -> VectorPath | None:
    """The file of INPUT, if QGIS would miss some of it. A layer that the user has set up is taken as it is."""
    from ..fsar_qgis.formats.feature_reader import FIELD_FORMATS

    given, definition = run.given("INPUT"), run.parameters.get("INPUT")
    if isinstance(definition, QgsProcessingFeatureSourceDefinition) and (
        definition.selectedFeaturesOnly or definition.featureLimit != -1 or getattr(definition, "filterExpression", "")
    ):
        return None
    layer = _layer(given, run.context, may_open=False)
    is_set_up = layer is not None and (layer is given or layer.project() is not None)
    if is_set_up and (layer.isSpatial() or layer.providerType() != "ogr"):
        return None
    file = VectorPath.parse(layer.source() if is_set_up else str(given))
    return file if file.ending in FIELD_FORMATS and "|" not in file.layer and file.path.is_file() else None


def _read_file(run: Run, file: VectorPath) -> FeatureInput:
    from ..fsar_qgis.formats.columns import typed
    from ..fsar_qgis.formats.features import as_features

    check_destinations(run, [file])
    features = as_features(str(file), run.control)
    given = {**({"fid": features.ids} if features.ids else {}), **features.attributes}
    columns = {name: typed(values) for name, values in given.items()}
    features = replace(features, attributes={name: values for name, (_, values) in columns.items()})
    table = Table.of(features, {name: kind for name, (kind, _) in columns.items()})
    return FeatureInput(file.layer or file.path.stem, table, features)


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
    if run.given(name) is None and name != "OUTPUT":
        return
    run.control.check()
    place = Place.of_destination(run, name)
    is_temporary = str(run.given(name) or "memory:").startswith(("memory:", QgsProcessing.TEMPORARY_OUTPUT))
    if is_temporary and table.wkb_type == QgsWkbTypes.Type.Unknown:  # a memory layer cannot mix kinds of geometry
        place = Place(Path(QgsProcessingUtils.generateTempFilename(f"{name}.gpkg")))
    if place and is_staged(run, name, place):
        destination = _write_file(run, name, table, place)
    else:
        destination = _fill_sink(run, name, run.parameters.get(name), table, place.path if place else name)
        if place:
            check_written(destination, len(table.rows))
    run.deliver(name, destination, role, title)


def _write_file(run: Run, name: str, table: Table, place: Place) -> str:
    """Write a file or a layer as Python's writer does, and have it loaded if the sink was to be."""
    from ..fsar_qgis.formats.feature_writer import SPREADSHEETS, write_features
    from ..fsar_qgis.formats.vector_staging import staged_vector

    given = run.parameters.get(name)
    wishes = given if isinstance(given, QgsProcessingOutputLayerDefinition) else QgsProcessingOutputLayerDefinition()
    # QGIS would write a spreadsheet with formulas and no geometry, and blame the disk for a mixed shapefile.
    if place.ending in SPREADSHEETS or (place.ending == ".shp" and table.wkb_type == QgsWkbTypes.Type.Unknown):
        write_features(table.as_features(), str(place), run.control)
    else:
        with staged_vector(place) as location:
            scratch = QgsProcessingOutputLayerDefinition(location)
            options = dict(wishes.createOptions)
            if options.get("fileEncoding", "System") == "System":  # on Windows a code page, which loses other scripts
                options["fileEncoding"] = "UTF-8"
            scratch.createOptions = options
            _fill_sink(run, name, scratch, table, place.path)
    if wishes.destinationProject is not None:
        label = wishes.destinationName or run.algorithm.parameterDefinition(name).description()
        hint = QgsProcessingUtils.LayerHint.Vector
        details = QgsProcessingContext.LayerDetails(label, wishes.destinationProject, name, hint)
        run.context.addLayerToLoadOnCompletion(str(place), details)
    return str(place)


def _fill_sink(run: Run, name: str, value: Any, table: Table, subject: Path | str) -> str:
    """Open `value` as the sink `name`, fill and close it, and return its destination."""
    from ..fsar_qgis.base.gdal_calls import gdal_calls

    try:
        sink, destination = run.algorithm.parameterAsSink(
            {**run.parameters, name: value}, name, run.context, _sink_fields(table), table.wkb_type, table.crs
        )
    except QgsProcessingException as error:
        raise cannot_write(subject, error) from error
    # Cancelling is no longer honoured here, since it would leave half a layer.
    with gdal_calls(partial(cannot_write, subject)):
        is_written = sink.addFeatures(table.rows, QgsFeatureSink.Flag.FastInsert) and sink.flushBuffer()
        reason = sink.lastError()
        del sink  # closes the file
    if not is_written:
        raise cannot_write(subject, reason)
    return destination
