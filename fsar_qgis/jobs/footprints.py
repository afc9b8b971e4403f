"""Where products lie."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial

from osgeo import ogr

from ..base.control import Control
from ..base.crs import LONLAT
from ..base.errors import ProductError
from ..base.files import PathLike, absolute, write_text
from ..base.i18n import tr
from ..formats.kml import Placemark, footprints_kml
from ..product.facts import FACTS, facts, footprint
from ..product.matching import ProductLike, folder_of, given_products
from ..product.scene import Scene
from ..steps.arguments import protect_features
from ..steps.features import from_each
from ..steps.job import explained
from ..vector import wkb
from ..vector.table import Features
from ..vector.writing import write_features

FIELDS = {name: kind for name, (kind, _) in FACTS.items()}


@explained
def footprints(product: ProductLike, output: PathLike | None = None, *, control: Control | None = None) -> Features:
    """Outline the area that each pass covers.

    Args:
        product: The folder of a pass, a flight or a campaign, or a result of `open_product`.
        output: A vector file to write. A `.kml` is styled for Google Earth.

    Returns:
        `Features`: one polygon per product and band, in longitude, latitude and metres above the ellipsoid, with the
        facts of the acquisition.
    """
    control = control or Control()
    products = given_products(product, control)
    protect_features([output], None, [], products)
    scenes = [Scene(found, band) for found in products for band in found.bands]
    message = tr("Holds no footprint: that needs a pp file with geo_poly, or a geocoded image. Give a whole product.")
    features = footprints_of(scenes, control, ProductError(folder_of(product), message))
    if output and str(output).lower().endswith(".kml"):
        write_text(absolute(output), as_kml(features))
    elif output:
        write_features(features, output, control)
    return features


def footprints_of(scenes: Sequence[Scene], control: Control, if_none: ProductError) -> Features:
    """Return the footprint of each scene that has one, with the columns `FIELDS`. Raise `if_none` if none has."""
    found = from_each(scenes, partial(_polygon_and_facts, control), control, if_none)
    return Features(LONLAT, [polygon for polygon, _ in found], {key: [row[key] for _, row in found] for key in FIELDS})


def _polygon_and_facts(control: Control, scene: Scene) -> list[tuple[bytes, Mapping[str, object]]]:
    """Return the scene's footprint as WKB with its facts, or nothing if it has none."""
    if scene.band not in scene.product.own_bands and not scene.find("pp"):
        return []
    polygon = footprint(scene, control.part(0, 0))
    return [] if polygon is None else [(bytes(polygon.ExportToIsoWkb(ogr.wkbNDR)), facts(scene))]


def as_kml(features: Features) -> str:
    """Return footprints as a KML document that is styled for Google Earth."""
    placemarks = []
    for polygon, *values in zip(features.geometries, *features.attributes.values()):
        row = dict(zip(features.attributes, values))
        name = f"{row['campaign']}{row['flight'] or ''}{row['pass'] or ''} {row['band']} t{row['try']}"
        rings = [[ring.tolist() for ring in part.paths] for part in wkb.decode(polygon)]
        placemarks.append(Placemark(name, rings, row))
    return footprints_kml(FIELDS, placemarks)
