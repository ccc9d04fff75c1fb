import math
from functools import cache
from xml.etree import ElementTree

import pytest

from explorer import load_text
from explorer.draw.graphs import to_svg
from explorer.papers.frames.experiments import verbs
from explorer.papers.frames.experiments.data import frame_data
from explorer.papers.frames.experiments.subgraph import Scope, choose, of_paths
from explorer.papers.frames.experiments.training import train
from explorer.papers.frames.model.frame import HEAD, FlatRule
from explorer.papers.frames.model.options import Options
from explorer.papers.frames.model.transformation.inspection import Verb
from explorer.papers.frames.model.transformation.walks import best_paths, random_walk
from explorer.papers.frames.views import walk as walking
from explorer.papers.frames.views.frame_graph import frame_graph, part_id
from tests.papers.frames.support import rule, toy_data

FAR = ("PP",) * 4 + (HEAD,) + ("PP",) * 4
SCOPES = [
    Scope(),
    Scope(frames=3, more_arcs=0),
    Scope(frames=24, more_arcs=30),
    Scope(edits=()),
    Scope(centre=("NP", HEAD, "NP")),
    Scope(centre=FAR, expanded=(FAR,)),
]


@cache
def model(estimator="transformation"):
    return train(toy_data(), Options(estimator, core_size=15, iterations=8))


def drawn(dot, kind):
    parts = ElementTree.fromstring(to_svg(dot)).iterfind(f".//{{*}}g[@class='{kind}']")
    return {part.get("id"): part for part in parts}


def words(part):
    return " ".join(" ".join(text.text for text in part.iterfind(".//{*}text")).split())


@pytest.mark.parametrize("scope", SCOPES)
@pytest.mark.parametrize(("estimator", "head"), [("transformation", "v1"), ("map", "new")])
def test_the_rest_is_the_sum_of_the_arcs_not_drawn(estimator, head, scope):
    verb = Verb(model(estimator), head)
    graph = choose(verb, scope)
    for frame in graph.frames:
        shown = {link.edit for link in graph.links.values() if link.source == frame}
        arcs, halt, _, _ = verb.arcs_from(frame)
        hidden = [arc.probability for arc in (halt, *arcs) if arc.edit not in shown]
        assert shown, "a dead end"
        assert graph.rest(frame) == pytest.approx(math.fsum(hidden), abs=1e-9)
    entered = {link.target for link in graph.links.values() if link.source is None}
    starts = zip(verb.graph.frames, verb.starts.walking, strict=True)
    hidden = [share for frame, share in starts if frame not in entered]
    assert graph.rest(None) == pytest.approx(sum(hidden) + verb.start.straight)

    dot = frame_graph(graph)
    assert set(drawn(dot, "node")) == {"START", "HALT", *map(part_id, graph.frames)}
    assert len(drawn(dot, "edge")) == len(graph.links)


def test_the_picture_shows_flow_by_width_and_unseen_frames_by_dashes():
    graph = choose(Verb(model(), "v3"))
    nodes, edges = (drawn(frame_graph(graph), kind) for kind in ("node", "edge"))
    assert {bool(report.tokens) for report in graph.frames.values()} == {True, False}
    for frame, report in graph.frames.items():
        node = nodes[part_id(frame)]
        is_dashed = "stroke-dasharray" in node.find(".//{*}path").attrib
        assert is_dashed == ("unseen" in words(node)) == (not report.tokens)
    links = sorted(graph.links.values(), key=lambda link: link.flow)
    widths = [float(edges[part_id(x)].find(".//{*}path").get("stroke-width", 1)) for x in links]
    assert widths == sorted(widths)
    assert widths[-1] > 3 * widths[0]
    for link in links:
        shown = words(edges[part_id(link)]).split()[-1].lstrip("<")
        assert float(shown) == pytest.approx(link.probability, abs=0.005)


def test_filters_hold_and_expanding_only_adds_targets():
    verb = Verb(model(), "v1")
    graph = choose(verb, Scope(edits=("delete",), least=0.05))
    edits = [link for link in graph.links.values() if link.source and link.target]
    assert {link.edit.kind for link in edits} == {"delete"}
    assert min(link.probability for link in edits) >= 0.05

    before = choose(verb, Scope(frames=3))
    frame = next(iter(before.frames))
    after = choose(verb, Scope(frames=3, expanded=(frame,)))
    added = set(after.frames) - set(before.frames)
    assert len(added) == len(after.frames) - len(before.frames) == 3
    assert added <= {arc.target for arc in verb.arcs_from(frame).arcs}


def test_every_step_of_a_walk_is_in_its_picture():
    verb, kinds, longest = Verb(model(), "v1"), set(), 0
    for seed in range(24):
        links = walking.walk(verb, seed)
        product = math.prod(link.probability for link in links)
        assert product == pytest.approx(random_walk(verb, seed).probability)
        for step, link in enumerate(links):
            assert walking.scene(verb, links, step).links[link[:3]] == link
        kinds |= {link.edit.kind for link in links}
        longest = max(longest, len(links))
    assert kinds >= {"start", "straight", "halt", "insert", "delete"}
    assert longest > 4, "no walk needed a second picture"


def test_a_frame_out_of_reach_is_drawn_with_its_one_path():
    verb = Verb(model(), "v1")
    [link] = of_paths(verb, best_paths(verb, FAR)).links.values()
    assert link.probability == pytest.approx(model().probabilities([FlatRule("v1", FAR)])[0])


def test_awkward_labels_and_verbs_stay_text():
    text = '(S (PRP$ a) (VP (VB <b>&\\n") (A->B (NN c)) (<i> d)))\n' * 8
    trained = train(frame_data(load_text(text)), Options(iterations=1))
    [seen] = trained.counts
    dot = frame_graph(choose(Verb(trained, seen.head)))
    assert '<b>&\\n"' in str(seen)
    assert words(drawn(dot, "node")[part_id(seen.frame)]).startswith(f"{seen} seen")


def test_two_verbs_are_compared_on_the_same_frames():
    pairs = verbs.side_by_side(Verb(model(), "v0"), Verb(model(), "v1"))
    for head, reports in zip(("v0", "v1"), zip(*pairs, strict=True), strict=True):
        expected = model().probabilities([FlatRule(head, pair.first.frame) for pair in pairs])
        assert [report.probability for report in reports] == pytest.approx(expected)
    assert pairs[0].first.probability > pairs[0].second.probability
    assert pairs[-1].first.probability < pairs[-1].second.probability


def test_the_first_verb_has_most_phrases_after_it():
    counts = {rule("NP is NP ."): 9, rule("put NP PP"): 3, rule("NP NP go , ."): 5}
    assert verbs.good_verbs(counts) == ["put", "is", "go"]


def test_frames_of_another_treebank_are_dropped_from_a_link():
    assert verbs.known_frames(["", "NP __", "XP __", "NP"], ["NP"]) == [("NP", HEAD)]
