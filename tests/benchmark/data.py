"""The benchmark's products, each made once."""

import itertools
import re
import shutil
from dataclasses import replace

import numpy as np
from osgeo import gdal

from fsar_qgis import open_product
from fsar_qgis.simulator import FULL_SIZE, Canopy, Geometry, Scenario, write_delivery
from fsar_qgis.simulator.geocoded import cells_of
from fsar_qgis.simulator.grids import utm_grid
from tests.support import rasters
from tests.support.forests import transform_of

_ONE_CHANNEL = replace(FULL_SIZE, polarisations=("hh",))
SCENARIOS = {
    "rat": FULL_SIZE,
    "cog": replace(FULL_SIZE, format="cog"),
    "1x": replace(_ONE_CHANNEL, rows=9984, cols=3772),
    "10x": replace(_ONE_CHANNEL, rows=31572, cols=11928),
    "pass": Scenario(rows=64, cols=48),
}


class Data:
    def __init__(self, folder, earlier=None):
        self.folder, self.earlier = folder.absolute(), earlier and earlier.absolute()
        self.output = self.folder / "output"
        self.output.mkdir(parents=True, exist_ok=True)

    def fresh(self, name):
        shutil.rmtree(self.output / name, ignore_errors=True)
        return self.output / name

    def once(self, name, make):
        final, scratch = self.folder / name, self.folder / f".{name}"
        if not final.exists():
            print(f"Making {final} ...", flush=True)
            shutil.rmtree(scratch, ignore_errors=True)
            make(scratch)
            scratch.rename(final)
        return final

    def delivery(self, name):
        return self.once(name, lambda folder: write_delivery(SCENARIOS[name], folder))

    def product(self, name):
        return open_product(self.delivery(name))

    def dem(self, name):
        return self.delivery(name) / "surface_model.tif"

    def rough_dem(self, name):
        """Cells of 1 m, with crowns on 70 % of the terrain. The COG product lies on the same ground as the RAT one."""
        name = "rat" if name == "cog" else name

        def write(folder):
            geometry, canopy = Geometry(SCENARIOS[name]), Canopy(cover=0.7)
            grid = utm_grid(geometry, 1.0, 100)
            heights = np.empty((grid.rows, grid.cols), np.float32)
            for cells in cells_of(geometry, grid):
                x, y = grid.centres(cells.rows[:, None], np.arange(grid.cols))
                heights[cells.rows] = cells.height + canopy.heights(x, y)
            folder.mkdir()
            options = "TILED=YES", "COMPRESS=DEFLATE", "ZLEVEL=1", "BIGTIFF=IF_SAFER"
            rasters.write(folder / "crowns.tif", heights, transform_of(grid), grid.crs, options=options)

        return self.once(f"{name}-crowns", write) / "crowns.tif"

    def _linked(self, name, source, new_names):
        """A flat folder of links to a product's files, each under any number of names."""
        files = {file.path.name: file for file in self.product(source).files}.values()

        def link(folder):
            folder.mkdir()
            for file in files:
                for new in new_names(file.path.name):
                    (folder / new).symlink_to(file.path)

        return self.once(name, link)

    def grid(self, name, spacing):
        """A raster with cells of that size over the product's tables."""
        with rasters.quiet_gdal():
            dataset = gdal.Open(str(self.product(name).path("sr2geo_az")))
            (x, step, _, y, _, _), crs = dataset.GetGeoTransform(), dataset.GetProjection()
            cells = np.zeros([int(size * step // spacing) for size in (dataset.RasterYSize, dataset.RasterXSize)], "u1")
        return rasters.write(self.output / f"grid-{name}-{spacing}.tif", cells, (x, spacing, 0, y, 0, -spacing), crs)

    def passes(self, name, count, is_kept=lambda file: True, title="passes"):
        """Links to a product's files in their usual folders, as so many passes."""
        source = self.product(name).folder

        def link(folder):
            for number, path in itertools.product(range(1, count + 1), source.rglob("*.*")):
                if is_kept(path.name):
                    target = folder / "FL01" / f"PS{number:02}" / "T01" / path.parent.relative_to(source)
                    target.mkdir(parents=True, exist_ok=True)
                    (target / path.name.replace("24simfsr0101", f"24simfsr01{number:02}")).symlink_to(path)

        return self.once(f"{name}-{title}", link)

    def one_channel(self, name):
        return self.passes(name, 1, lambda file: not re.search("_L(hv|vh|vv)_", file), "one-channel")

    def without_geo2sr(self, name):
        return self._linked(f"{name}-without-geo2sr", name, lambda file: [] if file.startswith("geo2sr") else [file])

    def with_partners(self, name):
        """The one SLC also stands for all channels and a secondary, and the incidence for its topographic phase."""

        def names(file):
            paired = file.replace("_24simfsr0101_", "_24simfsr0101_24simfsr0102_")
            if file.startswith("slc_"):
                return [
                    file,
                    file.replace("Lhh", "Lhv"),
                    file.replace("Lhh", "Lvh"),
                    file.replace("Lhh", "Lvv"),
                    paired.replace("slc", "slc_coreg"),
                ]
            return [file, paired.replace("incidence", "pha_dem")] if file.startswith("incidence_") else [file]

        return self._linked(f"{name}-with-partners", name, names)

    def campaign(self):
        """300 passes, each with every file of a four-channel product."""
        source = self.product("pass").folder

        def copy(folder):
            for flight, number in (
                (f"{flight:02}", f"{number:02}") for flight in range(1, 16) for number in range(1, 21)
            ):
                for path in source.rglob("*.*"):
                    name = path.name.replace("24simfsr0101", f"24simfsr{flight}{number}")
                    target = folder / f"FL{flight}" / f"PS{number}" / "T01" / path.parent.relative_to(source) / name
                    target.parent.mkdir(parents=True, exist_ok=True)
                    target.symlink_to(path)

        return self.once("campaign", copy)
