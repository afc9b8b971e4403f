"""Problems go to the message bar and to the log."""

from __future__ import annotations

import html
from collections.abc import Sequence

from qgis.core import Qgis
from qgis.gui import QgsMessageBar

from ..base.i18n import tr
from ..layers.log import TAB, log_warning


def inform(bar: QgsMessageBar, text: str) -> None:
    """Show a note in a message bar for some seconds."""
    bar.pushMessage(TAB, html.escape(text), Qgis.MessageLevel.Info, 12)


def report(bar: QgsMessageBar, problems: Sequence[str]) -> None:
    """Log each problem, and show the first in a message bar until it is dismissed."""
    for problem in problems:
        log_warning(problem)
    if problems:
        several = tr("{count} problems, all listed in the log. The first: {problem}")
        text = several.format(count=len(problems), problem=problems[0]) if len(problems) > 1 else problems[0]
        bar.pushMessage(TAB, html.escape(text), Qgis.MessageLevel.Warning, 0)
