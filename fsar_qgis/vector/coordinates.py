"""Coordinates as people head and type them in a table."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

# The surest first: Länge and Breite also mean a plot's length and width.
_IN_DEGREES = (
    (
        ("lon", "long", "lng", "longitude", "longitud", "longitudine", "langengrad", "laengengrad", "lengtegraad"),
        ("lat", "latitude", "latitud", "latitudine", "breitengrad", "breedtegraad"),
    ),
    (("lange", "laenge"), ("breite",)),
)
_UNKNOWN_SYSTEM = (
    ("x", "e", "east", "easting", "rechtswert", "ostwert", "xcoord"),
    ("y", "n", "north", "northing", "hochwert", "nordwert", "ycoord"),
)
# The last words of the headings in well-known products.
_ADJUSTED = ("adj decimal longitude", "adj decimal latitude")  # NEON: a tree's own place, beside that of its plot
_OF_PRODUCTS = (
    ("lon lowestmode", "lat lowestmode"),  # GEDI: the ground
    ("longitude bin 0", "latitude bin 0"),  # GEDI: the waveform's start, in a file without the ground
    ("lon ph", "lat ph"),  # ICESat-2: a photon
    ("photon lon", "photon lat"),  # ICESat-2: a segment's reference photon
    ("segments longitude", "segments latitude"),  # ICESat-2: land and ice, under the name of their group
    ("longitude 20 m", "latitude 20 m"),
    ("location long", "location lat"),  # FLUXNET
)
_IGNORED_WORDS = re.compile(
    r"wgs|84|1984|epsg|4326|dd|dms|deg|degrees?|grad|in|dec|decimal|dez|dezimal|dezimalgrad|gps|gnss|geo|geogr"
    r"|geogra(f|ph)ische|plot|site|point|cent(er|re)|coord(inate)?|koordinate"
)
_IGNORED_GRID_WORDS = re.compile(r"m|utm|gk|\d+")
_NUMBER = r"\d+(?:\.\d*)?"
_PLAIN = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?", re.IGNORECASE)
_ANGLE = re.compile(
    rf"(?P<before>[-+NSEW]?)\s*(?P<degrees>{_NUMBER})\s*[°º]?"
    rf"(?:\s*(?<=[°º\s])(?P<minutes>{_NUMBER})\s*['′’]?(?:\s*(?<=['′’\s])(?P<seconds>{_NUMBER})\s*(?:[\"″”]|'')?)?)?"
    r"\s*(?P<after>[NSEW]?)"
)

_Columns = tuple[list[int], list[int], bool]


def words_of(heading: str) -> list[str]:
    """Split a heading into words in lower case, without accents. `decimalLongitude` has two."""
    plain = "".join(letter for letter in unicodedata.normalize("NFKD", heading) if not unicodedata.combining(letter))
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", plain).lower())


def coordinate_columns(headings: Sequence[str]) -> _Columns | None:
    """Find the columns that may be east and north, and whether they are headed as longitude and latitude."""
    words = [words_of(heading[:80]) for heading in headings]
    return _ending_in(words, [_ADJUSTED]) or _plainly_headed(words) or _ending_in(words, _OF_PRODUCTS)


def _ending_in(words: Sequence[list[str]], pairs: Sequence[tuple[str, str]]) -> _Columns | None:
    """Find the columns whose headings end in the words of a pair, for the first pair that has any."""
    for pair in pairs:
        east, north = ([i for i, own in enumerate(words) if own[-len(end) :] == end] for end in map(str.split, pair))
        if east and north:
            return east, north, True
    return None


def _plainly_headed(words: Sequence[list[str]]) -> _Columns | None:
    """Find the columns that are headed with nothing but a coordinate's name, its unit and its system."""
    words = [[word for word in own if not _IGNORED_WORDS.fullmatch(word)] for own in words]
    for pair in (*_IN_DEGREES, _UNKNOWN_SYSTEM):
        in_degrees = pair is not _UNKNOWN_SYSTEM
        if in_degrees:  # as in Latitude (°N)
            cores = [[word for word in own if word not in ("e", "n", "x", "y")] for own in words]
        else:
            cores = [[word for word in own if not _IGNORED_GRID_WORDS.fullmatch(word)] for own in words]
        east, north = ([i for i, core in enumerate(cores) if len(core) == 1 and core[0] in names] for names in pair)
        if east and north:
            return east, north, in_degrees
    return None


def parse_coordinate(text: str, hemispheres: str) -> float | None:
    """Parse a number with a decimal point or comma, or return None.

    With `hemispheres`, `EW` or `NS`, an angle like 64°11'59.3"N is understood too.
    """
    text = text.strip().lstrip("'").replace("−", "-").replace(",", ".").upper()
    if _PLAIN.fullmatch(text):
        return float(text)
    angle = _ANGLE.fullmatch(text) if hemispheres and len(text) < 60 else None
    if angle is None:
        return None
    sign = angle["before"] + angle["after"]
    degrees, minutes, seconds = (float(angle[part] or 0) for part in ("degrees", "minutes", "seconds"))
    is_overfull = max(minutes, seconds) >= 60 or (minutes and degrees % 1) or (seconds and minutes % 1)
    if sign not in ("", "+", "-", *hemispheres) or is_overfull:
        return None
    return (degrees + minutes / 60 + seconds / 3600) * (-1 if sign in ("-", "S", "W") else 1)
