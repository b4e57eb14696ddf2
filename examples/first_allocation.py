"""Share a made-up week of shifts among three nurses, and say why the result is fair."""

import fair_matroid as fm

days = {day: ([f"{day}-am", f"{day}-pm"], 1) for day in ("mon", "tue", "wed")}
shifts = [shift for pair, _ in days.values() for shift in pair]
week = fm.LaminarMatroid({**days, "week": (shifts, 2)})
values = {
    "Ann": {"mon-am": 5, "tue-pm": 2},
    "Bo": {"mon-am": 6, "wed-am": 4},
    "Cy": {"wed-pm": 1, "tue-pm": 3},
}
print(fm.allocate(values, week).explain())
