"""Which scene a job means: the one that PRODUCT and BAND name, or the one whose geometry an image has."""

from __future__ import annotations

import os
from dataclasses import replace
from pathlib import Path
from typing import Union

from ..base.choices import Band, choice
from ..base.control import Control
from ..base.errors import InputError, ProductError
from ..base.files import PathLike, absolute
from ..base.i18n import tr
from ..formats.names import is_same_campaign
from .discovery import ambiguous, find_nearby, products_in
from .folders import lies_in_try
from .images import Image, RasterLike, open_image
from .lending import with_borrowed_tables
from .metadata import Metadata
from .model import Product
from .pairs import band_beside
from .provenance import Provenance, is_loose, try_behind
from .relocation import find_in, find_moved
from .scene import Scene
from .series import refuse_series

ProductLike = Union[PathLike, Product]


def checked_band(band: Band | None) -> str:
    """Check the argument `band`, and return its letter, or an empty text where none is given."""
    return "" if band is None or not str(band).strip() else choice("band", band, Band)


def given_products(product: ProductLike, control: Control) -> list[Product]:
    """List the products that the argument `product` stands for: itself, or those in or around its path."""
    return [product] if isinstance(product, Product) else products_in(product, control)


def folder_of(product: ProductLike) -> Path:
    """The absolute path that the argument `product` stands for."""
    return product.folder if isinstance(product, Product) else absolute(product)


def _no_master(subject: Path, master: str) -> ProductError:
    message = tr("Needs its master, pass {master}, which was not found nearby. Give the master's folder as `product`.")
    return ProductError(subject, message.format(master=master))


def _has_comparable_try(metadata: Metadata) -> bool:
    """An interferometric file's try is its secondary's, which says nothing of a master in another campaign."""
    return bool(metadata.folder) or is_same_campaign(metadata.pass_id, metadata.secondary or metadata.pass_id)


def _best(
    candidates: list[Product], metadata: Metadata, near: Path, control: Control, is_lengthened: bool = False
) -> Product:
    """Choose among the products of one pass: the one recorded, else the same try, and then the closest copy."""
    wanted = metadata.try_name
    if is_lengthened:
        wanted = try_behind(wanted, (product.try_name for product in candidates))
    is_compared = _has_comparable_try(metadata)
    wanted = wanted.lower().lstrip("0")  # rioxarray saves the try 01 as 1
    same_try = [product for product in candidates if not is_compared or product.try_name.lower().lstrip("0") == wanted]
    candidates = [product for product in same_try if str(product.folder) == metadata.folder] or same_try or candidates
    shared = [len({product.folder, *product.folder.parents} & set(near.parents)) for product in candidates]
    candidates = [product for product, length in zip(candidates, shared) if length == max(shared)]
    if len(candidates) > 1:
        raise ambiguous(os.path.commonpath([product.folder for product in candidates]), candidates)
    if not same_try:
        message = tr("{path}: Is of try {own}, but only try {other} was found. Their geometry may differ.")
        control.warning(message.format(path=near, own=metadata.try_name, other=candidates[0].try_name))
    return candidates[0]


def _masters_of(secondary: Product, band: str, control: Control) -> list[Product]:
    masters = []
    for master in secondary.masters:
        found = [p for p in find_nearby(master, secondary.folder, control) if not band or band in p.own_bands]
        if not found:
            raise _no_master(secondary.folder, master)
        pair = Metadata(pass_id=master, try_name=secondary.try_name, secondary=secondary.id)
        masters.append(_best(found, pair, secondary.files[0].path, control))
    return masters


def find_scene(product: ProductLike, band: Band | None, control: Control, if_several: str = "") -> Scene:
    """Find the one scene that the arguments `product` and `band` name. A pass with INF alone stands for its master.

    `if_several` is a further remedy for a folder of several passes.
    """
    letter = checked_band(band)
    products = given_products(product, control)
    candidates = [found for found in products if found.own_bands]
    if not candidates:
        masters = (master for found in products for master in _masters_of(found, letter, control))
        candidates = list(dict.fromkeys(masters)) or products
    scenes = [Scene(found, own) for found in candidates for own in found.own_bands or found.bands]
    chosen = [scene for scene in scenes if letter in ("", scene.band)]
    if len({scene.product for scene in chosen}) > 1:  # a mosaic does not compete with a pass that has tables
        with_tables = [s for s in chosen if any(file.kind.section == "lookup" for file in s.product.files)]
        chosen = with_tables or chosen
    owners = list(dict.fromkeys(scene.product for scene in chosen))
    if len(owners) > 1:
        error = ambiguous(folder_of(product), owners)
        if if_several and len({owner.id for owner in owners}) > 1:
            raise ProductError(error.subject, f"{error.message} {if_several}")
        raise error
    if len(chosen) != 1:
        bands = ", ".join(dict.fromkeys(scene.band for scene in chosen or scenes))
        raise ProductError(folder_of(product), tr("Set `band` to one of its bands: {bands}.").format(bands=bands))
    chosen[0].report_sounder(control)
    return chosen[0]


def scene_of(image: Image, product: ProductLike | None, band: Band | None, control: Control) -> Scene:
    """Find the scene whose geometry an image has. If `product` is another pass, that lends its lookup tables."""
    refuse_series(image)
    metadata, letter = image.metadata, checked_band(band)
    if not metadata.pass_id:
        if not product:
            raise InputError(image.path, tr("Does not tell which F-SAR product it belongs to. Set `product`."))
        return find_scene(product, band, control)
    if not metadata.band:
        metadata = replace(metadata, band=letter or _untold_band(image, product, control))
        image = replace(image, metadata=metadata)
    if letter not in ("", metadata.band):
        message = tr("Is of band {own}, but `band` is {band}. Leave `band` empty.")
        raise InputError(image.path, message.format(own=metadata.band, band=letter))
    if image.scene and not product:
        return image.scene
    scene = _named_scene(image, product, control)
    scene.report_sounder(control)
    return scene


def _untold_band(image: Image, product: ProductLike | None, control: Control) -> str:
    band = band_beside(image, control) if image.name else ""
    if not (band or product):
        raise InputError(image.path, tr("Neither its name nor the files beside it tell its band. Set `band`."))
    return band or find_scene(product or "", None, control).band


def _named_scene(image: Image, product: ProductLike | None, control: Control) -> Scene:
    """The scene of the pass and band that an image's name or tags tell."""
    metadata = image.metadata

    def fitting(products: list[Product]) -> list[Product]:
        return [found for found in products if found.id == metadata.pass_id and metadata.band in found.own_bands]

    if product:
        given = given_products(product, control)
        candidates = fitting(given)
        if not candidates and metadata.secondary in {found.id for found in given}:
            for start in (folder_of(product), image.path.parent):
                candidates = candidates or fitting(find_nearby(metadata.pass_id, start, control))
        elif not candidates:
            lender = _lender(image, given, folder_of(product))
            return with_borrowed_tables(image, _own_scene(image, control), lender, control)
    elif metadata.folder:
        candidates = fitting(find_in([Path(metadata.folder)], metadata.pass_id, control))
        moved = [] if candidates else find_moved(metadata.folder, metadata.pass_id, image.path.parent, control)
        candidates += [found for found in fitting(moved) if not is_loose(found.files)]
    else:
        candidates = []
    if not candidates and not product:
        candidates = fitting(find_nearby(metadata.pass_id, image.path.parent, control))
    if not candidates:
        if metadata.secondary:
            raise _no_master(image.path, metadata.pass_id)
        if not metadata.folder:
            message = tr("Its product, pass {own}, was not found nearby. Set `product`.")
            raise ProductError(image.path, message.format(own=metadata.pass_id))
        message = tr("Its product, pass {own}, is no longer at {folder}. Set `product`.")
        raise ProductError(image.path, message.format(own=metadata.pass_id, folder=metadata.folder))
    is_lengthened = image.provenance is Provenance.DERIVATIVE
    return Scene(_best(candidates, metadata, image.path, control, is_lengthened), metadata.band, metadata.antenna)


def _lender(image: Image, given: list[Product], folder: Path) -> Scene:
    """The one pass that was given in place of the image's own. A folder of several is no such choice."""
    metadata = image.metadata
    scenes = [Scene(found, metadata.band, metadata.antenna) for found in given if metadata.band in found.own_bands]
    lenders = [scene for scene in scenes if scene.has_tables]
    if len(lenders) != 1:
        message = tr(
            "Lies in the geometry of pass {own}, band {band}, which {folder} does not hold. Correct `product`."
        )
        raise ProductError(image.path, message.format(own=metadata.pass_id, band=metadata.band, folder=folder))
    return lenders[0]


def _own_scene(image: Image, control: Control) -> Scene:
    """The scene of an image's own pass, which has no files if that is not at hand."""
    metadata = image.metadata
    try:
        return replace(image.scene, lender=None) if image.scene else _named_scene(image, None, control)
    except ProductError:
        absent = Product(metadata.pass_id, metadata.try_name, Path(metadata.folder or image.path.parent), ())
        return Scene(absent, metadata.band, metadata.antenna)


def in_scene(image: Image, scene: Scene) -> Image:
    """Tie an image to its scene. That scene's try settles whether a name was lengthened, or was delivered so."""
    is_own = image.metadata.pass_id == scene.product.id
    if (
        image.name
        and is_own
        and _has_comparable_try(image.metadata)
        and not lies_in_try(image.path, image.name.try_name)
    ):
        own, delivered = image.name.try_name.lower(), scene.product.try_name.lower()
        if own.startswith(delivered) and (own == delivered) != (image.provenance is Provenance.DELIVERED):
            judged = open_image(image.path, [delivered])
            image = replace(image, metadata=judged.metadata, provenance=judged.provenance)
    if is_own and image.name and not image.name.band:
        name, metadata = image.name._replace(band=scene.band), replace(image.metadata, band=scene.band)
        image = replace(image, name=name, metadata=metadata)
    lent = scene.lender.product.delivered if scene.lender else []
    return replace(image, scene=scene, inputs=(*image.with_scene_files().inputs, *map(str, lent)))


def open_in_scene(
    given: RasterLike | Image, product: ProductLike | None, band: Band | None, control: Control
) -> tuple[Image, Scene]:
    """Open an image together with the scene whose geometry it has."""
    image = open_image(given).with_doubt_told(control)
    scene = scene_of(image, product, band, control)
    return in_scene(image, scene), scene
