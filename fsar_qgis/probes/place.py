"""The place that was clicked, and the circle around it."""

from __future__ import annotations

import math
from typing import NamedTuple

from ..base.control import Control
from ..base.crs import LONLAT, Transform
from ..base.errors import InputError
from ..base.i18n import tr
from ..plots.shapes import Plots
from ..vector import wkb
from ..vector.table import Features


class Place(NamedTuple):
    """A point on the map, east first."""

    crs: str
    x: float
    y: float

    def transformed(self, crs: str) -> Place:
        """Return the same place in another coordinate system."""
        x, y = Transform(self.crs, crs)(self.x, self.y)
        if not math.isfinite(x + y):
            raise InputError("", tr("This place lies outside the coordinate system of the data."))
        return Place(crs, float(x), float(y))

    def circle(self, radius: float, control: Control) -> Plots:
        """Return the plot of so many metres on the ground around the place."""
        return Plots.of(Features(self.crs, [wkb.point(self.x, self.y)]), radius, None, control)

    def __str__(self) -> str:
        _, lon, lat = self.transformed(LONLAT)
        return f"{abs(lat):.5f}° {'S' if lat < 0 else 'N'}, {abs(lon):.5f}° {'W' if lon < 0 else 'E'}"
