"""For the benchmark: how long the plugin takes to start, and to show a product."""

import json
import time

from qgis import utils

from .acts import assert_shows_an_image
from .driver import desktop, given, layers, pause, step, wait_for


@step
def start_and_load():
    start = float(utils.plugin_times["fsar"].removesuffix("s"))
    canvas, drawn = utils.iface.mapCanvas(), []
    canvas.mapCanvasRefreshed.connect(lambda: drawn.append(time.perf_counter()) if layers("Colour composite") else None)
    pause(500)
    before = time.perf_counter()
    desktop().loader.load_path(str(given.product))
    wait_for(lambda: drawn)
    (given.folder / "timing.json").write_text(json.dumps({"start": start, "load": drawn[0] - before}))
    assert_shows_an_image(canvas, refresh=False)
    utils.iface.mainWindow().grab().save(str(given.folder / "whole.png"))
    canvas.zoomByFactor(0.5 / canvas.mapUnitsPerPixel())
    desktop().show_in_slant_range(layers("SLC HV")[0])
    for each in (canvas, desktop().slant_view.canvas):
        assert_shows_an_image(each)
    utils.iface.mainWindow().grab().save(str(given.folder / "close.png"))
