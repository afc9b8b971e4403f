"""Where the aircraft flew."""

from __future__ import annotations

from qgis.core import QgsProcessingParameterDefinition

from ...fsar_qgis.base.i18n import tr, translatable
from .. import parameters
from ..algorithm import FsarAlgorithm
from ..destinations import check_destinations
from ..run import Run
from ..schema import Schema
from ..vectors import write_sink


class Tracks(FsarAlgorithm):
    TITLE = translatable("Flight tracks")
    GROUP = "products"
    TAGS = translatable("aircraft, trajectory, attitude, baseline, motion, GPS")
    ACCEPTS = {"PRODUCT": "outline of a pass"}
    HELP = (
        translatable(
            "Draws where the aircraft flew, and the straight reference track that the image was computed for."
        ),
        translatable(
            "Positions are longitude and latitude, with the height above the ellipsoid as Z. The tracks lie some "
            "kilometres beside the image, because the radar looks sideways."
        ),
    )

    def declare(self) -> list[QgsProcessingParameterDefinition]:
        lines = tr("One line for each real and each reference track.")
        points = tr(
            "Every sample of the real tracks, with GPS time, attitude in degrees, and the deviation from the "
            "reference track and the summed baseline error in metres. A pass has tens of thousands."
        )
        return [
            parameters.products(),
            parameters.band(tr("Only the tracks of this frequency band. Leave it empty for all bands.")),
            parameters.vector_output("OUTPUT", tr("Tracks"), lines, parameters.LINES),
            parameters.vector_output("OUTPUT_POINTS", tr("Track points"), points, parameters.POINTS),
        ]

    def perform(self, run: Run) -> None:
        from ...fsar_qgis.jobs.tracks import LINE_FIELDS, find_tracks, point_fields, track_lines, track_points

        check_destinations(run)
        found = find_tracks(**run.arguments)
        lines = track_lines(found)
        if run.given("OUTPUT_POINTS"):
            points = track_points(found)
            schema = Schema.of(points, point_fields(found))
            write_sink(run, "OUTPUT_POINTS", points, schema, tr("Track points"), "track_points")
        write_sink(run, "OUTPUT", lines, Schema.of(lines, LINE_FIELDS), tr("Tracks"), "tracks")
