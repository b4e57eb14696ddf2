"""What all the widgets share: pictures as bytes, and users' text that stays text."""

import pytest
from screen import shown

import fair_matroid as fm
from fair_matroid.ui.drawing import matroid_picture, pictures_of, poster
from fair_matroid.ui.widgets import Pictures, line

SHIFTS = fm.LaminarMatroid({"Mon": (["am", "pm"], 1), "week": (["am", "pm", "sun"], 2)})
VALUES = {"Ann": {"am": 5, "pm": 1, "sun": 2}, "Bo": {"am": 4, "pm": 3, "sun": 0}}


@pytest.mark.parametrize("suffix, mark", [("png", b"\x89PNG"), ("svg", b"<svg")])
def test_a_poster_has_the_format_asked_for(suffix, mark):
    assert mark in poster(fm.allocate(VALUES, SHIFTS), suffix)


def test_an_image_with_no_drawing_is_hidden():
    pictures = Pictures()
    pictures.show(pictures_of(fm.allocate(VALUES, SHIFTS)))
    assert all(bytes(image.value).startswith(b"\x89PNG") for image in pictures.children)
    pictures.show([matroid_picture(SHIFTS)])
    assert [image.layout.display for image in pictures.children] == [None, "none"]


def test_a_line_escapes_its_words():
    assert "&lt;b&gt;Bo" in line("<b>Bo</b> envies Ann")


def test_labels_stay_text():
    nasty = "<b>$x$</b>"
    values = {nasty: {nasty: 1, "g": 2}, "B": {nasty: 3}, "C": {}}
    matroid = fm.LaminarMatroid({nasty: ([nasty, "g"], 1)})
    replay, sheet = fm.stepper(values, matroid), fm.allocate_yourself(values, matroid)
    replay.slider.value = replay.slider.max - 1
    sheet.compare.click()
    for widget in (fm.explore(values, matroid), replay, sheet):
        assert nasty not in shown(widget) and "&lt;b&gt;" in shown(widget)
