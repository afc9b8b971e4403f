"""Locks around libraries that are not thread-safe."""

import threading

NETCDF_LOCK = threading.Lock()
