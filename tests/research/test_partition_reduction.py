"""The five-agent chapter's `partition_reduction`, against every partition and useful capacity."""

import random
from itertools import chain, combinations, product

import instances
import networkx as nx
import oracle
import pytest
from chapters import definitions_of

import fair_matroid as fm

chapter = definitions_of("03")
key_matroids = chapter.key_matroids
partition_reduction = chapter.partition_reduction


def partitions(goods):
    if not goods:
        yield []
        return
    for rest in partitions(goods[1:]):
        yield [[goods[0]], *rest]
        for k, part in enumerate(rest):
            yield [*rest[:k], [goods[0], *part], *rest[k + 1 :]]


def is_reduction(parts, n, independent):
    """With the least capacities that n agents can share, is every full bundle independent?"""
    choices = [combinations(part, (len(part) + n - 1) // n) for part in parts]
    return all(independent(list(chain(*choice))) for choice in product(*choices))


def assert_agrees(matroid, n, independent):
    found = partition_reduction(matroid, n)
    if found is None:
        assert not any(is_reduction(parts, n, independent) for parts in partitions(matroid.goods))
        return False
    parts = [limit.goods for limit in found.limits]
    assert found.goods == matroid.goods
    assert set(chain(*parts)) == set(matroid.goods)
    assert all(limit.capacity == 1 and len(limit.goods) <= n for limit in found.limits)
    assert is_reduction(parts, n, independent)
    return True


@pytest.mark.parametrize(
    "make", [instances.laminar, instances.transversal, instances.graphic, instances.binary]
)
def test_random_matroids(make):
    rng = random.Random(0)
    for _ in range(25):
        n = rng.randint(2, 3)
        matroid, independent = make(rng, rng.randint(1, 7), n)
        assert_agrees(matroid, n, independent)


@pytest.mark.parametrize(("n", "shape"), [(3, (2, 2, 2)), (4, (3, 3, 2))])
def test_the_papers_key_matroids_need_one_more_agent(n, shape):
    key = fm.key_matroid(shape, n)
    independent = oracle.within([limit[1:] for limit in key.limits])
    assert not assert_agrees(key, n, independent)
    assert assert_agrees(key, n + 1, independent)


def test_k4_needs_three_agents():
    edges = dict(enumerate(combinations(range(4), 2)))
    assert not assert_agrees(fm.GraphicMatroid(edges), 2, oracle.acyclic(edges))
    assert assert_agrees(fm.GraphicMatroid(edges), 3, oracle.acyclic(edges))


def test_twelve_of_the_five_agent_key_matroids_have_none():
    # At rank 2 a reduction is two parts of five, so it is enough to try those.
    without = 0
    for key in key_matroids(5, 10):
        independent = oracle.within([limit[1:] for limit in key.limits])
        halves = ([half, set(key.goods) - set(half)] for half in combinations(key.goods, 5))
        exists = any(is_reduction(parts, 5, independent) for parts in halves)
        assert (partition_reduction(key, 5) is not None) == exists
        without += not exists
    assert without == 12


def test_no_goods():
    assert partition_reduction(fm.UniformMatroid([], 0), 2).goods == ()


def test_too_few_agents_have_none():
    assert partition_reduction(fm.key_matroid(), 2) is None


def test_a_huge_request_is_refused():
    with pytest.raises(fm.InvalidInput, match="too many"):
        partition_reduction(fm.GraphicMatroid(nx.complete_graph(8)), 4)
