"""What a widget shows, read with no browser."""

from datetime import datetime

import ipywidgets as w


def walk(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from walk(child)


def control(widget, name):
    """The part that has this label."""
    return next(part for part in walk(widget) if getattr(part, "description", None) == name)


def press(widget, label):
    """Press a button. Its own `click` would only log what the action raises."""
    button = control(widget, label)
    for action in button._click_handlers.callbacks:
        action(button)


def _place(view, row, column):
    i = -1 if row is None else view.rows.index(row)
    return i, -1 if column is None else view.columns.index(column)


def enter(editor, title, row, column, text):
    """Type in a cell of one of the editor's sheets. A row or column of None is the heading."""
    sheet = editor.controls.sheets[title]
    sheet.on_edit([(*_place(sheet.shown, row, column), text)])


def cell(editor, title, row, column):
    view = editor.controls.sheets[title].shown
    i, j = _place(view, row, column)
    return view.cells[i][j]


def upload(editor, place, name, content):
    data = content if isinstance(content, bytes) else content.encode()
    file = {"name": name, "type": "", "size": len(data), "last_modified": datetime.now()}
    control(editor, place).value = [{**file, "content": memoryview(data)}]


def shown(widget):
    return " ".join(c.value for c in walk(widget) if isinstance(c, w.HTML))
