"""Rasters on other grids: interpolation, the mean over a cell, and its commonest class."""
