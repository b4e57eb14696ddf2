"""Which matroids are equal, and which good each entry of a plain list of values is for."""

import pickle
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import fair_matroid as fm


def different_matroids():
    roads = nx.DiGraph([("s", "a"), ("s", "b"), ("t", "b")])
    return [
        fm.UniformMatroid(["a", "b"], 1),
        fm.UniformMatroid(["a", "b"], 2),
        fm.PartitionMatroid([(["a", "b"], 1)], ["a", "b", "c"]),
        fm.LaminarMatroid([(["a", "b"], 1), (["a"], 0)]),
        fm.TransversalMatroid({"a": ["x"], "b": ["x"]}),
        fm.TransversalMatroid({"a": ["x"], "b": ["x"]}, {"x": 2}),
        fm.TransversalMatroid({"a": ["x"], "b": ["x", "y"]}),
        fm.GraphicMatroid({"a": (0, 1), "b": (1, 0)}),
        fm.GraphicMatroid({"a": (0, 1), "b": (1, 1)}),
        fm.Gammoid(roads, ["s"], ["a", "b"]),
        fm.Gammoid(roads, ["s", "t"], ["a", "b"]),
        fm.Gammoid(roads, ["s"], ["a"]),
        fm.LinearMatroid({"a": (1, 1), "b": (1, 0)}),
        fm.LinearMatroid({"a": (1, 1), "b": (1, 0)}, 2),
        fm.LinearMatroid({"a": (1, 1), "b": (1, 1)}, 2),
    ]


def listed_backwards(matroid):
    goods = matroid.goods[::-1]
    if matroid.kind == "transversal":
        return fm.TransversalMatroid({good: matroid.roles[good] for good in goods}, matroid.slots)
    if matroid.kind == "graphic":
        return fm.GraphicMatroid({good: matroid.edges[good] for good in goods})
    if matroid.kind == "gammoid":
        return fm.Gammoid(nx.DiGraph(matroid.arcs[::-1]), matroid.sources, goods)
    if matroid.kind == "linear":
        return fm.LinearMatroid({good: matroid.vectors[good] for good in goods}, matroid.field)
    return fm.LaminarMatroid(matroid.limits, goods)


def test_matroids_are_equal_if_they_are_described_alike():
    for matroid, again in zip(different_matroids(), different_matroids(), strict=True):
        backwards = listed_backwards(matroid)
        assert len({matroid, again, backwards, pickle.loads(pickle.dumps(matroid))}) == 1
        assert matroid != "a matroid"
    assert all(a != b for a, b in combinations(different_matroids(), 2))


def test_an_oracle_or_a_subclass_equals_only_itself():
    class Stricter(fm.UniformMatroid):
        pass

    plain = fm.UniformMatroid(["a"], 1)
    oracles = [fm.OracleMatroid(["a"], plain.is_independent) for _ in range(2)]
    assert len({plain, Stricter(["a"], 1), Stricter(["a"], 1), *oracles, *oracles}) == 5


@pytest.mark.parametrize("form", [list, np.array, lambda rows: dict(enumerate(rows))])
@pytest.mark.parametrize(
    "goods, favourite",
    [(["c", "b", "a"], "c"), ([3, 2, 1], 3), (["a", 0, 1], "a"), ([2, 1, 0], 0), ([3, 2, 1, 0], 0)],
)
def test_a_list_follows_the_goods_unless_they_are_its_positions(form, goods, favourite):
    rows = form([[7, 0, 0], [0, 1, 1]])
    report = fm.check(rows, fm.UniformMatroid(goods, 2), {0: [favourite]})
    assert report.allocation.utilities[0] == 7


@pytest.mark.parametrize("row", [[1, 2], [1, 2, 3, 4]])
def test_a_list_of_the_wrong_length_is_refused(row):
    with pytest.raises(fm.InvalidInput, match=f"{len(row)} values, but the matroid has 3 goods"):
        fm.allocate([row, row], fm.UniformMatroid(["a", "b", "c"], 2))


def test_every_call_reads_a_list_alike():
    key = fm.key_matroid((2, 2, 2), 3)
    rows = [[5, 4, 3, 2, 1, 0], [0, 1, 2, 3, 4, 5], [3, 3, 0, 0, 1, 2]]
    named = [dict(zip(key.goods, row, strict=True)) for row in rows]
    for call in (fm.allocate, fm.optimum):
        assert call(rows, key).bundles == call(named, key).bundles
    for call in (fm.ordered_ef1, fm.maximin_shares):
        assert call(rows, key) == call(named, key)
    assert fm.explore(rows, key).result.bundles == fm.allocate(named, key).bundles
    fm.stepper(rows, key)
