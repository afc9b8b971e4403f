"""The targets that need no peer."""

import json
import statistics

from tests.tools import desktop
from tests.tools.qgis_process import Profile

from .measure import Command, in_turn, job, once, python, table, verdict

_SCATTER = """
import numpy as np
from fsar_qgis import Features
from fsar_qgis.vector import wkb
from fsar_qgis.vector.writing import write_features
from fsar_qgis.simulator import FULL_SIZE, Geometry
from pathlib import Path
rng = np.random.default_rng(0)
lon, lat, _ = Geometry(FULL_SIZE).to_ground(rng.uniform(700, 10800, 100_000), rng.uniform(100, 5600, 100_000))
square = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 0]]) * (4e-4, 2.7e-4, 0)
plots = [wkb.encode([wkb.Part(wkb.POLYGON, [square + (x, y, 0)])]) for x, y in zip(lon[:1000], lat)]
write_features(Features("EPSG:4326", list(map(wkb.point, lon, lat))), Path({folder!r}, "points.gpkg"))
write_features(Features("EPSG:4326", plots), Path({folder!r}, "plots.gpkg"))
"""
_TIMED = """
import time, fsar_qgis
from fsar_qgis.vector.reading import as_features
{setup}
start = time.perf_counter()
{work}
print(time.perf_counter() - start)
"""
_CANCELLED = """
import time, fsar_qgis
due = time.perf_counter() + {after}
try:
    fsar_qgis.{call}, control=fsar_qgis.Control(cancelled=lambda: time.perf_counter() > due))
except fsar_qgis.CancelledError:
    print(time.perf_counter() - due)
"""


def _ratios(data, rounds):
    cog, output = data.product("cog"), data.output / "ours.tif"
    amp, ampgeo = cog.path("amp", "hh"), cog.path("ampgeo", "hh")
    commands = {
        "geocode": job("geocode", amp, output, resampling="bilinear"),
        "regeocode": job("regeocode", amp, output, resampling="bilinear", dem=data.dem("cog")),
        "with": job("rastertoslant", ampgeo, output, product=cog.folder),
        "without": job("rastertoslant", ampgeo, output, product=data.without_geo2sr("cog")),
    }
    runs = in_turn(commands, rounds)
    for title, slow, fast, limit in (
        ("`regeocode` against `geocode`", "regeocode", "geocode", 2.5),
        ("`rastertoslant` without `geo2sr` against with it", "without", "with", 3),
    ):
        ratio = runs[slow].seconds / runs[fast].seconds
        yield title, f"{runs[slow].seconds:.2f} s, {ratio:.1f} times", f"{limit} times: {verdict(ratio <= limit)}"


def _within(title, seconds, limit):
    return title, f"{seconds:.2f} s", f"{limit} s: {verdict(seconds <= limit)}"


def _calls(data, rounds):
    folder, campaign, output = str(data.output), str(data.campaign()), data.output / "ours.gpkg"
    once(python(_SCATTER.format(folder=folder)))

    def inside(work, setup=""):
        return statistics.median(
            float(once(python(_TIMED.format(setup=setup, work=work))).printed) for _ in range(rounds)
        )

    yield _within("Find the products of 300 passes", inside(f"fsar_qgis.find_products({campaign!r})"), 3)
    yield _within("Read their footprints", inside(f"fsar_qgis.footprints({campaign!r})"), 3)
    profile = Profile(data.output / "profile")
    for name in ("rat", "cog"):
        product, points = data.product(name), data.output / "points.gpkg"
        work = f"fsar_qgis.vectortoslant(points, product={str(product.folder)!r})"
        yield _within(f"100,000 points, {name.upper()}", inside(work, f"points = as_features({str(points)!r})"), 3)
        command = Command(
            profile.command("vectortoslant", INPUT=points, PRODUCT=product.folder, OUTPUT=output),
            output,
            profile.environment,
        )
        yield "The same from file to file in `qgis_process`", f"{in_turn({'': command}, rounds)[''].seconds:.2f} s", ""
        work = f"fsar_qgis.plotstatistics({folder + '/plots.gpkg'!r}, raster={str(product.path('slc', 'hh'))!r})"
        yield f"Statistics of 1,000 plots, {name.upper()}", f"{inside(work):.2f} s", "seconds"


def _cancelling(data):
    cog, output, dem = data.product("cog"), str(data.output / "ours.tif"), str(data.dem("cog"))
    slc, old = str(cog.path("slc", "hh")), str(data.without_geo2sr("cog"))
    calls = (
        f"calibrate({slc!r}, {output!r}, looks_az=200, looks_rg=200",
        f"calibrate({slc!r}, {output!r}, cog=True",
        f"regeocode({str(cog.path('amp', 'hh'))!r}, {output!r}, dem={dem!r}",
        f"rastertoslant({dem!r}, {output!r}, product={old!r}",
        f"demtoslant({dem!r}, {output!r}, product={old!r}",
        f"composite({str(cog.folder)!r}, {output!r}",
    )
    printed = [
        once(python(_CANCELLED.format(call=call, after=after))).printed for call in calls for after in (0.5, 1, 2, 3)
    ]
    delays = [float(text) for text in printed if text]
    yield _within(f"The slowest of {len(delays)} cancellations", max(delays), 1)


def _in_the_desktop(data, rounds):
    for name in ("rat", "cog"):
        runs = []
        for number in range(rounds):
            folder = data.fresh(f"desktop-{number}")
            problems = desktop.run("timing", folder, compiled=True, product=data.product(name).folder)
            if any(problems.values()):
                raise RuntimeError(problems)
            runs.append(json.loads((folder / "timing.json").read_text()))
        yield _within(f"Load and first draw, {name.upper()}", statistics.median(run["load"] for run in runs), 2)
    yield _within("Plugin start-up, with byte code", statistics.median(run["start"] for run in runs), 0.1)


def report(data, rounds):
    data.without_geo2sr("cog"), data.delivery("rat"), data.campaign()
    parts = _ratios(data, rounds), _calls(data, rounds), _cancelling(data), _in_the_desktop(data, rounds)
    table("Other targets", ["What", "Measured", "Target"], (row for part in parts for row in part))
