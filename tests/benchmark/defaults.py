"""The jobs with their defaults, which is how users run them: against an earlier checkout, and against other tools."""

import shutil
import sys

import numpy as np

from tests.support import rasters

from .measure import Command, Run, idle_megabytes, in_turn, job, once, table, verdict
from .peers import apply_lut, gdal_calc

NO_SLOWER = 0.85  # times the speed of release 1.1.0


def from_decibels(values):
    return 10 ** (values / 10)


def same_quality(ours, theirs, to_power):
    """The same area, the same mean power, and the same spread of speckle."""
    found, expected = (to_power(rasters.values(path).astype(float)) for path in (ours, theirs))
    both = np.isfinite(found + expected)
    area = np.isfinite(found).sum() / np.isfinite(expected).sum()
    level = 10 * np.log10(found[both].mean() / expected[both].mean())
    spread = np.divide(*(np.nanmedian(np.abs(np.diff(np.log(values[..., ::7, :])))) for values in (found, expected)))
    if not (abs(area - 1) < 0.003 and abs(level) < 0.02 and abs(spread - 1) < 0.1):
        sys.exit(f"{ours} and {theirs} disagree: area {area:.4f}, level {level:.3f} dB, spread {spread:.3f}.")
    return f"area {area - 1:+.2%}, {level:+.3f} dB, spread {spread - 1:+.1%}"


def _rows(data, rounds):
    ours, theirs, idle = data.output / "ours.tif", data.output / "theirs.tif", idle_megabytes()
    amp = data.product("rat").path("amp", "hh")
    dem, coarse = data.dem("rat"), data.grid("rat", 10)
    for title, name, source, options in (
        ("`geocode` onto 10 m, RAT", "geocode", amp, {"grid": coarse}),
        ("`regeocode`, RAT", "regeocode", amp, {"dem": dem}),
        ("`regeocode` onto 10 m, RAT", "regeocode", amp, {"dem": dem, "grid": coarse}),
        ("`backscatter`, COG", "backscatter", data.product("cog").folder, {}),
        ("`demtoslant`, RAT", "demtoslant", dem, {"product": data.product("rat").folder}),
    ):
        above = once(job(name, source, ours, threads=6, **options)).megabytes - idle
        commands = {"ours": job(name, source, ours, **options)}
        if data.earlier:
            commands["earlier"] = job(name, source, theirs, data.earlier, **options)
        runs = in_turn(commands, rounds)
        row = [title, runs["ours"], f"{above:.0f} MB: {verdict(above <= 500)}"]
        if "earlier" not in runs:
            yield [*row, "absent", "", ""]
            continue
        ratio = runs["earlier"].seconds / runs["ours"].seconds
        yield [
            *row,
            runs["earlier"],
            f"{ratio:.2f} of {NO_SLOWER}: {verdict(ratio >= NO_SLOWER)}",
            same_quality(ours, theirs, {"demtoslant": np.asarray, "backscatter": from_decibels}.get(name, np.square)),
        ]


def _against_peers(data, rounds):
    if not (shutil.which("applyLUT") and shutil.which("gdal_calc.py")):
        yield "`geocode` and `backscatter`", "", "applyLUT or gdal_calc.py: absent", "", ""
        return
    cog, (ours, slant, theirs) = (
        data.product("cog"),
        (data.output / f"{name}.tif" for name in ("ours", "slant", "theirs")),
    )
    amp = cog.path("amp", "hh")
    runs = in_turn(
        {"ours": job("geocode", amp, ours), "peer": Command(apply_lut(cog, amp, "sr2geo", theirs), theirs)}, rounds
    )
    yield _race(
        "`geocode`, COG", runs["ours"], "applyLUT", runs["peer"], 4, _level(ours, theirs, lambda values: values**2)
    )

    formula = "where(C > 0, abs(A) ** 2 * tan(B), nan)"
    commands = {
        "ours": job("backscatter", cog.folder, ours),
        "calibrate": Command(gdal_calc(cog, slant, formula), slant),
        "geocode": Command(apply_lut(cog, slant, "sr2geo", theirs), theirs),
    }
    runs = in_turn(commands, rounds)
    steps = runs["calibrate"], runs["geocode"]
    peer = Run(4 * sum(run.seconds for run in steps), max(run.megabytes for run in steps))
    rasters.write(ours, from_decibels(rasters.values(ours)[0]))
    yield _race(
        "`backscatter`, COG", runs["ours"], "4 × (gdal_calc.py + applyLUT) of HH", peer, 6, _level(ours, theirs)
    )


def _level(ours, theirs, power=lambda values: values):
    """A spline through single samples is not an average, so the levels agree only roughly."""
    found, expected = (power(rasters.values(path).astype(float)) for path in (ours, theirs))
    both = np.isfinite(found + expected)
    level = 10 * np.log10(found[both].mean() / expected[both].mean())
    if not abs(level) < 0.5:
        sys.exit(f"{ours} and {theirs} differ by {level:.2f} dB.")
    return f"{level:+.2f} dB"


def _race(title, ours, name, peer, target, agreement):
    ratio = peer.seconds / ours.seconds
    return title, ours, f"{name}: {peer}", f"{ratio:.1f} of {target}: {verdict(ratio >= target)}", agreement


def report(data, rounds):
    data.delivery("rat"), data.delivery("cog")
    head = ["Job", "Ours", "Six threads, above idle", "`--earlier`", "Times as fast", "Against that"]
    table("With the defaults", head, _rows(data, rounds))
    table(
        "The defaults of other tools", ["Job", "Ours", "Peer", "Times as fast", "Level"], _against_peers(data, rounds)
    )
