"""Pictures tell the truth about terms, amounts and forests, in any script."""

import warnings
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.path import Path

import fair_matroid as fm
from fair_matroid.ui.draw import canvas
from fair_matroid.ui.draw.canvas import color_of
from fair_matroid.ui.draw.graphs import graph_layout
from fair_matroid.ui.drawing import poster

GOODS = ["a", "b", "c"]
VALUES = dict.fromkeys(["Ann", "Bo"], {"a": 5, "b": 3, "c": 1})
MATROIDS = [
    fm.UniformMatroid(GOODS, 2),
    fm.TransversalMatroid({"a": ["x", "y"], "b": ["x"], "c": ["y"]}),
    fm.GraphicMatroid({"a": (0, 1), "b": (1, 2), "c": (2, 0)}),
    fm.Gammoid(nx.DiGraph([("s", "a"), ("s", "c"), ("t", "b")]), ["s", "t"], GOODS),
    fm.OracleMatroid(GOODS, lambda bundle: len(bundle) <= 2),
]


def words_in(ax):
    return " ".join(label.get_text() for label in ax.texts if label.get_text())


def drawn(matroid, bundles, **terms):
    allocation = fm.check(VALUES, matroid, bundles, **terms).allocation
    return words_in(fm.draw_matroid(matroid, allocation, Figure()))


@pytest.mark.parametrize("matroid", MATROIDS, ids=lambda matroid: matroid.kind)
def test_every_class_shows_every_term(matroid):
    bundles = {"Ann": ["a", "b"], "Bo": ["a"]}
    terms = {"supply": (0, 2), "loads": (2, 2), "pinned": {"Bo": ["a"]}}
    words = drawn(matroid, bundles, clashes={"noon": (["a", "b"], 1)}, **terms)
    assert 'clash "noon" allows 1' in words and "Bo has 1 good, but" in words
    assert "Not given out: 1 of b, 2 of c" in words and "Pinned: a to Bo" in words
    assert "broken" not in words and "breaks" not in words and "no slot" not in words


def test_a_goods_box_names_all_its_holders_and_its_spare_units():
    words = drawn(MATROIDS[0], [["a"], ["a", "b"]], supply={"a": (0, 5), "b": 2, "c": (0, 1)})
    assert "a [3 left] → Ann Bo" in words
    assert "b → Bo [needs 1 more]" in words and "c [1 left]" in words
    assert "a [1 too many] → Ann Bo" in drawn(MATROIDS[0], [["a"], ["a"]])


@pytest.mark.parametrize("same_object", [True, False])
def test_each_agent_is_held_to_her_own_capacity(same_object):
    limits = {"day": (["a", "b"], 1), "night": (["c"], 1)}
    matroid = fm.PartitionMatroid(limits)
    capacities = {"Ann": {"day": 2}, "Bo": {"night": 0}}
    allocation = fm.check(VALUES, matroid, [["a", "b"], ["c"]], capacities=capacities).allocation
    shown = matroid if same_object else fm.PartitionMatroid(limits)
    words = words_in(fm.draw_matroid(shown, allocation, Figure()))
    assert "but 2 for Ann" in words and "broken: Ann" not in words and "broken: Bo" in words


def test_an_arrow_gives_feasible_envy():
    allocation = fm.check(VALUES, None, [["a", "b"], ["c"]], loads={"Bo": (0, 1)}).allocation
    words = words_in(fm.draw_envy(allocation, Figure()))
    assert " +4 " in words and "feasible EF1" in words


def test_a_large_picture_counts_who_is_near_to_envy_and_builds_no_exact_table():
    values = np.full((300, 300), 0.1)
    values[:7] = 0.95
    np.fill_diagonal(values, 1)
    allocation = fm.check(values, None, [[g] for g in range(300)]).allocation
    words = words_in(fm.draw_envy(allocation, Figure()))
    assert "Nobody envies" in words
    assert "by 50% or more 293 agents" in words and "under 10% 7 agents" in words
    fm.draw_matroid(None, allocation, Figure())
    assert "envy" not in vars(allocation) and "values" not in vars(allocation.instance)


def test_every_one_of_twenty_agents_has_a_panel():
    path = fm.GraphicMatroid(nx.path_graph(21))
    bundles = {f"crew{k}": [edge] for k, edge in enumerate(path.goods)}
    allocation = fm.check(dict.fromkeys(bundles, {}), path, bundles).allocation
    assert set(bundles) <= set(words_in(fm.draw_matroid(path, allocation, Figure())).split())


@pytest.mark.parametrize("shape", [(2, 2), (3, 3), (3, 4), (2, 12), (6, 6), (7, 10)])
def test_no_edges_of_a_grid_cross(shape):
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(*shape))
    spots = graph_layout(len(grid), list(grid.edges))
    for one, other in combinations(map(list, grid.edges), 2):
        if not set(one) & set(other):
            assert not Path(spots[one]).intersects_path(Path(spots[other]), filled=False)


def test_colors_do_not_repeat():
    assert len({color_of(i) for i in range(500)}) == 500


def test_a_character_that_the_usual_font_lacks_gets_another():
    name = "\N{MATHEMATICAL SCRIPT CAPITAL A}nn"  # in the STIX fonts that come with matplotlib
    allocation = fm.check({name: {"a": 1}}, None, [["a"]]).allocation
    assert canvas.family_of(name[0]) not in (None, canvas.USUAL_FAMILY)
    with warnings.catch_warnings(action="error"):
        poster(allocation)
        assert name in words_in(fm.draw_envy(allocation, Figure()))


def test_characters_that_no_font_has_give_one_notice():
    canvas._warn_of_missing_font.cache_clear()
    values = {"\U0010fff0": {"\U0010fff1": 1}, "\U0010fff2": {}}
    with pytest.warns(UserWarning, match="No installed font") as notices:
        poster(fm.check(values, None, [["\U0010fff1"], []]).allocation)
    assert len(notices) == 1


COSTS = dict.fromkeys(["Ann", "Bo"], {"a": -5, "b": -3, "c": -1})


@pytest.mark.parametrize("matroid", MATROIDS, ids=lambda matroid: matroid.kind)
def test_every_class_shows_quotas_weights_and_changes(matroid):
    quotas = {"cover": (["c"], (1, None), ["Ann"])}
    problem = fm.WholeProblem(
        COSTS, matroid, chores=True, weights={"Bo": 0.5}, quotas=quotas, previous=[["a"], ["b"]]
    )
    allocation = fm.Allocation(problem.to_instance(), [[0, 1], [2]])
    words = words_in(fm.draw_matroid(None, allocation, Figure()))
    assert 'Quota "cover" needs at least 1' in words and "cover has 0 (at least 1)" in words
    assert "Weights other than 1: Bo 0.5." in words and "worth -" not in words
    assert "Ann gains b. Bo loses b" in words


def test_an_arrow_to_an_empty_bundle_gives_the_weighted_cost():
    allocation = fm.check(
        COSTS, None, [[], ["a", "b"]], chores=True, weights={"Bo": 0.5}
    ).allocation
    words = words_in(fm.draw_envy(allocation, Figure()))
    assert "Bo cost 8 weight 0.5 +16" in words and "Not weighted EF1 for chores" in words


@pytest.mark.parametrize(
    "own, other, weight, band",
    [
        (-1, -3, 1, "worse by 50% or more"),
        (-8, -10, 1, "worse by 10% to 25%"),
        (-4, -10, 0.5, "worse by 10% to 25%"),
        (10, 8, 1, "worse by 10% to 25%"),
        (5, -1, 1, "worse by 50% or more"),
        (0, -1, 1, "worse by 50% or more"),
        (0, 0, 1, "equal, or worse by under 10%"),
        (5, 8, 0.5, "worse by 10% to 25%"),
    ],
)
def test_the_heat_map_ranks_bundles_of_any_sign_by_weight(own, other, weight, band):
    """Agent 0 sees `other` in every other bundle. The rest are far from envy."""
    chores = min(own, other) < 0
    values = 100 * np.eye(20, dtype=int)
    values[0] = [own] + [other] * 19
    bundles = [[g] for g in range(20)]
    report = fm.check(values, None, bundles, chores=chores, weights={0: weight})
    words = words_in(fm.draw_envy(report.allocation, Figure()))
    assert f"{band} {'20 agents' if '50% or more' in band else '1 agent: 0'}" in words


@pytest.mark.parametrize("matroid", MATROIDS, ids=lambda matroid: matroid.kind)
def test_every_class_shows_budgets_and_what_does_not_run(matroid):
    terms = {"budgets": {"hours": ({"a": 7.5, "b": 4}, (0, 8))}, "optional": ["c"]}
    words = drawn(matroid, [["a", "b"], []], supply={"c": 2}, **terms)
    assert 'In budget "hours": Ann has 11.5, Bo has 0.' in words and "allows at most 8" in words
    assert "Optional, and given to nobody: c." in words
    assert "needs" not in words and "Not given out" not in words


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("n", [3, 8, 20])
def test_one_who_is_past_her_share_is_compared_with_nobody(n, sign):
    """Agent 0 has a good like everyone's, and so far more than is due to her."""
    values = np.full((n, n), sign)
    bundles = [[g] for g in range(n)]
    allocation = fm.check(values, None, bundles, chores=sign < 0, carried={0: 99}).allocation
    words = words_in(fm.draw_envy(allocation, Figure()))
    assert "no envy among those who are compared" in words and "weight of 0: 0." in words
    assert words.count("–") == (2 * n - 1 if n == 8 else 0)
    assert ("under 10% 19 agents" in words and "50% or more 0 agents" in words) == (n == 20)


def test_every_arrow_of_a_full_ring_has_its_amount():
    allocation = fm.check(1 - np.eye(4, dtype=int), None, [[0], [1], [2], [3]]).allocation
    assert words_in(fm.draw_envy(allocation, Figure())).count("+1") == 12
