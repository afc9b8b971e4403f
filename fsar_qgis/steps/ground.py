"""The heights that a job works on, opened once for all of its steps."""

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


class Ground:
    """A scene's lookup tables, and the user's surface if there is one."""

    def __init__(self, scene: Scene, heights: GivenHeights | None, control: Control) -> None:
        self.scene, self.control = scene, control
        self.mapping = SceneMapping.open(scene, control)
        self.surface = heights.optional_surface(self.mapping, control) if heights else None

    @cached_property
    def profiles(self) -> RowProfiles:
        """The surface along each row of the SLC."""
        return RowProfiles(self.mapping, self.surface, self.control)

    def why_no_profiles(self) -> ProductError | None:
        """Return what keeps the scene from having `profiles`, such as a curved track, or None if it has them."""
        try:
            self.profiles  # noqa: B018 - this fits the geometry
        except ProductError as error:
            return error
        return None

    def placed(self, metadata: Metadata) -> Metadata:
        """Record that a result lies on the map at these heights."""
        if self.surface:
            metadata = replace(
                metadata, surface="dem", dem=self.surface.raster.path.name, heights=self.surface.reference.name
            )
        return self.scene.stamped(metadata)

    def corrected(self, metadata: Metadata) -> Metadata:
        """Record that a result's brightness rests on these heights."""
        if self.surface is None:
            return replace(metadata, corrected_with="product")
        return replace(metadata, corrected_with=self.surface.raster.path.name, heights=self.surface.reference.name)
