"""Every plot in every pass, as one table."""

from __future__ import annotations

from collections.abc import Mapping
from importlib.util import find_spec

from qgis.core import (
    QgsProcessingParameterDefinition,
    QgsProcessingParameterField,
    QgsProcessingParameterFileDestination,
)

from ... import fsar_qgis
from ...fsar_qgis.base.choices import DEFAULT_TARGET
from ...fsar_qgis.base.i18n import tr, translatable
from ...fsar_qgis.layers.projects.selection import current_campaign, likeliest_layers
from ...fsar_qgis.vector.table import taken, unused_name, with_columns
from .. import parameters
from ..algorithm import FsarAlgorithm
from ..naming import quantity_title
from ..run import Run
from ..schema import with_python_values
from ..vectors import read_source, write_sink


class PlotTable(FsarAlgorithm):
    TITLE = translatable("Table of plots and passes")
    GROUP = "backscatter"
    TAGS = translatable("time series, campaign, field plots, zonal statistics, entropy, alpha, chart, CSV")
    ACCEPTS = {"INPUT": "map plots"}
    MENU_RANK = 9
    HELP = (
        translatable("Measures every field plot in every pass of a campaign, and gives one table for R or pandas."),
        translatable(
            "There is a row for each plot in each pass and band covering it. It has the plot's attributes, the pass "
            "and its date, and the backscatter of each polarisation in decibels, averaged as power over the SLC's own "
            "samples. Entropy, anisotropy, alpha and the co-polar phase are those of the plot's mean matrix. What "
            "needs a polarisation that the pass lacks is NULL."
        ),
        translatable(
            "A damaged pass is reported, and the others are measured. The rows of a plot lie on each other on the "
            "map, and the Temporal Controller steps through their dates."
        ),
        translatable(
            "The columns shadow and layover give the share of the plot in each, from 0 to 1. For backscatter, looks is "
            "the number of independent samples, and error_db the standard error from speckle alone. Unknown values are "
            "NULL. On forest and mountains, give an elevation model."
        ),
    )

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        output = tr("The plots, once for each pass and band. A name that ends in .csv gives a plain table.")
        chart = QgsProcessingParameterFileDestination(
            "OUTPUT_CHART", tr("Chart"), tr("Web pages") + " (*.html)", None, True, False
        )
        chart_help = tr(
            "A web page with each plot's backscatter over time, which works without a network. It needs the Python "
            "package plotly."
        )
        colour = QgsProcessingParameterField("COLOUR_FIELD", tr("Colour the chart by"), None, "INPUT", optional=True)
        colour_help = tr("A column such as the crop. Plots with the same value share a colour and a legend entry.")
        return [
            parameters.plots(tr("Polygons or points on the map, in any coordinate system.")),
            parameters.products(),
            parameters.band(tr("Only this frequency band. Without it, every band is measured.")),
            parameters.terrain_target(DEFAULT_TARGET),
            *parameters.radius(),
            *parameters.plot_heights(),
            parameters.explained(colour, colour_help),
            parameters.vector_output("OUTPUT", tr("Table of plots and passes"), output),
            parameters.explained(chart, chart_help),
        ]

    def suggest(self, declared: Mapping[str, QgsProcessingParameterDefinition]) -> None:
        """Let the dialog open with all passes and bands, and with the chart where it can be drawn."""
        declared["OUTPUT_CHART"].setCreateByDefault(find_spec("plotly") is not None)
        if campaign := current_campaign():
            for name, value in {**likeliest_layers(self.ACCEPTS), "PRODUCT": campaign}.items():
                declared[name].setGuiDefaultValueOverride(value)

    def perform(self, run: Run) -> None:
        from ...fsar_qgis.plots.passes import FIELDS

        source = read_source(run)
        if run.arguments["output_chart"]:
            chart = self.parameterAsFileOutput(run.parameters, "OUTPUT_CHART", run.context)
            run.arguments["output_chart"] = run.results["OUTPUT_CHART"] = chart
        # The job gets Python's values. By a column of numbers, its rows find the plots with Qt's values again.
        number = unused_name("number", source.features.attributes)
        plots = with_columns(with_python_values(source.features), {number: range(1, len(source.features) + 1)})
        result = fsar_qgis.plottable(plots, **run.arguments)
        rows = taken(source.features, [each - 1 for each in result.attributes[number]])

        added = dict(list(result.attributes.items())[-len(FIELDS) :])
        schema = source.schema.with_fields(dict(zip(added, FIELDS.values()))).without_key()
        target = quantity_title(run.arguments["target"])
        title = tr("{layer} in every pass, {target}").format(layer=source.name, target=target)
        write_sink(run, "OUTPUT", with_columns(rows, added), schema, title, "plot_table")
