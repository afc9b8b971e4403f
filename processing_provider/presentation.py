"""Naming and styling the results that Processing loads into a project."""

from __future__ import annotations

import threading

from qgis.core import QgsMapLayer, QgsProcessingContext, QgsProcessingFeedback, QgsProcessingLayerPostProcessorInterface
from qgis.PyQt import sip


class _Presenter(QgsProcessingLayerPostProcessorInterface):
    """Made on the algorithm's thread, and called on the main one."""

    def __init__(self, role: str, name: str) -> None:
        super().__init__()
        self._role, self._name = role, name

    def postProcessLayer(
        self, layer: QgsMapLayer, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> None:
        from ..fsar_qgis.layers.results import present

        if self._name:
            layer.setName(self._name)
        present(layer, self._role)


# A context deletes its post-processors, so each result needs its own, and Python must keep it until then.
_presenters: list[_Presenter] = []
_lock = threading.Lock()


def present_when_loaded(context: QgsProcessingContext, destination: str, role: str = "", name: str = "") -> None:
    if context.willLoadLayerOnCompletion(destination):
        presenter = _Presenter(role, name)
        with _lock:
            _presenters[:] = [*(other for other in _presenters if not sip.isdeleted(other)), presenter]
        context.layerToLoadOnCompletionDetails(destination).setPostProcessor(presenter)
