"""Renew the screenshots of the manual, in the real QGIS Desktop."""

from __future__ import annotations

import argparse
import tempfile
from pathlib import Path

import numpy as np
from osgeo import gdal

from fsar_qgis import sample
from fsar_qgis.base.gdal_calls import gdal_calls
from fsar_qgis.simulator import SAMPLE, SAMPLE_STACK, write_delivery

from . import ROOT, desktop


def shrink(source: Path, target: Path) -> None:
    """Speckle does not compress, so only a palette keeps the files small."""
    with gdal_calls(RuntimeError, GDAL_PAM_ENABLED="NO"):
        picture = gdal.Open(str(source))
        colours, palette = [picture.GetRasterBand(number) for number in (1, 2, 3)], gdal.ColorTable()
        gdal.ComputeMedianCutPCT(*colours, 232, palette)
        pixels = picture.ReadAsArray()[:3].reshape(3, -1).T
        used, indices, counts = np.unique(pixels, axis=0, return_inverse=True, return_counts=True)
        # The plain surfaces of the window keep their exact colours.
        entries = [palette.GetColorEntry(index)[:3] for index in range(palette.GetCount())]
        entries = np.array([*entries, *used[np.argsort(-counts)[:24]]], int)
        nearest = np.array([((entries - colour) ** 2).sum(axis=1).argmin() for colour in used], np.uint8)
        for index, entry in enumerate(entries.tolist()):
            palette.SetColorEntry(index, tuple(entry))
        result = gdal.GetDriverByName("MEM").Create("", picture.RasterXSize, picture.RasterYSize)
        result.GetRasterBand(1).SetColorTable(palette)
        result.GetRasterBand(1).WriteArray(nearest[indices].reshape(picture.RasterYSize, -1))
        gdal.GetDriverByName("PNG").CreateCopy(str(target), result, options=["ZLEVEL=9"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--language", default="en", help="of QGIS and the plugin, such as de")
    parser.add_argument("--output", type=Path, default=ROOT / "docs/images", help="the folder for the pictures")
    options = parser.parse_args()
    options.output.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        delivery = write_delivery(SAMPLE, folder / "sample")
        season = sample(folder / "season").parents[2]
        stack = write_delivery(SAMPLE_STACK, folder / "stack").product
        faults = desktop.run(
            "pictures", folder, language=options.language, images=folder, season=season, stack=stack, **vars(delivery)
        )
        for picture in folder.glob("*.png"):
            shrink(picture, options.output / picture.name)
    if any(faults.values()):
        raise SystemExit("\n".join(f"{name}: {fault}" for name, fault in faults.items() if fault))


if __name__ == "__main__":
    main()
