"""How much of each plot or other feature lies in shadow and in layover."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from ..base.control import Control
from ..base.crs import is_on_earth
from ..base.errors import FormatError, InputError, ProductError
from ..base.i18n import tr
from ..dem.heights import Dem
from ..illumination.gentleness import is_gentle
from ..illumination.profiles import RowProfiles
from ..illumination.samples import hidden_samples
from ..illumination.visibility import LAYOVER, NO_CODE, SHADOW, shadow_and_layover
from ..mapping.lookup import SceneMapping, has_height_tables
from ..mapping.vectors import TransformedGeometry, transform_features
from ..raster.grid import Grid
from ..raster.lazy import Raster
from ..resample.sampling import sample
from ..vector.geometry import clip_to_box, densified, geometry_calls, linear_parts
from ..vector.table import Features
from ..vector.wkb import POLYGON
from .placement import onto_profiles, to_cells
from .sums import Weights, sum_plots

_CODES = np.array([[SHADOW], [LAYOVER]], np.uint8)
_MANY = 100  # features, from which a look at the whole swath costs less than placing each


def quiet(control: Control) -> Control:
    """Return the control for a side step, whose doubts are logged without a warning."""
    return replace(control.part(1, 1), warning=control.info)


@contextmanager
def if_possible(control: Control) -> Iterator[None]:
    """Give up the search for shadow and layover, with a line in the log, where the product does not allow it."""
    try:
        yield
    except (FormatError, InputError, ProductError) as error:
        control.info(tr("Shadow and layover cannot be told. {reason}").format(reason=error))


class Visibility:
    """The shadow and the layover along a scene's profiles, and how much of a shape they take."""

    def __init__(self, profiles: RowProfiles, *, at_one_place: bool = False) -> None:
        self.profiles, self.codes = profiles, shadow_and_layover(profiles, at_one_place=at_one_place)

    @classmethod
    def of(cls, mapping: SceneMapping, dem: Dem | None, control: Control) -> Visibility:
        """Find them on a DEM, or else on the product's heights."""
        if dem is None and not has_height_tables(mapping.scene):  # deriving them must not warn either
            mapping = SceneMapping.open(mapping.scene, control)
        return cls(RowProfiles(mapping, dem, control))

    def spares(self, count: int) -> bool:
        """Tell whether so many features need not be placed, because the whole swath hides nothing."""
        return count >= _MANY and is_gentle(self.profiles)

    def on_profiles(self, shapes: Sequence[TransformedGeometry]) -> np.ndarray:
        """Return (shapes, 2): the shares in shadow and in layover of shapes on the grid of the profiles."""
        return _shares(shapes, self.codes, self.profiles.control)

    def in_slc(self, shapes: Sequence[TransformedGeometry]) -> np.ndarray:
        """Return (shapes, 2): the shares in shadow and in layover of the samples of shapes on the grid of the SLC."""
        return _shares(shapes, hidden_samples(self.profiles, self.codes), self.profiles.control)


def _shares(shapes: Sequence[TransformedGeometry], codes: Raster, control: Control) -> np.ndarray:
    """Count the cells in polygons, and those at the vertices of what holds no cell. NaN for shapes beside the grid."""
    polygons = [shape._replace(parts=[part for part in shape.parts if part.kind == POLYGON]) for shape in shapes]
    sums = sum_plots(polygons, codes, None, _count_codes, control).values
    paths = [(n, part.paths[0]) for n, shape in enumerate(shapes) if not sums[n, 0] for part in shape.parts]
    if paths:
        owners = np.repeat([number for number, _ in paths], [len(path) for _, path in paths])
        rows, cols, _ = np.concatenate([path for _, path in paths]).T
        np.add.at(sums, owners, _tallies(sample(codes, rows, cols, "nearest")).T)
    return sums[:, 1:] / np.where(sums[:, :1], sums[:, :1], np.nan)


def _tallies(codes: np.ndarray) -> np.ndarray:
    """Return (3, cells) for codes of (1, cells): whether each is known, in shadow, and in layover."""
    is_known = codes != NO_CODE
    return np.vstack([is_known, is_known & (codes & _CODES > 0)])


def _count_codes(codes: np.ndarray, _incidence: object, _weights: Weights | None) -> tuple[np.ndarray, np.ndarray]:
    tallies = _tallies(codes)
    return tallies[0], tallies.sum(axis=1)


def count_hidden(features: Features, mapping: SceneMapping, dem: Dem | None, control: Control) -> int:
    """Count the features, on the map or in slant range, that lie wholly or partly in shadow or layover."""
    control, shares = quiet(control), np.zeros((0, 2))
    with if_possible(control):
        visibility = Visibility.of(mapping, dem, control)
        if visibility.spares(len(features)):
            return 0
        if is_on_earth(features.crs):
            transform = onto_profiles(visibility.profiles, features.source, control)
            shares = visibility.on_profiles(transform_features(features, transform))
        else:
            shares = visibility.in_slc(_on_grid(features, mapping.slc))
    return int((shares > 0).any(axis=1).sum())


def _on_grid(features: Features, slc: Grid) -> list[TransformedGeometry]:
    """Return features in slant range in the SLC's rows and columns, with a vertex in each sample of a line."""
    box = 0.0, -float(slc.rows), float(slc.cols), 0.0
    with geometry_calls(features.source):
        inside = [clip_to_box(linear_parts(geometry), box) if geometry else [] for geometry in features.geometries]
    return to_cells([TransformedGeometry([densified(part, 1) for part in own], 1) for own in inside], slc.to_index)
