"""What the user may ask to be loaded. Each function runs in the background and prepares the layers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Union

from ...base.control import Control
from ...base.errors import FormatError, InputError, ProductError
from ...base.files import absolute
from ...base.i18n import tr
from ...formats.names import parse_name
from ...jobs.sample import sample
from ...product.discovery import find_products, open_product, products_in
from ...product.images import open_image
from ...product.model import Product
from ...product.relocation import places_around
from ..presentation import BandStatistics
from ..store import LONE_FILES
from .entries import Entry, Plan
from .products import becomes_layer, files_in, plan_product, section_of
from .rasters import file_entry
from .statistics import shared_statistics
from .vectors import campaign_entry

Prepared = Sequence[Union[Plan, Entry, Path]]  # a path is that of a result
Choice = Mapping[Product, Collection[tuple[str, str]]]  # the bands and sections of each


def of_path(path: Path, store: Path, control: Control) -> Prepared:
    """Plan the layers of a file, of a product with the secondaries in its folder, or the footprints of several."""
    if path.is_file():
        return _of_file(path, store, control)
    products = products_in(path, control)
    if len({product.folder for product in products}) > 1 or sum(bool(product.own_bands) for product in products) > 1:
        return [campaign_entry(path, products, store, control)]
    products.sort(key=lambda product: bool(product.own_bands))  # each goes on top
    return [plan_product(product, files_in(product), store, control) for product in products]


def _of_file(path: Path, store: Path, control: Control) -> Prepared:
    for product in find_products(path, control=control) if parse_name(path.name) else ():
        if files := [file for file in product.files if file.path == path and becomes_layer(file)]:
            return [plan_product(product, files, store, control)]
    return [path] if open_image(path).is_result else [file_entry(path, store / LONE_FILES, control)]


def of_choice(choice: Choice, store: Path, control: Control) -> Prepared:
    """Plan the chosen bands and sections of each product. One that fails is reported and left out."""
    plans = []
    for done, (product, parts) in enumerate(choice.items()):
        files = [file for file in product.files if (file.name.band, section_of(file)) in parts and becomes_layer(file)]
        try:
            plans.append(
                plan_product(product, files, store, control.part(done / len(choice), (done + 1) / len(choice)))
            )
        except (FormatError, InputError, ProductError) as error:
            control.warning(str(error))
    return _on_one_stretch(plans)[::-1]  # each goes on top


def _on_one_stretch(plans: Sequence[Plan]) -> list[Plan]:
    """Give images in decibels the stretch that covers those of the same kind, band and polarisation in all passes."""

    def kind(entry: Entry) -> tuple[str, str, str]:
        return entry.title.partition(" · ")[0], entry.origin.band, entry.origin.geometry

    def shared(entry: Entry) -> Entry:
        statistics = [shared_statistics(band) for band in zip(*alike[kind(entry)])]
        return replace(entry, appearance=entry.appearance._replace(statistics=statistics)) if statistics else entry

    alike: dict[tuple[str, str, str], list[Sequence[BandStatistics]]] = defaultdict(list)
    for entry in (entry for plan in plans for entry in plan.entries if entry.appearance.unit == "dB"):
        alike[kind(entry)].append(entry.appearance.statistics)
    return [plan._replace(entries=[shared(entry) for entry in plan.entries]) for plan in plans]


def of_footprints(top: Path, products: Sequence[Product], store: Path, control: Control) -> Prepared:
    """Plan one layer with the footprints of products that were found in the folder `top`."""
    return [campaign_entry(top, products, store, control)]


def of_pass(
    folder: str, pass_id: str, try_name: str, project_folder: Path | None, store: Path, control: Control
) -> Prepared:
    """Plan the layers of one pass and try in a folder, which may hold many or have moved with the project."""
    near = places_around(folder, project_folder) if project_folder else ()
    for place in filter(Path.is_dir, (absolute(folder), *near)):
        for product in find_products(place, control=control):
            if product.id.startswith(pass_id) and (product.try_name, product.folder) == (try_name, place):
                return [plan_product(product, files_in(product), store, control)]
    raise ProductError(folder, tr("No longer holds pass {name}. Load the footprints again.").format(name=pass_id))


def of_new_sample(folder: Path, store: Path, control: Control) -> Prepared:
    """Write the sample, and prepare its pair: the secondary, and then the master, which goes on top."""
    master = open_product(sample(folder, control=control.part(0, 0.9)))
    secondaries = [
        product for product in products_in(master.folder.parents[1], control) if master.id in product.masters
    ]
    return [plan_product(product, files_in(product), store, control.part(0.9, 1)) for product in (*secondaries, master)]
