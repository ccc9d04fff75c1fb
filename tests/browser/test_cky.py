"""The page CKY by hand, as a class uses it."""

import re
from pathlib import Path

from playwright.sync_api import expect

from explorer import fit, read_grammar
from explorer.evaluation.estimation import estimate
from explorer.parsing.pcfg.notation import write_grammar

GRAMMARS = Path(__file__).parent.parent / "inputs" / "grammars"


def entry(user, cell, label):
    return user.main.locator(f'[data-action="{cell} {label}"]')


def type_in(user, label, text, key="Enter"):
    box = user.main.get_by_role("textbox", name=label, exact=True)
    box.fill(text)
    box.press(key)
    user.settle()
    return box


def test_one_table_recognises_counts_and_weighs(visit):
    user = visit("cky")
    expect(user.main).to_contain_text("S is in [0, 7]")
    for semiring, value in ("Count", "2"), ("Best", "1.83×10⁻⁴"), ("Inside", "3.05×10⁻⁴"):
        user.press(semiring)
        expect(entry(user, "0-7", "S").locator("span")).to_have_text(value)
    entry(user, "1-7", "VP").click()
    expect(user.main.locator("table.list tbody tr")).to_have_text(
        [
            re.compile("VP → V NP.*0.7 × 0.7 × 0.00124"),
            re.compile(r"VP → VP PP\[1, 4\] \+ \[4, 7\]"),
        ]
    )
    user.press("Next")
    expect(user.page).to_have_url(re.compile("built=2"))
    user.page.reload()
    expect(user.main).to_contain_text("Tree 2 of 2")
    expect(user.labels(0, "word").first).to_have_text("saw")


def test_stepping_and_playing(visit):
    user = visit("cky?cky-step=8&semiring=count")
    expect(user.main).to_contain_text("No rule has NP followed by V.")
    user.press("Step")
    expect(user.main).to_contain_text("[1, 3], split at 2.")
    user.press("Next cell")
    expect(user.main).to_contain_text(
        "Det in [2, 3] and N in [3, 4], so NP → Det N gives NP: 1 × 1"
    )
    expect(entry(user, "5-7", "NP")).to_have_count(0)
    user.press("Play")
    expect(entry(user, "5-7", "NP")).to_be_visible()
    user.press("Pause")
    expect(user.main.get_by_role("button", name="Play")).to_be_visible()
    assert "semiring=count" in user.page.url


def test_a_courses_file_is_converted_and_practised(visit):
    user = visit("cky")
    user.press("Load")
    user.page.locator("input[type=file]").set_input_files(GRAMMARS / "weights.gr")
    expect(user.main).to_contain_text("The numbers are weights")
    user.page.keyboard.press("Escape")
    type_in(user, "Sentence", "herons eat eels.")
    expect(user.panes.nth(1)).to_contain_text("In your grammar")
    user.press("Normal form")
    expect(user.main).to_contain_text("0.188 before this step, and 0.188 after")
    with user.page.expect_download() as download:
        user.press("The whole normal form")
    assert read_grammar(download.value.path().read_text("utf-8")).is_cnf

    user.page.reload()
    user.press("Practice")
    user.main.locator('[data-action="1-3"]').click()
    expect(user.main).to_contain_text("Fill [1, 3].")
    type_in(user, "Your labels", "S, <b>")
    expect(user.alert).to_contain_text("<b> is not a label")
    expect(user.alert).to_contain_text("1 label is missing. Look at [1, 2] with [2, 3].")
    type_in(user, "Your labels", "VP")
    expect(user.alert).to_contain_text("Right. VP, by VP → T_eat NP.")


def test_a_typed_grammar_outlasts_its_errors_other_pages_and_an_upload(visit, sample):
    user = visit("grammar?grammar-view=own")
    expect(user.labels(0, "word").last).to_have_text("lantern")
    typed = "S -> A [1]\nA -> '<b>' [.5] | 'c' [.6]"
    box = type_in(user, "Your grammar", typed, "Control+Enter")
    expect(user.alert).to_contain_text("line 2: the probabilities of A sum to 1.1")
    user.go("Data")
    user.go("CKY by hand")
    expect(box).to_have_value(typed)

    exported = write_grammar(estimate(sample, fit(sample, "nbar")).grammar)
    user.press("Load")
    file = {"name": "nbar.pcfg", "mimeType": "text/plain", "buffer": exported.encode("utf-16")}
    user.page.locator("input[type=file]").set_input_files(file)
    expect(box).to_have_value(exported)
    user.page.keyboard.press("Escape")
    type_in(user, "Sentence", "my/PRP$ owl/NN left/VBD ./.")
    expect(user.labels(0, "word")).to_have_text(["my", "owl", "left", "."])
    type_in(user, "Sentence", "my/PRP$ moon")
    expect(user.alert).to_contain_text("no rule for “moon”")
    expect(user.labels(0, "word")).to_have_text(["my", "moon"])
    user.press("Undo")
    expect(box).to_have_value(typed)
