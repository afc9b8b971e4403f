"""Names the likely mistake behind heights that do not fit the product's: their kind, their unit or their geoid.

Trees stand on a DEM, and may be in the product's heights too. So the tests rest on open ground wherever there is some.
"""

from __future__ import annotations

from enum import Enum, auto

import numpy as np

from ..base.i18n import tr
from ..mapping.lookup import TRUSTED_METRES
from .comparison import Comparison
from .reading import FOOT

_TALLEST_TREE = 90.0  # metres, as are the next four
_TALLEST_CANOPY = 55.0  # the median of a forest
_TALLEST_UNDERSTOREY = 40.0  # the lowest twentieth of a forest
_AGREEMENT = 3.0  # between two models of open ground
_CLEARLY_BELOW = -10.0
_SOME = 0.03  # the share of the places that is more than chance


class Mistake(Enum):
    """What may be wrong with how given heights were described."""

    ABOVE_GROUND = auto()
    NOT_ABOVE_GROUND = auto()
    FEET = auto()
    FAR_OFF = auto()
    GEOID_FORGOTTEN = auto()
    GEOID_TWICE = auto()

    @property
    def is_gross(self) -> bool:
        """Whether it spoils all heights so much that further warnings about them would only repeat it."""
        return self not in (Mistake.GEOID_FORGOTTEN, Mistake.GEOID_TWICE)


def likely_mistake(comparison: Comparison) -> Mistake | None:
    """Return the one mistake that best explains the comparison, if there is any."""
    if comparison.reference.is_ground:
        if _is_canopy_in_feet(comparison):
            return Mistake.FEET
        return Mistake.NOT_ABOVE_GROUND if _looks_absolute(comparison) else None
    if _looks_above_ground(comparison):
        return Mistake.ABOVE_GROUND
    if _looks_like_feet(comparison):
        return Mistake.FEET
    if abs(median_difference(comparison)) > TRUSTED_METRES:
        return Mistake.FAR_OFF
    if _is_off_by_geoid(comparison):
        return Mistake.GEOID_TWICE if comparison.reference.undulation else Mistake.GEOID_FORGOTTEN
    return None


def warning_about(mistake: Mistake, comparison: Comparison) -> str:
    """Return the text that names a mistake and its remedy."""
    message = {
        Mistake.ABOVE_GROUND: tr(
            "{path}: Looks like heights above the ground, such as a canopy height model: its values are about "
            "{value:.0f} m where the product's heights are {own:.0f} m. If so, set `heights` to ground."
        ),
        Mistake.NOT_ABOVE_GROUND: tr(
            "{path}: `heights` is ground, but values of about {value:.0f} m look like heights above the ellipsoid or "
            "sea level: the product's are {own:.0f} m. Correct `heights`, or check the unit."
        ),
        Mistake.FEET: tr(
            "{path}: Heights differ from the product's by {median:+.0f} m, and look like feet. If so, multiply them "
            "by 0.3048, or declare the unit in the file."
        ),
        Mistake.FAR_OFF: tr(
            "{path}: Heights differ from the product's by {median:+.0f} m. Beyond {limit:.0f} m the polynomials cannot "
            "be trusted. Check their unit, no-data value and `height_offset`."
        ),
        Mistake.GEOID_FORGOTTEN: tr(
            "{path}: Heights differ from the product's by {median:+.1f} m. Unless trees explain that, it looks like a "
            "forgotten geoid. If they are above sea level, set `heights` or `geoid`."
        ),
        Mistake.GEOID_TWICE: tr(
            "{path}: With the geoid, heights differ from the product's by {median:+.1f} m. Unless trees explain that, "
            "the geoid is one too many. If they are ellipsoidal already, set `heights` to ellipsoid."
        ),
    }[mistake]
    skips_zeros = mistake is Mistake.NOT_ABOVE_GROUND  # of which open ground, at 0, tells nothing
    return message.format(
        path=comparison.reference.subject,
        median=median_difference(comparison),
        value=np.median(comparison.values[comparison.values != 0] if skips_zeros else comparison.values),
        own=np.median(comparison.own),
        limit=TRUSTED_METRES,
    )


def median_difference(comparison: Comparison) -> float:
    """Return how far the given heights usually lie above the product's, fill values aside."""
    return float(np.median(comparison.differences[comparison.is_sound]))


def could_be_trees(comparison: Comparison) -> bool:
    """Tell whether the values, wherever the site lies, are in the range of a canopy height model."""
    low, middle, high = np.percentile(comparison.values[comparison.is_sound], [2, 50, 98])
    return bool(low > -5 and middle < _TALLEST_CANOPY and high < _TALLEST_TREE and comparison.is_varied)


def _geoid_shift(comparison: Comparison) -> float:
    """Return the difference on open ground if the geoid were forgotten or, where one is applied, not wanted."""
    return (comparison.undulation or 0.0) * (1 if comparison.reference.undulation else -1)


def _spread(values: np.ndarray) -> float:
    return float(np.ptp(np.percentile(values, [20, 80])))


def _share_at(differences: np.ndarray, level: float, tolerance: float = _AGREEMENT) -> float:
    return float(np.mean(np.abs(differences - level) < tolerance))


def _looks_above_ground(comparison: Comparison) -> bool:
    """Tell whether the values are those of trees, and fit the product's ground neither with the geoid nor without."""
    if not could_be_trees(comparison):
        return False
    differences, levels = comparison.differences, (0.0, _geoid_shift(comparison))
    is_zero = np.abs(comparison.values) < 1
    is_open = comparison.is_smooth & comparison.is_sound & ~is_zero
    if is_open.sum() > _SOME * np.sum(~is_zero) and any(
        _share_at(differences[is_open], level) > 0.3 for level in levels
    ):
        return False
    low, middle = np.percentile(differences[comparison.is_sound], [5, 50])
    if middle - min(levels) < -_TALLEST_CANOPY:  # deeper than trees in the product's heights can explain
        return True
    is_rough = comparison.is_smooth[~is_zero].sum() < 0.5 * np.sum(~is_zero)
    if is_zero.mean() < _SOME:  # a closed canopy that lies under the ground
        has_own_relief = _spread(comparison.values) > max(2 * _spread(comparison.own), _AGREEMENT)  # in coarse cells
        return bool((is_rough or has_own_relief) and middle - min(levels) < _CLEARLY_BELOW)
    if not is_rough and np.percentile(comparison.values, 98) < -_CLEARLY_BELOW:  # a coastal plain
        return False
    if low > -_AGREEMENT and np.median(differences[is_zero]) < _CLEARLY_BELOW:  # a forest with a missing tile
        return False
    return all(_share_at(differences[is_zero], level) < 0.75 for level in levels)  # else the zeros are the sea


def _looks_like_feet(comparison: Comparison) -> bool:
    """Tell whether the heights would fit as feet, and are too high for trees or have 3.3 times the product's relief."""
    if comparison.reference.metres_per_unit != 1:
        return False
    as_metres = comparison.differences[comparison.is_sound]
    as_feet = as_metres - (1 - FOOT) * comparison.values[comparison.is_sound]
    levels = np.array([0.0, _geoid_shift(comparison)])
    misfits = np.median(as_feet) - levels
    if np.median(as_metres) - levels.max() > _TALLEST_CANOPY:
        fits = (misfits > -_TALLEST_UNDERSTOREY) & (misfits < _TALLEST_CANOPY)
        return bool(fits.any() and _spread(as_feet) <= _spread(as_metres))
    has_relief = as_metres.size >= 10 and _spread(as_metres) > _AGREEMENT
    # Trees shrink to 0.3 as well, so the fit must improve by more than that.
    return bool(has_relief and np.abs(misfits).min() < _AGREEMENT and _spread(as_feet) < 0.2 * _spread(as_metres))


def _is_off_by_geoid(comparison: Comparison) -> bool:
    """Tell whether the ground of the given heights lies off the product's by about the local geoid."""
    differences, shift = comparison.differences[comparison.is_sound], _geoid_shift(comparison)
    low, middle = np.percentile(differences, [5, 50])
    if comparison.undulation is None:  # all that is known is that a surface rarely lies far below the terrain
        return comparison.reference.undulation is None and not _CLEARLY_BELOW <= middle <= 60
    if abs(shift) <= _AGREEMENT:
        return False
    tolerance = max(2.0, 0.3 * abs(shift))
    on_open = differences[comparison.is_smooth[comparison.is_sound]]
    if on_open.size > _SOME * differences.size:
        if _share_at(on_open, 0, min(_AGREEMENT, abs(shift) / 4)) > 0.15:
            return False
        # Among crowns, smooth places are the ground only if little lies below them.
        is_ground = 2 * on_open.size > differences.size or low > shift - tolerance / 2 or shift < 0
        # Where the product's heights include trees, the open ground is the highest part.
        if is_ground and (np.abs(np.percentile(on_open, [25, 50, 85]) - shift) < tolerance).any():
            return True
        if 2 * on_open.size > differences.size:
            return False
    if shift < 0:  # a closed canopy that lies under the ground
        return bool(shift - tolerance < middle < _CLEARLY_BELOW / 2)
    is_too_tall = low > _TALLEST_UNDERSTOREY or middle > _TALLEST_CANOPY
    return bool(is_too_tall and low > shift - tolerance and middle - shift < _TALLEST_CANOPY)


def _is_canopy_in_feet(comparison: Comparison) -> bool:
    """Tell whether heights above the ground start at 0, and are too tall for trees unless they are feet."""
    low, high = np.percentile(comparison.values[comparison.is_sound], [2, 90])
    is_tall = _TALLEST_TREE * 0.8 < high < _TALLEST_TREE / FOOT
    in_metres = comparison.reference.metres_per_unit == 1
    return bool(in_metres and is_tall and low < high / 2 and not _follows_terrain(comparison))


def _follows_terrain(comparison: Comparison) -> bool:
    """Tell whether the smooth places rise and fall with the product's heights, as no trees do."""
    is_open = comparison.is_smooth & comparison.is_sound & (comparison.values != 0)
    if is_open.sum() < max(10, _SOME * is_open.size):
        return False
    values = comparison.values[is_open]
    return _spread(values - comparison.own[is_open]) < 0.5 * _spread(values)


def _looks_absolute(comparison: Comparison) -> bool:
    """Tell whether values said to be above the ground are too high or too low for that, or follow the terrain."""
    values = comparison.values[comparison.is_sound]
    is_raised = values != 0  # the zeros may be a missing tile
    if not is_raised.any():
        return False
    low, middle = np.percentile(values[is_raised], [5, 50])
    if np.ptp(values) == 0 or values.size < 10:  # a few tall trees are no canopy
        return not _CLEARLY_BELOW < middle < _TALLEST_TREE
    return bool(low > _TALLEST_UNDERSTOREY or not -5 < middle < _TALLEST_CANOPY or _follows_terrain(comparison))
