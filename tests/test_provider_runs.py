"""How an algorithm runs inside PyQGIS: in the background, on threads, cancelled, or out of memory."""

import pytest
from qgis.core import (
    QgsApplication,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProcessingUtils,
    QgsProject,
    QgsSettings,
)

from tests.support.deliveries import listing
from tests.support.running import TEMPORARY, Outcome, algorithm_of, as_task, new_context
from tests.support.worker import in_qgis


@in_qgis
def test_cancelling_leaves_nothing(rat, tmp_path):
    feedback = QgsProcessingFeedback()
    feedback.progressChanged.connect(feedback.cancel)
    with pytest.raises(QgsProcessingException, match="Cancelled"):
        Outcome("geocode", feedback, INPUT=rat.path("slc", "hh"), OUTPUT=tmp_path / "map.tif")
    assert not listing(tmp_path)


@in_qgis
def test_running_out_of_memory_is_one_line(rat):
    from fsar.processing_provider.algorithms.footprints import Footprints

    class Greedy(Footprints):
        def perform(self, run):
            bytearray(2**62)

    with pytest.raises(QgsProcessingException, match=r"^Out of memory[^\n]*$"):
        Greedy().create().run({"PRODUCT": str(rat.product)}, new_context(), QgsProcessingFeedback(), {}, False)


@in_qgis
def test_threads_follow_the_setting_of_qgis(rat):
    from fsar.processing_provider.run import Run
    from fsar.processing_provider.wording import Wording

    def threads():
        parameters = {"PRODUCT": str(rat.product)}
        algorithm = algorithm_of("footprints")
        return Run(algorithm, parameters, new_context(), QgsProcessingFeedback(), Wording(algorithm)).control.threads

    QgsSettings().setValue("qgis/max_threads", 1)
    assert threads() == 1
    QgsSettings().remove("qgis/max_threads")
    QgsApplication.setMaxThreads(1)
    assert threads() <= QgsApplication.maxThreads()  # QGIS 3.40 makes it 2
    QgsApplication.setMaxThreads(-1)


@pytest.mark.parametrize(
    ("name", "title"),
    [("slctogamma0", "0101 HH Gamma-0"), ("vectortoslant", "0101 plots in slant range"), ("footprints", "Footprints")],
)
@in_qgis
def test_a_background_task_gives_a_named_layer_twice(rat, name, title):
    slc = rat.path("slc", "hh")
    inputs = {
        "INPUT": slc if name == "slctogamma0" else rat.root / "plots.geojson",
        "DEM": rat.root / "surface_model.tif",
    }
    parameters = {key: str(value) for key, value in {**inputs, "PRODUCT": rat.product}.items()}
    parameters["OUTPUT"] = QgsProcessingOutputLayerDefinition(TEMPORARY, QgsProject.instance())
    for _ in range(2):
        context, feedback = new_context(), QgsProcessingFeedback()
        assert as_task(name, parameters, context, feedback), feedback.textLog()
        ((source, details),) = context.layersToLoadOnCompletion().items()
        layer = QgsProcessingUtils.mapLayerFromString(source, context)
        details.postProcessor().postProcessLayer(layer, context, feedback)
        assert layer.name().startswith(title)
