"""Features drawn in slant range, onto the map."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.control import Control
from ..base.crs import SLANT_RANGE, is_on_earth
from ..base.errors import InputError
from ..base.files import PathLike
from ..base.i18n import tr
from ..formats.features import Features, as_features
from ..mapping.lookup import Mapping
from ..mapping.shapes import first_vertices
from ..mapping.vectors import carry_geometries, to_map_passage
from ..product.matching import ProductLike, find_scene
from ..raster.reprojection import world_to_index
from .arguments import protect
from .results import write_carried


def vectortomap(
    input: Features | PathLike,
    output: PathLike | None = None,
    *,
    product: ProductLike,
    band: str | None = None,
    control: Control | None = None,
) -> Features:
    """Every feature in the input's order, in the CRS of the lookup tables, with no geometry where it has no place."""
    control = control or Control()
    features = as_features(input)
    scene = find_scene(product, band, control)
    mapping = Mapping.open(scene, control)
    protect([output], [features.source], [scene.product])
    if is_on_earth(features.crs):
        _check_mislabelled(features, mapping, control)
    geometries = carry_geometries(replace(features, crs=SLANT_RANGE), to_map_passage(mapping, features.source, control))
    return write_carried(replace(features, crs=mapping.grid.crs, geometries=geometries), output, control)


def _check_mislabelled(features: Features, mapping: Mapping, control: Control) -> None:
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
