"""The raster layers of a product: where each lies, and its virtual raster."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ..base.control import Control
from ..base.crs import LONLAT
from ..base.errors import FormatError, InputError, ProductError
from ..base.files import sibling
from ..base.i18n import tr
from ..formats.kml import read_overlay
from ..product.content import SOURCE_TAG, Content
from ..product.images import Image, open_image
from ..product.kinds import picture_title
from ..product.matching import scene_of
from ..product.model import Product, ProductFile
from ..product.placement import in_slant_range
from ..product.scene import Scene
from ..raster.grid import Grid
from .display import SYMBOLS, Look, bands_of, keep_virtual, layer_title, show_image, write_virtual
from .entries import Entry
from .origin import Origin
from .sources import source_of
from .store import stable_name
from .virtual import Band, Mask, virtual_picture

_COMPOSITE_CHANNELS = (("vv",), ("hv", "vh"), ("hh",))


def lone_entry(path: Path, folder: Path) -> Entry:
    """A raster that belongs to no product."""
    image = open_image(path)
    grid = image.raster.grid
    virtual, look = show_image(image, grid, bands_of(image, folder), folder)
    origin = Origin(str(path.parent), geometry="map" if grid.is_map else "unplaced", item=path.name)
    return Entry(layer_title(path.stem, "", look.unit), virtual, look, origin, files=(path,), visible=True)


class Rasters:
    """Any thread may ask for an entry."""

    def __init__(self, product: Product, folder: Path, control: Control) -> None:
        self._product, self._folder, self._control = product, folder, control
        self._lock = threading.Lock()
        self._scenes: dict[tuple[str, str, str], Scene | None] = {}
        self._masks: dict[tuple[Scene, bool], Mask | None] = {}
        self._shown: dict[ProductFile, tuple[Grid, Band, Entry]] = {}

    def entry(self, file: ProductFile) -> Entry | None:
        """None for a picture that has no known place."""
        if file.name.extension == "kml":
            return self._overlay(file)
        image = open_image(file.path)
        scene = self._scene(file, image)
        grid = self._grid(file, image, scene)
        if not file.is_data:
            return self._picture(file, image, grid) if grid else None
        geometry = "unplaced" if grid is None else "map" if grid.is_map else "slant"
        mask = self._mask(scene, grid) if scene and grid and image.needs_mask else None
        grid = grid or Grid.slant(image.raster.grid.shape)
        bands = bands_of(image, self._folder, mask)
        path, look = show_image(image, grid, bands, self._folder)
        symbol = SYMBOLS.get(image.content.quantity, "")
        symbol = symbol if symbol and (scene is None or self._is_calibrated(scene)) else ""
        title = layer_title(tr(file.kind.title), file.name.channel, symbol, look.unit)
        entry = Entry(title, path, look, self._origin(file, geometry), files=(file.path,))
        self._shown[file] = grid, bands[0], entry
        return entry

    def composite(self, files: Sequence[ProductFile]) -> Entry | None:
        """Red VV, green HV or VH, and blue HH, from files of one kind and antenna whose entries are made."""
        known = {file.name.polarisation: file for file in files if file in self._shown}
        chosen = [file for names in _COMPOSITE_CHANNELS for file in [known[n] for n in names if n in known][:1]]
        if len(chosen) < 3:
            return None
        grids, bands, entries = zip(*(self._shown[file] for file in chosen))
        if len(set(grids)) > 1 or {band.unit for band in bands} != {"dB"} or entries[0].origin.geometry == "unplaced":
            return None
        first, names = chosen[0], [file.name.polarisation.upper() for file in chosen]
        content = Content(channel=first.name.antenna, quantity="lexicographic", scale="db")
        tags = Scene(self._product, first.name.band).stamped(content).tags()
        path = self._folder / f"{stable_name('composite', first.path)}.vrt"
        titled = [band._replace(title=name) for band, name in zip(bands, names)]
        spreads = write_virtual(path, grids[0], titled, tags, first.path, [e.look.spreads[0] for e in entries])
        title = layer_title(tr("Colour composite"), first.name.antenna, ", ".join(names))
        origin = entries[0].origin._replace(item=f"composite:{entries[0].origin.item}")
        return Entry(title, path, Look("composite", "dB", spreads), origin, files=tuple(f.path for f in chosen))

    def _origin(self, file: ProductFile, geometry: str) -> Origin:
        product, name = self._product, file.name
        master = "" if name.master == product.id else name.master
        item = file.path.relative_to(product.folder).as_posix()
        return Origin(str(product.folder), product.id, product.try_name, name.band, master, geometry, item)

    def _scene(self, file: ProductFile, image: Image) -> Scene | None:
        """The scene whose geometry a file has. None if that is a master's which is not at hand."""
        name, product = file.name, self._product
        master = "" if name.master == product.id or image.raster.grid.is_map else name.master
        key = master, name.band, image.content.antenna
        with self._lock:
            if key not in self._scenes:
                try:
                    scene = scene_of(image, None, None, self._control) if master else Scene(product, *key[1:])
                except ProductError:
                    message = tr(
                        "{folder}: Its master, pass {master}, was not found nearby, so the interferometric layers "
                        "are not linked to the map. Put both passes into one campaign folder."
                    )
                    self._control.warning(message.format(folder=product.folder, master=master))
                    scene = None
                self._scenes[key] = scene
            return self._scenes[key]

    def _grid(self, file: ProductFile, image: Image, scene: Scene | None) -> Grid | None:
        if image.raster.grid.is_map or file.kind.geometry == "map":
            return image.on_map().grid
        if scene is None:
            return None
        try:
            return in_slant_range(image, scene, self._control).grid
        except InputError:
            if file.kind.geometry and file.is_data:
                raise
            return None

    def _mask(self, scene: Scene, grid: Grid) -> Mask | None:
        with self._lock:
            if (scene, grid.is_map) not in self._masks:
                self._masks[scene, grid.is_map] = None
                path = scene.find("maskgeo" if grid.is_map else "mask")
                with suppress(FormatError, InputError):  # reported for the mask's own layer
                    if path:
                        image = open_image(path)
                        placed = image.on_map() if grid.is_map else in_slant_range(image, scene, self._control)
                        self._masks[scene, grid.is_map] = Mask(source_of(path, self._folder), placed.grid)
            mask = self._masks[scene, grid.is_map]
        return mask if mask and mask.grid.crs == grid.crs else None

    def _is_calibrated(self, scene: Scene) -> bool:
        code = None
        with suppress(FormatError):  # reported for the footprint
            code = scene.unexpected_calibration
        if code is not None:
            message = tr("{folder}: calib_type is {code:g}, not beta-0, so the decibels of band {band} may be off.")
            self._control.warning(message.format(folder=scene.product.folder, code=code, band=scene.band))
        return code is None

    def _overlay(self, file: ProductFile) -> Entry:
        overlay = read_overlay(file.path)
        picture = sibling(file.path, overlay.picture) or sibling(file.path, f"{file.path.stem}.png")
        if picture is None:
            raise FormatError(file.path, tr("Its picture is missing. Copy it from the delivery."))
        image = open_image(picture)
        rows, cols = image.raster.grid.shape
        (x, y), (right_x, right_y), (low_x, low_y) = overlay.corners
        steps = (right_x - x) / cols, (low_x - x) / rows, (right_y - y) / cols, (low_y - y) / rows
        entry = self._picture(file, image, Grid(rows, cols, (x, *steps[:2], y, *steps[2:]), LONLAT))
        return replace(entry, files=(file.path, picture))

    def _picture(self, file: ProductFile, image: Image, grid: Grid) -> Entry:
        # Empty tags keep a quicklook from being taken for the data that it is named after.
        tags = Content().tags() if grid.is_map else {SOURCE_TAG: str(image.path)}
        text = virtual_picture(grid, image.raster, tags)
        path = keep_virtual(self._folder / f"{stable_name(file.path.stem, file.path)}.vrt", text, image.raster.count)
        title = layer_title(picture_title(file.name), file.name.channel)
        origin = self._origin(file, "map" if grid.is_map else "slant")
        return Entry(title, path, Look("picture"), origin, files=(file.path,))
