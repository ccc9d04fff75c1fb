"""What a visitor types or uploads is never lost, and is theirs alone."""

import re
from pathlib import Path
from random import Random
from typing import NamedTuple

import pytest
from playwright.sync_api import expect

from explorer.app.lessons.lesson import HEADER
from tests.support.server import running_app


class Typed(NamedTuple):
    link: str
    label: str
    text: str
    shows: str
    """What the page says once it has taken the text."""


DOCUMENTS = {
    "rules": Typed(
        "bracketing-rules?brackets-view=edit&brackets-edit=text",
        "Your rules",
        "bracketing rules, version 1\n\nAdd a right paren left of VBD  # é\n",
        "1 rule on",
    ),
    "pcfg": Typed(
        "cky?cky-view=parses",
        "Your grammar",
        "# Try: é é\nS -> S S [0.2] | 'é' [0.8]\n",
        "probability 0.128",
    ),
    "field": Typed(
        "random-fields?field-view=edit",
        "The corpus",
        "%corpus 1\n3 (S (B a))  # é\n1 (S (B b))\n",
        "diverges by 0.0000, and a field",
    ),
    "w-grammar": Typed(
        "two-level-grammars?w-view=grammar",
        "Rules",
        "%w-grammar 1\n# Try: é é\nS -> S S [0.25] | 'é' [0.75]\n",
        "2 pseudo-rules and 0 meta-rules",
    ),
}
TREES = "".join(f"(S (NP (NNS owls{n})) (VP (VBP hoot)))\n" for n in range(1, 41))


def file(name, text):
    return {"name": name, "mimeType": "text/plain", "buffer": text.encode()}


def box(user, label):
    return user.main.get_by_role("textbox", name=label, exact=True)


def enter(user, label, text):
    box(user, label).fill(text)
    box(user, label).press("Control+Enter")


def load(user, name, text, which=0):
    user.main.get_by_role("button", name="Load").nth(which).click()
    user.page.locator("input[type=file]").set_input_files(file(name, text))
    expect(user.main.locator("textarea").nth(which)).to_have_value(text)
    user.page.keyboard.press("Escape")
    expect(user.page.locator("input[type=file]")).to_have_count(0)


def link_of(user):
    return user.page.url.split("/", 3)[3]


@pytest.mark.parametrize("name", DOCUMENTS)
def test_a_document_is_saved_as_typed_and_travels_in_the_link(visit, name):
    link, label, text, shows = DOCUMENTS[name]
    user = visit(link)
    user.settle()
    box(user, label).fill(text)
    with user.page.expect_download() as download:
        user.main.get_by_role("button", name="Save").last.click()
    assert Path(download.value.path()).read_text("utf-8") == text
    expect(user.main).to_contain_text(shows)
    user.settle()

    student = visit(link_of(user))
    expect(box(student, label)).to_have_value(text)
    expect(student.main).to_contain_text(shows)


def test_a_reload_keeps_what_is_half_typed_or_too_long_for_a_link(visit):
    link, label, text, shows = DOCUMENTS["pcfg"]
    user = visit(link)
    user.settle()
    box(user, label).fill(text)
    user.page.reload()
    expect(user.main).to_contain_text(shows)

    long = f"{text}# {Random(0).randbytes(6000).hex()}"
    enter(user, label, long)
    expect(user.main).to_contain_text("too long for a link")
    user.sidebar.get_by_role("combobox").focus()
    user.page.reload()
    expect(box(user, label)).to_have_value(long)
    user.press("Undo")
    expect(box(user, label)).to_have_value(text)
    user.page.go_back()
    expect(box(user, label)).to_have_value(long)

    stranger = visit(link_of(user))
    expect(stranger.alert).to_contain_text("too long for a link to hold")
    expect(stranger.main.get_by_role("button", name="History")).to_be_disabled()


def test_a_typed_pair_comes_back_whole_after_two_files(visit):
    user = visit("random-fields?field-view=edit")
    enter(user, "The grammar", "S -> a | b")
    enter(user, "The corpus", "3 (S a)\n1 (S b)")
    expect(user.main).to_contain_text("2 rules; the language is 2 dags")
    load(user, "other.avg", "S -> c", 0)
    load(user, "other.dags", "1 (S c)", 1)
    user.press("History")
    expect(user.page.get_by_role("menuitem")).to_have_count(4)
    user.page.get_by_role("menuitem", name="Typed").first.click()
    expect(box(user, "The grammar")).to_have_value("S -> a | b")
    expect(box(user, "The corpus")).to_have_value("3 (S a)\n1 (S b)")


def test_a_w_grammar_outlasts_two_files_and_opens_mass_at_its_own_value(visit):
    link, label, text, _ = DOCUMENTS["w-grammar"]
    user = visit(link)
    enter(user, label, text)
    load(user, "one.wg", "S -> 'a'")
    load(user, "two.wg", "S -> 'b'")
    for earlier in "S -> 'a'", text:
        user.press("Undo")
        expect(box(user, label)).to_have_value(earlier)
    user.press("Lost probability")
    expect(user.main).to_contain_text("Inconsistent")
    user.press("The editor's")
    expect(user.main.locator(".te-text", has_text="S S [0.25]")).to_contain_text("Consistent")


def test_a_rule_stays_off_when_a_bad_line_is_mended(visit):
    link, label, _, _ = DOCUMENTS["rules"]
    user = visit(link)
    lines = "delete a left paren left of NN", "add a right paren near VBD"
    enter(user, label, "\n".join(["bracketing rules, version 1", *lines]))
    expect(user.alert).to_contain_text("Line 3: Expected")
    user.press("List")
    user.main.get_by_label("Use row 1", exact=True).click()
    expect(user.main.locator(".row.off")).to_have_count(1)
    user.press("Text")
    expect(box(user, label)).to_have_value(re.compile(f"off: {lines[0]}\n{lines[1]}"))
    enter(user, label, box(user, label).input_value().replace(" near ", " left of "))
    expect(user.alert).to_have_count(0)
    user.press("List")
    expect(user.main.locator(".row:not(.head) .rule")).to_have_count(2)
    expect(user.main.locator(".row.off .rule")).to_have_text(lines[0])


def test_sample_draws_from_the_typed_grammar(visit):
    link, label, text, shows = DOCUMENTS["pcfg"]
    user = visit(link)
    enter(user, label, text)
    expect(user.main).to_contain_text(shows)
    user.go("Grammar")
    user.press("Sample")
    expect(user.main.locator("table.list tbody th").first).to_have_text(re.compile("^é( é)*$"))
    user.unfold("The probability, rule by rule")
    expect(user.main.locator("tr", has_text="S → “é”")).to_contain_text("8 / 10")
    user.press("The treebank's")
    expect(user.main).to_contain_text("words from each tag's training words")


def test_a_click_counts_though_the_page_moves_under_it(visit):
    """Leaving the box brings a message, which pushes Save away before the button is let go."""
    link, label, _, _ = DOCUMENTS["rules"]
    user = visit(link)
    user.settle()
    box(user, label).fill("not a list")
    user.main.get_by_role("button", name="Save").hover()
    user.page.mouse.down()
    expect(user.alert).to_contain_text("Line 1")
    with user.page.expect_download() as download:
        user.page.mouse.up()
    assert Path(download.value.path()).read_text() == "not a list"


def test_a_link_warns_until_its_upload_is_loaded_and_then_shows_its_view(visit):
    owner = visit("data")
    owner.upload(file("owls.mrg", TREES))
    expect(owner.alert).to_contain_text("Loaded 40 trees")
    upload = link_of(owner).partition("?")[2]

    user = visit(f"scores?{upload}&train-percent=65&tree=31&max-length=none")
    expect(user.scores("F1").last).to_have_text(re.compile(r"\d"))
    user.settle()
    expect(user.alert).to_contain_text(["“owls.mrg”", "max-length=none"])
    user.press("Dismiss")
    expect(user.alert).to_have_count(1)

    user = visit(f"trees?{upload}&tree=31")
    user.press("Next")
    user.go("Data")
    expect(user.alert).to_contain_text("“owls.mrg”")
    user.upload(file("owls.mrg", TREES))
    expect(user.labels(0, "word")).to_have_text(["owls31", "hoot"])
    expect(user.main.locator(".te-warning")).to_have_count(0)


def test_uploads_and_texts_outlast_their_session(visit, tmp_path):
    """The server forgets a session as soon as it is cut off, as it would after two minutes."""
    with running_app(tmp_path, STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL="0") as server:
        user = visit("", server)
        sockets = []
        user.page.route_web_socket(
            re.compile("stream"), lambda ws: sockets.append((ws, ws.connect_to_server()))
        )
        user.page.goto(f"{server.url}/data")
        user.upload(file("owls.mrg", TREES))
        expect(user.alert).to_contain_text("Loaded 40 trees")
        user.go("CKY by hand")
        user.press("Parses")
        _, label, text, shows = DOCUMENTS["pcfg"]
        enter(user, label, text)
        expect(user.main).to_contain_text(shows)
        user.settle()

        for end in sockets[0]:
            end.close()
        while len(sockets) < 2:
            user.page.wait_for_timeout(100)
        user.go("Trees")
        expect(user.labels(0, "word").last).to_have_text("hoot")
        user.page.reload()
        expect(user.treebank).to_have_value("owls.mrg")
        user.go("CKY by hand")
        expect(box(user, label)).to_have_value(text)
        expect(user.alert).to_have_count(0)


def test_two_parsers_files_keep_their_names_and_their_faults(visit):
    gold = "(S (NP (D the) (N owl)) (VP (V ate)))\n"
    worse = "(S (D the) (X (N owl) (V ate)))\n"
    user = visit("inspect?parses=files")

    def give(label, name, text):
        user.settle()
        slot = user.main.get_by_test_id("stFileUploader").filter(has_text=label)
        slot.locator("input").set_input_files(file(name, text))
        expect(slot).to_have_count(0)

    give("Gold trees", "gold.mrg", gold)
    give("Another parser's", "misaligned.mrg", gold * 2)
    give("A parser's output", "good.mrg", gold)
    expect(user.main).to_contain_text("F1 100.0")
    user.press("Compare")
    expect(user.alert).to_contain_text("misaligned.mrg")

    user.unfold("Files, scored apart")
    user.main.get_by_role("button", name="Remove").last.click()
    give("Another parser's", "worse.mrg", worse)
    user.page.reload()
    header = user.main.locator("table.by-parser thead")
    expect(header).to_have_text("good.mrgworse.mrg")
    user.main.locator(
        "table.by-parser td:last-child button", has_text=re.compile("[1-9]")
    ).first.click()
    expect(user.main).to_contain_text("F1 40.0")
    user.press("Measures")
    expect(user.main.get_by_role("radio", name="worse.mrg")).to_be_checked()
    user.press("Compare")
    expect(header).to_have_text("good.mrgworse.mrg")


def test_a_link_to_a_lesson_waits_for_its_file_and_outlasts_a_reload(visit):
    steps = "".join(f"## Step {name}\nShow: trees\nText {name}.\n" for name in "ab")
    user = visit("?lesson=week.md&step=2")
    user.go("Lessons")
    expect(user.alert).to_contain_text("needs the file “week.md”")
    user.upload(file("week.md", f"{HEADER}\n# Week\n{steps}"))
    expect(user.main).to_contain_text("Text b.")
    user.page.reload()
    expect(user.main).to_contain_text("Text b.")
    expect(user.alert).to_have_count(0)
