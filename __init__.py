"""The entry point that QGIS calls."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from qgis.gui import QgisInterface

    from .fsar_qgis.plugin import FsarPlugin


def classFactory(iface: QgisInterface | None) -> FsarPlugin:
    """Create the plugin. `qgis_process` has no interface and passes None."""
    from .fsar_qgis.plugin import FsarPlugin

    return FsarPlugin(iface)
