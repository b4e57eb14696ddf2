"""After Run All, each folded solution passes its check, and a blank or wrong answer does not."""

import ast
import random
import re
from collections import Counter
from contextlib import chdir
from itertools import combinations, permutations, product
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import oracle
import pandas as pd
import pytest
from hypothesis import given, settings, strategies as st

import fair_matroid as fm

pytestmark = pytest.mark.xdist_group("lessons")  # so that each lesson is run once

ROOT = Path(__file__).parents[2]
LESSONS = ROOT / "nbs" / "classroom"
BLANK = "answer = ..."
# A likely mistake for each exercise that has a check, in order.
WRONG = {
    "1_envy": [
        '[("Bo", "Ann"), ("Cy", "Ann")]',
        '[("Ann", "Bo"), ("Ann", "Cy")]',
        "turns",
        "table(days.goods, Ann=[2, 1, 0, 0], Bo=[2, 1, 0, 0])",
        "ann_first",
    ],
    "2_laminar": [
        "2",
        "{S.name: S.capacity for S in food.limits}",
        '"sweet pies"',
        '"pies"',
        '"pies"',
        "dealt",
    ],
    "3_key_matroid": [
        '["Cy", "Bo", "Ann"]',
        '[["mon-am", "tue-pm"], ["mon-pm", "wed-pm"], ["tue-am", "wed-am"]]',
        '{"Ann": ["mon-pm", "tue-pm"], "Bo": ["mon-am", "wed-pm"], "Cy": ["tue-am", "wed-am"]}',
    ],
    "4_teams": [
        '["Ito", "Kay", "Lee"]',
        "2",
        '[["Ito", "Lee", "Quin"], ["Kay", "Max", "Noa"], ["Oz", "Pat"]]',
        '[["AB", "CD", "CE"], ["AC", "BD", "DE"], ["AD", "BC"]]',
    ],
    "5_four_agents": [
        '[("Ann", "Bo")]',
        "attempt",
        "values",
        '{"Ann": ["g1", "g4"], "Bo": ["g2", "g5"], "Cy": ["g3", "g7"], "Di": ["g6", "g8"]}',
    ],
    "6_your_class": [
        '{"Ada": ["brownie", "cookie"], "Ben": ["mango", "popcorn"], "Cleo": ["toffee"]}',
        '{"Ada": ["brownie"], "Ben": ["mango", "popcorn", "toffee"], "Cleo": ["cookie"]}',
        '{"Ada": ["brownie", "popcorn"], "Ben": ["mango", "toffee"], "Cleo": ["cookie"]}',
    ],
}
NUMBERED = [path.stem for path in sorted(LESSONS.glob("[0-9]*.ipynb"))]
every_lesson = pytest.mark.parametrize("lesson", NUMBERED)


def cells_of(lesson):
    return nbformat.read(LESSONS / f"{lesson}.ipynb", as_version=4).cells


@pytest.fixture(scope="module")
def after_run_all():
    """The names that a lesson leaves behind. Each lesson is run once."""
    finished = {}

    def names_of(lesson):
        if lesson not in finished:
            names = {}
            with chdir(LESSONS):
                for cell in cells_of(lesson):
                    if cell.cell_type == "code":
                        exec(cell.source, names)
            plt.close("all")
            finished[lesson] = names
        return dict(finished[lesson])

    return names_of


def checks_and_solutions(lesson):
    cells = cells_of(lesson)
    for cell, following in zip(cells, cells[1:], strict=False):
        if cell.source.startswith(BLANK):
            solution = re.match(r"<details>.*?```python\n(.*?)```", following.source, re.DOTALL)
            yield cell.source.removeprefix(BLANK).strip(), solution[1]


@every_lesson
def test_solutions_pass_after_run_all(lesson, after_run_all):
    names = after_run_all(lesson)
    for (check, solution), mistake in zip(checks_and_solutions(lesson), WRONG[lesson], strict=True):
        exec(solution, names)
        assert eval(check, names).message == "Correct."
        exec(BLANK, names)
        blank = eval(check, names)
        assert not blank and blank.message.startswith("Not answered yet.")
        exec(f"answer = {mistake}", names)
        hint = eval(check, names)
        assert not hint and not re.search("should be|There is no", hint.message), hint
        for nonsense in ("None", "[7]", "[]", "{}", '""'):
            exec(f"answer = {nonsense}", names)
            assert not eval(check, names)


def check_of(lesson, number, names):
    """The lesson's own check with this number, counting from 0, as a function of the answer."""
    check, _ = list(checks_and_solutions(lesson))[number]
    return eval(f"lambda answer: {check}", names)


def rows(frame):
    return frame.to_dict("index")


def rosters(values, matroid):
    limits = [(S.goods, S.capacity) for S in matroid.limits]
    return list(oracle.allocations(list(values), matroid.goods, oracle.within(limits)))


def as_sets(bundles):
    return {agent: set(bundle) for agent, bundle in bundles.items()}


@pytest.mark.parametrize(
    ("lesson", "number", "dodge", "hint"),
    [
        ("1_envy", 3, "dict(Ann=[2, 1, 0, 0], Bo=[0, 0, 1, 0], Cy=[0, 0, 0, 1])", 'called "Cy"'),
        ("1_envy", 3, "[[2, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]", "should be"),
        ("1_envy", 3, "dict(Bo=[2, 1, 0, 0], Ann=[1, 0, 3, 2])", None),
        ("1_envy", 3, "dict(Bo=[3, 2, 0, 0], Ann=[3, 0, 2, 1])", "keeps every limit"),
        ("1_envy", 3, "dict(Ann=[2, 1, 0, -1], Bo=[0, 0, 2, 1])", "at -1, but in this exercise"),
        ("5_four_agents", 2, "values.assign(g3=[0, 0, 0, -0.5])", "every value is 0 or more"),
        ("2_laminar", 5, "fm.allocate(tastes, food)", ""),
        ("4_teams", 0, "team.goods", "has 8 goods, not 5"),
        ("4_teams", 0, '["Ito"] * 5', "Ito appears 5 times"),
        ("5_four_agents", 2, "hard", "differs from the given one"),
        ("5_four_agents", 2, "values.iloc[::-1]", "in 0 values"),
        ("5_four_agents", 2, "values.assign(g3=[0, 0, 0, 2])", "not from a 0 to a 1"),
        ("5_four_agents", 2, "values.assign(g3=[0, 0, 0, 1]).iloc[::-1]", None),
        ("6_your_class", 2, "dict(Ada=snacks, Ben=snacks, Cleo=snacks)", "brownie"),
        ("6_your_class", 2, 'dict(Ada=["brownie"] * 2, Ben=snacks[2:], Cleo="cookie")', "brownie"),
    ],
)
def test_an_answer_is_held_to_the_terms_of_its_exercise(lesson, number, dodge, hint, after_run_all):
    """A hint of None marks a right answer that is only written in another order."""
    names = after_run_all(lesson)
    feedback = check_of(lesson, number, names)(eval(dodge, names))
    if hint is None:
        assert feedback
    else:
        assert not feedback and hint in feedback.message


def test_two_students_of_one_name_are_not_told_to_show_every_address():
    form = pd.DataFrame({"Timestamp": [f"2026-03-02 09:0{minute}:00" for minute in range(3)]})
    form["Email Address"] = ["ada@example.org", "ben@example.org", "ben.k@example.org"]
    form["Your name"] = ["Ada", "Ben", "Ben"]
    form["apple"] = [40, 5, 25]
    with pytest.raises(ValueError, match='"Ben" repeats .* change one of the names') as caught:
        fm.read_problem(people=form, name="Your name", latest=True)
    assert "name=" not in str(caught.value)
    form["Your name"] = ["Ada", "Ben", "Ben K"]
    problem = fm.read_problem(people=form, name="Your name", latest=True)
    assert list(problem.valuations) == ["Ada", "Ben", "Ben K"]


def by_the_method(values, components):
    """Every result of a round-robin in each component of up to three goods, the envious first."""
    results = [dict.fromkeys(values, ())]
    for goods in components:
        longer = []
        for held, line, picks in product(results, permutations(values), permutations(goods)):
            may_start = any(held.values()) or line == tuple(values)
            turns = list(zip(line, picks, strict=False))
            greedy = all(
                values[i][good] >= values[i][later]
                for (i, good), (_, later) in combinations(turns, 2)
            )
            if may_start and greedy and oracle.is_ordered(values, held, line[::-1]):
                longer.append(held | {i: (*held[i], good) for i, good in turns})
        results = longer
    return [as_sets(held) for held in results]


def test_lesson_2_takes_the_results_of_the_method_and_no_other_fair_one(after_run_all):
    names = after_run_all("2_laminar")
    values = rows(names["tastes"])
    right = by_the_method(values, [names[part] for part in ("fruit", "pies", "nuts", "cakes")])
    fair = [
        as_sets(held)
        for held in rosters(values, names["simplified"])
        if not oracle.unfair_pairs(values, held)
    ]
    accepted = list(filter(check_of("2_laminar", 5, names), fair))
    assert accepted == [held for held in fair if held in right]
    assert len(fair) > len(accepted) == 2


def test_lesson_2_has_one_order_of_components(after_run_all):
    names = after_run_all("2_laminar")
    order = ["fruit", "pies", "nuts", "cakes"]
    labels = names["fm"].draw_matroid(names["simplified"]).texts
    heights = {label.get_text(): label.get_window_extent().y0 for label in labels}
    plt.close("all")
    assert sorted(order, key=heights.get, reverse=True) == order
    frames = names["fm"].stepper(names["tastes"], names["food"]).frames
    shared = [frame.title.split(" on ")[1] for frame in frames if "round-robin" in frame.title]
    assert shared == [", ".join(names[part]) for part in order]
    *_, (_, solution) = checks_and_solutions("2_laminar")
    exec(solution, names)
    assert as_sets(frames[-1].allocation.bundles) == as_sets(names["answer"])


def test_lesson_3_lets_them_pick_only_bundles_that_it_accepted(after_run_all):
    names = after_run_all("3_key_matroid")
    values = rows(names["next_week"])
    make, pick = (check_of("3_key_matroid", number, names) for number in (1, 2))
    apart = [{"mon-pm", "wed-pm"}, {"mon-am", "mon-pm", "tue-am"}]  # Bo's best, and Cy's
    dodges = 0
    for held in rosters(values, names["key"]):
        made = all(len(best & set(bundle)) <= 1 for best in apart for bundle in held.values())
        ordered = oracle.is_ordered(values, held, list(values))
        assert make(list(held.values())).right == made
        assert pick(held).right == (made and ordered)
        dodges += ordered and not made and not oracle.unfair_pairs(values, held)
    assert dodges > 0


def test_what_lesson_3_says_of_its_stepper(after_run_all):
    names = after_run_all("3_key_matroid")
    [cell] = [cell for cell in cells_of("3_key_matroid") if "fm.stepper" in cell.source]
    frames = eval(cell.source, names).frames
    assert "matching in K3,3 (Lemma 8)" in frames[3].title
    assert "Their edge is deleted too" in " ".join(frames[3].points)
    assert "pick bundles (Lemma 8)" in frames[4].title
    assert as_sets(frames[4].allocation.bundles) == {
        "Ann": {"mon-am", "tue-pm"},
        "Bo": {"tue-am", "wed-pm"},
        "Cy": {"wed-am", "mon-pm"},
    }


def test_lesson_4_takes_just_the_witnesses_of_five(after_run_all):
    names = after_run_all("4_teams")
    check = check_of("4_teams", 0, names)
    for players in oracle.subsets(list(names["can_play"])):
        roles = {role for player in players for role in names["can_play"][player]}
        assert check(players).right == (len(players) == 5 > 2 * len(roles))


def test_lesson_5_takes_just_the_repairs_by_one_swap(after_run_all):
    names = after_run_all("5_four_agents")
    values = rows(names["values"])
    start = as_sets(names["attempt"].bundles)
    check = check_of("5_four_agents", 1, names)
    verdicts = []
    for held in rosters(values, names["eight"]):
        if oracle.is_ordered(values, held, list(values)):
            fair = not oracle.unfair_pairs(values, held)
            gained = sum(len(set(held[agent]) - start[agent]) for agent in held)
            assert check(held).right == (fair and gained == 2)
            if fair:
                verdicts.append(check(held).right)
    assert len(verdicts) == 8 and set(verdicts) == {True, False}


def shapes(words):
    """Nested answers of every shape, made of the lesson's own names and of nonsense."""
    odd = [None, ..., True, b"x", len, 2j, 10**400, float("nan"), np.eye(2), pd.DataFrame()]
    keys = st.sampled_from(words) | st.integers(-1, 3) | st.text(max_size=2)
    leaves = keys | st.floats() | st.sampled_from(odd)

    def nested(inner):
        lists = st.lists(inner, max_size=4)
        dicts = st.dictionaries(keys, inner, max_size=4)
        series = lists.map(lambda items: pd.Series(dict(enumerate(items)), dtype=object))
        return lists | lists.map(tuple) | lists.map(iter) | dicts | st.sets(keys) | series

    return st.recursive(leaves, nested, max_leaves=10)


@every_lesson
def test_no_shape_of_answer_raises(lesson, after_run_all):
    names = after_run_all(lesson)
    solutions = [solution for _, solution in checks_and_solutions(lesson)]
    checks = [check_of(lesson, number, names) for number in range(len(solutions))]
    words = sorted(set(re.findall(r'"([\w -]+)"', "".join(solutions))))
    answers = shapes(words)

    @settings(max_examples=100, deadline=None, derandomize=True)
    @given(st.data())
    def judged(data):
        for check in checks:
            feedback = check(data.draw(answers))
            assert feedback.message.startswith(("Not yet. ", "Not answered yet. ", "Correct."))

    judged()


def names_bound(source):
    """The global names that a cell assigns, or whose items it assigns."""
    bound = set()
    pending = list(ast.parse(source).body)
    while pending:
        node = pending.pop()
        if isinstance(node, ast.FunctionDef):
            bound.add(node.name)
        elif isinstance(getattr(node, "ctx", None), ast.Store):
            bound.update(name.id for name in ast.walk(node) if isinstance(name, ast.Name))
        elif not isinstance(node, ast.comprehension):
            pending.extend(ast.iter_child_nodes(node))
    return bound


@every_lesson
def test_cells_can_be_rerun_in_any_order(lesson):
    code = [cell.source for cell in cells_of(lesson) if cell.cell_type == "code"]
    times = Counter(name for source in code for name in names_bound(source))
    assert [name for name in times if times[name] > 1] == ["answer"]


@every_lesson
def test_every_question_has_a_folded_answer(lesson):
    prose = "\n".join(cell.source for cell in cells_of(lesson) if cell.cell_type == "markdown")
    # Without the blank lines, Markdown inside the fold is shown as raw text.
    fold = r"<details><summary>\w+</summary>\n\n.*?\n\n</details>"
    *stretches, last = re.split(fold, prose, flags=re.DOTALL)
    question = r"^(?:### Exercise|\*\*Predict\.|\*\*To discuss\.|\*\*Try it\.)"
    for stretch in stretches:
        assert len(re.findall(question, stretch, re.MULTILINE)) == 1, stretch
    assert "?" not in last and not re.search(question, last, re.MULTILINE)


@every_lesson
def test_the_plan_fills_the_lesson(lesson):
    prose = "\n".join(cell.source for cell in cells_of(lesson))
    minutes = re.findall(r"(?m)^## .*\((\d+) minutes\)$", prose)
    assert sum(map(int, minutes)) == 45
    teaching = (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8")
    plan = re.search(rf"## Lesson {lesson[0]}:.*?\n\n\*\*", teaching, re.DOTALL)[0]
    spans = [tuple(map(int, span)) for span in re.findall(r"\| (\d+)–(\d+) \|", plan)]
    assert [start for start, _ in spans] + [45] == [0] + [end for _, end in spans]


def test_what_lesson_5_says_of_its_hunts(after_run_all):
    names = after_run_all("5_four_agents")
    wanted = [(g, v) for row in names["smallest"].values() for g, v in row.items() if v]
    assert len(wanted) == 2 and len(set(wanted)) == 1
    for conjecture in ("ef1_and_ordered", "weaker"):
        assert eval(f"fm.hunt(eight, 4, {conjecture}, steps=3000)", names) is None


def test_what_lesson_6_says_of_the_made_up_class(after_run_all):
    names = after_run_all("6_your_class")
    points, scores, results = names["points"], names["scores"], names["results"]
    assert set(points.sum(axis=1)) == {100}
    assert all(report.complete and report.feasible for report in results.values())
    assert [rule for rule, report in results.items() if report.ef1] == ["EF1"]
    assert not results["EF1"].envy_free
    assert scores["greatest total"].sum() == sum(points[kind].nlargest(3).sum() for kind in points)
    assert list(scores.sum().sort_values().index) == ["draft", "EF1", "greatest total"]
    assert list(scores.min().sort_values().index) == ["greatest total", "draft", "EF1"]
    assert names["me"] == "Cleo" and scores["greatest total"]["Cleo"] == 0
    assert results["draft"].violations[0].agents == ("Gus", "Ada")
    picks = names["draft"](points, 3)
    assert picks["Gus"][0] == picks["Ada"][2] == "crisps"


def test_lesson_6_takes_a_real_class(tmp_path, capsys):
    """Thirty students in a file, with addresses, blanks and decimals. One answers again."""
    rng = random.Random(0)
    lines = ["Timestamp,Email Address,Your name,tea,figs,gum,dates,mints"]
    for k in range(30):
        points = [rng.choice(["", "0", "12.5", "20", "35"]) for _ in range(5)]
        lines.append(",".join([f"3/2/2026 9:{k:02}:00,s{k}@example.org,Student {k}", *points]))
    lines.append("3/2/2026 9:40:00,s7@example.org,Student 7,61,9,10,10,10")
    (tmp_path / "responses.csv").write_text("\n".join(lines))
    names = {}
    with chdir(tmp_path):
        for cell in cells_of("6_your_class"):
            if cell.cell_type == "code":
                exec(re.sub(r"^me = .*", 'me = "Student 7"', cell.source), names)
            if cell.source.startswith("MADE_UP"):
                names.update(responses="responses.csv", pieces=12)
    plt.close("all")
    assert set(names["scores"].index) == {f"Student {k}" for k in range(30)}
    assert names["points"].loc["Student 7", "tea"] == 61
    printed = capsys.readouterr().out
    assert printed.count("Student 7 gets") == 3
    assert "@" not in f"{printed}{names['problem'].account}{names['points'].to_string()}"
    assert names["results"]["EF1"].ef1
    assert all(report.complete and report.feasible for report in names["results"].values())
