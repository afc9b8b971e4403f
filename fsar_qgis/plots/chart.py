"""The plots' backscatter over time, as a web page that needs no network, drawn by plotly."""

from __future__ import annotations

import html
from collections.abc import Mapping, Sequence
from datetime import datetime
from itertools import product
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from ..base.errors import InputError, OutputError
from ..base.files import check_replaceable, write_text
from ..base.i18n import tr
from ..formats.markup import escape
from ..formats.names import BANDS
from ..product.metadata import Metadata
from ..product.model import POLARISATIONS
from ..vector.columns import as_text, typed
from ..vector.table import Features, column_named
from .passes import Row

_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7f3c8d", "#444444", "#8c6d31")
_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "x")
_PANEL_HEIGHT = 340  # pixels
_POLICY = "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data: blob:"


class _Point(NamedTuple):
    series: int  # the index of its plot
    time: datetime
    value: float
    note: str


class _Series(NamedTuple):
    name: str
    group: str  # its entry in the legend
    style: int  # the index of its colour and symbol


def check_chart(path: Path) -> None:
    """Raise now what would stop the chart after all the work."""
    if path.suffix.lower() not in (".html", ".htm"):
        raise OutputError(path, tr("The chart is a web page. End the name with .html."))
    _plotly(path)
    check_replaceable(path)


def colour_groups(plots: Features, field: str) -> list[str]:
    """Return each plot's value in a column, whose name may have any letter case, as the legend shows it."""
    if not (column := column_named(plots, field)):
        message = tr("Has no column {name}. Set `colour_field` to one of {columns}.")
        columns = ", ".join(plots.attributes) or "–"
        raise InputError(plots.source or "`input`", message.format(name=field, columns=columns))
    values = plots.attributes[column]
    return [tr("No value") if value in (None, "") or value != value else as_text(value) for value in values]


def write_chart(path: Path, plots: Features, rows: Sequence[Row], target: str, groups: Sequence[str] = ()) -> None:
    """Write a page with a panel for each band and polarisation, in which each plot is a line over time.

    Plots that have the same text in `groups` share a colour and an entry in the legend.
    """
    panels, quantity = {}, tr(Metadata(quantity=target).described.title)
    for band, channel in product(BANDS, POLARISATIONS):
        points = [
            _Point(row.plot, row.date, decibels, _note(row))
            for row in rows
            if row.scene.band == band and row.date and (decibels := row.measured[f"{channel}_db"]) is not None
        ]
        if points:
            panels[f"{band} {channel.upper()}, {quantity} (dB)"] = points
    names = _plot_names(plots)
    styles = {group: index for index, group in enumerate(dict.fromkeys(groups or names))}
    series = [_Series(name, group, styles[group]) for name, group in zip(names, groups or names)]
    _write_page(path, tr("Backscatter over time"), series, panels)


def _note(row: Row) -> str:
    pass_name, incidence = f"{row.scene.product.id} t{row.scene.product.try_name}", row.measured["incidence_deg"]
    return pass_name if incidence is None else f"{pass_name}, {incidence:.1f}°"


def _plot_names(plots: Features) -> list[str]:
    """Return the first column that tells all plots apart: `name`, else one of text, else of whole numbers."""
    columns = [(name.lower(), *typed(values)) for name, values in plots.attributes.items()]
    columns.sort(key=lambda column: (column[0] != "name", column[1] is not str, column[0] == "fid"))
    for _, kind, values in columns:
        if kind in (str, int) and len(set(values) - {None, ""}) == len(plots):
            return list(map(as_text, values))
    return list(map(str, plots.ids or range(1, len(plots) + 1)))


def _plotly(path: Path) -> ModuleType:
    try:
        import plotly.io  # optional, and slow to import
    except ImportError:
        message = tr("The chart needs the Python package plotly. Install it, or leave `output_chart` out.")
        raise OutputError(path, message) from None
    return plotly.io


def _text(value: str) -> str:
    """plotly takes tags in any text for markup, and knows no entity for quotes."""
    return html.escape(value, quote=False)


def _write_page(path: Path, title: str, series: Sequence[_Series], panels: Mapping[str, Sequence[_Point]]) -> None:
    """Draw a line per series in each panel, whose key labels its vertical axis. One legend serves them all."""
    columns = min(max(len(panels), 1), 2)
    rows = max(-(-len(panels) // columns), 1)
    layout: dict[str, object] = {
        "grid": {"rows": rows, "columns": columns, "pattern": "independent", "xgap": 0.14, "ygap": 0.18},
        "height": rows * _PANEL_HEIGHT + 80,
        "margin": {"t": 30, "b": 50},
        "font": {"family": "sans-serif"},
        "hovermode": "closest",
        "showlegend": True,
        "legend": {"tracegroupgap": 0},
    }
    traces, listed = [], set()
    for number, (label, points) in enumerate(panels.items(), 1):
        axis = str(number) if number > 1 else ""
        layout[f"xaxis{axis}"] = {"type": "date", **({"matches": "x"} if axis else {})}
        layout[f"yaxis{axis}"] = {"title": {"text": _text(label)}, "zeroline": False}
        lines: dict[int, list[_Point]] = {}
        for point in sorted(points):
            lines.setdefault(point.series, []).append(point)
        for index, line in lines.items():
            trace, group = _trace(series[index], line), series[index].group
            traces.append({**trace, "xaxis": f"x{axis}", "yaxis": f"y{axis}", "showlegend": group not in listed})
            listed.add(group)
    figure = {"data": traces, "layout": layout}
    config = {"displaylogo": False, "responsive": True, "showSendToCloud": False}  # plotly 7 would offer an upload
    height = f"{layout['height']}px"
    chart = _plotly(path).to_html(figure, config, full_html=False, validate=False, default_height=height)
    write_text(
        path,
        f'<!DOCTYPE html>\n<html><head><meta charset="utf-8"><title>{escape(title)}</title>'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}"></head>\n'
        f'<body style="font-family: sans-serif"><h2>{escape(title)}</h2>\n{chart}\n</body></html>\n',
    )


def _trace(series: _Series, line: Sequence[_Point]) -> dict[str, object]:
    colour = _COLOURS[series.style % len(_COLOURS)]
    name = _text(series.name if series.name == series.group else f"{series.name} ({series.group})")
    return {
        "type": "scatter",
        "mode": "lines+markers",
        "name": _text(series.group),
        "legendgroup": str(series.style),
        "x": [point.time.isoformat(" ") for point in line],
        "y": [round(point.value, 3) for point in line],
        "text": [f"<b>{name}</b><br>{_text(point.note)}" for point in line],
        "hoverinfo": "x+y+text",
        "line": {"color": colour, "width": 1.5},
        "marker": {"color": colour, "size": 7, "symbol": _SYMBOLS[series.style // len(_COLOURS) % len(_SYMBOLS)]},
    }
