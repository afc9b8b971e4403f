"""Whether a delivery is whole, and whether the plugin's reading of it holds."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ..base.control import Control
from ..base.errors import OutputError, ProductError
from ..base.files import PathLike, absolute, refuse_overwriting, staged
from ..base.i18n import tr
from ..checks.comparison import PROBLEM, Finding
from ..checks.page import counts, page
from ..checks.running import findings_of, without_paths
from ..product.matching import ProductLike, folder_of, given_products
from ..product.model import Product
from ..product.scene import Scene
from ..steps.job import explained


@explained
def check(product: ProductLike, output: PathLike | None = None, *, control: Control | None = None) -> list[Finding]:
    """Compare what a delivery says twice, to learn whether the copy is whole and whether the plugin reads it rightly.

    Args:
        product: The folder of a pass, a flight or a campaign, or a result of `open_product`.
        output: A report to write, ending in `.html`. It holds no image data and no absolute path.

    Returns:
        A finding for each comparison, product and band, with `product`, `band`, `name`, `verdict` (`ok`, `problem` or
        `skipped`), `detail` and `figure`. A damaged file or pass gives a finding, not an error.
    """
    control = control or Control()
    unreadable: list[str] = []
    try:
        products = given_products(product, replace(control, warning=unreadable.append))
    except ProductError:
        for text in unreadable:
            control.warning(text)
        raise
    folder = folder_of(product)
    unread = [Finding(tr("Folders"), "", "files", PROBLEM, without_paths(text, [folder])) for text in unreadable]
    if not output:
        bands = _compared(products, unread, control)
    else:
        path = absolute(output)
        refuse_overwriting([path], (file.path for found in products for file in found.files))
        if path.suffix.lower() not in (".html", ".htm"):
            raise OutputError(path, tr("The report is a web page. End the name with .html."))
        with staged(path) as scratch:
            bands = _compared(products, unread, control)
            scratch.write_bytes(page(bands).encode("utf-8", "replace"))
    findings = [finding for band in bands for finding in band]
    control.progress(1.0)  # only now does qgis_process end its line of progress marks
    for finding in findings:
        (control.warning if finding.verdict == PROBLEM else control.info)(str(finding))
    control.info(counts(findings))
    return findings


def _compared(products: Sequence[Product], unread: list[Finding], control: Control) -> list[list[Finding]]:
    """The findings of each band."""
    scenes, damaged = [Scene(found, band) for found in products for band in found.bands], set[Path]()
    bands = [unread] if unread else []
    for number, scene in enumerate(scenes):
        part = control.part(number / len(scenes), (number + 1) / len(scenes))
        bands.append(list(findings_of(scene, products, damaged, part)))
    return bands
