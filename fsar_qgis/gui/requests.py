"""What the user may ask to be loaded. Each function runs in the background and prepares the layers."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Union

from ..base.control import Control
from ..base.errors import FormatError, InputError, ProductError
from ..base.i18n import tr
from ..formats.names import parse_name
from ..jobs.sample import sample
from ..layers.entries import Entry, Plan
from ..layers.plan import becomes_layer, files_in, plan_product, section_of
from ..layers.rasters import lone_entry
from ..layers.vectors import campaign_entry
from ..product.discovery import open_product, products_in
from ..product.model import Product

Prepared = Sequence[Union[Plan, Entry]]
Choice = Mapping[Product, Collection[tuple[str, str]]]  # the bands and sections of each


def of_path(path: Path, store: Path, control: Control) -> Prepared:
    """One file, one product, or the footprints of several."""
    if path.is_file():
        return _of_file(path, store, control)
    products = products_in(path, control)
    if len(products) > 1:
        return [campaign_entry(path, products, store, control)]
    return [plan_product(products[0], files_in(products[0]), store, control)]


def _of_file(path: Path, store: Path, control: Control) -> Prepared:
    for product in products_in(path, control) if parse_name(path.name) else ():
        if files := [file for file in product.files if file.path == path and becomes_layer(file)]:
            return [plan_product(product, files, store, control)]
    return [lone_entry(path, store / "files")]


def of_choice(choice: Choice, store: Path, control: Control) -> Prepared:
    plans = []
    for done, (product, parts) in enumerate(choice.items()):
        files = [file for file in product.files if (file.name.band, section_of(file)) in parts and becomes_layer(file)]
        try:
            plans.append(
                plan_product(product, files, store, control.part(done / len(choice), (done + 1) / len(choice)))
            )
        except (FormatError, InputError, ProductError) as error:
            control.warning(str(error))
    return plans[::-1]  # each goes on top


def of_footprints(top: Path, products: Sequence[Product], store: Path, control: Control) -> Prepared:
    return [campaign_entry(top, products, store, control)]


def of_pass(folder: Path, acquisition: str, try_name: str, store: Path, control: Control) -> Prepared:
    """A flat folder holds many passes, so the folder alone does not tell which."""
    for product in products_in(folder, control):
        if product.id.startswith(acquisition) and (product.try_name, product.folder) == (try_name, folder):
            return [plan_product(product, files_in(product), store, control)]
    raise ProductError(folder, tr("No longer holds pass {name}. Load the footprints again.").format(name=acquisition))


def of_new_sample(folder: Path, store: Path, control: Control) -> Prepared:
    product = open_product(sample(folder, control=control.part(0, 0.9)))
    return [plan_product(product, files_in(product), store, control.part(0.9, 1))]
