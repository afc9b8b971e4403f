"""Where the aircraft flew."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest

import numpy as np

from ..base.choices import Band
from ..base.control import Control
from ..base.crs import LONLAT
from ..base.errors import ProductError
from ..base.files import PathLike
from ..base.i18n import tr
from ..product.matching import ProductLike, checked_band, folder_of, given_products
from ..product.scene import Scene
from ..product.tracks import Track, read_tracks
from ..steps.arguments import protect_features
from ..steps.features import from_each
from ..steps.job import explained
from ..vector import wkb
from ..vector.table import Features
from ..vector.writing import write_features

_IDENTITY = dict.fromkeys(("campaign", "flight", "pass", "try", "band", "channel", "kind"), str)
_MEASURES = ("gps_time", "height", "pitch_deg", "roll_deg", "heading_deg", "deviation")
_FIELDS_PER_MASTER = {"error_x": float, "error_y": float, "error_z": float, "master": str}
LINE_FIELDS = {**_IDENTITY, "start_time": float, "end_time": float}

_MOST_VERTICES = 5000

SceneTracks = Sequence[tuple[Scene, Track]]


@explained
def tracks(
    product: ProductLike,
    output: PathLike | None = None,
    *,
    band: Band | None = None,
    output_points: PathLike | None = None,
    control: Control | None = None,
) -> Features:
    """Read the real and the reference track of each pass.

    Args:
        product: The folder of a pass, a flight or a campaign, or a result of `open_product`.
        output: A vector file to write the lines to.
        band: Only the tracks of this frequency band. By default, those of all.
        output_points: A vector file to write every sample to, with its attitude in degrees and its errors in metres.

    Returns:
        `Features`: lines in longitude, latitude and metres above the ellipsoid.
    """
    control = control or Control()
    found = find_tracks(product, band, control, [output, output_points])
    lines = track_lines(found)
    if output_points:
        write_features(track_points(found), output_points, control)
    if output:
        write_features(lines, output, control)
    return lines


def find_tracks(
    product: ProductLike, band: Band | None, control: Control, outputs: Sequence[PathLike | None] = ()
) -> SceneTracks:
    """Read the tracks of every pass and band, each with its scene. Raise if one of `outputs` cannot be written."""
    letter, products = checked_band(band), given_products(product, control)
    protect_features(outputs, None, [], products)
    scenes = [Scene(found, own) for found in products for own in found.bands if letter in ("", own)]
    message = tr(
        "Holds no tracks: they are in RGI-TRACK and INF-TRACK, and a mosaic has none. Check `product` and `band`."
    )
    if_none = ProductError(folder_of(product), message)
    return from_each(scenes, lambda scene: [(scene, track) for track in read_tracks(scene)], control, if_none)


def _identity(scene: Scene, track: Track) -> tuple[str, ...]:
    product = scene.product
    return product.campaign, product.flight, product.pass_, product.try_name, scene.band, track.channel, track.kind


def track_lines(found: SceneTracks) -> Features:
    """Return each track as a 3D line of at most 5,000 vertices, with the columns `LINE_FIELDS`."""
    geometries, rows = [], []
    for scene, track in found:
        samples = np.flatnonzero(np.isfinite(track.centred).all(axis=0))
        samples = samples[np.unique(np.linspace(0, len(samples) - 1, _MOST_VERTICES).round().astype(int))]
        geometries.append(wkb.encode([wkb.Part(wkb.LINE, [track.geodetic(samples).T])], with_z=True, multi=False))
        rows.append((*_identity(scene, track), *track.time[samples[[0, -1]]].tolist()))
    return Features(LONLAT, geometries, dict(zip(LINE_FIELDS, map(list, zip(*rows)))))


def _master_suffixes(found: SceneTracks) -> list[str]:
    most = max((len(track.baseline_errors) for _, track in found), default=0)
    return ["", *(f"_{number}" for number in range(2, most + 1))]


def point_fields(found: SceneTracks) -> dict[str, type]:
    """Return the type of each column of `track_points`. Those of a pass's second master end in `_2`, and so on."""
    of_masters = {
        name + suffix: kind for suffix in _master_suffixes(found) for name, kind in _FIELDS_PER_MASTER.items()
    }
    return {**_IDENTITY, **dict.fromkeys(_MEASURES, float), **of_masters}


def track_points(found: SceneTracks) -> Features:
    """Return a 3D point for each sample of the real tracks, and of a reference track that was delivered alone."""
    geometries: list[bytes] = []
    columns: dict[str, list[object]] = {name: [] for name in point_fields(found)}
    with_real = {scene for scene, track in found if track.kind == "real"}
    for scene, track in found:
        if track.kind != "real" and scene in with_real:
            continue
        samples = np.flatnonzero(np.isfinite(track.centred).all(axis=0))
        position, unknown = track.geodetic(samples), np.full(track.centred.shape, np.nan)
        geometries += [wkb.point(*point) for point in position.T.tolist()]
        pitch, roll, heading = np.degrees(unknown if track.attitude is None else track.attitude)[:, samples]
        deviation = (unknown[0] if track.deviation is None else track.deviation)[samples]
        measures = dict(zip(_MEASURES, (track.time[samples], position[2], pitch, roll, heading % 360, deviation)))
        texts: dict[str, str | None] = dict(zip(_IDENTITY, _identity(scene, track)))
        for suffix, master in zip_longest(_master_suffixes(found), track.baseline_errors):
            errors = track.baseline_errors.get(master, unknown)[:, samples]
            measures.update({f"error_{axis}{suffix}": values for axis, values in zip("xyz", errors)})
            texts[f"master{suffix}"] = master or None
        for name, values in measures.items():
            columns[name] += [value if value == value else None for value in values.tolist()]
        for name, text in texts.items():
            columns[name] += [text] * len(samples)
    return Features(LONLAT, geometries, columns)
