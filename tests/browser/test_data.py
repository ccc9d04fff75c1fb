import re

from playwright.sync_api import expect

LEMMAS = "(S (D El el) (N sol sol))\n(S (D La el)\n(S (N <b>mar</b> <b>mar</b>))\n(S (N a a)))"


def test_an_assumption_is_shown_and_can_be_overridden(visit):
    user = visit("data")
    user.paste(LEMMAS)
    expect(user.main).to_contain_text("a tag, a word and a lemma, which is left out")
    tokens = user.main.get_by_test_id("stMetric").filter(has_text="Tokens")
    expect(tokens).to_have_text("Tokens3")
    user.unfold("Read these files another way")
    user.main.locator(".st-key-step-lemmas").get_by_text("Never").click()
    user.press("Read again")
    expect(tokens).to_have_text("Tokens6")
    expect(user.main).not_to_contain_text("What was assumed")


def test_a_problem_is_shown_among_its_lines(visit):
    user = visit("data")
    user.paste(LEMMAS)
    context = user.main.get_by_test_id("stCode")
    expect(context).to_contain_text("→ 2 │ (S (D La el)")
    expect(context).to_contain_text("3 │ (S (N <b>mar</b>")
    user.settle()
    table = user.main.get_by_test_id("stDataFrame")
    table.scroll_into_view_if_needed()
    table.click(position={"x": 16, "y": 88}, delay=100)  # the second row's box
    expect(context).to_contain_text("→ 4 │ (S (N a a)))")


def test_statistics_end_with_the_growth_of_rules(visit):
    user = visit("data")
    expect(user.main).to_contain_text("different rules in 1,140 trees")
    expect(user.main.get_by_test_id("stVegaLiteChart")).to_have_count(5)


def test_tree_and_row_numbers_are_forgotten_with_their_treebank(visit):
    user = visit("data?brackets-tree=700&rule-page=9&k=3")
    user.paste("(S (NP (NNS Owls)) (VP (VBP hoot)))")
    expect(user.page).to_have_url(re.compile(r"/data\?treebank=upload-\w+&file=Pasted\+text&k=3$"))
