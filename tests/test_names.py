import random
import string

import pytest

from fsar_qgis.formats.names import FileName, parse_name, split_pass_id


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("slc_23gabonx0706_Phh_tP01.tif", "slc,,23gabonx0706,P,,hh,P01,tif"),
        ("incidence_23gabonx0706_P_tP01.tif", "incidence,,23gabonx0706,P,,,P01,tif"),
        ("amp_23iceInd0604_X22vv_t01X.rat", "amp,,23iceind0604,X,22,vv,01X,rat"),
        ("slc_coreg_23gabonx0702_23gabonx0706_Phh_tP01.tif", "slc_coreg,23gabonx0702,23gabonx0706,P,,hh,P01,tif"),
        ("coh_23iceInd0604_23iceInd0604_X1122vv_t01X.rat", "coh,23iceind0604,23iceind0604,X,1122,vv,01X,rat"),
        ("maskgeo_18prmasr0302_X22_t01X.rat", "maskgeo,,18prmasr0302,X,22,,01X,rat"),
        ("demgeo_18prmasr0302_18prmasr0302_X1122hh_t01X.rat", "demgeo,18prmasr0302,18prmasr0302,X,1122,hh,01X,rat"),
        ("sr2geo3d_rg_o1_22op22af0101_C_t01X_sla.rat", "sr2geo3d_rg_o1,,22op22af0101,C,,,01X_sla,rat"),
        ("pha_dem_16afrisr0502_23gabonx0204_S_tcal_test.tif", "pha_dem,16afrisr0502,23gabonx0204,S,,,cal_test,tif"),
        ("kz_2d_demc_15tmpsar0302_15tmpsar0303_t01.rat", "kz_2d_demc,15tmpsar0302,15tmpsar0303,,,,01,rat"),
        ("SLC_16AFRISR0602_LVH_T01L.RAT", "slc,,16afrisr0602,L,,vh,01L,rat"),
        ("ampgeo_16afrisrmosaic_Lhh_t01.tif", "ampgeo,,16afrisrmosaic,L,,hh,01,tif"),
    ],
)
def test_documented_names(name, parts):
    assert parse_name(name) == tuple(parts.split(","))


@pytest.mark.parametrize("form", ["._{}", "{}.aux.xml", "{}.ovr", "{}.hdr", ".{}.1a2b.part", "{}\n", "copy of {}"])
def test_litter_is_no_name(form):
    assert parse_name(form.format("slc_23gabonx0706_Phh_tP01.rat")) is None


def test_an_acquisition_splits_into_campaign_flight_and_pass():
    assert split_pass_id("22op22af0713") == ("22op22af", "07", "13")
    assert split_pass_id("16afrisrmosaic") == ("16afrisr", "", "")


def test_composed_names_parse_back():
    rng = random.Random(1)

    def word(alphabet, count):
        return "".join(rng.choices(alphabet, k=count))

    def pass_id():
        return word(string.digits, 2) + word(string.ascii_lowercase + string.digits, 6) + word(string.digits, 4)

    for _ in range(2000):
        parts = FileName(
            "_".join(
                word(string.ascii_lowercase, 2) + word("ab23", rng.randint(0, 5)) for _ in range(rng.randint(1, 3))
            ),
            rng.choice(["", pass_id()]),
            pass_id(),
            rng.choice("XCSLP"),
            rng.choice(["", "22", "1122"]),
            rng.choice(["", "hh", "hv", "vh", "vv"]),
            "_".join(word("01tPLXcal", rng.randint(1, 4)) for _ in range(rng.randint(1, 3))),
            rng.choice(["rat", "tif", "xml", "nc"]),
        )
        pair = "_".join(filter(None, parts[1:3]))
        assert (
            parse_name(f"{parts.prefix}_{pair}_{parts.band}{parts.channel}_t{parts.try_name}.{parts.extension}")
            == parts
        )


def test_any_text_gives_a_name_or_none():
    rng = random.Random(2)
    names = 0
    for _ in range(5000):
        letters = list("slc_coreg_23gabonx0702_23gabonx0706_X1122hh_tP01.tif")
        for _ in range(rng.randint(1, 4)):
            letters[rng.randrange(len(letters))] = rng.choice(["", "_", "__", ".", "t", "9", "ü", "\0", "٣", "ſ"])
        if name := parse_name("".join(letters)):
            names += 1
            assert name.band in "XCSLP"
            assert "".join(name).isascii()
    assert 100 < names < 4900
