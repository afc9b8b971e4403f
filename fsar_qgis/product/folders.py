"""The folders of a delivery, such as `FL01/PS02/T01/RGI/RGI-SR`. They help to find files, but never name a product."""

from __future__ import annotations

import re
from pathlib import Path

COMPONENTS = ("RGI", "GTC", "INF")
PASS_LEVELS = (r"T.+", r"PS\d+", r"FL\d+")  # from the try up to the flight
_COMPONENT = re.compile(r"(RGI|GTC|INF)([-_].*)?", re.IGNORECASE)


def is_component(name: str) -> bool:
    """Whether a folder's name is that of a component, such as `INF` or `INF_80`, or of a part of one."""
    return bool(_COMPONENT.fullmatch(name))


def is_usual(name: str) -> bool:
    """Whether a folder's name is that of a flight, a pass, a try or a component."""
    return is_component(name) or any(re.fullmatch(level, name, re.IGNORECASE) for level in PASS_LEVELS)


def is_flight(name: str) -> bool:
    return bool(re.fullmatch(PASS_LEVELS[2], name, re.IGNORECASE))


def is_in_campaign(folder: Path) -> bool:
    """Whether a folder is that of a flight or a pass, or lies directly in one."""
    return any(re.fullmatch(r"(FL|PS)\d+", name, re.IGNORECASE) for name in folder.parts[-2:])


def part_of(path: Path) -> str:
    """The part that holds a file, such as `RGI-SR`. Empty for a file outside the delivery's own folders."""
    name = path.parent.name.upper()
    return name if name[:3] in COMPONENTS and name[3:4] == "-" else ""


def component_of(path: Path) -> str:
    return part_of(path)[:3]


def interferometric_run(path: Path) -> str:
    """The name of a file's INF folder, where a pass has several, such as `INF_80`."""
    return next((name for name in path.parts[-3:-1] if name.upper().startswith("INF_")), "")


def gtc_depth(path: Path) -> int:
    """How many `GTC` folders lie around a file's part: 2 for the newer generation in `GTC/GTC`."""
    above = [name.upper() for name in path.parts[-4:-2]]
    return 0 if above[-1:] != ["GTC"] else above.count("GTC")


def product_root(folder: Path) -> Path:
    """The try folder that holds a component's folder. Any other folder is its own root."""
    while is_component(folder.name):
        folder = folder.parent
    return folder


def lies_in_try(path: Path, try_name: str) -> bool:
    """Whether a file lies where a delivery of that try has it."""
    return bool(part_of(path)) and product_root(path.parent).name.lower() == f"t{try_name.lower()}"


def is_in_rgi(path: Path) -> bool:
    """Whether a file lies in a part of `RGI`, which holds the pass's own images, parameters and tracks."""
    return component_of(path) == "RGI"


def holds_masters_parameters(path: Path) -> bool:
    """Whether a `pp` file lies in `INF-RDP`, where it describes the master, though it has the secondary's name."""
    return part_of(path) == "INF-RDP"
