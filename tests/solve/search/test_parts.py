"""The parts of the search against plain definitions, and its promises at middling sizes."""

import math
import random
from collections import Counter

import instances
import numpy as np
import oracle
import pytest
from hypothesis import given, settings
from instances import rngs

import fair_matroid as fm
from fair_matroid.model.counts import Pairs
from fair_matroid.model.fairness import unfair_pairs
from fair_matroid.model.instance import make_instance
from fair_matroid.model.tally import tally_of
from fair_matroid.solve import worker
from fair_matroid.solve.progress import OutOfTime, Progress
from fair_matroid.solve.search import flows, lp, pipeline as search, shortlist
from fair_matroid.solve.search.folding import fold
from fair_matroid.solve.search.state import State

AWKWARD = [0.0, 0.1, 0.2, 0.3, 1.0, 1e-20, 1e-200, 1e200]


@given(rngs)
def test_the_state_keeps_exact_verdicts_through_any_changes(rng):
    values = {i: {g: rng.choice(AWKWARD) for g in range(8)} for i in range(4)}
    instance = make_instance(values, supply=(0, None))
    state = State(instance, 0, Progress())
    state.load([[]] * 4)
    for _ in range(6):
        state.apply({i: rng.sample(range(8), rng.randint(0, 5)) for i in rng.sample(range(4), 2)})
        expected = oracle.unfair_pairs(values, dict(enumerate(state.bundles)))
        assert list(map(tuple, np.argwhere(state.envy.unfair.T).tolist())) == expected
        assert unfair_pairs(instance, state.bundles) == expected
        assert state.envy.complaints.sum() == len(expected)
        assert (state.envy.envied == state.envy.unfair.sum(axis=1)).all()


@given(rngs)
def test_the_tally_agrees_with_counting(rng):
    limits = instances.family(rng, 10, 3, slack=1)
    clashes = [(rng.sample(range(10), 3), rng.randint(1, 2)) for _ in range(4)]
    matroid = fm.LaminarMatroid(limits, range(10))
    tally = tally_of(make_instance([[0] * 10], matroid, supply=(0, 1), clashes=clashes))
    fits = oracle.within(limits + clashes)
    bundle = []
    for good in rng.sample(range(10), 4):
        if fits([*bundle, good]):
            bundle.append(good)
    swaps = [(out, new) for out in [*bundle, 10] for new in range(10) if new not in bundle]
    outs, ins = np.array(swaps).T
    tally.load(Pairs.of([bundle]))
    found = tally.allows([Pairs.of([ins])], [Pairs.of([outs])])
    assert found.tolist() == [fits({*bundle, new} - {out}) for out, new in swaps]


@settings(max_examples=30)
@given(rngs)
def test_a_flow_finds_the_greatest_total(rng):
    case = rng.choice([instances.laminar, instances.transversal, instances.gammoid])(rng, 6, 3)
    goods = case.matroid.goods
    values = instances.valuations(rng, 3, goods, "uniform")
    instance = make_instance(values, case.matroid)
    plan, offers = flows.plan_of(instance), Pairs.of([range(len(goods))] * 3)
    exits = flows.no_load_costs(plan)
    taken = flows.best_flow(plan, offers, instance.rough[offers], exits, Progress(), 50)
    totals = [
        sum(oracle.worth(values[i], bundle) for i, bundle in bundles.items())
        for bundles in oracle.allocations(range(3), goods, case.independent)
    ]
    assert instance.rough[taken].sum() == max(totals)


def test_only_true_copies_are_folded():
    pairs = fm.PartitionMatroid([([0, 1], 1), ([2, 3], 1), ([4, 5], 1), ([6, 7], 2)])
    values = [[1, 1, 2, 2, 3, 3, 4, 4], [5, 5, 6, 7, 8, 8, 9, 9]]
    assert fold(make_instance(values, pairs, forbidden={0: [4]})).item.tolist() == [
        0,
        0,
        1,
        2,
        3,
        4,
        5,
        6,
    ]


def test_copies_and_supply_are_one_job():
    scores = np.random.default_rng(0).random((20, 40))
    forbidden = {0: [1, 2], 5: [7]}
    values, matroid, barred = fm.copies(scores, 3, total=6, forbidden=forbidden)
    copied = fm.allocate(values, matroid, forbidden=barred)
    supplied = fm.allocate(scores, supply=3, loads=(0, 6), forbidden=forbidden)
    assert fm.check(scores, None, copied.items, supply=3, loads=(0, 6), forbidden=forbidden)
    assert copied.nash_welfare == pytest.approx(supplied.nash_welfare, rel=0.005)


@pytest.mark.parametrize("pairs", [6, 60])
@pytest.mark.parametrize("forbidden", [None, {0: [0]}])
def test_goods_that_nobody_values_are_spread_evenly(pairs, forbidden):
    matroid = fm.PartitionMatroid([([2 * k, 2 * k + 1], 1) for k in range(pairs)])
    result = fm.allocate([[0] * 2 * pairs] * 3, matroid, forbidden=forbidden)
    assert [len(bundle) for bundle in result.bundles.values()] == [2 * pairs // 3] * 3


@pytest.mark.parametrize("kind", [instances.graphic, instances.binary, instances.transversal])
def test_they_are_spread_evenly_under_other_matroids_too(kind):
    case = kind(random.Random(0), 24, 2)
    result = instances.assert_allocates({i: {} for i in range(4)}, case)
    assert [len(bundle) for bundle in result.bundles.values()] == [6] * 4


@pytest.mark.parametrize("seed", range(6))
def test_every_term_at_once_with_a_short_shortlist(seed, monkeypatch):
    monkeypatch.setattr(shortlist, "FEW_CANDIDATES", 0)
    rng = random.Random(seed)
    values = {i: {g: rng.choice([0, rng.random()]) for g in range(60)} for i in range(30)}
    days = {f"day {d}": (range(6 * d, 6 * d + 6), 1) for d in range(10)}
    terms = {
        "supply": {g: rng.choice([1, 2, (0, 3), (1, 4)]) for g in range(60)},
        "loads": {i: rng.choice([(2, 6), (1, 3), (0, None)]) for i in range(30)},
        "capacities": {i: {"day 3": rng.choice([0, 2])} for i in range(10)},
        "clashes": {k: (range(k, 60, 7), 1) for k in range(3 * (seed % 2))},
        "pinned": {0: [0], 1: [59]},
        "forbidden": {i: rng.sample(range(1, 59), 5) for i in range(30)},
    }
    result = fm.allocate(values, fm.PartitionMatroid(days), **terms)
    oracle.Problem(values, range(60), limits=days, **terms).assert_large_answer(result.bundles)
    holders = Counter(good for bundle in result.bundles.values() for good in bundle)
    assert sum(holders.values()) > 60


@pytest.mark.parametrize("threshold", ["BRIEF_ENTRIES", "BRIEF_SECONDS"])
def test_solvers_give_the_same_answer_in_a_process_of_their_own(threshold, monkeypatch):
    values = np.random.default_rng(0).random((6, 30))
    jobs = [{"loads": (4, 6), "improve": False}, {"clashes": [([0, 1], 1), ([1, 2], 1)]}]
    here = [fm.allocate(values, **job).bundles for job in jobs]
    monkeypatch.setattr(flows, "BRIEF_ARCS", 0)
    monkeypatch.setattr(lp, threshold, 0)
    assert [fm.allocate(values, **job).bundles for job in jobs] == here


def test_the_deadline_kills_a_process_that_would_not_end():
    clock = Progress()
    clock.deadline = -math.inf
    with pytest.raises(OutOfTime):
        worker.apart(clock, "time", "sleep", 10**6)


def test_time_can_run_out_before_any_allocation_is_feasible(monkeypatch):
    monkeypatch.setattr(search, "GRACE", 0)
    with pytest.raises(fm.NoAllocationFound, match="No feasible allocation") as caught:
        fm.allocate(np.ones((5, 40)), forbidden={0: [0]}, time_limit=0)
    assert caught.value.best is None and not caught.value.proved
