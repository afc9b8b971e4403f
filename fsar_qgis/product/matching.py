"""Which scene a job means: the one that PRODUCT and BAND name, or the one whose geometry an image has."""

from __future__ import annotations

import os
from dataclasses import replace
from pathlib import Path
from typing import Union

from ..base.control import Control
from ..base.errors import InputError, ProductError, require_one_of
from ..base.files import PathLike, absolute
from ..base.i18n import tr
from ..formats.names import BANDS
from .content import Content
from .discovery import ambiguous, find_nearby, products_in
from .images import Image
from .model import Product
from .relocation import find_in, find_moved
from .scene import Scene

ProductLike = Union[PathLike, Product]


def checked_band(band: str | None) -> str:
    band = (band or "").strip().upper()
    if band:
        require_one_of("band", band, BANDS)
    return band


def given_products(product: ProductLike, control: Control) -> list[Product]:
    return [product] if isinstance(product, Product) else products_in(product, control)


def folder_of(product: ProductLike) -> Path:
    return product.folder if isinstance(product, Product) else absolute(product)


def _no_master(subject: Path, master: str) -> ProductError:
    message = tr("Needs its master, pass {master}, which was not found nearby. Give the master's folder as `product`.")
    return ProductError(subject, message.format(master=master))


def _best(candidates: list[Product], content: Content, near: Path, control: Control) -> Product:
    """Among the products of one pass: the one recorded, else the same try, and then the copy that lies closest."""
    same_try = [product for product in candidates if product.try_name.lower() == content.try_name.lower()]
    candidates = [product for product in same_try if str(product.folder) == content.product] or same_try or candidates
    shared = [len({product.folder, *product.folder.parents} & set(near.parents)) for product in candidates]
    candidates = [product for product, length in zip(candidates, shared) if length == max(shared)]
    if len(candidates) > 1:
        raise ambiguous(os.path.commonpath([product.folder for product in candidates]), candidates)
    if not same_try:
        message = tr("{path}: Is of try {own}, but only try {other} was found. Their geometry may differ.")
        control.warning(message.format(path=near, own=content.try_name, other=candidates[0].try_name))
    return candidates[0]


def _masters_of(secondary: Product, band: str, control: Control) -> list[Product]:
    masters = []
    for master in secondary.masters:
        found = [p for p in find_nearby(master, secondary.folder, control) if not band or band in p.own_bands]
        if not found:
            raise _no_master(secondary.folder, master)
        masters.append(_best(found, Content(try_name=secondary.try_name), secondary.files[0].path, control))
    return masters


def find_scene(product: ProductLike, band: str | None, control: Control) -> Scene:
    """The one scene that PRODUCT and BAND name. A pass with INF alone stands for its master."""
    band = checked_band(band)
    products = given_products(product, control)
    candidates = [found for found in products if found.own_bands]
    if not candidates:
        masters = (master for found in products for master in _masters_of(found, band, control))
        candidates = list(dict.fromkeys(masters)) or products
    scenes = [Scene(found, own) for found in candidates for own in found.own_bands or found.bands]
    chosen = [scene for scene in scenes if band in ("", scene.band)]
    if len({scene.product for scene in chosen}) > 1:
        # Discovery drops only our own results under a delivered file's very name. Other strays have no tables.
        with_tables = [s for s in chosen if any(file.kind.section == "lookup" for file in s.product.files)]
        chosen = with_tables or chosen
    owners = list(dict.fromkeys(scene.product for scene in chosen))
    if len(owners) > 1:
        raise ambiguous(folder_of(product), owners)
    if len(chosen) != 1:
        bands = ", ".join(dict.fromkeys(scene.band for scene in chosen or scenes))
        raise ProductError(folder_of(product), tr("Set `band` to one of its bands: {bands}.").format(bands=bands))
    return chosen[0]


def scene_of(image: Image, product: ProductLike | None, band: str | None, control: Control) -> Scene:
    """The scene whose geometry an image has. PRODUCT and BAND help to find it, and must not contradict the image."""
    content, band = image.content, checked_band(band)
    if not content.acquisition:
        if not product:
            raise InputError(image.path, tr("Does not tell which F-SAR product it belongs to. Set `product`."))
        return find_scene(product, band, control)
    if band not in ("", content.band):
        message = tr("Is of band {own}, but `band` is {band}. Leave `band` empty.")
        raise InputError(image.path, message.format(own=content.band, band=band))

    def fitting(products: list[Product]) -> list[Product]:
        return [found for found in products if found.id == content.acquisition and content.band in found.own_bands]

    if product:
        given = given_products(product, control)
        candidates = fitting(given)
        if not candidates and content.secondary in {found.id for found in given}:
            for start in (folder_of(product), image.path.parent):
                candidates = candidates or fitting(find_nearby(content.acquisition, start, control))
        elif not candidates:
            message = tr(
                "Lies in the geometry of pass {own}, band {band}, which {folder} does not hold. Correct `product`."
            )
            details = {"own": content.acquisition, "band": content.band, "folder": folder_of(product)}
            raise ProductError(image.path, message.format(**details))
    elif content.product:
        candidates = fitting(find_in([Path(content.product)], content.acquisition, control))
        candidates = candidates or fitting(find_moved(content.product, content.acquisition, image.path.parent, control))
    else:
        candidates = []
    if not candidates and not product:
        candidates = fitting(find_nearby(content.acquisition, image.path.parent, control))
    if not candidates:
        if content.secondary:
            raise _no_master(image.path, content.acquisition)
        if not content.product:
            message = tr("Its product, pass {own}, was not found nearby. Set `product`.")
            raise ProductError(image.path, message.format(own=content.acquisition))
        message = tr("Its product, pass {own}, is no longer at {folder}. Set `product`.")
        raise ProductError(image.path, message.format(own=content.acquisition, folder=content.product))
    return Scene(_best(candidates, content, image.path, control), content.band, content.antenna)


def unless_lookalike(image: Image, scene: Scene) -> Image:
    """`amp_..._t01_sigma0.tif` has the geometry of try `01`, but a script may have left anything in it."""
    own, delivered = image.content.try_name.lower(), scene.product.try_name.lower()
    if image.name and image.content.scale == "amplitude" and own != delivered and own.startswith(delivered):
        return Image(image.raster, replace(image.content, quantity="", scale=""))
    return image
