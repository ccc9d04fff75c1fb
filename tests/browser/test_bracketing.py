import re
from pathlib import Path

from playwright.sync_api import expect


def enter(visitor, label, text):
    box = visitor.main.get_by_label(label, exact=True)
    box.fill(text)
    box.press("Enter")
    return box


def test_the_rules_correct_a_tree_and_lead_to_their_sentences(visit):
    user = visit("bracketing-rules")
    statement, crossings = user.main.locator(".statement"), user.main.locator(".node.crossing")
    expect(statement).to_contain_text("The naive start")
    expect(crossings.first).to_be_visible()
    expect(user.main.locator(".curve")).to_be_in_viewport(ratio=1)
    user.main.get_by_role("button", name="Play", exact=True).click()
    expect(statement).to_contain_text("Rule ")
    user.main.get_by_label("Rules applied").press("End")
    expect(crossings).to_have_count(0)
    user.main.get_by_label("Previous rule that fires").click()
    expect(user.main.locator(".node.added").first).to_be_visible()
    step = user.main.get_by_label("Rules applied").input_value()
    expect(user.page).to_have_url(re.compile(f"brackets-step={step}$"))

    user.press("Rules")
    user.main.locator(".row .rule button").nth(1).click()
    expect(user.main.get_by_text("Rule 2.")).to_be_visible()
    user.settle()
    user.main.locator("table.list button").first.click()
    expect(statement).to_contain_text("Rule 2 of")
    expect(user.main.locator(".tally")).to_contain_text("fewer than before")

    enter(user, "Sentence", "<b>Owls")
    expect(user.main.locator(".leaf .word")).to_have_text(["<b>Owls"])
    expect(user.main.locator(".outcome")).to_contain_text("no brackets")
    enter(user, "Shortest sentence in the range", "99")
    expect(user.alert).to_contain_text("99 to 15 tokens is impossible")
    enter(user, "Shortest sentence in the range", "2")
    expect(statement).to_be_visible()


def test_an_edited_list_is_scored_saved_and_replayed(visit):
    user = visit("bracketing-rules?brackets-view=edit")
    score = user.main.get_by_test_id("stMetricValue").first
    rules = user.main.locator(".row:not(.head) .rule")
    learned, first = score.inner_text(), rules.first.inner_text()
    user.main.get_by_label("Use row 1", exact=True).click()
    expect(score).not_to_have_text(learned)
    expect(user.main.locator(".row.off")).to_have_count(1)
    rules.first.drag_to(rules.nth(2))
    expect(rules.nth(2)).to_have_text(first)

    user.main.get_by_label("Its number").fill("1")
    box = enter(user, "New rule", "add a paren")
    expect(user.alert).to_contain_text("Expected")
    expect(box).to_have_value("add a paren")
    enter(user, "New rule", "add a left paren left of <i>")
    expect(rules.first).to_have_text("add a left paren left of <i>")
    expect(user.alert).to_contain_text("No word in this treebank is tagged “<i>”")
    with user.page.expect_download() as download:
        user.press("Save")
    saved = Path(download.value.path()).read_text()
    assert f"off: {first}\n" in saved

    user.press("Text")
    text = user.main.get_by_label("Your rules")
    expect(text).to_have_value(saved)
    text.fill(bad := saved.replace("left of <i>", "near <i>"))
    text.press("Control+Enter")
    expect(user.alert.first).to_contain_text("Line 4: Expected")
    expect(text).to_have_value(bad)
    edited = score.inner_text()

    user.press("Load")
    short = b"bracketing rules, version 1\nadd a right paren left of VBD\n"
    file = {"name": "short.txt", "mimeType": "text/plain", "buffer": short}
    user.page.locator("input[type=file]").set_input_files(file)
    expect(score).not_to_have_text(edited)
    user.page.keyboard.press("Escape")
    user.press("Replay")
    expect(user.main.locator(".statement")).to_contain_text("Of 1 rule,")
