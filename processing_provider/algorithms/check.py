"""Whether a delivery is whole, and whether the plugin's reading of it holds."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsProcessingOutputNumber,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterFileDestination,
)

from ... import fsar_qgis
from ...fsar_qgis.base.files import absolute
from ...fsar_qgis.base.i18n import tr, translatable
from .. import parameters
from ..algorithm import FsarAlgorithm
from ..run import Run


class Check(FsarAlgorithm):
    TITLE = translatable("Check product")
    GROUP = "products"
    TAGS = translatable("verify, validate, test, complete, damaged, truncated, report, delivery")
    MENU_RANK = 99  # last
    HELP = (
        translatable("Tells whether a copy of a delivery is whole, and whether the plugin reads it rightly."),
        translatable(
            "The files of a delivery must agree with each other. This compares the amplitude images with the SLC, the "
            "geocoded images with the plugin's own geocoding, the lookup tables with the corners and the track, and "
            "phase and coherence with the plugin's interferogram. It reads only small windows, and takes seconds for "
            "each pass."
        ),
        translatable(
            "Each comparison is ok, a problem, or skipped for a stated reason. A problem does not make the run fail: "
            "PROBLEMS counts them."
        ),
    )

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        report = QgsProcessingParameterFileDestination(
            "OUTPUT", tr("Report"), tr("Web pages") + " (*.html)", None, True
        )
        help = tr(
            "A web page with each figure, its limit and what to do. It holds no image data and no absolute path, so "
            "you can attach it to a bug report."
        )
        return [parameters.products(), parameters.explained(report, help)]

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        super().initAlgorithm(configuration)
        self.addOutput(QgsProcessingOutputNumber("PROBLEMS", tr("Number of problems")))

    def perform(self, run: Run) -> None:
        if run.arguments["output"]:
            report = absolute(self.parameterAsFileOutput(run.parameters, "OUTPUT", run.context))
            run.arguments["output"] = run.results["OUTPUT"] = str(report)
        findings = fsar_qgis.check(**run.arguments)
        run.results["PROBLEMS"] = sum(finding.verdict == "problem" for finding in findings)
