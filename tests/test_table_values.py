"""Numbers, dates and headings as R, pandas, Excel and well-known products write them, and fields that QGIS cannot."""

import csv
import json
import math
import zipfile
from datetime import date, datetime

import pytest
from osgeo import gdal

from fsar_qgis import Features, FormatError
from fsar_qgis.vector.reading import as_features
from fsar_qgis.vector.writing import write_features
from tests.support import vectors
from tests.support.rasters import quiet_gdal
from tests.support.running import TEMPORARY, Outcome
from tests.support.worker import in_qgis


def table(folder, text):
    (folder / "plots.csv").write_text(text, "utf-8")
    return folder / "plots.csv"


@pytest.mark.parametrize("place", ["lon,lat|11,48", "WKT|POINT (11 48)"])
@pytest.mark.parametrize(
    ("heading", "texts", "values"),
    [
        ("mass", "210.5 NA 187", [210.5, None, 187]),
        ("trees", "3 <NA> #N/A", [3, None, None]),
        ("trend", "-3e-04 1E+05 1.5E3", [-0.0003, 100000, 1500]),
        ("share", "0.571428571428571 -0.30000000000000004", [0.571428571428571, -0.1 - 0.2]),
        ("ratio", "-Inf 0.0 -0.0", [-math.inf, 0, 0]),
        ("plot_radius", "12.5 10", [12.5, 10]),
        ("shot_number", "197620800300412345 197620800300412346", None),
        ("shot_number", "12345678901234567.0 1.5", None),
        ("tag", "007 12", None),
        ("stand", "1E5 2E3", None),
        ("country", "NA NA", None),
        ("id_plot", "1.10 1.2", None),
    ],
)
def test_numbers_as_programs_write_them(tmp_path, log, place, heading, texts, values):
    axes, point = place.split("|")
    path = table(tmp_path, f"{axes},{heading}\n" + "".join(f"{point},{text}\n" for text in texts.split()))
    assert as_features(path, log.control).attributes[heading] == (values or texts.split())
    assert not log.warnings


@pytest.mark.parametrize("odd", ["1,210.5", "ca. 12"])
def test_numbers_that_stay_text_are_named(tmp_path, log, odd):
    found = as_features(table(tmp_path, f"lon;lat;mass\n11.2;48;{odd}\n11;48;2\n11;48;3.5\n"), log.control)
    assert found.attributes["mass"] == [odd, "2", "3.5"] and log.warned(f"mass is read as text, because of “{odd}”")


def test_negative_numbers_get_no_apostrophe(tmp_path):
    texts = ["-3e-04", "-1.5E+10", "-e5", "-3e-04+A1"]
    write_features(Features("EPSG:4326", [None] * 4, {"trend": texts}), tmp_path / "a.csv")
    with (tmp_path / "a.csv").open(encoding="utf-8-sig") as file:
        assert [row["trend"] for row in csv.DictReader(file)] == [*texts[:2], "'-e5", "'-3e-04+A1"]


@pytest.mark.parametrize(
    "header",
    [
        "lon_lowestmode,lat_lowestmode,longitude_bin0,latitude_bin0",
        "geolocation/lon_lowestmode,geolocation/lat_lowestmode,lon_lowestmode_a1,lat_lowestmode_a1",
        "longitude_bin0,latitude_bin0,longitude_bin0_error,latitude_bin0_error",
        "gt1l/heights/lon_ph,gt1l/heights/lat_ph,reference_photon_lon,reference_photon_lat",
        "land_segments/longitude,land_segments/latitude,longitude_20m,latitude_20m",
        "decimalLongitude,decimalLatitude,verbatimLongitude,verbatimLatitude",
        "adjDecimalLongitude,adjDecimalLatitude,decimalLongitude,decimalLatitude",
        "LOCATION_LONG,LOCATION_LAT,LOCATION_ELEV,MAT",
    ],
)
def test_the_coordinates_of_well_known_products(tmp_path, header):
    [point] = as_features(table(tmp_path, f"{header}\n11.25,-3.5,1,2\n")).geometries
    assert vectors.vertices(point).tolist() == [[11.25, -3.5]]


def workbook(path, properties, rows):
    """An XLSX file as Excel writes it. A cell is a text, or a number with its style: 1 is a date, 2 has a time too."""
    main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    cells = (
        "".join(
            f'<c r="{letter}{line}" t="inlineStr"><is><t>{cell}</t></is></c>'
            if isinstance(cell, str)
            else f'<c r="{letter}{line}" s="{cell[1]}"><v>{cell[0]}</v></c>'
            for letter, cell in zip("ABCDE", row)
        )
        for line, row in enumerate(rows, 1)
    )
    sheet = "".join(f'<row r="{line}">{row}</row>' for line, row in enumerate(cells, 1))
    formats = "".join(f'<xf numFmtId="{number}"/>' for number in (0, 14, 22))
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
    link = '<Relationship Id="r1" Type="relationships/worksheet" Target="worksheets/sheet1.xml"/>'
    parts = {
        "[Content_Types].xml": f'<Types><Override PartName="/xl/worksheets/sheet1.xml" ContentType="{kind}"/></Types>',
        "xl/workbook.xml": f'<workbook {main}>{properties}<sheets><sheet name="a" r:id="r1"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": f"<Relationships>{link}</Relationships>",
        "xl/styles.xml": f"<styleSheet {main}><cellXfs>{formats}</cellXfs></styleSheet>",
        "xl/worksheets/sheet1.xml": f"<worksheet {main}><sheetData>{sheet}</sheetData></worksheet>",
    }
    with zipfile.ZipFile(path, "w") as book:
        for name, text in parts.items():
            book.writestr(name, text)
    return path


@pytest.mark.parametrize(
    ("properties", "first_day"),
    [('<workbookPr date1904="false"/>', date(1899, 12, 30)), ('<workbookPr date1904="1"/>', date(1904, 1, 1))],
)
def test_the_dates_of_a_workbook(tmp_path, properties, first_day):
    day = (date(2024, 6, 13) - first_day).days
    rows = [
        ["lon", "lat", "day", "moment", "mass"],
        [(11.25, 0), (48, 0), (day, 1), (day + 625 / 1440, 2), ("0.57142857142857095", 0)],
        [(11.25, 0), (48, 0), "2023/05/01", (day, 2), ("-2.9999999999999997E-4", 0)],
    ]
    found = as_features(workbook(tmp_path / "a.xlsx", properties, rows)).attributes
    assert found["day"] == [date(2024, 6, 13), date(2023, 5, 1)]
    assert found["moment"] == [datetime(2024, 6, 13, 10, 25), datetime(2024, 6, 13)]
    assert found["mass"] == [0.571428571428571, -0.0003]


@pytest.mark.parametrize("ending", [".xlsx", ".ods"])
def test_dates_come_back_from_our_own_workbooks(tmp_path, ending):
    columns = {"lon": [11.5], "lat": [48.5], "day": [date(2024, 6, 13)], "at": [datetime(2024, 6, 13, 10, 25, 7)]}
    write_features(Features("EPSG:4326", [None], columns), tmp_path / f"a{ending}")
    assert as_features(tmp_path / f"a{ending}").attributes == {"WKT": [None], **columns}


@pytest.mark.parametrize("folder", ["site.gdb", "field work/site.gdb", ""])
def test_a_zipped_geodatabase(tmp_path, folder):
    site = vectors.write_site(tmp_path / "site.gpkg", "site", "roads")
    with quiet_gdal():
        gdal.VectorTranslate(str(tmp_path / "site.gdb"), str(site), format="OpenFileGDB", geometryType="POINT")
    with zipfile.ZipFile(tmp_path / "a.gdb.zip", "w") as archive:
        for file in (tmp_path / "site.gdb").iterdir():
            archive.write(file, f"{folder}/{file.name}")
    for name in ("site", "roads"):
        assert as_features(f"{tmp_path}/a.gdb.zip|layername={name}").attributes["name"] == [name]
    with pytest.raises(FormatError, match="Holds the layers"):
        as_features(tmp_path / "a.gdb.zip")


@in_qgis
def test_json_lists_and_bytes_reach_every_output(rat, tmp_path):
    lon, lat, _ = rat.geometry.to_ground(60, 50)
    properties = {"notes": {"höhe": [1, 2]}, "tags": ["a", "b"], "sizes": [1, 2]}
    point = {"type": "Point", "coordinates": [float(lon), float(lat)]}
    (tmp_path / "in.geojson").write_text(json.dumps({"type": "Feature", "properties": properties, "geometry": point}))
    write_features(vectors.features("EPSG:4326", f"POINT ({lon} {lat})", photo=[b"\0\xff"]), tmp_path / "in.gpkg")
    with quiet_gdal():
        gdal.VectorTranslate(str(tmp_path / "json.gpkg"), str(tmp_path / "in.geojson"))

    def written(source, ending):
        output = tmp_path / f"out{ending}" if ending else TEMPORARY
        outcome = Outcome("vectortoslant", INPUT=tmp_path / source, PRODUCT=rat.product, OUTPUT=output)
        assert outcome.results, (source, ending, outcome.log)
        if ending:
            return vectors.read_layer(output)[0][0]
        return next(outcome.context.getMapLayer(outcome.results["OUTPUT"]).getFeatures())

    for ending in ("", ".gpkg", ".geojson", ".shp", ".csv"):
        for source in ("in.geojson", "json.gpkg"):
            row = written(source, ending)
            assert json.loads(row["notes"]) == properties["notes"], (source, ending)
            for name in ("tags", "sizes") if source == "in.geojson" else ():
                assert properties[name] == (json.loads(row[name]) if isinstance(row[name], str) else row[name])
        photo = written("in.gpkg", ending)["photo"]
        assert photo.lower() == "00ff" if ending else photo.data() == b"\0\xff"
