"""The manual's commands and examples run, and give what it says."""

import csv
import os
import re
import shutil
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

import fsar_qgis
from fsar_qgis.simulator import Scenario, plots, write_delivery
from tests.support import rasters
from tests.support.deliveries import SMALL, Simulated, delivered
from tests.support.installation import committed_copy
from tests.tools import ROOT, translations
from tests.tools.qgis_process import PROGRAM, Profile

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", (ROOT / page).read_text("utf-8"))


@pytest.fixture(scope="module")
def shell(tmp_path_factory):
    """Runs a page's commands in the folder where the tutorial's have run, and returns that folder."""
    folder = tmp_path_factory.mktemp("manual")
    profile = Profile(folder / "profile")
    profile.settings.unlink()
    (folder / "bin").mkdir()
    (folder / "bin" / "qgis_process").symlink_to(shutil.which(PROGRAM))
    path = f"{folder / 'bin'}:{profile.environment['PATH']}"
    environment = {**profile.environment, "PATH": path, "HOME": str(folder)}

    def run(page):
        command = ["bash", "-euo", "pipefail", "-c", "".join(blocks(page, "sh"))]
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=900)
        assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
        return folder

    run.folder = run("docs/tutorial.md")
    return run


def table(path):
    with path.open(encoding="utf-8-sig") as file:
        return {row["name"]: float(row["mean_db"]) for row in csv.DictReader(file)}


def assert_near_the_truth(means, polarisation):
    """Speckle scatters the mean of a plot's few hundred samples or more."""
    truth = {plot.name: 10 * np.log10(plot.gamma0[polarisation]) for plot in plots(Scenario())}
    assert means == pytest.approx(truth, abs=0.6)


def test_the_tutorial(shell):
    assert_near_the_truth(table(shell.folder / "plots.csv"), "hh")
    assert np.nanmedian(rasters.values(shell.folder / "coherence_map.tif")) == pytest.approx(0.8, abs=0.03)
    assert rasters.read(shell.folder / "haalpha_map.tif").transform[1] == 20


def test_the_page_on_plots(shell):
    assert_near_the_truth(table(shell("docs/plots.md") / "canopy.csv"), "hv")


def test_the_page_on_series(shell):
    with (shell("docs/series.md") / "dates.csv").open(encoding="utf-8-sig") as file:
        dates = {(row["date"][:10].replace("/", "-"), row["polarisation"]) for row in csv.DictReader(file)}
    assert dates == {(day, name) for day in ("2024-06-13", "2024-07-18") for name in ("HH", "HV", "VH", "VV")}


def test_the_page_on_tomography(shell):
    lowest, _, highest = rasters.values(shell("docs/tomography.md") / "peaks.tif")
    assert abs(np.nanmedian(lowest)) < 3 and 22 < np.nanpercentile(highest, 90) < 35  # the simulated ground and crowns


def test_the_page_on_heights(shell):
    surface = rasters.read(shell.folder / "sample" / "surface_model.tif")
    lon, lat = surface.lonlat()
    undulation = rasters.transformed("EPSG:4326+5773", 4979, lon, lat, np.zeros_like(lon))[2]
    assert undulation.min() > 40
    rasters.write(shell.folder / "lidar.tif", surface.values - undulation, surface.transform, surface.crs)
    rasters.write(shell.folder / "geoid.tif", undulation, surface.transform, surface.crs)

    folder = shell("docs/heights.md")
    amplitude = next(folder.glob("sample/*/FL01/PS01/*/RGI/RGI-SR/amp_*hv*.rat"))
    dem = folder / "sample" / "surface_model.tif"
    twin = rasters.values(fsar_qgis.regeocode(amplitude, folder / "twin.tif", dem=dem, grid=dem))
    assert np.nanmedian(np.abs(rasters.values(folder / "amp_on_lidar_grid.tif") / twin - 1)) < 0.001


def test_the_recipes(shell):
    for number in ("05", "06"):
        write_delivery(replace(SMALL, pass_=number, secondary_pass=None), shell.folder / "more")
    shutil.copytree(shell.folder / "more" / "24SIMFSR", shell.folder / "sample" / "24SIMFSR", dirs_exist_ok=True)

    folder = shell("docs/recipes.md")
    june, august = (rasters.read(folder / f"site_{flight}.tif") for flight in ("FL01", "FL03"))
    assert (june.transform, june.values.shape) == (august.transform, august.values.shape)
    assert (
        np.corrcoef(*np.nan_to_num([june.values[1].ravel(), august.values[1].ravel()], nan=-20))[0, 1] > 0.4
    )  # the crops differ
    results = sorted((folder / "sigma0").glob("slc_*"))
    passes = [rasters.read(path).tags["FSAR_ACQUISITION"][-4:] for path in results]
    assert passes == ["0101", "0105", "0106", "0201", "0301"]

    (folder / "cluster.py").write_text(blocks("docs/recipes.md", "python")[0], "utf-8")
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    done = subprocess.run(
        [sys.executable, "cluster.py"], cwd=folder, env=environment, capture_output=True, text=True, timeout=600
    )
    assert done.returncode == 0, done.stderr[-3000:]
    assert [path.read_bytes() for path in sorted((folder / "maps").iterdir())] == [
        path.read_bytes() for path in results
    ]
    images = folder / "sample/24SIMFSR/FL01/PS01/T01/RGI/RGI-SR"
    slc, incidence, mask = (
        rasters.values(delivered(images, *name)) for name in (("slc", "hh"), ["incidence"], ["mask"])
    )
    assert float(done.stdout.split()[-1]) == pytest.approx(
        (abs(slc) ** 2 * np.sin(incidence))[mask > 0].mean(), rel=1e-4
    )


@pytest.mark.parametrize("source", ["{}", "git+file://{}"])
def test_the_python_example_after_pip_install(tmp_path, source):
    checkout = committed_copy(tmp_path / "checkout")
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--target", tmp_path / "site"]
    subprocess.run([sys.executable, "-m", "pip", "install", *offline, source.format(checkout)], check=True)
    shutil.rmtree(checkout)

    without_qgis = "import sys; sys.path.insert(0, 'site'); sys.modules.update(qgis=None, PyQt5=None)\n"
    example = "".join(blocks("docs/python.md", "python"))
    command = [sys.executable, "-I", "-c", without_qgis + example]
    printed = subprocess.run(command, cwd=tmp_path, check=True, stdout=subprocess.PIPE, text=True).stdout
    assert_near_the_truth({name: float(mean) for name, mean in re.findall(r"(\w+): (\S+) dB", printed)}, "hv")
    ratio, product = rasters.read(tmp_path / "ratio.tif"), Simulated(Scenario(), tmp_path / "sample")
    hh, vv = (abs(product.values("slc", name)) ** 2 for name in ("hh", "vv"))
    az, rg = np.nan_to_num(product.exact_slant(ratio)).round().astype(int)[:, np.isfinite(ratio.values)]
    assert (az.min(), az.max(), rg.min(), rg.max()) == pytest.approx((200, 600, 100, 400), abs=4)
    expected = rasters.block_means(hh - vv, (4, 4)) / rasters.block_means(hh + vv + 1e-12, (4, 4))
    blended = np.mean([expected[(az + i) // 4, (rg + j) // 4] for i in range(-2, 3) for j in range(-2, 3)], axis=0)
    assert np.corrcoef(ratio.values[np.isfinite(ratio.values)], blended)[0, 1] > 0.95
    assert (tmp_path / "site/fsar_qgis/py.typed").is_file()


def test_the_python_page_names_the_whole_public_api():
    text = (ROOT / "docs/python.md").read_text("utf-8")
    assert [name for name in fsar_qgis.__all__ if f"`{name}" not in text or not getattr(fsar_qgis, name)] == []


@pytest.mark.parametrize(("page", "heading"), [("heights.md", "Warnings"), ("troubleshooting.md", "Messages")])
def test_the_quoted_messages_exist(page, heading):
    section = (ROOT / "docs" / page).read_text("utf-8").split(f"## {heading}\n")[1].split("\n## ")[0]
    quotes = re.findall(r"`([^`]+)`", " ".join(re.findall(r"(?m)^\| ([^|]*)", section)))
    messages = "\n".join(translations.extract())
    assert quotes
    assert [quote for quote in quotes if not re.search(re.sub(r"…|\d+", ".+", re.escape(quote)), messages)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_make_targets_exist(page):
    text = page.read_text("utf-8")
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", linked.read_text("utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
    targets = re.findall(r"(?m)^([a-z-]+):", (ROOT / "Makefile").read_text("utf-8"))
    assert set(re.findall(r"(?m)(?:^|`)make ([a-z-]+)", text)) <= set(targets)
