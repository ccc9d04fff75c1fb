"""Learn Markov rules, and follow the choices by which they generate one phrase."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from explorer.evaluation.trained import training_for
from explorer.papers.collins.model.chains import MarkovChains
from explorer.papers.collins.model.collins import Collins
from explorer.papers.collins.model.lexicalised import RuleIndex
from explorer.papers.collins.model.rules import Step
from explorer.parsing.pcfg.grammar import rules_of
from explorer.runtime.memory import building_trees
from explorer.runtime.progress import Progress, part, quiet
from explorer.transforms.pipeline import Pipeline
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Tree


@dataclass(frozen=True, eq=False)
class Learned:
    """A model, with the pipeline that its training trees went through."""

    model: MarkovChains | Collins
    pipeline: Pipeline

    @property
    def size(self) -> int:
        model = self.model
        return (model.backoff if isinstance(model, Collins) else model).parameter_count


class Generation(NamedTuple):
    """The choices by which one phrase gets its children."""

    parent: str
    head_word: str | None
    """The head word and its tag, or None in a model that has no words."""
    moves: list[list[Step]]
    """A move generates one child or STOP: the head, the left side outward, then the right."""
    log_probability: float
    """The rule's log probability, summed over every child that could be its head."""

    @property
    def steps(self) -> list[Step]:
        return [step for move in self.moves for step in move]

    @property
    def own_log_probability(self) -> float:
        """Return the log probability of these moves alone, with this head child."""
        factors = [step.probability for step in self.steps]
        return math.fsum(map(math.log, factors)) if all(factors) else -math.inf

    @property
    def has_other_heads(self) -> bool:
        return self.log_probability > self.own_log_probability + 1e-9


def learn(
    treebank: Treebank,
    split: Split,
    order: int | None,
    transform: str,
    progress: Progress = quiet,
) -> Learned:
    """Learn unlexicalised Markov rules of an order, or Collins's model if the order is None."""
    with building_trees():
        training = training_for(treebank, transform, split)
        trees = training.transformed(part(progress, 0, 0.3))
        if order is None:
            return Learned(Collins(trees, part(progress, 0.3, 1)), training.pipeline)
        return Learned(MarkovChains(trees, order), training.pipeline)


def generate(model: MarkovChains | Collins, phrase: Tree) -> Generation:
    """List the choices behind a phrase, which must be transformed as the training trees were."""
    if isinstance(model, MarkovChains):
        rule = rules_of(phrase)[0]
        moves = _moves(model.steps(rule))
        return Generation(phrase.label, None, moves, model.rule_log_probability(rule))
    index = RuleIndex(model.symbols)
    headed = index.rules[index.read(phrase)[-2]]
    moves = _moves(model.steps(headed))
    _, tag, word = headed.top
    head_word = f"{model.symbols.word_names[word]} / {model.symbols.names[tag]}"
    log_probability = float(model.rule_log_probabilities([headed])[0])
    return Generation(phrase.label, head_word, moves, log_probability)


def _moves(steps: list[Step]) -> list[list[Step]]:
    """Group the choices into moves. A modifier's tag and word belong with its label."""
    groups: list[list[Step]] = []
    for step in steps:
        if step.choice not in ("tag", "word"):
            groups.append([])
        groups[-1].append(step)
    return groups
