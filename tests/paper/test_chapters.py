"""The chapters run after a reader's edit, and their prose is true of the original numbers."""

import __future__

import ast
import importlib
import json
import random
from fractions import Fraction
from pathlib import Path
from unittest.mock import MagicMock

import matplotlib.pyplot as plt
import pytest

import fair_matroid as fm
from fair_matroid.paper.packing import shrinks
from fair_matroid.paper.setting import roster, roster_values

NBS = Path(__file__).parents[2] / "nbs"
CHAPTERS = [f"paper/0{k}" for k in range(1, 10)] + [f"related/0{k}" for k in range(2, 9)]
EDITS = 12  # for each chapter
DRAWN = 1  # of the edits that run to the end; pictures take most of the time
PICTURES = ["draw_envy", "draw_matroid", "draw_step", "explore", "stepper"]
TRIALS = "TRIALS = "  # from this cell on, a chapter makes its own instances, which is slow
# Besides a limit that is too tight, the sentences that may end a chapter early.
REFUSALS = ["key matroid", "not a vertex", "more paths than", "two forests", "weight must be"]


def code_cells(chapter):
    """Each code cell's source, and whether it holds an instance."""
    [path] = NBS.glob(f"{chapter}_*.ipynb")
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    return [
        ("".join(cell["source"]), "instance" in cell["metadata"].get("tags", []))
        for cell in cells
        if cell["cell_type"] == "code"
    ]


def run(cells):
    names = {"__name__": "__main__"}
    try:
        for cell in cells:
            exec(compile(cell, "<cell>", "exec", flags=__future__.annotations.compiler_flag), names)
    finally:
        plt.close("all")
    return names


def skip_pictures(monkeypatch):
    importlib.import_module("fair_matroid.ui.drawing")  # `draw_key` keeps the real canvas
    for name in PICTURES:
        monkeypatch.setattr(fm, name, lambda *args, **options: None)
    monkeypatch.setattr("fair_matroid.ui.draw.canvas.Canvas", MagicMock())  # chapter 9 draws on it


def is_literal(node, kind):
    return isinstance(node, ast.Constant) and type(node.value) is kind


def is_limit(node):
    return isinstance(node, ast.Tuple) and is_literal(node.elts[-1], int)


def is_names(node, kind):
    return isinstance(node, kind) and all(is_literal(name, str) for name in node.elts)


def edit(trees, rng):
    """Change a number, drop a limit, move an edge or a path, or drop a role or an arc."""
    nodes = [node for tree in trees for node in ast.walk(tree)]
    tables = [node for node in nodes if isinstance(node, ast.Dict)]
    lists = [row for table in tables for row in table.values if is_names(row, ast.List)]
    choices = {
        "number": [node for node in nodes if is_literal(node, int)],
        "limit": [table for table in tables if table.values and all(map(is_limit, table.values))],
        "edge": [node for node in nodes if is_names(node, ast.Tuple)],
        "name": [row for row in lists if len(row.elts) > 1],
    }
    kind = rng.choice([kind for kind, found in choices.items() if found])
    node = rng.choice(choices[kind])
    if kind == "number":
        node.value = rng.choice([0, 9, node.value + 1])
    elif kind == "limit":
        k = rng.randrange(len(node.keys))
        del node.keys[k], node.values[k]
    elif kind == "edge":
        other = rng.choice([edge for edge in choices["edge"] if len(edge.elts) == len(node.elts)])
        k = rng.randrange(len(node.elts) - 1)
        node.elts[k] = other.elts[k]
    else:
        node.elts.pop(rng.randrange(len(node.elts)))


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_an_edited_chapter_runs_or_says_what_the_instance_lacks(chapter, monkeypatch):
    finished = 0
    for seed in range(EDITS):
        trees = []
        instances = []
        for source, is_instance in code_cells(chapter):
            if TRIALS in source:
                break
            trees.append(ast.parse(source))
            if is_instance:
                instances.append(trees[-1])
        edit(instances, random.Random(seed))
        print(f"Seed {seed}:", *map(ast.unparse, instances), sep="\n")  # shown on a failure
        if finished == DRAWN:
            skip_pictures(monkeypatch)
        try:
            run(trees)
        except (fm.Infeasible, fm.NoReduction):
            continue
        except fm.InvalidInput as error:
            assert any(words in str(error) for words in REFUSALS)
            continue
        finished += 1
    assert finished >= EDITS // 4


@pytest.fixture
def original(monkeypatch):
    """Runs a chapter as it is stored, and gives its variables."""
    skip_pictures(monkeypatch)
    return lambda chapter: run(source for source, _ in code_cells(chapter))


def test_the_setting(original):
    it = original("paper/01")
    assert it["nurses"].to_dict("index") == roster_values()
    assert it["week"].limits == roster().limits
    assert it["report"].ef1 and not it["report"].envy_free
    assert not it["is_colorable"](it["week"], 2)
    assert it["dealt"].allocation.utilities["Cy"] == 9 and not it["dealt"].ef1
    assert it["mended"].complete and it["mended"].feasible and it["mended"].ef1


def test_the_map(original):
    it = original("paper/02")
    assert it["traded"] == [["wed-am"], ["mon-pm"], ["wed-pm"]]
    assert it["order"] == [2, 1, 0]
    assert not it["piled_up"].ef1


def test_packing(original):
    it = original("paper/03")
    assert it["week"].limits == roster().limits
    assert it["gap"](it["week"], it["week"].limit("Sat")) == ("sat-night",)
    assert not shrinks(it["packed"], it["week"])


def test_simplification(original):
    it = original("paper/04")
    assert fm.LaminarMatroid(it["limits"]).limits == roster().limits
    names = {S.name for S in it["packed"].limits}
    assert names - {S.name for S in it["after_split"].limits} == {"week"}
    assert names - {S.name for S in it["after_children"].limits} == {"Sat day", "rest of Sat"}
    assert names - {S.name for S in it["after_parent"].limits} == {"midweek"}
    assert it["after_extraction"].limit("week").capacity == 3
    assert len(it["steps"]) == 4


def test_decomposition(original):
    it = original("paper/05")
    assert fm.LaminarMatroid(it["limits"]).limits == roster().limits
    assert [part.shape for part in it["components"](it["simplified"])] == [(2, 2, 2), (), ()]


def test_the_key_matroid(original):
    it = original("paper/06")
    assert not it["by_turns"].feasible
    shares = it["solve_key"](it["values"], [it["mon"], it["tue"], it["wed"]], range(3))
    assert shares == [["tue-am", "wed-pm"], ["wed-am", "mon-pm"], ["mon-am", "tue-pm"]]


def test_the_algorithm(original):
    it = original("paper/07")
    assert it["nurses"].to_dict("index") == roster_values()
    assert it["week"].limits == roster().limits
    weekend = [it["week"].labels(bundle) for bundle in it["weekend"]]
    assert weekend == [("sun-pm", "sat-pm"), ("sun-am", "sat-night"), ("sat-am",)]
    assert it["joined"].complete and it["joined"].feasible and not it["joined"].ef1


def test_the_reductions(original):
    it = original("paper/08")
    assert len(it["ways"]) == 203 and it["reductions"] == []
    assert shrinks(it["week"], it["key"]) and shrinks(it["key"], it["week"])
    assert [fm.min_agents(it[name]) for name in ["team", "routes", "week"]] == [2, 2, 3]
    assert it["teams"].utilities["Bo"] == 9
    assert it["by_turns"][0] == ["AB", "AC", "BC"]
    assert "Theorem 3" in fm.allocate(it["coaches"], it["team"]).guarantee


def test_graphs_and_gammoids(original):
    it = original("paper/09")
    assert it["forests"] == 2 and fm.min_agents(it["by_vertex"]) == 3
    assert it["cycle"] == {
        ("first", "Mon in"): 1,
        ("second", "Mon in"): -1,
        ("second", "Wed in"): 1,
        ("first", "Wed in"): -1,
    }
    large, small = it["parts"]
    assert len(large) == 4 and set(small) == {"mon-am", "mon-pm"}


def test_identical_values(original):
    before = original("related/02")["before"]
    assert before.allocation.utilities == {"Owls": 17, "Foxes": 13, "Hares": 3, "Wrens": 5}


def test_identical_values_on_a_graph(original):
    it = original("related/03")
    assert not it["before"].ef1
    assert [it["ash"], it["elm"]] == it["after"](it["A"], it["B"], it["swaps"][:2])


def test_cut_and_choose(original):
    it = original("related/04")
    assert it["report"].allocation.utilities == {"Ash": 11, "Elm": 11}
    assert min(it["result"].utilities.values()) > 11


def test_personal_loads(original):
    it = original("related/05")
    assert list(it["turns"](it["loads"], [0, 1, 2])) == [0, 1, 2, 1, 2, 1, 2, 2]
    assert it["bundles"]["Ann"] == ["biology"]
    assert not fm.check(it["wishes"], None, it["bundles"]).ef1


def test_the_price_of_fairness(original):
    it = original("related/06")
    assert it["best"].utilities == {"Ann": 3, "Bo": 3}
    assert it["fair"].utilities == {"Ann": 2, "Bo": 4}
    assert it["unlimited"].utilities == {"Ann": 2, "Bo": 5}
    assert it["ward_factor"] == Fraction(3, 4)
    curves = it["curves"]
    assert round(curves["The ward of 24 shifts", "nash"][-1]) == 91
    assert min(curves["The ward of 24 shifts", "total"]) == 100
    assert min(curves["Random values, mean of 12", "nash"]) > 99.999
    assert min(curves["Random values, mean of 12", "total"]) > 99


def test_chores(original):
    it = original("related/07")
    assert it["is_ef1"]([it["shifted"]] * 2, it["nights_to_bo"])
    assert not it["is_ef1"]([it["shifts"]] * 2, it["nights_to_bo"])
    assert it["result"].guarantee.startswith("Aziz")


def test_weights(original):
    it = original("related/08")
    assert it["weighted_turns"](it["weights"], 6) == [0, 1, 1, 1, 0, 1]
    assert it["forwards"] == [[0], [1, 2]]
    assert not it["is_weighted_ef1"](it["chores"], it["weights"], it["forwards"])
    assert [bool(answer.guarantee) for answer in it["answers"].values()] == [1, 1, 0, 0]
