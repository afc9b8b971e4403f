"""Gives the images of several passes one stretch, so that equal values look alike."""

from __future__ import annotations

from contextlib import suppress

from qgis.core import QgsMapLayer, QgsRasterLayer

from ...base.errors import FsarError
from ...product.images import open_image
from ..origin import Origin, origin_of
from ..store import SERIES, stored_name
from .contents import layers_below


def has_other_passes(layer: QgsMapLayer | None) -> bool:
    """Whether the project has rasters of the layer's frequency band from another pass. It opens no file."""
    return bool(_of_other_passes(layer))


def share_stretch(layer: QgsRasterLayer) -> int:
    """Give a layer's colours and limits to those that show the same of other passes, and count these."""
    content = _content(layer)
    alike = [other for other in _of_other_passes(layer) if content and _content(other) == content]
    for other in alike:
        other.setRenderer(layer.renderer().clone())
        other.triggerRepaint()
    return len(alike)


def _of_other_passes(layer: QgsMapLayer | None) -> list[QgsRasterLayer]:
    own = origin_of(layer) or Origin()
    if not (own.pass_id and isinstance(layer, QgsRasterLayer) and layer.isValid()):
        return []
    origins = ((other, origin_of(other) or Origin()) for other in layers_below() if isinstance(other, QgsRasterLayer))
    return [
        other
        for other, origin in origins
        if origin.pass_id and origin[1:3] != own[1:3] and (origin.band, origin.geometry) == (own.band, own.geometry)
    ]


def _content(layer: QgsRasterLayer) -> tuple[object, ...]:
    """What a layer's values are, in which bands, and whether it converts them. Empty where that is unknown."""
    with suppress(FsarError):
        image, name = open_image(layer.source()), stored_name(layer.source())
        metadata, is_converted = image.metadata, name is not None and name.folder != SERIES
        if metadata.quantity:
            kind = image.name.prefix if image.name else tuple(image.raster.band_names)
            return metadata.quantity, metadata.scale, metadata.channel, kind, is_converted
    return ()
