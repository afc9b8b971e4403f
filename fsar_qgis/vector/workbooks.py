"""The cells of a workbook's sheets as text, with dates in ISO 8601."""

from __future__ import annotations

import re
import zipfile
from collections.abc import Collection
from contextlib import suppress
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from typing import NamedTuple

from osgeo import gdal

from ..base.files import cannot_read
from ..base.gdal_calls import gdal_calls, required
from .columns import as_text, get_value
from .paths import VectorPath

Row = tuple[int, list[str]]  # a line's number and its cells

_OGR_DATE = r"[0-9]{4}/[0-9]{2}/[0-9]{2}(?: [0-9]{2}:[0-9]{2}:[0-9]{2}(?:\.[0-9]{3})?)?"  # in a column that has text
_FROM_1900_TO_1904 = timedelta(days=1462)


class _Calendar(NamedTuple):
    """What OGR's dates of a workbook need: it counts every day from 1900, but Excel for Mac counted from 1904."""

    shift: timedelta = timedelta()
    typed: Collection[str] = ()  # texts that merely look like OGR's dates

    @classmethod
    def of(cls, path: Path) -> _Calendar:
        """Read the date system of an XLSX file. Other formats need no shift."""
        with suppress(KeyError, zipfile.BadZipFile), zipfile.ZipFile(path) as book:
            if re.search(rb"""\bdate1904\s*=\s*["'](1|true)["']""", book.read("xl/workbook.xml")):
                parts = (book.read(name).decode(errors="replace") for name in book.namelist() if name.endswith(".xml"))
                return cls(
                    _FROM_1900_TO_1904, {text for part in parts for text in re.findall(f">({_OGR_DATE})<", part)}
                )
        return cls()

    def text_of(self, value: object) -> str:
        """Return a cell's value as text."""
        text = "" if value is None else as_text(value)
        if re.fullmatch(_OGR_DATE, text) or (not isinstance(value, str) and re.match("[0-9]{4}-", text)):
            with suppress(ValueError, OverflowError):
                moment = datetime.fromisoformat(text.replace("/", "-"))
                moment += timedelta() if text in self.typed else self.shift
                return moment.isoformat().removesuffix("T00:00:00")
        return text.strip()


def read_sheets(source: VectorPath) -> dict[str, list[Row]]:
    """Read the rows of the named sheet, or else of every sheet."""
    options = {f"OGR_{driver}_HEADERS": "DISABLE" for driver in ("XLSX", "ODS", "XLS")}
    sheets = {}
    with gdal_calls(partial(cannot_read, source.path), strict=True, **options):
        dataset = required(gdal.OpenEx(str(source.path), gdal.OF_VECTOR | gdal.OF_VERBOSE_ERROR))
        calendar = _Calendar.of(source.path)
        for sheet in map(dataset.GetLayer, range(dataset.GetLayerCount())):
            if source.layer.lower() in ("", sheet.GetName().lower()):
                fields = list(enumerate(sheet.schema))
                sheets[sheet.GetName()] = [
                    (row.GetFID(), [calendar.text_of(get_value(row, *field)) for field in fields]) for row in sheet
                ]
    return sheets
