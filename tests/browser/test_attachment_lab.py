"""Both views of the Attachment lab, and the ways from them to trees."""

import re
from itertools import combinations

from playwright.sync_api import expect

import explorer
from explorer.draw.point_labels import Box
from explorer.evaluation.titles import model_title, title_of
from explorer.papers.johnson.selective import Sweep
from explorer.scoring.attachments import count_attachments


def test_the_slider_moves_the_arithmetic_and_the_counts_open_their_trees(visit, sample):
    user = visit("attachment-lab")
    expect(user.main).to_contain_text("has 48% NP attachment. Its grammar expects 15%")
    expect(user.main).to_contain_text("always chooses VP attachment")
    slider, chart = map(user.main.get_by_test_id, ("stSlider", "stVegaLiteChart"))
    for part in slider, user.panes.last, chart:
        expect(part).to_be_in_viewport(ratio=0.99)

    user.press("Parent annotation")
    expect(user.labels(0).first).to_have_text("VP^S")
    expect(user.main).to_contain_text("Estimate = 0.2304 / (0.2304 + 0.2704) = 0.4601")
    slider.get_by_role("slider").press("End")
    expect(user.main).to_contain_text("always chooses NP attachment")
    expect(user.page).to_have_url(re.compile("lab-f-percent=100"))

    found = count_attachments(sample.trees).np
    user.main.get_by_role("button", name=f"{found} NP attachments").first.click()
    expect(user.main).to_contain_text(f"{found} matches")


def test_the_points_come_unasked_and_open_their_pipelines(visit, sample):
    split = explorer.Split(train_percent=30, max_length=12)
    user = visit(
        "attachment-lab?lab=selective&train-percent=30&max-length=12&fallback=1&model=brill"
    )
    rows = user.main.locator("table.selections button")
    expect(rows).to_have_count(len(Sweep(sample, split).selections))
    expect(user.alert).to_contain_text("ignores the sidebar")
    user.settle()

    points = user.main.locator(".mark-symbol path[aria-label*='Pipeline: ']")
    expect(points).to_have_count(rows.count())
    edges = """all => all.filter(text => text.textContent).map(text => text.getBoundingClientRect())
                         .map(box => [box.left, box.top + 1, box.right, box.bottom - 1])"""
    labels = user.main.locator(".mark-text.role-mark text").evaluate_all(edges)
    assert len(labels) > 3
    assert not any(Box(*one).overlaps(Box(*other)) for one, other in combinations(labels, 2))

    user.main.locator("path[aria-label*='Annotated: All;']").click()
    expect(user.main).to_contain_text("and plain trees")
    spec = "parent:label=NP,under=S"
    rows.filter(has_text=re.compile(r"^NP\^S$")).press("Enter")
    whole = explorer.evaluate(sample, spec, split=split)
    expect(user.main).to_contain_text(f"It scores {(whole.precision + whole.recall) / 2:.1f}")

    user.press("Before and after")
    expect(user.labels(1).filter(has_text="^").first).to_have_text("NP^S")
    user.go("Attachment lab")
    user.press("Scores")
    expect(user.main.locator("table.scores thead")).to_contain_text(title_of(spec))
    user.go("Attachment lab")
    user.press("Inspect")
    expect(user.page).to_have_url(re.compile("inspect.*view=compare"))
    expect(user.main.get_by_role("combobox", name="Model", exact=True)).to_have_value(
        model_title("pcfg")
    )
    user.settle()
