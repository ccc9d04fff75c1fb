"""A feature is some of what is known about a site. A template says which parts.

Rules, heads, edges, weight and coordination follow Charniak and Johnson (2005) and Collins (2000).
To add a template, add a line. `pictures.py` draws it.
"""

from operator import itemgetter
from typing import Any, NamedTuple

from explorer.papers.reranking.model.sites import (
    Attachment,
    Bracket,
    Conjuncts,
    Expansion,
    Seam,
    Site,
)

_PARTS: dict[type[Site], dict[str, str]] = {
    Bracket: {
        "First word": "label first_word",
        "Last word": "label last_word",
        "Word before": "label word_before",
        "Word after": "label word_after",
        "Left edge": "label tag_before first_tag",
        "Right edge": "label last_tag tag_after",
        "Outer tags": "label tag_before tag_after",
        "Inner tags": "label first_tag last_tag",
        "Weight": "label length",
        "Weight and what follows": "label length tag_after",
    },
    Expansion: {
        "Rule": "label children",
        "Rule and parent": "parent label children",
        "Rule and head word": "label children head head_word",
        "Head tag and parent": "parent label head_tag",
        "Head word and parent": "parent label head_word",
    },
    Attachment: {
        "Siblings": "label head is_left sibling child",
        "Tag to tag": "label is_left head_tag child child_tag",
        "Tag to word": "label is_left head_tag child child_word",
        "Word to label": "label is_left head_word child",
        "Word to word": "is_left head_word child_word",
        "Distance": "label head is_left distance child",
        "Word and distance": "label is_left distance child child_word",
        "Object": "label is_left child child_word object_word",
    },
    Seam: {
        "Tags at a seam": "label left left_tag right right_tag",
        "Word before a seam": "label left left_word right",
        "Word after a seam": "label left right right_word",
    },
    Conjuncts: {
        "Parallel conjuncts": "likeness",
        "Conjuncts": "label left right likeness",
        "Heads of conjuncts": "left_tag right_tag",
        "Lengths of conjuncts": "label difference",
    },
}


class Template(NamedTuple):
    title: str
    site: type[Site]
    parts: tuple[str, ...]

    @property
    def read(self) -> "itemgetter[Any]":
        """From a site to the values of the parts."""
        return itemgetter(*map(self.site._fields.index, self.parts))


TEMPLATES = [
    Template(title, site, tuple(parts.split()))
    for site, templates in _PARTS.items()
    for title, parts in templates.items()
]


class Feature(NamedTuple):
    template: Template
    values: Any
    """What `template.read` gives: a tuple, or the value of the only part."""

    @property
    def parts(self) -> dict[str, Any]:
        names = self.template.parts
        return dict(zip(names, self.values if len(names) > 1 else [self.values], strict=True))
