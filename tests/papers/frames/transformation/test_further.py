from collections import defaultdict

import numpy as np
import pytest

from explorer.errors import ExplorerError
from explorer.papers.frames.model.frame import HEAD, FlatRule
from explorer.papers.frames.model.transformation.further import Further, Reach, Sweeps
from tests.papers.frames.transformation.oracle import (
    Oracle,
    frame,
    frames_up_to,
    left_to_trigrams,
    random_model,
)


def every_sweep(source, odds, pace, longest):
    """Follow each decision in turn. Gives up on a sweep when it writes more than `longest`."""
    edits = {edit: each for edit, (_, each) in odds.items() if edit[0] not in ("halt", "swap")}
    scale, ends, todo = pace / sum(edits.values()), defaultdict(float), [((), 0, 1.0)]
    while todo:
        done, at, p = todo.pop()
        if len(done) > longest:
            continue
        here = [(kind, new, each * scale) for (kind, to, new), each in edits.items() if to == at]
        inserts = [((new,), each) for kind, new, each in here if kind == "insert"]
        p /= 1 + sum(each for _, each in inserts)
        todo += [(done + new, at, p * each) for new, each in inserts]
        if at == len(source):
            ends[done] += p
            continue
        ways = [((new,) if new else (), each) for kind, new, each in here if kind != "insert"]
        ways.append(((source[at],), 1))
        p /= sum(each for _, each in ways)
        todo += [(done + new, at + 1, p * each) for new, each in ways]
    return ends


def test_sweeps_match_their_enumeration():
    model = random_model()
    sweeps, odds, targets = Sweeps(model.flow.probabilities, 2), Oracle(model).odds, frames_up_to(4)
    computed = np.array([sweeps.ending_at(target) for target in targets])
    for vertex, source in enumerate(model.graph.frames):
        ends = every_sweep(source, odds[source], 2, 4)
        assert all(HEAD in end for end in ends)
        assert computed[:, vertex] == pytest.approx([ends[target] for target in targets])


def test_probabilities_still_sum_to_one():
    """At a slow pace, next to nothing is left for frames longer than those listed."""
    model, frames = random_model(), frames_up_to(7)
    heads = "put", "unseen"
    rules = [FlatRule(head, each) for head in heads for each in frames]
    further = Further(model, Reach(share=0.8, pace=0.05)).probabilities(rules)
    for head, p in zip(heads, further.reshape(2, -1), strict=True):
        assert 0 < 1 - p.sum() - left_to_trigrams(model, head, frames) < 1e-6
    assert further.min() > 0
    assert abs(further - model.probabilities(rules)).sum() > 0.1


def test_far_frames_no_longer_tie():
    near_put, near_sleep = frame("TO TO TO _ PP NP"), frame("PP PP PP _")
    rules = [FlatRule(head, each) for head in ("put", "sleep") for each in (near_put, near_sleep)]

    def odds_of_the_right_pairing(model):
        p = model.probabilities(rules)
        return p[0] * p[3] / (p[1] * p[2])

    model = random_model()
    assert odds_of_the_right_pairing(model) == pytest.approx(1)
    assert odds_of_the_right_pairing(Further(model, Reach(share=0))) == pytest.approx(1)
    assert odds_of_the_right_pairing(Further(model)) > 1.1


def test_bad_settings_are_named():
    with pytest.raises(ExplorerError, match="share"):
        Reach(share=1.5)
    with pytest.raises(ExplorerError, match="pace"):
        Reach(pace=0)
    with pytest.raises(ExplorerError, match="edits off"):
        Further(random_model(edits=False))
