"""What all algorithms share: their place in the toolbox, and how they fail."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingParameterDefinition,
)
from qgis.PyQt.QtGui import QIcon

from ..fsar_qgis.base.errors import FsarError
from ..fsar_qgis.base.i18n import tr, translatable
from .run import Run

ICON = str(Path(__file__).resolve().parents[1] / "fsar_qgis" / "icons" / "fsar.svg")
GROUPS = {
    "backscatter": translatable("Backscatter and analysis"),
    "tomap": translatable("Slant range to map"),
    "toslant": translatable("Map to slant range"),
    "products": translatable("Products"),
    "workflows": translatable("Workflows"),
}


class FsarAlgorithm(QgsProcessingAlgorithm):
    """An algorithm's id is its class name in lower case. `TAGS` are separated by commas."""

    TITLE: str
    GROUP: str
    TAGS: str
    HELP: tuple[str, ...]

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        raise NotImplementedError

    def perform(self, run: Run) -> None:
        """Call the job. What `run` does not write by itself goes into `run.results`."""
        raise NotImplementedError

    def name(self) -> str:
        return type(self).__name__.lower()

    def displayName(self) -> str:
        return tr(self.TITLE)

    def groupId(self) -> str:
        return self.GROUP

    def group(self) -> str:
        return tr(GROUPS[self.GROUP])

    def tags(self) -> list[str]:
        return ["f-sar", "fsar", "sar", "radar", *(tag.strip() for tag in tr(self.TAGS).split(","))]

    def shortDescription(self) -> str:
        return tr(self.HELP[0])

    def shortHelpString(self) -> str:
        return "\n".join(map(tr, self.HELP))

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def createInstance(self) -> FsarAlgorithm:
        return type(self)()

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        for parameter in self.declare():
            self.addParameter(parameter)

    def validateInputCrs(self, parameters: dict[str, Any], context: QgsProcessingContext) -> bool:
        """The jobs take any mix of coordinate systems, and the stock check would open a layer on each raster."""
        return True

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback | None
    ) -> dict[str, Any]:
        try:
            run = Run(self, parameters, context, feedback or QgsProcessingFeedback())
            self.perform(run)
            return run.finish()
        except FsarError as error:
            message = str(error)
        except MemoryError:
            message = tr("Out of memory. Close other programs, use fewer threads, or choose a smaller input.")
        raise QgsProcessingException(message)
