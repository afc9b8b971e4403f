"""Writes the algorithm reference from the provider, to docs/algorithms.md or to the path given."""

from __future__ import annotations

import sys
import tempfile
import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from . import ROOT, pyqgis
from .qgis_process import Profile

PAGE = ROOT / "docs/algorithms.md"

KINDS = {
    "raster": "raster",
    "source": "vector",
    "string": "text",
    "field": "column",
    "crs": "coordinate system",
    "extent": "area",
    "file": "folder",
    "fileDestination": "new `.html`",
    "boolean": "`true`, `false`",
    "rasterDestination": "new `.tif`",
    "sink": "new vector",
    "folderDestination": "new folder",
}
INTRODUCTION = """\
# Algorithms

<!-- Generated from processing_provider/ by `make reference`. Edit the texts there. -->

The algorithms are in the Processing toolbox under F-SAR, in the model designer, and on the command line:

```sh
qgis_process run fsar:calibrate -- INPUT=slc_24simfsr0101_Lhh_t01.rat TARGET=gamma0 OUTPUT=gamma0.tif
```

The [tutorial](tutorial.md) shows how to set that up, and ["I want to…"](../README.md#i-want-to) which one to choose.

| Value | What it takes |
|---|---|
| raster | A `.rat` with or without its `.hdr`, any raster that GDAL reads, or a layer of such a file |
| area | `west,east,south,north [EPSG:4326]`. Without a coordinate system it is in the project's, else in `CRS`, \
else in the product's |
| vector | A file or a layer. "Selected features only" is honoured |
| new `.tif` | A [GeoTIFF](formats.md#results) |
| new vector | [Any format](formats.md#vector-outputs) that QGIS writes |

A choice takes its word in any letter case, or its number in the list, from 0. Dialogs show a label instead, whose
tooltip gives the word.
"""
MODELS = """\
## Model files

The two workflows are also model files, in the plugin's folder `processing_provider/models`. They take a `GRID`, but no
`CRS`, `SPACING` or `EXTENT`, and QGIS names the output after the step that makes it:

```sh
qgis_process run slctosigma0.model3 -- INPUT=slc.rat geocode:OUTPUT=sigma0.tif
qgis_process run slctogamma0.model3 -- INPUT=slc.rat DEM=lidar.tif regeocode:OUTPUT=gamma0.tif
```

Their raster inputs offer layers and files, but are of the type "String". For a "Raster Layer", QGIS opens a file
itself, which fails without a `.hdr` and can leave an `.aux.xml` in the product. So start your own model from a copy
of these, or give its "Raster Layer" inputs only layers that the plugin has loaded.
"""
REQUIRED, VARIES = "**required**", "varies"


class Row(NamedTuple):
    """A parameter, as the cells of a table."""

    name: str
    kind: str
    default: str
    meaning: str


def _row(parameter) -> Row:
    if parameter.type() == "enum":
        kind = ", ".join(f"`{option}`" for option in parameter.options())
    elif parameter.type() == "number":
        kind = "whole number" if parameter.dataType() == type(parameter).Type.Integer else "number"
    else:
        kind = KINDS[parameter.type()]
    value = parameter.defaultValue()
    if value is None:
        default = "none" if parameter.flags() & type(parameter).Flag.FlagOptional else REQUIRED
    else:
        default = f"`{str(value).lower().removesuffix('.0')}`"
    return Row(f"`{parameter.name()}`", kind, default, f"{parameter.description()}. {parameter.help()}")


def _table(rows) -> str:
    lines = [f"| {' | '.join(row)} |" for row in rows]
    return "\n".join(["| Parameter | Value | Default | Meaning |", "|---|---|---|---|", *lines])


def _shared(algorithms) -> dict[str, Row]:
    """The optional parameters that several algorithms explain alike, by name. The commonest explanation is taken."""
    by_name = defaultdict(list)
    for row in (_row(parameter) for algorithm in algorithms for parameter in algorithm.parameterDefinitions()):
        if row.default != REQUIRED:
            by_name[row.name].append(row)
    shared = {}
    for name, rows in sorted(by_name.items(), key=lambda item: item[0].strip("`")):
        ((meaning, count),) = Counter(row.meaning for row in rows).most_common(1)
        alike = {row for row in rows if row.meaning == meaning}
        if count > 1:
            shared[name] = min(alike) if len(alike) == 1 else min(alike)._replace(default=VARIES)
    return shared


def _section(algorithm, shared: dict[str, Row]) -> Iterator[str]:
    yield f"## {algorithm.name()}"
    first, *others = algorithm.shortHelpString().splitlines()
    yield from (textwrap.fill(text, 120) for text in (f"**{algorithm.displayName()}.** {first}", *others))
    own, named = [], []
    for row in map(_row, algorithm.parameterDefinitions()):
        if row == shared.get(row.name):
            named.append(row.name)
        elif row.default != REQUIRED and row._replace(default=VARIES) == shared.get(row.name):
            named.append(f"{row.name} (default {row.default})")
        else:
            own.append(row)
    yield _table(own)
    if named:
        yield textwrap.fill(f"[Shared parameters](#shared-parameters): {', '.join(named)}.", 120)
    outputs = [output.name() for output in algorithm.outputDefinitions()]
    if further := [f"`{name}`" for name in outputs if not algorithm.parameterDefinition(name)]:
        yield f"It also returns {', '.join(further)}."


def page(provider) -> str:
    from fsar.processing_provider.provider import declared_algorithms

    algorithms = [provider.algorithm(algorithm.name()) for algorithm in declared_algorithms()]
    groups = defaultdict(list)
    for algorithm in algorithms:
        groups[algorithm.group()].append(f"[`{algorithm.name()}`](#{algorithm.name()})")
    rows = [f"| {group} | {', '.join(links)} |" for group, links in groups.items()]
    overview = "\n".join(["| Group | Algorithms |", "|---|---|", *rows])
    shared = _shared(algorithms)
    sections = [part for algorithm in algorithms for part in _section(algorithm, shared)]
    parts = [INTRODUCTION.strip(), overview, *sections, "## Shared parameters", _table(shared.values()), MODELS]
    return "\n\n".join(parts)


def main() -> None:
    path = Path(sys.argv[1]) if sys.argv[1:] else PAGE
    with tempfile.TemporaryDirectory() as folder:
        text = page(pyqgis.start(Profile(folder, install=False).environment))
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(text.encode())
    print(path)
    pyqgis.leave()


if __name__ == "__main__":
    main()
