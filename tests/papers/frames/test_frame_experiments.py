from collections import Counter
from dataclasses import replace
from itertools import combinations
from math import log2

import numpy as np
import pytest

from explorer import ExplorerError, load_text
from explorer.papers.frames.experiments import paper
from explorer.papers.frames.experiments.comparison import (
    TITLES,
    best_baseline,
    compare,
    with_averages,
)
from explorer.papers.frames.experiments.data import frame_data, rules_of
from explorer.papers.frames.experiments.disambiguation import disambiguate
from explorer.papers.frames.experiments.neighbours import check_neighbours
from explorer.papers.frames.experiments.pairs import predictive_pairs
from explorer.papers.frames.experiments.statistics import statistics
from explorer.papers.frames.experiments.training import train_baselines
from explorer.papers.frames.experiments.typed import read_rule, typeable
from explorer.papers.frames.model.frame import BLANK, HEAD, FlatRule
from explorer.papers.frames.model.markov import Markov
from explorer.papers.frames.model.treebank import TreebankModel
from tests.papers.frames.support import one_edit_from, rule, toy_data


@pytest.fixture(scope="module")
def data():
    return toy_data()


@pytest.fixture(scope="module")
def wsj_data(wsj):
    return frame_data(wsj)


def made(data, **parts):
    """The data with other rules, each in a tree of its own."""
    found = data.train[0]
    return replace(
        data,
        **{
            part: [found._replace(rule=rule(text), index=at) for at, text in enumerate(texts)]
            for part, texts in parts.items()
        },
    )


def test_the_wsj_sample_has_the_reference_counts(wsj_data):
    train, dev, test = statistics(wsj_data).values()
    assert train == (3131, 7197, 5514, 2278, 2027, None)
    assert (dev.rule_tokens, test.rule_tokens, len(wsj_data.labels)) == (874, 857, 40)
    assert round(test.novel.frame_tokens) == 21


def test_the_wsj_baselines_keep_their_dev_scores(wsj_data):
    """These are the scores of a version that matched an independent prototype to within 1%."""
    pinned = {"unigram": 23022, "bigram": 712, "trigram": 633, "treebank-bigram": 661}
    models = train_baselines(wsj_data, pinned)
    assert compare(wsj_data, models, "dev").perplexities == pytest.approx(pinned, rel=0.01)
    task = disambiguate(models["bigram"], wsj_data, wsj_data.dev)
    assert task.accuracy == pytest.approx(86.6, abs=0.1)


def test_half_keeps_the_labels_and_the_held_out_rules(data):
    half = data.half()
    assert half.train == data.train[:60]
    assert half.counts == Counter(rules_of(data.train[:60]))
    assert (half.dev, half.test, half.labels) == (data.dev, data.test, data.labels)
    assert statistics(half)["train"].sentences == 60


def test_a_treebank_with_other_labels_is_told_how_to_name_them():
    with pytest.raises(ExplorerError, match=r"(?s)--verb-tags.*labels: NP IP\n.*tags: NN VV$"):
        frame_data(load_text("(IP (NP (NN a)) (VV b) (NP (NN c)))"))


def test_a_tiny_treebank_trains_but_cannot_be_scored():
    data = frame_data(load_text("(S (VP (VB go)))"))
    models = train_baselines(data)
    assert all(model.probabilities([rule("go")])[0] > 0 for model in models.values())
    with pytest.raises(ExplorerError, match="no test rule to score: the treebank is too small"):
        compare(data, models)


def test_what_is_new_is_counted_by_token_and_by_type(data):
    data = made(data, train=["go NP", "be PP"], test=["go NP", "go PP", "NP new", "NP new"])
    novel = pytest.approx((75, 50, 50, 200 / 3, 100 / 3, 50))
    assert statistics(data)["test"][1:] == (4, 3, 3, 2, novel)


def test_predictive_pairs(data):
    often, once = ["a NP", "b NP", "c NP"] * 5, ["PP a NP PP", "PP b NP PP", "PP d NP PP", "e NP"]
    found = predictive_pairs(made(data, train=often + once))
    [pair] = found.pairs
    assert (pair.first, pair.second) == (rule("a NP").frame, rule("PP a NP PP").frame)
    assert (pair.heads, pair.distance, found.mean_distance) == (("a", "b"), 2, 2)
    assert pair.information == pytest.approx(log2((2 / 3) / (3 / 5)))
    assert predictive_pairs(made(data, train=once)).pairs == []


def test_pairs_come_by_bits_times_verbs(sample):
    pairs = predictive_pairs(frame_data(sample), often=2).pairs
    evidence = [pair.information * len(pair.heads) for pair in pairs]
    assert evidence == sorted(evidence, reverse=True)
    assert pairs != sorted(pairs, key=lambda pair: -pair.information)


def test_the_neighbour_check_matches_listing_every_neighbour(data):
    data = replace(data, train=data.train[:40], dev=data.train[40:])
    dev, threshold = rules_of(data.dev), 0.03
    near = {
        FlatRule(head, frame)
        for head, seen in data.counts
        for frame in one_edit_from(seen, data.labels)
        if any(each.head == head for each in dev)
    } - set(data.counts)
    p = Markov(data.counts, data.labels).tuned(dev).probabilities(list(near))
    rare = {each: value for each, value in zip(near, p, strict=True) if value < threshold}
    expected = sum(value for each, value in rare.items() for one in dev if one.head == each.head)

    found = check_neighbours(data, threshold)
    assert (found.neighbours, found.rare) == (len(near), len(rare))
    assert rules_of(found.observed) == [each for each in dev if each in rare] != []
    assert found.expected == pytest.approx(expected)


def test_the_neighbour_check_is_significant_only_for_an_excess(data):
    train, odd = ["NP a NP"] * 30, ["NP a NP PP", "PP NP a NP", "NP PP a NP", "NP a PP NP"] * 2
    usual = ["NP a NP"] * 200
    assert check_neighbours(made(data, train=train, dev=usual), 0.05).p == 1
    many = [f"NP w{number} NP" for number in range(8)]
    nothing_like_them = ["PP PP w0 PP PP PP"] * 4
    odd = [text.replace(" a ", f" w{at} ") for at, text in enumerate(odd)] * 5
    found = check_neighbours(made(data, train=many * 5, dev=odd + nothing_like_them), 1)
    assert len(found.observed) == 40
    assert found.p < 0.01


def test_disambiguation_matches_asking_about_each_pair(data):
    data = replace(data, train=data.train[:12], test=data.train[12:] + data.dev)
    model = Markov(data.counts, data.labels)
    heads, frames = map(set, zip(*data.counts, strict=True))
    new = {each for each in rules_of(data.test) if each.frame not in frames}
    outcomes = Counter()
    for (w1, f1), (w2, f2) in combinations(new, 2):
        if w1 != w2 and f1 != f2 and {w1, w2} & heads:
            p = model.probabilities([FlatRule(w, f) for w in (w1, w2) for f in (f1, f2)])
            outcomes[np.sign(round(np.log(p[0] * p[3] / (p[1] * p[2])), 9))] += 1
    found = disambiguate(model, data)
    assert (found.right, found.wrong, found.tied) == (outcomes[1], outcomes[-1], outcomes[0])
    assert found.right > 0 < found.wrong

    for blind in Markov(data.counts, data.labels, words=False), TreebankModel(data.counts):
        found = disambiguate(blind, data)
        assert (found.tied, found.accuracy) == (outcomes.total(), 50)
    assert disambiguate(model, data, data.train).accuracy is None


def test_a_comparison_gives_ratios_and_figure_2(data):
    data = made(data, train=["a NP", "a PP", "a PP"], test=["a", "a NP", "a PP", "a PP"])
    models = {
        "bigram": TreebankModel({rule("a"): 1, rule("a NP"): 1, rule("a PP"): 2}),
        "other": TreebankModel({rule("a"): 1, rule("a NP"): 4, rule("a PP"): 3}),
        "treebank": TreebankModel(data.counts),
    }
    found = compare(data, models)
    assert found.perplexities["bigram"] == pytest.approx(64**0.25)
    assert (found.impossible("treebank"), found.ratio("treebank")) == (1, None)
    value, low, high = found.ratio("other")
    assert value == pytest.approx(found.perplexities["other"] / found.perplexities["bigram"])
    assert 1 / 2 < low < value < high < 2
    panels = found.scatter("other", "bigram")
    assert [(panel.tokens, panel.improved) for panel in panels] == [(1, 0), (1, 1), (2, 0)]
    assert [panel.gain for panel in panels] == pytest.approx([1 / 2, 2, 3 / 4])
    assert panels[2].points == [(rule("a PP"), 2, 1 / 2, 3 / 8, [2, 3])]


def test_the_averages_partner_is_chosen_on_dev(data):
    data = made(data, dev=["a NP"], test=["a PP"])
    on_dev, on_test = TreebankModel({rule("a NP"): 1}), TreebankModel({rule("a PP"): 1})
    models = {"transformation": on_test, "bigram": on_test, "trigram": on_dev}
    assert best_baseline(data, models) == "trigram"
    found = with_averages(data, models)
    assert list(found) == ["bigram", "trigram", "transformation", "averaged"]
    assert found["averaged"].weight < 0.01


def test_the_papers_numbers_give_the_reductions_that_it_states():
    table = paper.TABLE_4
    assert set(paper.TABLE_4_HALF) < set(table) < set(TITLES)
    names = "katz-bigram", "treebank-bigram", "map", "averaged-map"
    assert [round(100 - 100 * table[name] / table["bigram"]) for name in names] == [6, 14, 20, 24]


LABELS = ["NP", "PP", "PP-LOC", "TO", ","]


@pytest.mark.parametrize(
    ("text", "head"),
    [("NP __ ,", BLANK), (" NP  _ , ", BLANK), ("S -> NP Put ,", "put"), ("NP to ,", "to")],
)
def test_a_typed_frame_is_read(text, head):
    assert read_rule(text, LABELS) == (head, ("NP", HEAD, ","))


def test_every_rule_can_be_typed_however_odd_its_labels_and_verb():
    odd = ["PRP$", "<b>", "__", "_", "->", "名词", "np"]
    trees = [f"(S ({a} x) ({b} x) (VP (VB {a}) ({b} x)))" for a in odd for b in odd]
    data = frame_data(load_text("\n".join(trees)))
    for each in data.counts:
        assert read_rule(typeable(each, data.labels), data.labels, each.head) == each


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" ", "Type a frame"),
        ("NP NP", "has no verb"),
        ("__ NP __", "2 blanks"),
        ("NP __ PP-LCO", "Symbol 3, “PP-LCO”.*Did you mean PP-LOC"),
        ("to put NP", "Symbol 1, “to”.*Did you mean TO"),
        ("NP PUT NP", "“PUT”.*write it in lower case"),
        ("NP put away", "“away”.*The labels are NP PP"),
        ("go" + " NP" * 40, "this one has 41"),
    ],
)
def test_a_bad_frame_is_explained(text, message):
    with pytest.raises(ExplorerError, match=message):
        read_rule(text, LABELS)
