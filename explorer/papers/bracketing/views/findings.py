"""What lessons quote of Brill's paper. Both findings follow the page's settings."""

from explorer.app.lessons.findings import Finding
from explorer.app.lessons.numbers import Numbers
from explorer.papers.bracketing.views.learning import learning_task
from explorer.treebank.treebank import Treebank
from explorer.wording import count


def _why_no_gain(treebank: Treebank, numbers: Numbers) -> str | None:
    found = numbers.result(learning_task(treebank))
    if found.accuracy > found.baseline:
        return None
    sentences = count(len(found.training_indices), "training sentence")
    if not found.rules:
        return f"no rule gains enough on its {sentences}, so the naive trees stay as they are."
    return f"the rules fit accidents of its {sentences}, and do not carry over to new ones."


RULES_HELP = Finding("Brill found that the rules beat the naive start by far.", _why_no_gain)
LITTLE_DATA = Finding("Brill found that even ten sentences beat the naive start.", _why_no_gain)
