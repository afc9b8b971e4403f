"""What a layer or a group remembers of its product. It is saved in projects, so later releases must read it."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, NamedTuple

from ..formats.names import is_same_campaign
from ..product.scene_key import SceneKey

if TYPE_CHECKING:
    from qgis.core import QgsLayerTreeNode, QgsMapLayer

PROPERTY = "fsar/origin"
FORMAT = 1
_KEYS = ("folder", "product", "try_name", "band", "master", "geometry", "item", "file", "passes")  # of the fields


class Origin(NamedTuple):
    """Which product, band and file a layer or a group stands for, and in which geometry."""

    folder: str = ""
    pass_id: str = ""
    try_name: str = ""
    band: str = ""
    master: str = ""  # the pass whose geometry the layer has, if that is another
    geometry: str = ""  # `map`, `slant`, or `unplaced` for an image that does not overlay the SLC
    item: str = ""  # which of the product's layers or groups this is; empty for a result
    file: str = ""  # of a result that is shown through a virtual raster
    passes: str = ""  # the labels of the products in a layer of footprints, separated by commas

    @property
    def scene(self) -> SceneKey:
        """The key of the slant-range geometry. A secondary's try says nothing of a master in another campaign."""
        owner = self.master or self.pass_id
        return SceneKey(owner, self.try_name.lower() if is_same_campaign(owner, self.pass_id) else "", self.band)

    def store(self, owner: QgsMapLayer | QgsLayerTreeNode) -> None:
        """Save this as a custom property of a layer or a group."""
        known = {key: value for key, value in zip(_KEYS, self) if value}
        owner.setCustomProperty(PROPERTY, json.dumps({"format": FORMAT, **known}))


def origin_of(owner: QgsMapLayer | QgsLayerTreeNode | None) -> Origin | None:
    """Read the origin of a layer or a group. None if that is missing, not ours, or saved in a later format."""
    if owner is None:
        return None
    try:
        stored = json.loads(owner.customProperty(PROPERTY, ""))
    except (TypeError, ValueError):
        return None
    if not isinstance(stored, dict) or stored.get("format") != FORMAT:
        return None
    return Origin(*(str(stored.get(key, "")) for key in _KEYS))
