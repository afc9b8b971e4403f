"""What to simulate."""

from __future__ import annotations

import datetime
import math
from dataclasses import dataclass, replace
from typing import Callable

from ..base.errors import InputError, require_one_of
from ..base.i18n import tr

POLARISATIONS = ("hh", "hv", "vh", "vv")
WAVELENGTHS = {"X": 0.0312, "C": 0.0566, "S": 0.0922, "L": 0.2262, "P": 0.6890}
_VISITS = ((6, 13), (7, 18), (8, 22))  # month and day
# As flown, neither evenly nor in order: the share of the stack's span, and metres above the master.
_STACK_TRACKS = (
    *((0.21, 0.4), (-0.4, -0.7), (0.6, 1.1), (-0.19, 0.2), (0.39, -0.5), (0.09, 0.8)),
    *((-0.31, 0.6), (0.51, -0.9), (-0.1, -0.3), (0.3, 0.5)),
)


@dataclass(frozen=True)
class Secondary:
    """A pass of a stack. `baseline` is its offset from the master, in metres ahead, to the left and up."""

    flight: str
    pass_: str
    baseline: tuple[float, float, float]


@dataclass(frozen=True)
class Scenario:
    """One pass over a scene centred on `lon`, `lat` and the ellipsoidal `height`. Degrees and metres."""

    format: str = "rat"
    campaign: str = "24simfsr"
    flight: str = "01"
    pass_: str = "01"
    secondary_pass: str | None = "02"
    try_name: str = "01"
    band: str = "L"
    lon: float = 11.25
    lat: float = 48.05
    height: float = 620.0
    heading: float = 28.0
    look: str = "right"
    squint: float = 1.5
    rows: int = 900
    cols: int = 500
    azimuth_spacing: float = 1.0
    range_spacing: float = 0.8
    cell: float = 1.0
    relief: str = "gentle"  # `steep` has layover, `ridge` shadow too, and `forest` the trees in its tables
    polarisations: tuple[str, ...] = POLARISATIONS
    old_style: bool = False
    extras: bool = False
    presumming: tuple[int, int] = (1, 1)  # of coherence and phase, as (range, azimuth) like `ppinsar`
    overviews: str = "nearest"  # or `average`: how those of a COG are made is not known
    seed: int = 0
    baseline: tuple[float, float, float] = (0.0, 12.0, 3.0)  # of the secondary pass, in the SAR frame
    stack: tuple[Secondary, ...] = ()  # if given, these are the secondaries, and the scene is that of `forest`
    secondary_rgi: bool = False  # whether the secondary has images and a GTC of its own, besides its tracks
    visit: int = 0  # 0, 1 or 2: the date, and with it the state of the crops
    site: Scenario | None = None  # another pass of this `height` and `relief`, whose landscape and plots these are
    # Traits of real data. Pairs are (azimuth, range), and windows have odd sizes.
    amp_step: tuple[int, int] = (1, 1)  # `amp` is the mean over blocks of this size: `sub_az_ml` and `sub_rg_ml`
    amp_window: tuple[int, int] = (1, 1)  # `amp` is smoothed, before any such step
    ampgeo_presummed: bool = False  # over at least a map cell, and at least 3 × 3 samples of `amp`
    coherence_window: tuple[int, int] = (7, 7)
    coherence_gaussian: bool = False
    dem_posting: float = 0.0  # if given, incidence and `slantdem` are bilinear between posts, unlike the tables
    corners_on_edge: bool = False  # all samples are valid, and the tables have no margin around them
    look_angle: float = 45.0  # off the nadir, at the scene's centre
    correlated_speckle: bool = False  # oversampled and weighted, or else independent in each sample
    amp_spectral_looks: tuple[int, int] = (1, 1)  # `amp` sums the power of so many sub-bands, before any smoothing

    def __post_init__(self) -> None:
        object.__setattr__(self, "polarisations", tuple(self.polarisations))
        require_one_of("format", self.format, ("rat", "cog"))
        require_one_of("overviews", self.overviews, ("nearest", "average"))
        require_one_of("look", self.look, ("right", "left"))
        require_one_of("relief", self.relief, ("gentle", "steep", "ridge", "forest"))
        require_one_of("band", self.band, tuple(WAVELENGTHS))
        for polarisation in self.polarisations or ("",):
            require_one_of("polarisations", polarisation, POLARISATIONS)
        if min(self.rows, self.cols) < 16 or min(*self.presumming, *self.amp_step, *self.amp_spectral_looks) < 1:
            raise InputError("", tr("A scene needs at least 16 rows and columns, and a presumming of at least 1."))
        for name in ("amp_window", "coherence_window"):
            for size in getattr(self, name):
                require_one_of(name, str(size), tuple(map(str, range(1, 32, 2))))
        if not all(step > 0 for step in (self.azimuth_spacing, self.range_spacing, self.cell)):
            raise InputError("", tr("The spacings and the cell size must be positive."))

    @property
    def date(self) -> datetime.date:
        """The day of the flight."""
        year = self.campaign[:2] if self.campaign[:2].isdigit() else "24"
        return datetime.date(2000 + int(year), *_VISITS[self.visit])

    @property
    def wavelength(self) -> float:
        """The band's wavelength, in metres."""
        return WAVELENGTHS[self.band]

    @property
    def altitude(self) -> float:
        """How high the pass flies above the scene, in metres."""
        beyond_nadir = self.against_45_degrees(lambda angle: 1 / math.cos(angle) - 1)  # the room for the near range
        return max(3000.0, 1.5 * self.cols * self.range_spacing / beyond_nadir)

    def against_45_degrees(self, function: Callable[[float], float]) -> float:
        """A function of the look angle in radians, over its value at 45°. There, that is exactly 1."""
        return function(math.radians(self.look_angle)) / function(math.radians(45))

    @property
    def invalid(self) -> float:
        """What marks a cell without a value in tables and geocoded images."""
        return -9999.0 if self.old_style else float("nan")


def season(first: Scenario) -> tuple[Scenario, ...]:
    """A pass and two later flights over its ground, the last in the opposite heading. They are coarser, to be quick."""
    later = replace(
        first,
        site=first,
        secondary_pass=None,
        rows=max(16, round(0.52 * first.rows)),
        cols=round(1.1 * first.cols),
        azimuth_spacing=2 * first.azimuth_spacing,
        cell=2 * first.cell,
    )
    return (
        first,
        replace(later, flight="02", visit=1, seed=first.seed + 2),
        replace(later, flight="03", visit=2, seed=first.seed + 4, heading=(first.heading + 180) % 360),
    )


def stacked(master: Scenario, resolution: float = 14.0) -> Scenario:
    """A pass with ten secondaries, of which four are in the next flight. They resolve so many metres at the centre."""
    angle, side = math.radians(master.look_angle), 1 if master.look == "left" else -1
    span = master.wavelength * master.altitude * math.tan(angle) / (2 * resolution)  # across the line of sight
    secondaries = []
    for number, (share, up) in enumerate(_STACK_TRACKS):
        flight, pass_ = (
            (int(master.flight), int(master.pass_) + 1 + number) if number < 6 else (int(master.flight) + 1, number - 5)
        )
        aside = (share * span - up * math.sin(angle)) / math.cos(angle)
        secondaries.append(Secondary(f"{flight:02}", f"{pass_:02}", (0.0, side * aside, up)))
    return replace(master, secondary_pass=None, stack=tuple(secondaries))


SAMPLE = Scenario(correlated_speckle=True, seed=2)  # by this seed, no plot of June is 0.5 dB off in HH or HV
SAMPLE_STACK = stacked(
    replace(SAMPLE, flight="04", rows=480, cols=360, cell=2.0, look_angle=35.0, polarisations=("hh", "hv"))
)
FULL_SIZE = Scenario(rows=11520, cols=5760, azimuth_spacing=0.383, range_spacing=0.345, secondary_pass=None)
