"""Coarse maps of backscatter, on the product's heights and on crowns, and plain `geocode`: against release 1.1.0."""

import numpy as np

from fsar_qgis import open_raster
from fsar_qgis.simulator import Geometry, cast_lit_surface
from tests.support import rasters
from tests.support.forests import grid_of

from .data import SCENARIOS
from .defaults import NO_SLOWER, from_decibels, same_quality
from .measure import idle_megabytes, in_turn, job, table, verdict

_WINDOW = 200.0  # metres along the flight and in slant range, on which rays are cast


def _against_rays(data, name, path):
    """HH in the middle of the scene, against a perfect area projection.

    The SLC has not seen these crowns, so a barely lit sample can be bright, and single cells are not compared.
    """
    scenario, dem, stored = SCENARIOS[name], rasters.read(data.rough_dem(name)), rasters.read(path)
    geometry, beta0 = Geometry(scenario), np.zeros((scenario.rows, scenario.cols), np.float32)
    rows, cols = (
        range(max(size // 2 - int(_WINDOW / 2 / spacing), 0), min(size // 2 + int(_WINDOW / 2 / spacing), size))
        for size, spacing in zip(beta0.shape, (scenario.azimuth_spacing, scenario.range_spacing))
    )
    window = np.s_[rows.start : rows.stop, cols.start : cols.stop]
    beta0[window] = np.abs(open_raster(data.product(name).path("slc", "hh"))[window]) ** 2
    lit = cast_lit_surface(geometry, grid_of(dem.transform, dem.values.shape, dem.crs), dem.values, rows, cols)
    right = lit.on_map(beta0, grid_of(stored.transform, stored.values.shape, stored.crs))
    is_bright = right.area > stored.transform[1] ** 2 / 2
    errors = stored.values[0][is_bright] - 10 * np.log10(right.gamma0[is_bright])
    error, missing = np.nanmedian(np.abs(errors)), np.isnan(errors).mean()
    holds = verdict(error < 0.5 and missing < 0.05)
    return f"{error:.2f} dB from the rays in the median (0.5), {missing:.1%} of {errors.size} cells missing: {holds}"


def _rows(data, rounds):
    ours, theirs, idle = data.output / "ours.tif", data.output / "theirs.tif", idle_megabytes()
    for name in ("rat", "cog"):
        product, on_crowns = data.product(name), {"spacing": 5, "dem": data.rough_dem(name)}
        for title, function, source, options, target, to_power in (
            ("`backscatter` onto 10 m", "backscatter", product.folder, {"spacing": 10}, 2, from_decibels),
            ("`backscatter` onto 5 m on crowns", "backscatter", product.folder, on_crowns, 1.5, None),
            ("`geocode`", "geocode", product.path("amp", "hh"), {}, NO_SLOWER, np.square),
        ):
            commands = {"ours": job(function, source, ours, **options)}
            if data.earlier:
                commands["earlier"] = job(function, source, theirs, data.earlier, **options)
            runs = in_turn(commands, rounds)
            above, speed, result = runs["ours"].megabytes - idle, "", ""
            if data.earlier:
                ratio = runs["earlier"].seconds / runs["ours"].seconds
                speed = f"{ratio:.2f} of {target}: {verdict(ratio >= target)}"
            if not to_power:  # the earlier version was wrong here
                result = _against_rays(data, name, ours)
            elif data.earlier:
                result = same_quality(ours, theirs, to_power)
            memory = f"{above:.0f} MB: {verdict(above <= 500)}"
            yield f"{title}, {name.upper()}", runs["ours"], memory, runs.get("earlier", "absent"), speed, result


def report(data, rounds):
    data.delivery("rat"), data.delivery("cog"), data.rough_dem("rat")
    head = ["Job", "Ours", "Above idle (500)", "`--earlier`", "Times as fast", "Result"]
    table("Coarse maps and crowns", head, _rows(data, rounds))
