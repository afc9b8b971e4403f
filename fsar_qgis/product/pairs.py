"""The files that go with an interferometric one, and what they tell of it."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from ..base.control import Control
from ..base.errors import FormatError
from ..formats.parameters import read_parameters
from .discovery import find_products
from .images import Image
from .kinds import FLAT_EARTH, PHASE_TYPES, Kind
from .model import Product, ProductFile

REFINED = ("pha", "slc_coreg_offset")  # the prefixes that `refined_kind` knows more of


def band_beside(image: Image, control: Control) -> str:
    """The band of a file whose name has none, as the files beside it tell. Empty if they do not."""
    files = (file for product in find_products(image.path, control=control) for file in product.files)
    return next((file.name.band for file in files if file.path == image.path), "")


def pair_files(image: Image, prefix: str, control: Control, elsewhere: Sequence[Product] = ()) -> list[ProductFile]:
    """List the files of a kind that share an image's pair, band and try, beside it or in the products `elsewhere`.

    The image's own INF folder and channel come first, since a pass can have several of each.
    """
    own = image.name
    if own is None:
        return []
    band = own.band or band_beside(image, control)
    files = [
        file
        for product in (*find_products(image.path, control=control), *elsewhere)
        if product.id == own.pass_id and own.try_name.lower().startswith(product.try_name.lower())
        for file in product.select(prefix, band, None)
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


def flattening_files(image: Image, given: Sequence[Product], control: Control) -> list[ProductFile]:
    """Return the phases to subtract from a pair's interferogram: its `pha_dem`, and its `pha_fe` or else `pha_flat`."""
    chosen: list[ProductFile] = []
    for prefixes in (("pha_dem",), FLAT_EARTH):
        files = [file for prefix in prefixes for file in pair_files(image, prefix, control, given)[:1]]
        files.sort(key=lambda file: file.path.parent != image.path.parent)
        # Two INF folders are two runs, and one's `pha_dem` may hold what the other has in `pha_fe`.
        chosen += [file for file in files[:1] if not chosen or file.path.parent == chosen[0].path.parent]
    return chosen


def refined_kind(image: Image, kind: Kind, control: Control) -> Kind:
    """Correct a kind where the name is not enough: `phasetype` tells what `pha` is, and an SLC must be complex."""
    prefix = image.name.prefix if image.name else ""
    if prefix == "slc_coreg_offset" and not image.raster.is_complex:
        return Kind(prefix, kind.section, kind.geometry)
    for file in pair_files(image, "ppinsar", control)[:1] if prefix == "pha" else ():
        with suppress(FormatError):  # the plain title is true of every type
            return kind._replace(title=PHASE_TYPES.get(read_parameters(file.path).number("phasetype"), kind.title))
    return kind
