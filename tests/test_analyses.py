"""Plot statistics, composites and interferograms."""

from dataclasses import replace

import numpy as np
import pytest

from fsar_qgis import InputError, ProductError, calibrate, composite, geocode, interferogram, plotstatistics
from fsar_qgis.simulator import COHERENCE, PHASE, expected_clutter, reflectors
from tests.support import rasters, vectors
from tests.support.deliveries import SMALL
from tests.support.vectors import features, path_text, slant_box


def rectangles(simulated, boxes):
    """Lon/lat rectangles, and which samples lie in each by exact geometry."""
    lon, lat, _ = simulated.geometry.to_ground(*np.indices(simulated.shape))
    texts, members = [], []
    for az, rg, size in boxes:
        west, south, step = lon[az, rg], lat[az, rg], size / 111_000
        texts.append(
            f"POLYGON ({path_text(west + step * np.array([0, 1, 1, 0, 0]), south + step * np.array([0, 0, 1, 1, 0]))})"
        )
        members.append((lon > west) & (lon < west + step) & (lat > south) & (lat < south + step))
    return features("EPSG:4326", *texts), members


@pytest.mark.parametrize(("prefix", "target", "factor"), [("slc", "sigma0", np.sin), ("amp", "gamma0", np.ones_like)])
def test_plot_means_of_overlapping_plots(each, prefix, target, factor):
    plots, members = rectangles(each, [(130, 80, 40), (135, 85, 40), (160, 90, 30)])
    found = plotstatistics(plots, raster=each.path(prefix, "hv"), target=target).attributes
    incidence = each.values("incidence").astype(float)
    power = np.abs(each.values(prefix, "hv")) ** 2 * factor(incidence)
    assert found["pixels"] == pytest.approx([inside.sum() for inside in members], abs=2)
    assert found["mean_db"] == pytest.approx([10 * np.log10(power[inside].mean()) for inside in members], abs=0.02)
    assert found["enl"] == pytest.approx([power[m].mean() ** 2 / power[m].var(ddof=1) for m in members], rel=0.02)
    assert found["incidence_deg"] == pytest.approx([np.degrees(incidence[m].mean()) for m in members], abs=0.02)
    assert found["coverage"] == pytest.approx([1, 1, 1])


def test_a_plot_that_spans_blocks(simulate):
    large = simulate(replace(SMALL, rows=700, cols=600, azimuth_spacing=0.4, range_spacing=0.3, polarisations=("hv",)))
    plots, [inside] = rectangles(large, [(480, 470, 35)])
    assert inside[512:, 512:].any()
    found = plotstatistics(plots, raster=large.path("slc", "hv"), target="beta0").attributes
    assert found["mean_db"] == pytest.approx(
        [10 * np.log10(np.mean(np.abs(large.values("slc", "hv")[inside]) ** 2))], abs=0.02
    )


def test_plots_outside_and_half_outside(rat, tmp_path, log):
    boxes = [slant_box(rat, (100, 150), ranges) for ranges in ((400, 450), (128, 208), (50, 90))]
    plots = features("EPSG:4326", *(f"POLYGON ({box})" for box in boxes), None, pixels=list("abcd"))
    plotstatistics(plots, tmp_path / "a.gpkg", raster=rat.path("slc", "hh"), control=log.control)
    outside, half, _, empty = (row for row, _ in vectors.read_layer(tmp_path / "a.gpkg"))
    unknown = dict.fromkeys(("mean_db", "enl", "incidence_deg", "shadow", "layover", "looks", "error_db"))
    assert outside == {"pixels": "a", "pixels_2": 0, "coverage": 0, **unknown}
    assert empty["mean_db"] is None
    assert half["coverage"] == pytest.approx(0.5, abs=0.06)
    assert log.warnings == ["2 of 4 plots hold no valid sample."]

    cropped = rasters.write(tmp_path / "crop.tif", rat.values("slc", "hh")[:125], (0, 1, 0, 0, 0, -1))
    assert plotstatistics(plots, raster=cropped, product=rat.root).attributes["coverage"][2] == pytest.approx(
        0.5, abs=0.03
    )


def test_a_result_in_decibels_gives_the_same_means(rat, tmp_path):
    means = [
        plotstatistics(rat.root / "plots.geojson", raster=raster, target="gamma0").attributes["mean_db"]
        for raster in (rat.path("slc", "hh"), calibrate(rat.path("slc", "hh"), tmp_path / "a.tif"))
    ]
    assert len(means[0]) > 3
    assert means[1] == pytest.approx(means[0], abs=0.001)


def test_a_trihedral_is_blue_and_a_dihedral_red(each, tmp_path):
    pauli = composite(each.root, tmp_path / "pauli.tif")
    colours = rasters.values(pauli)
    for reflector in reflectors(each.scenario):
        az, rg = np.rint(each.geometry.to_slant(reflector.lon, reflector.lat, reflector.height)).astype(int)
        red, green, blue = colours[:, az, rg]
        assert (blue > 5 * max(red, green)) if reflector.kind == "trihedral" else (red > 5 * max(green, blue))
    assert len(rasters.values(geocode(pauli, tmp_path / "map.tif"))) == 3


@pytest.mark.parametrize("cross", [("hv",), ("vh",), ("hv", "vh")])
def test_the_lexicographic_composite_takes_whichever_cross_channel_exists(simulate, tmp_path, cross):
    small = simulate(replace(SMALL, rows=60, cols=48, polarisations=("hh", "vv", *cross), secondary_pass=None))
    result = composite(small.root, tmp_path / "a.tif", basis="lexicographic", looks_az=3, looks_rg=2)
    for found, channels in zip(rasters.values(result), (["vv"], cross, ["hh"])):
        power = np.mean([np.abs(small.values("slc", channel)) ** 2 for channel in channels], axis=0)
        expected = rasters.block_means(np.where(small.values("mask") > 0, power, np.nan), (3, 2))
        np.testing.assert_allclose(found, np.sqrt(expected), rtol=1e-4)


def test_a_composite_names_the_channels_that_it_found(own, tmp_path):
    own.remove("slc_24*vv*")
    with pytest.raises(ProductError, match="band L has HH, HV"):
        composite(own.root, tmp_path / "a.tif")


def usual_coherence(simulated, path):
    """The mean over the cells of 9 × 9 samples whose covers all have `COHERENCE`."""
    usual = np.abs(expected_clutter(simulated.scenario).coherence - COHERENCE) < 0.001
    found = rasters.values(path)
    return np.nanmean(found[rasters.block_means(usual, (9, 9))[: len(found)] == 1])


def measured(simulated, folder, **options):
    looks = {"looks_az": 9, "looks_rg": 9}
    coherence = interferogram(
        simulated.path("slc_coreg", "hv"), folder / "c.tif", output_phase=folder / "p.tif", **looks, **options
    )
    phase = np.angle(np.nanmean(np.exp(1j * rasters.values(folder / "p.tif"))))
    return usual_coherence(simulated, coherence), phase


def test_coherence_and_phase(each, tmp_path, log):
    assert measured(each, tmp_path, control=log.control) == pytest.approx((COHERENCE, PHASE), abs=0.02)
    subtracted, _looks = log.infos
    assert "pha_dem_" in subtracted
    assert ("pha_fe_" in subtracted) == each.scenario.old_style
    assert np.nanmedian(rasters.values(geocode(tmp_path / "p.tif", tmp_path / "map.tif"))) == pytest.approx(
        PHASE, abs=0.02
    )


def test_a_secondary_with_fewer_rows_and_a_wrapped_phase(own, tmp_path):
    rasters.write_rat(own.path("pha_dem"), np.angle(np.exp(1j * own.values("pha_dem")[:240])).astype("f4"))
    rasters.write_rat(own.path("slc_coreg", "hv"), own.values("slc_coreg", "hv")[:240])
    assert measured(own, tmp_path) == pytest.approx((COHERENCE, PHASE), abs=0.02)


def test_each_inf_folder_keeps_to_its_own_phase(simulate, own, tmp_path):
    other = own.secondary / "INF_80" / "INF-SR"
    other.mkdir(parents=True)
    for prefix in ("pha_dem", "pha_fe"):
        rasters.write_rat(other / own.path("pha_dem").name.replace("pha_dem", prefix), np.ones(own.shape, "f4"))
    assert measured(own, tmp_path) == pytest.approx((COHERENCE, PHASE), abs=0.02)


def test_a_single_pass_pair(simulate, tmp_path):
    extras = simulate(replace(SMALL, extras=True, heading=300.0))
    interferogram(extras.path("slc_coreg", "1122hh"), tmp_path / "c.tif", looks_az=9, looks_rg=9)
    assert usual_coherence(extras, tmp_path / "c.tif") == pytest.approx(COHERENCE, abs=0.02)


def test_what_an_interferogram_needs(own, tmp_path, log):
    with pytest.raises(InputError, match="Is not a coregistered SLC"):
        interferogram(own.path("slc", "hh"), tmp_path / "a.tif")
    own.remove("pha_dem*", "slc_24*hh*")
    measured(own, tmp_path, control=log.control)
    assert log.warned("No pha_dem")
    with pytest.raises(ProductError, match="no SLC of channel HH"):
        interferogram(own.path("slc_coreg", "hh"), tmp_path / "a.tif")
