"""Keeps Qt's translation files in step with the source. pylupdate5 cannot: it knows no context for a bare `tr`."""

from __future__ import annotations

import argparse
import ast
import subprocess
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

from . import ROOT, source_files

CONTEXT = "fsar"
CATALOGUES = sorted((ROOT / "i18n").glob("fsar_*.ts"))


@dataclass(frozen=True)
class Translation:
    text: str = ""
    finished: bool = False


def _arguments(source: str) -> Iterator[tuple[str, ast.expr]]:
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Call):
            function = getattr(node.func, "id", None) or getattr(node.func, "attr", None)
            if function in {"tr", "translatable"}:
                yield from ((function, value) for value in node.args or [word.value for word in node.keywords])


def _is_literal(node: ast.AST) -> bool:
    return isinstance(node, ast.Constant) and isinstance(node.value, str)


def _is_looked_up(node: ast.expr) -> bool:
    """Whether this can be a text that `translatable` marked elsewhere, rather than one built on the spot."""
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute) and node.func.attr == "get":
        return all(map(_is_looked_up, node.args[1:]))
    return isinstance(node, (ast.Name, ast.Attribute, ast.Subscript))


def literals(source: str) -> set[str]:
    return {argument.value for _, argument in _arguments(source) if _is_literal(argument)}


def untranslatable_lines(source: str) -> list[int]:
    """Where the text given to `tr` or `translatable` cannot be in a catalogue."""
    return sorted(
        argument.lineno
        for function, argument in _arguments(source)
        if not (_is_literal(argument) or (function == "tr" and _is_looked_up(argument)))
    )


def extract() -> set[str]:
    return {text for path in source_files() for text in literals(path.read_text("utf-8"))}


def read(catalogue: Path) -> dict[str, Translation]:
    translations = {}
    for message in ElementTree.parse(catalogue).iterfind(f"context[name='{CONTEXT}']/message"):
        text, state = message.findtext("translation", ""), message.find("translation[@type]")
        translations[message.findtext("source")] = Translation(text, bool(text) and state is None)
    return translations


def write(catalogue: Path, translations: dict[str, Translation]) -> None:
    root = ElementTree.Element("TS", version="2.1", language=catalogue.stem.partition("_")[2], sourcelanguage="en")
    context = ElementTree.SubElement(root, "context")
    ElementTree.SubElement(context, "name").text = CONTEXT
    for source, translation in sorted(translations.items()):
        message = ElementTree.SubElement(context, "message")
        ElementTree.SubElement(message, "source").text = source
        state = {} if translation.finished else {"type": "unfinished"}
        ElementTree.SubElement(message, "translation", state).text = translation.text
    ElementTree.indent(root)
    body = ElementTree.tostring(root, "unicode", short_empty_elements=False)
    catalogue.write_bytes(f'<?xml version="1.0" encoding="utf-8"?>\n<!DOCTYPE TS>\n{body}\n'.encode())


def update(catalogue: Path, sources: Iterable[str]) -> None:
    known = read(catalogue)
    write(catalogue, {source: known.get(source, Translation()) for source in sources})


def compile_catalogue(catalogue: Path) -> Path:
    compiled = catalogue.with_suffix(".qm")
    subprocess.run(["lrelease", "-silent", "-nounfinished", catalogue, "-qm", compiled], check=True)
    return compiled


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", choices=["update", "compile"])
    command = parser.parse_args().command
    for catalogue in CATALOGUES:
        if command == "update":
            update(catalogue, extract())
        else:
            compile_catalogue(catalogue)
        finished = [translation.finished for translation in read(catalogue).values()]
        print(f"{catalogue.relative_to(ROOT)}: {sum(finished)} of {len(finished)} texts translated")


if __name__ == "__main__":
    main()
