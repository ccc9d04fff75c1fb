"""Rules and a labeller together make a parser like any other."""

from collections.abc import Sequence
from dataclasses import dataclass

from explorer.papers.bracketing.model.batch import Batch
from explorer.papers.bracketing.model.bracketing import Bracketing
from explorer.papers.bracketing.model.labeller import Instance, Labeller
from explorer.papers.bracketing.model.learner import learn
from explorer.papers.bracketing.model.options import Example, Options
from explorer.papers.bracketing.model.rules import Rule
from explorer.parsing.parser import Parse
from explorer.runtime.progress import Progress, part, quiet, reporting
from explorer.trees.tree import Sentence, Tree

OPTIONS = Options(min_gain=4, repeats=True, words=True, wide=True, scoring="mixed")
"""These options were chosen for labelled F1 on the WSJ sample's dev set."""


@dataclass(frozen=True, eq=False)
class BrillParser:
    rules: Sequence[Rule]
    labeller: Labeller
    options: Options = OPTIONS

    @classmethod
    def train(
        cls, trees: Sequence[Tree], progress: Progress = quiet, options: Options = OPTIONS
    ) -> "BrillParser":
        starting = reporting(trees, "Bracketing naively", part(progress, 0, 0.05))
        examples = list(map(options.example, starting))
        rules = [one.rule for one in learn(examples, options, part(progress, 0.05, 0.8))]
        bracketings = Batch(examples).replay(rules).bracketings()
        instances = [
            Instance(example.tokens, bracketing, example.gold)
            for example, bracketing in zip(examples, bracketings, strict=True)
        ]
        labeller = Labeller.train(reporting(instances, "Counting labels", part(progress, 0.8, 1)))
        return cls(rules, labeller, options)

    @property
    def rule_count(self) -> int:
        return len(self.rules)

    def bracket(self, sentences: Sequence[Sentence]) -> list[Bracketing]:
        examples = [Example(tokens, self.options.first_bracketing(tokens)) for tokens in sentences]
        return Batch(examples).replay(self.rules).bracketings()

    def parse_all(
        self, sentences: Sequence[Sentence], threads: int | None, progress: Progress
    ) -> list[Parse | None]:
        """Parse on one thread. Every sentence gets a tree, and none gets a probability."""
        pairs = list(zip(sentences, self.bracket(sentences), strict=True))
        labelling = reporting(pairs, "Labelling", progress)
        return [Parse(self.labeller.label(*pair)[0], None) for pair in labelling]
