"""The F-SAR branch of the Processing toolbox."""

from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..fsar_qgis.base.i18n import tr
from .algorithm import ICON
from .algorithms.calibrate import Calibrate
from .algorithms.composite import Composite
from .algorithms.demtoslant import DemToSlant
from .algorithms.footprints import Footprints
from .algorithms.geocode import Geocode
from .algorithms.interferogram import Interferogram
from .algorithms.plotstatistics import PlotStatistics
from .algorithms.rastertoslant import RasterToSlant
from .algorithms.regeocode import Regeocode
from .algorithms.sample import Sample
from .algorithms.tracks import Tracks
from .algorithms.vectortomap import VectorToMap
from .algorithms.vectortoslant import VectorToSlant
from .algorithms.workflows import SlcToGamma0, SlcToSigma0

ALGORITHMS = (
    Calibrate,
    Geocode,
    Regeocode,
    RasterToSlant,
    VectorToSlant,
    VectorToMap,
    DemToSlant,
    PlotStatistics,
    Composite,
    Interferogram,
    Footprints,
    Tracks,
    Sample,
    SlcToSigma0,
    SlcToGamma0,
)


class FsarProvider(QgsProcessingProvider):
    def id(self) -> str:
        return "fsar"

    def name(self) -> str:
        return "F-SAR"

    def longName(self) -> str:
        return tr("F-SAR airborne radar")

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def loadAlgorithms(self) -> None:
        for algorithm in ALGORITHMS:
            self.addAlgorithm(algorithm())

    def supportedOutputRasterLayerExtensions(self) -> list[str]:
        return ["tif", "tiff"]

    def defaultRasterFileExtension(self) -> str:
        return "tif"
