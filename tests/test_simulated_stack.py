"""The simulated stack against textbook formulas, with none of the plugin's readers."""

from pathlib import Path

import numpy as np
import pytest

from fsar_qgis.simulator import SAMPLE_STACK, Geometry, forest_in_slant, forest_on_map
from tests.support import rasters
from tests.support.running import Outcome
from tests.support.worker import in_qgis


def samples(path, dtype, shape):
    return np.fromfile(path, dtype, offset=1000).reshape(shape) if path.suffix == ".rat" else rasters.read(path).values


def pairs(stack):
    """The image, the flattening phase and kz of each secondary."""
    kinds = ("slc_coreg", "hh", "<c8"), ("pha_dem", "", "<f4"), ("kz", "hh", "<f4")
    return zip(*([samples(path, dtype, stack.shape) for path in stack.paths(*name)] for *name, dtype in kinds))


def test_eleven_passes_in_two_flights_resolve_14_metres(each_stack):
    flights = [path.relative_to(each_stack.campaign).parts[0] for path in each_stack.paths("slc_coreg", "hh")]
    assert flights == 6 * ["FL01"] + 4 * ["FL02"]
    wavenumbers = np.array([kz[len(kz) // 2, kz.shape[1] // 2] for _, _, kz in pairs(each_stack)])
    assert wavenumbers.min() < 0 < wavenumbers.max()
    assert 2 * np.pi / np.ptp(wavenumbers) == pytest.approx(14, abs=0.2)


def test_the_phase_of_bare_fields_is_kz_times_their_height(each_stack):
    az, rg = np.mgrid[20 : each_stack.shape[0] - 20 : 4, 0 : each_stack.shape[1] : 4]
    ground = forest_in_slant(each_stack.geometry, az, rg)[0]
    crowns = [forest_in_slant(each_stack.geometry, az, rg + shift)[1] for shift in (-15, 15)]
    bare = np.isnan(crowns).all(axis=0)
    assert 0.2 < bare.mean() < 0.6 and np.abs(ground[bare]).mean() > 1
    master = each_stack.values("slc", "hh")
    for image, phase, kz in pairs(each_stack):
        product = (master * (image * np.exp(1j * phase)).conj())[az, rg] * np.exp(-1j * kz[az, rg] * ground)
        assert abs(product[bare].sum() / np.abs(product[bare]).sum() - 1) < 0.02


@in_qgis
def test_the_sample_is_a_stack_on_request_with_its_true_heights(tmp_path):
    results = Outcome("sample", STACK=True, OUTPUT=tmp_path).results
    assert all(Path(path).exists() for path in results.values())
    product = Path(results["PRODUCT"])
    assert len(list(product.rglob("slc_*.rat"))) == 2 and len(list(tmp_path.rglob("slc_coreg_*_Lhv_*.rat"))) == 10
    terrain, surface = (rasters.read(tmp_path / f"{name}_model.tif") for name in ("terrain", "surface"))
    geometry, place = Geometry(SAMPLE_STACK), terrain.lonlat()
    ground, crowns = forest_on_map(geometry, *place)
    assert rasters.worst(terrain.values - geometry.terrain(*place) - ground) < 0.01
    trees = surface.values - terrain.values
    assert np.mean(np.abs(trees - np.nan_to_num(crowns + 5 - ground)) < 0.01) > 0.999
