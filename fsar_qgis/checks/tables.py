"""The lookup tables against the corners in the parameters, against their inverse, and against the incidence."""

from __future__ import annotations

import numpy as np

from ..base.crs import LONLAT, Transform
from ..base.i18n import tr, translatable
from ..illumination.visibility import local_incidence
from ..mapping.lookup import HEIGHT_TERMS, SceneMapping, has_height_tables
from ..mapping.track_heights import read_corners
from ..product.images import open_image
from ..product.model import ProductFile
from ..product.placement import in_slant_range
from ..raster.grid import SLANT_PLANE, Window
from ..raster.lazy import as_float, stacked
from ..raster.reprojection import metres_per_cell, reprojection
from ..resample.sampling import sample
from ..sar.calibration import is_in_degrees
from ..steps.areas import GivenGrid
from ..steps.geocoding import Geocoder
from .comparison import Comparison, Figure, Skipped
from .figures import median, ranked
from .subject import Subject, need

_NEAR = 24  # cells around a corner, in which the tables must have values


def values_under(subject: Subject, file: ProductFile) -> list[np.ndarray]:
    """A delivered raster, on the map or in slant range, at the cells of `table_windows`."""
    image, scene = subject.open(file)
    if image.raster.grid.is_map:
        raster = as_float(image.raster)
        locate = reprojection(subject.mapped_scene().mapping.grid, raster.grid)
        return [sample(raster, *locate(*window.lattice()))[0] for window, _ in subject.table_windows]
    raster = as_float(in_slant_range(image, scene, subject.control))
    locate = reprojection(SLANT_PLANE, raster.grid)
    return [sample(raster, *locate(*indices))[0] for _, indices in subject.table_windows]


def _offset(mapping: SceneMapping, row: float, col: float, height: float | None, wanted: np.ndarray) -> np.ndarray:
    """The rows and columns from a corner to where the tables have its azimuth and range.

    A corner lies on the tables' edge or beyond it, so a plane through the nearest cells stands for them.
    """
    near = Window(*[round(row), round(col)] * 2).widened(_NEAR).overlap(mapping.grid.window)
    if not near.size:
        return np.full(2, np.nan)
    rows, cols = (index.ravel() for index in np.broadcast_arrays(*near.lattice()))
    found = np.array(mapping.to_slant(rows, cols, None if height is None else np.full(rows.shape, height)), float)
    valid = np.flatnonzero(np.isfinite(found).all(axis=0))
    valid = valid[np.argsort(np.hypot(rows - row, cols - col)[valid])[:40]]
    terms = np.column_stack([np.ones(valid.size), rows[valid] - row, cols[valid] - col])
    if valid.size < 6 or np.linalg.matrix_rank(terms) < 3:
        return np.full(2, np.nan)
    plane = np.linalg.lstsq(terms, found[:, valid].T, rcond=None)[0]
    return np.linalg.lstsq(plane[1:].T, wanted - plane[0], rcond=None)[0]


def corners(subject: Subject) -> Figure:
    """Measure how far the lookup tables put the image's corners from where the parameters have them."""
    mapping, polygon = subject.mapped_scene().mapping, read_corners(subject.scene.parameters)
    if polygon is None:
        raise Skipped(tr("The parameters have no geo_poly."))
    az, rg, lon, lat, heights = polygon
    rows, cols = np.nan_to_num(mapping.grid.to_index(*Transform(LONLAT, mapping.grid.crs)(lon, lat)), True, *[-1e9] * 3)
    has_heights = all(map(subject.scene.find, HEIGHT_TERMS))  # derived terms are fitted to these very corners
    offsets = [
        _offset(mapping, row, col, height if has_heights else None, pixel)
        for row, col, height, pixel in zip(rows, cols, heights, np.column_stack([az, rg]))
    ]
    if np.isnan(offsets).all():
        if rows.max() < 0 or cols.max() < 0 or rows.min() > mapping.grid.rows or cols.min() > mapping.grid.cols:
            return Figure(tr("The corners lie wholly beside the lookup tables."), None, False)
        raise Skipped(tr("The lookup tables reach none of the corners."))
    size, (south, east) = median(np.hypot(*np.transpose(offsets))), np.nanmedian(offsets, axis=0)
    text = tr("{size:.2f} cells: the tables lie {east:+.2f} to the east and {north:+.2f} to the north.")
    text = text.format(size=size, east=east, north=-south)
    if not has_heights:
        return Figure.within(2, size, text + " " + tr("Without height polynomials, this cannot settle half a cell."))
    cell = np.abs(np.linalg.det(metres_per_cell(mapping.grid, *np.divide(mapping.grid.shape, 2)))) ** 0.5
    return Figure.within(max(0.3, 0.2 / cell), size, text)  # the other reading of the grid's origin gives 0.71


def geo2sr(subject: Subject) -> Figure:
    """Measure by how many cells `geo2sr` fails to undo `sr2geo`."""
    scene = subject.scene
    need(scene, "geo2sr_north", "geo2sr_east", "sr2geo_az")
    inverse = stacked(*(as_float(open_image(scene.require(f"geo2sr_{axis}")).raster) for axis in ("north", "east")))
    last, from_top, from_bottom = subject.mapped_scene().mapping.grid.rows - 1, [], []
    for window, indices in subject.table_windows:
        (rows, cols), (north, east) = window.lattice(), sample(inverse, *indices)
        from_top.append(median(np.hypot(north - rows, east - cols)))
        from_bottom.append(median(np.hypot(last - north - rows, east - cols)))
    size, text = min(
        (ranked(from_top, 0.5), tr("{size:.2f} cells, with geo2sr_north counted from the top.")),
        (ranked(from_bottom, 0.5), tr("{size:.2f} cells, with geo2sr_north counted from the bottom.")),
    )
    return Figure.within(0.5, size, text.format(size=size))  # the two may interpolate heights differently


def _own_incidence(subject: Subject) -> list[np.ndarray]:
    mapped_scene = subject.mapped_scene()
    need(subject.scene, *(HEIGHT_TERMS if has_height_tables(subject.scene) else ()), "pp")
    if min(mapped_scene.mapping.slc.shape) < 32:
        raise Skipped(tr("Too few samples are valid in both."))
    geocoder = Geocoder(mapped_scene, GivenGrid(None, None, None, None))
    raster = geocoder.from_profiles(local_incidence(mapped_scene.profiles), "local_incidence", "bilinear").raster
    return [raster.read(window)[0] for window, _ in subject.table_windows]


def incidence(subject: Subject, file: ProductFile) -> Figure:
    """Measure by how many degrees the delivered incidence differs from that of the tables' heights."""
    ours, theirs = subject.cached(_own_incidence), values_under(subject, file)
    if is_in_degrees(np.concatenate([angles.ravel() for angles in theirs])):
        theirs = list(map(np.radians, theirs))
    differences = (median(np.where(angles > 0, angles, np.nan) - own) for angles, own in zip(theirs, ours))
    degrees = np.degrees(ranked(differences, 0.5))
    text = tr("{angle:+.2f}° against the incidence from the tables' heights.").format(angle=degrees)
    return Figure.within(1.5, degrees, text)  # slopes depend on the cell size of the DEM behind them


COMPARISONS = (
    Comparison(
        "corners",
        corners,
        (),
        translatable("The corners of geo_poly against the lookup tables"),
        translatable("0.3 cells or 0.2 m; 2 cells without height polynomials"),
        translatable(
            "Where every map lies on the Earth. Half a cell along both axes would mean that the grid's origin is a "
            "cell's centre, and not its corner as the plugin reads it."
        ),
        translatable("Test positions on a corner reflector or a road, and allow for the offset."),
    ),
    Comparison(
        "geo2sr",
        geo2sr,
        (),
        translatable("geo2sr against sr2geo"),
        translatable("0.5 cells"),
        translatable("Whether rasters come back to slant range where they belong."),
        translatable("Copy GTC-LUT again. Meanwhile the plugin inverts sr2geo, and warns."),
    ),
    Comparison(
        "incidence",
        incidence,
        ("incidence", "incidencegeo"),
        translatable("The delivered incidence against the one from the tables' heights"),
        translatable("1.5°"),
        translatable("Every conversion between beta-0, sigma-0 and gamma-0. At 45°, a degree is 0.15 dB of gamma-0."),
        translatable("Copy the file again. Calibrating with a DEM computes a new incidence."),
    ),
)
