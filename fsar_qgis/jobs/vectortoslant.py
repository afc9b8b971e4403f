"""Features from the map into slant range."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, Callable

import numpy as np

from ..base.control import Control
from ..base.crs import SLANT_RANGE
from ..base.errors import InputError
from ..base.files import PathLike, absolute
from ..base.i18n import tr
from ..formats.features import Features, as_features, selected, write_features
from ..mapping.lookup import Mapping
from ..mapping.plausibility import check_heights
from ..mapping.shapes import first_vertices
from ..mapping.surface import HEIGHT_REFERENCES, Reference, height_reference
from ..mapping.vectors import carry_geometries, require_crs, to_slant_passage
from ..product.matching import ProductLike, find_scene
from ..raster.reprojection import world_to_index
from .arguments import checked_surface, choice, protect, refuse_unused_heights
from .results import write_carried


def vectortoslant(
    input: Features | PathLike,
    output: PathLike | None = None,
    *,
    product: ProductLike,
    band: str | None = None,
    use_z: bool = False,
    dem: PathLike | None = None,
    heights: str = "auto",
    geoid: PathLike | None = None,
    height_offset: float = 0.0,
    outside: PathLike | None = None,
    control: Control | None = None,
) -> Features:
    """Every feature in the input's order, with no geometry where it lies wholly outside. `output` gets the others."""
    control = control or Control()
    features = as_features(input)
    require_crs(features)
    scene = find_scene(product, band, control)
    mapping = Mapping.open(scene, control)
    protect([output, outside], [features.source, dem, geoid], [scene.product])

    height_of: Callable[[np.ndarray, Any, Any], np.ndarray] | None = None
    if use_z and dem:
        raise InputError(features.source, tr("Heights can come from Z or from `dem`, not from both. Leave one out."))
    if use_z:
        heights = choice("heights", heights, HEIGHT_REFERENCES)
        reference = height_reference(features.source, features.crs, heights, geoid, height_offset, control)
        _check_z(features, reference, mapping, control)
        height_of = reference.to_ellipsoid(mapping.grid)
    elif dem:
        surface = checked_surface(mapping, dem, heights, geoid, height_offset, control)
        heights_at = surface.heights_on(mapping.grid, control, per_cell=False)
        height_of = lambda z, rows, cols: heights_at(rows, cols)  # noqa: E731
    else:
        refuse_unused_heights(heights, geoid, height_offset)

    geometries = carry_geometries(features, to_slant_passage(mapping, height_of, features.source, control))
    result = write_carried(replace(features, crs=SLANT_RANGE, geometries=geometries), output, control)
    if outside:
        write_features(selected(features, [geometry is None for geometry in geometries]), absolute(outside))
    return result


def _check_z(features: Features, reference: Reference, mapping: Mapping, control: Control) -> None:
    """Judge the first vertex of each feature."""
    x, y, z = first_vertices(features)
    if np.isnan(z).any():
        raise InputError(features.source, tr("`use_z` is set, but there are features without Z. Turn `use_z` off."))
    reference.check_cover(mapping.grid, *mapping.spread_cells(100))
    rows, cols = world_to_index(features.crs, mapping.grid)(x, y)
    check_heights(reference.to_ellipsoid(mapping.grid)(z, rows, cols), rows, cols, reference, mapping, control)
