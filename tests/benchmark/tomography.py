"""Tomograms of a full-size stack of 11 passes in one polarisation.

The master is the benchmark's RAT product, and its secondaries see that image in one thin layer: the simulated crowns'
centre. Five tracks stand for two passes each through links, so the job reads 11 GB of which 6 are distinct.
"""

import os
import shutil
import sys

import numpy as np

from fsar_qgis.simulator import FULL_SIZE, Geometry, forest, stacked
from fsar_qgis.simulator.grids import on_mesh, strips
from tests.support import rasters

from .measure import idle_megabytes, in_turn, job, table, verdict

_SHAPE = FULL_SIZE.rows, FULL_SIZE.cols
_BASELINES = [each.baseline for each in stacked(FULL_SIZE).stack[:5]]
_HEIGHTS = np.arange(-20, 81)
_MESH_STEP = 16  # samples, over which the phases bend by milliradians
_KINDS = {"slc_coreg": ("Lhh", np.complex64), "pha_dem": ("L", np.float32), "kz": ("Lhh", np.float32)}


def _phases(geometry, az, rg):
    """For each track: the phase of the crowns, that of the DEM, and kz."""
    layers = (
        forest.points_in(geometry, az, rg, forest.crown_centre),
        geometry.locate(az, rg),
        geometry.locate(az, rg, 1),
    )
    sights, phases = [geometry.line_of_sight(points) for points in layers], []
    for baseline in np.reshape(_BASELINES, (-1, 3, 1, 1)):
        crowns, dem, raised = (
            4
            * np.pi
            / FULL_SIZE.wavelength
            * (np.linalg.norm(sight + baseline, axis=0) - np.linalg.norm(sight, axis=0))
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


def _against_truth(data, cube_path, is_map):
    """The peak within 15 m of the layer, in every seventh cell, and its power against the master's.

    On the map, a profile crosses its neighbours' samples, so houses and river banks pull peaks by many metres.
    """
    geometry, cube = Geometry(FULL_SIZE), rasters.read(cube_path)
    thin = np.s_[..., ::7, ::7]
    if is_map:
        crowns = forest.forest_on_map(geometry, *(each[thin] for each in cube.lonlat()))[1]
    else:
        crowns = forest.forest_in_slant(geometry, *(each[thin] for each in cube.slant_indices()))[1]
    profiles = cube.values[thin]
    near = np.where(np.abs(_HEIGHTS[:, None, None] - crowns) < 15, profiles, np.nan)
    seen = np.isfinite(profiles).all(axis=0) & np.isfinite(crowns)
    errors = np.abs(_HEIGHTS[np.nanargmax(near[:, seen], axis=0)] - crowns[seen])
    most, limit = np.percentile(errors, 95), 3 if is_map else 1.5
    text, holds = f"{most:.2f} m in 95 % of {errors.size} cells ({limit})", most < limit and errors.size > 1000
    if not is_map:
        down, across = -int(cube.transform[5]), int(cube.transform[1])
        slc = np.memmap(data.product("rat").path("slc", "hh"), np.complex64, "r", 1000, _SHAPE)
        blocks = (slc[7 * down * row :, 7 * across * col :][:down, :across] for row, col in np.argwhere(seen))
        power = [10 * np.log10(np.mean(np.abs(block[block != 0]) ** 2)) for block in blocks]
        loss = np.percentile(np.abs(np.nanmax(near[:, seen], axis=0) - power), 95)
        text, holds = f"{text}, {loss:.2f} dB (0.3)", holds and loss < 0.3
    return f"{text}: {verdict(holds)}"


def _rows(data, rounds, master):
    cube, idle = data.output / "cube.tif", idle_megabytes()
    for title, options in (("In slant range", {}), ("On the map", {"crs": Geometry(FULL_SIZE).crs})):
        run = in_turn({title: job("tomogram", master, cube, **options)}, rounds)[title]
        if len(rasters.describe(cube)["metadata"][""]["FSAR_PASSES"].split(",")) != 11:
            sys.exit(f"{cube} was not made from 11 passes.")
        yield (
            title,
            f"{run.seconds:.1f} s: {verdict(run.seconds <= 60)}",
            f"{run.processor_seconds:.1f} s",
            f"{run.megabytes - idle:.0f} MB: {verdict(run.megabytes - idle <= 500)}",
            _against_truth(data, cube, bool(options)),
        )


def report(data, rounds):
    master = master_of_stack(data)
    head = ["`tomogram`", "Time (60 s)", "Processor time", "Above idle (500)", "Against the layer"]
    table("Tomograms of 11 passes, with the defaults", head, _rows(data, rounds, master))
