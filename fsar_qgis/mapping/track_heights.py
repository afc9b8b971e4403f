"""The height terms of a product without `sr2geo3d`, derived from its lookup tables and its reference track.

A cell at the height h is the Earth-centred point P = p + h·n, where p lies on the ellipsoid and n is the normal there.
The track is the line through S with the direction u. The cell's range tells how far P is from that line, and so h.
Lengths are in metres, and points have their three coordinates on the first axis.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.polynomial.polynomial import polygrid2d, polyval2d, polyvander2d

from ..base.control import Control
from ..base.crs import LONLAT, Transform
from ..base.errors import ProductError
from ..base.i18n import tr
from ..formats.names import parse_name
from ..formats.parameters import Parameters, read_parameters
from ..product.folders import holds_masters_parameters
from ..product.scene import Scene
from ..product.tracks import read_reference_track
from ..raster.grid import BLOCK, Grid, Pair, Window
from ..raster.lazy import Raster
from ..resample.sampling import sample
from ..sar.frames import geodetic_to_centred

_SLIGHT_MISFIT, _GROSS_MISFIT = 0.3, 3.0  # rounding the corners to eight digits leaves about 0.1 m
# A track that is off along the line of sight moves all corners alike, which the bias hides. In the middle of a swath
# that is 50° wide, 1 / cos 25° − 1 of it is left.
_SHARE_OF_BIAS = 0.1
_DEGREE = 5  # of the polynomials that stand for the map projection and the ellipsoid
_ROWS_AT_ONCE = 64  # which keep the intermediate arrays in the processor's cache


class Line(NamedTuple):
    """The straight line that stands for a track, in Earth-centred coordinates."""

    point: np.ndarray  # S
    direction: np.ndarray  # u
    bend: float  # how far the track strays from the line

    def along(self, vectors: np.ndarray) -> np.ndarray:
        """The length along the line of vectors of (3, count)."""
        return np.einsum("i,ij->j", self.direction, vectors)

    def across(self, vectors: np.ndarray) -> np.ndarray:
        """What is perpendicular to the line of vectors of (3, count)."""
        return vectors - self.direction[:, None] * self.along(vectors)


def fit_line(track: np.ndarray) -> Line:
    """The least-squares line P = S + t·u through the valid points of a track."""
    points = track[:, np.isfinite(track).all(axis=0)]
    middle = points.mean(axis=1, keepdims=True)
    offsets = points - middle
    line = Line(middle, np.linalg.eigh(np.einsum("in,jn->ij", offsets, offsets))[1][:, -1], 0.0)
    return line._replace(bend=float(np.linalg.norm(line.across(offsets), axis=0).max()))


class Corners(NamedTuple):
    """The corners of the valid image: their indices in the SLC, and their places on the Earth."""

    az: np.ndarray
    rg: np.ndarray
    lon: np.ndarray
    lat: np.ndarray
    height: np.ndarray


def read_corners(parameters: Parameters) -> Corners | None:
    """The corners of the valid samples from `geo_poly`, or None if that is missing or misshapen."""
    polygon = parameters.get("geo_poly")
    if not isinstance(polygon, Parameters):
        return None
    pixels, places = polygon.numbers("pixels"), polygon.numbers("lonlat")
    if not pixels.size or 3 * pixels.size != 2 * places.size:
        return None
    return Corners(pixels[1::2], pixels[::2], *places.reshape(-1, 3).T)


class RangeAxis(NamedTuple):
    """The range of the SLC's first column and the spacing of its columns, in metres."""

    near: float
    spacing: float

    def metres(self, rg: np.ndarray) -> np.ndarray:
        """The range R = near + spacing · rg of the SLC's columns."""
        return self.near + self.spacing * rg.astype(float)


def read_range_axis(parameters: Parameters) -> RangeAxis | None:
    """The near range, `r[0]` or else `c0 · rd / 2`, and the spacing, `ps_rg` or else that of `r`. None without them."""
    ranges = parameters.numbers("r")
    near = ranges[0] if ranges.size else (parameters.number("c0") or 0) * (parameters.number("rd") or 0) / 2
    spacing = parameters.number("ps_rg") or (np.diff(ranges).mean() if ranges.size > 1 else 0)
    return RangeAxis(float(near), float(spacing)) if near > 0 and spacing > 0 else None


class Verticals(NamedTuple):
    """How the normals of some cells pass the line. w is the perpendicular from the line to p."""

    tilt: np.ndarray  # n·u
    rise: np.ndarray  # w·n
    squared_distance: np.ndarray  # w·w

    def meet(self, distance: np.ndarray) -> Pair:
        """The height at which each normal has the distance D from the line, and D′ = dD/dh there. NaN if it never has.

        The height is the lower root of (1 − tilt²)·h² + 2·rise·h + squared_distance = D².
        """
        upright = 1 - self.tilt**2
        with np.errstate(all="ignore"):
            root = np.sqrt(self.rise**2 - upright * (self.squared_distance - distance**2))
            return -(self.rise + root) / upright, -root / distance


def _feet_and_normals(grid: Grid, rows: np.ndarray, cols: np.ndarray) -> Pair:
    """p and n of some cells."""
    lon, lat = Transform(grid.crs, LONLAT)(*grid.to_world(rows, cols))
    feet = geodetic_to_centred(lon, lat, 0.0)
    return feet, (geodetic_to_centred(lon, lat, 1000.0) - feet) / 1000


def fit_verticals(grid: Grid, line: Line) -> np.ndarray:
    """The coefficients of each field of `Verticals` = Σ c[i, j] · (row / rows)^i · (col / cols)^j, with the field last.

    One polynomial serves the whole grid, so that a cell's value does not depend on the window in which it is read.
    """
    down, across = (nodes.ravel() for nodes in np.meshgrid(*[np.linspace(0, 1, 2 * _DEGREE + 1)] * 2))
    feet, normals = _feet_and_normals(grid, down * grid.rows, across * grid.cols)
    perpendiculars = line.across(feet - line.point)
    exact = Verticals(line.along(normals), (perpendiculars * normals).sum(axis=0), (perpendiculars**2).sum(axis=0))
    coefficients = np.linalg.lstsq(polyvander2d(down, across, [_DEGREE] * 2), np.transpose(exact), rcond=None)[0]
    return coefficients.reshape(_DEGREE + 1, _DEGREE + 1, len(exact))


class AzimuthFit(NamedTuple):
    """How the azimuth index grows along the track and with range: az = a + b·(P − S)·u + c·R."""

    per_along: float  # b
    per_range: float  # c
    misfit: float  # along the track, of all but a twentieth of the cells

    @property
    def cos_squint(self) -> float:
        """cos ψ, where sin ψ = −c / b. It is 1 where there is no such angle."""
        is_angle = abs(self.per_range) < abs(self.per_along)
        return float(np.sqrt(1 - (self.per_range / self.per_along) ** 2)) if is_angle else 1.0


def fit_azimuth(line: Line, points: np.ndarray, az: np.ndarray, ranges: np.ndarray) -> AzimuthFit:
    """Fit az = a + b·(P − S)·u + c·R to the valid points. The misfit is infinite if they do not settle that."""
    along = line.along(points - line.point)
    valid = np.isfinite(along + az + ranges)
    design = np.column_stack([np.ones_like(along), along, ranges])[valid]
    if valid.sum() < 10:
        return AzimuthFit(0.0, 0.0, np.inf)
    coefficients, _, rank, _ = np.linalg.lstsq(design, az[valid], rcond=None)
    _, per_along, per_range = coefficients.tolist()
    samples = float(np.percentile(np.abs(design @ coefficients - az[valid]), 95))
    return AzimuthFit(per_along, per_range, samples / abs(per_along) if rank == 3 and per_along else np.inf)


class DistanceFit(NamedTuple):
    """How the distance from the track follows from the range: D = κ·R + bias."""

    scale: float  # κ
    bias: float
    misfit: float  # how far off a distance may be anywhere in the swath

    def of(self, ranges: np.ndarray) -> np.ndarray:
        """Return the distances from the track for ranges."""
        return self.scale * ranges + self.bias


def fit_distance(line: Line, corners: Corners, axis: RangeAxis, cos_squint: float) -> DistanceFit:
    """Fit the distance from the line, D = κ·R + bias, to the corners.

    κ is cos ψ if ranges run along the squinted beam, and 1 if they are those of closest approach. The better one wins.
    """
    points = geodetic_to_centred(corners.lon, corners.lat, corners.height)
    distances = np.linalg.norm(line.across(points - line.point), axis=0)
    fits = []
    for scale in (cos_squint, 1.0):
        residuals = distances - scale * axis.metres(corners.rg)
        bias = float(residuals.mean())
        fits.append(DistanceFit(scale, bias, float(np.abs(residuals - bias).max()) + _SHARE_OF_BIAS * abs(bias)))
    return min(fits, key=lambda fit: fit.misfit)


@dataclass(frozen=True)
class TrackHeights:
    """What `sr2geo3d` would hold for a lookup table of azimuth and range, computed as it is read."""

    table: Raster
    axis: RangeAxis
    verticals: np.ndarray  # from `fit_verticals`
    distance: DistanceFit
    azimuth: AzimuthFit

    @property
    def heights(self) -> Raster:
        """h0 alone."""
        return replace(self.table, count=1, read=partial(self._read, 1))

    @property
    def terms(self) -> Raster:
        """h0, az_o1, az_o2, rg_o1 and rg_o2."""
        return replace(self.table, count=5, read=partial(self._read, 5))

    def _read(self, count: int, window: Window) -> np.ndarray:
        rg, grid = self.table.read(window)[1], self.table.grid
        values = np.full((count, *window.shape), np.nan, self.table.dtype)
        for block in window.blocks(_ROWS_AT_ONCE, BLOCK):
            if (known := block.around(np.isfinite(rg[block.slices(window)]))).size:
                (rows, cols), cells = known.lattice(), known.slices(window)
                verticals = Verticals(*polygrid2d(rows[:, 0] / grid.rows, cols[0] / grid.cols, self.verticals))
                distance = self.distance.of(self.axis.metres(rg[cells]))
                values[0][cells], slope = verticals.meet(distance)
                if count > 1:
                    values[(slice(1, None), *cells)] = self._polynomials(verticals.tilt, distance, slope)
        return values

    def _polynomials(self, tilt: np.ndarray, distance: np.ndarray, slope: np.ndarray) -> list[np.ndarray]:
        """The linear and the quadratic term of azimuth and of range.

        A lift δ changes D by D′·δ + q·δ², with q = (1 − tilt² − D′²) / 2D, and the place along the track by tilt·δ.
        """
        linear = slope / self.distance.scale
        quadratic = (1 - tilt**2 - slope**2) / (2 * self.distance.scale * distance)
        per_along, per_range, spacing = self.azimuth.per_along, self.azimuth.per_range, self.axis.spacing
        return [per_along * tilt + per_range * linear, per_range * quadratic, linear / spacing, quadratic / spacing]


def derive_heights(scene: Scene, table: Raster, cells: Pair, control: Control) -> TrackHeights:
    """Fit a table's geometry to the reference track of the pass that it belongs to, and log that.

    `cells` are the rows and columns of some hundred valid cells. Raises `ProductError` if the track or a parameter is
    missing, or if the track is far from fitting.
    """
    owner, name, grid = scene.lender or scene, parse_name(table.path.name), table.grid
    owner = replace(owner, antenna=name.antenna if name else "")
    path, line = _read_line(owner)
    scene.used_files.add(path)
    corners, axis = _read_geometry(owner)

    az, rg = sample(table, *cells, "nearest")
    ranges, (feet, normals) = axis.metres(rg), _feet_and_normals(grid, *cells)
    # The squint hardly depends on the heights, which in turn need the squint.
    rough = fit_azimuth(line, feet + corners.height.mean() * normals, az, ranges)
    distance, verticals = fit_distance(line, corners, axis, rough.cos_squint), fit_verticals(grid, line)
    heights, _ = Verticals(*polyval2d(cells[0] / grid.rows, cells[1] / grid.cols, verticals)).meet(distance.of(ranges))
    azimuth = fit_azimuth(line, feet + heights * normals, az, ranges)

    _judge(path, line, distance, azimuth, control)
    message = tr("The product has no sr2geo3d tables, so its heights are derived from the reference track {name}.")
    control.info(message.format(name=path.name))
    return TrackHeights(table, axis, verticals, distance, azimuth)


def _read_line(scene: Scene) -> tuple[Path, Line]:
    track = read_reference_track(scene)
    if track is None:
        message = tr(
            "Has neither the height tables sr2geo3d_* nor the reference track (reftr_* or refgeom_*) from which they "
            "can be derived. Copy GTC-LUT or RGI-TRACK from the delivery."
        )
        raise ProductError(scene.product.folder, message)
    return track.path, fit_line(track.centred)


def _read_geometry(scene: Scene) -> tuple[Corners, RangeAxis]:
    """The corners and the range axis, from the antenna's own parameters if it has any."""
    own = [
        file
        for file in scene.files("pp")
        if file.name.antenna == scene.antenna and not holds_masters_parameters(file.path)
    ]
    parameters = read_parameters(own[0].path) if scene.antenna and own else scene.parameters
    corners, axis = read_corners(parameters), read_range_axis(parameters)
    if corners is None or axis is None:
        message = tr(
            "Has no height tables sr2geo3d_*, and its parameters lack {names} to derive them from the track. "
            "Copy GTC-LUT or the pp_*.xml files of RGI-RDP from the delivery."
        )
        names = [name for name, found in (("geo_poly", corners), ("r, ps_rg", axis)) if found is None]
        raise ProductError(scene.product.folder, message.format(names=", ".join(names)))
    return corners, axis


def _judge(track: Path, line: Line, distance: DistanceFit, azimuth: AzimuthFit, control: Control) -> None:
    """Warn of a track that does not quite fit the product, and refuse one that is far from it."""
    misfit = max(line.bend, distance.misfit, azimuth.misfit)
    if misfit <= _SLIGHT_MISFIT:
        return
    if line.bend > _SLIGHT_MISFIT and 2 * line.bend > min(misfit, _GROSS_MISFIT):
        cause = tr("This reference track is curved: it strays {metres:.1f} m from a straight line.")
        cause, remedy = cause.format(metres=line.bend), tr("Get the sr2geo3d_* tables of this pass.")
    else:
        if distance.misfit > _SLIGHT_MISFIT:
            cause = tr("This reference track misfits the corners of the image by {metres:.1f} m.")
            cause = cause.format(metres=distance.misfit)
        else:
            cause = tr("This reference track does not fit the lookup tables.")
        remedy = tr("Copy RGI-TRACK, RGI-RDP and GTC-LUT again from one pass and try.")
    if not misfit <= _GROSS_MISFIT:
        effect = tr("The missing sr2geo3d tables cannot be derived from it.")
        raise ProductError(track, f"{cause} {effect} {remedy}")
    effect = tr("The heights derived from it, and positions on a DEM, may be off by {metres:.1f} m or more.")
    control.warning(f"{track}: {cause} {effect.format(metres=misfit)} {remedy}")
