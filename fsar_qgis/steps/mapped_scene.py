"""A scene with its lookup tables and the heights that a job works on, opened once for all of its steps."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

from ..base.control import Control
from ..base.errors import ProductError
from ..illumination.profiles import RowProfiles
from ..mapping.lookup import SceneMapping
from ..product.metadata import Metadata
from ..product.scene import Scene
from .arguments import GivenHeights


class MappedScene:
    """A scene with its lookup tables, the user's DEM if there is one, and the profiles over those heights."""

    def __init__(self, scene: Scene, heights: GivenHeights | None, control: Control) -> None:
        self.scene, self.control = scene, control
        self.mapping = SceneMapping.open(scene, control)
        self.dem = heights.open_dem_if_given(self.mapping, control) if heights else None

    @cached_property
    def profiles(self) -> RowProfiles:
        """The DEM, or else the product's heights, along each row of the SLC."""
        return RowProfiles(self.mapping, self.dem, self.control)

    def why_no_profiles(self) -> ProductError | None:
        """Return what keeps the scene from having `profiles`, such as a curved track, or None if it has them."""
        try:
            self.profiles  # noqa: B018 - this fits the geometry
        except ProductError as error:
            return error.with_traceback(None)  # which would keep the caller's files open
        return None

    def tag_placement(self, metadata: Metadata) -> Metadata:
        """Record that a result lies on the map at these heights."""
        if self.dem:
            metadata = replace(metadata, surface="dem", dem=self.dem.raster.path.name, heights=self.dem.reference.name)
        return self.scene.stamped(metadata)

    def tag_correction(self, metadata: Metadata) -> Metadata:
        """Record that a result's brightness rests on these heights."""
        if self.dem is None:
            return replace(metadata, corrected_with="product")
        return replace(metadata, corrected_with=self.dem.raster.path.name, heights=self.dem.reference.name)
