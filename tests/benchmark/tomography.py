"""Tomograms of a full-size stack of 11 passes in one polarisation.

The master is the benchmark's RAT product, and its secondaries see that image in one thin layer: the simulated crowns'
centre. Five tracks stand for two passes each through links, so the job reads 11 GB of which 6 are distinct.
"""

import os
import shutil

import numpy as np

from fsar_qgis.simulator import FULL_SIZE, Geometry, forest, stacked
from fsar_qgis.simulator.grids import on_mesh, strips
from tests.support import rasters

from .measure import idle_megabytes, in_turn, job, table, verdict

_SHAPE = FULL_SIZE.rows, FULL_SIZE.cols
_BASELINES = [each.baseline for each in stacked(FULL_SIZE).stack[:5]]
_MESH_STEP = 16  # samples, over which the phases bend by milliradians
_KINDS = {"slc_coreg": ("Lhh", np.complex64), "pha_dem": ("L", np.float32), "kz": ("Lhh", np.float32)}


def _phases(geometry, az, rg):
    """For each track: the phase of the crowns, that of the DEM, and kz."""
    layers = forest.points_in(geometry, az, rg, forest.crown_centre), geometry.locate(az, rg), geometry.locate(az, rg, 1)
    sights, phases = [geometry.line_of_sight(points) for points in layers], []
    for baseline in np.reshape(_BASELINES, (-1, 3, 1, 1)):
        crowns, dem, raised = (
            4 * np.pi / FULL_SIZE.wavelength * (np.linalg.norm(sight + baseline, axis=0) - np.linalg.norm(sight, axis=0))
            for sight in sights
        )
        phases += [crowns, dem, (raised - dem) / (layers[2][2] - layers[1][2])]
    return np.stack(phases)


def _path(folder, prefix, flight, track):
    name = f"{prefix}_24simfsr0101_24simfsr{flight:02}{track + 2:02}_{_KINDS[prefix][0]}_t01.rat"
    return folder / f"FL{flight:02}" / f"PS{track + 2:02}" / "T01" / "INF" / "INF-SR" / name


def _write_stack(data, folder):
    geometry, master = Geometry(FULL_SIZE), data.product("rat").path("slc", "hh")
    shutil.copytree(data.one_channel("rat"), folder, symlinks=True)
    for track in range(len(_BASELINES)):
        for prefix, (_, dtype) in _KINDS.items():
            path, twin = (_path(folder, prefix, flight, track) for flight in (1, 2))
            for each in (path, twin):
                each.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(rasters.rat_header(_SHAPE, dtype))
            os.link(path, twin)
    for rows in strips(*_SHAPE, 8 * _MESH_STEP):
        slc = np.fromfile(master, np.complex64, len(rows) * _SHAPE[1], offset=1000 + 8 * rows[0] * _SHAPE[1])
        fields = on_mesh(lambda az, rg: _phases(geometry, az, rg), rows, _SHAPE[1], _MESH_STEP).astype(np.float32)
        for track, (crowns, dem, kz) in enumerate(fields.reshape(len(_BASELINES), 3, -1)):
            for prefix, values in zip(_KINDS, (slc * (np.cos(crowns) - 1j * np.sin(crowns)), dem, kz)):
                with _path(folder, prefix, 1, track).open("ab") as file:
                    values.astype(_KINDS[prefix][1]).tofile(file)


def master_of_stack(data):
    return data.once("rat-stack", lambda folder: _write_stack(data, folder)) / "FL01" / "PS01" / "T01"
