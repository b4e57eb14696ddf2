"""The chapters' prose is true of their own instances, and their examples survive an edit."""

import random
import re

import matplotlib.pyplot as plt
import pytest
from chapters import code_cells

import fair_matroid as fm

# The cells to run in each chapter. The others are slow, or have nothing to do with its instance.
CELLS = {
    "01": r"^(?!#\| slow)",
    "03": r"\bimport |def (from_shape|key_shapes|partition_reduction|merges)|keys = |chosen|deep",
    "04": r"\bimport |\bfour\b",
    "05": r"^(?!#\| slow)",
    "06": r"^(?!#\| slow)",
}


def run(chapter, edit=lambda source: source):
    names = {"__name__": "__main__"}
    edited = 0
    for cell in code_cells(chapter):
        source = "".join(cell["source"])
        if re.search(CELLS[chapter], source):
            if "instance" in cell["metadata"].get("tags", []):
                source = edit(source)
                edited += 1
            exec(source, names)
            plt.close("all")
    assert edited
    return names


def test_all_values():
    names = run("01")
    assert names["matroid"] == fm.key_matroid()
    assert names["lemma_8"].holds and names["in_order"] == {0: True, 1: False}
    ask, share = names["ask"], names["gets_her_share"]
    assert ask(names["EF1"] & share(1)).endswith("holds.")
    assert ask(names["EFX"]).shape == ask(share(0) & share(1)).shape == (3, 6)


def test_five_agents():
    names = run("03")
    assert len(names["reduced"].limits) == 2 and names["after"] is not None


def test_beyond_laminar():
    names = run("04")
    assert [violation.agents for violation in names["report"].violations] == [("Cy", "Bo")]
    assert names["counts"]["EF1"] > names["counts"]["(EF1 & ORDERED)"] == 0


def test_other_questions():
    names = run("05")
    assert list(names["notions"].loc["EF1"]) == ["holds", "holds", "holds", "fails"]
    assert list(names["notions"].loc["(EF1 & ORDERED)"]) == ["holds", "holds", "fails", "fails"]
    assert names["notions"].loc["PROP1", "goods"] == "holds"
    assert [found > 0 for found in names["counts"].values()] == [True, True, False]


def test_comparing_rules():
    names = run("06")
    assert names["by_turns"].leftover == {"Wed pm": 1}
    expected, agents = names["expected"], names["values"]
    assert names["lottery"] and all(
        expected(i, i) >= expected(i, j) for i in agents for j in agents
    )


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("chapter", ["01", "03", "04", "05", "06"])
def test_an_edit_leaves_the_chapter_running(chapter, seed, monkeypatch):
    rng = random.Random(seed)
    if chapter in ("01", "05"):
        monkeypatch.setattr(fm, "draw_matroid", lambda *_: None)

    def edit(source):
        if chapter == "03":
            return f"chosen = {[(4, 3, 3), (2, 2, 1), 4][seed]}"
        if chapter in ("01", "05") and "n = 3" in source:
            leaf = 2 * seed + 2
            return source.replace(f', "g{leaf}"], 1)', "], 1)")
        values = r"(?:(?<=: )|(?<=\[)|(?<=, ))\d(?=[,\]}])"
        return re.sub(values, lambda old: rng.choice([old[0], old[0], "0", "9"]), source)

    run(chapter, edit)
