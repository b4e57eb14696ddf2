"""The five-agent chapter's `key_matroids`, against the paper's own operations on every tree."""

from collections import Counter
from functools import cache
from itertools import count

import pytest
from chapters import definitions_of

import fair_matroid as fm
from fair_matroid.paper.packing import children, is_packed
from fair_matroid.paper.simplification import simplify

key_matroids = definitions_of("03").key_matroids


@cache
def trees(size):
    """Every tree on this many goods, as (size, children), with the children in falling order."""
    return [(size, below) for below in [(), *forests(size, (size,))]]


def forests(size, bound):
    if size == 0:
        yield ()
    for first in range(1, size + 1):
        if (first,) >= bound:
            return
        for tree in trees(first):
            if tree <= bound:
                yield from ((tree, *rest) for rest in forests(size - first, tree))


def packed(tree, n):
    limits = []
    numbers = count()

    def add(size, below):
        goods = [good for child in below for good in add(*child)]
        goods = goods or [next(numbers) for _ in range(size)]
        limits.append((goods, (size + n - 1) // n))
        return goods

    add(*tree)
    return fm.LaminarMatroid(limits)


def tree_of(matroid, limit=None):
    limit = limit or matroid.limit("M")
    below = [tree_of(matroid, child) for child in children(matroid, limit)]
    return len(limit.goods), tuple(sorted(below, reverse=True))


def is_stuck(matroid, n):
    return next(simplify(matroid, n), None) is None


def has_no_small_parent(tree, n):
    size, below = tree
    return not below or (size > n and all(has_no_small_parent(child, n) for child in below))


@pytest.mark.parametrize(("n", "size"), [(2, 4), (3, 6), (3, 9), (4, 8), (5, 10)])
def test_the_list_is_every_tree_that_simplify_leaves_alone(n, size):
    # Child pruning applies to the trees left out here, which are most of them.
    candidates = [tree for tree in trees(size) if tree[1] and has_no_small_parent(tree, n)]
    expected = [tree for tree in candidates if is_stuck(packed(tree, n), n)]
    listed = [tree_of(key) for key in key_matroids(n, size) if len(key.goods) == size]
    assert sorted(listed) == sorted(expected)


@pytest.mark.parametrize(("n", "most_goods"), [(5, 15), (6, 12)])
def test_larger_ones_are_packed_stuck_and_distinct(n, most_goods):
    keys = key_matroids(n, most_goods)
    assert all(is_packed(key, n) and is_stuck(key, n) for key in keys)
    assert len(set(map(tree_of, keys))) == len(keys) > 0


def test_the_counts():
    assert key_matroids(1, 50) == key_matroids(2, 50) == key_matroids(5, 9) == []
    assert [key.limits for key in key_matroids(3, 100)] == [fm.key_matroid().limits]
    assert [len(key.goods) for key in key_matroids(4, 100)] == [8, 12]
    assert Counter(len(key.goods) for key in key_matroids(5, 19)) == {10: 42, 15: 303}


def test_a_huge_request_is_refused():
    with pytest.raises(fm.InvalidInput, match="too many"):
        key_matroids(5, 1000)
