"""A page of the book has a still of each widget, and offers its own notebook."""

import base64
import json
import re
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import ipywidgets as w
import nbformat
import pytest
from build_book import as_page
from stills import add_stills, still

ROOT = Path(__file__).parents[1]


def test_each_widget_gets_its_own_still_and_later_cells_are_not_run(tmp_path):
    sources = [
        "import fair_matroid as fm\nvalues = {'Ann': {'harp': 71}, 'Bo': {}, 'Cy': {}}",
        "fm.stepper(values, None)",
        "sheet = fm.allocate_yourself({'Di': {'lute': 83}})",
        "sheet",
        "fm.explore({'Ed': {'oboe': 97}})",
        "raise RuntimeError",
    ]
    path = tmp_path / "lesson.ipynb"
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path)
    with ProcessPoolExecutor(1) as pool:
        pool.submit(add_stills, path).result()
    cells = nbformat.read(path, as_version=4).cells
    assert [len(cell.outputs) for cell in cells] == [0, 1, 0, 1, 1, 0]
    for k, good, value in [(1, "harp", "71"), (3, "lute", "83"), (4, "oboe", "97")]:
        page, pictures = re.subn(r"<img [^>]*>", "", cells[k].outputs[0].data["text/html"])
        assert pictures and good in page and value in page and "Run All Cells" in page


def test_a_still_shows_what_is_in_view_and_keeps_text_as_text():
    hidden = w.HTML("secret", layout={"display": "none"})
    folded = w.Accordion([w.HTML("secret")], titles=["<more>"])
    page = still(w.VBox([hidden, folded, w.Text('"<x>'), w.Button(description="<go>")]))
    assert "secret" not in page
    assert all(words in page for words in ("&lt;more&gt;", "&quot;&lt;x&gt;", "&lt;go&gt;"))
    assert "background:pink" in still(w.Text("7", style={"background": "pink"}))
    with pytest.raises(TypeError, match="ColorPicker"):
        still(w.ColorPicker())


def download(page):
    title = next(cell["source"] for cell in page["cells"] if cell["cell_type"] == "markdown")
    name, content = re.search(r'download="(.*?)".*base64,(.*?)"', title).groups()
    return name, json.loads(base64.b64decode(content))


def test_the_download_holds_the_cells_that_the_page_hides():
    page = as_page("nbs/paper/02_map.ipynb")
    assert page["cells"][0]["source"].startswith("# A map of the proof\n")
    name, notebook = download(page)
    assert name == "02_map.ipynb" and notebook["cells"][1:] == page["cells"][1:]
    assert any("def draw_map" in cell["source"] for cell in notebook["cells"])


def test_a_lesson_shows_its_outputs_and_is_downloaded_without_them():
    page = as_page("nbs/classroom/1_envy.ipynb")
    assert any(cell.get("outputs") for cell in page["cells"])
    assert not any(cell.get("outputs") for cell in download(page)[1]["cells"])


def test_the_book_has_no_solution_of_a_homework(tmp_path, monkeypatch):
    task = nbformat.v4.new_code_cell("### BEGIN SOLUTION\nsecret = 1\n### END SOLUTION")
    task.metadata["nbgrader"] = {"solution": True}
    cells = [nbformat.v4.new_markdown_cell("# Homework"), task]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "homework.ipynb")
    monkeypatch.setattr("build_book.ROOT", tmp_path)
    page = as_page("homework.ipynb")
    assert "secret" not in str(page) + str(download(page))
