"""The file naming convention: `<prefix>_[<master>_]<pass id>_<band>[<antenna>][<polarisation>]_t<try>.<ext>`."""

from __future__ import annotations

import re
from typing import NamedTuple, get_args

from ..base.choices import Band

BANDS: tuple[str, ...] = get_args(Band)

_FULL_ID = r"\d{2}[a-z0-9]{6}\d{4}"
_MOSAIC = r"\d{2}[a-z0-9]{6}[a-z0-9-]*"
_END = r"_t(?P<try_name>[a-z0-9_+-]+)\.(?P<extension>[a-z0-9]+)"
_NAME = re.compile(
    rf"(?P<prefix>[a-z][a-z0-9_]*?)_(?:(?P<master>{_FULL_ID})_)?(?P<pass_id>{_MOSAIC})"
    rf"_(?P<band>[{''.join(BANDS)}])(?P<antenna>\d{{4}}|\d{{2}})?(?P<polarisation>[hv]{{2}})?{_END}",
    re.IGNORECASE | re.ASCII,
)
_WITHOUT_BAND = re.compile(  # as in the public PolInSAR course data
    rf"(?P<prefix>(?:kz_2d|local_slope)[a-z0-9_]*?)_(?:(?P<master>{_FULL_ID})_)?(?P<pass_id>{_FULL_ID})()()(){_END}",
    re.IGNORECASE | re.ASCII,
)


class FileName(NamedTuple):
    """The parts of a name. The band is upper case, the try as written, the rest lower case; absent parts are empty."""

    prefix: str
    master: str
    pass_id: str
    band: str
    antenna: str
    polarisation: str
    try_name: str
    extension: str

    @property
    def channel(self) -> str:
        """The antenna and the polarisation, as the name has them."""
        return self.antenna + self.polarisation


def parse_name(name: str) -> FileName | None:
    """Split the name of a delivered file into its parts.

    Any other name gives None, also those of sidecars and litter such as `._*`, `.aux.xml` and `.ovr`.
    """
    match = _NAME.fullmatch(name) or _WITHOUT_BAND.fullmatch(name)
    if match is None:
        return None
    prefix, master, pass_id, band, antenna, polarisation, try_name, extension = match.groups("")
    return FileName(
        prefix.lower(),
        master.lower(),
        pass_id.lower(),
        band.upper(),
        antenna,
        polarisation.lower(),
        try_name,
        extension.lower(),
    )


def split_pass_id(pass_id: str) -> tuple[str, str, str]:
    """Split a pass id into campaign, flight and pass. A mosaic may have only the first."""
    if re.fullmatch(_FULL_ID, pass_id):
        return pass_id[:8], pass_id[8:10], pass_id[10:]
    return pass_id[:8], "", ""


def is_same_campaign(pass_id: str, other: str) -> bool:
    """Tell whether two passes are of one campaign. Only then do their tries compare, since each numbers its own."""
    return split_pass_id(pass_id)[0] == split_pass_id(other)[0]
