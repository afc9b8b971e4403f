"""The public surface as plain data, so that a release's can be kept and compared with today's."""

import inspect
import json

import fsar_qgis
from fsar_qgis.layers import load_product


def _arguments(function):
    def described(argument):
        default = "required" if argument.default is argument.empty else argument.default
        return [argument.name, argument.kind.name.lower(), default if isinstance(default, (str, int, float)) else None]

    return [described(argument) for argument in inspect.signature(function).parameters.values()]


def _parameter(parameter):
    is_optional = bool(parameter.flags() & type(parameter).Flag.FlagOptional)
    words = parameter.options() if parameter.type() == "enum" else []
    return [parameter.type(), parameter.defaultValue() or None, is_optional, words]


def survey(provider):
    public = {**{name: getattr(fsar_qgis, name) for name in fsar_qgis.__all__}, "load_product": load_product}
    found = {f"function {name}": _arguments(member) for name, member in public.items()}
    found["function Control"] = [[*argument[:2], None] for argument in found["function Control"]]
    for algorithm in provider.algorithms():
        found[f"parameters {algorithm.id()}"] = {
            each.name(): _parameter(each) for each in algorithm.parameterDefinitions()
        }
        found[f"outputs {algorithm.id()}"] = [output.name() for output in algorithm.outputDefinitions()]
    return found


def as_text(found):
    return (
        "{\n" + ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in sorted(found.items())) + "\n}\n"
    )
