import re
from pathlib import Path

from playwright.sync_api import expect

from tests.papers.frames.support import toy_text


def enter(visitor, label, text):
    visitor.settle()
    box = visitor.main.get_by_label(label, exact=True)
    box.fill(text)
    box.press("Enter")


def download(visitor, label):
    with visitor.page.expect_download() as started:
        visitor.page.get_by_role("button", name=label).click()
    return Path(started.value.path())


def test_a_verbs_graph_opens_its_arcs_frames_and_walks(visit):
    user = visit("transformation-graph")
    frames, text = user.main.locator(".node"), user.main.get_by_text
    expect(frames.filter(has_text="HALT").first).to_be_visible()
    expect(frames).to_have_count(14)
    expect(user.main.locator("svg:has(.node)")).to_be_in_viewport(ratio=1)
    user.main.locator(".edge text", has_text="insert").first.click()
    expect(text("Z: the sum")).to_be_visible()
    frames.filter(has_text="unseen").first.press("Enter")
    expect(text("Never seen with “put”")).to_be_visible()
    user.press("Expand")
    expect(frames).to_have_count(17)
    expect(user.page).to_have_url(re.compile("graph-expand="))

    user.press("Walk")
    expect(text("START chooses")).to_be_visible()
    user.press("Next")
    expect(text("The walk takes the edit")).to_be_visible()
    expect(user.main.locator('.edge path[stroke="var(--green)"]:not(.halo)')).to_have_count(2)

    user.more("Two verbs")
    enter(user, "Other verb", "<b>Zorp")
    expect(text("Training never saw “<b>zorp” as a verb.")).to_be_visible()
    user.settle()
    user.main.locator("table button").first.click()
    expect(text("Most probable paths from START")).to_be_visible()


def test_own_labels_a_typed_frame_and_a_saved_model(visit):
    user = visit("data")
    user.paste(toy_text(60).replace("(S ", "(IP "))
    expect(user.treebank).to_have_value(re.compile("Pasted"))
    user.go("Transformation graph")
    expect(user.alert).to_contain_text("no flat rules")
    enter(user, "Clause label", "IP")
    expect(user.main.locator(".node", has_text="HALT").first).to_be_visible()
    user.settle()

    user.press("Files")
    assert download(user, "Graph as DOT").read_text().startswith("digraph")
    assert ">HALT</text>" in download(user, "Graph as SVG").read_text(encoding="utf-8")
    saved = download(user, "Save the model").read_bytes()
    for content, answer in (saved[:200], "is damaged"), (saved, "This is the model in m.json"):
        file = {"name": "m.json", "mimeType": "application/json", "buffer": content}
        user.settle()
        user.page.locator("input[type=file]").set_input_files(file)
        expect(user.main.get_by_text(answer)).to_be_visible()
    user.page.keyboard.press("Escape")
    user.press("Put it away")

    user.more("Any frame")
    expect(user.main.get_by_text("Averaged, leave-one-out")).to_be_visible()
    enter(user, "Frame", "NP v1 NQ")
    expect(user.alert).to_contain_text("“NQ”, is not a label")
    expect(user.main.get_by_label("Frame", exact=True)).to_have_value("NP v1 NQ")
