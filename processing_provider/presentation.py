"""Hands results to the project: layers that show a replaced file are reloaded, and new ones are named and styled."""

from __future__ import annotations

import threading

from qgis.core import QgsMapLayer, QgsProcessingContext, QgsProcessingFeedback, QgsProcessingLayerPostProcessorInterface
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ..fsar_qgis.layers.presentation import Presentation


class _Presenter(QgsProcessingLayerPostProcessorInterface):
    """Made on the algorithm's thread, and called on the main one."""

    def __init__(self, presentation: Presentation) -> None:
        super().__init__()
        self._presentation = presentation

    def postProcessLayer(
        self, layer: QgsMapLayer, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> None:
        from ..fsar_qgis.layers.projects.results import name_and_style_loaded

        name_and_style_loaded(layer, self._presentation)


class _MainThread(QObject):
    """Takes the news of a written file to the main thread, which owns the layers."""

    written = pyqtSignal(str, object)

    def __init__(self) -> None:
        super().__init__()
        self.written.connect(self._reload)

    def _reload(self, destination: str, presentation: Presentation) -> None:
        from ..fsar_qgis.layers.projects.results import reload_layers_of

        reload_layers_of(destination, presentation)


_main_thread = _MainThread()
# A context deletes its post-processors, so each result needs its own, and Python must keep it until then.
_presenters: list[_Presenter] = []
_lock = threading.Lock()


def hand_over(context: QgsProcessingContext, destination: str, presentation: Presentation) -> None:
    """Reload the layers that show a finished result, and have its new layer named and styled. Any thread may call."""
    if context.project() is not None and context.project().count():
        _main_thread.written.emit(destination, presentation)
    if context.willLoadLayerOnCompletion(destination):
        presenter = _Presenter(presentation)
        with _lock:
            _presenters[:] = [*(other for other in _presenters if not sip.isdeleted(other)), presenter]
        context.layerToLoadOnCompletionDetails(destination).setPostProcessor(presenter)
