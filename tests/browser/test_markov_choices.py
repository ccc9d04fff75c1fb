from playwright.sync_api import expect


def test_a_rule_is_generated_by_mouse_and_keyboard(visit):
    user = visit("head-words")
    expect(user.main).to_contain_text("Which child is the head?")
    expect(user.main.locator("table.numeric tbody tr")).to_have_count(4)
    user.main.locator('[data-action="2"]').click()
    expect(user.main).to_contain_text("What comes next on the left?")
    expect(user.main.locator("table.numeric tbody tr")).to_have_count(5)
    user.settle()
    user.page.keyboard.press("ArrowDown")
    user.page.keyboard.press("Enter")
    expect(user.main).to_contain_text("Which tag heads this child?")
    assert "markov-step=3" in user.page.url


def test_both_parsers_and_their_w_grammars_are_on_head_words_and_at_their_released_links(visit):
    user = visit("head-words")
    user.press("W-grammar")
    expect(user.main).to_contain_text("Its pseudo-rule:")
    user.press("Bilexical parser")
    expect(user.main).to_contain_text("Arrows run from heads to dependents")
    user.press("W-grammar")
    expect(user.main).to_contain_text("Each variable is a state of an automaton")

    expect(visit("two-level-grammars?w-view=markov").main).to_contain_text(
        "Which child is the head?"
    )
    old = visit("two-level-grammars?w-view=bilexical")
    expect(old.main).to_contain_text("Arrows run from heads to dependents")
    expect(old.main).to_contain_text("More: Bilexical parser")
