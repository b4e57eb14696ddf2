"""Workbooks that LibreOffice has saved, and what it makes of ours."""

import datetime as dt
import io
import os
import shutil
import subprocess
from fractions import Fraction

import pytest
from openpyxl import load_workbook
from screen import cell, control, enter, upload
from sheets import workbook

import fair_matroid as fm
from fair_matroid.io.reading.table import grid_of
from fair_matroid.io.write import allocation_bytes

pytestmark = pytest.mark.xdist_group("libreoffice")  # so that its profile is made once

PATIENCE = 300  # seconds, after which LibreOffice is taken to hang


@pytest.fixture(scope="module")
def resave(tmp_path_factory):
    """A function that opens an .xlsx in LibreOffice, saves it with a suffix, and gives the path."""
    give_up = pytest.fail if os.environ.get("FAIR_MATROID_REQUIRE_LIBREOFFICE") else pytest.skip
    if not (soffice := shutil.which("soffice")):
        give_up("LibreOffice (soffice) is not on the path, so no workbook of its making is tested")
    profile = tmp_path_factory.mktemp("profile")

    def run(data, suffix):
        folder = tmp_path_factory.mktemp("books")
        source = folder / "book.xlsx"
        source.write_bytes(data)
        command = [soffice, f"-env:UserInstallation={profile.as_uri()}", "--headless"]
        command += ["--convert-to", suffix, "--outdir", folder / "saved", source]
        subprocess.run(command, check=True, capture_output=True, timeout=PATIENCE)
        return folder / "saved" / f"book.{suffix}"

    return run


def roster(merged):
    def change(sheet):
        sheet["A2"].number_format = "ddd d mmm"
        sheet["A3"].number_format = 'yyyy"年"m"月"d"日"'
        sheet["A4"].number_format = '[$-411]ggge"年"m"月"d"日"'
        sheet["C2"].number_format = "#,##0.00 [$€-407]"
        if merged:
            sheet.merge_cells("B2:B3")

    rows = [
        ["date", "ward", "Zoë", "Bo"],
        [dt.date(2027, 1, 4), "East", 1200.5, "=C2*2"],
        ["=A2+1", None, "=3/10", 7],
        [dt.date(2027, 1, 6), "West", 3, "=C4-3"],
    ]
    return workbook(rows, change)


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_a_roster_that_libreoffice_saved(resave, suffix):
    path = resave(roster(merged=suffix != "ods"), suffix)
    assert fm.read_problem(path).valuations == {
        "Zoë": {"2027-01-04": Fraction(2401, 2), "2027-01-05": Fraction(3, 10), "2027-01-06": 3},
        "Bo": {"2027-01-04": 2401, "2027-01-05": 7, "2027-01-06": 0},
    }
    merged = "" if suffix == "ods" else "East"
    assert grid_of(path).cells(slice(1, None), 1) == ["East", merged, "West"]


def test_the_editors_workbook_keeps_its_roster_and_costs(resave):
    editor = fm.explore()
    control(editor, "The numbers are costs").value = True
    enter(editor, "Values", "wed", "Bo", "1/3")
    files = []
    editor.link.download = lambda name, data: files.append(data)
    control(editor, "Download a workbook to edit").click()
    again = fm.explore()
    upload(again, "Table of items", "values.xlsx", resave(files[0], "xlsx").read_bytes())
    assert again.problem.valuations == editor.problem.valuations
    assert again.problem.previous == editor.result.bundles == again.result.bundles
    assert cell(again, "Values", "wed", "Bo") == "1/3"


def test_libreoffice_sums_our_values_and_totals(resave):
    values = {"=1+1": {"007": 0.1, "pm": 0.2}, "Bo": {"sat": Fraction(1, 3), "sun": 2}}
    result = fm.allocate(values)
    book = load_workbook(io.BytesIO(allocation_bytes(result, "xlsx")))
    book.create_sheet("Sums").append(["=SUM(Sheet1!C:C)", "=SUM('By person'!C:C)"])
    book.save(out := io.BytesIO())

    saved = load_workbook(resave(out.getvalue(), "xlsx"), data_only=True)
    [sums] = saved["Sums"].values
    assert sums == pytest.approx([0.1 + 0.2 + 1 / 3 + 2] * 2, rel=1e-13)
    assert list(saved.active.values)[1] == ("=1+1", "007", 0.1)
