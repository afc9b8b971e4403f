"""The band under test: what several comparisons need of it, opened once."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Callable, NamedTuple, TypeVar, cast

import numpy as np

from ..base.control import Control
from ..base.errors import FormatError, ProductError
from ..base.i18n import tr
from ..mapping.lookup import FORWARD_TABLES
from ..product.images import Image, open_image
from ..product.kinds import table_prefix
from ..product.matching import in_scene, open_in_scene
from ..product.model import Product, ProductFile
from ..product.scene import Scene
from ..raster.grid import Window
from ..raster.lazy import Raster
from ..raster.probing import probes
from ..steps.mapped_scene import MappedScene
from .comparison import Skipped

_MOST_WINDOWS = 9

Result = TypeVar("Result")


class Extent(NamedTuple):
    """How far down a raster holds data."""

    shape: tuple[int, int]
    rows: int  # of those looked at, down to the last that holds something other than zero
    ends_in_zeros: bool  # and not in invalid samples alone


class Subject:
    """The band of a product that is being checked, with what its comparisons share."""

    def __init__(self, scene: Scene, products: Sequence[Product], damaged: set[Path], control: Control) -> None:
        """`products` are all that are checked, and `damaged` the files that were found so."""
        self.scene, self.products, self.damaged, self.control = scene, products, damaged, control
        self.files = [file for file in scene.product.files if file.name.band == scene.band]
        self.folders = {file.path.parent for file in scene.product.files}  # all that a message may name
        self.misplaced: set[str] = set()  # the names of files that open, but are not on their grid
        self.extents: dict[Path, Extent] = {}
        self._mapped_scenes: dict[Path | None, MappedScene] = {}
        self._cache: dict[object, dict[object, object]] = {}
        self._masters: dict[tuple[object, ...], Scene] = {}

    def cached(self, read: Callable[..., Result], *files: ProductFile) -> Result:
        """What `read` gives for the subject and any files. It is kept until another function is asked for."""
        if read not in self._cache:
            self._cache = {read: {}}
        if files not in self._cache[read]:
            self._cache[read][files] = read(self, *files)
        return cast(Result, self._cache[read][files])

    def select(self, *prefixes: str) -> list[ProductFile]:
        """Return the band's data files that have one of the prefixes."""
        return [file for file in self.files if file.is_data and table_prefix(file.name) in prefixes]

    def open(self, file: ProductFile) -> tuple[Image, Scene]:
        """Open a file as an image, with the scene whose geometry it has: its antenna's, or its master's."""
        image = open_image(file.path, [self.scene.product.try_name.lower()])
        image = replace(image, name=file.name, metadata=replace(image.metadata, band=self.scene.band))
        if file.name.master in ("", self.scene.product.id):
            scene = replace(self.scene, antenna=image.metadata.antenna) if image.metadata.antenna else self.scene
        else:
            key = file.name.master, image.metadata.antenna
            scene = self._masters[key] = self._masters.get(key) or self._master(image)
            self.folders.update(other.path.parent for other in scene.product.files)
        return in_scene(image, scene), scene

    def _master(self, image: Image) -> Scene:
        metadata = image.metadata
        checked = [
            found for found in self.products if found.id == metadata.pass_id and metadata.band in found.own_bands
        ]
        for product in (None, *checked[: len(checked) == 1]):
            try:
                scene = open_in_scene(image, product, None, self.control)[1]
            except ProductError:
                continue
            if scene.product not in self.products:
                message = tr("Its master, {master}, was taken from outside the checked folder, and is not checked.")
                self.control.warning(message.format(master=scene.product.label))
            return scene
        message = tr("Its master, pass {master}, is not nearby, or is there in several tries or copies.")
        raise Skipped(message.format(master=metadata.pass_id))

    def mapped_scene(self, scene: Scene | None = None) -> MappedScene:
        """Return a scene, by default the subject's own, with its lookup tables. Skip the comparison without those."""
        scene = scene or self.scene
        path = next(filter(None, (scene.find(f"{table}_az") for table in FORWARD_TABLES)), None)
        if path is None:
            raise lacking("sr2geo_az")
        need(scene, *(f"{table}_rg" for table in FORWARD_TABLES if scene.find(f"{table}_az") == path))
        if path not in self._mapped_scenes:
            self._mapped_scenes[path] = MappedScene(scene, None, self.control)
        return self._mapped_scenes[path]

    @cached_property
    def table_windows(self) -> list[tuple[Window, np.ndarray]]:
        """Windows of the lookup tables from all over the swath, with their azimuth and range."""
        return windows_of(self.mapped_scene().mapping.table, 64, self.control)


def lacking(prefix: str) -> Skipped:
    """Return the reason to skip a comparison whose file is not there."""
    return Skipped(tr("There is no {prefix} file.").format(prefix=prefix))


def need(scene: Scene, *prefixes: str) -> None:
    """Skip the comparison unless the scene has a file of each prefix."""
    for prefix in prefixes:
        if not scene.find(prefix):
            raise lacking(prefix)


def windows_of(raster: Raster, side: int, control: Control) -> list[tuple[Window, np.ndarray]]:
    """A few windows that are spread over the valid part of a raster, and their values."""
    for spread in (3, 5, 9, 17):
        found = []
        for window, values in probes(raster, side, spread):
            control.check()
            found.append((np.isfinite(values[0]).sum(), window, values))
        most = max(count for count, _, _ in found)
        full = [(window, values) for count, window, values in found if count > most / 2]
        if len(full) > _MOST_WINDOWS * 2 / 3 or max(raster.grid.shape) <= side * spread:
            break
    if not full:
        raise FormatError(raster.path, tr("No valid sample was found in it. Copy the file again."))
    return [full[at] for at in np.unique(np.linspace(0, len(full) - 1, _MOST_WINDOWS).round().astype(int))]
