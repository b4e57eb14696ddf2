"""Seeded random instances. Each comes with an independence test from the separate checker."""

import math
import random
from collections.abc import Callable
from typing import NamedTuple

import oracle
from hypothesis import strategies as st

import fair_matroid as fm

rngs = st.integers(0, 2**32).map(random.Random)


class Case(NamedTuple):
    matroid: fm.Matroid
    independent: Callable


def family(rng, m, n, slack=0):
    """A laminar family on 0..m-1 that n agents can share; tight if there is no slack."""
    limits, todo = [], [rng.sample(range(m), m)]
    while todo:
        goods = todo.pop()
        if goods and rng.random() < 0.85:
            limits.append((goods, math.ceil(len(goods) / n) + rng.randint(0, slack)))
        if len(goods) > 1 and rng.random() < (0.9 if len(goods) >= n else 0.3):
            size = rng.choice([n - 1, n - 1, rng.randint(1, len(goods) - 1)])
            size = min(max(size, 1), len(goods) - 1)
            todo += [goods[k : k + size] for k in range(0, len(goods), size)]
    rng.shuffle(limits)
    return limits


def laminar(rng, m, n, slack=0):
    limits = family(rng, m, n, slack)
    return Case(fm.LaminarMatroid(limits, range(m)), oracle.within(limits))


STYLES = {
    "uniform": lambda rng: rng.randint(0, 100),
    "identical": lambda rng: rng.randint(0, 100),
    "binary": lambda rng: rng.randint(0, 1),
    "nearly equal": lambda rng: 1000 + rng.randint(0, 3),
    "skewed": lambda rng: 2 ** rng.randint(0, 70),
}


def valuations(rng, n, goods, style=None):
    style = style or rng.choice(list(STYLES))
    rows = [{g: STYLES[style](rng) for g in goods} for _ in range(n)]
    return {i: rows[0 if style == "identical" else i] for i in range(n)}


def assert_allocates(values, case, **options):
    result = fm.allocate(values, case.matroid, **options)
    forbidden = options.get("forbidden")
    oracle.assert_fair(values, case.matroid.goods, case.independent, result.bundles, forbidden)
    return result
