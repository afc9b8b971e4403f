"""Parameters with their help: one function for each kind, and the ones that several algorithms share."""

from __future__ import annotations

import os
from typing import Any, get_args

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
from .rasters import RasterParameter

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
        copy = FeatureParameter(self.name())
        copy.fromVariantMap(self.toVariantMap())
        return copy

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
        copy = ChoiceParameter(self.name())
        copy.fromVariantMap(self.toVariantMap())
        return copy

    def checkValueIsAcceptable(self, value: Any, context: QgsProcessingContext | None = None) -> bool:
        return word_for(value, tuple(self.options())) is not None or super().checkValueIsAcceptable(value, context)


def choice(name: str, title: str, help: str, words: object, default: str | None) -> Parameter:
    """Declare a choice among the words of a type in `base.choices`. Without a default, it is optional."""
    return explained(ChoiceParameter(name, title, list(get_args(words)), False, default, default is None, True), help)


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


def _folder(title: str, help: str, optional: bool) -> Parameter:
    behavior = QgsProcessingParameterFile.Behavior.Folder
    return explained(QgsProcessingParameterFile("PRODUCT", title, behavior, optional=optional), help)


def product() -> Parameter:
    """Declare PRODUCT as one pass."""
    help = tr(
        "The folder of one pass, such as FL01/PS01/T01, or a folder in or above it. Where passes share a folder, any "
        "file of the pass."
    )
    return _folder(tr("Product folder"), help, False)


def product_of_input() -> Parameter:
    """Declare PRODUCT as the optional pass of an input raster."""
    help = tr(
        "The folder of the pass that the raster belongs to. Delivered files and results of this plugin find it by "
        "themselves, so set it only for other rasters, or if the product has moved."
    )
    return _folder(tr("Product folder"), help, True)


def products() -> Parameter:
    """Declare PRODUCT as a folder with any number of passes."""
    help = tr("The folder of a pass, a flight or a whole campaign. Every product below it is used.")
    return _folder(tr("Product or campaign folder"), help, False)


def band(help: str = "") -> Parameter:
    """Declare BAND, the optional frequency band."""
    help = help or tr("The radar's frequency band. Needed only if the product has several and the input does not tell.")
    return choice("BAND", tr("Frequency band"), help, Band, None)


def terrain_target(default: str) -> Parameter:
    """Declare TARGET with gamma0_flat among its choices."""
    help = tr(
        "sigma0 is backscatter per area of ground, and gamma0 depends least on the incidence angle over forest. "
        "gamma0_flat divides by the area that the radar really lights, so it also holds on steep slopes and in "
        "layover. beta0 is the radar's brightness with no correction."
    )
    return choice("TARGET", tr("Backscatter convention"), help, TerrainTarget, default)


def resampling() -> Parameter:
    """Declare RESAMPLING."""
    help = tr(
        "auto takes nearest for whole numbers, which count as classes, and for complex data. Other values get average "
        "if a new cell covers at least four old ones, and else bilinear. mode takes each cell's commonest class. "
        "Backscatter is always averaged as power, and phase without blurring its jumps."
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
        azimuth += " " + tr("What is left empty makes the cells square on the ground: both, with 25 resolution cells.")
    return [count("LOOKS_AZ", tr("Looks in azimuth"), azimuth), count("LOOKS_RG", tr("Looks in range"), across)]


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
    return raster("INPUT", tr("SLC"), tr("An slc or slc_coreg file of one polarisation, or its layer."))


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
        "In the units of the coordinate system. Cell edges lie on multiples of it, so results of different passes "
        "match. Larger cells have less speckle. By default, the cells of the product's geocoded images."
    )
    spacing = QgsProcessingParameterNumber(
        "SPACING", tr("Cell size"), QgsProcessingParameterNumber.Type.Double, None, True, 0
    )
    return [
        explained(spacing, size),
        explained(QgsProcessingParameterCrs("CRS", tr("Coordinate system"), optional=True), crs),
        extent(),
        raster("GRID", tr("Match the grid of"), template, optional=True),
    ]


def scale() -> Parameter:
    """Declare SCALE as decibels, power or amplitude."""
    help = tr("db is for maps and reports. Choose power if you will average or add the values yourself.")
    return choice("SCALE", tr("Scale"), help, Scale, DEFAULT_SCALE)


def mask(default: str) -> Parameter:
    """Declare MASK, which leaves out shadow and layover."""
    help = tr(
        "shadow leaves out what the radar cannot see. all also leaves out layover, where a slope or a forest's edge "
        "shares its samples with other ground."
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
            "Heights of the ground or of the canopy's surface above sea level or the ellipsoid. For tree heights, "
            "say that heights are above ground. It may have any coordinate system, extent and cell size."
        )
    return raster("DEM", tr("Elevation model"), help, optional=optional)


def heights() -> list[Parameter]:
    """Declare HEIGHTS, GEOID and HEIGHT_OFFSET, which say what heights are measured from."""
    reference = tr(
        "F-SAR heights are above the ellipsoid, but most others are above sea level, and mixing them up moves the "
        "result by tens of metres. Choose egm2008 for the Copernicus DEM and egm96 for SRTM. auto follows the "
        "data's vertical coordinate system, and takes the ellipsoid if there is none. Choose ground for a canopy "
        "height model: it adds the product's own heights, which may already include trees."
    )
    geoid = tr(
        "A raster of the geoid's height above the ellipsoid, in metres. Use it for heights in a national datum, "
        "as most lidar is, or if the grid of EGM96 or EGM2008 is not installed."
    )
    offset = QgsProcessingParameterNumber(
        "HEIGHT_OFFSET", tr("Height offset in metres"), QgsProcessingParameterNumber.Type.Double, 0.0
    )
    return [
        choice("HEIGHTS", tr("Heights are above"), reference, HeightReference, AUTO),
        advanced(raster("GEOID", tr("Geoid"), geoid, optional=True)),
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
        explained(for_all, tr("A point stands for a circle on the ground, in any coordinate system.")),
        explained(for_each, tr("Each point's own radius in metres. Where it is empty, the one above counts.")),
    ]


def plot_heights() -> list[Parameter]:
    """Declare the optional DEM on which plots lie, and what its heights are measured from."""
    help = tr(
        "The surface on which the plots lie, such as a lidar model of the canopy. It places them in slant range, and "
        "sigma0 and gamma0 rest on the area that the radar lights of it. Without it, the product's own heights count."
    )
    return [explained(dem(optional=True), help), *heights()]


def cog() -> Parameter:
    """Declare COG, the switch for a Cloud-Optimized GeoTIFF."""
    help = tr(
        "Write a Cloud-Optimized GeoTIFF, for serving over the web. It takes longer, and the values are the same."
    )
    return advanced(switch("COG", tr("Cloud-Optimized GeoTIFF"), help))
