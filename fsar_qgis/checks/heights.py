"""The height polynomials and `slantdem` against the geometry of the reference track and its frame."""

from __future__ import annotations

import numpy as np

from ..base.crs import LONLAT, Transform
from ..base.i18n import tr, translatable
from ..mapping.lookup import HEIGHT_TERMS
from ..mapping.track_heights import fit_line
from ..product.model import ProductFile
from ..product.tracks import read_fixpoint, read_reference_track
from ..sar.frames import centred_to_local, geodetic_to_centred
from .comparison import Comparison, Figure, Skipped
from .figures import median, ranked
from .subject import Subject, lacking, need
from .tables import values_under

_LIFT = 100.0  # metres
_MOST_BEND = 10.0  # metres


def _places(subject: Subject) -> list[np.ndarray]:
    """Row, column, longitude, latitude and height of the cells in `table_windows`."""
    mapping = subject.mapped_scene().mapping
    need(subject.scene, "sr2geo_az", "sr2geo3d_h0")
    heights, to_lonlat, places = mapping.own_heights, Transform(mapping.grid.crs, LONLAT), []
    if heights.grid.shape != mapping.grid.shape:
        raise Skipped(tr("Its files are not on one grid."))
    for window, _ in subject.table_windows:
        rows, cols = np.broadcast_arrays(*window.lattice())
        places.append(np.array([rows, cols, *to_lonlat(*mapping.grid.to_world(rows, cols)), heights.read(window)[0]]))
    return places


def _line(subject: Subject) -> tuple[np.ndarray, np.ndarray]:
    """A point of the reference track and its direction, Earth-centred."""
    track = read_reference_track(subject.scene)
    if track is None:
        raise lacking("reftr")
    line = fit_line(track.centred)
    if not line.bend <= _MOST_BEND:
        raise Skipped(tr("The reference track is not straight."))
    return line.point[:, 0], line.direction


def polynomials(subject: Subject) -> Figure:
    """Compare the height polynomials with the geometry of the track.

    Spacings, squint and origin come from the tables at their own heights, so only the lift is predicted.
    """
    mapping = subject.mapped_scene().mapping
    need(subject.scene, *HEIGHT_TERMS)  # terms that are derived from the track would agree with it whatever it is
    start, ahead = _line(subject)
    lifts, metres, indices = np.array([[0], [-_LIFT], [_LIFT]]), [], []
    for place in subject.cached(_places):
        rows, cols, lon, lat, heights = place[:, ::8, ::8].reshape(5, -1)
        points = np.moveaxis(geodetic_to_centred(lon, lat, heights + lifts), 0, -1) - start
        metres.append(np.stack([points @ ahead, np.linalg.norm(np.cross(points, ahead), axis=-1)], axis=-1))
        indices.append(np.stack(mapping.to_slant(np.tile(rows, (3, 1)), cols, heights + lifts), axis=-1))
    # By lift and point: metres along the track and away from it, and the tables' azimuth and range.
    both = np.concatenate([np.hstack(metres), np.hstack(indices)], axis=-1)
    both = both[:, np.isfinite(both).all(axis=(0, 2))]
    if both.shape[1] < 20:
        raise Skipped(tr("Too few samples are valid in both."))
    usual, moves = both[0] - both[0].mean(axis=0), both[1:] - both[0]
    misses = moves[..., :2] - moves[..., 2:] @ np.linalg.lstsq(usual[:, 2:], usual[:, :2], rcond=None)[0]
    size = max(median(np.hypot(*miss.T)) for miss in misses)
    text = tr("{size:.2f} m for a point 100 m above or below the tables' heights.").format(size=size)
    return Figure.within(0.5, size, text)  # a wrong sign of the quadratic term gives about 1 m


def slantdem(subject: Subject, file: ProductFile) -> Figure:
    """Measure how far `slantdem` lies from the tables' heights, in the track's frame."""
    fixpoint = read_fixpoint(subject.scene)
    if fixpoint is None:
        raise lacking("fixpoint")
    local = (centred_to_local(geodetic_to_centred(*place[2:]), fixpoint)[2] for place in subject.cached(_places))
    metres = ranked((median(theirs - ours) for ours, theirs in zip(local, values_under(subject, file))), 0.5)
    text = tr("{height:+.2f} m against the tables' heights in the track's frame.").format(height=metres)
    return Figure.within(1.0, metres, text)  # errors of interpolation cancel in the median


COMPARISONS = (
    Comparison(
        "polynomials",
        polynomials,
        (),
        translatable("The height polynomials against the reference track"),
        translatable("0.5 m"),
        translatable(
            "Positions on your own DEM, and shadow and layover. Results on the product's heights need neither."
        ),
        translatable("Copy GTC-LUT and RGI-TRACK again from one try. Until they agree, use no DEM of your own."),
    ),
    Comparison(
        "slantdem",
        slantdem,
        ("slantdem", "slantdem_full"),
        translatable("slantdem against the tables' heights and the track's fixpoint"),
        translatable("1 m"),
        translatable("Whether the plugin's local heights are those of the product."),
        translatable("Do not compare a DEM in the local frame with slantdem, or allow for the difference."),
    ),
)
