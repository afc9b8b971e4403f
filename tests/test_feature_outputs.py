"""Feature outputs keep their values, and destroy nothing."""

import csv
import zipfile
from datetime import date, datetime, timedelta, timezone

import numpy as np
import pytest

from fsar_qgis import OutputError, vectortoslant
from fsar_qgis.vector.paths import refuse_replacing, vector_files
from fsar_qgis.vector.reading import as_features
from fsar_qgis.vector.writing import write_features
from tests.support import vectors
from tests.support.batch import Batch
from tests.support.deliveries import listing
from tests.support.worker import in_qgis

# With the signal ignored, a write beyond the limit fails as it does on a full disk.
FULL_DISK = ["bash", "-c", "trap '' XFSZ; ulimit -f 200; exec \"$@\"", "-"]
TEXTS = ["=1+1", "@SUM(A1)", "of:=1+1", "007", "-5", "森林 Ліс غابة"]


def plots(count=1, **attributes):
    return vectors.features("EPSG:4326", *["POINT (11.25 48.05)"] * count, **attributes)


def column(path, name, layer=0):
    return [row[name] for row, _ in vectors.read_layer(path, layer)]


@pytest.mark.parametrize("ending", ["gpkg", "geojson", "shp"])
def test_numpy_numbers_dates_and_any_script(tmp_path, ending):
    given = {"trees": np.array([3, 2**40]), "mass": np.float32([1.5, np.nan]), "name": np.array(["森林", "Ліс"])}
    write_features(plots(2, **given, day=np.array(["2024-06-01", "NaT"], "datetime64[D]")), tmp_path / f"a.{ending}")
    expected = {"trees": [3, 2**40], "mass": [1.5, None], "name": ["森林", "Ліс"], "day": [date(2024, 6, 1), None]}
    assert as_features(tmp_path / f"a.{ending}").attributes == expected
    assert column(tmp_path / f"a.{ending}", "day")[0] == "2024/06/01"


def test_date_times_keep_their_instant(tmp_path):
    moment = datetime(2024, 6, 1, 12, 30, 5, 250_000, timezone(timedelta(hours=2)))
    for name in ("a.gpkg", "a.geojson"):
        write_features(plots(seen=[moment]), tmp_path / name)
        assert as_features(tmp_path / name).attributes == {"seen": [moment]}
    write_features(plots(seen=[moment]), tmp_path / "a.shp")
    assert column(tmp_path / "a.shp", "seen") == ["2024-06-01T12:30:05.250000+02:00"]


def test_feature_ids_survive(rat, tmp_path):
    site = vectors.write_site(tmp_path / "site.gpkg", "plots")
    vectortoslant(site, tmp_path / "a.gpkg", product=rat.root)
    assert vectors.query(tmp_path / "a.gpkg", "SELECT fid, name FROM a") == [(7, "plots")]
    for name in ("a.shp", "a.geojson"):
        write_features(as_features(site), tmp_path / name)
    assert column(tmp_path / "a.shp", "fid") == as_features(tmp_path / "a.geojson").ids == [7]


def test_what_a_shapefile_cuts_is_said(tmp_path, log):
    write_features(plots(найменування=["ж" * 200]), tmp_path / "a.shp", log.control)
    assert column(tmp_path / "a.shp", "найме") == ["ж" * 127]
    assert log.warned("cut to 254 bytes")
    assert log.warned("найменування → найме")


def assert_text_stays_text(folder):
    with (folder / "a.csv").open(encoding="utf-8-sig") as file:
        assert [row["name"] for row in csv.DictReader(file)] == ["'=1+1", "'@SUM(A1)", *TEXTS[2:]]
    assert (folder / "a.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    assert column(folder / "a.xlsx", "name") == TEXTS
    assert column(folder / "a.ods", "name") == [*TEXTS[:2], "'of:=1+1", *TEXTS[3:]]
    for name, member, formula in (
        ("a.xlsx", "xl/worksheets/sheet1.xml", b"<f>"),
        ("a.ods", "content.xml", b"formula="),
    ):
        with zipfile.ZipFile(folder / name) as archive:
            assert formula not in archive.read(member)
        assert column(folder / name, "tag")[0] == "1234567890123456789"
        assert column(folder / name, "WKT")[0].startswith("POINT (")


def test_spreadsheets_open_and_text_stays_text(tmp_path, log):
    for ending in ("csv", "xlsx", "ods"):
        given = plots(6, name=TEXTS, tag=[1234567890123456789] * 6, trees=range(6))
        write_features(given, tmp_path / f"a.{ending}", log.control)
    assert_text_stays_text(tmp_path)
    assert len(log.warnings) == 2


def test_spreadsheets_of_processing(rat, profile, tmp_path):
    given = plots(6, name=TEXTS, tag=[1234567890123456789] * 6, day=[date(2024, 6, 1)] * 5 + [None])
    write_features(given, tmp_path / "plots.gpkg")
    batch = Batch(tmp_path)
    for ending in ("csv", "xlsx", "ods", "shp"):
        batch.add(
            ending, "vectortoslant", INPUT=f"{tmp_path}/plots.gpkg", PRODUCT=str(rat.product), OUTPUT=f"a.{ending}"
        )
    process = batch.run(profile)
    assert process.returncode == 0, process.stderr
    assert_text_stays_text(tmp_path)
    assert column(tmp_path / "a.shp", "name") == TEXTS
    assert column(tmp_path / "a.xlsx", "day")[::5] == ["2024/06/01", None]
    assert column(tmp_path / "a.xlsx", "fid") == [1, 2, 3, 4, 5, 6]


def test_a_named_layer_keeps_the_others(rat, tmp_path):
    site = vectors.write_site(tmp_path / "site.gpkg", "plots", "slant")
    vectortoslant(f"{site}|layername=plots", f"{site}|layername=slant", product=rat.root)
    assert vectors.tables(site) == {"dsm", "plots", "slant"}
    assert vectors.query(site, "SELECT fid, name FROM slant") == [(7, "plots")]
    assert vectors.query(site, "SELECT id FROM rtree_slant_geom") == [(7,)]
    write_features(plots(), f"{tmp_path}/new.gpkg|layername=Süd 1")
    assert vectors.tables(tmp_path / "new.gpkg") == {"Süd 1"}


@pytest.mark.parametrize(
    ("output", "cause"),
    [
        ("site.gpkg", "also an input"),
        ("site.gpkg|layername=Plots", "also an input"),
        ("site.gpkg|layername=dsm", "is a raster"),
        ("a.dxf", "cannot hold the column"),
        ("a.shp|layername=b", "Only a GeoPackage"),
        ("text.gpkg|layername=b", "Cannot be opened as a GeoPackage"),
    ],
)
def test_an_output_that_would_destroy_is_refused(rat, tmp_path, output, cause):
    site = vectors.write_site(tmp_path / "site.gpkg", "plots")
    (tmp_path / "text.gpkg").write_text("notes")
    before = listing(tmp_path)
    with pytest.raises(OutputError, match=cause):
        vectortoslant(f"{site}|layername=plots", f"{tmp_path}/{output}", product=rat.root)
    assert listing(tmp_path) == before


def test_sinks_in_the_geopackage_of_an_input(rat, profile, tmp_path):
    site = vectors.write_site(tmp_path / "site.gpkg", "plots")
    write_features(plots(), tmp_path / "plots.shp")
    common, before = {"INPUT": tmp_path / "plots.shp", "PRODUCT": rat.product}, listing(tmp_path)
    for change in ({"DEM": f"GPKG:{site}:dsm", "OUTPUT": site}, {"OUTPUT": tmp_path / "plots.dbf"}):
        assert "also an input" in profile.run("vectortoslant", **common, **change).stderr
    assert listing(tmp_path) == before
    common["INPUT"] = f"{site}|layername=plots"
    profile.run("vectortoslant", **common, OUTPUT=f"{site}|layername=slant", OUTSIDE=f"{site}|layername=rest")
    assert vectors.tables(site) == {"dsm", "plots", "slant", "rest"}
    assert vectors.query(site, "SELECT fid, name FROM slant") == [(7, "plots")]


def test_a_part_that_cannot_be_replaced_leaves_the_earlier_shapefile(tmp_path):
    write_features(plots(name=["earlier"]), tmp_path / "a.shp")
    (tmp_path / "a.prj").unlink()
    (tmp_path / "a.prj").mkdir()
    before = listing(tmp_path)
    with pytest.raises(OutputError, match="Cannot be written"):
        write_features(plots(2), tmp_path / "a.shp")
    assert listing(tmp_path) == before


def test_the_files_of_an_input(tmp_path):
    write_features(plots(), tmp_path / "a.shp")
    assert set(vector_files(tmp_path / "a.shp")) == set(vector_files(tmp_path / "a.dbf")) == set(tmp_path.iterdir())
    assert vector_files(f"{tmp_path}/b.gpkg|layername=c|subset=1") == [tmp_path / "b.gpkg"]
    assert vector_files(f"/vsizip/{tmp_path}/b.zip/c/d.shp") == [tmp_path / "b.zip"]
    with pytest.raises(OutputError, match="another output"):
        refuse_replacing([f"{tmp_path}/b.gpkg|layername=c", tmp_path / "b.gpkg"], [])


@in_qgis
def test_an_overwritten_shapefile_loses_its_indexes_and_is_loaded(rat, tmp_path):
    from qgis.core import (
        QgsApplication,
        QgsProcessingContext,
        QgsProcessingFeedback,
        QgsProcessingOutputLayerDefinition,
        QgsProject,
    )

    path, context = tmp_path / "a.shp", QgsProcessingContext()
    output = QgsProcessingOutputLayerDefinition(str(path), QgsProject.instance())
    algorithm = QgsApplication.processingRegistry().createAlgorithmById("fsar:tracks")
    for write in (
        lambda: write_features(plots(), path),
        lambda: algorithm.run({"PRODUCT": str(rat.product), "OUTPUT": output}, context, QgsProcessingFeedback()),
    ):
        for ending in (".qix", ".sbn", ".SBX"):
            path.with_suffix(ending).write_text("stale")
        write()
        assert {file.suffix for file in tmp_path.iterdir()} == {".shp", ".shx", ".dbf", ".prj", ".cpg"}
    assert list(context.layersToLoadOnCompletion()) == [str(path)]


@pytest.mark.parametrize("name", ["a.shp", "a.csv", "site.gpkg", "site.gpkg|layername=plots"])
@pytest.mark.parametrize("through", ["python", "processing"])
def test_a_full_disk_loses_nothing(rat, profile, tmp_path, name, through):
    vectors.write_site(tmp_path / "site.gpkg", "plots")
    for earlier in ("a.shp", "a.csv"):
        write_features(plots(), tmp_path / earlier)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    output, root = f"{tmp_path}/{name}", str(rat.root)
    if through == "python":
        limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (204800, 204800))"
        process = profile.python(
            "-c", f"import fsar_qgis; {limit}; fsar_qgis.tracks({root!r}, output_points={output!r})"
        )
    else:
        command = profile.command("tracks", PRODUCT=root, OUTPUT="TEMPORARY_OUTPUT", OUTPUT_POINTS=output)
        process = profile.execute([*FULL_DISK, *command])
    assert f"{output.partition('|')[0]}: Cannot be written" in process.stderr
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
