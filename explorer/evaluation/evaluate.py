"""Johnson's experiment (his Figure 9): transform, train, parse, detransform, score."""

import math
import time
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any, cast

from explorer.errors import ExplorerError
from explorer.evaluation.decoding import Decoding, check_decoding, decoder_for
from explorer.evaluation.model import Workload
from explorer.evaluation.registry import PCFG, System, read_model
from explorer.evaluation.trained import Trained, train
from explorer.parsing.parser import Fallback, Parser, TooLong
from explorer.parsing.pcfg.grammar import Grammar
from explorer.runtime.memory import building_trees
from explorer.runtime.progress import Progress, part, quiet, reporting
from explorer.scoring.brackets import Score, score
from explorer.tagging.tagger import Tagger, with_bare_words
from explorer.transforms.pipeline import Pipeline
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.reader import Problem
from explorer.trees.tree import Sentence, Tree

_TREES_CHECKED = 500
_SUMMING_SLOWS = 16
"""How many times longer inside-outside takes than Viterbi."""


@dataclass(frozen=True, slots=True)
class Outcome:
    """One held-out sentence. With no parse, both parses and the probability are None."""

    index: int
    """Its position in `Treebank.trees`."""
    gold: Tree
    parse: Tree | None
    """The parse is detransformed, so it can be compared with `gold`."""
    transformed_parse: Tree | None
    """The parse as the parser returned it."""
    log_probability: float | None
    score: Score
    sentence: Sentence = field(default=(), compare=False, repr=False)
    """All that the parser was given: words and tags, as the pipeline retags them."""
    is_fallback: bool = False
    """Whether there was no parse, so that `parse` is only a partial parse."""


@dataclass(frozen=True, eq=False)
class Evaluation:
    """One column of the score table. Scores are percentages."""

    model: str
    transform: str
    parse_seconds: float
    outcomes: Sequence[Outcome] = field(repr=False)
    pipeline: Pipeline = field(repr=False)
    parser: Parser = field(repr=False)
    decoding: Decoding = field(default_factory=Decoding)
    train_seconds: float = 0
    problems: Sequence[Problem] = ()
    """The file and line of each sentence that counts as unparsed because it is too long."""

    @property
    def name(self) -> str:
        """Return a PCFG's pipeline, or another model's name."""
        return System(self.model, self.transform).name

    @property
    def decoded_by(self) -> str:
        """Name the decoder. Only a PCFG has a choice of them; other models have their own."""
        is_own = self.decoding.decoder == "viterbi"
        return read_model(self.model).decoded_by if is_own else "expected brackets"

    @property
    def grammar(self) -> Grammar | None:
        """Return the PCFG, if the model is one."""
        return cast(Any, self.parser).grammar if read_model(self.model).has_grammar else None

    @cached_property
    def score(self) -> Score:
        return sum((outcome.score for outcome in self.outcomes), Score())

    @property
    def precision(self) -> float:
        return self.score.precision

    @property
    def recall(self) -> float:
        return self.score.recall

    @property
    def f1(self) -> float:
        return self.score.f1

    @property
    def rules(self) -> int | None:
        return self.parser.rule_count

    @property
    def sentences(self) -> int:
        return len(self.outcomes)

    @property
    def unparsed(self) -> int:
        return sum(outcome.parse is None or outcome.is_fallback for outcome in self.outcomes)

    @property
    def log_probability(self) -> float | None:
        """Sum over the parsed sentences. It is None if the model gives no probabilities."""
        parsed = [one for one in self.outcomes if one.parse and not one.is_fallback]
        terms = [outcome.log_probability for outcome in parsed]
        return None if None in terms else math.fsum(term or 0.0 for term in terms)

    def summary(self) -> dict[str, str | float | None]:
        """Return the numbers that `evaluate --json` prints."""
        keys = (
            "model", "transform", "rules", "sentences", "unparsed",
            "precision", "recall", "f1", "log_probability", "parse_seconds", "train_seconds",
            "decoded_by",
        )  # fmt: skip
        return {key: getattr(self, key) for key in keys} | asdict(self.decoding)


def evaluate(
    treebank: Treebank,
    transform: str | None = None,
    *,
    model: str = PCFG,
    split: Split = Split(),
    threads: int | None = None,
    progress: Progress = quiet,
    decoding: Decoding = Decoding(),
    train_on: Sequence[int] | None = None,
) -> Evaluation:
    """Train a model on transformed trees, and score its detransformed parses of held-out ones.

    With no transform, the PCFG runs over `id`, and another model over what suits it best.
    `train_on` gives the indices of the training trees, in place of the split's.
    """
    chosen = read_model(model)
    system = System(model, chosen.pipeline if transform is None else transform)
    if threads is not None and threads < 1:
        raise ExplorerError(f"The number of threads must be at least 1, not {threads}.")
    check_decoding(model, decoding)
    require_tags(treebank)
    split.scored(treebank)  # a split that leaves nothing to score fails before the training
    share = chosen.training_share
    trained = train(treebank, system, split, threads, part(progress, 0, share), train_on)
    return held_out(treebank, trained, split, decoding, threads, part(progress, share, 1))


def held_out(
    treebank: Treebank,
    trained: Trained,
    split: Split = Split(),
    decoding: Decoding = Decoding(),
    threads: int | None = None,
    progress: Progress = quiet,
) -> Evaluation:
    """Parse the held-out sentences with a trained model, and score them."""
    indices, pipeline = split.scored(treebank), trained.pipeline
    golds = [treebank.trees[index] for index in indices]
    with building_trees():
        training = (treebank.trees[index] for index in trained.indices)
        tagged = _tagged(golds, training, decoding, part(progress, 0, 0.1))
        sentences = list(map(pipeline.retag, tagged))
        decoder = decoder_for(trained.parser, pipeline, decoding)

        started = time.perf_counter()
        parses = decoder.parse_all(sentences, threads, part(progress, 0.1, 1))
        trees = [pipeline.undo(parse.tree) if parse else None for parse in parses]
        parse_seconds = time.perf_counter() - started

        outcomes = []
        for index, gold, sentence, parse, tree in zip(
            indices, golds, sentences, parses, trees, strict=True
        ):
            raw, log_probability = parse or (None, None)
            result = score(gold, tree), sentence, isinstance(parse, Fallback)
            outcomes.append(Outcome(index, gold, tree, raw, log_probability, *result))
    problems = [
        Problem(
            *treebank.place(index), f"counted as unparsed by {trained.system.name}. {one.reason}"
        )
        for index, one in zip(indices, parses, strict=True)
        if isinstance(one, TooLong)
    ]
    return Evaluation(
        *trained.system,
        parse_seconds,
        tuple(outcomes),
        pipeline,
        trained.parser,
        decoding,
        trained.seconds,
        tuple(problems),
    )


def _tagged(
    golds: Sequence[Tree], training: Iterable[Tree], decoding: Decoding, progress: Progress
) -> list[Sentence]:
    if decoding.tags == "gold":
        return [gold.tokens() for gold in golds]
    tagger = Tagger.train(list(training))
    tagging = reporting(golds, "Tagging", progress)
    return [with_bare_words(tagger.tag(gold.words()), tagger.bare) for gold in tagging]


def expected_seconds(
    treebank: Treebank,
    split: Split,
    decoding: Decoding = Decoding(),
    transform: str = "id",
    model: str = PCFG,
) -> float:
    """Guess the time of one evaluation, from rates measured on two cores."""
    lengths, parts = treebank.lengths, split.parts(len(treebank))
    scored = [lengths[index] for index in split.held_out(len(treebank))]
    chart = sum(length**3 for length in scored if length <= split.max_length)
    chart *= 1 if decoding.decoder == "viterbi" else _SUMMING_SLOWS
    tokens = sum(lengths[: len(parts.train)])
    tagging = sum(lengths) / 200_000 if decoding.tags == "predicted" else 0
    return tagging + read_model(model).seconds(Workload(tokens, chart), transform)


def require_tags(treebank: Treebank) -> None:
    """Refuse a treebank whose words mostly lack tags. A few can stand as their own tags."""
    sentences = [tree.tokens() for tree in treebank.trees[:: len(treebank) // _TREES_CHECKED + 1]]
    bare = sum(isinstance(token, str) for sentence in sentences for token in sentence)
    total = sum(map(len, sentences))
    if 2 * bare > total:
        raise ExplorerError(
            f"{treebank.place(0).file}: the parser needs part-of-speech tags, as in (NN owl), "
            f"but {bare / total:.0%} of the words have none."
        )
