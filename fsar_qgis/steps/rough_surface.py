"""Warns where putting an image on a DEM cannot give the right values, and names the job that does."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..base.control import Control
from ..base.errors import FsarError
from ..base.i18n import tr
from ..dem.heights import Dem
from ..illumination.profiles import RowProfiles
from ..illumination.roughness import lies_at_rough_edge, measure_roughness
from ..mapping.lookup import SceneMapping
from ..product.images import Image
from ..raster.grid import Window
from .geocoding import Geocoder

_NOTABLE = 0.01  # of the map


def warn_of_rough_surface(image: Image, geocoder: Geocoder) -> None:
    """Warn of backscatter that was not flattened for shadow and layover, and of cells between canopy and ground."""
    mapped_scene, metadata = geocoder.mapped_scene, image.metadata
    is_unflattened = metadata.scale not in ("", "complex") and not metadata.is_terrain_corrected
    try:  # regeocoding needs no fitted geometry, so what is wrong with that is no concern here
        profiles = RowProfiles(
            mapped_scene.mapping, mapped_scene.dem, replace(mapped_scene.control, warning=lambda text: None)
        )
    except FsarError:
        mapped_scene.control.check()
        return
    roughness, dem = measure_roughness(profiles, geocoder.grid), profiles.dem.raster.path
    if is_unflattened and roughness.hidden >= _NOTABLE:
        message = tr(
            "{path}: {share:.0f} % of the map is in shadow or layover on {dem}. Regeocoding moves backscatter but does "
            "not correct it, so it can be several decibels off there. Use backscatter (Backscatter map) with this DEM."
        )
        mapped_scene.control.warning(message.format(path=image.path, share=100 * roughness.hidden, dem=dem.name))
    if roughness.between_levels >= _NOTABLE:
        message = tr(
            "{path}: Each cell is placed at its mean height, but {share:.0f} % of the surface lies far above or below "
            "that, as crowns and the ground between them do. Such cells show their neighbours' samples. For "
            "backscatter, use backscatter (Backscatter map) with this DEM. For other values, choose smaller cells."
        )
        mapped_scene.control.warning(message.format(path=dem, share=100 * roughness.between_levels))


def warn_of_clipped_dem(geocoder: Geocoder) -> None:
    """Warn if a rough DEM ends inside the swath, so that the lit areas along its edge lack what stands beyond it."""
    scene = geocoder.mapped_scene
    if scene.dem and _ends_in_swath(scene.dem, scene.mapping, scene.control):
        share = measure_roughness(scene.profiles, geocoder.grid).at_rough_edge
        if share >= _NOTABLE:
            part = tr("{share:.0f} % of the map").format(share=100 * share)
            scene.control.warning(_clipped_dem_warning(scene.dem, part))


def warn_of_plots_at_edge(profiles: RowProfiles, plots: Sequence[Window], control: Control) -> None:
    """Warn likewise of plots, which are given as their windows in the grid of the profiles."""
    if profiles.is_own or not _ends_in_swath(profiles.dem, profiles.mapping, control):
        return
    if count := sum(lies_at_rough_edge(profiles, plot) for plot in plots):
        part = tr("{count} of {total} plots").format(count=count, total=len(plots))
        control.warning(_clipped_dem_warning(profiles.dem, part))


def _ends_in_swath(dem: Dem, mapping: SceneMapping, control: Control) -> bool:
    heights = dem.heights_on(mapping.grid, control, per_cell=False)
    return bool(np.isnan(heights(*mapping.sample_valid_cells(900))).any())


def _clipped_dem_warning(dem: Dem, part: str) -> str:
    message = tr(
        "{path}: Ends among trees or steep slopes inside the swath. Shadow and layover from beyond its edge are "
        "unknown, so {part} can be several decibels off. Give a DEM that reaches at least 50 m past your site, and "
        "use only the site. If its no-data stands for open ground, give that heights: in a canopy height model, "
        "a 0 that is not declared as no-data."
    )
    return message.format(path=dem.raster.path, part=part)
