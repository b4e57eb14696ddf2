"""Tools for the paper's open questions. Instances are small, and agents are 0 to n - 1."""

from .four_agents import four_agents_ef2
from .generators import random_matroid, random_values
from .hunting import hunt, one_by_one, shrink
from .properties import (
    EF1,
    EF2,
    EFX,
    ENVY_FREE,
    EQ1,
    FEASIBLE_EF1,
    MMS,
    ORDERED,
    PARETO,
    PROP1,
    Property,
    allocations,
    count,
)
from .lotteries import fair_lottery
from .measures import audit
from .rules import RULES, compare
from .tikz import to_tikz
from .prover import Verdict, prove

__all__ = [
    "EF1",
    "EF2",
    "EFX",
    "ENVY_FREE",
    "EQ1",
    "FEASIBLE_EF1",
    "MMS",
    "ORDERED",
    "PARETO",
    "PROP1",
    "RULES",
    "Property",
    "Verdict",
    "allocations",
    "audit",
    "compare",
    "count",
    "fair_lottery",
    "four_agents_ef2",
    "hunt",
    "one_by_one",
    "prove",
    "random_matroid",
    "random_values",
    "shrink",
    "to_tikz",
]
