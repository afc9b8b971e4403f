"""Every plot in every pass and band, as the rows of one table."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..base.control import Control
from ..base.errors import InputError, ProductError
from ..base.i18n import tr
from ..formats.parameters import Parameters
from ..mapping.lookup import SceneMapping
from ..product.facts import facts, footprint
from ..product.model import Product
from ..product.scene import Scene
from ..steps.arguments import GivenHeights, is_given
from ..steps.features import from_each
from ..steps.looks import FEWEST_LOOKS
from ..steps.views import MOST_TILT
from ..vector.table import Features, repeated, with_columns
from .channels import Channels
from .measuring import PlotsInScene, lit_profiles, warn_of_hidden_plots
from .shapes import Plots

FIELDS: dict[str, type] = {
    **dict.fromkeys(("pass_id", "try_name", "band"), str),
    "date": datetime,
    "target": str,
    "pixels": int,
    **dict.fromkeys(("coverage", "incidence_deg", "hh_db", "hv_db", "vh_db", "vv_db"), float),
    **dict.fromkeys(("entropy", "anisotropy", "alpha_deg", "copol_deg"), float),
    **dict.fromkeys(("shadow", "layover", "looks", "error_db"), float),
}

_MARGIN = 2000.0  # metres: a footprint joins four corners, and relief takes the image's edges beyond that


class Row(NamedTuple):
    """One plot in one pass and band."""

    plot: int  # its index
    scene: Scene
    date: datetime | None
    measured: dict[str, float | None]  # by the name of the column


def scenes_with_slcs(products: Sequence[Product], band: str, folder: Path, control: Control) -> list[Scene]:
    """List each pass and band of a folder's products that has SLCs of its own. An empty `band` means all."""
    scenes = [Scene(found, own) for found in products for own in found.own_bands]
    if not scenes:
        raise ProductError(folder, tr("Holds no pass with SLCs of its own. Give whole products, with their RGI."))
    chosen = [scene for scene in scenes if band in ("", scene.band)]
    if not chosen:
        bands = ", ".join(dict.fromkeys(scene.band for scene in scenes))
        raise ProductError(folder, tr("Set `band` to one of its bands: {bands}.").format(bands=bands))
    for found in products:
        if any(band in ("", own) and own not in found.own_bands for own in found.bands):
            message = tr("{name} is left out where it has no SLCs of its own, only ones aligned to another pass.")
            control.info(message.format(name=found.label))
    return chosen


def measure_passes(
    plots: Plots, scenes: Sequence[Scene], folder: Path, target: str, heights: GivenHeights, control: Control
) -> list[Row]:
    """Measure the plots in each scene of a folder, and sort the rows by plot and date. A damaged scene is reported."""
    total = len(plots.shapes)
    positions = {scene: position for position, scene in enumerate(scenes)}

    def measure_and_log(scene: Scene) -> list[Row]:
        part = control.part(positions[scene] / len(scenes), (positions[scene] + 1) / len(scenes))
        rows = _measure_scene(scene, plots, target, heights, part)
        message = tr("{name}, band {band}: {count} of {total} plots.")
        control.info(message.format(name=scene.product.label, band=scene.band, count=len(rows), total=total))
        return rows

    message = tr(
        "No pass in {folder} sees any of the plots. Check their coordinate system, and compare the footprints."
    )
    if is_given(heights.dem):
        message += " " + tr("Check too that `dem` covers them, and what its heights are measured from.")
    rows = from_each(scenes, measure_and_log, control, InputError(plots.source, message.format(folder=folder)))
    if unseen := total - len({row.plot for row in rows}):
        message = tr("{count} of {total} plots hold no valid sample in any pass, and have no row.")
        control.warning(message.format(count=unseen, total=total))
    _warn_of_different_incidence(rows, control)
    return sorted(rows, key=lambda row: (row.plot, row.date or datetime.max))


def _measure_scene(scene: Scene, plots: Plots, target: str, heights: GivenHeights, control: Control) -> list[Row]:
    if _is_far_from_plots(scene, plots, control):
        return []
    if not scene.has_tables:
        message = tr(
            "Band {band} of {name} has no lookup tables to place the plots with. Copy its GTC from the delivery."
        )
        raise ProductError(scene.product.folder, message.format(band=scene.band, name=scene.product.label))
    scene.report_sounder(control)
    mapping = SceneMapping.open(scene, control)
    dem = heights.open_dem_if_given(mapping, control)
    in_scene = PlotsInScene(plots, scene, mapping, dem, lit_profiles(mapping, dem, target, control))
    channels = Channels.open(scene, target, in_scene.profiles is not None, control)
    found = in_scene.measure(channels.summand, control)
    certainty = in_scene.certainty(found, True, control) if found.sums.valid_cells.any() else {}
    measured = channels.rows(found.sums, certainty)
    if dem:
        dem.report()
    if not measured:
        return []
    warn_of_hidden_plots(certainty, f"{scene.product.label}, {scene.band}", control)
    _warn_of_few_looks(scene, measured.values(), control)
    date = _date(scene, control)
    return [Row(plot, scene, date, values) for plot, values in measured.items()]


def _is_far_from_plots(scene: Scene, plots: Plots, control: Control) -> bool:
    """Judge by the corners in `geo_poly`. Without those, the lookup tables tell sooner than an outline would."""
    has_corners = isinstance(scene.parameters.get("geo_poly"), Parameters) and not scene.product.is_mosaic
    if has_corners and (polygon := footprint(scene, control)):
        lon, lat, _ = np.transpose(polygon.GetGeometryRef(0).GetPoints())
        return plots.are_far_from(lon, lat, _MARGIN)
    return False


def _warn_of_few_looks(scene: Scene, measured: Iterable[dict[str, float | None]], control: Control) -> None:
    looks = [values["looks"] or values["pixels"] or 0 for values in measured if values["entropy"] is not None]
    if few := sum(count < FEWEST_LOOKS for count in looks):
        message = tr("{name}: {count} plots hold fewer than 9 independent looks, so their entropy is too low.")
        control.warning(message.format(name=scene.product.label, count=few))


def _warn_of_different_incidence(rows: Sequence[Row], control: Control) -> None:
    """Count the plots that the passes of one band see at such different angles that it can pass for change."""
    angles = defaultdict(list)
    for row in rows:
        if (angle := row.measured.get("incidence_deg")) is not None:
            angles[row.plot, row.scene.band].append(angle)
    spreads = {key: max(own) - min(own) for key, own in angles.items()}
    if plots := {plot for (plot, _), spread in spreads.items() if spread > MOST_TILT}:
        message = tr(
            "The passes see {count} plots at different angles, up to {degrees:.0f}° apart. Backscatter then differs "
            "without any change. Compare rows of like incidence_deg, and for forest set `target` to gamma0."
        )
        control.warning(message.format(count=len(plots), degrees=max(spreads.values())))


def _date(scene: Scene, control: Control) -> datetime | None:
    try:
        return datetime.fromisoformat(facts(scene)["date"] or "").replace(tzinfo=None)
    except ValueError:
        message = tr("{path}: No pp file of {name} tells a date, so its rows have none, and no place in a chart.")
        control.warning(message.format(path=scene.product.folder, name=scene.product.label))
        return None


def as_table(features: Features, rows: Sequence[Row], target: str) -> Features:
    """Return a feature for each row: its plot's geometry and columns, followed by `FIELDS`."""
    records = [_record(row, target) for row in rows]
    columns = {name: [record[name] for record in records] for name in FIELDS}
    return with_columns(repeated(features, [row.plot for row in rows]), columns)


def _record(row: Row, target: str) -> dict[str, object]:
    product = row.scene.product
    known = {"pass_id": product.id, "try_name": product.try_name, "band": row.scene.band, "date": row.date}
    return {**known, "target": target, **row.measured}
