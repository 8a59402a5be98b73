import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pgnb import InputError, stored, tables

VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False, allow_infinity=False) | st.text(),
    lambda inner: st.lists(inner) | st.dictionaries(st.text(), inner),
    max_leaves=12,
)


def parse(text):
    return stored.parse(text, what="saved panel")


@settings(derandomize=True, max_examples=50, deadline=None)
@given(VALUES, st.booleans(), st.sampled_from([None, 1]), st.sampled_from(["", "utf-8", "utf-8-sig", "utf-16"]))
def test_json_comes_back(value, escaped, indent, encoding):
    text = json.dumps(value, ensure_ascii=escaped, indent=indent)
    assert repr(parse(text.encode(encoding) if encoding else "\ufeff" + text)) == repr(value)


@settings(derandomize=True, max_examples=400, deadline=None)
@given(st.lists(st.sampled_from([*'[[]]{},,:" \\', "1", "-2.5", '"a"', "null"]), max_size=8).map("".join))
def test_damage_is_what_the_standard_library_refuses(text):
    try:
        expected = json.loads(text)
    except ValueError:
        with pytest.raises(InputError, match="The file is damaged, or is not a saved panel: "):
            parse(text)
    else:
        assert parse(text) == expected


@pytest.mark.parametrize("text", ["[1,]", "[,1]", '{"a":1,}', "[NaN]", '{"a":1,"a":2}', "[" * 9999, b'"\xff"', None])
def test_damage(text):
    with pytest.raises(InputError, match="damaged"):
        parse(text)


def test_lone_surrogates_are_replaced_and_pairs_kept():
    assert parse(r'{"a\ud800": ["\udfff", "\ud83d\ude00", "b\udc00"]}') == {"a\ufffd": ["\ufffd", "😀", "b\ufffd"]}
    assert parse('"\ud800"') == "\ufffd"


def test_long_lists():
    numbers = np.random.default_rng(1).normal(size=20_000)
    others = {"dof": [*numbers.tolist(), "inf"], "used": [True] * 20_000, "name": ['a, "b]'] * 20_000}
    back = parse(json.dumps({"x": numbers.tolist(), **others}).encode())
    assert back.pop("x").tobytes() == numbers.tobytes()
    assert back == others
    assert len(set(map(id, back["name"]))) == 1


def test_a_tables_long_columns_are_held_once():
    columns = {"r": [0.5] * 20_000, "first": ["a"] * 20_000, "second": ["b"] * 20_000}
    inputs, baseline = (table["columns"] for table in parse(json.dumps([{"columns": columns}] * 2)))
    assert {name: values.tolist() for name, values in inputs.items()} == columns
    table = tables.as_table("correlations", baseline)
    assert all(table[name] is inputs[name] for name in columns)


@pytest.mark.parametrize("item", ["[],", "{},", "0,", "a"])
def test_what_would_swell_is_refused(item):
    with pytest.raises(InputError, match="too large"):
        parse(f'"😀{item * 11_000_000}"' if item == "a" else f"[{item * 2_000_000}0]")


@settings(derandomize=True, max_examples=50)
@given(st.text())
def test_packed_text_comes_back(text):
    assert stored.unpack(stored.pack(text), most=len(text.encode()), what="link") == text


def test_packed_text_is_whole_and_within_the_limit():
    packed = stored.pack("a" * 1000)
    with pytest.raises(InputError, match="limit of 999 bytes"):
        stored.unpack(packed, most=999, what="link")
    for damaged in (*(packed[:end] for end in range(len(packed))), packed + "A", packed + "AAAA", packed + "é"):
        with pytest.raises(InputError, match="The link is damaged"):
            stored.unpack(damaged, most=1000, what="link")


def test_plain():
    assert stored.plain("µ\t\r\n\0\x7f\ud800\ufffe\uffff😀") == "µ\t\r\n" + "\ufffd" * 5 + "😀"
