"""How each land cover scatters."""

from __future__ import annotations

from dataclasses import dataclass

from .scenario import Scenario

COHERENCE = 0.8  # of wheat, rapeseed and meadow in June, which makes it the median of a scene


@dataclass(frozen=True)
class Cover:
    """The three parts of gamma-0 in the model of Freeman and Durden, in dB, and the pair's coherence.

    `ratio` is HH over VV in dB, of the stronger of surface and double bounce. The weaker has both alike, as the
    decomposition assumes, which therefore finds these very parts.
    """

    name: str
    surface: float
    double: float
    volume: float
    ratio: float
    coherence: float

    @property
    def powers(self) -> dict[str, float]:
        """The power of surface, double-bounce and volume scattering."""
        return {name: 10 ** (getattr(self, name) / 10) for name in ("surface", "double", "volume")}

    @property
    def span(self) -> float:
        """The total power."""
        return sum(self.powers.values())

    @property
    def covariance(self) -> tuple[float, float, float, float]:
        """The powers of HH, HV and VV, and the mean of HH × conj(VV)."""
        surface, double, volume = self.powers.values()
        ratio, sign = 10 ** (self.ratio / 10), 1 if surface > double else -1
        major, minor = max(surface, double) / (1 + ratio), min(surface, double) / 2
        shared = minor + 3 * volume / 8
        return major * ratio + shared, volume / 8, major + shared, sign * (major * ratio**0.5 - minor) + volume / 8


_COVERS = (
    Cover("bare soil", -11.5, -27.0, -19.0, -4.0, 0.95),
    Cover("wheat", -17.5, -13.0, -13.0, 7.0, COHERENCE),
    Cover("maize", -18.0, -8.5, -9.5, 4.0, 0.65),
    Cover("rapeseed", -14.0, -22.0, -9.5, -3.0, COHERENCE),
    Cover("ploughed", -7.0, -24.0, -13.0, -2.5, 0.92),
    Cover("meadow", -18.5, -28.0, -16.5, -1.0, COHERENCE),
    Cover("forest", -19.0, -14.5, -5.5, 3.0, 0.35),
    Cover("hedge", -17.0, -11.0, -4.0, 4.0, 0.45),
    Cover("water", -23.5, -42.0, -30.0, -4.0, 0.02),
    Cover("road", -21.0, -35.0, -25.0, -2.5, 0.85),
    Cover("building", -8.0, 4.0, -4.0, 3.5, 0.97),
)
MEADOW, FOREST, HEDGE, WATER, ROAD, BUILDING = range(5, 11)

# What differs from June. In July the grain is ripe and the meadow mown. In August, after rain, only the maize stands.
_LATER = (
    (),
    (
        Cover("bare soil", -14.0, -29.0, -21.5, -3.0, 0.95),
        Cover("wheat", -18.0, -15.0, -15.5, 5.0, COHERENCE),
        Cover("maize", -20.0, -6.5, -7.0, 3.0, 0.55),
        Cover("rapeseed", -15.5, -22.0, -12.5, -2.0, COHERENCE),
        Cover("ploughed", -9.5, -26.0, -15.5, -2.0, 0.92),
        Cover("meadow", -18.0, -31.0, -20.5, -2.5, COHERENCE),
    ),
    (
        Cover("bare soil", -9.5, -26.0, -18.0, -4.5, 0.95),
        Cover("wheat", -12.0, -24.0, -20.0, -3.0, 0.9),
        Cover("maize", -20.0, -7.5, -5.5, 2.0, 0.5),
        Cover("rapeseed", -10.5, -23.0, -17.0, -3.0, 0.9),
        Cover("ploughed", -6.0, -23.0, -12.5, -3.0, 0.92),
        Cover("meadow", -17.5, -27.0, -15.0, -1.0, COHERENCE),
    ),
)


def covers(scenario: Scenario) -> tuple[Cover, ...]:
    """Return the kinds of ground cover, with the crops as they are on the scenario's date."""
    changed = _LATER[scenario.visit]
    return (*changed, *_COVERS[len(changed) :])
