"""Cubes of power by height: which images are one, and the heights of their bands."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ..base.errors import InputError
from ..base.i18n import tr
from .images import Image
from .metadata import Metadata

CUBES = {"fourier": "tomogram", "capon": "capon_tomogram"}  # the quantity that each method gives
PEAKS = "tomogram_peaks"


def is_cube(metadata: Metadata) -> bool:
    """Tell whether a raster is a result of `tomogram`, with a band for each height."""
    return metadata.quantity in CUBES.values()


def height_names(heights: Iterable[float]) -> tuple[str, ...]:
    """Name the bands of a cube, such as `30 m`."""
    return tuple(f"{round(float(height), 6) + 0.0:.10g} m" for height in heights)


def heights_of(cube: Image) -> np.ndarray:
    """Return the height of each band of a cube in metres, as its name tells."""
    try:
        return np.array([float(name.removesuffix(" m")) for name in cube.raster.band_names])
    except ValueError:
        message = tr("Its bands have lost their names, such as 30 m, which tell their heights. Use the original file.")
        raise InputError(cube.path, message) from None


def refuse_moving_heights(image: Image) -> None:
    """Raise for a cube or its peaks, whose heights cannot go between slant range and the map as one surface does."""
    if is_cube(image.metadata) or image.metadata.quantity == PEAKS:
        message = tr(
            "Comes from a tomogram, in which each height of a cell lies at another place, so this would misplace it. "
            "Run tomogram (Tomogram) again: with `spacing` or `grid` for the map, and without for slant range."
        )
        raise InputError(image.path, message)
