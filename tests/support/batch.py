"""Many algorithms in one start of `qgis_process`, as the steps of a model."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from tests.tools.qgis_process import Profile


class Result(NamedTuple):
    """An output of an earlier step."""

    step: str
    output: str = "OUTPUT"


def _option(value: object, **attributes: str) -> ElementTree.Element:
    element = ElementTree.Element("Option", attributes)
    if isinstance(value, dict):
        element.set("type", "Map")
        element.extend(_option(item, name=key) for key, item in value.items())
    elif isinstance(value, list):
        element.set("type", "List")
        element.extend(map(_option, value))
    else:
        kind = {bool: "bool", int: "int", float: "double"}.get(type(value), "QString")
        element.attrib.update(type=kind, value=str(value).lower() if kind == "bool" else str(value))
    return element


class Batch:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._steps: dict[str, dict] = {}
        self._outputs: dict[str, Path] = {}

    def add(self, step: str, algorithm: str, **parameters: object) -> Result:
        """Outputs are file names in the folder. Without one, OUTPUT is temporary."""
        sources, outputs = {}, {}
        for name, value in parameters.items():
            if name.startswith("OUT"):
                outputs[name] = {"name": name, "child_id": step, "output_name": name, "component_description": name}
                self._outputs[f"{step}:{name}"] = self.folder / value
            elif isinstance(value, Result):
                sources[name] = [{"source": 1, "child_id": value.step, "output_name": value.output}]
            else:
                sources[name] = [{"source": 2, "static_value": value}]
        identity = {"id": step, "alg_id": f"fsar:{algorithm}", "component_description": step, "active": True}
        self._steps[step] = {**identity, "params": sources, "outputs": outputs}
        return Result(step)

    def run(self, profile: Profile):
        path = self.folder / "batch.model3"
        ElementTree.ElementTree(_option({"model_name": "batch", "children": self._steps})).write(path, "utf-8")
        return profile.run(path, **self._outputs)
