"""The shipped models, as files and as algorithms, on an SLC that has lost its sidecar."""

import numpy as np
import pytest

from fsar_qgis.simulator import Geometry, Scenario, cast_area, write_delivery
from tests.support import rasters
from tests.support.batch import Batch, Result
from tests.support.deliveries import delivered, listing
from tests.support.vectors import read_features
from tests.tools import ROOT

SCENARIO = Scenario(rows=200, cols=160, polarisations=["hh"], secondary_pass=None)


def bilinear(image, az, rg):
    row, col = np.floor(az).astype(int), np.floor(rg).astype(int)
    weights = [
        (down, right, (1 - abs(az - row - down)) * (1 - abs(rg - col - right))) for down, right in np.ndindex(2, 2)
    ]
    return sum(image[row + down, col + right] * weight for down, right, weight in weights)


@pytest.mark.parametrize("as_file", [True, False], ids=["file", "toolbox"])
@pytest.mark.parametrize(("model", "tolerance"), [("slctosigma0", 0.01), ("slctogamma0", 0.05)])
def test_a_model_gives_calibrated_decibels_in_their_place(profile, tmp_path, model, tolerance, as_file):
    delivery, geometry = write_delivery(SCENARIO, tmp_path), Geometry(SCENARIO)
    slc, output = delivered(delivery.product, "slc", "hh"), tmp_path / "result.tif"
    incidence = rasters.read(delivered(delivery.product, "incidence")).values
    beta0 = np.abs(rasters.read(slc).values) ** 2
    power = beta0 * np.sin(incidence)
    slc.with_name(f"{slc.name}.hdr").unlink()
    before = listing(delivery.campaign)

    parameters, step, above = {"INPUT": slc}, "geocode", 0
    if model == "slctogamma0":
        dem = delivered(delivery.product, "sr2geo3d_h0")
        parameters, step, above = {"INPUT": slc, "DEM": dem, "HEIGHT_OFFSET": 10}, "regeocode", 10
        area = cast_area(geometry, lambda lon, lat: geometry.terrain(lon, lat) + 10)
        power = beta0 / area
    if as_file:
        path = ROOT / f"processing_provider/models/{model}.model3"
        process = profile.run(path, **parameters, **{f"{step}:OUTPUT": output})
    else:
        process = profile.run(model, **parameters, OUTPUT=output)
    assert process.returncode == 0, process.stderr
    assert listing(delivery.campaign) == before

    lon, lat = rasters.read(output).lonlat()
    az, rg = geometry.to_slant(lon, lat, geometry.terrain(lon, lat) + above)
    inside = (az > 20) & (az < 180) & (rg > 5) & (rg < 140)
    expected = 10 * np.log10(bilinear(power, az[inside], rg[inside]))
    # In the nulls of speckle, a ten-thousandth of a sample makes hundredths of a decibel.
    assert np.percentile(np.abs(rasters.read(output).values[inside] - expected), 99) < tolerance


def test_every_output_can_be_temporary(profile, tmp_path):
    batch = Batch(tmp_path)
    batch.add("sample", "sample")
    product, dem, plots = (Result("sample", name) for name in ("PRODUCT", "SURFACE_MODEL", "PLOTS"))
    colours = batch.add("colours", "composite", PRODUCT=product, LOOKS_AZ=4, LOOKS_RG=4)
    on_map = batch.add("map", "regeocode", INPUT=colours, DEM=dem)
    batch.add("again", "rastertoslant", INPUT=on_map, PRODUCT=product, LOOKS_AZ=4, LOOKS_RG=4)
    batch.add("heights", "geocode", INPUT=batch.add("slant", "demtoslant", DEM=dem, PRODUCT=product), GRID=on_map)
    batch.add("tracks", "tracks", PRODUCT=product)
    outline = batch.add("outline", "footprints", PRODUCT=product)
    batch.add("edge", "vectortoslant", INPUT=outline, PRODUCT=product)
    there = batch.add("there", "vectortoslant", INPUT=plots, PRODUCT=product)
    batch.add("back", "vectortomap", INPUT=there, PRODUCT=product, OUTPUT="plots.gpkg")
    process = batch.run(profile)
    assert process.returncode == 0, process.stderr
    assert read_features(tmp_path / "plots.gpkg")[0]["name"] == "P01"
