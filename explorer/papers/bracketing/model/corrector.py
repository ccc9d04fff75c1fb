"""Rules that start from another parser's trees, and learn to correct them.

A parse is made binary, rotated by the rules, and labelled again. A bracket that the rules leave
alone keeps the parser's labels, or is dropped if it only made the tree binary. The labeller
decides on the new ones. So where no rule fires, the parse comes back as it was.
"""

import json
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from explorer.errors import ExplorerError
from explorer.papers.bracketing.model.batch import Batch, Replay
from explorer.papers.bracketing.model.bracketing import Bracket, binarised
from explorer.papers.bracketing.model.labeller import Chain, Context, Instance, Labeller, chains
from explorer.papers.bracketing.model.learner import learn
from explorer.papers.bracketing.model.notation import read_rule
from explorer.papers.bracketing.model.options import SCORINGS, Example, Learned, Options
from explorer.runtime.progress import Progress, quiet
from explorer.runtime.versioned import read_stored, require
from explorer.trees.reader import MAX_DEPTH
from explorer.trees.tree import Tree

FORMAT = "treebank-explorer correcting rules"
VERSION = 1
"""Raise the version with any change to `Site.contexts`, which gives the counts their meaning."""
MAX_MEGABYTES = 20
MAX_RULES = 20_000
_MAX_COUNT = 10**12
_LABEL = re.compile(r"[^\s\ud800-\udfff]*", re.ASCII)


@dataclass(frozen=True, eq=False)
class Corrector:
    rules: Sequence[Learned]
    labeller: Labeller
    scoring: str

    @classmethod
    def train(
        cls, pairs: Sequence[tuple[Tree, Tree]], options: Options, progress: Progress = quiet
    ) -> "Corrector":
        """Learn from pairs of a gold tree and its parse. Triggers see the parser's tags."""
        examples = [_example(parse, gold) for gold, parse in pairs]
        learned = learn(examples, options, progress)
        bracketings = Batch(examples).replay([one.rule for one in learned]).bracketings()
        instances = (
            Instance(example.tokens, bracketing, example.gold, _settled(parse, example))
            for (_, parse), example, bracketing in zip(pairs, examples, bracketings, strict=True)
            if bracketing != example.start
        )
        return cls(learned, Labeller.train(instances), options.scoring)

    def correct(
        self, parses: Sequence[Tree], golds: Sequence[Tree] | None = None
    ) -> tuple[list[Tree], Replay]:
        """Return the corrected trees, and what each rule did. `golds` only score the replay."""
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
    """Return the labels that the parser gave to each of its brackets and words."""
    words = ((at, at + 1) for at in range(len(example.tokens)))
    return dict.fromkeys([*words, *example.start.spans], ()) | chains(parse.spans())


def to_json(corrector: Corrector) -> str:
    """Write the rules as text, and the labeller's counts in their order, which breaks ties."""
    counts = corrector.labeller.counts.items()
    stored = {
        "format": FORMAT,
        "version": VERSION,
        "scoring": corrector.scoring,
        "rules": [{**one._asdict(), "rule": str(one.rule)} for one in corrector.rules],
        "keep_above": corrector.labeller.keep_above,
        "labels": [(context, list(seen.items())) for context, seen in counts],
    }
    return json.dumps(stored, separators=(",", ":")) + "\n"


def from_json(text: str | bytes, name: str) -> Corrector:
    """Read what `to_json` wrote. Errors call the text by `name`."""
    if len(text) > MAX_MEGABYTES * 2**20:
        raise ExplorerError(f"{name} is over the limit of {MAX_MEGABYTES} MB for correcting rules.")
    return read_stored(text, name, "list of correcting rules", FORMAT, VERSION, _corrector)


def _corrector(stored: dict[str, Any]) -> Corrector:
    rules, scoring, keep_above = stored["rules"], stored["scoring"], stored["keep_above"]
    require(len(rules) <= MAX_RULES, f"it has more than {MAX_RULES:,} rules")
    require(scoring in SCORINGS, "its scoring is unknown")
    require(0 <= keep_above <= 1, "keep_above is not between 0 and 1")
    learned = [_learned(number, rule) for number, rule in enumerate(rules, 1)]
    counts = {_context(context): _counts(seen) for context, seen in stored["labels"]}
    return Corrector(learned, Labeller(counts, keep_above), scoring)


def _learned(number: int, stored: dict[str, Any]) -> Learned:
    text, *points = (stored[field] for field in Learned._fields)
    try:
        require(isinstance(text, str), "it is not text")
        require(all(map(_is_count, map(abs, points))), "its gain is not a whole number")
        rule = read_rule(text)
        str(rule).encode()  # JSON can spell half a character, which nothing can show
    except (ExplorerError, ValueError) as error:
        raise ValueError(f"in rule {number}, {error}") from None
    return Learned(rule, *points)


def _context(parts: list[Any]) -> Context:
    return tuple(tuple(part) if isinstance(part, list) else part for part in parts)


def _counts(pairs: list[tuple[list[str], int]]) -> Counter[Chain]:
    for labels, count in pairs:
        is_chain = isinstance(labels, list) and len(labels) < MAX_DEPTH
        require(is_chain and all(map(_LABEL.fullmatch, labels)), "a label is not valid")
        require(_is_count(count), "a count is not a whole number")
    return Counter({tuple(labels): count for labels, count in pairs})


def _is_count(value: object) -> bool:
    return isinstance(value, int) and 0 <= value <= _MAX_COUNT
