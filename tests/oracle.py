"""The separate checker: definitions written out plainly, with no code from the package."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, product

import networkx as nx


def exact(value):
    return value if type(value) is int else Fraction(getattr(value, "item", lambda: value)())


def within(limits):
    """The independence test of (goods, capacity) pairs."""
    limits = [(set(goods), capacity) for goods, capacity in limits]

    def independent(bundle):
        bundle = set(bundle)
        return all(len(S & bundle) <= capacity for S, capacity in limits)

    return independent


def matchable(roles, slots):
    def independent(bundle):
        graph = nx.Graph()
        graph.add_nodes_from(top := [("good", g) for g in bundle])
        for g in bundle:
            seats = [("seat", r, k) for r in roles[g] for k in range(slots.get(r, 1))]
            graph.add_edges_from((("good", g), seat) for seat in seats)
        return len(nx.bipartite.hopcroft_karp_matching(graph, top)) == 2 * len(bundle)

    return independent


def acyclic(edges):
    return lambda bundle: not bundle or nx.is_forest(nx.MultiGraph([edges[g] for g in bundle]))


def linkable(digraph, sources):
    def independent(bundle):
        graph = nx.DiGraph()
        graph.add_nodes_from(["start", "end"])
        graph.add_edges_from((((v, 0), (v, 1)) for v in digraph), capacity=1)
        graph.add_edges_from(((u, 1), (v, 0)) for u, v in digraph.edges())
        graph.add_edges_from([("start", (s, 0)) for s in sources])
        graph.add_edges_from([((g, 1), "end") for g in bundle])
        return nx.maximum_flow_value(graph, "start", "end") == len(bundle)

    return independent


def spanning(vectors):
    """Linear independence over GF(2), of integers read as bit vectors."""

    def independent(bundle):
        basis = []
        for g in bundle:
            rest = vectors[g]
            for pivot in basis:
                rest = min(rest, rest ^ pivot)
            basis.append(rest)
        return all(basis)

    return independent


def subsets(goods):
    return (S for size in range(len(goods) + 1) for S in combinations(goods, size))


def rank(independent, goods):
    kept = []
    for g in goods:
        if independent([*kept, g]):
            kept.append(g)
    return len(kept)


def worth(row, bundle):
    return sum(exact(row.get(g, 0)) for g in bundle)


def unfair_pairs(values, bundles, forbidden=None):
    """The pairs of agents that break EF1."""
    pairs = []
    for i, row in values.items():
        barred = set((forbidden or {}).get(i, ()))
        own = worth(row, [g for g in bundles[i] if g not in barred])
        for j, other in bundles.items():
            seen = [exact(row.get(g, 0)) for g in other if g not in barred]
            if seen and sum(seen) - max(seen) > own:
                pairs.append((i, j))
    return pairs


def assert_fair(values, goods, independent, bundles, forbidden=None):
    """Complete, feasible and EF1."""
    assert set(bundles) == set(values)
    assert Counter(g for bundle in bundles.values() for g in bundle) == Counter(goods)
    assert all(independent(bundle) for bundle in bundles.values())
    assert not any(set(bundles[i]) & set(barred) for i, barred in (forbidden or {}).items())
    assert not unfair_pairs(values, bundles, forbidden)


def is_ordered(values, bundles, order):
    """Nobody envies a later agent."""
    pairs = combinations(order, 2)
    return all(worth(values[i], bundles[i]) >= worth(values[i], bundles[j]) for i, j in pairs)


def allocations(agents, goods, independent, forbidden=None):
    """Every complete and feasible allocation."""
    fits = {S: independent(S) for S in subsets(goods)}
    choices = [[i for i in agents if g not in (forbidden or {}).get(i, ())] for g in goods]
    for owners in product(*choices):
        pairs = list(zip(goods, owners, strict=True))
        bundles = {i: tuple(g for g, owner in pairs if owner == i) for i in agents}
        if all(fits[bundle] for bundle in bundles.values()):
            yield bundles


def colorable(n, goods, independent):
    return next(allocations(range(n), goods, independent), None) is not None
