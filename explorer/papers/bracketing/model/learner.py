"""Greedy, error-driven learning of a list of rules."""

import math
from collections.abc import Sequence

import numpy as np

from explorer.errors import ExplorerError
from explorer.papers.bracketing.model.batch import Batch
from explorer.papers.bracketing.model.candidates import Candidates
from explorer.papers.bracketing.model.options import Example, Learned, Options
from explorer.papers.bracketing.model.rules import Rule
from explorer.runtime.progress import Progress, quiet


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
            f"the training set has {len(examples)}."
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
