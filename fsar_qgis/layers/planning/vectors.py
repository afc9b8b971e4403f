"""The vector layers of a product or a campaign, as files in the store."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from ...base.control import Control
from ...base.errors import ProductError
from ...base.i18n import tr
from ...jobs.footprints import as_kml, footprints_of
from ...jobs.tracks import track_lines
from ...product.model import Product
from ...product.scene import Scene
from ...product.tracks import read_tracks
from ...vector.writing import write_features
from ..origin import Origin
from ..presentation import Appearance
from ..store import digest, stable_name, write_if_changed
from .entries import Entry


def product_origin(product: Product, **details: str) -> Origin:
    """The origin of a product's group or layer, with further fields as `details`."""
    return Origin(str(product.folder), product.id, product.try_name, **details)


def footprint_entry(product: Product, folder: Path, control: Control) -> Entry | None:
    """Plan the layer of a product's footprint. None if it has none, as a pass with INF alone."""
    if_none = ProductError(product.folder, "")
    try:
        features = footprints_of([Scene(product, band) for band in product.bands], control, if_none)
    except ProductError as error:
        if error is if_none:
            return None
        raise
    path = write_if_changed(folder / "footprint.kml", as_kml(features))
    origin = product_origin(product, geometry="map", item="footprint")
    return Entry(tr("Footprint"), path, Appearance("footprint"), origin, visible=True)


def tracks_entry(scene: Scene, folder: Path) -> Entry | None:
    """Plan the layer of a scene's real and reference tracks. None if it has no tracks."""
    found = [(scene, track) for track in read_tracks(scene)]
    if not found:
        return None
    lines = track_lines(found)
    path = folder / f"tracks_{scene.band}-{digest(b''.join(filter(None, lines.geometries)))}.fgb"
    if not path.is_file():
        write_features(lines, path)
    files = tuple(f.path for f in scene.product.files if (f.kind.section, f.name.band) == ("tracks", scene.band))
    origin = product_origin(scene.product, band=scene.band, geometry="map", item=f"tracks:{scene.band}")
    return Entry(tr("Tracks"), path, Appearance("tracks"), origin, files=files)


def campaign_entry(top: Path, products: Sequence[Product], store: Path, control: Control) -> Entry:
    """Plan one layer with the footprints of the products found in `top`."""
    scenes = [Scene(product, band) for product in products for band in product.bands]
    message = tr("Holds no footprint: that needs a pp file with geo_poly, or a geocoded image. Give a whole product.")
    text = as_kml(footprints_of(scenes, control, ProductError(top, message)))
    path = write_if_changed(
        store / stable_name(top.name, top) / f"footprints-{digest(text.encode('utf-8', 'replace'))}.kml", text
    )
    campaigns = ", ".join(dict.fromkeys(product.campaign.upper() for product in products))
    title = tr("Footprints of {campaign}").format(campaign=campaigns)
    origin = Origin(str(top), geometry="map", item="campaign", passes=",".join(product.label for product in products))
    return Entry(title, path, Appearance("footprints"), origin, visible=True)
