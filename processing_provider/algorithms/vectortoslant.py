"""Features from the map into slant range."""

from __future__ import annotations

from qgis.core import QgsProcessingParameterDefinition

from ... import fsar_qgis
from ...fsar_qgis.base.i18n import tr, translatable
from ...fsar_qgis.vector.table import selected
from .. import parameters
from ..algorithm import FsarAlgorithm
from ..destinations import check_slant_destination
from ..run import Run
from ..vectors import read_source, write_sink


class VectorToSlant(FsarAlgorithm):
    TITLE = translatable("Vector to slant range")
    GROUP = "toslant"
    TAGS = translatable("back-projection, radar geometry, field plots, points, polygons")
    ACCEPTS = {"INPUT": "map features"}
    MENU_RANK = 6
    HELP = (
        translatable("Brings points, lines or polygons, such as field plots, into the radar's own geometry."),
        translatable(
            "The features keep their attributes and overlay the SLC: the centre of the sample in row az and column "
            "rg is at x = rg + 0.5, y = -(az + 0.5). Edges follow the relief and are cut where the image ends. "
            "Invalid polygons are repaired."
        ),
        translatable("Features lie on the product's own heights, unless you give an elevation model or use their Z."),
        translatable(
            "A warning counts the features in shadow or layover, where image and map do not match one to one."
        ),
    )

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        use_z = tr("Place each vertex at the height in its Z value, for example a reflector surveyed by GNSS.")
        output = tr("The features in slant range. A GeoPackage is best, since it keeps their coordinate system.")
        outside = tr("The features that are empty or lie wholly outside the image, unchanged.")
        return [
            parameters.features(tr("Features on the map"), tr("Points, lines or polygons in any coordinate system.")),
            parameters.product(),
            parameters.band(),
            parameters.switch("USE_Z", tr("Take heights from Z"), use_z),
            parameters.dem(optional=True),
            *parameters.heights(),
            parameters.vector_output("OUTPUT", tr("In slant range"), output),
            parameters.vector_output("OUTSIDE", tr("Outside the swath"), outside),
        ]

    def perform(self, run: Run) -> None:
        check_slant_destination(run)
        source = read_source(run)
        result = fsar_qgis.vectortoslant(source.features, **run.arguments)
        inside = selected(result, [geometry is not None for geometry in result.geometries])
        outside = selected(source.features, [geometry is None for geometry in result.geometries])
        title = tr("{layer} in slant range").format(layer=source.name)
        write_sink(run, "OUTPUT", inside, source.schema.transformed(result), title, "slant")
        title = tr("{layer} outside the swath").format(layer=source.name)
        write_sink(run, "OUTSIDE", outside, source.schema, title)
