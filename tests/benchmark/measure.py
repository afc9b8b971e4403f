"""Timing whole processes."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

from tests.tools import ROOT


class Run(NamedTuple):
    seconds: float
    megabytes: float
    printed: str = ""
    processor_seconds: float = 0.0

    def __str__(self):
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


class Command(NamedTuple):
    arguments: list
    output: object = None  # removed before each run
    environment: object = None


def python(code, output=None, root=ROOT):
    return Command([sys.executable, "-P", "-c", code], output, {**os.environ, "PYTHONPATH": str(root)})


def job(name, first, output, root=ROOT, **options):
    """One of our functions, in a process of its own."""
    named = {key: value if isinstance(value, (int, float, tuple)) else str(value) for key, value in options.items()}
    control = f"fsar_qgis.Control(threads={named.pop('threads')})" if "threads" in named else None
    call = f"fsar_qgis.{name}({str(first)!r}, {str(output)!r}, control={control}, **{named!r})"
    return python(f"import fsar_qgis; {call}", output, root)


def once(command):
    if command.output:
        command.output.unlink(missing_ok=True)
    os.sync()  # lest a run pay for writing out what the one before it left
    with tempfile.NamedTemporaryFile("r") as report:
        timed = ["/usr/bin/time", "-o", report.name, "-f", "%M %U %S", *map(str, command.arguments)]
        start = time.perf_counter()
        done = subprocess.run(timed, env=command.environment, capture_output=True, text=True, check=False)
        seconds = time.perf_counter() - start
        if done.returncode:
            sys.exit(f"{command.arguments} failed:\n{done.stderr}")
        kilobytes, user, system = map(float, report.read().split())
        return Run(seconds, kilobytes / 1024, done.stdout, user + system)


def in_turn(commands, rounds):
    """The median times and the peak memory of each named command, after a round that warms the cache."""
    runs = [[once(command) for command in commands.values()] for _ in range(rounds + 1)][1:]
    return {
        name: Run(
            statistics.median(run.seconds for run in own),
            max(run.megabytes for run in own),
            own[-1].printed,
            statistics.median(run.processor_seconds for run in own),
        )
        for name, own in zip(commands, zip(*runs))
    }


def idle_megabytes():
    return once(python("import fsar_qgis; fsar_qgis.geocode")).megabytes


def verdict(holds):
    return "met" if holds else "MISSED"


def table(title, head, rows):
    print(f"\n## {title}\n")
    for cells in (head, ["---"] * len(head)):
        print(f"| {' | '.join(cells)} |")
    for cells in rows:
        print(f"| {' | '.join(map(str, cells))} |", flush=True)
