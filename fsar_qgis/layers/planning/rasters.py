"""The raster layers of a product: where each lies, and its virtual raster."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ...base.control import Control
from ...base.crs import LONLAT
from ...base.errors import FormatError, InputError, ProductError
from ...base.files import sibling
from ...base.i18n import tr
from ...formats.kml import read_overlay
from ...product.images import Image, open_image
from ...product.kinds import picture_title
from ...product.masked_image import MaskedImage
from ...product.matching import scene_of
from ...product.metadata import SOURCE_TAG, Metadata
from ...product.model import Product, ProductFile
from ...product.placement import in_slant_range, whole_looks
from ...product.scene import Scene
from ...raster.grid import Grid
from ..origin import Origin
from ..presentation import SYMBOLS, Appearance, layer_title
from ..store import stable_name
from .display import bands_of, save_vrt, write_image_vrt, write_vrt
from .entries import Entry
from .gdal_sources import source_of
from .idle_files import close_idle_files
from .vrt import Band, vrt_of_picture

COMPOSITE = "composite"  # begins the name of its virtual raster
_COMPOSITE_CHANNELS = (("vv",), ("hv", "vh"), ("hh",))


def file_entry(path: Path, folder: Path, control: Control) -> Entry:
    """Plan the layer of a raster that is shown without a product: a lone file, or a result."""
    close_idle_files()  # the file may have been replaced
    image = open_image(path)
    grid, virtual = image.raster.grid, folder / f"{stable_name(path.stem, path)}.vrt"
    appearance = write_image_vrt(
        image, grid, bands_of(MaskedImage(image, None, control), folder), virtual, control.warning
    )
    origin = Origin(str(path.parent), geometry="map" if grid.is_map else "unplaced", item=path.name)
    return Entry(layer_title(path.stem, "", appearance.unit), virtual, appearance, origin, files=(path,), visible=True)


class ProductRasters:
    """Plans the raster layers of one product, and writes their virtual rasters into `folder`. It is thread-safe."""

    def __init__(self, product: Product, folder: Path, control: Control) -> None:
        self._product, self._folder, self._control = product, folder, control
        self._lock = threading.Lock()
        self._scenes: dict[tuple[str, str, str], Scene | None] = {}
        self._shown: dict[ProductFile, tuple[Grid, Band, Entry]] = {}

    def entry(self, file: ProductFile) -> Entry:
        """Plan the layer of an image, a picture or a KML overlay."""
        if file.name.extension == "kml":
            return self._overlay(file)
        image = open_image(file.path)
        scene = self._scene(file, image)
        grid = self._grid(file, image, scene)
        if not file.is_data:
            return self._picture(file, image, grid)
        geometry = _geometry(grid)
        bands, path = self._bands(image, scene if grid else None), self._path(file)
        grid = grid or Grid.slant(image.raster.grid.shape)
        appearance = write_image_vrt(image, grid, bands, path, self._control.warning)
        symbol = SYMBOLS.get(image.metadata.quantity, "")
        symbol = symbol if symbol and (scene is None or self._is_calibrated(scene)) else ""
        title = layer_title(tr(file.kind.title), file.name.channel, symbol, appearance.unit)
        entry = Entry(title, path, appearance, self._origin(file, geometry), files=(file.path,))
        self._shown[file] = grid, bands[0], entry
        return entry

    def composite(self, files: Sequence[ProductFile]) -> Entry | None:
        """Plan a composite of red VV, green HV or VH and blue HH, if the planned files of one kind have these."""
        known = {file.name.polarisation: file for file in files if file in self._shown}
        chosen = [file for names in _COMPOSITE_CHANNELS for file in [known[n] for n in names if n in known][:1]]
        if len(chosen) < 3:
            return None
        grids, bands, entries = zip(*(self._shown[file] for file in chosen))
        if len(set(grids)) > 1 or {band.unit for band in bands} != {"dB"} or entries[0].origin.geometry == "unplaced":
            return None
        first, names = chosen[0], [file.name.polarisation.upper() for file in chosen]
        metadata = Metadata(channel=first.name.antenna, quantity="lexicographic", scale="db")
        tags = Scene(self._product, first.name.band).stamped(metadata).tags()
        path, statistics = self._path(first, COMPOSITE), [entry.appearance.statistics[0] for entry in entries]
        titled = [band._replace(title=name) for band, name in zip(bands, names)]
        write_vrt(path, grids[0], titled, tags, statistics)
        appearance = Appearance("composite", "dB", statistics, any(entry.appearance.has_overviews for entry in entries))
        title = layer_title(tr("Colour composite"), first.name.antenna, ", ".join(names))
        origin = entries[0].origin._replace(item=f"composite:{entries[0].origin.item}")
        return Entry(title, path, appearance, origin, files=tuple(f.path for f in chosen))

    def _item(self, file: ProductFile) -> str:
        return file.path.relative_to(self._product.folder).as_posix()

    def _path(self, file: ProductFile, title: str = "") -> Path:
        """Name a virtual raster after the file's place in the product, which a move does not change."""
        return self._folder / f"{stable_name(title or file.path.stem, self._item(file))}.vrt"

    def _origin(self, file: ProductFile, geometry: str) -> Origin:
        product, name = self._product, file.name
        master = "" if name.master == product.id else name.master
        return Origin(str(product.folder), product.id, product.try_name, name.band, master, geometry, self._item(file))

    def _scene(self, file: ProductFile, image: Image) -> Scene | None:
        """The scene whose geometry a file has. None if that is a master's which is not at hand."""
        name, product = file.name, self._product
        master = "" if name.master == product.id or image.raster.grid.is_map else name.master
        key = master, name.band, image.metadata.antenna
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
        if scene and file.kind.geometry == "map" and not (file.is_data or image.raster.grid.is_map):
            return self._picture_grid(image, scene)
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

    def _picture_grid(self, image: Image, scene: Scene) -> Grid:
        """Place a geocoded picture that has no georeference on the grid of the geocoded images."""
        shape = image.raster.grid.shape
        for path in filter(None, map(scene.find, ("mlookgeo", "ampgeo", "sr2geo_az"))):
            full = open_image(path).on_map().grid
            if looks := whole_looks(shape, full.shape):
                return Grid(*shape, full.coarsened(looks).transform, full.crs)
        message = tr("Fits the grid of no geocoded image, so it is not put on the map. See it in the parameter panel.")
        raise InputError(image.path, message)

    def _bands(self, image: Image, scene: Scene | None) -> list[Band]:
        try:
            return bands_of(MaskedImage(image, scene, self._control), self._folder)
        except (FormatError, InputError) as error:
            if error.subject == str(image.path):
                raise
            self._control.warning(str(error))  # of a mask
            return bands_of(MaskedImage(image, None, self._control), self._folder)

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

    def _picture(self, file: ProductFile, image: Image, grid: Grid | None) -> Entry:
        geometry = _geometry(grid)
        grid = grid or Grid.slant(image.raster.grid.shape)
        # Empty tags keep a quicklook from being taken for the data that it is named after.
        tags = Metadata().tags() if grid.is_map else {SOURCE_TAG: str(image.path)}
        path = self._path(file)
        text = vrt_of_picture(grid, image.raster, source_of(image.path, self._folder), tags)
        save_vrt(path, text, image.raster.count, [image.path])
        title = layer_title(picture_title(file.name), file.name.channel)
        return Entry(title, path, Appearance("picture"), self._origin(file, geometry), files=(file.path,))


def _geometry(grid: Grid | None) -> str:
    return "unplaced" if grid is None else "map" if grid.is_map else "slant"
