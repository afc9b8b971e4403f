"""Terrain, sites, polarimetry and the table of plots."""

import statistics
import sys

import numpy as np

from fsar_qgis import Features, polarimetry
from fsar_qgis.simulator import FULL_SIZE, Geometry
from fsar_qgis.vector import wkb
from fsar_qgis.vector.writing import write_features
from tests.support import rasters, vectors

from .measure import Command, idle_megabytes, in_turn, job, once, python, table, verdict
from .peers import with_fsarcamp

_DECOMPOSITION = """
import sys, fsarcamp, numpy as np
down, across = map(int, sys.argv[6:])
hh, hv, vh, vv = (np.fromfile(path, np.complex64, offset=1000).reshape(11520, 5760) for path in sys.argv[1:5])
rows, cols = 11520 // down, 5760 // across
k = [values[: rows * down, : cols * across] / np.float32(2**0.5) for values in (hh + vv, hh - vv, hv + vh)]
t3 = np.empty((rows, cols, 3, 3), np.complex64)
for i in range(3):
    for j in range(i, 3):
        t3[..., i, j] = (k[i] * k[j].conj()).reshape(rows, down, cols, across).mean(axis=(1, 3))
        t3[..., j, i] = t3[..., i, j].conj()
with np.errstate(all="ignore"):
    np.save(sys.argv[5], fsarcamp.h_a_alpha_decomposition(t3)[0])
"""
_INSIDE = """
import time, numpy as np, fsar_qgis as fsar
fsar.backscatter, fsar.calibrate, fsar.geocode
{setup}
start = time.perf_counter()
values = {work}
print(time.perf_counter() - start, np.isfinite(values).mean())
"""


def _memory(run, idle):
    return f"{run.megabytes - idle:.0f} MB: {verdict(run.megabytes - idle <= 500)}"


def _terrain(data, rounds, idle):
    product, dem = data.product("rat"), data.dem("rat")
    first, second, slc = data.output / "ours.tif", data.output / "theirs.tif", product.path("slc", "hh")
    for title, slow, fast, limit in (
        (
            "`backscatter` on a DEM, four channels against one",
            job("backscatter", product.folder, first, dem=dem),
            job("backscatter", data.one_channel("rat"), second, dem=dem),
            2.5,
        ),
        (
            "`gamma0_flat` on a DEM against plain `gamma0`",
            job("calibrate", slc, first, target="gamma0_flat", dem=dem),
            job("calibrate", slc, second, target="gamma0"),
            3,
        ),
    ):
        runs = in_turn({"slow": slow, "fast": fast}, rounds)
        found, expected = rasters.values(first), rasters.values(second)
        if not np.nanmedian(np.abs(found.reshape(-1, *expected.shape)[0, ::9] - expected[::9])) < 0.05:
            sys.exit(f"{first} and {second} disagree on open ground.")
        ratio = runs["slow"].seconds / runs["fast"].seconds
        yield (
            title,
            f"{runs['slow'].seconds:.2f} s, {ratio:.1f} times",
            f"{limit} times: {verdict(ratio <= limit)}",
            _memory(runs["slow"], idle),
        )


def _small_parts(data, rounds):
    geometry = Geometry(FULL_SIZE)
    x, y = rasters.transformed(4326, geometry.crs, FULL_SIZE.lon, FULL_SIZE.lat)
    site = x - 250, y - 250, x + 250, y + 250
    for name in ("rat", "cog"):
        product = data.product(name)
        chain = f"lazy = fsar.geocode(fsar.calibrate({str(product.path('slc', 'hh'))!r}))"
        for title, setup, work, limit in (
            ("A window of 512 × 512 of a calibrated and geocoded SLC", chain, "lazy[2300:2812, 2100:2612]", 0.5),
            (
                "A site of 500 m, `geocode`",
                "",
                f"fsar.geocode({str(product.path('amp', 'hh'))!r}, extent={site})[:]",
                1,
            ),
            (
                "A site of 500 m, `backscatter` of four channels",
                "",
                f"fsar.backscatter({str(product.folder)!r}, extent={site})[:]",
                1,
            ),
        ):
            command = python(_INSIDE.format(setup=setup, work=work))
            seconds, valid = zip(*(map(float, once(command).printed.split()) for _ in range(rounds)))
            if min(valid) < 0.99:
                sys.exit(f"{title}: only {min(valid):.0%} is valid.")
            median = statistics.median(seconds)
            yield f"{title}, {name.upper()}", f"{median:.2f} s", f"{limit} s: {verdict(median <= limit)}", ""


def _polarimetry(data, rounds, idle):
    product, ours, theirs = data.product("rat"), data.output / "ours.tif", data.output / "theirs.npy"
    _, across, _, _, _, down = map(round, polarimetry(product).transform)
    slcs = (product.path("slc", name) for name in ("hh", "hv", "vh", "vv"))
    peer, commands = (
        with_fsarcamp(_DECOMPOSITION, *slcs, theirs, -down, across),
        {"ours": job("polarimetry", product.folder, ours)},
    )
    runs = in_turn({**commands, "peer": Command(peer, theirs)} if peer else commands, rounds)
    measured, target = f"{runs['ours'].seconds:.2f} s", "fsarcamp: absent"
    if peer:
        if not np.nanpercentile(np.abs(rasters.values(ours)[0] - np.load(theirs)), 99) < 0.001:
            sys.exit(f"{ours} and {theirs} disagree in their entropy.")
        ratio = runs["peer"].seconds / runs["ours"].seconds
        measured, target = f"{measured}, {ratio:.1f} times as fast as {runs['peer']}", f"5 times: {verdict(ratio >= 5)}"
    yield (
        f"H/A/alpha with {-down} × {across} looks, against numpy and fsarcamp",
        measured,
        target,
        _memory(runs["ours"], idle),
    )


def _plot_table(data, idle):
    random, path, output = np.random.default_rng(0), data.output / "plots200.gpkg", data.output / "table.gpkg"
    lon, lat, _ = Geometry(FULL_SIZE).to_ground(random.uniform(700, 10800, 200), random.uniform(200, 5500, 200))
    square = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 0]]) * (6.7e-4, 4.5e-4, 0)
    shapes = [wkb.encode([wkb.Part(wkb.POLYGON, [square + np.array([x, y, 0])])]) for x, y in zip(lon, lat)]
    write_features(Features("EPSG:4326", shapes), path)
    for name in ("rat", "cog"):
        run = once(job("plottable", path, output, product=data.passes(name, 10)))
        if sum(-45 < row["hv_db"] < 0 for row in vectors.read_features(output)) != 2000:
            sys.exit(f"{output} lacks rows.")
        yield (
            f"200 plots of 50 m in 10 passes, {name.upper()}, one run",
            f"{run.seconds:.1f} s",
            f"30 s: {verdict(run.seconds <= 30)}",
            _memory(run, idle),
        )


def report(data, rounds):
    idle = idle_megabytes()
    parts = (
        _terrain(data, rounds, idle),
        _small_parts(data, rounds),
        _polarimetry(data, rounds, idle),
        _plot_table(data, idle),
    )
    table("Analyses", ["What", "Measured", "Target", "Above idle (500)"], (row for part in parts for row in part))
