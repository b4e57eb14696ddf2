"""The widgets in real JupyterLab, driven by Playwright."""

from pathlib import Path

import nbformat
import pytest
from browsing import enter, listing, part, said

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


def test_editing_the_front_page(lab, tmp_path):
    from playwright.sync_api import expect

    page = lab("index.ipynb")
    images = page.locator("img.widget-image")
    expect(images).to_have_count(2)

    column = {
        part(page, f"{shift}, Bo").bounding_box()["x"] for shift in ("mon-am", "tue-am", "wed-pm")
    }
    assert len(column) == 1
    before = [images.nth(k).get_attribute("src") for k in range(2)]
    enter(page, "mon-am, Cy", "90")
    for k in range(2):
        expect(images.nth(k)).not_to_have_attribute("src", before[k])
    enter(page, "week, at most", "1")
    expect(said(page, 'Limit "week" has 6 goods')).to_be_visible()
    expect(part(page, "week, at most")).to_have_value("2")
    page.screenshot(path=tmp_path / "explore.png")

    page.get_by_role("button", name="Add agent").click()
    enter(page, "rename agent Agent 4", "<i>Di")
    enter(page, "wed-pm, <i>Di", "50")
    page.get_by_role("button", name="Add limit").click()
    empty = page.locator(".fm-table .widget-html", has_text="no goods yet")
    expect(empty).to_have_count(1)
    page.locator(".fm-table input[type=checkbox]").last.check()
    expect(empty).to_have_count(0)
    page.locator('button[title="remove limit Limit 5"]').click()
    expect(part(page, "Limit 5, at most")).to_have_count(0)
    menu = part(page, "wed-pm, goes to", "select")
    expect(menu).to_have_value("<i>Di")
    expect(part(page, "wed-pm, <i>Di")).not_to_have_css("background-color", "rgb(255, 255, 255)")
    menu.select_option("nobody")
    expect(listing(page)).to_contain_text("Moved by hand.")
    expect(said(page, "Moved by hand.")).to_be_visible()
    expect(part(page, "wed-pm, <i>Di")).to_have_css("background-color", "rgb(255, 255, 255)")
    page.get_by_role("button", name="Undo").click()
    expect(menu).to_have_value("<i>Di")


def test_chores_and_weights(lab, tmp_path):
    from playwright.sync_api import expect

    page = lab("index.ipynb")
    enter(page, "mon-am, Cy", "-4")
    expect(said(page, 'tick "Chores" first')).to_be_visible()
    page.get_by_label("Chores").check()
    expect(said(page, "feasible and EF1 for chores")).to_be_visible()
    enter(page, "mon-am, Cy", "-4")
    enter(page, "Bo, weight", "1/2")
    expect(said(page, "feasible and weighted EF1 for chores")).to_be_visible()
    expect(part(page, "mon-am, Cy")).to_have_value("-4")
    expect(part(page, "Bo, weight")).to_have_value("0.5")

    page.get_by_role("button", name="Add quota").click()
    enter(page, "quota Quota 1, goods", "mon-am")
    enter(page, "quota Quota 1, agents", "Bo")
    enter(page, "quota Quota 1, how many", "1..")
    menu = part(page, "mon-am, goes to", "select")
    expect(menu).to_have_value("Bo")
    page.get_by_label("Chores").click()
    expect(said(page, '"Chores" must stay on')).to_be_visible()
    expect(page.get_by_label("Chores")).to_be_checked()
    page.locator(".jp-OutputArea-output", has=menu).screenshot(path=tmp_path / "chores.png")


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


def test_a_ward_fits_the_window_and_each_finds_her_shifts(lab, tmp_path):
    from playwright.sync_api import expect

    page = editor_page(lab, tmp_path / "ward.ipynb", WARD)
    expect(page.locator('button[title="remove good Saturday night 0"]')).to_be_in_viewport(ratio=1)
    page.screenshot(path=tmp_path / "tables.png")

    said(page, "By person").click()
    expect(page.locator(".fm-people summary")).to_have_count(25)
    expect(said(page, "Wilhelmina Y gets")).to_have_count(0)
    page.get_by_placeholder("Search for a name").press_sequentially("ina y")
    expect(said(page, "Wilhelmina Y gets")).to_be_visible()
    expect(page.locator(".fm-people summary")).to_have_count(1)
    page.screenshot(path=tmp_path / "people.png")


def test_a_double_click_removes_one_row_and_an_edit_keeps_the_cursor(lab, tmp_path):
    from playwright.sync_api import expect

    page = editor_page(lab, tmp_path / "clicks.ipynb", "fm.explore([[1] * 6] * 2)")
    enter(page, "5, 0", "9")
    expect(said(page, "was with")).to_be_visible()
    expect(part(page, "5, 0")).to_be_focused()
    enter(page, "rename good 5", "sun")
    expect(part(page, "rename good sun")).to_be_focused()

    removers = page.locator('button[title^="remove good"]')
    removers.first.dblclick()
    enter(page, "rename good sun", "sat")
    expect(part(page, "rename good sat")).to_be_visible()  # so both clicks have been dealt with
    expect(removers).to_have_count(5)

    # A slow second click lands on the next row, unless the tables are still ignoring the pointer.
    page.add_style_tag(content=".fm-panes:not(:has(button:active)) { transition-delay: 999s }")
    place = removers.first.bounding_box()
    removers.first.click()
    expect(removers).to_have_count(4)
    page.mouse.click(place["x"] + place["width"] / 2, place["y"] + place["height"] / 2)
    page.get_by_role("button", name="Add agent").click()
    expect(part(page, "rename agent Agent 3")).to_be_visible()
    expect(removers).to_have_count(4)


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
