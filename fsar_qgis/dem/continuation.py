"""Continues the product's own heights beyond the swath and across holes.

Planes are fitted to the known heights around nodes some metres apart: a small plane close to known heights, and ever
larger ones further out. The nodes are fixed to the product's grid, so a height does not depend on the window read.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from ..raster import memory
from ..raster.cache import cached
from ..raster.grid import BLOCK, Looks, Window
from ..raster.lazy import Raster, cropped
from ..raster.reprojection import cell_size
from ..resample.sampling import sample

_REACH = 150.0  # metres beyond the known heights
_NODE_SPACING = 8.0  # metres
_RADII = (32, 16, 8, 4, 2)  # of the planes, in nodes
_NODE_BLOCK = 64  # nodes
_ENOUGH = 0.25  # the known share of its surroundings from which a fit counts fully
_MOMENTS = 9


def continued(heights: Raster) -> Raster:
    """Return the heights on a larger grid, unchanged where they are known, and continued for at least 150 m."""
    sides = cell_size(heights.grid, heights.grid.rows / 2, heights.grid.cols / 2)
    down, across = (max(round(_NODE_SPACING / side), 1) for side in sides.tolist())
    reach = int(np.ceil(_REACH / (sides * (down, across)).min())) + 1  # in nodes
    padded = replace(cropped(heights, heights.grid.window.widened((reach + 2) * max(down, across))), block_width=BLOCK)
    nodes = replace(padded, grid=padded.grid.coarsened((down, across)), dtype=np.dtype(float), block_width=_NODE_BLOCK)
    moments = replace(nodes, count=_MOMENTS, read=partial(_moments, padded, (down, across)))
    planes = replace(nodes, read=partial(_fitted_heights, cached(moments, memory.NODE_CACHE, _NODE_BLOCK), reach))
    joined = partial(_joined, padded, cached(planes, memory.NODE_CACHE, _NODE_BLOCK), (down, across))
    return cached(replace(padded, read=joined), memory.COMPANION_CACHE)


def _moments(heights: Raster, cells_per_node: Looks, nodes: Window) -> np.ndarray:
    """Return the means of 1, r, c, rr, rc, cc, z, rz and cz over each node's cells, counting unknown ones as 0.

    z is the height, and r and c are the row and the column in the grid of nodes.
    """
    down, across = cells_per_node
    cells = nodes.refined(cells_per_node)
    z = heights.read(cells)[0].reshape(nodes.shape[0], down, nodes.shape[1], across)
    is_known = np.isfinite(z)
    if not is_known.any():
        return np.zeros((_MOMENTS, *nodes.shape))
    rows, cols = cells.divided_lattice(cells_per_node)
    r, c, z = rows.reshape(-1, down), cols.reshape(-1, across), np.where(is_known, z, 0)
    terms = [(is_known, powers) for powers in ((0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2))]
    terms += [(z, powers) for powers in ((0, 0), (1, 0), (0, 1))]
    sums = [np.einsum("ijb,jb->ij", np.einsum("iajb,ia->ijb", term, r**p), c**q) for term, (p, q) in terms]
    return np.array(sums) / (down * across)


def _blurred(values: np.ndarray, radius: int, margin: int) -> np.ndarray:
    """Average the last two axes with weights that fall to 0 at `radius`, and cut `margin` off every side."""
    for _ in range(2):
        size = values.shape[-2] - 2 * margin
        total = np.zeros((*values.shape[:-2], size, values.shape[-1]), values.dtype)
        for shift in range(1 - radius, radius):
            total += (radius - abs(shift)) / radius**2 * values[..., margin + shift : margin + shift + size, :]
        values = total.swapaxes(-1, -2)
    return values


def _plane_heights(moments: np.ndarray, rows: np.ndarray, cols: np.ndarray) -> np.ndarray:
    """Return the height at each node of the least-squares plane that its moments describe."""
    r, c, rr, rc, cc, z, rz, cz = moments[1:] / np.maximum(moments[0], 1e-30)
    damping = 1e-3  # keeps a plane through a single line of cells level across that line
    rr, rc, cc, rz, cz = rr - r * r + damping, rc - r * c, cc - c * c + damping, rz - r * z, cz - c * z
    return z + ((rz * cc - cz * rc) * (rows - r) + (cz * rr - rz * rc) * (cols - c)) / (rr * cc - rc * rc)


def _fitted_heights(moments: Raster, reach: int, nodes: Window) -> np.ndarray:
    """Blend the planes of all radii at each node, and give NaN more than `reach` nodes from any known height."""
    margin = max(_RADII[0], reach + 1)
    around = np.nan_to_num(moments.read_padded(nodes.widened(margin)))
    is_reached = _blurred(around[0], reach + 1, margin) > 0
    if not is_reached.any():
        return np.full((1, *nodes.shape), np.nan)
    heights = _plane_heights(_blurred(around, margin, margin), *nodes.lattice())
    for radius in _RADII[1:]:
        local = _blurred(around, radius, margin)
        heights += np.minimum(local[0] / _ENOUGH, 1) * (_plane_heights(local, *nodes.lattice()) - heights)
    return np.where(is_reached, heights, np.nan)[None]


def _joined(heights: Raster, planes: Raster, cells_per_node: Looks, window: Window) -> np.ndarray:
    """Read the known heights, and elsewhere the planes."""
    values = heights.read(window)
    if (is_unknown := np.isnan(values)).any():
        values[is_unknown] = sample(planes, *window.divided_lattice(cells_per_node))[is_unknown]
    return values
