"""The files that this process has open."""

from contextlib import suppress
from pathlib import Path


def is_open(path):
    for handle in Path("/proc/self/fd").iterdir():
        with suppress(OSError):
            if handle.readlink() == path:
                return True
    return False
