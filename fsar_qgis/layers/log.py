"""Our tab in the log of QGIS."""

from __future__ import annotations

from qgis.core import Qgis, QgsApplication, QgsMessageLog

from ..base.control import Control

TAB = "F-SAR"


def log_warning(text: str) -> None:
    QgsMessageLog.logMessage(_as_text(text), TAB, Qgis.MessageLevel.Warning)


def log_info(text: str) -> None:
    QgsMessageLog.logMessage(_as_text(text), TAB, Qgis.MessageLevel.Info, False)


def _as_text(text: str) -> str:
    """Some versions of the log panel read markup and others do not, so entities are no way out."""
    return text.replace("<", "‹").replace(">", "›")


def logging_control() -> Control:
    limit = QgsApplication.maxThreads()
    return Control(limit if limit > 0 else Control().threads, info=log_info, warning=log_warning)
