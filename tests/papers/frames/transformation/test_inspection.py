import math
from collections import Counter, defaultdict

import pytest
from scipy.stats import chisquare

from explorer.papers.frames.model.frame import FlatRule
from explorer.papers.frames.model.transformation.inspection import Verb
from explorer.papers.frames.model.transformation.walks import best_paths, random_walk
from explorer.papers.frames.model.transformation.weights import arithmetic, strongest_edits
from tests.papers.frames.transformation.oracle import Oracle, frame, frames_up_to, random_model

FAR = frame("PP PP PP _ TO TO")


@pytest.fixture(scope="module")
def verb():
    return Verb(random_model("joint"), "put")


@pytest.fixture(scope="module")
def oracle(verb):
    return Oracle(verb.model)


def test_outgoing_arcs_match_the_enumeration(verb, oracle):
    flow = oracle.walk(oracle.by_frame(verb.starts.walking))[0]
    for source, expected in oracle.arcs.items():
        arcs, halt, rest, _ = verb.arcs_from(source)
        assert len(arcs) + 1 == len(expected)
        assert rest == 0
        for arc in halt, *arcs:
            target, p = expected[arc.edit]
            assert arc.target == target
            assert (arc.probability, arc.flow) == pytest.approx((p, p * flow[source]))


@pytest.mark.parametrize("source", [frame("NP _ NP"), FAR])
def test_the_top_arcs_and_the_rest_sum_to_one(verb, source):
    every, top = verb.arcs_from(source), verb.arcs_from(source, 3)
    assert top.arcs == sorted(every.arcs, key=lambda arc: -arc.probability)[:3]
    assert len(top.arcs) + top.rest_count == len(every.arcs)
    assert sum(arc.probability for arc in (*top.arcs, top.halt)) + top.rest == pytest.approx(1)


def test_arcs_name_their_edits(verb):
    names = {str(arc): arc.labels for arc in verb.arcs_from(frame("TO _ NP")).arcs}
    assert names["insert PP"] == ("PP",)
    assert names["delete TO"] == ("TO",)
    assert names["NP → PP"] == ("NP", "PP")
    assert names["swap __ NP"] == ("", "NP")


def test_a_frames_numbers_add_up(verb, oracle):
    assert sum(verb.start) == pytest.approx(1)
    frames, arriving = [*oracle.frames, FAR], defaultdict(float)
    for arc in verb.arcs_among(frames):
        arriving[arc.target] += arc.flow
    p = verb.model.probabilities([FlatRule("put", each) for each in frames])
    reports = verb.frames(frames)
    for each, expected in zip(reports, p, strict=True):
        assert each.flow == pytest.approx(each.start.walking + arriving[each.frame])
        halts = verb.arcs_from(each.frame, 0).halt.flow
        assert halts == pytest.approx((each.flow - each.stopped) * each.halting)
        assert each.probability == pytest.approx(each.start.straight + halts + each.stopped)
        assert each.probability == pytest.approx(expected)
    for part in range(4):
        assert sum(each.start[part] for each in reports) == pytest.approx(verb.start[part])
    seen = verb.frame(frame("NP _ NP"))
    assert (seen.tokens, seen.heads, seen.in_core) == (1, 2, True)


def test_several_edits_can_join_one_pair(verb):
    arcs = verb.arcs_among([frame("NP _ NP PP"), frame("NP _ NP PP PP")])
    assert Counter(map(str, arcs)) == {"insert PP": 2, "delete PP": 2}


@pytest.mark.parametrize("head", ["put", "merge", "unseen"])
def test_top_frames_are_the_most_probable_of_all(head):
    model, frames = random_model("joint"), frames_up_to(6)
    p = model.probabilities([FlatRule(head, each) for each in frames])
    top = Verb(model, head).top_frames(12)
    assert [each.probability for each in top] == pytest.approx(sorted(p, reverse=True)[:12])


@pytest.mark.parametrize("text", ["NP _ NP", "TO _ PP NP", "TO TO _ NP"])
def test_best_paths_match_a_search_of_all_paths(verb, oracle, text):
    target, least = frame(text), 1e-6
    found, todo = (
        [verb.frame(target).start.straight],
        [*oracle.by_frame(verb.starts.walking).items()],
    )
    while todo:
        source, before = todo.pop()
        for to, p in oracle.arcs[source].values():
            if to in oracle.core:
                todo += [(to, before * p)] * int(before * p > least)
            elif (to or source) == target:
                found.append(before * p)
    paths = best_paths(verb, target, 8)
    assert paths[-1].probability > least
    assert [path.probability for path in paths] == pytest.approx(sorted(found, reverse=True)[:8])
    assert {path.frame for path in paths} == {target}
    many = sum(path.probability for path in best_paths(verb, target, 300))
    assert many == pytest.approx(verb.frame(target).probability, rel=0.02)


def test_a_far_frame_is_reached_only_straight_from_start(verb):
    (path,) = best_paths(verb, FAR)
    assert [step.kind for step in path.steps] == ["straight"]
    assert path.probability == pytest.approx(verb.frame(FAR).probability)


def test_sampled_walks_match_the_computed_distribution(verb):
    walks = [random_walk(verb, seed) for seed in range(1500)]
    seen, top = Counter(walk.frame for walk in walks), verb.top_frames(20)
    observed, expected = (
        [seen[each.frame] for each in top],
        [1500 * each.probability for each in top],
    )
    test = chisquare([*observed, 1500 - sum(observed)], [*expected, 1500 - sum(expected)])
    assert test.pvalue > 0.01
    assert random_walk(verb, 7) == walks[7]
    assert {walk.steps[-1].kind for walk in walks} == {"halt", "stop", "straight"}
    for walk in walks:
        for before, step in zip(walk.steps, walk.steps[1:], strict=False):
            assert step.frame == (step.arc.edit.apply(before.frame) if step.arc else before.frame)


@pytest.mark.parametrize("estimator", ["joint", "map"])
def test_an_arcs_weights_give_its_probability(estimator):
    verb = Verb(random_model(estimator), "put")
    for source in frame("TO _ NP"), frame("PP NP _ NP"), FAR:
        outgoing = verb.arcs_from(source)
        for arc in outgoing.halt, *outgoing.arcs:
            sums = arithmetic(verb.model, arc)
            score = sums.offset + sum(each.weight for each in sums.weights)
            assert math.exp(score) / sums.normaliser == pytest.approx(arc.probability)
            assert len({each.name for each in sums.weights}) == len(sums.weights)


def test_features_merge_only_when_the_side_adds_nothing(verb):
    arc = next(
        each for each in verb.arcs_from(frame("TO _ NP")).arcs if each.edit == ("insert", 3, "PP")
    )
    merged = {each.name: each.merged for each in arithmetic(verb.model, arc).weights}
    assert merged["insert PP at the end"]
    assert "insert PP at the end, right of the head" not in merged
    assert not merged["insert PP after NP"]
    assert not merged["insert PP after NP, right of the head"]


def test_the_strongest_edits_have_the_extreme_merged_weights(verb, oracle):
    shown = {
        each.name: each.weight
        for source in oracle.arcs
        for arc in verb.arcs_from(source).arcs
        for each in arithmetic(verb.model, arc).weights
        if not each.name.startswith("yield")
    }
    ranked = sorted(shown, key=shown.get)
    assert [each.name for each in strongest_edits(verb.model, 5)] == ranked[:-6:-1]
    assert [each.name for each in strongest_edits(verb.model, 5, favoured=False)] == ranked[:5]
    (best,) = strongest_edits(verb.model, 1, kind="delete")
    assert best.sentence.startswith("Deleting ")
    assert f"multiplied by {math.exp(shown[best.name]):.1f}" in best.sentence
    assert strongest_edits(random_model(edits=False)) == []
