"""How long the editor's page takes to answer an edit."""

import asyncio
import random
import time
from statistics import median

from harness import Options
from tables import Row, duration, table

import fair_matroid as fm
from fair_matroid.io.files import Upload
from fair_matroid.io.json import dumps
from fair_matroid.ui.editor.state import published
from fair_matroid.ui.editor.work import page

WARDS = [(25, 60, 6), (100, 200, 20)]  # nurses, shifts, and shifts in a day
EDITS = 9
LARGEST = 9  # value
STATUS_PARTS = 2  # the message and the verdict, which are refreshed first


def ward(nurses: int, shifts: int, a_day: int, sign: int) -> fm.WholeProblem:
    rng = random.Random(0)
    names = [f"shift {k}" for k in range(shifts)]
    days = {f"day {k // a_day}": (names[k : k + a_day], 1) for k in range(0, shifts, a_day)}
    values = {
        f"nurse {i}": {name: sign * rng.randint(0, LARGEST) for name in names}
        for i in range(nurses)
    }
    return fm.WholeProblem(values, fm.PartitionMatroid(days), chores=sign < 0)


async def edits(problem: fm.WholeProblem, is_published: bool) -> Row:
    """Inside an event loop, as in a kernel, the pictures do not hold up an edit."""
    editor = page(Upload("ward.json", dumps(problem).encode()), None, lambda _: None, "work")
    if is_published:
        editor.controls.take(published)
    moments = []
    editor.controls.watchers.insert(STATUS_PARTS, lambda _: moments.append(time.perf_counter()))
    verdicts, totals = [], []
    for k in range(EDITS):
        holder = next(i for i, bundle in enumerate(editor.result.held) if k in bundle)
        start = time.perf_counter()
        editor.controls.sheets["Values"].on_edit([(k, holder, "x" if is_published else "4")])
        totals.append(time.perf_counter() - start)
        verdicts.append(moments[-1] - start)
        assert not editor.message.value and editor.problem.check(editor.result.bundles)
    return {"Verdict": duration(median(verdicts)), "All but the pictures": duration(median(totals))}


def measure(options: Options) -> str:
    cases = {"a wish": (1, False), "a sick day, once published": (1, True), "a cost": (-1, False)}
    rows = []
    for nurses, shifts, a_day in WARDS[:1] if options.quick else WARDS:
        for name, (sign, is_published) in cases.items():
            figures = asyncio.run(edits(ward(nurses, shifts, a_day, sign), is_published))
            rows.append({"Nurses × shifts": f"{nurses} × {shifts}", "Edit": name, **figures})
    return table(rows)
