"""The files that this process has open."""

from contextlib import suppress
from pathlib import Path


def times_open(path):
    count = 0
    for handle in Path("/proc/self/fd").iterdir():
        with suppress(OSError):
            count += handle.readlink() == path
    return count


def is_open(path):
    return times_open(path) > 0
