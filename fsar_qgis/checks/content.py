"""Whether each raster holds data, and as far down as its siblings. An interrupted download can leave zeros."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np

from ..base.errors import FormatError
from ..base.i18n import tr, translatable
from ..mapping.lookup import HEIGHT_TERMS
from ..product.kinds import FLAT_EARTH, KINDS, RASTER_EXTENSIONS, table_prefix
from ..product.model import ProductFile
from ..product.placement import whole_looks
from ..product.scene import Scene
from ..raster.files import open_raster
from ..raster.grid import Window
from ..raster.lazy import as_float
from .comparison import Comparison, Figure, Skipped
from .subject import Extent, Subject

_ROWS = 20  # that are looked at
# Of them, by geometry. Masks and filters take a margin off sound images, but a map's last rows are often empty anyway.
_LEAST_MISSING = {"slant": 4, "map": 2}
_RASTERS = tuple(prefix for prefix, kind in KINDS.items() if kind.geometry)
_MAY_BE_ZERO = (
    *FLAT_EARTH,
    *("sr2geo3d_az_o1", "sr2geo3d_az_o2", "sr2geo3d_rg_o2", "geo2sr_cu", "slantdem", "slantdem_full", "utmdem"),
    *("slc_coreg_offset", "hemgeo"),
)
_TABLES = ("sr2geo_az", "sr2geo_rg")
_PAIR = ("slc", "mask", "slc_coreg", "slc_coreg_offset", "pha_dem", *FLAT_EARTH)
_READ_TOO = {  # by each comparison, beside the file that it is about
    **dict.fromkeys(("amp_level", "amp_offset"), ("slc", "incidence", "mask")),
    **dict.fromkeys(("ampgeo_level", "ampgeo_shift"), ("amp", "mask", "maskgeo", *_TABLES)),
    **dict.fromkeys(("corners", "incidence", "polynomials", "slantdem"), (*_TABLES, *HEIGHT_TERMS)),
    "geo2sr": (*_TABLES, "geo2sr_east", "geo2sr_north"),
    **dict.fromkeys(("phase", "coherence"), _PAIR),
    "kz_sign": ("pha_dem", *FLAT_EARTH),
}


def _measured(subject: Subject, path: Path) -> Extent:
    """From the bottom up, so that a sound file costs a block or two."""
    raster, zeros = as_float(open_raster(path)), False
    for number in range(_ROWS, 0, -1):
        row, has_zeros = int((number - 0.5) * raster.grid.rows / _ROWS), False
        for window in raster.blocks(Window(row, 0, row + 1, raster.grid.cols)):
            subject.control.check()
            values = raster.read(window)
            values = values[np.isfinite(values)]
            if values.any():
                return Extent(raster.grid.shape, number, zeros)
            has_zeros |= bool(values.size)
        zeros |= has_zeros
    return Extent(raster.grid.shape, 0, zeros)


def _extent(subject: Subject, file: ProductFile) -> Extent:
    if file.path not in subject.extents:
        subject.extents[file.path] = _measured(subject, file.path)
    return subject.extents[file.path]


def _is_signal(file: ProductFile) -> bool:
    """Such files end where the radar's data does. Those of geometry may go on."""
    return file.kind.masked or file.kind.quantity == "mask"


def _rasters(scene: Scene) -> list[ProductFile]:
    files = (file for file in scene.product.files if file.name.band == scene.band and file.kind.geometry)
    return [file for file in files if file.name.extension in RASTER_EXTENSIONS]


def _witnesses(scene: Scene, file: ProductFile) -> Iterator[ProductFile]:
    """The files that have data only where this one must. A secondary pass may cover less than its master."""
    for other in _rasters(scene):
        is_sibling = (other.name.master, other.kind.geometry) == (file.name.master, file.kind.geometry)
        is_sibling &= other.name.antenna == file.name.antenna and other != file
        is_sibling &= not file.name.master or other.path.parent == file.path.parent
        if is_sibling and (_is_signal(other) or (other.name.prefix in _TABLES and file.kind.section == "lookup")):
            yield other


def _fault(subject: Subject, scene: Scene, file: ProductFile) -> str:
    own = _extent(subject, file)
    if not own.rows:
        has_no_baseline = file.name.master == file.name.pass_id and not file.name.antenna and not _is_signal(file)
        is_sound = own.ends_in_zeros and (table_prefix(file.name) in _MAY_BE_ZERO or has_no_baseline)
        return "" if is_sound else tr("Holds only zeros or invalid samples. Copy the file again.")
    least = _LEAST_MISSING[file.kind.geometry]
    if file.kind.geometry == "map" and _is_signal(file):
        least += 1
    if own.rows > _ROWS - least or not (own.ends_in_zeros or _is_signal(file)):
        return ""
    for other in _witnesses(scene, file):
        with suppress(FormatError):  # reported as that file's own fault
            theirs = _extent(subject, other)
            small, large = sorted((own.shape, theirs.shape))
            is_alike = small == large or (file.kind.geometry == "slant" and small[1] <= large[1])
            if is_alike and whole_looks(small, large) and theirs.rows - own.rows >= least:
                message = tr("Has no data in about the last {share} % of its rows, but {other} has. Copy it again.")
                return message.format(share=100 - 100 * own.rows // _ROWS, other=other.path.name)
    return ""


def content(subject: Subject, file: ProductFile) -> Figure:
    """Check that a raster holds data, as far down as its siblings."""
    if fault := _fault(subject, subject.scene, file):
        raise FormatError(file.path, fault)
    return Figure(tr("Each raster holds data, as far down as its siblings."))


def skip_without_content(subject: Subject, comparison: Comparison, file: ProductFile | None = None) -> None:
    """Skip a comparison that would read a blank file, and then blame the sound one that it is about."""
    prefixes = _READ_TOO.get(comparison.name)
    if not prefixes:
        return
    name = file.name if file else None
    sources = [(subject.scene, name.master if name else "")]
    if file and file.name.master:
        sources.append((subject.open(file)[1], ""))
    for scene, master in sources:
        for other in _rasters(scene):
            if other.name.prefix not in prefixes or other.name.master != master:
                continue
            if name and name.polarisation and other.name.polarisation not in ("", name.polarisation):
                continue
            with suppress(FormatError):  # the comparison meets that by itself
                if _fault(subject, scene, other):
                    raise Skipped(tr("{name} is unusable.").format(name=other.path.name))


COMPARISONS = (
    Comparison(
        "content",
        content,
        _RASTERS,
        translatable("The content of the rasters"),
        translatable("No blank file or blank end"),
        translatable(
            "Whether a file of full length was written to its end. If not, results have gaps or wrong values."
        ),
        translatable("Copy the named files again."),
    ),
)
