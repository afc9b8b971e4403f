"""The dock that shows slant range beside the map."""

from __future__ import annotations

from functools import partial

from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsMapLayer,
    QgsProject,
    QgsRasterLayer,
)
from qgis.gui import QgisInterface, QgsDockWidget, QgsMapTool, QgsMapToolPan
from qgis.PyQt.QtCore import QSignalBlocker, QSize, Qt, QTimer
from qgis.PyQt.QtGui import QColor, QIcon
from qgis.PyQt.QtWidgets import QAction, QComboBox, QLabel, QSizePolicy, QToolBar, QVBoxLayout, QWidget

from ...base.i18n import tr
from ...layers.origin import PROPERTY, Origin, origin_of
from ...layers.projects.contents import layers_below
from ...layers.projects.products import located_product
from ...layers.projects.slant_range import is_slant, scenes_of_features
from ...product.scene_key import SCENE_COLUMN, SceneKey
from .. import icon
from .canvas import CanvasFrame
from .cursor import LinkedCursor
from .drawings import Drawings, DrawingTool
from .link import MapLink
from .readout import Readout
from .room import Room


class SlantView(QgsDockWidget):
    """Shows one slant-range image, and on it the checked vectors and translucent rasters in slant range.

    It holds layers only by their ids, since any may be removed at any time.
    """

    def __init__(self, iface: QgisInterface) -> None:
        super().__init__(tr("F-SAR Slant-Range View"), iface.mainWindow())
        self.setObjectName("FsarSlantView")
        self._iface = iface
        self._scene: tuple[str, ...] = ()
        self._shown: list[str] = []
        self._chosen = ""  # the image to show, also while its file is being replaced
        self._wanted = ""  # the features that were last selected or checked
        self._room = Room(self, iface)
        self._build()
        self.link = LinkedCursor(iface.mapCanvas(), self.canvas, self.readout, self._say)
        self.follow_action.toggled.connect(self.link.set_follows)

        self.drawings = Drawings(self._say)
        self._tools = {self.pan_action: QgsMapToolPan(self.canvas)}
        for action in (self.point_action, self.polygon_action):
            self._tools[action] = DrawingTool(self.canvas, action is self.polygon_action, self.drawings.add)
        for action, tool in self._tools.items():
            tool.setAction(action)
            action.triggered.connect(partial(self._use, tool))
        self._linked(None)
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._update)
        project = QgsProject.instance()
        self._connections = [
            (project.layerTreeRoot().visibilityChanged, self._update_soon),
            (project.layerTreeRoot().layerOrderChanged, self._update_soon),
            (project.layerTreeRoot().nameChanged, self._update_soon),
            (project.layerTreeRoot().customPropertyChanged, self._product_changed),
            (project.layersWillBeRemoved, self._let_go),
            (project.layersAdded, self._update_soon),
            (iface.projectRead, self._update_soon),
            (iface.currentLayerChanged, self._follow_selection),
            (self.visibilityChanged, self._update_soon),
            (self.images.activated, self._choose),
            (self.link.linked, self._linked),
            (self.drawings.changed, self._show_layers),
            (self.flip_action.toggled, self._reshape),
            (self.proportions_action.toggled, self._reshape),
        ]
        for signal, slot in self._connections:
            signal.connect(slot)
        self._follow_selection(iface.activeLayer())
        self._update_soon()

    def _build(self) -> None:
        self.frame = CanvasFrame()
        self.canvas = self.frame.canvas
        self.canvas.setObjectName("FsarSlantCanvas")
        self.canvas.setDestinationCrs(QgsCoordinateReferenceSystem())  # so that nothing is reprojected
        self.canvas.setCanvasColor(QColor(40, 40, 40))
        self.canvas.enableAntiAliasing(True)
        self.canvas.setCachingEnabled(True)
        self.canvas.setParallelRenderingEnabled(True)

        self.images = QComboBox()
        self.images.setToolTip(tr("The image to show. Selecting one in the Layers panel does the same."))
        self.images.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.images.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.images.setMinimumContentsLength(12)
        toolbar = QToolBar()
        toolbar.setObjectName("FsarSlantToolbar")
        toolbar.setIconSize(self._iface.iconSize(True))
        toolbar.addWidget(self.images)
        full = toolbar.addAction(
            QgsApplication.getThemeIcon("mActionZoomFullExtent.svg"), tr("Zoom to the Whole Image")
        )
        full.triggered.connect(self.zoom_full)

        def switch(picture: QIcon, title: str) -> QAction:
            action = toolbar.addAction(picture, title)
            action.setCheckable(True)
            return action

        themed = QgsApplication.getThemeIcon
        self.follow_action = switch(themed("mActionLink.svg"), tr("Follow the Map"))
        self.flip_action = switch(icon("flip"), tr("Flip the Image Where It Is Mirrored Against the Map"))
        self.proportions_action = switch(icon("proportions"), tr("True Ground Proportions"))
        toolbar.addSeparator()
        self.pan_action = switch(themed("mActionPan.svg"), tr("Pan"))
        self.point_action = switch(themed("mActionCapturePoint.svg"), tr("Draw Points"))
        self.polygon_action = switch(themed("mActionCapturePolygon.svg"), tr("Draw Polygons (right-click to finish)"))

        self.note, self.plots_note = _note(), _note()
        self.readout = Readout()
        self.setWidget(QWidget())
        layout = QVBoxLayout(self.widget())
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        for widget in (toolbar, self.note, self.plots_note, self.frame, self.readout):
            layout.addWidget(widget, int(widget is self.frame))

    def sizeHint(self) -> QSize:
        return QSize(400, 600)

    @property
    def is_busy(self) -> bool:
        """Whether the view has yet to catch up with the project or the cursor."""
        return self._timer.isActive() or self.link.is_busy or self.drawings.is_busy

    def show_layer(self, layer: QgsMapLayer) -> None:
        """Show a raster in slant range, or features on an image of their pass."""
        if isinstance(layer, QgsRasterLayer):
            self._chosen, self._wanted = layer.id(), ""
        else:
            self._wanted = layer.id()
        self._update_soon()

    def _choose(self, row: int) -> None:
        """Select the image in the Layers panel too, so that dialogs start with it."""
        self._chosen, self._wanted = self.images.itemData(row), ""
        if (image := QgsProject.instance().mapLayer(self._chosen)) is not None:
            self._iface.setActiveLayer(image)
        self._update_soon()

    def dispose(self) -> None:
        """Stop watching the project, let go of its layers, and end the view's threads."""
        for signal, slot in self._connections:
            signal.disconnect(slot)
        self._timer.stop()
        self._room.close()
        self._watch([])
        self.link.close()
        self.drawings.close()
        self.canvas.stopRendering()
        self.canvas.setLayers([])
        self.canvas.unsetMapTool(self.canvas.mapTool())

    def _use(self, tool: QgsMapTool, *_: object) -> None:
        self.canvas.setMapTool(tool)
        for action, each in self._tools.items():
            action.setChecked(each is tool)

    def _linked(self, link: MapLink | None) -> None:
        """What is drawn goes onto the map, so drawing needs a link."""
        self.drawings.set_link(link)
        self._map_link = link
        self.flip_action.setEnabled(link is None or link.is_mirrored)
        self.proportions_action.setEnabled(link is not None)
        self._reshape()
        for action in (self.point_action, self.polygon_action):
            action.setEnabled(link is not None)
        if link is None:
            self._use(self._tools[self.pan_action])

    def _reshape(self, *_: object) -> None:
        link = self._map_link
        aspect = link.sample_aspect if link and self.proportions_action.isChecked() else 1.0
        self.canvas.set_shape(self.flip_action.isChecked() and self.flip_action.isEnabled(), aspect)

    def _watch(self, shown: list[str]) -> None:
        """Note the layers on show, and follow the image, which is the last, when its file is replaced."""
        project = QgsProject.instance()
        for image in filter(None, map(project.mapLayer, self._shown[-1:])):
            image.dataSourceChanged.disconnect(self._replaced)
        self._shown = shown
        for image in filter(None, map(project.mapLayer, shown[-1:])):
            image.dataSourceChanged.connect(self._replaced)

    def _replaced(self) -> None:
        self.link.release()
        self._update_soon()

    def _show_layers(self) -> None:
        layers = [layer for layer in map(QgsProject.instance().mapLayer, self._shown) if layer is not None]
        self.canvas.stopRendering()
        self.canvas.setLayers([*self.drawings.copies, *layers] if layers else [])
        self.canvas.refresh()

    def _say(self, text: str) -> None:
        self.note.setText(text)
        self.note.setVisible(bool(text))

    def _update_soon(self, *_: object) -> None:
        self._timer.start(0)

    def _product_changed(self, node: object, key: str) -> None:
        if key == PROPERTY:  # a lost product has been located
            self._update_soon()

    def _follow_selection(self, layer: QgsMapLayer | None) -> None:
        if is_slant(layer):
            self.show_layer(layer)

    def _let_go(self, ids: list) -> None:
        self._watch([layer_id for layer_id in self._shown if layer_id not in ids])
        self._show_layers()
        self._update_soon()

    def _list_images(self) -> None:
        shown = self.images.currentData()
        images = [(layer.name(), layer.id()) for layer in _slant_layers() if isinstance(layer, QgsRasterLayer)]
        if images != [(self.images.itemText(row), self.images.itemData(row)) for row in range(self.images.count())]:
            with QSignalBlocker(self.images):
                self.images.clear()
                for name, layer_id in images:
                    self.images.addItem(name, layer_id)
        rows = map(self.images.findData, (self._chosen, shown))
        self.images.setCurrentIndex(next((row for row in rows if row >= 0), 0))

    def _follow_features(self) -> None:
        """Turn to the like image of the pass whose features were asked for, or say why they cannot be shown."""
        project = QgsProject.instance()
        features, image = project.mapLayer(self._wanted), project.mapLayer(self.images.currentData() or "")
        scenes, text = scenes_of_features(features), ""
        fitting = [layer for layer in _slant_layers() if scenes and _scene_of(layer) == scenes[0]]
        if any(scene != scenes[0] for scene in scenes):
            text = tr("“{layer}” holds features of several passes. Filter it by {column} to see those of one.")
        elif scenes and not fitting:
            text = tr("“{layer}” belongs to pass {name}. Load that pass to see it.")
        elif scenes and image not in fitting:
            title = image.name().partition(" · ")[0]
            self._chosen = next((layer for layer in fitting if layer.name().startswith(title)), fitting[0]).id()
            self._list_images()
        self.plots_note.setText(text and text.format(layer=features.name(), name=scenes[0], column=SCENE_COLUMN))
        self.plots_note.setVisible(bool(text))

    def _update(self) -> None:
        self._list_images()
        self._follow_features()
        project = QgsProject.instance()
        image = project.mapLayer(self.images.currentData() or "")
        origin = (None if image is None else origin_of(image)) or Origin()
        scene = origin.scene if origin.geometry == "slant" else (self.images.currentData(),)
        overlays = [layer for layer in _slant_layers(checked=True) if layer is not image and _overlays(layer, scene)]
        shown = [*overlays, *([] if image is None else [image])] if self.isVisible() else []
        self._watch([layer.id() for layer in shown])
        self._show_layers()
        self.drawings.update()
        if shown and scene != self._scene:
            self._scene = scene
            self.zoom_full()
        is_linked = bool(shown) and origin.geometry == "slant"
        self.link.set_source(*((image.source(), located_product(image)) if is_linked else ("", "")))
        if image is None:
            self._scene = ()
            self._say(tr("No image in slant range yet. Load a product with Raster ▸ F-SAR ▸ Load Product."))
        elif origin.geometry != "slant":
            self._say(tr("It is not known where this image lies in the SLC, so it is not linked to the map."))

    def zoom_full(self) -> None:
        if layers := self.canvas.layers():
            self.canvas.setExtent(layers[-1].extent().scaled(1.03))
            self.canvas.refresh()


def _note() -> QLabel:
    note = QLabel()
    note.setTextFormat(Qt.TextFormat.PlainText)
    note.setWordWrap(True)
    note.setContentsMargins(6, 4, 6, 4)
    note.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    return note


def _scene_of(layer: QgsMapLayer) -> SceneKey | None:
    """The geometry of a raster that overlays an SLC."""
    origin = origin_of(layer) if isinstance(layer, QgsRasterLayer) else None
    return origin.scene if origin and origin.geometry == "slant" else None


def _slant_layers(*, checked: bool = False) -> list[QgsMapLayer]:
    return [layer for layer in layers_below(checked=checked) if layer.isValid() and is_slant(layer)]


def _overlays(layer: QgsMapLayer, scene: tuple) -> bool:
    """Features that record no pass are shown on any. An opaque raster would hide the image that is read out."""
    if not isinstance(layer, QgsRasterLayer):
        return all(recorded == scene for recorded in scenes_of_features(layer))
    return layer.opacity() < 1 and _scene_of(layer) == scene
