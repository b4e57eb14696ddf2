"""Budgets, optional goods and carried amounts."""

import time
from functools import partial
from typing import Any

import instances
import numpy as np
import nurses
import workloads
from harness import Options, timed
from tables import Row, duration, table, times

import fair_matroid as fm

SEEDS = range(3)
SMALL_SEEDS = 140  # for each class of matroid
PROGRAM_SECONDS = 120
NOTHING = 1e-9  # in place of a utility of 0, so that it has a logarithm
MONTHS = 12

allocate = partial(fm.allocate, progress=False)


def span(numbers: list[float], form: Any = "{:.4f}".format) -> str:
    return " to ".join(dict.fromkeys([form(min(numbers)), form(max(numbers))]))


def against_brute_force(seeds: int) -> str:
    agreed = []
    expectations = []
    for kind in instances.KINDS:
        for seed in range(seeds):
            job, expected, fair = instances.with_schedule(kind, seed)
            expectations.append(expected)
            try:
                agreed.append(allocate(job.values, job.matroid, **job.terms).bundles in fair)
            except fm.Infeasible:
                agreed.append(expected == "infeasible")
            except fm.NoAllocationFound as error:
                agreed.append(expected == "unfair" and error.proved)
    answer, unfair, none = map(expectations.count, ["answer", "unfair", "infeasible"])
    return (
        f"Of {len(agreed)} small instances with every mix of the three terms and a random few of "
        f"the others, brute force finds a fair allocation for {answer}, only unfair ones for "
        f"{unfair}, and none at all for {none}. `allocate` gives one of the fair ones, or the "
        f"right proof, on {sum(agreed)}."
    )


def contracts(doctors: int, wishes: bool) -> Row:
    seconds, ratios, broken = [], [], []
    for seed in SEEDS:
        job = instances.month(doctors, seed, wishes)
        without, loose = timed(partial(allocate, **job | {"budgets": None}))
        job["weights"] = None
        ours, result = timed(partial(allocate, **job))
        checker = workloads.checker(job)
        checker.assert_large_answer(result.bundles)
        spent = (next(checker.spending(i, hers)) for i, hers in loose.bundles.items())
        broken.append(sum(not least <= total <= most for least, total, most in spent))
        seconds.append(ours)
        ratios.append(ours / without)
    return {
        "Doctors": str(doctors),
        "Costs": "wishes" if wishes else "hours",
        "Time": span(seconds, duration),
        "Time ÷ without the budget": span(ratios, times),
        "Contracts broken without it": span(broken, str),
    }


def real_minutes(options: Options) -> str:
    outcomes: dict[str, list[str]] = {}
    for path in sorted((options.data_folder() / "nurse").glob("Instance*.txt")):
        job = nurses.contracts(str(path))
        try:
            workloads.checker(job).assert_large_answer(allocate(**job).bundles)
            outcome = "A fair roster"
        except fm.Infeasible as error:
            outcome = "Infeasible, " + ("by the budget" if "Budget" in str(error) else "anyway")
        outcomes.setdefault(outcome, []).append(path.stem)
    lists = " ".join(f"{outcome}: {', '.join(files)}." for outcome, files in outcomes.items())
    return f"The public rosters, with each nurse's real minutes as her budget. {lists}"


def by_program(job: dict[str, Any], nash: bool) -> np.ndarray | None:
    """The utilities under an integer program, or None if it does not end in time.

    Its columns are the pairs, whether each workshop runs, and each pupil's logarithm.
    """
    from scipy.optimize import LinearConstraint, milp
    from scipy.sparse import diags, eye, hstack, kron

    goods = job["matroid"].goods
    values = np.array([[hers.get(g, 0) for g in goods] for hers in job["valuations"].values()])
    n, m = values.shape
    least, most = job["supply"]
    width = n * m + m + n
    pairs, runs, logarithm = eye(n * m, width), eye(m, width, n * m), eye(n, width, n * m + m)
    load, takers = kron(eye(n), np.ones((1, m))), hstack([eye(m)] * n) @ pairs
    utility = load @ diags(values.ravel(), dtype=float) @ pairs
    rows = [
        LinearConstraint(load @ pairs, job["loads"], job["loads"]),
        LinearConstraint(takers - least * runs, lb=0),
        LinearConstraint(takers - most * runs, ub=0),
    ]
    heights = np.log(np.arange(np.sort(values)[:, -job["loads"] :].sum(1).max() + 1).clip(NOTHING))
    for step, slope in enumerate(np.diff(heights)) if nash else ():
        rows.append(LinearConstraint(logarithm - slope * utility, ub=heights[step] - slope * step))
    is_whole = np.arange(width) < n * m + m
    found = milp(
        -np.ones(n) @ (logarithm if nash else utility),
        constraints=rows,
        integrality=is_whole,
        bounds=(np.where(is_whole, 0, heights[0]), np.where(is_whole, 1, heights[-1])),
        options={"time_limit": PROGRAM_SECONDS},
    )
    return utility @ found.x.round() if found.success else None


def workshops(pupils: int, count: int, each: int, seats: tuple[int, int], seeds: range) -> Row:
    seconds, unlisted = [], []
    shares: dict[bool, list[float]] = {True: [], False: []}
    ratios: dict[bool, list[float]] = {True: [], False: []}
    for seed in seeds:
        job = instances.workshops(pupils, count, each, seed, seats)
        ours, result = timed(partial(allocate, **job))
        workloads.checker(job).assert_large_answer(result.bundles)
        utilities = np.array(list(result.utilities.values()))
        seconds.append(ours)
        unlisted.append(sum(not row["value"] for row in result.records()))
        for nash in True, False:
            start = time.perf_counter()
            best = by_program(job, nash)
            ratios[nash].append(ours / (time.perf_counter() - start))
            if best is not None and nash:
                logarithms = np.log(utilities.clip(NOTHING)) - np.log(best.clip(NOTHING))
                shares[nash].append(np.exp(logarithms.mean()))
            elif best is not None:
                shares[nash].append(utilities.sum() / best.sum())
    row = {
        "Pupils × workshops": f"{pupils:,} × {count}",
        "Each gets": str(each),
        "Time": span(seconds, duration),
        "Unlisted seats": span(unlisted, str),
    }
    for nash, name in (True, "Nash"), (False, "total"):
        row[f"Welfare ÷ the {name} program's"] = span(shares[nash]) if shares[nash] else "no answer"
        row[f"Time ÷ the {name} program's"] = span(ratios[nash], "{:.2f}×".format)
    return row


def a_year() -> str:
    first = instances.month(14, 0)
    weights = first["weights"]
    gaps = {}
    for carries in True, False:
        done = dict.fromkeys(weights, 0)
        gaps[carries] = 0.0
        for month in range(MONTHS):
            job = instances.month(14, month) | {"weights": weights, "budgets": None}
            result = allocate(**job, carried=done if carries else None)
            done = {i: done[i] - result.utilities[i] for i in done}
            per_weight = sum(done.values()) / sum(weights.values())
            gap = max(abs(done[i] - per_weight * weights[i]) for i in done)
            gaps[carries] = max(gaps[carries], gap)
    return (
        f"Over {MONTHS} months with `carried`, no doctor's running total is ever more than "
        f"{gaps[True]:.1f} hours from her share, and without it {gaps[False]:.1f}. "
        "The longest shift has 14."
    )


def measure(options: Options) -> str:
    sizes = [14] if options.quick else [14, 140]
    schools = [(120, 30, each, (8, 20), SEEDS) for each in (1, 3)]
    schools += [(1200, 30, 3, (80, 200), range(1)), (1200, 300, 3, (8, 20), range(1))]
    if options.quick:
        schools = [(24, 8, 2, (4, 9), range(1))]
    parts = [
        table([contracts(doctors, wishes) for doctors in sizes for wishes in (False, True)]),
        real_minutes(options),
        a_year(),
        table([workshops(*school) for school in schools]),
        against_brute_force(options.size(SMALL_SEEDS)),
    ]
    return "\n\n".join(parts)
