"""Parts of the totals, lines in another unit and empty lines, with goods as rows or as columns."""

import csv
import io
import random
import warnings
from fractions import Fraction

import pandas as pd
import pytest
import sheets

import fair_matroid as fm
from fair_matroid.io.formats.sources import Upload
from fair_matroid.io.messages import options_in

PRICES = "sofa 3100 4700 2600 / desk 800 350 1150 / lamp 150 420 90 / rug 640 900 1300"
TOTAL = "Total 4690 6370 5140"
GOODS = ("sofa", "desk", "lamp", "rug")
HEIRS = ("Ida", "Jon", "Kai", "Lea", "Mo")

both_ways = pytest.mark.parametrize("by_person", [False, True], ids=["by good", "by person"])


def rows_of(lines):
    """A table from text in which " / " ends a row and "_" is an empty cell."""
    rows = [[cell.replace("_", "") for cell in line.split()] for line in lines.split(" / ")]
    return [["Zzz", *HEIRS[: len(rows[0]) - 1]], *rows]


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return Upload("table.csv", text.getvalue().encode())


def quietly(*source, **options):
    with warnings.catch_warnings(action="ignore", category=fm.ReadingWarning):
        return fm.read_problem(*source, **options).account


def read(lines, by_person=False, **options):
    rows = rows_of(lines)
    if by_person:
        return quietly(people=as_csv(zip(*rows, strict=True)), **options)
    return quietly(as_csv(rows), **options)


def advice(warning):
    return {option.name: option.value for option in options_in(warning) if option.value}


# The lines, and what the warning says of "osa".
PARTS = {
    "fair share": (f"{PRICES} / osa 1563 2123 1713", "1/3 of the sums"),
    "below a total": (f"{PRICES} / {TOTAL} / osa 1563.33 2123.33 1713.33", "1/3 of the sums"),
    "in round hundreds": (f"{PRICES} / {TOTAL} / osa 1600 2100 1700", "1/3 of the sums"),
    "on top": (f"osa 1563 2123 1713 / {PRICES}", "1/3 of the sums"),
    "average": (f"{PRICES} / osa 1172.5 1592.5 1285", "the averages"),
    "unrounded": (f"{PRICES} / osa {4690 / 3} {6370 / 3} {5140 / 3}", "1/3 of the sums"),
    "a tax": (f"{PRICES} / osa 703.5 955.5 771", "3/20 of the sums"),
    "a multiple": (f"{PRICES} / osa 56280 76440 61680", "12 times the sums"),
    "above a line that is no part": (
        "sofa 3100 4700 2600 / desk 800 350 1150 / lamp 150 420 90 / "
        "osa 1350 1823 1280 / rug 6 9 1",
        "the averages",
    ),
    "average of the filled cells": (
        "sofa 3100 4700 2600 / desk _ 350 1150 / lamp 150 _ 90 / rug 640 900 0 / osa 1297 1983 960",
        "the averages",
    ),
    "in money": (
        "sofa $3,100 $4,700 / desk $800 $350 / lamp $150 $420 / rug $641 $902 / osa $2,346 $3,186",
        "1/2 of the sums",
    ),
}


@both_ways
@pytest.mark.parametrize("name", PARTS)
def test_a_part_of_the_totals_is_skipped_and_either_advice_settles_it(name, by_person):
    lines, words = PARTS[name]
    account = read(lines, by_person)
    [warning] = account.doubts
    assert account.goods == GOODS and '"osa"' in warning and words in warning
    skipped = read(lines, by_person, skip=advice(warning)["skip"])
    assert (skipped.goods, skipped.doubts) == (GOODS, [])
    kept = read(lines, by_person, keep=advice(warning)["keep"])
    assert "osa" in kept.goods and not kept.doubts


@both_ways
@pytest.mark.parametrize(
    "summaries",
    [
        "kaikki 4690 6370 5140 / osa 1563 2123 1713 / keski 1173 1593 1285",
        f"osa 1563 2123 1713 / {TOTAL}",
        f"{TOTAL} / total/3 1563 2123 1713",
    ],
)
def test_summaries_that_stand_together_are_all_skipped(summaries, by_person):
    assert read(f"{PRICES} / {summaries}", by_person).goods == GOODS


def test_a_column_of_averages_is_no_agent():
    account = read("sofa 3100 4700 3900 / desk 800 351 576 / lamp 150 420 285 / rug 640 903 772")
    assert account.agents == ("Ida", "Jon") and "averages of other columns" in account.doubts[0]


def test_floats_of_a_frame_are_rounded_as_they_are_shown():
    values = {"Ida": [31.5, 8.25, 1.5, 13.75], "Jon": [47.1, 3.5, 4.2, 18.27]}
    frame = pd.DataFrame(values, index=["sofa", "desk", "lamp", "osa"])
    assert quietly(frame).goods == GOODS[:3]


# Too little evidence to leave "osa" out, and enough to speak of it.
DOUBTED = {
    "small, beyond a total": "a 5 1 / b 3 7 / Total 8 8 / osa 4 4",
    "small, alone in decimals": "a 5 1 / b 4 6 / osa 4.5 3.5",
    "of one good and zeros": "a 1 10 / b 0 0 / c 0 0 / osa 0.33 3.33",
    "of equal budgets": "a 50 10 / b 20 60 / c 30 30 / Total 100 100 / osa 50 50",
    "of appraisals": "a 9100 9100 / b 705 705 / c 2400 2400 / osa 6103 6103",
}


@both_ways
@pytest.mark.parametrize("name", DOUBTED)
def test_a_part_that_may_be_chance_is_kept_with_a_warning(name, by_person):
    account = read(DOUBTED[name], by_person)
    [warning] = account.doubts
    assert "osa" in account.goods and warning.startswith("Kept") and '"osa"' in warning


ORDINARY = {
    "small values": "a 5 1 / b 3 7 / c 4 4",
    "the last good above a total": "a 5 1 / b 3 7 / c 4 4 / Total 12 12",
    "equal appraisals": "a 91000 91000 91000 / b 7051 7051 7051 / c 2403 2403 2403",
    "cash out of equal budgets": "a 517 103 333 / b 283 697 467 / cash 200 200 200",
    "a trifle beside a house": "house 510000 470000 530000 / car 9001 7000 12000 / mug 5 5 5",
    "round thousands": "a 5000 1000 / b 3000 7000 / c 4000 4000",
    "one agent in percent": "a 50% 400 / b 30% 700 / c 20% 150",
    "a currency on the first line": "a $500 $100 / b 300 700 / c 250 120",
    "a bare 0 among prices": "a $500 $100 / b $300 $700 / c 0 0",
    "halves among halves": "a 0.5 0.5 / b 3.5 7 / c 2 1.5",
    "dashes": "a 5 1 / b - - / c 3 7",
}


@both_ways
@pytest.mark.parametrize("name", ORDINARY)
def test_ordinary_goods_pass_in_silence(name, by_person):
    account = read(ORDINARY[name], by_person)
    assert len(account.goods) == 3 and not account.doubts


def test_a_part_must_hold_outside_the_sampled_cells_too():
    rng = random.Random(0)
    people = [[f"P{i}", *(3 * rng.randint(1, 999) for _ in "abc")] for i in range(100)]
    rows = [["name", "a", "b", "c", "osa"], *([*row, sum(row[1:]) // 3] for row in people)]
    assert quietly(people=as_csv(rows)).goods == ("a", "b", "c")
    rows[2][-1] += 50
    assert quietly(people=as_csv(rows)).goods == ("a", "b", "c", "osa")


def test_the_unit_of_the_values_may_be_beyond_64_bits():
    assert read("a 1e-30 5e-30 / b 3e-30 1e-30 / c 2e-30 3e-30", points=True).goods == tuple("abc")


def test_only_its_name_tells_a_small_average_from_a_good():
    assert read("a 5 1 / b 3 7 / Moyenne 4 4").goods == ("a", "b")
    assert read("a 5 1 / b 3 7 / Mouette 4 4").goods == ("a", "b", "Mouette")


def test_random_goods_are_never_skipped_and_seldom_doubted():
    doubted = 0
    for seed in range(300):
        rng = random.Random(seed)
        most = rng.choice([5, 10, 100, 5000])
        agents = rng.randint(2, 5)
        goods = "abcdefgh"[: rng.randint(3, 8)]
        cells = [[str(rng.randint(1, most)) for _ in range(agents)] for _ in goods]
        lines = " / ".join(" ".join([good, *row]) for good, row in zip(goods, cells, strict=True))
        account = read(lines, by_person=seed % 2)
        assert (account.goods, account.agents) == (tuple(goods), HEIRS[:agents])
        doubted += any("the numbers there are" in warning for warning in account.doubts)
    assert doubted <= 6


IN_DOLLARS = "sofa $310 $470 $260 / desk $80 $35 $115 / lamp $15 $42 $9 / rug $64 $90 $130"
SHARES = {
    "percent on top": f"osa 50% 25% 25% / {PRICES}",
    "percent among money": f"{IN_DOLLARS} / osa 100% 50% 50%",
    "percent above a total": "osa 90% 45% 45% / sofa 3 4 2 / desk 1 0 2 / lamp 0 2 1 / rug 1 1 3 / "
    "Total 5 7 8",
    "fractions of one": f"{PRICES} / osa 0.5 0.25 0.25",
    "bare among money": f"osa 2 1 1 / {IN_DOLLARS}",
}


@both_ways
@pytest.mark.parametrize("name", SHARES)
def test_shares_among_prices_are_named_and_each_advice_works(name, by_person):
    [warning] = read(SHARES[name], by_person).doubts
    assert "another unit" in warning
    assert advice(warning) == {"weights": "osa", "keep": "osa", "skip": "osa"}
    for option in ("weights", "skip"):
        account = read(SHARES[name], by_person, **{option: "osa"})
        assert (account.goods, account.doubts) == (GOODS, [])
    weights = fm.read_problem(as_csv(rows_of(SHARES[name])), weights="osa").weights
    assert Fraction(weights["Ida"]) == 2 * Fraction(weights["Jon"])


@both_ways
def test_a_kept_line_may_be_in_any_unit(by_person):
    account = read(SHARES["percent on top"], by_person, keep="osa")
    assert "osa" in account.goods and not account.doubts


@both_ways
@pytest.mark.parametrize("line", ["osa 60% 40% _", "osa $900 $500 $700"])
def test_weights_are_not_offered_where_they_do_not_fit(line, by_person):
    [warning] = read(f"{PRICES} / {line}", by_person).doubts
    assert advice(warning) == {"keep": "osa", "skip": "osa"}


def test_a_workbook_shows_percentages_by_their_format():
    def in_percent(sheet):
        sheet["B2"].number_format = sheet["C2"].number_format = "0%"

    rows = [["item", "Ida", "Jon"], ["osa", 1, 0.8], ["sofa", 31, 47], ["desk", 8, 35]]
    [warning] = quietly(Upload("book.xlsx", sheets.workbook(rows, in_percent))).doubts
    assert advice(warning)["weights"] == "osa"


@pytest.mark.parametrize(
    "rows",
    [
        "name,x,a,y,b,z / Ida,,5,,1, / Jon,,3,,7,",
        "name,x,a,y,b,z / Ida,,5,,1, / Jon,,3,,7, / Total,0,8,0,8,0",
    ],
)
def test_empty_columns_among_goods_are_named_together(rows):
    people = as_csv(row.split(",") for row in rows.split(" / "))
    [warning] = quietly(people=people).doubts
    assert "empty" in warning and advice(warning) == {"keep": "x,y,z", "skip": "x,y,z"}
    skipped = quietly(people=people, skip="x,y,z")
    assert (skipped.goods, skipped.doubts) == (("a", "b"), [])
    kept = quietly(people=people, keep="x,y,z")
    assert (kept.goods, kept.doubts) == (tuple("xaybz"), [])


def test_a_described_good_with_no_values_is_noted():
    rows = "item,room,Ida,Jon / sofa,den,5,1 / desk,hall,, / lamp,den,3,7"
    account = quietly(as_csv(row.split(",") for row in rows.split(" / ")))
    assert account.goods == GOODS[:3] and not account.doubts
    assert 'Kept row 3 ("desk"), for which nobody gives a value.' in account.notes
