"""Reading a vector input as `Features`, and writing `Features` to a sink."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsFeatureSink,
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
from ..fsar_qgis.vector.paths import VectorPath
from ..fsar_qgis.vector.table import Features, are_keys
from .crs import as_wkt, full_crs
from .destinations import check_destinations, check_written, is_staged, layer_path, paths_behind, sink_path
from .run import Run
from .schema import Schema, as_geometry, as_wkb, from_qt, to_qt, with_python_values

# The endings of the formats in which QGIS keeps a type of field. A temporary layer has none.
_WRITTEN_BY_QGIS = {
    "QVariantMap": (),
    "QVariantList": ("", ".geojson", ".json"),
    "QStringList": ("", ".geojson", ".json"),
    "QByteArray": ("", ".gpkg", ".sqlite", ".fgb"),
}


class Source(NamedTuple):
    """A vector input. The columns of a layer hold Qt's own values, which so reach a sink unchanged."""

    name: str
    features: Features
    schema: Schema


def read_source(run: Run) -> Source:
    """Read all of INPUT, invalid geometries too, since the jobs repair them. Raise if an output would replace it."""
    from ..fsar_qgis.vector.reading import first_layer_warning, layer_names

    if file := _file_for_our_reader(run):
        return _read_file(run, file)
    given = run.given("INPUT")
    source = run.algorithm.parameterAsSource(run.parameters, "INPUT", run.context)
    if source is None:
        raise InputError(str(given or "INPUT"), tr("Cannot be opened as a vector layer. Check the path."))
    layer = _layer(given, run.context, may_open=True)
    origin = layer_path(layer) if layer is not None else None
    check_destinations(run, paths_behind(layer) if layer is not None else [])
    is_bare_path = origin and layer is not given and layer.project() is None and "|" not in str(given)
    if origin and is_bare_path and len(names := layer_names(origin.path)) > 1:
        run.control.warning(first_layer_warning(origin.path, names))

    is_mixed = layer is not None and not layer.isSpatial() and source.wkbType() != QgsWkbTypes.Type.NoGeometry
    own_crs = layer.dataProvider().crs() if is_mixed else source.sourceCrs()  # QGIS drops that of geometry collections
    crs = as_wkt(own_crs if layer is None or is_mixed else full_crs(layer))
    subject = str(origin) if origin else source.sourceName()
    features = _read_features(source, crs, subject, run)
    name = source.sourceName() if origin is None or source.sourceName() != layer.source() else origin.path.stem
    if origin and layer.project() is not None:
        run.wording.name_file(subject, name)
    return Source(name, features, Schema(list(source.fields()), source.wkbType(), own_crs))


def _read_features(source: QgsProcessingFeatureSource, crs: str, subject: str, run: Run) -> Features:
    ids: list[int] = []
    geometries, rows = [], []
    for row in source.getFeatures(QgsFeatureRequest(), QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks):
        if not len(ids) % 1000:
            run.control.check()
        ids.append(row.id())
        geometries.append(as_wkb(row.geometry()))
        rows.append(row.attributes())
    columns = {name: [row[index] for row in rows] for index, name in enumerate(source.fields().names())}
    return Features(crs, geometries, columns, subject, ids)


def _layer(given: Any, context: QgsProcessingContext, *, may_open: bool) -> Any:
    """The vector layer that a parameter's value stands for, or None."""
    if isinstance(given, QgsVectorLayer):
        return given
    return QgsProcessingUtils.mapLayerFromString(str(given), context, may_open, QgsProcessingUtils.LayerHint.Vector)


def _file_for_our_reader(run: Run) -> VectorPath | None:
    """The file of INPUT, if QGIS would miss some of it. A layer that the user has set up is taken as it is."""
    from ..fsar_qgis.vector.reading import PARTLY_READ_BY_QGIS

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
    return file if file.ending in PARTLY_READ_BY_QGIS and "|" not in file.layer and file.path.is_file() else None


def _read_file(run: Run, file: VectorPath) -> Source:
    from ..fsar_qgis.vector.columns import typed
    from ..fsar_qgis.vector.reading import as_features

    check_destinations(run, [file])
    features = as_features(str(file), run.control)
    given = {**({"fid": features.ids} if features.ids else {}), **features.attributes}
    columns = {name: typed(values) for name, values in given.items()}
    features = replace(features, attributes={name: values for name, (_, values) in columns.items()}, ids=())
    schema = Schema.of(features, {name: kind for name, (kind, _) in columns.items()})
    return Source(file.layer or file.path.stem, features, schema)


def write_sink(run: Run, name: str, features: Features, schema: Schema, title: str, role: str = "") -> None:
    """Fill the sink of this name, if it is wanted. Once loaded, its layer gets `title` and the style of `role`."""
    if run.given(name) is None and name != "OUTPUT":
        return
    run.control.check()
    schema = _with_usable_key(features, schema)
    target = sink_path(run, name)
    is_temporary = str(run.given(name) or "memory:").startswith(("memory:", QgsProcessing.TEMPORARY_OUTPUT))
    if is_temporary and schema.wkb_type == QgsWkbTypes.Type.Unknown:  # a memory layer cannot mix kinds of geometry
        target = VectorPath(Path(QgsProcessingUtils.generateTempFilename(f"{name}.gpkg")))
    if is_temporary or (target and target.ending != ".shp"):
        features, schema = _with_writable_fields(features, schema, target.ending if target else "")
    if target and is_staged(run, name, target):
        destination = _write_file(run, name, features, schema, target)
    else:
        destination = _fill_sink(run, name, run.parameters.get(name), features, schema, target.path if target else name)
        if target:
            check_written(destination, len(features))
    run.deliver(name, destination, role, title)


def _with_usable_key(features: Features, schema: Schema) -> Schema:
    """Rename a field `fid` whose values cannot be the key that a GeoPackage would make of it."""
    for name, values in zip(schema.names, features.attributes.values()):
        if name.lower() == "fid" and not are_keys(values):
            schema = schema.renamed(name, "source_fid")
    return schema


def _with_writable_fields(features: Features, schema: Schema, ending: str) -> tuple[Features, Schema]:
    """Turn the JSON, list and binary fields that QGIS cannot write to a format into text, as Python's writer does."""
    from ..fsar_qgis.vector.columns import as_text

    names = schema.names_of(*(kind for kind, endings in _WRITTEN_BY_QGIS.items() if ending not in endings))
    columns = dict(features.attributes)
    for key, own in zip(features.attributes, schema.names):
        if own in names:
            columns[key] = [None if value is None else as_text(value) for value in map(from_qt, columns[key])]
    return replace(features, attributes=columns), schema.with_text(names)


def _geometries(features: Features, schema: Schema) -> list[QgsGeometry]:
    geometries = list(map(as_geometry, features.geometries))
    if schema.promotes_to_multi:
        for geometry in geometries:
            geometry.convertToMultiType()
    return geometries


def _qgis_features(features: Features, schema: Schema) -> list[QgsFeature]:
    rows = list(map(QgsFeature, features.ids)) or [QgsFeature() for _ in features.geometries]
    for row, geometry, *values in zip(rows, _geometries(features, schema), *features.attributes.values()):
        row.setGeometry(geometry)
        row.setAttributes(list(map(to_qt, values)))
    return rows


def _for_our_writer(features: Features, schema: Schema) -> Features:
    """Return the features as a sink would hold them, but with Python's values, and with the field `fid` as ids."""
    columns = dict(zip(schema.names, with_python_values(features).attributes.values()))
    ids: Sequence[int] = next((columns.pop(name) for name in schema.names if name.lower() == "fid"), [])
    return Features(as_wkt(schema.crs), list(map(as_wkb, _geometries(features, schema))), columns, ids=ids)


def _write_file(run: Run, name: str, features: Features, schema: Schema, target: VectorPath) -> str:
    """Write a file or a layer as Python's writer does, and have it loaded if the sink was to be."""
    from ..fsar_qgis.vector.staging import staged_vector
    from ..fsar_qgis.vector.writing import SPREADSHEETS, write_features

    given = run.parameters.get(name)
    requested = given if isinstance(given, QgsProcessingOutputLayerDefinition) else QgsProcessingOutputLayerDefinition()
    # QGIS would write a spreadsheet with formulas and no geometry, and blame the disk for an unusual shapefile.
    is_unusual = schema.wkb_type == QgsWkbTypes.Type.Unknown or schema.names_of(*_WRITTEN_BY_QGIS)
    if target.ending in SPREADSHEETS or (target.ending == ".shp" and is_unusual):
        write_features(_for_our_writer(features, schema), str(target), run.control)
    else:
        with staged_vector(target) as location:
            scratch = QgsProcessingOutputLayerDefinition(location)
            options = dict(requested.createOptions)
            if options.get("fileEncoding", "System") == "System":  # on Windows a code page, which loses other scripts
                options["fileEncoding"] = "UTF-8"
            scratch.createOptions = options
            _fill_sink(run, name, scratch, features, schema, target.path)
    if requested.destinationProject is not None:
        label = requested.destinationName or run.algorithm.parameterDefinition(name).description()
        hint = QgsProcessingUtils.LayerHint.Vector
        details = QgsProcessingContext.LayerDetails(label, requested.destinationProject, name, hint)
        run.context.addLayerToLoadOnCompletion(str(target), details)
    return str(target)


def _fill_sink(run: Run, name: str, value: Any, features: Features, schema: Schema, subject: Path | str) -> str:
    """Open `value` as the sink `name`, fill and close it, and return its destination."""
    from ..fsar_qgis.base.gdal_calls import gdal_calls

    fields, rows = QgsFields(), _qgis_features(features, schema)
    for field in schema.fields:
        fields.append(field)
    try:
        sink, destination = run.algorithm.parameterAsSink(
            {**run.parameters, name: value}, name, run.context, fields, schema.wkb_type, schema.crs
        )
    except QgsProcessingException as error:
        raise cannot_write(subject, error) from error
    # Cancelling is no longer honoured here, since it would leave half a layer.
    with gdal_calls(partial(cannot_write, subject)):
        is_written = sink.addFeatures(rows, QgsFeatureSink.Flag.FastInsert) and sink.flushBuffer()
        reason = sink.lastError()
        del sink  # closes the file
    if not is_written:
        raise cannot_write(subject, reason)
    return destination
