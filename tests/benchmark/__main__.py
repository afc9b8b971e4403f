"""Print the benchmark's tables as Markdown."""

import argparse
import os
import platform
from pathlib import Path

import numpy as np
from osgeo import gdal

from . import analyses, canopy, checking, clicks, defaults, limits, peers, scaling, series, tomography
from .data import Data

PARTS = {
    "defaults": defaults,
    "canopy": canopy,
    "analyses": analyses,
    "checking": checking,
    "series": series,
    "tomography": tomography,
    "clicks": clicks,
    "peers": peers,
    "limits": limits,
    "scaling": scaling,
}


def main():
    parser = argparse.ArgumentParser(prog="make bench ARGS=")
    parser.add_argument(
        "--parts",
        nargs="+",
        choices=PARTS,
        default=["defaults", "canopy", "analyses", "checking", "series", "tomography", "clicks"],
        help="scaling needs 18 GB more",
    )
    parser.add_argument("--folder", type=Path, default=Path("build/bench"), help="for the products: about 17 GB")
    parser.add_argument("--earlier", type=Path, help="a checkout of release 1.1.0, against which the targets are set")
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # installed programs have their byte code
    versions = f"Python {platform.python_version()}, numpy {np.__version__}, GDAL {gdal.__version__}"
    print(f"{len(os.sched_getaffinity(0))} cores, {versions}. Medians of {arguments.rounds} runs, and peak memory.")
    for part in arguments.parts:
        PARTS[part].report(Data(arguments.folder, arguments.earlier), arguments.rounds)


main()
