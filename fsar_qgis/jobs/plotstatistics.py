"""Backscatter per field plot, from the unresampled slant-range samples."""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from ..base.choices import DEFAULT_TARGET, Target, choice
from ..base.control import Control
from ..base.errors import InputError, ProductError
from ..base.files import PathLike
from ..base.i18n import tr
from ..formats.features import Features, as_features, write_features
from ..formats.wkb import POLYGON
from ..mapping.lookup import SceneMapping
from ..mapping.shapes import area_of, cut_to_box, geometry_calls
from ..mapping.vectors import TransformedGeometry, map_to_slant, require_crs, transform_features
from ..product.backscatter import MaskedImage, as_backscatter
from ..product.images import RasterLike, open_image
from ..product.matching import ProductLike, open_in_scene
from ..raster.grid import BLOCK, Grid, Window
from ..raster.lazy import Raster
from ..raster.loop import in_parallel
from ..sar.polygons import covered_cells
from ..steps.arguments import protect_features
from ..steps.job import explained

FIELDS = {"pixels": int, "mean_db": float, "enl": float, "incidence_deg": float, "coverage": float}

_Piece = tuple[int, Window, list[np.ndarray]]  # a plot's number, the part of it in one block, and its rings


@explained
def plotstatistics(
    input: Features | PathLike,
    output: PathLike | None = None,
    *,
    raster: RasterLike,
    target: Target = DEFAULT_TARGET,
    product: ProductLike | None = None,
    control: Control | None = None,
) -> Features:
    """Measure the mean backscatter of each plot, from the unresampled samples in slant range.

    Args:
        input: The path of a vector file, `path|layername=name`, or `Features`. They are polygons on the map.
        output: A vector file to write, such as `plots.gpkg`, `plots.csv` or `site.gpkg|layername=plots`.
        raster: An `slc`, `slc_coreg` or `amp` file, or calibrated backscatter in slant range.

    Returns:
        `Features`: the plots with the columns `pixels`, `mean_db`, `enl`, `incidence_deg` and `coverage`, from 0 to 1.
    """
    control = control or Control()
    features = as_features(input, control)
    require_crs(features)
    image = open_image(raster)
    image.refuse_map()
    image, scene = open_in_scene(image, product, None, control)
    image = as_backscatter(image)
    protect_features([output], features, image.inputs, [scene.product])
    masked = MaskedImage(image, scene, control)
    power = masked.power(choice("target", target, Target))
    if power.count != 1:
        raise InputError(image.path, tr("Has several bands, and the statistics are of one. Choose a single channel."))
    try:
        incidence = masked.incidence
    except ProductError:  # the calibration did without
        incidence = None

    transform = map_to_slant(SceneMapping.open(scene, control), None, features.source, control.part(0, 0.3))
    plots = transform_features(features, transform)
    if any(part.kind != POLYGON for plot in plots for part in plot.parts):
        raise InputError(features.source, tr("Holds points or lines, but plots must be polygons. Buffer them first."))
    sums = _sums(plots, power, incidence, control.part(0.3, 1))
    rows = [_statistics(plot.share, *values) for plot, values in zip(plots, sums.tolist())]
    if outside := sum(not row[0] for row in rows):
        control.warning(tr("{count} of {total} plots hold no valid sample.").format(count=outside, total=len(rows)))

    columns = dict(features.attributes)
    for index, name in enumerate(FIELDS):
        while name in map(str.lower, columns):
            name += "_2"
        columns[name] = [row[index] for row in rows]
    result = replace(features, attributes=columns)
    if output:
        write_features(result, output, control)
    return result


def _pieces(plots: list[TransformedGeometry], grid: Grid) -> list[list[_Piece]]:
    """By block, so that each is read at most once, and only as far as its plots reach."""
    blocks = defaultdict(list)
    for number, plot in enumerate(plots):
        rings = [np.column_stack(grid.to_index(*path[:, :2].T)) for part in plot.parts for path in part.paths]
        if rings:
            vertices = np.concatenate(rings)
            bounds = Window(*np.ceil([*vertices.min(axis=0), *vertices.max(axis=0)]).astype(int).tolist())
            for window in bounds.overlap(grid.window).blocks():
                if window.size:
                    blocks[window.top // BLOCK, window.left // BLOCK].append((number, window, rings))
    return list(blocks.values())


def _sums(plots: list[TransformedGeometry], power: Raster, incidence: Raster | None, control: Control) -> np.ndarray:
    """Per plot: samples inside, valid ones, their power and its square, known angles, and their sum."""

    def summed(pieces: list[_Piece]) -> list[tuple[float, ...]]:
        edges = np.array([window for _, window, _ in pieces])
        whole = Window(*edges[:, :2].min(axis=0).tolist(), *edges[:, 2:].max(axis=0).tolist())
        powers = power.read(whole)[0]
        angles = incidence.read(whole)[0] if incidence else np.full(whole.shape, np.nan)
        results: list[tuple[float, ...]] = []
        for _, window, rings in pieces:
            inside = covered_cells([ring - (window.top, window.left) for ring in rings], window.shape)
            valid = inside & np.isfinite(powers[window.slices(whole)])
            values, known = (array[window.slices(whole)][valid].astype(float) for array in (powers, angles))
            known = known[np.isfinite(known)]
            results.append((inside.sum(), values.size, values.sum(), np.square(values).sum(), known.size, known.sum()))
        return results

    sums = np.zeros((len(plots), 6))
    with in_parallel(summed, _pieces(plots, power.grid), control) as blocks:
        for pieces, results in blocks:
            sums[[number for number, _, _ in pieces]] += results
    for row, plot in zip(sums, plots):  # what lies beyond a cropped raster is not covered either
        row[0] += _beyond(plot, power.grid)
    return sums


def _beyond(plot: TransformedGeometry, grid: Grid) -> float:
    """The plot's area outside the grid, in cells."""
    x, y = grid.to_world([-0.5, grid.rows - 0.5], [-0.5, grid.cols - 0.5])
    with geometry_calls(""):
        kept = cut_to_box(plot.parts, (x.min(), y.min(), x.max(), y.max()))
    return (area_of(plot.parts) - area_of(kept)) / abs(grid.affine[1] * grid.affine[5])


def _statistics(
    share: float, inside: float, count: float, total: float, squares: float, known: float, angles: float
) -> tuple[Any, ...]:
    if not count:
        return 0, None, None, None, 0.0
    mean = total / count
    variance = (squares - total * mean) / (count - 1) if count > 1 else 0.0
    return (
        int(count),
        10 * math.log10(mean) if mean > 0 else None,
        mean**2 / variance if variance > 1e-12 * mean**2 else None,
        math.degrees(angles / known) if known else None,
        min(share * count / inside, 1.0),
    )
