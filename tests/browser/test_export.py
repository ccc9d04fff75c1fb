"""What people take away, and how it looks in a browser."""

import csv
import io
import json
from itertools import pairwise
from xml.etree import ElementTree

import pytest
from PIL import Image
from playwright.sync_api import expect

from explorer import Tree, parse_tree
from explorer.draw.layout import COMPACT, TEXTBOOK, UPRIGHT
from explorer.draw.svg import draw_tree
from tests.support.server import running_app

MARKUP = (
    "(S (NP (PRP$ <b>my</b>) (NN =1+1) (NN $x$))"
    ' (<i>VP (VBZ **is**) (`` "a\\b") (NN &amp;) (NN </text><img>)))'
)
SENTENCES = {
    "Chinese": "图书管理员 喜欢 猫 。",
    "Hebrew": "הילדה קוראת ספר משעשע",
    "Arabic": "المستشفى سيشخص الأمراض بسرعة",
    "Cyrillic": "Защищающиеся ЖЮЩИЕ мышцы шумящих",
    "Devanagari": "पुस्तकालय आवश्यकताओं औद्योगिक क्षेत्र",
    "emoji": "😀😀😀 ❤️❤️❤️ 🎉🎉 ☀️☀️",
}
# Slanted words are parallel strips, so they are measured across the direction of their text.
WORD_BOXES = """svg => [...svg.querySelectorAll(".word .label")].map((label) => {
  const { left, right, bottom } = label.getBoundingClientRect();
  const frame = svg.getBoundingClientRect();
  const { a, b, e, f } = label.getScreenCTM();
  const inside = left >= frame.left - 1 && right <= frame.right + 1 && bottom <= frame.bottom + 3;
  return { left, right, inside, across: (e * b - f * a) / Math.hypot(a, b) };
})"""


def sentence(words):
    return Tree("S", tuple(Tree("N", (word,)) for word in words))


@pytest.fixture
def page(browser):
    with browser.new_page() as page:
        yield page


@pytest.fixture(scope="module")
def own_app(tmp_path_factory):
    folder = tmp_path_factory.mktemp("export")
    lines = [MARKUP, sentence(SENTENCES["Hebrew"].split()), sentence(["word" * 20] * 60)]
    (folder / "own.mrg").write_text("\n".join(map(str, lines)), encoding="utf-8")
    with running_app(folder, folder / "own.mrg") as server:
        yield server
    assert "Traceback" not in server.log.read_text()


def download(user, label):
    with user.page.expect_download() as started:
        user.main.get_by_role("button", name=label).first.click()
    return started.value.suggested_filename, started.value.path().read_bytes()


@pytest.mark.parametrize("style", [UPRIGHT, COMPACT, TEXTBOOK], ids=["upright", "slanted", "file"])
def test_no_script_overlaps_even_without_the_viewers_help(page, style):
    for script, text in SENTENCES.items():
        page.set_content(draw_tree(sentence(text.split()), style))
        boxes = page.locator("svg").evaluate(WORD_BOXES)
        assert all(box["inside"] for box in boxes), script
        for one, other in pairwise(boxes[::-1] if script in ("Hebrew", "Arabic") else boxes):
            if style.slanted:
                assert one["left"] < other["right"], script
                assert abs(other["across"] - one["across"]) >= style.word_size, script
            else:
                assert one["right"] < other["left"], script


def test_spaces_inside_a_word_are_kept(page):
    page.set_content(draw_tree(sentence(["10000", "10\u200a000", "10 000", "10   000"])))
    widths = [box["right"] - box["left"] for box in page.locator("svg").evaluate(WORD_BOXES)]
    assert all(one + 0.5 < other for one, other in pairwise(widths))


def test_a_tree_is_legible_in_a_dark_notebook(page):
    picture = parse_tree("(S (N owls) (V hoot))")._repr_svg_()
    page.set_content(f'<body style="background: #111; color: #eee">{picture}</body>')
    word = Image.open(io.BytesIO(page.locator(".word").first.screenshot())).convert("L")
    darkest, lightest = word.getextrema()
    assert (darkest < 80, lightest) == (True, 255)


def test_markup_stays_text_in_the_page_and_in_every_file(visit, own_app):
    words = parse_tree(MARKUP).words()
    user = visit("before-and-after?tree=1", server=own_app)
    expect(user.labels(0, "word")).to_have_text(words)
    user.settle()
    user.unfold("Brackets and pictures to take away")
    expect(user.main.locator("code", has_text=MARKUP).first).to_be_visible()
    expect(user.main.locator("img, b:text-is('my'), .katex")).to_have_count(0)

    labels = "SVG", "PNG", "LaTeX forest", "LaTeX qtree", "Brackets", "JSON", "DOT"
    names, files = zip(*(download(user, label) for label in labels), strict=True)
    assert len(set(names)) == len(labels)
    svg, png, forest, qtree, brackets, nodes, dot = files
    drawn = ElementTree.fromstring(svg).iterfind(".//*[@class='node word']/{*}text")
    assert [text.text for text in drawn] == words
    assert Image.open(io.BytesIO(png)).convert("L").getextrema()[0] < 50
    for latex in forest, qtree:
        assert rb"{\$x\$}" in latex
        assert rb"a\textbackslash{}b" in latex
    assert brackets.decode() == f"(ROOT {MARKUP})\n"
    assert [node["word"] for node in json.loads(nodes)["nodes"] if "word" in node] == words
    assert rb'[label="\"a\\b\""]' in dot


def test_a_hebrew_tree_runs_right_to_left_in_the_app(visit, own_app):
    user = visit("trees?tree=2", server=own_app)
    expect(user.labels(0, "word")).to_have_text(SENTENCES["Hebrew"].split())
    boxes = user.panes.locator("svg").evaluate(WORD_BOXES)
    assert all(second["right"] < first["left"] for first, second in pairwise(boxes))


def test_a_png_that_cannot_be_made_is_explained_and_not_offered(visit, own_app):
    user = visit("trees?tree=3", server=own_app)
    user.settle()
    user.unfold("Brackets and pictures to take away")
    expect(user.main.get_by_text("too large for a PNG")).to_be_visible()
    expect(user.main.get_by_role("button", name="PNG")).to_have_count(0)


def test_start_exports_its_trees_and_scores_its_table(visit, sample):
    user = visit("?tree=2&start-trees=before")
    user.settle()
    user.unfold("Brackets and pictures to take away")
    assert download(user, "Brackets") == ("tree-2-reading-A.mrg", f"{sample.trees[1]}\n".encode())

    user.go("Scores")
    expect(user.scores("F1").last).not_to_have_text("…")
    user.settle()
    rows = list(csv.DictReader(io.StringIO(download(user, "as CSV")[1].decode("utf-8-sig"))))
    expect(user.scores("F1")).to_have_text([f"{float(row['f1']):.1f}" for row in rows])
    assert all(float(row["log_probability"]) < 0 for row in rows)
    assert f"& {float(rows[0]['f1']):.2f} &" in download(user, "as LaTeX")[1].decode()
