"""Flight tracks, from RAT and NetCDF alike, in whichever frame was delivered."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Callable, NamedTuple

import numpy as np

from ..base.errors import FormatError, ProductError
from ..base.i18n import tr
from ..formats.netcdf import read_variables
from ..formats.rat import read_array
from ..sar.frames import centred_to_geodetic, local_to_centred, sar_to_local
from .folders import is_in_inf, is_in_rgi
from .model import ProductFile
from .scene import Scene

_FRAMES = ("xyz", "loc", "sar")  # in the order of preference
_BASELINE_ERROR = re.compile(r"baseline_error(?:_(\d{2}[a-z0-9]{6}\d{4}))?")


@dataclass(frozen=True)
class Track:
    """Arrays of (3, samples) at the GPS week seconds `time`. What was not delivered is None."""

    kind: str  # real or reference
    channel: str
    time: np.ndarray
    centred: np.ndarray
    attitude: np.ndarray | None = None  # pitch, roll and heading in radians
    deviation: np.ndarray | None = None  # (samples): metres from the reference track
    # By master: ahead, left and up, summed over the iterations.
    baseline_errors: dict[str, np.ndarray] = field(default_factory=dict)

    def geodetic(self, samples: np.ndarray) -> np.ndarray:
        return centred_to_geodetic(self.centred[:, samples])


class ReferenceTrack(NamedTuple):
    """The track that a scene was focused on, in Earth-centred metres, and its file."""

    path: Path
    centred: np.ndarray  # (3, samples)


class _Variables:
    """The arrays of some track files by name, read when first asked for. The first file that has a name wins."""

    def __init__(self, files: list[ProductFile]) -> None:
        self._readers: dict[str, tuple[Path, Callable[[], np.ndarray]]] = {}
        for file in files:
            if file.name.extension == "nc":
                for name, values in read_variables(file.path).items():
                    self._add(name, file, values.copy)
            elif file.name.extension == "rat":
                self._add(file.name.prefix, file, partial(read_array, file.path))

    def _add(self, name: str, file: ProductFile, read: Callable[[], np.ndarray]) -> None:
        if name == "baseline_error" and file.name.master:
            name += f"_{file.name.master}"
        self._readers.setdefault(name, (file.path, read))

    def names(self, start: str) -> list[str]:
        return sorted(name for name in self._readers if name.startswith(start))

    def path(self, name: str) -> Path | None:
        """The file that a `series` comes from."""
        return next((self._readers[key][0] for key in (f"{name}_resa", name) if key in self._readers), None)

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


def _components(scene: Scene) -> list[list[ProductFile]]:
    """The track files of RGI, then loose ones, then those of each INF folder, with the first channel first.

    A secondary has files of the same names in each, but in the frame of another fixpoint, so they must not mix.
    """
    components: dict[tuple[int, Path], list[ProductFile]] = {}
    files = [file for file in scene.product.files if file.kind.section == "tracks" and file.name.band == scene.band]
    for file in sorted(files, key=lambda f: (f.name.master, f.name.antenna, f.name.polarisation, f.path)):
        rank = 0 if is_in_rgi(file.path) else 2 if is_in_inf(file.path) else 1
        components.setdefault((rank, file.path.parent.parent if rank == 2 else Path()), []).append(file)
    return [components[key] for key in sorted(components)]


def read_fixpoint(scene: Scene) -> np.ndarray | None:
    """Longitude and latitude in degrees, and height, from the first component that has a frame of its own."""
    for files in _components(scene):
        if any(file.name.prefix.startswith(("fixpoint", "refgeom", "reftr", "track")) for file in files):
            return _Variables([file for file in files if file.name.prefix in ("fixpoint", "refgeom")]).fixpoint()
    return None


def _centred(variables: _Variables, name: str, scene: Scene) -> np.ndarray | None:
    """(4, samples): time and Earth-centred position."""
    for frame in _FRAMES:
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


def read_reference_track(scene: Scene) -> ReferenceTrack | None:
    """The reference track of the first component that has one; the scene's antenna's, if that has its own."""
    for files in _components(scene):
        files = [file for file in files if file.name.prefix.startswith(("reftr", "refgeom", "fixpoint"))]
        variables = _Variables(sorted(files, key=lambda file: file.name.antenna != scene.antenna))
        if (series := _centred(variables, "reftr", scene)) is not None:
            path = next(filter(None, (variables.path(f"reftr_{frame}") for frame in _FRAMES)))
            return ReferenceTrack(path, series[1:])
    return None


def _at(time: np.ndarray, series: np.ndarray) -> np.ndarray:
    """Series of one length go together sample by sample; others are interpolated in time."""
    if series.shape[1] == len(time):
        return series[1:]
    series = series[:, np.isfinite(series).all(axis=0)]
    return np.stack([np.interp(time, series[0], values, left=np.nan, right=np.nan) for values in series[1:]])


def _summed_error(path: Path, stored: np.ndarray) -> np.ndarray:
    """(3, samples) of a baseline error."""
    values = stored[None] if stored.ndim == 2 else stored
    if values.ndim != 3:
        raise _misshapen(path, values)
    # The track's axis is the longest. Of the others, the description puts the coordinates last and PyRAT first.
    along = int(np.argmax(values.shape))
    values = np.moveaxis(values, along, 2)
    values = values.swapaxes(0, 1) if (along == 2 and len(values) == 3) or values.shape[1] != 3 else values
    if values.shape[1] != 3:
        raise _misshapen(path, stored)
    return values.sum(axis=0)


def _baseline_errors(components: list[_Variables], flown: _Variables, time: np.ndarray) -> dict[str, np.ndarray]:
    """Each master's at `time`. An error has the times of its component's track, or else is stretched over `time`."""
    errors = {}
    for variables in components:
        for name in variables.names("baseline_error"):
            match = _BASELINE_ERROR.fullmatch(name)
            if match is None or (master := match[1] or "") in errors or (found := variables.get(name)) is None:
                continue
            total = _summed_error(*found)
            own = None if variables is flown else _times(variables, total.shape[1])
            if own is None or own[-1] < np.nanmin(time) or own[0] > np.nanmax(time):
                stretch = np.linspace(0, total.shape[1] - 1, len(time)), np.arange(total.shape[1])
                errors[master] = np.stack([np.interp(*stretch, axis) for axis in total])
            else:
                errors[master] = np.stack([np.interp(time, own, axis, left=np.nan, right=np.nan) for axis in total])
    return dict(sorted(errors.items()))


def _times(variables: _Variables, samples: int) -> np.ndarray | None:
    """Those of the real track, if it has so many samples and they are in order."""
    for frame in _FRAMES:
        series = variables.series(f"track_{frame}")
        if series is not None and series.shape[1] == samples and (np.diff(series[0]) > 0).all():
            return series[0]
    return None


def _first_channel(files: list[ProductFile]) -> tuple[str, _Variables]:
    channel = next((f.name.channel for f in files if f.name.prefix.startswith("track") and f.name.channel), "")
    files = sorted(files, key=lambda file: file.name.channel not in ("", channel))
    wanted = [f for f in files if f.name.extension != "nc" or f.name.channel in ("", channel) or f.name.master]
    return channel, _Variables(wanted)


def read_tracks(scene: Scene) -> list[Track]:
    """The reference track and the first channel's real track, from the first component that has either."""
    components = [_first_channel(files) for files in _components(scene)]
    with_tracks = [(channel, own) for channel, own in components if own.names("reftr_") or own.names("track_")]
    if not with_tracks:
        return []
    channel, variables = with_tracks[0]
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
                _baseline_errors([own for _, own in components], variables, time),
            )
        )
    return tracks
