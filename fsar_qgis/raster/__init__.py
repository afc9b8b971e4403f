"""Grids, windowed sources, the one block loop and the one writer."""
