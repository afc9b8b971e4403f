"""The processing parameters in `pp`, `pgeo` and `ppinsar` files."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable

import numpy as np

from ..base.errors import FormatError
from ..base.i18n import tr
from .xml_reader import Element, read_xml

MOST_LEVELS = 32  # delivered files have 3

_COMPLEX = re.compile(r"\(([^(),]*),([^(),]*)\)")
_INTEGERS = {"byte", "int", "integer", "uint", "long", "ulong", "long64", "ulong64"}


@dataclass(frozen=True)
class Parameter:
    """One entry of a parameter file.

    `value` is a number, text, an array, a list of texts, None, `Parameters` or a list of them.
    """

    name: str
    value: Any
    remark: str


class Parameters(Mapping[str, Any]):
    """Values by name, in any letter case. `entries` keeps the file's order, spelling and remarks."""

    def __init__(self, entries: Iterable[Parameter] = ()) -> None:
        self.entries = tuple(entries)
        self._values = {entry.name.lower(): entry.value for entry in reversed(self.entries)}

    def __getitem__(self, name: str) -> Any:
        return self._values[name.lower()]

    def __iter__(self) -> Iterator[str]:
        return reversed(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def numbers(self, name: str) -> np.ndarray:
        """Return a parameter as a flat array, which is empty unless it holds only finite real numbers."""
        value = self.get(name)
        if isinstance(value, (int, float, np.ndarray)) and not np.iscomplexobj(value):
            numbers = np.ravel(value).astype(float)
            if np.isfinite(numbers).all():
                return numbers
        return np.empty(0)

    def number(self, name: str) -> float | None:
        """Return a parameter that is one finite number, or else None."""
        numbers = self.numbers(name)
        return float(numbers[0]) if numbers.size == 1 else None

    def text(self, name: str) -> str:
        """Return a parameter that is text, or else an empty one."""
        value = self.get(name)
        return value if isinstance(value, str) else ""


def read_parameters(path: Path) -> Parameters:
    """Read a `pp`, `pgeo` or `ppinsar` file."""
    return parameters_of(read_xml(path), path)


def parameters_of(root: Element, path: Path) -> Parameters:
    """Return the parameters in parsed XML. `path` is the file to name in an error."""
    first = root.find("object")
    if root.tag not in ("idl2xml", "stexml") or first is None:
        raise FormatError(path, tr("Holds no F-SAR parameters. Copy the file again from the delivery."))
    return _object(first, path, 1)


def _object(element: Element, path: Path, level: int) -> Parameters:
    return Parameters(_parameter(child, path, level) for child in element.find_all("parameter"))


def _parameter(element: Element, path: Path, level: int) -> Parameter:
    if level > MOST_LEVELS:
        message = tr("Nests parameters more than {limit} levels deep, which no F-SAR file does. Copy the file again.")
        raise FormatError(path, message.format(limit=MOST_LEVELS))
    datatype = element.text_at("datatype").lower()
    value: object
    if datatype == "pointer":
        target = element.find("value/parameter")
        value = None if target is None else _parameter(target, path, level + 1).value
    elif datatype == "struct":
        objects = [_object(child, path, level + 1) for child in element.find_all("value/object")]
        value = objects[0] if len(objects) == 1 else objects
    else:
        declared = element.find("datatype")
        value = _plain(element.text_at("value"), datatype, declared.attributes.get("length", "") if declared else "")
    return Parameter(element.attributes.get("name", ""), value, element.text_at("remark"))


def _real(text: str) -> float:
    return float(text.lower().replace("d", "e"))  # IDL writes doubles as 1.0d+03


def _plain(text: str, datatype: str, length: str) -> object:
    """A value that does not fit its type, or whose type is unknown, stays text."""
    try:
        shape = [int(size) for size in reversed(length.split())] or [1]
        is_array = math.prod(shape) != 1
        items = text.removeprefix("[").removesuffix("]")
        if datatype == "string":
            return [item.strip() for item in items.split(",")] if is_array else text
        if datatype in ("complex", "dcomplex"):
            values = np.array([complex(_real(real), _real(imaginary)) for real, imaginary in _COMPLEX.findall(items)])
        elif datatype in _INTEGERS or datatype in ("float", "double"):
            convert: Callable[[str], float] = int if datatype in _INTEGERS else _real
            values = np.array(list(map(convert, items.split(","))), np.int64 if convert is int else float)
        else:
            return text
        return values.reshape(shape) if is_array else values.item()
    except (ValueError, OverflowError):
        return text
