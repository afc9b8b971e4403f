"""Watches projects being read and saved, so that their F-SAR layers survive a move or another profile.

QGIS reports a layer whose file is missing before any plugin can mend it. So each such layer is read from a placeholder,
and gets its real file once the whole project, with the origins of its layers, is there.
"""

from __future__ import annotations

from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import Callable

from qgis.core import QgsPathResolver, QgsProject
from qgis.PyQt.QtXml import QDomDocument

from ...base.i18n import tr
from ..log import log_warning, logging_control
from ..origin import origin_of
from ..store import VERSION, StoredName, is_up_to_date, stored_name
from .contents import project_folder
from .legends import return_to_legends

_ELEMENT = "fsar"  # in the project's file
_STATISTICS = "".join(f'<MDI key="STATISTICS_{key}">0</MDI>' for key in ("MINIMUM", "MAXIMUM", "MEAN", "STDDEV"))
_BANDS = f'<VRTRasterBand dataType="Float32"><Metadata>{_STATISTICS}</Metadata></VRTRasterBand>' * 4
_PLACE = "<GeoTransform>0,2,0,0,0,-2</GeoTransform>"
_RING = "<LinearRing><coordinates>0,0 1,0 1,1 0,0</coordinates></LinearRing>"
_POLYGON = f"<Polygon><outerBoundaryIs>{_RING}</outerBoundaryIs></Polygon>"
_PLACEHOLDERS = {
    ".vrt": f'<VRTDataset rasterXSize="1" rasterYSize="1">{_PLACE}{_BANDS}</VRTDataset>',
    ".kml": f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document><Placemark>{_POLYGON}</Placemark></Document></kml>',
    ".fgb": '{"type": "LineString", "coordinates": [[0, 0], [1, 1]]}',
}


def missing_text(missing: list[str]) -> str:
    """Word the message that the data of some layers is no longer in these places."""
    place = missing[0] + (f" (+{len(missing) - 1})" if len(missing) > 1 else "")
    return tr("The data of some layers is no longer at {place}.").format(place=place)


def _log(missing: list[str], problems: list[str]) -> None:
    for text in (*problems, *([missing_text(missing)] if missing else [])):
        log_warning(text)


class ProjectWatcher:
    """Restores the plugin's layers whenever a project is read, and notes a project's folder when it is saved.

    `report` gets the places that were not found, and other problems, after each attempt to restore layers.
    """

    def __init__(self, undo: ExitStack) -> None:
        self.report: Callable[[list[str], list[str]], None] = _log
        self._project = QgsProject.instance()
        self._is_reading = False
        self._placeholders: set[str] = set()
        undo.callback(QgsPathResolver.removePathPreprocessor, QgsPathResolver.setPathPreprocessor(self._path_to_read))
        for signal, slot in (
            (self._project.layerLoaded, self._reading),
            (self._project.readProject, self._read),
            (self._project.writeProject, self._write),
            (self._project.cleared, self._forget),
            (self._project.layerTreeRoot().visibilityChanged, return_to_legends),
        ):
            signal.connect(slot)
            undo.callback(signal.disconnect, slot)

    def restore(self, *, saved_in: str = "", chosen: Path | None = None) -> None:
        """Restore the current project's layers, also looking in the folder `chosen`."""
        if not self._has_our_layers():
            return
        from ..planning.recovery import Search
        from .restoring import restore

        problems: list[str] = []
        search = Search(project_folder(self._project), saved_in, chosen)
        missing = restore(self._project, search, replace(logging_control(), warning=problems.append))
        self.report(missing, list(dict.fromkeys(problems)))

    def _has_our_layers(self) -> bool:
        return any(origin_of(layer) or stored_name(layer.source()) for layer in self._project.mapLayers().values())

    def _reading(self, *_: object) -> None:
        self._is_reading = True

    def _path_to_read(self, path: str) -> str:
        name = stored_name(path) if self._is_reading else None
        if name is None:
            return path
        return str(name.path) if name.version == VERSION and is_up_to_date(name.path) else self._placeholder(name)

    def _placeholder(self, name: StoredName) -> str:
        from osgeo import gdal

        path = f"/vsimem/fsar/layers-{name.version}/{name.folder}/{name.file}"
        if path not in self._placeholders:
            gdal.FileFromMemBuffer(path, _PLACEHOLDERS[name.path.suffix])
            self._placeholders.add(path)
        return path

    def _read(self, document: QDomDocument) -> None:
        self._is_reading = False
        try:
            self.restore(saved_in=document.documentElement().firstChildElement(_ELEMENT).attribute("saved_in"))
        finally:
            self._forget()

    def _forget(self) -> None:
        self._is_reading = False
        while self._placeholders:
            from osgeo import gdal

            gdal.Unlink(self._placeholders.pop())

    def _write(self, document: QDomDocument) -> None:
        if self._has_our_layers() and (folder := project_folder(self._project)):
            element = document.createElement(_ELEMENT)
            element.setAttribute("saved_in", str(folder))
            document.documentElement().appendChild(element)
