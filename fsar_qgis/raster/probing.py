"""Judges a raster's content from small windows spread over it, without reading it all."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from .grid import Window
from .lazy import Raster, as_float, with_bands

_FEW_CLASSES = 32


def probes(raster: Raster, side: int = 64, spread: int = 5) -> Iterator[tuple[Window, np.ndarray]]:
    """Yield `spread` × `spread` small windows from all over a raster, with their values. Each lies in one block."""
    rows, cols = (np.unique(indices.astype(int) // side * side).tolist() for indices in raster.grid.mesh(spread))
    for top in rows:
        for left in cols:
            window = Window(top, left, top + side, left + side).overlap(raster.grid.window)
            yield window, raster.read(window)


def probed_values(raster: Raster, spread: int = 5) -> np.ndarray:
    """Return the valid values of the first band in `probes`, from ever more of them until there are some."""
    floats = as_float(with_bands(raster, [0]))
    while True:
        values = np.concatenate([values[0].ravel() for _, values in probes(floats, spread=spread)])
        values = values[np.isfinite(values)]
        if values.size or spread > 20:
            return values
        spread *= 3


def looks_like_classes(raster: Raster) -> bool:
    """Tell whether floats are whole numbers, and either few different ones or in patches, which a ramp is not."""
    for spread in (2, 9, 27):
        patches = [values for _, values in probes(raster, 32, spread)]
        values = np.concatenate([patch.ravel() for patch in patches])
        values = values[np.isfinite(values)]
        if (values != np.rint(values)).any():
            return False
        count = len(np.unique(values))
        if spread > 2 and count > 1:
            break
    steps = [np.concatenate([np.diff(patch, axis=axis).ravel() for patch in patches]) for axis in (1, 2)]
    return 0 < count <= _FEW_CLASSES or all(2 * np.sum(step == 0) > np.isfinite(step).sum() for step in steps)
