"""What tells the meaning of classes: their colours, their names and their attribute table."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from osgeo import gdal, ogr

from ..formats.markup import Markup, element


class Column(NamedTuple):
    """A column of a raster attribute table. `type` and `usage` are GDAL's `GFT_*` and `GFU_*`."""

    name: str
    type: int
    usage: int
    values: Sequence[str]


class Legend(NamedTuple):
    """The names of a band's classes, and its raster attribute table."""

    names: Sequence[str] = ()
    table: Sequence[Column] = ()
    binning: tuple[float, ...] = ()  # the first row's value and the step, where no column holds the values


def read_palette(band: Any) -> list[tuple[int, ...]]:
    """Return the colour of each value of a GDAL band, or nothing if it has no colour table."""
    table = band.GetColorTable()
    return [table.GetColorEntry(index) for index in range(table.GetCount())] if table else []


def read_legend(band: Any, path: Path) -> Legend:
    """Read a GDAL band's legend, without the counts of cells, which no resampled raster would keep."""
    table, binning = band.GetDefaultRAT(), ()
    if table:
        columns = [
            Column(
                table.GetNameOfCol(column),
                table.GetTypeOfCol(column),
                table.GetUsageOfCol(column),
                [table.GetValueAsString(row, column) for row in range(table.GetRowCount())],
            )
            for column in range(table.GetColumnCount())
        ]
        is_binned, *steps = table.GetLinearBinning()
        binning = tuple(steps) if is_binned else ()  # type: ignore[assignment]
    else:
        columns = _esri_table(path.with_name(f"{path.name}.vat.dbf"))
    kept = [column for column in columns if column.usage != gdal.GFU_PixelCount]
    return Legend(band.GetCategoryNames() or (), kept, binning)


def _esri_table(path: Path) -> list[Column]:
    source = gdal.OpenEx(str(path), gdal.OF_VECTOR) if path.is_file() else None
    if source is None:
        return []
    layer = source.GetLayer(0)
    rows = list(layer)
    types = {ogr.OFTInteger: gdal.GFT_Integer, ogr.OFTInteger64: gdal.GFT_Real, ogr.OFTReal: gdal.GFT_Real}
    usages = {"value": gdal.GFU_MinMax, "count": gdal.GFU_PixelCount}
    return [
        Column(
            field.name,
            types.get(field.type, gdal.GFT_String),
            usages.get(field.name.lower(), gdal.GFU_Generic),
            [row.GetFieldAsString(number) for row in rows],
        )
        for number, field in enumerate(layer.schema)
    ]


def sidecar_text(legend: Legend, palette: Sequence[tuple[int, ...]]) -> str:
    """The `.aux.xml` in which GDAL keeps what a GeoTIFF cannot hold. Empty if there is nothing to keep."""
    parts = []
    if legend.names:
        parts.append(element("CategoryNames", *(element("Category", name) for name in legend.names)))
    if palette:
        entries = (element("Entry", **dict(zip(("c1", "c2", "c3", "c4"), colour))) for colour in palette)
        parts += [element("ColorInterp", "Palette"), element("ColorTable", *entries)]
    if legend.table:
        parts.append(_table(legend))
    return element("PAMDataset", element("PAMRasterBand", *parts, band=1)) if parts else ""


def _table(legend: Legend) -> Markup:
    fields = (
        element("FieldDefn", element("Name", name), element("Type", kind), element("Usage", usage), index=number)
        for number, (name, kind, usage, _) in enumerate(legend.table)
    )
    rows = (
        element("Row", *(element("F", value) for value in values), index=number)
        for number, values in enumerate(zip(*(column.values for column in legend.table)))
    )
    binning = dict(zip(("Row0Min", "BinSize"), legend.binning))
    return element("GDALRasterAttributeTable", *fields, *rows, tableType="thematic", **binning)
