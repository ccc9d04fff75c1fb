"""Learn rules that correct a parser, and score its parses before and after them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from explorer.errors import ExplorerError
from explorer.evaluation.evaluate import evaluate
from explorer.evaluation.file_scores import score_sources
from explorer.evaluation.jackknife import FOLDS, unseen_parses
from explorer.evaluation.pcfg import train_pcfg
from explorer.papers.bracketing.model.options import Options
from explorer.runtime.memory import building_trees
from explorer.runtime.progress import Progress, part, quiet
from explorer.scoring.brackets import Score, score
from explorer.treebank.files import Source
from explorer.treebank.reading import Reading
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Tree

if TYPE_CHECKING:  # Numba and SciPy are slow to import
    from explorer.papers.bracketing.model.batch import Replay
    from explorer.papers.bracketing.model.corrector import Corrector
    from explorer.scoring.significance import Difference

OPTIONS = Options(min_gain=6, repeats=True, words=True, wide=True, scoring="matched")
"""These options were chosen for labelled F1 on the WSJ sample's dev set."""


class Parsed(NamedTuple):
    position: int
    """This is the sentence's index in its treebank or file."""
    gold: Tree
    parse: Tree | None


class Parses(NamedTuple):
    """This is a parser's output on sentences that it did not see in training."""

    training: Sequence[Parsed]
    scored: Sequence[Parsed]
    warnings: Sequence[str] = ()


def pcfg_parses(
    treebank: Treebank,
    transform: str = "id",
    split: Split = Split(),
    folds: int = FOLDS,
    threads: int | None = None,
    progress: Progress = quiet,
    scored_only: bool = False,
) -> Parses:
    """Parse the training sentences by jackknifing, and the scored ones as `evaluate` does."""
    first = part(progress, 0, 1 if scored_only else 0.1)
    whole = evaluate(treebank, transform, split=split, threads=threads, progress=first)
    scored = [Parsed(one.index, one.gold, one.parse) for one in whole.outcomes]
    if scored_only:
        return Parses([], scored)
    golds = split.training(treebank)
    with building_trees():
        parses = unseen_parses(
            golds,
            train_pcfg,
            transform,
            folds,
            max_length=split.max_length,
            threads=threads,
            progress=part(progress, 0.1, 1),
        )
    training = list(map(Parsed, range(len(golds)), golds, parses))
    return Parses(training, scored)


def file_parses(
    gold: Source,
    parses: Source,
    split: Split = Split(),
    reading: Reading = Reading(),
    progress: Progress = quiet,
) -> Parses:
    """Line the files up as `score` does, and divide their sentences as a treebank's would be."""
    files = score_sources(gold, parses, reading, progress=progress)
    found = [Parsed(n - 1, *pair) for n, pair in zip(files.numbers, files.pairs, strict=True)]
    require_tags([one.parse for one in found], parses.name)
    training, scored = (
        [found[at] for at in indices if len(found[at].gold.tokens()) <= split.max_length]
        for indices in (split.parts(len(found)).train, split.held_out(len(found)))
    )
    if not (training and scored):
        raise ExplorerError(
            f"{parses.name}: too few sentences. Of {len(found):,}, the split and the limit of "
            f"{split.max_length} tokens leave {len(training):,} to learn from and {len(scored):,} "
            "to score."
        )
    return Parses(training, scored, [*files.warnings, *map(str, files.problems)])


def require_tags(parses: Sequence[Tree | None], name: str) -> None:
    tokens = [token for parse in parses if parse for token in parse.tokens()]
    if 2 * sum(isinstance(token, str) for token in tokens) > len(tokens):
        raise ExplorerError(
            f"{name}: rules need part-of-speech tags, as in (NN owl), "
            "but most of its words have none."
        )


class Corrected(NamedTuple):
    gold: Tree
    parse: Tree | None
    corrected: Tree | None
    before: Score
    after: Score
    fired: Sequence[int]
    """The rules at these positions in the list moved a bracket."""


class Gains(NamedTuple):
    text: str
    gain: int
    held_out_gain: int


@dataclass(frozen=True, eq=False)
class Correction:
    corrector: Corrector
    trained_on: int | None
    """The rules were learned from this many parses. It is None for rules that were loaded."""
    sentences: dict[int, Corrected]
    """These are the scored sentences, by index. One with no parse misses all its brackets."""
    replay: Replay
    """This is what the rules did to the binarized forms of the scored parses."""

    @cached_property
    def before(self) -> Score:
        return sum((one.before for one in self.sentences.values()), Score())

    @cached_property
    def after(self) -> Score:
        return sum((one.after for one in self.sentences.values()), Score())

    @cached_property
    def difference(self) -> Difference:
        """Return F1 after the rules minus F1 before them, with its interval and p-value."""
        from explorer.scoring.significance import differences

        found = self.sentences.values()
        return differences([one.after for one in found], [one.before for one in found])["f1"]

    def scores(self) -> dict[str, tuple[float, float]]:
        """Return percentages before and after. The last is the paper's, on binarized trees."""
        before, after = self.before, self.after
        return {
            "Precision": (before.precision, after.precision),
            "Recall": (before.recall, after.recall),
            "F1": (before.f1, after.f1),
            "Non-crossing": (self.replay.baseline, self.replay.accuracy),
        }

    def rules(self) -> list[Gains]:
        pairs = zip(self.corrector.rules, self.replay.effects, strict=True)
        return [Gains(str(learned.rule), learned.gain, effect.gain) for learned, effect in pairs]

    def groups(self) -> dict[str, list[int]]:
        """Group the changed sentences by the effect on their errors, the greatest effect first."""
        saved = {
            index: one.before.errors - one.after.errors
            for index, one in self.sentences.items()
            if one.corrected != one.parse
        }
        order = sorted(saved, key=lambda index: -abs(saved[index]))
        return {
            "helped": [index for index in order if saved[index] > 0],
            "harmed": [index for index in order if saved[index] < 0],
            "level": [index for index in order if saved[index] == 0],
        }

    def verdict(self) -> str:
        from explorer.scoring.significance import LEVEL

        points, (low, high), p = self.difference
        change = f"{points:+.2f}; 95% interval {low:+.2f} to {high:+.2f}, p = {p:.2g}"
        if not self.corrector.rules:
            return f"No rule reaches the minimum gain, so F1 stays at {self.before.f1:.1f}."
        moved = f"F1 goes from {self.before.f1:.1f} to {self.after.f1:.1f} ({change})"
        if p >= LEVEL:
            return f"{moved}, which may be chance."
        return f"{moved}, so the rules {'help' if points > 0 else 'do harm'}."

    def summary(self) -> dict[str, Any]:
        """Return the numbers that `correct --json` prints."""

        def measures(total: Score, non_crossing: float) -> dict[str, float]:
            shares = {key: getattr(total, key) for key in ("precision", "recall", "f1")}
            return asdict(total) | shares | {"non_crossing": non_crossing}

        return {
            "training_sentences": self.trained_on,
            "sentences": len(self.sentences),
            "unparsed": sum(one.parse is None for one in self.sentences.values()),
            "before": measures(self.before, self.replay.baseline),
            "after": measures(self.after, self.replay.accuracy),
            **self.difference.summary(),
            **{name: len(group) for name, group in self.groups().items()},
            "rules": [rule._asdict() for rule in self.rules()],
        }


def correct(parses: Parses, options: Options = OPTIONS, progress: Progress = quiet) -> Correction:
    from explorer.papers.bracketing.model.corrector import Corrector

    pairs = [(gold, parse) for _, gold, parse in parses.training if parse]
    if not pairs:
        raise ExplorerError("No training sentence has a parse, so there is nothing to learn from.")
    with building_trees():
        corrector = Corrector.train(pairs, options, progress)
    return replace(score_corrector(corrector, parses), trained_on=len(pairs))


def apply_corrector(corrector: Corrector, parses: Sequence[Tree | None]) -> list[Tree | None]:
    """Correct parses that have no gold trees. A failed parse stays None."""
    with building_trees():
        trees = iter(corrector.correct([parse for parse in parses if parse])[0])
    return [parse and next(trees) for parse in parses]


def score_corrector(corrector: Corrector, parses: Parses) -> Correction:
    parsed = [(index, gold, parse) for index, gold, parse in parses.scored if parse]
    with building_trees():
        trees, replay = corrector.correct([one[2] for one in parsed], [one[1] for one in parsed])
    corrected = {one[0]: tree for one, tree in zip(parsed, trees, strict=True)}
    fired: dict[int, list[int]] = {one.position: [] for one in parses.scored}
    for place, effect in enumerate(replay.effects):
        for at in effect.sentences:
            fired[parsed[at][0]].append(place)
    sentences = {}
    for index, gold, parse in parses.scored:
        tree = corrected.get(index)
        scores = score(gold, parse), score(gold, tree)
        sentences[index] = Corrected(gold, parse, tree, *scores, fired[index])
    return Correction(corrector, None, sentences, replay)
