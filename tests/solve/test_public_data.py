"""The main job on public files, confirmed by the separate checker."""

import math
from collections import defaultdict
from itertools import combinations

import courses
import lineups
import nurses
import oracle
import projects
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


@pytest.mark.parametrize(
    "name, bound, target",
    [
        ("00039-00000001.cat", 12.5257, 0.99),
        ("00039-00000003.cat", 9.3399, 0.98),
        ("00037-00000001.cat", 30.2463, 0.99),
    ],
)
def test_bids_with_conflicts(data, name, bound, target):
    values, matroid, forbidden = reviewers.conference(data / "preflib" / name)
    result = fm.allocate(values, matroid, forbidden=forbidden)
    independent = oracle.within(review_limits(matroid.goods, len(values)))
    oracle.assert_fair(values, matroid.goods, independent, result.bundles, forbidden)
    assert result.guarantee is None and target <= result.nash_welfare / bound <= 1
    assert len(result.explain().splitlines()) < 20 and len(result.explain("voter 1")) < 800


def ward_limits(goods, n):
    days, weeks = defaultdict(list), defaultdict(list)
    for good in goods:
        day = int(good.item.split()[1])
        days[day].append(good)
        weeks[day // 7].append(good)
    shares = [(S, math.ceil(len(S) / n)) for S in (goods, *weeks.values())]
    return shares + [(S, 1) for S in days.values()]


@pytest.mark.parametrize(
    "number, size, bound",
    [
        (2, 108, 36.4152),
        (7, 315, 72.9693),
        (12, 1007, 75.7424),
        (19, 1857, 214.7473),
        (21, 8718, 0),
    ],
)
def test_rosters(data, number, size, bound):
    values, matroid, away = nurses.ward(data / "nurse" / f"Instance{number}.txt", number != 19)
    result = fm.allocate(values, matroid, forbidden=away, improve=bound > 0)
    independent = oracle.within(ward_limits(matroid.goods, len(values)))
    oracle.assert_fair(values, matroid.goods, independent, result.bundles, away)
    assert len(matroid.goods) == size
    assert not bound or 0.99 <= result.nash_welfare / bound <= 1


@pytest.mark.parametrize("number, words", [(19, "forbid less"), (24, '"day 363" has 189')])
def test_infeasible_rosters(data, number, words):
    values, matroid, away = nurses.ward(data / "nurse" / f"Instance{number}.txt")
    with pytest.raises(fm.Infeasible, match=words) as caught:
        fm.allocate(values, matroid, forbidden=away)
    witness = set(caught.value.witness)
    assert len(witness) > sum(matroid.rank(witness - set(away.get(i, ()))) for i in values)


@pytest.mark.parametrize("teams", [3, 6, 8])
def test_lineups(data, teams):
    values, matroid, _ = lineups.draft(data / "baseball", teams)
    result = fm.allocate(values, matroid)
    oracle.assert_fair(values, matroid.goods, oracle.matchable(matroid.roles, {}), result.bundles)
    assert "Theorem 3" in result.guarantee and len(matroid.goods) == 9 * teams
    for team in result.bundles.values():
        assert sorted(result.roles[player] for player in team) == sorted(lineups.POSITIONS)


def incompatible_pairs(sections):
    """Worked out pair by pair, so as to test the example's limits too."""
    pairs = {}
    for (first, a), (second, b) in combinations(sections.items(), 2):
        overlap = set(a.days) & set(b.days) and a.start < b.end and b.start < a.end
        if overlap or a.course == b.course:
            pairs[first, second] = ([first, second], 1)
    return pairs


@pytest.mark.parametrize(
    "scale, seats, bound, target", [(1, 7389, 18.6832, 0.995), (0.3, 2238, 17.0984, 0.99)]
)
def test_courses(data, scale, seats, bound, target):
    folder = data / "courses" / "original"
    job = courses.enrolment(folder, scale)
    assert len(job["valuations"]) == 700
    assert sum(most for _, most in job["supply"].values()) == seats
    result = fm.allocate(**job)
    sections = courses.read_sections(folder)
    problem = oracle.Problem(
        job["valuations"],
        list(sections),
        supply=job["supply"],
        loads=job["loads"],
        clashes=incompatible_pairs(sections),
    )
    problem.assert_large_answer(result.bundles)
    assert all(problem.utility(student, bundle) for student, bundle in result.bundles.items())
    assert problem.wanted_units(result.bundles) == []
    assert target <= result.nash_welfare / bound <= 1


@pytest.mark.parametrize("number, best", [(3, 101.6235), (7, 154.5278)])
def test_projects(data, number, best):
    job = projects.matching(data / "preflib" / f"00038-0000000{number}.soi")
    result = fm.allocate(**job)
    problem = oracle.Problem(job["valuations"], job["matroid"].goods, supply=(0, 1), loads=1)
    problem.assert_large_answer(result.bundles)
    assert round(result.nash_welfare, 4) == best


@pytest.mark.parametrize("seniors", [False, True])
@pytest.mark.parametrize("number, floor", [(2, 0.232330), (7, 0.139731), (12, 0.048224)])
def test_rosters_as_weighted_chores(data, number, floor, seniors):
    job = nurses.duties(data / "nurse" / f"Instance{number}.txt", seniors)
    bundles = fm.allocate(**job).bundles
    values, days = job.pop("valuations"), job.pop("matroid")
    limits = {day.name: (day.goods, 1) for day in days.limits}
    problem = oracle.Problem(values, days.goods, limits=limits, **job)
    problem.assert_large_answer(bundles)
    shares = [problem.utility(i, bundles[i]) / problem.utility(i, days.goods) for i in bundles]
    assert sum(shares) / len(shares) <= 1.02 * floor


@pytest.mark.parametrize("number", [2, 12, 19, 21])
def test_a_roster_whose_minutes_do_not_add_up_names_the_budget(data, number):
    job = nurses.contracts(data / "nurse" / f"Instance{number}.txt")
    minutes, ranges = job["budgets"]["minutes"]
    needed = sum(minutes[shift] * nurses for shift, nurses in job["supply"].items())
    unit = math.gcd(*minutes.values())
    least = sum(math.ceil(bottom / unit) * unit for bottom, _ in ranges.values())
    most = sum(math.floor(top / unit) * unit for _, top in ranges.values())
    assert not least <= needed <= most
    with pytest.raises(fm.Infeasible, match=f'Budget "minutes".* add up to (only )?{needed}'):
        fm.allocate(**job)
