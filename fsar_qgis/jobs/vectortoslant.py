"""Features from the map into slant range."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.choices import AUTO, Band, HeightReference
from ..base.control import Control
from ..base.crs import SLANT_RANGE
from ..base.errors import InputError
from ..base.files import PathLike
from ..base.i18n import tr
from ..dem.above_ground import heights_of_z
from ..dem.comparison import compare_z
from ..dem.mistakes import Mistake
from ..dem.plausibility import check_heights, untrusted_report
from ..dem.reference import Reference, height_reference
from ..mapping.lookup import HeightsOfVertices, SceneMapping
from ..mapping.vectors import map_to_slant, transform_geometries
from ..plots.hidden import count_hidden
from ..plots.repair import warn_of_crossed_outlines
from ..product.images import RasterLike
from ..product.matching import ProductLike, find_scene
from ..raster.reprojection import world_to_index
from ..steps.arguments import GivenHeights, is_given, protect_features
from ..steps.features import check_datum, write_placed_features
from ..steps.job import explained
from ..steps.recorded_pass import with_pass
from ..vector.geometry import first_vertices, require_crs
from ..vector.reading import as_features
from ..vector.table import Features, selected
from ..vector.writing import write_features


@explained
def vectortoslant(
    input: Features | PathLike,
    output: PathLike | None = None,
    *,
    product: ProductLike,
    band: Band | None = None,
    use_z: bool = False,
    dem: RasterLike | None = None,
    heights: HeightReference = AUTO,
    geoid: RasterLike | None = None,
    height_offset: float = 0.0,
    outside: PathLike | None = None,
    control: Control | None = None,
) -> Features:
    """Bring points, lines or polygons from the map into slant range, where they overlay the SLC.

    A warning counts those in shadow or layover.

    Args:
        input: The path of a vector file, `path|layername=name`, or `Features`.
        output: A vector file to write, such as `plots.gpkg`, `plots.csv` or `site.gpkg|layername=plots`.
            It gets the features that lie in the swath.
        use_z: Whether each vertex lies at the height of its Z value, in metres.
        dem: A raster of the heights at which the features lie, in metres. By default, the product's own.
        outside: A vector file to write the other features to, unchanged.

    Returns:
        `Features` in the input's order, with no geometry where one lies wholly outside. The centre of the sample in
        row az and column rg is at x = rg + 0.5, y = -(az + 0.5). A last column, `fsar_pass`, names the pass.
    """
    control = control or Control()
    features = as_features(input, control)
    require_crs(features)
    check_datum(features, control)
    scene = find_scene(product, band, control)
    mapping = SceneMapping.open(scene, control)
    given = GivenHeights(dem, heights, geoid, height_offset)

    height_of: HeightsOfVertices | None = None
    opened_dem = None
    if use_z and is_given(dem):
        raise InputError(features.source, tr("Heights can come from Z or from `dem`, not from both. Leave one out."))
    if use_z:
        reference = height_reference(features.source, features.crs, given.reference, geoid, height_offset, control)
        mistake = _check_z(features, reference, mapping, control)
        height_of, rasters = heights_of_z(reference, mapping), reference.inputs
        report = (lambda: None) if mistake and mistake.is_gross else untrusted_report(features.source, mapping, control)
    elif opened_dem := given.open_dem_if_given(mapping, control):
        height_of, rasters, report = opened_dem.at_vertices(mapping.grid, control), opened_dem.inputs, opened_dem.report
    else:
        rasters, report = (), lambda: None
    protect_features([output, outside], features, rasters, [scene.product])

    geometries = transform_geometries(features, map_to_slant(mapping, height_of, features.source, control))
    report()
    warn_of_crossed_outlines(features, control)
    placed = selected(features, [geometry is not None for geometry in geometries])
    if hidden := count_hidden(placed, mapping, opened_dem, control):
        message = tr(
            "{count} of {total} features lie wholly or partly in shadow or layover. The image shows nothing there, "
            "or other places too, and vectortomap may not bring them back."
        )
        control.warning(message.format(count=hidden, total=len(features)))
    in_slant_range = with_pass(replace(features, crs=SLANT_RANGE, geometries=geometries), scene)
    result = write_placed_features(in_slant_range, output, control)
    if outside:
        write_features(selected(features, [geometry is None for geometry in geometries]), outside, control)
    return result


def _check_z(features: Features, reference: Reference, mapping: SceneMapping, control: Control) -> Mistake | None:
    """Compare the first vertex of each feature with the product's heights, and warn of the likely mistake."""
    x, y, z = first_vertices(features)
    if np.isnan(z).any():
        raise InputError(features.source, tr("`use_z` is set, but there are features without Z. Turn `use_z` off."))
    reference.check_cover(mapping.grid, *mapping.sample_valid_cells(100))
    cells = world_to_index(features.crs, mapping.grid)(x, y)
    return check_heights(compare_z(z, cells, reference, mapping), control)
