"""The first five minutes: Start's story, the menu, and plain names."""

import re

from playwright.sync_api import expect

import explorer
from explorer.evaluation.readings import CLASSIC
from explorer.parsing.pcfg.grammar import Grammar, rules_of
from tests.browser.test_journeys import shown
from tests.browser.test_screens import box
from tests.support.server import running_app


def test_the_story_fits_a_projector_and_follows_its_controls(visit, sample):
    grammar = Grammar.estimate(explorer.Split().training(sample))
    [rule] = [one for one in rules_of(CLASSIC) if one.lhs == "VP"]
    user = visit()
    expect(user.start_scores).to_have_text(shown(sample, ["id", "parent"]))
    expect(user.labels(1, "word")).to_have_text(CLASSIC.words())
    row = user.main.locator("table tr", has_text=str(rule))
    expect(row).to_contain_text(f"{grammar.counts[rule]:,} of {grammar.totals['VP']:,}")
    user.settle()
    for part in *user.panes.all(), *map(user.main.locator, (".st-key-story", ".st-key-real-text")):
        expect(part).to_be_in_viewport(ratio=1)

    user.main.get_by_text("Show it").click()
    expect(user.labels(0).first).to_have_text("S^ROOT")
    expect(user.main.locator("table")).to_contain_text("VP^S →")
    user.main.get_by_text("Show it").click()
    user.press("Another sentence")
    expect(user.panes.first).to_contain_text("treebank's tree")
    user.settle()
    words = user.labels(0, "word").all_text_contents()
    user.page.reload()
    expect(user.labels(1, "word")).to_have_text(words)
    expect(user.main.locator("table")).not_to_contain_text("^")

    user.choose("Transform", "Flat NPs")
    expect(user.start_scores).to_have_text(shown(sample, ["id", "flatten"]))
    user.press("Compare ›")
    expect(user.scores("F1")).to_have_count(5)
    user.go("Start")
    user.press("See its mistakes ›")
    expect(user.page).to_have_url(re.compile(r"/inspect\?transform=id"))


def test_one_click_beside_the_licence_brings_the_wsj_sample(visit, mirror, wsj, tmp_path):
    with running_app(tmp_path, TREEBANK_EXPLORER_MIRROR=mirror.url) as server:
        user = visit(server=server)
        expect(user.main.get_by_text("for non-commercial purposes only")).to_be_in_viewport()
        assert not mirror.requests
        user.press("Accept and download (1.7 MB)")
        expect(user.start_scores).to_have_text(shown(wsj, ["id", "parent"]))
        user = visit(server=server)
        user.press("Use the WSJ sample")
        expect(user.treebank).to_have_value("WSJ sample")


def test_the_menu_has_room_for_three_more_pages_and_opens_its_fold(visit):
    user = visit("trees")
    user.settle()
    row = user.sidebar.get_by_role("link", name="Data", exact=True).bounding_box()["height"]
    assert box(user.sidebar.get_by_role("button", name="Present")).bottom + 3 * row <= 720
    folded = user.sidebar.get_by_role("link", name="Two-level grammars")
    expect(folded).to_be_hidden()
    expect(visit("random-fields").sidebar.get_by_role("link", name="Two-level")).to_be_in_viewport()


def test_a_short_name_can_be_typed_where_plain_names_are_listed(visit):
    user = visit("grammar")
    for name, title in ("id", "Plain trees"), ("npvp", "Chomsky adjunction"):
        user.type_option(name, "Transform")
        expect(user.page).to_have_url(re.compile(f"transform={name}"))
        expect(user.main.get_by_role("combobox", name="Transform")).to_have_value(title)
    user.type_option("nope", "Transform")
    expect(user.alert).to_contain_text("Unknown transform “nope”")
