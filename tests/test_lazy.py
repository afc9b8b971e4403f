"""Lazy rasters: what they hold, how little they read, and that they travel."""

import os
import pickle
from dataclasses import replace

import numpy as np
import pytest

import fsar_qgis
from fsar_qgis import CancelledError, Control, FormatError, InputError, OutputError, calibrate, geocode, open_raster
from tests.support import rasters
from tests.support.deliveries import LARGE, SMALL
from tests.support.rasters import same, worst


@pytest.fixture
def large(simulate):
    return simulate(LARGE)


def test_a_delivered_file_is_read_as_it_is(each):
    slc, on_map = open_raster(each.path("slc", "hv")), open_raster(each.path("ampgeo", "hh"))
    assert (slc.shape, slc.ndim, slc.dtype, slc.crs, slc.transform) == (each.shape, 2, "c8", "", (0, 1, 0, 0, 0, -1))
    assert same(np.asarray(slc), each.values("slc", "hv")) and same(on_map[...], each.values("ampgeo", "hh"))
    assert (slc.tags["FSAR_CHANNEL"], slc.tags["FSAR_PRODUCT"]) == ("hv", str(each.product))
    assert on_map.crs.endswith(f'ID["EPSG",{each.geometry.crs[5:]}]]') and "24simfsr0101" in repr(slc)
    assert on_map.transform == pytest.approx(rasters.read(each.path("ampgeo", "hh")).transform)


def random_index(random, size, may_be_array):
    ends = [None if random.random() < 0.3 else int(random.integers(-size - 9, size + 9)) for _ in range(2)]
    kinds = [slice(*ends), slice(*ends, int(random.choice([2, 7, 600, -1, -3]))), int(random.integers(-size, size))]
    kinds += [random.integers(-size, size, 5), random.random(size) < 0.4] if may_be_array else []
    return kinds[random.integers(len(kinds))]


@pytest.mark.parametrize("bands", [(), (3,)])
def test_any_index_gives_what_numpy_gives(tmp_path, bands):
    random = np.random.default_rng(11)
    values = random.random((*bands, 700, 1100), np.float32)
    raster = open_raster(rasters.write(tmp_path / "a.tif", values))
    for _ in range(150):
        axis = random.integers(values.ndim)
        key = [random_index(random, size, axis == number) for number, size in enumerate(values.shape)]
        key = [key, key[:1], [..., key[-1]], [None, *key]][random.integers(4)]
        assert same(raster[tuple(key)], values[tuple(key)]), key
    assert same(raster[values > 0.999], values[values > 0.999]) and raster.tags == {}
    for key in ((0,) * (values.ndim + 1), (..., 1100)):
        with pytest.raises(IndexError):
            raster[key]


def random_part(random, sizes):
    """An index for the first of the axes of `sizes`, and how many of them it takes. Some masks do not fit."""
    kind = random.integers(9)
    if kind < 3 and sizes:
        shape = np.array(sizes[: random.integers(1, len(sizes) + 1)])
        shape[random.integers(len(shape))] += random.choice([0, 0, 0, 0, 1, -1])
        mask = random.random(shape) < random.choice([0, 0.15, 0.5, 1])
        return mask.tolist() if kind == 0 else mask, len(shape)
    if kind < 7 and sizes:
        return [random_index(random, sizes[0], False), slice(None), [0], (-1, 0), [], 1.0][random.integers(6)], 1
    return [True, False, np.True_, np.array(False), None, ..., ...][random.integers(7)], 0


@pytest.mark.parametrize("shape", [(5, 7), (6, 6), (3, 5, 7), (4, 4, 4)])
def test_boolean_indices_give_and_refuse_what_numpy_does(tmp_path, shape):
    random = np.random.default_rng(22)
    values = random.random(shape, np.float32)
    raster, refused = open_raster(rasters.write(tmp_path / "a.tif", values)), 0
    for _ in range(600):
        key, sizes = (), shape
        for _ in range(random.integers(1, 5)):
            part, taken = random_part(random, sizes)
            key, sizes = (*key, part), sizes[taken:]
        key = key[0] if len(key) == 1 else key
        try:
            expected = values[key]
        except IndexError:
            refused += 1
            with pytest.raises(IndexError):
                raster[key]
        else:
            found = raster[key]
            assert type(found) is type(expected) and np.array_equal(found, expected), key
    assert 100 < refused < 400


CALLS = {
    "calibrate": lambda d: (d.path("slc", "hh"), {"looks_az": 2}),
    "geocode": lambda d: (d.path("amp", "hh"), {}),
    "regeocode": lambda d: (d.path("amp", "hh"), {"dem": d.root / "surface_model.tif"}),
    "rastertoslant": lambda d: (d.path("maskgeo"), {"product": d.product}),
    "demtoslant": lambda d: (d.root / "surface_model.tif", {"product": fsar_qgis.open_product(d.product)}),
    "composite": lambda d: (d.product, {}),
    "interferogram": lambda d: (d.path("slc_coreg", "hh"), {}),
    "slctosigma0": lambda d: (d.path("slc", "hh"), {}),
    "slctogamma0": lambda d: (d.path("slc", "hh"), {"dem": open_raster(d.root / "surface_model.tif")}),
}


@pytest.mark.parametrize("name", CALLS)
def test_without_an_output_a_job_gives_what_it_would_write(large, tmp_path, name):
    job, (first, options) = getattr(fsar_qgis, name), CALLS[name](large)
    written, lazy = job(first, tmp_path / "a.tif", **options), job(first, **options)
    stored = rasters.read(written)
    assert lazy.write(tmp_path / "b.tif").read_bytes() == written.read_bytes()
    assert (lazy.shape, lazy.dtype, lazy.transform) == (stored.values.shape, stored.values.dtype, stored.transform)
    assert lazy.tags.items() <= stored.tags.items() and same(np.asarray(lazy), stored.values)
    arrived = pickle.loads(pickle.dumps(lazy))
    np.testing.assert_allclose(arrived[..., 100:700:3, -90:], stored.values[..., 100:700:3, -90:], rtol=1e-5, atol=1e-4)


def test_every_raster_argument_takes_a_lazy_raster(rat, tmp_path):
    dem, incidence = rat.root / "surface_model.tif", rat.path("incidence")
    geoid = rasters.write(tmp_path / "geoid.tif", np.full((9, 9), 2, "f4"), (11, 0.1, 0, 48.5, 0, -0.1), "EPSG:4326")
    stored = calibrate(rat.path("slc", "hh"), tmp_path / "a.tif", incidence=incidence)
    lazy = calibrate(open_raster(rat.path("slc", "hh")), incidence=open_raster(incidence))
    expected = fsar_qgis.regeocode(stored, dem=dem, geoid=geoid, grid=dem)
    found = fsar_qgis.regeocode(lazy, dem=open_raster(dem), geoid=open_raster(geoid), grid=open_raster(dem))
    assert same(found[...], expected[...])
    tables = [
        fsar_qgis.plotstatistics(rat.root / "plots.geojson", raster=raster).attributes for raster in (stored, lazy)
    ]
    assert tables[0] == tables[1]
    for output in (dem, geoid):
        with pytest.raises(OutputError, match="also an input"):
            found.write(output)


def test_a_window_reads_only_what_it_needs_and_a_later_fault_reaches_the_caller(simulate, tmp_path):
    scenario = replace(SMALL, format="cog", rows=2200, polarisations=("hh",), secondary_pass=None)
    own = simulate(scenario).copy(tmp_path / "own")
    on_map, slc = geocode(calibrate(own.path("slc", "hh"))), own.path("slc", "hh")
    x, y = rasters.transformed(4326, own.geometry.crs, *own.geometry.to_ground(200, 80)[:2])
    row, col = int((y - on_map.transform[3]) / -1.5), int((x - on_map.transform[0]) / 1.5)
    expected = np.asarray(geocode(calibrate(slc)))[row - 20 : row + 20, col - 20 : col + 20]
    stored = slc.read_bytes()
    slc.write_bytes(stored[: len(stored) * 3 // 4].ljust(len(stored), b"\xff"))  # the last tiles
    on_map = geocode(calibrate(slc))
    assert same(on_map[row - 20 : row + 20, col - 20 : col + 20], expected) and np.isfinite(expected).all()
    with pytest.raises(FormatError, match=f"{slc.name}: Cannot be read"):
        np.asarray(on_map)


def test_warnings_emptiness_and_cancellation_reach_the_caller(own, tmp_path, log):
    far = rasters.write(tmp_path / "far.tif", np.ones((9, 9), "f4"), (2, 0.1, 0, 3, 0, -0.1), "EPSG:4326")
    empty = fsar_qgis.rastertoslant(far, product=own.product)
    assert np.isnan(empty[:5, :5]).all()
    for use in (np.asarray, lambda raster: raster.write(tmp_path / "a.tif")):
        with pytest.raises(InputError, match="no valid cell inside"):
            use(empty)
    own.remove("mask_*")
    stop = []
    lazy = calibrate(own.path("slc", "hh"), control=replace(log.control, cancelled=lambda: bool(stop)))
    assert log.warned("No mask was found") and lazy[:9].shape == (9, 170) and log.progress[-1] == 1
    stop.append(True)
    with pytest.raises(CancelledError):
        lazy[:9]
    with pytest.raises(InputError, match="`output_phase`: Is written together with `output`"):
        fsar_qgis.interferogram(own.path("slc_coreg", "hh"), output_phase=tmp_path / "phase.tif")


def test_a_written_delivered_file_is_masked_and_knows_its_product(rat, tmp_path):
    copy = open_raster(rat.path("amp", "hh")).write(tmp_path / "copy.tif")
    assert same(calibrate(copy, looks_az=4)[...], calibrate(rat.path("amp", "hh"), looks_az=4)[...])


def indices(rows, cols, looks=(1, 1), offset=(0, 0)):
    return np.stack(
        [(index + 0.5) * size - 0.5 + at for index, size, at in zip(np.indices((rows, cols)), looks, offset)]
    )


def assert_in_place(simulated, result, tmp_path, above=0.0):
    stored = rasters.read(result.write(tmp_path / "result.tif"))
    assert worst(stored.values - simulated.exact_slant(stored, above), 2000) < 0.02


def test_arrays_are_geocoded(each, tmp_path):
    assert_in_place(each, geocode(indices(260, 170), product=each.product), tmp_path)
    looked = {"product": each.product, "input_looks_az": 3, "input_looks_rg": 4}
    assert_in_place(each, geocode(indices(86, 42, (3, 4)), **looked), tmp_path)
    window = indices(40, 20, (3, 4), (101, 50))
    dem = each.dem(tmp_path / "dem.tif", 15)
    assert_in_place(
        each, fsar_qgis.regeocode(window, dem=dem, input_offset_az=101, input_offset_rg=50, **looked), tmp_path, 15
    )


def test_masked_boolean_and_whole_arrays_keep_their_meaning(rat):
    near = np.indices(rat.shape)[1] < 80
    classes = geocode(near, product=rat.product)
    assert set(np.unique(classes)) == {0, 1, classes.nodata}
    assert np.nanmax(geocode(np.ma.array(indices(260, 170)[1].astype(int), mask=~near), product=rat.product)) <= 79


@pytest.mark.parametrize("transform", [None, (0, 1, 0, 0, 0, -1), (11.2, 1e-4, 0, 48.1, 0, -1e-4)])
def test_looks_replace_the_geotransform_of_another_tools_file(rat, tmp_path, transform, log):
    crs = "EPSG:4326" if transform and transform[0] else None
    path = rasters.write(tmp_path / "looked.tif", indices(52, 85, (5, 2)).astype("f4"), transform, crs)
    result = geocode(path, product=rat.product, input_looks_az=5, input_looks_rg=2, control=log.control)
    assert_in_place(rat, result, tmp_path)
    assert not log.warnings


@pytest.mark.parametrize(
    ("values", "options", "words"),
    [
        (np.ones((52, 85)), {}, "`input_looks_az`"),
        (np.ones((52, 85)), {"input_looks_az": 4, "input_looks_rg": 2}, "do not fit the SLC's 260 × 170"),
        (np.ones((52, 85)), {"input_offset_az": 220}, "do not fit"),
        (np.ones((52, 85)), {"input_offset_rg": -1}, "`input_offset_rg`: Must be an index"),
        (np.ones(260), {}, "`input`: Must be a raster, or an array"),
    ],
)
def test_an_array_that_does_not_fit_is_refused(rat, values, options, words):
    with pytest.raises(InputError, match=words):
        geocode(values, product=rat.product, **options)


@pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::PendingDeprecationWarning")
def test_rioxarray_reads_the_place_of_a_data_array(each, tmp_path):
    import rioxarray  # noqa: F401

    lazy = geocode(fsar_qgis.composite(each.product))
    array, stored = lazy.to_xarray(), rasters.read(lazy.write(tmp_path / "a.tif"))
    assert array.dims == ("band", "y", "x") and same(array.sel(band="HV").values, stored.values[1])
    assert array.rio.crs.to_string() == each.geometry.crs and array.rio.transform().to_gdal() == pytest.approx(
        stored.transform
    )
    assert (array.x[3], array.y[5]) == tuple(values[5, 3] for values in stored.centres())
    slant = calibrate(each.path("slc", "hh"), looks_az=4).to_xarray()
    assert (slant.azimuth[1], slant.range[1], slant.rio.crs, slant.units) == (5.5, 1, None, "dB")


def test_products_errors_and_a_default_control_are_pickled(rat, tmp_path, monkeypatch):
    product = pickle.loads(pickle.dumps(fsar_qgis.open_product(rat.product)))
    assert product.path("slc", "hh") == rat.path("slc", "hh") and pickle.loads(pickle.dumps(Control(3))) == Control(3)
    for name, builtin in (("Format", OSError), ("Output", OSError), ("Input", ValueError), ("Product", LookupError)):
        error = pickle.loads(pickle.dumps(getattr(fsar_qgis, f"{name}Error")("a.rat", "Is bad.")))
        assert isinstance(error, builtin) and isinstance(error, fsar_qgis.FsarError) and str(error) == "a.rat: Is bad."
    monkeypatch.chdir(rat.path("slc", "hh").parent)
    lazy = calibrate(rat.path("slc", "hh").name, control=Control(warning=lambda text: None))
    monkeypatch.chdir(tmp_path)
    assert same(pickle.loads(pickle.dumps(lazy))[...], lazy[...])


def test_an_offset_alone_keeps_the_looks_that_the_input_knows(rat):
    looked = calibrate(rat.path("slc", "hh"), looks_az=4, looks_rg=3)
    assert same(geocode(looked, input_offset_az=0)[:], geocode(looked)[:])


def test_an_xarray_is_geocoded_by_its_coordinates_and_its_scale(rat):
    looked = calibrate(rat.path("slc", "hh"), looks_az=2, looks_rg=2)
    expected, labelled = geocode(looked)[:], looked.to_xarray()
    for changed in (labelled, labelled.sortby("y"), labelled.T, labelled[20:90, 10:60]):
        assert worst(geocode(changed)[:] - expected, 5000) < 0.01
    power = labelled.copy(data=10 ** (labelled.values / 10))  # its attributes still say dB
    assert worst(10 * np.log10(geocode(power)[:]) - expected, 15_000) < 0.01


def test_masked_classes_are_not_blended(rat):
    classes = np.ma.masked_equal(np.indices(rat.shape)[1] % 3 * 10, 20)
    values = geocode(classes, product=rat.root)[:]
    assert np.unique(values[np.isfinite(values)]).tolist() == [0, 10]


def test_a_lazy_raster_notices_that_its_file_was_replaced(rat, tmp_path):
    lazy = geocode(calibrate(rat.path("slc", "hh"), tmp_path / "a.tif"), cog=True)
    assert rasters.describe(lazy.write(tmp_path / "b.tif"))["metadata"]["IMAGE_STRUCTURE"]["LAYOUT"] == "COG"
    sent = pickle.dumps(lazy)
    calibrate(rat.path("slc", "hh"), tmp_path / "a.tif", scale="power")
    for stale in (lazy, pickle.loads(sent)):
        with pytest.raises(FormatError, match=r"a.tif: Has changed"):
            stale[:]


TABLES = ("sr2geo_az", ""), ("sr2geo_rg", "")
HEIGHTS = ("sr2geo3d_h0", ""), ("sr2geo3d_rg_o1", "")
SLC, MASK, INCIDENCE = ("slc", "hv"), ("mask", ""), ("incidence", "")
# How a lazy raster is made, some delivered files that it reads, and some that it does not.
READERS = {
    "open_raster": (lambda d: open_raster(d.path(*SLC)), [SLC], [MASK, INCIDENCE, *TABLES]),
    "calibrate": (lambda d: calibrate(d.path(*SLC)), [SLC, MASK, INCIDENCE, ("pp", "hh")], [("slc", "hh"), *TABLES]),
    "chain": (lambda d: geocode(calibrate(d.path(*SLC)), product=d.product), [SLC, MASK, INCIDENCE, *TABLES], []),
    "regeocode": (
        lambda d: fsar_qgis.regeocode(d.path(*SLC), dem=d.root / "surface_model.tif"),
        [SLC, MASK, *TABLES, *HEIGHTS],
        [("slc", "hh")],
    ),
    "rastertoslant": (
        lambda d: fsar_qgis.rastertoslant(d.path("ampgeo", "hh"), product=d.product),
        [("ampgeo", "hh"), ("maskgeo", ""), *TABLES],
        [("ampgeo", "vv")],
    ),
    "backscatter": (lambda d: fsar_qgis.backscatter(d.product), [SLC, ("slc", "vv"), MASK, *TABLES, *HEIGHTS], []),
    "interferogram": (
        lambda d: fsar_qgis.interferogram(d.path("slc_coreg", "hv")),
        [SLC, MASK, ("slc_coreg", "hv"), ("pha_dem", "")],
        [("slc", "vv")],
    ),
}


@pytest.mark.parametrize("name", READERS)
def test_a_lazy_raster_notices_the_delivered_files_that_it_reads_and_no_others(own, tmp_path, name):
    make, read, unread = READERS[name]
    own.remove("GTC-RDP")  # holds copies of the parameters, which are not read
    lazy = make(own)
    sent = pickle.dumps(lazy)
    for path in (own.path(*file) for file in read):
        status = path.stat()
        os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns + 10**10))  # as another file of that size would
        for use in (np.asarray, lambda raster: raster[..., 5, 5], lambda raster: raster.write(tmp_path / "a.tif")):
            for stale in (lazy, pickle.loads(sent)):
                with pytest.raises(FormatError, match=f"{path.name}: Has changed"):
                    use(stale)
        os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
    expected = lazy[...]
    for file in (*unread, ("amp", "vv"), ("incidencegeo", "")):
        os.utime(own.path(*file), (0, 0))
    assert same(lazy[...], expected) and same(pickle.loads(sent)[...], expected)


def test_a_lazy_raster_notices_the_track_that_its_heights_were_derived_from(own):
    own.remove("sr2geo3d_*")
    lazy = fsar_qgis.regeocode(own.path(*SLC), dem=own.root / "surface_model.tif")
    for path in own.product.glob("RGI/RGI-TRACK/*"):
        os.utime(path, (0, 0))
    with pytest.raises(FormatError, match=r"RGI-TRACK.*: Has changed"):
        lazy[5, 5]


def test_what_is_no_raster_and_what_is_a_result_are_named_so(rat):
    with pytest.raises(InputError, match="ndarray: Is no raster"):
        calibrate(np.ones(rat.shape), product=rat.root)
    with pytest.raises(InputError, match=r"rat \(result\): Is already on the map"):
        geocode(geocode(calibrate(rat.path("slc", "hh"))))
