"""The widgets in real JupyterLab, driven by Playwright."""

from pathlib import Path

import nbformat
import pytest
from browsing import cells, said

from fair_matroid.ui.widgets import line

pytestmark = [
    pytest.mark.xdist_group("browser"),  # so that JupyterLab is started once
    pytest.mark.usefixtures("browser"),
]

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def lab(chromium, tmp_path_factory):
    """A function that opens a notebook, runs all its cells, and returns the page."""
    from playwright.sync_api import expect
    from screenshot import jupyter_lab, run_all

    home = tmp_path_factory.mktemp("lab")

    def run(name):
        notebook = nbformat.read(ROOT / name, as_version=4)
        nbformat.write(notebook, home / Path(name).name)
        page = chromium.new_page(
            viewport={"width": 1400, "height": 250 * max(len(notebook.cells), 4)}
        )
        run_all(page, address.format(Path(name).name))
        expect(page.locator(".jp-OutputArea-output").first).to_be_visible()
        return page

    with jupyter_lab(home) as address:
        yield run


def test_stepping_through_algorithm_1(lab, tmp_path):
    from playwright.sync_api import expect

    page = lab("nbs/library/ui/teaching/stepper.ipynb")
    caption = page.locator(".widget-html-content b")
    for name, title in [("Forward", "Packing"), ("Forward", "Splitting"), ("Back", "Packing")]:
        page.get_by_role("button", name=name, exact=True).click()
        expect(caption).to_contain_text(title)
    page.screenshot(path=tmp_path / "stepper.png")


WARD = """
names = [f"Wilhelmina {letter}" for letter in "ABCDEFGHIJKLMNOPQRSTUVWXY"]
shifts = {f"Saturday night {k}": k % 7 for k in range(60)}
fm.explore(dict.fromkeys(names, shifts), improve=False)
"""
COLORS = "each => ['color', 'backgroundColor'].map(name => getComputedStyle(each)[name])"


def editor_page(lab, path, code):
    """A notebook of this code alone, in a window of a small laptop's width."""
    from screenshot import write_notebook

    write_notebook(path, code)
    page = lab(path)
    page.set_viewport_size({"width": 1000, "height": 1400})
    page.locator("img.widget-image").first.wait_for()
    return page


def test_editing_the_front_page(lab, tmp_path):
    from playwright.sync_api import expect

    page = lab("index.ipynb")
    picture = page.locator("img.widget-image").last
    before = picture.get_attribute("src")
    value = cells(page, "Values").nth(2)
    value.click()
    top = value.bounding_box()["y"]
    page.keyboard.type("90\n")
    expect(picture).not_to_have_attribute("src", before)
    expect(value).to_have_text("90")
    page.keyboard.type("-4\n")
    expect(said(page, "is negative")).to_be_visible()
    assert value.bounding_box()["y"] == top
    page.get_by_role("button", name="Undo").click()
    expect(value).not_to_have_text("90")

    said(page, "The roster: move by hand").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the roster").click()
    assert Path(download.value.path()).read_text("utf-8-sig").startswith("agent,good,value")
    expect(said(page, "This is the published roster.")).to_be_visible()


def test_a_ward_fits_the_window_and_the_filter_finds_her_values(lab, tmp_path):
    from playwright.sync_api import expect

    page = editor_page(lab, tmp_path / "ward.ipynb", WARD)
    grid = page.get_by_role("grid", name="Values").bounding_box()
    assert grid["x"] + grid["width"] <= page.viewport_size["width"]
    page.get_by_label("Find a column of Values").fill("ina y")
    expect(cells(page, "Values")).to_have_count(60)
    page.keyboard.press("Tab")
    page.keyboard.type("99\n")
    expect(page.locator(".widget-html pre")).to_contain_text(
        "'Wilhelmina Y': {'Saturday night 0': 99"
    )


def test_a_question_is_answered_by_a_button(lab, tmp_path):
    from playwright.sync_api import expect

    (tmp_path / "ranks.csv").write_text("stall,Ida,Jon\ncakes,1,2\nbooks,2,1\n")
    page = editor_page(lab, tmp_path / "files.ipynb", "fm.explore()")
    said(page, "Upload files").click()
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Table of items").click()
    chooser.value.set_files(tmp_path / "ranks.csv")
    page.get_by_role("button", name="Ranks", exact=True).click()
    expect(cells(page, "Values")).to_have_text(["2", "1", "1", "2"])


def luminance(color):
    """Of an opaque CSS color, as WCAG 2 defines it."""
    assert color.startswith("rgb(")
    parts = [int(part) / 255 for part in color[4:-1].split(",")]
    red, green, blue = (x / 12.92 if x <= 0.04045 else ((x + 0.055) / 1.055) ** 2.4 for x in parts)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def test_an_error_has_its_own_background_so_any_theme_can_show_it(chromium):
    page = chromium.new_page()
    page.set_content(f'<body style="background:#111;color:white">{line("No.", bad=True)}')
    darker, lighter = sorted(map(luminance, page.get_by_text("No.").evaluate(COLORS)))
    assert (lighter + 0.05) / (darker + 0.05) >= 4.5
