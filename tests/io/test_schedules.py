"""Budgets, optional goods, carried amounts and rest: read, printed and saved. All is made up."""

import csv
import io
import itertools
import json
import random
import shlex
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest
from sheets import workbook_for

import fair_matroid as fm
from fair_matroid.io.files import Upload
from fair_matroid.ui.cli import main

FILES = {
    "shifts.csv": "shift,hours,Ida,Jo\nlong,11.5,3,3\nearly,7.5,2,1\nlate,4,2,1\nstandby,-,1,1",
    "staff.csv": "name,least,most,May\nIda,7,8,0\nJo,15.5,-,2.5",
    "days.csv": "day,Ida,Jo\n" + "\n".join(f"d{k},1,1" for k in range(6)),
    "owed.csv": "name,May\nIda,4\nJo,-",
    "form.csv": "Name,A,B\nIda,Art,Go\nJo,Art,Go\nKai,Art,Go\nLu,Go,Art",
    "times.csv": "shift,day,start,end,Ida\nnight,Sun,22:00,6:00,3\nlate,Mon,16:30,20:00,5",
}
HOURS = "shifts.csv --costs --people staff.csv --budget hours=least..most"
CLUBS = "--people form.csv --choices A,B --supply 3..4 --load 1 --optional"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, content in FILES.items():
        Path(name).write_text(content)
    return lambda line: (main(shlex.split(line)), *capsys.readouterr())


def rows_of(path, sheet):
    return list(openpyxl.load_workbook(path)[sheet].values)


def test_a_budget_is_read_exactly_and_its_columns_hold_no_values(run):
    problem = fm.read_problem("shifts.csv", people="staff.csv", budget={"HOURS": "least..most"})
    sizes = {"long": Fraction(23, 2), "early": Fraction(15, 2), "late": 4, "standby": 0}
    assert problem.budgets == {"hours": (sizes, {"Ida": (7, 8), "Jo": (Fraction(31, 2), None)})}
    assert list(problem.valuations) == ["Ida", "Jo"]


@pytest.mark.parametrize(
    "given, bounds",
    [
        ("7.5..37,5", (7.5, 37.5)),
        ("..1/3", (0, Fraction(1, 3))),
        ("2.5..", (2.5, None)),
        (12, (12, 12)),
        ((0.5, Decimal("9.25")), (0.5, 9.25)),
        ({"Jo": 4}, {"Jo": 4}),
    ],
)
def test_the_range_of_a_budget(run, given, bounds):
    assert fm.read_problem("shifts.csv", budget={"hours": given}).budgets["hours"][1] == bounds


def test_the_sizes_may_be_the_costs_too(run):
    options = {"agents": "A,B", "skip": "long", "costs": True}
    problem = fm.read_problem("shifts.csv", shared="hours", budget={"hours": "..12"}, **options)
    assert problem.valuations["A"]["early"] == -problem.budgets["hours"][0]["early"] == -7.5


def test_every_output_has_the_totals(run):
    code, out, err = run(f"allocate {HOURS} --out o.xlsx")
    table = [line.split()[:3] for line in out.splitlines()[:3]]
    assert code == 0 and [row[2] for row in table] == ["hours", "7.5", "15.5"]
    assert 'sum of "hours" for each agent: from "least" to "most"' in err
    assert [row[3] for row in rows_of("o.xlsx", "By person")] == ["hours", 7.5, 15.5]
    printed = json.loads(run(f"allocate {HOURS} --json --out o.csv")[1])
    assert printed["totals"] == {"hours": {"Ida": 7.5, "Jo": 15.5}}
    rows = csv.DictReader(Path("o.csv").read_text().splitlines())
    assert sum(float(row["hours"]) for row in rows if row["agent"] == "Jo") == 15.5
    assert run(f"check {HOURS} o.csv")[0] == run(f"check {HOURS} o.xlsx")[0] == 0


def test_check_shows_a_total_that_is_out_of_range(run):
    Path("mine.csv").write_text("Ida,long\nJo,early\nJo,late\nJo,standby")
    code, out, _ = run(f"check {HOURS} mine.csv")
    assert code == 1 and out.splitlines()[1].split()[:3] == ["Ida", "-3", "11.5"]
    assert 'budget "hours"' in out


def test_a_budget_that_cannot_be_met_names_its_flag(run):
    code, _, err = run("allocate shifts.csv --budget hours=..11")
    assert code == 3 and "hours" in err and "--budget" in err


def test_every_output_says_what_does_not_run(run):
    code, out, _ = run(f"allocate {CLUBS} --out o.xlsx")
    assert code == 0 and "given to nobody: Go." in out
    assert rows_of("o.xlsx", "By good")[2] == ("Go", 0, 4, "(does not run)")
    assert json.loads(run(f"check {CLUBS} o.xlsx --json")[1])["cancelled"] == ["Go"]
    assert run(f"check {CLUBS.removesuffix('--optional')} o.xlsx")[0] == 1


def test_what_is_carried_evens_out(run):
    code, out, err = run("allocate days.csv --costs --people owed.csv --carried May --json")
    assert code == 0 and 'from "May": Ida 4, Jo 0' in err
    assert json.loads(out)["utilities"] == {"Ida": -1, "Jo": -5}


@pytest.mark.parametrize(
    "rest, clash", [(0, False), ("10,5", False), (10.51, True), ("32/3", True)]
)
def test_rest_reaches_round_the_week(run, rest, clash):
    assert bool(fm.read_problem("times.csv", times="day,start,end", rest=rest).clashes) == clash


@pytest.mark.parametrize("seed", range(20))
def test_two_goods_clash_just_when_the_gap_is_too_short(seed):
    rng = random.Random(seed)
    starts = [rng.randrange(96) for _ in range(7)]
    spans = [(start, start + rng.randint(1, 14)) for start in starts]
    rest = rng.randrange(40) / 2
    lines = ["shift,start,end"]
    for k, span in enumerate(spans):
        lines.append(",".join([f"s{k}", *(f"2027-03-0{1 + h // 24} {h % 24}:00" for h in span)]))
    file = Upload("shifts.csv", "\n".join(lines).encode())
    clashes = fm.read_problem(file, agents="A", times="start,end", rest=rest).clashes or ()
    for (i, one), (j, other) in itertools.combinations(enumerate(spans), 2):
        gap = max(one[0] - other[1], other[0] - one[1])
        assert any({f"s{i}", f"s{j}"} <= set(each.goods) for each in clashes) == (gap < rest)


@pytest.mark.parametrize(
    "line, old, new, words",
    [
        (HOURS, "7.5", "-7.5", 'Row 3, column B ("hours") of shifts.csv: "-7.5" is negative'),
        (HOURS, "7.5", "7h", 'Row 3, column B ("hours") of shifts.csv: "7h" is not a number'),
        (HOURS, "7.5", "x", '"x" is not a number'),
        (HOURS, "7.5", "", 'Row 3, column B ("hours") of shifts.csv: The empty cell is needed'),
        (HOURS, "7,8", "7,", 'Row 2, column C ("most") of staff.csv: The empty cell is needed'),
        (HOURS, "7,8", "9,8", "makes --budget run from 9 down to 8"),
        (f"{HOURS} --budget Hours=3", "", "", "given twice"),
        (f"{HOURS} --carried May", "2.5", "-2.5", 'column D ("May") of staff.csv: "-2.5" is neg'),
        (f"{HOURS} --carried May", "2.5", "two", 'Row 3, column D ("May") of staff.csv: "two"'),
        (f"{HOURS} --carried May", "2.5", "", "The empty cell is needed by --carried"),
        ("shifts.csv --carried May", "", "", "needs --people"),
        ("shifts.csv --budget hours=0..most", "", "", "needs --people"),
        ("shifts.csv --budget hours=-1..3", "", "", "is negative"),
        ("shifts.csv --budget hours=0...5", "", "", "takes a range"),
        ("shifts.csv --budget hours=7-12", "", "", "takes a range"),
        ("shifts.csv --budget hours=7.5..7", "", "", "Turn it round"),
        ("shifts.csv --budget hours=1,234", "", "", "takes a range"),
        ("days.csv --load 1.5", "", "", "takes a range"),
        ("days.csv --rest 11", "", "", "--rest cannot be used without --times"),
        ("times.csv --times day,start,end --rest=-1", "", "", "cannot be negative"),
        ("times.csv --times day,start,end --rest 11h", "", "", '--rest gives "11h"'),
    ],
)
def test_bad_input_is_named(run, line, old, new, words):
    for name in ("shifts.csv", "staff.csv"):
        Path(name).write_text(FILES[name].replace(old, new))
    code, _, err = run(f"allocate {line}")
    assert code == 2 and words in err


@pytest.mark.parametrize(
    "rows, words",
    [
        ("a,Mon,1,2\nb,Mon,3,4", "may be a period"),
        ("a,Day 1,15:00,23:00\nb,Day 2,7:00,15:00", "on an unknown day"),
    ],
)
def test_rest_asks_where_the_gap_is_unknown(rows, words):
    file = Upload("t.csv", f"shift,day,start,end\n{rows}".encode())
    assert fm.read_problem(file, agents="A", times="day,start,end").clashes is None
    with pytest.raises(fm.InvalidInput, match=words):
        fm.read_problem(file, agents="A", times="day,start,end", rest=11)


def test_sizes_or_amounts_in_the_first_column_are_not_taken_for_names():
    shifts = Upload("shifts.csv", b"hours,shift\n8,day\n12,night")
    staff = Upload("staff.csv", b"May,name\n2,Ida\n0,Jo")
    options = {"people": staff, "budget": {"hours": "..20"}, "carried": "May"}
    for option, heading in (("goods", "shift"), ("name", "name")):
        with pytest.raises(fm.InvalidInput, match=f"names the rows, with `{option}`"):
            fm.read_problem(shifts, **options)
        options[option] = heading
    problem = fm.read_problem(shifts, **options)
    assert (problem.budgets["hours"][0]["night"], problem.carried["Ida"]) == (12, 2)


VALUES = {"Ida": {"a": 3, "b": 1, "c": 2}, "Jo": {"a": 1, "b": 5, "c": 1}}
SIZES = {"a": Fraction(1, 3), "b": Decimal("7.125"), "c": 0.5}
TERMS = [
    {"budgets": {"hours": (SIZES, (Fraction(1, 3), None))}, "optional": True},
    {
        "budgets": {"x, y": (SIZES, {"Ida": (0, 2.5), "Jo": (1, 9)}), "z": (SIZES, (0, 8))},
        "optional": ("b",),
        "carried": {"Jo": Fraction(2, 3), "Ida": 0},
    },
]


@pytest.mark.parametrize("terms", TERMS)
def test_the_terms_are_saved_exactly(run, terms):
    fm.save("saved.json", fm.WholeProblem(VALUES, **terms))
    found = fm.load("saved.json").problem
    assert found.terms == terms
    assert repr(found.budgets) == repr(terms["budgets"])  # so each number keeps its type
    book = Upload("values.xlsx", workbook_for(found))
    assert fm.read_problem(book).terms == terms


def test_flags_add_to_a_saved_file_but_replace_nothing(run):
    fm.save("plain.json", fm.WholeProblem(VALUES))
    added = fm.read_problem("plain.json", optional=True, carried={"Jo": 2})
    assert added.terms == {"optional": True, "carried": {"Jo": 2}}
    fm.save("full.json", fm.WholeProblem(VALUES, **TERMS[1]))
    for flags in ("--optional", "--carried May", "--budget z=3"):
        code, _, err = run(f"allocate full.json {flags}")
        assert code == 2 and "has its own" in err
    alone = fm.read_problem("full.json", agents="Jo")
    assert alone.carried == {"Jo": Fraction(2, 3)} and alone.budgets["x, y"][1] == {"Jo": (1, 9)}


@pytest.mark.parametrize(
    "change, words",
    [
        (lambda book: book.remove(book["Budgets"]), 'no range for "hours"'),
        (lambda book: book["Values"].delete_cols(4), 'headed "its size: hours"'),
        (lambda book: book["Values"].cell(2, 4, -1), "is negative"),
        (lambda book: book["Values"].cell(2, 3, "maybe"), "yes or no"),
        (lambda book: book["Budgets"].cell(2, 2, "3-4"), "is not like"),
    ],
)
def test_half_a_budget_in_a_workbook_is_refused(change, words):
    book = openpyxl.load_workbook(io.BytesIO(workbook_for(fm.WholeProblem(VALUES, **TERMS[0]))))
    change(book)
    book.save(file := io.BytesIO())
    with pytest.raises(fm.InvalidInput, match=words):
        fm.read_problem(Upload("values.xlsx", file.getvalue()))
