"""The editor's workbook, read by `read_problem`. A released editor saved `editor_workbooks`."""

import io
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest
from sheets import workbook_for

import fair_matroid as fm
from fair_matroid.io.entries import editable
from fair_matroid.io.files import Upload
from fair_matroid.io.flags import options_in
from fair_matroid.io.reading import table
from fair_matroid.io.write import workbook_bytes

RELEASED = Path(__file__).parent / "editor_workbooks"
VALUES = {
    "Ann": {"am": 5, "pm": Fraction(9, 8), "sun": Fraction(-2, 3)},
    "Bo": {"am": 4, "pm": Fraction(1, 10), "sun": 0},
}
SHIFTS = fm.LaminarMatroid({"Mon, early": (["am", "pm"], 1), "week": (["am", "pm", "sun"], 2)})
PLAIN = fm.WholeProblem({"Ann": {"am": 5, "pm": 1, "sun": 2}, "Bo": {"am": 4, "pm": 3, "sun": 7}})


def read(problem, change=lambda sheet: None, **options):
    book = openpyxl.load_workbook(io.BytesIO(workbook_for(problem)))
    change(book["Values"])
    book.save(file := io.BytesIO())
    return fm.read_problem(Upload("values.xlsx", file.getvalue()), **options)


def test_a_released_workbook_has_every_term():
    stated = fm.WholeProblem(
        VALUES,
        SHIFTS,
        forbidden={"Bo": ["sun"]},
        supply={"sun": (0, 1)},
        loads={"Bo": (1, None)},
        capacities={"Bo": {"week": 1}},
        clashes={"late": (["pm", "sun"], 1)},
        pinned={"Ann": ["am"]},
        quotas={"cover": (["am", "sun"], (1, None), ["Ann"]), "cap": (["pm", "sun"], (0, 2))},
        chores=True,
        weights={"Bo": Fraction(1, 3)},
        previous={"Ann": ["am", "sun"], "Bo": ["pm"]},
    )
    stated = editable(replace(stated, supply={"am": 1, "pm": 1, "sun": (0, 1)}))
    found = editable(fm.read_problem(RELEASED / "terms.xlsx"))
    assert (found.valuations, found.forbidden) == (VALUES, stated.forbidden)
    assert found.terms == stated.terms
    assert found.matroid.limits == SHIFTS.limits


def test_released_workbooks_have_their_roles_and_ends():
    roles = fm.read_problem(RELEASED / "roles.xlsx")
    assert list(roles.matroid.roles["pm"]) == ["desk", "door"]
    assert roles.matroid.slots["desk"] == 2
    assert roles.lottery is False  # as its sheet of settings says
    assert tuple(fm.read_problem(RELEASED / "ends.xlsx").matroid.edges["sun"]) == ("v", "w")


def test_names_that_differ_only_in_case_and_values_that_look_like_ranks():
    values = {"al": {"a": 1, "A": 2}, "Al": {"a": 2, "A": 1}}
    assert read(fm.WholeProblem(values)).valuations == values


def test_a_total_is_left_out_and_named():
    found = read(PLAIN, lambda sheet: sheet.append(["Total", None, 8, 14]))
    assert found.valuations == PLAIN.valuations
    assert "Total" in found.account.skipped[0]


@pytest.mark.parametrize("row", [["Total", None, 9, 9], ["Gesamt", None, 8, 14]])
def test_what_may_be_a_total_is_asked_about(row):
    with pytest.raises(fm.InvalidInput) as refusal:
        read(PLAIN, lambda sheet: sheet.append(row))
    skip, keep = options_in(refusal.value.message)
    assert read(PLAIN, lambda sheet: sheet.append(row), skip=skip.value).valuations == (
        PLAIN.valuations
    )
    assert row[0] in read(PLAIN, lambda sheet: sheet.append(row), keep=keep.value).matroid.goods


def test_a_row_under_a_limit_is_a_good_whatever_its_name():
    values = {"Ann": {"Seat 1": 4, "Seat 2": 1}, "Bo": {"Seat 1": 2, "Seat 2": 7}}
    seats = fm.UniformMatroid(["Seat 1", "Seat 2"], 1)
    assert read(fm.WholeProblem(values, seats)).valuations == values


@pytest.mark.parametrize(
    "values",
    [
        {"Ann": {"am": 5, "pm": 1, "sun": 6}, "Bo": {"am": 4, "pm": 3, "sun": 7}},
        {"Ann": {"am": 9, "pm": 7}, "Bo": {"am": 4, "pm": 3}, "Cy": {"am": 5, "pm": 4}},
        {"Ann": {"am": 5, "pm": 1, "Total": 6}, "Bo": {"am": 4, "pm": 3, "Total": 7}},
        {"Ann": {"Seat 1": 4, "Price": 1}, "Count": {"Seat 1": 2, "Price": 7}},
    ],
)
def test_what_was_saved_is_never_a_total(values):
    assert read(fm.WholeProblem(values)).valuations == values


def test_an_agent_with_no_load_may_be_renamed_on_the_first_sheet_alone():
    found = read(PLAIN, lambda sheet: sheet.cell(1, 3, "Anna"))
    assert list(found.valuations) == ["Anna", "Bo"] and found.loads is None


def test_a_second_constraint_is_refused():
    with pytest.raises(fm.InvalidInput, match="has its own constraint"):
        read(PLAIN, total=1)


def test_the_first_sheet_alone_is_no_plain_table():
    sheet = b"good,its limits,its supply,Ann,Bo\nam,Mon,2,5,4\npm,Mon,1,7,9\n"
    with pytest.raises(fm.InvalidInput, match="whole workbook"):
        fm.read_problem(Upload("values.csv", sheet))


def test_an_ordinary_workbook_is_parsed_once(monkeypatch):
    parsed = []
    parse = table.workbook_grid

    def counting(file, sheet):
        grid = parse(file, sheet)
        parsed.append(grid.sheet)
        return grid

    monkeypatch.setattr(table, "workbook_grid", counting)
    content = workbook_bytes({"Values": [["good", "Ann", "Bo"], ["rug", 5, 4], ["lamp", 7, 9]]})
    fm.read_problem(Upload("plain.xlsx", content))
    assert parsed == ["Values"]
