"""Budgets, optional goods and carried amounts, against brute force and at the size of a month."""

import math
import random
from collections import Counter
from fractions import Fraction
from itertools import product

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
