"""The separate checker: definitions written out plainly, with no code from the package."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import chain, combinations, product

import networkx as nx
import numpy as np


def exact(value):
    return value if type(value) is int else Fraction(getattr(value, "item", lambda: value)())


def as_written(number):
    """A float means its decimal digits."""
    return Fraction(str(number)) if isinstance(number, float) and number < math.inf else number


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


def span(given, key, default):
    """The least and the most that a range, or a dict of ranges, sets for this key."""
    if isinstance(given, dict):
        given = given.get(key)
    if given is None:
        given = default
    least, most = given if isinstance(given, tuple | list) else (given, given)
    return least, math.inf if most is None else most


@dataclass
class Problem:
    """An instance with terms, in the forms that `allocate` takes.

    `values` is {agent: {good: value}} or a 2-D array. A laminar matroid is given by `limits`,
    {name: (goods, capacity)}, and any other by `independent`. `clashes` is like `limits`.
    """

    values: object
    goods: object
    independent: Callable = lambda bundle: True
    limits: dict = field(default_factory=dict)
    forbidden: dict = field(default_factory=dict)
    supply: object = None
    loads: object = None
    capacities: dict = field(default_factory=dict)
    clashes: dict = field(default_factory=dict)
    pinned: dict = field(default_factory=dict)
    quotas: dict = field(default_factory=dict)
    chores: bool = False
    weights: object = None  # {agent: number}, or False for "never the loads"
    budgets: dict = field(default_factory=dict)
    optional: object = ()
    carried: dict = field(default_factory=dict)

    def __post_init__(self):
        if not isinstance(self.values, dict):
            self.values = dict(enumerate(self.values))
        self.agents = list(self.values)
        self.barred = {i: set(self.forbidden.get(i, ())) for i in self.agents}
        self.worst = dict.fromkeys(self.agents, 0)
        for i in self.agents if self.chores else ():
            self.worst[i] = min(
                [0, *(self.value(i, g) for g in self.goods if g not in self.barred[i])]
            )
        self.limits_on = self.names_by_good(self.limits)
        self.clashes_on = self.names_by_good(self.clashes)
        self.may_lapse = set(self.goods if self.optional is True else self.optional)
        self.shares = {i: Fraction(exact((self.weights or {}).get(i, 1))) for i in self.agents}
        if self.budgets and self.weights is None and not self.fixed_loads():
            _, ranges = next(iter(self.budgets.values()))
            tops = {i: span(ranges, i, (0, None))[1] for i in self.agents}
            if all(0 < top < math.inf for top in tops.values()):
                self.shares = {i: as_written(top) for i, top in tops.items()}
        if self.carried:
            self.shares = self.still_due(self.fixed_loads() or self.shares)

    def still_due(self, weights):
        had = {i: as_written(self.carried.get(i, 0)) for i in self.agents}
        due = {}
        for i in self.agents:
            hers = {g: abs(self.value(i, g)) for g in self.goods if g not in self.barred[i]}
            mean = Fraction(sum(hers.values()), len(hers) or 1)
            total = sum(self.supply_of(g)[0] * hers.get(g, mean) for g in self.goods)
            share = Fraction(weights[i], sum(weights.values()))
            due[i] = max(Fraction(0), share * (total + sum(had.values())) - had[i])
        return due if any(due.values()) else {i: Fraction(w) for i, w in weights.items()}

    def names_by_good(self, limits):
        names = {g: [] for g in self.goods}
        for name, (goods, _) in limits.items():
            for g in set(goods):
                names[g].append(name)
        return names

    def supply_of(self, g):
        return span(self.supply, g, 1)

    def load_of(self, i):
        return span(self.loads, i, (0, None))

    def value(self, i, g):
        row = self.values[i]
        if g in self.barred[i]:
            return self.worst[i]
        return exact(row.get(g, 0) if isinstance(row, dict) else row[g])

    def utility(self, i, bundle):
        return sum(self.value(i, g) for g in bundle)

    def within_her_limits(self, i, bundle):
        """Her forbidden goods, her greatest load and her capacities."""
        if len(bundle) > self.load_of(i)[1] or not self.barred[i].isdisjoint(bundle):
            return False
        hers = self.capacities.get(i, {})
        counts = Counter(name for g in bundle for name in self.limits_on[g])
        return all(k <= hers.get(name, self.limits[name][1]) for name, k in counts.items())

    def may_hold(self, i, bundle):
        if len(set(bundle)) < len(bundle) or not self.within_her_limits(i, bundle):
            return False
        counts = Counter(name for g in bundle for name in self.clashes_on[g])
        no_clash = all(k <= self.clashes[name][1] for name, k in counts.items())
        affordable = all(total <= most for _, total, most in self.spending(i, bundle))
        return no_clash and affordable and self.independent(bundle)

    def spending(self, i, bundle):
        """For each budget: her least, what the bundle adds up to, and her most."""
        for sizes, ranges in self.budgets.values():
            least, most = map(as_written, span(ranges, i, (0, None)))
            yield least, sum(as_written(sizes.get(g, 0)) for g in bundle), most

    def may_go_to(self, g, number):
        least, most = self.supply_of(g)
        return least <= number <= most or (number == 0 and g in self.may_lapse)

    def has_her_due(self, i, bundle):
        if any(total < least for least, total, _ in self.spending(i, bundle)):
            return False
        return len(bundle) >= self.load_of(i)[0] and set(self.pinned.get(i, ())) <= set(bundle)

    def feasible(self, bundles):
        """Is every limit kept, and every least supply, least load and pin met?"""
        given = Counter(g for bundle in bundles.values() for g in bundle)
        return (
            set(bundles) == set(self.agents)
            and set(given) <= set(self.goods)
            and all(self.may_go_to(g, given[g]) for g in self.goods)
            and all(self.may_hold(i, B) and self.has_her_due(i, B) for i, B in bundles.items())
            and self.meets_quotas(bundles)
        )

    def meets_quotas(self, bundles):
        for goods, bounds, *group in self.quotas.values():
            least, most = span(bounds, None, None)
            agents = group[0] if group else self.agents
            if not least <= sum(g in bundles[i] for i in agents for g in goods) <= most:
                return False
        return True

    def weight(self, i):
        return Fraction(self.shares[i])

    def counts_whole(self):
        return self.chores or self.weights or self.budgets or self.carried

    def fixed_loads(self):
        """The loads, if they are to serve as weights; else None."""
        m = len(self.goods)
        loads = {i: (self.load_of(i)[0], min(self.load_of(i)[1], m)) for i in self.agents}
        fixed = all(least >= most for least, most in loads.values())
        if self.weights or self.weights is False or not fixed or len(set(loads.values())) == 1:
            return None
        return {i: least for i, (least, _) in loads.items()}

    def by_loads(self):
        """The problem with its loads as weights, if it is to be read so first; else None."""
        loads = self.fixed_loads()
        return replace(self, weights=loads) if loads and not self.carried else None

    def is_fair_by_loads(self, bundles):
        weighted = self.by_loads()
        return weighted is not None and not weighted.unfair_with_shares(bundles)

    def unfair_with_shares(self, bundles):
        """The pairs that break weighted EF1 for goods and chores, trying every removal."""
        pairs = []
        for i in self.agents:
            own = self.utility(i, bundles[i])
            owns = [own - self.value(i, g) for g in bundles[i]]
            for j in self.agents:
                seen = [self.value(i, g) for g in bundles[j]]
                other = sum(seen)
                options = chain(
                    [(own, other)], ((own, other - v) for v in seen), ((u, other) for u in owns)
                )
                hers, his = self.weight(i), self.weight(j)
                if hers and his and not any(a * his >= b * hers for a, b in options):
                    pairs.append((i, j))
        return pairs

    def best_part(self, i, bundle):
        """What another's bundle is worth to her, by trying every subset."""
        return max(self.utility(i, S) for S in subsets(bundle) if self.within_her_limits(i, S))

    def greedy_part(self, i, bundle):
        """The same for a long bundle. Her limits are nested, so her favourites come first."""
        kept = []
        for g in sorted(bundle, key=lambda g: self.value(i, g), reverse=True):
            if self.within_her_limits(i, [*kept, g]):
                kept.append(g)
        return self.utility(i, kept)

    def rest(self, i, bundle, part):
        """The least that `part` makes of a bundle with one good removed."""
        return min((part(i, [h for h in bundle if h != g]) for g in bundle), default=0)

    def unfair_pairs(self, bundles):
        """The pairs that break feasible EF1, straight from the definition."""
        if self.is_fair_by_loads(bundles):
            return []
        if self.counts_whole():
            return self.unfair_with_shares(bundles)
        return [
            (i, j)
            for i, j in product(self.agents, repeat=2)
            if i != j and self.rest(i, bundles[j], self.best_part) > self.utility(i, bundles[i])
        ]

    def unfair_pairs_at_size(self, bundles):
        """The same pairs, for a large answer whose values are in the range of floats.

        Limits only lower a bundle's worth, so a pair that floats show to be EF1 by a wide margin
        with no limits at all is fair. Every other pair is decided in fractions.
        """
        if self.is_fair_by_loads(bundles):
            return []
        if self.counts_whole():
            return self.unfair_with_shares(bundles)
        column = {g: k for k, g in enumerate(self.goods)}
        table = np.zeros((len(column), len(self.agents)))
        for k, (i, row) in enumerate(self.values.items()):
            table[:, k] = [row.get(g, 0) for g in column] if isinstance(row, dict) else row
            table[[column[g] for g in self.barred[i]], k] = 0
        own = {i: self.utility(i, bundles[i]) for i in self.agents}
        safely_below = np.array([float(utility) for utility in own.values()]) * (1 - 1e-9)
        pairs = []
        for j, bundle in bundles.items():
            all_but_best = np.sort(table[[column[g] for g in bundle]], axis=0)[:-1].sum(axis=0)
            for k in np.flatnonzero(all_but_best > safely_below):
                i = self.agents[k]
                if i != j and self.envies_beyond_one(i, own[i], bundle):
                    pairs.append((i, j))
        return pairs

    def envies_beyond_one(self, i, own, bundle):
        seen = sorted((self.value(i, g) for g in bundle), reverse=True)
        most = min(self.load_of(i)[1], len(seen))
        if sum(seen[1 : most + 1]) <= own:  # even if only her load held her back
            return False
        return self.rest(i, bundle, self.greedy_part) > own

    def needless_units(self, bundles):
        """The spare units held by an agent who neither values nor needs them."""
        given = Counter(g for bundle in bundles.values() for g in bundle)
        return [
            (i, g)
            for i, bundle in bundles.items()
            for g in bundle
            if self.may_go_to(g, given[g] - 1)
            and self.value(i, g) <= 0
            and self.has_her_due(i, [h for h in bundle if h != g])
            and self.can_do_without({**bundles, i: [h for h in bundle if h != g]})
        ]

    def can_do_without(self, fewer):
        """Dropping a unit can break a quota, and with chores fairness too."""
        return self.meets_quotas(fewer) and not (self.chores and self.unfair_pairs(fewer))

    def wanted_units(self, bundles):
        """The spare units that an agent values and has room for. With none, it is maximal."""
        given = Counter(g for bundle in bundles.values() for g in bundle)
        spare = [g for g in self.goods if self.may_go_to(g, given[g] + 1)]
        return [
            (i, g)
            for i, g in product(self.agents, spare)
            if self.value(i, g) > 0
            and self.weight(i)
            and self.may_hold(i, [*bundles[i], g])
            and self.meets_quotas({**bundles, i: [*bundles[i], g]})
        ]

    def assert_answer(self, bundles):
        """Feasible, fair, and true to both rules for spare units. For small instances."""
        assert self.feasible(bundles)
        assert not self.unfair_pairs(bundles)
        assert not self.needless_units(bundles)
        for i, g in self.wanted_units(bundles):
            assert self.unfair_pairs({**bundles, i: (*bundles[i], g)}), (i, g)

    def assert_large_answer(self, bundles):
        """Feasible and fair, with no needless unit."""
        assert self.feasible(bundles)
        assert not self.unfair_pairs_at_size(bundles)
        assert not self.needless_units(bundles)

    def burden(self, utility):
        """The sum of c²/w. With goods too, c is measured from a point that nobody can pass."""
        lightest = min(self.weight(i) for i in self.agents if self.weight(i))
        weight = {i: self.weight(i) or lightest for i in self.agents}
        total, best = {}, {}
        for i in self.agents:
            hers = [self.value(i, g) for g in self.goods if g not in self.barred[i]]
            total[i] = Fraction(sum(map(abs, hers)) * len(self.goods), len(hers) or 1) or 1
            best[i] = Fraction(sum(value for value in hers if value > 0)) / total[i]
        peak = max(best[i] / weight[i] for i in self.agents)
        short = {i: peak * weight[i] - Fraction(utility[i]) / total[i] for i in self.agents}
        return sum(short[i] ** 2 / weight[i] for i in self.agents)

    def welfare(self, bundles):
        """How many have something of value, the product of their utilities, and even loads.

        With chores the second is `burden`. Weights are small fractions, and are made whole.
        """
        if self.is_fair_by_loads(bundles):
            served, *rest = self.by_loads().welfare(bundles)
            return served + len(self.agents) + 1, *rest  # above all that are not fair by the loads
        evenness = -sum(len(B) ** 2 for B in bundles.values())
        utility = {i: self.utility(i, bundles[i]) for i in self.agents}
        if self.chores:
            return 0, -self.burden(utility), evenness
        unit = math.lcm(*(self.weight(i).denominator for i in self.agents))
        positive = [u ** int(unit * self.weight(i)) for i, u in utility.items() if u]
        return len(positive), math.prod(positive), evenness

    def allocations(self):
        """Every feasible allocation."""
        acceptable = {
            i: {S for S in subsets(self.goods) if self.has_her_due(i, S) and self.may_hold(i, S)}
            for i in self.agents
        }
        takers = []
        for g in self.goods:
            takers.append([T for T in subsets(self.agents) if self.may_go_to(g, len(T))])
        for choice in product(*takers):
            pairs = list(zip(self.goods, choice, strict=True))
            bundles = {i: tuple(g for g, T in pairs if i in T) for i in self.agents}
            if all(bundles[i] in acceptable[i] for i in self.agents) and self.meets_quotas(bundles):
                yield bundles

    def solve(self):
        """The outcome, "answer", "infeasible" or "unfair", and the best fair allocation."""
        every = sorted(self.allocations(), key=self.welfare, reverse=True)
        for bundles in every:
            if not self.unfair_pairs(bundles):
                return "answer", bundles
        return "unfair" if every else "infeasible", None
