"""Measuring field plots.

`shapes` makes polygons of them, `placement` puts those on a raster's grid, and `sums` adds up the cells in each.
`statistics` makes columns of the sums of one raster, and `channels` and `passes` of those of every SLC. Both take
their backscatter from `calibration`.
"""
