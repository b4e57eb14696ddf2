"""No student's homework is trivial, and nbgrader gives marks for her own right answers alone."""

import csv
import os
import re
import shutil
import subprocess
import sys
from itertools import permutations, product
from pathlib import Path

import nbformat
import oracle
import pytest

import fair_matroid as fm
from fair_matroid.ui.teaching.homework import homework_for

pytestmark = pytest.mark.xdist_group("homework")  # so that the class is marked once

ROOT = Path(__file__).parents[3]
SOURCE = ROOT / "nbs" / "classroom" / "homework.ipynb"
NAMES = ["Zoë Li", "李明", "o'brien", "20260417", *(f"student{k}" for k in range(296))]


def taking_turns(values, goods, line):
    left = list(goods)
    held = {nurse: set() for nurse in line}
    while left:
        for nurse in line:
            favorite = max(left, key=values[nurse].get)
            held[nurse].add(favorite)
            left.remove(favorite)
    return held


def lines_of(values, held):
    return [line for line in permutations(values) if oracle.is_ordered(values, held, line[::-1])]


def joined(first, second):
    return {nurse: first[nurse] | second[nurse] for nurse in first}


def on_different_days(bundle):
    return len({shift[:3] for shift in bundle}) == len(bundle)


def by_lemma_8(values, line):
    """Every roster whose bundles meet the three conditions, and are picked in this order."""
    shifts = list(values[line[0]])
    apart = [set(sorted(shifts, key=values[line[k]].get)[-k - 1 :]) for k in (1, 2)]

    def allowed(bundle):
        return on_different_days(bundle) and all(len(best & set(bundle)) <= 1 for best in apart)

    rosters = oracle.allocations(line, shifts, lambda bundle: len(bundle) <= 2 and allowed(bundle))
    return [held for held in rosters if oracle.is_ordered(values, held, line)]


def solve(name):
    """The answers, from the printed tables alone. It fails if one is trivial, or not unique."""
    mine = homework_for(name)
    weekend_values = mine.weekend_values.to_dict("index")
    values = mine.weekday_values.to_dict("index")
    in_table = tuple(values)

    proposal = mine.proposal.bundles
    assert all(len(bundle) == 2 and on_different_days(bundle) for bundle in proposal.values())
    pairs = list(oracle.unfair_pairs(values, proposal))
    worth = {(i, j): oracle.worth(values[i], proposal[j]) for i, j in product(values, repeat=2)}
    assert 0 < len(pairs) < sum(worth[i, j] > worth[i, i] for i, j in worth)

    assert all(len(set(row.values())) == 6 for row in [*values.values(), *weekend_values.values()])
    shifts = list(mine.weekend_values)
    saturday = taking_turns(weekend_values, shifts[:3], in_table)
    sundays = [
        taking_turns(weekend_values, shifts[3:], line)
        for line in lines_of(weekend_values, saturday)
    ]
    assert all(sunday == sundays[0] for sunday in sundays)
    assert taking_turns(weekend_values, shifts[3:], in_table) != sundays[0]
    weekend = joined(saturday, sundays[0])

    [line] = lines_of(weekend_values, weekend)
    assert line not in (in_table, in_table[::-1])

    drafted = taking_turns(values, mine.weekday_values, line)
    assert not all(map(on_different_days, drafted.values()))
    [weekdays] = by_lemma_8(values, line)

    week = {nurse: values[nurse] | weekend_values[nurse] for nurse in values}
    whole = {nurse: [*weekend[nurse], *weekdays[nurse]] for nurse in values}
    assert not oracle.unfair_pairs(week, whole)
    assert mine.check_pairs(pairs) and mine.check_weekend(weekend)
    assert mine.check_line(line) and mine.check_weekdays(weekdays)
    return {"name": name, "pairs": pairs, "weekend": weekend, "line": line, "weekdays": weekdays}


def test_no_instance_is_trivial_and_no_two_have_the_same_answers():
    answers = [solve(name) for name in NAMES]
    rosters = {
        frozenset((i, g) for i in each["line"] for g in [*each["weekend"][i], *each["weekdays"][i]])
        for each in answers
    }
    assert len(rosters) == len(NAMES)


def test_no_other_answer_is_accepted():
    mine = homework_for("ada")
    right = solve("ada")
    nurses = list(mine.weekday_values.index)
    assert list(filter(mine.check_line, permutations(nurses))) == [right["line"]]
    lists = oracle.subsets(list(permutations(nurses, 2)))
    assert list(map(set, filter(mine.check_pairs, lists))) == [set(right["pairs"])]
    for half, check in (("weekend", mine.check_weekend), ("weekdays", mine.check_weekdays)):
        every = oracle.allocations(nurses, getattr(mine, half).goods, on_different_days)
        [accepted] = filter(check, every)
        assert all(set(accepted[nurse]) == set(right[half][nurse]) for nurse in nurses)


def test_the_instance_is_the_same_in_another_process():
    code = f"from {homework_for.__module__} import *; print(homework_for('Ada').weekday_values)"
    env = os.environ | {"PYTHONHASHSEED": "1"}
    there = subprocess.run([sys.executable, "-c", code], env=env, capture_output=True, text=True)
    assert there.stdout == f"{homework_for('ada').weekday_values}\n"


def test_the_spelling_of_a_name_does_not_matter():
    assert homework_for(" ZOE\u0308  li").weekday_values.equals(
        homework_for("Zoë Li").weekday_values
    )


@pytest.mark.parametrize("name", [..., None, "", "  ", 7])
def test_a_missing_name_is_asked_for(name):
    with pytest.raises(fm.InvalidInput, match="Give your name"):
        homework_for(name)


def nbgrader(course, *words):
    env = os.environ | {"PYTHONPATH": str(ROOT), "JUPYTER_DATA_DIR": str(course / ".data")}
    env["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{env['PATH']}"
    command = [sys.executable, "-m", "nbgrader", *words]
    done = subprocess.run(command, cwd=course, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    pytest.importorskip("nbgrader")
    course = tmp_path_factory.mktemp("course")
    (course / "source" / "roster").mkdir(parents=True)
    shutil.copy(SOURCE, course / "source" / "roster")
    nbgrader(course, "generate_assignment", "roster")
    return course


def released(course):
    return nbformat.read(course / "release" / "roster" / SOURCE.name, 4)


def filled_in(course, answers, extra=""):
    """The students' notebook, with these answers, and more code after each."""
    notebook = released(course)
    for cell in notebook.cells:
        if blank := re.match(r"(\w+) = \.\.\.", cell.source):
            cell.source = f"{blank[1]} = {answers[blank[1]]!r}\n{extra}"
    return notebook


def test_the_students_notebook_has_no_answers(course):
    cells = released(course).cells
    assert not any(cell.get("outputs") for cell in cells)
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    assert "assert" not in code and '"' not in code


def test_nbgrader_rewards_her_own_right_answers(course):
    friend = solve("bea")
    dodges = solve("flo")
    dodges |= {"pairs": list(permutations(dodges["line"], 2)), "line": sorted(dodges["line"])}
    dodges["weekdays"] = homework_for("flo").proposal.bundles
    handed_in = {
        "ada": (nbformat.read(SOURCE, 4), 10),
        "bea": (filled_in(course, friend), 10),
        "empty": (released(course), 0),
        "copier": (filled_in(course, friend), 0),
        "renamer": (
            filled_in(course, friend | {"name": "renamer"}, "mine = homework_for('bea')"),
            0,
        ),
        "flo": (filled_in(course, dodges), 3),
    }
    for student, (notebook, _) in handed_in.items():
        folder = course / "submitted" / student / "roster"
        folder.mkdir(parents=True)
        nbformat.write(notebook, folder / SOURCE.name)
    nbgrader(course, "autograde", "roster")
    nbgrader(course, "export")
    with (course / "grades.csv").open() as file:
        grades = list(csv.DictReader(file))
    assert {float(row["max_score"]) for row in grades} == {10}
    scores = {row["student_id"]: float(row["score"]) for row in grades}
    assert scores == {student: marks for student, (_, marks) in handed_in.items()}


def test_each_question_says_the_marks_that_nbgrader_gives():
    cells = nbformat.read(SOURCE, 4).cells
    text = "\n".join(cell.source for cell in cells)
    points = [cell.metadata.get("nbgrader", {}).get("points") for cell in cells]
    given = [str(each) for each in points if each]
    assert re.findall(r"\((\d) marks\)", text) == re.findall(r"out_of=(\d)", text) == given
