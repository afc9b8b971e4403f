"""The lasting folder for the small files that layers are made of. Saved projects point into it."""

from __future__ import annotations

import hashlib
import os
from contextlib import suppress
from pathlib import Path

from ..base.files import write_text


def profile_store() -> Path:
    from qgis.core import QgsApplication

    return Path(QgsApplication.qgisSettingsDirPath(), "fsar", "layers-1").absolute()


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:12]


def stable_name(title: str, path: Path) -> str:
    """The same for one file or folder whenever it is loaded, and another for a copy elsewhere."""
    plain = "".join(letter if letter.isascii() and letter.isalnum() else "_" for letter in title)
    return f"{plain[:60]}-{digest(os.fsencode(path))}"


def keep(path: Path, text: str) -> Path:
    """Write only what has changed: Windows cannot replace a file that a layer holds open."""
    with suppress(OSError):
        if path.read_bytes() == text.encode("utf-8", "replace"):
            return path
    write_text(path, text)
    return path
