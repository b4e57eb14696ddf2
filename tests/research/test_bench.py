"""The audit, the rules and the lottery against brute force, and what goes into a paper."""

import io
import math
import os
import random
import shutil
import subprocess
from fractions import Fraction

import definitions as plain
import matplotlib.pyplot as plt
import oracle
import pytest
from scipy.optimize import linprog

import fair_matroid as fm
from fair_matroid.research import (
    RULES,
    audit,
    compare,
    fair_lottery,
    random_matroid,
    random_values,
    to_tikz,
)

HAIR = Fraction(1, 10**40)
POOLS = [range(9), [0, 1], range(-5, 1), range(-3, 4), [Fraction(1, 3), 0.1, 0.2, 0.3]]


def instance(seed, pool):
    rng = random.Random(seed)
    n, m = rng.choice([(2, 4), (3, 4), (3, 5)])
    limits = [((0, 1), 1), ((0, 1, 2, 3), 2)]
    given = [rng.choices(pool, k=m) for _ in range(n)]
    matroid = fm.LaminarMatroid(limits, range(m))
    problem = fm.Problem([dict(enumerate(row)) for row in given], matroid, chores=min(pool) < 0)
    exact = [[Fraction(value) for value in row] for row in given]
    return problem, exact, plain.feasible([oracle.within(limits)] * n, m)


def is_greatest(ratio, holds):
    return (ratio == 0 or holds(ratio)) and (ratio == 1 or not holds(ratio + HAIR))


@pytest.mark.parametrize("pool", POOLS)
@pytest.mark.parametrize("seed", range(12))
def test_the_audit(seed, pool):
    problem, v, every = instance(seed, pool)
    b = random.Random(seed).choice(every)
    if seed % 3 == 0:
        b = [hers - {2} for hers in b]
    found = audit(problem.check(b).allocation)
    utilities = [plain.worth(row, hers) for row, hers in zip(v, b, strict=True)]
    assert found["ef1"] == plain.ef(v, b, 1)
    assert found["envy_free"] == plain.ef(v, b, 0)
    assert found["efx"] == plain.efx(v, b)
    assert found["prop1"] == plain.prop1(v, b)
    assert found["eq1"] == plain.eq1(v, b)
    assert found["pareto"] == plain.pareto(v, b, every)
    assert is_greatest(found["ef1_ratio"], lambda alpha: plain.ef(v, b, 1, alpha))
    assert is_greatest(found["mms_ratio"], lambda alpha: plain.mms(v, b, every, alpha))
    assert found["total"] == pytest.approx(sum(utilities))
    if problem.chores:
        assert found["nash"] is None
    else:
        assert found["nash"] == pytest.approx(math.prod(utilities) ** (1 / len(b)))


def test_what_is_not_settled_is_missing():
    values = [{"a": 1, "b": 2}] * 2
    late = audit(fm.allocate(values), time_limit=0)
    assert list(late.index[late.isna()]) == ["pareto", "mms_ratio"]
    weighted = audit(fm.allocate(values, weights={0: 2}))
    assert list(weighted.index[weighted.isna()]) == ["prop1", "eq1", "mms_ratio"]


@pytest.mark.parametrize("seed", range(15))
def test_the_rules(seed):
    problem, v, every = instance(seed, range(1, 9))
    n, goods = len(v), range(len(v[0]))

    def bundles(name):
        return [set(hers) for hers in RULES[name](problem).bundles.values()]

    def utilities(b):
        return [plain.worth(v[i], b[i]) for i in range(n)]

    def play(turns):
        b = [set() for _ in v]
        for agents in turns:
            left = [(i, g) for i in agents for g in goods if not any(g in hers for hers in b)]
            fitting = [(i, g) for i, g in left if problem.matroid.is_independent(b[i] | {g})]
            if fitting:
                i, g = max(fitting, key=lambda pair: v[pair[0]][pair[1]])
                b[i].add(g)
        return b

    assert bundles("round_robin") == play([[i] for _ in goods for i in range(n)])
    assert bundles("greedy") == play([range(n) for _ in goods])
    for name, merit in {"max_nash": math.prod, "max_total": sum, "leximin": sorted}.items():
        assert merit(utilities(bundles(name))) == max(merit(utilities(b)) for b in every)
    for name in ["allocate", "algorithm_1"] if n == 3 else ["allocate"]:
        assert bundles(name) in every and plain.ef(v, bundles(name), 1)


def test_the_table():
    key = fm.key_matroid()
    stuck = [[9, 0, 8, 0, 0, 0], [0, 9, 0, 8, 0, 0], [0, 0, 0, 0, 9, 8]]
    problems = {"stuck": fm.Problem(stuck, key), "chores": fm.Problem([[-1], [-2]], chores=True)}
    table = compare(RULES, problems).set_index(["problem", "rule"])
    assert list(table.index) == [(name, rule) for name in problems for rule in RULES]
    assert list(table.loc["stuck", "complete"]) == [True, True, False, False, True, True, True]
    silent = table.loc["chores"].isna().all(axis=1)
    assert list(silent.index[silent]) == ["algorithm_1", "round_robin", "greedy", "max_nash"]
    for name, rule in RULES.items():
        expected = audit(rule(problems["stuck"])).astype(float)
        assert table.loc["stuck", name][expected.index].astype(float).tolist() == expected.tolist()
    assert list(table.groupby("rule").mean(numeric_only=True)) == [
        "complete",
        "seconds",
        *expected.index,
    ]


def test_a_rule_is_judged_by_the_problem_as_posed(capsys):
    problem = fm.Problem([{"a": 5, "b": 5}, {}], fm.UniformMatroid(["a", "b"], 1))
    rules = {"careless": lambda given: fm.optimum(given.valuations, goal="total")}
    assert not compare(rules, [problem], progress=True)["complete"][0]
    assert "comparing rules" in capsys.readouterr().err


@pytest.mark.parametrize("pool", POOLS[:4])
@pytest.mark.parametrize("seed", range(8))
def test_the_lottery(seed, pool):
    problem, v, every = instance(seed, pool)
    check_lottery(fair_lottery(problem), v, every)


def check_lottery(lottery, v, every):
    fair = [b for b in every if plain.ef(v, b, 1)]

    def envies(b):
        return [plain.worth(v[i], b[j]) - plain.worth(v[i], b[i]) for i, j in plain.pairs(b)]

    if lottery is None and fair:
        rows = list(zip(*map(envies, fair), strict=True))
        ones = [1] * len(fair)
        assert linprog(ones, rows, [0] * len(rows), [ones], [1]).status == 2
    if lottery is not None:
        draws = [(chance, [set(hers) for hers in bundles.values()]) for chance, bundles in lottery]
        assert sum(chance for chance, _ in draws) == 1
        assert all(type(chance) is Fraction and chance > 0 and b in fair for chance, b in draws)
        weighted = [[chance * envy for envy in envies(b)] for chance, b in draws]
        assert max(map(sum, zip(*weighted, strict=True))) <= 0


def test_no_lottery_although_some_allocation_is_ef1():
    matroids = [fm.UniformMatroid(range(3), 1), fm.UniformMatroid(range(3), 2)]
    assert fm.research.count([[1, 1, 1]] * 2, matroids, fm.research.EF1) == 3
    assert fair_lottery([[1, 1, 1]] * 2, matroids) is None


def test_the_distributions():
    matroid = fm.UniformMatroid(range(300), 300)

    def draw(name):
        values = random_values(matroid, 2, 1, distribution=name)
        assert values == random_values(matroid, 2, 1, distribution=name)
        return [list(row.values()) for row in values.values()]

    for name, levels in {"uniform": set(range(21)), "binary": {0, 1}, "bivalued": {1, 5}}.items():
        first, second = draw(name)
        assert set(first) == levels and first != second
    first, second = draw("identical")
    assert first == second and len(set(first)) == 21
    assert max(abs(a - b) for a, b in zip(*draw("correlated"), strict=True)) == 6
    heavy = sorted(draw("heavy")[0])
    assert heavy[150] == 1 and heavy[-1] > 10


@pytest.mark.parametrize(
    "call, cause",
    [
        (lambda: audit({"Ann": []}), "Expected an Allocation"),
        (lambda: compare(list(RULES), []), "name: function"),
        (lambda: compare({"none": lambda _: None}, [fm.Problem([[1]])]), "Expected an Allocation"),
        (lambda: compare(RULES, [fm.Problem([[-1]])]), "chores"),
        (lambda: random_values(fm.key_matroid(), 3, distribution="normal"), "one of uniform"),
        (lambda: to_tikz(random_matroid("graphic", 6, 3)), "laminar"),
        (lambda: to_tikz(fm.UniformMatroid(range(501), 1)), "500"),
        (lambda: to_tikz(fm.key_matroid(), fm.allocate([[1]])), "matroid's goods"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(fm.InvalidInput, match=cause):
        call()


def test_the_tikz_is_the_tree():
    matroid = fm.LaminarMatroid({"in": (["a", "c"], 1), "out": (["a", "b", "c"], 2)}, list("abcd"))
    picture = to_tikz(matroid, fm.check({"Ann": {}}, matroid, [["c"]]).allocation)
    assert r"(limit0) at (0,1) {out: at most 2}" in picture
    assert r"limit0.east |- 0,0.5) {in: at most 1}" in picture
    assert r"limit1.east |- 0,1) {c \textbf{Ann}}" in picture
    assert r"limit0.east |- 0,2) {b}" in picture
    assert r"(good3) at (0,3) {d}" in picture


def test_tex_compiles_the_tikz_and_keeps_names_as_text(tmp_path):
    give_up = pytest.fail if os.environ.get("FAIR_MATROID_REQUIRE_TEX") else pytest.skip
    if not shutil.which("pdflatex"):
        give_up("pdflatex is not on the path, so the TikZ is not compiled")
    names = [r"\undefined", "}{", "50% & $1", "a_b^c#~", '<|>"`', "x\n\ny", "Zoë", ("a", 1), "];"]
    awkward = fm.PartitionMatroid({r"\R&D": (names, 5)}, [*names, "free"])
    pictures = [to_tikz(awkward, fm.allocate({r"\A_1": {}, "B%": {}}, awkward))]
    pictures += [to_tikz(random_matroid("laminar", goods, 3)) for goods in (0, 12, 500)]
    lines = [
        r"\documentclass{article}\usepackage{tikz}\begin{document}",
        *pictures,
        r"\end{document}",
    ]
    (tmp_path / "paper.tex").write_text("\n\n".join(lines), encoding="utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "paper.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stdout
    assert (tmp_path / "paper.pdf").read_bytes().startswith(b"%PDF")


def test_a_saved_picture_embeds_real_fonts():
    figure, file = fm.draw_matroid(fm.key_matroid()).figure, io.BytesIO()
    figure.savefig(file, format="pdf")
    plt.close(figure)
    assert b"/FontFile2" in file.getvalue() and b"/Type3" not in file.getvalue()
