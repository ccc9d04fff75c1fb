"""Why a PCFG parsed a sentence as it did: the arithmetic behind one outcome."""

from collections import Counter
from dataclasses import dataclass
from operator import ne
from typing import NamedTuple

from explorer.evaluation.evaluate import Evaluation, Outcome
from explorer.parsing.pcfg.grammar import Grammar, Rule, terminal_of
from explorer.trees.tree import Tree


class Factor(NamedTuple):
    """A rule's part in the probabilities of the parse and of the gold tree."""

    rule: Rule
    seen: int
    """Its count in training."""
    out_of: int
    """The count of its left-hand side."""
    in_parse: int
    in_gold: int

    @property
    def probability(self) -> float:
        return self.seen / self.out_of if self.seen else 0.0


@dataclass(frozen=True)
class Explanation:
    transformed_gold: Tree
    gold_log_probability: float
    factors: list[Factor]
    """The rules on which the two trees disagree come first."""
    unseen_tags: list[str]
    wrong_tags: int
    """How many predicted tags differ from the gold ones."""
    tied_parse: Tree | None
    """Another parse of exactly the same probability, not yet detransformed."""


class Explainer:
    """Explains the outcomes of one evaluation of a PCFG."""

    def __init__(self, evaluation: Evaluation) -> None:
        from explorer.parsing.pcfg.viterbi import ViterbiParser  # Numba is slow to import

        if evaluation.grammar is None:
            raise TypeError(f"{evaluation.model} is not a PCFG")
        self._pipeline = evaluation.pipeline
        self._grammar: Grammar = evaluation.grammar
        self._contrarian = ViterbiParser(self._grammar, reverse_ties=True)
        self._symbols = {symbol for rule in self._grammar.rules for symbol in rule.rhs}

    def explain(self, outcome: Outcome) -> Explanation:
        grammar = self._grammar
        parse = None if outcome.is_fallback else outcome.transformed_parse
        gold = self._pipeline.apply(outcome.gold)
        in_parse = Counter(grammar.derivation(parse) if parse else [])
        in_gold = Counter(grammar.derivation(gold))
        factors = [
            Factor(
                rule,
                grammar.counts.get(rule, 0),
                grammar.totals[rule.lhs],
                in_parse[rule],
                in_gold[rule],
            )
            for rule in in_parse | in_gold
        ]
        factors.sort(key=lambda factor: factor.in_parse == factor.in_gold)
        sentence = outcome.sentence
        tags = dict.fromkeys(map(terminal_of, sentence))
        given = self._pipeline.undo(Tree("", tuple(sentence))).tokens()
        other = self._contrarian.parse(sentence)
        return Explanation(
            transformed_gold=gold,
            gold_log_probability=grammar.log_probability(gold),
            factors=factors,
            unseen_tags=[str(tag) for tag in tags if tag not in self._symbols],
            wrong_tags=sum(map(ne, given, outcome.gold.tokens())),
            tied_parse=other.tree if other and other.tree != parse else None,
        )
