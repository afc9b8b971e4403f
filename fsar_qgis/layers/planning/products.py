"""The slow half of loading, which needs no Qt and may run in the background: from a product to a list of layers."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Callable

from ...base.control import WORKER_NAME, Control
from ...base.errors import FormatError, FsarError, InputError, ProductError, require_one_of
from ...base.i18n import tr
from ...formats.names import BANDS
from ...product.facts import Facts, day_of, facts
from ...product.folders import interferometric_run
from ...product.images import open_image
from ...product.kinds import KINDS, ON_REQUEST, SECTIONS, table_prefix
from ...product.model import Product, ProductFile
from ...product.pairs import REFINED, refined_kind
from ...product.scene import Scene
from ..store import stable_name
from .entries import Entry, Heading, Plan
from .rasters import ProductRasters
from .vectors import footprint_entry, product_origin, tracks_entry

_KIND_ORDER = {prefix: rank for rank, prefix in enumerate(KINDS)}
COMPOSED = {"geocoded": ("ampgeo", "mlookgeo"), "slant": ("amp", "slc")}


def becomes_layer(file: ProductFile) -> bool:
    """Whether a file can be shown as a layer. Parameters and pictures without a place cannot."""
    return file.kind.section != "parameters" and (file.is_data or bool(file.kind.geometry))


def section_of(file: ProductFile) -> str:
    """Name the group that a file's layer goes into. A pair's mask goes with the pair."""
    return "interferometry" if file.name.master and file.kind.section == "slant" else file.kind.section


def files_in(product: Product, sections: Collection[str] | None = None) -> list[ProductFile]:
    """List the files of some sections that become layers. By default, all but lookup tables and auxiliary files."""
    sections = set(SECTIONS) - set(ON_REQUEST) if sections is None else sections
    for section in sections:
        require_one_of("sections", section, SECTIONS)
    return [file for file in product.files if section_of(file) in sections and becomes_layer(file)]


def plan_product(product: Product, files: Sequence[ProductFile], store: Path, control: Control) -> Plan:
    """Plan a product's footprint and the layers of `files`, in `store`. A broken file is reported and left out."""
    folder = store / stable_name(product.label, product.folder)
    warnings: list[str] = []
    errors: list[FsarError] = []
    quiet = replace(control.part(0, 0), warning=warnings.append)
    rasters = ProductRasters(product, folder, quiet)

    def attempt(make: Callable[[], Entry | None]) -> Entry | None:
        control.check()
        try:
            return make()
        except (FormatError, InputError, ProductError) as error:
            errors.append(error)
            return None

    message = tr("{path}: Its name has no band, and the pass has several, so it is left out. Add the band to its name.")
    warnings += [message.format(path=path) for path in product.without_band]
    files = [_refined(file, quiet) for file in sorted(files, key=_rank)]
    tracked = {file.name.band: file for file in files if file.kind.section == "tracks"}
    files = [file for file in files if file.kind.section != "tracks" or file is tracked[file.name.band]]
    makers = [partial(footprint_entry, product, folder, quiet)] + [
        partial(tracks_entry, Scene(product, file.name.band), folder)
        if file.kind.section == "tracks"
        else partial(rasters.entry, file)
        for file in files
    ]
    made = []
    with ThreadPoolExecutor(max(control.threads, 1), WORKER_NAME) as pool:
        for entry in pool.map(attempt, makers):
            made.append(entry)
            control.progress(len(made) / len(makers))

    known = {band: _facts(Scene(product, band)) for band in product.bands}
    entries = [replace(made[0], facts=known[product.bands[0]])] if made[0] else []
    for headings, members in _grouped(product, files, made[1:]).items():
        shown = _distinct([*_composites(rasters, list(members)), *members.values()])
        entries += [replace(entry, headings=headings, facts=known[entry.origin.band]) for entry in shown]
    if not entries:
        raise errors[0] if errors else ProductError(product.folder, tr("Holds nothing that can be shown as a layer."))
    entries = [replace(entry, title=_with_pass(entry, product), flown=day_of(entry.facts)) for entry in entries]
    for text in dict.fromkeys([*map(str, errors), *warnings]):
        control.warning(text)
    site = next(filter(None, (row.get("site") for row in known.values())), None)
    about = ", ".join(filter(None, [site, day_of(known[product.bands[0]])]))
    title = f"{product.label} – {about}" if about else product.label
    return Plan(title, product_origin(product, item="product"), _with_first_image_visible(entries))


def _refined(file: ProductFile, control: Control) -> ProductFile:
    with suppress(FormatError, InputError):  # reported for its layer
        if file.name.prefix in REFINED and file.is_data:
            return file._replace(kind=refined_kind(open_image(file.path), file.kind, control))
    return file


def _rank(file: ProductFile) -> tuple[int, int, tuple[bool, int], str, str, str, str, Path]:
    name = file.name
    section = list(SECTIONS).index(section_of(file))
    kind = file.kind.quantity == "mask", _KIND_ORDER.get(table_prefix(name), len(_KIND_ORDER))
    return BANDS.index(name.band), section, kind, name.prefix, name.master, name.channel[:-2], name.channel, file.path


def _facts(scene: Scene) -> Facts:
    with suppress(FormatError):  # reported for the footprint
        return facts(scene)
    return {}


def _headings(product: Product, file: ProductFile) -> Iterator[Heading]:
    band, section, master = file.name.band, section_of(file), file.name.master
    yield Heading(band, tr("{band} band").format(band=band))
    if section != "tracks":
        yield Heading(f"{band}/{section}", tr(SECTIONS[section]))
    if section == "interferometry" and master:
        title = tr("Single-pass") if master == product.id else tr("Master {master}").format(master=master)
        component = interferometric_run(file.path)
        yield Heading(f"{band}/{section}/{master}/{component}", f"{component}: {title}" if component else title)


def _grouped(
    product: Product, files: Sequence[ProductFile], entries: Sequence[Entry | None]
) -> dict[tuple[Heading, ...], dict[ProductFile, Entry]]:
    groups: dict[tuple[Heading, ...], dict[ProductFile, Entry]] = defaultdict(dict)
    for file, entry in zip(files, entries):
        if entry:
            groups[tuple(_headings(product, file))][file] = entry
    return groups


def _composites(rasters: ProductRasters, files: Sequence[ProductFile]) -> Iterator[Entry]:
    """One for each antenna of a section, from the first kind that has the three channels."""
    for antenna in dict.fromkeys(file.name.antenna for file in files):
        for prefix in COMPOSED.get(files[0].kind.section, ()):
            fitting = [f for f in files if (f.name.prefix, f.name.antenna, f.name.master) == (prefix, antenna, "")]
            if entry := rasters.composite(fitting):
                yield entry
                break


def _distinct(entries: Sequence[Entry]) -> list[Entry]:
    """Layers of one title begin with their format, as for a file that is there in both, or else their file's name."""
    titles = Counter(entry.title for entry in entries)
    formats = Counter((entry.title, file.suffix) for entry in entries for file in entry.files[:1])

    def led(entry: Entry) -> Entry:
        file = entry.files[0]
        lead = file.suffix[1:].upper() if formats[entry.title, file.suffix] == 1 else file.name
        return replace(entry, title=f"{lead} – {entry.title}")

    return [led(entry) if titles[entry.title] > 1 else entry for entry in entries]


def _with_pass(entry: Entry, product: Product) -> str:
    """The lists of layers in dialogs show no groups, so the title has to tell the products apart."""
    parts = product.flight + product.pass_ or product.id, entry.origin.band, day_of(entry.facts)
    title = f"{entry.title} · {' '.join(filter(None, parts))}"
    if entry.origin.geometry == "slant":
        return f"{title}, {tr('slant range')}"
    return f"{title}, {tr('quicklook')}" if entry.appearance.style == "picture" else title


def _with_first_image_visible(entries: Sequence[Entry]) -> list[Entry]:
    on_map = [entry for entry in entries if entry.origin.geometry == "map" and not entry.visible]
    first = next((entry for entry in on_map if entry.is_raster), on_map[0] if on_map else None)
    return [replace(entry, visible=True) if entry is first else entry for entry in entries]
