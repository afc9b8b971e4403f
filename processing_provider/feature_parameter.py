"""The parameter for features, which also takes the files that only our own reader opens."""

from __future__ import annotations

import os
from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingParameterFeatureSource, QgsProperty

from ..fsar_qgis.formats.vector_files import VectorPath


class FeatureParameter(QgsProcessingParameterFeatureSource):
    """Accepts any existing file, such as a table in UTF-16 or a zip with folders. The job says what is wrong."""

    def clone(self) -> FeatureParameter:
        copy = FeatureParameter(self.name())
        copy.fromVariantMap(self.toVariantMap())
        return copy

    def checkValueIsAcceptable(self, value: Any, context: QgsProcessingContext | None = None) -> bool:
        text = value.staticValue() if isinstance(value, QgsProperty) else value
        is_file = isinstance(text, str) and os.path.isfile(VectorPath.parse(text).path)  # noqa: PTH113 - never raises
        return is_file or super().checkValueIsAcceptable(value, context)
