"""Settings of the view Bilexical parser, on Head words."""

from explorer.app.settings.kinds import Setting, choice, flag, number, place, text

_ANY = range(10**9)

SOURCE = choice(
    "bilexical-source", ("held-out", "training", "typed"), "Where the sentence comes from."
)
SENTENCE = place(
    number("bilexical-sentence", 0, _ANY, "The held-out tree. 0 picks a short one with one error.")
)
TEXT: Setting[str | None] = Setting(
    "bilexical-text", None, lambda texts: texts[-1], "The typed sentence. Without it, an example."
)
WORD = place(number("bilexical-word", 0, _ANY, "The word whose automata are open. 0 picks one."))
PANEL = choice("bilexical-panel", ("automata", "rules", "scores"), "The panel below the arcs.")
OF_PARSE = flag(
    "bilexical-of-parse", False, "Whether the automata and rules follow the parse, not gold."
)
SYSTEM = choice(
    "bilexical-system",
    ("bilexical", "pcfg", "next"),
    "Whose parses are shown: this grammar's, the `parent` PCFG's, or the next-word baseline's.",
)
MEASURE = text(
    "bilexical-measure",
    "The open score: `words`, `no_punctuation`, `roots`, `sentences`, or `tag:` and a tag.",
    default="words",
)
