"""Stand-ins for the files that DLR keeps for internal use. Their names are real; their content is not."""

from __future__ import annotations

import numpy as np

from ..formats.markup import document, element
from .layout import Layout
from .pictures import chart, write_png
from .rat import write_array

_IDL_SAVE = b"SR\x00\x04"
_LOG = b"Simulated. No processor has run.\n"
_PLOTS = ("ant3d", "ant3d_pha_cent", "pol_nesz", "pol_profile", "replica", "tiepoint_eval")


def write_auxiliary(layout: Layout) -> None:
    """Write the files of `RGI-AUX`, such as the noise floor and the replica."""
    scenario = layout.scenario
    name = scenario.polarisations[0]
    across = np.linspace(-1, 1, scenario.cols // 4, dtype=np.float32)
    noise = -35 + 6 * across**2
    arrays = {
        "pol_nesz": np.tile(noise, (scenario.rows // 4, 1)),
        "pol_nesz_vec": noise,
        "replica": np.exp(40j * across**2).astype(np.complex64),
        "tc_vector": np.linspace(0.8, 0.9, scenario.cols),
    }
    for prefix, values in arrays.items():
        write_array(layout.file("RGI-AUX", prefix, name, "rat"), values)
    for prefix in ("ant1d", "ant2d", "ant3d", "tiepoints"):
        layout.file("RGI-AUX", prefix, name, "sav").write_bytes(_IDL_SAVE)
    plot = chart(noise[None])
    for prefix in _PLOTS:
        write_png(layout.file("RGI-AUX", prefix, name, "png"), plot)
    for extension in ("log", "pbs"):
        layout.file("RGI-AUX", "STEP", name, extension).write_bytes(_LOG)

    parameter_folders = [layout.folder("RGI-RDP"), layout.folder("GTC-RDP")]
    for pair in layout.pairs():
        parameter_folders.append(pair.folder("INF-RDP"))
        for extension in ("log", "pbs"):
            pair.file("INF-AUX", "INSAR", name, extension).write_bytes(_LOG)
        for prefix in ("tiepoint_bcal", "tiepoint_height"):
            write_png(pair.file("INF-AUX", prefix, name, "png"), plot)
    style = element("stylesheet", version="1.0", xmlns="http://www.w3.org/1999/XSL/Transform")
    for folder in parameter_folders:
        (folder / "step.xsl").write_bytes(document(style).encode())
