"""The views of Scores, and the trees behind their cells."""

import re

from playwright.sync_api import expect

import explorer
from explorer.evaluation import full_table, learning
from explorer.evaluation.ties import find_ties


def cell(user, table, row, column):
    return user.main.locator(f"table.{table} tbody tr", has_text=row).locator("td").nth(column)


def test_the_full_table_fits_the_screen_and_leads_to_its_trees(visit, sample):
    user = visit("scores")
    expect(user.main.locator("table.scores tbody tr")).to_have_count(5)
    user.main.get_by_text("Every row", exact=True).first.click()
    seen = full_table.train_on_test(sample)
    expect(cell(user, "scores", "F1", 1)).to_have_text(f"{seen.f1:.1f}")
    user.main.get_by_text("The paper's scores").click()
    expect(cell(user, "scores", "Rules", 2)).to_contain_text("(14,962)")
    expect(user.main.get_by_text("the paper's own scores")).to_be_in_viewport()
    expect(user.main.locator("table.scores")).to_be_in_viewport(ratio=1)

    cell(user, "scores", re.compile(r"^PP on the verb\d"), 0).get_by_role("button").click()
    expect(user.main).to_contain_text("PP on the verb: Gold")
    expect(user.labels(0, "found")).to_have_text(["VP"])
    user.press("Back")
    cell(user, "scores", "Round trip", 5).get_by_role("button").click()
    expect(user.main).to_contain_text("This tree does not come back exactly")


def test_a_link_to_a_cell_of_a_hidden_row_opens_it_and_leads_back_to_that_row(visit):
    user = visit("scores?column=id&scores-cell=np_star_attachments+gold")
    expect(user.labels(0, "found").first).to_have_text("VP")
    user.press("Back")
    expect(user.main.locator("table.scores")).to_contain_text("PP on the noun, last or not")
    user.main.get_by_text("Every row", exact=True).first.click()
    expect(user.main.locator("table.scores tbody tr")).to_have_count(5)


def test_ties_curves_splits_and_significance(visit, sample):
    user = visit("scores?scores-view=ties&column=id&column=npvp&train-percent=20&dev-percent=70")
    split = explorer.Split(20, 70)
    plain, adjoined = (explorer.evaluate(sample, spec, split=split) for spec in ("id", "npvp"))
    tied = find_ties(plain).tied
    expect(cell(user, "ties", "Tied sentences", 0)).to_have_text(f"{len(tied)}")
    user.settle()
    cell(user, "ties", "Tied sentences", 0).get_by_role("button").click()
    expect(user.main).to_contain_text(f"1 of {len(tied)}")
    expect(user.panes).to_have_count(2)

    user.press("Learning curves")
    expect(user.main).to_contain_text(
        re.compile("In held-out F1, “Chomsky adjunction” .* “Plain trees”")
    )
    point = cell(user, "learning", re.compile("^57"), 1)
    expect(point).to_have_text(f"{learning.evaluate_at(sample, 'npvp', 57, split).f1:.1f}")
    point.get_by_role("button").click()
    expect(user.main).to_contain_text("Chomsky adjunction, trained on 57 trees")

    user.press("Significance")
    gap = cell(user, "significance", "Chomsky adjunction", 1)
    expect(gap).to_contain_text(f"{adjoined.f1 - plain.f1:+.1f}, p = 0.")
    gap.get_by_role("button").click()
    expect(user.main).to_contain_text(re.compile(r"Chomsky adjunction wins \(\d+\)"))

    user.go("Scores")
    user.more("Splits")
    bar = user.main.locator("table.splits .whiskers button").first
    expect(bar).to_be_in_viewport()
    expect(user.main).to_contain_text("by more than chance")
    bar.click()
    expect(user.main).to_contain_text(re.compile(r"Best pipeline wins \(\d+\)"))
