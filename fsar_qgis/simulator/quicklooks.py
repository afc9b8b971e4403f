"""Quicklooks, composites and plots."""

from __future__ import annotations

from pathlib import Path
from typing import Callable

import numpy as np

from .filters import block_mean
from .geocoded import cells_of
from .geometry import Geometry
from .grids import lonlat_grid, strips
from .layout import Layout
from .pictures import backscatter, chart, stretched, to_bytes, write_overlay, write_png
from .rasters import RasterWriter

_LONGEST_SIDE = 1500
_LONGEST_FULL_SIDE = 4000


def write_quicklooks(
    layout: Layout, geometry: Geometry, rasters: RasterWriter, progress: Callable[[float], object]
) -> None:
    """Write the pictures of a pass, in slant range and as overlays for Google Earth."""
    scenario = layout.scenario
    looks = max(2, _looks(layout, _LONGEST_SIDE))
    pictures = _pictures(layout, rasters, looks, progress)
    for (prefix, channel), pixels in pictures.items():
        write_png(layout.file("RGI-QL", f"{prefix}_pres", channel, "png"), pixels)

    grid = lonlat_grid(geometry, looks * max(scenario.azimuth_spacing, scenario.range_spacing))
    cells = [(strip.az, strip.rg, strip.inside, strip.surface) for strip in cells_of(geometry, grid)]
    az, rg, inside, surface = (np.concatenate(parts) for parts in zip(*cells))
    for (prefix, channel), pixels in pictures.items():
        row, col = (np.clip((at + 0.5) // looks, 0, size - 1).astype(int) for at, size in zip((az, rg), pixels.shape))
        placed = pixels[row, col]
        placed = np.dstack([np.broadcast_to(placed, (*inside.shape, 3)), to_bytes(inside & placed.any(axis=2))])
        placed[~inside] = 0
        if prefix != "pauli":
            name = "ampgeo" if prefix == "amp" else "polgeo_pres"
            write_overlay(layout.file("GTC-QL", name, channel, "png"), placed, grid)
    if not scenario.extras:
        return

    for name in scenario.polarisations:
        amplitude = rasters.read(layout.file("GTC-IMG", "mlookgeo", name))
        picture = backscatter(np.where(amplitude > 0, amplitude, 0) ** 2)
        write_png(layout.file("GTC-IMG", "mlookgeo", name, "png"), np.dstack([picture, to_bytes(amplitude > 0)]))
    first = scenario.polarisations[0]
    heights = np.dstack([stretched(surface).repeat(3, axis=2), to_bytes(inside)])
    write_overlay(layout.pairs()[-1].file("GTC-QL", "demgeo", first, "png"), heights, grid)
    for (prefix, channel), pixels in _pictures(layout, rasters, _looks(layout, _LONGEST_FULL_SIDE), progress).items():
        write_png(layout.file("RGI-QL" if prefix == "amp" else "RGI-SR", f"{prefix}_full", channel, "png"), pixels)
    attitude = geometry.attitude()[1:]
    write_png(layout.file("RGI-QL", "attitude", first, "png"), chart(attitude - attitude.mean(axis=1, keepdims=True)))
    sideways = np.stack([geometry.track_in_frame(real)[2] for real in (True, False)])
    write_png(layout.file("RGI-QL", "track", first, "png"), chart(sideways))
    for pair in layout.pairs():
        _write_pair(pair, geometry, rasters, looks)


def _looks(layout: Layout, longest_side: int) -> int:
    sizes = layout.scenario.rows, layout.scenario.cols
    return min(-(-max(sizes) // longest_side), min(sizes))


def _pictures(
    layout: Layout, rasters: RasterWriter, looks: int, progress: Callable[[float], object]
) -> dict[tuple[str, str], np.ndarray]:
    """By prefix and channel."""
    scenario = layout.scenario
    cross = next((name for name in scenario.polarisations if name in ("hv", "vh")), None)
    coloured = cross and {"hh", "vv"} <= set(scenario.polarisations)
    parts: dict[str, list[np.ndarray]] = {}
    for rows in strips(scenario.rows, scenario.cols, looks):
        progress(rows[0] / scenario.rows)
        window = slice(rows[0], rows[-1] + 1)
        slc = {name: rasters.read(layout.file("RGI-SR", "slc", name))[window] for name in scenario.polarisations}
        if coloured:
            slc.update(odd=slc["hh"] + slc["vv"], even=slc["hh"] - slc["vv"])
        for name, samples in slc.items():
            parts.setdefault(name, []).append(block_mean(np.abs(samples) ** 2, looks, looks))
    power = {name: np.concatenate(blocks) for name, blocks in parts.items()}
    pictures = {("amp", name): backscatter(power[name]) for name in scenario.polarisations}
    if cross and coloured:
        pictures["pol", ""] = backscatter(power["vv"], power[cross], power["hh"])
        pictures["pauli", ""] = backscatter(power["even"], power[cross], power["odd"])
    return pictures


def _write_pair(pair: Layout, geometry: Geometry, rasters: RasterWriter, looks: int) -> None:
    name = pair.polarisations[0]

    def picture(prefix: str) -> Path:
        return pair.file("INF-QL", prefix, name, "png")

    for prefix in ("coh", "pha", "pha_uw", "insardem", "kz"):
        values = rasters.read(pair.file("INF-SR", prefix, name))
        write_png(picture(prefix), stretched(values[::looks, ::looks]))
    write_png(picture("baseline"), chart(geometry.track_in_frame(True, True)[2:] - geometry.track_in_frame(True)[2:]))
    write_png(picture("baseline_error"), chart(geometry.baseline_error().sum(axis=0).T))
