"""Transformation-based error-driven learning: take the best rule, apply it, and repeat.

The paper scores every candidate rule on every sentence in each round. `Candidates` finds the same
rule faster: it keeps all the gains, and recounts only the sentences that the last rule changed.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from explorer.errors import ExplorerError
from explorer.papers.bracketing.model.batch import Batch
from explorer.papers.bracketing.model.kernels import BLOCK, OPERATIONS, Integers, recount
from explorer.papers.bracketing.model.options import SCORINGS, Example, Learned, Options
from explorer.papers.bracketing.model.rules import Cue, Operation, Rule, Trigger
from explorer.runtime.progress import Progress, quiet
from explorer.wording import count

TAG, WORD = False, True


def learn(
    examples: Sequence[Example], options: Options = Options(), progress: Progress = quiet
) -> list[Learned]:
    """Learn to turn each example's own start into its gold tree.

    After pruning, the gains of the rules that are left are counted again, on all the examples.

    >>> from explorer import parse_tree
    >>> gold = parse_tree("(S (NP (DT The) (NN dog)) (VP (VBD barked)) (. .))")
    >>> [(str(rule), gain) for rule, gain, _, _ in learn([Options().example(gold)])]
    [('delete a left paren left of NN', 1)]
    """
    progress("Learning rules (the first use compiles the learner)", 0)
    if not options.prune_percent:
        return _grow(Batch(examples), options, progress)
    kept = len(examples) * (100 - options.prune_percent) // 100
    if not kept:
        raise ExplorerError(
            f"Holding out {options.prune_percent}% for pruning leaves no sentence to learn from: "
            f"the training set has {count(len(examples), 'sentence')}."
        )
    grown = [one.rule for one in _grow(Batch(examples[:kept]), options, progress)]
    rules = _prune(grown, Batch(examples[kept:]), options.scoring)
    return Batch(examples).replay(rules, options.scoring).learned()


def _grow(batch: Batch, options: Options, progress: Progress) -> list[Learned]:
    nodes = batch.start.copy()
    candidates = Candidates(batch, nodes, options)
    candidates.recount(np.arange(len(batch.examples), dtype=np.int32))
    learned: list[Learned] = []
    share = 0.0
    while len(learned) != options.max_rules and (rule := candidates.best(options.min_gain)):
        effect = batch.apply(rule, nodes, options.scoring)
        candidates.recount(effect.sentences)
        learned.append(Learned(rule, effect.gain, effect.fixed, effect.broken))
        # The number of rules is not known beforehand, but gains fall steadily on a log scale.
        share = max(share, 1 - math.log1p(effect.gain) / math.log1p(learned[0].gain))
        progress(f"Learning rule {len(learned):,}, which gains {effect.gain:,}", share)
    return learned


def _prune(rules: Sequence[Rule], held_out: Batch, scoring: str) -> list[Rule]:
    """Go down the list, and drop each rule that does the held-out sentences more harm than good."""
    nodes, kept = held_out.start, []
    for rule in rules:
        changed = nodes.copy()
        if held_out.apply(rule, changed, scoring).gain >= 0:
            nodes = changed
            kept.append(rule)
    return kept


class Template(NamedTuple):
    """A template is a trigger with its tags and words left open."""

    before: tuple[bool, ...] = ()
    after: tuple[bool, ...] = ()

    def slots(self) -> list[tuple[int, bool]]:
        """Return each cue's distance from the boundary, and whether it is a word."""
        return list(enumerate(self.before + self.after, -len(self.before)))


_PAPER = Template(after=(TAG,)), Template(before=(TAG,)), Template((TAG,), (TAG,))
_WORDS = (
    Template(after=(WORD,)),
    Template(before=(WORD,)),
    Template((TAG,), (WORD,)),
    Template((WORD,), (TAG,)),
)
_WIDE = (
    Template(after=(TAG, TAG)),
    Template(before=(TAG, TAG)),
    Template((TAG,), (TAG, TAG)),
    Template((TAG, TAG), (TAG,)),
)


class Candidates:
    """Every rule that could fire on a batch has its gain kept up to date here.

    Candidates are numbered in the order that breaks ties: by template; then by tags and words, from
    left to right, in code-point order; then a rule that acts once before one that repeats; then by
    operation, as `Operation` lists them. `nodes` is the batch's present state, and
    `kernels.recount` describes the other arrays.
    """

    def __init__(self, batch: Batch, nodes: Integers, options: Options) -> None:
        self._batch, self._nodes, self._scratch = batch, nodes, nodes.copy()
        self._weights = SCORINGS[options.scoring]
        self._templates = [
            *_PAPER,
            *(_WIDE if options.wide else ()),
            *(_WORDS if options.words else ()),
        ]
        self._actions = OPERATIONS * (2 if options.repeats else 1)
        shape = len(nodes), len(self._templates)
        self._triggers, self._following = np.full(shape, -1, np.int32), np.zeros(shape, np.int32)
        self._seen_at: list[tuple[Template, int]] = []
        """This holds each trigger's template, and one place where the trigger matches."""
        for column, template in enumerate(self._templates):
            self._find_triggers(column, template)
        blocks = len(self._seen_at) * self._actions // BLOCK + 1
        self._contributions = np.zeros((*shape, self._actions), np.int32)
        self._gains, self._bounds = np.zeros(blocks * BLOCK, np.int32), np.zeros(blocks, np.int32)

    def recount(self, sentences: Integers) -> None:
        """Call this for every sentence at first, and then for those that a rule has changed."""
        state = self._nodes, self._scratch, self._batch.gold, self._weights, self._batch.edges
        table = self._triggers, self._following, self._contributions, self._gains, self._bounds
        recount(*state, sentences, *table)

    def best(self, min_gain: int) -> Rule | None:
        """Return the first rule of greatest gain, or None if that gain is below `min_gain`."""
        while self._bounds[block := int(self._bounds.argmax())] >= min_gain:
            gains = self._gains[block * BLOCK : (block + 1) * BLOCK]
            place = int(gains.argmax())
            if gains[place] == self._bounds[block]:
                return self._rule(block * BLOCK + place)
            self._bounds[block] = gains[place]
        return None

    def _find_triggers(self, column: int, template: Template) -> None:
        sites = np.flatnonzero(self._batch.is_inner)
        keys = np.zeros(len(sites), np.int64)
        for offset, is_word in template.slots():
            cues = self._batch.column(is_word)
            codes = cues.codes[sites + offset]
            sites, keys = sites[codes >= 0], (keys * len(cues.texts) + codes)[codes >= 0]
        order = np.argsort(keys, kind="stable")
        sites, keys = sites[order], keys[order]
        is_new = np.diff(keys, prepend=-1) != 0
        is_first = is_new | (np.diff(self._batch.sentence_at[sites], prepend=-1) != 0)
        numbers = len(self._seen_at) + np.cumsum(is_new) - 1
        self._triggers[sites[is_first], column] = numbers[is_first]
        self._following[sites[:-1], column] = np.where(is_first[1:], 0, sites[1:])
        self._seen_at += [(template, site) for site in sites[is_new].tolist()]

    def _rule(self, candidate: int) -> Rule:
        trigger, action = divmod(candidate, self._actions)
        template, site = self._seen_at[trigger]
        cues = []
        for offset, is_word in template.slots():
            column = self._batch.column(is_word)
            cues.append(Cue(column.texts[column.codes[site + offset]], is_word))
        before, after = cues[: len(template.before)], cues[len(template.before) :]
        repeats, operation = divmod(action, OPERATIONS)
        return Rule(list(Operation)[operation], Trigger(tuple(before), tuple(after)), bool(repeats))
