"""A field over a treebank's small trees, with their PCFG as its start.

A PCFG is an attribute-value grammar with no equations, so nothing here induces or samples: trees
become dags, and the code for typed grammars does the rest.
"""

import math
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from explorer.errors import ExplorerError
from explorer.papers.fields.experiments.induction import Induction, Stage
from explorer.papers.fields.experiments.options import Options, TreeLimits
from explorer.papers.fields.experiments.study import Study
from explorer.papers.fields.model.corpus import Corpus
from explorer.papers.fields.model.dag import Dag, canonical
from explorer.papers.fields.model.features import DagTable, Feature, covered
from explorer.papers.fields.model.field import Field, Sampled
from explorer.papers.fields.model.grammar import Grammar, Rule
from explorer.papers.fields.model.search import Derived, Recogniser
from explorer.runtime.progress import Progress, part, quiet, reporting
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Node, Tree, label_of
from explorer.wording import count

_REACH = 3
"""The PCFG already fits whatever lies inside one rule, so candidates need two arcs."""
_MIN_SHARE = 0.03
_MAX_TREES = 1500


class Point(NamedTuple):
    """The field, and its sampler, after some features."""

    stage: Stage
    acceptance_rate: float
    effective_size: float
    training_gain: float
    """How much more probable than under the PCFG a tree is, on average, in nats."""
    held_out_gain: float | None
    error: float
    """The standard error that estimating Z gives both gains."""
    held_out_error: float
    """This adds the standard error of having only so many held-out trees."""


class TreeField(NamedTuple):
    points: list[Point]
    """There is one for each number of features, and the first is the PCFG itself."""
    trees: list[int]
    """The indices of the small training trees."""
    table: DagTable
    """Their dags, in the same order."""
    held_out: int
    """How many small held-out trees the PCFG can derive."""
    rules: int
    samples: int
    kept_share: float
    """The share of the PCFG's derivations that stay within the size."""
    under_pcfg: list[float]
    """Each feature's mean count in samples of the PCFG."""
    has_added_root: bool

    def examples(self, feature: Feature) -> list[int]:
        """Return the places in `trees` of those with the feature. The smallest come first."""
        places = self.table.occurrences(feature).dags.tolist()
        return sorted(places, key=lambda place: len(self.table.dags[place].labels))

    def covered_nodes(self, treebank: Treebank, place: int, feature: Feature) -> frozenset[int]:
        """Return the nodes of a tree that the feature covers, by index in `Tree.nodes`."""
        dag = self.table.dags[place]
        children, (inside, _) = dag.children(), covered(dag, feature)
        waiting: list[int | None] = [children[0]["1"] if self.has_added_root else 0]
        found = set()
        for index, node in enumerate(treebank.trees[self.trees[place]].nodes()):
            if (twin := waiting.pop()) is None:
                continue
            if twin in inside:
                found.add(index)
            is_tag = not isinstance(node, str) and node.is_tag  # its word is not in the dag
            waiting += [None] if is_tag else reversed(children[twin].values())
        return frozenset(found)


def induce_over_trees(
    treebank: Treebank,
    split: Split = Split(),
    phrases: int = TreeLimits.phrases,
    options: Options = Options(features=TreeLimits.tree_features),
    progress: Progress = quiet,
) -> TreeField:
    """Induce a field over trees of at most so many `phrases`.

    Of the options, only the samples, the features and the seed are used.
    """
    progress("Finding small trees", 0)
    training = len(split.training(treebank))
    later = split.held_out(len(treebank)) if training < len(treebank) else range(0)
    indices, others = (_small(treebank, among, phrases) for among in (range(training), later))
    if not indices:
        raise ExplorerError(
            f"No training tree has at most {count(phrases, 'phrase')}. Allow larger trees."
        )
    dags, start, added = _as_dags([treebank.trees[index] for index in indices + others])
    dags, other_dags = dags[: len(indices)], dags[len(indices) :]
    grammar = Grammar(_rules(dags), start, phrases + added)
    recogniser, counts = Recogniser(grammar), Counter(dags)
    deriving = reporting(list(counts), "Deriving the trees", part(progress, 0, 0.1))
    derived: Derived = {dag: recogniser.derivations(dag) for dag in deriving}
    held_out = []
    for dag in other_dags:
        with suppress(ExplorerError):  # it needs a rule that training lacks
            recogniser.derivations(dag)
            held_out.append(dag)

    least_count = max(round(_MIN_SHARE * len(dags)), min(2, len(dags)))
    options = replace(options, start="erf", sample=True, reach=_REACH, least_count=least_count)
    study = Study(Corpus(grammar, counts, derived), None)
    induction = Induction(study, options, part(progress, 0.1, 0.5))
    stages = induction.stages((), part(progress, 0.5, 1))
    evaluator, table, held_out_table = induction.evaluator, DagTable(dags), DagTable(held_out)
    assert isinstance(evaluator, Sampled)
    points = [_point(stage, evaluator, table, held_out_table) for stage in stages]
    expected = evaluator.distribution(Field()) @ evaluator.table.counts(stages[-1].field.features)
    kept = options.samples / evaluator.proposals.attempts
    sizes = len(held_out), len(grammar.rules), options.samples
    return TreeField(points, indices, table, *sizes, kept, expected.tolist(), added)


def _point(stage: Stage, evaluator: Sampled, training: DagTable, held_out: DagTable) -> Point:
    chain, (log_mean, error) = evaluator.chain(stage.field), evaluator.log_mean_phi(stage.field)
    gain = float(stage.field.log_phi(training).mean()) - log_mean
    held_out_gain, spread = None, 0.0
    if held_out.dags:
        gains = stage.field.log_phi(held_out) - log_mean
        held_out_gain, spread = float(gains.mean()), gains.std() / math.sqrt(len(gains))
    diagnostics = chain.acceptance_rate, chain.effective_size
    return Point(stage, *diagnostics, gain, held_out_gain, error, math.hypot(error, spread))


def _small(treebank: Treebank, among: range, phrases: int) -> list[int]:
    small = (i for i in among if 0 < sum(1 for _ in treebank.trees[i].phrases()) <= phrases)
    return list(islice(small, _MAX_TREES))


def _as_dags(trees: Sequence[Tree]) -> tuple[list[Dag], str, bool]:
    """Return dags with tags for leaves, their start label, and whether it was added above them."""
    phrase_labels = {phrase.label for tree in trees for phrase in tree.phrases()}

    def unused(label: str) -> str:  # a leaf with a phrase's label would be expanded
        while label in phrase_labels:
            label += "′"
        return label

    start = trees[0].label
    if is_added := not start or any(tree.label != start for tree in trees):
        start = unused("START")
        phrase_labels.add(start)
        trees = [Tree(start, (tree,)) for tree in trees]
    dags = []
    for tree in trees:
        nodes: list[Node] = [tree]
        labels, children = [], []
        for node in nodes:  # the list grows as it is read
            below = () if isinstance(node, str) or node.is_tag else node.children
            label = label_of(node) or "(no label)"
            labels.append(label if below else unused(label))
            children.append({str(place + 1): len(nodes) + place for place in range(len(below))})
            nodes += below
        dags.append(canonical(labels, children)[0])
    return dags, start, is_added


def _rules(dags: Sequence[Dag]) -> list[Rule]:
    rules = (
        Rule(label, tuple((name, dag.labels[child]) for name, child in below.items()))
        for dag in dags
        for label, below in zip(dag.labels, dag.children(), strict=True)
        if below
    )
    return list(dict.fromkeys(rules))
