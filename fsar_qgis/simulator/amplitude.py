"""The detected image `amp`, with the looks that a scenario asks for."""

from __future__ import annotations

import numpy as np

from .filters import block_mean, window_sum
from .geometry import Geometry
from .grids import strips
from .layout import Layout
from .rasters import RasterWriter
from .scattering import clutter_of
from .speckle import spectral_power


def write_amplitudes(layout: Layout, geometry: Geometry, rasters: RasterWriter) -> None:
    """Write `amp`, which is gamma-0 by the delivered incidence. Looks average the power of the valid samples."""
    scenario = layout.scenario
    margin = scenario.amp_window[0] // 2 + 16 * (scenario.amp_spectral_looks[0] - 1)
    for rows in strips(scenario.rows, scenario.cols, scenario.amp_step[0]):
        start = max(rows[0] - margin, 0)
        around, inner = slice(start, rows[-1] + 1 + margin), slice(rows[0] - start, rows[-1] + 1 - start)
        tangent = np.maximum(np.tan(rasters.read(layout.file("RGI-SR", "incidence"))[around]), 0)
        valid = rasters.read(layout.file("RGI-SR", "mask"))[around].astype(np.float32)
        weight = block_mean((window_sum(valid, scenario.amp_window) * valid)[inner], *scenario.amp_step)
        has_sub_bands = scenario.amp_spectral_looks != (1, 1)
        clutter = clutter_of(geometry, np.arange(scenario.rows)[around]) if has_sub_bands else None
        for name in scenario.polarisations:
            slc = rasters.read(layout.file("RGI-SR", "slc", name))[around]
            if clutter:
                brightness = getattr(clutter, name.replace("vh", "hv"))
                power = spectral_power(scenario, slc / np.sqrt(brightness)) * brightness * tangent
            else:
                power = np.abs(slc) ** 2 * tangent
            power = block_mean((window_sum(power, scenario.amp_window) * valid)[inner], *scenario.amp_step)
            rasters.append(layout.file("RGI-SR", "amp", name), np.sqrt(power / np.maximum(weight, 1e-9)))
