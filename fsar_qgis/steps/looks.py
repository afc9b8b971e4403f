"""Chooses looks that are square on the ground, and tells how many of them are independent."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import accumulate, repeat
from typing import Callable, NamedTuple

import numpy as np

from ..base.control import Control
from ..base.errors import FormatError, InputError, ProductError
from ..base.i18n import tr
from ..formats.parameters import Parameters
from ..product.scene import Scene
from ..raster.files import open_raster
from ..raster.grid import Grid, Looks
from ..raster.probing import probed_values
from ..sar.calibration import is_in_degrees
from ..sar.speckle import HAMMING, Axis, Speckle, coherence_floor, white_axis
from .arguments import checked_looks

FEWEST_LOOKS = 9

_DEFAULT_RESOLUTION_CELLS = 25  # which fixes the default grid of `polarimetry`
_LOOKS_PER_PASS = 4  # by default, in a tomogram
_USUAL_SAMPLES_PER_LOOK = 5  # at the sampling of the product description
_HIGHEST_FLOOR = 0.2  # of the coherence
_LEAST_BLOCKS_ACROSS_CELL, _MOST_LOOKS_IN_BLOCK = 8, 4
_NAMES = ("ps_az", "ps_rg", "res_az", "res_rg")


def speckle_of(scene: Scene) -> Speckle:
    """Return what counts the independent looks of a scene's SLCs, in a window or in an area.

    An axis whose spacing or resolution is among `missing_parameters` has independent samples. Without a usable
    `alpha`, the weights are Hamming's.
    """
    known = _spacings_and_resolutions(scene)
    alphas = parameters_of(scene).numbers("alpha")
    if alphas.size not in (1, 2) or not np.all((alphas >= 0.5) & (alphas <= 1)):
        alphas = np.array([HAMMING])
    axes = []
    for name, alpha in (("az", alphas[0]), ("rg", alphas[-1])):
        spacing, resolution = known.get(f"ps_{name}"), known.get(f"res_{name}")
        axes.append(Axis(spacing, resolution, float(alpha)) if spacing and resolution else white_axis(spacing or 1.0))
    return Speckle(*axes)


def missing_parameters(scene: Scene) -> str:
    """Return the names of the spacings and resolutions that the parameters lack, or an empty text."""
    known = _spacings_and_resolutions(scene)
    return ", ".join(name for name in _NAMES if name not in known)


def parameters_of(scene: Scene) -> Parameters:
    """Return the parameters, or none if their files are broken. What is missing then gets reported."""
    try:
        return scene.parameters
    except FormatError:
        return Parameters()


def _spacings_and_resolutions(scene: Scene) -> dict[str, float]:
    return {name: value for name in _NAMES if 0.001 < (value := parameters_of(scene).number(name) or 0.0) < 1000}


def _has_spacings(scene: Scene) -> bool:
    return {"ps_az", "ps_rg"} <= _spacings_and_resolutions(scene).keys()


class _Footprint(NamedTuple):
    """A sample's usual length and width on the ground, in metres."""

    length: float
    width: float

    def square(self, side: float) -> Looks:
        return max(round(side / self.length), 1), max(round(side / self.width), 1)

    def squares(self) -> Iterator[Looks]:
        """Yield ever larger windows that are about square on the ground."""
        return map(self.square, accumulate(repeat(min(self) / 4)))


def _footprint(scene: Scene, speckle: Speckle) -> _Footprint:
    return _Footprint(speckle.azimuth.spacing, speckle.range.spacing / math.sin(_usual_incidence(scene)))


def _usual_incidence(scene: Scene) -> float:
    with suppress(FormatError, ProductError):
        angles = probed_values(open_raster(scene.require("incidence")), spread=2)
        if (angles > 0).any():
            median = float(np.median(angles[angles > 0]))
            return float(np.clip(math.radians(median) if is_in_degrees(angles) else median, 0.2, 1.5))
    return math.pi / 4


def _resolution_cells(speckle: Speckle, looks: Looks) -> float:
    return math.prod(max(count * min(axis.spacing / axis.resolution, 1), 1) for count, axis in zip(looks, speckle))


def _report_missing(scene: Scene, report: Callable[[str], object]) -> None:
    if missing := missing_parameters(scene):
        report(tr("The parameters lack {names}, so every sample is taken as independent.").format(names=missing))


def _chosen_looks(
    scene: Scene, down: int | None, across: int | None, grid: Grid, is_enough: Callable[[Looks], bool], control: Control
) -> Looks:
    """Check the looks that are given, and choose the others for a square on the ground: the least that is enough."""
    looks = checked_looks(1 if down is None else down, 1 if across is None else across, grid)
    if not _has_spacings(scene) and None in (down, across):
        scene.report_broken_parameters(control)
        message = tr("Its parameters lack {names}, so the looks cannot be chosen. Set `looks_az` and `looks_rg`.")
        raise InputError(scene.product.folder, message.format(names=missing_parameters(scene)))
    _report_missing(scene, control.warning if None in (down, across) else control.info)
    footprint = _footprint(scene, speckle_of(scene))
    if down or across:
        square = footprint.square(looks[0] * footprint.length if down else looks[1] * footprint.width)
        looks = looks[0] if down else square[0], looks[1] if across else square[1]
    else:
        looks = next(each for each in footprint.squares() if is_enough(each) or min(np.subtract(each, grid.shape)) > 0)
    return min(looks[0], grid.rows), min(looks[1], grid.cols)


def polarimetric_looks(scene: Scene, down: int | None, across: int | None, grid: Grid, control: Control) -> Looks:
    """Check the looks that are given, and choose the others for cells that are square on the ground."""
    speckle = speckle_of(scene)
    return _chosen_looks(
        scene, down, across, grid, lambda looks: _resolution_cells(speckle, looks) >= _DEFAULT_RESOLUTION_CELLS, control
    )


def stack_looks(
    scene: Scene, passes: int, down: int | None, across: int | None, control: Control, least_samples: float = 1
) -> Looks:
    """Check or choose the looks of a tomogram, log them, and warn if fewer are independent than there are passes.

    Chosen ones are square on the ground, and hold about `least_samples` or more.
    """
    speckle = speckle_of(scene)

    def is_enough(looks: Looks) -> bool:
        return speckle.looks_in_window(*looks) >= _LOOKS_PER_PASS * passes and math.prod(looks) >= least_samples

    grid = scene.grid or Grid(1, 1)
    if not _has_spacings(scene) and None in (down, across):  # as in the public course data
        side = round(math.sqrt(max(_USUAL_SAMPLES_PER_LOOK * _LOOKS_PER_PASS * passes, least_samples)))
        down = min(side, grid.rows) if down is None else down
        across = min(side, grid.cols) if across is None else across
        message = tr(
            "The parameters lack {names}, so {down} × {across} looks are a guess. Set `looks_az` and `looks_rg`."
        )
        control.warning(message.format(names=missing_parameters(scene), down=down, across=across))
    looks = _chosen_looks(scene, down, across, grid, is_enough, control)
    independent = _report_window(scene, looks, 1, control)
    if round(independent, 1) < passes:
        message = tr(
            "With {count:.1f} independent looks for {passes} passes, the profiles are mostly speckle. "
            "Raise `looks_az` and `looks_rg` until there are more looks than passes."
        )
        control.warning(message.format(count=independent, passes=passes))
    return looks


def samples_in_square(scene: Scene, side: float) -> float:
    """Return how many samples usually lie in a square on the ground, whose side is in metres."""
    return side**2 / math.prod(_footprint(scene, speckle_of(scene)))


def looks_within_cell(image: Grid, slc_jacobian: np.ndarray) -> Looks:
    """Return looks of an image that are small against a cell of the map, and spare most of the work of averaging it."""
    per_cell = np.nan_to_num(np.hypot(*slc_jacobian.T) / np.abs([image.affine[5], image.affine[1]]))
    down, across = np.clip(per_cell // _LEAST_BLOCKS_ACROSS_CELL, 1, _MOST_LOOKS_IN_BLOCK).astype(int).tolist()
    return min(down, image.rows), min(across, image.cols)


def _report_window(scene: Scene, looks: Looks, window: int, control: Control) -> float:
    """Log the size of a block of looks, and return the independent looks in `window` × `window` of them."""
    speckle = speckle_of(scene)
    independent = speckle.looks_in_window(looks[0] * window, looks[1] * window)
    if _has_spacings(scene):
        footprint = _footprint(scene, speckle)
        message = tr(
            "{down} × {across} looks cover {length:.1f} m × {width:.1f} m, and are {count:.0f} independent looks."
        )
        sides = {"length": looks[0] * footprint.length, "width": looks[1] * footprint.width}
        control.info(message.format(down=looks[0], across=looks[1], count=independent, **sides))
    return independent


def report_slant_looks(scene: Scene, looks: Looks, window: int, control: Control) -> None:
    """Log the independent looks of a polarimetric result in slant range, and warn if they are too few."""
    independent = _report_window(scene, looks, window, control)
    if round(independent, 1) < FEWEST_LOOKS:
        message = tr(
            "With {count:.1f} independent looks, entropy comes out too low and coherence too high. "
            "Raise `looks_az`, `looks_rg` or `window` until there are at least 9."
        )
        control.warning(message.format(count=independent))


def report_map_looks(scene: Scene, looks: Looks, samples: float, control: Control) -> None:
    """Log the independent looks of a mean on the map over `samples`, and warn if they are too few.

    Cells that are smaller than a block of `looks` have the independent looks of that block.
    """
    speckle = speckle_of(scene)
    independent = max(speckle.looks_in_area(samples), speckle.looks_in_window(*looks))
    control.info(tr("Each cell's matrix is the mean of about {count:.0f} independent looks.").format(count=independent))
    if round(independent, 1) < FEWEST_LOOKS:
        message = tr(
            "With {count:.1f} independent looks, entropy comes out too low and coherence too high. "
            "Choose larger cells, or raise `window`, until there are at least 9."
        )
        control.warning(message.format(count=independent))


def report_coherence_floor(scene: Scene, looks: Looks, control: Control) -> None:
    """Log the independent looks and the coherence of unrelated images, and name better looks if that is high."""
    _report_missing(scene, control.info)
    speckle = speckle_of(scene)
    independent = speckle.looks_in_window(*looks)
    floor = coherence_floor(independent)
    message = tr(
        "{down} × {across} looks are {count:.1f} independent ones, so unrelated images have a coherence of {floor:.2f}."
    )
    control.info(message.format(down=looks[0], across=looks[1], count=independent, floor=floor))
    if floor > _HIGHEST_FLOOR:
        squares = _footprint(scene, speckle).squares()
        better = next(each for each in squares if coherence_floor(speckle.looks_in_window(*each)) <= _HIGHEST_FLOOR)
        message = tr(
            "Low coherence comes out too high: with these looks, a true 0 reads as {floor:.2f}. "
            "Set `looks_az`={down} and `looks_rg`={across}, or more, to bring that below 0.2."
        )
        control.warning(message.format(floor=floor, down=better[0], across=better[1]))
