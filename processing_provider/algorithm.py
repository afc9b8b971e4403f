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
from ..fsar_qgis.base.manual import HELP_SCHEME
from ..fsar_qgis.layers.selection import product_at_hand
from .run import Run
from .wording import Wording

ICON = str(Path(__file__).resolve().parents[1] / "fsar_qgis" / "icons" / "fsar.svg")
GROUPS = {
    "backscatter": translatable("Backscatter and analysis"),
    "tomap": translatable("Slant range to map"),
    "toslant": translatable("Map to slant range"),
    "products": translatable("Products"),
    "workflows": translatable("Workflows"),
}


def _suggest_product(parameters: dict[str, QgsProcessingParameterDefinition]) -> None:
    """Let a dialog open with the loaded product and its band, where the inputs cannot tell them."""
    product = parameters.get("PRODUCT")
    is_needed = product is not None and not product.flags() & QgsProcessingParameterDefinition.Flag.FlagOptional
    if is_needed and (origin := product_at_hand()):
        for name, value in (("PRODUCT", origin.folder), ("BAND", origin.band)):
            if name in parameters and value:
                parameters[name].setGuiDefaultValueOverride(value)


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

    def helpUrl(self) -> str:
        """The desktop opens this in the manual that ships with the plugin."""
        return f"{HELP_SCHEME}:{self.name()}"

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def createInstance(self) -> FsarAlgorithm:
        return type(self)()

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        declared = {parameter.name(): parameter for parameter in self.declare()}
        _suggest_product(declared)
        for parameter in declared.values():
            self.addParameter(parameter)

    def validateInputCrs(self, parameters: dict[str, Any], context: QgsProcessingContext) -> bool:
        """The jobs take any mix of coordinate systems, and the stock check would open a layer on each raster."""
        return True

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback | None
    ) -> dict[str, Any]:
        wording = Wording(self)
        try:
            run = Run(self, parameters, context, feedback or QgsProcessingFeedback(), wording)
            self.perform(run)
            return run.finish()
        except FsarError as error:
            message = wording(str(error))
        except MemoryError:
            message = tr("Out of memory. Close other programs, use fewer threads, or choose a smaller input.")
        raise QgsProcessingException(message)
