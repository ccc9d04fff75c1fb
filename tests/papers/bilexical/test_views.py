"""Dependencies as scores, pictures and CoNLL-U, and the view that shows them."""

import math
import re
from xml.etree import ElementTree

import pytest
from nltk.parse import DependencyGraph
from streamlit.testing.v1 import AppTest

from explorer import Split, load_text
from explorer.app import work
from explorer.draw.graphs import to_svg
from explorer.export.conllu import to_conllu
from explorer.papers.bilexical.experiments import AttachmentScores, ParsePair, train
from explorer.papers.bilexical.model.head_automata import automata_of
from explorer.papers.bilexical.model.learning import LearnedGrammar
from explorer.papers.bilexical.views.arcs import draw_arcs
from explorer.papers.bilexical.views.automata import automata_graph
from explorer.papers.wgrammars.model.embeddings.bilexical import embed
from explorer.treebank.dependencies import Dependencies, Word, dependencies_of

SVG = "{http://www.w3.org/2000/svg}"
WORDS = Word("<b>", "PRP$"), Word("a&\\N", "V"), Word('"x"', ""), Word(".", ".")
GOLD, PARSE = Dependencies(WORDS, (1, -1, 1, 1)), Dependencies(WORDS, (1, -1, 1, 2))


def texts(svg):
    return [text.text for text in ElementTree.fromstring(svg).iter(f"{SVG}text")]


def test_scores_by_hand():
    found = AttachmentScores(
        "x", {3: ParsePair(GOLD, GOLD), 5: ParsePair(GOLD, PARSE), 8: ParsePair(GOLD, None)}
    )
    right = {"words": 700 / 12, "no_punctuation": 600 / 9, "roots": 200 / 3, "sentences": 100 / 3}
    assert found.summary() == {
        "model": "x",
        "sentences": 3,
        "words": 12,
        "unparsed": 1,
        "right": right,
    }
    assert found.hardest_tags(1) == ["tag:."]
    assert found.worst_first("tag:.") == [5, 8, 3]
    assert found.percent("tag:X") is None


def test_conllu_keeps_its_shape_whatever_the_words():
    words = Word("a\tb\n# c", "X Y"), Word("e\u0301", ""), Word("\u2028", "PRP$")
    assert to_conllu(Dependencies(words, (1, -1, 1)), 4) == (
        "# sent_id = 4\n# text = a b # c é _\n"
        "1\ta b # c\t_\t_\tX_Y\t_\t2\tdep\t_\t_\n"
        "2\té\t_\t_\t_\t_\t0\troot\t_\t_\n"
        "3\t_\t_\t_\tPRP$\t_\t2\tdep\t_\t_\n\n"
    )


def test_nltk_reads_the_conllu(sample):
    tree = dependencies_of(sample.trees[0])
    graph = DependencyGraph(to_conllu(tree).splitlines()[2:], top_relation_label="root")
    nodes = [graph.nodes[at + 1] for at in range(len(tree.words))]
    assert [((n["word"], n["tag"]), n["head"] - 1) for n in nodes] == list(zip(*tree, strict=True))


def test_arcs_keep_text_and_mark_errors_without_colour():
    svg = draw_arcs(GOLD, PARSE)
    assert {word.text for word in WORDS} <= set(texts(svg))
    assert [svg.count(cue) for cue in ('class="arc"', "dasharray", 'class="error"')] == [8, 1, 1]
    assert 'class="error"' not in draw_arcs(GOLD, GOLD)


@pytest.mark.parametrize("text", ["word", "漢字", "שלום"])
def test_forty_words_run_in_order_and_do_not_overlap(text):
    words = tuple(Word(text * (1 + at % 7 // 6), "NN") for at in range(40))
    root = ElementTree.fromstring(draw_arcs(Dependencies(words, (*range(1, 40), -1)), selected=0))
    xs, rows = [], {}
    for cell in root.findall(f"{SVG}g[@data-action]"):
        x, y = map(float, re.findall(r"[\d.]+", cell.get("transform")))
        half = float(cell[0].get("width")) / 2
        xs.append(x)
        rows.setdefault(y, []).append((x - half, x + half))
    assert len(xs) == 40
    assert xs == sorted(xs, reverse=text == "שלום")
    for boxes in rows.values():
        edges = [0, *(edge for box in sorted(boxes) for edge in box), float(root.get("width"))]
        assert edges == sorted(edges)
    assert float(root.get("width")) < 1300


def test_the_automatas_paths_multiply_to_the_trees_probability():
    grammar = LearnedGrammar([GOLD, GOLD, PARSE])
    automata = [automata_of(grammar, GOLD, at) for at in range(4)]
    factors = [step.probability for one in automata for side in one.sides for step in side.path]
    [root] = grammar.root_probabilities(grammar.vocabulary.numbers(WORDS[1:2]))
    assert math.log(root * math.prod(factors)) == pytest.approx(grammar.log_probability(GOLD))
    right = automata[1].sides[1].path
    assert [(step.trees, step.visits) for step in right] == [
        ([0, 1, 2], 3),
        ([0, 1], 3),
        ([0, 1], 2),
    ]
    assert {"a&\\n", "PRP$", "1 “<b>”", "2 “.”"} <= set(texts(to_svg(automata_graph(automata[1]))))


def test_a_treebanks_tree_embeds(sample):
    for treebank, index in (sample, 7), (load_text("(S (V go))"), 0):
        grammar = train(treebank, Split(train_percent=10))
        found = embed(grammar, dependencies_of(treebank.trees[index]))
        assert found.grammar_log_probability == pytest.approx(found.log_probability, abs=1e-8)
        assert len(found.tree.words()) == treebank.lengths[index]


def page(trees):
    from explorer import load_text
    from explorer.papers.wgrammars.views import page, settings

    settings.VIEW.set("bilexical")
    page.show(load_text(trees))


TOY = "(S (NP (NN owls)) (VP (VBP see) (NP (DT the) (NN mice))))" * 10


@pytest.mark.parametrize(
    ("trees", "settings", "expected"),
    [
        (TOY, {"sentence": 999, "word": 999}, "every head right"),
        (TOY, {"panel": "scores", "system": "next", "measure": "?"}, "2 wrong heads"),
        (TOY, {"source": "typed", "text": " "}, "The sentence is empty"),
        (TOY, {"source": "typed", "text": "new words", "panel": "rules"}, "these rules give"),
        ("(S (V go))", {"panel": "scores"}, "too small to split"),
    ],
    ids=["automata", "scores", "empty", "rules", "tiny"],
)
def test_the_view(trees, settings, expected, monkeypatch):
    monkeypatch.setattr(work, "_PATIENCE", 60)
    app = AppTest.from_function(page, args=(trees,), default_timeout=120)
    for name, value in settings.items():
        app.session_state[f"setting:bilexical-{name}"] = value
    assert not app.run().exception
    assert expected in " ".join(element.proto.body for element in app.get("html"))
