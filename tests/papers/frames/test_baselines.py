"""Each baseline against the definition, written out slowly."""

from collections import Counter, defaultdict
from dataclasses import replace
from itertools import product
from math import prod

import numpy as np
import pytest

from explorer import ExplorerError, load_text
from explorer.papers.frames.experiments.comparison import Average
from explorer.papers.frames.experiments.data import frame_data, rules_of
from explorer.papers.frames.experiments.pairs import edit_distance
from explorer.papers.frames.experiments.training import BASELINES, train_baselines
from explorer.papers.frames.model import backoff
from explorer.papers.frames.model.collins import Collins, RuleWithArguments
from explorer.papers.frames.model.frame import HEAD, FlatRule, perplexity
from explorer.papers.frames.model.markov import Markov
from explorer.papers.frames.model.nonflat import LOWEST, MIDDLE, TOP, subrules
from explorer.papers.frames.model.treebank import Katz, OneCount, TreebankModel
from tests.papers.frames.support import frames_up_to, one_edit_from, rule, toy_data


@pytest.fixture(scope="module")
def data():
    return toy_data()


@pytest.fixture(scope="module")
def baselines(data):
    return train_baselines(data)


@pytest.fixture(scope="module")
def asked(data):
    frames = frames_up_to(3, data.labels)[::2]
    return [FlatRule(head, frame) for head in ("v1", "v7", "new") for frame in frames]


class SlowBackoff:
    """Each event is its contexts, the most specific first, and its outcome."""

    def __init__(self, events, constants):
        self.constants, self.seen = constants, defaultdict(Counter)
        for contexts, outcome in events:
            for key in enumerate(contexts):
                self.seen[key][outcome] += 1

    def __call__(self, contexts, outcome, p):
        for key, (gamma, beta) in reversed(
            [*zip(enumerate(contexts), self.constants, strict=True)]
        ):
            seen = self.seen[key]
            a = gamma * list(seen.values()).count(1) + beta
            p = (seen[outcome] + a * p) / (seen.total() + a)
        return p


def markov_events(rule, order, words):
    padded = ["<"] * order + [*rule.frame, ">"]
    for at in range(order, len(padded)):
        shared = [(HEAD in padded[:at], *padded[at - n : at]) for n in reversed(range(order))]
        own = [(rule.head, *context) for context in shared[: max(order - 1, 1)]]
        yield own * words + shared, padded[at]


@pytest.mark.parametrize("words", [True, False])
@pytest.mark.parametrize("order", [1, 2, 3, 5])
def test_an_n_gram_matches_its_definition(data, asked, order, words):
    model = Markov(data.counts, data.labels, order, words)
    events = [event for each in data.train for event in markov_events(each.rule, order, words)]
    slow, uniform = SlowBackoff(events, model.constants), 1 / (len(data.labels) + 1)
    expected = [prod(slow(*e, uniform) for e in markov_events(r, order, words)) for r in asked]
    assert model.probabilities(asked) == pytest.approx(expected, rel=1e-9)


def test_kneser_ney_counts_the_distinct_events_of_the_richer_level(data, asked):
    model = Markov(data.counts, data.labels, 3, kneser_ney=True)
    events = [event for each in data.train for event in markov_events(each.rule, 3, True)]
    slow = SlowBackoff([(contexts[:1], outcome) for contexts, outcome in events], ())
    for level, richer in (1, 0), (2, 0), (3, 2), (4, 3):
        for _, context, outcome in {(c[richer], c[level], outcome) for c, outcome in events}:
            slow.seen[level, context][outcome] += 1
    slow.constants = model.constants
    expected = [prod(slow(*e, 1 / 4) for e in markov_events(r, 3, True)) for r in asked]
    assert model.probabilities(asked) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(("order", "words"), [(1, True), (2, True), (3, True), (3, False)])
def test_leaving_one_out_matches_recounting(data, order, words):
    counts = Counter([*rules_of(data.train[:30]), *map(rule, ["PP PP PP once PP PP", "v0 PP PP"])])
    recounted = [
        Markov(counts - Counter([left]), data.labels, order, words).probabilities([left])[0]
        for left in counts
    ]
    model = Markov(counts, data.labels, order, words)
    assert model.left_out(list(counts)) == pytest.approx(recounted, rel=1e-9)


def test_samples_follow_the_n_grams_distribution(data):
    model, random, draws = Markov(data.counts, data.labels, 3), np.random.default_rng(0), 300
    sampled = Counter(model.sample("v1", random) for _ in range(draws))
    frames = frames_up_to(2, data.labels)
    expected = draws * model.probabilities([FlatRule("v1", frame) for frame in frames])
    assert (abs([sampled[frame] for frame in frames] - expected) < 4 * np.sqrt(expected) + 1).all()


def test_an_n_gram_names_what_is_wrong(data):
    with pytest.raises(ExplorerError, match="“XP”"):
        Markov(data.counts, data.labels).probabilities([rule("XP go")])
    with pytest.raises(ExplorerError, match="at least 1, not 0"):
        Markov(data.counts, data.labels, 0)


def collins_events(rule, marks):
    """The draws and the steps that write a frame whose arguments are marked."""
    head, marked = rule.frame.index(HEAD), list(zip(rule.frame, marks, strict=True))
    draws, steps = [], []
    for side, outward in enumerate([marked[:head][::-1], marked[head + 1 :]]):
        for at, outcome in enumerate([*outward, "stop"]):
            owed = tuple(sorted(label for label, is_argument in outward[at:] if is_argument))
            known = side, owed, at == 0
            steps.append(([(rule.head, *known), known, known[:2]], outcome))
            if at == 0:
                draws.append(([(rule.head, side), side], owed))
    return draws, steps


def test_collins_sums_over_every_marking_of_arguments(data, asked):
    model = Collins(
        [RuleWithArguments(each.rule, each.arguments) for each in data.train], data.labels
    )
    model = model.with_constants(((1, 2), (3, 4), (5, 6), (7, 8), (9, 10)))
    seen = [collins_events(each.rule, each.arguments) for each in data.train]
    draw = SlowBackoff([event for draws, _ in seen for event in draws], model.constants[:2])
    step = SlowBackoff([event for _, steps in seen for event in steps], model.constants[2:])

    def marked(rule, marks):
        draws, steps = collins_events(rule, marks)
        p = prod(draw(contexts, owed, 0.9 * 0.1 ** len(owed)) for contexts, owed in draws)
        return p * prod(step(*event, 1 / 4) for event in steps)  # three adjuncts, and NP or stop

    expected = [
        sum(marked(r, marks) for marks in product(*({False, x == "NP"} for x in r.frame)))
        for r in asked
    ]
    assert model.probabilities(asked) == pytest.approx(expected, rel=1e-9)


def test_the_treebank_models_match_their_arithmetic():
    labels = ["A", "B"]
    counts = {rule("go A"): 3, rule("go B"): 1, rule("A go"): 2, rule("A be"): 9}
    counts |= {rule(f"w{number} A"): 1 + (number < 2) for number in range(13)}
    asked = [*map(rule, ["go A", "go B", "A go", "B go", "A be", "be A", "new A"])]
    lower = Markov(counts, labels)
    p = lower.probabilities(asked)

    plain = [3 / 6, 1 / 6, 2 / 6, 0, 1, 0, 18 / 30]
    assert TreebankModel(counts).probabilities(asked) == pytest.approx(plain)

    one_count = OneCount(counts, lower).with_constants(((2, 5), *lower.constants))
    go, be = (np.array([3, 1, 2, 0]) + 7 * p[:4]) / 13, (np.array([9, 0]) + 5 * p[4:6]) / 14
    assert one_count.probabilities(asked) == pytest.approx([*go, *be, p[6]])

    # With 12, 3 and 1 rules seen once, twice and three times, Katz keeps 1/3 of 1 and 2/3 of 2.
    go = [3 / 6, 1 / 3 / 6, 2 / 3 / 6, 2 / 6 * p[3] / (1 - p[:3].sum())]
    be = [9 / 10, 1 / 10 * p[5] / (1 - p[4])]
    assert Katz(counts, lower, 2).probabilities(asked) == pytest.approx([*go, *be, p[6]])


def test_subrules_are_the_phrases_of_the_spine():
    text = """(S (NP (N x)) (VP (MD can) (VP (VP (VB go) (NP (N x)) (NP-ADV (N x))) (VP (VB b)))
              (NP-ADV (N x))))"""
    found = subrules(frame_data(load_text(text * 5)).train[:1])
    assert found == {
        TOP: [(rule("NP go"), (True, False))],
        MIDDLE: [(rule("MD go NP"), (False, False, False))],
        LOWEST: [(rule("go NP NP"), (False, True, False))],
    }


def spines(frame, kind=TOP, idle=8):
    """Every spine that flattens to the frame, with at most `idle` phrases that add nothing."""
    head = frame.index(HEAD)
    if kind == MIDDLE:
        yield [(LOWEST, frame)]
    for start, end in product(range(head + 1), range(head + 1, len(frame) + 1)):
        own = (*frame[:start], HEAD, *frame[end:])
        left = idle - (kind == MIDDLE and len(own) == 1)
        if left >= 0:
            for below in spines(frame[start:end], MIDDLE, left):
                yield [(kind, own), *below]


@pytest.mark.parametrize(
    "name", [name for name, baseline in BASELINES.items() if not baseline.flat]
)
def test_a_non_flat_model_sums_over_every_spine(baselines, name):
    model = baselines[name]
    asked = [*map(rule, ["v1", "NP v1 NP PP", "PP NP v0", "NP new PP"])]
    for each, computed in zip(asked, model.probabilities(asked), strict=True):
        found = list(spines(each.frame))
        p = {
            (kind, own): model.phrase_probabilities(kind, [FlatRule(each.head, own)])[0]
            for kind, own in {phrase for spine in found for phrase in spine}
        }
        assert computed == pytest.approx(sum(prod(map(p.get, spine)) for spine in found), rel=1e-7)


@pytest.fixture(scope="module")
def one_label():
    """With one label, frames can be listed until next to no mass is left."""
    shapes = ["(S (VP (VB a)))"] * 9 + ["(S (NP (N x)) (VP (VB b)))", "(S (VP (VB a) (NP (N x))))"]
    shapes += ["(S (VP (NP-ADV (N x)) (VP (VB b))))", "(S (VP (VB b)))"]
    data = replace(frame_data(load_text("\n".join(shapes * 20))), labels=("NP",))
    return data, train_baselines(data)


@pytest.mark.parametrize("name", BASELINES)
def test_every_baseline_sums_to_one(one_label, name):
    data, baselines = one_label
    frames = frames_up_to(11, data.labels)
    p = baselines[name].probabilities([FlatRule(h, f) for h in ("a", "b", "new") for f in frames])
    for total in p.reshape(3, -1).sum(axis=1):
        assert 1 - 1e-3 < total < 1 + 1e-12


@pytest.mark.parametrize("name", BASELINES)
def test_a_rule_has_the_same_probability_alone(baselines, asked, name):
    some = asked[::40]
    alone = [baselines[name].probabilities([each])[0] for each in some]
    assert baselines[name].probabilities(some) == pytest.approx(alone, rel=1e-12)
    assert len(baselines[name].probabilities([])) == 0


def test_tuning_improves_dev_and_with_no_dev_changes_nothing(data):
    dev, markov = rules_of(data.dev), Markov(data.counts, data.labels)
    for model in markov, OneCount(data.counts, markov), Katz(data.counts, markov):
        assert perplexity(model.tuned(dev).probabilities(dev)) < perplexity(
            model.probabilities(dev)
        )
        assert np.allclose(model.tuned([]).constants, model.constants)


def test_an_average_finds_the_best_weight():
    first, second = rule("go A"), rule("A go")
    average = Average(TreebankModel({first: 1}), TreebankModel({second: 1})).tuned(
        [first] * 3 + [second]
    )
    assert average.probabilities([first, second]) == pytest.approx([3 / 4, 1 / 4], abs=1e-4)


@pytest.mark.parametrize("start", ["go", "A go B", "A B C go", "go A A B"])
def test_edit_distance_matches_breadth_first_search(start):
    start, labels = rule(start).frame, "ABC"
    distances, queue = {start: 0}, [start]
    for frame in queue:
        for near in one_edit_from(frame, labels):
            if len(near) <= 5 and near not in distances:
                distances[near] = distances[frame] + 1
                queue.append(near)
    assert {frame: edit_distance(start, frame) for frame in distances} == distances


def test_scoring_in_batches_changes_nothing(baselines, asked, monkeypatch):
    model = baselines["trigram"]
    monkeypatch.setattr(backoff, "_BATCH", 7)
    assert model.probabilities(asked) == pytest.approx(model.scorer(asked)(model.constants))
