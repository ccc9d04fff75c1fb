"""The main job, from a new user's side."""

import os
import re
import signal
import socket
import subprocess
import sys
import time

import pytest
from playwright.sync_api import expect

import explorer
from explorer.app.navigation import PAGES
from explorer.bundled import APP_SCRIPT
from explorer.transforms.registry import PAPER_TRANSFORMS
from tests.support.server import running_app


def shown(treebank, specs, measure="f1", **options):
    return [f"{getattr(explorer.evaluate(treebank, s, **options), measure):.1f}" for s in specs]


def phrase_labels(tree):
    return [phrase.label for phrase in tree.phrases()]


def test_start_upload_transform_score_and_open_a_tree(visit, sample, wsj, wsj_zip):
    user = visit()
    expect(user.start_scores).to_have_text(shown(sample, ["id", "parent"]))
    user.go("Data")
    user.upload(wsj_zip)
    expect(user.alert).to_have_text("Loaded 3,914 trees from wsj-sample.zip.")
    expect(user.main).to_contain_text("Passed over 199 .pos files, 199 .prd files")

    user.go("Start")
    expect(user.main).to_contain_text("Rules: 3,340 → 5,034")
    user.choose("Transform", "N′ and V′ levels")
    expect(user.main).to_contain_text("Rules: 3,340 → 3,303")
    expect(user.panes.first.locator("svg")).to_contain_text("V′")

    user.go("Scores")
    expect(user.scores("F1")).to_have_text(shown(wsj, PAPER_TRANSFORMS))
    expect(user.main.get_by_test_id("stVegaLiteChart")).to_be_visible()
    user.main.locator("table.scores").get_by_role("button", name="Flat NPs").click()

    parsed = [outcome for outcome in explorer.evaluate(wsj, "flatten").outcomes if outcome.parse]
    worst = min(parsed, key=lambda outcome: (outcome.score.f1, -outcome.score.errors))
    expect(user.main).to_contain_text(f"Tree {worst.index + 1:,}. F1 {worst.score.f1:.1f}")
    expect(user.labels(0)).to_have_text(phrase_labels(worst.gold))
    expect(user.labels(1)).to_have_text(phrase_labels(worst.parse))


def test_sentences_with_no_parse_are_one_click_from_their_count(visit, sample):
    unparsed = [o for o in explorer.evaluate(sample, "parent").outcomes if o.parse is None]
    user = visit("scores?column=parent")
    user.scores("No parse").last.get_by_role("button").click()
    expect(user.alert).to_contain_text(f"Tree {unparsed[0].index + 1:,}. No parse.")
    user.press("Next")
    expect(user.labels(0, "word")).to_have_text(unparsed[1].gold.words())
    user.main.locator("table.list").get_by_role("button").nth(2).click()
    expect(user.labels(0, "word")).to_have_text(unparsed[2].gold.words())


def test_there_and_back(visit, sample):
    user = visit("before-and-after?transform=flatten")
    expect(user.labels(0, "removed")).to_have_text(["NP"])
    user.press("The way back")
    expect(user.panes.nth(1)).to_contain_text("Back again")
    user.main.get_by_text(re.compile(r"Not restored \(\d+\)")).click()
    expect(user.main).to_contain_text("This tree does not come back exactly")
    user.press("Parent annotation")
    expect(user.main).to_contain_text("Not restored (0)")
    expect(user.main).to_contain_text("This tree comes back exactly")


def test_settings_are_shared_by_pages_and_by_links(visit, sample):
    user = visit()
    user.settle()
    user.unfold("Preparation")
    user.sidebar.get_by_text("Retag auxiliaries").click()
    user.type_option("nbar + parent")
    with_aux = explorer.Treebank(sample.corpus, explorer.Preparation(retag_aux=True))
    expected = shown(with_aux, ["id", "nbar+parent"])
    expect(user.start_scores).to_have_text(expected)
    user.go("Trees")
    user.main.get_by_label("Tree number").fill("7")
    user.page.keyboard.press("Enter")
    expect(user.labels(0, "word")).to_have_text(sample.trees[6].words())
    user.press("As in the file")
    expect(user.labels(0)).to_have_text(phrase_labels(sample.original(6)))
    user.go("Start")

    friend = visit(f"?{user.page.url.partition('?')[2]}")
    expect(friend.start_scores).to_have_text(expected)
    expect(friend.labels(0, "word")).to_have_text(sample.trees[6].words())


def test_columns_can_be_typed_and_removed(visit, sample):
    user = visit("scores?column=id")
    expect(user.scores("F1")).to_have_count(1)
    user.type_option("parent:label=NP")
    expect(user.scores("F1")).to_have_text(shown(sample, ["id", "parent:label=NP"]))
    user.type_option("nope")
    expect(user.alert).to_contain_text("Unknown transform “nope”")
    user.page.keyboard.press("Escape")
    user.main.get_by_role("button", name="Remove Plain trees").click()
    expect(user.scores("F1")).to_have_text(shown(sample, ["parent:label=NP"]))


def test_downloads_show_the_licence_and_survive_being_offline(visit, mirror, tmp_path):
    with running_app(tmp_path, TREEBANK_EXPLORER_MIRROR=mirror.url) as server:
        user = visit(server=server)
        user.settle()
        user.choose_treebank("WSJ sample (download)")
        expect(user.main).to_contain_text("is not on this machine yet")
        expect(user.main).to_contain_text("for non-commercial purposes only")
        assert not mirror.requests

        mirror.hangs_up = True
        user.main.get_by_role("button", name="Accept and download").click()
        expect(user.alert).to_contain_text("broke off")
        expect(user.treebank).to_have_value("Model-labelled sample")
        expect(user.panes).to_have_count(2)

        mirror.hangs_up = False
        user.go("Data")
        user.main.get_by_role("button", name="Accept and download (1.7 MB)").click()
        expect(user.treebank).to_have_value("WSJ sample")
        expect(user.main).to_contain_text("3,131 / 391 / 392")
        assert mirror.requests == ["/wsj/treebank.zip"] * 4  # three tries, then one


def test_long_work_has_a_button_survives_a_change_of_page_and_stops(visit, craft_zip, tmp_path):
    with running_app(tmp_path, craft_zip) as server:
        user = visit("scores?column=id&max-length=250&train-percent=40", server=server)
        user.press("Compute")
        expect(user.main.get_by_test_id("stProgress")).to_be_visible()
        user.sidebar.get_by_role("link", name="Trees").click()
        expect(user.panes).to_contain_text(["of 30,830"])
        user.sidebar.get_by_role("link", name="Scores").click()
        user.press("Stop")
        expect(user.main).to_contain_text("Stopped: Plain trees.")
        expect(user.main.get_by_role("button", name="Resume")).to_be_visible()


@pytest.mark.parametrize("name", PAGES)
def test_every_page_opens_on_something_in_the_dark(visit, name):
    user = visit("" if name == "start" else name, theme="dark")
    something = user.main.locator(
        ".pane svg, svg.tree, table, .vega-embed, svg .graph, .te-summary"
    )
    expect(something.first).to_be_in_viewport()
    user.settle()
    expect(user.alert).to_have_count(0)


def test_streamlit_run_works_too(visit, tmp_path):
    command = [sys.executable, "-m", "streamlit", "run", str(APP_SCRIPT), "--server.port"]
    with running_app(tmp_path, "--server.headless=true", command=command) as server:
        expect(visit(server=server).start_scores.first).to_have_text(re.compile(r"\d"))
        assert_loopback_only(server)


def test_the_app_listens_on_loopback_only(app):
    assert_loopback_only(app)


def assert_loopback_only(server):
    """A server bound to every address would answer on 127.0.0.2 as well."""
    with pytest.raises(OSError, match=r"refused|timed out"):
        socket.create_connection(("127.0.0.2", server.port), timeout=2)


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in browser is a shell script")
def test_the_bare_command_opens_a_browser(tmp_path):
    opened, browser = tmp_path / "opened", tmp_path / "browser"
    browser.write_text(f'#!/bin/sh\necho "$1" > "{opened}.part" && mv "{opened}.part" "{opened}"\n')
    browser.chmod(0o755)
    environment = {**os.environ, "BROWSER": str(browser)}
    process = subprocess.Popen([sys.executable, "-m", "explorer"], env=environment)
    try:
        deadline = time.monotonic() + 60
        while not opened.exists() and time.monotonic() < deadline:
            time.sleep(0.1)
        address = re.fullmatch(r"http://(127\.0\.0\.1):(\d+)\n", opened.read_text())
        socket.create_connection((address[1], int(address[2]))).close()
        process.send_signal(signal.SIGINT)
        assert process.wait(20) == 0
    finally:
        process.kill()


def test_the_sentence_stays_when_the_preparation_changes(visit, sample):
    user = visit("trees")
    expect(user.labels(0).nth(2)).to_have_text("NP")
    words = user.labels(0, "word").all_text_contents()
    user.unfold("Preparation")
    user.sidebar.get_by_text("Cut function tags").click()
    expect(user.labels(0).nth(2)).to_have_text("NP-SBJ")
    expect(user.labels(0, "word")).to_have_text(words)

    user.main.locator("table.list").get_by_role("button").last.click()
    expect(user.labels(0, "word")).not_to_have_text(words)
    expect(user.labels(0).first).to_be_in_viewport()


def test_dev_gives_way_to_a_larger_training_set(visit, sample):
    user = visit("?train-percent=90&score-on=dev")
    split = explorer.Split(90, 5, "dev")
    expect(user.start_scores).to_have_text(shown(sample, ["id", "parent"], split=split))
