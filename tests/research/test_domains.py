"""Domains, quantifiers and a matroid for each agent, against the definitions."""

import random
from itertools import combinations, product

import definitions as plain
import oracle
import pytest

import fair_matroid as fm
from fair_matroid.research import (
    EF1,
    EF2,
    EFX,
    ENVY_FREE,
    EQ1,
    FEASIBLE_EF1,
    MMS,
    PARETO,
    PROP1,
    Property,
    allocations,
    count,
    prove,
    scope,
)

MEANINGS = {
    ENVY_FREE: lambda v, b, every, tests: plain.ef(v, b, 0),
    EF1: lambda v, b, every, tests: plain.ef(v, b, 1),
    EF2: lambda v, b, every, tests: plain.ef(v, b, 2),
    EFX: lambda v, b, every, tests: plain.efx(v, b),
    PROP1: lambda v, b, every, tests: plain.prop1(v, b),
    EQ1: lambda v, b, every, tests: plain.eq1(v, b),
    MMS: lambda v, b, every, tests: plain.mms(v, b, every),
    PARETO: lambda v, b, every, tests: plain.pareto(v, b, every),
    EFX & PARETO: lambda v, b, every, tests: plain.efx(v, b) and plain.pareto(v, b, every),
    FEASIBLE_EF1: lambda v, b, every, tests: plain.feasible_ef1(v, b, tests),
}
LEVELS = {
    "goods": [0, 1, 3],
    "chores": [0, -1, -3],
    "mixed": [-2, 0, 1],
    "binary": [0, 1],
    "bivalued": [2, 3],
    "identical": [0, 1, 3],
}
IN_DOMAIN = {
    "goods": lambda v: min(map(min, v)) >= 0,
    "chores": lambda v: max(map(max, v)) <= 0,
    "mixed": lambda v: True,
    "binary": lambda v: set().union(*v) <= {0, 1},
    "bivalued": lambda v: min(map(min, v)) >= 0 and len(set().union(*v)) <= 2,
    "identical": lambda v: min(v[0]) >= 0 and all(row == v[0] for row in v),
}
SMALL = [(3, [[((0, 1), 1)]] * 2), (3, [[], [((0, 1, 2), 1)]]), (3, [[((1, 2), 1)], [((0, 2), 1)]])]
LARGER = [(4, [[((0, 1), 1)]] * 3), (5, [[((0, 1, 2), 1)], [((2, 3), 1), (range(5), 2)], []])]


def case(m, limits):
    """The matroid or matroids, their allocations by brute force, and their tests."""
    tests = [oracle.within(hers) for hers in limits]
    matroids = [fm.OracleMatroid(list("abcde"[:m]), numbered(test)) for test in tests]
    first, *others = matroids[1].goods
    matroids[1] = fm.OracleMatroid([*others, first], matroids[1].test)
    alike = all(hers == limits[0] for hers in limits)
    return matroids[0] if alike else matroids, plain.feasible(tests, m), tests


def numbered(test):
    return lambda bundle: test({"abcde".index(good) for good in bundle})


def rows(values):
    return [list(row.values()) for row in values.values()]


@pytest.mark.parametrize("given", SMALL + LARGER)
def test_allocations_suit_each_holder(given):
    matroids, every, tests = case(*given)
    expected = [tuple(tuple("abcde"[g] for g in sorted(hers)) for hers in b) for b in every]
    assert sorted(allocations(matroids, len(tests))) == sorted(expected)


@pytest.mark.parametrize("wanted", MEANINGS, ids=repr)
@pytest.mark.parametrize("given", SMALL + LARGER)
def test_counts(given, wanted):
    matroids, every, tests = case(*given)
    rng = random.Random(0)
    pools = [range(6), [0, 1], range(-4, 1), range(-3, 4), [-(10**30), 10**30 + 1, -1]]
    for pool in pools[:2] * 3 if wanted is FEASIBLE_EF1 else pools:
        v = [rng.choices(pool, k=given[0]) for _ in tests]
        expected = sum(MEANINGS[wanted](v, b, every, tests) for b in every)
        assert count(v, matroids, wanted) == expected, v


@pytest.mark.parametrize("domain", LEVELS)
@pytest.mark.parametrize("wanted", MEANINGS, ids=repr)
def test_verdicts_and_hunts(wanted, domain):
    for matroids, every, tests in (case(*given) for given in SMALL):
        if wanted is FEASIBLE_EF1 and domain in ("chores", "mixed"):
            for tool in (prove, fm.hunt):
                with pytest.raises(fm.InvalidInput, match="0 or more"):
                    tool(matroids, 2, wanted, domain=domain)
            continue

        def refutes(v, every=every, tests=tests):
            return not any(MEANINGS[wanted](v, b, every, tests) for b in every)

        verdict = prove(matroids, 2, wanted, domain=domain)
        found = fm.hunt(matroids, 2, wanted, domain=domain, top=3, steps=30)
        if verdict.holds:
            tables = product(product(LEVELS[domain], repeat=3), repeat=2)
            assert found is None and not any(map(refutes, filter(IN_DOMAIN[domain], tables)))
        for values in filter(None, [verdict.values, found]):
            assert IN_DOMAIN[domain](rows(values)) and refutes(rows(values))
            assert refutes(rows(fm.shrink(values, matroids, wanted)))


@pytest.mark.parametrize("block", [1, 20, 2**20])
def test_quantifiers_nest_in_blocks_of_any_size(block, monkeypatch):
    monkeypatch.setattr(scope, "_BLOCK", block)
    matroid, every, _ = case(4, [[((0, 1), 1)]] * 2)
    v = [[3, -1, 2, 1], [1, 2, -2, 3]]

    def nested(e):
        return e.exists(lambda o: (EF1 & PARETO)(o) & (o.worth(0, 0) > e.worth(0, 0)))

    best = max(
        plain.worth(v[0], b[0]) for b in every if plain.ef(v, b, 1) and plain.pareto(v, b, every)
    )
    assert 0 < count(v, matroid, nested) == sum(plain.worth(v[0], b[0]) < best for b in every)
    assert count(v, matroid, lambda e: e.for_all(lambda o: True)) == len(every)
    assert not prove(matroid, 2, Property(nested), domain="mixed").holds


def test_lemma_8_fails_for_chores():
    costs = [[3, 1, 4, 2, 4, 0], [2, 0, 7, 1, 4, 0], [1, 2, 2, 0, 2, 0]]
    v = [[-cost for cost in row] for row in costs]
    every = plain.feasible(
        [oracle.within([((0, 1), 1), ((2, 3), 1), ((4, 5), 1), (range(6), 2)])] * 3, 6
    )
    later = list(combinations(range(3), 2))
    ordered = [
        b
        for b in every
        if all(plain.worth(v[i], b[i]) >= plain.worth(v[i], b[j]) for i, j in later)
    ]
    assert len(every) == 48 and not any(plain.ef(v, b, 1) for b in ordered)
    assert count(v, fm.key_matroid(), EF1 & fm.research.ORDERED) == 0


def leaks(every):
    kept = []
    return every.for_all(lambda other: kept.append(other) or True) & kept[0].ef1()


ONE = fm.UniformMatroid(["a", "b"], 1)
NONE = fm.UniformMatroid(["a", "b"], 0)


@pytest.mark.parametrize(
    "call, cause",
    [
        (lambda: prove(ONE, 2, EF1, domain="bads"), "one of goods, chores"),
        (lambda: fm.hunt(ONE, 2, EF1, domain=None), "one of goods, chores"),
        (lambda: prove([ONE] * 3, 2, EF1), "one for each of 2"),
        (lambda: prove([ONE, fm.key_matroid()], 2, EF1), "same goods"),
        (lambda: prove([ONE, "a"], 2, EF1), "atroid"),
        (lambda: prove(ONE, 2, leaks), "outside"),
        (lambda: count([[1, 1]] * 2, ONE, leaks), "outside"),
        (lambda: count([[1, 1]] * 2, ONE, lambda e: e.exists(fm.one_by_one(max))), "quantifier"),
        (lambda: count([[1] * 11] * 3, None, PARETO), "too many"),
        (lambda: count(fm.Problem([[1, -1]] * 2, ONE, loads=(0, 0)), None, EF1), "For loads"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(fm.InvalidInput, match=cause):
        call()


def test_matroids_that_leave_a_good_over():
    with pytest.raises(fm.Infeasible, match="own matroid"):
        allocations([ONE, NONE], 2)
