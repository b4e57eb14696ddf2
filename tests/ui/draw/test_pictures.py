"""Pictures keep their text apart and inside the figure, from tiny instances to huge ones."""

import random
from itertools import combinations

import instances
import matplotlib
import matplotlib.pyplot as plt
import networkx as nx
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

import fair_matroid as fm
from fair_matroid.ui.draw.canvas import color_of

NAMES = ["Zoë Åström-O'Callaghan the Younger", "$5 or $6", "<b>Bo</b>", r"$\frac$"]


def assert_legible(ax):
    FigureCanvasAgg(ax.figure).draw()
    boxes = [label.get_window_extent().padded(-1) for label in ax.texts]
    assert 0 < len(boxes) < 250 and min(label.get_fontsize() for label in ax.texts) >= 8.5
    assert all(
        ax.figure.bbox.contains(*box.min) and ax.figure.bbox.contains(*box.max) for box in boxes
    )
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


@pytest.mark.parametrize("n, m", [(2, 6), (4, 16), (10, 30), (3, 900), (200, 900)])
@pytest.mark.parametrize(
    "make", [instances.laminar, instances.transversal, instances.graphic, instances.gammoid]
)
def test_every_size_is_legible(make, n, m):
    rng, settings = random.Random(0), dict(matplotlib.rcParams)
    matroid = make(rng, m, min(n, 3)).matroid
    agents = [*NAMES, *range(n)][:n]
    values = {agent: {g: rng.randrange(9) for g in matroid.goods} for agent in agents}
    allocation = fm.check(values, matroid, fm.color(matroid, n)).allocation
    assert_legible(fm.draw_matroid(matroid, ax=Figure()))
    assert_legible(fm.draw_matroid(matroid, allocation, Figure()))
    assert_legible(fm.draw_envy(allocation, Figure()))
    assert dict(matplotlib.rcParams) == settings


@pytest.mark.parametrize("n", [2, 3, 4, 6, 12, 40])
def test_weighted_chores_are_legible(n):
    rng = random.Random(0)
    agents = [*NAMES, *range(n)][:n]
    values = {agent: {g: rng.randrange(-9, 3) for g in range(2 * n)} for agent in agents}
    weights = {agent: rng.choice([0.3, 1, 2]) for agent in agents}
    allocation = fm.allocate(values, chores=True, weights=weights, improve=False)
    assert_legible(fm.draw_matroid(None, allocation, Figure()))
    assert_legible(fm.draw_envy(allocation, Figure()))


def test_names_appear_as_typed_on_the_given_axes():
    matroid = fm.LaminarMatroid({NAMES[3]: (NAMES, 2)})
    bundles = {NAMES[0]: NAMES[:3], NAMES[1]: NAMES[3:]}
    audit = fm.check(dict.fromkeys(bundles, dict.fromkeys(NAMES, 1)), matroid, bundles)
    figure, (left, right) = plt.subplots(1, 2)
    assert fm.draw_matroid(matroid, audit.allocation, ax=left) is left
    assert fm.draw_envy(audit.allocation, ax=right) is right
    figure.canvas.draw()
    words = " ".join(label.get_text() for ax in (left, right) for label in ax.texts)
    assert all(name in words for name in NAMES) and "broken" in words and "still would" in words
    assert "<b>" not in audit.allocation._repr_html_()
    plt.close(figure)


@pytest.mark.parametrize("kind", instances.KINDS)
def test_odd_matroids_and_broken_allocations_can_be_drawn(kind):
    for rng in map(random.Random, range(8)):
        matroid = instances.wild(rng, kind).matroid
        greedy = fm.check([{}, {}], matroid, [matroid.goods, []]).allocation
        assert_legible(fm.draw_matroid(matroid, greedy, Figure()))


def words_in(ax):
    return [label.get_text() for label in ax.texts]


def test_a_large_tree_is_summarized_around_its_broken_limit():
    papers = {f"paper {p}": (range(3 * p, 3 * p + 3), 1) for p in range(300)}
    conference = fm.LaminarMatroid({**papers, "load": (range(900), 300)})
    allocation = fm.check({"Ann": {}}, conference, {"Ann": [750, 751]}).allocation
    words = words_in(fm.draw_matroid(conference, allocation, Figure()))
    assert len(words) < 60
    assert {"paper 250", "broken: Ann has 2 goods", "294 more limits"} <= set(words)


def test_a_large_graph_loses_its_names():
    grid = fm.GraphicMatroid(nx.grid_2d_graph(8, 8))
    allocation = fm.check([{}, {}, {}], grid, fm.color(grid, 3)).allocation
    assert len(words_in(fm.draw_matroid(grid, allocation, Figure()))) < 30


def test_envy_beyond_one_good_is_listed_first():
    worth = {"piano": 9, "lamp": 4, "rug": 2, "mug": 1}
    bundles = {"Cy": ["mug"], "Bo": ["rug"], "Ann": ["piano", "lamp"]}
    allocation = fm.check(dict.fromkeys(bundles, worth), None, bundles).allocation
    words = " ".join(words_in(fm.draw_envy(allocation, Figure())))
    assert words.startswith(
        "Cy worth 1 Bo worth 2 Ann worth 13 +1 +12 +11 "
        "Not EF1: envy outlasts one good in 2 cases. "
        "Cy would rather have Ann's bundle (13 against 1). "
        "Take away piano and Cy still would (4 against 1). Bo would rather have Ann's"
    )


SHIFTS = [f"shift {k}" for k in range(60)]


@pytest.mark.parametrize(
    "matroid",
    [
        fm.UniformMatroid(SHIFTS, 3),
        fm.PartitionMatroid({f"day {k}": (SHIFTS[2 * k : 2 * k + 2], 1) for k in range(30)}),
        fm.PartitionMatroid({f"day {k}": ([shift], 1) for k, shift in enumerate(SHIFTS)}),
        fm.TransversalMatroid({shift: [k // 3] for k, shift in enumerate(SHIFTS)}),
        fm.TransversalMatroid({shift: [k] for k, shift in enumerate(SHIFTS)}),
        fm.OracleMatroid(SHIFTS, lambda bundle: len(bundle) <= 3),
    ],
)
def test_a_ward_sees_every_name_and_every_shift(matroid):
    nurses = [f"Nurse {letter}" for letter in "ABCDEFGHIJKLMNOPQRSTUVWXY"]
    bundles = {nurse: SHIFTS[i::20] for i, nurse in enumerate(nurses[:20])}
    bundles |= dict.fromkeys(nurses[20:24], SHIFTS[:1])  # and the last has nothing
    values = dict.fromkeys(nurses, dict.fromkeys(SHIFTS, 1))
    allocation = fm.check(values, matroid, bundles, supply={SHIFTS[0]: 5}).allocation
    goods = fm.draw_matroid(None, allocation, Figure())
    assert_legible(goods)
    words = " ".join(words_in(goods)) + " "
    assert all(nurse in words for nurse in nurses)
    assert all(f"{shift} " in words for shift in SHIFTS)
    envy = fm.draw_envy(allocation, Figure())
    assert_legible(envy)
    for turn in (0, 90):
        assert set(nurses) <= {
            each.get_text() for each in envy.texts if each.get_rotation() == turn
        }


def test_two_large_teams_see_every_player_in_her_role():
    squad = fm.TransversalMatroid({f"p{k}": [f"r{k // 2}"] for k in range(30)})
    teams = fm.check([{}, {}], squad, [squad.goods[::2], squad.goods[1::2]]).allocation
    words = words_in(fm.draw_matroid(squad, teams, Figure()))
    assert {f"p{k} (r{k // 2})" for k in range(30)} <= set(words)


def test_each_holder_of_a_shared_good_stands_on_her_own_color():
    names = ["Bo", "Wilhelmina Montgomery", "Li"]
    good = "a shift with a long name"
    values = dict.fromkeys(names, {good: 1})
    allocation = fm.check(values, None, [[good]] * 3, supply=(0, 9)).allocation
    ax = fm.draw_matroid(None, allocation, Figure(dpi=300))
    FigureCanvasAgg(ax.figure).draw()
    for i, name in enumerate(names):
        [label] = [each.get_window_extent() for each in ax.texts if each.get_text() == name]
        [box] = [x for x in ax.patches if to_hex(x.get_fc()) == color_of(i).lower()]
        assert box.get_window_extent().containsx(label.x0)
        assert box.get_window_extent().containsx(label.x1)
