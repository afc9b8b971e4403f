"""Planting faults in a delivery, and finding them among the findings of `check`."""

import os
import struct

import numpy as np

from . import rasters


def named(findings, verdict="problem"):
    return {finding.name: finding for finding in findings if finding.verdict == verdict}


def change(delivery, prefix, function, channel=""):
    for path in delivery.paths(prefix, channel):
        values = np.frombuffer(path.read_bytes(), "<f4", offset=1000)
        cols, rows = struct.unpack_from("<2i", path.read_bytes(), 16)
        rasters.rewrite_rat(path, function(values.reshape(rows, cols)))


def cut(path, missing=40):
    os.truncate(path, path.stat().st_size - missing)
