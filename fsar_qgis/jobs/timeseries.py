"""Every pass of a campaign on one map grid."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from ..base.choices import (
    AUTO,
    DEFAULT_MAP_MASKING,
    DEFAULT_MAP_TARGET,
    DEFAULT_SCALE,
    Band,
    HeightReference,
    Masking,
    Scale,
    TerrainTarget,
)
from ..base.control import Control, without_repeats
from ..base.errors import InputError
from ..base.files import PathLike, absolute, anchored
from ..base.i18n import tr
from ..product.images import RasterLike
from ..product.matching import ProductLike, checked_band, folder_of, given_products
from ..product.model import POLARISATIONS
from ..product.pass_names import Passes
from ..product.series import SeriesDate
from ..raster.files import MOST_BANDS
from ..raster.writer import check_size
from ..steps.areas import Extent, GivenGrid
from ..steps.arguments import GivenHeights
from ..steps.backscatter_map import MapSettings
from ..steps.campaign import FlownPass, chosen_products
from ..steps.common_grid import common_grid
from ..steps.job import RasterResult, finish, raster_job
from ..steps.output import check_outputs
from ..steps.pass_maps import PassMaps
from ..steps.series import from_sound_passes, lazy_series, write_series
from ..steps.views import warn_of_different_views

_MOST_PASSES = MOST_BANDS // len(POLARISATIONS)


@raster_job
def timeseries(
    product: ProductLike,
    output: PathLike | None = None,
    *,
    band: Band | None = None,
    passes: Passes | None = None,
    target: TerrainTarget = DEFAULT_MAP_TARGET,
    scale: Scale = DEFAULT_SCALE,
    dem: RasterLike | None = None,
    heights: HeightReference = AUTO,
    geoid: RasterLike | None = None,
    height_offset: float = 0.0,
    mask: Masking = DEFAULT_MAP_MASKING,
    grid: RasterLike | None = None,
    crs: str | None = None,
    spacing: float | None = None,
    extent: Extent | None = None,
    control: Control | None = None,
) -> RasterResult:
    """Map every pass on one grid, as `backscatter` does. Bands run by time and then by polarisation.

    They are named like `2024-06-13 24simfsr0101 HV`. A damaged pass is reported and left out.

    Args:
        product: The folder of a campaign, a flight or a pass. Of several tries of a pass, the highest is used.
        passes: The ids of the passes to map, as a list or separated by commas. The last four digits will do where they
            are unique. By default, all.
        dem: A raster of the heights of the ground or the canopy, in metres, which both places the samples and corrects
            their brightness. By default, each product's own.
        grid: A raster whose coordinate system, extent and cells the result takes. By default, the result covers all
            passes, with the largest of their cells.
        crs: The result's coordinate system, such as `EPSG:32632`, instead of a `grid`. By default, that of most passes.
        extent: The area to map: (west, south, east, north), in `crs` or else the products' coordinate system. A fifth
            item names another. It is needed where the passes lie at several sites.
    """
    control = control or Control()
    log = without_repeats(control)  # the passes share much of what there is to say
    settings = MapSettings.checked(
        target, scale, mask, GivenHeights(anchored(dem), heights, anchored(geoid), height_offset)
    )
    given_grid, folder = GivenGrid(grid, crs, spacing, extent), folder_of(product)
    stored_dem = settings.heights.stored_dem(log)  # what is wrong with it must not pass for the fault of a pass
    inputs = [name for source in (stored_dem, given_grid.template) if source for name in source.inputs]
    products = given_products(product, control)
    if output is not None:
        check_outputs([output], inputs, products)

    planning = log.part(0, 0)
    chosen, letter = chosen_products(products, checked_band(band), passes, folder, planning)
    flown = from_sound_passes(chosen, partial(FlownPass.of, letter), planning)
    scenes = {pass_id: flown[pass_id].scene for pass_id in sorted(flown, key=lambda key: flown[key].order)}
    common, ids = common_grid(scenes, given_grid, folder, planning)
    if len(ids) > _MOST_PASSES:
        message = tr("Holds {count} passes, and a series at most {limit}. Choose some with `passes`.")
        raise InputError(folder, message.format(count=len(ids), limit=_MOST_PASSES))
    maps = PassMaps(flown, settings, common, stored_dem.raster.path if stored_dem else None, log)

    if output is not None:
        check_size(common, sum(len(chosen[key].polarisations(letter)) for key in ids), absolute(output))
        _report(write_series(output, ids, common, maps.open, control), maps, control)
        return absolute(output)
    dates = [*from_sound_passes({key: key for key in ids}, maps.date_of, control).values()]
    _report(dates, maps, control)
    inputs += [name for date in dates for name in maps.inputs[date.pass_id]]
    series = lazy_series(folder, dates, common, maps.open, control)
    return finish(replace(series, inputs=tuple(inputs)), None, False, control)


def _report(dates: list[SeriesDate], maps: PassMaps, control: Control) -> None:
    """Log the dates of a series, and warn of what makes them hard to compare."""
    control.info(tr("The series has these dates: {dates}.").format(dates=", ".join(date.name for date in dates)))
    if timeless := [date.pass_id for date in dates if date.time is None]:
        message = tr("No parameter file tells when these passes were flown, so they come last: {passes}.")
        control.warning(message.format(passes=", ".join(timeless)))
    warn_of_different_views({date.pass_id: maps.views[date.pass_id] for date in dates}, control)
