"""The statistics of a raster per field plot, from its unresampled cells."""

from __future__ import annotations

from ..base.choices import AUTO, DEFAULT_TARGET, HeightReference, Target, choice
from ..base.control import Control
from ..base.errors import InputError
from ..base.files import PathLike
from ..base.i18n import tr
from ..mapping.lookup import SceneMapping
from ..plots.placement import needs_lookup_tables, place_plots
from ..plots.shapes import Plots
from ..plots.statistics import RasterStatistics, masked_image
from ..product.images import Image, RasterLike, open_image
from ..product.matching import ProductLike
from ..steps.arguments import GivenHeights, is_given, protect_features
from ..steps.features import check_datum
from ..steps.job import explained
from ..vector.reading import as_features
from ..vector.table import Features, with_columns
from ..vector.writing import write_features


@explained
def plotstatistics(
    input: Features | PathLike,
    output: PathLike | None = None,
    *,
    raster: RasterLike,
    target: Target = DEFAULT_TARGET,
    product: ProductLike | None = None,
    radius: float | None = None,
    radius_field: str | None = None,
    dem: RasterLike | None = None,
    heights: HeightReference = AUTO,
    geoid: RasterLike | None = None,
    height_offset: float = 0.0,
    control: Control | None = None,
) -> Features:
    """Measure the mean of a raster in each plot, from its unresampled cells: backscatter as power, phase as an angle.

    Args:
        input: The path of a vector file, `path|layername=name`, or `Features`. They are polygons or points, on the
            map or in slant range.
        output: A vector file to write, such as `plots.gpkg`, `plots.csv` or `site.gpkg|layername=plots`.
        raster: Any raster in slant range or on the map, such as an `slc`, a coherence or heights.
        target: The convention that backscatter is converted to: `beta0`, `sigma0` or `gamma0`.
        radius: Metres on the ground around each plot that is a point.
        radius_field: The column that holds each point's own radius. Where it is empty, `radius` counts.
        dem: A raster of the heights at which the plots lie, in metres. It places them in slant range, and leaves the
            calibration as it is.

    Returns:
        `Features`: the plots with `pixels` and `coverage`, from 0 to 1. Between them, backscatter has `mean_db`, `enl`
        and `incidence_deg`, and all else `mean` and `stdev`. With several bands, names end in the band's.
    """
    control = control or Control()
    target, given = choice("target", target, Target), GivenHeights(dem, heights, geoid, height_offset)
    features = as_features(input, control)
    plots = Plots.of(features, radius, radius_field, control)
    image = open_image(raster).with_doubt_told(control)
    image.check_datum(control, features.crs)
    check_datum(features, control, image.raster.grid.crs)
    _check_placement(image, plots, is_given(dem))
    masked = masked_image(image, plots, product, control)
    statistics = RasterStatistics.of(masked, target, control)

    image, scene, grid = masked.image, masked.scene, statistics.values.grid
    mapping = SceneMapping.open(scene, control) if scene and needs_lookup_tables(plots, grid) else None
    surface = given.surface(mapping, control) if mapping and is_given(dem) else None
    if surface is None:
        given.refuse_unused()
    rasters = [*image.inputs, *(surface.inputs if surface else ())]
    protect_features([output], features, rasters, [scene.product] if scene else [])

    placed = place_plots(plots, grid, mapping, surface, control.part(0, 0.3))
    sums = statistics.sums(placed, control.part(0.3, 1))
    image.using(surface).report()
    result = with_columns(features, statistics.columns(sums, control))
    if output:
        write_features(result, output, control)
    return result


def _check_placement(image: Image, plots: Plots, has_dem: bool) -> None:
    """Refuse a DEM that has nothing to place, and plots that cannot be placed on the image."""
    is_map = image.raster.grid.is_map
    if has_dem and (is_map or plots.is_slant):
        message = tr("Only places plots from the map on a raster in slant range, and has no use here. Leave it out.")
        raise InputError("`dem`", message)
    if is_map and plots.is_slant and image.metadata.surface == "dem":
        message = tr("Was placed on another DEM, so plots in slant range would miss it. Use the raster in slant range.")
        raise InputError(image.path, message)
