"""The table of every plot in every pass, its chart, and both algorithms on plots inside QGIS."""

import json
import re
import subprocess
import sys
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from qgis.core import (
    QgsApplication,
    QgsDateTimeRange,
    QgsFeatureRequest,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsProject,
    QgsVectorLayerTemporalContext,
)
from qgis.PyQt.QtCore import QDateTime

from fsar_qgis import CancelledError, Control, FsarError, plotstatistics, plottable
from fsar_qgis.base.crs import SLANT_RANGE
from fsar_qgis.vector.writing import write_features
from tests.support import rasters, vectors
from tests.support.deliveries import SMALL
from tests.support.plots import box_features, boxes_at, decibels, ground, in_box, in_circle
from tests.support.worker import in_qgis
from tests.tools import ROOT

ALONE = replace(SMALL, secondary_pass=None)
PASSES = {
    "24simfsr0101": (replace(ALONE, polarisations=("hh", "hv", "vh", "vv")), datetime(2024, 7, 1, 9, 5, 30)),
    "24simfsr0201": (replace(ALONE, flight="02", heading=208.0, format="cog", seed=1), datetime(2024, 5, 2, 14, 0)),
    "24simfsr0301": (replace(ALONE, flight="03", band="C", polarisations=("hh", "vv")), datetime(2024, 8, 3, 8, 0)),
}
COLUMNS = "pass_id try_name band date target pixels coverage incidence_deg hh_db hv_db vh_db vv_db"
COLUMNS = [
    *COLUMNS.split(),
    "entropy",
    "anisotropy",
    "alpha_deg",
    "copol_deg",
    "shadow",
    "layover",
    "looks",
    "error_db",
]
NAMES = ['Rübe, "Süd"', "<b>x</b></script> & %{y}"]


@pytest.fixture
def campaign(simulate, tmp_path):
    """Each pass by its id, in one folder of the test's own."""
    passes = {}
    for name, (scenario, date) in PASSES.items():
        passes[name] = simulate(scenario).copy(tmp_path / "campaign" / name)
        for path in passes[name].root.rglob("pp_*.xml"):
            path.write_text(re.sub(r"\d\d-\w{3}-2024 [\d:]{8}", f"{date:%d-%b-%Y %H:%M:%S}", path.read_text()))
    return passes


@pytest.fixture
def folder(campaign, tmp_path):
    return tmp_path / "campaign"


@pytest.fixture
def boxes(campaign):
    return boxes_at(campaign["24simfsr0101"], (130, 80, 40), (70, 60, 30))


@pytest.fixture
def plots(boxes):
    return box_features(boxes, crop=["beet", "beet"], label=NAMES)


def rows_of(table):
    return [dict(zip(table.attributes, values)) for values in zip(*table.attributes.values())]


@pytest.mark.parametrize(("target", "factor"), [("sigma0", np.sin), ("gamma0", np.tan), ("beta0", np.ones_like)])
def test_the_table_holds_the_simulators_own_samples(campaign, folder, boxes, plots, target, factor, log):
    table = plottable(plots, product=folder, target=target, control=log.control)
    assert list(table.attributes) == ["crop", "label", *COLUMNS] and not log.warnings
    assert table.attributes["pass_id"] == ["24simfsr0201", "24simfsr0101", "24simfsr0301"] * 2
    assert table.geometries == [geometry for geometry in plots.geometries for _ in PASSES]
    assert log.progress == sorted(log.progress) and log.progress[-1] == pytest.approx(1)
    for row in rows_of(table):
        simulated, (scenario, date) = campaign[row["pass_id"]], PASSES[row["pass_id"]]
        inside = in_box(boxes[NAMES.index(row["label"])], *ground(simulated))
        angles = simulated.values("incidence")[inside]
        slc = {name: simulated.values("slc", name)[inside].astype(complex) for name in scenario.polarisations}
        assert (row["date"], row["band"], row["try_name"], row["target"]) == (date, scenario.band, "01", target)
        assert (row["pixels"], row["coverage"]) == (pytest.approx(inside.sum(), abs=2), 1)
        assert row["incidence_deg"] == pytest.approx(np.degrees(angles.mean()), abs=0.02)
        for name in ("hh", "hv", "vh", "vv"):
            expected = decibels(np.abs(slc[name]) ** 2 * factor(angles)) if name in slc else None
            assert row[f"{name}_db"] == pytest.approx(expected, abs=0.03)
        assert row["copol_deg"] == pytest.approx(np.angle(np.vdot(slc["vv"], slc["hh"]), deg=True), abs=0.5)
        if "hv" not in slc:
            assert row["entropy"] is row["anisotropy"] is row["alpha_deg"] is None
            continue
        k = np.array([slc["hh"] + slc["vv"], slc["hh"] - slc["vv"], slc["hv"] + slc.get("vh", slc["hv"])])
        values, axes = np.linalg.eigh(k @ k.conj().T)
        p = values / values.sum()
        assert row["entropy"] == pytest.approx(-p @ np.log(p) / np.log(3), abs=0.003)
        assert row["anisotropy"] == pytest.approx((p[1] - p[0]) / (p[1] + p[0]), abs=0.003)
        assert row["alpha_deg"] == pytest.approx(p @ np.degrees(np.arccos(np.abs(axes[0]))), abs=0.2)


def test_points_and_heights_count_as_in_the_statistics(campaign, folder, tmp_path):
    simulated = campaign["24simfsr0201"]
    centre = [coordinate[130, 80] for coordinate in ground(simulated)]
    points = vectors.points("EPSG:4326", centre[:1], centre[1:])
    options = {"radius": 20, "dem": simulated.dem(tmp_path / "dem.tif", 15)}
    table = plottable(points, product=folder, band="L", **options)
    assert table.geometries == points.geometries * 2
    power = np.abs(simulated.values("slc", "hv")) ** 2 * np.sin(simulated.values("incidence"))
    expected = decibels(power[in_circle(centre, 20, *ground(simulated, 15))])
    assert table.attributes["hv_db"][0] == pytest.approx(expected, abs=0.03)
    for row in rows_of(table):
        alone = plotstatistics(points, raster=campaign[row["pass_id"]].path("slc", "hv"), **options).attributes
        assert (row["hv_db"], row["pixels"]) == pytest.approx((*alone["mean_db"], *alone["pixels"]))


def test_masked_samples_do_not_count(campaign, boxes, plots):
    simulated = campaign["24simfsr0101"]
    mask, is_near = rasters.read(simulated.path("mask")).values, np.arange(170) < 90
    simulated.path("mask").write_bytes(simulated.path("mask").read_bytes()[:1000] + (mask * is_near).tobytes())
    row, whole = rows_of(plottable(plots, product=simulated.root))[0], in_box(boxes[0], *ground(simulated))
    assert row["coverage"] == pytest.approx((whole & is_near).sum() / whole.sum(), abs=0.01) and row["coverage"] < 0.9


def test_a_broken_pass_is_reported_and_a_far_one_is_not_opened(campaign, folder, boxes, simulate, log):
    far = simulate(replace(ALONE, flight="04", lon=11.4, rows=32, cols=32)).copy(folder / "far")
    far.remove("sr2*", "slc_*")
    broken = campaign["24simfsr0101"].path("slc", "vh")
    broken.write_bytes(broken.read_bytes()[:5000])
    campaign["24simfsr0301"].remove("pp_*")
    table = plottable(box_features([*boxes, (12, 49, 12.001, 49.001)]), product=folder, control=log.control)
    assert table.attributes["date"] == [PASSES["24simfsr0201"][1], None] * 2
    assert len(log.warnings) == 3 and log.warned(f"{broken}: The file is truncated")
    assert log.warned("24simfsr0301 t01 tells a date") and log.warned("1 of 3 plots")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"input": box_features([(12, 49, 12.001, 49.001)])}, "No pass in .* sees any"),
        ({"input": box_features([(10, -50, 30, -20)], SLANT_RANGE)}, "needs plots on the map"),
        ({"band": "P"}, "one of its bands: L, C"),
        ({"output_chart": "chart.png"}, r"End the name with \.html"),
        ({"height_offset": 3}, "Set `dem`"),
        ({"colour_field": "soil"}, "Has no column soil. Set `colour_field` to one of crop, label"),
    ],
)
def test_what_cannot_give_a_table(folder, plots, tmp_path, options, message):
    with pytest.raises(FsarError, match=message):
        plottable(**{"input": plots, **options}, output=tmp_path / "a.csv", product=folder)
    assert not (tmp_path / "a.csv").exists()


def test_a_pass_without_tables_and_a_dem_with_a_gap_are_reported(campaign, folder, plots, tmp_path, log):
    campaign["24simfsr0201"].remove("GTC")
    dem = rasters.read(campaign["24simfsr0101"].dem(tmp_path / "dem.tif"))
    dem.values[: len(dem.values) // 2] = 0
    rasters.write(tmp_path / "dem.tif", dem.values, dem.transform, dem.crs)
    plottable(plots, product=folder, band="L", dem=tmp_path / "dem.tif", control=log.control)
    assert log.warned("24simfsr0201 t01 has no lookup tables") and log.warned("The value 0 fills")


def test_the_sample_gives_three_dates(sample_folder, log):
    table = plottable(sample_folder / "plots.geojson", product=sample_folder, control=log.control)
    frame = pd.DataFrame(table.attributes).pivot(index="name", columns="date", values="hv_db")
    assert frame.shape[1] == 3 and frame.notna().all(axis=None) and np.ptp(frame.to_numpy(), axis=1).max() > 3
    angles = pd.DataFrame(table.attributes).groupby("name")["incidence_deg"].agg(lambda own: own.max() - own.min())
    (warning,) = log.warnings  # of August, which was flown the other way
    assert f"see {sum(angles > 5)} plots at different angles, up to {angles.max():.0f}°" in warning


def test_cancelling_writes_nothing(folder, plots, tmp_path):
    progress = []
    control = Control(progress=progress.append, cancelled=lambda: max(progress, default=0) > 0.4)
    with pytest.raises(CancelledError):
        plottable(plots, tmp_path / "a.csv", product=folder, output_chart=tmp_path / "a.html", control=control)
    assert max(progress) < 0.7 and list(tmp_path.iterdir()) == [folder]


def test_pandas_reads_the_csv_and_a_plot_keeps_its_id_and_date(folder, boxes, tmp_path):
    plots = replace(box_features(boxes, name=NAMES, date=["sown", None]), ids=[7, 3])
    table = plottable(plots, tmp_path / "a.csv", product=folder)
    frame = pd.read_csv(tmp_path / "a.csv", parse_dates=["date_2"])
    assert list(frame) == ["WKT", "source_fid", "name", "date", *(re.sub("date", "date_2", name) for name in COLUMNS)]
    assert frame.source_fid.tolist() == [7, 7, 7, 3, 3, 3] and frame.name.unique().tolist() == NAMES
    assert frame.date_2.tolist() == table.attributes["date_2"]
    np.testing.assert_allclose(frame.vh_db, np.array(table.attributes["vh_db"], float))


def test_the_chart_stands_alone_and_names_stay_text(folder, plots, tmp_path):
    table = plottable(plots, product=folder, output_chart=tmp_path / "chart.html").attributes
    page = (tmp_path / "chart.html").read_text("utf-8")
    call = page[page.rindex("Plotly.newPlot(") :]
    traces, end = json.JSONDecoder().raw_decode(call, call.index("["))
    layout = json.JSONDecoder().raw_decode(call, call.index("{", end))[0]
    assert "plotly.js v" in page and not re.search(r"<script[^>]* src=", page) and call.count("</script>") == 1
    titles = [axis["title"]["text"] for name, axis in layout.items() if name.startswith("yaxis")]
    assert sorted(titles) == [f"{name}, Sigma-0 (dB)" for name in ("C HH", "C VV", "L HH", "L HV", "L VH", "L VV")]
    listed = [trace["name"] for trace in traces if trace["showlegend"]]
    assert listed == ['Rübe, "Süd"', "&lt;b&gt;x&lt;/b&gt;&lt;/script&gt; &amp; %{y}"]
    axis = next(name for name, axis in layout.items() if name[0] == "y" and axis["title"]["text"].startswith("L HV"))
    trace = next(trace for trace in traces if trace["yaxis"] == axis.replace("axis", ""))
    assert trace["x"] == ["2024-05-02 14:00:00", "2024-07-01 09:05:30"]
    assert trace["y"] == pytest.approx(table["hv_db"][:2], abs=0.001)


def test_the_chart_colours_plots_by_a_column_and_offers_no_upload(folder, boxes, tmp_path):
    plots = box_features([*boxes, *boxes], name=list("abcd"), Crop=["<i>rye", "maize", None, "<i>rye"])
    plottable(plots, product=folder, band="C", output_chart=tmp_path / "chart.html", colour_field="crop")
    call = (tmp_path / "chart.html").read_text("utf-8").rpartition("Plotly.newPlot(")[2]
    traces = json.JSONDecoder().raw_decode(call, call.index("["))[0]
    assert [trace["name"] for trace in traces if trace["showlegend"]] == ["&lt;i&gt;rye", "maize", "No value"]
    a, b, c, d = ((trace["line"]["color"], trace["legendgroup"]) for trace in traces[:4])
    assert a == d and len({a[0], b[0], c[0]}) == 3 and traces[3]["text"][0].startswith("<b>d (&lt;i&gt;rye)</b>")
    assert '"showSendToCloud": false' in call


def test_a_missing_plotly_is_told_before_any_work(tmp_path):
    (tmp_path / "plotly.py").write_text("raise ImportError")
    code = f"import sys; sys.path.append({str(ROOT)!r}); import fsar_qgis as f; "
    code += "f.plottable('none.gpkg', product='none', output_chart='a.html')"
    process = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert "OutputError" in process.stderr and "needs the Python package plotly" in process.stderr


def loaded(name, output, **parameters):
    """Run an algorithm, and load its layer as a dialog would."""
    project, context, feedback = QgsProject.instance(), QgsProcessingContext(), QgsProcessingFeedback()
    context.setProject(project)
    parameters["OUTPUT"] = QgsProcessingOutputLayerDefinition(str(output), project)
    algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"fsar:{name}")
    assert algorithm.checkParameterValues(parameters, context) == (True, "")
    results, _ = algorithm.run(parameters, context, feedback, {}, False)
    layer = QgsProcessingUtils.mapLayerFromString(results["OUTPUT"], context)
    layer = project.addMapLayer(context.temporaryLayerStore().takeMapLayer(layer))
    context.layerToLoadOnCompletionDetails(results["OUTPUT"]).postProcessor().postProcessLayer(layer, context, feedback)
    return layer, results


@pytest.mark.parametrize("ending", ["memory", "gpkg", "shp", "geojson"])
@in_qgis
def test_the_layer_is_styled_and_follows_the_temporal_controller(folder, boxes, tmp_path, ending):
    write_features(replace(box_features(boxes, name=NAMES, date=["a", "b"]), ids=[7, 3]), tmp_path / "plots.gpkg")
    output = "TEMPORARY_OUTPUT" if ending == "memory" else tmp_path / f"table.{ending}"
    given = {"INPUT": str(tmp_path / "plots.gpkg"), "PRODUCT": str(folder)}
    chart = {"OUTPUT_CHART": "TEMPORARY_OUTPUT"} if ending == "memory" else {}
    layer, results = loaded("plottable", output, **given, **chart)
    assert ("OUTPUT_CHART" in results) == bool(chart)
    assert not chart or "&amp; %{y}" in Path(results["OUTPUT_CHART"]).read_text("utf-8")
    assert layer.featureCount() == 6 and layer.name().endswith("plots in every pass, Sigma-0")
    assert layer.renderer().classAttribute() == "hh_db" and layer.renderer().ranges()[0].label().endswith("dB HH")
    july, context = (
        QgsDateTimeRange(QDateTime(2024, 6, 20, 0, 0), QDateTime(2024, 7, 20, 0, 0)),
        QgsVectorLayerTemporalContext(),
    )
    context.setLayer(layer)
    request = QgsFeatureRequest().setFilterExpression(layer.temporalProperties().createFilterString(context, july))
    shown = {(row["source_fid"], row["name"], row["pass_id"]) for row in layer.getFeatures(request)}
    assert shown == {(7, NAMES[0], "24simfsr0101"), (3, NAMES[1], "24simfsr0101")}


@in_qgis
def test_statistics_of_points_from_a_table_are_styled_by_their_mean(campaign, tmp_path):
    simulated = campaign["24simfsr0101"]
    lon, lat = ground(simulated)
    lines = (f"{lon[az, 80]},{lat[az, 80]},{radius},5" for az, radius in ((130, 10), (70, 20)))
    (tmp_path / "plots.csv").write_text("\n".join(["lon,lat,r,mean", *lines]))
    dem = simulated.dem(tmp_path / "heights.tif")
    given = {"INPUT": str(tmp_path / "plots.csv"), "RASTER": str(dem), "RADIUS_FIELD": "r"}
    layer, _ = loaded("plotstatistics", "TEMPORARY_OUTPUT", **given)
    assert [row["pixels"] for row in layer.getFeatures()] == pytest.approx([314, 1257], rel=0.02)
    assert layer.renderer().classAttribute() == "mean_2" and layer.name() == "plots with heights"


def test_qgis_process_writes_table_and_chart(folder, plots, profile, tmp_path):
    write_features(plots, tmp_path / "plots.gpkg")
    outputs = {"OUTPUT": tmp_path / "a.csv", "OUTPUT_CHART": tmp_path / "a.html"}
    process = profile.run("plottable", INPUT=tmp_path / "plots.gpkg", PRODUCT=folder, BAND="L", **outputs)
    assert process.returncode == 0 and outputs["OUTPUT_CHART"].exists(), process.stderr
    frame = pd.read_csv(tmp_path / "a.csv", parse_dates=["date"])
    assert list(frame) == ["WKT", "source_fid", "crop", "label", *COLUMNS]
    assert frame.date.tolist() == [PASSES[name][1] for name in ("24simfsr0201", "24simfsr0101")] * 2


def test_a_plot_of_too_few_looks_gets_a_warning(rat, log):
    point = vectors.points("EPSG:4326", [rat.scenario.lon], [rat.scenario.lat])
    plottable(point, product=rat.product, radius=5, control=log.control)
    assert not log.warnings
    plottable(point, product=rat.product, radius=1.2, control=log.control)
    assert log.warned("1 plots hold fewer than 9 independent looks")
