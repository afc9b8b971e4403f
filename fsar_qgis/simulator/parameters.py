"""The parameter files: `pp`, `pgeo` and `ppinsar`."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ..formats.markup import Markup, document, element
from ..sar.frames import FLATTENING, MAJOR_AXIS
from .geometry import SPEED, TRACK_PRESUMMING, Geometry
from .grids import valid_corners
from .layout import Layout
from .speckle import resolution_and_alpha

_LIGHT_SPEED = 2.997119e8
_MONTHS = {6: "Jun", 7: "Jul", 8: "Aug"}  # in any locale
_REMARKS = {
    "site": "Site of the image acquisition",
    "lambda": "Wavelength",
    "squint": "Processed squint angle",
    "heading": "Sensor heading",
    "antdir": "Antenna pointing direction (-1/1 for left/right)",
    "h0": "Sensor altitude",
    "terrain": "Average terrain height",
    "ps_az": "Pixel spacing in azimuth",
    "ps_rg": "Pixel spacing in range",
    "pre_az": "Presumming in azimuth",
    "r": "Range of each column",
    "calib_type": "Type of calibration (0: beta-0)",
    "geo_poly": "Bounding polygon of the valid pixels",
    "baseline": "Baseline [horizontal, vertical]",
    "presumming": "Presumming in [range, azimuth] of coherence and phase",
}


class _Pointer:
    def __init__(self, target: object = None) -> None:
        self.target = target


def write_parameters(layout: Layout, geometry: Geometry) -> None:
    """Write the parameter files of a pass and of its pairs."""
    for name in layout.polarisations:
        identity, processing = _identity(layout, name, geometry.secondary), _processing(layout, geometry, name)
        _write(layout.file("RGI-RDP", "pp", name, "xml"), processing)
        _write(layout.file("GTC-RDP", "pp", name, "xml"), processing)
        _write(layout.file("GTC-RDP", "pgeo", name, "xml"), {**identity, **_geocoding(layout)})
    for pair in layout.pairs():
        for name in pair.polarisations:
            _write(pair.file("INF-RDP", "pp", name, "xml", paired=False), _processing(pair, geometry, name))
            _write(pair.file("INF-RDP", "ppinsar", name, "xml"), _interferometric(pair, name))


def _identity(layout: Layout, polarisation: str, secondary: bool = False) -> dict[str, object]:
    scenario = layout.scenario
    date = scenario.date
    minute = 45 if secondary or layout.own_id != layout.master_id else 30
    return {
        "processor": "Simulator",
        "build": "1",
        "ident": layout.own_id[2:].upper(),
        "site": "Simulated valley",
        "date": f"{date.day}-{_MONTHS[date.month]}-{date.year} 10:{minute}:00",
        "band": scenario.band,
        "polarisation": polarisation.upper(),
        "campaign": scenario.campaign,
        "flight": layout.flight,
        "pass": layout.pass_,
    }


def _processing(layout: Layout, geometry: Geometry, polarisation: str) -> dict[str, object]:
    scenario = layout.scenario
    looks_az, looks_rg = (window + step - 1 for window, step in zip(scenario.amp_window, scenario.amp_step))
    bands_az, bands_rg = scenario.amp_spectral_looks
    resolution, alpha = resolution_and_alpha(scenario)
    corners = valid_corners(scenario)
    ranges = geometry.near_range + scenario.range_spacing * np.arange(scenario.cols)
    return {
        **_identity(layout, polarisation, geometry.secondary),
        "prockernel": "EOK",
        "prf": SPEED * TRACK_PRESUMMING / scenario.azimuth_spacing,
        "rd": 2 * geometry.near_range / _LIGHT_SPEED,
        "rsf": _LIGHT_SPEED / (2 * scenario.range_spacing),
        "c0": _LIGHT_SPEED,
        "v0": SPEED,
        "f0": _LIGHT_SPEED / scenario.wavelength,
        "lambda": scenario.wavelength,
        "squint": float(scenario.squint),
        "heading": float(scenario.heading),
        "antdir": -int(geometry.side),
        "h0": scenario.height + geometry.altitude,
        "terrain": float(scenario.height),
        "res_az": resolution * scenario.azimuth_spacing,
        "res_rg": resolution * scenario.range_spacing,
        "ps_az": float(scenario.azimuth_spacing),
        "ps_rg": float(scenario.range_spacing),
        "res_az_ml": float(max(looks_az, resolution * (bands_az + 1) / 2) * scenario.azimuth_spacing),
        "res_rg_ml": float(max(looks_rg, resolution * (bands_rg + 1) / 2) * scenario.range_spacing),
        "looks_az": looks_az * bands_az,
        "looks_rg": looks_rg * bands_rg,
        "sub_az": 1,
        "sub_rg": 1,
        "sub_az_ml": scenario.amp_step[0],
        "sub_rg_ml": scenario.amp_step[1],
        "pre_az": TRACK_PRESUMMING,
        "alpha": [alpha, alpha],
        "r": _Pointer(ranges),
        "nrx": scenario.rows * TRACK_PRESUMMING,
        "nry": scenario.cols,
        "rb_first": 0,
        "rb_last": scenario.cols - 1,
        "calib_type": 0,
        "ang_range": [15.0, 90.0],
        "geo_poly": {"pixels": corners, "lonlat": np.stack(geometry.to_ground(corners[:, 1], corners[:, 0]), axis=1)},
        "sounder_mode": 0,
    }


def _geocoding(layout: Layout) -> dict[str, object]:
    return {
        "prockernel": "BACKGEOCODING",
        "utm_step_east": float(layout.scenario.cell),
        "utm_step_north": float(layout.scenario.cell),
        "ellipsoid": "WGS84",
        "ell_major_axis": MAJOR_AXIS,
        "ell_minor_axis": MAJOR_AXIS * (1 - FLATTENING),
        "long0_scl": 0.9996,
        "long0_step": 6,
        "flag_presum": int(layout.scenario.ampgeo_presummed),
        "file2geocode": _Pointer(),
    }


def _interferometric(pair: Layout, polarisation: str) -> dict[str, object]:
    scenario = pair.scenario
    return {
        **_identity(pair, polarisation),
        "master_campaign": scenario.campaign,
        "master_flight": scenario.flight,
        "master_pass": scenario.pass_,
        "prockernel": "FUSAR",
        "baseline": [*pair.baseline[1:], 0.0],
        "topo": 1,
        "coreg": 2,
        "phasetype": 3,
        "presumming": scenario.presumming,
        "cohalgo": int(scenario.coherence_gaussian),
        "kz": 2,
        "ms": {"iterations": 2, "looks": [4, 4]},
        "geogrid": {**_identity(pair, polarisation), **_geocoding(pair)},
    }


def _write(path: Path, parameters: dict[str, object]) -> None:
    path.write_bytes(document(element("idl2xml", _object("step_parameters", parameters))).encode())


def _object(name: str, parameters: dict[str, object]) -> Markup:
    lines = (part for item in parameters.items() for part in (_parameter(*item), "\n"))
    return element("object", "\n", *lines, name=name)


def _parameter(name: str, value: object) -> Markup:
    length = "1"
    content: str
    if isinstance(value, dict):
        kind, content = "struct", _object("(unknown)", value)
    elif isinstance(value, _Pointer):
        kind, content = "pointer", "" if value.target is None else _parameter("ptr", value.target)
    elif isinstance(value, str):
        kind, content = "string", value
    else:
        array = np.asarray(value)
        kind, content = "double" if array.dtype.kind == "f" else "long", ",".join(map(repr, array.ravel().tolist()))
        if array.ndim:
            length, content = " ".join(map(str, reversed(array.shape))), f"[{content}]"
    remark = [element("remark", _REMARKS[name])] if name in _REMARKS else []
    return element("parameter", element("datatype", kind, length=length), *remark, element("value", content), name=name)
