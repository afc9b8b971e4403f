"""The words and the defaults that arguments take. Jobs and algorithms both read them here, without numpy.

A choice's number is its place in the list, so new words go at the end.
"""

from __future__ import annotations

from typing import Any, Final, Literal, get_args

from .errors import require_one_of

Band = Literal["X", "C", "S", "L", "P"]
Basis = Literal["pauli", "lexicographic"]
Format = Literal["rat", "cog"]
Frame = Literal["ellipsoid", "local"]
HeightReference = Literal["auto", "ellipsoid", "egm96", "egm2008", "ground"]
InputKind = Literal["auto", "slc", "amp", "gamma0_db", "beta0_db", "sigma0_db"]
Masking = Literal["none", "shadow", "all"]
Polarimetric = Literal["haalpha", "freeman", "t3", "c3", "copol_phase", "copol_coherence"]
Polarisation = Literal["hh", "hv", "vh", "vv"]
Resampling = Literal["auto", "nearest", "bilinear", "cubic", "average", "mode"]
Scale = Literal["db", "power", "amplitude"]
Target = Literal["beta0", "sigma0", "gamma0"]
TerrainTarget = Literal["beta0", "sigma0", "gamma0", "gamma0_flat"]
Tomographic = Literal["fourier", "capon"]

AUTO: Final = "auto"
DEFAULT_BASIS: Final = "pauli"
DEFAULT_FORMAT: Final = "rat"
DEFAULT_FRAME: Final = "ellipsoid"
DEFAULT_SCALE: Final = "db"
DEFAULT_TARGET: Final = "sigma0"
DEFAULT_MAP_TARGET: Final = "gamma0"
DEFAULT_MASKING: Final = "none"
DEFAULT_MAP_MASKING: Final = "shadow"
DEFAULT_POLARIMETRIC: Final = "haalpha"
DEFAULT_WINDOW: Final = 1
DEFAULT_LOOKS: Final = 1
DEFAULT_COHERENCE_LOOKS: Final = 5
DEFAULT_TOMOGRAPHIC: Final = "fourier"
DEFAULT_HEIGHT_MIN: Final = -20.0
DEFAULT_HEIGHT_MAX: Final = 80.0
DEFAULT_HEIGHT_STEP: Final = 1.0


def word_for(value: object, words: tuple[str, ...]) -> str | None:
    """Find the word that a value stands for: itself in any letter case, or its number."""
    text = str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()
    if text.isdecimal():
        return words[int(text)] if int(text) < len(words) else None
    return next((word for word in words if word.lower() == text.lower()), None)


def choice(name: str, value: object, choices: object) -> Any:
    """Check the argument `name` against one of the types above, and return its word."""
    word = word_for(value, get_args(choices))
    require_one_of(name, word, get_args(choices))
    return word
