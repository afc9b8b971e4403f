"""Features drawn in slant range, onto the map."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.choices import Band
from ..base.control import Control
from ..base.crs import SLANT_RANGE, is_on_earth
from ..base.errors import InputError
from ..base.files import PathLike
from ..base.i18n import tr
from ..mapping.lookup import SceneMapping
from ..mapping.vectors import slant_to_map, transform_geometries
from ..plots.hidden import count_hidden
from ..plots.repair import warn_of_crossed_outlines
from ..product.matching import ProductLike, find_scene
from ..raster.reprojection import world_to_index
from ..steps.arguments import protect_features
from ..steps.features import write_placed_features
from ..steps.job import explained
from ..steps.recorded_pass import check_pass, without_pass
from ..vector.geometry import first_vertices
from ..vector.reading import as_features
from ..vector.table import Features


@explained
def vectortomap(
    input: Features | PathLike,
    output: PathLike | None = None,
    *,
    product: ProductLike,
    band: Band | None = None,
    control: Control | None = None,
) -> Features:
    """Put features that were drawn in slant range on the map, at the product's own heights.

    A warning counts those in shadow or layover.

    Args:
        input: The path of a vector file, `path|layername=name`, or `Features`.
        output: A vector file to write, such as `plots.gpkg`, `plots.csv` or `site.gpkg|layername=plots`.
            It gets the features that have a place.

    Returns:
        `Features` in the input's order and the CRS of the lookup tables, with no geometry where one has no place.
    """
    control = control or Control()
    features = as_features(input, control)
    scene = find_scene(product, band, control)
    mapping = SceneMapping.open(scene, control)
    protect_features([output], features, [], [scene.product])
    if is_on_earth(features.crs):
        _check_mislabelled(features, mapping, control)
    check_pass(features, scene, control)
    features = replace(without_pass(features), crs=SLANT_RANGE)
    geometries = transform_geometries(features, slant_to_map(mapping, features.source, control))
    warn_of_crossed_outlines(features, control)
    if hidden := count_hidden(features, mapping, None, control):
        message = tr(
            "{count} of {total} features lie wholly or partly in shadow or layover. In layover a sample images "
            "several places, so a feature may land far from the one that was meant."
        )
        control.warning(message.format(count=hidden, total=len(features)))
    return write_placed_features(replace(features, crs=mapping.grid.crs, geometries=geometries), output, control)


def _check_mislabelled(features: Features, mapping: SceneMapping, control: Control) -> None:
    """GeoJSON and scratch layers give slant-range features a map's CRS. Real map features must not pass for them."""
    x, y, _ = first_vertices(features)
    rows, cols = world_to_index(features.crs, mapping.grid)(x, y)
    near_product = np.hypot(rows, cols) < 20 * max(mapping.grid.shape)
    in_plane = (x >= 0) & (x <= mapping.slc.cols) & (y <= 0) & (y >= -mapping.slc.rows)
    if near_product.any() or (len(x) and not in_plane.any()):
        message = tr("Is already on the map, but features in slant range are needed. Choose a layer drawn there.")
        raise InputError(features.source, message)
    message = tr("{path}: Has a map's coordinate system, which is ignored: its coordinates are taken as slant range.")
    control.warning(message.format(path=features.source))
