"""`fair-matroid edit` in a real browser: files in, files out, and the token."""

import json
import subprocess
import sys
import urllib.error
import urllib.request
from pathlib import Path

import pytest
from browsing import enter, listing, part, said

import fair_matroid as fm
from fair_matroid.ui.cli import main

pytestmark = pytest.mark.xdist_group("browser")

ROSTER = "shift,Di,Ed\nearly,5,1\nlate,2,6\nnight,3,2\n"
FORM = """Timestamp,Email Address,Name,Tea,Cake
6/1/2027 9:01:17,i@x.org,Ida,Yes,No
6/1/2027 9:02:41,j@x.org,Jon,No,Yes
"""


@pytest.fixture(scope="module")
def address(chromium, tmp_path_factory):
    file = tmp_path_factory.mktemp("page") / "Zoë's roster.csv"
    file.write_text(ROSTER)
    command = [sys.executable, "-m", "fair_matroid", "edit", str(file), "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield server.stdout.readline().strip()
        finally:
            server.terminate()


def opened(browser, address, script=""):
    page = browser.new_page()
    page.set_viewport_size({"width": 1200, "height": 1400})
    page.add_init_script(script or "null")
    page.set_default_timeout(90_000)
    page.goto(address)
    part(page, "early, Di").wait_for()
    return page


def upload(page, path):
    with page.expect_file_chooser() as chooser:
        page.locator("button.widget-upload").click()
    chooser.value.set_files(path)


def download(page, name):
    with page.expect_download() as saved:
        page.get_by_role("button", name=name).click()
    assert saved.value.suggested_filename == name
    return Path(saved.value.path())


def test_the_page_needs_its_token(address):
    root, _, token = address.partition("?token=")
    assert root.startswith("http://127.0.0.1:") and len(token) > 30
    fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
    for query in ("", "?token=wrong"):
        with fetch(root + query) as response:
            assert "/login" in response.url
    with pytest.raises(urllib.error.HTTPError, match="403"):
        fetch(root + "api/kernels/0-0-0-0-0")


def test_a_missing_file_is_refused_before_the_server_starts(tmp_path, capsys):
    assert main(["edit", str(tmp_path / "absent.csv")]) == 2
    assert "absent.csv" in capsys.readouterr().err


def test_a_roster_is_saved_straight_after_typing_and_comes_back(browser, address, tmp_path):
    from playwright.sync_api import expect

    page = opened(browser, address)
    assert "import fair_matroid" not in page.locator("body").inner_text()
    part(page, "early, Di").click()
    page.keyboard.press("Control+a")
    page.keyboard.type("77")
    assert json.loads(download(page, "instance.json").read_text())["values"][0][0] == 77

    part(page, "early, goes to", "select").select_option("Ed")
    saved = tmp_path / "instance.json"
    saved.write_bytes(download(page, "instance.json").read_bytes())
    assert "early" in fm.load(saved).allocation.bundles["Ed"]

    page = opened(browser, address)
    upload(page, saved)
    expect(listing(page)).to_contain_text("As saved.")
    expect(said(page, "As saved.")).to_be_visible()
    expect(part(page, "early, goes to", "select")).to_have_value("Ed")
    expect(page.get_by_label("Keep the roster")).to_be_checked()
    page.screenshot(path=tmp_path / "saved.png")


def test_the_answer_to_an_earlier_edit_does_not_undo_typing(browser, address):
    from playwright.sync_api import expect

    page = opened(browser, address)
    box = part(page, "early, Ed")
    box.select_text()
    page.keyboard.type("4")
    part(page, "early, goes to", "select").select_option("Ed")  # leaves the cursor where it is
    expect(listing(page)).to_contain_text("Moved by hand.")
    page.keyboard.type("2")
    page.keyboard.press("Enter")
    assert json.loads(download(page, "instance.json").read_text())["values"][1][0] == 42

    box.select_text()
    page.keyboard.type("many")
    page.keyboard.press("Enter")
    expect(box).to_have_value("42")


# ipywidgets looks for a model every 100 ms. On the first load, it now oversleeps its deadline.
OVERSLEEP = """if (!sessionStorage.hasSlept) {
  sessionStorage.hasSlept = "yes";
  const wait = window.setTimeout;
  window.setTimeout = (call, time, ...rest) => wait(call, time === 100 ? 5000 : time, ...rest);
}"""


def test_the_editor_appears_though_its_state_came_at_the_last_moment(browser, address):
    page = opened(browser, address, OVERSLEEP)
    assert part(page, "early, Di").input_value() == "5"


def test_a_form_twice_and_a_file_too_large(browser, address, tmp_path):
    from playwright.sync_api import expect

    page = opened(browser, address)
    large = tmp_path / "large.csv"
    large.write_bytes(b"x" * 11_000_000)
    upload(page, large)
    expect(page.get_by_role("alert")).to_contain_text('"large.csv" has 11 MB')

    form = tmp_path / "form.csv"
    form.write_text(FORM)
    upload(page, form)
    part(page, "worth of Yes").wait_for()
    page.screenshot(path=tmp_path / "refused.png")
    enter(page, "worth of Yes", "3")
    enter(page, "worth of No", "x")
    part(page, "column Name", "select").select_option("names the people")
    expect(part(page, "Tea, Ida")).to_have_value("3")
    expect(page.get_by_role("alert")).to_have_count(0)
    page.screenshot(path=tmp_path / "form.png")
    upload(page, form)
    expect(part(page, "worth of Yes")).to_have_value("")
