"""Clicks of the Profile panel in ten full-size passes, whose values must be those of the simulated fields."""

import json
import statistics
import sys

import numpy as np

from fsar_qgis.simulator import FULL_SIZE, plots

from .measure import idle_megabytes, in_turn, python, table, verdict

_CLICKS = """
import json, time
from fsar_qgis import Control
from fsar_qgis.probes.passes import OpenPass, history_in_passes
from fsar_qgis.probes.place import Place
from fsar_qgis.product.matching import given_products
from fsar_qgis.product.scene import Scene

def timed(work):
    wall, processor = time.perf_counter(), time.process_time()
    return work(), time.perf_counter() - wall, time.process_time() - processor

passes, opening, _ = timed(lambda: [OpenPass.open(Scene(each, "L")) for each in given_products({folder!r}, Control())])
clicks = [timed(lambda: history_in_passes(passes, Place("EPSG:4326", *place), 10, Control())) for place in {places}]
values = [[(visit.decibels["HV"], visit.error_db) for visit in history.visits] for history, _, _ in clicks]
print(json.dumps([opening, [click[1:] for click in clicks], values]))
"""


def report(data, rounds):
    fields = [plot for plot in plots(FULL_SIZE) if plot.cover not in ("village", "forest", "water")][::4]
    places = [np.mean(plot.ring[:4], axis=0).tolist() for plot in fields]
    truth = 10 * np.log10([[plot.gamma0["hv"]] for plot in fields])
    commands = {
        name.upper(): python(_CLICKS.format(folder=str(data.passes(name, 10)), places=places))
        for name in ("rat", "cog")
    }
    idle, rows = idle_megabytes(), []
    for title, run in in_turn(commands, rounds).items():
        opening, times, values = json.loads(run.printed)
        decibels, errors = np.moveaxis(values, -1, 0)
        if decibels.shape != (len(fields), 10) or not (np.abs(decibels - truth) < 4 * errors).all():
            sys.exit(f"The clicks in {title} miss the simulated backscatter.")
        wall, processor = map(statistics.median, zip(*times))
        memory = f"{run.megabytes - idle:.0f} MB"
        rows.append((title, f"{opening:.2f} s", f"{wall:.2f} s: {verdict(wall <= 1)}", f"{processor:.2f} s", memory))
    head = ["Product", "Opening, once", f"A click, median of {len(fields)} (1 s)", "Its processor time", "Above idle"]
    table("The Profile panel on ten passes of four channels", head, rows)
