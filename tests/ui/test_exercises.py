"""A check tells a slip of the hand from a slip of the mind, and its hints are true."""

import random
import re
from itertools import permutations, product

import pandas as pd
import pytest

import fair_matroid as fm
from fair_matroid.ui import exercises
from fair_matroid.ui.exercises import table

THINGS = ["piano", "lamp", "rug"]
VALUES = table(THINGS, Ann=[9, 2, 1], Bo=[1, 2, 5], Cy=[2, 1, 3])
HELD = {"Ann": ["piano"], "Bo": ["lamp"], "Cy": ["rug"]}
TURNS = {"Ann": ["piano"], "Bo": ["rug"], "Cy": ["lamp"]}
BO_ENVIES_CY = fm.check(VALUES, None, HELD).allocation
DAYS = fm.PartitionMatroid({"Mon": (["mon-am", "mon-pm"], 1), "Tue": (["tue-am", "tue-pm"], 1)})
MORNINGS = table(DAYS.goods, Ann=[5, 1, 4, 1], Bo=[5, 0, 4, 1])
TREE = fm.LaminarMatroid({"all": (THINGS, 1), "soft": (["rug"], 1)})
KEY = fm.key_matroid()
FALLING = [6, 5, 4, 3, 2, 1]
ALIKE = table(KEY.goods, Ann=FALLING, Bo=FALLING, Cy=FALLING)

# The arguments that follow the answer.
INSTANCES = {
    "who_envies": [BO_ENVIES_CY],
    "envy_order": [BO_ENVIES_CY],
    "fair_bundles": [VALUES, None],
    "fair_after_swap": [VALUES, BO_ENVIES_CY],
    "takes_turns": [VALUES],
    "envious_pick_first": [MORNINGS, DAYS],
    "greatest_total": [VALUES],
    "fair_and_above": [VALUES, 14],
    "breaks_round_robin": [DAYS],
    "one_more_value": [MORNINGS, DAYS, "Bo"],
    "fewest_agents": [DAYS],
    "witness": [DAYS, 1],
    "packed_capacities": [DAYS, 2],
    "applies_at": [TREE, "child pruning", 3],
    "key_bundles": [ALIKE, KEY],
    "key_picks": [ALIKE, KEY],
    "reduction": [DAYS, 2],
}


def reply(check, answer):
    return getattr(exercises, check)(answer, *INSTANCES[check])


def test_every_check_is_tried_here():
    checks = {
        name for name in exercises.__all__ if hasattr(getattr(exercises, name), "__wrapped__")
    }
    assert checks == set(INSTANCES)


@pytest.mark.parametrize(
    ("check", "answer", "typed", "meant"),
    [
        ("who_envies", [("Bob", "Cy")], 'agent called "Bob"', "Bo"),
        ("who_envies", ("Bo", "cy"), 'agent called "cy"', "Cy"),
        ("envy_order", ["Anne", "Bo", "Cy"], 'agent called "Anne"', "Ann"),
        ("fair_bundles", {"Anne": THINGS}, 'agent called "Anne"', "Ann"),
        ("fair_bundles", {"Ann": ["pianno"]}, 'good called "pianno"', "piano"),
        ("takes_turns", {"Ann": "rugs"}, 'good called "rugs"', "rug"),
        ("greatest_total", {"Ann": ["Lamp"]}, 'good called "Lamp"', "lamp"),
        ("fair_and_above", {"Ann": ["Lamp"]}, 'good called "Lamp"', "lamp"),
        ("breaks_round_robin", {"Ann": {"mon_am": 1}}, 'good called "mon_am"', "mon-am"),
        ("one_more_value", {"Ann": {"tue pm": 1}}, 'good called "tue pm"', "tue-pm"),
        ("witness", ["mon-am", "monpm"], 'good called "monpm"', "mon-pm"),
        ("packed_capacities", {"Mon": 1, "Tues": 1}, 'limit called "Tues"', "Tue"),
        ("applies_at", "All", 'limit called "All"', "all"),
        ("key_bundles", [["G1", "g4"]], 'good called "G1"', "g1"),
        ("reduction", [["mon-am", "Mon-pm"]], 'good called "Mon-pm"', "mon-pm"),
    ],
)
def test_an_unknown_name_is_named_with_the_nearest(check, answer, typed, meant):
    assert reply(check, answer).message == f'Not yet. There is no {typed}. Did you mean "{meant}"?'


def test_a_name_like_no_other_gets_the_list():
    assert reply("who_envies", [("Zed", "Bo")]).message.endswith("Choose from Ann, Bo, Cy.")


@pytest.mark.parametrize(
    ("check", "answer"),
    [
        ("who_envies", ("Bo", "Cy")),
        ("who_envies", ["Bo", "Cy"]),
        ("who_envies", {("Bo", "Cy")}),
        ("who_envies", [["Bo", "Cy"]]),
        ("fair_bundles", {"Ann": "piano", "Bo": "lamp", "Cy": "rug"}),
        ("fair_bundles", [["piano"], ["lamp"], ["rug"]]),
        ("fair_bundles", BO_ENVIES_CY),
        ("breaks_round_robin", {"Ann": [2, 1, 0, 0], "Bo": [0, 0, 2, 1]}),
        ("breaks_round_robin", [[2, 1, 0, 0], [0, 0, 2, 1]]),
        ("breaks_round_robin", table(DAYS.goods, Ann=[2, 1, 0, 0], Bo=[0, 0, 2, 1])),
        ("fewest_agents", 4 / 2),
        ("witness", {"mon-am", "mon-pm"}),
        ("packed_capacities", {"Tue": 2 / 2, "Mon": 1}),
        ("applies_at", ["all"]),
        ("key_bundles", {"Ann": ["g1", "g4"], "Bo": ["g2", "g5"], "Cy": ["g3", "g6"]}),
        ("reduction", [("mon-am", "mon-pm"), {"tue-am", "tue-pm"}, []]),
    ],
)
def test_an_answer_with_one_meaning_is_understood(check, answer):
    assert reply(check, answer).message == "Correct."


@pytest.mark.parametrize(
    ("check", "answer"),
    [
        ("who_envies", "Bo"),
        ("who_envies", "Bo, Cy"),
        ("who_envies", ["Bo"]),
        ("who_envies", ["Bo", "Cy", "Ann"]),
        ("who_envies", [("Bo", "Cy"), "Bo"]),
        ("who_envies", {"Bo", "Cy"}),
        ("who_envies", [{"Bo", "Cy"}]),
        ("who_envies", {"Bo": "Cy"}),
        ("envy_order", {"Ann", "Bo", "Cy"}),
        ("envy_order", "Ann, Bo, Cy"),
        ("fair_bundles", {"piano": "Ann", "lamp": "Bo", "rug": "Cy"}),
        ("fair_bundles", {"Ann": "piano, lamp"}),
        ("takes_turns", {"Ann": [["piano"]]}),
        ("breaks_round_robin", {"mon-am": 2, "mon-pm": 1}),
        ("breaks_round_robin", {"mon-am": {"Ann": 2}}),
        ("breaks_round_robin", {"Ann": [2, 1], "Bo": [1, 2]}),
        ("breaks_round_robin", {}),
        ("witness", [["mon-am", "mon-pm"]]),
        ("packed_capacities", [1, 1]),
        ("applies_at", []),
        ("key_bundles", list(KEY.goods)),
        ("reduction", list(DAYS.goods)),
    ],
)
def test_any_other_shape_is_told_the_right_one(check, answer):
    assert reply(check, answer).message.startswith("Not yet. The answer should be ")


@pytest.mark.parametrize("check", INSTANCES)
def test_no_nonsense_is_accepted_or_raises(check):
    for answer in (
        ...,
        None,
        "",
        [],
        {},
        [...],
        {"Ann": ...},
        [[7]],
        True,
        2.5,
        len,
        pd.DataFrame(),
    ):
        assert not reply(check, answer), answer
    by_keyword = getattr(exercises, check)(answer=...)
    assert by_keyword.message.startswith("Not answered yet.")


@pytest.mark.parametrize(
    ("check", "answer", "hint"),
    [
        ("who_envies", ("Cy", "Bo"), "Bo's bundle is worth 1, and Cy's own is worth 3. In a pair,"),
        ("who_envies", ("Bo", "Bo"), "envy takes two agents"),
        ("who_envies", [], "lacks 1 pair. Bo envies someone."),
        ("envy_order", ["Bo", "Cy"], "left out Ann."),
        ("envy_order", ["Cy", "Bo", "Ann"], "Bo envies Cy, who stands earlier"),
        ("takes_turns", HELD, "Bo chooses from lamp, rug."),
        ("greatest_total", TURNS, "if lamp went from Cy"),
        ("fair_and_above", HELD, "its total is 14, which is not above 14."),
        ("breaks_round_robin", {"Ann": {}}, "With only 1 agent,"),
        ("breaks_round_robin", dict.fromkeys("ABCD", {}), "nobody picks twice"),
        ("breaks_round_robin", [[1, 0, 1, 0], [0, 1, 0, 1]], "nobody's favorites would break one"),
        ("fewest_agents", 1, "for 1 agent to"),
        ("witness", "mon-am", "You list 1 good, of which one agent can hold 1. With 1 agent that"),
        ("witness", ["mon-am", "mon-am"], "mon-am appears 2 times."),
        ("fair_after_swap", HELD, "moved 0 goods"),
        ("fair_after_swap", {"Ann": THINGS}, "lamp and rug have moved, but their owners did not"),
        (
            "envious_pick_first",
            {"Ann": ["mon-am", "tue-am"], "Bo": ["mon-pm", "tue-pm"]},
            "order is Bo, Ann. At one turn Bo chooses from tue-am, tue-pm.",
        ),
        ("one_more_value", MORNINGS, "the given table itself"),
        ("one_more_value", MORNINGS.copy(), "in 0 values"),
        ("one_more_value", [[5, 2, 4, 1], [5, 0, 4, 1]], "a value of Ann, and not of Bo"),
        ("one_more_value", [[5, 1, 4, 1], [5, 2, 4, 1]], "mon-pm is not from a 0 to a 1"),
        ("one_more_value", [[5, 1, 4, 1], [5, 1, 4, 1]], "This is EF1 and ordered"),
        ("packed_capacities", {"Mon": 1}, "left out Tue."),
        ("packed_capacities", {"Mon": 0, "Tue": 1}, "2 agents can take only 0."),
        ("applies_at", "soft", "It has 1 good and capacity 1. It has no children."),
        ("key_bundles", [KEY.goods], "made 1 bundle for"),
        ("key_bundles", [["g1", "g2"], ["g3", "g5"], ["g4", "g6"]], "One bundle has g1, g2,"),
        ("reduction", [DAYS.goods, ["tue-am"]], "tue-am appears 2 times."),
        ("reduction", [DAYS.goods], "has 4 goods, but 2 agents can take only 2"),
    ],
)
def test_a_hint_speaks_of_the_answer_given(check, answer, hint):
    feedback = reply(check, answer)
    assert not feedback and hint in feedback.message
    assert not re.search(r"\b1 (good|agent|pair|bundle)s", feedback.message)


def test_one_who_already_wants_a_pair_is_told_who_took_it():
    wants_monday = {"Ann": {"mon-am": 2, "mon-pm": 1}, "Bo": {"mon-pm": 1}}
    message = reply("breaks_round_robin", wants_monday).message
    assert message.endswith("Ann would take mon-am, mon-pm, but Bo gets to mon-pm first.")


def test_envy_that_ends_with_one_good_is_not_denied():
    message = exercises.who_envies(("Bo", "Cy"), BO_ENVIES_CY, beyond_one=True).message
    assert "(5 against 2)" in message and "Take away rug" in message


def test_goods_that_are_tuples_are_names():
    triangle = fm.GraphicMatroid({edge: edge for edge in [(1, 2), (2, 3), (1, 3)]})
    assert exercises.reduction([[(1, 2), (1, 3)], [(2, 3)]], triangle, 2)
    assert "Did you mean (1, 2)?" in exercises.witness([(2, 1)], triangle, 1).message


@pytest.mark.parametrize("seed", range(5))
def test_verdicts_agree_with_plain_sums(seed):
    rng = random.Random(seed)
    agents = ["Ann", "Bo", "Cy"]
    values = {agent: {good: rng.randrange(5) for good in THINGS} for agent in agents}
    best = sum(max(values[agent][good] for agent in agents) for good in THINGS)
    for owners in product(agents, repeat=len(THINGS)):
        held = {a: [g for g, o in zip(THINGS, owners, strict=True) if o == a] for a in agents}
        worth = {(a, b): sum(values[a][g] for g in held[b]) for a in agents for b in agents}
        envy = [(a, b) for a, b in worth if worth[a, b] > worth[a, a]]
        allocation = fm.check(values, None, held).allocation
        assert exercises.worth_table(allocation).to_numpy().ravel().tolist() == [*worth.values()]
        assert exercises.who_envies(envy, allocation)
        for pair in worth:
            assert not exercises.who_envies(set(envy) ^ {pair}, allocation)
        for line in permutations(agents):
            forward = all(line.index(a) < line.index(b) for a, b in envy)
            assert exercises.envy_order(line, allocation).right == forward
        total = sum(worth[a, a] for a in agents)
        assert exercises.greatest_total(held, values).right == (total == best)


def test_a_tie_in_round_robin_may_go_either_way():
    values = table(["tea", "jam"], Ann=[1, 1], Bo=[2, 1])
    assert exercises.takes_turns({"Ann": "tea", "Bo": "jam"}, values)
    assert exercises.takes_turns({"Ann": "jam", "Bo": "tea"}, values)
    assert not exercises.takes_turns({"Ann": ["jam", "tea"]}, values)


def test_an_envy_cycle_is_named():
    lots = fm.PartitionMatroid({good: ([good], 1) for good in THINGS})
    values = table(THINGS, Ann=[1, 9, 0], Bo=[5, 1, 0])
    held = {"Ann": ["piano", "rug"], "Bo": ["lamp"]}
    assert "envy cycle" in exercises.envious_pick_first(held, values, lots).message


def test_a_short_row_is_refused():
    with pytest.raises(fm.InvalidInput, match="Bo has 1 value for 3 goods"):
        table(THINGS, Ann=[1, 2, 3], Bo=[1])


def test_only_the_least_number_of_agents_is_right():
    verdicts = [bool(exercises.fewest_agents(n, fm.key_matroid())) for n in (..., 2, 3, 4)]
    assert verdicts == [False, False, True, False]
