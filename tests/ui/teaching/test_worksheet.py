"""The worksheet of `allocate_yourself`, driven through its buttons with no browser."""

from screen import shown

import fair_matroid as fm
from fair_matroid.paper.setting import roster, roster_values


def test_allocate_yourself():
    sheet = fm.allocate_yourself(roster_values(), roster())
    for good, agent in [("mon-am", "Ann"), ("mon-am", "Bo"), ("mon-pm", "Bo")]:
        sheet.buttons[good, agent].click()
    assert sheet.result.bundles["Ann"] == ()
    assert "limit &quot;Mon&quot;" in shown(sheet) and "Ann would rather have Bo" in shown(sheet)
    assert sheet.result.bundles["Bo"] == ("mon-am", "mon-pm") and not sheet.comparison.value
    sheet.compare.click()
    assert "The algorithm&#x27;s are worth" in shown(sheet) and "Nash" not in shown(sheet)


def test_allocate_yourself_with_terms():
    sheet = fm.allocate_yourself({agent: {"talk": 1} for agent in "ABC"}, supply=2)
    for agent in "ABAC":
        sheet.buttons["talk", agent].click()
    assert sheet.result.bundles == {"A": (), "B": ("talk",), "C": ("talk",)}
    assert [each.description for each in sheet.buttons.values() if each.icon] == ["B (1)", "C (1)"]
    assert not sheet.result.violations
    sheet.compare.click()
    assert sheet.comparison.value.count("talk") >= 2
