"""Our jobs against the tools that they replace."""

import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np

from tests.support import rasters
from tests.tools.qgis_process import Profile

from .measure import Command, in_turn, job, once, table, verdict

_FSARCAMP = """
import sys, fsarcamp, rasterio
image, az, rg = (fsarcamp.RatFile(path).mread() for path in sys.argv[1:4])
result = fsarcamp.nearest_neighbor_lookup(image, az, rg)
with rasterio.open(sys.argv[2]) as table:
    place = dict(crs=table.crs, transform=table.transform, width=table.width, height=table.height)
with rasterio.open(sys.argv[4], "w", driver="GTiff", count=1, dtype=result.dtype, **place) as file:
    file.write(result, 1)
"""


def gdal_calc(product, output, formula="where(C > 0, 10 * log10(abs(A) ** 2 * sin(B)), nan)"):
    program = shutil.which("gdal_calc.py")
    inputs = ["-A", product.path("slc", "hh"), "-B", product.path("incidence"), "-C", product.path("mask")]
    return program and [
        sys.executable,
        program,
        "--quiet",
        *inputs,
        f"--calc={formula}",
        "--type=Float32",
        "--outfile",
        output,
    ]


def apply_lut(product, source, direction, output, *options):
    program, tables = shutil.which("applyLUT"), product.path("sr2geo_az").parent
    return program and [program, "--dir", direction, "--luts", tables, "--in", source, "--out", output, *options]


def with_fsarcamp(script, *arguments):
    """With the Python beside applyLUT or the first on PATH, whichever has fsarcamp and rasterio."""
    for program in filter(None, map(shutil.which, ("applyLUT", "python3"))):
        python = Path(program).with_name("python3")
        if (
            python.exists()
            and not subprocess.run([python, "-c", "import fsarcamp, rasterio"], capture_output=True).returncode
        ):
            return [python, "-c", script, *arguments]
    return None


def _agreement(ours, theirs):
    """The share of our valid cells where the peer has the same value. A tie between two samples may go either way."""
    found, expected = rasters.values(ours), rasters.values(theirs)
    valid = np.isfinite(found)
    share = np.isclose(found[valid], expected[valid], rtol=1e-3, atol=1e-3).mean()
    if not (share > 0.995 and valid.sum() > 0.95 * (np.isfinite(expected) & (expected != 0)).sum()):
        sys.exit(f"{ours} and {theirs} disagree: {share:.2%} of {valid.sum()} cells are the same.")
    return f"{share:.2%}"


def _rows(data, rounds):
    rat, cog = data.product("rat"), data.product("cog")
    ours, theirs, other = (data.output / name for name in ("ours.tif", "theirs.tif", "other.tif"))
    amp, ampgeo = cog.path("amp", "hh"), cog.path("ampgeo", "hh")
    bilinear = {"resampling": "bilinear", "product": cog.folder}
    profile = Profile(data.output / "profile")
    races = [
        ("calibrate", "RAT SLC to sigma-0 dB", rat.path("slc", "hh"), {}, "gdal_calc.py", gdal_calc(rat, theirs), 2.5),
        ("geocode", "COG, bilinear", amp, bilinear, "applyLUT", apply_lut(cog, amp, "sr2geo", theirs, "--order", 1), 3),
        (
            "geocode",
            "RAT, nearest",
            rat.path("amp", "hh"),
            {"resampling": "nearest"},
            "fsarcamp",
            with_fsarcamp(_FSARCAMP, rat.path("amp", "hh"), rat.path("sr2geo_az"), rat.path("sr2geo_rg"), theirs),
            4,
        ),
        (
            "rastertoslant",
            "COG, bilinear",
            ampgeo,
            bilinear,
            "applyLUT",
            apply_lut(cog, ampgeo, "geo2sr", theirs, "--order", 1),
            7,
        ),
    ]
    for name, title, source, options, peer, arguments, target in races:
        parameters = {key.upper(): value for key, value in options.items()}
        commands = {
            "ours": job(name, source, ours, **options),
            "cog": job(name, source, other, cog=True, **options),
            "qgis": Command(
                profile.command(name, INPUT=source, OUTPUT=other, **parameters), other, profile.environment
            ),
        }
        runs = in_turn({**commands, "peer": Command(arguments, theirs)} if arguments else commands, rounds)
        row = [f"`{name}`, {title}", runs["ours"], f"{runs['cog'].seconds:.2f} s", f"{runs['qgis'].seconds:.2f} s"]
        if not arguments:
            yield [*row, f"{peer}: absent", "", "", ""]
            continue
        ratio = runs["peer"].seconds / runs["ours"].seconds
        holds = ratio >= target
        if peer == "applyLUT":
            holds = holds and runs["cog"].seconds < runs["peer"].seconds
            # We interpolate amplitudes as power and applyLUT as they are, as we do under a name that tells nothing.
            (plain := data.output / "plain.tif").unlink(missing_ok=True)
            plain.symlink_to(source)
            once(job(name, plain, ours, **options))
        yield [*row, f"{peer}: {runs['peer']}", f"{ratio:.1f}", f"{target}: {verdict(holds)}", _agreement(ours, theirs)]


def report(data, rounds):
    head = ["Job", "Ours", "`COG=true`", "`qgis_process`", "Peer", "Ratio", "Target", "Same cells"]
    data.delivery("rat"), data.delivery("cog")
    table("Against other tools", head, _rows(data, rounds))
