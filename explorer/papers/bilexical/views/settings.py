"""The settings of the view Bilexical, on Two-level grammars."""

from explorer.app.settings.kinds import Setting, choice, flag, number, place, text

SOURCE = choice("bilexical-source", ("held-out", "training", "typed"))
SENTENCE = place(number("bilexical-sentence", 0, range(10**9)))
"""The held-out tree, from 1. With 0, the page picks a short one with one error."""
TEXT: Setting[str | None] = Setting("bilexical-text", None, lambda texts: texts[-1])
"""None for the treebank's example."""
WORD = place(number("bilexical-word", 0, range(10**9)))
"""The word whose automata are open, from 1. With 0, the page picks one."""
PANEL = choice("bilexical-panel", ("automata", "rules", "scores"))
OF_PARSE = flag("bilexical-of-parse", False)
"""Whether the automata and rules follow the parse, where it differs from the gold tree."""
SYSTEM = choice("bilexical-system", ("bilexical", "pcfg", "next"))
MEASURE = text("bilexical-measure", default="words")
