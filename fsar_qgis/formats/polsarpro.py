"""Writes the T3 folder that PolSARpro, SNAP and polsartools read."""

from __future__ import annotations

import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import Callable

import numpy as np
from osgeo import gdal

from ..base.files import cannot_write, staged
from ..base.gdal_calls import gdal_calls, required
from .envi import parse_sidecar

_CONFIGURATION = "config.txt"
_MAP_KEYS = ("map info", "projection info", "coordinate system string")


def folder_files(folder: Path, names: Sequence[str]) -> list[Path]:
    """List the files of a matrix folder with these bands: their data, their headers, and the configuration."""
    return [*(folder / f"{name}.bin{suffix}" for suffix in ("", ".hdr") for name in names), folder / _CONFIGURATION]


def _header(name: str, rows: int, cols: int) -> str:
    entries = {"samples": cols, "lines": rows, "bands": 1, "header offset": 0, "file type": "ENVI Standard"}
    entries.update({"data type": 4, "interleave": "bsq", "byte order": 0, "band names": f"{{{name}}}"})
    return "".join(["ENVI\n", *(f"{key} = {value}\n" for key, value in entries.items())])


def map_entries(transform: Sequence[float], crs: str) -> str:
    """Return the lines of an ENVI header that place it on the map, as GDAL writes them."""
    folder = f"/vsimem/fsar-envi-{threading.get_ident()}"
    with gdal_calls(partial(cannot_write, "T3"), GDAL_PAM_ENABLED="NO"):
        try:
            dataset = required(gdal.GetDriverByName("ENVI").Create(f"{folder}/cell.bin", 1, 1))
            dataset.SetGeoTransform(transform)
            dataset.SetProjection(crs)
            del dataset  # which writes the header
            entries = parse_sidecar(bytes(gdal.VSIGetMemFileBuffer_unsafe(f"{folder}/cell.hdr")))
        finally:
            for name in gdal.ReadDir(folder) or ():
                gdal.Unlink(f"{folder}/{name}")
    return "".join(f"{key} = {{{entries[key]}}}\n" for key in _MAP_KEYS if key in entries)


def _configuration(rows: int, cols: int) -> str:
    entries = {"Nrow": rows, "Ncol": cols, "PolarCase": "monostatic", "PolarType": "full"}
    return "---------\n".join(f"{key}\n{value}\n" for key, value in entries.items())


@contextmanager
def matrix_folder(
    folder: Path, names: Sequence[str], shape: tuple[int, int], place: str = ""
) -> Iterator[Callable[[int, int, np.ndarray], None]]:
    """Yield a function that stores bands from a row and a column on. The files appear when the block ends well.

    Invalid cells become 0, which is how those tools mark them. `place` holds the `map_entries` of a map.
    """
    texts = [*(_header(name, *shape) + place for name in names), _configuration(*shape)]
    lock = threading.Lock()
    with ExitStack() as stack:
        scratches = [stack.enter_context(staged(path)) for path in folder_files(folder, names)]
        for scratch, text in zip(scratches[len(names) :], texts):
            scratch.write_bytes(text.encode())
        files = [stack.enter_context(scratch.open("wb")) for scratch in scratches[: len(names)]]

        def store(top: int, left: int, bands: np.ndarray) -> None:
            with lock:
                for file, band in zip(files, np.nan_to_num(bands).astype("<f4")):
                    for row, values in enumerate(band, top):
                        file.seek(4 * (row * shape[1] + left))
                        file.write(values.data)

        yield store
