"""Loading without freezing: a task prepares the layers, and a timer adds a few at a time."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Callable

from qgis.core import QgsApplication, QgsMapLayer, QgsProject, QgsTask
from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import QObject, QTimer

from ...base.background import stoppable
from ...base.control import Control
from ...base.errors import CancelledError, FsarError
from ...base.files import absolute
from ...base.i18n import tr
from ...layers.log import logging_control
from ...layers.projects.contents import project_folder
from ...layers.projects.slant_range import is_slant
from ...layers.store import profile_store
from ..messages import inform, report
from ..zooming import zoom_to_master

if TYPE_CHECKING:
    from ...layers.planning.requests import Choice, Prepared
    from ...product.model import Product

Request = Callable[[ModuleType, Path, Control], "Prepared"]  # takes the module `requests`, which is imported late

_SLICE_SECONDS = 0.03


class _Task(QgsTask):
    def __init__(self, title: str, request: Request, done: Callable[[_Task], None]) -> None:
        super().__init__(title, QgsTask.Flag.CanCancel)
        self._request, self._done, self._store = request, done, profile_store()
        self.prepared: Prepared = ()
        self.problems: list[str] = []
        self.fault: Exception | None = None

    def run(self) -> bool:
        control = replace(
            logging_control(),
            progress=lambda fraction: self.setProgress(100 * fraction),
            warning=self.problems.append,
            cancelled=self.isCanceled,
        )
        try:
            with stoppable(self.cancel):
                from ...layers.planning import (
                    requests,  # the first import of the core takes a moment, so it happens here
                )

                self.prepared = self._request(requests, self._store, control)
        except CancelledError:
            pass
        except FsarError as error:
            self.problems.insert(0, str(error))
        except Exception as error:  # raised again on the main thread, where QGIS can show it
            self.fault = error
        return True

    def finished(self, result: bool) -> None:
        self._done(self)


class Loader(QObject):
    """Loads products and files into the project in the background, and reports problems in the message bar."""

    def __init__(self, iface: QgisInterface) -> None:
        super().__init__()
        self._iface = iface
        self._tasks: dict[_Task, str] = {}
        self._insertions: deque[Iterator[None]] = deque()
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._insert_some)

    @property
    def is_busy(self) -> bool:
        """Whether layers are still being prepared or added."""
        return bool(self._tasks or self._insertions)

    def load_path(self, location: str) -> None:
        """Load a file, a product, or the footprints of the products in a folder."""
        path = absolute(location)
        self._start(path.name, lambda requests, *rest: requests.of_path(path, *rest))

    def load_choice(self, choice: Choice) -> None:
        """Load the chosen bands and sections of some products."""
        name = ", ".join(product.label for product in list(choice)[:3])
        self._start(name, lambda requests, *rest: requests.of_choice(choice, *rest))

    def load_footprints(self, top: Path, products: list[Product]) -> None:
        """Add one layer with the footprints of products that were found in the folder `top`."""
        self._start(top.name, lambda requests, *rest: requests.of_footprints(top, products, *rest))

    def load_pass(self, layer_id: str, feature_id: int) -> None:
        """Load the pass that a feature in a layer of footprints stands for."""
        feature = QgsProject.instance().mapLayer(layer_id).getFeature(feature_id)
        texts = {name: str(value or "") for name, value in zip(feature.fields().names(), feature.attributes())}
        campaign, flight, pass_, try_name = (texts.get(name, "") for name in ("campaign", "flight", "pass", "try"))
        wanted = texts.get("path", ""), campaign + flight + pass_, try_name, project_folder(QgsProject.instance())
        self._start(f"{campaign}{flight}{pass_}", lambda requests, *rest: requests.of_pass(*wanted, *rest))

    def load_new_sample(self, folder: Path) -> None:
        """Write the sample campaign into a folder, and load its interferometric pair."""
        note = tr("The sample is in {folder}, with a surface model and field plots to try things on.")
        self._start(
            tr("sample"), lambda requests, *rest: requests.of_new_sample(folder, *rest), note.format(folder=folder)
        )

    def cancel(self) -> None:
        """Stop all loading. Layers that are in the project already stay."""
        tasks, self._tasks = self._tasks, {}
        for task in tasks:
            task.cancel()
        self._insertions.clear()
        self._timer.stop()

    def _start(self, name: str, request: Request, note: str = "") -> None:
        task = _Task(tr("Loading F-SAR {name}").format(name=name), request, self._prepared)
        self._tasks[task] = note
        QgsApplication.taskManager().addTask(task)

    def _prepared(self, task: _Task) -> None:
        note = self._tasks.pop(task, None)
        if note is None or task.isCanceled():
            return
        if task.fault:
            raise task.fault
        if note and task.prepared:
            inform(self._iface.messageBar(), note)
        self._insertions.append(self._insertion(task.prepared, task.problems))
        self._timer.start(0)

    def _insert_some(self) -> None:
        deadline = time.monotonic() + _SLICE_SECONDS
        while self._insertions and time.monotonic() < deadline:
            current = self._insertions.popleft()  # so that a fault ends it
            for _ in current:
                self._insertions.appendleft(current)
                break
        if not self._insertions:
            self._timer.stop()

    def _insertion(self, prepared: Prepared, problems: list[str]) -> Iterator[None]:
        from ...layers.planning.entries import Entry
        from ...layers.projects.results import add_result
        from ...layers.projects.tree import Insertion, add_single_layer, layer_of

        for part in prepared:
            if isinstance(part, Path):
                self._show(add_result(part))
                continue
            if isinstance(part, Entry):
                try:
                    self._show(add_single_layer(part))
                except FsarError as error:
                    problems.append(str(error))
                if part.origin.item == "campaign":
                    hint = tr("To load a pass, select its footprint and choose Raster ▸ F-SAR ▸ Load This Pass.")
                    inform(self._iface.messageBar(), hint)
                continue
            insertion = Insertion(part, replace(logging_control(), warning=problems.append))
            unseen = part.highlights if part is prepared[-1] else []
            while insertion.step():
                if unseen and (layer := layer_of(unseen[0])):
                    self._show(layer)
                    unseen.pop(0)
                yield
            image = part.image_of_master if part is prepared[-1] else None
            if image and not zoom_to_master(image.origin, self._iface.mapCanvas()):
                hint = tr("This pass has images only in slant range. For one on the map, load its master, {master}.")
                inform(self._iface.messageBar(), hint.format(master=image.origin.master))
        report(self._iface.messageBar(), problems)

    def _show(self, layer: QgsMapLayer) -> None:
        node = QgsProject.instance().layerTreeRoot().findLayer(layer)
        if node:
            node.setItemVisibilityCheckedParentRecursive(True)
        self._iface.setActiveLayer(layer)
        if is_slant(layer):  # being checked, it appears in the slant-range view
            return
        canvas = self._iface.mapCanvas()
        extent = canvas.mapSettings().layerExtentToOutputExtent(layer, layer.extent())
        extent.scale(1.05)
        canvas.setExtent(extent)
        canvas.refresh()
