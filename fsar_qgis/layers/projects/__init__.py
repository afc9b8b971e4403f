"""Layers in a QGIS project, on the main thread: adding, choosing, and restoring them once it has moved."""
