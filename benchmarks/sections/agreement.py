"""Awkward values beside random ones, under the same limits and with the default call."""

import math
from collections.abc import Callable

import awkward
import numpy as np
from harness import Options, timed
from tables import duration, table, times

import fair_matroid as fm

Values = Callable[[int, int, np.random.Generator], np.ndarray]

# Each is a name, the limits, the values, and the agents and goods at two sizes, of which the
# second has ten times the values.
SHAPES = [
    ("rota, nearly alike", awkward.rota, awkward.nearly_alike, [(200, 1095), (2000, 1095)]),
    ("teams, heavy tails", awkward.teams, awkward.heavy_tailed, [(200, 6000), (640, 19_200)]),
    ("equal loads, two halves", awkward.equal_loads, awkward.halves, [(2, 12_000), (2, 120_000)]),
    (
        "forests by oracle, nearly alike",
        awkward.forests,
        awkward.nearly_alike,
        [(4, 600), (12, 2004)],
    ),
]


def seconds(shape: awkward.Shape, make_values: Values, n: int, m: int) -> float:
    terms, checker = shape
    values = make_values(n, m, np.random.default_rng(1))
    spent, result = timed(lambda: fm.allocate(values, **terms, time_limit=math.inf, progress=False))
    checker(values).assert_large_answer(result.bundles)
    return spent


def measure(options: Options) -> str:
    rows = []
    for name, make_shape, make_values, sizes in SHAPES:
        for n, m in sizes[:1] if options.quick else sizes:
            shape = make_shape(n, m)
            friendly = seconds(shape, awkward.at_random, n, m)
            hard = seconds(shape, make_values, n, m)
            rows.append(
                {
                    "Work": name,
                    "Agents × goods": f"{n:,} × {m:,}",
                    "Random values": duration(friendly),
                    "These values": duration(hard),
                    "Ratio": times(hard / friendly),
                }
            )
    return table(rows)
