"""Writing a whole delivery, or a mosaic."""

from __future__ import annotations

import json
import shutil
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Callable

import numpy as np

from ..base.control import Control
from ..base.files import PathLike, absolute, cannot_write, scratch_name
from .amplitude import write_amplitudes
from .auxiliary import write_auxiliary
from .geocoded import write_geocoded, write_other_grids, write_surface_model
from .geometry import Geometry
from .grids import utm_grid
from .layout import Layout
from .parameters import write_parameters
from .quicklooks import write_quicklooks
from .rasters import RasterWriter
from .scenario import Scenario
from .slant import write_slant
from .stack import write_height_models, write_stack
from .targets import plots
from .tracks import write_tracks

_MOSAIC_FILES = ("GTC-IMG/ampgeo_*", "GTC-IMG/maskgeo_*", "GTC-RDP/*", "GTC-QL/*")


@dataclass(frozen=True)
class Delivery:
    """`product` and `secondary` are try folders. The latter exists only if the scenario has a secondary pass."""

    campaign: Path
    product: Path
    secondary: Path
    surface_model: Path
    plots: Path


def write_delivery(scenario: Scenario, folder: PathLike, control: Control | None = None) -> Delivery:
    """Write the campaign folder, a surface model and field plots into `folder`, over any files of those names.

    A stack has a terrain model in place of the plots.
    """
    control = control or Control()
    root = absolute(folder)
    layout, geometry = Layout(scenario, root), Geometry(scenario)
    secondary = Layout(scenario, root, scenario.secondary_pass or "--")
    delivery = Delivery(
        layout.campaign, layout.product, secondary.product, root / "surface_model.tif", root / "plots.geojson"
    )
    passes = [(layout, geometry)]
    if scenario.secondary_rgi and scenario.secondary_pass not in (None, scenario.pass_):
        passes.append((secondary.alone(), Geometry(scenario, secondary=True)))
    rasters = RasterWriter(scenario, control)
    stages = iter(_stages(control, [55, 25, 1, 8] * len(passes) + [5, 50 if scenario.format == "cog" else 3]))
    try:
        for each in passes:
            _write_pass(*each, rasters, stages)
        progress = next(stages)
        if scenario.stack:
            write_height_models(geometry, root / "terrain_model.tif", delivery.surface_model, rasters)
        else:
            write_surface_model(geometry, delivery.surface_model, rasters, progress)
            _write_plots(scenario, delivery.plots)
        write_tracks(layout, geometry, control)
        if scenario.extras:
            write_auxiliary(layout)
        rasters.finish(next(stages))
    except OSError as error:
        raise cannot_write(root, error) from error
    finally:
        rasters.discard()
    control.progress(1.0)
    return delivery


def _write_pass(
    layout: Layout, geometry: Geometry, rasters: RasterWriter, stages: Iterator[Callable[[float], None]]
) -> None:
    grid = utm_grid(geometry, layout.scenario.cell, 0 if layout.scenario.corners_on_edge else 3)
    write_images = write_stack if layout.scenario.stack else write_slant
    write_images(layout, geometry, grid, rasters, next(stages))
    write_amplitudes(layout, geometry, rasters)
    write_geocoded(layout, geometry, grid, rasters, next(stages))
    write_other_grids(layout, geometry, rasters, next(stages))
    write_quicklooks(layout, geometry, rasters, next(stages))
    write_parameters(layout, geometry)


def write_mosaic(scenario: Scenario, folder: PathLike) -> Path:
    """Write a product with geocoded amplitudes and no lookup tables, and return its try folder."""
    root = absolute(folder)
    product = root / scenario.campaign.upper() / "MOSAIC" / f"T{scenario.try_name}"
    scratch = scratch_name(root / "mosaic")
    try:
        source = write_delivery(replace(scenario, secondary_pass=None, extras=False), scratch).product
        for path in [path for pattern in _MOSAIC_FILES for path in source.rglob(pattern)]:
            target = product / "GTC" / path.parent.name / path.name
            target.parent.mkdir(parents=True, exist_ok=True)
            path.replace(target)
    except OSError as error:
        raise cannot_write(root, error) from error
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
    return product


def _stages(control: Control, weights: list[int]) -> list[Callable[[float], None]]:
    """For each stage, a function that reports its progress and honours a cancellation."""

    def stage(start: float, end: float) -> Callable[[float], None]:
        def report(fraction: float) -> None:
            control.check()
            control.progress(float(min(start + fraction * (end - start), end)))

        return report

    bounds = np.cumsum([0, *weights]) / sum(weights)
    return [stage(start, end) for start, end in zip(bounds, bounds[1:])]


def _write_plots(scenario: Scenario, path: Path) -> None:
    features = [
        {
            "type": "Feature",
            "properties": {"name": plot.name, "land_cover": plot.cover},
            "geometry": {"type": "Polygon", "coordinates": [plot.ring]},
        }
        for plot in plots(scenario)
    ]
    path.write_bytes(json.dumps({"type": "FeatureCollection", "features": features}, indent=1).encode())
