"""Workbooks for the tests of the readers."""

import io
import re
import zipfile

from openpyxl import Workbook

from fair_matroid.io.entries import editable
from fair_matroid.io.workbook import sheets_for
from fair_matroid.io.write import workbook_bytes


def workbook_for(problem):
    """The bytes of the workbook that the editor saves."""
    return workbook_bytes(sheets_for(editable(problem)))


def workbook(rows, change=lambda sheet: None):
    """The bytes of a workbook with these rows, after `change` has been applied to its sheet."""
    book, out = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(out)
    return out.getvalue()


def rewritten(data, old, new):
    """The workbook with a pattern replaced in all its parts. The pattern must occur."""
    source, out = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name in source.namelist():
            archive.writestr(name, re.sub(old, new, source.read(name)))
    assert any(re.search(old, source.read(name)) for name in source.namelist())
    return out.getvalue()
