"""The key facts and the footprint of a product's band."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime, timezone
from typing import Any, TypedDict, cast

import numpy as np
from osgeo import ogr

from ..base.control import Control
from ..base.crs import LONLAT, Transform
from ..base.errors import FormatError
from ..base.i18n import tr, translatable
from ..formats.parameters import Parameters
from ..raster.grid import Grid
from ..raster.lazy import as_float
from ..raster.outline import valid_area
from .images import open_image
from .scene import Scene

FACTS: dict[str, tuple[type, str]] = {
    "campaign": (str, translatable("Campaign")),
    "flight": (str, translatable("Flight")),
    "pass": (str, translatable("Pass")),
    "try": (str, translatable("Try")),
    "band": (str, translatable("Band")),
    "polarisations": (str, translatable("Polarisations")),
    "site": (str, translatable("Site")),
    "date": (str, translatable("Date")),
    "heading": (float, translatable("Heading")),
    "look_side": (str, translatable("Look side")),
    "path": (str, translatable("Folder")),
}


class Facts(TypedDict, total=False):
    """The values of `FACTS` by name. Declared are those that are looked up singly."""

    site: str | None
    date: str | None


_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def _iso_date(text: str) -> str:
    """From `12-Feb-2016 10:35:59`, whatever the locale. Any other form is kept."""
    with suppress(ValueError):
        day, month, rest = text.split("-")
        numeric = f"{day} {_MONTHS.index(month.lower()) + 1} {rest}"
        return datetime.strptime(numeric, "%d %m %Y %H:%M:%S").isoformat(" ")
    return text


def time_in(parameters: Parameters) -> datetime | None:
    """The time of the pass that parameters describe, taken as UTC. None where they tell none."""
    try:
        time = datetime.fromisoformat(_iso_date(parameters.text("date")))
    except ValueError:
        return None
    return time.astimezone(timezone.utc) if time.tzinfo else time.replace(tzinfo=timezone.utc)


def facts(scene: Scene) -> Facts:
    """Collect the values of `FACTS` for a scene, from its names and parameters. None where unknown."""
    product, parameters = scene.product, scene.parameters
    values = (
        product.campaign,
        product.flight,
        product.pass_,
        product.try_name,
        scene.band,
        ",".join(product.polarisations(scene.band)).upper(),
        parameters.text("site"),
        _iso_date(parameters.text("date")),
        parameters.number("heading"),
        {-1.0: "left", 1.0: "right"}.get(parameters.number("antdir") or 0.0),
        str(product.folder),
    )
    return cast(Facts, {name: None if value == "" else value for name, value in zip(FACTS, values)})


def fact_rows(facts: Mapping[str, object]) -> list[tuple[str, str]]:
    """The titles and texts of the facts that are known."""
    texts = {name: value for name, value in facts.items() if value is not None}
    if "heading" in texts:
        texts["heading"] = f"{texts['heading']:.1f}°"
    if "look_side" in texts:
        texts["look_side"] = tr("left") if texts["look_side"] == "left" else tr("right")
    return [(tr(FACTS[name][1]), str(text)) for name, text in texts.items()]


def day_of(known: Facts) -> str:
    """The date among a scene's facts, without the time. Empty where it is unknown."""
    match = re.match(r"\d{4}-\d\d-\d\d", known.get("date") or "")
    return match[0] if match else ""


def footprint(scene: Scene, control: Control) -> Any | None:
    """The outline of a scene as a 3D OGR polygon in lon/lat, or None where nothing tells it.

    It is `geo_poly`, or else the valid area of a geocoded image.
    """
    scene.report_broken_parameters(control)
    scene.report_sounder(control)
    polygon = scene.parameters.get("geo_poly")
    if isinstance(polygon, Parameters) and not scene.product.is_mosaic:
        return _from_corners(polygon.numbers("lonlat"), scene)
    for prefix in ("maskgeo", "ampgeo", "sr2geo_az"):
        if path := scene.find(prefix):
            raster = as_float(open_image(path).on_map())
            area = valid_area(raster.mapped(lambda values: values[:1] > 0), control, simplified=True)
            return None if area.IsEmpty() else _in_lonlat(area, raster.grid)
    return None


def _polygon(rings: list[np.ndarray]) -> Any:
    polygon = ogr.Geometry(ogr.wkbPolygon25D)
    for points in rings:
        ring = ogr.Geometry(ogr.wkbLinearRing)
        for point in points.tolist():
            ring.AddPoint(*point)
        ring.CloseRings()
        polygon.AddGeometry(ring)
    return polygon


def _from_corners(numbers: np.ndarray, scene: Scene) -> Any:
    corners = numbers.reshape(-1, 3).copy() if numbers.size % 3 == 0 else np.empty((0, 3))
    if len(corners) < 3 or np.abs(corners[:, 0]).max() > 360 or np.abs(corners[:, 1]).max() > 90:
        raise FormatError(scene.require("pp"), tr("Its geo_poly is not a polygon on the Earth. Copy the file again."))
    corners[:, 0] = np.unwrap(corners[:, 0], period=360)
    return _polygon([corners])


def _in_lonlat(area: Any, grid: Grid) -> Any:
    to_lonlat = Transform(grid.crs, LONLAT)

    def converted(ring: Any) -> np.ndarray:
        cols, rows = np.array(ring.GetPoints()).T[:2]
        lon, lat = to_lonlat(*grid.to_world(rows, cols))
        return np.column_stack([np.unwrap(lon, period=360), lat, np.zeros_like(lat)])

    polygons = ogr.Geometry(ogr.wkbMultiPolygon25D)
    for part in area:
        polygons.AddGeometry(_polygon([converted(ring) for ring in part]))
    return polygons if polygons.GetGeometryCount() > 1 else polygons.GetGeometryRef(0).Clone()
