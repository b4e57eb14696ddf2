"""The stepper shows the paper's own run, and every number in its sentences is true.

The sentences are read as a student would read them, and checked against the values as given.
"""

import math
import random
import re
from fractions import Fraction
from itertools import combinations

import oracle
import pytest
from matplotlib.figure import Figure

import fair_matroid as fm
from fair_matroid.model.instance import make_instance
from fair_matroid.paper import envy_order, three_agents
from fair_matroid.paper.packing import pack
from fair_matroid.paper.setting import roster, roster_values
from fair_matroid.paper.simplification import simplify
from fair_matroid.ui import drawing
from fair_matroid.ui.draw.tiles import painted
from fair_matroid.ui.teaching.stepper import frames_of

NAMES = ["Ann", "Bo", "Cy"]
SEEDS = range(120)


def random_problem(seed):
    """Nested limits with some slack and some gaps, and values in halves with many ties."""
    rng = random.Random(seed)
    limits = {}

    def grow(goods):
        if rng.random() < 0.85:
            limits[f"L{len(limits)}"] = (goods, math.ceil(len(goods) / 3) + rng.choice([0, 0, 1]))
        if len(goods) == 6:
            parts = [goods[:2], goods[2:4], goods[4:]]
        elif len(goods) > 2 and rng.random() < 0.8:
            cut = rng.choice([k for k in (1, 2, 3, 5, 6) if k < len(goods)])
            parts = [goods[:cut], goods[cut:]]
        else:
            parts = []
        for part in parts:
            grow(part)

    goods = [f"g{k}" for k in range(rng.randint(1, 18))]
    grow(rng.sample(goods, len(goods)))
    values = {}
    for name in NAMES:
        top = rng.choice([3, 40])
        values[name] = {good: Fraction(rng.randint(0, top), 2) for good in goods}
    return values, fm.LaminarMatroid(limits, goods)


@pytest.fixture(scope="module")
def runs():
    problems = [(roster_values(), roster()), *map(random_problem, SEEDS)]
    return [(*problem, frames_of(make_instance(*problem))) for problem in problems]


def titled(runs, words):
    """The values, the frame before and the frame, wherever a title has these words."""
    found = [
        (values, frames[k - 1], frame)
        for values, _, frames in runs
        for k, frame in enumerate(frames)
        if words in frame.title
    ]
    assert len(found) >= 10
    return found


def words_of(frame):
    return "\n".join(frame.points)


def worth(values, agent, goods):
    return sum(values[agent][good] for good in goods)


def sizes(matroid):
    return {(S.name, len(S.goods), S.capacity) for S in matroid.limits}


def described(sentence):
    found = re.findall(r'"([^"]+)" \((\d+) goods?, at most (\d+)\)', sentence)
    return [(name, int(size), int(capacity)) for name, size, capacity in found]


def offers(sentence):
    """Each "a + b (7)" of a sentence, as goods and a value."""
    found = re.findall(r"([\w-]+(?: \+ [\w-]+)*) \(([\d.]+)\)", sentence)
    return [(goods.split(" + "), Fraction(value)) for goods, value in found]


def edges(sentence):
    return {frozenset(edge) for edge in re.findall(r"([\w-]+) \+ ([\w-]+)", sentence)}


def test_the_roster_reads_as_the_chapters_do(runs):
    _, _, frames = runs[0]
    lemmas = [re.findall(r"Lemma (\d)", frame.title) for frame in frames]
    assert [k for found in lemmas for k in found] == list("23456788")
    assert "from 5 to ⌈11/3⌉ = 4" in words_of(frames[1])
    assert 'inside "Sat" miss sat-night' in words_of(frames[1])
    assert '6 of them (a multiple of 3) make up whole children: "Mon", "midweek"' in words_of(
        frames[2]
    )
    assert "1 + 1 = 2, which is not above 2" in words_of(frames[4])
    assert "Cy envies Bo (9 against 8)" in words_of(frames[9])
    assert "Bo envies Ann (17 against 12)" in words_of(frames[10])
    assert all("It is safe" in words_of(frame) for frame in frames[1:-1])


def test_the_numbers_of_packing(runs):
    for _, matroid, frames in runs:
        words = words_of(frames[1])
        given = {S.name: S for S in matroid.limits}
        assert set(described(words)) <= sizes(pack(matroid, 3))
        falls = re.findall(r'"(\w+)" has (\d+) goods?, .* from (\d+) to ⌈\2/3⌉ = (\d+)', words)
        for name, size, old, new in falls:
            assert (int(size), int(old)) == (len(given[name].goods), given[name].capacity)
            assert int(old) > int(new) == math.ceil(int(size) / 3)
        if "The pictures mark" not in words:
            slack = {S.name for S in matroid.limits if S.capacity > math.ceil(len(S.goods) / 3)}
            assert {name for name, *_ in falls} == slack


def test_the_numbers_of_each_operation(runs):
    seen = set()
    for _, matroid, frames in runs:
        before = pack(matroid, 3)
        for frame, (operation, S, after) in zip(frames[2:], simplify(before, 3), strict=False):
            assert frame.title == operation
            seen.add(operation)
            applies, change, safe = frame.points
            assert set(described(applies)) <= sizes(before)
            sums = re.findall(r"(\d+(?: \+ \d+)+) = (\d+)", words_of(frame))
            assert all(sum(map(int, terms.split("+"))) == int(total) for terms, total in sums)
            totals = [int(total) for _, total in sums]
            if operation.startswith("Splitting"):
                first, second = described(change)
                assert {first, second} <= sizes(after)
                assert first[1] % 3 == 0 and first[1] + second[1] == len(S.goods)
                assert f"has {len(S.goods)} goods" in applies and f"{first[1]} of them" in applies
                assert f"{first[2]} + {second[2]} = {S.capacity} goods" in safe
            elif operation.startswith("Child"):
                assert described(applies)[0][1] == len(S.goods) <= 3
                assert set(described(change)) == sizes(before) - sizes(after)
            elif operation.startswith("Parent"):
                _, *below = described(applies)
                assert sum(size for _, size, _ in below) == len(S.goods)
                assert totals == [sum(capacity for *_, capacity in below)] == [S.capacity]
            else:
                old, new = described(change)[::2], described(change)[1::2]
                assert old and set(old) <= sizes(before) and set(new) <= sizes(after)
                assert [(n - 3, u - 1) for _, n, u in old] == [(n, u) for _, n, u in new]
                assert totals == [capacity for *_, capacity in old]
            before = after
    assert len(seen) == 4


def test_each_pick_is_the_best_on_offer_and_is_what_she_gets(runs):
    for values, previous, frame in titled(runs, "pick bundles") + titled(runs, "round-robin"):
        held = {name: set(goods) for name, goods in previous.allocation.bundles.items()}
        picks = [
            (name, offers(rest))
            for name, rest in re.findall(r"\d\. (\w+) (takes .*)", words_of(frame))
        ]
        for k, (name, mentioned) in enumerate(picks):
            assert all(value == worth(values, name, goods) for goods, value in mentioned)
            assert mentioned[0][1] == max(value for _, value in mentioned)
            assert [goods for goods, _ in mentioned] == [later[0][0] for _, later in picks[k:]]
            held[name].update(mentioned[0][0])
        assert held == {name: set(goods) for name, goods in frame.allocation.bundles.items()}


def test_the_order_lists_every_envy(runs):
    for values, previous, frame in titled(runs, "K3,3") + titled(runs, "round-robin"):
        held = previous.allocation.bundles
        order = re.match(r"The order is (\w+), (\w+), (\w+)", words_of(frame)).groups()
        said = re.findall(r"(\w+) envies (\w+) \(([\d.]+) against ([\d.]+)\)", words_of(frame))
        true = {
            (i, j, worth(values, i, held[j]), worth(values, i, held[i]))
            for i in NAMES
            for j in NAMES
            if worth(values, i, held[j]) > worth(values, i, held[i])
        }
        assert {(i, j, Fraction(his), Fraction(own)) for i, j, his, own in said} == true
        assert {(i, j) for i, j, *_ in true} <= set(combinations(order, 2))


def test_the_matching_meets_the_three_conditions(runs):
    fates = set()
    for values, _, frame in titled(runs, "K3,3"):
        _, last, deleted, second, survivors, _ = frame.points
        matching = edges(survivors)
        six = set().union(*matching)
        best = []
        for sentence in (last, second):
            name = sentence.split()[0]
            named = {good: value for [good], value in offers(sentence)}
            assert all(values[name][good] == value for good, value in named.items())
            assert min(named.values()) >= max(values[name][good] for good in six - set(named))
            best.append(frozenset(named))
        left, two = best
        assert len(six) == 6 and all(len(edge & left) == 1 for edge in matching | edges(deleted))
        assert edges(deleted) and not matching & {two, *edges(deleted)}
        assert ("same side" in second) == (len(two & left) != 1)
        assert ("gone already" in second) == (two in edges(deleted))
        fates.add(second.rpartition("). ")[2])
    assert len(fates) == 3


def test_the_picture_has_the_matching_of_the_run_even_with_ties(runs, monkeypatch):
    drawn = []
    monkeypatch.setattr(
        drawing, "bipartite", lambda *graph, gap: drawn.append(graph) or graph[0][0]
    )
    for _, _, frame in titled(runs, "K3,3"):
        frame.pictures()
        left, right, links = drawn.pop()
        thick = [link for link in links if link.stroke["width"] > 2]
        matching = {frozenset([*left[u].lines, *right[v].lines]) for u, v, *_ in thick}
        assert matching == edges(frame.points[4])


def test_each_trade_is_a_gain_round_a_cycle(runs):
    for values, previous, frame in titled(runs, "Envy-cycle"):
        old, new = previous.allocation.bundles, frame.allocation.bundles
        said = re.findall(
            r"(\w+) takes (\w+)'s bundle \(([\d.]+) against ([\d.]+)\)", words_of(frame)
        )
        assert {i for i, *_ in said} == {i for i in NAMES if new[i] != old[i]}
        for i, j, his, own in said:
            assert new[i] == old[j]
            assert Fraction(his) == worth(values, i, old[j]) > Fraction(own)
            assert Fraction(own) == worth(values, i, old[i])


def test_it_is_the_run_of_algorithm_1_with_every_rotation(runs, monkeypatch):
    rings = []
    rotate = envy_order.rotate

    def spy(bundles, table, ring):
        rings.append({NAMES[i] for i in ring})
        rotate(bundles, table, ring)

    monkeypatch.setattr(envy_order, "rotate", spy)
    for values, matroid, frames in runs:
        rings.clear()
        rows = [[values[name][good] for good in matroid.goods] for name in NAMES]
        held = [matroid.labels(bundle) for bundle in frames[-1].allocation.held]
        assert held == three_agents.algorithm_1(rows, matroid)
        trades = [words_of(frame) for frame in frames if "Envy-cycle" in frame.title]
        assert [set(re.findall(r"(\w+) takes", words)) for words in trades] == rings
        assert not any(oracle.unfair_pairs(values, frame.allocation.bundles) for frame in frames)


def test_tables_hold_the_values_and_mark_the_holders(runs):
    for values, _, frames in runs:
        for frame in filter(lambda frame: frame.offers, frames):
            held = frame.allocation.bundles
            lines = frame.table.split("<tr>")[1:]
            headings, *rows = (re.findall(r">([^<]+)</td>", line)[1:] for line in lines)
            for heading, *column in zip(headings, *rows, strict=True):
                goods = heading.split(" + ")
                for name, entry in zip(NAMES, column, strict=True):
                    assert Fraction(entry.removesuffix(" ✓")) == worth(values, name, goods)
                    assert entry.endswith("✓") == (set(goods) <= set(held[name]))


@pytest.mark.parametrize(
    "values, matroid",
    [
        ([[], [], []], None),
        ([[0.1, 0.2, 0.3, 1e-300], [1e300, 0, 0, 1], [1, 1, 1, 1]], None),
        (
            {name: dict.fromkeys(fm.key_matroid().goods, 10**400) for name in NAMES},
            fm.key_matroid(),
        ),
        ({name: {(1, 2): 1, 7: 2} for name in (0, "0", 1.5)}, fm.UniformMatroid([(1, 2), 7], 2)),
    ],
)
def test_odd_problems_can_be_replayed(values, matroid):
    frames = frames_of(make_instance(values, matroid))
    for frame in frames:
        for picture in frame.pictures():
            painted(picture, Figure())
    assert not frames[-1].allocation.violations


def test_the_widget_shows_the_frame_and_keeps_labels_as_text():
    values = {"<i>Ann</i>": {"<u>": 3}, "Bo": {"<u>": 2}, "Cy": {}}
    replay = fm.stepper(values, None)
    replay.slider.value = replay.slider.max - 1
    assert "round-robin on &lt;u&gt;" in replay.caption.value
    assert "&lt;i&gt;Ann&lt;/i&gt; takes &lt;u&gt; (3)" in replay.caption.value
    assert "3 ✓" in replay.table.value and "<u>" not in replay.table.value
    replay.slider.value = 1
    assert replay.table.value == ""


def test_the_stepper_replays_algorithm_1():
    replay, titles = fm.stepper(roster_values(), roster()), []
    while not replay.forward.disabled:
        replay.forward.click()
        titles.append(replay.caption.value)
        assert not oracle.unfair_pairs(roster_values(), replay.result.bundles)
    assert all(any(f"Lemma {k}" in title for title in titles) for k in (2, 3, 4, 5, 6, 8))
    rows = [list(row.values()) for row in roster_values().values()]
    held = [roster().labels(bundle) for bundle in replay.result.held]
    assert held == three_agents.algorithm_1(rows, roster())
