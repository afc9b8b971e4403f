"""Chooses looks that are square on the ground, and tells how many of them are independent."""

from __future__ import annotations

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ..base.control import Control
from ..base.errors import FormatError, InputError, ProductError
from ..base.i18n import tr
from ..product.scene import Scene
from ..raster.files import open_raster
from ..raster.grid import Grid, Looks
from ..raster.probing import probed_values
from ..sar.calibration import is_in_degrees
from .arguments import checked_looks

ENOUGH_LOOKS, FEWEST_LOOKS = 25, 9

_NAMES = ("ps_az", "ps_rg", "res_az", "res_rg")


class Sampling(NamedTuple):
    """An SLC's spacings and resolutions in metres, and its usual incidence in radians."""

    ps_az: float
    ps_rg: float
    res_az: float
    res_rg: float
    incidence: float

    def independent(self, down: int, across: int) -> float:
        """Samples are closer than the resolution, and so correlated."""
        axes = (down, self.ps_az / self.res_az), (across, self.ps_rg / self.res_rg)
        return math.prod(max(count * min(share, 1), 1) for count, share in axes)

    @property
    def ground_spacing(self) -> float:
        return self.ps_rg / math.sin(self.incidence)

    def square(self, down: int | None, across: int | None) -> Looks:
        """Complete the given looks. With neither, the smallest square that has enough independent ones."""
        if down or across:
            side = down * self.ps_az if down else (across or 1) * self.ground_spacing
            return down or max(round(side / self.ps_az), 1), across or max(round(side / self.ground_spacing), 1)
        side = 0.0
        while True:
            side += min(self.ps_az, self.ground_spacing) / 4
            looks = max(round(side / self.ps_az), 1), max(round(side / self.ground_spacing), 1)
            if self.independent(*looks) >= ENOUGH_LOOKS:
                return looks


def _spacings_and_resolutions(scene: Scene) -> dict[str, float]:
    return {name: value for name in _NAMES if 0.001 < (value := scene.parameters.number(name) or 0.0) < 1000}


def independent_share(scene: Scene) -> float:
    """The independent looks in each sample of a large area, as far as the parameters tell."""
    known = _spacings_and_resolutions(scene)
    axes = (axis for axis in ("az", "rg") if {f"ps_{axis}", f"res_{axis}"} <= known.keys())
    return math.prod(min(known[f"ps_{axis}"] / known[f"res_{axis}"], 1) for axis in axes)


def _usual_incidence(scene: Scene) -> float:
    with suppress(FormatError, ProductError):
        angles = probed_values(open_raster(scene.require("incidence")), spread=2)
        if (angles > 0).any():
            median = float(np.median(angles[angles > 0]))
            return float(np.clip(math.radians(median) if is_in_degrees(angles) else median, 0.2, 1.5))
    return math.pi / 4


def polarimetric_looks(
    scene: Scene, down: int | None, across: int | None, window: int, grid: Grid, control: Control
) -> Looks:
    """Check or choose the looks, log what they amount to, and warn if they are too few."""
    given = checked_looks(1 if down is None else down, 1 if across is None else across, grid)
    values = _spacings_and_resolutions(scene)
    missing = ", ".join(name for name in _NAMES if name not in values)
    has_spacings = {"ps_az", "ps_rg"} <= values.keys()
    if not has_spacings and None in (down, across):
        message = tr("Its parameters lack {names}, so the looks cannot be chosen. Set `looks_az` and `looks_rg`.")
        raise InputError(scene.product.folder, message.format(names=missing))
    if missing:
        message = tr("The parameters lack {names}, so every sample is taken as independent.")
        (control.warning if None in (down, across) else control.info)(message.format(names=missing))
    looks, independent = given, float(given[0] * given[1] * window**2)
    if has_spacings:
        sampling = Sampling(
            **{"res_az": values["ps_az"], "res_rg": values["ps_rg"], **values}, incidence=_usual_incidence(scene)
        )
        down, across = sampling.square(down and given[0], across and given[1])
        looks = min(down, grid.rows), min(across, grid.cols)
        independent = sampling.independent(looks[0] * window, looks[1] * window)
        message = tr(
            "{down} × {across} looks: cells of {length:.1f} m × {width:.1f} m, from {count:.0f} independent looks."
        )
        sides = {"length": looks[0] * sampling.ps_az, "width": looks[1] * sampling.ground_spacing}
        control.info(message.format(down=looks[0], across=looks[1], count=independent, **sides))
    if independent < FEWEST_LOOKS:
        message = tr(
            "With {count:.1f} independent looks, entropy comes out too low and coherence too high. "
            "Raise `looks_az`, `looks_rg` or `window` until there are at least 9."
        )
        control.warning(message.format(count=independent))
    return looks
