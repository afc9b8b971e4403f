"""Closes the layers of an output for the moment in which it is replaced, since Windows cannot replace an open file."""

from __future__ import annotations

import gc
import time
from concurrent.futures import Future, wait
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Callable

from qgis.core import QgsMapLayer, QgsProject
from qgis.PyQt.QtCore import QObject, pyqtSignal

from ..fsar_qgis.base.files import absolute
from ..fsar_qgis.layers.origin import origin_of
from ..fsar_qgis.layers.store import source_file, unavailable_folder

_PATIENCE = 10  # seconds; a script may keep the main thread waiting for the algorithm itself
_PAUSES = 0.1, 0.2  # seconds between tries: QGIS offers no way to wait for a drawing that it has cancelled


class _MainThread(QObject):
    """Does it all in one go on the thread that owns the layers, so that no project is saved without their files."""

    asked = pyqtSignal(object, object, object)

    def __init__(self) -> None:
        super().__init__()
        self.asked.connect(self._answer)

    def _answer(self, path: Path, change: Callable[[], object], answer: Future[object]) -> None:
        if answer.set_running_or_notify_cancel():
            try:
                answer.set_result(_without_layers(path, change))
            except Exception as error:
                answer.set_exception(error)


_main_thread = _MainThread()


def while_released(path: Path, change: Callable[[], object]) -> object:
    """From any thread, call `change` with the layers of `path` closed. One that is being edited stays open."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            return _ask_main_thread(path, change)
        time.sleep(pause)
    return _ask_main_thread(path, change)


def _ask_main_thread(path: Path, change: Callable[[], object]) -> object:
    answer: Future[object] = Future()
    _main_thread.asked.emit(path, change, answer)
    wait([answer], _PATIENCE)
    return change() if answer.cancel() else answer.result()


def _without_layers(path: Path, change: Callable[[], object]) -> object:
    from ..fsar_qgis.layers.planning.idle_files import close_idle_files
    from ..fsar_qgis.layers.projects.contents import finish_drawing, show_file

    finish_drawing()
    with ExitStack() as stack:
        for layer in QgsProject.instance().mapLayers().values():
            if _holds(layer, path) and not layer.isEditable():
                stack.callback(show_file, layer, source_file(layer.source()))
                show_file(layer, unavailable_folder() / path.name)
        gc.collect()  # rasters that are no longer used may refer to each other, and keep their files open
        close_idle_files()
        return change()


def _holds(layer: QgsMapLayer, path: Path) -> bool:
    """By itself, or through the virtual raster that converts a result's values."""
    origin = origin_of(layer)
    files = [source_file(layer.source()), *([Path(origin.file)] if origin and origin.file else [])]
    return layer.isValid() and layer.providerType() in ("gdal", "ogr") and path in map(absolute, files)
