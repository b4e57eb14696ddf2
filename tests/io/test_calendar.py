"""Calendars, read back by the library and by a few lines that share no code with it."""

import datetime as dt
import re
from pathlib import Path

import icalendar
import pandas as pd
import pytest

import fair_matroid as fm
from fair_matroid.io.files import Upload
from fair_matroid.ui.cli import main


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(rows, times="start,end", **options):
    file = Upload("shifts.csv", f"shift,{times}\n{rows}".encode())
    return fm.read_problem(file, times=times, **{"agents": "Ida"} | options)


def events(problem=None, bundles=None):
    if problem:
        result = problem.check(bundles).allocation if bundles else problem.allocate()
        fm.write_allocation("o.ics", result, problem)
    return icalendar.Calendar.from_ical(Path("o.ics").read_bytes()).walk("VEVENT")


def span(event):
    return event.decoded("dtstart"), event.decoded("dtend")


def march(day, hour, minute=0, zone=None):
    return dt.datetime(2027, 3, day, hour, minute, tzinfo=zone)


def test_the_command_writes_an_event_for_each_pair_and_leaves_out_the_rest():
    rows = "night,2027-03-01,22:00,6:30,2\nday,2027-03-03,8:00,16:00,1\nspare,-,-,-,1"
    Path("t.csv").write_text(f"shift,date,start,end,n\n{rows}")
    Path("pin.csv").write_text("Jo,day")
    flags = "--agents Ida,Jo --supply n --pin pin.csv --times date,start,end --rest 11 --out o.ics"
    assert main(["allocate", "t.csv", *flags.split()]) == 0
    assert {str(event["summary"]): span(event) for event in events()} == {
        "Ida: night": (march(1, 22), march(2, 6, 30)),
        "Jo: night": (march(1, 22), march(2, 6, 30)),
        "Jo: day": (march(3, 8), march(3, 16)),
    }
    assert len({event["uid"] for event in events()}) == 3
    assert all("dtstamp" in event for event in events())


@pytest.mark.parametrize(
    "dates", ["02/03/2027 15/03/2027", "3/2/2027 3/15/2027", "2.3.2027 15.3.2027"]
)
def test_a_day_past_the_twelfth_shows_the_order_of_all_the_dates(dates):
    first, second = dates.split()
    apart = read(f"a,{first},8:00,9:00\nb,{second},8:00,9:00", "date,start,end")
    together = read(f"a,{first} 8:00,9:00\nb,{second} 8:00,{second} 9:00")
    for problem in (apart, together):
        assert [span(event)[0] for event in events(problem)] == [march(2, 8), march(15, 8)]


@pytest.mark.parametrize("other", ["", "\nb,15/03/2027,8:00,9:00\nc,03/16/2027,8:00,9:00"])
def test_a_date_with_two_readings_gets_no_event(other):
    with pytest.raises(fm.InvalidInput, match="Write 2027-03-01"):
        events(read(f"a,02/03/2027,8:00,9:00{other}", "date,start,end"))


def test_a_good_on_two_dates_has_two_events():
    found = events(read("lab,2027-03-01; 2027-03-08,9:00,10:00", "days,start,end"))
    assert [span(event)[0] for event in found] == [march(1, 9), march(8, 9)]
    assert found[0]["uid"] != found[1]["uid"]


@pytest.mark.parametrize(
    "cells, days",
    [
        ("2027-03-01,2027-03-01", 1),
        ("2027-03-01 0:00,24:00", 1),
        ("2027-03-01,2027-03-07 24:00", 7),
    ],
)
def test_whole_days_are_dates(cells, days):
    [event] = events(read(f"on call,{cells}"))
    assert span(event) == (dt.date(2027, 3, 1), dt.date(2027, 3, 1 + days))
    assert b"DTSTART;VALUE=DATE:20270301" in Path("o.ics").read_bytes()


def test_zones_give_the_true_moments_and_the_true_rest():
    rows = "night,2027-03-27T22:00+01:00,2027-03-28 06:00 +0200\n"
    rows += "late,2027-03-28 10:00-05:00,2027-03-28 18:00Z"
    night, late = events(read(rows, rest=11))
    assert span(night) == (march(27, 21, zone=dt.UTC), march(28, 4, zone=dt.UTC))
    assert span(late) == (march(28, 15, zone=dt.UTC), march(28, 18, zone=dt.UTC))
    assert read(rows, rest=11.5).clashes


def test_the_zones_of_a_frame():
    start = pd.Timestamp("2027-03-01 08:00", tz="Asia/Kolkata")
    frame = pd.DataFrame({"shift": ["day"], "start": start, "end": start + pd.Timedelta(hours=8)})
    [event] = events(fm.read_problem(frame, agents="Ida", times="start,end"))
    assert span(event)[0] == march(1, 2, 30, dt.UTC)


@pytest.mark.parametrize(
    "rows",
    [
        "a,2027-03-01 08:00Z,2027-03-01 09:00",
        "a,2027-03-01 08:00Z,2027-03-01 09:00Z\nb,2027-03-02 08:00,9:00",
    ],
)
def test_some_times_with_zones_and_some_without_are_refused(rows):
    with pytest.raises(fm.InvalidInput, match="zone to all of them"):
        read(rows)


def test_a_shift_keeps_its_uid_when_it_changes_hands_but_not_in_another_month():
    def uid(start, holder):
        [event] = events(read(f"night,{start},6:00", agents="Ida,Jo"), {holder: ["night"]})
        return event["uid"]

    first = uid("2027-03-01 22:00", "Ida")
    assert first == uid("2027-03-01 21:00", "Jo") != uid("2027-04-01 22:00", "Ida")


@pytest.mark.parametrize(
    "name",
    ["Lee, Bo; jr", "BEGIN:VEVENT", "a\nEND:VEVENT\nBEGIN:VEVENT", r"WARD\Nina\nb\\", "Żółć" * 40],
)
def test_names_stay_text(name):
    frame = pd.DataFrame({"shift": [name], "start": "2027-03-01 8:00", "end": "9:00"})
    assert len(events(fm.read_problem(frame, agents=[name], times="start,end"))) == 1
    lines = Path("o.ics").read_bytes().decode().replace("\r\n ", "").split("\r\n")
    [summary] = [line.removeprefix("SUMMARY:") for line in lines if line.startswith("SUMMARY:")]
    assert not re.search(r"[,;\n]", re.sub(r"\\.", "", summary))
    plain = re.sub(r"\\(.)", lambda escape: "\n" if escape[1] in "nN" else escape[1], summary)
    assert plain == f"{name}: {name}"


def test_an_unfair_allocation_says_so():
    problem = read("a,2027-03-01 8:00,9:00\nb,2027-03-02 8:00,9:00", agents="Ida,Jo")
    marks = [event["description"] for event in events(problem, {"Ida": ["a", "b"]})]
    assert len(marks) == 2 and all(mark.startswith("Not fair") for mark in marks)


@pytest.mark.parametrize(
    "flags, words",
    [
        ("", "A calendar needs --times"),
        ("--times day,start,end", 'Row 2, column B ("day"): "Mon" gives no date'),
        ("--times start,end", 'Row 2, column C ("start"): "8:00" gives no date'),
    ],
)
def test_no_dates_are_an_error_before_any_solving(flags, words, capsys, monkeypatch):
    monkeypatch.delattr(fm.WholeProblem, "allocate")
    Path("t.csv").write_text("shift,day,start,end,Ida\na,Mon,8:00,9:00,3")
    assert main(["allocate", "t.csv", "--out", "o.ics", *flags.split()]) == 2
    assert words in capsys.readouterr().err and not Path("o.ics").exists()


def test_the_times_of_another_problem_are_refused():
    with pytest.raises(fm.InvalidInput, match="not among the goods"):
        fm.write_allocation("o.ics", fm.allocate([[1]]), read("a,2027-03-01 8:00,9:00"))


def test_python_writes_the_other_formats_too():
    result = fm.allocate({"Ida": {"a": 2}})
    fm.write_allocation("o.csv", result)
    assert Path("o.csv").read_text().split() == ["agent,good,value", "Ida,a,2"]
    for path, words in (("o.ics", "needs `times`"), ("o.txt", "should end in")):
        with pytest.raises(fm.InvalidInput, match=words):
            fm.write_allocation(path, result)
