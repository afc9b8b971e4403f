"""For the benchmark: how long the plugin takes to start, and to show a product."""

import json
import time

from qgis import utils

from .driver import given, pause, step, wait_for


@step
def start_and_load():
    start = float(utils.plugin_times["fsar"].removesuffix("s"))
    canvas, drawn = utils.iface.mapCanvas(), []
    canvas.mapCanvasRefreshed.connect(lambda: drawn.append(time.perf_counter()) if canvas.layers() else None)
    pause(500)
    before = time.perf_counter()
    from fsar.fsar_qgis.layers import load_product

    load_product(given.product)
    wait_for(lambda: drawn)
    (given.folder / "timing.json").write_text(json.dumps({"start": start, "load": drawn[0] - before}))
