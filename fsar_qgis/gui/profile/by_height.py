"""The panel's modes that draw the power by height, above a place or along a line."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple, get_args

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem, QgsProject
from qgis.gui import QgisInterface
from qgis.PyQt.QtWidgets import QComboBox, QSpinBox

from ....processing_provider.labels import label_of
from ....processing_provider.rasters import location_of
from ...base.choices import DEFAULT_HEIGHT_MAX, DEFAULT_HEIGHT_MIN, Band, HeightReference, Polarisation, choice
from ...base.control import Control
from ...base.errors import InputError
from ...base.i18n import tr
from ...layers.log import logging_control
from ...layers.origin import Origin
from ...layers.presentation import channel_title
from ...layers.projects.contents import layers_below
from ...layers.projects.products import located_product, product_of
from ...layers.projects.selection import current_product, polarisation_of
from ...mapping.lookup import TRUSTED_METRES
from ...probes.place import Place
from ...probes.section import Line
from ...probes.volumes import CubeVolume, StackVolume
from ...product.matching import find_scene
from ...steps.arguments import GivenHeights
from .height_charts import ProfileChart, SliceChart
from .picking import Picked
from .question import Question, Work
from .sources import crs_of, height_layers, master_at_hand, pass_of, selected_layers, shows_cube

_NARROWEST = 60  # pixels to which a list shrinks in a narrow panel


@dataclass
class _Stack:
    """A loaded master. Only the worker's thread opens its stack, and only once."""

    master: Origin
    polarisation: str
    volume: StackVolume | None = field(default=None, compare=False)

    def opened(self, control: Control) -> StackVolume:
        if self.volume is None:
            scene = find_scene(product_of(self.master, control), choice("band", self.master.band, Band), control)
            self.volume = StackVolume(scene, self.polarisation, control)
        return self.volume


@dataclass
class _Cube:
    """A cube, and the folder of its product where its own tags have lost that."""

    location: str
    product: str
    volume: CubeVolume | None = field(default=None, compare=False)

    def opened(self, control: Control) -> CubeVolume:
        if self.volume is None or self.volume.is_outdated():
            self.volume = CubeVolume(self.location, self.product or None, control)
        return self.volume


class _Options(NamedTuple):
    heights: np.ndarray  # for a stack
    dem: GivenHeights | None
    dem_name: str


def _chart(
    source: _Stack | _Cube, vertices: Sequence[Place], options: _Options, control: Control
) -> ProfileChart | SliceChart | None:
    """Return the profile above one vertex, or the slice along several. Without any, only open the source."""
    volume = source.opened(control)
    if not vertices:
        return None
    line = Line.through(vertices)
    section = volume.section(line, options.heights, control)
    if options.dem:
        section = section.with_dem(options.dem, volume.mapping, control)
    kind = SliceChart if len(line.x) > 1 else ProfileChart
    return kind(section, channel_title(volume.channel), volume.title, options.dem_name)


class ByHeight(Question):
    """Draws from the selected cube, or else from the stack of the pass at hand, or else from the topmost cube."""

    def __init__(self, iface: QgisInterface) -> None:
        super().__init__(iface)
        self._source: _Stack | _Cube | None = None
        self._crs = QgsCoordinateReferenceSystem()
        polarisations = {name: name.upper() for name in get_args(Polarisation)}
        self.polarisation = self._choice({"": tr("Auto"), **polarisations}, 4)
        self.lowest, self.highest = self._metres(DEFAULT_HEIGHT_MIN), self._metres(DEFAULT_HEIGHT_MAX)
        self.dem = self._choice({"": tr("None")})
        self.reference = self._choice({word: label_of("HEIGHTS", word) for word in get_args(HeightReference)})
        self._add_option(tr("Pol."), self.polarisation, tr("Polarisation"))
        self._add_option(tr("Heights"), self.lowest, tr("The lowest height (height_min), above the product's own."))
        self._add_option("–", self.highest, tr("The highest height (height_max), above the product's own."))
        self._add_option(tr("DEM"), self.dem, tr("The layer of heights to trace."))
        self._add_option(tr("above"), self.reference, tr("What the DEM's values are above (heights)."))

    def _choice(self, titles: dict[str, str], letters: int = 14) -> QComboBox:
        box = QComboBox()
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.setMinimumContentsLength(letters)
        box.setMinimumWidth(_NARROWEST)
        _fill(box, titles)
        box.activated.connect(self.changed)
        return box

    def _metres(self, value: float) -> QSpinBox:
        box = QSpinBox()
        box.setRange(-int(TRUSTED_METRES), int(TRUSTED_METRES))
        box.setValue(int(value))
        box.setSuffix(" m")
        box.setKeyboardTracking(False)
        box.valueChanged.connect(self.changed)
        return box

    def follow_project(self) -> bool:
        before, traced, master = self._source, self.dem.currentData(), master_at_hand()
        candidates = [*selected_layers(self._iface), *([] if master else layers_below())]
        source: _Stack | _Cube | None = None
        if (cube := next(filter(shows_cube, candidates), None)) is not None:
            source = _Cube(cube.source(), located_product(cube))
        elif master:
            source = _Stack(master, self.polarisation.currentData() or polarisation_of(current_product() or master))
        self._crs = crs_of([cube] if isinstance(source, _Cube) else filter(pass_of, layers_below()))
        self._source = before if source == before else source
        for widget in (self.polarisation, self.lowest, self.highest):
            widget.setEnabled(not isinstance(source, _Cube))
        _fill(self.dem, {"": tr("None"), **{layer.id(): layer.name() for layer in height_layers()}})
        self.reference.setEnabled(bool(self.dem.currentData()))
        return source != before or traced != self.dem.currentData()

    def work(self, picked: Picked | None) -> Work:
        if self._source is None:
            raise InputError("", tr("Load the master of a stack, or a tomogram, to see the power by height."))
        if isinstance(self._source, _Stack) and self.lowest.value() >= self.highest.value():
            raise InputError("", tr("The lowest height must be below the highest."))
        options = _Options(np.arange(self.lowest.value(), self.highest.value() + 1.0), None, self.dem.currentText())
        if (layer := QgsProject.instance().mapLayer(self.dem.currentData())) is not None:
            given = GivenHeights(location_of(layer, logging_control()), self.reference.currentData(), None, 0)
            options = options._replace(dem=given)
        return partial(_chart, self._source, picked.places_in(self._crs) if picked else (), options)

    def forget(self) -> None:
        self._source = None


def _fill(box: QComboBox, titles: dict[str, str]) -> None:
    """Give a box these entries by their keys. It keeps its choice if it can, and its list shows them whole."""
    chosen = box.currentData()
    box.clear()
    for key, title in titles.items():
        box.addItem(title, key)
    box.setCurrentIndex(max(box.findData(chosen), 0))
    box.view().setMinimumWidth(box.view().sizeHintForColumn(0))
