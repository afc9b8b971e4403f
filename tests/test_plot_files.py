"""Plots as field teams keep them, through Python and through `qgis_process`."""

import zipfile
from pathlib import Path

import numpy as np
import pytest

from fsar_qgis import Features, FormatError, InputError, OutputError, vectortoslant
from fsar_qgis.vector.reading import as_features
from fsar_qgis.vector.writing import write_features
from tests.support import vectors
from tests.support.batch import Batch
from tests.support.worker import in_qgis

AZIMUTH, RANGE = np.array([119.0, 67.0, 35.0, 32.0]), np.array([103.0, 30.0, 107.0, 33.0])
NAMES = [f"Süd {number}" for number in range(4)]


def zipped(path, folder, *files):
    with zipfile.ZipFile(path, "w") as archive:
        for file in files:
            archive.write(file, folder + file.name)
            archive.writestr(f"__MACOSX/{folder}._{file.name}", "litter")
    return path


@pytest.fixture
def files(rat, tmp_path):
    """The same four plots in each form."""
    folder = tmp_path / "plots"
    folder.mkdir()
    lon, lat, _ = rat.geometry.to_ground(AZIMUTH, RANGE)
    plots = [(name, f"{x:.10f}", f"{y:.10f}") for name, x, y in zip(NAMES, lon, lat)]
    marks = [
        f"<Placemark><name>{n}</name><Point><coordinates>{x},{y}</coordinates></Point></Placemark>" for n, x, y in plots
    ]
    texts = {
        "plain.csv": "name,lon,lat\n" + "".join(",".join(plot) + "\n" for plot in plots),
        "receiver.gpx": '<gpx version="1.1" creator="a" xmlns="http://www.topografix.com/GPX/1/1">'
        + "".join(f'<wpt lat="{y}" lon="{x}"><name>{name}</name></wpt>' for name, x, y in plots)
        + '<trk><trkseg><trkpt lat="48" lon="11"/><trkpt lat="48.1" lon="11"/></trkseg></trk></gpx>',
        "doc.kml": f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document><Folder><name>wheat</name>{marks[0]}{marks[1]}'
        f"</Folder><Folder><name>maize</name>{marks[2]}<Folder><name>late</name>{marks[3]}</Folder></Folder></Document></kml>",
    }
    for name, text in texts.items():
        (folder / name).write_text(text, "utf-8")
    rows = "".join(f"{name};{y};{x}\r\n".replace(".", ",") for name, x, y in plots)
    (folder / "excel.csv").write_bytes(f"Plots 2024;;\r\n\r\nName;Breite;Länge\r\n{rows};;\r\n".encode("cp1252"))
    with zipfile.ZipFile(folder / "earth.kmz", "w") as archive:
        archive.write(folder / "doc.kml", "doc.kml")
    points = Features("EPSG:4326", vectors.points("", lon, lat).geometries, {"name": NAMES, "lon": lon, "lat": lat})
    vectors.write_site(folder / "site.gpkg", "roads")
    for name in ("shape.shp", "book.xlsx", "site.gpkg|layername=plots"):
        write_features(points, folder / name)
    zipped(folder / "shape.zip", "field work/", *folder.glob("shape.*"))
    names = [*texts, "excel.csv", "earth.kmz", "shape.zip", "book.xlsx", "site.gpkg|layername=plots"]
    return {name: f"{folder}/{name}" for name in names}


def assert_placed(path):
    rows = [{key.lower(): value for key, value in row.items()} for row in vectors.read_features(path)]
    rows.sort(key=lambda row: row["name"])
    assert [row["name"] for row in rows] == NAMES, path
    found = np.array([row["vertices"][0, :2] for row in rows])
    assert np.abs(found - np.column_stack([RANGE + 0.5, -AZIMUTH - 0.5])).max() < 0.02
    return rows


@pytest.mark.kml
def test_every_form_through_python(rat, files, tmp_path):
    for name, path in files.items():
        vectortoslant(path, tmp_path / f"{name[:5]}.gpkg", product=rat.root)
        rows = assert_placed(tmp_path / f"{name[:5]}.gpkg")
        assert ".km" not in name or [row["folder"] for row in rows] == ["wheat", "wheat", "maize", "late"]


@pytest.mark.kml
def test_every_form_through_processing(rat, files, profile, tmp_path):
    batch = Batch(tmp_path)
    for number, path in enumerate(files.values()):
        batch.add(f"step{number}", "vectortoslant", INPUT=path, PRODUCT=str(rat.product), OUTPUT=f"{number}.gpkg")
    process = batch.run(profile)
    assert process.returncode == 0, process.stderr
    for number in range(len(files)):
        assert_placed(tmp_path / f"{number}.gpkg")


@in_qgis
def test_the_parameter_takes_a_file_that_qgis_cannot_open(tmp_path):
    from fsar.processing_provider.parameters import FeatureParameter
    from qgis.core import QgsProcessingContext

    parameter, context = FeatureParameter("INPUT").clone(), QgsProcessingContext()
    assert parameter.checkValueIsAcceptable(str(table(tmp_path, "lon,lat\n1,2", "utf-16")), context)
    assert not parameter.checkValueIsAcceptable(str(tmp_path / "missing.csv"), context)


@pytest.mark.kml
def test_a_kml_that_mixes_points_and_lines(rat, files, profile, tmp_path):
    path = Path(files["doc.kml"])
    line = "<Placemark><LineString><coordinates>11.25,48.05 11.2501,48.05</coordinates></LineString></Placemark>"
    path.write_text(path.read_text("utf-8").replace("</Document>", f"{line}</Document>"), "utf-8")
    batch = Batch(tmp_path)
    there = batch.add("there", "vectortoslant", INPUT=str(path), PRODUCT=str(rat.product))
    batch.add("back", "vectortomap", INPUT=there, PRODUCT=str(rat.product), OUTPUT="back.gpkg")
    batch.run(profile)
    assert sorted(shape.GetDimension() for _, shape in vectors.read_layer(tmp_path / "back.gpkg")) == [0, 0, 0, 0, 1]
    with pytest.raises(OutputError, match="cannot mix"):
        vectortoslant(path, tmp_path / "a.shp", product=rat.root)


def test_what_is_left_out_or_assumed_is_said(files, log):
    as_features(files["receiver.gpx"], log.control)
    as_features(files["excel.csv"], log.control)
    assert log.warned("Only the layer waypoints is read, not tracks")
    assert log.warned("read as cp1252")
    assert "Länge and Breite are taken as longitude and latitude" in log.infos[0]
    assert len(as_features(files["receiver.gpx"] + "|layername=tracks")) == 1


def test_several_layers_need_a_name(rat, profile, tmp_path):
    site = vectors.write_site(tmp_path / "site.gpkg", "plots", "roads")
    with pytest.raises(FormatError, match=r"plots, roads.*site.gpkg\|layername=plots"):
        as_features(site)
    with pytest.raises(FormatError, match="Has no layer rivers"):
        as_features(f"{site}|layername=rivers")
    process = profile.run("vectortoslant", INPUT=site, PRODUCT=rat.product, OUTPUT=tmp_path / "a.gpkg")
    assert "Only the layer plots is read, not roads" in process.stdout + process.stderr
    for name in "ab":
        write_features(as_features(f"{site}|layername=roads"), tmp_path / f"{name}.shp")
    archive = zipped(tmp_path / "two.zip", "", *tmp_path.glob("[ab].*[pxfj]"))
    with pytest.raises(FormatError, match=r"a.shp, b.shp"):
        as_features(archive)
    assert len(as_features(f"{archive}|layername=b")) == len(as_features(f"/vsizip/{archive}/a.shp")) == 1


def table(tmp_path, text, encoding="utf-8"):
    (tmp_path / "plots.csv").write_bytes(text.encode(encoding))
    return tmp_path / "plots.csv"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("LAT,LNG\n-3.5,11.25", "utf-8-sig"),
        ("decimalLongitude\tdecimalLatitude\r\n11.25\t-3.5\r\n", "utf-16"),
        ("sep=;\nLatitude (°N) ; GPS_Lon [WGS84]\n −3,5 ; 11,25\n", "utf-8"),
        ('Länge,Breite\r"11,25","-3,5"\r', "mac_roman"),
        ("Länge;Breite;lon;lat\n30;20;11°15'00\"E;S 3° 30.0'\n", "cp1252"),
    ],
)
def test_headers_and_spellings(tmp_path, text, encoding):
    [point] = as_features(table(tmp_path, text, encoding)).geometries
    assert vectors.vertices(point).tolist() == [[11.25, -3.5]]


def test_values_keep_their_meaning(tmp_path, log):
    text = "lon;lat;plot;tag;trees;mass;tag\n11,2;48;1,10;007;3;2,5;5 €\n;;1,2;12;;3;\n"
    found = as_features(table(tmp_path, text, "cp1252"), log.control)
    expected = {
        "plot": ["1,10", "1,2"],
        "tag": ["007", "12"],
        "trees": [3, None],
        "mass": [2.5, 3],
        "tag_2": ["5 €", None],
    }
    assert found.attributes == {"lon": [11.2, None], "lat": [48, None], **expected}
    assert found.geometries[1] is None
    assert log.warned("no coordinates: 3.")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,size\na,1", "no columns of coordinates"),
        ("lon,lat\n11,48\n11,north", "Line 3 has “north” as lat"),
        ("lon,lat\n667000,5324000", "coordinate system is unknown"),
        ("lon,lat\n11,25,48,05", "Line 2 has more cells"),
        ("lon,lat,longitude\n1,2,3", "several columns"),
        ('lon,lat,name\n1,2,"a\n3,4,b\n', "not closed"),
        ("lon,lat\n48N,11E", "no coordinate"),
    ],
)
def test_a_doubtful_table_is_refused(tmp_path, text, cause):
    with pytest.raises(FormatError, match=f"plots.csv: .*{cause}"):
        as_features(table(tmp_path, text))


def test_eastings_need_a_coordinate_system(rat, tmp_path):
    path = table(tmp_path, "Easting (m),Northing (m)\n667000,5324000")
    with pytest.raises(InputError, match=r"plots\.csv: Has no coordinate system"):
        vectortoslant(path, product=rat.root)
    path.with_suffix(".prj").write_text("EPSG:32632")
    assert "UTM zone 32N" in as_features(path).crs
