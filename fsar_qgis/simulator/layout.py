"""Where each file of a delivery goes, and what it is called."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path

from .scenario import Scenario


@dataclass(frozen=True)
class Layout:
    """The files of the master pass or, given `secondary`, those of an interferometric pair."""

    scenario: Scenario
    root: Path
    secondary: str | None = None
    secondary_flight: str | None = None  # if not given, the master's

    @property
    def campaign(self) -> Path:
        """The campaign's folder."""
        return self.root / self.scenario.campaign.upper()

    @property
    def flight(self) -> str:
        """The number of the flight that holds the files."""
        return self.secondary_flight or self.scenario.flight

    @property
    def pass_(self) -> str:
        """The number of the pass that holds the files: the secondary's, for a pair."""
        return self.secondary or self.scenario.pass_

    @property
    def product(self) -> Path:
        """The try folder."""
        return self.campaign / f"FL{self.flight}" / f"PS{self.pass_}" / f"T{self.scenario.try_name}"

    @property
    def master_id(self) -> str:
        """The master's campaign, flight and pass, as file names have them."""
        return self.scenario.campaign + self.scenario.flight + self.scenario.pass_

    @property
    def own_id(self) -> str:
        """The same for the pass that holds the files."""
        return self.scenario.campaign + self.flight + self.pass_

    @property
    def single_pass(self) -> bool:
        """Whether the pair is that of two antennas on one pass."""
        return self.secondary is not None and self.own_id == self.master_id

    @property
    def baseline(self) -> tuple[float, float, float]:
        """The secondary's offset from the master, in metres in the SAR frame."""
        return (0.0, 0.4, 1.5) if self.single_pass else self.scenario.baseline

    @property
    def polarisations(self) -> tuple[str, ...]:
        """The polarisations that are written: only one for a single-pass pair."""
        return self.scenario.polarisations[: 1 if self.single_pass else None]

    def pairs(self) -> list[Layout]:
        """Return the layout of each interferometric pair of the scenario."""
        if self.scenario.stack:
            return [
                Layout(replace(self.scenario, baseline=each.baseline), self.root, each.pass_, each.flight)
                for each in self.scenario.stack
            ]
        passes = [self.scenario.secondary_pass, self.scenario.pass_ if self.scenario.extras else None]
        return [Layout(self.scenario, self.root, name) for name in dict.fromkeys(passes) if name]

    def alone(self) -> Layout:
        """The files of a pair's secondary as a pass in its own right."""
        scenario = replace(
            self.scenario, flight=self.flight, pass_=self.pass_, secondary_pass=None, stack=(), extras=False
        )
        return Layout(replace(scenario, seed=scenario.seed + 1), self.root)

    def folder(self, part: str) -> Path:
        """The folder of a part such as `RGI-SR`, which is made if need be."""
        component = part.partition("-")[0]
        nested = "GTC" if component == "GTC" and self.scenario.old_style else ""
        folder = self.product / component / nested / part
        folder.mkdir(parents=True, exist_ok=True)
        return folder

    def file(self, part: str, prefix: str, channel: str = "", extension: str = "", *, paired: bool = True) -> Path:
        """Return a file's path in a part. Those of a pair that carry the secondary's name alone are not `paired`."""
        paired = paired and self.secondary is not None
        identity = f"{self.master_id}_{self.own_id}" if paired else self.own_id
        antennas = ("1122" if paired else "22") if self.single_pass else ""
        name = f"{prefix}_{identity}_{self.scenario.band}{antennas}{channel}_t{self.scenario.try_name}"
        return self.folder(part) / (f"{name}.{extension}" if extension else name)
