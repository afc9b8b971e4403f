"""Parameters with their help: one function for each kind, and the ones that several algorithms share."""

from __future__ import annotations

import os
from typing import Any, get_args

import qgis.utils
from qgis.core import (
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterDefinition as Parameter,
    QgsProcessingParameterEnum,
    QgsProcessingParameterExtent,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFile,
    QgsProcessingParameterNumber,
    QgsProcessingParameterRasterDestination,
    QgsProperty,
)

from ..fsar_qgis.base.choices import (
    AUTO,
    DEFAULT_LOOKS,
    DEFAULT_SCALE,
    Band,
    HeightReference,
    Masking,
    Resampling,
    Scale,
    TerrainTarget,
    word_for,
)
from ..fsar_qgis.base.i18n import tr
from ..fsar_qgis.vector.paths import VectorPath
from .labels import legend
from .rasters import RasterParameter, cloned
from .widgets import Widget, shown_as

ANY_GEOMETRY = QgsProcessing.SourceType.TypeVectorAnyGeometry
POINTS = QgsProcessing.SourceType.TypeVectorPoint
LINES = QgsProcessing.SourceType.TypeVectorLine
POLYGONS = QgsProcessing.SourceType.TypeVectorPolygon


def explained(parameter: Parameter, help: str) -> Parameter:
    """Give a parameter its help text."""
    parameter.setHelp(help)
    return parameter


def advanced(parameter: Parameter) -> Parameter:
    """Move a parameter to the advanced part of the dialog."""
    parameter.setFlags(parameter.flags() | Parameter.Flag.FlagAdvanced)
    return parameter


def raster(name: str, title: str, help: str, *, optional: bool = False) -> Parameter:
    """Declare a raster input."""
    return explained(RasterParameter(name, title, optional=optional), help)


class FeatureParameter(QgsProcessingParameterFeatureSource):
    """A vector input that accepts any existing file, such as a table in UTF-16. The job says what is wrong."""

    def clone(self) -> FeatureParameter:
        return cloned(self)

    def checkValueIsAcceptable(self, value: Any, context: QgsProcessingContext | None = None) -> bool:
        text = value.staticValue() if isinstance(value, QgsProperty) else value
        is_file = isinstance(text, str) and os.path.isfile(VectorPath.parse(text).path)  # noqa: PTH113 - never raises
        return is_file or super().checkValueIsAcceptable(value, context)


def features(title: str, help: str, geometry: Any = ANY_GEOMETRY) -> Parameter:
    """Declare INPUT as a vector input."""
    return explained(FeatureParameter("INPUT", title, [geometry]), help)


class ChoiceParameter(QgsProcessingParameterEnum):
    """A choice that takes its word, or its number as a model's Enum input gives it. The stock one takes only either."""

    def clone(self) -> ChoiceParameter:
        return cloned(self)

    def checkValueIsAcceptable(self, value: Any, context: QgsProcessingContext | None = None) -> bool:
        return word_for(value, tuple(self.options())) is not None or super().checkValueIsAcceptable(value, context)


def choice(name: str, title: str, help: str, words: object, default: str | None) -> Parameter:
    """Declare a choice among the words of a type in `base.choices`, as `labels` shows them. No default: optional."""
    parameter = ChoiceParameter(name, title, list(get_args(words)), False, default, default is None, True)
    if qgis.utils.iface is None:
        help = f"{help} {legend(name, get_args(words))}".strip()
    return shown_as("fsar_choice", explained(parameter, help))


def switch(name: str, title: str, help: str) -> Parameter:
    """Declare a checkbox that is off by default."""
    return explained(QgsProcessingParameterBoolean(name, title, False), help)


def raster_output(name: str, title: str, help: str) -> Parameter:
    """Declare a raster output. Any but OUTPUT is optional, and off by default."""
    is_main = name == "OUTPUT"
    return explained(QgsProcessingParameterRasterDestination(name, title, None, not is_main, is_main), help)


def vector_output(name: str, title: str, help: str, geometry: Any = ANY_GEOMETRY) -> Parameter:
    """Declare a vector output. Any but OUTPUT is optional, and off by default."""
    is_main = name == "OUTPUT"
    return explained(QgsProcessingParameterFeatureSink(name, title, geometry, None, not is_main, is_main), help)


def _folder(title: str, help: str, widget: Widget, *, optional: bool = False) -> Parameter:
    behavior = QgsProcessingParameterFile.Behavior.Folder
    return shown_as(widget, explained(QgsProcessingParameterFile("PRODUCT", title, behavior, optional=optional), help))


def product() -> Parameter:
    """Declare PRODUCT as one pass."""
    help = tr(
        "One overflight. Pick a loaded one, or give its folder, such as FL01/PS01/T01. Where passes share a folder, "
        "give any file of the pass."
    )
    return _folder(tr("Pass"), help, "fsar_pass")


def product_of_input() -> Parameter:
    """Declare PRODUCT as the optional pass of an input raster."""
    help = tr(
        "The folder of the pass that the raster belongs to. Delivered files and results of this plugin find it by "
        "themselves, so set it only for other rasters, or if the product has moved."
    )
    return advanced(_folder(tr("Pass of the raster"), help, "fsar_pass", optional=True))


def products() -> Parameter:
    """Declare PRODUCT as a folder with any number of passes."""
    help = tr("The folder of a pass, a flight or a whole campaign. Every product below it is used.")
    return _folder(tr("Campaign, flight or pass"), help, "fsar_campaign")


def band(help: str = "") -> Parameter:
    """Declare BAND, the optional frequency band."""
    help = help or tr("The radar's frequency band. Needed only if the product has several and the input does not tell.")
    return choice("BAND", tr("Frequency band"), help, Band, None)


def terrain_target(default: str) -> Parameter:
    """Declare TARGET with gamma0_flat among its choices."""
    help = tr(
        "Sigma-0 is backscatter per area of ground. Gamma-0 depends least on the incidence angle over forest. With an "
        "elevation model, both are terrain-flattened: corrected for its slopes and crowns. The last choice flattens "
        "gamma-0 even without one, on the product's own heights."
    )
    return choice("TARGET", tr("Backscatter convention"), help, TerrainTarget, default)


def resampling() -> Parameter:
    """Declare RESAMPLING."""
    help = tr(
        "How a new cell gets its value. Automatic takes the nearest neighbour for whole numbers, which count as "
        "classes, and for complex data. Other values are averaged if a new cell covers at least four old ones, and "
        "else interpolated bilinearly. Backscatter is always averaged as power, and phase without blurring its jumps."
    )
    return choice("RESAMPLING", tr("Resampling"), help, Resampling, AUTO)


def looks(default: int | None = DEFAULT_LOOKS) -> list[Parameter]:
    """Declare LOOKS_AZ and LOOKS_RG. Without a default, they are optional."""

    def count(name: str, title: str, help: str) -> Parameter:
        whole = QgsProcessingParameterNumber.Type.Integer
        return explained(QgsProcessingParameterNumber(name, title, whole, default, default is None, 1), help)

    azimuth = tr("How many rows, along the flight, make one output cell. More looks give less speckle and less detail.")
    across = tr("How many columns, across the flight, make one output cell.")
    if default is None:
        azimuth += " " + tr(
            "Leave one of the two empty to get cells that are square on the ground. Leave both empty to get squares of "
            "about 15 independent looks."
        )
    return [
        count("LOOKS_AZ", tr("Looks in azimuth (rows to average)"), azimuth),
        count("LOOKS_RG", tr("Looks in range (columns to average)"), across),
    ]


def input_sampling() -> list[Parameter]:
    """Declare the looks and offsets of an input that another tool has multilooked or cropped."""

    def number(name: str, title: str, help: str, least: int) -> Parameter:
        types = QgsProcessingParameterNumber.Type
        kind = types.Integer if least else types.Double
        return advanced(explained(QgsProcessingParameterNumber(name, title, kind, None, True, least), help))

    down = tr(
        "For a raster that another tool has multilooked: how many rows of the SLC make one of its rows. The input's "
        "looks and offsets replace its geotransform."
    )
    across = tr("How many columns of the SLC make one of its columns.")
    top = tr("For a raster that another tool has cropped: the row of the SLC at which it begins, from 0.")
    left = tr("The column of the SLC at which it begins.")
    return [
        number("INPUT_LOOKS_AZ", tr("Looks of the input in azimuth"), down, 1),
        number("INPUT_LOOKS_RG", tr("Looks of the input in range"), across, 1),
        number("INPUT_OFFSET_AZ", tr("Offset of the input in azimuth"), top, 0),
        number("INPUT_OFFSET_RG", tr("Offset of the input in range"), left, 0),
    ]


def slant_raster() -> Parameter:
    """Declare INPUT as any raster in slant range."""
    help = tr("A delivered slant-range file, a result of this plugin, or your own raster of the same shape as the SLC.")
    return raster("INPUT", tr("Raster in slant range"), help)


def slc() -> Parameter:
    """Declare INPUT as an SLC."""
    return raster(
        "INPUT",
        tr("SLC"),
        tr(
            "The radar image at full resolution (single-look complex): an slc or slc_coreg file of one polarisation, "
            "or its layer."
        ),
    )


def extent() -> Parameter:
    """Declare EXTENT, the optional area on the map."""
    help = tr(
        "The area on the map that you need. Only that is read, which is much quicker for a small site. A result in "
        "slant range is the window that covers it."
    )
    return explained(QgsProcessingParameterExtent("EXTENT", tr("Extent"), optional=True), help)


def grid() -> list[Parameter]:
    """Declare SPACING, CRS, EXTENT and GRID, which describe a result's grid on the map."""
    template = tr(
        "A raster whose coordinate system, extent and cells the output takes, so that the two match cell by cell. "
        "Use it instead of a coordinate system and a cell size."
    )
    crs = tr("By default, that of the product's geocoded images.")
    size = tr(
        "In the unit of the result's coordinate system. Larger cells have less speckle. Cell edges lie on multiples of "
        "the size, so results of different passes match. By default, the cells of the product's geocoded images."
    )
    title = tr("Cell size (metres for UTM)")
    spacing = QgsProcessingParameterNumber("SPACING", title, QgsProcessingParameterNumber.Type.Double, None, True, 0)
    return [
        explained(spacing, size),
        advanced(explained(QgsProcessingParameterCrs("CRS", tr("Coordinate system"), optional=True), crs)),
        extent(),
        advanced(raster("GRID", tr("Match the grid of"), template, optional=True)),
    ]


def scale() -> Parameter:
    """Declare SCALE as decibels, power or amplitude."""
    help = tr("Decibels are for maps and reports. Choose power if you will average or add the values yourself.")
    return choice("SCALE", tr("Values as"), help, Scale, DEFAULT_SCALE)


def mask(default: str) -> Parameter:
    """Declare MASK, which leaves out shadow and layover."""
    help = tr(
        "These cells become no-data. Shadow is what the radar cannot see. In layover, the echo of a slope or a "
        "forest's edge is mixed with that of other ground."
    )
    return choice("MASK", tr("Leave out"), help, Masking, default)


def dem(*, optional: bool = False) -> Parameter:
    """Declare DEM, a raster of heights."""
    if optional:
        help = tr(
            "Heights to use instead of the product's own, such as a lidar model of the canopy's surface. "
            "It may have any coordinate system, extent and cell size."
        )
    else:
        help = tr(
            "Heights of the ground or of the canopy's surface. A model of tree heights will do if you say that its "
            "heights are measured from the ground. It may have any coordinate system, extent and cell size."
        )
    return shown_as("fsar_dem", raster("DEM", tr("Elevation model"), help, optional=optional))


def heights() -> list[Parameter]:
    """Declare HEIGHTS, GEOID and HEIGHT_OFFSET, which say what heights are measured from."""
    reference = tr(
        "What a height of 0 m means in your data. F-SAR measures from the ellipsoid, but most elevation models from "
        "sea level, and mixing them up moves the result by tens of metres. The Copernicus DEM uses EGM2008, and SRTM "
        "EGM96. Automatic follows the data's vertical coordinate system, and takes the ellipsoid if there is none. "
        "Choose the ground for a canopy height model: it is added to the product's own heights, which may already "
        "include trees."
    )
    geoid = tr(
        "A raster of the geoid's height above the ellipsoid, in metres. Use it for heights in a national datum, "
        "as most lidar is, or if the grid of EGM96 or EGM2008 is not installed."
    )
    offset = QgsProcessingParameterNumber(
        "HEIGHT_OFFSET", tr("Height offset in metres"), QgsProcessingParameterNumber.Type.Double, 0.0
    )
    return [
        choice("HEIGHTS", tr("Heights are measured from"), reference, HeightReference, AUTO),
        advanced(shown_as("fsar_dem", raster("GEOID", tr("Geoid"), geoid, optional=True))),
        advanced(explained(offset, tr("Added to every height, for example to remove a known bias."))),
    ]


def plots(help: str) -> Parameter:
    """Declare INPUT as field plots: polygons or points."""
    return explained(FeatureParameter("INPUT", tr("Plots"), [POLYGONS, POINTS]), help)


def radius() -> list[Parameter]:
    """Declare RADIUS and RADIUS_FIELD, for plots that are points."""
    number = QgsProcessingParameterNumber.Type.Double
    for_all = QgsProcessingParameterNumber("RADIUS", tr("Radius of point plots in metres"), number, None, True, 0)
    for_each = QgsProcessingParameterField("RADIUS_FIELD", tr("Column with the radius"), None, "INPUT", optional=True)
    return [
        explained(for_all, tr("Each point is measured as a circle of this radius on the ground.")),
        explained(for_each, tr("Each point's own radius in metres. Where it is empty, the one above counts.")),
    ]


def plot_heights() -> list[Parameter]:
    """Declare the optional DEM on which plots lie, and what its heights are measured from."""
    help = tr(
        "The surface on which the plots lie, such as a lidar model of the canopy. It tells which samples show each "
        "plot, and corrects sigma-0 and gamma-0 for slopes and crowns. By default, the plots lie on the product's own "
        "heights."
    )
    return [explained(dem(optional=True), help), *heights()]


def cog() -> Parameter:
    """Declare COG, the switch for a Cloud-Optimized GeoTIFF."""
    help = tr(
        "Write a Cloud-Optimized GeoTIFF, for serving over the web. It takes longer, and the values are the same."
    )
    return advanced(switch("COG", tr("Cloud-Optimized GeoTIFF"), help))
