"""The statistics of a raster per field plot, from its unresampled cells."""

from __future__ import annotations

from functools import partial

from ..base.choices import AUTO, DEFAULT_TARGET, HeightReference, TerrainTarget, choice
from ..base.control import Control, without_repeats
from ..base.errors import InputError
from ..base.files import PathLike
from ..base.i18n import tr
from ..mapping.lookup import SceneMapping
from ..plots.dates import Columns, table_of_dates
from ..plots.hidden import if_possible, quiet
from ..plots.measuring import PlotsInScene, lit_profiles, warn_of_hidden_plots
from ..plots.placement import needs_lookup_tables
from ..plots.shapes import Plots
from ..plots.statistics import RasterStatistics, is_convertible, masked_image
from ..plots.sums import with_nulls
from ..product.cubes import refuse_moving_heights
from ..product.images import Image, RasterLike, open_image
from ..product.masked_image import MaskedImage
from ..product.matching import ProductLike, open_in_scene
from ..product.scene import Scene
from ..product.series import dates_of
from ..steps.arguments import GivenHeights, is_given, protect_features
from ..steps.features import check_datum
from ..steps.flattening import FLAT
from ..steps.job import explained
from ..steps.recorded_pass import check_pass
from ..vector.reading import as_features
from ..vector.table import Features, with_columns
from ..vector.writing import write_features


@explained
def plotstatistics(
    input: Features | PathLike,
    output: PathLike | None = None,
    *,
    raster: RasterLike,
    target: TerrainTarget = DEFAULT_TARGET,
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
        radius: Metres on the ground around each plot that is a point.
        radius_field: The column that holds each point's own radius. Where it is empty, `radius` counts.
        dem: A raster of the heights of the ground or the canopy, in metres. It places the plots in slant range, and
            `sigma0` and `gamma0` then rest on the area that the radar lights of it.

    Returns:
        `Features`: the plots with `pixels` and `coverage`, from 0 to 1. Between them, backscatter has `mean_db`, `enl`
        and `incidence_deg`, and all else `mean` and `stdev`. With several bands, names end in the band's.
        Then come `shadow` and `layover`, from 0 to 1, and for backscatter `looks` and `error_db`; None where unknown.
        Of a time series, each plot has a row for each date and polarisation, with `pass_id`, `date` and `polarisation`.
    """
    control = control or Control()
    target, given = choice("target", target, TerrainTarget), GivenHeights(dem, heights, geoid, height_offset)
    features = as_features(input, control)
    plots = Plots.of(features, radius, radius_field, control)
    image = open_image(raster).with_doubt_told(control)
    image.check_datum(control, features.crs)
    check_datum(features, control, image.raster.grid.crs)
    _check_placement(image, plots, is_given(dem))
    measure = partial(_columns, features, plots, output, product, given, target)
    if dates_of(image):
        result = table_of_dates(features, image, measure, without_repeats(control))
    else:
        result = with_columns(features, measure(image, control))
    if output:
        write_features(result, output, control)
    return result


def _columns(
    features: Features,
    plots: Plots,
    output: PathLike | None,
    product: ProductLike | None,
    given: GivenHeights,
    target: str,
    image: Image,
    control: Control,
) -> Columns:
    """Measure the plots in one image, unless `output` would replace a file that this needs."""
    masked = masked_image(image, plots, product, is_given(given.dem), control)
    if plots.is_slant and masked.scene and not check_pass(features, masked.scene, control):
        message = tr(
            "The plots are taken to be in the slant range of pass {own}. Those of another pass would lie wrong."
        )
        control.warning(message.format(own=masked.scene.product.id))
    in_scene = _plots_in_scene(plots, masked, product, given, target, control)
    statistics = RasterStatistics.of(masked, target, in_scene.profiles is not None, control)
    if is_convertible(masked.image):
        control.info(tr("The means are given as {target}, which `target` chooses.").format(target=target))

    image, scene, opened_dem = masked.image, masked.scene, in_scene.dem
    rasters = [*image.inputs, *(opened_dem.inputs if opened_dem else ())]
    protect_features([output], features, rasters, [scene.product] if scene else [])

    measured = in_scene.measure(statistics.summand, control)
    certainty = in_scene.certainty(measured, statistics.is_backscatter, control)
    image.using(opened_dem).report()
    columns = statistics.columns(measured.sums, control)
    warn_of_hidden_plots(certainty, image.path.name, control)
    return {**columns, **{name: with_nulls(values) for name, values in certainty.items()}}


def _plots_in_scene(
    plots: Plots, masked: MaskedImage, product: ProductLike | None, given: GivenHeights, target: str, control: Control
) -> PlotsInScene:
    """Open the lookup tables and the heights, as far as placing and calibrating need them."""
    image, scene, grid = masked.image, masked.scene, masked.image.raster.grid
    is_flattened = target == FLAT and not grid.is_map and (is_convertible(image) or image.metadata.quantity == FLAT)
    if scene is None or not (needs_lookup_tables(plots, grid) or is_given(given.dem) or is_flattened):
        given.refuse_unused()
        scene = scene or _own_scene(image, product, control)
        return PlotsInScene(plots, scene, None, lacks_dem=image.metadata.surface == "dem")
    mapping = SceneMapping.open(scene, control)
    opened_dem = given.open_dem_if_given(mapping, control)
    if grid.is_map:
        return PlotsInScene(plots, scene, mapping, opened_dem)
    corrected_with = image.metadata.corrected_with
    placed_with = opened_dem.raster.path.name if opened_dem else "product"
    if image.metadata.is_terrain_corrected and corrected_with != placed_with:
        message = tr(
            "{path}: Was corrected on other heights ({surface}) than the plots lie on now. Measure it with the same "
            "`dem`, `heights`, `geoid` and `height_offset`."
        )
        control.warning(message.format(path=image.path, surface=corrected_with))
    profiles = lit_profiles(mapping, opened_dem, target, control) if opened_dem or is_flattened else None
    return PlotsInScene(plots, scene, mapping, opened_dem, profiles)


def _own_scene(image: Image, product: ProductLike | None, control: Control) -> Scene | None:
    """Find the scene of a map that is measured without one, for the columns that tell how sure its plots are."""
    if image.metadata.pass_id:
        with if_possible(control):
            return open_in_scene(image, product, None, quiet(control))[1]
    return None


def _check_placement(image: Image, plots: Plots, has_dem: bool) -> None:
    """Refuse a DEM that has no use, and plots that cannot be placed on the image."""
    is_map = image.raster.grid.is_map
    if is_map == plots.is_slant:
        refuse_moving_heights(image)
    if has_dem and is_map and image.metadata.surface != "dem":
        message = tr("Only serves rasters in slant range and maps made on a DEM, and has no use here. Leave it out.")
        raise InputError("`dem`", message)
    if plots.is_slant and dates_of(image):
        message = tr("Is in the slant range of one pass, but the table needs plots on the map. Use vectortomap first.")
        raise InputError(plots.source or "`input`", message)
    if is_map and plots.is_slant and image.metadata.surface == "dem":
        message = tr("Was placed on another DEM, so plots in slant range would miss it. Use the raster in slant range.")
        raise InputError(image.path, message)
