"""Share out the shifts of a Curtois and Qu shift-scheduling benchmark file.

A nurse works at most once a day, and at most an equal share, rounded up, of each week and of the
whole horizon. A shift is worth 4, plus or minus the weight of a request, and days off are kept. The
benchmark's other rules (sequences, weekends, personal hours) are not matroid constraints and are
left out, so the result is not a solution to the benchmark.
"""

import argparse
import math
from collections import defaultdict
from pathlib import Path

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


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file")
    parser.add_argument("--ignore-days-off", action="store_true")
    args = parser.parse_args()
    try:
        values, matroid, forbidden = ward(args.file, not args.ignore_days_off)
        print(fm.allocate(values, matroid, forbidden=forbidden).explain())
    except (fm.FairMatroidError, OSError) as error:
        raise SystemExit(error) from None
