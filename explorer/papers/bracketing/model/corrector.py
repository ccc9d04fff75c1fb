"""Rules that start from another parser's trees, and learn to correct them.

A parse is made binary, rotated by the rules, and labelled again. A bracket that the rules leave
alone keeps the parser's labels, or is dropped if it only made the tree binary. The labeller
decides on the new ones. So where no rule fires, the parse comes back as it was.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from explorer.papers.bracketing.model.batch import Batch, Replay
from explorer.papers.bracketing.model.bracketing import Bracket, binarised
from explorer.papers.bracketing.model.labeller import Chain, Labeller, Lesson, chains
from explorer.papers.bracketing.model.learner import learn
from explorer.papers.bracketing.model.options import Example, Learned, Options
from explorer.runtime.progress import Progress, quiet
from explorer.trees.tree import Tree


@dataclass(frozen=True, eq=False)
class Corrector:
    rules: Sequence[Learned]
    labeller: Labeller
    scoring: str

    @classmethod
    def train(
        cls, pairs: Sequence[tuple[Tree, Tree]], options: Options, progress: Progress = quiet
    ) -> "Corrector":
        """From gold trees, each with its parse. Triggers see the parser's tags."""
        examples = [_example(parse, gold) for gold, parse in pairs]
        learned = learn(examples, options, progress)
        bracketings = Batch(examples).replay([one.rule for one in learned]).bracketings()
        lessons = (
            Lesson(example.tokens, bracketing, example.gold, _settled(parse, example))
            for (_, parse), example, bracketing in zip(pairs, examples, bracketings, strict=True)
            if bracketing != example.start
        )
        return cls(learned, Labeller.train(lessons), options.scoring)

    def correct(
        self, parses: Sequence[Tree], golds: Sequence[Tree] | None = None
    ) -> tuple[list[Tree], Replay]:
        """The trees, and what each rule did. `golds` serve only for the replay's scores."""
        examples = list(map(_example, parses, golds) if golds else map(_example, parses))
        replay = Batch(examples).replay([one.rule for one in self.rules], self.scoring)
        trees = [
            parse
            if bracketing == example.start
            else self.labeller.label(example.tokens, bracketing, _settled(parse, example))[0]
            for parse, example, bracketing in zip(
                parses, examples, replay.bracketings(), strict=True
            )
        ]
        return trees, replay


def _example(parse: Tree, gold: Tree | None = None) -> Example:
    return Example(parse.tokens(), binarised(parse), gold.spans() if gold else ())


def _settled(parse: Tree, example: Example) -> dict[Bracket, Chain]:
    words = ((at, at + 1) for at in range(len(example.tokens)))
    return dict.fromkeys([*words, *example.start.spans], ()) | chains(parse.spans())
