"""The numbers in the files that we write."""

import csv
import io
from fractions import Fraction

import pytest
from openpyxl import load_workbook

import fair_matroid as fm
from fair_matroid.io.write import allocation_bytes, workbook_bytes


@pytest.mark.parametrize(
    "first, second, worth",
    [
        (0.1, 0.2, 0.3),
        (Fraction(1, 3), 1, 1.33333333333333),
        (10**20, 1, 1e20),
        (10**400, 1, str(10**400 + 1)),
    ],
    ids=["floats", "fraction", "long", "out of range"],
)
def test_a_total_is_a_number_if_a_spreadsheet_can_hold_it(first, second, worth):
    result = fm.allocate({"007": {"1.50": first, "1/3": second}})
    book = load_workbook(io.BytesIO(allocation_bytes(result, "xlsx")))
    assert list(book["By person"].values)[1][:3] == ("007", 2, worth)
    assert [row[1] for row in book.active.values] == ["good", "1.50", "1/3"]


def test_text_that_looks_like_markup_stays_text():
    names = ("<r><t>x</t></r>", "<r>&</r>", "{=1}", "https://example.org", "007")
    assert list(load_workbook(io.BytesIO(workbook_bytes({"A": [names]}))).active.values) == [names]


def test_a_csv_holds_no_fraction_that_would_become_a_date():
    result = fm.allocate({"Ann": {"a": Fraction(1, 3), "b": Fraction(1, 2**30)}})
    _, *rows = csv.reader(allocation_bytes(result, "csv").decode().splitlines())
    assert [row[2] for row in rows] == ["0.333333333333333", "0.000000000931322574615478515625"]


def test_a_workbook_that_is_to_be_read_back_loses_nothing():
    numbers = [Fraction(5, 2), 0.1, 10**20, Fraction(1, 3), 10**15 + 1, Fraction(1, 10**400)]
    [row] = load_workbook(io.BytesIO(workbook_bytes({"Values": [numbers]}))).active.values
    assert row[:3] == (2.5, 0.1, 1e20)
    assert list(map(Fraction, row[3:])) == numbers[3:]
