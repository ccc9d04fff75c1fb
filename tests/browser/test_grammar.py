"""The Grammar page: a treebank's rules, and a grammar of the user's own."""

import re

from playwright.sync_api import expect

from explorer.evaluation.estimation import estimate
from explorer.evaluation.transformation import fit
from explorer.parsing.cfg.reader import read_grammar
from explorer.parsing.forest.subsumption import subsumed_rules


def test_each_view_leads_to_trees(visit, sample):
    found = estimate(sample, fit(sample, "parent"))
    user = visit("grammar")
    user.press("NP^S → PRP")
    expect(user.labels(0, "found")).to_have_text(["NP^S", "PRP"])
    with user.page.expect_download() as download:
        user.press("Grammar in NLTK's notation")
    assert read_grammar(download.value.path().read_text("utf-8")).counts == found.grammar.counts
    user.main.get_by_role("button", name=re.compile(f"% of {found.coverage.trees.total}$")).click()
    expect(user.main).to_contain_text(f"{len(found.unseen)} rules")

    user.press("Compare")
    expect(user.main.locator("table.list thead")).to_have_text("Expands toNP^SNP^VPNP")
    user.main.locator("table.list tr", has_text=re.compile(r"^PRP\d")).locator("td").nth(1).click()
    expect(user.labels(0, "found")).to_have_text(["NP^VP", "PRP"])
    user.press("Two grammars")
    user.press("VP^VP against VP")
    expect(user.main.locator("table.list thead")).to_have_text("Expands toVP^VPVP")

    user.press("Sample")
    user.press("Draw again")
    expect(user.labels(0, "word")).to_have_text(found.samples(2, 1, 15)[0].tree.words())

    user.press("Subsumed")
    subsumed = subsumed_rules(found.grammar)
    expect(user.main).to_contain_text(f"{len(subsumed)} of {len(found.grammar):,} rules")
    expect(user.labels(1, "phrase")).to_have_text([rule.lhs for rule in subsumed[0].rules])
