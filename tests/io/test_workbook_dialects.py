"""Workbooks in regional formats and in Strict Open XML, and the numbers in those that we write."""

import csv
import datetime as dt
import io
from fractions import Fraction

import pytest
from openpyxl import load_workbook
from openpyxl.chart import BarChart, Reference
from sheets import rewritten, workbook

import fair_matroid as fm
from fair_matroid.io.formats.sources import file_grid
from fair_matroid.io.write import allocation_bytes, workbook_bytes

MONDAY = 46391  # 4 January 2027, as a count of days
DATE_OR_TIME = [34, 35, 52, 53, 55, 56]  # which it is depends on the language


def formatted(value, number_format):
    def change(sheet):
        sheet["A1"].number_format = number_format

    return workbook([[value]], change)


def in_built_in_format(value, number):
    data = rewritten(formatted(value, "0.00"), b'numFmtId="2"', b'numFmtId="%d"' % number)
    return file_grid(data).cells.at(0, 0)


@pytest.mark.parametrize(
    "numbers, value, text",
    [
        ([*range(27, 32), 36, 50, 51, 54, 57, 58], MONDAY + 0.75, "2027-01-04"),
        ([32, 33], MONDAY + 0.75, "18:00:00"),
        (DATE_OR_TIME, MONDAY, "2027-01-04"),
        (DATE_OR_TIME, 0.75, "18:00:00"),
        ([*DATE_OR_TIME, 77], MONDAY + 0.75, "2027-01-04 18:00:00"),
        ([71, 72, 73, 81], MONDAY, "2027-01-04"),
        ([74], MONDAY, "2027-01"),
        ([75, 76, 78, 80], 0.75, "18:00:00"),
        ([79], 1.5, "1 day, 12:00:00"),
        ([59, 61], 7.25, "7"),
        ([60, 62], 1.1, "1.10"),
        ([67], 0.5, "50%"),
        ([68], 0.5, "50.00%"),
    ],
)
def test_regional_built_in_formats(numbers, value, text):
    for number in numbers:
        assert in_built_in_format(value, number) == text, number


def test_a_format_that_the_file_spells_out_is_kept():
    data = rewritten(formatted(7, "000"), b'numFmtId="164"', b'numFmtId="31"')
    assert file_grid(data).cells.at(0, 0) == "007"


@pytest.mark.parametrize(
    "number_format, text",
    [
        ("aaa", "Mon"),
        ("[$-411]aaaa", "Monday"),
        (r"m/d\(aaa\)", "2027-01-04"),
        ('[$-411]ggge"年"m"月"d"日"', "2027-01-04"),
        ('"AAA "0', "AAA 46391"),
    ],
)
def test_regional_codes(number_format, text):
    assert file_grid(formatted(MONDAY, number_format)).cells.at(0, 0) == text


def strict(data):
    usual = rb"http://schemas.openxmlformats.org/(spreadsheetml|officeDocument|drawingml)/2006/"
    data = rewritten(data, usual, rb"http://purl.oclc.org/ooxml/\1/")
    return rewritten(data, b"<workbook ", b'<workbook conformance="strict" ')


def test_strict_is_read_as_the_usual_kind_is():
    def change(sheet):
        sheet["A2"].number_format = "000"
        sheet.merge_cells("B2:B3")
        sheet.row_dimensions[3].hidden = True
        chart = BarChart()
        chart.add_data(Reference(sheet, 3, 1, 3, 3))
        sheet.parent.create_chartsheet("Chart").add_chart(chart)
        sheet.parent.create_sheet("Notes").append(["http://purl.oclc.org/ooxml/spreadsheetml/main"])

    rows = [["room", "day", "Ann"], [7, dt.date(2027, 1, 4), 0.1], ["hall", None, 2]]
    data = strict(workbook(rows, change))
    grid = file_grid(data)
    assert grid.cells[1:].tolist() == [["007", "2027-01-04", "0.1"], ["hall", "2027-01-04", "2"]]
    assert grid.rows[grid.hidden_rows].tolist() == [3]
    assert file_grid(data, sheet="Notes").cells.at(0, 0).startswith("http://purl.oclc.org/")
    with pytest.raises(fm.InvalidInput, match="holds a formula"):
        file_grid(strict(workbook([["=1+1"]])))


@pytest.mark.parametrize(
    "stored, number_format, text",
    [
        ("2027-01-04", "d/m/yy", "2027-01-04"),
        ("2027-01-04", "dddd", "Monday"),
        ("2027-01-04", "aaa", "Mon"),
        ("2027-01-04T19:00:00Z", "d mmm", "2027-01-04"),
        ("2027-01-04T07:59:59.99999979", "d/m/yy h:mm", "2027-01-04 08:00:00"),
        ("07:59:59.99999999999997", "h:mm", "08:00:00"),
        ("9999-12-31T23:59:59.999", "d/m/yy", "9999-12-31"),
    ],
)
def test_strict_dates_are_iso_text(stored, number_format, text):
    cell = f't="d"><v>{stored}</v>'.encode()
    data = rewritten(formatted(1, number_format), b't="n"><v>1</v>', cell)
    assert file_grid(strict(data)).cells.at(0, 0) == text


def test_a_workbook_with_no_sheet_of_cells():
    with pytest.raises(fm.InvalidInput, match="has no sheet of cells"):
        file_grid(rewritten(workbook([[1]]), rb"<sheet [^>]*>", b""))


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


def test_a_csv_holds_no_fraction_that_would_become_a_date():
    result = fm.allocate({"Ann": {"a": Fraction(1, 3), "b": Fraction(1, 2**30)}})
    _, *rows = csv.reader(allocation_bytes(result, "csv").decode().splitlines())
    assert [row[2] for row in rows] == ["0.333333333333333", "0.000000000931322574615478515625"]


def test_a_workbook_that_is_to_be_read_back_loses_nothing():
    numbers = [Fraction(5, 2), 0.1, 10**20, Fraction(1, 3), 10**15 + 1, Fraction(1, 10**400)]
    [row] = load_workbook(io.BytesIO(workbook_bytes({"Values": [numbers]}))).active.values
    assert row[:3] == (2.5, 0.1, 1e20)
    assert list(map(Fraction, row[3:])) == numbers[3:]
