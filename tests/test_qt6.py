"""A static search for what Qt 6 and QGIS 4 have dropped. It is no substitute for running there."""

from __future__ import annotations

import ast
import enum
import importlib
import re
from collections.abc import Iterator
from functools import reduce

import pytest
from qgis.PyQt.QtCore import Qt

from tests.tools import ROOT, source_files

ENUM_TYPES = (enum.EnumMeta, type(Qt.AlignmentFlag))
BAD_IMPORT = re.compile(
    r"(PyQt[456]|sip|processing\.gui|qgis\.PyQt\.(QtWebKit\w*|QtXmlPatterns|Qt|QtGui\.Q(Action|ActionGroup|Shortcut)))"
    r"(\.|$)|(.*\.)?(resources|\w+_rc)$"
)
REMOVED = re.compile(
    "exec_|print_|qRegisterResourceData|qrand|qsrand|QRegExp|QRegExpValidator|QDesktopWidget|QTextCodec|QStringRef"
    "|QMatrix|QDirModel|QSound|QGLWidget|MidButton|AA_EnableHighDpiScaling|AA_UseHighDpiPixmaps|toTime_t|fromTime_t"
    "|setTime_t|setMargin|setTabStopWidth|setFilterRegExp|setAutoCompletion|setCodec"
    "|globalX|globalY|posF|localPos|screenPos|windowPos|byteCount"
)
REMOVED_CALL = re.compile(r"(fontMetrics\(\)|QFontMetricsF?\(.*\))\.width$|^Q\w*Application\.desktop$")
VARIANT_TYPE = re.compile(r"(.*\.)?QVariant\.[A-Z]")


def imports(tree: ast.AST) -> Iterator[tuple[int, str, str]]:
    """The line, the name that is bound, and the full name of each import."""
    for node in ast.walk(tree):
        if isinstance(node, (ast.Import, ast.ImportFrom)):
            origin = "." * node.level + (f"{node.module}." if node.module else "") if hasattr(node, "level") else ""
            yield from ((node.lineno, alias.asname or alias.name, origin + alias.name) for alias in node.names)


def load(name: str) -> object:
    """A module of QGIS or a member of one, or None if this version lacks it."""
    module, _, member = name.rpartition(".")
    try:
        return importlib.import_module(name)
    except ImportError:
        return getattr(load(module), member, None)


def resolve(node: ast.expr, names: dict[str, object]) -> object:
    parts = ast.unparse(node).split(".")
    for length in range(len(parts), 0, -1):
        if (start := ".".join(parts[:length])) in names:
            return reduce(lambda owner, part: getattr(owner, part, None), parts[length:], names[start])
    return None


def unscoped_enums(tree: ast.AST, names: dict[str, object]) -> Iterator[tuple[int, str]]:
    for node in ast.iter_child_nodes(tree):
        inner = names
        if isinstance(node, ast.ClassDef):
            base = next(filter(None, (resolve(base, names) for base in node.bases)), None)
            inner = {**names, "self": base, "cls": base, node.name: base}
        elif isinstance(node, ast.Attribute) and not VARIANT_TYPE.match(ast.unparse(node)):
            owner = resolve(node.value, names)
            kind = type(getattr(owner, node.attr, None))
            if isinstance(owner, type) and not isinstance(owner, ENUM_TYPES) and isinstance(kind, ENUM_TYPES):
                yield node.lineno, f"{ast.unparse(node)} is unscoped; its enum is {kind.__qualname__}"
        yield from unscoped_enums(node, inner)


def picks_field_types(source: str) -> bool:
    attributes = [ast.unparse(node) for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Attribute)]
    return any(map(VARIANT_TYPE.match, attributes)) and any("QMetaType." in name for name in attributes)


def faults(source: str) -> list[tuple[int, str]]:
    tree, names, found = ast.parse(source), {}, set()
    for line, bound, name in imports(tree):
        if BAD_IMPORT.match(name) or REMOVED.fullmatch(name.rpartition(".")[2]) or name.endswith("*"):
            found.add((line, f"{name} must not be imported"))
        elif name.split(".")[0] == "qgis":
            names[bound] = load(name)
    found.update(unscoped_enums(tree, names))

    may_use_variant = picks_field_types(source)
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute):
            text = ast.unparse(node)
            if REMOVED.fullmatch(node.attr) or REMOVED_CALL.search(text):
                found.add((node.lineno, f"{node.attr} is gone in Qt 6"))
            elif VARIANT_TYPE.match(text) and not may_use_variant:
                found.add((node.lineno, "QVariant types belong in the module that picks between them and QMetaType"))
    return sorted(found)


@pytest.fixture(scope="module")
def sources():
    return {path.relative_to(ROOT).as_posix(): path.read_text("utf-8") for path in source_files()}


def test_the_source_uses_nothing_that_qt_6_has_dropped(sources):
    found = [f"{file}:{line}: {fault}" for file, source in sources.items() for line, fault in faults(source)]
    assert not found, "\n".join(found)


def test_field_types_are_picked_in_one_place(sources):
    pickers = [file for file, source in sources.items() if picks_field_types(source)]
    assert len(pickers) <= 1, pickers


@pytest.mark.parametrize(
    ("source", "fault"),
    [
        ("from PyQt5.QtCore import Qt", "imported"),
        ("import sip", "imported"),
        ("from qgis.PyQt.QtGui import QAction", "imported"),
        ("from qgis.PyQt.QtCore import QRegExp", "imported"),
        ("from qgis.core import *", "imported"),
        ("from processing.gui.wrappers import WidgetWrapper", "imported"),
        ("from processing import gui", "imported"),
        ("from . import resources_rc", "imported"),
        ("dialog.exec_()", "gone"),
        ("QtCore.QRegExp('a')", "gone"),
        ("label.fontMetrics().width('a')", "gone"),
        ("from qgis.PyQt.QtCore import Qt\nQt.AlignLeft", "Qt.AlignmentFlag"),
        ("from qgis.PyQt import QtCore as Core\nCore.Qt.UserRole + 1", "Qt.ItemDataRole"),
        ("from qgis.core import QgsWkbTypes\nQgsWkbTypes.Point", "unscoped"),
        ("import qgis.core\nqgis.core.Qgis.Warning", "Qgis.MessageLevel"),
        ("from qgis.PyQt.QtWidgets import QDialog\nclass A(QDialog):\n def b(self): self.Accepted", "DialogCode"),
        ("from qgis.PyQt.QtCore import QVariant\nQVariant.Double", "QMetaType"),
        ("from qgis.PyQt.QtCore import QVariant\nQVariant.Type.Double", "QMetaType"),
    ],
)
def test_a_bad_example_is_found(source, fault):
    ((_, found),) = faults(source)
    assert fault in found


@pytest.mark.parametrize(
    "source",
    [
        "from qgis.PyQt.QtWidgets import QAction\nfrom qgis.PyQt import sip\ndialog.exec()",
        "from qgis.PyQt.QtCore import Qt\nQt.AlignmentFlag.AlignLeft",
        "from qgis.core import QgsWkbTypes\nQgsWkbTypes.Type.Point, QgsWkbTypes.hasZ",
        "from qgis.core import QgsMapLayerType, QgsProcessing\n"
        "QgsMapLayerType.RasterLayer, QgsProcessing.TEMPORARY_OUTPUT",
        "from qgis.PyQt.QtCore import QMetaType, QVariant\nQMetaType.Type.Double if new else QVariant.Double",
    ],
)
def test_a_good_example_passes(source):
    assert not faults(source)
