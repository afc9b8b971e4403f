"""Measuring field plots.

`repair` and `shapes` make polygons of them, and `placement` puts those on a grid. `sums` adds up the cells in each, and
`lit_sums` does so on a surface. `measuring` chooses between the two, and adds how sure each plot is, with `hidden`.
`statistics` makes columns of the sums of one raster, and `channels` and `passes` of those of every SLC.
"""
