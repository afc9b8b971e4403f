"""Finding products. Identity comes from file names: people rename, copy and flatten folders."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Callable

from ..base.control import Control
from ..base.errors import ProductError
from ..base.files import PathLike, absolute, cannot_read
from ..base.i18n import tr
from ..formats.names import parse_name, split_pass_id
from .folders import (
    folders_up_to_campaign,
    gtc_depth,
    is_component,
    is_delivery_folder,
    is_of_another_pass,
    product_root,
)
from .kinds import kind_of, table_prefix
from .model import Product, ProductFile
from .provenance import Roots, delivered_files, is_loose

FolderFilter = Callable[[str], object]


def _walk(
    top: Path, enter: FolderFilter, control: Control, pass_id: str | None
) -> Iterator[tuple[Path, list[ProductFile]]]:
    """List the files named like a delivery's, folder by folder.

    Links are followed, each folder once, and after the real folders so that files keep their real place.
    """
    pending, links, seen = [top], list[Path](), set[str]()
    while pending or links:
        control.check()
        folder = (pending or links).pop()
        real = os.path.realpath(folder)
        if real in seen:
            continue
        seen.add(real)
        files = []
        try:
            with os.scandir(folder) as scan:
                entries = sorted(scan, key=lambda entry: entry.name)
        except OSError as error:
            control.warning(str(cannot_read(folder, error)))
            continue
        for entry in entries:
            if name := parse_name(entry.name):
                if pass_id in (None, name.pass_id) and (kind := kind_of(name)):
                    files.append(ProductFile(folder / entry.name, name, kind))
            elif not entry.name.startswith((".", "__MACOSX")) and enter(entry.name) and os.path.isdir(entry):  # noqa: PTH112
                if not entry.is_symlink():
                    pending.append(folder / entry.name)
                elif not Path(real).is_relative_to(os.path.realpath(entry)):  # a link upwards leads out of `top`
                    links.append(folder / entry.name)
        if files:
            yield folder, files


def _without_outdated(files: list[ProductFile]) -> list[ProductFile]:
    """Drop the files in `GTC` that have a newer twin in `GTC/GTC`. Tables of two generations must never mix."""

    def role(file: ProductFile) -> object:
        if file.kind.section == "lookup":
            return file.name.band
        return table_prefix(file.name), file.name[1:6], file.is_data, file.name.extension == "kml"

    newer = {role(file) for file in files if gtc_depth(file.path) == 2}
    return [file for file in files if role(file) not in newer or gtc_depth(file.path) != 1] if newer else files


def _scan(top: Path, enter: FolderFilter, control: Control, pass_id: str | None = None) -> list[Product]:
    """Find the products below `top`: all, or those of one pass."""
    passes: dict[tuple[str, str], Roots] = defaultdict(lambda: defaultdict(list))
    for folder, files in sorted(_walk(top, enter, control, pass_id), key=lambda found: found[0]):
        root = product_root(folder)
        for file in files:
            passes[file.name.pass_id, file.name.try_name.lower()][root].append(file)
    return [
        _product(root, files)
        for _, roots in sorted(delivered_files(passes).items())
        for root, files in roots.items()
        if any(file.name.band for file in files)
    ]


def _product(root: Path, files: list[ProductFile]) -> Product:
    """A file whose name has no band takes that of the other files of its pair or pass, if they have only one."""

    def with_band(file: ProductFile) -> ProductFile:
        others = [other.name for other in files if other.name.band]
        bands = {name.band for name in others if name.master == file.name.master} or {name.band for name in others}
        return file._replace(name=file.name._replace(band=bands.pop())) if len(bands) == 1 else file

    files = [file if file.name.band else with_band(file) for file in files]
    kept = tuple(_without_outdated([file for file in files if file.name.band]))
    name = files[0].name
    return Product(name.pass_id, name.try_name, root, kept, tuple(file.path for file in files if not file.name.band))


def products_at(folder: Path, control: Control, pass_id: str | None = None) -> list[Product]:
    """Find the products whose files or components lie directly in a folder: all, or those of one pass."""
    return _scan(folder, is_component, control, pass_id)


def find_products(path: PathLike, *, control: Control | None = None) -> list[Product]:
    """Find every F-SAR product in or below a folder.

    Args:
        path: A folder. A file, or a component's folder such as `RGI`, gives the product that it belongs to.
        control: A `Control`, which gets warnings about folders that cannot be read, and can cancel.

    Returns:
        The products, sorted by pass and try. The list may be empty.
    """
    control = control or Control()
    path = absolute(path)
    if not os.path.exists(path):  # noqa: PTH110 - never raises
        raise ProductError(
            path, tr("No such folder. Give the folder of a pass, such as FL01/PS01/T01, or one in or above it.")
        )
    root = product_root(path if path.is_dir() else path.parent)
    if root == path:
        return _scan(path, bool, control)
    products = products_at(root, control)
    inside = [product for product in products if any(file.path.is_relative_to(path) for file in product.files)]
    return inside or products


def products_in(path: PathLike, control: Control) -> list[Product]:
    """Find the products in or around a path, of which there must be at least one."""
    products = find_products(path, control=control)
    if not products:
        message = tr(
            "Holds no F-SAR product: no file is named like slc_23gabonx0706_Phh_tP01.rat. Give the folder of a pass, "
            "such as FL01/PS01/T01, or one in or above it."
        )
        raise ProductError(absolute(path), message)
    return products


def ambiguous(path: PathLike, products: list[Product]) -> ProductError:
    """The error for a path that holds several products where one is needed. It lists them."""
    more = " …" * (len(products) > 8)
    if len({product.folder for product in products}) < len(products):
        message = tr(
            "Holds {count} products in one folder: {products}. Give a file of one as `product`, such as {file}."
        )
        listed = ", ".join(product.label for product in products[:8])
    else:
        message = tr("Holds {count} products: {products}. Give the folder of one as `product`.")
        listed = ", ".join(f"{product.label} ({product.folder})" for product in products[:8])
    return ProductError(
        path, message.format(count=len(products), products=listed + more, file=products[0].files[0].path)
    )


def open_product(path: PathLike) -> Product:
    """Open the one F-SAR product in or around a folder.

    Args:
        path: A try folder, a folder in or above it, or any of its files. A secondary pass that has interferometric
            data alone does not compete with its master.

    Returns:
        The product, with its `id`, `bands` and `parameters()`, and the `path()` of each of its files.
    """
    products = products_in(path, Control())
    products = [product for product in products if product.own_bands] or products
    if len(products) > 1:
        raise ambiguous(absolute(path), products)
    return products[0]


def find_nearby(pass_id: str, start: Path, control: Control) -> list[Product]:
    """Find the nearest products of a pass, looking no further than the campaigns beside that of `start`."""
    campaign, flight, pass_ = split_pass_id(pass_id)

    def may_hold_it(name: str) -> bool:
        return not is_of_another_pass(name, flight, pass_)

    def found_in(top: Path, enter: FolderFilter = may_hold_it) -> list[Product]:
        return [product for product in _scan(top, enter, control, pass_id) if product.own_bands]

    def nearest_first() -> Iterator[list[Product]]:
        root = product_root(start)
        yield found_in(root, is_component)
        above = list(folders_up_to_campaign(root))
        yield from map(found_in, above)
        folder = above[-1] if above else root
        # Neighbours may have any name, such as a renamed campaign, but only the usual layout is entered below them.
        yield [product for neighbour in _folders_in(folder.parent) for product in found_in(neighbour, is_on_the_way)]

    def is_on_the_way(name: str) -> bool:
        return (name.lower() == campaign or is_delivery_folder(name)) and may_hold_it(name)

    loose: list[Product] = []
    for found in nearest_first():
        if whole := [product for product in found if not is_loose(product.files)]:
            return whole
        loose = loose or found
    return loose


def find_secondaries(master: Product, control: Control) -> list[Product]:
    """Find the passes that are paired with a master, in its campaign and then in those beside it.

    A folder beside it that has a copy of the master is another delivery, and a pass counts only where it is nearest.
    """
    own = [master.folder, *folders_up_to_campaign(master.folder)][-1]
    found = _scan(own, bool, control)
    known = {product.id for product in found if master.id in product.masters}
    for neighbour in _folders_in(own.parent):
        products = _scan(neighbour, is_delivery_folder, control) if neighbour != own else []
        if not any(product.id == master.id and product.own_bands for product in products):
            found += [product for product in products if product.id not in known]
    return [product for product in found if product.id != master.id and master.id in product.masters]


def _folders_in(parent: Path) -> list[Path]:
    try:
        return sorted(path for path in parent.iterdir() if os.access(path, os.R_OK | os.X_OK) and path.is_dir())
    except OSError:
        return []
