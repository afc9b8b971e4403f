"""The entry point that QGIS calls."""

from __future__ import annotations

import importlib
import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from qgis.gui import QgisInterface

    from .fsar_qgis.plugin import FsarPlugin


def _forget_submodules() -> None:
    """Make Python read the plugin's files anew. QGIS forgets this module, but misses some of those below it."""
    for name in list(sys.modules):
        if name.startswith(f"{__name__}."):
            sys.modules.pop(name, None)
    importlib.invalidate_caches()


# Any submodule that is there before its package was left by an earlier release, or by a start that failed.
_forget_submodules()


def classFactory(iface: QgisInterface | None) -> FsarPlugin:
    """Create the plugin. `qgis_process` has no interface and passes None."""
    from .fsar_qgis.plugin import FsarPlugin

    return FsarPlugin(iface, _forget_submodules)
