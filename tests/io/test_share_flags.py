"""Chores, weights, quotas, a previous allocation and lots, from made-up files."""

import json
import shlex
from collections import Counter
from decimal import Decimal
from pathlib import Path

import pandas as pd
import pytest
from openpyxl import load_workbook

import fair_matroid as fm
from fair_matroid.ui.cli import main

FILES = {
    "costs": "job,Ann,Bo / mop,1,7 / iron,8,2 / cook,2,9 / weed,6,1",
    "burdens": "job,Ann,Bo / mop,-1,-7 / iron,-8,-2 / cook,-2,-9 / weed,-6,-1",
    "ward": "shift,kind,Ann,Bo / n1,night,1,1 / n2,night,1,1 / n3,night,1,1 / "
    "d1,day,4,4 / d2,day,4,4 / d3,day,4,4",
    "staff": "name,FTE,due,level / Ann,100%,4,senior / Bo,50%,2,junior",
    "heirs": "item,Ann,Bo / vase,30,70 / Part,0.75,0.25 / desk,55,20 / harp,80,45",
    "topics": "topic,tutor,most,Ann,Bo / ice,Ng,1,9,5 / snow,Ng,,4,8 / sand,Oz,2,1,6",
    "panel": "name,level,A,B / Ann,senior,9,1 / Bo,senior,8,2 / Cy,junior,1,9 / Di,junior,2,8",
    "rota": "day,Ann,Bo,Cy / Mon,5,9,1 / Tue,9,9,1 / Wed,9,5,4 / Thu,9,5,4 / Fri,3,3,8",
    "old": "agent,good / Ann,Mon / Ann,Tue / Bo,Wed / Bo,Thu / Cy,Fri",
    "away": "Ann,Mon",
    "twins": "name,First,Second / Ann,Art,Judo / Bo,Art,Judo / Cy,Art,Judo",
    "clubs": "name,First / Ann,Art / Bo,Art / Cy,Judo / Di,Judo / Ed,Chess",
    "duties": "duty,kind / a,early / b,early / c,late / d,late",
}
WARD = "ward.csv --people staff.csv --load due"
ONE = "--supply 0..1 --load 1"


def write(name, rows):
    Path(f"{name}.csv").write_text(rows.replace(" / ", "\n"))


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, rows in FILES.items():
        write(name, rows)


@pytest.fixture
def run(capsys):
    def run(line, command="allocate", code=0):
        assert main([command, *shlex.split(line)]) == code
        out, err = capsys.readouterr()
        return json.loads(out) if "--json" in line else err + out

    return run


@pytest.mark.parametrize("line", ["costs.csv --costs", "burdens.csv --chores"])
@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
def test_each_gets_the_chores_that_she_minds_least(run, line, suffix):
    result = run(f"{line} --json --out fair.{suffix}")
    assert result["bundles"] == {"Ann": ["mop", "cook"], "Bo": ["iron", "weed"]}
    assert result["utilities"] == {"Ann": -3, "Bo": -3}
    assert "EF1 for chores" in run(f"{line} fair.{suffix}", "check")


def test_a_negative_value_advises_chores(run):
    said = run("burdens.csv", code=2)
    assert "Row 2, column B" in said and "--chores" in said and "--shift" not in said
    assert "even after --shift" in run("burdens.csv --shift 2", code=2)
    with pytest.raises(fm.InvalidInput, match="chores=True"):
        fm.read_problem("burdens.csv")


def test_chores_and_costs_are_not_taken_for_each_other(run):
    assert "If more is worse, give --costs" in run("costs.csv --chores", code=2)
    assert "give --chores in place of --costs" in run("burdens.csv --costs", code=2)


def test_costs_come_after_the_scale_and_the_blank():
    write("words", "job,Ann,Bo / mop,awful,x / iron,,0.5")
    problem = fm.read_problem("words.csv", costs=True, scale="awful=9", blank=2)
    assert problem.valuations == {"Ann": {"mop": -9, "iron": -2}, "Bo": {"mop": 0, "iron": -0.5}}
    assert problem.forbidden == {"Bo": ["mop"]}


def test_a_part_timer_takes_her_share_of_the_nights(run):
    bundles = run(f"{WARD} --weights fte --json --out fair.csv")["bundles"]
    assert [sum(shift[0] == "n" for shift in bundles[name]) for name in ("Ann", "Bo")] == [2, 1]
    assert "weighted EF1" in run(f"{WARD} --weights FTE fair.csv", "check")
    bundles = run(f"{WARD} --json")["bundles"]
    assert [sum(shift[0] == "n" for shift in bundles[name]) for name in ("Ann", "Bo")] == [2, 1]
    assert "with the loads as weights" in run(WARD)
    assert "(feasible EF1)" in run(f"{WARD} --no-weights")
    assert "--weights is given twice" in run(f"{WARD} --no-weights --weights FTE", code=2)


def test_weights_may_be_a_row_of_the_goods_or_a_column_beside_values():
    write("turned", "name,Part,vase,desk,harp / Ann,0.75,30,55,80 / Bo,0.25,70,20,45")
    for source in ({"source": "heirs.csv"}, {"people": "turned.csv"}):
        problem = fm.read_problem(**source, weights="Part")
        assert problem.weights == {"Ann": Decimal("0.75"), "Bo": Decimal("0.25")}
        assert problem.account.goods == ("vase", "desk", "harp")
        assert "skip" not in [option.name for option in problem.account.layout_options]


@pytest.mark.parametrize("cell", ["0", "-1", "", "half"])
def test_a_bad_weight_is_named_by_its_cell(run, cell):
    write("staff", f"name,FTE,due / Ann,1,4 / Bo,{cell},2")
    assert 'Row 3, column B ("FTE") of staff.csv' in run(f"{WARD} --weights FTE", code=2)
    write("heirs", FILES["heirs"].replace("0.25", cell))
    assert 'Row 3, column C ("Bo")' in run("heirs.csv --weights Part", code=2)


def test_a_quota_is_for_all_and_a_limit_for_each(run):
    bundles = run(f"topics.csv {ONE} --quota tutor=0..most --json")["bundles"]
    assert bundles == {"Ann": ["ice"], "Bo": ["sand"]}
    said = run(f"topics.csv {ONE} --limit tutor=1 --skip most")
    assert "For each agent, at most 1 from each tutor" in said


def test_a_rule_for_one_group_replaces_the_general_one():
    problem = fm.read_problem("topics.csv", quota={"tutor:ng": 2, "tutor": "0..most"})
    assert problem.quotas == {"tutor Ng": (["ice", "snow"], (2, 2)), "tutor Oz": (["sand"], (0, 2))}
    limits = fm.read_problem("ward.csv", limits={"kind": 1, "kind:night": 2}).matroid.limits
    assert {limit.name: limit.capacity for limit in limits} == {"kind day": 1, "kind night": 2}


def test_headings_and_cells_may_hold_colons():
    write("talks", "Plan / talk,Q: at,Ann,Bo / a,9:30,5,1 / b,9:30,2,7 / c,11:00,4,4")
    [limit] = fm.read_problem("talks.csv", limits={"Q: at:9:30": 1}).matroid.limits
    assert limit.goods == ("a", "b")


def test_each_good_gets_a_senior(run):
    line = "--people panel.csv --supply 2 --load 1"
    write("juniors", "agent,good / Ann,A / Bo,A / Cy,B / Di,B")
    run(f"{line} juniors.csv", "check")
    assert "senior on B" in run(f"{line} --cover level:senior=1.. juniors.csv", "check", code=1)
    bundles = run(f"{line} --cover level:senior=1.. --json")["bundles"]
    assert bundles == {"Ann": ["A"], "Bo": ["B"], "Cy": ["B"], "Di": ["A"]}
    assert "--cover" in run(f"{line} --cover level:senior=2..", code=3)
    quotas = fm.read_problem(people="panel.csv", cover={"level": "0..1"}).quotas
    assert len(quotas) == 4 and len({id(quota[2]) for quota in quotas.values()}) == 2


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
@pytest.mark.parametrize("flags", ["", "--copies 1"])
def test_a_day_off_moves_one_day(run, suffix, flags):
    run(f"rota.csv old.csv {flags} --out published.{suffix}", "check")
    line = f"rota.csv {flags} --previous published.{suffix}"
    assert run(f"{line} --json")["changes"] == {}
    changes = run(f"{line} --forbid away.csv --json")["changes"]
    assert changes.pop("Ann") == {"loses": ["Mon"], "gains": []}
    assert list(changes.values()) == [{"loses": [], "gains": ["Mon"]}]


def test_every_output_lists_the_changes_and_can_be_the_next_previous(run):
    line = "rota.csv --forbid away.csv --previous"
    for suffix in ("csv", "xlsx", "json"):
        assert "Ann loses Mon." in run(f"{line} old.csv --out new.{suffix}")
        assert "Nothing changes" in run(f"{line} new.{suffix}")
    assert pd.read_csv("new.csv").dropna()[["good", "change"]].values.tolist() == [
        ["Mon", "from Ann"]
    ]
    assert list(load_workbook("new.xlsx")["Changes"].values)[1][:2] == ("Ann", "Mon")
    assert fm.load("new.json").allocation.changes[0] == ("Ann", ("Mon",), ())
    assert "Nothing changes" in run("new.json --previous new.csv")


def test_names_that_have_gone_are_dropped_and_other_spellings_are_not(run):
    write("old", FILES["old"].replace("Ann,Tue", "ann,TUE") + " / Di,Sat / Bo,Sun")
    said = run("rota.csv --previous old.csv")
    assert "no longer there: Di." in said and "no longer there: Sun." in said
    assert "Nothing changes" in said


def test_previous_from_python():
    published = fm.read_problem("rota.csv").allocate(seed=3)
    for previous in (published, published.bundles, published.to_frame()):
        assert fm.read_problem("rota.csv", previous=previous).allocate().changes == []


def test_a_tie_goes_by_lot_unless_that_is_switched_off(run):
    line = "--people twins.csv --choices First,Second --supply 0..1 --load 0..1"
    listed = [run(f"{line} --no-lottery --seed {seed} --json")["bundles"] for seed in range(5)]
    assert not any(bundles["Cy"] for bundles in listed)
    losers = Counter()
    for seed in range(30):
        bundles = run(f"{line} --seed {seed} --json")["bundles"]
        losers.update(agent for agent, goods in bundles.items() if not goods)
    assert len(losers) == 3 and min(losers.values()) >= 4


@pytest.mark.parametrize("who", ["--people staff.csv", "--agents Ann,Bo"])
def test_with_no_values_all_goods_count_alike(run, who):
    said = run(f"duties.csv {who} --skip kind")
    assert "every good counts as 1" in said
    assert run(f"duties.csv {who} --limit kind=1 --json")["utilities"] == {"Ann": 2, "Bo": 2}
    assert 'column B ("kind")' in run(f"duties.csv {who}")


def test_a_group_that_is_too_small_may_run_or_be_cancelled(run):
    line = "--people clubs.csv --choices First --supply 2..3 --load 1"
    said = run(line, code=3)
    assert "fewer agents than 2" in said and "with --optional" in said
    run(f"{line} --skip Chess")


def test_a_dry_run_states_every_term(run):
    write("old", "agent,good / Ann,n1")
    flags = "--costs --weights FTE --quota kind=3 --cover level=0..1 --previous old.csv --lottery"
    said = run(f"{WARD} {flags} --dry-run")
    for words in ("a cost", "Bo 0.5", "together", "each level", "--previous"):
        assert words in said


@pytest.mark.parametrize(
    "line, words",
    [
        ("heirs.csv --weights Parts", 'the nearest is "Part"'),
        ("topics.csv --quota tutor:Li=1 --skip most", "the groups are Ng, Oz"),
        ("topics.csv --quota tutr:Ng=1", 'Did you mean "tutor"'),
        ("topics.csv --quota tutor", "COLUMN[:VALUE]=RANGE"),
        ("topics.csv --quota tutor=1 --quota tutor=2", "given twice"),
        ("topics.csv --quota tutor=1 --quota Tutor=2 --skip most", "two ranges"),
        ("uneven.csv --quota tutor=0..most", 'Row 3, column C ("most")'),
        ("rota.csv --cover level=1", "needs --people"),
        ("costs.csv --costs --ranks", "--ranks cannot be used with --costs"),
        ("costs.csv --previous old.csv", "--previous shares no good"),
        ("rota.csv --previous duties.csv", "--previous shares no agent"),
        ("rota.csv --previous old.csv --out old.csv", "is an input"),
    ],
)
def test_bad_input_names_its_cause(run, line, words):
    write("uneven", FILES["topics"].replace("Ng,,", "Ng,2,"))
    assert words in run(line, code=2)


@pytest.mark.parametrize("flag", ["--lottery", "--previous old.csv"])
def test_check_refuses_what_only_chooses(run, flag):
    assert "is for allocate" in run(f"rota.csv old.csv {flag}", "check", code=2)


@pytest.mark.parametrize("option", [{"costs": True}, {"lottery": True}, {"previous": "old.csv"}])
def test_read_table_drops_no_term(option):
    with pytest.raises(fm.InvalidInput, match="would be lost"):
        values, matroid, forbidden = fm.read_table("rota.csv", copies=1, **option)
