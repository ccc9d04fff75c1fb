"""A lesson as one file, opened from the disk with every request refused."""

import re
import subprocess
import sys

import pytest
from playwright.sync_api import expect

import explorer
from explorer.app.lessons import shelf
from explorer.app.lessons.lesson import HEADER
from explorer.app.navigation import PAGES
from tests.support.server import running_app

LIVE = ".tools button, footer button, footer input, nav button"
"""These controls need no server: the viewer's, the player's, and the file's own."""
OWN = (
    f"{HEADER}\n# Owls\n## One\nShow: before-and-after?transform=parent&tree=1\n"
    "Predict: How many?\nThen: scores?column=id\nAnswer: {training-trees} train.\n"
)
TREES = "(S (NP (DT The) (JJ <b>) (NN owl)) (VP (VBZ hoots)))\n" * 20


@pytest.fixture
def open_file(browser):
    context, faults = browser.new_context(offline=True), []
    context.on("request", lambda one: one.url.startswith("file:") or faults.append(one.url))
    context.on("weberror", lambda error: faults.append(str(error.error)))
    context.on("console", lambda said: said.type == "error" and faults.append(said.text))

    def open_file(path):
        page = context.new_page()
        page.goto(path.as_uri())
        return page

    yield open_file
    context.close()
    assert not faults


def expect_a_whole_file(page):
    for host in page.locator("[data-component]").all():
        expect(host.locator(".root > *").first).to_be_attached()
    controls = page.locator("button, input, select, textarea, [role=button]:not(.phrase)")
    assert controls.count() == page.locator(LIVE).count()
    expect(page.locator(".te-error")).to_have_count(0)
    expect(page.locator(".te-number", has_text=re.compile("…|not available"))).to_have_count(0)


# These three have trees, charts, tables and a CKY table. The next test covers every other page.
@pytest.mark.parametrize("name", ["ambiguity", "transforms", "bracketing"])
def test_a_lesson_stands_alone(open_file, tmp_path, name):
    steps, file = shelf.for_all()[name].steps, tmp_path / "lesson.html"
    explorer.write_lesson(name, file)
    page = open_file(file)
    expect(page.locator(".credits")).to_contain_text("Model-labelled sample")
    expect(page.locator(".step")).to_have_count(len(steps))
    expect(page.locator(".te-answer:visible")).to_have_count(0)
    page.get_by_role("button", name="Show all answers").click()
    expect(page.locator(".te-answer:visible")).to_have_count(sum(bool(s.answer) for s in steps))
    expect_a_whole_file(page)
    # A question or an answer that runs over a page has let a long list out.
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) in range(1, 2 * len(steps) + 2)
    page.set_viewport_size({"width": 390, "height": 720})
    page.wait_for_function("() => document.documentElement.scrollWidth <= innerWidth")


def test_the_command_writes_a_lesson_over_every_page(open_file, tmp_path):
    steps = "".join(f"## {name}\nShow: {name}\n" for name in PAGES)
    (tmp_path / "all.md").write_text(f"{HEADER}\n# All\n{steps}")
    (tmp_path / "owls.mrg").write_text(TREES)
    files = tmp_path / "all.md", tmp_path / "owls.mrg", "-o", tmp_path / "all.html"
    subprocess.run([sys.executable, "-m", "explorer", "lesson", *files], check=True)
    page = open_file(tmp_path / "all.html")
    expect(page.locator(".step")).to_have_count(len(PAGES))
    expect(page.get_by_role("button", name="Show all answers")).to_be_hidden()
    expect_a_whole_file(page)


@pytest.fixture
def room(tmp_path):
    """A server with a classroom's limits, which skips the slow rehearsal."""
    start = "from explorer.app import rehearsal; rehearsal.rehearse = id; import explorer.__main__"
    command = [sys.executable, "-c", start, "app", "--no-browser", "--port"]
    with running_app(tmp_path, "--classroom", "--host", "127.0.0.1", command=command) as server:
        yield server


def test_a_student_takes_home_a_loaded_lesson_on_an_upload(room, visit, open_file, tmp_path):
    user = visit("data", room)
    user.upload({"name": "owls.mrg", "mimeType": "text/plain", "buffer": TREES.encode()})
    user.settle()
    user.go("Lessons")
    user.upload({"name": "own.md", "mimeType": "text/markdown", "buffer": OWN.encode()})
    user.main.locator(".st-key-take-home-own-md button:visible").click()
    expect(user.main.get_by_role("button", name="Stop")).to_be_visible()
    user.page.reload()
    with user.page.expect_download(timeout=180_000) as download:
        user.main.get_by_role("button", name="Save the file").click(timeout=180_000)
    assert download.value.suggested_filename == "own.html"
    download.value.save_as(tmp_path / "own.html")
    user.main.locator(".st-key-begin-own-md button").click()  # The server is as it was.
    expect(user.main.locator(".te-question")).to_contain_text("How many?")

    assert not list((tmp_path / "cache").glob("results/*"))

    page = open_file(tmp_path / "own.html")
    expect(page.locator(".credits")).to_contain_text("owls.mrg, 20 trees")
    expect(page.locator(".credits")).to_contain_text("not known to us")
    tags, tree = page.locator(".pane .tag"), page.locator(".pane svg").first
    expect(tags).to_have_count(8)
    page.locator('.phrase[data-category="NP"]').first.click()
    expect(tags).to_have_count(2)
    expect(page.locator(".triangle")).to_have_count(2)
    expect(tree.locator(".word")).to_have_text(["The", "<b>", "owl", "hoots"])
    page.get_by_role("button", name="Unfold all phrases").first.click()
    expect(tags).to_have_count(8)
    width = tree.bounding_box()["width"]
    page.get_by_role("button", name="Zoom in").first.click()
    assert tree.bounding_box()["width"] == pytest.approx(1.3 * width, abs=1)

    page.evaluate("() => { print = () => (window.printed = document.body.innerText); }")
    for button, has_answer in ("Print with answers", True), ("Print a worksheet", False):
        page.evaluate("window.printed = null")
        page.get_by_role("button", name=button).click()
        printed = page.wait_for_function("() => window.printed").json_value()
        assert ("16 train." in printed) == has_answer
    expect(page.locator(".answer table").first).to_be_hidden()
    page.get_by_text("Show", exact=True).click()
    expect(page.locator(".answer table").first).to_be_visible()
