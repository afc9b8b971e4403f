"""Simulated F-SAR deliveries, and the exact geometry behind them.

The tests use this package as their oracle, so it shares no code with the readers, the mapping or the raster writer.
"""

from .delivery import Delivery, write_delivery, write_mosaic
from .geometry import Geometry
from .interferometry import COHERENCE, PHASE
from .landscape import TREE_HEIGHT
from .scenario import FULL_SIZE, Scenario
from .targets import Plot, Reflector, plots, reflectors

__all__ = [
    "COHERENCE",
    "FULL_SIZE",
    "PHASE",
    "TREE_HEIGHT",
    "Delivery",
    "Geometry",
    "Plot",
    "Reflector",
    "Scenario",
    "plots",
    "reflectors",
    "write_delivery",
    "write_mosaic",
]
