"""The folder in the profile for the small files that layers are made of. Any of them can be written again."""

from __future__ import annotations

import hashlib
import html
import json
import os
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ..base.files import write_text

VERSION = 2
LONE_FILES, RESULTS, SERIES = "files", "results", "series"  # the folders of what belongs to no product
SERIES_FILE_TAG = "FSAR_SERIES_FILE"  # on a virtual raster: the time series that it shows a part of
_SHOWN_FILE = re.compile(f'key="(?:FSAR_SOURCE|{SERIES_FILE_TAG})">([^<]*)<')
_IN_A_STORE = re.compile(r"(?:^|[/\\])fsar[/\\]layers-(\d+)[/\\]([\w-]+)[/\\]([\w-]+\.(?:vrt|kml|fgb))(?=$|\|)")


class StoredName(NamedTuple):
    """A file in the store of any profile. The names are all that a saved project keeps of it."""

    version: int
    folder: str
    file: str

    @property
    def path(self) -> Path:
        """The path that the file has, or would have, in this profile's store."""
        return profile_store(self.version) / self.folder / self.file


def profile_store(version: int = VERSION) -> Path:
    """The store's folder in the current QGIS profile."""
    from qgis.core import QgsApplication

    return Path(QgsApplication.qgisSettingsDirPath(), "fsar", f"layers-{version}").absolute()


def unavailable_folder() -> Path:
    """A folder that never exists, to point a layer at while it must not show its file."""
    return profile_store().with_name("unavailable")


def source_file(source: str) -> Path:
    """The file in a layer's source, without the options after `|`."""
    return Path(source.partition("|")[0])


def stored_name(source: str) -> StoredName | None:
    """Parse a layer's source. None unless it lies in a store that this release or an earlier one has written."""
    match = _IN_A_STORE.search(source)
    return StoredName(int(match[1]), match[2], match[3]) if match and int(match[1]) <= VERSION else None


def shown_file(name: StoredName) -> str:
    """The file that a virtual raster of this profile's store shows. Empty if there is none."""
    with suppress(OSError):
        if match := _SHOWN_FILE.search(name.path.read_text("utf-8", "replace")):
            return html.unescape(match[1])
    return ""


def digest(data: bytes) -> str:
    """Twelve hexadecimal digits that tell some bytes from any others."""
    return hashlib.sha256(data).hexdigest()[:12]


def plain_name(title: str) -> str:
    """Shorten a title to ASCII letters, digits and underscores, for use in a file name."""
    return "".join(letter if letter.isascii() and letter.isalnum() else "_" for letter in title)[:60]


def stable_name(title: str, path: Path | str) -> str:
    """A file name that is the same for one path whenever it is loaded, and another for any other path."""
    return f"{plain_name(title)}-{digest(os.fsencode(path))}"


def write_if_changed(path: Path, text: str) -> Path:
    """Write a text file unless it holds that text already: Windows cannot replace a file that a layer has open."""
    with suppress(OSError):
        if path.read_bytes() == text.encode("utf-8", "replace"):
            return path
    write_text(path, text)
    return path


def _states(files: Iterable[Path]) -> list[list[object]]:
    return [[str(file), status.st_size, status.st_mtime_ns] for file in sorted(set(files)) for status in [file.stat()]]


def record_sources(path: Path, files: Iterable[Path]) -> None:
    """Note the files that `path` was made for, with their sizes and times."""
    write_if_changed(path.with_suffix(".json"), json.dumps(_states(files)))


def is_up_to_date(path: Path) -> bool:
    """Whether a file of the store exists, and all that it was made for is still as it was."""
    if path.suffix != ".vrt":
        return path.is_file()
    try:
        recorded = json.loads(path.with_suffix(".json").read_bytes())
        return path.is_file() and recorded == _states(Path(state[0]) for state in recorded)
    except (OSError, ValueError):
        return False
