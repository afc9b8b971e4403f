"""Running an algorithm inside PyQGIS as its dialog does."""

import time

from qgis.core import (
    QgsApplication,
    QgsFeatureRequest,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
)

from tests.support import rasters

TEMPORARY = "TEMPORARY_OUTPUT"


def algorithm_of(name):
    return QgsApplication.processingRegistry().createAlgorithmById(f"fsar:{name}")


def new_context():
    context = QgsProcessingContext()
    context.setProject(QgsProject.instance())
    context.setInvalidGeometryCheck(QgsFeatureRequest.InvalidGeometryCheck.GeometryAbortOnInvalid)
    return context


class Outcome:
    """Runs an algorithm as its dialog would."""

    def __init__(self, name, feedback=None, **parameters):
        self.context, self.feedback = new_context(), feedback or QgsProcessingFeedback()
        parameters = {key: str(value) if hasattr(value, "suffix") else value for key, value in parameters.items()}
        parameters.setdefault("OUTPUT", TEMPORARY)
        algorithm = algorithm_of(name)
        assert algorithm.checkParameterValues(parameters, self.context) == (True, "")
        assert algorithm.validateInputCrs(parameters, self.context)
        for history in ("asPythonCommand", "asQgisProcessCommand", "asMap"):
            if hasattr(algorithm, history):
                getattr(algorithm, history)(parameters, self.context)
        self.results, _ = algorithm.run(parameters, self.context, self.feedback, {}, False)
        self.log = self.feedback.textLog()

    def values(self):
        return rasters.read(self.results["OUTPUT"]).values


def as_task(name, parameters, context, feedback):
    """Runs in the background, and returns whether it succeeded."""
    task, ended = QgsProcessingAlgRunnerTask(algorithm_of(name), parameters, context, feedback), []
    task.executed.connect(lambda ok, _: ended.append(ok))
    QgsApplication.taskManager().addTask(task)
    while not ended:
        QgsApplication.processEvents()
        time.sleep(0.01)
    QgsApplication.processEvents()
    return ended[0]


def run(name, **parameters):
    """Runs in the background, and returns whether it succeeded, and the log."""
    context, feedback = new_context(), QgsProcessingFeedback()
    return as_task(name, {key: str(each) for key, each in parameters.items()}, context, feedback), feedback.textLog()
