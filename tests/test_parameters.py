import random

import numpy as np
import pytest

from fsar_qgis import FormatError
from fsar_qgis.formats import xml_reader
from fsar_qgis.formats.kml import read_overlay
from fsar_qgis.formats.parameters import Parameters, read_parameters


def parameter(name, datatype, value, length="1"):
    head = f'<datatype length="{length}">{datatype}</datatype><remark>about {name}</remark>'
    return f'<parameter name="{name}">\n{head}\n<value>{value}</value></parameter>\n'


def document(*parameters, root="idl2xml"):
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<{root}><object name="a">{"".join(parameters)}</object></{root}>'


EVERYTHING = document(
    parameter("Site", "string", "Süd &amp; &lt;Nord>"),
    parameter("flight", "string", "04"),
    parameter("nrx", "long", "46080"),
    parameter("f0", "double", "9.6d+09"),
    parameter("lonlat", "double", "[0,1, 2,3,4,5]", "3 2"),
    parameter("files", "string", "[a.rat, b.rat]", "2"),
    parameter("gain", "complex", "(1.5,-2)"),
    parameter("gains", "dcomplex", "[(1,2), (3,4)]", "2"),
    parameter("r", "pointer", parameter("ptr", "float", "[1,2]", "2")),
    parameter("nothing", "pointer", ""),
    parameter("geogrid", "struct", f"<object>{parameter('nrx', 'int', '7')}</object>"),
    parameter("ms", "struct", "<object/><object/>", "2"),
    parameter("novel", "objref", "whatever"),
    parameter("odd", "long", "seven"),
)


@pytest.fixture
def parse(tmp_path):
    def parsed(data):
        (tmp_path / "pp.xml").write_bytes(data if isinstance(data, bytes) else data.encode())
        return read_parameters(tmp_path / "pp.xml")

    return parsed


def test_every_kind_of_value(parse):
    found = parse(EVERYTHING)
    scalars = {"SITE": "Süd & <Nord>", "flight": "04", "nrx": 46080, "f0": 9.6e9, "gain": 1.5 - 2j, "nothing": None}
    scalars |= {"files": ["a.rat", "b.rat"], "novel": "whatever", "odd": "seven"}
    assert {name: found[name] for name in scalars} == scalars
    assert found["lonlat"].tolist() == [[0, 1, 2], [3, 4, 5]]
    assert found["gains"].tolist() == [1 + 2j, 3 + 4j]
    assert found["r"].tolist() == [1, 2]
    assert found["geogrid"]["nrx"] == 7
    assert [type(item) for item in found["ms"]] == [Parameters, Parameters]
    assert (found.entries[0].name, found.entries[0].remark) == ("Site", "about Site")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "latin-1", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("declared", ["UTF-8", "ISO-8859-1", "UTF-16"])
def test_encodings_and_line_ends(parse, encoding, declared):
    found = parse(EVERYTHING.replace("UTF-8", declared).replace("\n", "\r\n").encode(encoding))
    assert (found["site"], found["nrx"]) == ("Süd & <Nord>", 46080)


def test_the_other_root(parse):
    assert parse(document(parameter("a", "int", "1"), root="stexml"))["a"] == 1
    with pytest.raises(FormatError, match="no F-SAR parameters"):
        parse(document(root="html"))


def test_entities_are_not_expanded(parse, tmp_path):
    (tmp_path / "private.txt").write_text("private")
    entities = f'<!DOCTYPE x [<!ENTITY file SYSTEM "{(tmp_path / "private.txt").as_uri()}"><!ENTITY inner "inner">]>'
    text = document(parameter("a", "string", "&file;"), parameter("b", "string", "&inner;"))
    assert dict(parse(text.replace("\n", entities, 1))) == {"a": "", "b": ""}


@pytest.mark.parametrize("value", ["&a;&a;", "&#38;a;", "x" * 65])
def test_entities_that_could_swell_an_attribute_are_refused(parse, value):
    entities = f'<!DOCTYPE x [<!ENTITY a "a"><!ENTITY b "{value}">]>'
    with pytest.raises(FormatError, match="entities"):
        parse(document(parameter("&b;", "int", "1")).replace("\n", entities, 1))


def test_limits_on_size_and_nesting(parse):
    with pytest.raises(FormatError, match="32 MB"):
        parse(document(" " * xml_reader.MOST_BYTES))
    with pytest.raises(FormatError, match="256 levels"):
        parse(document("<a>" * 255 + "</a>" * 255))
    nested = parameter("a", "int", "1")
    for _ in range(31):
        nested = parameter("a", "pointer", nested)
    assert parse(document(nested))["a"] == 1
    with pytest.raises(FormatError, match="32 levels"):
        parse(document(parameter("a", "pointer", nested)))


def test_arrays_survive_a_round_trip(parse):
    rng = np.random.default_rng(4)
    for _ in range(100):
        array = rng.normal(size=rng.integers(2, 5, rng.integers(1, 4))) * 10.0 ** rng.integers(-20, 20)
        text, length = str(array.ravel().tolist()), " ".join(map(str, array.shape[::-1]))
        assert np.array_equal(parse(document(parameter("a", "double", text, length)))["a"], array)


def test_any_bytes_give_parameters_or_our_error(parse):
    rng = random.Random(5)
    outcomes = set()
    pieces = [b"", b"<", b"-1", b"9" * 30, b"nan", b"\0", b"\xff", b",", b"(", b"0 0", b"&x;", b"1e999", b"</value>"]
    starts = [index + 1 for index, byte in enumerate(EVERYTHING.encode()) if byte in b'>",']
    for _ in range(1000):
        data = bytearray(EVERYTHING.encode())
        for _ in range(rng.randint(1, 3)):
            start = rng.choice(starts)
            data[start : start + rng.randint(0, 2)] = rng.choice(pieces)
        try:
            found = parse(rng.randbytes(rng.randrange(20)) if rng.random() < 0.05 else bytes(data))
            outcomes |= {found.numbers(name).dtype.name for name in found}
        except FormatError:
            outcomes.add("refused")
    assert outcomes == {"float64", "refused"}


@pytest.mark.parametrize(
    ("place", "corners"),
    [
        ("<LatLonBox>{box}</LatLonBox>", [(10, 1), (14, 1), (10, -1)]),
        ("<LatLonBox>{box}<rotation>90</rotation></LatLonBox>", [(11, -2), (11, 2), (13, -2)]),
        ("<gx:LatLonQuad><coordinates>1,1 3,2,0 2,4 0,3</coordinates></gx:LatLonQuad>", [(0, 3), (2, 4), (1, 1)]),
    ],
)
def test_where_a_quicklook_belongs(tmp_path, place, corners):
    place = place.format(box="<north>1</north><south>-1</south><east>14</east><west>10</west>")
    overlay = f"<GroundOverlay><Icon><href>../up/a.png</href></Icon>{place}</GroundOverlay>"
    (tmp_path / "a.kml").write_text(f'<kml xmlns="urn:kml" xmlns:gx="urn:gx">{overlay}</kml>')
    found = read_overlay(tmp_path / "a.kml")
    assert found.picture == "a.png"
    assert np.allclose(found.corners, corners)
