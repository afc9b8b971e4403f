"""The file naming convention: `<prefix>_[<master>_]<acquisition>_<band>[<antenna>][<polarisation>]_t<try>.<ext>`."""

from __future__ import annotations

import re
from typing import NamedTuple

BANDS = ("X", "C", "S", "L", "P")

_ACQUISITION = r"\d{2}[a-z0-9]{6}\d{4}"
_MOSAIC = r"\d{2}[a-z0-9]{6}[a-z0-9-]*"
_NAME = re.compile(
    rf"(?P<prefix>[a-z][a-z0-9_]*?)_(?:(?P<master>{_ACQUISITION})_)?(?P<acquisition>{_MOSAIC})"
    rf"_(?P<band>[{''.join(BANDS)}])(?P<antenna>\d{{4}}|\d{{2}})?(?P<polarisation>[hv]{{2}})?"
    r"_t(?P<try_name>[a-z0-9_+-]+)\.(?P<extension>[a-z0-9]+)",
    re.IGNORECASE | re.ASCII,
)


class FileName(NamedTuple):
    """The parts of a name. The band is upper case, the try as written, the rest lower case; absent parts are empty."""

    prefix: str
    master: str
    acquisition: str
    band: str
    antenna: str
    polarisation: str
    try_name: str
    extension: str

    @property
    def channel(self) -> str:
        return self.antenna + self.polarisation


def parse_name(name: str) -> FileName | None:
    """None for any other name, which includes sidecars and litter such as `._*`, `.aux.xml` and `.ovr`."""
    match = _NAME.fullmatch(name)
    if match is None:
        return None
    prefix, master, acquisition, band, antenna, polarisation, try_name, extension = match.groups("")
    return FileName(
        prefix.lower(),
        master.lower(),
        acquisition.lower(),
        band.upper(),
        antenna,
        polarisation.lower(),
        try_name,
        extension.lower(),
    )


def split_acquisition(acquisition: str) -> tuple[str, str, str]:
    """Campaign, flight and pass. A mosaic may have only the first."""
    if re.fullmatch(_ACQUISITION, acquisition):
        return acquisition[:8], acquisition[8:10], acquisition[10:]
    return acquisition[:8], "", ""
