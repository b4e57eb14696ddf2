"""The editor's edits and files, with no widgets."""

import io
import random
from dataclasses import fields, replace
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

import openpyxl
import pytest
from sheets import workbook_for

import fair_matroid as fm
from fair_matroid.io import entries
from fair_matroid.io.entries import editable
from fair_matroid.io.files import Upload
from fair_matroid.io.write import allocation_bytes
from fair_matroid.ui.editor import tables
from fair_matroid.ui.editor.facts import facts_of, problem_from, with_new
from fair_matroid.ui.editor.inputs import SOURCE, Inputs
from fair_matroid.ui.editor.state import EditorState
from fair_matroid.ui.editor.uploads import with_inputs

SHIFTS = fm.LaminarMatroid({"Mon": (["am", "pm"], 1), "week": (["am", "pm", "sun"], 2)})
VALUES = {"Ann": {"am": 5, "pm": 1, "sun": 2}, "Bo": {"am": 4, "pm": Fraction(1, 3), "sun": 0}}
FULL = editable(
    fm.WholeProblem(
        VALUES | {"Ann": {"am": 5, "pm": 1, "sun": Fraction(-2, 3)}},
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
        lottery=False,
        budgets={"hours": ({"am": 7.5, "pm": 4, "sun": 0}, {"Ann": (0, 12), "Bo": (4, None)})},
        optional=["sun"],
    )
)
# What is carried is for goods alone or chores alone, so it needs a problem of its own.
OWING = editable(fm.WholeProblem(VALUES, SHIFTS, carried={"Bo": 2.5}, optional=True, supply=2))
VALUE, PEOPLE, ITEMS = tables.values_table, tables.people_table, tables.goods_table
LIMITS, QUOTAS, BUDGETS = tables.limits_table, tables.quotas_table, tables.budgets_table
OTHER = editable(fm.WholeProblem({"Di": {"rug": 1}}))


def parts(problem):
    """Everything that a problem says, in a form that can be compared."""
    problem = editable(problem)
    goods = problem.matroid.goods
    subsets = (s for size in range(len(goods) + 1) for s in combinations(goods, size))
    independent = {frozenset(s) for s in subsets if problem.matroid.is_independent(s)}
    return problem.valuations, independent, problem.forbidden, problem.terms


class Read(NamedTuple):
    problem: fm.WholeProblem
    account: str
    alerts: list[str]


def state_of(problem, bundles=None):
    return EditorState(facts_of(problem), problem.check(bundles or {}).allocation, improve=True)


def typed_in(state, table, row, column, text):
    """The state after typing in one cell. A row or column of None is the heading."""
    sheet = table(state)
    view = sheet.view()
    i = -1 if row is None else view.rows.index(row)
    return sheet.typed_in(state, [(i, -1 if column is None else view.columns.index(column), text)])


def typed(problem, *cell):
    """The problem after typing in one cell, once it is checked."""
    edited = typed_in(state_of(problem), *cell).problem
    edited.to_instance()
    return edited


def added(problem, kind):
    return problem_from(with_new(facts_of(problem), kind))


def read_upload(file, present, **options):
    """What comes of an upload. The reader's question is raised."""
    state = with_inputs(state_of(present), Inputs({SOURCE: file}, options))
    if state.question:
        raise fm.InvalidInput(state.question)
    return Read(state.problem, " ".join(state.remarks), list(state.alerts))


def after_spreadsheet(problem, change, present=OTHER):
    book = openpyxl.load_workbook(io.BytesIO(workbook_for(problem)))
    change(book)
    book.save(file := io.BytesIO())
    return read_upload(Upload("values.xlsx", file.getvalue()), present)


def test_an_edit_makes_a_new_problem():
    barred = typed(FULL, VALUE, "pm", "Ann", "X")
    assert barred.forbidden == {"Bo": ("sun",), "Ann": ("pm",)}
    allowed = typed(barred, VALUE, "pm", "Ann", "2/3")
    assert allowed.forbidden == {"Bo": ("sun",)}
    assert [p.valuations["Ann"]["pm"] for p in (FULL, barred, allowed)] == [1, 1, Fraction(2, 3)]


@pytest.mark.parametrize("typed", ["2", "0..3", "1..", "any"])
def test_a_range_shows_as_it_was_typed(typed):
    assert entries.range_text(entries.typed_range(typed, "supply", "A supply")) == typed


@pytest.mark.parametrize(
    "cell, words",
    [
        ((VALUE, "am", "Bo", "nan"), "not a number"),
        ((PEOPLE, "Bo", "how many items", "2-3"), "not like 2, 0..3"),
        ((PEOPLE, "Bo", "how many items", "2.5"), "not like 2, 0..3"),
        ((ITEMS, "am", "how many people", "3..1"), "larger number first"),
        ((PEOPLE, "Bo", None, " Ann "), "Another agent"),
        ((ITEMS, "am", None, "pm"), "Another good"),
        ((LIMITS, "Mon", None, "week"), "Another limit"),
        ((LIMITS, "Mon", "at most", "-1"), '"Mon" must be an integer'),
        ((tables.own_limits_table, "late", "Bo", "2"), '"late" would cross another'),
        ((PEOPLE, "Bo", "weight", "0"), 'weight of "Bo" .* above 0'),
        ((PEOPLE, "Bo", "weight", "-1/2"), "above 0"),
        ((PEOPLE, "Bo", "weight", "x"), '"weight" of "Bo" .* not a number'),
        ((QUOTAS, "cap", None, "cover"), "Another quota"),
        ((QUOTAS, "cap", "how many", "2..1"), "larger number first"),
        ((QUOTAS, "cap", "of these items", "am, tue"), '"cap" names .*"tue"'),
        ((QUOTAS, "cap", "go to these people", "Di"), '"cap" names .*"Di"'),
        ((ITEMS, "am", "hours", "-2"), 'size of "am" in budget "hours" .* negative'),
        ((ITEMS, "am", "hours", "long"), '"hours" of "am" .* not a number'),
        ((ITEMS, "am", "optional", "perhaps"), "yes or no"),
        ((PEOPLE, "Bo", "hours", "9..8.5"), "larger number first"),
        ((PEOPLE, "Bo", "carried", "3"), "goods alone or chores alone"),
    ],
)
def test_bad_entries_are_refused(cell, words):
    with pytest.raises(fm.InvalidInput, match=words):
        typed(FULL, *cell)


@pytest.mark.parametrize("problem", [FULL, OWING])
def test_the_facts_hold_the_whole_problem(problem):
    assert parts(problem_from(facts_of(problem))) == parts(problem)
    assert parts(after_spreadsheet(problem, lambda _: None).problem) == parts(problem)


def test_two_limits_of_one_name_both_keep_her_capacity():
    twice = fm.LaminarMatroid([fm.Limit("day", ("am", "pm"), 1), fm.Limit("day", ("sun",), 1)])
    problem = problem_from(facts_of(fm.WholeProblem(VALUES, twice, capacities={"Bo": {"day": 0}})))
    for good in ("am", "sun"):
        assert (
            problem.check({"Ann": [good]}).feasible and not problem.check({"Bo": [good]}).feasible
        )


def test_every_term_follows_a_new_name():
    edited = typed(FULL, PEOPLE, "Bo", None, "Bob")
    edited = typed(edited, PEOPLE, "Ann", None, "Anna")
    edited = typed(edited, ITEMS, "sun", None, "sat")
    edited = typed(edited, ITEMS, "am", None, "early")
    edited = typed(edited, LIMITS, "week", None, "all")
    assert list(edited.valuations) == ["Anna", "Bob"] and edited.forbidden == {"Bob": ("sat",)}
    assert editable(edited).terms == {
        "supply": {"sat": (0, 1)},
        "loads": {"Bob": (1, None)},
        "capacities": {"Bob": {"all": 1}},
        "clashes": [("late", ("pm", "sat"), 1)],
        "pinned": {"Anna": ("early",)},
        "quotas": {
            "cover": (("early", "sat"), (1, None), ("Anna",)),
            "cap": (("pm", "sat"), (0, 2)),
        },
        "chores": True,
        "weights": {"Bob": Fraction(1, 3)},
        "previous": {"Anna": ("early", "sat"), "Bob": ("pm",)},
        "lottery": False,
        "budgets": {
            "hours": ({"early": 7.5, "pm": 4, "sat": 0}, {"Anna": (0, 12), "Bob": (4, None)})
        },
        "optional": ("sat",),
    }


def test_a_quota_that_loses_its_last_agent_does_not_become_one_on_everyone():
    edited = typed(typed(FULL, PEOPLE, "Ann", None, ""), ITEMS, "sun", None, "")
    assert edited.quotas == {"cover": (("am",), (1, None), ()), "cap": (("pm",), (0, 2))}
    assert edited.previous == {"Bo": ("pm",)}
    assert after_spreadsheet(edited, lambda _: None).problem.quotas == edited.quotas


@pytest.mark.parametrize("name", ["everyone", "nobody", '=1, "a"'])
def test_an_agent_of_any_name_stays_in_her_quota(name):
    edited = typed(FULL, PEOPLE, "Ann", None, name)
    assert parts(after_spreadsheet(edited, lambda _: None).problem) == parts(edited)


def test_the_full_problem_states_every_term():
    """A new term must join FULL, so that renaming, workbooks and uploads are tested with it."""
    unset = [field.name for field in fields(FULL) if getattr(FULL, field.name) is None]
    assert unset == ["carried", "account"] and OWING.carried


@pytest.mark.parametrize("problem", [FULL, OWING])
def test_no_part_of_a_problem_keeps_an_old_name(problem):
    for table, names in ((PEOPLE, VALUES), (ITEMS, SHIFTS.goods)):
        for name in names:
            problem = typed(problem, table, name, None, name.upper())
    assert [name for name in [*VALUES, *SHIFTS.goods] if repr(name) in repr(parts(problem))] == []


def test_what_holds_for_all_holds_for_a_newcomer():
    problem = typed(added(OWING, "budget"), BUDGETS, "Budget 1", "for every person", "0..7.5")
    grown = added(added(problem, "good"), "agent")
    assert (grown.optional, grown.supply, grown.carried) == (True, (2, 2), {"Bo": 2.5})
    assert grown.budgets == {"Budget 1": ({}, (0, 7.5))}
    grown = added(added(FULL, "good"), "agent")
    assert grown.budgets == FULL.budgets and grown.optional == ["sun"]


@pytest.mark.parametrize(
    "matroid, rank",
    [
        (SHIFTS, 2),
        (fm.LaminarMatroid({"Mon": (["am", "pm"], 1)}, SHIFTS.goods), 3),
        (fm.UniformMatroid(SHIFTS.goods, 2), 2),
        (fm.PartitionMatroid([(SHIFTS.goods, 2)]), 2),
        (fm.PartitionMatroid([(["am", "pm"], 1), (["sun"], 1)]), 3),
        (fm.TransversalMatroid(dict.fromkeys(SHIFTS.goods, ["desk"]), {"desk": 2}), 3),
        (fm.GraphicMatroid({"am": (1, 2), "pm": (2, 3), "sun": (3, 1)}), 3),
    ],
)
def test_goods_are_added_and_renamed_in_each_class_of_matroid(matroid, rank):
    edited = added(editable(fm.WholeProblem(VALUES, matroid)), "good")
    edited = typed(edited, ITEMS, "am", None, "early")
    assert edited.matroid.goods == ("early", "pm", "sun", "Item 4")
    assert edited.matroid.rank() == rank


def test_the_goods_of_an_oracle_are_fixed():
    problem = editable(fm.WholeProblem(VALUES, fm.OracleMatroid(SHIFTS.goods, lambda _: True)))
    with pytest.raises(fm.InvalidInput, match="this oracle matroid can be changed only in Python"):
        added(problem, "good")
    with pytest.raises(fm.InvalidInput, match="only in Python"):
        typed(problem, ITEMS, "am", None, "")


def test_a_pin_can_be_moved():
    assert typed(FULL, ITEMS, "am", "must go to", "Bo").pinned == {"Bo": ("am",)}


@pytest.mark.parametrize(
    "matroid", [fm.UniformMatroid(SHIFTS.goods, 2), fm.PartitionMatroid([(SHIFTS.goods, 2)])]
)
def test_a_partition_keeps_its_guarantee_as_a_list_of_limits(matroid):
    problem = fm.WholeProblem(dict.fromkeys("ABCD", VALUES["Ann"]), matroid)
    assert problem_from(facts_of(problem)).allocate().guarantee == problem.allocate().guarantee


def test_a_limit_outlives_being_equal_to_another():
    edited = typed(FULL, ITEMS, "sun", None, "")
    assert [limit.name for limit in entries.limits_of(edited)] == ["Mon", "week", "late"]


def test_random_limits_hold_whether_or_not_they_cross():
    rng = random.Random(0)
    plain = editable(fm.WholeProblem([[1] * 5]))
    for _ in range(30):
        limits = [fm.Limit(k, tuple(rng.sample(range(5), rng.randrange(5))), 1) for k in range(4)]
        edited = problem_from(facts_of(replace(plain, clashes=limits)))
        for pair in combinations(range(5), 2):
            fits = not any(set(pair) <= set(limit.goods) for limit in limits)
            assert edited.check([pair]).feasible == fits


def test_copies_are_edited_and_moved_as_one_row():
    values, matroid, _ = fm.copies({agent: {"p": 1} for agent in "ABC"}, 2)
    problem = editable(fm.WholeProblem(values, matroid))
    renamed = typed(problem, ITEMS, "p", None, "q")
    assert renamed.matroid.goods == (fm.Copy("q", 1), fm.Copy("q", 2))
    state = state_of(problem, {"A": ["p"], "B": ["p"]})
    with pytest.raises(fm.InvalidInput, match="only 2 copies"):
        typed_in(state, tables.roster_table, "p", "goes to", "A, B, C")
    moved = typed_in(state, tables.roster_table, "p", "goes to", "B, C")
    assert moved.result.items == {"A": (), "B": ("p",), "C": ("p",)}
    assert after_spreadsheet(problem, lambda _: None).problem.terms == {"supply": (2, 2)}


@pytest.mark.parametrize(
    "matroid",
    [
        SHIFTS,
        fm.LaminarMatroid({'=1, "a"': (["am", "pm"], 1), "week": (SHIFTS.goods, 2)}),
        fm.TransversalMatroid({"am": ["a,b"], "pm": ["a,b", "c"], "sun": ["a,b"]}, {"a,b": 2}),
        fm.GraphicMatroid({"am": ("u", "v"), "pm": ("v", "u"), "sun": ("v", "w")}),
    ],
)
def test_a_workbook_holds_the_whole_problem(matroid):
    own = FULL.capacities if matroid.kind == "laminar" else None
    problem = editable(replace(FULL, matroid=matroid, capacities=own))
    assert parts(after_spreadsheet(problem, lambda _: None).problem) == parts(problem)
    assert after_spreadsheet(problem, lambda _: None, present=problem).alerts == []


def test_limits_survive_work_in_a_spreadsheet():
    def work(book):
        sheet = book["Values"]
        sheet["A2"] = "early"
        sheet.delete_rows(4)
        sheet.append(["tue", "week", None, None, "cap", None, "no", 4, 1, 2.5])
        sheet.append(["wed", None, None, None, None, None, "no", 4, 1])
        sheet["K1"] = "Cy"
        book["Limits"]["B3"] = 3
        book["Limits"]["C3"] = None  # the week is no longer on all the goods

    problem, _, alerts = after_spreadsheet(FULL, work, present=FULL)
    assert entries.limits_of(problem) == [
        ("Mon", ("early", "pm"), 1),
        ("week", ("early", "pm", "tue"), 3),
        ("late", ("pm",), 1),
    ]
    assert problem.pinned == {"Ann": ("early",)} and problem.valuations["Bo"]["tue"] == 2.5
    assert list(problem.valuations) == ["Ann", "Bo", "Cy"]
    assert problem.quotas["cap"] == (("pm", "tue"), (0, 2))
    assert "Dropped: from the quotas, am (cover), sun (cover), sun (cap)." in alerts
    assert "New, and under no limit: wed." in alerts


@pytest.mark.parametrize(
    "sheet, cell, value, words",
    [
        ("Values", "B2", "Mno", 'Row 2.*names "Mno", which is not on the sheet "Limits"'),
        ("Values", "B1", "groups", "lost its column"),
        ("Values", "A3", "am", "Row 3.*a name that no other row has"),
        ("Values", "J1", "Bob", '"Bo", which is not an agent; the nearest is "Bob"'),
        ("Values", "I3", "lots", 'Row 3, column I .*"lots" is neither a number nor x'),
        ("Limits", "B2", None, "whole number"),
        ("Limits", "C2", "am", 'must say "all"'),
        ("Values", "E2", "covre", 'Row 2.*names "covre", which is not on the sheet "Quotas"'),
        ("Values", "F2", "Di", 'Row 2.*names "Di", which is not an agent'),
        ("Quotas", "C2", "Di", '"cover".*"Di"'),
        ("Quotas", "B1", "range", 'sheet "Quotas" is headed "units"'),
        ("Weights", "A2", "Bob", '(?i)weight.*"Bob"'),
        ("Weights", "B2", 0, '(?i)weight.*"Bo"'),
        ("Settings", "B2", "maybe", "yes or no"),
        ("Settings", "B2", "no", 'is negative.*"Chores"'),
    ],
)
def test_slips_in_a_spreadsheet_are_named(sheet, cell, value, words):
    def slip(book):
        book[sheet][cell] = value

    with pytest.raises(fm.InvalidInput, match=words):
        after_spreadsheet(FULL, slip)


def test_a_plain_table_with_one_more_row_keeps_every_term():
    table = b"good,Ann,Bo\nam,5,4\npm,1,1\nsun,2,x\ntue,1,1\n"
    problem, _, alerts = read_upload(Upload("values.csv", table), FULL)
    assert problem.matroid.limits == (("Mon", ("am", "pm"), 1), ("week", (*SHIFTS.goods, "tue"), 2))
    assert editable(problem).terms == FULL.terms
    assert alerts == []


def test_whatever_an_upload_drops_is_named():
    reading = read_upload(Upload("other.csv", b"good,Di,Ed\nrug,1,2\n"), FULL)
    assert reading.alerts == [
        "Dropped: the limits Mon, week, late.",
        "Dropped: the quotas cover, cap.",
        "Dropped: the budgets hours.",
        "Dropped: the supply of sun.",
        "Dropped: as optional, sun.",
        "Dropped: the loads of Bo.",
        "Dropped: the own capacities for week (Bo).",
        "Dropped: the pins on am (Ann).",
        "Dropped: the x on sun (Bo).",
        "Dropped: from the kept roster, am (Ann), sun (Ann), pm (Bo).",
        "Dropped: the weights of Bo.",
    ]


def test_a_saved_problem_comes_back_whole():
    content = allocation_bytes(FULL.allocate(), "json")
    assert parts(read_upload(Upload("instance.json", content), OTHER).problem) == parts(FULL)


def test_a_plain_table_may_have_negative_values_as_chores():
    table = Upload("values.csv", b"good,Ann,Bo\nam,-5,-4\npm,1,-1\nsun,-2,x\n")
    problem, _, alerts = read_upload(table, FULL, chores=True)
    assert problem.valuations["Bo"]["am"] == -4 and problem.chores and alerts == []
    with pytest.raises(fm.InvalidInput, match="chores=True"):
        read_upload(table, OTHER)


def test_options_replace_the_editors_terms_and_keep_the_others():
    table = Upload("values.csv", b"good,Ann,Bo\nam,5,4\npm,1,1\nsun,2,x\nshare,2,1\n")
    problem = read_upload(table, FULL, costs=True, weights="share").problem
    assert problem.valuations["Bo"]["am"] == -4 and problem.weights == {"Ann": 2, "Bo": 1}
    assert problem.quotas == FULL.quotas


def test_a_clash_on_all_the_goods_holds_for_a_new_one():
    roles = fm.TransversalMatroid({good: [good] for good in SHIFTS.goods})
    problem = editable(fm.WholeProblem(VALUES, roles, clashes={"week": (SHIFTS.goods, 2)}))
    assert not added(problem, "good").check([["am", "pm", "Item 4"], []]).feasible


def test_a_new_good_is_no_copy_of_the_only_item():
    values, matroid, _ = fm.copies({agent: {"p": 1} for agent in "AB"}, 2)
    edited = added(editable(fm.WholeProblem(values, matroid)), "good")
    assert edited.matroid.rank() == 2


@pytest.mark.parametrize("limits", [None, "Mon"])
def test_a_new_row_comes_under_a_limit_on_all_the_goods(limits):
    problem = editable(fm.WholeProblem(VALUES, SHIFTS))
    reading = after_spreadsheet(problem, lambda book: book["Values"].append(["eve", limits, 1, 1]))
    assert reading.problem.matroid.limit("week").goods == ("am", "pm", "sun", "eve")
    assert "so also on eve" in reading.account


def test_a_new_good_counts_towards_a_quota_on_all_the_goods_and_no_other():
    quotas = {"juniors": (SHIFTS.goods, (0, 2), ["Ann"]), "early": (["am"], (0, 1), ["Ann"])}
    problem = editable(fm.WholeProblem(VALUES, quotas=quotas))

    def add_a_row(book):
        book["Values"].append(["Item 4"])

    for edited in (added(problem, "good"), after_spreadsheet(problem, add_a_row)[0]):
        assert not edited.check([["am", "pm", "Item 4"], ["sun"]]).feasible
        assert edited.check([["am", "Item 4"], ["pm", "sun"]]).feasible


PLAIN = editable(
    fm.WholeProblem(
        {"Ann": {"am": 5, "pm": 1.5, "sun": 2}, "Bo": {"am": 4, "pm": 3}}, SHIFTS, {"Bo": ["sun"]}
    )
)


def own_table(*rows, present=PLAIN):
    return read_upload(Upload("values.csv", "\n".join(rows).encode()), present)


@pytest.mark.parametrize(
    "column, row",
    [
        (["Total", 9, 4.5, 2], []),
        ([], ["Total", None, 8.5, 7]),
        (["Total", 9, 4.5, 2], ["Sum", None, 8.5, 7]),
        (["Total", 9, 4.5, 2], ["Total", None, 8.5, 7, 15.5]),
    ],
)
def test_totals_in_a_workbook_are_skipped_and_named(column, row):
    def add_totals(book):
        for k, cell in enumerate(column, 1):
            book["Values"].cell(k, 5, cell)
        book["Values"].append(row)

    reading = after_spreadsheet(PLAIN, add_totals)
    assert parts(reading.problem) == parts(PLAIN)
    assert reading.account.count("Skipped") == bool(column) + bool(row)


def test_a_stale_total_is_asked_about():
    sheet = Upload("values.csv", b"good,its limits,Ann,Bo,Total\nam,Mon,5,4,20\npm,Mon,1,3,30")
    with pytest.raises(fm.InvalidInput, match='skip="Total"'):
        read_upload(sheet, PLAIN)
    assert list(read_upload(sheet, PLAIN, skip="Total").problem.valuations) == ["Ann", "Bo"]


def test_an_agent_whom_the_editor_has_is_never_a_total():
    present = typed(added(PLAIN, "agent"), PEOPLE, "Person 3", None, "Total")
    rows = ["good,its limits,Ann,Bo,Total", "am,Mon,5,4,9", "pm,Mon,1,3,4"]
    assert list(own_table(*rows, present=present).problem.valuations) == ["Ann", "Bo", "Total"]


def test_a_new_good_does_not_join_a_limit_on_the_goods_that_stay():
    table = Upload("values.csv", b"good,Ann,Bo\nam,5,4\npm,7,9\ntue,3,3\n")
    assert read_upload(table, PLAIN).problem.matroid.limit("Mon").goods == ("am", "pm")
