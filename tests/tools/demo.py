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

PRODUCT = "sample/24SIMFSR/FL01/PS01/T01"
SLC = f"{PRODUCT}/RGI/RGI-SR/slc_24simfsr0101_Lhv_t01.tif"
PLOTS, SURFACE = "sample/plots.geojson", "sample/surface_model.tif"
LOOKS = {"LOOKS_AZ": 3, "LOOKS_RG": 3}

# What each step is for, its algorithm, its output, its other parameters, and the role of a vector result.
STEPS = [
    ("Simulate a product", "sample", "sample", {"FORMAT": "cog"}, ""),
    ("Outline it for Google Earth", "footprints", "footprint.kml", {"PRODUCT": PRODUCT}, "footprints"),
    ("Calibrate the HV channel", "calibrate", "gamma0_slant.tif", {"INPUT": SLC, "TARGET": "gamma0", **LOOKS}, ""),
    (
        "Back-project the field plots",
        "vectortoslant",
        "plots_slant.gpkg",
        {"INPUT": PLOTS, "PRODUCT": PRODUCT},
        "slant",
    ),
    (
        "Regeocode on the surface model",
        "regeocode",
        "gamma0_map.tif",
        {"INPUT": "gamma0_slant.tif", "DEM": SURFACE},
        "",
    ),
    ("Combine the polarisations", "composite", "pauli_slant.tif", {"PRODUCT": PRODUCT, **LOOKS}, ""),
    ("Geocode that", "geocode", "pauli_map.tif", {"INPUT": "pauli_slant.tif"}, ""),
    (
        "Measure each plot",
        "plotstatistics",
        "plot_statistics.gpkg",
        {"INPUT": PLOTS, "RASTER": SLC, "TARGET": "gamma0"},
        "statistics",
    ),
]
PROJECT, OVERVIEW = "demo.qgz", "overview.png"
VISIBLE = "plot_statistics.gpkg", "gamma0_map.tif"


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
    from fsar.fsar_qgis.layers.results import present
    from qgis.core import QgsProject, QgsRasterLayer, QgsReferencedRectangle, QgsVectorLayer

    project = QgsProject.instance()
    load_product(PRODUCT)
    group, layers = project.layerTreeRoot().insertGroup(0, "Results"), {}
    for _, _, output, _, role in sorted(STEPS[1:], key=lambda step: not step[4]):
        path = Path(output).absolute()
        layer = (QgsVectorLayer if role else QgsRasterLayer)(str(path), path.stem.replace("_", " ").capitalize())
        layers[output] = project.addMapLayer(layer, False)
        present(layer, Presentation(role))
        node = group.addLayer(layer)
        node.setItemVisibilityChecked(output in VISIBLE)
        node.setExpanded(output in VISIBLE)
    image = layers["gamma0_map.tif"]
    project.viewSettings().setDefaultViewExtent(QgsReferencedRectangle(image.extent(), image.crs()))
    if not project.write(str(Path(PROJECT).absolute())):
        raise SystemExit(f"{PROJECT}: {project.error()}")
    return layers


def print_table(statistics) -> None:
    print("Gamma-0 of HV per plot\n")
    print(f"{'plot':<6}{'land cover':<14}{'samples':>8}{'mean (dB)':>11}{'ENL':>6}{'incidence':>11}")
    for plot in statistics.getFeatures():
        print(
            f"{plot['name']:<6}{plot['land_cover']:<14}{plot['pixels']:>8}{plot['mean_db']:>11.2f}"
            f"{plot['enl']:>6.2f}{plot['incidence_deg']:>10.1f}°"
        )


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
    print(f"Open {folder / PROJECT} in QGIS, {folder / 'footprint.kml'} in Google Earth, or see {folder / OVERVIEW}.\n")
    print_table(layers["plot_statistics.gpkg"])
    pyqgis.leave()


if __name__ == "__main__":
    main()
