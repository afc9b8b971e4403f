"""A place's backscatter in the SLCs of passes, measured as `plottable` measures a plot."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..base.choices import DEFAULT_MAP_TARGET
from ..base.control import Control
from ..base.errors import FormatError, InputError, ProductError
from ..base.i18n import tr
from ..illumination.fitting import fit_geometry
from ..illumination.geometry import RadarGeometry
from ..illumination.profiles import RowProfiles
from ..mapping.lookup import SceneMapping
from ..plots.channels import Channels
from ..plots.hidden import Visibility
from ..plots.measuring import PlotsInScene
from ..plots.shapes import Plots
from ..plots.sums import rings_of
from ..product.facts import time_in
from ..product.model import POLARISATIONS
from ..product.scene import Scene
from ..raster.loop import in_parallel, serial
from .history import LEAST_COVERAGE, History, Visit, by_time, remark_on_coverage
from .place import Place

_MOST_HIDDEN = 0.05  # of the circle. So much shadow lowers its mean by 0.2 dB


@dataclass(frozen=True)
class OpenPass:
    """What is slow to find out about a scene and small to keep, so that each further place is quick.

    It holds delivered files open, and no cache.
    """

    visit: Visit  # without values
    channels: Channels
    crs: str  # of the lookup tables
    geometry: RadarGeometry | None
    warnings: Sequence[str]

    @classmethod
    def open(cls, scene: Scene) -> OpenPass:
        """Open a scene's SLCs, and fit its geometry."""
        warnings: list[str] = []
        control = Control(1, warning=warnings.append)  # the channels keep it, so it is never cancelled
        scene.report_sounder(control)
        mapping, geometry = SceneMapping.open(scene, control), None
        with suppress(FormatError, InputError, ProductError):  # each visit then says that shadow cannot be told
            geometry = fit_geometry(mapping, control)
        channels = Channels.open(scene, DEFAULT_MAP_TARGET, False, control)
        visit = Visit(scene.product.id, scene.product.try_name, scene.band, time_in(scene.parameters))
        return cls(visit, channels, mapping.grid.crs, geometry, warnings)


def history_in_passes(passes: Sequence[OpenPass], place: Place, radius: float, control: Control) -> History:
    """Measure the circle around a place in each pass. One that is damaged gets its error as a remark."""
    circles = {crs: place.transformed(crs).circle(radius, control) for crs in {each.crs for each in passes}}
    silent = replace(serial(control), info=str, warning=str)  # opening has met the same doubts
    with in_parallel(partial(_visit, circles, silent), passes, control) as results:
        visits = by_time(visit for _, visit in results)
    warnings = dict.fromkeys(warning for each in passes for warning in each.warnings)
    return History(str(place), radius, DEFAULT_MAP_TARGET, visits, list(warnings))


def _visit(circles: Mapping[str, Plots], control: Control, opened: OpenPass) -> Visit:
    """Return a pass's values in the circle, or else why it has none that belong to the place."""
    circle = circles[opened.crs]
    try:
        mapping = SceneMapping.open(opened.channels.scene, control)
        outline = mapping.grid.to_index(*rings_of(circle.shapes[0])[0].T)
        is_imaged = np.isfinite(mapping.to_slant(*outline)[0])
        if is_imaged.all():  # clipping the circle to the swath would read the whole of the tables
            return _measured(opened, circle, mapping, control)
    except (FormatError, InputError, ProductError) as error:
        return replace(opened.visit, remark=str(error))
    remark = tr("The circle reaches beyond the swath.") if is_imaged.any() else tr("Outside the swath.")
    return replace(opened.visit, remark=remark)


def _measured(opened: OpenPass, circle: Plots, mapping: SceneMapping, control: Control) -> Visit:
    """Return a pass's values in a circle inside its lookup tables, unless that is hidden or masked."""
    profiles = RowProfiles(mapping, None, control, opened.geometry) if opened.geometry else None
    visibility = Visibility(profiles, at_one_place=True) if profiles else None
    in_scene = PlotsInScene(circle, mapping.scene, mapping, visibility=visibility)
    found = in_scene.measure(opened.channels.summand, control)
    certainty = in_scene.certainty(found, True, control)
    shadow, layover = certainty["shadow"][0], certainty["layover"][0]
    if max(shadow, layover) > _MOST_HIDDEN:
        message = tr("In shadow ({share:.0f} % of the circle).")
        message = message if shadow >= layover else tr("In layover ({share:.0f} % of the circle).")
        return replace(opened.visit, remark=message.format(share=100 * max(shadow, layover)))
    row = opened.channels.rows(found.sums, certainty).get(0, {})
    if (coverage := row.get("coverage") or 0) < LEAST_COVERAGE:
        return replace(opened.visit, remark=tr("Too few valid samples lie in the circle."))
    decibels = {name.upper(): value for name in POLARISATIONS if (value := row[f"{name}_db"]) is not None}
    remarks = remark_on_coverage(coverage), tr("Shadow and layover cannot be told.") if np.isnan(shadow) else ""
    return replace(opened.visit, decibels=decibels, error_db=row["error_db"], remark=" ".join(filter(None, remarks)))
