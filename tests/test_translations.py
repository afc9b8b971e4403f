"""Every text of the source is translated, and the committed .qm files say the same as their .ts files."""

from string import Formatter

import pytest
from qgis.PyQt.QtCore import QTranslator

from tests.tools import ROOT, source_files, translations
from tests.tools.translations import Translation

each_catalogue = pytest.mark.parametrize("catalogue", translations.CATALOGUES, ids=lambda path: path.stem)


def placeholders(text):
    return {field[1:] for field in Formatter().parse(text) if field[1] is not None}


def faults(sources, known):
    found = [f"missing: {source!r}" for source in sorted(sources - known.keys())]
    for source, translation in known.items():
        if source not in sources:
            found.append(f"stale: {source!r}")
        elif not translation.finished:
            found.append(f"unfinished: {source!r}")
        elif placeholders(source) != placeholders(translation.text):
            found.append(f"other placeholders: {source!r}")
    return found


def is_compiled(catalogue, scratch):
    translator = QTranslator()
    assert translator.load(str(catalogue.with_suffix(".qm")))
    for source, translation in translations.read(catalogue).items():
        # PyQt5 would encode a str as ASCII here.
        shown = translator.translate(translations.CONTEXT, source.encode())
        if shown != (translation.text if translation.finished else ""):
            return False
    # A translator cannot list its texts, so those left over from an earlier .ts show only in the size.
    copy = scratch / f"again_{catalogue.name}"
    copy.write_bytes(catalogue.read_bytes())
    return translations.compile_catalogue(copy).stat().st_size == catalogue.with_suffix(".qm").stat().st_size


def test_german_is_among_the_languages():
    assert ROOT / "i18n/fsar_de.ts" in translations.CATALOGUES


@each_catalogue
def test_the_translation_is_complete_and_current(catalogue):
    found = faults(translations.extract(), translations.read(catalogue))
    assert not found, "\n".join([f"Run 'make translations', then edit {catalogue.name}.", *found])


@each_catalogue
def test_the_compiled_translation_is_current(catalogue, tmp_path):
    assert is_compiled(catalogue, tmp_path), "Run 'make compile-translations'."


def test_no_text_is_built_before_it_is_translated():
    found = [
        f"{path.relative_to(ROOT)}:{line}"
        for path in source_files()
        for line in translations.untranslatable_lines(path.read_text("utf-8"))
    ]
    assert not found, "\n".join(["Translate a literal, then call format on it.", *found])


@pytest.mark.parametrize(
    "source",
    [
        'tr(f"{n} files")',
        'tr("No " + name)',
        'tr("%d files" % n)',
        'tr("{n} files".format(n=n))',
        'tr("One" if n == 1 else "Many")',
        'tr(TITLES.get(key, "Other"))',
        "translatable(title)",
    ],
)
def test_a_built_text_is_found(source):
    assert translations.untranslatable_lines(source) == [1]


def test_literals_are_extracted_and_looked_up_texts_allowed():
    source = 'tr("a " "b").format(); i18n.translatable("c"); tr(text="d"); tr(kind.title); tr(T["e"]); print("f")'
    assert translations.literals(source) == {"a b", "c", "d"}
    assert not translations.untranslatable_lines(source)


def test_each_kind_of_fault_is_found():
    known = {"old": Translation("alt", True), "draft": Translation("Entwurf"), "{n:.1f} m": Translation("{n} m", True)}
    found = faults({"new", "draft", "{n:.1f} m"}, known)
    assert [fault.split(":")[0] for fault in found] == ["missing", "stale", "unfinished", "other placeholders"]


def test_an_update_keeps_adds_and_drops(tmp_path):
    catalogue, kept = tmp_path / "fsar_de.ts", {"<b>90°</b> &\n more ": Translation("<b>90°</b> &\n größer ", True)}
    translations.write(catalogue, {**kept, "old": Translation("alt", True)})
    translations.update(catalogue, [*kept, "new"])
    assert translations.read(catalogue) == {**kept, "new": Translation()}
    translations.compile_catalogue(catalogue)
    assert is_compiled(catalogue, tmp_path)


@pytest.mark.parametrize("edited", [{"one": Translation("Eins", True)}, {}], ids=["changed", "dropped"])
def test_an_outdated_compilation_is_found(tmp_path, edited):
    catalogue, kept = tmp_path / "fsar_de.ts", {"two": Translation("zwei", True)}
    translations.write(catalogue, {**kept, "one": Translation("eins", True)})
    translations.compile_catalogue(catalogue)
    translations.write(catalogue, {**kept, **edited})
    assert not is_compiled(catalogue, tmp_path)
