"""Every plot in every pass, as one table."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any, Callable

import numpy as np

from ..base.choices import AUTO, DEFAULT_TARGET, Band, HeightReference, Target, choice
from ..base.control import Control
from ..base.errors import InputError, ProductError
from ..base.files import PathLike, absolute
from ..base.i18n import tr
from ..dem.heights import Dem
from ..formats.chart import Point, check_chart, write_chart
from ..formats.columns import as_text, typed, unused_name
from ..formats.features import Features, as_features, write_features
from ..formats.names import BANDS
from ..formats.parameters import Parameters
from ..formats.vector_files import VectorPath
from ..formats.vector_staging import check_target
from ..mapping.lookup import SceneMapping
from ..product.facts import facts, footprint
from ..product.images import RasterLike
from ..product.matching import ProductLike, checked_band, folder_of, given_products
from ..product.model import POLARISATIONS, Product
from ..product.scene import Scene
from ..steps.arguments import GivenHeights, is_given, protect_features
from ..steps.features import from_each
from ..steps.job import explained
from ..steps.looks import FEWEST_LOOKS, independent_share
from ..steps.plot_channels import Channels
from ..steps.plots import Plots

FIELDS: dict[str, type] = {
    **dict.fromkeys(("pass_id", "try_name", "band"), str),
    "date": datetime,
    "target": str,
    "pixels": int,
    **dict.fromkeys(("coverage", "incidence_deg", "hh_db", "hv_db", "vh_db", "vv_db"), float),
    **dict.fromkeys(("entropy", "anisotropy", "alpha_deg", "copol_deg"), float),
}

_MARGIN = 2000.0  # metres: a footprint joins four corners, and relief takes the image's edges beyond that

_Row = tuple[int, dict[str, Any]]  # a plot's number, and the values of `FIELDS`


@explained
def plottable(
    input: Features | PathLike,
    output: PathLike | None = None,
    *,
    product: ProductLike,
    band: Band | None = None,
    target: Target = DEFAULT_TARGET,
    radius: float | None = None,
    radius_field: str | None = None,
    dem: RasterLike | None = None,
    heights: HeightReference = AUTO,
    geoid: RasterLike | None = None,
    height_offset: float = 0.0,
    output_chart: PathLike | None = None,
    control: Control | None = None,
) -> Features:
    """Measure backscatter and polarimetry of every plot in every pass, from the unresampled SLCs.

    Args:
        input: The path of a vector file, `path|layername=name`, or `Features`. They are polygons or points on the map.
        output: A vector file to write, such as `table.gpkg`, `table.csv` or `site.gpkg|layername=table`.
        product: The folder of a pass, a flight or a campaign, or a result of `open_product`.
        band: `X`, `C`, `S`, `L` or `P`, to measure only that band. By default, all.
        radius: Metres on the ground around each plot that is a point.
        radius_field: The column that holds each point's own radius. Where it is empty, `radius` counts.
        dem: A raster of the heights at which the plots lie, in metres. It places them in slant range, and leaves the
            calibration as it is.
        output_chart: A web page to write, ending in `.html`, with the backscatter over time. It needs plotly.

    Returns:
        `Features`: one for each plot in each pass and band covering it, by plot and then by date. After the plot's
        own columns come `pass_id`, `try_name`, `band`, `date`, `target`, `pixels`, `coverage`, `incidence_deg`,
        `hh_db`, `hv_db`, `vh_db`, `vv_db`, `entropy`, `anisotropy`, `alpha_deg` and `copol_deg`.
    """
    control = control or Control()
    control = replace(control, info=_once(control.info), warning=_once(control.warning))
    target, given = choice("target", target, Target), GivenHeights(dem, heights, geoid, height_offset)
    chart = absolute(output_chart) if output_chart else None
    if chart:
        check_chart(chart)
    features = as_features(input, control)
    plots = Plots.of(features, radius, radius_field, control)
    if plots.is_slant:
        message = tr("Is in the slant range of one pass, but the table needs plots on the map. Use vectortomap first.")
        raise InputError(features.source or "`input`", message)
    rasters: tuple[str, ...] = ()
    if dem is not None and is_given(dem):  # what is wrong with it must not pass for the fault of a pass
        rasters = Dem.open(dem, given.reference, geoid, height_offset, control).inputs
    else:
        given.refuse_unused()
    products = given_products(product, control)
    protect_features([output, chart], features, rasters, products)
    if output:
        check_target(VectorPath.parse(output))
    scenes = _scenes(products, checked_band(band), folder_of(product), control)
    places = {scene: number for number, scene in enumerate(scenes)}

    def measured(scene: Scene) -> list[_Row]:
        part = control.part(places[scene] / len(scenes), (places[scene] + 1) / len(scenes))
        rows = _rows(scene, plots, target, given, part)
        message = tr("{name}, band {band}: {count} of {total} plots.")
        control.info(message.format(name=scene.product.label, band=scene.band, count=len(rows), total=len(features)))
        return rows

    message = tr(
        "No pass in {folder} sees any of the plots. Check their coordinate system, and compare the footprints."
    )
    rows = from_each(scenes, measured, control, InputError(features.source, message.format(folder=folder_of(product))))
    rows.sort(key=lambda row: (row[0], row[1]["date"] or datetime.max))
    if unseen := len(features) - len({number for number, _ in rows}):
        message = tr("{count} of {total} plots hold no valid sample in any pass, and have no row.")
        control.warning(message.format(count=unseen, total=len(features)))
    result = _table(features, rows)
    control.check()
    if chart:
        _draw(chart, _names(features), rows, target)
    if output:
        write_features(result, output, control)
    return result


def _once(report: Callable[[str], object]) -> Callable[[str], object]:
    """Several steps and passes would say the same."""
    said = set()

    def call(text: str) -> None:
        if text not in said:
            said.add(text)
            report(text)

    return call


def _scenes(products: Sequence[Product], band: str, folder: Path, control: Control) -> list[Scene]:
    scenes = [Scene(found, own) for found in products for own in found.own_bands]
    if not scenes:
        raise ProductError(folder, tr("Holds no pass with SLCs of its own. Give whole products, with their RGI."))
    chosen = [scene for scene in scenes if band in ("", scene.band)]
    if not chosen:
        bands = ", ".join(dict.fromkeys(scene.band for scene in scenes))
        raise ProductError(folder, tr("Set `band` to one of its bands: {bands}.").format(bands=bands))
    for found in products:
        if any(band in ("", own) and own not in found.own_bands for own in found.bands):
            control.info(
                tr("{name}: Bands with only interferometric data, and no SLCs of their own, are left out.").format(
                    name=found.label
                )
            )
    return chosen


def _rows(scene: Scene, plots: Plots, target: str, heights: GivenHeights, control: Control) -> list[_Row]:
    # Without geo_poly, the lookup tables tell sooner than an image's outline would.
    has_corners = isinstance(scene.parameters.get("geo_poly"), Parameters) and not scene.product.is_mosaic
    if has_corners and (polygon := footprint(scene, control)):
        lon, lat, _ = np.transpose(polygon.GetGeometryRef(0).GetPoints())
        if plots.are_beyond(lon, lat, _MARGIN):
            return []
    channels = Channels.open(scene, target, control)
    if not scene.has_tables:
        message = tr(
            "Band {band} of {name} has no lookup tables to place the plots with. Copy its GTC from the delivery."
        )
        raise ProductError(scene.product.folder, message.format(band=scene.band, name=scene.product.label))
    scene.report_sounder(control)
    mapping = SceneMapping.open(channels.scene, control)
    surface = heights.optional_surface(mapping, control)
    placed = plots.on_slant_grid(channels.samples.grid, mapping, surface, control.part(0, 0.3))
    measured = channels.measured(placed, control.part(0.3, 1))
    if surface:
        surface.report()
    if not measured:
        return []
    share = independent_share(scene)
    if few := sum(row["entropy"] is not None and row["pixels"] * share < FEWEST_LOOKS for row in measured.values()):
        message = tr("{name}: {count} plots hold fewer than 9 independent looks, so their entropy is too low.")
        control.warning(message.format(name=scene.product.label, count=few))
    product, date = scene.product, _date(scene, control)
    known = {"pass_id": product.id, "try_name": product.try_name, "band": scene.band, "date": date, "target": target}
    return [(number, {**known, **values}) for number, values in measured.items()]


def _date(scene: Scene, control: Control) -> datetime | None:
    try:
        return datetime.fromisoformat(facts(scene)["date"] or "").replace(tzinfo=None)
    except ValueError:
        message = tr("{path}: No pp file of {name} tells a date, so its rows have none, and no place in a chart.")
        control.warning(message.format(path=scene.product.folder, name=scene.product.label))
        return None


def _table(features: Features, rows: Sequence[_Row]) -> Features:
    """A plot's id is no longer a key, so it becomes a column."""
    own = {unused_name("source_fid", list(features.attributes)): features.ids} if features.ids else {}
    columns = {name: [values[number] for number, _ in rows] for name, values in {**own, **features.attributes}.items()}
    for name in FIELDS:
        columns[unused_name(name, list(columns))] = [values[name] for _, values in rows]
    return Features(features.crs, [features.geometries[number] for number, _ in rows], columns, features.source)


def _names(features: Features) -> list[str]:
    """From the first column that tells all plots apart: `name`, else one of text, else of whole numbers."""
    columns = [(name.lower(), *typed(values)) for name, values in features.attributes.items()]
    columns.sort(key=lambda column: (column[0] != "name", column[1] is not str, column[0] == "fid"))
    for _, kind, values in columns:
        if kind in (str, int) and len(set(values) - {None, ""}) == len(features):
            return list(map(as_text, values))
    return list(map(str, features.ids or range(1, len(features) + 1)))


def _draw(path: Path, names: Sequence[str], rows: Sequence[_Row], target: str) -> None:
    def note(row: Mapping[str, Any]) -> str:
        incidence = "" if row["incidence_deg"] is None else f", {row['incidence_deg']:.1f}°"
        return f"{row['pass_id']} t{row['try_name']}{incidence}"

    panels = {
        f"{band} {channel.upper()}, {target} (dB)": [
            Point(number, row["date"], row[f"{channel}_db"], note(row))
            for number, row in rows
            if row["band"] == band and row["date"] and row[f"{channel}_db"] is not None
        ]
        for band in BANDS
        for channel in POLARISATIONS
    }
    write_chart(path, tr("Backscatter over time"), names, {label: points for label, points in panels.items() if points})
