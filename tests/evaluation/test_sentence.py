import math
from collections import Counter

import pytest

import explorer
from explorer import Decoding, ExplorerError, Tree, parse_tree
from explorer.evaluation.ambiguity import Analyser
from explorer.evaluation.analysis import analyse_evaluation
from explorer.evaluation.cells import Cells
from explorer.evaluation.explanation import Explainer
from explorer.evaluation.sentence import TextReader, retagging_that_parses, train
from explorer.parsing.pcfg.grammar import Grammar
from explorer.transforms.spec import pipeline

AMBIGUOUS = "She saw the man with the telescope in the park."


@pytest.fixture(scope="module")
def reader(sample):
    return TextReader(sample)


def analyser_of(spec, *texts):
    trees = list(map(parse_tree, texts))
    fitted = pipeline(spec).fit(trees)
    return Analyser(Grammar.estimate(map(fitted.apply, trees)), fitted)


def tokens(text):
    return [Tree(tag, (f"{tag}{at}",)) for at, tag in enumerate(text.split())]


@pytest.mark.parametrize("spec", ["id", "npvp", "nbar", "flatten", "parent", "best"])
def test_parses_are_distinct_in_order_and_begin_with_viterbis(sample, reader, spec):
    sentence = reader.read(AMBIGUOUS).tokens
    analyser = train(sample, spec)
    parses = analyser.analyse(sentence).best(30)
    assert len({parse.tree for parse in parses}) == len(parses) > 3
    logs = [parse.log_probability for parse in parses]
    assert logs == pytest.approx(sorted(logs, reverse=True))
    assert logs == pytest.approx([analyser.grammar.log_probability(p.transformed) for p in parses])
    assert all(parse.tree.tokens() == sentence for parse in parses)
    viterbi = explorer.evaluate(sample, spec).parser.parse(analyser.transform.retag(sentence))
    assert parses[0].transformed == viterbi.tree


def test_derivations_that_detransform_alike_count_once():
    """N′ → N′ PP is spliced out, so it builds the same flat tree as NP → N′ PP PP would."""
    flat = "(VP (V a) (X b) (PP (P c)) (PP (P d)))"
    analyser = analyser_of("nbar", flat, "(VP (VP (V a) (X b)) (Y e))")
    grammar = Grammar(analyser.grammar.counts | Grammar.estimate([parse_tree(flat)]).counts, "VP")
    found = Analyser(grammar, analyser.transform).analyse(parse_tree(flat).tokens())
    assert len(list(found.forest.derivations())) == 2
    assert [parse.tree for parse in found.best(5)] == [parse_tree(flat)]


def test_posteriors_are_in_the_treebanks_terms():
    """Under `parent` the lower NP is NP^NP in one parse and NP^VP in the other."""
    low = "(VP (V a) (NP (NP (N b)) (PP (P c))))"
    high = "(VP (V a) (NP (N b)) (PP (P c)))"
    found = analyser_of("parent", low, high, high, high).analyse(tokens("V N P"))
    parses = found.best(9)
    assert list(map(found.share, parses)) == pytest.approx([0.9, 0.1])  # f² / (f² + (1 − f)²)
    expected = Counter()
    for parse in parses:
        expected.update(dict.fromkeys(parse.tree.spans(), found.share(parse)))
    assert found.posteriors == pytest.approx(expected)
    assert found.expected_right(parses[1].tree) == pytest.approx(3.1)
    assert [found.expected_brackets(t) for t in (0.4, 0.05)] == [parse.tree for parse in parses]
    entries = Cells(found).entries((1, 2))
    assert [(e.constituent.symbol, round(e.posterior, 9)) for e in entries] == [
        ("NP^VP", 0.9),
        ("NP^NP", 0.1),
    ]


def test_the_most_expected_brackets_may_be_no_parse_of_the_grammar():
    trees = [
        "(ROOT (S (VP (A (a x) (b x)) (c x) (d x))))",
        "(ROOT (S (VP (a x) (b x) (B (c x) (d x)))))",
    ]
    found = analyser_of("id", *trees).analyse(tokens("a b c d"))
    assert str(found.expected_brackets()) == "(ROOT (S (VP (A (a a0) (b b1)) (B (c c2) (d d3)))))"


@pytest.mark.parametrize(
    ("tags", "reason", "pieces"),
    [
        ("D N Q V", "No rule has the tag Q (“Q2”).", "(NP (D D0) (N N1)) (Q Q2) (VP (V V3))"),
        ("D N", "make up NP^S, but no rule leads there from ROOT", "(NP (D D0) (N N1))"),
        ("V D N", "holds both “V0” and “D1”", "(VP (V V0)) (NP (D D1) (N N2))"),
    ],
)
def test_no_parse_has_a_reason_and_pieces(tags, reason, pieces):
    analyser = analyser_of("parent", "(ROOT (S (NP (D a) (N b)) (VP (V c))))")
    found = analyser.analyse(tokens(tags))
    assert found.best(3) == []
    assert found.expected_brackets() is None
    assert reason in found.why_no_parse()
    assert str(found.partial_parse()) == f"(ROOT {pieces})"


def test_a_tag_that_would_give_a_parse_is_found():
    trees = "(S (NP (N owls)) (VP (V hoot)))" * 9 + "(FRAG (V owls) (N hoot) (X x))" * 30
    treebank = explorer.load_text(trees + "(FRAG (V owls) (V hoot) (X x))" * 60)
    text, analyser = TextReader(treebank).read("owls hoot/V"), train(treebank, "id")
    text = text._replace(tokens=[Tree("V", ("owls",)), text.tokens[1]])
    assert not analyser.analyse(text.tokens).forest.has_parse
    assert retagging_that_parses(text, analyser) == (0, "N")


@pytest.mark.parametrize(
    ("text", "message"),
    [(" \n", "is empty"), ("owl " * 251, "has 251 tokens"), ("a" * 10**6, "1,000,000 characters")],
    ids=["empty", "long", "huge"],
)
def test_an_impossible_sentence_is_refused(reader, text, message):
    with pytest.raises(ExplorerError, match=message):
        reader.read(text)


def test_unknown_words_never_raise(sample):
    for text in "Zxqv glorped the wugs.", "猫 🦉 <b>&amp; ( \\ ) $$", "…":
        for parse in explorer.parse(sample, text, "id", k=2):
            assert parse_tree(str(parse.tree)) == parse.tree
    assert explorer.parse(sample, "Zxqv glorped the wugs.", "id")


def test_predicted_tags_owe_nothing_to_the_gold_ones(sample, reader):
    result = explorer.evaluate(sample, "id", decoding=Decoding(tags="predicted"))
    explainer, wrong = Explainer(result), 0
    for outcome in result.outcomes:
        assert outcome.sentence == reader.tagger.tag(outcome.gold.words())
        wrong += explainer.explain(outcome).wrong_tags
    assert 0 < wrong < sum(len(outcome.sentence) for outcome in result.outcomes) / 5
    assert result.f1 < explorer.evaluate(sample, "id").f1


def test_the_fallback_changes_only_sentences_with_no_parse(sample):
    plain = explorer.evaluate(sample, "parent")
    helped = explorer.evaluate(sample, "parent", decoding=Decoding(fallback=True))
    assert (helped.unparsed, helped.log_probability) == (plain.unparsed, plain.log_probability)
    for one, other in zip(plain.outcomes, helped.outcomes, strict=True):
        assert other.is_fallback == (one.parse is None)
        assert other.parse.tokens() == other.gold.tokens()
        assert other.is_fallback or other.parse == one.parse
    assert helped.recall > plain.recall
    listed = analyse_evaluation(helped).ordered(range(helped.sentences), "unparsed")
    assert len(listed) == plain.unparsed > 0
    assert Explainer(helped).explain(helped.outcomes[listed[0]]).gold_log_probability == -math.inf


def test_expected_brackets_beat_viterbi(sample):
    viterbi = explorer.evaluate(sample, "nbar")
    cautious = explorer.evaluate(sample, "nbar", decoding=Decoding(decoder="brackets"))
    assert (cautious.unparsed, cautious.log_probability) == (viterbi.unparsed, None)
    assert cautious.f1 > viterbi.f1
