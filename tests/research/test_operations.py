"""The operations on matroids, against their definitions and networkx."""

import random
from itertools import combinations, permutations

import instances
import networkx as nx
import oracle
import pytest

import fair_matroid as fm
from fair_matroid.research import contract, direct_sum, dual, isomorphic, restrict


def independent_sets(goods, independent):
    return {frozenset(bundle) for bundle in oracle.subsets(goods) if independent(list(bundle))}


def family(matroid):
    return independent_sets(matroid.goods, matroid.is_independent)


def largest(sets):
    size = max(map(len, sets))
    return {each for each in sets if len(each) == size}


@pytest.mark.parametrize("kind", instances.KINDS)
@pytest.mark.parametrize("seed", range(6))
def test_each_operation_meets_its_definition(kind, seed):
    rng = random.Random(seed)
    matroid, independent = instances.wild(rng, kind)
    goods = frozenset(matroid.goods)
    sets = independent_sets(matroid.goods, independent)
    chosen = frozenset(rng.sample(matroid.goods, len(goods) // 2))
    inside = {each for each in sets if each <= chosen}
    beside = {each - chosen for each in sets if each & chosen in largest(inside)}

    assert largest(family(dual(matroid))) == {goods - basis for basis in largest(sets)}
    assert family(restrict(matroid, chosen)) == inside
    assert family(contract(matroid, chosen)) == beside
    both = direct_sum(matroid, fm.UniformMatroid(["x", "y"], 1))
    assert family(both) == {each.union(more) for each in sets for more in ["", "x", "y"]}
    assert isomorphic(matroid, fm.OracleMatroid(rng.sample(matroid.goods, len(goods)), independent))


def test_a_sum_of_laminar_matroids_keeps_its_theorem_and_tags_shared_goods():
    key = fm.key_matroid((2, 2, 2), 3)
    twice = direct_sum(key, key)
    assert twice.goods == tuple((k, good) for k in (0, 1) for good in key.goods)
    assert "Theorem 1" in fm.allocate([range(12)] * 2 + [[1] * 12], twice).guarantee
    assert direct_sum().goods == ()


def test_contracting_an_edge_agrees_with_networkx():
    graph = nx.MultiGraph()
    for name, (u, v) in enumerate(nx.wheel_graph(5).edges):
        graph.add_edge(u, v, name=name)
    edges = {name: (u, v) for u, v, name in graph.edges(data="name")}
    merged = nx.contracted_nodes(graph, *edges[0], self_loops=False)
    left = {name: (u, v) for u, v, name in merged.edges(data="name")}
    expected = independent_sets(list(left), oracle.acyclic(left))
    assert family(contract(fm.GraphicMatroid(edges), [0])) == expected


def test_isomorphism_agrees_with_trying_every_bijection():
    rng = random.Random(0)
    forms = {}
    for _ in range(25):
        independent = oracle.spanning([rng.randrange(1, 8) for _ in range(5)])
        sets = independent_sets(range(5), independent)
        forms[fm.OracleMatroid(range(5), independent)] = min(
            sorted(sorted(order[good] for good in each) for each in sets)
            for order in permutations(range(5))
        )
    for a, b in combinations(forms, 2):
        assert isomorphic(a, b) == (forms[a] == forms[b])


def test_isomorphism_where_counting_bases_does_not_tell():
    def paving(graph):
        """Rank 3, with a good for each edge, and a line for the three edges at each vertex."""
        lines = [{edge for edge in graph.edges if vertex in edge} for vertex in graph]
        return fm.OracleMatroid(graph.edges, lambda bundle: len(bundle) < 4 and bundle not in lines)

    graphs = [nx.random_regular_graph(3, 6, seed) for seed in range(4)]
    graphs += [nx.complete_bipartite_graph(3, 3), nx.circular_ladder_graph(3)]
    for a, b in combinations(graphs, 2):
        assert isomorphic(paving(a), paving(b)) == nx.is_isomorphic(a, b)


def test_bad_input_names_its_cause():
    large = fm.UniformMatroid(range(40), 20)
    with pytest.raises(fm.InvalidInput, match="too large"):
        isomorphic(large, large)
    for operation in (restrict, contract):
        with pytest.raises(fm.InvalidInput, match="40, which is not among the goods"):
            operation(large, [40])
    for operation in (dual, direct_sum):
        with pytest.raises(fm.InvalidInput, match="Expected a matroid"):
            operation([large])
