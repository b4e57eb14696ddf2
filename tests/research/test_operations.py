"""The operations of the chapter "Beyond laminar", against their definitions and networkx."""

import random
from itertools import combinations, permutations

import instances
import networkx as nx
import oracle
import pytest
from chapters import definitions_of

import fair_matroid as fm

chapter = definitions_of("04")
contract, dual, isomorphic = chapter.contract, chapter.dual, chapter.isomorphic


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
    chosen = rng.choice(sorted(sets, key=sorted))
    beside = {each - chosen for each in sets if chosen <= each}

    assert largest(family(dual(matroid))) == {goods - basis for basis in largest(sets)}
    assert family(contract(matroid, chosen)) == beside
    assert not isomorphic(matroid, fm.UniformMatroid(range(len(goods) + 1), matroid.rank()))
    assert isomorphic(matroid, fm.OracleMatroid(rng.sample(matroid.goods, len(goods)), independent))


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
