"""Flight tracks, from RAT and NetCDF alike, in whichever frame was delivered."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Callable

import numpy as np

from ..base.errors import FormatError, ProductError
from ..base.i18n import tr
from ..formats.netcdf import read_variables
from ..formats.rat import read_array
from ..sar.frames import centred_to_geodetic, local_to_centred, sar_to_local
from .model import ProductFile
from .scene import Scene


@dataclass(frozen=True)
class Track:
    """Arrays of (3, samples) at the GPS week seconds `time`. What was not delivered is None."""

    kind: str  # real or reference
    channel: str
    time: np.ndarray
    centred: np.ndarray
    attitude: np.ndarray | None = None  # pitch, roll and heading in radians
    deviation: np.ndarray | None = None  # (samples): metres from the reference track
    baseline_error: np.ndarray | None = None  # ahead, left and up, summed over the iterations
    master: str = ""

    def geodetic(self, samples: np.ndarray) -> np.ndarray:
        return centred_to_geodetic(self.centred[:, samples])


class _Variables:
    """The arrays of some track files by name, read when first asked for. The first file that has a name wins."""

    def __init__(self, files: list[ProductFile]) -> None:
        self._readers: dict[str, tuple[Path, Callable[[], np.ndarray]]] = {}
        for file in files:
            if file.name.extension == "nc":
                for name, values in read_variables(file.path).items():
                    self._readers.setdefault(name, (file.path, values.copy))
            elif file.name.extension == "rat":
                name = file.name.prefix + (f"_{file.name.master}" if file.name.prefix == "baseline_error" else "")
                self._readers.setdefault(name, (file.path, partial(read_array, file.path)))

    def names(self, start: str) -> list[str]:
        return sorted(name for name in self._readers if name.startswith(start))

    def get(self, *names: str) -> tuple[Path, np.ndarray] | None:
        for name in names:
            if name in self._readers:
                path, read = self._readers[name]
                return path, read().real.astype(float)
        return None

    def series(self, name: str) -> np.ndarray | None:
        """(4, samples): time and three values, resampled in space if that exists."""
        found = self.get(f"{name}_resa", name)
        if found is None:
            return None
        path, values = found
        values = np.squeeze(values)
        if values.ndim != 2 or 4 not in values.shape:
            raise _misshapen(path, values)
        values = values if len(values) == 4 else values.T
        if np.isfinite(values).all(axis=0).sum() < 2:
            raise _misshapen(path, values)
        return values

    def fixpoint(self) -> np.ndarray | None:
        found = self.get("fixpoint")
        if found is None:
            return None
        path, values = found[0], found[1].ravel()
        if values.size != 3 or not np.isfinite(values).all():
            raise _misshapen(path, values)
        return np.array([*np.degrees(values[:2]), values[2]]) if path.suffix.lower() == ".nc" else values


def _misshapen(path: Path, values: np.ndarray) -> FormatError:
    message = tr("Holds an array of {shape} that is no usable track data. Copy the file again.")
    return FormatError(path, message.format(shape=" × ".join(map(str, values.shape))))


def track_files(scene: Scene) -> list[ProductFile]:
    """RGI's before INF's, and the primary antenna's first channel before the others."""
    files = [file for file in scene.product.files if file.kind.section == "tracks" and file.name.band == scene.band]
    return sorted(files, key=lambda file: (file.name.master, file.name.antenna, file.name.polarisation, file.path))


def read_fixpoint(scene: Scene) -> np.ndarray | None:
    """Longitude and latitude in degrees, and height."""
    return _Variables([file for file in track_files(scene) if file.name.prefix in ("fixpoint", "refgeom")]).fixpoint()


def _centred(variables: _Variables, name: str, scene: Scene) -> np.ndarray | None:
    """(4, samples): time and Earth-centred position."""
    for frame in ("xyz", "loc", "sar"):
        series = variables.series(f"{name}_{frame}")
        if series is None:
            continue
        if frame == "xyz":
            return series
        fixpoint, heading = variables.fixpoint(), scene.parameters.number("heading") if frame == "sar" else 0.0
        if fixpoint is None or heading is None:
            message = tr(
                "Its tracks need the fixpoint and, in the SAR frame, the heading. Restore RGI-TRACK and RGI-RDP."
            )
            raise ProductError(scene.product.folder, message)
        local = sar_to_local(series[1:], heading) if frame == "sar" else series[1:]
        return np.vstack([series[0], local_to_centred(local, fixpoint)])
    return None


def _at(time: np.ndarray, series: np.ndarray) -> np.ndarray:
    """Series of one length go together sample by sample; others are interpolated in time."""
    if series.shape[1] == len(time):
        return series[1:]
    series = series[:, np.isfinite(series).all(axis=0)]
    return np.stack([np.interp(time, series[0], values, left=np.nan, right=np.nan) for values in series[1:]])


def _baseline_error(variables: _Variables, samples: int) -> tuple[np.ndarray | None, str]:
    names = variables.names("baseline_error")
    found = variables.get(*names)
    if found is None:
        return None, ""
    path, values = found
    values = values[None] if values.ndim == 2 else values
    if values.ndim != 3:
        raise _misshapen(path, values)
    # The track's axis is the longest. Of the others, the description puts the coordinates last and PyRAT first.
    along = int(np.argmax(values.shape))
    values = np.moveaxis(values, along, 2)
    values = values.swapaxes(0, 1) if (along == 2 and len(values) == 3) or values.shape[1] != 3 else values
    if values.shape[1] != 3:
        raise _misshapen(path, found[1])
    total = values.sum(axis=0)
    stretch = np.linspace(0, total.shape[1] - 1, samples), np.arange(total.shape[1])
    return np.stack([np.interp(*stretch, axis) for axis in total]), names[0].removeprefix("baseline_error").lstrip("_")


def read_tracks(scene: Scene) -> list[Track]:
    """The reference track and the first channel's real track, as far as they exist."""
    files = track_files(scene)
    channel = next((f.name.channel for f in files if f.name.prefix.startswith("track") and f.name.channel), "")
    files.sort(key=lambda file: file.name.channel not in ("", channel))
    variables = _Variables(
        [f for f in files if f.name.extension != "nc" or f.name.channel in ("", channel) or f.name.master]
    )
    reference, real = (_centred(variables, name, scene) for name in ("reftr", "track"))
    tracks = [] if reference is None else [Track("reference", "", reference[0], reference[1:])]
    if real is not None:
        time, attitude = real[0], variables.series("attit")
        if attitude is not None:
            known = np.isfinite(attitude[3])
            attitude[3, known] = np.unwrap(attitude[3, known])
        tracks.append(
            Track(
                "real",
                channel,
                time,
                real[1:],
                None if attitude is None else _at(time, attitude),
                None if reference is None else np.linalg.norm(real[1:] - _at(time, reference), axis=0),
                *_baseline_error(variables, len(time)),
            )
        )
    return tracks
