"""Deliveries far from 45°, whose SLCs come from rays cast on crowned stands among fields."""

from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path

import numpy as np
from osgeo import gdal

from fsar_qgis.simulator import NOISE, Canopy, Scenario, cast_lit_surface
from fsar_qgis.simulator.casting import LitSurface
from fsar_qgis.simulator.grids import Grid, is_valid, utm_grid

from . import rasters
from .deliveries import Simulated
from .sharing import written_once

STAND, FIELD = 0.1, 0.01  # gamma-0
STANDS, SPECKLED, EVEN = CHANNELS = "hh", "hv", "vv"  # what each SLC shows
STEEP = Scenario(
    look_angle=28.0,
    heading=62.0,
    rows=330,
    cols=260,
    azimuth_spacing=0.8,
    range_spacing=0.6,
    polarisations=CHANNELS,
    secondary_pass=None,
)
SHALLOW = replace(
    STEEP,
    format="cog",
    look="left",
    look_angle=62.0,
    heading=205.0,
    squint=-5.0,
    lat=-20.0,
    rows=600,
    cols=600,
    azimuth_spacing=0.4,
    range_spacing=0.4,
)
FORESTS = {"28° right RAT": (STEEP, 1.0), "62° left COG": (SHALLOW, 0.5)}  # with the DEM's spacing
_DEM_MARGIN = 110.0  # metres, which is more than any tree's shadow or layover


def grid_of(transform, shape, crs):
    """The simulator's own description of a north-up grid."""
    west, step_east, _, north, _, step_south = transform
    return Grid(crs, west, north, step_east, -step_south, *shape[-2:])


def transform_of(grid):
    return grid.west, grid.step_east, 0, grid.north, 0, -grid.step_north


@dataclass(frozen=True, eq=False)
class Forest:
    """`dem` has the crowns, and `bare_dem` the terrain alone. `beta0` is by channel, with the noise floor."""

    simulated: Simulated
    dem: Path
    bare_dem: Path
    lit: LitSurface
    beta0: dict

    @property
    def product(self):
        return self.simulated.product

    def slc(self, channel):
        return self.simulated.path("slc", channel)

    def right_values(self, raster, channel):
        """What the rays give on the grid of a lazy raster."""
        return self.lit.on_map(self.beta0[channel], grid_of(raster.transform, raster.shape, raster.crs))

    def is_inside(self, raster):
        """Which cells have all their corners in valid samples, on the bare terrain."""
        geometry, (west, step, _, north, _, _) = self.simulated.geometry, raster.transform
        rows, cols = np.indices(np.add(raster.shape[-2:], 1))
        lon, lat = rasters.transformed(raster.crs, 4326, west + cols * step, north - rows * step)
        az, rg = geometry.to_slant(lon, lat, geometry.terrain(lon, lat))
        corners = is_valid(self.simulated.scenario, az, rg)
        return corners[:-1, :-1] & corners[:-1, 1:] & corners[1:, :-1] & corners[1:, 1:]


def write_forest(simulated, dem_spacing, folder):
    """A copy of a delivery with new SLCs. Its amplitudes and its tables stay those of the bare terrain."""
    own, canopy, geometry = simulated.copy(folder / "delivery"), Canopy(), simulated.geometry
    grid = utm_grid(geometry, dem_spacing, _DEM_MARGIN / dem_spacing)
    x, y = grid.centres(*np.indices((grid.rows, grid.cols)))
    terrain = geometry.terrain(*rasters.transformed(grid.crs, 4326, x, y)).astype(np.float32)
    surface = (terrain + canopy.heights(x, y)).astype(np.float32)
    dems = [
        rasters.write(folder / name, heights, transform_of(grid), grid.crs)
        for name, heights in (("crowns.tif", surface), ("bare.tif", terrain))
    ]
    lit = cast_lit_surface(geometry, grid, surface)
    stands = lit.beta0(np.where(canopy.is_stand(lit.x, lit.y), STAND, FIELD)) + NOISE
    speckle = np.random.default_rng(0).exponential(size=stands.shape)
    beta0 = {STANDS: stands, SPECKLED: stands * speckle, EVEN: lit.beta0(STAND) + NOISE}
    for channel, power in beta0.items():
        replace_samples(own.path("slc", channel), (np.sqrt(power) * own.values("mask")).astype("<c8"))
    return Forest(own, *dems, lit, beta0)


def replace_samples(path, samples):
    """Of a RAT file or a COG in slant range."""
    if path.suffix == ".rat":
        path.write_bytes(path.read_bytes()[:1000] + samples.tobytes())
        return
    plain = rasters.write(path.with_name("plain.tif"), samples)
    with rasters.quiet_gdal():
        gdal.Translate(str(path), str(plain), format="COG", creationOptions=["RESAMPLING=nearest"])
    plain.unlink()


@cache
def forest_of(name, simulate):
    """One of `FORESTS`, written once in a run."""
    scenario, dem_spacing = FORESTS[name]
    simulated = simulate(scenario)
    return written_once(simulated.root.with_name("forest"), partial(write_forest, simulated, dem_spacing))
