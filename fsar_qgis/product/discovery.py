"""Finding products. Identity comes from file names: people rename, copy and flatten folders."""

from __future__ import annotations

import os
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Callable

from ..base.control import Control
from ..base.errors import FormatError, ProductError
from ..base.files import PathLike, absolute, cannot_read
from ..base.i18n import tr
from ..formats.names import parse_name, split_acquisition
from ..raster.files import open_raster
from .content import Content
from .kinds import kind_of, table_prefix
from .model import Product, ProductFile

_COMPONENT = re.compile(r"(RGI|GTC|INF)([-_].*)?", re.IGNORECASE)
_PASS_LEVELS = (r"T.+", r"PS\d+", r"FL\d+")

FolderFilter = Callable[[str], object]


def _walk(top: Path, enter: FolderFilter, control: Control) -> Iterator[tuple[Path, list[ProductFile]]]:
    """Links are followed, each folder once, and after the real folders so that files keep their real place."""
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
                if kind := kind_of(name):
                    files.append(ProductFile(folder / entry.name, name, kind))
            elif not entry.name.startswith((".", "__MACOSX")) and enter(entry.name) and os.path.isdir(entry):  # noqa: PTH112
                if not entry.is_symlink():
                    pending.append(folder / entry.name)
                elif not Path(real).is_relative_to(os.path.realpath(entry)):  # a link upwards leads out of `top`
                    links.append(folder / entry.name)
        if files:
            yield folder, files


def product_root(folder: Path) -> Path:
    """The try folder that holds a component's folder. Any other folder is its own root."""
    while _COMPONENT.fullmatch(folder.name):
        folder = folder.parent
    return folder


def _without_outdated(files: list[ProductFile]) -> list[ProductFile]:
    """What lies in `GTC/GTC` is newer than its twin in `GTC`. Tables of two generations must never mix."""

    def role(file: ProductFile) -> object:
        if file.kind.section == "lookup":
            return file.name.band
        return table_prefix(file.name), file.name[1:6], file.is_data, file.name.extension == "kml"

    def above(file: ProductFile) -> list[str]:
        return [part.upper() for part in file.path.parts[-4:-2]]

    newer = {role(file) for file in files if above(file) == ["GTC", "GTC"]}
    if not newer:
        return files
    return [file for file in files if role(file) not in newer or above(file)[-1:] != ["GTC"] or above(file)[0] == "GTC"]


def _is_our_result(path: Path) -> bool:
    try:
        return Content.of_tags(open_raster(path).tags, path) is not None
    except FormatError:  # reported by whoever needs the file
        return False


def _without_results(roots: dict[Path, list[ProductFile]]) -> dict[Path, list[ProductFile]]:
    """A result saved under the name of a delivered file must not take its place. Only suspects are opened."""
    namesakes = defaultdict(list)
    for files in roots.values():
        for file in files:
            if file.kind.geometry and file.is_data:
                namesakes[file.name[:-1]].append(file)

    def is_suspect(file: ProductFile, twins: list[ProductFile]) -> bool:
        shares_folder = [twin.path.parent for twin in twins].count(file.path.parent) > 1
        return file.name.extension != "rat" and (file.is_displaced or shares_folder)

    suspects = (
        file.path for twins in namesakes.values() if len(twins) > 1 for file in twins if is_suspect(file, twins)
    )
    results = set(filter(_is_our_result, suspects))
    if not results:
        return roots
    kept = {root: [file for file in files if file.path not in results] for root, files in roots.items()}
    return {root: files for root, files in kept.items() if files}


def _merged(roots: dict[Path, list[ProductFile]]) -> dict[Path, list[ProductFile]]:
    """Components kept in folders of other names are one product. Copies, which share images, stay apart."""
    if len(roots) > 1:
        images = [{file.path.stem.lower() for file in files if file.kind.geometry} for files in roots.values()]
        if sum(map(len, images)) == len(set().union(*images)):
            return {Path(os.path.commonpath(list(roots))): [file for files in roots.values() for file in files]}
    return roots


def _scan(top: Path, enter: FolderFilter, control: Control) -> list[Product]:
    passes: dict[tuple[str, str], dict[Path, list[ProductFile]]] = defaultdict(lambda: defaultdict(list))
    for folder, files in sorted(_walk(top, enter, control), key=lambda found: found[0]):
        root = product_root(folder)
        for file in files:
            passes[file.name.acquisition, file.name.try_name.lower()][root].append(file)
    products = [
        Product(acquisition, files[0].name.try_name, root, tuple(_without_outdated(files)))
        for (acquisition, _), roots in sorted(passes.items())
        for root, files in _merged(_without_results(roots)).items()
    ]
    tries = {(product.id, product.try_name, product.folder) for product in products}
    return [product for product in products if not _is_stray(product, tries)]


def _is_stray(product: Product, tries: set[tuple[str, str, Path]]) -> bool:
    """Results such as `slc_..._t01_sigma0.tif` beside `slc_..._t01.rat` are no try of their own."""
    shorter = (product.try_name[:end] for end in range(1, len(product.try_name)))
    return any((product.id, name, product.folder) in tries for name in shorter) and all(
        file.name.extension == "tif" and file.kind.section != "lookup" for file in product.files
    )


def products_at(folder: Path, control: Control) -> list[Product]:
    """The products whose files or components lie directly in a folder."""
    return _scan(folder, _COMPONENT.fullmatch, control)


def find_products(path: PathLike, *, control: Control | None = None) -> list[Product]:
    """Every product in or below a folder, or the one that a file or a component's folder belongs to."""
    control = control or Control()
    path = absolute(path)
    if not os.path.exists(path):  # noqa: PTH110 - never raises
        raise ProductError(path, tr("No such folder. Give a product's try folder, or a folder in or above it."))
    root = product_root(path if path.is_dir() else path.parent)
    if root == path:
        return _scan(path, bool, control)
    products = products_at(root, control)
    inside = [product for product in products if any(file.path.is_relative_to(path) for file in product.files)]
    return inside or products


def products_in(path: PathLike, control: Control) -> list[Product]:
    """As `find_products`, but there must be one."""
    products = find_products(path, control=control)
    if not products:
        message = tr(
            "Holds no F-SAR product: no file is named like slc_23gabonx0706_Phh_tP01.rat. "
            "Give a product's try folder, or a folder in or above it."
        )
        raise ProductError(absolute(path), message)
    return products


def ambiguous(path: PathLike, products: list[Product]) -> ProductError:
    listed = ", ".join(f"{product.label} ({product.folder})" for product in products[:8])
    message = tr("Holds {count} products: {products}. Give the folder of one as `product`.")
    return ProductError(path, message.format(count=len(products), products=listed + " …" * (len(products) > 8)))


def open_product(path: PathLike) -> Product:
    """The one product in or around `path`. A secondary pass with INF alone does not compete with its master."""
    products = products_in(path, Control())
    products = [product for product in products if product.own_bands] or products
    if len(products) > 1:
        raise ambiguous(absolute(path), products)
    return products[0]


def find_nearby(acquisition: str, start: Path, control: Control) -> list[Product]:
    """The nearest products of another pass, looking no further than the campaigns beside that of `start`."""
    campaign, flight, pass_ = split_acquisition(acquisition)

    def may_hold_it(name: str) -> bool:
        if numbered := re.fullmatch(r"(FL|PS)(\d+)", name, re.IGNORECASE):
            return numbered[2].zfill(2) == (flight if numbered[1].upper() == "FL" else pass_)
        return True

    def found_in(top: Path, enter: FolderFilter = may_hold_it) -> list[Product]:
        return [product for product in _scan(top, enter, control) if product.id == acquisition and product.own_bands]

    folder = product_root(start)
    found = found_in(folder, _COMPONENT.fullmatch)
    for level in _PASS_LEVELS:
        if not found and re.fullmatch(level, folder.name, re.IGNORECASE) and _is_in_layout(folder):
            folder = folder.parent
            found = found_in(folder)
    if found:
        return found
    # Neighbours may have any name, such as a renamed campaign, but only the usual layout is entered below them.
    usual = re.compile(rf"{campaign}|FL\d+|PS\d+|T.+|{_COMPONENT.pattern}", re.IGNORECASE)
    for neighbour in _folders_in(folder.parent):
        found += found_in(neighbour, lambda name: usual.fullmatch(name) and may_hold_it(name))
    return found


def _is_in_layout(folder: Path) -> bool:
    return any(re.fullmatch(r"(FL|PS)\d+", name, re.IGNORECASE) for name in folder.parts[-2:])


def _folders_in(parent: Path) -> list[Path]:
    try:
        return sorted(path for path in parent.iterdir() if os.access(path, os.R_OK | os.X_OK) and path.is_dir())
    except OSError:
        return []
