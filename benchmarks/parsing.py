"""The parser: parent annotation, one core, from tag sequences to detransformed trees."""

import math
import sys
import time

import nltk

import explorer
from benchmarks.common import Report, median_seconds, treebank_paths
from explorer.parsing.pcfg.grammar import Grammar, Terminal
from explorer.parsing.pcfg.viterbi import ViterbiParser
from explorer.trees.tree import Sentence, Tree, label_of


class Setup:
    def __init__(self, treebank: explorer.Treebank) -> None:
        split = explorer.Split()
        self.pipeline = explorer.fit(treebank, "parent")
        training = (treebank.trees[index] for index in split.parts(len(treebank)).train)
        self.parser = ViterbiParser(Grammar.estimate(map(self.pipeline.apply, training)))
        self.parser.compile()
        self.sentences = [treebank.trees[index].tokens() for index in split.scored(treebank)]

    def parse(self, sentences: list[Sentence]) -> list[Tree]:
        parses = self.parser.parse_all(sentences, threads=1)
        return [self.pipeline.undo(parse.tree) for parse in parses if parse]

    def rate(self, sentences: list[Sentence], runs: int) -> float:
        return len(sentences) / median_seconds(lambda: self.parse(sentences), runs)


def nltk_parser(grammar: Grammar) -> nltk.ViterbiParser:
    productions = [
        nltk.ProbabilisticProduction(
            nltk.Nonterminal(str(rule.lhs)),
            [s.name if isinstance(s, Terminal) else nltk.Nonterminal(str(s)) for s in rule.rhs],
            prob=grammar.probability(rule),
        )
        for rule in grammar.rules
    ]
    return nltk.ViterbiParser(
        nltk.PCFG(nltk.Nonterminal(grammar.start), productions), max_time=None
    )


def against_nltk(wsj: Setup, report: Report) -> None:
    """The two take turns, so that a machine whose speed drifts slows both alike."""
    shortest = sorted(wsj.sentences, key=len)[:40]
    peer, peer_seconds, our_seconds = nltk_parser(wsj.parser.grammar), 0.0, []
    for sentence in shortest:
        started = time.perf_counter()
        theirs = next(iter(peer.parse([label_of(token) for token in sentence])), None)
        peer_seconds += time.perf_counter() - started
        our_seconds.append(median_seconds(lambda: wsj.parse(shortest), runs=5))
        ours = wsj.parser.parse(sentence)
        if bool(ours) != bool(theirs) or (
            ours and not math.isclose(ours.log_probability, math.log(theirs.prob()))
        ):
            sys.exit(f"NLTK disagrees on: {' '.join(map(str, sentence))}")
    mean = sum(our_seconds) / len(our_seconds)
    report.note("40 shortest WSJ test sentences, NLTK", 40 / peer_seconds, "a second")
    report.note("40 shortest WSJ test sentences, ours", 40 / mean, "a second")
    report.at_least("Ours against NLTK's ViterbiParser", peer_seconds / mean, "times", 10_000)


def main() -> int:
    paths, report = treebank_paths(__doc__), Report()
    wsj = Setup(explorer.load(paths["wsj"]))
    report.at_least("WSJ sample's test set", wsj.rate(wsj.sentences, 9), "a second", 800)
    against_nltk(wsj, report)
    craft = Setup(explorer.load(paths["craft"]))
    report.at_least("CRAFT's test set", craft.rate(craft.sentences, 3), "a second", 400)
    return report.missed


if __name__ == "__main__":
    sys.exit(main())
