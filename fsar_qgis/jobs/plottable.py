"""Every plot in every pass, as one table."""

from __future__ import annotations

from ..base.choices import AUTO, DEFAULT_TARGET, Band, HeightReference, TerrainTarget, choice
from ..base.control import Control, without_repeats
from ..base.errors import InputError
from ..base.files import PathLike, absolute
from ..base.i18n import tr
from ..plots.chart import check_chart, colour_groups, write_chart
from ..plots.passes import as_table, measure_passes, scenes_with_slcs
from ..plots.shapes import Plots
from ..product.images import RasterLike
from ..product.matching import ProductLike, checked_band, folder_of, given_products
from ..steps.arguments import GivenHeights, protect_features
from ..steps.features import check_datum
from ..steps.job import explained
from ..vector.reading import as_features
from ..vector.table import Features
from ..vector.writing import write_features


@explained
def plottable(
    input: Features | PathLike,
    output: PathLike | None = None,
    *,
    product: ProductLike,
    band: Band | None = None,
    target: TerrainTarget = DEFAULT_TARGET,
    radius: float | None = None,
    radius_field: str | None = None,
    dem: RasterLike | None = None,
    heights: HeightReference = AUTO,
    geoid: RasterLike | None = None,
    height_offset: float = 0.0,
    output_chart: PathLike | None = None,
    colour_field: str | None = None,
    control: Control | None = None,
) -> Features:
    """Measure backscatter and polarimetry of every plot in every pass, from the unresampled SLCs.

    Args:
        input: The path of a vector file, `path|layername=name`, or `Features`. They are polygons or points on the map.
        output: A vector file to write, such as `table.gpkg`, `table.csv` or `site.gpkg|layername=table`.
        product: The folder of a pass, a flight or a campaign, or a result of `open_product`.
        band: `X`, `C`, `S`, `L` or `P`, to measure only that band. By default, all.
        radius: Metres on the ground around each plot that is a point.
        radius_field: The column that holds each point's own radius. Where it is empty, `radius` counts.
        dem: A raster of the heights of the ground or the canopy, in metres. It places the plots in slant range, and
            `sigma0` and `gamma0` then rest on the area that the radar lights of it.
        output_chart: A web page to write, ending in `.html`, with the backscatter over time. It needs plotly.
        colour_field: A column, such as the crop, by which the chart colours the plots. By default each has its own.

    Returns:
        `Features`: one for each plot in each pass and band covering it, by plot and then by date. After the plot's
        own columns come `pass_id`, `try_name`, `band`, `date`, `target`, `pixels`, `coverage`, `incidence_deg`,
        `hh_db`, `hv_db`, `vh_db`, `vv_db`, `entropy`, `anisotropy`, `alpha_deg`, `copol_deg`, `shadow`, `layover`,
        `looks` and `error_db`.
    """
    control = without_repeats(control or Control())
    target, given = choice("target", target, TerrainTarget), GivenHeights(dem, heights, geoid, height_offset)
    chart = absolute(output_chart) if output_chart else None
    if chart:
        check_chart(chart)
    features = as_features(input, control)
    check_datum(features, control)
    groups = colour_groups(features, colour_field) if colour_field else []
    if colour_field and not chart:
        control.warning(tr("`colour_field` has no effect without `output_chart`."))
    plots = Plots.of(features, radius, radius_field, control)
    if plots.is_slant:
        message = tr("Is in the slant range of one pass, but the table needs plots on the map. Use vectortomap first.")
        raise InputError(features.source or "`input`", message)
    stored_dem = given.stored_dem(control)  # what is wrong with it must not pass for the fault of a pass
    products = given_products(product, control)
    protect_features([output, chart], features, stored_dem.inputs if stored_dem else (), products)

    scenes = scenes_with_slcs(products, checked_band(band), folder_of(product), control)
    rows = measure_passes(plots, scenes, folder_of(product), target, given, control)
    result = as_table(features, rows, target)
    control.check()
    if chart:
        write_chart(chart, features, rows, target, groups)
    if output:
        write_features(result, output, control)
    return result
