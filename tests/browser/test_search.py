"""Searching on the Trees page."""

import csv
from urllib.parse import urlencode

from playwright.sync_api import expect

from explorer.app.pages.trees import EXAMPLES
from explorer.search.treebanks import find
from tests.support.server import running_app


def type_search(user, text):
    user.settle()
    user.main.get_by_label("Search", exact=True).fill(text)
    user.page.keyboard.press("Enter")


def expect_count(user, matches):
    found = f"{len(matches):,} matches in {len(matches.trees):,} of"
    expect(user.main.get_by_text(found)).to_be_visible()


def test_every_example_finds_something_and_lights_it(visit, sample):
    user = visit("trees")
    for title, (by, text, form) in EXAMPLES.items():
        user.settle()
        user.press(title)
        matches = find(sample, text, by=by, original=form == "original")
        expect_count(user, matches)
        expect(user.labels(0, "found")).to_have_count(len(matches.highlighted(matches.trees[0])))


def test_matches_are_stepped_through_paged_exported_and_linked(visit, sample):
    matches = find(sample, "NP^VP < PP^NP", transform="parent")
    listed = list(matches)
    user = visit("trees")
    user.press("Transformed")
    expect(user.main.get_by_role("combobox", name="Transform")).to_be_visible()
    type_search(user, "NP^VP < PP^NP")
    expect_count(user, matches)
    user.press("Next")
    expect(user.labels(0, "word")).to_have_text(sample.trees[matches.trees[1]].words())

    user.settle()
    user.main.get_by_label("Page of matches").fill("2")
    user.page.keyboard.press("Enter")
    numbers = [str(match.tree + 1) for match in listed[10:20]]
    expect(user.main.locator("table.list tbody th")).to_have_text(numbers)
    first = user.main.locator("table.list button").first
    expect(first).to_contain_text(f"[{listed[10].words}]")
    first.click()
    expect(user.labels(0, "word")).to_have_text(sample.trees[listed[10].tree].words())

    saved = {}
    for kind in "brackets", "CSV":
        user.settle()
        with user.page.expect_download() as download:
            user.press(f"Matches as {kind}")
        saved[kind] = download.value.path().read_text(encoding="utf-8").splitlines()
    assert saved["brackets"] == [str(match.node) for match in listed]
    assert [row["subtree"] for row in csv.DictReader(saved["CSV"])] == saved["brackets"]

    friend = visit(f"trees?{user.page.url.partition('?')[2]}")
    expect(friend.main.locator("table.list tbody th")).to_have_text(numbers)
    expect(friend.labels(0, "found").first).to_have_text("NP^VP")


def test_a_bad_pattern_shows_its_place_as_text_and_keeps_the_tree(visit):
    pattern = '"<img src=x>**a**" < ) VP'
    user = visit(f"trees?{urlencode({'search': pattern})}")
    expect(user.alert).to_contain_text("Character 22 of the search")
    pointer = user.main.locator("pre:visible").inner_text().replace("\N{NO-BREAK SPACE}", " ")
    assert pointer.splitlines() == [pattern, " " * 21 + "^"]
    expect(user.panes).to_be_visible()
    type_search(user, '"<img src=x>"')
    expect(user.main.get_by_text("No label or word in them is “<img src=x>”")).to_be_visible()
    expect(user.main.locator("img")).to_have_count(0)


def test_a_large_treebank_is_counted_in_the_background(visit, wsj, wsj_zip, tmp_path):
    with running_app(tmp_path, wsj_zip) as server:
        user = visit(f"trees?{urlencode({'search': 'NP < PP', 'length': '5-20'})}", server=server)
        expect_count(user, find(wsj, "NP < PP", length="5-20"))
        type_search(user, r"/^(.|.|.|.)*\d$/")
        expect(user.alert).to_contain_text("The search was stopped")
        expect(user.panes).to_be_visible()
