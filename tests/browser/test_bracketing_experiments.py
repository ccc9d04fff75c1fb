"""The experiments on Bracketing rules, and the ways from their scores to trees."""

from playwright.sync_api import expect

from explorer.papers.bracketing.experiments.learning import Setup, learn_brackets
from tests.papers.bracketing.test_correct_command import GOLD, PARSE


def test_scores_open_their_sentences(visit, sample):
    user = visit("bracketing-rules?brackets-view=paper&brackets-experiment=start&max-length=8")
    accuracy = f"{learn_brackets(sample, Setup(2, 15, 250)).accuracy:.1f}"
    cell = user.main.locator("table button").filter(has_text="paper 88.1")
    expect(cell).to_contain_text(accuracy)
    cell.click()
    expect(user.main).to_contain_text(f"Accuracy {accuracy}%, worst first")
    user.press("Overtraining")
    user.main.get_by_role("button", name="Minimum gain 2").click()
    expect(user.main).to_contain_text("Minimum gain 2. Accuracy")
    user.more("Labels")
    expect(user.main).to_contain_text("labelled from its daughters")
    user.press("1 Bracketed")
    expect(user.labels(1).nth(1)).to_have_text("X")


def test_uploaded_parses_are_corrected_and_the_rules_saved_and_loaded(visit):
    user = visit("bracketing-rules?brackets-view=correct&correct-parses=files")
    for at, (name, text) in enumerate([("gold.mrg", GOLD), ("parses.mrg", PARSE)]):
        file = {"name": name, "mimeType": "text/plain", "buffer": (text * 20).encode()}
        user.main.locator("input[type=file]").first.set_input_files(file)
        expect(user.main).to_contain_text("Remove" if at == 0 else "F1 goes from")
        user.settle()
    expect(user.main).to_contain_text("F1 goes from 85.7 to 100.0")
    expect(user.panes).to_have_count(3)

    with user.page.expect_download() as download:
        user.press("Save the rules")
    rules = download.value.path().read_bytes()
    user.main.get_by_label("Minimum gain").fill("999")
    user.page.keyboard.press("Enter")
    expect(user.main).to_contain_text("No rule reaches the minimum gain")
    user.press("Saved rules")
    menu = user.page.get_by_test_id("stPopoverBody")
    file = {"name": "mine.json", "mimeType": "application/json", "buffer": rules}
    menu.locator("input[type=file]").set_input_files(file | {"buffer": rules[:200]})
    expect(user.alert).to_contain_text("mine.json is damaged")
    menu.get_by_role("button", name="Remove").click()
    menu.locator("input[type=file]").set_input_files(file)
    expect(user.main).to_contain_text("With the rules of mine.json. F1 goes from 85.7 to 100.0")


def test_a_released_link_to_a_remedy_still_opens_it(visit):
    user = visit("bracketing-rules?brackets-view=overtraining&brackets-opened=Least+gain+2")
    expect(user.main).to_contain_text("Minimum gain 2. Accuracy")
