"""KML and KMZ, whether or not GDAL has its driver LIBKML. Each test marked `kml`, in any file, runs both ways."""

import os
import subprocess
import sys
import zipfile

import pytest
from qgis.core import QgsProject, QgsVectorLayer, QgsVectorLayerSimpleLabeling

from fsar_qgis import FormatError, footprints
from fsar_qgis.vector.reading import as_features
from tests.support import canvas, vectors
from tests.support.running import Outcome
from tests.support.worker import in_qgis
from tests.tools import ROOT, desktop

SITE = "<td>a</td> &amp; 'Süd' \"2\" \\n"
RING = "<LinearRing><coordinates>{0},{0},5 {1},{0},5\n {1},{1},5 {0},{0},5</coordinates></LinearRing>"
POLYGON = f"<Polygon><outerBoundaryIs>{RING.format(1, 9)}</outerBoundaryIs>{{}}</Polygon>"
HOLE = f"<innerBoundaryIs>{RING.format(3, 4)}</innerBoundaryIs>"
PLOTS = f"""<kml xmlns="http://www.opengis.net/kml/2.2"><Document>
<Schema name="plots" id="plots"><SimpleField name="trees" type="int"/><SimpleField name="height" type="double"/>
<SimpleField name="code" type="string"/></Schema>
<Folder><name>plots</name>
<Placemark><name>Süd &amp; 1</name><description><![CDATA[<b>wet</b>]]></description><ExtendedData>
<SchemaData schemaUrl="#plots"><SimpleData name="trees">12</SimpleData><SimpleData name="height">21.5</SimpleData>
<SimpleData name="code">007</SimpleData></SchemaData></ExtendedData>{POLYGON.format(HOLE)}</Placemark>
<Placemark><name>2</name><MultiGeometry>{POLYGON.format("") * 2}</MultiGeometry></Placemark></Folder>
<Folder><name>walks</name>
<Placemark><name>3</name><ExtendedData><Data name="crop"><value>rye</value></Data></ExtendedData>
<LineString><coordinates>1,2,3 4,5,6</coordinates></LineString></Placemark></Folder></Document></kml>"""


def test_all_of_it_again_without_libkml(shared_folder, tmp_path):
    files = [path for path in sorted((ROOT / "tests").glob("test_*.py")) if "mark.kml" in path.read_text("utf-8")]
    command = [sys.executable, "-m", "pytest", "-q", "-m", "kml", f"--basetemp={tmp_path}", *files]
    environment = {**os.environ, "OGR_SKIP": "LIBKML", "FSAR_SHARED_FOLDER": str(shared_folder)}
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-8000:] + done.stderr[-2000:]


def test_load_this_pass_without_libkml(rat, tmp_path, monkeypatch):
    monkeypatch.setenv("OGR_SKIP", "LIBKML")
    assert list(filter(None, desktop.run("passes", tmp_path, product=rat.product).values())) == []


@pytest.mark.kml
@pytest.mark.parametrize("name", ["plots.kml", "plots.kmz", "plots.zip"])
def test_plots_keep_their_shapes_and_attributes(tmp_path, name):
    path = tmp_path / name
    if name == "plots.kml":
        path.write_text(PLOTS, "utf-8")
    else:
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("doc.kml", PLOTS)
    plots = as_features(path)
    expected = {
        "Name": ["Süd & 1", "2", "3"],
        "description": ["<b>wet</b>", None, None],
        "trees": [12, None, None],
        "height": [21.5, None, None],
        "code": ["007", None, None],
        "crop": [None, None, "rye"],
        "folder": ["plots", "plots", "walks"],
    }
    assert {name: plots.attributes[name] for name in expected} == expected
    holed, twice, line = map(vectors.geometry, plots.geometries)
    assert (holed.Area(), twice.Area(), twice.GetGeometryName()) == (31.5, 64, "MULTIPOLYGON")
    assert line.GetPoints() == [(1, 2, 3), (4, 5, 6)] and "WGS 84" in plots.crs
    assert len(as_features(f"{path}|layername=walks")) == 1


@pytest.mark.kml
@pytest.mark.parametrize("name", ["cut.kml", "cut.kmz", "missing.kmz"])
def test_a_broken_file_is_named(tmp_path, name):
    if "cut" in name:
        (tmp_path / name).write_text(PLOTS[:400], "utf-8")
    with pytest.raises(FormatError, match=name):
        as_features(tmp_path / name)


@pytest.mark.kml
@in_qgis
def test_a_layer_of_footprints_has_their_facts_also_in_a_saved_project(own, tmp_path):
    from fsar.fsar_qgis.layers.styles.vectors import style_vector

    for path in own.product.rglob("pp_*.xml"):
        start, name, rest = path.read_text("utf-8").partition('"site"')
        before, _, rest = rest.partition("<value>")
        value = SITE.replace("&", "&amp;").replace("<", "&lt;")
        path.write_text(f"{start}{name}{before}<value>{value}{rest[rest.index('</value>') :]}", "utf-8")
    footprints(own.product, tmp_path / "a.kml")
    project = QgsProject.instance()
    layer = project.addMapLayer(QgsVectorLayer(str(tmp_path / "a.kml")))
    assert "OGR_SKIP" not in os.environ or layer.dataProvider().storageType() == "KML"
    style_vector(layer, "footprints")
    for _ in range(2):
        (layer,) = project.mapLayers().values()
        (row,) = layer.getFeatures()
        assert (row["site"], row["pass"], row["heading"], row["path"]) == (SITE, "01", 28, str(own.product))
        assert project.write(str(tmp_path / "a.qgz")) and project.read()


@pytest.mark.kml
@pytest.mark.parametrize("origin", ["new", "styled twice", "saved with LIBKML"])
@in_qgis
def test_footprints_are_labelled_without_a_virtual_field(rat, tmp_path, origin):
    """QGIS can crash if it reads one on a drawing thread while a layer is being added."""
    from fsar.fsar_qgis.layers.styles.facts import add_facts
    from fsar.fsar_qgis.layers.styles.vectors import style_vector

    footprints(rat.product, tmp_path / "a.kml")
    layer = QgsVectorLayer(str(tmp_path / "a.kml"))
    style_vector(layer, "footprints")
    if origin == "styled twice":
        style_vector(layer, "footprints")
    elif origin == "saved with LIBKML":
        labels, layer = layer.labeling().settings(), QgsVectorLayer(layer.source())
        labels.fieldName = """concat("flight", "pass", ' ', "band")"""
        layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
        layer.setLabelsEnabled(True)
        add_facts(layer)
    virtual = layer.attributeList()[len(layer.dataProvider().fields()) :]
    assert virtual or "OGR_SKIP" not in os.environ
    for index in virtual:
        layer.updateExpressionField(index, "'virtual'")
    assert canvas.labels(layer) == ["0101 L"]


@pytest.mark.kml
@in_qgis
def test_an_algorithm_writes_a_kml_that_keeps_its_attributes(rat, tmp_path):
    Outcome("tracks", PRODUCT=rat.product, OUTPUT=tmp_path / "a.kml")
    assert sorted(as_features(tmp_path / "a.kml").attributes["kind"]) == ["real", "reference"]
