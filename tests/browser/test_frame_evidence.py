"""Transformation graph's Sandbox, Edits, Flat rules and Results."""

import re

from playwright.sync_api import expect

PAGE = "transformation-graph?frames-view="


def test_the_sandbox_follows_its_sliders_and_says_when_it_diverges(visit):
    user = visit(f"{PAGE}sandbox&pi-fund-np=4")
    expect(user.main.get_by_role("img", name="Figure 1")).to_be_in_viewport(ratio=0.99)
    expect(user.alert).to_contain_text("The flow diverges")
    user.main.get_by_role("slider", name="θ0 halts").press("End")
    expect(user.alert).to_have_count(0)
    expect(user.page).to_have_url(re.compile("theta0=4"))

    user.press("Reset")
    stolen = user.main.locator("tr", has_text="θ8, θ9 alone").locator("td")
    expect(stolen).to_have_text(["× 0.60", "× 0.44", "× 1.78", *["× 1.00"] * 3])
    user.press("Relaxation, step by step")
    user.press("Finish")
    for row in "Relaxed", "Exact":
        expect(user.main.locator("tr", has_text=row)).to_contain_text("0.6339")


def test_results_and_edits_lead_to_their_trees(visit):
    user = visit(f"{PAGE}results&train-percent=10&dev-percent=5&score-on=dev")
    user.main.locator("tr", has_text="Averaged, leave-one-out").get_by_role("button").click()
    charts = user.main.get_by_test_id("stVegaLiteChart")
    expect(charts).to_have_count(3)
    user.settle()
    charts.last.locator(".mark-symbol.role-mark path").last.click(force=True)
    expect(user.page).to_have_url(re.compile("results-rule="))
    expect(user.main).not_to_contain_text("Training has it 0 times")

    user.press("Which verb takes which frame")
    expect(user.main).to_contain_text("When its flow goes further")
    user.more("Edits")
    example = user.main.locator("table", has_text="p(arc)").get_by_role("button").first
    rule = example.inner_text()
    example.click()
    expect(user.main).to_contain_text(f"S → {rule}")
    expect(user.panes).to_have_count(2)
