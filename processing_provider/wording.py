"""Rewords a job's messages in the terms that the user of Processing sees."""

from __future__ import annotations

import re

import qgis.utils
from qgis.core import QgsApplication, QgsProcessingAlgorithm, QgsProcessingParameterDefinition

from ..fsar_qgis.base.i18n import tr
from .labels import LABELS, label_of

_ARGUMENT = re.compile(r"`([a-z_]+)`")
_SETTING = re.compile(r"`([a-z_]+)`(=| \w+ )(\w+)")  # such as "`heights` to ground"


class Wording:
    """Rewords messages: with labels and layers in the desktop, and parameter names and files in `qgis_process`."""

    def __init__(self, algorithm: QgsProcessingAlgorithm) -> None:
        self._is_desktop = qgis.utils.iface is not None
        provider = QgsApplication.processingRegistry().providerById("fsar")
        # A remedy may lie in a parameter of another algorithm.
        algorithms = [*(provider.algorithms() if provider and self._is_desktop else ()), algorithm]
        self._labels = {
            definition.name(): definition.description()
            for each in algorithms
            for definition in each.parameterDefinitions()
        }
        self._advanced = {
            definition.name()
            for definition in algorithm.parameterDefinitions()
            if definition.flags() & QgsProcessingParameterDefinition.Flag.FlagAdvanced
        }
        self._layer_names: dict[str, str] = {}

    def name_file(self, path: object, layer_name: str) -> None:
        """Call a file by the name of the layer that it was given as."""
        if self._is_desktop:
            self._layer_names[str(path)] = layer_name

    def __call__(self, text: str) -> str:
        if self._is_desktop:
            is_hidden = self._advanced & {name.upper() for name in _ARGUMENT.findall(text)}
            text = _SETTING.sub(_labelled, text) + (" " + tr("See Advanced Parameters.") if is_hidden else "")
        text = _ARGUMENT.sub(self._parameter, text)
        for path in sorted(self._layer_names, key=len, reverse=True):
            text = text.replace(path, tr("Layer “{name}”").format(name=self._layer_names[path]))
        return text

    def _parameter(self, argument: re.Match[str]) -> str:
        name = argument[1].upper()
        if self._is_desktop and name in self._labels:
            return tr("“{label}”").format(label=self._labels[name])
        return name


def _labelled(setting: re.Match[str]) -> str:
    """Replace a choice's word by its label."""
    name, link, word = setting.groups()
    if word not in LABELS.get(name.upper(), ()):
        return setting[0]
    return f"`{name}`{' = ' if link == '=' else link}" + tr("“{label}”").format(label=label_of(name.upper(), word))
