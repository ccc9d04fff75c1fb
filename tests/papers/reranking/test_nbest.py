import math
import random

import pytest

import explorer
from explorer.papers.reranking.model.nbest import NBestParser
from explorer.parsing.pcfg.grammar import Grammar
from explorer.parsing.pcfg.viterbi import ViterbiParser
from explorer.scoring.brackets import counted_spans, score
from explorer.transforms.pipeline import Pipeline
from tests.parsing.forest import enumeration


def test_lists_match_the_oracle():
    rng, long_lists = random.Random(1), 0
    for _ in range(150):
        grammar = enumeration.random_grammar(rng, cycles=False)
        sentence = enumeration.random_sentence(rng, 5)
        expected = enumeration.parses(grammar, sentence)
        nbest = NBestParser(grammar, Pipeline(())).best(sentence, 8)
        if not expected:
            assert nbest is None
            continue
        trees, logs = nbest.candidates.trees(), nbest.candidates.log_probabilities.tolist()
        assert len(set(trees)) == len(trees)
        assert logs == pytest.approx([math.log(expected[tree]) for tree in trees])
        assert [expected[tree] for tree in trees] == sorted(expected.values(), reverse=True)[:8]
        long_lists += len(expected) > 8
    assert long_lists > 5


@pytest.mark.parametrize("transform", ["best", "nbar+parent", "npvp", "flatten"])
def test_a_list_holds_its_derivations_detransformed_and_scored(sample, transform):
    trees = sample.trees[:300]
    pipeline = explorer.fit(sample, transform)
    grammar = Grammar.estimate(map(pipeline.apply, trees))
    nbest_parser, parser = NBestParser(grammar, pipeline), ViterbiParser(grammar)
    for gold in trees[::25]:
        sentence = pipeline.retag(gold.tokens())
        candidates, derivations = nbest_parser.best(sentence, 10)
        raw = [nbest_parser.transformed(derivation, sentence) for derivation in derivations]
        assert raw[0] == parser.parse(sentence).tree
        assert candidates.trees() == list(map(pipeline.undo, raw))
        assert len(set(candidates.trees())) == len(raw)
        scores = [score(gold, tree) for tree in candidates.trees()]
        matched, proposed = candidates.brackets(counted_spans(gold))
        assert matched.tolist() == [one.matched for one in scores]
        assert proposed.tolist() == [one.test for one in scores]
