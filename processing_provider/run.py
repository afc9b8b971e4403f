"""One run of an algorithm: from the values that Processing hands over to the arguments of a job."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Callable, TypeVar

from qgis.core import (
    QgsApplication,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingParameterDefinition,
    QgsProperty,
    QgsSettings,
)
from qgis.PyQt.QtCore import QThread, QVariant

from ..fsar_qgis.base.choices import word_for
from ..fsar_qgis.base.control import Control
from ..fsar_qgis.base.errors import InputError
from ..fsar_qgis.base.files import absolute, refuse_overwriting, releasing
from ..fsar_qgis.base.i18n import tr
from ..fsar_qgis.layers.presentation import Presentation
from . import naming
from .crs import as_wkt, chosen_operations
from .presentation import hand_over
from .rasters import file_shown_by, find_layer, location_of, sources_of
from .releasing import while_released
from .wording import Wording

_Report = TypeVar("_Report")


class Run:
    """One run of an algorithm, with its parameters converted for the job, and the results so far.

    `arguments` has `control`, and every parameter but the vector ones under its name in lower case.
    """

    def __init__(
        self,
        algorithm: QgsProcessingAlgorithm,
        parameters: dict[str, Any],
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
        wording: Wording,
    ) -> None:
        self.algorithm, self.parameters, self.context, self.feedback = algorithm, parameters, context, feedback
        self.wording, self.control = wording, _control(feedback, wording, _threads(context))
        self.results: dict[str, Any] = {}
        self.input_rasters: list[str] = []
        self.raster_names: dict[str, str] = {}  # of the layer or file, by parameter
        self.flown = ""  # the time that a layer of features is to carry
        self._output_rasters: dict[str, str] = {}
        self._located_product = ""
        self.arguments: dict[str, Any] = {"control": self.control}
        for definition in algorithm.parameterDefinitions():
            if definition.type() not in ("source", "sink"):
                self.arguments[definition.name().lower()] = self._argument(definition)
        if self._located_product and self.arguments.get("product", "") is None:
            self.arguments["product"] = self._located_product
        refuse_overwriting(self._output_rasters.values(), self.input_rasters)

    @contextmanager
    def in_project(self) -> Iterator[None]:
        """Let a job follow the project's datum transformations, and replace files that its layers hold open."""
        with chosen_operations(self.context, self.control).applied(), releasing(while_released):
            yield

    def given(self, name: str) -> Any:
        """Return a parameter's value without the wrappers of Processing, or None if it is empty."""
        value = self.parameters.get(name)
        if isinstance(value, QgsProcessingOutputLayerDefinition):
            value = value.sink
        elif isinstance(value, QgsProcessingFeatureSourceDefinition):
            value = value.source
        if isinstance(value, QgsProperty):
            value = value.value(self.context.expressionContext())[0]
        is_null = isinstance(value, QVariant) and value.isNull()
        return None if is_null or value == "" else value

    def deliver(self, name: str, destination: str, role: str = "", title: str = "") -> None:
        """Add a finished output to the results, and have its layer named and styled."""
        self.results[name] = destination
        presentation = Presentation(
            role,
            title or self.raster_names.get("INPUT", ""),
            naming.changed_settings(self.algorithm, self.arguments, self.raster_names, destination),
            naming.file_name(destination),
            naming.chosen_name(name, self.parameters.get(name)),
            flown=self.flown,
        )
        # What merely moves an image keeps its name and unit. A scale that the user has chosen is shown as it is.
        if name == "OUTPUT" and "input" in self.arguments and "resampling" in self.arguments:
            naming.describe_input(presentation, self.arguments["input"])
        hand_over(self.context, destination, presentation)

    def finish(self) -> dict[str, Any]:
        """Deliver the rasters that the job has written, and return all results."""
        for name, path in self._output_rasters.items():
            self.deliver(name, path)
        self.control.progress(1.0)
        return self.results

    def _argument(self, definition: QgsProcessingParameterDefinition) -> Any:
        """Processing's own conversions turn a bad value into the default, and a model checks none of its steps."""
        name, kind = definition.name(), definition.type()
        value = self.given(name)
        value = definition.defaultValue() if value is None else value
        if value is None:
            if definition.flags() & QgsProcessingParameterDefinition.Flag.FlagOptional:
                return None
            raise InputError(f"`{name.lower()}`", tr("Is needed, but was left empty. Give a value."))
        if kind == "raster":
            return self._raster(name, value)
        if kind == "rasterDestination":
            self._output_rasters[name] = self.algorithm.parameterAsOutputLayer(self.parameters, name, self.context)
            return self._output_rasters[name]
        if kind == "folderDestination":
            return str(absolute(self.algorithm.parameterAsFileOutput(self.parameters, name, self.context)))
        if kind == "crs":
            return as_wkt(self.algorithm.parameterAsCrs(self.parameters, name, self.context)) or str(value)
        if kind == "extent":
            return self._extent(name, value)
        if kind == "number":
            return _number(name, value)
        if kind == "enum":
            return word_for(value, tuple(definition.options())) or str(value)
        return _boolean(name, value) if kind == "boolean" else str(value)

    def _extent(self, name: str, value: object) -> tuple[float | str, ...]:
        """West, south, east and north, and their coordinate system if the value or the project tells one."""
        box = self.algorithm.parameterAsExtent(self.parameters, name, self.context)
        crs = self.algorithm.parameterAsExtentCrs(self.parameters, name, self.context)
        if box.isEmpty() or (
            isinstance(value, str) and value.endswith("]") and "[]" not in value and not crs.isValid()
        ):
            message = tr("Must be an area, written as west,east,south,north [EPSG:4326].")
            raise InputError(f"`{name.lower()}`", message)
        bounds = box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()
        return (*bounds, as_wkt(crs)) if crs.isValid() else bounds

    def _raster(self, name: str, value: Any) -> str:
        from ..fsar_qgis.layers.projects.products import located_product

        layer = find_layer(value, self.context)
        if layer is None:
            self.input_rasters.append(str(value))
            self.raster_names[name] = Path(str(value)).stem
            return str(value)
        self.input_rasters += sources_of(layer)
        self.raster_names[name] = layer.name()
        location = location_of(layer, self.control)
        self._located_product = self._located_product or located_product(layer)
        for path in (absolute(location), file_shown_by(location)):
            self.wording.name_file(path, layer.name())
        return location


def _number(name: str, value: Any) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError):
        raise InputError(f"`{name.lower()}`", tr("Must be a number, with a point before any decimals.")) from None
    return int(number) if number.is_integer() else number


def _boolean(name: str, value: object) -> bool:
    word = str(value).lower()
    if word not in ("true", "1", "1.0", "false", "0", "0.0"):
        raise InputError(f"`{name.lower()}`", tr("Must be true or false."))
    return word in ("true", "1", "1.0")


def _threads(context: QgsProcessingContext) -> int:
    """The limit of this run, which the dialog can set since QGIS 3.32, or else that of QGIS."""
    general = QgsApplication.maxThreads()
    own = context.maximumThreads() if hasattr(context, "maximumThreads") else general
    # Only the desktop applies the stored setting by itself.
    stored = str(QgsSettings().value("qgis/max_threads", ""))
    if own > 0 and own not in (general, QThread.idealThreadCount()):
        limits = [own]
    else:
        limits = [general, int(stored) if stored.isdecimal() else 0]
    return min(limit for limit in (Control().threads, *limits) if limit > 0)


def _control(feedback: QgsProcessingFeedback, wording: Wording, threads: int) -> Control:
    lock = threading.RLock()

    def one_at_a_time(report: Callable[[_Report], None]) -> Callable[[_Report], None]:
        def call(value: _Report) -> None:
            with lock:
                report(value)

        return call

    return Control(
        threads=threads,
        progress=one_at_a_time(lambda fraction: feedback.setProgress(100 * fraction)),
        info=one_at_a_time(lambda text: feedback.pushInfo(wording(text))),
        warning=one_at_a_time(lambda text: feedback.pushWarning(wording(text))),
        cancelled=feedback.isCanceled,
    )
