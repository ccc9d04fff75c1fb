"""What a pipeline does to a treebank's trees, there and back."""

from dataclasses import dataclass

from explorer.runtime.progress import Progress, quiet, reporting
from explorer.transforms.base import is_phrase
from explorer.transforms.pipeline import Pipeline
from explorer.transforms.registry import PAPER_TRANSFORMS
from explorer.transforms.spec import pipeline
from explorer.treebank.prepare import Preparation
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Node, Tree

_EXAMPLES_TRIED = 3000


def fit(treebank: Treebank, transform: str, split: Split = Split()) -> Pipeline:
    """Fit a spec's pipeline on the training trees, or on all if they are too few to split."""
    return pipeline(transform).fit(split.training(treebank))


@dataclass(frozen=True)
class RoundTrip:
    """One tree at each level of a pipeline. Level 0 is the treebank's; level k follows step k."""

    there: list[Tree]
    back: list[Tree]


def round_trip(fitted: Pipeline, tree: Tree) -> RoundTrip:
    there = [tree]
    for step in fitted.steps:
        there.append(step.apply(there[-1]))
    back = [there[-1]]
    for step in reversed(fitted.steps):
        back.append(step.undo(back[-1]))
    return RoundTrip(there, back[::-1])


def changed_tags(tree: Tree, other: Tree) -> frozenset[int]:
    """Find the tags that differ in another tree over the same words, as `Tree.nodes` indices."""
    found, others = set(), iter(other.tokens())
    previous: Node = ""
    for index, node in enumerate(tree.nodes()):
        if isinstance(node, str):
            theirs = next(others)
            if isinstance(previous, Tree) and previous.is_tag and previous != theirs:
                found.add(index - 1)
        previous = node
    return frozenset(found)


@dataclass(frozen=True)
class Survey:
    """The indices of the trees that a pipeline changes, and of those that it cannot restore."""

    changed: list[int]
    not_restored: list[int]


def survey(treebank: Treebank, fitted: Pipeline, progress: Progress = quiet) -> Survey:
    """Transform and detransform every tree."""
    found = Survey([], [])
    for index, tree in enumerate(reporting(treebank.trees, "Transforming every tree", progress)):
        after = fitted.apply(tree)
        if after != tree:
            found.changed.append(index)
        if fitted.undo(after) != tree:
            found.not_restored.append(index)
    return found


def good_example(treebank: Treebank) -> int:
    """Return the index of a short tree that shows off the paper's transforms.

    Ideally each of them changes it, and it has one verb, a subject and an object. It is judged
    under the standard preparation, so that it stays on the screen when a step is switched off.
    """
    changers = [pipeline(name) for name in PAPER_TRANSFORMS if name != "id"]
    tried = range(min(len(treebank), _EXAMPLES_TRIED))
    trees = [Preparation().apply(treebank.original(i)) or treebank.trees[i] for i in tried]
    by_length = sorted(tried, key=lambda index: len(" ".join(trees[index].words())))
    best, most = by_length[0], 0
    for index in by_length:
        tree = trees[index]
        merits = [changer.apply(tree) != tree for changer in changers]
        has_subject = any(label == "NP" and start == 0 for label, start, _ in tree.spans())
        verb_phrases = [phrase for phrase in tree.phrases() if phrase.label == "VP"]
        has_object = any(is_phrase(child, "NP") for vp in verb_phrases for child in vp.children)
        merits.append(has_subject and has_object and len(verb_phrases) == 1)
        if sum(merits) > most:
            best, most = index, sum(merits)
        if all(merits):
            break
    return best
