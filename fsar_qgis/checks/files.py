"""Whether the copy is whole: each file by itself, their grids, and what can be done with them."""

from __future__ import annotations

import os
from functools import partial
from pathlib import Path

import numpy as np
from osgeo import gdal

from ..base.errors import FormatError, FsarError, ProductError
from ..base.files import cannot_read
from ..base.gdal_calls import gdal_calls, required
from ..base.i18n import tr, translatable
from ..formats.netcdf import read_variables
from ..formats.parameters import read_parameters
from ..formats.rat import read_header
from ..formats.xml_reader import read_xml
from ..mapping.lookup import FORWARD_TABLES, HEIGHT_TERMS, has_height_tables
from ..product.images import open_image
from ..product.kinds import KINDS, PICTURE_EXTENSIONS, table_prefix
from ..product.model import ProductFile
from ..product.placement import in_slant_range
from ..product.scene import Scene
from ..raster.files import open_raster
from ..raster.grid import Grid, Window
from ..raster.reprojection import reprojection
from .comparison import Comparison, Figure, Skipped
from .subject import Subject, lacking

EVERY_FILE = ("*",)

_ON_THE_SLC = ("slc", "incidence", "mask", "geo2sr_east", "geo2sr_north")
_ON_THE_MAP = ("sr2geo_az", "sr2geo_rg", *HEIGHT_TERMS, "ampgeo", "incidencegeo", "maskgeo")
_PLACED = ("slantdem", "slantdem_full", "slc_coreg", "coh", "pha", "pha_dem", "pha_fe", "pha_flat", "kz", "kz_2d_demc")
_TOGETHER = (
    *((f"{table}_az", f"{table}_rg") for table in FORWARD_TABLES),
    ("geo2sr_east", "geo2sr_north"),
    HEIGHT_TERMS,
)
_NEEDS = {  # with their defaults. Whether `tomogram` runs depends on other passes, so it is not among them
    "backscatter": ("slc/amp", "incidence", "sr2geo"),
    "calibrate": ("slc/amp", "incidence"),
    "composite": ("slc HH/VV/HV",),
    "demtoslant": ("sr2geo", "sr2geo3d"),
    "footprints": ("pp/ampgeo",),
    "geocode": ("sr2geo",),
    "interferogram": ("slc_coreg",),
    "plotstatistics": ("slc/amp/ampgeo",),
    "plottable": ("slc", "incidence", "sr2geo"),
    "polarimetry": ("slc HH/VV/HV", "pp"),
    "rastertoslant": ("sr2geo",),
    "regeocode": ("sr2geo", "sr2geo3d"),
    "slctogamma0": ("slc", "sr2geo", "sr2geo3d"),
    "slctosigma0": ("slc", "incidence", "sr2geo"),
    "terrain": ("sr2geo", "sr2geo3d"),
    "timeseries": ("slc/amp", "incidence", "sr2geo"),
    "tracks": ("track",),
    "vectortomap": ("sr2geo",),
    "vectortoslant": ("sr2geo",),
}


def _truncated(path: Path) -> FormatError:
    return FormatError(path, tr("The file is truncated: it is shorter than its header says. Copy it again."))


def _check_picture(path: Path) -> None:
    try:
        with path.open("rb") as file:
            file.seek(max(os.fstat(file.fileno()).st_size - 1024, 0))
            end = file.read()
    except OSError as error:
        raise cannot_read(path, error) from error
    if (b"IEND" if path.suffix.lower() == ".png" else b"\xff\xd9") not in end:
        raise _truncated(path)


def _check_blocks(path: Path) -> None:
    """A GeoTIFF lists where each of its blocks lies."""
    with gdal_calls(partial(cannot_read, path), GDAL_PAM_ENABLED="NO"):
        dataset = required(gdal.Open(str(path)))
        band, size = dataset.GetRasterBand(1), path.stat().st_size
        width, height = band.GetBlockSize()
        for row, col in np.ndindex(-(-band.YSize // height), -(-band.XSize // width)):
            place = (band.GetMetadataItem(f"BLOCK_{key}_{col}_{row}", "TIFF") for key in ("OFFSET", "SIZE"))
            if sum(int(number or 0) for number in place) > size:
                raise _truncated(path)


def _check_raster(subject: Subject, file: ProductFile) -> None:
    if file.name.extension != "rat":
        open_raster(file.path)
        _check_blocks(file.path)
    image = open_image(file.path, [subject.scene.product.try_name.lower()])
    rows, cols = image.raster.grid.shape
    image.raster.read(Window(rows - 1, cols - 1, rows, cols))
    if file.kind.scale and not image.metadata.scale and file.name.prefix != "slc_coreg_offset":
        raise FormatError(file.path, tr("Does not hold what its name says. Copy the file again."))


def whole(subject: Subject, file: ProductFile) -> Figure:
    """Check that a file opens and has its full length."""
    extension = file.name.extension
    if extension in PICTURE_EXTENSIONS:
        _check_picture(file.path)
    elif extension in ("xml", "kml"):
        (read_parameters if extension == "xml" and file.name.prefix in KINDS else read_xml)(file.path)
    elif extension == "nc":
        read_variables(file.path)
    elif extension == "rat" and not file.kind.geometry:
        read_header(file.path)
    else:
        _check_raster(subject, file)
    return Figure(tr("Each file that was examined opens and has its full length."))


def _map_grid(subject: Subject, scene: Scene) -> Grid | None:
    """That of the tables, or else of the first geocoded image."""
    paths = (file.path for prefix in _ON_THE_MAP for file in scene.files(prefix))
    return next((open_raster(path).grid for path in paths if path not in subject.damaged), None)


def grids(subject: Subject, file: ProductFile) -> Figure:
    """Check that a raster lies on the band's map grid, or fits the SLC's."""
    image, scene = subject.open(file)
    grid, prefix = image.raster.grid, table_prefix(file.name)
    if prefix in _ON_THE_MAP:
        image.on_map()
        usual = _map_grid(subject, scene) or grid
        corners = np.array([[0.0, grid.rows], [0.0, grid.cols]])
        cells = np.abs(np.subtract(reprojection(grid, usual)(*corners), corners)).max()
        if not cells <= 0.01:  # headers are rounded
            return Figure(tr("Lies {cells:.2f} cells off the band's map grid.").format(cells=cells), None, False)
    elif prefix in _ON_THE_SLC and not file.name.master:
        usual = scene.grid or grid
    elif scene.grid is None:
        raise lacking("slc")
    else:
        usual = in_slant_range(image, scene, subject.control).grid
    if grid.shape != usual.shape:
        if prefix in _ON_THE_MAP:
            text = tr("Has {rows} × {cols} cells, where others have {usual_rows} × {usual_cols}.")
        else:
            text = tr("Has {rows} × {cols} samples, where others have {usual_rows} × {usual_cols}.")
        sizes = {"rows": grid.rows, "cols": grid.cols, "usual_rows": usual.rows, "usual_cols": usual.cols}
        return Figure(text.format(**sizes), None, False)
    return Figure(tr("Shapes and grids agree."))


def _at_hand(subject: Subject, scene: Scene) -> set[str]:
    """The names in `_NEEDS` that sound files answer to."""
    sound = [file for file in scene.product.files if file.name.band == scene.band and file.path not in subject.damaged]
    have = {table_prefix(file.name) for file in sound if file.is_data and not file.name.master}
    channels = {file.name.polarisation for file in sound if file.name.prefix == "slc" and not file.name.antenna}
    more = {
        "sr2geo": any({f"{table}_az", f"{table}_rg"} <= have for table in FORWARD_TABLES),
        "sr2geo3d": have.issuperset(HEIGHT_TERMS),
        "slc HH/VV/HV": {"hh", "vv"} <= channels and channels & {"hv", "vh"},
        **{name: have.intersection(name.split("/")) for name in ("slc/amp", "slc/amp/ampgeo", "pp/ampgeo")},
    }
    return have | {name for name, is_there in more.items() if is_there}


def _why_not_derived(subject: Subject, scene: Scene) -> str:
    """What keeps the height terms from being derived from the track. Empty if nothing does."""
    try:
        subject.mapped_scene(scene).mapping.own_heights  # noqa: B018 - getting them fits the track
    except (FormatError, ProductError, Skipped) as error:
        return str(error)
    return ""


def algorithms(subject: Subject) -> Figure:
    """Tell which algorithms the delivered files allow.

    A pass with interferometric data alone stands for its master. Only a part of a set is a problem.
    """
    scene, masters, absent = subject.scene, [], set()
    for file in subject.select(*_PLACED, "slc_coreg_offset"):
        if file.name.master and file.path not in subject.damaged:
            try:
                masters.append((file.name.prefix, subject.open(file)[1]))
            except Skipped:
                absent.add(file.name.master)
            except FsarError:
                continue
    owner = masters[0][1] if masters and scene.band not in scene.product.own_bands else scene
    have, obstacle = _at_hand(subject, owner), ""
    if "sr2geo" in have and not has_height_tables(owner) and not (obstacle := _why_not_derived(subject, owner)):
        have.add("sr2geo3d")
    if any(prefix.startswith("slc_coreg") and master.find("slc") for prefix, master in masters):
        have.add("slc_coreg")
    tracks = [file for file in subject.files if file.is_data and file.name.prefix.startswith(("track", "ref"))]
    if any(file.path not in subject.damaged for file in tracks):
        have.add("track")
    able = [name for name, needs in _NEEDS.items() if have.issuperset(needs)]
    texts = [tr("Can run: {names}.").format(names=", ".join(able) or "–")]
    unable = [name for name in _NEEDS if name not in able]
    if absent:
        message = tr("Its master is missing, or is there several times. Put one copy of pass {master} beside it.")
        texts.append(message.format(master=", ".join(sorted(absent))))
        unable = [name for name in unable if name != "interferogram" and scene.band in scene.product.own_bands]
    if unable:
        lacks = sorted({need for name in unable for need in _NEEDS[name]} - have)
        message = tr("Cannot run, for lack of {files}: {names}.")
        texts.append(message.format(files=", ".join(lacks), names=", ".join(unable)))
    if obstacle:
        texts.append(obstacle)
    elif "sr2geo3d" in have and not has_height_tables(owner):
        texts.append(tr("There are no sr2geo3d tables, so heights are derived from the reference track."))
    missing = [name for names in _TOGETHER if any(map(scene.find, names)) for name in names if not scene.find(name)]
    missing += ["incidence"] if scene.find("slc") and not scene.find("incidence") else []
    if missing:
        texts.insert(
            0, tr("Missing beside files that always come with them: {names}.").format(names=", ".join(missing))
        )
    return Figure(" ".join(texts), None, not missing)


COMPARISONS = (
    Comparison(
        "files",
        whole,
        EVERY_FILE,
        translatable("The files, each by itself"),
        translatable("No damaged file"),
        translatable("Whether the copy is whole. An algorithm that needs a damaged file stops."),
        translatable("Copy the named files again."),
    ),
    Comparison(
        "grids",
        grids,
        (*_ON_THE_SLC, *_ON_THE_MAP, *_PLACED),
        translatable("The shapes and grids of the files"),
        translatable("The same shape, and 0.01 cells"),
        translatable(
            "Whether the files belong together. If not, masks, angles and positions are those of other cells."
        ),
        translatable("Copy the named files again, from the same try as the others."),
    ),
    Comparison(
        "algorithms",
        algorithms,
        (),
        translatable("The algorithms that this band can run"),
        translatable("No part of a set is missing"),
        translatable("What you can do with the files at hand."),
        translatable("Copy the missing files from the delivery."),
    ),
)
