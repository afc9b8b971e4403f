"""The widget of the rasters that the shipped models take. The model files name this module, and so do users' copies.

They declare them as text, because QGIS opens a layer on any raster input of a model. That fails for a `.rat` without a
sidecar, and writes `.aux.xml` into the product. QGIS 4 no longer calls such a class. It goes by the models'
`widget_type`, which gives the same chooser with layers of every kind.
"""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingParameterDefinition
from qgis.gui import QgsGui, QgsProcessingGui

from ...processing_provider.rasters import RasterParameter


class RasterChooser:
    """Processing calls this class, and gets the stock chooser of raster layers and files."""

    def __new__(cls, text: QgsProcessingParameterDefinition, dialog: Any, *_: object, **__: object) -> Any:
        is_optional = bool(text.flags() & QgsProcessingParameterDefinition.Flag.FlagOptional)
        raster = RasterParameter(text.name(), text.description(), optional=is_optional)
        raster.setHelp(text.help())
        registry, kind = QgsGui.processingGuiRegistry(), type(dialog).__name__
        if kind == "ModelerParametersDialog":  # the model is a step of another
            wrapper = registry.createModelerParameterWidget(dialog.model, dialog.childId, raster, dialog.context)
        else:
            types = QgsProcessingGui.WidgetType
            wrapper = registry.createParameterWidgetWrapper(raster, types.Batch if "Batch" in kind else types.Standard)
        wrapper.setDialog(dialog)
        wrapper.raster = raster  # which it only points to
        return wrapper
