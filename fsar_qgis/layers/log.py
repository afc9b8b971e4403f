"""Our tab in the log of QGIS."""

from __future__ import annotations

from qgis.core import Qgis, QgsApplication, QgsMessageLog

from ..base.control import Control

TAB = "F-SAR"


def log_warning(text: str) -> None:
    """Write a warning into the plugin's tab of the log."""
    QgsMessageLog.logMessage(without_markup(text), TAB, Qgis.MessageLevel.Warning)


def log_info(text: str) -> None:
    """Write a line into the plugin's tab of the log, without alerting the user."""
    QgsMessageLog.logMessage(without_markup(text), TAB, Qgis.MessageLevel.Info, False)


def without_markup(text: str) -> str:
    """Replace angle brackets by look-alikes, so that text from a file stays text.

    QGIS reads markup in some panels and versions and not in others, so entities are no way out.
    """
    return text.replace("<", "‹").replace(">", "›")


def logging_control() -> Control:
    """A `Control` that writes into the log of QGIS, and keeps to the number of threads set there."""
    limit = QgsApplication.maxThreads()
    return Control(limit if limit > 0 else Control().threads, info=log_info, warning=log_warning)
