"""The readers' regular expressions, which must match alike on every Python that we support."""

import ast
import itertools
import re
from pathlib import Path

import pytest

import fair_matroid as fm
from fair_matroid.io.formats.preflib import parse_preflib
from fair_matroid.io.formats.sources import file_grid
from fair_matroid.io.parse.numbers import is_numeric

ESCAPE_OR_SET = re.compile(r"\\.|\[\^?\]?(?:\\.|[^]\\])*\]")
POSSESSIVE_OR_ATOMIC = re.compile(r"[*+?]\+|\{[\d,]*\}\+|\(\?>")
LONG = 100_000  # a pattern that tried every way of cutting so many characters would never end


def suspect_strings(source):
    """The strings in the code that hold a possessive quantifier or an atomic group."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Constant) and isinstance(node.value, str | bytes):
            text = node.value.decode("latin-1") if isinstance(node.value, bytes) else node.value
            if POSSESSIVE_OR_ATOMIC.search(ESCAPE_OR_SET.sub("x", text)):
                yield text


@pytest.mark.parametrize(
    "source, is_suspect",
    [
        (r'r"(?:\d|\s(?=\d))*+"', True),
        (r'rb"[^,]++"', True),
        (r'rf"(?:,{NUMBER}){{1,9}}+"', True),
        (r'"(?>a|ab)c"', True),
        (r'r"[-*+]+\++\d{2}\?+"', False),
    ],
)
def test_what_counts_as_possessive(source, is_suspect):
    assert any(suspect_strings(source)) == is_suspect


def test_no_pattern_is_possessive():
    """Before Python 3.11.5, `(?:ab?c)*+` matches "a". Debian 12 ships 3.11.2."""
    modules = list(Path(fm.__file__).parent.rglob("*.py"))
    assert modules
    for module in modules:
        assert not list(suspect_strings(module.read_text(encoding="utf-8"))), module


def test_a_space_within_a_number_has_a_digit_after_it():
    for length in range(6):
        for rest in itertools.product("1, ", repeat=length):
            body = "1" + "".join(rest)
            is_number = " ," not in body and "  " not in body
            assert is_numeric(f"{body}€") == is_number, body


@pytest.mark.parametrize("piece", ["1", "1 ", "1,", "1, "])
def test_a_long_run_of_digits_before_a_word_is_no_number(piece):
    assert not is_numeric(piece * LONG + "x")


def test_spaces_go_only_after_a_closing_quotation_mark():
    grid = file_grid(b'sep=,\n"a"" ,""b"  , "c""" ,d\n')
    assert grid.cells.tolist() == [['a" ,"b', 'c"', "d"]]


@pytest.mark.parametrize("piece", ["a", '""', 'a"" ', ',""a'])
def test_a_long_open_quotation_is_refused(piece):
    with pytest.raises(fm.InvalidInput, match="quotation mark"):
        file_grid(f'sep=,\n"g" ,"{piece * LONG}'.encode())


@pytest.mark.parametrize(
    "piece, end",
    [(" ", "x"), ("1 , ", ""), ("{ 1 , 2 } , ", "{1"), ("{ } ,", "{1,}"), ("1,", "{1 2}")],
)
def test_a_long_bad_preflib_line_is_refused(piece, end):
    header = "# NUMBER ALTERNATIVES: 2\n# NUMBER VOTERS: 1\n"
    with pytest.raises(fm.InvalidInput, match="Line 3 is not of the form"):
        parse_preflib(f"{header}1: {piece * LONG}{end}", "toi")
