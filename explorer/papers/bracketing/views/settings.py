"""Settings of the page Bracketing rules."""

from explorer.app.settings.documents import Document
from explorer.app.settings.kinds import OptionSettings, choice, number, place, spec, text
from explorer.papers.bracketing.experiments import correction
from explorer.papers.bracketing.experiments.learning import Setup
from explorer.papers.bracketing.experiments.paper import experiments

VIEW = choice(
    "brackets-view",
    ("replay", "rules", "edit", "paper", "overtraining", "labels", "correct"),
    "The view of Bracketing rules.",
)
SETUP = OptionSettings(Setup(max_length=15, train_size=500), "brackets-")

TREE = place(
    number(
        "brackets-tree",
        0,
        range(10**9),
        "The number of the tree in Replay. With 0, the page picks one that the rules correct.",
    )
)
TEXT = text("brackets-text", "A sentence to replay in place of the tree.")
STEP = place(number("brackets-step", 0, range(10**9), "How many rules Replay has applied."))
RULE = place(number("brackets-rule", 1, range(1, 10**9), "The number of the rule open in Rules."))
AMONG = choice(
    "brackets-among", ("training", "held-out"), "Which sentences Rules lists for the open rule."
)
EDIT_AS = choice("brackets-edit", ("list", "text"), "How Edit shows the rules.")
OWN = Document(
    "brackets-list",
    "list of rules",
    megabytes=2,
    meaning="Your own list of bracketing rules, which replaces the learned one.",
)

EXPERIMENT = choice(
    "brackets-experiment", tuple(experiments()), "Which of Brill's experiments is shown."
)
PAPER_SEED = number(
    "brackets-paper-seed",
    0,
    range(10**6),
    "The seed of the experiments' samples, random start and tag noise.",
)
OPENED = text(
    "brackets-opened",
    "The row of a table whose sentences are shown in place of the view. `sentence` picks one.",
)
STAGE = choice(
    "brackets-stage", ("labelled", "bracketed", "dropped"), "The stage that Labels shows."
)

PARSER = choice("correct-parses", ("pcfg", "files"), "Whose parses the rules correct.")
PIPELINE = spec("correct-transform", "id", "The pipeline of the PCFG whose parses are corrected.")
CORRECT_MIN_GAIN = number(
    "correct-min-gain",
    correction.OPTIONS.min_gain,
    range(1, 10**6),
    "How many gold brackets a correcting rule must win in training.",
)
GROUP = place(
    text(
        "correct-only",
        "Which corrected sentences are shown: `helped`, `harmed`, `level`, or a rule's number.",
        default="helped",
    )
)
