"""One layer among the others of a GeoPackage."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from traceback import clear_frames
from typing import Any

from osgeo import gdal, ogr

from ..base.errors import OutputError
from ..base.files import cannot_write
from ..base.gdal_calls import gdal_calls, required
from ..base.i18n import tr


def tables(path: Path) -> dict[str, str]:
    """Return the kind of each table of a GeoPackage, such as `features` or `tiles`, by its name in lower case."""

    def unusable(reason: str) -> OutputError:
        message = tr("Cannot be opened as a GeoPackage ({reason}), so no layer can be added. Choose another file.")
        return OutputError(path, message.format(reason=reason))

    with gdal_calls(unusable, strict=False):
        flags = gdal.OF_VECTOR | gdal.OF_UPDATE | gdal.OF_VERBOSE_ERROR  # read-only, it needs a vector layer
        dataset = required(gdal.OpenEx(str(path), flags, ["GPKG"]))
        rows = required(dataset.ExecuteSQL("SELECT table_name, data_type FROM gpkg_contents"))
        try:
            return {row.GetField(0).lower(): row.GetField(1) for row in rows}
        finally:
            dataset.ReleaseResultSet(rows)


def refuse_raster_table(path: Path, layer: str) -> None:
    """Raise if the GeoPackage has a raster under the name of a layer that is to be written."""
    if tables(path).get(layer.lower(), "features") not in ("features", "attributes"):
        raise OutputError(path, tr("Its layer {name} is a raster. Choose another layer name.").format(name=layer))


def put_layer(staged: str, path: Path, name: str) -> None:
    """Copy the only layer of the GeoPackage `staged` into that at `path`, in place of any layer called `name`.

    One transaction does it in the file itself, since Windows cannot replace a file whose other layers are open.
    """
    refuse_raster_table(path, name)
    with gdal_calls(partial(cannot_write, path)):
        source = required(gdal.OpenEx(staged, gdal.OF_VECTOR))
        target = required(gdal.OpenEx(str(path), gdal.OF_VECTOR | gdal.OF_UPDATE | gdal.OF_VERBOSE_ERROR, ["GPKG"]))
        try:
            check_status(target.StartTransaction())
            try:
                for index in reversed(range(target.GetLayerCount())):
                    if target.GetLayer(index).GetName().lower() == name.lower():
                        check_status(target.DeleteLayer(index))
                _copy_layer(source.GetLayer(0), target, name)
                check_status(target.CommitTransaction())
            except BaseException as error:
                clear_frames(error.__traceback__)  # they would keep both files open
                target.RollbackTransaction()
                raise
        finally:
            source = target = None


def create_with_layer(staged: str, location: str, name: str) -> None:
    """Inside `gdal_calls`: make a GeoPackage that has the only layer of `staged` under the name `name`."""
    source = required(gdal.OpenEx(staged, gdal.OF_VECTOR))
    target = required(gdal.GetDriverByName("GPKG").Create(location, 0, 0, 0, gdal.GDT_Unknown))
    check_status(target.StartTransaction())
    _copy_layer(source.GetLayer(0), target, name)
    check_status(target.CommitTransaction())


def _copy_layer(source: Any, target: Any, name: str) -> None:
    """Copy a layer with its ids. OGR's `CopyLayer` starts a transaction of its own, and copies nothing inside ours."""
    options = [f"FID={source.GetFIDColumn()}", f"GEOMETRY_NAME={source.GetGeometryColumn() or 'geom'}"]
    layer = required(target.CreateLayer(name, source.GetSpatialRef(), source.GetGeomType(), options))
    for field in source.schema:
        check_status(layer.CreateField(field))
    for row in source:
        copy = ogr.Feature(layer.GetLayerDefn())
        copy.SetFrom(row)
        copy.SetFID(row.GetFID())
        check_status(layer.CreateFeature(copy))
    check_status(layer.SyncToDisk())  # builds the spatial index now, and so inside the transaction


def check_status(status: int | None) -> None:
    """Inside `gdal_calls`: stop at a failure that OGR only returns."""
    if status:
        raise RuntimeError(gdal.GetLastErrorMsg() or f"OGR error {status}")
