"""The desktop. What QGIS imports at start-up leaves the core alone until it is needed."""

from __future__ import annotations

from pathlib import Path

from qgis.PyQt.QtGui import QIcon

LAST_FOLDER = "fsar/last_folder"


def icon(name: str) -> QIcon:
    """Load one of the plugin's icons by its name, without `.svg`."""
    return QIcon(str(Path(__file__).resolve().parents[1] / "icons" / f"{name}.svg"))
