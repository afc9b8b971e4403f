"""What all algorithms share: their place in the toolbox, and how they fail."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any, ClassVar

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingParameterDefinition,
)
from qgis.PyQt.QtGui import QIcon

from .. import fsar_qgis
from ..fsar_qgis.base.background import stoppable
from ..fsar_qgis.base.errors import FsarError
from ..fsar_qgis.base.i18n import tr, translatable
from ..fsar_qgis.base.manual import HELP_SCHEME
from ..fsar_qgis.layers.projects.selection import (
    Trait,
    current_product,
    is_in_desktop,
    likeliest_layers,
    product_argument,
)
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


class FsarAlgorithm(QgsProcessingAlgorithm):
    """Declares an algorithm. Its id is its class name in lower case, and so is the name of the job that it calls."""

    TITLE: str
    GROUP: str
    TAGS: str  # separated by commas
    HELP: tuple[str, ...]
    ACCEPTS: ClassVar[Mapping[str, Trait]] = {}  # the layers that fit each parameter, for menus and dialogs
    MENU_RANK = 0  # its place in the F-SAR menu, from 1, if it has one

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        """Return the algorithm's parameters, in the order of its dialog."""
        raise NotImplementedError

    def perform(self, run: Run) -> None:
        """Call the job. What `run` does not write by itself goes into `run.results`."""
        getattr(fsar_qgis, self.name())(**run.arguments)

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
        if is_in_desktop():
            self.suggest(declared)
        for parameter in declared.values():
            self.addParameter(parameter)

    def suggest(self, declared: Mapping[str, QgsProcessingParameterDefinition]) -> None:
        """Let a dialog open with the loaded product and with layers that fit, where it would take any."""
        origin = current_product()
        if origin is None:
            return
        optional = QgsProcessingParameterDefinition.Flag.FlagOptional
        needed = {name for name, parameter in declared.items() if not parameter.flags() & optional}
        accepted = {name: trait for name, trait in self.ACCEPTS.items() if name in needed - {"PRODUCT"}}
        values = likeliest_layers(accepted)
        if "PRODUCT" in needed:
            values.update(PRODUCT=product_argument(origin), BAND=origin.band)
        for name, value in values.items():
            if name in declared and value:
                declared[name].setGuiDefaultValueOverride(value)

    def validateInputCrs(self, parameters: dict[str, Any], context: QgsProcessingContext) -> bool:
        """The jobs take any mix of coordinate systems, and the stock check would open a layer on each raster."""
        return True

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback | None
    ) -> dict[str, Any]:
        wording = Wording(self)
        feedback = feedback or QgsProcessingFeedback()
        try:
            with stoppable(feedback.cancel):
                run = Run(self, parameters, context, feedback, wording)
                with run.in_project():
                    self.perform(run)
                return run.finish()
        except FsarError as error:
            message = wording(str(error))
        except MemoryError:
            message = tr("Out of memory. Close other programs, use fewer threads, or choose a smaller input.")
        raise QgsProcessingException(message)
