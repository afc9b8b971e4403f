"""Reading tables of positions, as spreadsheets save them. OGR knows neither their title rows nor their code pages."""

from __future__ import annotations

import codecs
import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path

from osgeo import osr

from ..base.control import Control
from ..base.crs import LONLAT
from ..base.errors import FormatError
from ..base.files import cannot_read, sibling
from ..base.gdal_calls import gdal_calls
from ..base.i18n import tr
from ..formats.text import decode_text
from . import wkb
from .cells import MISSING, as_dates, as_numbers, text_warning
from .coordinates import coordinate_columns, parse_coordinate
from .paths import VectorPath
from .table import Features, unused_name
from .workbooks import Row, read_sheets

TEXT_TABLES = (".csv", ".tsv", ".txt")
WORKBOOKS = (".xlsx", ".ods", ".xls")

_CODE_PAGES = ("cp1252", "cp850", "mac_roman")  # of Excel's CSV, CSV (MS-DOS) and CSV (Macintosh)
_MOST_TITLE_ROWS = 50


def read_spreadsheet(source: VectorPath, control: Control) -> Features:
    """Read a CSV file or a workbook as points, one for each row below the header.

    Longitude and latitude are WGS 84, unless a `.prj` file says otherwise.
    """
    path = source.path
    (_, headings), *rows = _workbook_rows(source) if source.ending in WORKBOOKS else _text_rows(path, control)
    east, north, in_degrees = coordinate_columns(headings) or ([], [], False)
    if len(east) > 1 or len(north) > 1:
        message = tr("Has several columns of coordinates: {names}. Rename those that are not meant.")
        raise FormatError(path, message.format(names=", ".join(headings[index] for index in sorted(east + north))))
    rows = _data_rows(rows, headings, path)
    axes = east[0], north[0]
    crs = _crs(path, in_degrees)
    if crs == LONLAT:
        message = tr("{path}: The columns {east} and {north} are taken as longitude and latitude in WGS 84.")
        control.info(message.format(path=path, east=headings[axes[0]], north=headings[axes[1]]))
    points = [_position(row, headings, axes, in_degrees, path) for row in rows]
    if unplaced := [str(line) for (line, _), point in zip(rows, points) if point is None]:
        message = tr("{path}: These lines have no coordinates: {lines}.")
        control.warning(message.format(path=path, lines=", ".join(unplaced[:20]) + " …" * (len(unplaced) > 20)))

    decimal_mark = "," if any("," in cells[axis] for _, cells in rows for axis in axes) else "."
    columns: dict[str, list[object]] = {}
    for index, heading in enumerate(headings):
        texts = [cells[index] for _, cells in rows]
        if heading or any(texts):
            name = unused_name(heading or f"field_{index + 1}", columns)
            if index in axes:
                columns[name] = [point and point[axes.index(index)] for point in points]
            else:
                columns[name] = column_values(heading, texts, decimal_mark, path, control)
    return Features(crs, [wkb.point(*point) if point else None for point in points], columns, str(source))


def _no_header(path: Path) -> FormatError:
    return FormatError(path, tr("Has no columns of coordinates. Head them lon and lat, and give degrees in WGS 84."))


def _header_index(rows: Iterable[Row]) -> int | None:
    candidates = enumerate(islice(rows, _MOST_TITLE_ROWS))
    return next((index for index, (_, cells) in candidates if coordinate_columns(cells)), None)


def _split(text: str, delimiter: str, *, strict: bool = False) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=strict)
    for cells in reader:
        yield reader.line_num, [cell.strip() for cell in cells]


def _decodings(data: bytes) -> list[tuple[str, str]]:
    """The texts that the bytes may be, each with its code page unless it is Unicode."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return [(data.decode("utf-32", "replace"), "")]
    if data.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in data[:2]:
        return [(decode_text(data), "")]
    with suppress(UnicodeDecodeError):
        return [(data.decode(), "")]
    return [(data.decode(page, "replace"), page) for page in _CODE_PAGES]


def _text_rows(path: Path, control: Control) -> list[Row]:
    """Read a text file from its header on, with the delimiter and code page that reveal columns of coordinates."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise cannot_read(path, error) from error
    for text, code_page in _decodings(data):
        text = text.rstrip("\x1a").replace("\0", "")  # the end mark of DOS, and the padding of fixed widths
        for delimiter in ";\t,| ":
            header = None
            with suppress(csv.Error):
                header = _header_index(_split(text, delimiter))
            if header is None:
                continue
            if code_page:
                message = tr("{path}: Is not UTF-8, and is read as {page}. If letters are wrong, save it as CSV UTF-8.")
                control.warning(message.format(path=path, page=code_page))
            try:
                rows = list(_split(text, delimiter))[header:]
                if any("\n" in cell or "\r" in cell for _, cells in rows for cell in cells):
                    list(_split(text, delimiter, strict=True))  # an open quote swallows the rows below it
            except csv.Error as error:
                message = tr("Has a quotation mark that is not closed. Save it again from the spreadsheet.")
                raise FormatError(path, message) from error
            return rows
    raise _no_header(path)


def _workbook_rows(source: VectorPath) -> list[Row]:
    """Read the named sheet, or the only one with coordinates, from its header on."""
    sheets = {}
    for name, rows in read_sheets(source).items():
        if (header := _header_index(rows)) is not None:
            sheets[name] = rows[header:]
    if len(sheets) > 1:
        message = tr("Holds the layers {layers}. Name one after the path, as in {example}.")
        example = VectorPath(Path(source.path.name), next(iter(sheets)))
        raise FormatError(source.path, message.format(layers=", ".join(sheets), example=example))
    if not sheets:
        raise _no_header(source.path)
    return sheets.popitem()[1]


def _data_rows(rows: Sequence[Row], headings: list[str], path: Path) -> list[Row]:
    """Pad the rows to the header's width, and drop empty ones and repeats of the header."""
    width = len(headings)
    for line, cells in rows:
        if any(cells[width:]):
            message = tr(
                "Line {line} has more cells than the header. Put quotes around values that hold a separator. "
                "From R, write the table with row.names=FALSE."
            )
            raise FormatError(path, message.format(line=line))
    return [(line, (cells + [""] * width)[:width]) for line, cells in rows if any(cells) and cells != headings]


def _crs(path: Path, in_degrees: bool) -> str:
    """A `.prj` file may be that of a shapefile of the same name, so a projected one does not apply to degrees."""
    file = sibling(path, f"{path.stem}.prj")
    if file is not None:
        with gdal_calls(partial(cannot_read, file)):
            reference = osr.SpatialReference()
            try:
                reference.SetFromUserInput(decode_text(file.read_bytes()).strip())
            except OSError as error:
                raise cannot_read(file, error) from error
            if reference.IsGeographic() or not in_degrees:
                return reference.ExportToWkt(["FORMAT=WKT2_2018"])
    return LONLAT if in_degrees else ""


def _position(
    row: Row, headings: list[str], axes: tuple[int, int], in_degrees: bool, path: Path
) -> tuple[float, ...] | None:
    line, cells = row
    if any(cells[axis].lower() in MISSING for axis in axes):
        return None
    position = []
    for axis, hemispheres, limit in zip(axes, ("EW", "NS"), (360, 90)):
        value = parse_coordinate(cells[axis], hemispheres if in_degrees else "")
        where = {"line": line, "name": headings[axis], "text": cells[axis][:40]}
        if value is None:
            message = tr("Line {line} has “{text}” as {name}, which is no coordinate. Write it like 19.70171.")
            raise FormatError(path, message.format(**where))
        if in_degrees and abs(value) > limit:
            message = tr(
                "Line {line} has {text} as {name}, which cannot be degrees, so the coordinate system is unknown. "
                "Correct it, or add the table to QGIS as delimited text with its coordinate system."
            )
            raise FormatError(path, message.format(**where))
        position.append(value)
    return tuple(position)


def column_values(heading: str, texts: list[str], decimal_mark: str, path: Path, control: Control) -> list[object]:
    """Return a column as numbers, as a workbook's dates, or else as text with None for an empty cell."""
    values = as_numbers(heading, texts, decimal_mark)
    if values is None and path.suffix.lower() in WORKBOOKS:
        values = as_dates(texts)
    if values is None and (warning := text_warning(heading, texts, decimal_mark)):
        control.warning(f"{path}: {warning}")
    return [text or None for text in texts] if values is None else values
