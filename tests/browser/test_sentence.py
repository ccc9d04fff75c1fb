import re

from playwright.sync_api import expect

# Both keys at once, so that the arrow comes before the server has answered the choice.
CHOOSE_AND_MOVE_UP = """(cell) => {
  cell.focus();
  for (const key of ["Enter", "ArrowUp"]) {
    cell.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  }
}"""


def type_sentence(visitor, text):
    box = visitor.main.get_by_label("Sentence", exact=True)
    box.fill(text)
    box.press("Enter")
    return box


def test_a_sentence_is_tagged_corrected_and_parsed(visit):
    visitor = visit("your-sentence?transform=id")
    expect(visitor.panes).to_have_count(2)
    expect(visitor.panes.nth(1)).to_contain_text("Parse 2")
    visitor.press("Next")
    expect(visitor.panes.nth(1)).to_contain_text("Parse 3")

    box = type_sentence(visitor, "I saw her <i>duck.")
    visitor.main.get_by_label("Tag of <i>duck").select_option("VB")
    expect(box).to_have_value("I saw her <i>duck/VB .")
    expect(visitor.labels(0, "tag").filter(has_text="VB").last).to_have_text("VB")

    visitor.press("Decoders")
    expect(visitor.panes.nth(1)).to_contain_text("Most expected brackets")
    visitor.press("Side by side")
    expect(visitor.panes).to_have_count(3)
    visitor.press("Parses")

    type_sentence(visitor, "the/-LRB- the/PRP$ ,/MD to/-LRB-")
    expect(visitor.alert).to_contain_text("No parse.")
    expect(visitor.panes).to_contain_text("The largest partial parses")
    for text, message in ("", "is empty"), ("owl " * 300, "has 300 tokens"):
        type_sentence(visitor, text)
        expect(visitor.alert).to_contain_text(message)
        expect(box).to_have_value(text)


def test_the_chart_opens_its_cells_and_fills_in_order(visit):
    visitor = visit("your-sentence?transform=id&sentence-view=chart&text=She saw the man .")
    cells = visitor.main.locator(".triangle .cell")
    expect(cells).to_have_count(15)
    lit = visitor.main.locator(".triangle .word.lit")
    expect(lit).to_have_count(5)
    visitor.main.locator('[data-action="1-4"]').click()
    expect(lit).to_have_text(["saw", "the", "man"])
    visitor.settle()
    second_way = visitor.main.locator("table").last.get_by_role("button").nth(1)
    second_way.press("Enter")
    expect(second_way.locator("..")).to_contain_class("current")
    expect(second_way).to_be_focused()

    visitor.settle()
    visitor.main.locator('[data-action="2-4"]').evaluate(CHOOSE_AND_MOVE_UP)
    expect(visitor.main.locator("tr:has(.current)").last).to_contain_text("NP → DT NN")
    expect(lit).to_have_text(["the", "man"])
    visitor.page.keyboard.press("Enter")
    expect(lit).to_have_count(3)

    visitor.press("Fill it in order")
    expect(cells).to_have_count(1)
    visitor.press("Next cell")
    expect(cells).to_have_count(2)
    expect(lit).to_have_text("saw")


def test_a_missing_full_stop_is_offered(visit):
    visitor = visit("your-sentence?text=She+saw+the+man&sentence-view=decoders&threshold=99")
    expect(visitor.alert.first).to_contain_text("threshold=99 is not valid")
    expect(visitor.alert.last).to_contain_text("No parse.")
    visitor.press("a full stop at the end")
    expect(visitor.main).to_contain_text("likelier than 40%")


def test_a_sentence_with_no_parse_gets_a_tree_in_every_view_and_under_another_model(visit):
    visitor = visit("your-sentence?text=hello/MD+world/DT&beside=id&beside=markov-rules")
    for view in "Chart", "Decoders", "Side by side", "Parses":
        visitor.settle()
        visitor.press(view)
        visitor.settle()
        expect(visitor.labels(0, "word")).to_have_text(["hello", "world"])
        expect(visitor.main).to_contain_text(
            re.compile("No phrase can be built|No rules? (join|leads)|stands in", re.I)
        )
    visitor.choose("Model", "Markov rules")
    expect(visitor.alert).to_contain_text("No parse under Markov rules")
    expect(visitor.labels(0, "word")).to_have_text(["hello", "world"])
