"""Simulated deliveries, with their exact geometry at hand."""

import shutil
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from fsar_qgis import Control
from fsar_qgis.simulator import Geometry, Scenario, stacked, write_delivery

from . import rasters

SMALL = Scenario(rows=260, cols=170, cell=1.5, polarisations=("hh", "hv", "vv"))
SCENARIOS = {
    "rat": SMALL,
    "cog": replace(SMALL, format="cog", heading=250.0, band="P", try_name="P01"),
    "old": replace(SMALL, old_style=True, lon=36.9, lat=-3.4, height=1100.0, look="left", heading=152.0, squint=-2.0),
}
ONE = replace(SMALL, polarisations=("hh",))
CORRELATED = replace(SMALL, correlated_speckle=True)
# Sound, but with the traits of real data.
NOISY = replace(
    SMALL,
    amp_step=(2, 1),
    amp_window=(1, 3),
    ampgeo_presummed=True,
    coherence_window=(11, 5),
    coherence_gaussian=True,
    dem_posting=30.0,
    corners_on_edge=True,
)
# Several blocks, and as COG two levels of overviews.
LARGE = replace(SMALL, rows=1080, cols=600, cell=1.0)
LARGE_SCENARIOS = {
    "rat": LARGE,
    "cog": replace(LARGE, format="cog"),
    "averaged": replace(LARGE, format="cog", overviews="average"),
}
# Eleven passes in two flights over forest and fields, which resolve 14 m.
_MASTER = replace(CORRELATED, rows=400, cols=300, cell=2.0, look_angle=33.0, polarisations=("hh",))
STACKS = {
    "rat": stacked(_MASTER),
    "cog": stacked(replace(_MASTER, format="cog", look="left", look_angle=56.0, heading=250.0, band="P", cols=400)),
}


@dataclass(frozen=True)
class Simulated:
    scenario: Scenario
    root: Path

    @classmethod
    def write(cls, scenario, root):
        write_delivery(scenario, root)
        return cls(scenario, root)

    def copy(self, root):
        shutil.copytree(self.root, root)
        return replace(self, root=root)

    @property
    def geometry(self):
        return Geometry(self.scenario)

    @property
    def shape(self):
        return self.scenario.rows, self.scenario.cols

    @property
    def campaign(self):
        return self.root / self.scenario.campaign.upper()

    @property
    def product(self):
        return self.campaign / "FL01" / f"PS{self.scenario.pass_}" / f"T{self.scenario.try_name}"

    @property
    def secondary(self):
        return self.campaign / "FL01" / f"PS{self.scenario.secondary_pass}" / f"T{self.scenario.try_name}"

    def paths(self, prefix, channel="", extensions=(".rat", ".tif", ".xml", ".nc")):
        found = self.root.rglob(f"{prefix}_24*_{self.scenario.band}{channel}_t*")
        return sorted(path for path in found if path.suffix in extensions)

    def path(self, prefix, channel=""):
        return self.paths(prefix, channel)[0]

    def values(self, prefix, channel=""):
        return rasters.values(self.path(prefix, channel))

    def remove(self, *patterns):
        found = [path for pattern in patterns for path in self.root.rglob(pattern)]
        assert found
        for path in found:
            shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)

    def ramp(self, path, looks=(1, 1), dtype=np.float32):
        """Two bands that hold each cell's own azimuth and range. Without looks, it has no geotransform."""
        indices = np.indices((self.shape[0] // looks[0], self.shape[1] // looks[1]))
        centres = np.stack([(index + 0.5) * size - 0.5 for index, size in zip(indices, looks)]).astype(dtype)
        return rasters.write(path, centres, None if looks == (1, 1) else (0, looks[1], 0, 0, 0, -looks[0]))

    def lonlat_grid(self, step=2.0, margin=60.0):
        """The geotransform and the cell centres of a lon/lat grid of about `step` metres around the swath."""
        rows, cols = self.shape
        lon, lat, _ = self.geometry.to_ground([0, 0, rows, rows], [0, cols, 0, cols])
        south, east = step / 111_000, step / 111_000 / np.cos(np.radians(lat[0]))
        west, north = lon.min() - margin / step * east, lat.max() + margin / step * south
        size = int(np.ptp(lat) / south + 2 * margin / step), int(np.ptp(lon) / east + 2 * margin / step)
        down, across = np.indices(size) + 0.5
        return (west, east, 0, north, 0, -south), west + across * east, north - down * south

    def dem(self, path, above=0.0, step=1.0, crs="EPSG:4326"):
        transform, lon, lat = self.lonlat_grid(step)
        return rasters.write(path, (self.geometry.terrain(lon, lat) + above).astype(np.float32), transform, crs)

    def coordinates(self, path, step=2.0):
        """A lon/lat raster whose two bands hold each cell's UTM easting and northing."""
        transform, lon, lat = self.lonlat_grid(step)
        return rasters.write(path, rasters.transformed(4326, self.geometry.crs, lon, lat), transform, "EPSG:4326")

    def exact_slant(self, stored, above=0.0):
        """The azimuth and range of every cell of a map raster."""
        lon, lat = stored.lonlat()
        return np.array(self.geometry.to_slant(lon, lat, self.geometry.reference_height(lon, lat) + above))

    def exact_ground(self, stored, above=0.0):
        """The easting and northing of every cell of a slant-range raster."""
        lon, lat, _ = self.geometry.to_ground(*stored.slant_indices(), above)
        return np.array(rasters.transformed(4326, self.geometry.crs, lon, lat))


@dataclass
class Log:
    infos: list = field(default_factory=list)
    warnings: list = field(default_factory=list)
    progress: list = field(default_factory=list)

    @property
    def control(self):
        return Control(info=self.infos.append, warning=self.warnings.append, progress=self.progress.append)

    def warned(self, text):
        return any(text in warning for warning in self.warnings)


def listing(folder):
    return {path: (path.stat().st_size, path.stat().st_mtime_ns) for path in folder.rglob("*") if path.is_file()}


def delivered(product, prefix, channel=""):
    (path,) = (p for p in product.rglob(f"{prefix}_24*_L{channel}_t*") if p.suffix in (".rat", ".tif"))
    return path
