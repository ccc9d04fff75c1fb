"""A model trained over a pipeline, ready for a test set or a typed sentence."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, cast

from explorer.errors import ExplorerError
from explorer.evaluation.model import Model, Training
from explorer.evaluation.registry import System, read_model
from explorer.parsing.parser import Attempt, KBestParser, Parse, Parser, TooLong, only_parse
from explorer.parsing.pcfg.grammar import Rule
from explorer.runtime.memory import building_trees
from explorer.runtime.progress import Progress, quiet
from explorer.transforms import spec
from explorer.transforms.guard import blaming, quoted, require_tree
from explorer.transforms.pipeline import Pipeline
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Sentence, Tree, word_of


class RankedParse(NamedTuple):
    tree: Tree
    """The parse, detransformed."""
    log_probability: float | None
    """Several derivations may detransform to one tree. This is that of the most probable."""
    transformed: Tree
    rules: Sequence[Rule] = ()
    """A PCFG also gives the rules of that derivation."""


@dataclass(frozen=True, eq=False)
class Trained:
    system: System
    pipeline: Pipeline
    parser: Parser
    seconds: float
    indices: Sequence[int]
    """The indices of its training trees."""

    @property
    def has_k_best(self) -> bool:
        return isinstance(self.parser, KBestParser)

    def best(self, sentence: Sentence, k: int = 1) -> list[RankedParse]:
        """Return up to k parses, the best first, that still differ once they are detransformed."""
        sentence = self.pipeline.retag(sentence)
        parses = (
            self.parser.k_best(sentence, k)
            if k > 1 and isinstance(self.parser, KBestParser)
            else [only_parse(self.parser.parse_all([sentence], 1, quiet))]
        )
        found: dict[str, RankedParse] = {}
        for transformed, log_probability in filter(None, parses):
            tree = self.pipeline.undo(transformed)
            found.setdefault(str(tree), RankedParse(tree, log_probability, transformed))
        return list(found.values())


def training_for(
    treebank: Treebank,
    transform: str,
    split: Split = Split(),
    threads: int | None = None,
    train_on: Sequence[int] | None = None,
) -> Training:
    """Fit the pipeline and pick the trees. A treebank too small to split trains whole."""
    indices = range(len(split.training(treebank))) if train_on is None else train_on
    pipeline = spec.pipeline(transform).fit([treebank.trees[index] for index in indices])
    dev = split.parts(len(treebank)).dev if split.can_divide(len(treebank)) else []
    short = [index for index in dev if treebank.lengths[index] <= split.max_length]
    return Training(treebank, indices, short, transform, pipeline, threads)


def train(
    treebank: Treebank,
    system: System,
    split: Split = Split(),
    threads: int | None = None,
    progress: Progress = quiet,
    train_on: Sequence[int] | None = None,
) -> Trained:
    parser: Parser
    model, started = read_model(system.model), time.perf_counter()
    with building_trees():
        progress("Transforming", 0)
        training = training_for(treebank, system.transform, split, threads, train_on)
        if system.is_plugin:
            parser = _guarded(system.model, model, training, progress)
        else:
            parser = model.train(training, progress)
    seconds = time.perf_counter() - started
    return Trained(system, training.pipeline, parser, seconds, training.indices)


def _guarded(name: str, model: Model, training: Training, progress: Progress) -> Parser:
    """Train a user's model, so that its failures become messages that name their place."""
    with blaming(f"The model “{name}” failed in train"):
        parser = model.train(training, progress)
        if not (hasattr(parser, "parse_all") and hasattr(parser, "rule_count")):
            raise ExplorerError(
                f"it returned {type(parser).__name__}, not a parser. Wrap a function of one "
                "sentence in FunctionParser"
            )
    if model.has_grammar:  # only the grammar is the user's
        return parser
    return (
        _GuardedKBestParser(name, parser)
        if isinstance(parser, KBestParser)
        else _Guarded(name, parser)
    )


@dataclass(frozen=True, eq=False)
class _Guarded:
    """A user's parser, whose every parse is checked to be a tree over the sentence's words."""

    name: str
    inner: Any

    @property
    def rule_count(self) -> int | None:
        return cast(int | None, self.inner.rule_count)

    def parse_all(
        self, sentences: Sequence[Sentence], threads: int | None, progress: Progress
    ) -> Sequence[Attempt]:
        with blaming(f"The model “{self.name}” failed to parse"):
            parses = list(self.inner.parse_all(sentences, threads, progress))
            if len(parses) != len(sentences):
                raise ExplorerError(f"it gave {len(parses):,} results, not {len(sentences):,}")
        return list(map(self._checked, sentences, parses))

    def _checked(self, sentence: Sentence, parse: Any) -> Any:
        words = list(map(word_of, sentence))
        with blaming(f"The model “{self.name}” failed on {quoted(words)}"):
            if isinstance(parse, Parse):
                require_tree(parse.tree, words)
            elif not (parse is None or isinstance(parse, TooLong)):
                raise ExplorerError(f"it returned {type(parse).__name__}, not a Parse or None")
        return parse


class _GuardedKBestParser(_Guarded):
    def k_best(self, sentence: Sentence, k: int) -> list[Parse]:
        with blaming(f"The model “{self.name}” failed in k_best"):
            return [self._checked(sentence, parse) for parse in self.inner.k_best(sentence, k)]
