import io
from functools import partial

import numpy as np
import pytest
import resvg_py
from PIL import Image

from explorer import ExplorerError, Tree, parse_tree
from explorer.draw.layout import TEXTBOOK, lay_out
from explorer.export import png
from tests.support.needs import lacking


def ink_of_words(tree):
    """For each column of pixels, whether it has ink at the height of the words."""
    pixels = np.array(Image.open(io.BytesIO(png.to_png(tree))).convert("L"))
    baseline = lay_out(tree, TEXTBOOK).boxes[-1].y
    return (pixels[int((baseline - 12) * png.SCALE) :] < 128).any(axis=0)


def inked_runs(ink, gap=8 * png.SCALE):
    """The widths of the stretches of ink that clear gaps set apart, from the left."""
    columns = np.flatnonzero(ink)
    return [np.ptp(run) for run in np.split(columns, np.flatnonzero(np.diff(columns) > gap) + 1)]


def sentence(*words):
    return Tree("S", tuple(Tree("N", (word,)) for word in words))


@pytest.mark.parametrize(
    "word", ["illimitable", "图书管理员", "המשפחה", "المستشفى", "Защищающиеся", "पुस्तकालय", "😀😀"]
)
def test_words_are_painted_and_stand_apart(word):
    try:
        runs = inked_runs(ink_of_words(sentence(word, word, word)))
    except ExplorerError as error:
        lacking(str(error))
    assert len(runs) == 3
    assert min(runs) > 20 * png.SCALE


def test_the_first_hebrew_word_is_on_the_right():
    left, right = inked_runs(ink_of_words(sentence("המשפחההמשפחה", "בא")))
    assert right > 3 * left


def test_several_spaces_take_more_room_than_one():
    one, three = (np.ptp(np.flatnonzero(ink_of_words(sentence(w)))) for w in ("a b", "a   b"))
    assert three > one + 5 * png.SCALE


def test_a_machine_with_no_font_gets_an_error_and_no_wordless_picture(monkeypatch):
    fontless = partial(resvg_py.svg_to_bytes, skip_system_fonts=True)
    monkeypatch.setattr(resvg_py, "svg_to_bytes", fontless)
    monkeypatch.setattr(png, "_painted_letter", png._painted_letter.__wrapped__)
    with pytest.raises(ExplorerError, match=r"needs a font for “S” \(U\+0053\)"):
        png.to_png(parse_tree("(S (N owls))"))


def test_a_large_tree_is_scaled_down_and_a_vast_one_refused():
    width, _ = Image.open(io.BytesIO(png.to_png(sentence(*["word"] * 200)))).size
    assert png.MAX_SIDE * 0.99 < width <= png.MAX_SIDE
    with pytest.raises(ExplorerError, match="too large for a PNG"):
        png.to_png(sentence(*["word"] * 1000))
