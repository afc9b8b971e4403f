"""The track files, as RAT or NetCDF."""

from __future__ import annotations

import shutil
from pathlib import Path
from types import ModuleType

import numpy as np
from osgeo import gdal

from ..base.control import Control
from ..base.files import cannot_write
from ..base.gdal_calls import gdal_calls, required
from ..base.i18n import tr
from ..base.locks import netcdf_calls
from ..formats.netcdf import ascii_stand_in
from ..sar import frames
from .geometry import Geometry
from .layout import Layout
from .rat import write_array


def write_tracks(layout: Layout, geometry: Geometry, control: Control) -> None:
    """Write the real and the reference tracks.

    A secondary has tracks of the same names twice: in INF in the master's frame, and in RGI in its own.
    """
    _write_pass(layout, "RGI-TRACK", geometry, control)
    for pair in layout.pairs():
        if not pair.single_pass:
            _write_pass(pair, "INF-TRACK", Geometry(pair.scenario), control)
            _write_pass(pair.alone(), "RGI-TRACK", Geometry(pair.scenario, secondary=True), control)
            if layout.scenario.secondary_rgi:
                _write_pass(layout, "INF-TRACK", geometry, control)


def _write_pass(layout: Layout, part: str, geometry: Geometry, control: Control) -> None:
    secondary = layout.secondary is not None
    reference = _in_every_frame("reftr", geometry, geometry.track_in_frame(False, secondary))
    real = _in_every_frame("track", geometry, geometry.track_in_frame(True, secondary))
    real["attit"] = real["attit_resa"] = geometry.attitude(secondary)
    if layout.scenario.format == "rat":
        for prefix, values in {**reference, "fixpoint": geometry.fixpoint}.items():
            write_array(layout.file(part, prefix, "", "rat", paired=False), values)
        for name in layout.polarisations:
            for prefix, values in real.items():
                write_array(layout.file(part, prefix, name, "rat", paired=False), values)
            if secondary:
                write_array(layout.file(part, "baseline_error", name, "rat"), geometry.baseline_error())
        return
    reference["fixpoint"] = np.append(np.radians(geometry.fixpoint[:2]), geometry.fixpoint[2])
    if secondary:
        real[f"baseline_error_{layout.master_id}"] = geometry.baseline_error()
    _write_netcdf(layout.file(part, "refgeom", "", "nc", paired=False), reference, control)
    for name in layout.polarisations:
        _write_netcdf(layout.file(part, "tracks", name, "nc", paired=False), real, control)


def _in_every_frame(prefix: str, geometry: Geometry, track: np.ndarray) -> dict[str, np.ndarray]:
    """At a constant speed, sampling evenly in time and in space is the same."""
    local = frames.sar_to_local(track[1:], geometry.scenario.heading)
    centred = frames.local_to_centred(local, geometry.fixpoint)
    points = {"sar": track[1:], "sar_resa": track[1:], "loc": local, "loc_resa": local, "xyz_resa": centred}
    return {f"{prefix}_{frame}": np.vstack([track[:1], values]) for frame, values in points.items()}


def _write_netcdf(path: Path, variables: dict[str, np.ndarray], control: Control) -> None:
    with netcdf_calls() as library, ascii_stand_in(path) as file:
        if library:
            try:
                _write_with_library(library, file, variables)
            except RuntimeError as error:
                raise cannot_write(path, error) from error
        elif gdal.GetDriverByName("netCDF"):
            with gdal_calls(lambda reason: cannot_write(path, reason), GDAL_PAM_ENABLED="NO"):
                _write_with_gdal(file, variables)
        else:
            message = tr("{file} was left out, since neither GDAL nor netCDF4 can write NetCDF here.")
            control.warning(message.format(file=path.name))
        if file != path and file.exists():
            shutil.copyfile(file, path)


def _write_with_library(library: ModuleType, path: Path, variables: dict[str, np.ndarray]) -> None:
    with library.Dataset(path, "w") as dataset:
        for name, values in variables.items():
            dimensions = [dataset.createDimension(f"{name}_{axis}", size) for axis, size in enumerate(values.shape)]
            dataset.createVariable(name, "f8", dimensions)[:] = values


def _write_with_gdal(path: Path, variables: dict[str, np.ndarray]) -> None:
    dataset = required(gdal.GetDriverByName("netCDF").CreateMultiDimensional(str(path)))
    root = dataset.GetRootGroup()
    for name, values in variables.items():
        dimensions = [
            required(root.CreateDimension(f"{name}_{axis}", None, None, size)) for axis, size in enumerate(values.shape)
        ]
        array = required(root.CreateMDArray(name, dimensions, gdal.ExtendedDataType.Create(gdal.GDT_Float64)))
        array.Write(values.tobytes())
