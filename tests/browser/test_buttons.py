"""A button sets the whole view that it leads to, whatever was shown before."""

import re

from playwright.sync_api import expect

from explorer.search.treebanks import find


def test_a_rules_cell_opens_the_rules_and_scores_keeps_its_columns(visit):
    user = visit("scores?column=id&column=nbar&grammar-view=sample&rule-list=once&rule-lhs=PP")
    cell = user.scores("Rules").last.get_by_role("button")
    rules = cell.inner_text()
    cell.click()
    expect(user.main.get_by_role("columnheader", name=f"{rules} rules")).to_be_visible()
    expect(user.page).to_have_url(re.compile(r"/grammar\?transform=nbar&column=id&column=nbar$"))


def test_the_list_of_matches_follows_next_and_previous(visit, sample):
    trees = [str(match.tree + 1) for match in find(sample, "ROOT < SQ")]
    user = visit(f"trees?search=ROOT < SQ&tree={trees[9]}")
    current = user.main.locator("table.list th.current")
    for button, position in ("Next", 10), ("Previous", 9):
        user.settle()
        user.press(button)
        expect(current).to_have_text(trees[position])


def test_an_emptied_group_leaves_all_trees_to_step_through(visit):
    user = visit("before-and-after?transform=flatten&among=not-restored&tree=5")
    user.settle()
    user.press("Parent annotation")
    expect(user.main).to_contain_text("this group is empty")
    user.press("Next")
    expect(user.main.get_by_label("Tree number")).to_have_value("6")


def test_compare_offers_the_pipelines_of_scores_but_not_its_models(visit):
    user = visit("grammar?grammar-view=compare&column=brill&column=brill@id&column=nbar%2Bparent")
    user.settle()
    user.main.get_by_role("combobox", name="First pipeline").fill("n")
    options = user.page.get_by_role("option")
    expect(options.filter(has_text="N′ and V′ levels + Parent annotation")).to_be_visible()
    assert not options.filter(has_text="Bracketing rules").count()


def test_a_lesson_takes_the_replay_back_from_where_the_class_left_it(visit):
    user = visit("?lesson=bracketing")
    statement = user.main.locator(".statement")
    for control, button in ("Next rule that fires", "Show"), ("Play", "Next"):
        user.settle()
        user.main.get_by_role("button", name=control, exact=True).click()
        expect(user.page).to_have_url(re.compile("brackets-step="))
        user.main.locator(".st-key-lesson-next").get_by_role("button", name=button).click()
        expect(statement).to_contain_text("The naive start")
        expect(user.page).not_to_have_url(re.compile("brackets-step="))
    expect(user.main.locator(".score")).to_be_in_viewport(ratio=1)
