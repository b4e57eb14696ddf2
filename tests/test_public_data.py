"""The main job on public files, confirmed by the separate checker."""

import math
from collections import defaultdict

import oracle
import pytest
import reviewers

import fair_matroid as fm

BIDS = {
    "00039-00000001.cat": (31, 54),
    "00039-00000003.cat": (146, 176),
    "00037-00000001.cat": (201, 613),
}


def review_limits(goods, n):
    papers = defaultdict(list)
    for good in goods:
        papers[good.item].append(good)
    return [(goods, math.ceil(len(goods) / n)), *((copies, 1) for copies in papers.values())]


@pytest.mark.parametrize("name", BIDS)
@pytest.mark.parametrize("reviews, n", [(2, 3), (1, None)])
def test_bids_under_the_theorems(data, name, reviews, n):
    values, matroid, _ = reviewers.conference(data / "preflib" / name, reviews, n, conflicts=False)
    assert (len(values), len(matroid.goods)) == (n or BIDS[name][0], reviews * BIDS[name][1])
    result = fm.allocate(values, matroid, improve=False)
    independent = oracle.within(review_limits(matroid.goods, len(values)))
    oracle.assert_fair(values, matroid.goods, independent, result.bundles)
    assert ("Theorem 1" if n else "Biswas and Barman") in result.guarantee
    assert not n or any(part.kind == "laminar" for part in fm.decompose(matroid, 3))
