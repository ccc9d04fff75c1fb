import math
from collections import Counter
from random import Random

import pytest
from scipy.stats import chisquare

from explorer import ExplorerError
from explorer.parsing.cfg.reader import read_grammar
from explorer.parsing.pcfg.sampling import Sampler


def sampler(text):
    grammar = read_grammar(text)
    return Sampler(grammar, {terminal: [terminal.name] for terminal in grammar.terminals})


def test_frequencies_follow_the_exact_distribution_within_the_limit():
    a, b = ("(S a)", 0.45), ("(S b)", 0.15)

    def joined(lefts, rights):
        return [(f"(S {x} {y})", 0.4 * p * q) for x, p in lefts for y, q in rights]

    two = joined([a, b], [a, b])
    exact = dict([a, b, *two, *joined([a, b], two), *joined(two, [a, b])])
    source, random = sampler("S -> S S [0.4] | 'a' [0.45] | 'b' [0.15]"), Random(1)
    samples = [source.sample(random, max_words=3) for _ in range(10_000)]

    seen, mass = Counter(str(sample.tree) for sample in samples), sum(exact.values())
    expected = [len(samples) * p / mass for p in exact.values()]
    assert chisquare([seen[tree] for tree in exact], expected).pvalue > 0.01
    assert all(math.isclose(math.exp(s.log_probability), exact[str(s.tree)]) for s in samples)
    tries = len(samples) + sum(sample.discarded for sample in samples)
    assert len(samples) / tries == pytest.approx(mass, abs=0.015)


@pytest.mark.parametrize("text", ["S -> S S [1]", "S -> S [0.999999999999] | 'a' [0.000000000001]"])
def test_a_grammar_that_runs_on_still_stops(text, monkeypatch):
    monkeypatch.setattr("explorer.parsing.pcfg.sampling.MAX_TRIES", 5)
    with pytest.raises(ExplorerError, match="grew past 9 words"):
        sampler(text).sample(Random(1), max_words=9)
