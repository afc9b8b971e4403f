"""Which passes of a folder make a time series: one band, one try of each, in the order in which they were flown."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, timezone
from pathlib import Path
from typing import NamedTuple, cast

from ..base.choices import Band
from ..base.control import Control
from ..base.errors import FormatError, ProductError
from ..base.i18n import tr
from ..formats.parameters import Parameters, read_parameters
from ..product.facts import time_in
from ..product.matching import find_scene
from ..product.model import Product
from ..product.pass_names import Passes, named_passes
from ..product.scene import Scene
from .channels import secondary_of
from .looks import parameters_of

_LAST = datetime.max.replace(tzinfo=timezone.utc)


class FlownPass(NamedTuple):
    """A pass, and the scene whose geometry its images have. That is its master's if it has INF data alone."""

    scene: Scene
    secondary: Product | None
    time: datetime | None

    @classmethod
    def of(cls, band: str, product: Product, control: Control) -> FlownPass:
        """Find the scene and the time of one band of a product."""
        scene = find_scene(product, cast(Band, band), control)
        secondary = secondary_of(scene, product, control)
        return cls(scene, secondary, time_in(_own_parameters(scene, secondary)))

    @property
    def order(self) -> tuple[datetime, str]:
        """What sorts passes by time, and those without one last."""
        return self.time or _LAST, (self.secondary or self.scene.product).id


def _own_parameters(scene: Scene, secondary: Product | None) -> Parameters:
    """Return parameters that describe the pass itself. Those beside a secondary's images may be its master's."""
    if secondary is None:
        return parameters_of(scene)
    for path in [
        *secondary.parameter_files(scene.band),
        *(f.path for f in secondary.select("ppinsar", scene.band, None)),
    ]:
        with suppress(FormatError):
            parameters = read_parameters(path)
            if parameters.text("ident").endswith(secondary.flight + secondary.pass_):
                return parameters
    return Parameters()


def chosen_products(
    products: Sequence[Product], band: str, passes: Passes | None, folder: Path, control: Control
) -> tuple[dict[str, Product], str]:
    """Choose one product for each of the `passes`, or else for all. Returns them by id, and their band."""
    if mosaics := [found for found in products if found.is_mosaic and not found.flight]:
        control.info(tr("Mosaics are left out: {names}.").format(names=", ".join(found.label for found in mosaics)))
    products = [found for found in products if found not in mosaics]
    if not products:
        raise ProductError(folder, tr("Holds no pass with SLCs of its own. Give whole products, with their RGI."))
    all_ids = {found.id for found in products}
    named = named_passes(passes, all_ids)
    tries = {pass_id: [found for found in products if found.id == pass_id] for pass_id in sorted(named or all_ids)}
    bands = list(dict.fromkeys(own for found in products if found.id in tries for own in found.bands))
    band = band or (bands[0] if len(bands) == 1 else "")
    if band not in bands:
        raise ProductError(folder, tr("Set `band` to one of its bands: {bands}.").format(bands=", ".join(bands)))
    fitting = {pass_id: [found for found in own if band in found.bands] for pass_id, own in tries.items()}
    if lacking := [pass_id for pass_id, own in fitting.items() if not own]:
        message = tr("These passes have no band {band}, and are left out: {passes}.")
        (control.warning if named else control.info)(message.format(band=band, passes=", ".join(lacking)))
    return {pass_id: _best_try(own, band, control) for pass_id, own in fitting.items() if own}, band


def _best_try(tries: Sequence[Product], band: str, control: Control) -> Product:
    """Take the try with the highest number, of those that have images and lookup tables of their own, if any has."""

    def rank(product: Product) -> tuple[bool, bool, list[int], str]:
        scene = Scene(product, band)
        is_whole = scene.has_tables and bool(scene.files("slc") or scene.files("amp"))
        numbers = list(map(int, re.findall("[0-9]+", product.try_name)))
        return is_whole, band not in product.own_bands, numbers, product.try_name

    best = max(tries, key=rank)
    if len(tries) > 1:
        message = tr("Pass {own} has the tries {tries}. Try {chosen} is used, from {folder}.")
        names = ", ".join(product.try_name for product in tries)
        control.info(message.format(own=best.id, tries=names, chosen=best.try_name, folder=best.folder))
    return best
