"""The shipped models as algorithms.

The files ask for rasters as text, lest QGIS open a layer on a product, and are not translated. These do better.
"""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsProcessingModelAlgorithm, QgsProcessingParameterDefinition

from ...fsar_qgis.base.errors import FormatError
from ...fsar_qgis.base.i18n import tr, translatable
from .. import parameters
from ..algorithm import FsarAlgorithm
from ..run import Run

MODELS = Path(__file__).resolve().parents[1] / "models"


class _Workflow(FsarAlgorithm):
    GROUP = "workflows"

    def perform(self, run: Run) -> None:
        model, path = QgsProcessingModelAlgorithm(), MODELS / f"{self.name()}.model3"
        if not model.fromFile(str(path)):
            raise FormatError(path, tr("This part of the plugin is missing or damaged. Install the plugin again."))
        values = {}
        for definition in model.parameterDefinitions():
            name = definition.name()
            values[name] = run.arguments["output" if definition.isDestination() else name.lower()]
        model.run(values, run.context, run.feedback, {}, False)
        run.control.check()


def _slc() -> QgsProcessingParameterDefinition:
    return parameters.raster("INPUT", tr("SLC"), tr("An slc or slc_coreg file of one polarisation, or its layer."))


class SlcToSigma0(_Workflow):
    TITLE = translatable("SLC to sigma-0 map")
    TAGS = translatable("model, calibration, geocoding, sigma0, decibel")
    HELP = (
        translatable("Calibrates an SLC to sigma-0 in decibels and puts it on the map, in one step."),
        translatable(
            "It runs Calibrate backscatter and then Geocode. To adapt it, open slctosigma0.model3 from the plugin's "
            "folder processing_provider/models in the model designer."
        ),
    )

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        return [
            _slc(),
            *parameters.looks(),
            parameters.product_of_input(),
            parameters.grid(),
            parameters.raster_output("OUTPUT", tr("Sigma-0"), tr("A GeoTIFF on the map, in decibels.")),
        ]


class SlcToGamma0(_Workflow):
    TITLE = translatable("SLC to gamma-0 map on an elevation model")
    TAGS = translatable("model, calibration, geocoding, gamma0, decibel, DEM, lidar, canopy")
    HELP = (
        translatable("Calibrates an SLC to gamma-0 in decibels and puts it on the map at your own heights."),
        translatable(
            "It runs Calibrate backscatter and then Regeocode. Your heights place the image; the calibration uses "
            "the product's own incidence angles. To adapt it, open slctogamma0.model3 from the plugin's folder "
            "processing_provider/models in the model designer."
        ),
    )

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        return [
            _slc(),
            parameters.dem(),
            *parameters.heights(),
            *parameters.looks(),
            parameters.product_of_input(),
            parameters.grid(),
            parameters.raster_output("OUTPUT", tr("Gamma-0"), tr("A GeoTIFF on the map, in decibels.")),
        ]
