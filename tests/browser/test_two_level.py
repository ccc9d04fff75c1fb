"""Two-level grammars: from a sentence's trees to one derivation, spliced out."""

from playwright.sync_api import expect


def test_a_derivation_is_chosen_and_spliced_until_it_is_the_tree(visit):
    user = visit("two-level-grammars?w-view=grammar&w-example=best-tree")
    expect(user.main).to_contain_text("The best derivation is not the best tree.")
    user.main.get_by_role("button", name="(S ($Y ($V (B a))))").click()
    expect(user.labels(0)).to_have_text(["S", "$Y", "$V"])

    user.press("Remove its variables")
    for left in ["S", "$V"], ["S"]:
        user.main.locator(".st-key-w-splice-on button").click()
        expect(user.labels(0)).to_have_text(left)
    expect(user.main).to_contain_text("No variable is left")
    expect(user.panes.last).to_be_in_viewport(ratio=0.99)
