"""A paper's findings, tried again on the loaded treebank. A lesson writes `{finding NAME}`."""

from collections.abc import Callable
from typing import NamedTuple

from explorer.app.lessons.numbers import Computed, Numbers
from explorer.runtime.registry import Registry
from explorer.treebank.treebank import Treebank

FINDINGS: Registry[Computed] = Registry(
    {
        "parents": "explorer.papers.johnson.views.findings:PARENTS",
        "splits": "explorer.papers.johnson.views.findings:SPLITS",
        "bracketing": "explorer.papers.bracketing.views.findings:RULES_HELP",
        "little-data": "explorer.papers.bracketing.views.findings:LITTLE_DATA",
        "related-frames": "explorer.papers.frames.views.numbers:RELATED_FRAMES",
        "edits": "explorer.papers.frames.views.numbers:EDITS_HELP",
    }
)


class Finding(NamedTuple):
    claim: str
    """What the paper found, as a sentence that names it."""
    objection: Callable[[Treebank, Numbers], str | None]
    """This says why the treebank gives another result, or returns None if it gives the same."""

    def __call__(self, treebank: Treebank, numbers: Numbers) -> str:
        if why := self.objection(treebank, numbers):
            return f"{self.claim} This treebank does not bear that out: {why}"
        return f"{self.claim} The result here points the same way."
