"""`fair-matroid edit`: her work comes back, and the server keeps to itself."""

import os
import subprocess
import sys
import urllib.error
import urllib.request
from contextlib import contextmanager
from pathlib import Path

import psutil
import pytest
from browsing import cells, said, until

from fair_matroid.ui.cli import main
from fair_matroid.ui.editor.sheet import Sheet
from fair_matroid.ui.editor.work import kept_page

pytestmark = pytest.mark.xdist_group("browser")

INPUT = "Zoë's roster.csv"
WORK = "Zoë's roster.csv.editor.json"
ROSTER = "shift,Di,Ed\nearly,5,1\nlate,2,6\nnight,3,2\n"
FIRST_VALUE = ".fm-grid[aria-label='Values'] [role=gridcell]"
fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The current folder, which has her roster."""
    (tmp_path / INPUT).write_text(ROSTER)
    monkeypatch.chdir(tmp_path)
    return tmp_path


# The file of her work, with no browser


def parts(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from parts(child)


def values(page):
    return next(part for part in parts(page) if isinstance(part, Sheet) and part.label == "Values")


def first_value(page):
    return values(page).shown.cells[0][0]


def type_first(page, text):
    values(page).on_edit([(0, 0, text)])


def notices(page):
    return "".join(child.value for child in page.children[:-1])


def test_two_tabs_lose_neither_s_work(folder):
    one, two = kept_page(INPUT), kept_page(INPUT)
    type_first(one, "11")
    work_of_one = (folder / WORK).read_bytes()
    type_first(two, "21")
    type_first(two, "22")
    [aside] = folder.glob("*.editor.*.json")
    assert aside.read_bytes() == work_of_one
    assert "editor.1.json" in notices(two) and not notices(one)
    assert first_value(kept_page(INPUT)) == "22"
    assert (folder / INPUT).read_text() == ROSTER


@pytest.mark.parametrize("damaged", [b"", b'{"values": [[5, ', b"[]", b"{}", b"\xff\0"])
def test_a_damaged_file_is_set_aside(folder, damaged):
    (folder / WORK).write_bytes(damaged)
    page = kept_page(INPUT)
    assert first_value(page) == "5" and "cannot be opened" in notices(page)
    type_first(page, "8")
    assert [path.read_bytes() for path in folder.glob("*.editor.*.json")] == [damaged]
    assert first_value(kept_page(INPUT)) == "8"


def test_she_is_told_while_her_work_cannot_be_kept(folder):
    page = kept_page(INPUT)
    (folder / WORK).mkdir()
    type_first(page, "8")
    assert first_value(page) == "8" and "not being kept" in notices(page)
    (folder / WORK).rmdir()
    type_first(page, "9")
    assert not notices(page) and first_value(kept_page(INPUT)) == "9"


def test_she_is_told_of_an_input_that_is_newer_than_her_work(folder):
    type_first(kept_page(INPUT), "8")
    assert not notices(kept_page(INPUT))
    os.utime(WORK, (0, 0))
    page = kept_page(INPUT)
    assert first_value(page) == "8" and "has changed since" in notices(page)


def test_work_on_the_example_is_kept_in_the_current_folder(folder):
    type_first(kept_page(None), "77")
    assert (folder / "fair-matroid.editor.json").exists()
    assert first_value(kept_page(None)) == "77"


def test_bad_files_are_refused_before_the_server_starts(folder, capsys):
    assert main(["edit", "absent.csv"]) == 2
    assert "absent.csv" in capsys.readouterr().err
    (folder / WORK).symlink_to(INPUT)
    assert main(["edit", INPUT]) == 2
    assert "a link to the input" in capsys.readouterr().err


# The server, and the page in a browser


@contextmanager
def serving():
    """The server's process and address. As with the installed command, -P keeps imports apart."""
    command = [sys.executable, "-P", "-m", "fair_matroid", "edit", INPUT, "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield psutil.Process(server.pid), server.stdout.readline().strip()
        finally:
            server.terminate()


def opened(browser, address, script="null"):
    """The page, and a list of its requests to other hosts, none of which is let through."""
    page = browser.new_page(viewport={"width": 1200, "height": 1400})
    page.add_init_script(script)
    page.set_default_timeout(90_000)
    outside = []

    def refuse(route):
        outside.append(route.request.url)
        route.abort()

    page.route(lambda url: not url.startswith("http://127.0.0.1:"), refuse)
    page.goto(address)
    page.locator(FIRST_VALUE).first.wait_for()
    return page, outside


def test_the_server_needs_its_token_and_takes_no_settings_from_the_folder(folder):
    (folder / "voila.py").write_text("open('ran', 'w').close()")
    (folder / "voila.json").write_text('{"Voila": {"base_url": "/moved/"}}')
    with serving() as (_, address):
        root, _, token = address.partition("?token=")
        assert root.startswith("http://127.0.0.1:") and len(token) > 30
        assert "moved" not in root and not (folder / "ran").exists()
        for query in ("", "?token=wrong"):
            with fetch(root + query) as response:
                assert "/login" in response.url
        for path in ("api/kernels/0-0-0-0-0", "voila/files/open.html", "voila/files/editor.ipynb"):
            with pytest.raises(urllib.error.HTTPError, match="403"):
                fetch(root + path)


# ipywidgets looks for a model every 100 ms. On the first load, it now oversleeps its deadline.
OVERSLEEP = """if (!sessionStorage.hasSlept) {
  sessionStorage.hasSlept = "yes";
  const wait = window.setTimeout;
  window.setTimeout = (call, time, ...rest) => wait(call, time === 100 ? 5000 : time, ...rest);
}"""


def test_her_work_comes_back_after_a_reload_and_a_restart(browser, folder):
    from playwright.sync_api import expect

    with serving() as (server, address):
        page, outside = opened(browser, address)
        assert page.title() == "Fair allocation"
        expect(page.get_by_text(WORK).first).to_be_visible()
        value = page.locator(FIRST_VALUE).first
        value.click()
        page.keyboard.type("77\n")
        until(Path(WORK).exists)
        [kernel] = server.children()
        assert Path(kernel.cwd()) == folder

        page.reload()
        expect(value).to_have_text("77")
        until(lambda: not kernel.is_running())
        expect(page.locator(".fm-link [role=alert]")).to_have_count(0)
        page.screenshot(path=folder / "page.png")
        page.get_by_text("Python for this problem").scroll_into_view_if_needed()
        expect(page.get_by_role("button", name="Undo")).to_be_in_viewport()
        assert outside == []
    expect(page.locator(".fm-link")).to_contain_text("Cut off")
    expect(page.locator(f"[inert] {FIRST_VALUE}").first).to_be_attached()
    page.screenshot(path=folder / "cut-off.png")
    page.close()

    with serving() as (_, address):
        page, _ = opened(browser, address, OVERSLEEP)
        expect(page.locator(FIRST_VALUE).first).to_have_text("77")
    assert (folder / INPUT).read_text() == ROSTER


SHIFTS = "shift,hours\nMon day,8\nMon night,12\nTue day,7.5\nTue night,12\nWed day,4.5\n"
STAFF = """name,least,most,done,Mon day,Mon night,Tue day,Tue night,Wed day
Ann,12,20,0,5,4,9,7,3
Bo,8,24,4,6,8,4,5,2
Cy,0,12,60,3,9,5,6,7
"""


def test_a_schedule_from_two_files(browser, folder):
    from playwright.sync_api import expect

    with serving() as (_, address):
        page, _ = opened(browser, address)
        for place, table in {"Table of items": SHIFTS, "Table of people": STAFF}.items():
            (folder / f"{place}.csv").write_text(table)
            with page.expect_file_chooser() as chooser:
                page.get_by_role("button", name=place).click()
            chooser.value.set_files(folder / f"{place}.csv")
            expect(said(page, f"{place}.csv").first).to_be_visible()
        said(page, "How to read the files").click()
        for section, label, text in [
            ("How many", "Budget", "hours=least..most"),
            ("Shares, changes and ties", "Carried", "done"),
        ]:
            said(page, section).first.click()
            page.get_by_role("textbox", name=label, exact=True).fill(text)
            page.keyboard.press("Enter")
        expect(said(page, "Due nothing this round")).to_be_visible()
        expect(cells(page, "People").nth(3)).to_have_text("12..20")

        said(page, "Items and their sizes").click()
        *_, optional, _, size = cells(page, "Items").all()
        optional.click()
        page.keyboard.type("yes\n")
        size.click()
        page.keyboard.type("30\n")  # more than anyone may work
        expect(said(page, "given to nobody: Wed day")).to_be_visible()
        expect(cells(page, "Roster").last).to_have_text("no")
        expect(page.get_by_role("grid", name="By person")).to_contain_text("hours")
        page.set_viewport_size({"width": 1200, "height": 3400})
        page.screenshot(path=folder / "schedule.png")
        page.get_by_role("button", name="Undo").click()
        expect(size).to_have_text("4.5")


def test_the_page_in_firefox(firefox, folder):
    with serving() as (server, address):
        firefox.navigate(address)
        value = firefox.find_element("css selector", FIRST_VALUE)
        until(value.is_displayed)
        value.click()
        firefox.actions.sequence("key", "keyboard").send_keys("77\ue007").perform()  # and Enter
        until(Path(WORK).exists)
        firefox.refresh()
        until(lambda: firefox.find_element("css selector", FIRST_VALUE).text == "77")
    assert "Cut off" in firefox.find_element("css selector", ".fm-link [role=alert]").text
