"""Text stays text in the files that pgnb writes."""

import csv
import io
import re

import openpyxl
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from pgnb import InputError, tables
from pgnb.tables._reader import inspect

AWKWARD = [*"'=＝＋－＠+-@ \t\r\n\u3000\u2028\x85\uffff\ufffe\ud800\0\",;|", "_x000A_", "_x005F_"]
TEXTS = st.lists(st.sampled_from(AWKWARD) | st.characters(), max_size=8).map("".join)
WRITERS = {"csv": tables.to_csv, "xlsx": lambda rows: tables.to_xlsx({"a": rows})}


def tidied(text, form):
    """What docs/files.md says may change."""
    text = re.sub("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]", "\ufffd", text).replace("\xa0", " ")
    if form == "csv":
        text = re.sub(r"\r{0,2}\n|\r", "\n", re.sub("[\ufeff\u200b]", "", text))
    return text.strip()


@pytest.mark.parametrize("form", WRITERS)
@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.lists(TEXTS.filter(lambda text: not re.search("[\uf000-\uf0ff]", text)), min_size=1, max_size=6))
@example(["'=a", " '＝a", "a,b,c\nd", "_x000A_", "_x000A\r", "a\uffffb"])
def test_any_text_comes_back(form, texts):
    texts = [text + "a" for text in texts]
    ones = [1.0] * len(texts)
    rows = tables.template("areas", {"pressure": ones, "area": ones, "gauge": texts})
    back = inspect(WRITERS[form](rows), "areas").table["gauge"]
    assert [text.strip() for text in back] == [tidied(text, form) for text in texts]


@pytest.mark.parametrize("start", [*"=＝＋－＠", "\t=", "\r@", "\u3000＝", "\u200b=", "'＝"])
def test_no_cell_of_a_csv_starts_a_formula(start):
    written = tables.to_csv([[start + "1"]]).decode("utf-8-sig")
    assert next(csv.reader(io.StringIO(written, newline=""))) == [f"'{start}1"]


def test_sheets_get_names_that_excel_takes():
    names = ["a" * 31 + "1", "A" * 31 + "2", "'b\uffff\n[c]'", "", "History", "😀" * 20]
    book = openpyxl.load_workbook(io.BytesIO(tables.to_xlsx({name: [["\uffff"]] for name in names})))
    assert book.sheetnames == ["a" * 31, "A" * 27 + " (2)", "b\ufffd  c", "Sheet", "History (2)", "😀" * 15]


def test_a_text_too_long_for_a_cell_is_not_cut():
    with pytest.raises(InputError, match="32767 characters"):
        tables.to_xlsx({"a": [["a" * 32_768]]})
