"""Markov rules at work on one tree: as a W-grammar, and a phrase at a time."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from explorer.evaluation.trained import training_for
from explorer.papers.collins.model.chains import MarkovChains, head_of
from explorer.papers.collins.model.collins import Collins
from explorer.papers.collins.model.lexicalised import RuleIndex
from explorer.papers.collins.model.rules import Step
from explorer.papers.collins.trainer import CollinsModel
from explorer.papers.wgrammars.experiments.embedded import Embedded
from explorer.papers.wgrammars.model import grammar as w
from explorer.papers.wgrammars.model.embeddings.collins import CollinsGrammar
from explorer.papers.wgrammars.model.embeddings.markov import ChainGrammar
from explorer.parsing.pcfg.grammar import rules_of
from explorer.runtime.memory import building_trees
from explorer.runtime.progress import Progress, part, quiet
from explorer.transforms.pipeline import Pipeline
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Tree


@dataclass(frozen=True, eq=False)
class Learned:
    model: MarkovChains | Collins
    pipeline: Pipeline

    @property
    def size(self) -> int:
        model = self.model
        return (model.backoff if isinstance(model, Collins) else model).parameter_count


class Move(NamedTuple):
    """A head child, a modifier or a STOP: one rule of the W-grammar."""

    steps: tuple[Step, ...]
    rule: w.Rule


class Generation(NamedTuple):
    """How one phrase gets its children."""

    parent: str
    head_word: str | None
    """With its tag. None in a model that has no words."""
    moves: tuple[Move, ...]
    """The head child, the left side outward, then the right side."""
    log_probability: float
    """Of the rule, over every child that could be its head."""

    @property
    def steps(self) -> list[Step]:
        return [step for move in self.moves for step in move.steps]

    @property
    def own_log_probability(self) -> float:
        """Of these moves alone."""
        factors = [step.probability for step in self.steps]
        return math.fsum(map(math.log, factors)) if all(factors) else -math.inf

    @property
    def has_other_heads(self) -> bool:
        return self.log_probability > self.own_log_probability + 1e-9


def learn(
    treebank: Treebank,
    split: Split,
    order: int | None = None,
    transform: str | None = None,
    progress: Progress = quiet,
) -> Learned:
    """Markov rules of an order, from plain trees. With no order, the model that `collins` uses."""
    usual = CollinsModel.pipeline if order is None else "id"
    with building_trees():
        training = training_for(treebank, transform or usual, split)
        trees = training.transformed(part(progress, 0, 0.3))
        if order is None:
            return Learned(Collins(trees, part(progress, 0.3, 1)), training.pipeline)
        return Learned(MarkovChains(trees, order), training.pipeline)


def embed(treebank: Treebank, split: Split, index: int, learned: Learned | None = None) -> Embedded:
    """A tree under a model: by default Collins's, learned afresh from plain trees."""
    learned = learned or learn(treebank, split, transform="id")
    model, tree = learned.model, learned.pipeline.apply(treebank.trees[index])
    if isinstance(model, Collins):
        lexical = CollinsGrammar(model)
        w_tree = lexical.w_tree(tree)
        return Embedded(lexical.excerpt(tree), w_tree, model.log_probabilities([tree])[0])
    plain = ChainGrammar(model)
    return Embedded(plain.excerpt(tree), plain.w_tree(tree), model.log_probability(tree))


def generate(model: MarkovChains | Collins, phrase: Tree) -> Generation:
    """For a phrase of any tree, as the model's pipeline leaves it."""
    if isinstance(model, MarkovChains):
        rule = rules_of(phrase)[0]
        moves = _moves(model.steps(rule), ChainGrammar(model).rules_for(rule, head_of(rule)))
        return Generation(phrase.label, None, moves, model.rule_log_probability(rule))
    index = RuleIndex(model.symbols)
    headed = index.rules[index.read(phrase)[-2]]
    moves = _moves(model.steps(headed), CollinsGrammar(model).rules_for(headed))
    _, tag, word = headed.top
    head_word = f"{model.symbols.word_names[word]} / {model.symbols.names[tag]}"
    log_probability = float(model.rule_log_probabilities([headed])[0])
    return Generation(phrase.label, head_word, moves, log_probability)


def _moves(steps: list[Step], rules: list[w.Rule]) -> tuple[Move, ...]:
    groups: list[list[Step]] = []
    for step in steps:
        if step.choice not in ("tag", "word"):
            groups.append([])
        groups[-1].append(step)
    return tuple(Move(tuple(group), rule) for group, rule in zip(groups, rules, strict=True))
