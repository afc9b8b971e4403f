"""A time series of a site, against the maps of its passes one by one."""

import sys

import numpy as np

from fsar_qgis import open_raster
from fsar_qgis.simulator import FULL_SIZE, Geometry
from tests.support import rasters

from .measure import idle_megabytes, job, once, python, table, verdict

_PASSES = 30
# In one process, so that they too pay for starting Python only once.
_SINGLE_RUNS = """
import fsar_qgis
for number, product in enumerate(fsar_qgis.find_products({campaign!r})):
    fsar_qgis.backscatter(product, {folder!r} + f"/{{number}}.tif", **{options!r})
"""


def _check(series, folder):
    bands = open_raster(series)
    if bands.shape[0] != 4 * _PASSES:
        sys.exit(f"{series} lacks bands.")
    for number in range(_PASSES):
        found, expected = bands[4 * number : 4 * number + 4], rasters.values(folder / f"{number}.tif")
        if np.isfinite(found).mean() < 0.3 or not np.allclose(found, expected, rtol=0, atol=0.01, equal_nan=True):
            sys.exit(f"Date {number + 1} of {series} differs from its own map.")


def _rows(data):
    x, y = rasters.transformed(4326, Geometry(FULL_SIZE).crs, FULL_SIZE.lon, FULL_SIZE.lat)
    site = {"extent": tuple(map(float, (x - 250, y - 250, x + 250, y + 250)))}
    series, idle = data.output / "series.tif", idle_megabytes()
    for name in ("rat", "cog"):
        campaign = data.passes(name, _PASSES, title="season")
        for title, options in (("defaults", site), ("on a rough DEM", {**site, "dem": str(data.rough_dem(name))})):
            folder = data.fresh("single")
            once(job("backscatter", campaign / "FL01" / "PS01", series, **options))  # warms the cache
            single = once(python(_SINGLE_RUNS.format(campaign=str(campaign), folder=str(folder), options=options)))
            whole = once(job("timeseries", campaign, series, **options))
            _check(series, folder)
            ratio, megabytes = whole.seconds / single.seconds, whole.megabytes - idle
            yield (
                f"{name.upper()}, {title}",
                f"{whole.seconds:.1f} s",
                f"{ratio:.2f}: {verdict(ratio <= 1.2)}",
                f"{whole.processor_seconds / single.processor_seconds:.2f}",
                f"{megabytes:.0f} MB: {verdict(megabytes <= 500)}",
            )
    data.fresh("single")
    series.unlink()


def report(data, rounds):
    head = ["What", "One run", "Times the single runs (1.2)", "The same in processor time", "Above idle (500)"]
    table(f"A time series of {_PASSES} passes over a site of 500 m", head, _rows(data))
