"""One pass lends its lookup tables to another. Passes that were focused onto one reference track share them."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..base.control import Control
from ..base.errors import FormatError, ProductError
from ..base.i18n import tr
from ..formats.parameters import Parameters
from ..raster.grid import Grid
from .images import Image
from .scene import Scene

_METRES_PER_DEGREE = 111_200


def with_borrowed_tables(image: Image, own: Scene, lender: Scene, control: Control) -> Scene:
    """The image's own scene with the lookup tables of `lender`. Equal shapes prove little, so this always warns.

    The heights come with the tables. The mask, the parameters, a master's SLC and a result's tags stay the image's own.
    """
    names = {"path": image.path, "own": own.product.id, "other": lender.product.id}
    grid = own.grid or _as_slc(image.raster.grid)
    if grid is None or lender.grid is None or grid.shape != lender.grid.shape:
        message = tr(
            "Lies in the geometry of pass {own}. Pass {other} can lend its tables only if both SLCs have one shape, "
            "but they have {shape} and {other_shape} samples. Correct `product`."
        )
        raise ProductError(image.path, message.format(shape=_size(grid), other_shape=_size(lender.grid), **names))
    message = tr(
        "{path}: Is of pass {own}, but gets the lookup tables of pass {other}. "
        "Positions are right only if both passes share one geometry."
    )
    sentences = [message.format(**names)]
    if (distance := _corner_distance(own, lender)) >= 1:
        sentences.append(tr("Their corners lie up to {distance:.0f} m apart.").format(distance=distance))
    scene, incidence = replace(own, lender=lender), "incidencegeo" if image.raster.grid.is_map else "incidence"
    if scene.find(incidence) != own.find(incidence):
        sentences.append(tr("Having no incidence of its own, it gets that too."))
    control.warning(" ".join(sentences))
    return scene


def _as_slc(grid: Grid) -> Grid | None:
    """An image tells the SLC's shape unless it is known to be multilooked, cropped or on the map."""
    return grid if not grid.is_map and grid.transform in (None, Grid.slant(grid.shape).transform) else None


def _size(grid: Grid | None) -> str:
    return f"{grid.rows} × {grid.cols}" if grid else "?"


def _corner_distance(*scenes: Scene) -> float:
    """Roughly, in metres, by `geo_poly`. Zero where that is unknown."""
    with suppress(FormatError):  # reported by whoever needs the parameters
        polygons = (scene.parameters.get("geo_poly") for scene in scenes)
        first, second = (p.numbers("lonlat") if isinstance(p, Parameters) else np.empty(0) for p in polygons)
        if first.size and first.size == second.size and first.size % 3 == 0:
            east, north, _ = (first - second).reshape(-1, 3).T
            east = ((east + 180) % 360 - 180) * np.cos(np.radians(first[1]))
            return float(np.hypot(east, north).max()) * _METRES_PER_DEGREE
    return 0.0
