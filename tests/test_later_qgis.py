"""What later versions of QGIS ask of a provider."""

from qgis.core import (
    QgsApplication,
    QgsProcessingContext,
    QgsProcessingFeedback,
)

from tests.support.worker import in_qgis


@in_qgis
def test_qgis_4_is_offered_geotiff_alone():
    provider = QgsApplication.processingRegistry().providerById("fsar")
    assert provider.supportedOutputRasterLayerFormatAndExtensions() == [("GTiff", "tif"), ("GTiff", "tiff")]


@in_qgis
def test_threads_follow_the_limit_of_the_run(rat):
    from fsar.processing_provider.run import Run
    from fsar.processing_provider.wording import Wording

    algorithm = QgsApplication.processingRegistry().createAlgorithmById("fsar:footprints")
    context = QgsProcessingContext()
    if hasattr(context, "setMaximumThreads"):
        context.setMaximumThreads(1)
    else:
        context.maximumThreads = lambda: 1
    parameters = {"PRODUCT": str(rat.product)}
    assert Run(algorithm, parameters, context, QgsProcessingFeedback(), Wording(algorithm)).control.threads == 1
