"""Each kernel against the plain function that it speeds up."""

from collections import Counter
from itertools import permutations

import instances
import numpy as np
import oracle
from hypothesis import given, strategies as st
from instances import rngs

import fair_matroid as fm
from fair_matroid.paper.decomposition import one_pass
from fair_matroid.paper.envy_order import round_robin
from fair_matroid.paper.key import solve_key
from fair_matroid.solve import kernels
from fair_matroid.solve.progress import Progress


@given(rngs, st.integers(0, 80), st.booleans())
def test_three_pass_is_as_good_as_one_pass(rng, m, deep):
    chain = [(range(k), -(-k // 3)) for k in range(m + 1)]
    limits = chain if deep else instances.family(rng, m, 3)
    forest, independent = fm.LaminarMatroid(limits, range(m)).forest, oracle.within(limits)
    triples, keys = (table.tolist() for table in kernels.three_pass(forest))
    triples = [[g for g in row if g < m] for row in triples]
    assert sorted(sum(triples + keys, [])) == list(range(m))
    assert Counter(map(len, triples + keys)) == Counter(len(p.goods) for p in one_pass(forest, 3))
    for _ in range(10):
        from_keys = [key[k + rng.randrange(2)] for key in keys for k in rng.sample([0, 2, 4], 2)]
        assert independent([*map(rng.choice, triples), *from_keys])


@given(rngs, st.sampled_from([*permutations(range(3))]))
def test_lots_and_picks_are_those_of_the_chapters(rng, order):
    rows = [list(row.values()) for row in instances.valuations(rng, 3, range(30)).values()]
    values, goods = np.array(rows), np.array(rng.sample(range(30), 30))
    keys, triples = goods.reshape(-1, 6), goods.reshape(-1, 3)
    shares, _ = kernels.pick(values, kernels.key_lots(values, keys, order), order)
    assert shares.tolist() == [solve_key(rows, k.reshape(3, 2).tolist(), order) for k in keys]
    shares, _ = kernels.pick(values, kernels.triple_lots(values, triples, order), order)
    assert shares.tolist() == [round_robin(rows, goods, order) for goods in triples.tolist()]


@given(rngs, st.integers(0, 120), st.integers(1, 9))
def test_the_loop_is_ef1_across_batches(rng, m, batch):
    matroid, independent = instances.laminar(rng, m, 3)
    values = instances.valuations(rng, 3, range(m))
    table = np.array([list(row.values()) for row in values.values()], dtype=object)
    bundles = kernels.three_agents(table, matroid.forest, Progress(), batch)
    oracle.assert_fair(values, range(m), independent, dict(enumerate(bundles)))
