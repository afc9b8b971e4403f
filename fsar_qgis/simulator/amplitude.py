"""The detected image `amp`, with the looks that a scenario asks for."""

from __future__ import annotations

import numpy as np

from .filters import block_mean, window_sum
from .grids import strips
from .layout import Layout
from .rasters import RasterWriter


def write_amplitudes(layout: Layout, rasters: RasterWriter) -> None:
    """Gamma-0 by the delivered incidence. Looks average the power of the valid samples."""
    scenario = layout.scenario
    margin = scenario.amp_window[0] // 2
    for rows in strips(scenario.rows, scenario.cols, scenario.amp_step[0]):
        start = max(rows[0] - margin, 0)
        around, inner = slice(start, rows[-1] + 1 + margin), slice(rows[0] - start, rows[-1] + 1 - start)
        tangent = np.maximum(np.tan(rasters.read(layout.file("RGI-SR", "incidence"))[around]), 0)
        valid = rasters.read(layout.file("RGI-SR", "mask"))[around].astype(np.float32)
        weight = block_mean((window_sum(valid, scenario.amp_window) * valid)[inner], *scenario.amp_step)
        for name in scenario.polarisations:
            power = np.abs(rasters.read(layout.file("RGI-SR", "slc", name))[around]) ** 2 * tangent
            power = block_mean((window_sum(power, scenario.amp_window) * valid)[inner], *scenario.amp_step)
            rasters.append(layout.file("RGI-SR", "amp", name), np.sqrt(power / np.maximum(weight, 1e-9)))
