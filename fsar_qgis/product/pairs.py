"""The files that go with an interferometric one."""

from __future__ import annotations

from collections.abc import Sequence

from ..base.control import Control
from .discovery import find_products
from .images import Image
from .model import Product, ProductFile


def pair_files(image: Image, prefix: str, control: Control, elsewhere: Sequence[Product] = ()) -> list[ProductFile]:
    """Those of a kind and of the same pair, band and try, beside the image or in the products `elsewhere`.

    The image's own INF folder and channel come first, since a pass can have several of each.
    """
    own = image.name
    if own is None:
        return []
    files = [
        file
        for product in (*find_products(image.path, control=control), *elsewhere)
        if product.id == own.pass_id and own.try_name.lower().startswith(product.try_name.lower())
        for file in product.select(prefix, own.band, None)
        if file.name.master == own.master or (prefix == "ppinsar" and not file.name.master)
        if file.name.antenna[-2:] == own.antenna[-2:]
    ]

    def distance(file: ProductFile) -> tuple[bool, ...]:
        is_other_channel = file.name.polarisation not in ("", own.polarisation)
        return (
            file.path.parent != image.path.parent,
            file.path.parent.parent != image.path.parent.parent,
            is_other_channel,
        )

    return sorted(files, key=distance)
