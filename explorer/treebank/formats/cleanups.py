"""The steps that turn a treebank's dialect into plain Penn trees, in the order they run."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from explorer.treebank.formats import leaves, markup
from explorer.treebank.prepare import EMPTY_TAG
from explorer.trees.tree import Tree


class TextStep(NamedTuple):
    name: str
    """Names the step in settings, so it never changes."""
    assumption: str
    apply: Callable[[str], str]
    fits: Callable[[str], bool] = lambda _: True


class TreeStep(NamedTuple):
    name: str
    assumption: str
    apply: Callable[[Tree], Tree | None]
    """Returns the tree itself if there is nothing to do, and None if nothing is left."""
    clue: Callable[[str], bool]
    """A quick look at the text, which spares most files a walk over their trees."""
    fits: Callable[[Sequence[Tree]], bool] = lambda _: True


def early(pattern: str | re.Pattern[str]) -> Callable[[str], bool]:
    """The clue to a convention that marks most leaves, and so shows in the first trees."""
    compiled = re.compile(pattern)
    return lambda text: bool(compiled.search(text.lstrip(), endpos=4000))


TEXT_STEPS = (
    TextStep(
        "markup", "Comments, banners, SGML and markers are not part of any tree", markup.drop_markup
    ),
    TextStep(
        "spaces",
        "No-break spaces are read as spaces",
        markup.plain_spaces,
        lambda text: not text.isascii() and markup.has_no_break_separators(text),
    ),
    TextStep(
        "probabilities",
        "A probability such as (p=0.5) after a tree is not part of it",
        markup.drop_probabilities,
    ),
    TextStep(
        "indentation",
        "No-break and wide spaces at the start of a line are indentation, not words",
        markup.plain_indentation,
        early(markup.WIDE_INDENTATION),
    ),
    TextStep("ids", "A number before each tree is its ID", markup.drop_ids, markup.has_ids),
    TextStep("title", "Text above the first tree is a title", markup.drop_title),
    TextStep(
        "punctuation",
        "Punctuation alone in brackets, as in (.), is a word and its own tag",
        markup.tag_punctuation,
        lambda text: early(markup.LONE_PUNCTUATION)(text) and markup.has_lone_punctuation(text),
    ),
)
TREE_STEPS = (
    TreeStep(
        "notes",
        "ID, CODE and META nodes are notes, not words",
        leaves.drop_notes,
        lambda text: "(CODE" in text or early(r"\((?:ID|META)")(text),
    ),
    TreeStep(
        "lemma-nodes",
        "A node beside a word, as in (N owls (lemma owl)), is not a word",
        leaves.drop_lemma_nodes,
        early(r"\(lemma\s"),
    ),
    TreeStep(
        "slash-tags",
        "A leaf such as owl/NN is a word and its tag",
        leaves.split_slash_tags,
        early(r"/[A-Z]"),
        leaves.has_slash_tags,
    ),
    TreeStep(
        "lemmas",
        "A leaf such as (N owls owl) is a tag, a word and a lemma, which is left out",
        leaves.drop_lemmas,
        early(r"\([^\s()]++\s++[^\s()]++\s++[^\s()]"),
        leaves.has_lemmas,
    ),
    TreeStep(
        "hyphen-lemmas",
        "A word such as owls-owl ends in its lemma, which is left out",
        leaves.cut_lemmas,
        lambda _: False,  # it would change words that merely have a hyphen, so it must be asked for
    ),
    TreeStep(
        "features",
        "Features between ## and ## are not part of a label",
        leaves.cut_features,
        early("##"),
    ),
    TreeStep(
        "empties",
        f"Leaves such as *T*-1, *0* and a complementizer 0 are empty elements, tagged {EMPTY_TAG}",
        leaves.tag_empties,
        lambda text: EMPTY_TAG not in text and "*" in text,
        leaves.has_untagged_empties,
    ),
)
CLEANUPS = {step.name: step.assumption for steps in (TEXT_STEPS, TREE_STEPS) for step in steps}
