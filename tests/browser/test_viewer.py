"""The interactive tree."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.server import running_app

MEASURE = """pane => {
  const rgb = (colour) => {
    const context = new OffscreenCanvas(1, 1).getContext("2d");
    context.fillStyle = colour;
    context.fillRect(0, 0, 1, 1);
    return [...context.getImageData(0, 0, 1, 1).data].slice(0, 3);
  };
  const paper = rgb(getComputedStyle(document.querySelector(".stApp")).backgroundColor);
  return [...pane.querySelectorAll(".label")].map((label) => {
    const { a, b } = label.getScreenCTM();
    const { left, right, top, bottom } = label.getBoundingClientRect();
    const pixels = Math.hypot(a, b) * label.getAttribute("font-size");
    const ink = rgb(getComputedStyle(label).fill);
    const isWord = Boolean(label.closest(".word"));
    return { isWord, pixels, left, right, top, bottom, ink, paper };
  });
}"""


def contrast(one, other):
    """The ratio that WCAG defines."""

    def luminance(rgb):
        shares = [channel / 255 for channel in rgb]
        linear = [s / 12.92 if s <= 0.04045 else ((s + 0.055) / 1.055) ** 2.4 for s in shares]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]

    darker, lighter = sorted(map(luminance, (one, other)))
    return (lighter + 0.05) / (darker + 0.05)


def overlap(one, other):
    return all(
        min(one[far], other[far]) - max(one[near], other[near]) > 0.5
        for near, far in (("left", "right"), ("top", "bottom"))
    )


@pytest.fixture(scope="module")
def wsj_app(tmp_path_factory, wsj_zip):
    with running_app(tmp_path_factory.mktemp("wsj"), wsj_zip) as server:
        yield server


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_a_40_word_wsj_tree_is_readable_on_a_projector(visit, wsj, wsj_app, theme):
    index = wsj.lengths.index(40)
    user = visit(f"trees?tree={index + 1}", server=wsj_app, theme=theme)
    expect(user.labels(0, "word")).to_have_text(wsj.trees[index].words())
    labels = user.panes.evaluate(MEASURE)
    assert max(label["right"] for label in labels) <= 1280
    assert max(label["bottom"] for label in labels) <= 720
    assert min(label["pixels"] for label in labels if label["isWord"]) >= 12
    assert min(label["pixels"] for label in labels) >= 10
    nodes = [label for label in labels if not label["isWord"]]
    assert not any(overlap(one, other) for i, one in enumerate(nodes) for other in nodes[:i])

    marked = visit("inspect", server=wsj_app, theme=theme)
    for pane, mark in (0, "removed"), (0, "relabelled"), (1, "added"), (1, "crossing"):
        expect(marked.labels(pane, mark).first).to_be_visible()
        labels += marked.panes.nth(pane).evaluate(MEASURE)
    assert min(contrast(label["ink"], label["paper"]) for label in labels) >= 4.5


def test_hovering_and_folding_work_on_both_trees(visit, sample):
    tree = sample.trees[0]
    user = visit("before-and-after?tree=1")
    index, (_, start, end) = next((i, s) for i, s in enumerate(tree.spans()) if s[0] == "PP")
    expect(user.labels(1, "word")).to_have_text(tree.words())
    user.settle()
    phrase = user.panes.nth(0).locator(".phrase").nth(index)

    phrase.hover()
    for pane in 0, 1:
        expect(user.labels(pane, "word.lit")).to_have_text(tree.words()[start:end])
    phrase.click()
    folded = [*tree.words()[:start], " ".join(tree.words()[start:end]), *tree.words()[end:]]
    for pane in 0, 1:
        expect(user.labels(pane, "word")).to_have_text(folded)
        expect(user.panes.nth(pane).locator(".triangle")).to_have_count(1)
    user.press("Flat NPs")
    expect(user.labels(1, "folded")).to_have_text(["PP"])
    user.panes.nth(0).get_by_role("button", name="Unfold all phrases").click()
    expect(user.labels(1, "word")).to_have_text(tree.words())


def test_the_keyboard_folds(visit):
    user = visit("trees")
    user.panes.locator(".port").focus()
    for key in "ArrowRight", "ArrowRight", "Enter":
        user.page.keyboard.press(key)
    expect(user.labels(0)).to_have_text(["ROOT", "S"])
    user.page.keyboard.press("Enter")
    expect(user.labels(0, "folded")).to_have_count(0)


def test_zoom_pan_and_fit(visit, wsj, wsj_app):
    user = visit(f"trees?tree={wsj.lengths.index(40) + 1}", server=wsj_app)
    svg, mouse = user.panes.locator("svg"), user.page.mouse
    user.settle()
    fitted = svg.bounding_box()
    user.panes.get_by_role("button", name="Zoom in").click()
    assert svg.bounding_box()["width"] == pytest.approx(1.3 * fitted["width"], abs=1)

    mouse.move(700, 400)
    user.page.keyboard.down("Control")
    mouse.wheel(0, -100)
    user.page.keyboard.up("Control")
    expect(svg).not_to_have_css("width", re.compile(rf"^{int(1.3 * fitted['width'])}"))
    zoomed = svg.bounding_box()
    assert zoomed["width"] > 1.5 * fitted["width"]

    mouse.down()
    mouse.move(600, 360, steps=4)
    mouse.up()
    panned = svg.bounding_box()
    assert (zoomed["x"] - panned["x"], zoomed["y"] - panned["y"]) == pytest.approx((100, 40), abs=1)
    user.panes.get_by_role("button", name="Fit to width").click()
    assert svg.bounding_box()["width"] == pytest.approx(fitted["width"], abs=1)


def test_a_wide_pair_is_stacked_until_asked(visit, wsj, wsj_app):
    user = visit(f"before-and-after?tree={wsj.lengths.index(40) + 1}", server=wsj_app)
    expect(user.labels(1, "word")).to_have_count(40)
    user.settle()

    def tops():
        return {user.panes.nth(pane).bounding_box()["y"] for pane in (0, 1)}

    assert len(tops()) == 2
    user.main.get_by_role("button", name="Side by side, or stacked").first.click()
    assert len(tops()) == 1


def test_the_downloaded_picture_is_the_tree(visit, sample):
    user = visit("trees?tree=2")
    user.unfold("Brackets and pictures to take away")
    with user.page.expect_download() as download:
        user.press("SVG")
    assert " ".join(sample.trees[1].words()) in download.value.path().read_text(encoding="utf-8")
