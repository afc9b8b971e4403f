"""Maps the passes of a time series, each as `backscatter` does."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from ..base.control import Control
from ..product.series import SeriesDate
from ..raster.grid import Grid
from .backscatter_map import MapSettings, backscatter_map
from .campaign import FlownPass
from .looks import missing_parameters, speckle_of
from .series import DateMap
from .views import View


class PassMaps:
    """Opens the map of any of some passes on one grid, and notes what it has learnt of each in `views` and `inputs`.

    Their messages go to `log`, whichever control watches the progress.
    """

    def __init__(
        self, passes: Mapping[str, FlownPass], settings: MapSettings, grid: Grid, dem: Path | None, log: Control
    ) -> None:
        self._passes, self._settings, self._grid, self._dem = passes, settings, grid, dem
        self._log = log
        self._said_of_dem: set[str] = set()
        self.views: dict[str, View] = {}
        self.inputs: dict[str, list[str]] = {}

    def open(self, pass_id: str, control: Control) -> DateMap:
        """Return the map of a pass. Its files and caches are released with it."""
        scene, secondary, time = self._passes[pass_id]
        control = replace(control, info=self._log.info, warning=self._warn)
        image, mapped_scene = backscatter_map(scene, secondary, self._settings, self._grid, control)
        if pass_id not in self.views:
            self.views[pass_id] = View.of(mapped_scene.mapping, self._grid)
        tracks = (str(file.path) for file in scene.product.files if file.kind.section == "tracks")
        self.inputs[pass_id] = [*image.with_scene_files().inputs, *tracks]
        bands = {name: number for number, name in enumerate(image.raster.band_names, 1)}
        speckle = None if missing_parameters(scene) else speckle_of(scene)
        return DateMap(SeriesDate(image.metadata, time, bands, speckle, self.views[pass_id].density), image)

    def date_of(self, pass_id: str, control: Control) -> SeriesDate:
        """Describe a pass. Raises what opening its map does."""
        return self.open(pass_id, control).date

    def _warn(self, text: str) -> None:
        """Every pass finds the DEM's faults anew. A warning that differs only in its numbers goes into the log."""
        wording = re.sub(r"[-+]?\d+([.,]\d+)*", "", text)
        if wording in self._said_of_dem:
            self._log.info(text)
            return
        if self._dem and str(self._dem) in text:
            self._said_of_dem.add(wording)
        self._log.warning(text)
