"""Running an algorithm inside PyQGIS as its dialog does."""

import time

from qgis.core import (
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
)


def run(name, **parameters):
    """Returns whether it succeeded, and the log."""
    algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"fsar:{name}")
    context, feedback, ended = QgsProcessingContext(), QgsProcessingFeedback(), []
    context.setProject(QgsProject.instance())
    task = QgsProcessingAlgRunnerTask(
        algorithm, {key: str(each) for key, each in parameters.items()}, context, feedback
    )
    task.executed.connect(lambda ok, _: ended.append(ok))
    QgsApplication.taskManager().addTask(task)
    while not ended:
        QgsApplication.processEvents()
        time.sleep(0.01)
    QgsApplication.processEvents()
    return ended[0], feedback.textLog()
