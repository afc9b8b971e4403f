"""The sample replaces only what it wrote itself, and all of that or nothing."""

import importlib

import pytest

from fsar_qgis.base.control import Control
from fsar_qgis.base.errors import CancelledError, InputError, OutputError
from fsar_qgis.simulator import Scenario


def listing(folder):
    return {path.relative_to(folder).as_posix(): path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.fixture
def sample(monkeypatch):
    job = importlib.import_module("fsar_qgis.jobs.sample")
    monkeypatch.setattr(job, "_SCENARIO", Scenario(rows=32, cols=32, polarisations=("hh",)))
    return job.sample


def test_sample_replaces_its_own_files_and_no_others(sample, tmp_path):
    steps = []
    product = sample(tmp_path, control=Control(progress=steps.append))
    assert product == tmp_path / "24SIMFSR/FL01/PS01/T01"
    assert steps == sorted(steps)
    assert steps[-1] == 1
    assert {path.name for path in tmp_path.iterdir()} == {"24SIMFSR", "plots.geojson", "surface_model.tif"}
    (product / "RGI/RGI-SR/slc_mine.rat").write_text("mine")
    before = listing(tmp_path)
    sample(tmp_path, format="cog")
    assert [path.name for path in product.rglob("*.rat")] == ["slc_mine.rat"]
    sample(tmp_path)
    assert listing(tmp_path) == before


@pytest.mark.parametrize("when", [0.0, 0.6, 0.999])
def test_a_cancelled_sample_changes_nothing(sample, tmp_path, when):
    sample(tmp_path)
    before = listing(tmp_path)
    for folder in (tmp_path, tmp_path / "new" / "folder"):
        steps = [0.0]
        control = Control(progress=steps.append, cancelled=lambda steps=steps: steps[-1] >= when)
        with pytest.raises(CancelledError):
            sample(folder, format="cog", control=control)
    assert listing(tmp_path) == before


def test_sample_refuses_what_it_cannot_do(sample, tmp_path):
    (tmp_path / "plots.geojson").write_text("mine")
    for folder in (tmp_path, tmp_path / "plots.geojson", tmp_path / "plots.geojson" / "below"):
        with pytest.raises(OutputError):
            sample(folder)
    with pytest.raises(InputError, match="rat, cog"):
        sample(tmp_path, format="envi")
    with pytest.raises(InputError):
        sample("")
    assert listing(tmp_path) == {"plots.geojson": b"mine"}
