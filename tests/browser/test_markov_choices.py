from playwright.sync_api import expect


def test_a_rule_is_generated_by_mouse_and_keyboard(visit):
    user = visit("two-level-grammars?w-view=markov")
    expect(user.main).to_contain_text("Which head child?")
    expect(user.main.locator("table.numeric tbody tr")).to_have_count(4)
    user.main.locator('[data-action="2"]').click()
    expect(user.main).to_contain_text("What comes next on the left?")
    expect(user.main.locator("table.numeric tbody tr")).to_have_count(5)
    user.settle()
    user.page.keyboard.press("ArrowDown")
    user.page.keyboard.press("Enter")
    expect(user.main).to_contain_text("Which tag heads the modifier?")
    assert "markov-step=3" in user.page.url
