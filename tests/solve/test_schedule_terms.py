"""Budgets, optional goods and carried amounts, against brute force and at the size of a month."""

import math
import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import product
from pathlib import Path

import instances
import oracle
import pandas as pd
import pytest
from instances import KINDS

import fair_matroid as fm
from fair_matroid.solve.exact import envy, optima
from fair_matroid.solve.search import pipeline

SEEDS = range(42)  # every mix of the three terms, six times
small = pytest.mark.xdist_group("schedules")  # they share the answers by brute force


def forgo_enumeration(monkeypatch):
    for module in (envy, optima, pipeline):
        monkeypatch.setattr(module, "is_tiny", lambda instance: False)


def held_by_those_due_nothing(problem, bundles):
    return sum(len(bundles[i]) for i in problem.agents if not problem.weight(i))


@small
@pytest.mark.parametrize("improve, enumerating", [(True, True), (True, False), (False, False)])
def test_there_is_an_answer_exactly_when_a_fair_one_exists(improve, enumerating, monkeypatch):
    if not enumerating:
        forgo_enumeration(monkeypatch)
    seen = set()
    for kind, seed in product(KINDS, SEEDS):
        job, expected, fair = instances.with_schedule(kind, seed)
        seen.add(expected)
        try:
            result = fm.allocate(job.values, job.matroid, **job.terms, improve=improve)
        except fm.Infeasible:
            assert expected == "infeasible", (kind, seed)
        except fm.NoAllocationFound as error:
            assert expected == "unfair" and error.proved, (kind, seed)
            assert job.problem.feasible(error.best.bundles)
        else:
            assert result.bundles in fair, (kind, seed)
            fewest = min(held_by_those_due_nothing(job.problem, each) for each in fair)
            assert held_by_those_due_nothing(job.problem, result.bundles) == fewest, (kind, seed)
            if any(job.terms.get(term) for term in instances.SCHEDULES):
                assert result.guarantee is None
            assert result.verdict in result.explain()
    assert seen == {"answer", "infeasible", "unfair"}


@small
@pytest.mark.parametrize("enumerating", [True, False])
def test_optimum_has_the_greatest_total_of_the_fair_ones(enumerating, monkeypatch):
    if not enumerating:
        forgo_enumeration(monkeypatch)
    for kind, seed in product(KINDS, SEEDS):
        job, expected, fair = instances.with_schedule(kind, seed)
        problem = job.problem
        if expected != "answer":
            with pytest.raises(fm.NoAllocationFound if expected == "unfair" else fm.Infeasible):
                fm.optimum(job.values, job.matroid, **job.terms, goal="total", ef1=True)
            continue

        def merit(bundles, problem=problem):
            total = sum(problem.utility(i, bundles[i]) for i in bundles)
            spared = -held_by_those_due_nothing(problem, bundles)
            return spared, problem.is_fair_by_loads(bundles), total

        best = fm.optimum(job.values, job.matroid, **job.terms, goal="total", ef1=True).bundles
        assert best in fair and merit(best) == max(map(merit, fair)), (kind, seed)


@small
@pytest.mark.parametrize("kind", KINDS)
def test_check_agrees_with_the_definitions(kind):
    verdicts = Counter()
    for seed in SEEDS:
        job, _, fair = instances.with_schedule(kind, seed)
        problem, rng = job.problem, random.Random(seed)
        start = rng.choice(fair) if fair else dict.fromkeys(job.values, ())
        changes = [(i, {g}) for i in job.values for g in problem.goods]
        for agent, goods in [(0, set()), *changes]:
            bundles = start | {agent: tuple(set(start[agent]) ^ goods)}
            report = fm.check(job.values, job.matroid, bundles, **job.terms)
            assert (report.complete and report.feasible) == problem.feasible(bundles), seed
            assert report.allocation.verdict in report.allocation.explain()
            verdicts.update(fault.kind for fault in report.violations)
            if problem.feasible(bundles):
                assert report.ef1 == (not problem.unfair_pairs(bundles)), seed
                assert report.maximal == (not problem.wanted_units(bundles)), seed
    assert {"budget", "missing", "envy"} <= set(verdicts)


def checker(job):
    """The same job for the separate checker."""
    terms = {key: value for key, value in job.items() if key not in ("valuations", "matroid")}
    limits = {limit.name: (limit.goods, limit.capacity) for limit in job["matroid"].limits}
    return oracle.Problem(job["valuations"], job["matroid"].goods, limits=limits, **terms)


@pytest.mark.parametrize("doctors, wishes", [(14, False), (14, True), (42, True)])
def test_every_contract_of_a_month_is_met(doctors, wishes):
    job = instances.month(doctors, 0, wishes)
    del job["weights"]
    result = fm.allocate(**job)
    checker(job).assert_large_answer(result.bundles)
    hours, _ = job["budgets"]["hours"]
    worked = {i: sum(map(hours.get, shifts)) for i, shifts in result.bundles.items()}
    assert result.totals == {"hours": worked}
    assert "the budget's tops as weights" in result.verdict


def test_envy_under_contracts_is_put_at_her_own_share():
    costs = {shift: -hours for shift, hours in HOURS.items()}
    budgets = {"hours": (HOURS, {"Ann": (0, 20), "Bo": (0, 40)})}
    bundles = {"Ann": ["long"], "Bo": ["day", "short"]}
    report = fm.check({"Ann": costs, "Bo": costs}, None, bundles, chores=True, budgets=budgets)
    assert "(12 against 6 at Ann's share)" in report.allocation.explain("Ann")


def test_exact_contracts_are_met_where_one_roster_shows_that_they_can_be():
    job = instances.month(14, 1, wishes=True)
    hours, _ = job["budgets"]["hours"]
    job["budgets"] = {"hours": (hours, fm.allocate(**instances.month(14, 1)).totals["hours"])}
    checker(job).assert_large_answer(fm.allocate(**job).bundles)


@pytest.mark.parametrize("each", [1, 3])
def test_every_workshop_that_runs_is_full_enough(each):
    job = instances.workshops(60, 20, each, seed=0)
    result = fm.allocate(**job)
    checker(job).assert_large_answer(result.bundles)
    running = {good for bundle in result.bundles.values() for good in bundle}
    assert set(result.cancelled) == set(range(20)) - running != set()
    assert result.least_utility > 0


def test_the_chosen_workshops_are_nearly_the_best():
    for seed in range(3):
        job = instances.workshops(16, 6, 1, seed, seats=(4, 7))
        assert fm.allocate(**job).nash_welfare >= 0.99 * fm.optimum(**job).nash_welfare > 0


def test_a_pin_keeps_an_unloved_workshop_running():
    job = instances.workshops(40, 12, 1, seed=0)
    unloved = fm.allocate(**job).cancelled[0]
    job["pinned"] = {0: [unloved]}
    checker(job).assert_large_answer(fm.allocate(**job).bundles)


def test_groups_that_cannot_add_up_are_proved_infeasible():
    with pytest.raises(fm.Infeasible, match="need 121 goods in all, but no choice of the optional"):
        fm.allocate(**instances.workshops(121, 30, 1, seed=0, seats=8))


def test_a_group_that_too_few_may_join_is_named():
    forbidden = {"Bo": ["long"]}
    with pytest.raises(fm.Infeasible, match="least supplies: long. .*drop a pin"):
        fm.allocate(PAIR, supply=2, optional=True, pinned={"Ann": ["long"]}, forbidden=forbidden)


def test_running_totals_stay_within_a_shift_of_the_shares():
    weights = instances.month(14, 0)["weights"]
    done = dict.fromkeys(weights, 0)
    for month in range(12):
        job = instances.month(14, month) | {"weights": weights, "budgets": None}
        for doctor, utility in fm.allocate(**job, carried=done).utilities.items():
            done[doctor] -= utility
        per_weight = sum(done.values()) / sum(weights.values())
        assert max(abs(done[i] - per_weight * weights[i]) for i in done) <= 14


NIGHTS = dict.fromkeys(range(40), -1)


def test_those_past_their_share_take_only_what_the_others_cannot():
    doctors = dict.fromkeys("abcdef", NIGHTS)
    carried = {"a": 100, "b": 100}
    for most, needed in (10, 0), (9, 4), (7, 12):
        result = fm.allocate(doctors, chores=True, carried=carried, loads=(0, most))
        assert len(result.bundles["a"] + result.bundles["b"]) == needed
        assert "Due nothing this round, and compared with nobody: a, b." in result.notices


def test_one_past_her_share_of_goods_gets_no_spare_ones():
    likes = dict.fromkeys(range(20), 1)
    result = fm.allocate({"a": likes, "b": likes}, supply=(0, 2), carried={"a": 10**400})
    assert result.utilities == {"a": 0, "b": 20}


HOURS = {"long": 12, "day": 8, "short": 4}
PAIR = {"Ann": HOURS, "Bo": HOURS}


def test_a_float_means_the_fraction_that_was_typed():
    sizes = {"long": 0.1, "day": 0.2, "short": 440 / 60}
    budgets = {"money": (sizes, {"Ann": 0.3})}
    totals = fm.allocate(PAIR, budgets=budgets, weights={"Ann": 5}).totals
    assert totals == {"money": {"Ann": Fraction(3, 10), "Bo": Fraction(22, 3)}}


def test_budgets_and_amounts_may_be_series():
    budgets = {"hours": (pd.Series(HOURS), pd.Series({"Ann": 12, "Bo": 12}))}
    result = fm.allocate(PAIR, budgets=budgets, carried=pd.Series({"Ann": 1.5, "Bo": 0}))
    assert result.totals == {"hours": {"Ann": 12, "Bo": 12}}


def test_none_of_the_terms_claims_a_theorem_even_where_it_binds_nothing():
    assert fm.allocate(PAIR, optional=False, budgets={}, carried={}).guarantee
    for terms in {"budgets": {"h": (HOURS, (0, 99))}}, {"carried": {"Ann": 0}}, {"optional": True}:
        assert fm.allocate(PAIR, **terms).guarantee is None


@pytest.mark.parametrize(
    "terms, cause",
    [
        ({"budgets": {"h": ({"long": -1}, 5)}}, 'size of "long" in budget "h" is -1, which is neg'),
        ({"budgets": {"h": ({"long": "12"}, 5)}}, "which is not a number"),
        ({"budgets": {"h": ({"long": math.nan}, 5)}}, "which is not finite"),
        ({"budgets": {"h": ({"lung": 1}, 5)}}, 'Did you mean "long"'),
        ({"budgets": {"h": ({"long": math.pi, "day": math.e}, 5)}}, "too finely divided"),
        ({"budgets": {"h": (HOURS, (9, 3))}}, "at least 9 but at most 3"),
        ({"budgets": {"h": (HOURS, {"Cy": 3})}}, '"Cy"'),
        ({"budgets": {"h": HOURS}}, r"must be \(\{good: size\}, range\)"),
        ({"budgets": {"h": ([12, 8, 4], 12)}}, r"must be \{good: size\}"),
        ({"optional": ["lung"]}, '"lung"'),
        ({"optional": "long"}, "optional goods"),
        ({"carried": {"Ann": -3}}, '"Ann" carries is -3, which is negative'),
        ({"carried": [1, 2]}, r"must be \{agent: amount\}"),
    ],
)
def test_a_malformed_term_is_named(terms, cause):
    with pytest.raises(fm.InvalidInput, match=cause):
        fm.allocate(PAIR, **terms)


def test_nothing_is_carried_between_goods_and_chores():
    with pytest.raises(fm.InvalidInput, match="goods alone or chores alone"):
        fm.allocate({"Ann": {"cake": 1, "dishes": -1}}, chores=True, carried={"Ann": 1})


@pytest.mark.parametrize(
    "contract, terms, cause",
    [
        ((0, 10), {}, "add up to 24, but the agents can take only 16 in multiples of 4"),
        ((16, None), {}, "need 32, but"),
        ({"Ann": 20}, {"loads": (0, 1), "supply": (0, 1)}, "can get at most 12"),
        ({"Ann": (9, 11)}, {}, "a multiple of 4"),
        ({"Ann": (0, 8)}, {"loads": {"Ann": 2}}, "takes 12"),
        (12, {"clashes": [(["day", "short"], 1)]}, "Loosen one of these"),
    ],
)
def test_a_budget_that_cannot_be_met_is_named(contract, terms, cause):
    with pytest.raises(fm.Infeasible, match=f"(?s)(?=.*hours).*{cause}"):
        fm.allocate(PAIR, budgets={"hours": (HOURS, contract)}, **terms)


def test_the_exact_tools_keep_to_a_budget():
    worth = dict(zip("abcdefghijklmn", range(1, 15), strict=True))
    values = {"Ann": worth, "Bo": worth}
    budgets = {"size": (dict.fromkeys(worth, 2.5), (0, 6))}
    assert fm.maximin_shares(values, supply=(0, 1), budgets=budgets) == {"Ann": 25, "Bo": 25}
    result = fm.allocate(values, supply=(0, 1), budgets=budgets)
    assert fm.pareto_improvement(result) is None and fm.nash_bound(result) >= 25
    hopeless = fm.check(values, None, {}, budgets={"size": (budgets["size"][0], (1, 2))})
    assert fm.pareto_improvement(hopeless.allocation) is None


def ward_with_dislikes(seed):
    """The guide's ward, where each doctor minds nights and weekends to her own degree."""
    examples = Path(__file__).parents[2] / "examples"
    march = fm.read_problem(
        examples / "ward_shifts.csv",
        people=examples / "ward_staff.csv",
        costs=True,
        supply="needed",
        times="date,start,end",
        rest=11,
        budget={"hours": "least..most"},
        cover={"level:senior": "seniors.."},
        carried="February",
    )
    hours, _ = march.budgets["hours"]
    rng = random.Random(seed)
    values = {}
    for doctor in march.to_instance().agents:
        night, weekend = rng.randint(0, 6), rng.randint(0, 4)
        values[doctor] = {
            shift: -size - night * ("night" in shift) - weekend * shift.startswith(("Sat", "Sun"))
            for shift, size in hours.items()
        }
    return replace(march, valuations=values)


@pytest.mark.parametrize("seed", [1, 7])
def test_a_fair_month_is_found_far_from_the_one_of_best_welfare(seed):
    march = ward_with_dislikes(seed)
    result = march.allocate()
    assert result.method == pipeline.BY_TRADES
    terms = march.terms | {"forbidden": march.forbidden}
    terms["clashes"] = dict(enumerate(clash[-2:] for clash in march.clashes))
    goods = list(result.instance.matroid.goods)
    problem = oracle.Problem(
        march.valuations, goods, result.instance.matroid.is_independent, **terms
    )
    problem.assert_large_answer(result.bundles)
