"""Finding a stack as it is delivered, the guard of its signs, and what `tomogram` says and refuses."""

import os
import pickle
import shutil
from dataclasses import replace

import numpy as np
import pytest
from osgeo import gdal

import fsar_qgis
from fsar_qgis import CancelledError, Control, InputError, ProductError, tomogram
from fsar_qgis.mapping.lookup import SceneMapping
from fsar_qgis.product.cubes import heights_of
from fsar_qgis.product.images import open_image
from fsar_qgis.product.matching import find_scene
from fsar_qgis.steps.stack import open_stack
from fsar_qgis.steps.tomography import VerticalProfiles
from tests.support import rasters
from tests.support.deliveries import STACKS
from tests.support.plots import box_features, boxes_at, decibels, in_box
from tests.support.rasters import same

KEPT = ("0101", "0102", "0103", "0104", "0201")
QUICK = {"height_min": 0, "height_max": 30, "height_step": 10, "looks_az": 20, "looks_rg": 20}


@pytest.fixture
def five(stack, tmp_path):
    """Five passes of the stack as links. `change` replaces a file."""
    root = tmp_path / "five"
    shutil.copytree(stack.root, root, copy_function=os.link)
    for folder in list(root.glob("*/FL*/PS*")):
        if folder.parent.name[2:] + folder.name[2:] not in KEPT:
            shutil.rmtree(folder)
    return replace(stack, root=root)


@pytest.fixture(scope="module")
def right(simulate):
    return np.asarray(tomogram(simulate(STACKS["rat"]).product, passes=KEPT, **QUICK))


def file_of(stack, prefix, number):
    (path,) = stack.root.rglob(f"{prefix}_24simfsr0101_24simfsr{number}_*.rat")
    return path


def samples_of(path, shape=(400, 300)):
    return np.frombuffer(path.read_bytes()[1000:], "<c8" if path.name.startswith("slc") else "<f4").reshape(shape)


def change(path, function):
    changed = function(samples_of(path))
    path.unlink()
    rasters.write_rat(path, changed)


def rename(folder, old, new):
    for path in list(folder.rglob(f"*{old}*")):
        path.rename(path.with_name(path.name.replace(old, new)))


def run(stack, log, **options):
    return tomogram(stack.product, control=log.control, **{**QUICK, **options})


def passes_of(cube):
    return tuple(name[-4:] for name in cube.tags["FSAR_PASSES"].split(","))


def test_the_defaults_are_logged_and_tagged(stack, log):
    cube = tomogram(stack.product, control=log.control)
    assert cube.band_names == tuple(f"{height} m" for height in range(-20, 81)) and not log.warnings
    tags = [cube.tags[f"FSAR_{name}"] for name in ("QUANTITY", "SCALE", "CHANNEL", "HEIGHT_ZERO")]
    assert tags == ["tomogram", "db", "hh", "flattening_dem"] and len(passes_of(cube)) == 11
    text = "\n".join(log.infos)
    assert all(path.name in text for path in (*stack.paths("slc_coreg", "hh"), *stack.paths("kz", "hh")))
    assert "Height 0 is the DEM" in text and "beta-0" in text
    limits = next(info for info in log.infos if "vertical resolution is" in info)
    finest, coarsest, least, most = (float(word) for word in limits.split() if word[0].isdigit())
    assert 12 < finest < 14 < coarsest < 16 and 120 < least < 140 < most < 160
    assert 44 <= float(text.split(" independent looks")[0].split()[-1]) < 52
    fewer = tomogram(stack.product, passes="0102, 24SIMFSR0201", method="capon", height_max=0, spacing=4)
    assert passes_of(fewer) == ("0101", "0102", "0201")
    assert (fewer.tags["FSAR_QUANTITY"], fewer.tags["FSAR_HEIGHT_ZERO"]) == ("capon_tomogram", "product")


def test_secondaries_of_another_campaign_count_but_not_those_of_a_copy(five, stack, right, log):
    other = five.root / "renamed"
    other.mkdir()
    (five.campaign / "FL02").rename(other / "FL02")
    rename(other, "24simfsr0201", "25gabonx0201")
    rename(other, "_t01", "_tL02")
    shutil.copytree(stack.campaign, five.root / "backup", copy_function=os.link)
    cube = run(five, log)
    assert cube.tags["FSAR_PASSES"].endswith("0104,25gabonx0201") and same(cube, right) and not log.warnings


def test_other_names_of_the_same_files(five, right, log):
    for old, new in (("slc_coreg", "slc_coreg_offset"), ("kz", "kz_2d_demc")):
        path = file_of(five, old, "0102")
        path.rename(path.with_name(path.name.replace(old, new).replace("_Lhh", "" if old == "kz" else "_Lhh")))
    phase = file_of(five, "pha_dem", "0103")
    rasters.write_rat(phase.with_name(phase.name.replace("pha_dem", "pha_fe")), samples_of(phase) * np.float32(1.25))
    change(phase, lambda values: values * np.float32(-0.25))
    change(file_of(five, "pha_dem", "0104"), lambda values: np.angle(np.exp(1j * values)).astype(np.float32))
    five.remove("mask_*")
    assert rasters.worst(run(five, log)[:, 1:-1] - right[:, 1:-1], 1000) < 0.01 and not log.warnings


def test_of_several_runs_the_common_one_of_the_masters_try_is_taken(five, right, log):
    for folder in list(five.root.rglob("INF")):
        folder.rename(folder.with_name("INF_80"))
    run_80 = file_of(five, "kz", "0102").parents[1]
    spoilt = shutil.copytree(run_80, run_80.with_name("INF_04"), copy_function=os.link)
    first_try = file_of(five, "kz", "0103").parents[2]
    other_try = shutil.copytree(first_try, first_try.with_name("T00"), copy_function=os.link)
    rename(other_try, "_t01", "_t00")
    for folder in (spoilt, other_try):
        change(next(folder.rglob("slc_coreg*.rat")), np.negative)
    assert same(run(five, log), right)
    (warning,) = log.warnings
    assert "0102 was coregistered more than once" in warning and "INF_04" in warning.split("and not")[1]
    shutil.rmtree(first_try)
    assert passes_of(run(five, log)) == KEPT and log.warned("Is of try 00, but only try 01")


def test_a_reversed_kz_is_put_right(five, right, log):
    for number in KEPT[1:4]:
        change(file_of(five, "kz", number), np.negative)
    assert same(run(five, log), right)
    assert [warning.endswith("is reversed.") for warning in log.warnings] == [True] * 3


def reverse_both(stack):
    for prefix in ("kz", "pha_dem"):
        change(file_of(stack, prefix, "0103"), np.negative)


def flatten_already(stack):
    phase = samples_of(file_of(stack, "pha_dem", "0103"))
    change(file_of(stack, "slc_coreg", "0103"), lambda slc: (slc * np.exp(1j * phase)).astype("c8"))


@pytest.mark.parametrize(
    ("damage", "reason"),
    [
        (flatten_already, "adds fringes"),
        (lambda stack: stack.remove("slc_coreg_*0103*"), "no slc_coreg in HH"),
        (reverse_both, "adds fringes"),
        (lambda stack: change(file_of(stack, "kz", "0103"), lambda kz: np.vstack([kz[:190], -kz[190:]])), "unknown"),
        (lambda stack: change(file_of(stack, "kz", "0103"), np.zeros_like), "sign is unknown"),
        (lambda stack: change(file_of(stack, "slc_coreg", "0103"), np.zeros_like), "no data"),
        (lambda stack: stack.remove("kz_*0103*"), "has no kz"),
        (lambda stack: stack.remove("pha_dem_*0103*"), "has no pha_dem"),
        (lambda stack: rename(stack.campaign / "FL01/PS03", "pha_dem", "pha_flat"), "another surface"),
        (lambda stack: rename(stack.campaign / "FL01/PS03", "Lhh", "Lvh"), "no slc_coreg in HH"),
    ],
)
def test_a_doubtful_pass_is_left_out(five, log, damage, reason):
    damage(five)
    assert passes_of(run(five, log)) == ("0101", "0102", "0104", "0201")
    (warning,) = log.warnings
    assert warning.startswith("Pass 24simfsr0103 is left out.") and reason in warning
    with pytest.raises(ProductError, match="at least 3 passes with the master, but 2"):
        run(five, log, passes=["0102", "0103"])


def test_a_missing_file_does_not_change_the_polarisation(five, log):
    for path in list(five.root.rglob("*_Lhh_*")):
        os.link(path, path.with_name(path.name.replace("_Lhh_", "_Lhv_")))
    five.remove("slc_coreg_*0103_Lhh*")
    assert run(five, log).tags["FSAR_CHANNEL"] == "hh" and log.warned("0103 is left out. It has no slc_coreg in HH")
    five.remove("slc_coreg_*0102_Lhh*", "slc_coreg_*0104_Lhh*")
    assert run(five, log).tags["FSAR_CHANNEL"] == "hv"


def test_a_stack_whose_passes_mostly_fail_is_refused(stack, tmp_path, log):
    whole = replace(stack, root=shutil.copytree(stack.root, tmp_path / "whole", copy_function=os.link))
    for path in sorted(whole.root.rglob("pha_dem*.rat"))[:8]:
        change(path, np.negative)
    with pytest.raises(ProductError, match="of 10 secondaries pass the test of their signs"):
        run(whole, log)


def test_a_cube_has_its_heights_in_xarray(five, right, log):
    cube = run(five, log).to_xarray()
    assert cube.dims == ("height", "y", "x") and same(cube.sel(height=20).values, right[2])


@pytest.mark.parametrize("rows", [360, 200])
def test_a_pass_with_fewer_rows_ends_the_tomogram(five, right, log, rows):
    for prefix in ("slc_coreg", "pha_dem", "kz"):
        change(file_of(five, prefix, "0201"), lambda values: values[:rows])
    cube = np.asarray(run(five, log))
    assert same(cube[:, : rows // 20], right[:, : rows // 20]) and np.isnan(cube[:, rows // 20 :]).all()
    assert log.warned("Pass 24simfsr0201 covers only about 5") == bool(log.warnings) == (rows == 200)


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    """A flat folder like the public course data, of several blocks, whose height tells each sample's place."""
    folder, (rows, cols) = tmp_path_factory.mktemp("course") / "flat", np.ogrid[:560, :1100]
    folder.mkdir()
    master = ((1 + rows / 560) * np.exp(2j * np.pi * np.random.default_rng(0).random((560, 1100)))).astype("c8")
    master[100:110, 600:620] = 0
    height, stack, wavenumbers = rows / 100 + cols / 50, [master], [0 * master.real]
    rasters.write_rat(folder / "slc_15tmpsar0302_Lhv_t01.rat", master)
    for number, step in (("0304", 0.06), ("0406", -0.06)):
        kz, flat = step * (1.2 - cols / 3000) + 0 * rows, step * cols / 2 + 0 * rows
        name = f"15tmpsar0302_15tmpsar{number}"
        stack.append(master * np.exp(-1j * kz * height))
        wavenumbers.append(kz)
        rasters.write_rat(folder / f"slc_coreg_{name}_Lhv_t01.rat", (stack[-1] * np.exp(-1j * flat)).astype("c8"))
        rasters.write_rat(folder / f"pha_flat_{name}_Lhv_t01.rat", flat.astype("f4"))
        rasters.write_rat(folder / f"kz_2d_demc_{name}_t01.rat", kz.astype("f4"))
    return folder, np.where(master == 0, np.nan, stack), np.array(wavenumbers)


def test_the_flat_course_folder_counts_from_the_flat_earth(course, log, tmp_path):
    folder, stack, kz = course
    options = {"height_min": -5, "height_max": 35, "height_step": 2, "scale": "power", "control": log.control}
    cube = rasters.read(tomogram(folder, tmp_path / "a.tif", looks_az=3, looks_rg=7, **options))
    assert cube.tags["FSAR_HEIGHT_ZERO"] == "flat_earth" and log.warned("height 0 is the flat earth")
    assert cube.transform == (0, 7, 0, 0, 0, -3) and len(log.warnings) == 1 and log.progress[-1] == 1
    centres = np.array([np.kron(rasters.block_means(each, (3, 7)), np.ones((3, 7))) for each in kz])
    is_enough = rasters.block_means(np.isfinite(stack[0]), (3, 7)) >= 0.5
    for band, height in ((0, -5), (12, 19)):
        beam = np.abs(np.mean(stack[:, :558, :1099] * np.exp(1j * centres * height), axis=0)) ** 2
        assert same(np.isfinite(cube.values[band]), is_enough)
        assert rasters.worst(cube.values[band] - rasters.block_means(beam, (3, 7)), 20_000) < 0.005

    assert tomogram(folder, **options).transform[1] == 8 and log.warned("8 × 8 looks are a guess")
    single = tomogram(folder, looks_az=1, looks_rg=1, **options)[:, 500, 500]
    assert single.argmax() == 10 and single.max() == pytest.approx((1 + 500 / 560) ** 2, rel=1e-4)


@pytest.mark.parametrize("cog", [False, True])
def test_a_cube_has_small_tiles_and_overviews_of_its_power(course, tmp_path, cog):
    heights = {"height_min": 0, "height_max": 16, "scale": "power"}
    path = tomogram(course[0], tmp_path / "a.tif", looks_az=4, looks_rg=2, cog=cog, **heights)
    assert rasters.describe(path)["bands"][0]["block"] == [128, 128]
    with rasters.quiet_gdal():
        dataset = gdal.Open(str(path))
        band = dataset.GetRasterBand(17)
        values, overview = band.ReadAsArray(), band.GetOverview(0).ReadAsArray()
    assert rasters.worst(overview[:, :137] - rasters.block_means(values, (4, 4)), 35 * 137 - 20) < 1e-4


def test_the_flat_earth_is_not_placed_on_the_map(five, log):
    rename(five.root, "pha_dem", "pha_flat")
    with pytest.raises(ProductError, match="height of the flat earth is unknown"):
        run(five, log, spacing=10)


@pytest.mark.parametrize(
    ("options", "warning"),
    [
        ({"height_min": -60, "height_max": 90}, "The heights span 150 m, but the height of ambiguity is as low as 12"),
        ({"looks_az": 5, "looks_rg": 4}, "independent looks for 11 passes"),
        ({"height_min": 200, "height_max": 210, "spacing": 50}, "may be misplaced"),
    ],
)
def test_warnings_of_the_settings(stack, log, options, warning):
    run(stack, log, **options)
    assert len(log.warnings) == 1 and log.warned(warning)


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"passes": "0102,0999"}, "`passes`: 0999 is not"),
        ({"polarisation": "HV"}, "`polarisation`: The stack has no HV. Choose one of HH"),
        ({"method": "music"}, "`method`"),
        ({"height_min": float("nan")}, "`height_min`: Must be a number"),
        ({"height_max": -1}, "`height_max`: Must not be below"),
        ({"height_step": 0}, "`height_step`: Must be positive"),
        ({"height_step": 0.01}, "at most 1024 heights"),
        ({"height_step": 20, "output_peaks": "peaks.tif"}, "at least three heights"),
        ({"output_peaks": "peaks.tif"}, "together with `output`"),
        ({"looks_az": 0}, "`looks_az`"),
    ],
)
def test_bad_arguments(five, log, options, error):
    with pytest.raises(InputError, match=error):
        run(five, log, **options)


def test_a_cube_whose_bands_lost_their_names_has_no_heights(five, log, tmp_path):
    path = run(five, log, output=tmp_path / "a.tif", height_min=-0.3, height_max=0, height_step=0.1)
    assert heights_of(open_image(path)).tolist() == [-0.3, -0.2, -0.1, 0]
    stored = rasters.read(path)
    with pytest.raises(InputError, match="lost their names"):
        heights_of(open_image(rasters.write(tmp_path / "b.tif", stored.values, tags=stored.tags)))


def test_what_is_no_stack(five, log):
    change(file_of(five, "slc_coreg", "0201"), lambda values: values * (np.arange(300) % 3 == 0))
    with pytest.raises(InputError, match="No cell has data of all passes"):
        np.asarray(run(five, log))
    secondary = five.campaign / "FL01/PS02/T01"
    os.link(five.path("slc", "hh"), secondary / "slc_24simfsr0102_Lhh_t01.rat")
    with pytest.raises(ProductError, match="a secondary of pass 24simfsr0101"):
        tomogram(secondary)
    for prefix in ("kz", "pha_dem"):
        for number in KEPT[1:3]:
            change(file_of(five, prefix, number), np.zeros_like)
    with pytest.raises(ProductError, match="tells heights apart"):
        run(five, log, passes=KEPT[:3])
    change(five.path("slc", "hh"), lambda values: values * np.complex64("nan"))
    with pytest.raises(InputError, match="no valid sample"):
        run(five, log)
    five.remove("slc_coreg_*")
    with pytest.raises(ProductError, match="No slc_coreg of band L"):
        run(five, log)


def test_windows_points_and_pickles_agree_with_the_whole(five, right, log):
    cube = run(five, log, spacing=6)
    whole = np.asarray(cube)
    assert rasters.worst(pickle.loads(pickle.dumps(cube))[:, 40:45, 47] - whole[:, 40:45, 47], 20) < 1e-3
    scene = find_scene(five.product, None, log.control)
    mapping, stack = SceneMapping.open(scene, log.control), open_stack(scene, log.control)
    x, y = (np.diagonal(each) for each in rasters.centres(cube.transform, whole.shape[1:]))
    power = VerticalProfiles(stack, mapping, (20, 20), log.control).at(x, y, cube.crs, np.arange(0, 31, 10))
    diagonal = np.diagonal(whole, axis1=1, axis2=2)
    assert same(np.isnan(power), np.isnan(diagonal)) and rasters.worst(10 * np.log10(power) - diagonal, 100) < 1e-3

    part = run(five, log, extent=(x[45], y[50], x[50], y[45]), scale="amplitude")
    top, left = round(-part.transform[3] / 20), round(part.transform[0] / 20)
    assert part.size < right.size / 4
    assert rasters.worst(20 * np.log10(part) - right[:, top:, left:][:, : part.shape[1], : part.shape[2]]) < 1e-3


def test_default_looks_grow_with_the_cells_and_with_the_passes(stack, log):
    assert tomogram(stack.product, passes=KEPT[:3], height_max=0).transform[1] < 9
    on_map = {"passes": KEPT[:3], "height_max": 0, "crs": stack.geometry.crs}
    assert [tomogram(stack.product, looks_az=looks, **on_map).transform[1] for looks in (None, 4)] == [10, 4]
    tomogram(stack.product, spacing=40, control=log.control)
    sides = next(info for info in log.infos if "looks cover" in info).split("looks cover ")[1].split()
    assert (float(sides[0]), float(sides[3])) == pytest.approx((40, 40), rel=0.1)


def test_cancelling_writes_nothing(five, tmp_path):
    progress = []
    control = Control(progress=progress.append, cancelled=lambda: any(progress))
    with pytest.raises(CancelledError):
        tomogram(five.product, tmp_path / "a.tif", output_peaks=tmp_path / "b.tif", control=control, **QUICK)
    assert not list(tmp_path.glob("*.tif"))


def test_other_jobs_measure_a_cube_on_the_map_and_move_none(five, log, tmp_path):
    slant, peaks, on_map = (tmp_path / name for name in ("slant.tif", "peaks.tif", "map.tif"))
    run(five, log, output=slant, output_peaks=peaks)
    run(five, log, output=on_map, spacing=6, height_min=-10, scale="power")
    plots = box_features(boxes_at(five, (200, 170, 40)))
    for job in (
        lambda: fsar_qgis.geocode(slant),
        lambda: fsar_qgis.geocode(peaks),
        lambda: fsar_qgis.regeocode(slant, dem=five.root / "surface_model.tif"),
        lambda: fsar_qgis.rastertoslant(on_map, product=five.product),
        lambda: fsar_qgis.plotstatistics(plots, raster=slant),
    ):
        with pytest.raises(InputError, match="would misplace it"):
            job()
    for options in ({}, {"target": "gamma0_flat"}):
        with pytest.raises(InputError, match="Is not"):
            fsar_qgis.calibrate(slant, **options)
    columns, stored = fsar_qgis.plotstatistics(plots, raster=on_map).attributes, rasters.read(on_map)
    inside = in_box(boxes_at(five, (200, 170, 40))[0], *stored.lonlat())
    for band, name in ((0, "mean_db_minus_10_m"), (2, "mean_db_10_m")):
        assert columns[name][0] == pytest.approx(decibels(stored.values[band][inside]), abs=0.01)


def test_the_algorithm(five, right, profile, tmp_path):
    outputs = {"OUTPUT": tmp_path / "a.tif", "OUTPUT_PEAKS": tmp_path / "b.tif"}
    options = {name.upper(): value for name, value in QUICK.items()}
    process = profile.run(
        "tomogram", PRODUCT=five.product, POLARISATION="hh", PASSES=",".join(KEPT), **options, **outputs
    )
    assert process.returncode == 0 and same(rasters.values(outputs["OUTPUT"]), right), process.stderr
    bands = rasters.describe(outputs["OUTPUT_PEAKS"])["bands"]
    assert [(band["description"], band["unit"]) for band in bands][1] == ("strongest peak", "m")
