"""The layout of a delivery, such as `FL01/PS02/T01/RGI/RGI-SR`: flight, pass, try, component and part.

Folders help to find files, but never name a product.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from pathlib import Path

_COMPONENTS = ("RGI", "GTC", "INF")
_LEVELS = (r"T.+", r"PS\d+", r"FL\d+")  # from the try up to the flight
_COMPONENT = re.compile(r"(RGI|GTC|INF)([-_].*)?", re.IGNORECASE)
_PART = re.compile(r"(RGI|GTC|INF)-(SR|RDP|TRACK|QL|AUX|IMG|LUT|DEM|OI)", re.IGNORECASE)
_FLIGHT_OR_PASS = re.compile(r"(FL|PS)(\d+)", re.IGNORECASE)


def is_component(name: str) -> bool:
    """Whether a folder's name is that of a component, such as `INF` or `INF_80`, or of a part of one."""
    return bool(_COMPONENT.fullmatch(name))


def is_plain_component(name: str) -> bool:
    """Whether a folder's name is just `RGI`, `GTC` or `INF`."""
    return name.upper() in _COMPONENTS


def is_never_empty(name: str) -> bool:
    """Whether a folder's name is that of a part which holds files in any delivery that has it."""
    return name.upper() in ("RGI-SR", "GTC-IMG", "GTC-LUT", "INF-SR")


def is_delivery_folder(name: str) -> bool:
    """Whether a folder's name is that of a flight, a pass, a try or a component."""
    return is_component(name) or any(re.fullmatch(level, name, re.IGNORECASE) for level in _LEVELS)


def is_flight(name: str) -> bool:
    """Whether a folder's name is that of a flight, such as `FL01`."""
    return bool(re.fullmatch(_LEVELS[2], name, re.IGNORECASE))


def is_of_another_pass(name: str, flight: str, pass_: str) -> bool:
    """Whether a folder's name is that of a flight or a pass with another number than the two digits given."""
    numbered = _FLIGHT_OR_PASS.fullmatch(name)
    return numbered is not None and numbered[2].zfill(2) != (flight if numbered[1].upper() == "FL" else pass_)


def has_components(folder: Path) -> bool:
    """Whether `RGI`, `GTC` or `INF` lies directly in a folder. It is not listed, which may be slow."""
    return any(os.path.isdir(folder / name) for own in _COMPONENTS for name in (own, own.lower()))  # noqa: PTH112


def _is_in_product(folder: Path) -> bool:
    """Whether a folder is a component or a part, as `INF_80` is, and `INF_2021` with campaigns or components is not.

    A lengthened name counts only if the folder holds a part, or no folder at all.
    """
    if is_plain_component(folder.name) or _PART.fullmatch(folder.name):
        return True
    if not is_component(folder.name):
        return False
    inner: list[str] = next(os.walk(folder), ("", [], []))[1]
    return all(name.startswith(".") for name in inner) or any(map(_PART.fullmatch, inner))


def product_root(folder: Path) -> Path:
    """The try folder that holds a component's folder. Any other folder is its own root."""
    while _is_in_product(folder):
        folder = folder.parent
    return folder


def folders_up_to_campaign(folder: Path) -> Iterator[Path]:
    """The folders of the pass, the flight and the campaign above a try folder, as far as the layout has them."""
    for level in _LEVELS:
        if re.fullmatch(level, folder.name, re.IGNORECASE) and any(map(_FLIGHT_OR_PASS.fullmatch, folder.parts[-2:])):
            folder = folder.parent
            yield folder


def campaign_folder(folder: Path) -> Path:
    """The folder above a product's flight, or the product's own `folder` where it lies in no flight."""
    above = [folder, *folder.parents][: len(_LEVELS)]
    return next((flight.parent for flight in above if is_flight(flight.name)), folder)


def part_of(path: Path) -> str:
    """The part that holds a file, such as `RGI-SR`. Empty for a file outside the delivery's own folders."""
    name = path.parent.name.upper()
    return name if name[:3] in _COMPONENTS and name[3:4] == "-" else ""


def lies_in_try(path: Path, try_name: str) -> bool:
    """Whether a file lies where a delivery of that try has it."""
    return bool(part_of(path)) and product_root(path.parent).name.lower() == f"t{try_name.lower()}"


def is_in_rgi(path: Path) -> bool:
    """Whether a file lies in a part of `RGI`, which holds the pass's own images, parameters and tracks."""
    return part_of(path).startswith("RGI")


def is_in_gtc(path: Path) -> bool:
    """Whether a file lies in a part of `GTC`, which holds the geocoded images and the lookup tables."""
    return part_of(path).startswith("GTC")


def is_in_inf(path: Path) -> bool:
    """Whether a file lies in a part of `INF`, which holds what belongs to a pair."""
    return part_of(path).startswith("INF")


def is_among_quicklooks(path: Path) -> bool:
    """Whether a file lies in a part for quicklooks, such as `RGI-QL`."""
    return part_of(path).endswith("QL")


def is_among_interferometric_images(path: Path) -> bool:
    """Whether a file lies in `INF-SR`, where a pair's images in slant range are delivered."""
    return part_of(path) == "INF-SR"


def holds_masters_parameters(path: Path) -> bool:
    """Whether a `pp` file lies in `INF-RDP`, where it describes the master, though it has the secondary's name."""
    return part_of(path) == "INF-RDP"


def interferometric_run(path: Path) -> str:
    """The name of a file's INF folder, where a pass has several, such as `INF_80`."""
    return next((name for name in path.parts[-3:-1] if name.upper().startswith("INF_")), "")


def gtc_depth(path: Path) -> int:
    """How many `GTC` folders lie around a file's part: 2 for the newer generation in `GTC/GTC`."""
    above = [name.upper() for name in path.parts[-4:-2]]
    return 0 if above[-1:] != ["GTC"] else above.count("GTC")
