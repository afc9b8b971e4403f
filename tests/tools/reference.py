"""Writes the algorithm reference from the provider, to docs/algorithms.md or to the path given."""

from __future__ import annotations

import sys
import tempfile
import textwrap
from collections.abc import Iterator
from pathlib import Path

from . import ROOT, pyqgis
from .qgis_process import Profile

PAGE = ROOT / "docs/algorithms.md"

KINDS = {
    "raster": "raster",
    "source": "vector",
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

The [tutorial](tutorial.md) shows how to set that up.

| Value | What it takes |
|---|---|
| raster | A `.rat` with or without its `.hdr`, any raster that GDAL reads, or a layer of such a file |
| area | `west,east,south,north [EPSG:4326]`. Without a coordinate system it is in the project's, else in `CRS`, \
else in the product's |
| vector | A file or a layer. "Selected features only" is honoured |
| new `.tif` | A GeoTIFF. It appears whole or not at all, and is never an input or a delivered file |
| new vector | Any format that QGIS writes. It is opened only when the result is complete. A column `fid` that cannot \
be a GeoPackage's key, because values repeat or are missing, is renamed to `source_fid` |

A choice takes its word in any letter case, or its number in the list, from 0. Dialogs show a label instead, whose
tooltip gives the word.

The coordinate system and the no-data values that you set in a raster layer's properties are used. F-SAR data and
this plugin's results keep their own, and the log says so. The number of threads follows Settings > Options > Rendering.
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


def _row(parameter) -> str:
    if parameter.type() == "enum":
        kind = ", ".join(f"`{option}`" for option in parameter.options())
    elif parameter.type() == "number":
        kind = "whole number" if parameter.dataType() == type(parameter).Type.Integer else "number"
    else:
        kind = KINDS[parameter.type()]
    value = parameter.defaultValue()
    if value is None:
        default = "none" if parameter.flags() & type(parameter).Flag.FlagOptional else "**required**"
    else:
        default = f"`{str(value).lower().removesuffix('.0')}`"
    return f"| `{parameter.name()}` | {kind} | {default} | {parameter.description()}. {parameter.help()} |"


def _section(algorithm) -> Iterator[str]:
    yield f"## {algorithm.name()}"
    first, *others = algorithm.shortHelpString().splitlines()
    yield from (textwrap.fill(text, 120) for text in (f"**{algorithm.displayName()}.** {first}", *others))
    header = ["| Parameter | Value | Default | Meaning |", "|---|---|---|---|"]
    yield "\n".join([*header, *map(_row, algorithm.parameterDefinitions())])
    outputs = [output.name() for output in algorithm.outputDefinitions()]
    if further := [f"`{name}`" for name in outputs if not algorithm.parameterDefinition(name)]:
        yield f"It also returns {', '.join(further)}."


def page(provider) -> str:
    from fsar.processing_provider.provider import declared_algorithms

    algorithms = [provider.algorithm(algorithm.name()) for algorithm in declared_algorithms()]
    rows = [f"| [`fsar:{a.name()}`](#{a.name()}) | {a.group()} | {a.shortDescription()} |" for a in algorithms]
    overview = "\n".join(["| Algorithm | Group | What it does |", "|---|---|---|", *rows])
    sections = [part for algorithm in algorithms for part in _section(algorithm)]
    return "\n\n".join([INTRODUCTION.strip(), overview, *sections, MODELS])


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
