"""The statistics of a raster per field plot."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import get_args

from qgis.core import QgsProcessingParameterDefinition, QgsProject

from ... import fsar_qgis
from ...fsar_qgis.base.choices import DEFAULT_TARGET, Target
from ...fsar_qgis.base.i18n import tr, translatable
from ...fsar_qgis.layers.projects.selection import corrected_quantity
from ...fsar_qgis.vector.table import taken, unused_name, with_columns
from .. import parameters
from ..algorithm import FsarAlgorithm
from ..destinations import check_slant_destination
from ..naming import quantity_title
from ..run import Run
from ..schema import with_python_values
from ..vectors import Source, read_source, write_sink


class PlotStatistics(FsarAlgorithm):
    TITLE = translatable("Statistics per plot")
    GROUP = "backscatter"
    TAGS = translatable("zonal statistics, backscatter, field plots, stands, mean, ENL, table")
    ACCEPTS = {"INPUT": "plots", "RASTER": "raster"}
    MENU_RANK = 8
    HELP = (
        translatable(
            "Adds the mean backscatter, coherence, phase or other value of each field plot to its attributes."
        ),
        translatable(
            "The raster is measured as it is, without resampling. Backscatter is calibrated, averaged as power and "
            "then given in decibels, because a mean of decibels would be too low. Plots may overlap."
        ),
        translatable(
            "The new columns are pixels (valid samples) and coverage (the share of the plot that has valid samples, "
            "from 0 to 1). Backscatter also gets mean_db, enl (equivalent number of looks: the squared mean over the "
            "variance) and incidence_deg. Any other raster gets mean and stdev, which for phase are circular. With "
            "several bands, each has its own columns. A plot outside the image has 0 pixels and NULL for its means."
        ),
        translatable(
            "The columns shadow and layover give the share of the plot in each, from 0 to 1. For backscatter, looks is "
            "the number of independent samples, and error_db the standard error from speckle alone. Unknown values are "
            "NULL. On forest and mountains, give an elevation model."
        ),
        translatable(
            "For a time series, each plot has a row for each date and polarisation, with the columns pass_id, date "
            "and polarisation."
        ),
    )

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        image = tr(
            "Any raster in slant range or on the map: an slc or amp file, calibrated backscatter, coherence, phase, "
            "a polarimetric result, or heights."
        )
        return [
            parameters.plots(tr("Polygons or points, on the map in any coordinate system, or drawn in slant range.")),
            parameters.raster("RASTER", tr("Raster to measure"), image),
            parameters.terrain_target(DEFAULT_TARGET),
            parameters.product_of_input(),
            *parameters.radius(),
            *parameters.plot_heights(),
            parameters.vector_output("OUTPUT", tr("Plots with statistics"), tr("The plots, with more columns.")),
        ]

    def suggest(self, declared: Mapping[str, QgsProcessingParameterDefinition]) -> None:
        """Start with the convention of a terrain-corrected raster, which can be measured in no other."""
        super().suggest(declared)
        raster = QgsProject.instance().mapLayer(declared["RASTER"].guiDefaultValueOverride() or "")
        if quantity := corrected_quantity(raster):
            declared["TARGET"].setGuiDefaultValueOverride(quantity)

    def perform(self, run: Run) -> None:
        from ...fsar_qgis.layers.projects.results import day_flown
        from ...fsar_qgis.plots.shapes import is_slant_crs
        from ...fsar_qgis.product.images import open_image
        from ...fsar_qgis.product.series import dates_of

        source = read_source(run)
        if is_slant_crs(source.features.crs):
            check_slant_destination(run)
        features = with_python_values(source.features) if run.arguments["radius_field"] else source.features
        result = fsar_qgis.plotstatistics(features, **run.arguments)
        image = open_image(run.arguments["raster"])
        metadata, dates = image.metadata, dates_of(image)
        quantity = tr(metadata.described.title) if metadata.quantity else run.raster_names["RASTER"]
        is_converted = metadata.quantity in get_args(Target) or (image.raster.is_complex and not metadata.quantity)
        run.flown = day_flown(image)
        measured = (
            quantity_title(run.arguments["target"]) if is_converted else quantity,
            metadata.channel.upper(),
            metadata.secondary or metadata.pass_id,
            metadata.band,
            run.flown,
        )
        title = tr("{layer} with {target}").format(layer=source.name, target=" ".join(filter(None, measured)))
        added = {name: values for name, values in result.attributes.items() if name not in features.attributes}
        if dates:
            _write_dates(run, source, added, sum(len(date.bands) for date in dates), title)
            return
        pixels, *others = added
        schema = source.schema.with_fields({pixels: int, **dict.fromkeys(others, float)})
        write_sink(run, "OUTPUT", with_columns(source.features, added), schema, title, "statistics")


def _write_dates(run: Run, source: Source, added: Mapping[str, Sequence[object]], rows_each: int, title: str) -> None:
    """Write the table of a time series, in which each plot has so many rows, one after the other."""
    from ...fsar_qgis.plots.dates import FIELDS

    first = list(added).index(unused_name("pass_id", source.features.attributes))  # after the plots' former ids
    columns = dict(list(added.items())[first:])
    types = [*FIELDS.values(), int, *[float] * len(columns)]
    schema = source.schema.with_fields(dict(zip(columns, types))).without_key()
    rows = taken(source.features, [plot for plot in range(len(source.features)) for _ in range(rows_each)])
    write_sink(run, "OUTPUT", with_columns(rows, columns), schema, title, "plot_table")
