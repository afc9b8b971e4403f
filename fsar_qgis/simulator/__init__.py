"""Simulated F-SAR deliveries, and the exact geometry behind them.

The tests use this package as their oracle, so it shares no code with the readers, the mapping, the terrain
code or the raster writer.
"""

from .canopy import Canopy
from .casting import cast_area, cast_incidence, cast_lit_surface, cast_mask
from .covers import COHERENCE
from .delivery import write_delivery, write_mosaic
from .forest import CROWN_DEPTH, forest_in_slant, forest_on_map
from .geometry import Geometry
from .interferometry import PHASE
from .landscape import TREE_HEIGHT
from .scattering import NOISE, expected_clutter
from .scenario import FULL_SIZE, SAMPLE, SAMPLE_STACK, Scenario, season, stacked
from .targets import plots, reflectors

__all__ = [
    "COHERENCE",
    "CROWN_DEPTH",
    "FULL_SIZE",
    "NOISE",
    "PHASE",
    "SAMPLE",
    "SAMPLE_STACK",
    "TREE_HEIGHT",
    "Canopy",
    "Geometry",
    "Scenario",
    "cast_area",
    "cast_incidence",
    "cast_lit_surface",
    "cast_mask",
    "expected_clutter",
    "forest_in_slant",
    "forest_on_map",
    "plots",
    "reflectors",
    "season",
    "stacked",
    "write_delivery",
    "write_mosaic",
]
