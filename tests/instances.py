"""Seeded random instances. Each comes with an independence test from the separate checker."""

import math
import random
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import networkx as nx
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


def key_chain(rng, m, n):
    """Key matroids for n agents under a chain of tight limits."""
    limits, start = [], 0
    while start < m:
        first = start
        for size in rng.choice([[n - 1] * n, [n - 1, n - 1, 2]]):
            limits.append((range(start, start := start + size), 1))
        limits += [(range(a, start), (start - a) // n) for a in (first, 0)]
    return Case(fm.LaminarMatroid(limits), oracle.within(limits))


def transversal(rng, m, k):
    """Players with up to three roles each, who just fill k teams."""
    seats = [rng.randrange(max(m // k // 2, 2)) for _ in range(math.ceil(m / k))]
    listed = [[seats[g // k], *rng.choices(seats, k=rng.randint(0, 2))] for g in range(m)]
    roles, slots = dict(enumerate(rng.sample(listed, m))), Counter(seats)
    return Case(fm.TransversalMatroid(roles, slots), oracle.matchable(roles, slots))


def graphic(rng, m, k):
    """A union of exactly k spanning trees."""
    v, pairs = m // k + 1, []
    for _ in range(k):
        order = rng.sample(range(v), v)
        pairs += [(order[i], order[rng.randrange(i)]) for i in range(1, v)]
    edges = dict(enumerate(rng.sample(pairs, len(pairs))))
    return Case(fm.GraphicMatroid(edges), oracle.acyclic(edges))


def gammoid(rng, m, k, depth=3):
    """A sparse layered network whose terminals need all of k agents' paths."""
    width, graph = max(m // k, 1), nx.DiGraph()
    terminals = range(k * width)
    for color in range(k):
        layers = [rng.sample([f"v{d}.{i}" for i in range(width)], width) for d in range(depth)]
        for path in zip(*layers, terminals[color::k], strict=True):
            nx.add_path(graph, path)
    sources = [f"v0.{i}" for i in range(width)]
    return Case(fm.Gammoid(graph, sources, terminals), oracle.linkable(graph, sources))


def key_gammoid(rng, m, n):
    """A chain of key matroids as a gammoid: a vertex for each unit of each limit's capacity."""
    matroid, independent = key_chain(rng, m, n)
    graph, below = nx.DiGraph(), {g: [g] for g in matroid.goods}
    for S in sorted(matroid.limits, key=lambda S: len(S.goods)):
        units = [(S.name, k) for k in range(S.capacity)]
        graph.add_edges_from((u, v) for u in units for g in S.goods for v in below[g])
        below |= dict.fromkeys(S.goods, units)
    return Case(fm.Gammoid(graph, units, matroid.goods), independent)


def binary(rng, m, k):
    """A union of k bases of a binary space, behind an oracle."""
    rank, vectors = max(m // k, 1), []
    for _ in range(k):
        basis = [1 << bit for bit in range(rank)]
        for _ in range(4 * rank * (rank > 1)):
            a, b = rng.sample(range(rank), 2)
            basis[a] ^= basis[b]
        vectors += basis
    rng.shuffle(vectors)
    independent = oracle.spanning(vectors)
    return Case(fm.OracleMatroid(range(len(vectors)), independent), independent)


def wild(rng, kind):
    """A small matroid with no promises: loops, parallel edges, cycles, parts that are cut off."""
    m, v = rng.randint(0, 7), rng.randint(1, 5)
    if kind == "transversal":
        roles = {g: rng.choices(range(v), k=rng.choice([0, *[1, 2] * 9])) for g in range(m)}
        slots = {role: rng.choice([0, *[1, 2] * 5]) for role in range(0, v + 1, 2)}
        return Case(fm.TransversalMatroid(roles, slots), oracle.matchable(roles, slots))
    if kind == "graphic":
        edges = {g: tuple(rng.sample(range(v + 1), 2)) for g in range(m)}
        edges |= {m: (0, 0)} if rng.random() < 0.1 else {}
        return Case(fm.GraphicMatroid(edges), oracle.acyclic(edges))
    if kind == "gammoid":
        graph = nx.gnp_random_graph(m + v + 2, rng.uniform(0.15, 0.4), rng.randrange(999), True)
        graph.add_edge(0, 0)
        sources = range(m, m + v)
        return Case(fm.Gammoid(graph, sources, range(m)), oracle.linkable(graph, sources))
    if kind == "oracle":
        independent = oracle.spanning([rng.randrange(2**v) for _ in range(m)])
        return Case(fm.OracleMatroid(range(m), independent), independent)
    limits = [(S, rng.choice([0, *[1, 1, 2] * 6])) for S, _ in family(rng, m, 3)]
    return Case(fm.LaminarMatroid(limits, range(m)), oracle.within(limits))


KINDS = ["laminar", "transversal", "graphic", "gammoid", "oracle"]
TIGHT = [laminar, key_chain, transversal, graphic, gammoid, key_gammoid, binary]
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


TERMS = ["supply", "loads", "capacities", "clashes", "pinned", "forbidden"]
MOST_ALLOCATIONS = 1500  # for the separate checker to try
AWKWARD_VALUES = [
    lambda rng: rng.choice([0, rng.randint(1, 9)]),
    lambda rng: rng.choice([0, 0.1, 0.2, 0.3, rng.random()]),
    lambda rng: Fraction(rng.randint(0, 9), rng.randint(1, 40)),
    lambda rng: 10**30 + rng.randint(0, 2),
]


class Job(NamedTuple):
    """The arguments of `allocate`, and the same problem for the separate checker."""

    values: dict
    matroid: fm.Matroid
    terms: dict
    problem: oracle.Problem


def some(rng, things, share):
    return [thing for thing in things if rng.random() < share]


def ranges(rng, keys, choices):
    """One range for all, or one each for most."""
    if rng.random() < 0.3:
        return rng.choice(choices)
    return {key: rng.choice(choices) for key in some(rng, keys, 0.7)}


def random_terms(rng, n, goods, limits, wanted):
    m = len(goods)
    share = math.ceil(m / n)
    supplies = [1, 2, (0, 1), (0, 1), (0, 2), (1, 2), (0, None), (1, None)]
    loads = [share, (0, 1), (0, share), (0, share + 1), (1, share + 1), (1, None), (2, None)]
    pinned = {i: [] for i in range(n)}
    for g in some(rng, goods, 0.3 if "pinned" in wanted else 0):
        pinned[rng.randrange(n)].append(g)
    terms = {
        "supply": ranges(rng, goods, supplies)
        if rng.random() < 0.9
        else dict.fromkeys(goods[:1], 0),
        "loads": ranges(rng, range(n), loads),
        "capacities": {
            i: {name: rng.randint(0, 3) for name in some(rng, limits, 0.5)}
            for i in some(rng, range(n), 0.7 if limits else 0)
        },
        "clashes": {
            f"clash {k}": (rng.sample(goods, min(m, rng.randint(2, 3))), rng.choice([1, 1, 1, 2]))
            for k in range(rng.randint(1, 4))
        },
        "pinned": pinned,
        "forbidden": {i: [g for g in some(rng, goods, 0.2) if g not in pinned[i]] for i in pinned},
    }
    return {term: terms[term] for term in wanted}


def favour(rng, values, problem, terms):
    """Steer to agent 0 some goods that agent 1 longs for, so that fairness may be out of reach."""
    prizes = []
    for g in rng.sample(problem.goods, len(problem.goods)):
        if len(prizes) < 3 and problem.may_hold(0, [*prizes, g]):
            prizes.append(g)
    values[1] = values[1] | {g: 9 * values[1][g] + 1 for g in prizes}
    if "pinned" in terms:
        terms["pinned"] = {0: prizes}
    if "forbidden" in terms and "pinned" in terms:
        terms["forbidden"][0] = []
    elif "forbidden" in terms:
        terms["forbidden"] = {0: [g for g in problem.goods if g not in prizes]}
    if "loads" in terms:
        terms["loads"] = {0: (len(prizes), None), 1: (0, rng.randint(1, 3))}


def count_allocations(problem):
    n = len(problem.agents)
    return math.prod(
        sum(math.comb(n, k) for k in range(n + 1) if problem.may_go_to(g, k)) for g in problem.goods
    )


def with_terms(kind, seed):
    """A small job. The seed's low bits choose the terms, so 64 seeds in a row give every mix."""
    rng = random.Random(f"{kind} {seed}")
    wanted = [term for bit, term in enumerate(TERMS) if seed >> bit & 1]
    while True:
        n, m = rng.choice([2, 2, 3, 3, 4]), rng.randint(3, 8)
        limits = {}
        if kind == "laminar":
            limits = {f"limit {k}": limit for k, limit in enumerate(family(rng, m, n, 1))}
            case = Case(fm.LaminarMatroid(limits, range(m)), lambda bundle: True)
        elif rng.random() < 0.3:
            case = wild(rng, kind)
        else:
            makers = {"transversal": transversal, "graphic": graphic, "gammoid": gammoid}
            case = makers.get(kind, binary)(rng, m, max(n - 1, 2))
        goods = list(case.matroid.goods)
        values = valuations(rng, n, goods)
        if rng.random() < 0.5:
            draw = rng.choice(AWKWARD_VALUES)
            values = {i: {g: draw(rng) for g in goods} for i in range(n)}
        terms = random_terms(rng, n, goods, limits, wanted)
        independent = remembered(case.independent)
        if rng.random() < 0.4:
            favour(rng, values, oracle.Problem(values, goods, independent, limits), terms)
        problem = oracle.Problem(values, goods, independent, limits, **terms)
        if count_allocations(problem) <= MOST_ALLOCATIONS:
            return Job(values, case.matroid, terms, problem)


def remembered(independent):
    of_set = cache(lambda goods: independent(list(goods)))
    return lambda bundle: of_set(frozenset(bundle))


@cache
def solved(kind, seed):
    """The job, its outcome by brute force, and its best fair allocation if it has one."""
    job = with_terms(kind, seed)
    return job, *job.problem.solve()


SHARES = ["chores", "weights", "quotas"]
WEIGHTS = [1, 1, 2, 3, 0.5, 0.75, Fraction(2, 3)]


def random_quotas(rng, agents, goods):
    quotas = {}
    for k in range(rng.randint(1, 3)):
        covered = rng.sample(goods, min(len(goods), rng.choice([1, 1, 2, 3])))
        size = len(covered)
        bounds = rng.choice([(0, size), (0, 1), (1, None), (1, size + 1), (size, None), 1])
        group = [rng.sample(agents, rng.randint(1, len(agents)))] if rng.random() < 0.6 else []
        quotas[f"quota {k}"] = (covered, bounds, *group)
    return quotas


@cache
def with_shares(kind, seed):
    """A solved job with some of chores, weights and quotas; 7 seeds in a row give every mix."""
    rng = random.Random(f"shares {kind} {seed}")
    wanted = [term for bit, term in enumerate(SHARES) if (seed % 7 + 1) >> bit & 1]
    few_terms = rng.getrandbits(len(TERMS)) & rng.getrandbits(len(TERMS))
    values, matroid, terms, plain = with_terms(kind, 2 ** len(TERMS) * seed + few_terms)
    if "chores" in wanted:
        terms["chores"] = True
        share = rng.choice([1, 1, 0.5])
        values = {
            i: {g: -value if rng.random() < share else value for g, value in row.items()}
            for i, row in values.items()
        }
    if "weights" in wanted:
        terms["weights"] = {i: rng.choice(WEIGHTS) for i in values}
    if "quotas" in wanted:
        terms["quotas"] = random_quotas(rng, list(values), plain.goods)
    problem = oracle.Problem(values, plain.goods, plain.independent, plain.limits, **terms)
    return Job(values, matroid, terms, problem), *problem.solve()


SCHEDULES = ["budgets", "optional", "carried"]
SIZES = [0, 1, 1, 2, 3, 4, 7.5, 0.1, 0.2, Fraction(4, 3)]


def random_budgets(rng, agents, goods):
    budgets = {}
    for k in range(rng.choice([1, 1, 2])):
        sizes = {g: rng.choice(SIZES) for g in some(rng, goods, 0.9)}
        even = round(float(sum(sizes.values())) / len(agents), 1)
        wide = [(0, 2 * even), (0, even + 2), (0, 3 * even), (even / 2, 2 * even + 1)]
        choices = [*wide, (even / 2, None), (0, even), (0.3, 4)]
        rounded = [(round(a, 2), b and round(b, 2)) for a, b in choices]
        named = some(rng, agents, rng.choice([1, 1, 0.6]))
        hers = {i: rng.choice(rounded) for i in named}
        budgets[f"budget {k}"] = sizes, rng.choice(rounded) if rng.random() < 0.3 else hers
    return budgets


@cache
def with_schedule(kind, seed):
    """A job with some of budgets, optional goods and carried amounts, and any other terms.

    With it come its outcome and all its fair allocations. 7 seeds in a row give every mix.
    """
    rng = random.Random(f"schedule {kind} {seed}")
    wanted = [term for bit, term in enumerate(SCHEDULES) if (seed % 7 + 1) >> bit & 1]
    while True:
        few_terms = rng.getrandbits(len(TERMS)) & rng.getrandbits(len(TERMS))
        values, matroid, terms, plain = with_terms(kind, rng.getrandbits(20) * 64 + few_terms)
        agents, goods = list(values), plain.goods
        if rng.random() < 0.4:
            terms["chores"] = True
            values = {i: {g: -value for g, value in row.items()} for i, row in values.items()}
        if rng.random() < 0.2:
            terms["weights"] = {i: rng.choice(WEIGHTS) for i in agents}
        if rng.random() < 0.2:
            terms["quotas"] = random_quotas(rng, agents, goods)
        if "budgets" in wanted:
            terms["budgets"] = random_budgets(rng, agents, goods)
        if "optional" in wanted:
            terms["optional"] = rng.choice([True, some(rng, goods, 0.6)])
            terms["supply"] = ranges(rng, goods, [1, 2, 2, (2, 3), (2, None), (3, 4), (1, 2)])
        if "carried" in wanted:
            terms["carried"] = {i: rng.choice([0, 0, 1, 2.5, 10, 100]) for i in agents}
        problem = oracle.Problem(values, goods, plain.independent, plain.limits, **terms)
        if count_allocations(problem) <= MOST_ALLOCATIONS:
            break
    feasible = list(problem.allocations())
    fair = [bundles for bundles in feasible if not problem.unfair_pairs(bundles)]
    outcome = "answer" if fair else "unfair" if feasible else "infeasible"
    return Job(values, matroid, terms, problem), outcome, fair


SHIFTS = {"early": 4, "day": 8, "night": 14}  # hours
CONTRACTS = [1, 1, 1, 0.8, 0.6]  # of full time


def month(doctors, seed, wishes=False, days=28):
    """Keywords for a made-up ward of 14 doctors or a multiple, with contracts of 10% each way.

    A shift costs its hours or, with `wishes`, from 1 to 9 whatever its length.
    """
    rng = random.Random(f"month {seed}")
    hours = {f"{day} {kind}": size for day in range(days) for kind, size in SHIFTS.items()}
    hours |= {shift: rng.randint(4, 14) for shift in some(rng, hours, 0.2)}
    by_day = {day: ([f"{day} {kind}" for kind in SHIFTS], 1) for day in range(days)}
    part = [rng.choice(CONTRACTS) for _ in range(doctors)]
    due = [doctors // 14 * sum(hours.values()) * hers / sum(part) for hers in part]
    leave = (rng.sample(range(days), 3) for _ in part)
    return {
        "valuations": {
            i: {shift: -(rng.randint(1, 9) if wishes else size) for shift, size in hours.items()}
            for i in range(doctors)
        },
        "matroid": fm.PartitionMatroid(by_day),
        "chores": True,
        "supply": doctors // 14,
        "forbidden": {i: [s for d in off for s in by_day[d][0]] for i, off in enumerate(leave)},
        "weights": dict(enumerate(part)),
        "budgets": {
            "hours": (hours, {i: (round(0.9 * h, 1), round(1.1 * h, 1)) for i, h in enumerate(due)})
        },
    }


def workshops(pupils, count, each, seed, seats=(8, 20)):
    """Keywords for made-up pupils who each get `each` workshops, and list three more than that."""
    rng = random.Random(f"workshops {seed}")
    appeal = [1 / (count / 10 + k) for k in range(count)]
    rng.shuffle(appeal)
    worths = range(each + 3, 0, -1)
    lists = (dict.fromkeys(rng.choices(range(count), appeal, k=60)) for _ in range(pupils))
    return {
        "valuations": {i: dict(zip(hers, worths, strict=False)) for i, hers in enumerate(lists)},
        "matroid": fm.UniformMatroid(range(count), count),
        "supply": seats,
        "loads": each,
        "optional": True,
    }
