"""Three flights over a ridge, the later two as COG, and places there and in a stack whose truth is known."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from fsar_qgis.simulator import Geometry, Scenario, plots, season

_FIRST, *_LATER = season(
    Scenario(rows=300, cols=200, cell=1.5, polarisations=("hh", "hv", "vv"), relief="ridge", secondary_pass=None)
)
SEASON = _FIRST, *(replace(scenario, format="cog") for scenario in _LATER)
EGM96 = 45.75  # metres of that geoid above the ellipsoid, at the site


class Field(NamedTuple):
    centre: tuple
    decibels: dict  # gamma-0


@cache
def field_of(scenario):
    """The largest field of wheat, which is harvested before the last flight."""
    wheat = (plot for plot in plots(scenario) if plot.cover == "wheat")
    plot = max(wheat, key=lambda plot: np.ptp(plot.ring, axis=0).prod())
    decibels = {name.upper(): 10 * np.log10(power) for name, power in plot.gamma0.items()}
    return Field(tuple(np.mean(plot.ring[:4], axis=0).tolist()), decibels)


def behind_the_ridge(metres=16.0):
    """So far beyond the crest, as the first two flights see it. The third looks at that slope, and lays it over."""
    geometry = Geometry(_FIRST)
    return tuple(map(float, geometry.position(0.0, 0.1 * geometry.landscape.width + metres)))


def through_the_forest(scenario):
    """The ends of a line obliquely across a stack's swath."""
    ends = Geometry(scenario).to_ground(np.array([0.2, 0.8]) * scenario.rows, np.array([0.3, 0.85]) * scenario.cols)
    return np.transpose(ends[:2]).tolist()
