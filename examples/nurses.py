"""Share out the shifts of a Curtois and Qu shift-scheduling benchmark file.

A nurse works at most once a day, and at most an equal share, rounded up, of each week and of the
whole horizon. A shift is worth 4, plus or minus the weight of a request, and days off are kept. The
benchmark's other rules (sequences, weekends, personal hours) are not matroid constraints and are
left out, so the result is not a solution to the benchmark. `duties` states the same file as
weighted chores; its costs and its seniors are made up. `contracts` adds the personal hours.
"""

import argparse
import math
from collections import defaultdict
from fractions import Fraction
from pathlib import Path
from typing import Any

import fair_matroid as fm


def sections(path: str) -> dict[str, list[list[str]]]:
    """The rows of each section of the file."""
    found: dict[str, list[list[str]]] = defaultdict(list)
    name = ""
    for line in map(str.strip, Path(path).read_text(encoding="utf-8-sig").splitlines()):
        if line.startswith("SECTION_"):
            name = line.removeprefix("SECTION_")
        elif line and not line.startswith("#"):
            found[name].append(line.split(","))
    return found


def ward(path: str, days_off: bool = True) -> fm.Problem:
    """The problem, with a copy of each shift for each nurse that it needs."""
    rows = sections(path)
    nurses = [row[0] for row in rows["STAFF"]]
    needed, days, weeks = {}, defaultdict(list), defaultdict(list)
    for day, kind, number, *_ in rows["COVER"]:
        needed[shift := f"day {day} {kind}"] = int(number)
        days[f"day {day}"].append(shift)
        weeks[f"week {int(day) // 7}"].append(shift)
    values = {nurse: dict.fromkeys(needed, 4) for nurse in nurses}
    for section, sign in (("SHIFT_ON_REQUESTS", 1), ("SHIFT_OFF_REQUESTS", -1)):
        for nurse, day, kind, weight in rows[section]:
            if (shift := f"day {day} {kind}") in needed:
                values[nurse][shift] += sign * int(weight)
    values = {nurse: {s: max(v, 0) for s, v in row.items()} for nurse, row in values.items()}
    limits = {day: (shifts, 1) for day, shifts in days.items()}
    for name, shifts in {**weeks, "horizon": list(needed)}.items():
        limits[name] = shifts, math.ceil(sum(map(needed.get, shifts)) / len(nurses))
    away = {nurse: [s for d in off for s in days[f"day {d}"]] for nurse, *off in rows["DAYS_OFF"]}
    return fm.copies(values, needed, limits=limits, forbidden=away if days_off else None)


USUAL_COST = 3
WEEKEND_COST = 2  # more, on Saturday and Sunday
LAST_SHIFT_COST = 2  # more, for the last kind of shift listed
SMALL_SHIFT = 2  # nurses; a larger shift needs a senior


def duties(path: str, seniors: bool = False) -> dict[str, Any]:
    """The keyword arguments of `allocate`, with shifts as chores and hours as weights."""
    rows = sections(path)
    weights = {row[0]: int(row[2]) for row in rows["STAFF"]}
    last_kind = rows["SHIFTS"][-1][0]
    needed, usual, days = {}, {}, defaultdict(list)
    for day, kind, number, *_ in rows["COVER"]:
        needed[shift := f"day {day} {kind}"] = int(number)
        weekend = int(day) % 7 >= 5
        usual[shift] = USUAL_COST + WEEKEND_COST * weekend + LAST_SHIFT_COST * (kind == last_kind)
        days[f"day {day}"].append(shift)
    costs = {nurse: dict(usual) for nurse in weights}
    for section, sign in (("SHIFT_ON_REQUESTS", -1), ("SHIFT_OFF_REQUESTS", 1)):
        for nurse, day, kind, weight in rows[section]:
            if (shift := f"day {day} {kind}") in needed:
                costs[nurse][shift] += sign * int(weight)
    per_minute = Fraction(sum(needed.values()), sum(weights.values()))
    shares = {nurse: minutes * per_minute for nurse, minutes in weights.items()}
    every_third = list(weights)[::3]
    large = [shift for shift in needed if seniors and needed[shift] > SMALL_SHIFT]
    return {
        "valuations": {
            nurse: {shift: -max(cost, 0) for shift, cost in hers.items()}
            for nurse, hers in costs.items()
        },
        "matroid": fm.PartitionMatroid({day: (shifts, 1) for day, shifts in days.items()}),
        "forbidden": {
            nurse: [s for d in off for s in days[f"day {d}"]] for nurse, *off in rows["DAYS_OFF"]
        },
        "supply": needed,
        "loads": {
            nurse: (max(math.floor(share) - 1, 0), math.ceil(share) + 1)
            for nurse, share in shares.items()
        },
        "quotas": {f"senior on {shift}": ([shift], (1, None), every_third) for shift in large},
        "chores": True,
        "weights": weights,
    }


def contracts(path: str) -> dict[str, Any]:
    """The same duties, with each nurse's least and most minutes in place of her load."""
    rows = sections(path)
    job = duties(path) | {"loads": None, "weights": None}
    length = {kind: int(minutes) for kind, minutes, *_ in rows["SHIFTS"]}
    minutes = {shift: length[shift.split()[-1]] for shift in job["supply"]}
    ranges = {nurse: (int(least), int(most)) for nurse, _, most, least, *_ in rows["STAFF"]}
    return job | {"budgets": {"minutes": (minutes, ranges)}}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file")
    parser.add_argument("--ignore-days-off", action="store_true")
    args = parser.parse_args()
    try:
        print(fm.allocate(ward(args.file, not args.ignore_days_off)).explain())
    except (fm.FairMatroidError, OSError) as error:
        raise SystemExit(error) from None
