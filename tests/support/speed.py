"""A plugin of pytest that saves time, and changes no result."""

import ctypes
import os
import sys
from collections import Counter

# Idle threads of BLAS would spin on the cores of the other tests. It reads this when numpy is imported.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Or else each QGIS that the tests start would compile the plugin again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False

# Files that take long for their number of tests. Started late, they would leave the other cores idle.
_SLOW = "desktop", "docs", "kml", "demo", "models"
_TRIM_THRESHOLD, _MMAP_MAX, _ARENA_MAX = -1, -4, -8  # options of glibc's allocator


def pytest_configure(config):
    config.option.loadscopereorder = False  # xdist would sort the files by their number of tests alone
    # Keep freed memory, or else the kernel clears new pages for each large array. Child processes keep the defaults.
    if set_option := getattr(ctypes.CDLL(None), "mallopt", None):
        for option, value in ((_TRIM_THRESHOLD, 1 << 30), (_MMAP_MAX, 0), (_ARENA_MAX, 1)):
            set_option(option, value)


def pytest_collection_modifyitems(config, items):
    """For several workers, begin with the slow files, and go on from the most tests to the fewest."""
    if hasattr(config, "workerinput"):
        counts = Counter(item.path for item in items)
        items.sort(key=lambda item: (item.path.stem.removeprefix("test_") not in _SLOW, -counts[item.path]))
