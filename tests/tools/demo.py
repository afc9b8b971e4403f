"""The main job on the sample product, through the real `qgis_process`, into the folder given."""

from __future__ import annotations

import os
import re
import shlex
import sys
from pathlib import Path

from . import pyqgis
from .overview import draw_overview
from .qgis_process import Profile

CAMPAIGN = "sample/24SIMFSR"
PRODUCT = f"{CAMPAIGN}/FL01/PS01/T01"
SLC = f"{PRODUCT}/RGI/RGI-SR/slc_24simfsr0101_Lhv_t01.tif"
PLOTS, SURFACE = "sample/plots.geojson", "sample/surface_model.tif"
LOOKS = {"LOOKS_AZ": 3, "LOOKS_RG": 3}
PROJECT, OVERVIEW, CHART = "demo.qgz", "overview.png", "chart.html"

# What each step is for, its algorithm, its output, its other parameters, and the role of a vector result.
STEPS = [
    ("Simulate a campaign", "sample", "sample", {"FORMAT": "cog"}, ""),
    (
        "Map the backscatter of one pass, on the surface model",
        "backscatter",
        "backscatter.tif",
        {"PRODUCT": PRODUCT, "DEM": SURFACE, "TARGET": "gamma0_flat", "SPACING": 2},
        "",
    ),
    ("Find its shadow and layover", "terrain", "shadow_layover.tif", {"PRODUCT": PRODUCT, "DEM": SURFACE}, ""),
    ("Outline it for Google Earth", "footprints", "footprint.kml", {"PRODUCT": PRODUCT}, "footprints"),
    ("Calibrate the HV channel", "calibrate", "gamma0_slant.tif", {"INPUT": SLC, "TARGET": "gamma0", **LOOKS}, ""),
    (
        "Back-project the field plots",
        "vectortoslant",
        "plots_slant.gpkg",
        {"INPUT": PLOTS, "PRODUCT": PRODUCT},
        "slant",
    ),
    ("Decompose the polarisations", "polarimetry", "freeman_slant.tif", {"PRODUCT": PRODUCT, "RESULT": "freeman"}, ""),
    ("Geocode that", "geocode", "freeman_map.tif", {"INPUT": "freeman_slant.tif"}, ""),
    (
        "Measure each plot in each pass",
        "plottable",
        "plot_table.gpkg",
        {"INPUT": PLOTS, "PRODUCT": CAMPAIGN, "TARGET": "gamma0", "OUTPUT_CHART": CHART},
        "plot_table",
    ),
]
VISIBLE = "plot_table.gpkg", "backscatter.tif"


def run_steps(profile: Profile) -> None:
    for purpose, algorithm, output, parameters, _ in STEPS:
        command = profile.command(algorithm, **parameters, OUTPUT=output)
        print(f"# {purpose}\n{shlex.join([Path(command[0]).name, *command[1:]])}\n", flush=True)
        process = profile.execute(command)
        if process.returncode:
            raise SystemExit("\n".join(re.findall(r"^ERROR:.*", process.stderr, re.MULTILINE)) or process.stderr)


def write_project() -> dict:
    """The product with the results above it. Returns the results' layers by their file names."""
    from fsar.fsar_qgis.layers import load_product
    from fsar.fsar_qgis.layers.presentation import Presentation
    from fsar.fsar_qgis.layers.projects.results import name_and_style
    from qgis.core import QgsProject, QgsRasterLayer, QgsReferencedRectangle, QgsVectorLayer

    project = QgsProject.instance()
    load_product(PRODUCT)
    group, layers = project.layerTreeRoot().insertGroup(0, "Results"), {}
    for _, _, output, _, role in sorted(STEPS[1:], key=lambda step: not step[4]):
        path = Path(output).absolute()
        layer = (QgsVectorLayer if role else QgsRasterLayer)(str(path), path.stem.replace("_", " ").capitalize())
        layers[output] = project.addMapLayer(layer, False)
        name_and_style(layer, Presentation(role))
        node = group.addLayer(layer)
        node.setItemVisibilityChecked(output in VISIBLE)
        node.setExpanded(output in VISIBLE)
    image = layers["backscatter.tif"]
    project.viewSettings().setDefaultViewExtent(QgsReferencedRectangle(image.extent(), image.crs()))
    if not project.write(str(Path(PROJECT).absolute())):
        raise SystemExit(f"{PROJECT}: {project.error()}")
    return layers


def print_table(table) -> None:
    plots: dict = {}
    for row in table.getFeatures():
        plots.setdefault((row["name"], row["land_cover"]), {})[row["date"].toString("d MMM")] = row["hv_db"]
    print("Gamma-0 of HV in dB\n")
    print(f"{'plot':<6}{'land cover':<14}" + "".join(f"{day:>9}" for day in next(iter(plots.values()))))
    for (name, cover), means in plots.items():
        print(f"{name:<6}{cover:<14}" + "".join(f"{mean:>9.2f}" for mean in means.values()))


def main() -> None:
    folder = Path(sys.argv[1] if sys.argv[1:] else "demo")
    # The profile stays, so that the project opens without the plugin too.
    profile = Profile(folder / "profile")
    print(f"cd {shlex.quote(str(folder))}\n")
    os.chdir(folder)
    run_steps(profile)
    pyqgis.start(profile.environment)
    layers = write_project()
    draw_overview(layers, OVERVIEW)
    print_table(layers["plot_table.gpkg"])
    print(f"\nOpen {folder / PROJECT} in QGIS, {folder / 'footprint.kml'} in Google Earth, or see {folder / OVERVIEW}.")
    print(f"The chart of all plots over time is {folder / CHART}")
    pyqgis.leave()


if __name__ == "__main__":
    main()
