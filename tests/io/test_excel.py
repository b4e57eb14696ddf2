"""A sheet of a workbook, as a grid."""

import datetime as dt
from decimal import Decimal
from pathlib import Path

import pytest
from openpyxl.styles import PatternFill
from sheets import rewritten, workbook

import fair_matroid as fm
from fair_matroid.io import excel
from fair_matroid.io.excel import workbook_grid
from fair_matroid.io.files import Upload

SAMPLES = Path(__file__).with_name("workbooks")
MONDAY = 46391  # 4 January 2027, as a count of days
ROSTER = [
    ["shift", "day", "Zoë", "Bo"],
    ["007", "2026-05-04", "1.5", "x"],
    ["NA", "2026-05-04", "", "2"],
    ["1e3", "2026-05-05", "0.1", "3"],
]


def grid_of(data, sheet=None):
    return workbook_grid(Upload("book.xlsx", data), sheet)


def cells(data, sheet=None):
    grid = grid_of(data, sheet)
    return [grid.cells(i, slice(None)) for i in range(len(grid.rows))]


def formatted(value, number_format):
    def change(sheet):
        sheet["A1"].number_format = number_format

    return workbook([[value]], change)


def in_built_in_format(value, number):
    return rewritten(formatted(value, "0.00"), b'numFmtId="2"', b'numFmtId="%d"' % number)


@pytest.mark.parametrize(
    "value, number_format, text",
    [
        (1.1, "0.00", "1.10"),
        (7, "000", "007"),
        (7, '"Salle "0', "7"),
        (2.5, "0.0#;[Red]-0.0#", "2.5"),
        (1200, "#,##0.00 [$€-407]", "1200.00"),
        (0.5, "0%", "50%"),
        (0.5, "# ?/?", "0.5"),
        (1e-7, "0.00E+00", "0.0000001"),
        (3, "@", "3"),
        (1.11, "0.0", "1.11"),
        (0.125, "0%", "12.5%"),
        (-7, "0.0", "-7.0"),
        (MONDAY, "aaa", "2027-01-04"),
        (MONDAY, "mmm yyyy", "2027-01"),
        (dt.time(9, 30), "h:mm", "09:30:00"),
        (dt.timedelta(hours=30), "[h]:mm", "1 day, 6:00:00"),
        ("#REF!", "General", "#REF!"),
        (dt.datetime(2026, 5, 4, 19), '[$-407]d. mmmm" hs"', "2026-05-04"),
        (dt.datetime(2026, 5, 4, 19), 'yyyy"年"m"月"d"日"', "2026-05-04"),
        (dt.datetime(2026, 5, 4, 19), "ddd", "Mon"),
        (dt.datetime(2026, 5, 4, 19), "h:mm AM/PM", "19:00:00"),
        (dt.datetime(2026, 5, 4, 19), "ddd hh:mm", "2026-05-04 19:00:00"),
        ("Mon_x000D_\nearly", "General", "Mon\nearly"),
    ],
)
def test_cells_as_shown(value, number_format, text):
    assert cells(formatted(value, number_format)) == [[text]]


def test_a_number_counts_at_its_decimal_value():
    [cell] = grid_of(formatted(0.1, "0%")).typed.values()
    assert cell.number == Decimal("0.1")


@pytest.mark.parametrize("number", [*range(27, 32), 36, *range(50, 59)])
def test_an_east_asian_date_is_a_date(number):
    assert cells(in_built_in_format(MONDAY, number)) == [["2027-01-04"]]


@pytest.mark.parametrize("number", range(71, 82))
def test_a_thai_date_is_not_taken_for_a_number(number):
    with pytest.raises(fm.InvalidInput, match="Row 1 has a Thai date.*as CSV"):
        grid_of(in_built_in_format(MONDAY, number))


def strict(data):
    usual = rb"http://schemas.openxmlformats.org/(spreadsheetml|officeDocument|drawingml)/2006/"
    data = rewritten(data, usual, rb"http://purl.oclc.org/ooxml/\1/")
    return rewritten(data, b"<workbook ", b'<workbook conformance="strict" ')


def test_strict_is_refused_with_how_to_save_it():
    with pytest.raises(fm.InvalidInput, match="Save it as.*not as Strict"):
        grid_of(strict(workbook([["a", 1]])))


def test_hidden_merged_and_styled_cells(monkeypatch):
    def change(sheet):
        sheet.merge_cells("A1:D1")
        sheet.merge_cells("B3:C4")
        sheet.row_dimensions[4].hidden = True
        for row in range(1, 50):
            sheet.cell(row, 16384).fill = PatternFill("solid", fgColor="FF0000")

    monkeypatch.setattr(excel, "MAX_SHEET_CELLS", 1000)
    monkeypatch.setattr(excel, "_LEAST_CELL", 1000)
    rows = [["Roster"], ["g", "A", "B", "C"], ["a", "away", None, 1], ["b", None, None, 2]]
    title, _, *body = cells(workbook(rows, change))
    assert title == ["Roster", "", "", ""]
    assert body == [["a", "away", "away", "1"], ["b", "away", "away", "2"]]


def test_which_sheet_is_read():
    def change(sheet):
        sheet.sheet_state = "hidden"
        sheet.parent.create_sheet("Empty")
        sheet.parent.create_sheet("May").append(["new"])
        sheet.parent.active = 1

    data = workbook([["old"]], change)
    grid = grid_of(data)
    assert (grid.sheet, grid.sheets) == ("May", ("Sheet", "Empty", "May"))
    assert cells(data, " sheet") == [["old"]]
    with pytest.raises(fm.InvalidInput, match='No sheet is called "June".*May'):
        grid_of(data, "June")


def test_formulas_that_were_never_calculated():
    data = workbook([["g", "A"], ["a", "=1+1"], ["b", "=1-1"]])
    zeros = rewritten(data, rb"</f><v ?/>|</f><v></v>", b"</f><v>0</v>")
    for content in (data, zeros):
        with pytest.raises(fm.InvalidInput, match="Row 2, column B holds a formula"):
            grid_of(content)
    calculated = rewritten(zeros, rb"1\+1</f><v>0", b"1+1</f><v>2")
    assert cells(calculated)[1:] == [["a", "2"], ["b", "0"]]


def test_a_formula_counts_at_its_stored_value():
    row = b'<c r="B1"><f>1/10</f><v>0.10000000000000001</v></c><c r="C1" t="str"><f>""</f><v/></c>'
    assert cells(rewritten(workbook([["a", 1, 2]]), rb'<c r="B1".*</c>', row)) == [["a", "0.1"]]


def test_merged_cells_of_an_ods_are_not_taken_for_empty_ones():
    with pytest.raises(fm.InvalidInput, match="merged"):
        grid_of((SAMPLES / "roster.ods").read_bytes())


def test_an_old_workbook():
    data = (SAMPLES / "roster.xls").read_bytes()
    grid = grid_of(data)
    assert cells(data) == [list(row) for row in ROSTER]
    assert (grid.sheet, grid.rows[0], grid.columns[0]) == ("May", 2, 2)
    assert cells(data, "empty") == []
    with pytest.raises(fm.InvalidInput, match="not a readable"):
        grid_of(data[:600])


@pytest.mark.parametrize("rows", [[], [["a"]]])
def test_a_cell_in_the_far_corner_is_refused(rows):
    with pytest.raises(fm.InvalidInput, match="over the limit"):
        grid_of(workbook(rows, lambda sheet: sheet.cell(1_048_576, 16_384, 1)))


def ods(rows):
    """The sample, with these rows in place of its own."""
    data = (SAMPLES / "roster.ods").read_bytes()
    return rewritten(data, rb"(?s)<table:table-row.*</table:table-row>", rows.encode())


def test_a_far_cell_of_an_ods_is_refused_but_empty_ones_are_not(monkeypatch):
    cell = '<table:table-cell office:value-type="float" office:value="1"/>'
    gap = '<table:table-cell table:number-columns-repeated="900"/>'
    empty = f'<table:table-row table:number-rows-repeated="99000">{gap}</table:table-row>'
    near = f"<table:table-row>{cell}{gap}</table:table-row>{empty}"
    assert cells(ods(near)) == [["1"]]
    monkeypatch.delattr("python_calamine.CalamineWorkbook.from_filelike")
    with pytest.raises(fm.InvalidInput, match="stray cells"):
        grid_of(ods(f"{near}<table:table-row>{gap}{cell}</table:table-row>"))
