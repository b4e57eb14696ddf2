"""The editor, driven through its controls with no browser."""

import gc
import io
import random
from fractions import Fraction
from pathlib import Path

import instances
import ipywidgets as w
import openpyxl
import oracle
import pytest
from screen import cell, control, enter, press, shown, upload, walk

import fair_matroid as fm
from fair_matroid.io.files import Upload
from fair_matroid.io.reading.options import OPTIONS
from fair_matroid.paper.setting import roster, roster_values
from fair_matroid.ui.editor.inputs import label_of
from fair_matroid.ui.editor.work import page
from fair_matroid.ui.widgets import Pictures

EXAMPLES = Path(__file__).parents[3] / "examples"
ITEMS, PEOPLE = "Table of items", "Table of people"
WORDS, WORTH = "What the words are worth", "a number, or x to forbid"
WORKBOOK, COPY = "Download a workbook to edit", "Download a copy to reopen"
DUTIES = """shift,day,Ann,Bo,Cy,Di
m1,Mon,5,4,9,2
m2,Mon,1,7,3,8
t1,Tue,6,2,8,4
t2,Tue,9,3,2,7
w1,Wed,4,8,5,3
w2,Wed,7,6,1,9
"""


@pytest.fixture(autouse=True)
def no_pictures(monkeypatch):
    """Drawing takes most of an edit's time, and these tests do not look at it."""
    monkeypatch.setattr(Pictures, "show", lambda *_: None)


def downloaded(editor, label):
    files = []
    editor.link.download = lambda name, data: files.append(data)
    press(editor, label)
    return files[0]


def holder(editor, item):
    return cell(editor, "Roster", item, "goes to")


def ward(editor=None):
    """Costs from a file, with one shift a day."""
    editor = editor or fm.explore()
    upload(editor, ITEMS, "duties.csv", DUTIES)
    control(editor, "Costs").value = True
    control(editor, "Limits").value = "day=1"
    return editor


def workshops(editor):
    upload(editor, ITEMS, "responses.csv", (EXAMPLES / "responses.csv").read_bytes())
    upload(editor, ITEMS, "workshops.csv", (EXAMPLES / "workshops.csv").read_bytes())
    for word, worth in {"love to": "3", "maybe": "1", "no": "x"}.items():
        enter(editor, WORDS, word, WORTH, worth)
    control(editor, "People for each item").value = "0..seats"
    control(editor, "Times").value = "day,start,end"
    return editor


def test_edits_errors_and_reset():
    values = roster_values()
    editor = fm.explore(values, roster())
    start = editor.result.bundles
    enter(editor, "Values", "wed-pm", "Bo", "1000")
    assert "wed-pm" in editor.result.bundles["Bo"] and values == roster_values()
    good = editor.result
    for place, typed, words in [
        (("Values", "wed-pm", "Bo"), "-1", "negative"),
        (("Values", "wed-pm", "Bo"), "<i>", "&lt;i&gt;"),
        (("Limits", "week", "at most"), "3", "11 goods"),
        (("Limits", "week", "at most"), "4.5", "an integer"),
        (("Values", None, "Bo"), "Ann", "Another agent"),
    ]:
        enter(editor, *place, typed)
        assert words in editor.message.value and editor.result is good
    enter(editor, "Limits", "week", "at most", "4")
    assert editor.problem.matroid.limit("week").capacity == 4 and not editor.message.value
    press(editor, "Randomize")
    assert editor.problem.valuations != values
    press(editor, "Reset")
    assert editor.result.bundles == start and cell(editor, "Limits", "week", "at most") == "5"


def test_edits_leak_no_widgets():
    def alive():
        gc.collect()
        return sum(isinstance(each, w.Widget) for each in gc.get_objects())

    editor = fm.explore({"A": {"p": 1}, "B": {"p": 2}})
    before = alive()
    for k in range(12):
        enter(editor, "Values", "p", "A", str(k))
    assert alive() == before and editor.result.utilities["A"] == 11


@pytest.mark.parametrize("make", instances.TIGHT[:-1])
def test_the_code_recreates_the_result(make):
    rng = random.Random(0)
    matroid = make(rng, 12, 4).matroid
    values = {i: {g: Fraction(rng.randrange(9), 3) for g in matroid.goods} for i in range(4)}
    editor = fm.explore(values, matroid)
    press(editor, "Draw again")
    exec(editor.code, names := {})
    assert names["result"].bundles == editor.result.bundles


def test_a_large_problem_is_one_sheet_or_is_refused():
    editor = fm.explore([[1] * 900] * 10)
    enter(editor, "Values", "899", "9", "5")
    assert editor.problem.valuations[9][899] == 5 and len(list(walk(editor))) < 400
    for widget in (fm.explore, fm.stepper, fm.allocate_yourself):
        with pytest.raises(fm.InvalidInput, match="too many"):
            widget([[1] * 1001] * 3, None)


def test_a_problem_is_built_with_no_python_and_undone():
    editor = fm.explore()
    first = editor.problem
    for label in ("Add person", "Add item", "Add limit", "Add quota"):
        press(editor, label)
    enter(editor, "Values", None, "Person 4", "Di")
    enter(editor, "Values", "Item 6", None, "sun")
    enter(editor, "Values", "wed", None, "")
    enter(editor, "Limits", "Limit 3", "of these items", "all")
    enter(editor, "Own limits", "Limit 3", "Ann", "1")
    enter(editor, "Quotas", "Quota 1", "of these items", "sun")
    enter(editor, "Quotas", "Quota 1", "go to these people", "Di")
    enter(editor, "Quotas", "Quota 1", "how many", "1")
    enter(editor, "Items", "mon-pm", "must go to", "Ann")
    enter(editor, "How many", "items for every person", "for all", "1..")
    assert cell(editor, "Limits", "Limit 3", "at most") == "2"  # five items, for four people
    assert editor.result.bundles["Ann"] == ("mon-pm",) and holder(editor, "sun") == "Di"
    assert "wed" not in editor.problem.matroid.goods and all(editor.result.bundles.values())
    while not control(editor, "Undo").disabled:
        press(editor, "Undo")
    assert editor.problem is first


def test_a_pasted_block_is_one_step_and_is_taken_whole_or_not_at_all():
    editor = fm.explore()
    paste = editor.controls.sheets["Values"].on_edit
    paste([(0, 0, "70"), (0, 1, "many")])
    assert editor.problem.valuations["Ann"]["mon-am"] == 8
    paste([(-1, 0, "Al"), (0, -1, "dawn"), (0, 0, "70"), (0, 1, "x")])
    assert editor.problem.valuations["Al"]["dawn"] == 70 and holder(editor, "dawn") == "Al"
    assert editor.problem.forbidden == {"Bo": ("dawn",)} and len(editor.controls.earlier) == 1


def test_an_impossible_step_can_be_kept_on_the_way_to_a_possible_one():
    editor = fm.explore([[1, 2], [2, 1]], loads=1)
    enter(editor, "How many", "items for every person", "for all", "2")
    press(editor, "Keep the change anyway")
    assert "Nothing is handed out" in editor.verdict.value
    enter(editor, "How many", "people for every item", "for all", "2")
    assert editor.result.bundles == {0: (0, 1), 1: (0, 1)}


def test_a_move_by_hand_is_judged_and_outlasts_a_new_name():
    worth = {"piano": 9, "lamp": 3, "rug": 2}
    editor = fm.explore({"Ann": worth, "Bo": worth})
    for item in worth:
        enter(editor, "Roster", item, "goes to", "Ann")
    enter(editor, "Values", None, "Ann", "Anna")
    assert oracle.unfair_pairs(editor.problem.valuations, editor.result.bundles)
    assert "Not fair." in editor.verdict.value and holder(editor, "rug") == "Anna"
    assert b"Not fair." in downloaded(editor, "Download the roster")
    press(editor, "Allocate again")
    assert not oracle.unfair_pairs(editor.problem.valuations, editor.result.bundles)


def test_a_kept_roster_keeps_a_move_by_hand_and_still_marks_it():
    editor = fm.explore({"Ann": {"a": 5, "b": 1}, "Bo": {"a": 1, "b": 5}})
    control(editor, "Keep the roster").value = True
    enter(editor, "Roster", "a", "goes to", "Bo")
    enter(editor, "Roster", "b", "goes to", "Ann")
    enter(editor, "Values", "a", "Ann", "6")
    assert holder(editor, "a") == "Bo" and cell(editor, "Roster", "a", "was with") == "Ann"


def test_the_lottery_is_drawn_again_from_a_seed_that_is_shown():
    values = dict.fromkeys(["Ida", "Jon", "Kim"], {"piano": 5})
    editor = fm.explore(values)
    winners = set()
    for seed in range(1, 12):
        press(editor, "Draw again")
        assert control(editor, "Seed").value == seed
        assert editor.result.bundles == fm.allocate(values, seed=seed).bundles
        winners.add(holder(editor, "piano"))
    assert winners == set(values)


def test_costs_are_shown_and_typed_as_costs_and_an_x_covers_one():
    editor = ward()
    assert cell(editor, "Values", "m1", "Cy") == "9"
    enter(editor, "Values", "m1", "Cy", "5")
    enter(editor, "Values", "m1", "Cy", "x")
    assert editor.problem.forbidden == {"Cy": ("m1",)}
    enter(editor, "Values", "m1", "Cy", "")
    assert editor.problem.valuations["Cy"]["m1"] == -5 and not editor.problem.forbidden
    assert cell(editor, "Values", "m1", "Cy") == "5"


def test_a_control_changes_only_what_it_names():
    editor = ward()
    enter(editor, "People", "Bo", "weight", "1/2")
    enter(editor, "Values", "m2", "Ann", "x")
    enter(editor, "Values", "t1", "Di", "3")
    enter(editor, "Values", None, "Cy", "Cyrus")
    enter(editor, "Limits", "day Mon", None, "Monday")
    control(editor, "Keep the roster").value = True
    before, kept = editor.problem, editor.result.bundles
    control(editor, "Items for each person").value = "0..3"
    after = editor.problem
    assert after.loads == (0, 3) and after.weights == {"Bo": Fraction(1, 2)}
    assert after.valuations == before.valuations and after.forbidden == {"Ann": ("m2",)}
    assert after.matroid.limits == before.matroid.limits and editor.result.bundles == kept
    control(editor, "Limits").value = ""
    assert not editor.problem.matroid.limits and editor.problem.weights == after.weights
    assert "Dropped: the limits Monday, day Tue, day Wed." in shown(editor)


def test_changes_are_counted_from_the_last_roster_that_was_published_or_downloaded():
    editor = ward()
    press(editor, "Publish this roster")
    for item in ("m1", "w2", "t1"):
        announced = {shift: holder(editor, shift) for shift in editor.problem.matroid.goods}
        enter(editor, "Values", item, announced[item], "x")
        for shift, then in announced.items():
            expected = "" if holder(editor, shift) == then else then
            assert cell(editor, "Roster", shift, "was with") == expected
        assert "since the roster was published" in editor.verdict.value
        downloaded(editor, "Download the roster")


def test_the_workbook_carries_the_roster_and_has_costs_as_costs():
    editor = ward()
    for _ in range(2):  # a roster that the solver would not choose again
        enter(editor, "Values", "m1", holder(editor, "m1"), "99")
    kept = editor.result.bundles
    book = openpyxl.load_workbook(io.BytesIO(downloaded(editor, WORKBOOK)))
    assert [each.value for each in book["Values"][3]][-4:] == [1, 7, 3, 8]
    book["Values"].cell(3, book["Values"].max_column, 7)
    book.save(file := io.BytesIO())
    assert fm.read_problem(Upload("v.xlsx", file.getvalue())).previous == kept
    for again in (editor, fm.explore()):
        upload(again, ITEMS, "values.xlsx", file.getvalue())
        assert again.problem.valuations["Di"]["m2"] == -7 and again.result.bundles == kept
        assert cell(again, "Values", "m2", "Di") == "7"


def test_a_saved_roster_comes_back_as_saved_and_is_kept():
    editor = ward()
    enter(editor, "Roster", "m1", "goes to", "")
    again = fm.explore()
    upload(again, ITEMS, "instance.json", downloaded(editor, COPY))
    assert again.result.bundles == editor.result.bundles and "As saved." in again.verdict.value
    assert control(again, "Keep the roster").value


def test_workshops_and_a_form_are_combined_and_a_newer_form_keeps_the_words():
    editor = workshops(fm.explore())
    options = {"scale": "love to=3,maybe=1,no=x", "supply": "0..seats", "times": "day,start,end"}
    stated = fm.read_problem(
        EXAMPLES / "workshops.csv", people=EXAMPLES / "responses.csv", **options
    )
    assert editor.problem.valuations == stated.valuations
    assert stated.check(editor.result.bundles)
    enter(editor, "Values", "Bread", "Ann", "9")
    late = "2027-03-09 09:00:00,Zed,1,No,Maybe,Love to,No,No,\n"
    upload(editor, PEOPLE, "newer.csv", (EXAMPLES / "responses.csv").read_text() + late)
    assert editor.problem.valuations["Zed"]["Pottery"] == 3
    assert editor.problem.valuations["Ann"]["Bread"] == 9
    assert set(editor.problem.forbidden["Zed"]) == {"Bookbinding", "Welding", "Knots"}


@pytest.mark.parametrize(
    "table, answer, hers",
    [
        ("item,Ann,Bo\na,1,2\nb,2,1", "Ranks", {"a": 2, "b": 1}),
        ("item,Ann,Bo\na,1,2\nb,2,1", "Points", {"a": 1, "b": 2}),
        ("item,Ann,Bo\na,x,\nb,,x", f"{WORDS}: x=1", {"a": 1, "b": 0}),
        ("item,Ann,Bo\na,5,7\nb,8,4\nTotal,3,9", "Skip: row 4", {"a": 5, "b": 8}),
        ("item,Ann,Bo\na,5,7\nb,8,4\nTotal,3,9", "Keep: row 4", {"a": 5, "b": 8, "Total": 3}),
        ("item,Ann,Bo\na,-5,-7\nb,-8,-4", "Chores", {"a": -5, "b": -8}),
        ("who,what,bid\nAnn,a,5\nAnn,b,7\nBo,a,4", "Read it as a list of bids", {"a": 5, "b": 7}),
    ],
)
def test_a_question_is_answered_by_a_button(table, answer, hers):
    editor = fm.explore()
    upload(editor, ITEMS, "table.csv", table)
    assert "Not read yet" in shown(editor)
    [button] = [x for x in walk(editor) if isinstance(x, w.Button) and x.description == answer]
    button.click()
    assert editor.problem.valuations["Ann"] == hers and "Not read yet" not in shown(editor)


def test_every_option_of_the_reader_has_a_control():
    editor = fm.explore()
    labels = {getattr(part, "description", getattr(part, "label", "")) for part in walk(editor)}
    assert set(map(label_of, OPTIONS)) <= labels


def test_the_examples_limits_do_not_reach_another_roster():
    editor = fm.explore()
    upload(editor, ITEMS, "mine.csv", "shift,Di,Ed\nmon-am,5,4\nmon-pm,7,9\n")
    assert not editor.problem.matroid.limits and "Dropped" not in shown(editor)


def test_the_page_comes_back_as_she_left_it():
    kept = []
    first = workshops(page(None, None, kept.append, "work.json"))
    press(first, "Draw again")
    press(first, "Publish this roster")
    enter(first, "Values", None, "Ann", "Anna")
    enter(first, "Roster", "Bread", "goes to", "Anna")
    control(first, "Times").value = "no,such"
    second = page(None, kept[-1], kept.append, "work.json")
    for title, sheet in first.controls.sheets.items():
        assert second.controls.sheets[title].shown == sheet.shown
    assert shown(second) == shown(first) and "Not read yet" in shown(second)
    control(second, "Times").value = "day,start,end"
    enter(second, WORDS, "maybe", WORTH, "2")
    assert second.problem.valuations["Anna"]["Knots"] == 2 and control(second, "Seed").value == 1


def test_a_budget_is_started_filled_in_renamed_and_undone():
    editor = fm.explore()
    first = editor.problem
    press(editor, "Add budget")
    enter(editor, "Budgets", "Budget 1", None, "hours")
    hours = {"mon-am": 8, "mon-pm": 4, "tue-am": 7.5, "tue-pm": 4.5, "wed": 12}
    for item, size in hours.items():
        enter(editor, "Items", item, "hours", str(size))
    enter(editor, "Budgets", "hours", "for every person", "11.5..12.5")
    enter(editor, "People", "Bo", "hours", "11.5")
    enter(editor, "Values", None, "Bo", "Bob")
    assert editor.result.bundles["Bob"] == ("mon-pm", "tue-am") and not editor.message.value
    assert cell(editor, "Budgets", "hours", "for every person") == ""
    for agent, bundle in editor.result.bundles.items():
        total = sum(map(hours.get, bundle))
        assert float(cell(editor, "By person", agent, "hours")) == total and 11.5 <= total <= 12.5
    enter(editor, "Items", "wed", "hours", "40")
    assert "hours" in editor.message.value and cell(editor, "Items", "wed", "hours") == "12"
    enter(editor, "Budgets", "hours", None, "")
    assert editor.problem.budgets is None
    while not control(editor, "Undo").disabled:
        press(editor, "Undo")
    assert editor.problem is first


def test_an_optional_item_that_nobody_wants_does_not_run():
    editor = fm.explore(dict.fromkeys("ABC", {"clay": 5, "knots": 0}), supply=(2, 3), optional=True)
    enter(editor, "How many", "items for every person", "for all", "1")
    assert [cell(editor, "Roster", item, "runs") for item in ("clay", "knots")] == ["yes", "no"]
    assert "given to nobody: knots" in editor.verdict.value
    enter(editor, "Items", "knots", "optional", "no")
    assert editor.problem.optional == ["clay"] and holder(editor, "knots") == "A, B, C"


def test_what_is_carried_shifts_the_work():
    editor = fm.explore(dict.fromkeys(["Ann", "Bo"], dict.fromkeys("abcd", -1)), chores=True)
    enter(editor, "People", "Ann", "carried", "9")
    assert editor.result.bundles["Ann"] == () and "Due nothing" in editor.verdict.value
    control(editor, "Explain for").value = "Ann"
    enter(editor, "People", "Ann", "carried", "")
    assert len(editor.result.bundles["Ann"]) == 2 and editor.problem.carried is None


SHIFTS = "shift,hours\nm1,8\nm2,4\nt1,7.5\nt2,4.5\n"
STAFF = "name,least,most,done,m1,m2,t1,t2\nAnn,0,13,2,5,4,9,7\nBo,8,16,0,6,8,4,5\n"


def test_a_schedule_is_read_edited_kept_and_reopened():
    kept = []
    editor = page(None, None, kept.append, "work.json")
    upload(editor, ITEMS, "shifts.csv", SHIFTS)
    upload(editor, PEOPLE, "staff.csv", STAFF)
    control(editor, "Budget").value = "hours=least..most"
    control(editor, "Carried").value = "done"
    enter(editor, "Items", "m2", "hours", "3.5")
    enter(editor, "Budgets", "hours", None, "time")
    control(editor, "Optional").value = True
    sizes = {"m1": 8, "m2": 3.5, "t1": 7.5, "t2": 4.5}
    reopened = [fm.explore(), fm.explore(), page(None, kept[-1], kept.append, "work.json")]
    upload(reopened[0], ITEMS, "values.xlsx", downloaded(editor, WORKBOOK))
    upload(reopened[1], ITEMS, "instance.json", downloaded(editor, COPY))
    exec(editor.code, names := {})
    assert names["result"].totals == editor.result.totals
    for each in (editor, *reopened):
        assert each.problem.budgets == {"time": (sizes, {"Ann": (0, 13), "Bo": (8, 16)})}
        assert each.problem.optional is True and each.problem.carried["Ann"] == 2
        assert each.result.bundles == editor.result.bundles and not each.result.violations


def test_a_worksheet_judges_chores_weights_and_quotas():
    values = dict.fromkeys(["Ann", "Bo"], {"a": -2, "b": -2})
    quotas = {"q": (["a"], 1, ["Ann"])}
    sheet = fm.allocate_yourself(values, chores=True, weights={"Bo": 0.5}, quotas=quotas)
    for good in "ab":
        sheet.buttons[good, "Bo"].click()
    assert [fault.kind for fault in sheet.result.violations] == ["quota", "envy"]
    assert "8 against 0" in sheet.faults.value


def test_the_stepper_is_for_goods_alone():
    with pytest.raises(fm.InvalidInput, match="For weights, use allocate or explore"):
        fm.stepper([[1]] * 3, None, weights={0: 2})
    with pytest.raises(fm.InvalidInput, match="is negative"):
        fm.stepper([[-1]] * 3, None)
