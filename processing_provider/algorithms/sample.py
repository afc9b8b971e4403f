"""A simulated product to try everything on."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingOutputFolder,
    QgsProcessingOutputRasterLayer,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterFolderDestination,
)

from ... import fsar_qgis
from ...fsar_qgis.base.choices import DEFAULT_FORMAT, Format
from ...fsar_qgis.base.i18n import tr, translatable
from .. import parameters
from ..algorithm import FsarAlgorithm
from ..run import Run


class Sample(FsarAlgorithm):
    TITLE = translatable("Create sample product")
    GROUP = "products"
    TAGS = translatable("example, demo, simulation, test data, tutorial")
    HELP = (
        translatable("Simulates a small F-SAR product to try the other algorithms on."),
        translatable(
            "It shows fields, a forest, a river and corner reflectors in four polarisations at L band. A second "
            "pass for interferometry, a surface model and field plots come with it. It is not real data."
        ),
        translatable("Two later flights, one of them in the opposite heading, show how the crops change."),
    )

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        format = tr("RAT is DLR's own raster format. The plugin reads both alike.")
        folder = tr("The folder to write into. An earlier sample there is replaced, and other files stay as they are.")
        stack = tr(
            "Writes 11 passes over forest and fields instead, in HH and HV, to try tomograms on. The true ground "
            "comes with them as terrain_model.tif, and there are no plots."
        )
        return [
            parameters.choice("FORMAT", tr("Format"), format, Format, DEFAULT_FORMAT),
            parameters.switch("STACK", tr("Stack for tomography"), stack),
            parameters.explained(QgsProcessingParameterFolderDestination("OUTPUT", tr("Sample folder")), folder),
        ]

    def initAlgorithm(self, configuration: dict[str, Any] | None = None) -> None:
        super().initAlgorithm(configuration)
        self.addOutput(QgsProcessingOutputFolder("PRODUCT", tr("Product folder")))
        self.addOutput(QgsProcessingOutputRasterLayer("SURFACE_MODEL", tr("Surface model")))
        self.addOutput(QgsProcessingOutputVectorLayer("PLOTS", tr("Plots")))

    def perform(self, run: Run) -> None:
        product = fsar_qgis.sample(**run.arguments)
        folder = Path(run.arguments["output"])
        run.results.update(
            OUTPUT=str(folder),
            PRODUCT=str(product),
            SURFACE_MODEL=str(folder / "surface_model.tif"),
        )
        if not run.arguments.get("stack"):
            run.results["PLOTS"] = str(folder / "plots.geojson")
