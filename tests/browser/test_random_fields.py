"""Random fields: from G2's dags to a corpus of one's own, saved."""

from playwright.sync_api import expect


def test_a_candidate_is_chosen_and_a_corpus_is_edited_and_saved(visit):
    user = visit("random-fields")
    expect(user.main.locator("svg g.graph")).to_have_count(4)
    user.press("Watch the field grow")
    user.main.get_by_role("button", name="b", exact=True).click()
    expect(user.main).to_contain_text("Thick lines mark the chosen candidate, b.")
    user.press("Step")
    expect(user.main).to_contain_text("With 1 feature, the divergence is 0.0658")

    user.more("Edit")
    box = user.main.get_by_label("The corpus", exact=True)
    box.fill('3 "a a"\n1 "a b"')
    box.press("Control+Enter")
    expect(user.alert).to_contain_text("line 2: the grammar cannot derive this sentence")
    expect(box).to_have_value('3 "a a"\n1 "a b"')
    box.fill('3 "a a"\n1 "b b"')
    box.press("Control+Enter")
    expect(user.main.locator("svg g.graph")).to_have_count(2)
    user.settle()
    with user.page.expect_download() as saving:
        user.main.get_by_role("button", name="Save").last.click()
    assert saving.value.path().read_text() == '%corpus 1\n3 "a a"\n1 "b b"\n'
