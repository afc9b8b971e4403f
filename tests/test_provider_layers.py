"""The algorithms on layers, selections and sinks, which only PyQGIS can hand them."""

import numpy as np
import pytest
from qgis.core import (
    NULL,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsGeometry,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingUtils,
    QgsProject,
    QgsProperty,
    QgsRasterDataProvider,
    QgsRasterLayer,
    QgsRasterRange,
    QgsSettings,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QDate

from fsar_qgis.simulator import Geometry, Scenario, write_delivery
from tests.support import rasters
from tests.support.deliveries import delivered, listing
from tests.support.running import TEMPORARY, Outcome
from tests.support.vectors import read_features
from tests.support.worker import in_qgis

SCENARIO = Scenario(rows=200, cols=160, polarisations=["hh"], secondary_pass=None)
GEOMETRY = Geometry(SCENARIO)


@pytest.fixture(scope="module")
def delivery(tmp_path_factory):
    delivery = write_delivery(SCENARIO, tmp_path_factory.mktemp("delivery"))
    delivered(delivery.product, "amp", "hh").with_suffix(".rat.hdr").unlink()
    before = listing(delivery.campaign)
    yield delivery
    assert listing(delivery.campaign) == before


def added(layer):
    assert layer.isValid()
    return QgsProject.instance().addMapLayer(layer)


def memory_layer(definition, *rows):
    layer = added(QgsVectorLayer(definition, "plots", "memory"))
    for wkt, *values in rows:
        feature = QgsFeature(layer.fields())
        feature.setGeometry(QgsGeometry.fromWkt(wkt))
        feature.setAttributes(values)
        assert layer.dataProvider().addFeature(feature)
    return layer


def lonlat(*samples):
    return ", ".join("{:.10f} {:.10f}".format(*GEOMETRY.to_ground(az, rg)[:2]) for az, rg in samples)


def two_points(fields="field=number:integer", values=(1, 2)):
    shapes = f"Point({lonlat((50, 60))})", f"Point({lonlat((120, 30))})"
    return memory_layer(f"Point?crs=EPSG:4326&{fields}", *zip(shapes, values))


def positions(layer):
    return np.array([tuple(feature.geometry().asPoint()) for feature in layer.getFeatures()])


def class_layer(folder, crs="EPSG:4326"):
    classes = np.kron([[1, 2], [3, 4]], np.ones((50, 50))).astype(np.uint8)
    path = rasters.write(folder / "classes.tif", classes, (11.245, 1e-4, 0, 48.055, 0, -1e-4), crs)
    return added(QgsRasterLayer(str(path), "classes"))


@in_qgis
def test_a_raster_is_found_however_it_is_given(delivery, tmp_path):
    layer = class_layer(tmp_path)
    expression = QgsProperty.fromExpression(f"'{layer.source()}'")
    forms = layer, layer.id(), "classes", layer.source(), QgsProperty.fromValue(layer.id()), expression
    for form in forms:
        result = Outcome("rastertoslant", INPUT=form, PRODUCT=delivery.product).values()
        assert np.unique(result).tolist() == [1, 2, 3, 4]


@in_qgis
def test_no_layer_is_opened_on_a_path(delivery):
    for prefix in ("slc", "amp"):
        outcome = Outcome("calibrate", INPUT=delivered(delivery.product, prefix, "hh"))
        assert outcome.context.temporaryLayerStore().count() == 0


@in_qgis
def test_a_loaded_slc_stays_an_slc(delivery):
    from fsar.fsar_qgis.layers import load_product

    layer = next(node.layer() for node in load_product(delivery.product).findLayers() if "SLC" in node.name())
    outcome = Outcome("calibrate", INPUT=layer, TARGET="beta0", SCALE="amplitude")
    expected = np.abs(rasters.read(delivered(delivery.product, "slc", "hh")).values)
    assert np.nanmax(np.abs(outcome.values() / np.where(expected, expected, np.nan) - 1)) < 1e-5
    assert not outcome.log
    assert np.iscomplexobj(Outcome("geocode", INPUT=layer.id()).values())


@in_qgis
def test_a_crs_and_a_nodata_value_set_in_qgis_are_used(delivery, tmp_path):
    layer = class_layer(tmp_path, "EPSG:3857")
    layer.setCrs(QgsCoordinateReferenceSystem("EPSG:4326"))
    layer.dataProvider().setUserNoDataValue(1, [QgsRasterRange(3, 3)])
    outcome = Outcome("rastertoslant", INPUT=layer, PRODUCT=delivery.product)
    assert np.unique(outcome.values()).tolist() == [1, 2, 3, 4]
    assert rasters.describe(outcome.results["OUTPUT"])["bands"][0]["noDataValue"] == 3
    with pytest.raises(QgsProcessingException, match="also an input"):
        Outcome("rastertoslant", INPUT=layer, PRODUCT=delivery.product, OUTPUT=layer.source())
    layer.dataProvider().setUserNoDataValue(1, [QgsRasterRange(1, 2)])
    outcome = Outcome("rastertoslant", INPUT=layer, PRODUCT=delivery.product)
    assert np.unique(outcome.values()).tolist() == [3, 4, 65535]


@in_qgis
def test_a_second_nodata_value_and_open_options_of_a_layer_are_used(delivery, tmp_path):
    classes = rasters.read(class_layer(tmp_path, "EPSG:4326").source())
    wrong = (0, 1, 0, 50, 0, -1)
    path = rasters.write(tmp_path / "b.tif", classes.values + np.float32(0.1), wrong, "EPSG:4326", nodata=1.1)
    x, width, _, y, _, height = classes.transform
    path.with_suffix(".tfw").write_text("\n".join(map(str, (width, 0, 0, height, x + width / 2, y + height / 2))))
    layer = added(QgsRasterLayer(f"{path}|option:GEOREF_SOURCES=WORLDFILE,INTERNAL", "b"))

    def found():
        values = Outcome("rastertoslant", INPUT=layer, PRODUCT=delivery.product, RESAMPLING="nearest").values()
        return np.unique(values[np.isfinite(values)]).tolist()

    assert found() == pytest.approx([2.1, 3.1, 4.1])
    layer.dataProvider().setUserNoDataValue(1, [QgsRasterRange(3.1, 3.1)])
    assert found() == pytest.approx([2.1, 4.1])


@in_qgis
def test_a_virtual_layer_serves_as_grid_and_as_input(delivery, tmp_path):
    classes = class_layer(tmp_path, "EPSG:4326")
    recipe = QgsRasterDataProvider.VirtualRasterParameters()
    recipe.crs, recipe.extent, recipe.width, recipe.height = classes.crs(), classes.extent(), 60, 50
    source = QgsRasterDataProvider.VirtualRasterInputLayers()
    source.name, source.uri, source.provider = "c", classes.source(), "gdal"
    recipe.formula, recipe.rInputLayers = '"c@1" * 10', [source]
    virtual = added(QgsRasterLayer(QgsRasterDataProvider.encodeVirtualRasterProviderUri(recipe), "v", "virtualraster"))
    outcome = Outcome("geocode", INPUT=delivered(delivery.product, "amp", "hh"), GRID=virtual)
    assert outcome.values().shape == (50, 60)
    assert rasters.read(outcome.results["OUTPUT"]).transform[0] == pytest.approx(classes.extent().xMinimum())
    values = Outcome("rastertoslant", INPUT=virtual, PRODUCT=delivery.product).values()
    assert np.unique(values[np.isfinite(values)]).tolist() == [10, 20, 30, 40]
    with pytest.raises(QgsProcessingException, match="also an input"):
        Outcome("rastertoslant", INPUT=virtual, PRODUCT=delivery.product, OUTPUT=classes.source())


@in_qgis
def test_the_file_behind_a_virtual_vector_layer_is_not_replaced(delivery, tmp_path):
    path = tmp_path / "plots.geojson"
    path.write_bytes(delivery.plots.read_bytes())
    added(QgsVectorLayer(str(path), "field"))
    virtual = added(QgsVectorLayer("?query=select * from field", "query", "virtual"))
    with pytest.raises(QgsProcessingException, match="also an input"):
        Outcome("vectortoslant", INPUT=virtual, PRODUCT=delivery.product, OUTPUT=path)
    assert path.read_bytes() == delivery.plots.read_bytes()


@in_qgis
def test_a_crs_set_on_f_sar_data_gets_a_warning(delivery):
    calibrated = Outcome("calibrate", INPUT=delivered(delivery.product, "slc", "hh"))
    layer = added(QgsRasterLayer(calibrated.results["OUTPUT"], "calibrated"))
    layer.setCrs(QgsCoordinateReferenceSystem("EPSG:4326"))
    assert "are not used" in Outcome("geocode", INPUT=layer).log


@in_qgis
def test_a_raster_that_is_no_file_is_refused(delivery, tmp_path):
    tiles = QgsRasterLayer(f"type=xyz&url={tmp_path.as_uri()}/{{z}}/{{x}}/{{y}}.png", "tiles", "wms")
    with pytest.raises(QgsProcessingException, match="tiles: Is not a raster file"):
        Outcome("rastertoslant", INPUT=tiles, PRODUCT=delivery.product)


@in_qgis
def test_temporary_rasters_are_geotiffs_whatever_the_default(delivery):
    settings = {
        "Processing/Configuration/DefaultOutputRasterLayerExt": 1,
        "qgis/configuration/default-output-raster-ext": "img",
    }
    for key, value in settings.items():
        QgsSettings().setValue(key, value)
    outcome = Outcome("slctosigma0", INPUT=delivered(delivery.product, "slc", "hh"))
    assert outcome.results["OUTPUT"].endswith(".tif")


@in_qgis
def test_only_selected_features_are_taken(delivery):
    layer = two_points()
    layer.selectByExpression("number = 2")
    selection = QgsProcessingFeatureSourceDefinition(layer.id(), True)
    outcome = Outcome("vectortoslant", INPUT=selection, PRODUCT=delivery.product)
    (feature,) = outcome.context.getMapLayer(outcome.results["OUTPUT"]).getFeatures()
    assert feature["number"] == 2
    assert tuple(feature.geometry().asPoint()) == pytest.approx((30.5, -120.5), abs=0.02)


@in_qgis
def test_curved_invalid_and_empty_polygons_keep_their_attributes(delivery, tmp_path):
    circle = f"CurvePolygon(CircularString({lonlat((60, 60), (100, 60), (60, 60))}))"
    bow_tie = f"Polygon(({lonlat((40, 40), (80, 80), (40, 80), (80, 40), (40, 40))}))"
    day = QDate(2024, 6, 1)
    fields = "field=pixels:integer&field=day:date&field=note:string(5)"
    rows = (circle, 1, day, "größe"), (bow_tie, 2, NULL, NULL), ("", 3, day, "")
    layer = memory_layer(f"CurvePolygon?crs=EPSG:4326&{fields}", *rows)

    outside = tmp_path / "outside.gpkg"
    outcome = Outcome("vectortoslant", INPUT=layer, PRODUCT=delivery.product, OUTSIDE=outside)
    result = outcome.context.getMapLayer(outcome.results["OUTPUT"])
    assert result.wkbType() == QgsWkbTypes.Type.MultiPolygon
    assert [(f.name(), f.type(), f.length()) for f in result.fields()][:-1] == [
        (f.name(), f.type(), f.length()) for f in layer.fields()
    ]
    own = "24simfsr0101 t01 L"
    assert [feature.attributes() for feature in result.getFeatures()] == [[1, day, "größe", own], [2, NULL, NULL, own]]
    assert all(feature.geometry().isGeosValid() for feature in result.getFeatures())
    assert list(result.getFeatures())[1].geometry().area() == pytest.approx(800, rel=0.05)
    assert [feature["pixels"] for feature in QgsVectorLayer(str(outside)).getFeatures()] == [3]

    outcome = Outcome("plotstatistics", INPUT=layer, RASTER=delivered(delivery.product, "amp", "hh"))
    _, second, third = outcome.context.getMapLayer(outcome.results["OUTPUT"]).getFeatures()
    assert (second["pixels"], second["pixels_2"]) == (2, pytest.approx(1600, rel=0.05))
    assert (third["pixels_2"], third["mean_db"]) == (0, NULL)


@pytest.mark.parametrize("ending", ["memory", "gpkg", "geojson", "shp"])
@in_qgis
def test_slant_range_sinks_are_not_reprojected_and_lead_back(delivery, tmp_path, ending):
    layer, output = two_points(), TEMPORARY if ending == "memory" else tmp_path / f"slant.{ending}"
    outcome = Outcome("vectortoslant", INPUT=layer, PRODUCT=delivery.product, OUTPUT=output)
    result = QgsProcessingUtils.mapLayerFromString(outcome.results["OUTPUT"], outcome.context)
    assert np.abs(positions(result) - [(60.5, -50.5), (30.5, -120.5)]).max() < 0.02
    if ending == "geojson":
        assert "cannot keep" in outcome.log
    else:
        assert result.crs().toWkt().startswith(("LOCAL_CS", "ENGCRS"))
    back = tmp_path / "back.gpkg"
    Outcome("vectortomap", INPUT=result, PRODUCT=delivery.product, OUTPUT=back)
    expected = np.transpose(rasters.transformed(4326, GEOMETRY.crs, *positions(layer).T))
    assert np.abs(positions(QgsVectorLayer(str(back))) - expected).max() < 0.05


@in_qgis
def test_a_format_that_would_reproject_slant_range_is_refused(delivery, tmp_path):
    with pytest.raises(QgsProcessingException, match="longitude and latitude"):
        Outcome("vectortoslant", INPUT=two_points(), PRODUCT=delivery.product, OUTPUT=tmp_path / "slant.kml")
    assert not listing(tmp_path)


@pytest.mark.parametrize(
    ("kind", "values", "column"),
    [("integer", (7, 7), "source_fid"), ("string", ("a", "b"), "source_fid"), ("integer", (7, 9), "fid")],
)
@in_qgis
def test_any_fid_survives_in_a_geopackage(delivery, tmp_path, kind, values, column):
    output = tmp_path / "slant.gpkg"
    Outcome("vectortoslant", INPUT=two_points(f"field=fid:{kind}", values), PRODUCT=delivery.product, OUTPUT=output)
    assert tuple(feature[column] for feature in QgsVectorLayer(str(output)).getFeatures()) == values


@in_qgis
def test_a_sink_never_replaces_its_input(delivery, tmp_path):
    path, slc = tmp_path / "plots.gpkg", delivered(delivery.product, "slc", "hh")
    Outcome("plotstatistics", INPUT=delivery.plots, RASTER=slc, OUTPUT=path)
    common = {"INPUT": f"{path}|layername=plots", "PRODUCT": delivery.product}
    for output in (path, tmp_path / "plots", common["INPUT"], f"ogr:dbname='{path}' table=\"Plots\" (geom)"):
        with pytest.raises(QgsProcessingException, match="also an input"):
            Outcome("vectortoslant", **common, OUTPUT=output)
    with pytest.raises(QgsProcessingException, match="another output"):
        Outcome("vectortoslant", **common, OUTPUT=tmp_path / "both.gpkg", OUTSIDE=tmp_path / "both.gpkg")
    Outcome("vectortoslant", **common, OUTPUT=f"ogr:dbname='{path}' table=\"slant\" (geom)")
    assert len(read_features(path, "slant")) == len(read_features(path, "plots")) > 0


@in_qgis
def test_features_without_a_crs_are_refused_before_the_sink_is_opened(delivery, tmp_path):
    layer, output = two_points(), tmp_path / "earlier.gpkg"
    layer.setCrs(QgsCoordinateReferenceSystem())
    output.write_text("an earlier result")
    with pytest.raises(QgsProcessingException, match="plots: Has no coordinate system"):
        Outcome("vectortoslant", INPUT=layer, PRODUCT=delivery.product, OUTPUT=output)
    assert output.read_text() == "an earlier result"


@pytest.mark.parametrize(("name", "value"), [("LOOKS_AZ", "2.5"), ("COG", "no")])
@in_qgis
def test_a_doubtful_value_is_not_guessed_at(delivery, name, value):
    with pytest.raises(QgsProcessingException, match=f"{name}: Must be"):
        Outcome("calibrate", INPUT=delivered(delivery.product, "slc", "hh"), **{name: value})


@in_qgis
def test_an_extent_comes_with_its_own_coordinate_system(delivery):
    lon, lat = SCENARIO.lon, SCENARIO.lat
    extent = f"{lon - 3e-4},{lon + 3e-4},{lat - 2e-4},{lat + 2e-4} [EPSG:4326]"
    outcome = Outcome("backscatter", PRODUCT=delivery.product, CRS="EPSG:25833", SPACING=5, EXTENT=extent)
    stored = rasters.read(outcome.results["OUTPUT"])
    assert "UTM zone 33N" in stored.crs
    assert np.isfinite(stored.values).all()
    assert np.mean(stored.lonlat(), axis=(1, 2)) == pytest.approx([lon, lat], abs=4e-5)
    assert 9 <= min(stored.values.shape) <= max(stored.values.shape) <= 12
    assert max(Outcome("calibrate", INPUT=delivered(delivery.product, "slc", "hh"), EXTENT=extent).values().shape) < 70
