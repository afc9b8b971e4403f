"""Runs the steps of a script inside QGIS Desktop, and acts as a user would."""

import faulthandler
import importlib
import json
import re
import sys
import time
import traceback
import warnings
from pathlib import Path
from types import SimpleNamespace

from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import QCoreApplication, QEvent, QEventLoop, QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from qgis.PyQt.QtGui import QDragEnterEvent, QDropEvent
from qgis.PyQt.QtWidgets import QAction, QApplication, QDockWidget, QLabel, QPlainTextEdit, QTextEdit
from qgis.utils import iface, plugins

PATIENCE = 120

given = SimpleNamespace()
complaints = []  # whatever QGIS or the plugin logs or shows as a warning or worse
_steps = []


def step(function):
    _steps.append(function)
    return function


def start(script, folder, arguments):
    faulthandler.enable()
    vars(given).update({name: Path(value) for name, value in arguments.items()}, folder=Path(folder))
    for name in script.split("+"):
        importlib.import_module(f"tests.desktop.{name}")
    QTimer.singleShot(0, _run)


def _read_log():
    """From the panel, because QGIS 3.40 cannot always hand the log's signal to Python."""
    for page in iface.mainWindow().findChild(QDockWidget, "MessageLog").findChildren(QPlainTextEdit):
        for line in re.findall(r"\s(?:WARN|CRIT|KRIT)\w+\s+(.*)", page.toPlainText()):
            # QGIS says so of any engineering CRS. The plugin takes it off the message bar.
            if "F-SAR slant range" not in line:
                complaints.append(line)
        page.clear()


def _warned(message, category, filename, lineno, file=None, line=None):
    if "/plugins/fsar/" in filename:
        complaints.append(f"{filename}:{lineno}: {message}")


def _run():
    sys.excepthook = lambda *error: complaints.append("".join(traceback.format_exception(*error)))
    warnings.simplefilter("always")
    warnings.showwarning = _warned
    iface.mainWindow().setGeometry(0, 0, 1360, 820)
    _read_log()
    complaints[:] = [text for text in complaints if "fsar" in text.lower().replace("-", "")]  # of the start-up
    results = {}
    for function in _steps:
        faulthandler.dump_traceback_later(2 * PATIENCE, exit=True)
        try:
            new_project()
            function()
            settle()
            _read_log()
            results[function.__name__] = "\n".join(complaints)
        except Exception:
            _read_log()
            results[function.__name__] = "\n".join([traceback.format_exc(), *complaints])
        complaints.clear()
        (given.folder / "results.json").write_text(json.dumps(results), "utf-8")
    new_project()
    QTimer.singleShot(0, iface.actionExit().trigger)


def pause(milliseconds=20):
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "It never happened."
        pause()
    return result


def desktop():
    return plugins["fsar"].desktop


def _is_busy():
    windows = vars(desktop()) if "fsar" in plugins else {}
    parts = [
        windows[name] for name in ("loader", "slant_view", "panel", "profile_panel", "load_dialog") if name in windows
    ]
    canvases = [iface.mapCanvas(), *([windows["slant_view"].canvas] if "slant_view" in windows else [])]
    tasks = QgsApplication.taskManager().countActiveTasks()
    return tasks or any(part.is_busy for part in parts) or any(canvas.isDrawing() for canvas in canvases)


def settle():
    def is_calm():
        pause()
        return not _is_busy()

    wait_for(lambda: is_calm() and is_calm())


def project():
    return QgsProject.instance()


def new_project():
    project().setDirty(False)
    iface.newProject(False)
    iface.messageBar().clearWidgets()
    pause()


def action(name):
    return iface.mainWindow().findChild(QAction, name)


def layers(*words):
    """Those whose names hold all words. In `SLC HH`, the polarisation is a word of its own."""
    found = project().layerTreeRoot().layerOrder()
    words = [part for word in words for part in re.split(r" (?=[HV]{2}$)", word)]
    return [layer for layer in found if all(word in layer.name() for word in words)]


def node(layer):
    return project().layerTreeRoot().findLayer(layer)


def drop(dropped):
    """A path, or data dragged from the Browser, on the canvas. The event rises until a widget takes it."""
    data = dropped if isinstance(dropped, QMimeData) else QMimeData()
    if data is not dropped:
        data.setUrls([QUrl.fromLocalFile(str(dropped))])
    rest = Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    QApplication.sendEvent(iface.mapCanvas().viewport(), QDragEnterEvent(QPoint(50, 50), *rest))
    QApplication.sendEvent(iface.mapCanvas().viewport(), QDropEvent(QPointF(50, 50), *rest))
    pause(150)  # QGIS answers a drop after 50 ms
    settle()


def bar_text():
    item = iface.messageBar().currentItem()
    if item is None:
        return ""
    shown = [edit.toPlainText() for edit in item.findChildren(QTextEdit)]
    return " ".join([*shown, *(label.text() for label in item.findChildren(QLabel))])


def expect_complaint(text, optional=False):
    _read_log()
    assert optional or any(text in complaint for complaint in complaints), complaints
    complaints[:] = [complaint for complaint in complaints if text not in complaint]
